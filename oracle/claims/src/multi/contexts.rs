//! Contexts for `equiv`: whole programs of type `ℕ` (Definition 2.3).

use semoracle_generators::Choices;
use semoracle_generators::multi::{self as generate, Features};
use semoracle_machines::multi::relation::{Relation, relates};
use semoracle_machines::multi::typing::has_type;
use semoracle_machines::multi::{Language, Program, Signature, Term, Type, parse};
use semoracle_machines::{Lab, Outcome, Parsed, Parser, Run};

use super::Multi;
use super::cases::OpenTerms;
use crate::Contexts;

#[derive(Clone, Copy, PartialEq)]
pub enum ContextKind {
    /// It may have boundaries.
    Mixed,
    /// It is a term of Λn alone.
    Pure,
}

/// Two terms, and what their contexts may have.
#[derive(Clone)]
pub struct Aim<'a> {
    terms: [Term<'a>; 2],
    signature: Signature<'a>,
    features: Features,
}

impl<'a> Aim<'a> {
    /// Studies the terms, or says why contexts of this kind cannot compare them.
    pub fn of(
        lab: &'a Lab,
        programs: &[Program<'a>; 2],
        ty: Option<Type<'a>>,
        kind: ContextKind,
    ) -> Result<Aim<'a>, String> {
        let terms = programs.map(|program| program.term);
        let signature = Signature::of(lab, Language::ByName, &terms, ty)?;
        if kind == ContextKind::Pure
            && let Some(x) = signature.variables.iter().find(|x| x.language == Language::ByValue)
        {
            let x = x.name;
            return Err(format!("no pure context binds `{x}`, which is a call-by-value variable"));
        }
        let features = Features {
            boundaries: kind == ContextKind::Mixed,
            addition: programs.iter().any(|program| program.allows_addition),
        };
        Ok(Aim { terms, signature, features })
    }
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
        let kind = match kind {
            "mixed" => ContextKind::Mixed,
            "pure" => ContextKind::Pure,
            _ => return Err(format!("there are no contexts called `{kind}`")),
        };
        Aim::of(lab, programs, ty, kind)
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
        if !is_of_its_kind || !fits(lab, &aim.signature, context.term) {
            return None;
        }
        Some(Program::ground(context.term.plug(lab, e.term)))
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

/// `C : (Γ ⊢ τ) ⇝ (⊢ ℕ)`. The terms may have other types too, so this checks a stand-in that
/// has just these.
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
