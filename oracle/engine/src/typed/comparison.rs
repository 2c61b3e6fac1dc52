//! Two fixed terms of a calculus that has [`Contexts`], and the search for a context between them.

use std::sync::Arc;

use semoracle_choices::Choices;
use semoracle_kernel::{Lab, Limits, Outcome, Parsed, Parser, Run, SyntaxError};

use super::case::{Case, CaseNotation};
use super::{Contexts, OpenTerm, Program};
use crate::equivalence::{Comparison, Plugged, Question, Refusal};
use crate::notation::{AnyNotation, Notation, Printed};
use crate::panics::guard;
use crate::property::AnyProperty;
use crate::verdict::{Failure, Pass, Verdict};

/// A larger term would leave its context no room within the limits of a search.
const LARGEST_TERM: usize = Limits::SEARCH.size / 5;

/// Two terms, and what contexts need to know of them.
pub type Studied<'a, C> = ([OpenTerm<'a, C>; 2], <C as Contexts>::Aim<'a>);

/// Gives the terms, which may have to live in the lab of the case at hand.
pub(super) type Study<C> = Arc<dyn for<'a> Fn(&'a Lab) -> Studied<'a, C> + Send + Sync>;

pub(super) struct TwoTerms<C: Contexts> {
    machines: C,
    study: Study<C>,
    fuel: u64,
    contexts: CaseNotation<C::Terms>,
}

/// The comparison that `question` asks for, unless it makes no sense.
pub(super) fn checked<C: Contexts>(
    machines: C,
    question: Question,
) -> Result<Box<dyn Comparison>, Refusal> {
    read::<C>(&Lab::new(Limits::SEARCH), &question)?;
    let fuel = question.fuel;
    Ok(Box::new(TwoTerms::new(machines, reading::<C>(question), fuel)))
}

/// Reads the terms of a sound question for each case.
pub(super) fn reading<C: Contexts>(question: Question) -> Study<C> {
    Arc::new(move |lab| match read::<C>(lab, &question) {
        Ok(studied) => studied,
        Err(refusal) => panic!("the terms are refused: {refusal:?}"),
    })
}

fn read<'a, C: Contexts>(lab: &'a Lab, question: &Question) -> Result<Studied<'a, C>, Refusal> {
    let term = |side: usize| {
        read_term::<C::Terms>(lab, &question.terms[side])
            .map_err(|error| Refusal::Term(side, error))
    };
    let terms = [term(0)?, term(1)?];
    let ty =
        question.ty.as_ref().map(|ty| Parser::parse(lab, &C::Terms::LEXICON, ty, C::parse_type));
    let ty = ty.transpose().map_err(Refusal::Type)?;
    let aim = C::aim(lab, &terms, ty, &question.kind).map_err(Refusal::Pair)?;
    Ok((terms, aim))
}

fn read_term<'a, K: Case>(lab: &'a Lab, text: &str) -> Parsed<K::Of<'a>> {
    let term = Parser::parse(lab, &K::LEXICON, text, K::parse)?;
    if K::size(&term) > LARGEST_TERM {
        let message = format!("more than {LARGEST_TERM} nodes, which is the limit");
        return Err(SyntaxError::new(0..0, message));
    }
    Ok(term)
}

impl<C: Contexts> TwoTerms<C> {
    pub fn new(machines: C, study: Study<C>, fuel: u64) -> TwoTerms<C> {
        TwoTerms { machines, study, fuel, contexts: CaseNotation::of_contexts() }
    }

    fn generate<'a>(&self, lab: &'a Lab, choices: &mut Choices<'_>) -> OpenTerm<'a, C> {
        let (_, aim) = (self.study)(lab);
        C::context(lab, choices, &aim)
    }

    fn run<'a>(&self, lab: &'a Lab, program: &Program<'a, C>) -> Run<C::Answer<'a>> {
        C::MACHINES[0].run(&self.machines, lab, program, self.fuel)
    }

    fn check<'a>(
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
            let run = self.run(lab, &program);
            if matches!(run.outcome, Outcome::Unknown(_)) {
                return Ok(Pass::Trivial);
            }
            seen.push(C::observe(&run));
        }
        if seen[0] == seen[1] {
            return Ok(Pass::Nontrivial);
        }
        Err(Failure::new("the context tells the terms apart")
            .with(&format!("• = {}", terms[0]), &seen[0])
            .with(&format!("• = {}", terms[1]), &seen[1]))
    }
}

/// Not by way of `Property`, so that generating and checking one context study the terms once.
impl<C: Contexts> AnyProperty for TwoTerms<C> {
    fn notation(&self) -> &dyn AnyNotation {
        &self.contexts
    }

    fn try_choices(&self, lab: &Lab, choices: &mut Choices<'_>) -> (usize, Verdict) {
        let mut size = 0;
        let verdict = guard(|| {
            let studied = (self.study)(lab);
            let context = C::context(lab, choices, &studied.1);
            size = C::Terms::size(&context);
            self.check(lab, &studied, &context)
        });
        (size, verdict.flatten())
    }

    fn try_text(&self, lab: &Lab, text: &str) -> Parsed<Verdict> {
        let context = self.contexts.read(lab, text)?;
        Ok(guard(|| self.check(lab, &(self.study)(lab), &context)).flatten())
    }

    fn draw(&self, lab: &Lab, choices: &mut Choices<'_>) {
        _ = guard(|| self.generate(lab, choices));
    }

    fn print(&self, lab: &Lab, choices: &mut Choices<'_>) -> Option<Printed> {
        guard(|| Printed::of(&self.contexts, &self.generate(lab, choices))).ok()
    }
}

impl<C: Contexts> Comparison for TwoTerms<C> {
    fn plug_both(&self, lab: &Lab, context: &str) -> Vec<Plugged> {
        let Ok(context) = self.contexts.read(lab, context) else { return Vec::new() };
        let (terms, aim) = (self.study)(lab);
        let plugged = terms.iter().filter_map(|term| {
            let program = C::plug(lab, &aim, &context, term)?;
            let run = guard(|| self.run(lab, &program)).ok()?;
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
        let (_, aim) = (self.study)(lab);
        C::are_equivalent(lab, &aim)
    }
}
