//! Contexts for `equiv`: whole programs of type `ℕ` (Definition 2.3).

use semoracle_generators::Choices;
use semoracle_generators::multi::{self as generate, Features};
use semoracle_machines::multi::relation::{Relation, relates};
use semoracle_machines::multi::typing::{Signature, has_type};
use semoracle_machines::multi::{Language, Program, Term, Type, parse};
use semoracle_machines::{Lab, Outcome, Parsed, Parser, Run};

use super::Multi;
use super::cases::OpenTerms;
use crate::Contexts;

pub struct Aim<'a> {
    terms: [Term<'a>; 2],
    signature: Signature<'a>,
    features: Features,
}

impl<const IS_SECOND: bool> Contexts for Multi<IS_SECOND> {
    const KINDS: &'static [&'static str] = &["mixed", "pure"];

    type Terms = OpenTerms;
    type Type<'a> = Type<'a>;
    type Aim<'a> = Aim<'a>;

    fn parse_type<'a>(p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
        parse::ty(p)
    }

    fn aim<'a>(
        lab: &'a Lab,
        programs: &[Program<'a>; 2],
        ty: Option<Type<'a>>,
        kind: &str,
    ) -> Result<Aim<'a>, String> {
        let terms = programs.map(|program| program.term);
        let signature = Signature::of(lab, Language::ByName, &terms, ty)?;
        let features = Features {
            boundaries: kind == "mixed",
            addition: programs.iter().any(|program| program.allows_addition),
        };
        match signature.variables.iter().find(|(_, language, _)| *language == Language::ByValue) {
            Some((x, ..)) if !features.boundaries => {
                Err(format!("no pure context binds `{x}`, which is a call-by-value variable"))
            }
            _ => Ok(Aim { terms, signature, features }),
        }
    }

    fn context<'a>(lab: &'a Lab, choices: &mut Choices<'_>, aim: &Aim<'a>) -> Program<'a> {
        Program::ground(generate::context(lab, choices, &aim.signature, aim.features))
    }

    fn plug<'a>(
        lab: &'a Lab,
        aim: &Aim<'a>,
        context: &Program<'a>,
        e: &Program<'a>,
    ) -> Option<Program<'a>> {
        let Features { boundaries, addition } = aim.features;
        let is_of_its_kind =
            (boundaries || !context.term.has_boundary()) && (addition || !context.allows_addition);
        (is_of_its_kind && fits(lab, &aim.signature, context.term))
            .then(|| Program::ground(context.term.plug(lab, e.term)))
    }

    fn observe(run: &Run<Term<'_>>) -> String {
        kleene(run)
    }

    fn are_equivalent<'a>(lab: &'a Lab, aim: &Aim<'a>) -> bool {
        let relation = match aim.features {
            Features { addition: true, .. } => return false,
            Features { boundaries: false, .. } => Relation::Pure,
            _ if IS_SECOND => Relation::Logical,
            _ => return false,
        };
        relates(lab, relation, &aim.signature, aim.terms) == Some(true)
    }
}

/// `C : (Γ ⊢ τ) ⇝ (⊢ ℕ)`. The terms may have other types too, so a stand-in with just these is checked.
pub fn fits<'a>(lab: &'a Lab, signature: &Signature<'a>, context: Term<'a>) -> bool {
    has_type(lab, Language::ByName, context.plug(lab, signature.stand_in(lab)), Type::Nat)
}

/// What Definition 2.2 sees of a run.
pub fn kleene(run: &Run<Term<'_>>) -> String {
    match (run.answer, run.outcome) {
        (Some(value), _) => value.to_string(),
        (None, Outcome::Error) => "↑".to_owned(),
        (None, outcome) => outcome.to_string(),
    }
}
