//! Two fixed terms as a subject for search and shrinking. Its cases are contexts.

use semoracle_generators::{Choices, Production};
use semoracle_machines::{Lab, Lexicon, Limits, Outcome, Parsed, Parser, Phrase, SyntaxError};
use serde::Serialize;

use super::case::{Case, read};
use super::contexts::{Contexts, OpenTerm};
use super::panics::guard;
use super::subject::{Printed, Subject, dissect, printed};
use super::verdict::{Failure, Pass, Verdict};

/// The steps that a program gets unless the user says otherwise.
pub const CONTEXT_FUEL: u64 = 2_000;

/// A larger term would leave its context no room within the limits of a search.
const LARGEST_TERM: usize = Limits::SEARCH.size / 5;

/// Whether any context of one kind tells two terms apart.
#[derive(Clone)]
pub struct Question {
    pub terms: [String; 2],
    pub ty: Option<String>,
    pub kind: &'static str,
    pub fuel: u64,
}

/// Why a question makes no sense.
#[derive(Debug)]
pub enum Refusal {
    Term(usize, SyntaxError),
    Type(SyntaxError),
    Pair(String),
}

/// One of the terms in a context, and what became of it.
#[derive(Serialize)]
pub struct Plugged {
    pub program: String,
    pub outcome: &'static str,
    pub value: Option<String>,
    pub observation: String,
}

pub trait Comparison: Subject {
    fn plug_both(&self, lab: &Lab, context: &str) -> Vec<Plugged>;

    /// Whether a decision procedure shows the terms equivalent.
    fn is_decided(&self, lab: &Lab) -> bool;
}

pub struct Terms<C> {
    pub machines: C,
    pub question: Question,
}

/// The terms and their aim. They live in the arena, so each case reads them anew.
type Studied<'a, C> = ([OpenTerm<'a, C>; 2], <C as Contexts>::Aim<'a>);

pub fn checked<C: Contexts>(
    machines: C,
    question: Question,
) -> Result<Box<dyn Comparison>, Refusal> {
    let terms = Terms { machines, question };
    terms.study(&Lab::new(Limits::SEARCH))?;
    Ok(Box::new(terms))
}

impl<C: Contexts> Terms<C> {
    const LEXICON: Lexicon = C::Terms::LEXICON.with_hole();

    fn study<'a>(&self, lab: &'a Lab) -> Result<Studied<'a, C>, Refusal> {
        let Question { terms, ty, kind, .. } = &self.question;
        let term = |side: usize| {
            let term = read::<C::Terms>(lab, &terms[side]).and_then(|term| {
                let message = || format!("more than {LARGEST_TERM} nodes, which is the limit");
                let fits = C::Terms::size(&term) <= LARGEST_TERM;
                fits.then_some(term).ok_or_else(|| SyntaxError::new(0..0, message()))
            });
            term.map_err(|error| Refusal::Term(side, error))
        };
        let terms = [term(0)?, term(1)?];
        let ty = ty.as_deref().map(|ty| Parser::parse(lab, &C::Terms::LEXICON, ty, C::parse_type));
        let aim = C::aim(lab, &terms, ty.transpose().map_err(Refusal::Type)?, kind);
        Ok((terms, aim.map_err(Refusal::Pair)?))
    }

    fn studied<'a>(&self, lab: &'a Lab) -> Studied<'a, C> {
        self.study(lab).unwrap_or_else(|refusal| panic!("the terms are refused: {refusal:?}"))
    }

    fn read_context<'a>(lab: &'a Lab, text: &str) -> Parsed<OpenTerm<'a, C>> {
        let context = Parser::parse(lab, &Self::LEXICON, text, C::Terms::parse)?;
        match text.matches('•').count() {
            1 => Ok(context),
            _ => Err(SyntaxError::new(0..text.len(), "a context has exactly one hole `•`")),
        }
    }

    fn compare<'a>(
        &self,
        lab: &'a Lab,
        (terms, aim): &Studied<'a, C>,
        context: &OpenTerm<'a, C>,
    ) -> Verdict {
        let mut seen = Vec::with_capacity(2);
        for term in terms {
            let Some(program) = C::plug(lab, aim, context, term) else {
                return Ok(Pass::Discarded);
            };
            let run = C::MACHINES[0].run(&self.machines, lab, &program, self.question.fuel);
            if matches!(run.outcome, Outcome::Unknown(_)) {
                return Ok(Pass::Trivial);
            }
            seen.push(C::observe(&run));
        }
        if seen[0] == seen[1] {
            return Ok(Pass::Nontrivial);
        }
        let show = |failure: Failure, (term, seen)| failure.with(&format!("• = {term}"), seen);
        Err(terms.iter().zip(seen).fold(Failure::new("the context tells the terms apart"), show))
    }
}

impl<C: Contexts> Subject for Terms<C> {
    fn try_choices(&self, lab: &Lab, choices: &mut Choices<'_>) -> (usize, Verdict) {
        let mut size = 0;
        let verdict = guard(|| {
            let studied = self.studied(lab);
            let context = C::context(lab, choices, &studied.1);
            size = C::Terms::size(&context);
            self.compare(lab, &studied, &context)
        });
        (size, verdict.flatten())
    }

    fn draw(&self, lab: &Lab, choices: &mut Choices<'_>) {
        _ = guard(|| C::context(lab, choices, &self.studied(lab).1));
    }

    fn print(&self, lab: &Lab, choices: &mut Choices<'_>) -> Option<Printed> {
        guard(|| printed::<C::Terms>(&C::context(lab, choices, &self.studied(lab).1))).ok()
    }

    fn try_text(&self, lab: &Lab, text: &str) -> Parsed<Verdict> {
        let context = Self::read_context(lab, text)?;
        Ok(guard(|| self.compare(lab, &self.studied(lab), &context)).flatten())
    }

    fn reprint(&self, lab: &Lab, text: &str) -> Option<Printed> {
        guard(|| Some(printed::<C::Terms>(&Self::read_context(lab, text).ok()?))).ok()?
    }

    fn dissect(&self, lab: &Lab, text: &str) -> Option<(Vec<Phrase>, Vec<String>)> {
        dissect::<C::Terms>(lab, &Self::LEXICON, text)
    }

    fn lexicon(&self) -> Lexicon {
        Self::LEXICON
    }

    fn grammar(&self) -> &'static [Production] {
        &[]
    }

    fn leaves(&self) -> &'static [(&'static str, &'static str)] {
        C::Terms::LEAVES
    }

    fn readable_size(&self) -> usize {
        C::Terms::READABLE_SIZE
    }
}

impl<C: Contexts> Comparison for Terms<C> {
    fn plug_both(&self, lab: &Lab, context: &str) -> Vec<Plugged> {
        let Ok(context) = Self::read_context(lab, context) else { return Vec::new() };
        let (terms, aim) = self.studied(lab);
        let plugged = terms.iter().filter_map(|term| {
            let program = C::plug(lab, &aim, &context, term)?;
            let run =
                guard(|| C::MACHINES[0].run(&self.machines, lab, &program, self.question.fuel))
                    .ok()?;
            Some(Plugged {
                program: program.to_string(),
                outcome: run.outcome.keyword(),
                value: run.answer.as_ref().filter(|_| run.outcome == Outcome::Value).map(C::value),
                observation: C::observe(&run),
            })
        });
        plugged.collect()
    }

    fn is_decided(&self, lab: &Lab) -> bool {
        C::are_equivalent(lab, &self.studied(lab).1)
    }
}
