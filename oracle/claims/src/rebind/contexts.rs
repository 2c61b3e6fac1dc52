//! Contexts for `equiv`.
//!
//! They are well typed, and see divergence and all of a value but its functions.

use std::fmt::{self, Display};

use semoracle_generators::Choices;
use semoracle_generators::rebind::Target;
use semoracle_machines::rebind::inference::{Inference, Mismatch};
use semoracle_machines::rebind::parse::{Dialect, LEXICON, Reader};
use semoracle_machines::rebind::typing::type_of;
use semoracle_machines::rebind::{Answer, Ending, Kind, Program, Term, Type, Var};
use semoracle_machines::{
    Lab, Lexicon, List, Name, PRINTED_BYTES, Parsed, Parser, Run, SyntaxError, clipped, deep,
};

use super::Rebind;
use super::cases::{LEAVES, rewrites};
use crate::{Case, Contexts};

/// Terms that are well typed under some types for their free variables.
pub struct OpenTerms;

impl Case for OpenTerms {
    type Of<'a> = Term<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let mut reader = Reader::new(Dialect::Rebind);
        let mut inference = Inference::new(p.lab);
        let e = Dialect::Rebind.open(p, |p| reader.expr(p))?;
        if let Err(mismatch) = inference.infer(List::EMPTY, e) {
            let [expected, found] = show_types(&inference, &mismatch);
            let message = format!("type error: expected `{expected}`, found `{found}`");
            return Err(SyntaxError::new(reader.span_of(mismatch.culprit), message));
        }
        Ok(e)
    }

    fn size(e: &Term<'_>) -> usize {
        e.size()
    }

    fn rewrites<'a>(lab: &'a Lab, e: &Term<'a>) -> Vec<Term<'a>> {
        rewrites(lab, e)
    }
}

impl Contexts for Rebind {
    type Terms = OpenTerms;
    type Type<'a> = Type<'a>;
    type Aim<'a> = Target<'a>;

    fn parse_type<'a>(p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
        Dialect::Rebind.ty(p)
    }

    fn aim<'a>(
        lab: &'a Lab,
        terms: &[Term<'a>; 2],
        ty: Option<Type<'a>>,
        _: &str,
    ) -> Result<Target<'a>, String> {
        let mut inference = Inference::new(lab);
        let common = inference.written(ty);
        for (which, term) in ["first", "second"].into_iter().zip(terms) {
            if let Err(mismatch) = inference.equate(List::EMPTY, term, common) {
                let [expected, found] = show_types(&inference, &mismatch);
                let culprit = clipped(mismatch.culprit, 60);
                return Err(format!(
                    "the types differ: `{culprit}` in the {which} term has type `{found}`, \
                     but needs `{expected}`"
                ));
            }
        }
        let solved = |slot| {
            inference
                .solved(slot)
                .filter(|_| inference.types.is_finite())
                .ok_or("a type would be infinite, or have over 1,000 nodes")
        };
        let variables = inference.free.iter().map(|&(x, slot)| Ok::<_, &str>((x, solved(slot)?)));
        Ok(Target { ty: solved(common)?, variables: variables.collect::<Result<_, _>>()? })
    }

    fn context<'a>(lab: &'a Lab, choices: &mut Choices<'_>, target: &Target<'a>) -> Term<'a> {
        target.context(lab, choices)
    }

    fn plug<'a>(
        lab: &'a Lab,
        _: &Target<'a>,
        context: &Term<'a>,
        e: &Term<'a>,
    ) -> Option<Program<'a>> {
        let term = context.transform(&mut |kind| {
            if kind == Kind::Var(Var::of(Name::HOLE)) { e } else { kind.term(lab) }
        });
        type_of(lab, term).is_ok().then_some(Program { term, is_typed: true })
    }

    fn observe(run: &Run<Answer<'_>>) -> String {
        match run.answer.map(|answer| answer.ending) {
            Some(Ending::Value(value)) => {
                clipped(format_args!("value {}", Ground(value)), PRINTED_BYTES)
            }
            _ => run.outcome.to_string(),
        }
    }
}

/// The type that was expected, and the one that was found.
fn show_types(inference: &Inference<'_>, mismatch: &Mismatch<'_>) -> [String; 2] {
    [mismatch.expected, mismatch.found].map(|slot| clipped(inference.types.show(slot), 300))
}

/// A value without the code of its functions.
struct Ground<'a>(Term<'a>);

impl Display for Ground<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.kind {
            Kind::Pair(a, b) => deep(|| write!(f, "({}, {})", Ground(a), Ground(b))),
            Kind::Int(_) | Kind::Unit => self.0.fmt(f),
            _ => f.write_str("<function>"),
        }
    }
}
