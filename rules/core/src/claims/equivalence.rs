//! The search for a context that tells two terms apart.

use std::sync::Arc;

use semoracle_choices::Choices;
use semoracle_engine::equivalence::{Comparison, Plugged, Question, Refusal};
use semoracle_engine::notation::Notation;
use semoracle_engine::property::{Property, Simplest};
use semoracle_engine::verdict::{Failure, Pass, Verdict};
use semoracle_kernel::{Lab, Limits, Outcome, Run, SyntaxError, constant};

use super::cases::{Case, CaseKind, Cases};
use super::machines::Answer;
use super::{Rules, Style, shrink};
use crate::generate::Generator;
use crate::term::{Term, head};
use crate::terms::Terms;

/// A larger term would leave its context no room within the limits of a search.
const LARGEST_TERM: usize = Limits::SEARCH.size / 5;

const ATTEMPTS: usize = 20;

struct TwoTerms {
    contexts: Cases,
    terms: [Term<'static>; 2],
    observer: usize,
    fuel: u64,
}

pub fn compare(rules: Arc<Rules>, question: Question) -> Result<Box<dyn Comparison>, Refusal> {
    if question.ty.is_some() {
        return Err(Refusal::Type(SyntaxError::new(
            0..0,
            "a rule file needs no type: its contexts meet the premises of `program`",
        )));
    }
    let observer = rules.model.observers.iter().position(|it| it.name == question.kind);
    let Some(observer) = observer else {
        return Err(Refusal::Pair("the rule file has no such `observer`".to_owned()));
    };
    // Every case uses the two terms, so they last as long as the process.
    let kept: &'static Rules = Box::leak(Box::new(rules.clone()));
    let class = rules.model.observers[observer].variables[0].class;
    let read = |side: usize| {
        let term = constant(|lab| {
            kept.concrete.read(&kept.terms(lab), &question.terms[side], class, false)
        });
        let too_large = || {
            SyntaxError::new(0..0, format!("more than {LARGEST_TERM} nodes, which is the limit"))
        };
        let term = term.and_then(|term| {
            if term.size as usize > LARGEST_TERM { Err(too_large()) } else { Ok(term) }
        });
        term.map_err(|error| Refusal::Term(side, error))
    };
    let terms = [read(0)?, read(1)?];
    Ok(Box::new(TwoTerms {
        contexts: Cases::programs(rules, CaseKind::Context),
        terms,
        observer,
        fuel: question.fuel,
    }))
}

impl TwoTerms {
    /// The program, and its run if it meets the premises.
    fn observe<'a>(
        &'a self,
        lab: &'a Lab,
        context: Term<'a>,
        side: usize,
    ) -> (Term<'a>, Option<Run<Answer<'a>>>) {
        let rules = &self.contexts.rules;
        let program = rules.terms(lab).plug(context, self.terms[side]);
        let observer =
            (&rules.model.observers[self.observer], rules.lowered.observers[self.observer]);
        let run = || rules.run_on(&mut rules.solver(lab, self.fuel), observer, program).0;
        (program, rules.meets_premises(lab, program, true).then(run))
    }

    fn print<'a>(&'a self, lab: &'a Lab, term: Term<'a>) -> String {
        let rules = &self.contexts.rules;
        rules.concrete.print(
            &rules.terms(lab),
            term,
            self.contexts.variables[0].class,
            Style::Exact,
        )
    }
}

/// A program that is stuck and one that loops both give nothing.
fn observation(run: &Run<Answer<'_>>) -> String {
    match (&run.answer, run.outcome) {
        (Some(answer), _) if answer.texts().is_empty() => "converges".to_owned(),
        (Some(answer), _) => format!("gives {answer}"),
        (None, Outcome::Stuck | Outcome::Diverges) => "gives nothing".to_owned(),
        (None, outcome) => outcome.to_string(),
    }
}

/// `term` with a hole in place of the very node `guest`, if it has that.
fn with_hole<'a>(terms: &Terms<'a>, term: Term<'a>, guest: Term<'a>) -> Option<Term<'a>> {
    if std::ptr::eq(term, guest) {
        return Some(terms.constant(head::HOLE));
    }
    let mut parts = term.parts().iter().enumerate().filter(|_| term.head != head::ENTRY);
    let (index, part) = term.descend(|| {
        parts.find_map(|(index, part)| Some((index, with_hole(terms, part, guest)?)))
    })?;
    Some(terms.with_part(term, index, part))
}

impl Property for TwoTerms {
    type Notation = Cases;

    fn notation(&self) -> &Cases {
        &self.contexts
    }

    fn generate<'a>(&'a self, lab: &'a Lab, choices: &mut Choices<'_>) -> Case<'a> {
        let rules = &self.contexts.rules;
        let terms = rules.terms(lab);
        let is_variable =
            |name: crate::name::Name| terms.language.tables.bound >> name.sort() & 1 == 1;
        let guest: Term<'a> = lab.alloc(*self.terms[0]);
        let mut solver = rules.solver(lab, super::cases::GENERATOR_FUEL).without_coverage();
        let mut generator = Generator::new(&mut solver, choices, &rules.model, &rules.plan);
        generator.invite(guest, terms.free_names(terms.sequence(&self.terms), is_variable));
        let programs = rules.model.program.iter().cycle().take(ATTEMPTS);
        let mut contexts = programs.filter_map(|goal| {
            let size = generator.size().div_ceil(2);
            with_hole(&terms, generator.case(goal, &[0], size)[0], guest)
        });
        self.contexts.case(lab, lab.alloc([contexts.next().unwrap_or(terms.constant(head::HOLE))]))
    }

    fn check<'a>(&'a self, lab: &'a Lab, context: &Case<'a>) -> Verdict {
        let [(_, Some(left)), (_, Some(right))] =
            [0, 1].map(|side| self.observe(lab, context.terms[0], side))
        else {
            return Ok(Pass::Discarded);
        };
        let is_same = match (&left.answer, &right.answer) {
            _ if [&left, &right].iter().any(|run| matches!(run.outcome, Outcome::Unknown(_))) => {
                return Ok(Pass::Trivial);
            }
            (Some(left), Some(right)) => left.is_same(right),
            _ => observation(&left) == observation(&right),
        };
        if is_same {
            return Ok(Pass::Nontrivial);
        }
        Err(Failure::new("the context tells the terms apart")
            .with(&format!("□ = {}", self.print(lab, self.terms[0])), observation(&left))
            .with(&format!("□ = {}", self.print(lab, self.terms[1])), observation(&right)))
    }

    fn simplest(&self, text: &str, has_time: &dyn Fn() -> bool) -> Option<Simplest> {
        shrink::simplest(&self.contexts, text, has_time, &|case| {
            self.check(case.lab, &case).is_err().then(String::new)
        })
    }
}

impl Comparison for TwoTerms {
    fn plug_both(&self, lab: &Lab, context: &str) -> Vec<Plugged> {
        let Ok(context) = self.contexts.read(lab, context) else { return Vec::new() };
        let plugged = |side| {
            let (program, run) = self.observe(lab, context.terms[0], side);
            let run = run?;
            Some(Plugged {
                program: self.print(lab, program),
                outcome: run.outcome.keyword(),
                value: run.answer.as_ref().map(Answer::to_string).filter(|value| !value.is_empty()),
                observation: observation(&run),
            })
        };
        (0..2).filter_map(plugged).collect()
    }

    fn is_decided(&self, _: &Lab) -> bool {
        false
    }
}
