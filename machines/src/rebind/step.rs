//! What every machine of the five calculi reports, and the loop that drives one.

use std::fmt::{self, Display};

use super::context::{State, with_bindings};
use super::{Ending, Kind, Term, collapse};
use crate::{AnyRule, Lab, Meter, Outcome, RuleName, deep};

/// The result of trying to take a step.
#[derive(Clone, Copy)]
pub enum Step<'a> {
    Fired(AnyRule),
    /// The machine has stopped; at an error, by this rule.
    Ends(Ending<'a>, Option<AnyRule>),
    /// What is in redex position belongs to an extension.
    Foreign(Term<'a>),
}

impl<'a> Step<'a> {
    #[inline]
    pub fn by(rule: impl RuleName) -> Step<'a> {
        Step::Fired(rule.into())
    }

    pub fn value(u: Term<'a>) -> Step<'a> {
        Step::Ends(Ending::Value(u), None)
    }

    pub fn err(rule: impl RuleName) -> Step<'a> {
        Step::Ends(Ending::Err, Some(rule.into()))
    }

    /// For a calculus in which a type error is merely stuck.
    pub fn without_error_rules(self) -> Step<'a> {
        if let Step::Ends(Ending::Err, _) = self { Step::Ends(Ending::Stuck, None) } else { self }
    }

    pub fn err_prime(rule: impl RuleName) -> Step<'a> {
        Step::Ends(Ending::ErrPrime, Some(rule.into()))
    }
}

/// The state of a machine.
pub trait Configuration<'a> {
    fn show(&self, lab: &'a Lab, f: &mut fmt::Formatter<'_>) -> fmt::Result;

    /// Gives up if the state has grown past the limit.
    fn fits(&self, _: &'a Lab) -> Result<(), Outcome> {
        Ok(())
    }

    /// Just after (proj): the component, as a closed value.
    fn projected(&self, lab: &'a Lab) -> Option<Term<'a>>;
}

impl<'a> Configuration<'a> for State<'a> {
    fn show(&self, lab: &'a Lab, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.term(lab).fmt(f)
    }

    #[inline]
    fn fits(&self, lab: &'a Lab) -> Result<(), Outcome> {
        lab.fits(self.focus.size())
    }

    fn projected(&self, lab: &'a Lab) -> Option<Term<'a>> {
        Some(with_bindings(lab, self.context.iter(), self.focus))
    }
}

/// Takes steps until the machine stops or meets something foreign, which is the inner error.
#[inline(always)]
pub fn drive<'a, C: Configuration<'a>, R: RuleName>(
    lab: &'a Lab,
    meter: &mut Meter<'a, R>,
    state: &mut C,
    mut step: impl FnMut(&mut C) -> Result<Step<'a>, Outcome>,
) -> Result<Result<Ending<'a>, Term<'a>>, Outcome> {
    loop {
        match step(state)? {
            Step::Fired(rule) => {
                state.fits(lab)?;
                meter.fire_any(rule, |f| state.show(lab, f))?;
                if lab.is_tracing() && matches!(rule.name(), "proj" | "app") {
                    meter.checkpoint(rule, |f| {
                        checkpoint(
                            lab,
                            f,
                            rule,
                            (rule.name() == "proj").then(|| state.projected(lab)).flatten(),
                        )
                    });
                }
            }
            Step::Ends(ending, rule) => {
                rule.into_iter().for_each(|rule| meter.note_any(rule));
                return Ok(Ok(ending));
            }
            Step::Foreign(redex) => return Ok(Err(redex)),
        }
    }
}

/// Runs a machine that has a rule for all that it can meet.
#[inline(always)]
pub fn run<'a, C: Configuration<'a>, R: RuleName>(
    lab: &'a Lab,
    mut state: C,
    fuel: u64,
    step: impl FnMut(&mut C) -> Result<Step<'a>, Outcome>,
) -> crate::Run<super::Answer<'a>> {
    let mut meter = Meter::<R>::start(lab, fuel);
    meter.show_start(|f| state.show(lab, f));
    let end = drive(lab, &mut meter, &mut state, step).map(|end| end.unwrap_or(Ending::Stuck));
    super::Answer::run(lab, end, meter.steps())
}

/// All machines take the same (proj) and (app) steps, though their functions look different.
fn checkpoint<'a>(
    lab: &'a Lab,
    f: &mut fmt::Formatter<'_>,
    rule: AnyRule,
    value: Option<Term<'a>>,
) -> fmt::Result {
    fn ground(f: &mut fmt::Formatter<'_>, value: Term<'_>) -> fmt::Result {
        deep(|| match value.kind {
            Kind::Pair(a, b) => write!(
                f,
                "({}, {})",
                fmt::from_fn(|f| ground(f, a)),
                fmt::from_fn(|f| ground(f, b))
            ),
            Kind::Lambda(..) => f.write_str("λ"),
            Kind::Marshalled(..) => f.write_str("marshalled"),
            _ => value.fmt(f),
        })
    }
    f.write_str(rule.name())?;
    let mut collapsed = value.and_then(|value| collapse(lab, value).ok()).into_iter();
    collapsed.try_for_each(|value| f.write_str(" gives ").and_then(|()| ground(f, value)))
}
