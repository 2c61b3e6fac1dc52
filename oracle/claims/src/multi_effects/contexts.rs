//! Contexts for `equiv`: programs of K around a closed term of L. They see the set of possible results.

use semoracle_generators::{Choices, multi_effects as generate};
use semoracle_machines::multi_effects::machine::Endings;
use semoracle_machines::multi_effects::parse::{self, LEXICON};
use semoracle_machines::multi_effects::typing::Checker;
use semoracle_machines::multi_effects::{Effect, Language, Program, Setting, Term, Type};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser, Run, clipped};

use super::MultiEffects;
use super::cases::LEAVES;
use crate::{Case, Contexts};

pub struct Terms;

impl Case for Terms {
    type Of<'a> = Term<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = 30;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        parse::term_or_context(p)
    }

    fn size(e: &Term<'_>) -> usize {
        e.size()
    }
}

impl Contexts for MultiEffects {
    const KINDS: &'static [&'static str] = &[
        "threads",
        "threads-repaired",
        "exceptions",
        "exceptions-repaired",
        "state",
        "state-repaired",
    ];

    type Terms = Terms;
    type Type<'a> = Type<'a>;
    type Aim<'a> = (Setting, Type<'a>);

    fn parse_type<'a>(p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
        parse::ty(p)
    }

    fn aim<'a>(
        lab: &'a Lab,
        terms: &[Term<'a>; 2],
        ty: Option<Type<'a>>,
        kind: &str,
    ) -> Result<(Setting, Type<'a>), String> {
        let effect = Effect::SPELLINGS.into_iter().find(|(word, _)| kind.starts_with(word));
        let setting = Setting {
            effect: effect.map_or(Effect::Threads, |(_, effect)| effect),
            is_repaired: kind.ends_with("-repaired"),
        };
        let infer = |e| {
            Checker::new(lab, setting, Language::L)
                .infer(e)
                .map_err(|(culprit, problem)| format!("at `{}`, {problem}", clipped(culprit, 60)))
        };
        let (first, second) = (infer(terms[0])?, infer(terms[1])?);
        match ty.into_iter().chain([second]).find(|&other| other != first) {
            Some(other) => Err(format!(
                "the types differ: `{}` and `{}`",
                clipped(first, 300),
                clipped(other, 300)
            )),
            None => Ok((setting, first)),
        }
    }

    fn context<'a>(
        lab: &'a Lab,
        choices: &mut Choices<'_>,
        &(setting, ty): &(Setting, Type<'a>),
    ) -> Term<'a> {
        generate::context(lab, choices, setting, ty)
    }

    /// The hole is in L, so a context must be ill typed around a term that only K has.
    fn plug<'a>(
        lab: &'a Lab,
        &(setting, _): &(Setting, Type<'a>),
        context: &Term<'a>,
        e: &Term<'a>,
    ) -> Option<Program<'a>> {
        let is_typed =
            |e| Checker::new(lab, setting, Language::K).infer(context.plug(lab, e)).is_ok();
        (is_typed(e) && !is_typed(e.only_in_k(lab)))
            .then(|| Program { setting, term: context.plug(lab, e) })
    }

    fn observe(run: &Run<Endings>) -> String {
        run.answer.as_ref().map_or_else(|| run.outcome.to_string(), Endings::to_string)
    }
}
