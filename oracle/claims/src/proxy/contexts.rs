//! Contexts for `equiv`. As in appendix A, they see only divergence, and a stuck program converges.

use semoracle_generators::Choices;
use semoracle_generators::proxy::{Forms, Target};
use semoracle_machines::proxy::Term;
use semoracle_machines::proxy::extensions::{Extension, Program};
use semoracle_machines::proxy::transparency::{asks_for_proxies, has_computed_keys};
use semoracle_machines::{Lab, Name, Run};

use super::Proxy;
use super::answer::Answer;
use super::cases::OpenTerms;
use crate::Contexts;

/// The kind of context that may use every form, and the one that cannot tell a proxy from a value.
const ANY: &str = "any";
const OPAQUE: &str = "opaque";

/// Whether `e` has only what `forms` allows.
pub fn keeps_to(forms: Forms, e: Term<'_>) -> bool {
    (forms.is_proxy || !asks_for_proxies(e)) && (forms.computed_keys || !has_computed_keys(e))
}

impl Contexts for Proxy {
    const KINDS: &'static [&'static str] = &[ANY, OPAQUE];

    type Terms = OpenTerms;
    type Type<'a> = ();
    type Aim<'a> = Target<'a>;

    fn aim<'a>(
        lab: &'a Lab,
        programs: &[Program<'a>; 2],
        _: Option<()>,
        kind: &str,
    ) -> Result<Target<'a>, String> {
        if programs.iter().any(|program| program.extensions.has(Extension::Symbolic)) {
            return Err(
                "symbolic programs have many results, so no context compares them".to_owned()
            );
        }
        Ok(Target::new(lab, *programs, if kind == ANY { Forms::ALL } else { Forms::OPAQUE }))
    }

    fn context<'a>(lab: &'a Lab, choices: &mut Choices<'_>, target: &Target<'a>) -> Program<'a> {
        Program::plain(target.context(lab, choices))
    }

    fn plug<'a>(
        lab: &'a Lab,
        target: &Target<'a>,
        context: &Program<'a>,
        e: &Program<'a>,
    ) -> Option<Program<'a>> {
        let term = context.term.substitute(lab, Name::HOLE, e.term);
        let exports = target.extensions.exports();
        let is_program =
            keeps_to(target.forms, context.term) && term.free().iter().all(|x| exports.contains(x));
        is_program.then_some(Program { term, extensions: target.extensions })
    }

    fn observe(run: &Run<Answer<'_>>) -> String {
        if run.outcome.ended() { "converges" } else { "diverges" }.to_owned()
    }
}
