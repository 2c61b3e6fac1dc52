//! What every machine of the five calculi reports of a step.

use std::fmt::Display;

use super::context::State;
use super::{Ending, Side, Term};
use crate::{AnyRule, Lab, RuleName};

/// The result of trying to take a step.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Fired(AnyRule, Action),
    /// The machine has stopped; at an error, by this rule.
    Ends(Ending<'a>, Option<AnyRule>),
    /// What is in redex position belongs to an extension.
    Foreign(Term<'a>),
}

/// What a rule does, as far as checkpoints and claims need to know.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Action {
    Projection,
    Application,
    Update,
    NullUpdate,
    Other,
}

/// What came of trying a rule that has a side condition on bound variables.
pub enum Attempt<'a> {
    Done(Step<'a>),
    /// A binder was α-converted to meet the condition, so the redex must be found again.
    Renamed,
}

impl<'a> Step<'a> {
    #[inline]
    pub fn by(rule: impl RuleName) -> Step<'a> {
        Step::doing(Action::Other, rule)
    }

    #[inline]
    pub fn doing(action: Action, rule: impl RuleName) -> Step<'a> {
        Step::Fired(rule.into(), action)
    }

    pub fn value(u: Term<'a>) -> Step<'a> {
        Step::Ends(Ending::Value(u), None)
    }

    pub fn err(rule: impl RuleName) -> Step<'a> {
        Step::Ends(Ending::Err, Some(rule.into()))
    }

    pub fn err_prime(rule: impl RuleName) -> Step<'a> {
        Step::Ends(Ending::ErrPrime, Some(rule.into()))
    }

    /// If this try at (proj) is an error, says that `given` is to blame.
    #[inline]
    pub fn projecting(self, lab: &Lab, side: Side, given: impl Display) -> Step<'a> {
        if let Step::Ends(Ending::Err, _) = self {
            lab.explain(|f| write!(f, "π{}: expected a pair, given {given}", side.of(1, 2)));
        }
        self
    }

    /// If this try at (app) is an error, says that `given` is to blame.
    #[inline]
    pub fn applying(self, lab: &Lab, given: impl Display) -> Step<'a> {
        if let Step::Ends(Ending::Err, _) = self {
            lab.explain(|f| write!(f, "application: expected a function, given {given}"));
        }
        self
    }

    /// For a calculus in which a type error is merely stuck.
    pub fn without_error_rules(self) -> Step<'a> {
        if let Step::Ends(Ending::Err, _) = self { Step::Ends(Ending::Stuck, None) } else { self }
    }
}

impl<'a> State<'a> {
    /// Concludes `rule`, with `reduct` in place of the focus.
    #[inline]
    pub fn reduce_to(&mut self, rule: impl RuleName, reduct: Term<'a>) -> Step<'a> {
        self.focus = reduct;
        Step::by(rule)
    }
}
