//! Checking a statement at every step of a reduction sequence.

use std::fmt;

use semoracle_machines::rebind::context::State;
use semoracle_machines::rebind::decompose::Class;
use semoracle_machines::rebind::step::{Action, Step};
use semoracle_machines::rebind::typing::{Checker, Scope};
use semoracle_machines::rebind::{Ending, Term, Type};
use semoracle_machines::{Lab, separated};

use crate::{Failure, Pass, Verdict};

/// A walk ends after this many steps, or at a term this large: each step costs the term's size.
pub const LONGEST: usize = 60;
pub const LARGEST: usize = 600;

/// A larger case is not walked, and counts as trivial. Listing the contexts of a term, as many
/// checks do, takes quadratic time and memory.
const LARGEST_CASE: usize = 2_500;

/// Whether a check that inspects every state or context of `case` may go on.
pub fn is_affordable(lab: &Lab, case: Term<'_>) -> bool {
    case.size() <= LARGEST_CASE && lab.has_room().is_ok() && lab.has_time().is_ok()
}

/// The statement of a claim that walks, with our bound on the walk.
pub fn bounded(statement: &str) -> String {
    format!("{statement} We check the first {LONGEST} steps of each run.")
}

/// One attempt to step.
#[derive(Clone, Copy)]
pub struct Transition<'a> {
    pub before: Term<'a>,
    pub step: Step<'a>,
    pub after: Term<'a>,
}

/// Reduces `term` with `step`, and shows `check` each transition and the last, failed attempt.
pub fn walk<'a>(
    lab: &'a Lab,
    term: Term<'a>,
    mut step: impl FnMut(&mut State<'a>) -> Step<'a>,
    mut check: impl FnMut(Transition<'a>) -> Result<(), Failure>,
) -> Verdict {
    let mut s = State::of(term);
    let mut before = term;
    for steps in 0..LONGEST {
        if !is_affordable(lab, term) {
            break;
        }
        let step = step(&mut s);
        let after = s.term(lab);
        if after.size() > LARGEST.max(2 * term.size()) {
            break;
        }
        check(Transition { before, step, after })?;
        if !matches!(step, Step::Fired(..)) {
            return Ok(Pass::when(steps >= 3));
        }
        before = after;
    }
    Ok(Pass::Trivial)
}

impl<'a> Transition<'a> {
    /// What the machine took the term for.
    fn class(self) -> Option<Class> {
        Some(match self.step {
            Step::Fired(rule, _) => Class::Redex(rule.name()),
            Step::Ends(Ending::Value(_), _) => Class::Value,
            Step::Ends(Ending::Err, rule) => Class::Err(rule?.name()),
            Step::Ends(Ending::ErrPrime, rule) => Class::ErrPrime(rule?.name()),
            Step::Ends(Ending::Stuck, _) | Step::Foreign(_) => return None,
        })
    }

    /// The term is in exactly one of `classes`, and the machine agrees.
    pub fn is_unique(self, classes: &[Class]) -> Result<(), Failure> {
        let is_at_update = matches!(self.step, Step::Fired(_, Action::Update | Action::NullUpdate));
        let kind = match classes {
            [] => "a term is in none of the classes",
            [Class::Waiting { .. }] if is_at_update => return Ok(()),
            [class] if Some(*class) == self.class() => return Ok(()),
            [_] => "the machine does not take the one step that the grammar allows",
            _ => "a term is in more than one class",
        };
        let show = |class: &Class| {
            let class = *class;
            fmt::from_fn(move |f| match class {
                Class::Value => f.write_str("a value"),
                Class::Err(rule) => write!(f, "err by ({rule})"),
                Class::ErrPrime(rule) => write!(f, "err′ by ({rule})"),
                Class::Redex(rule) => write!(f, "a redex of ({rule})"),
                Class::Waiting { .. } => f.write_str("waiting for an update"),
            })
        };
        let failure = Failure::new(kind).with("term", self.before);
        Err(match classes {
            [] => failure,
            [class] => failure
                .with("by the grammar", show(class))
                .with("by the machine", separated(self.class().iter().map(show), "")),
            _ => failure.with("classes", separated(classes.iter().map(show), "; ")),
        })
    }

    /// The reduct has type `ty` in `scope`.
    pub fn preserves(self, lab: &'a Lab, scope: Scope<'a>, ty: Type<'a>) -> Result<(), Failure> {
        let checked = Checker::new(lab).check(scope, self.after, ty);
        checked.map(|_| ()).map_err(|error| {
            self.failure("a step does not preserve the type").with("problem", error.message())
        })
    }

    /// The term is no `err`.
    pub fn is_safe(self) -> Result<(), Failure> {
        match self.step {
            Step::Ends(Ending::Err, _) => {
                Err(Failure::new("a well-typed program reaches err").with("term", self.before))
            }
            _ => Ok(()),
        }
    }

    pub fn failure(self, kind: &str) -> Failure {
        let rule = if let Step::Fired(rule, _) = self.step { rule.name() } else { "no rule" };
        Failure::new(kind).with("before", self.before).with(&format!("after ({rule})"), self.after)
    }
}
