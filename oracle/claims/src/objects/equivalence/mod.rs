//! Sections 4 and 5: operational equivalence, its laws, and the resolution of labels.

mod congruence;
mod decomposition;
mod experiment;
mod law_table;
mod laws;
mod layouts;
mod lemmas;
mod resolution;
mod schema;

use semoracle_generators::Choices;
use semoracle_generators::objects::Target;
use semoracle_machines::objects::parse::{self, LEXICON, TERM};
use semoracle_machines::objects::{Config, Dialect, Term};
use semoracle_machines::{Lab, Lexicon, List, Outcome, Parsed, Parser, Run};

use super::input::Input;
use super::{Objects, rewrites};
use crate::{Case, Claim, Contexts};

pub fn claims() -> Vec<Claim<Objects>> {
    let parts = [
        lemmas::claims(),
        laws::claims(),
        congruence::claims(),
        resolution::claims(),
        layouts::claims(),
    ];
    parts.into_iter().flatten().collect()
}

const LEAVES: &[(&str, &str)] = &[
    (TERM, "[]"),
    (TERM, "[].l"),
    (TERM, "λ(x) x"),
    (TERM, "clone(•)"),
    (TERM, "•.l"),
    (TERM, "[l = ς(s) s]"),
];

/// Reads a term that this crate spells out, and that may be open.
fn read<'a>(lab: &'a Lab, text: &str) -> Term<'a> {
    Parser::parse(lab, &LEXICON, text, OpenTerms::parse).expect("a built-in term parses")
}

/// Static terms that may be open.
pub struct OpenTerms;

impl Case for OpenTerms {
    type Of<'a> = Term<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        p.open(parse::static_term)
    }

    fn size(a: &Term<'_>) -> usize {
        a.size()
    }

    fn rewrites<'a>(lab: &'a Lab, a: &Term<'a>) -> Vec<Term<'a>> {
        rewrites::of(lab, a)
    }
}

impl Contexts for Objects {
    const KINDS: &'static [&'static str] = &["full", "core", "functions", "offsets"];

    type Terms = OpenTerms;
    type Type<'a> = ();
    type Aim<'a> = Target<'a>;

    fn aim<'a>(
        lab: &'a Lab,
        terms: &[Term<'a>; 2],
        _: Option<()>,
        kind: &str,
    ) -> Result<Target<'a>, String> {
        let dialect = match kind {
            "core" => Dialect::CORE,
            "functions" => Dialect::FUNCTIONS,
            "offsets" => Dialect::OFFSETS,
            _ => Dialect::FULL,
        };
        Ok(Target::new(lab, *terms, dialect))
    }

    fn context<'a>(lab: &'a Lab, choices: &mut Choices<'_>, target: &Target<'a>) -> Term<'a> {
        target.context(lab, choices)
    }

    fn plug<'a>(
        lab: &'a Lab,
        target: &Target<'a>,
        context: &Term<'a>,
        a: &Term<'a>,
    ) -> Option<Input<'a>> {
        let program = context.plug(lab, a);
        let is_program = target.dialect.admits(context) && program.is_scoped_by(lab, List::EMPTY);
        is_program.then(|| Input::Source(Config::of(lab, program)))
    }

    /// The paper does not tell going wrong from diverging.
    fn observe(run: &Run<Config<'_>>) -> String {
        if run.outcome == Outcome::Value { "converges" } else { "does not converge" }.to_owned()
    }
}
