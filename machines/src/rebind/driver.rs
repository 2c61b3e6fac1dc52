//! The loop that runs a machine, and what it shows in a trace.

use std::fmt::{self, Display, Formatter};

use super::context::{State, with_bindings};
use super::destruct::{Occurrence, destructed_parts};
use super::step::{Action, Step};
use super::{Answer, Ending, Kind, Term, Values, Var, collapse};
use crate::{AnyRule, Lab, Meter, Name, Outcome, RuleName, Run, deep};

/// The state of a machine.
pub trait Configuration<'a> {
    fn show(&self, lab: &'a Lab, f: &mut Formatter<'_>) -> fmt::Result;

    /// The same text, with a hole in place of what the next rule looks at.
    fn show_around_redex(&self, lab: &'a Lab, f: &mut Formatter<'_>) -> fmt::Result;

    /// Gives up if the state has grown past the limit.
    fn fits(&self, _: &'a Lab) -> Result<(), Outcome> {
        Ok(())
    }

    /// Just after (proj): the component, as a closed value.
    fn projected(&self, lab: &'a Lab) -> Option<Term<'a>>;
}

/// Runs a machine. It is stuck at anything that is foreign to `step`.
#[inline(always)]
pub fn run<'a, C: Configuration<'a>, R: RuleName>(
    lab: &'a Lab,
    mut state: C,
    fuel: u64,
    step: impl FnMut(&mut C) -> Result<Step<'a>, Outcome>,
) -> Run<Answer<'a>> {
    let mut meter = Meter::<R>::start(lab, fuel);
    meter.show_start(|f| state.show(lab, f));
    let end = take_steps(lab, &mut meter, &mut state, step);
    Answer::run(lab, end, meter.steps())
}

/// Runs a reduction semantics that has this grammar of `values`.
#[inline(always)]
pub fn reduce<'a, R: RuleName>(
    lab: &'a Lab,
    values: Values,
    term: Term<'a>,
    fuel: u64,
    mut step: impl FnMut(&mut State<'a>) -> Result<Step<'a>, Outcome>,
) -> Run<Answer<'a>> {
    let start = Reduction { state: State::of(term), values };
    run::<_, R>(lab, start, fuel, |reduction| step(&mut reduction.state))
}

#[inline(always)]
fn take_steps<'a, C: Configuration<'a>, R: RuleName>(
    lab: &'a Lab,
    meter: &mut Meter<'a, R>,
    state: &mut C,
    mut step: impl FnMut(&mut C) -> Result<Step<'a>, Outcome>,
) -> Result<Ending<'a>, Outcome> {
    loop {
        // A step may α-convert its context, so the redex is shown before the step is tried.
        meter.show_redex(|f| state.show_around_redex(lab, f));
        match step(state)? {
            Step::Fired(rule, action) => {
                state.fits(lab)?;
                meter.fire_any(rule, |f| state.show(lab, f))?;
                // All machines take the same (proj) and (app) steps, so traces line up at those.
                match action {
                    Action::Projection => meter
                        .checkpoint(rule, |f| show_projection(lab, f, rule, state.projected(lab))),
                    Action::Application => meter.checkpoint(rule, |f| f.write_str(rule.name())),
                    _ => {}
                }
            }
            Step::Ends(ending, error_rule) => {
                if let Some(rule) = error_rule {
                    meter.note_any(rule);
                }
                return Ok(ending);
            }
            Step::Foreign(_) => return Ok(Ending::Stuck),
        }
    }
}

struct Reduction<'a> {
    state: State<'a>,
    values: Values,
}

impl<'a> Configuration<'a> for Reduction<'a> {
    fn show(&self, lab: &'a Lab, f: &mut Formatter<'_>) -> fmt::Result {
        self.state.term(lab).fmt(f)
    }

    fn show_around_redex(&self, lab: &'a Lab, f: &mut Formatter<'_>) -> fmt::Result {
        around_redex(lab, self.values, self.state).fmt(f)
    }

    #[inline]
    fn fits(&self, lab: &'a Lab) -> Result<(), Outcome> {
        lab.fits(self.state.focus.size())
    }

    fn projected(&self, lab: &'a Lab) -> Option<Term<'a>> {
        Some(with_bindings(lab, self.state.context.iter(), self.state.focus))
    }
}

/// The term of `s` with a hole for its next redex. The redex of an instantiation is taken to be
/// the variable, which is all that the rule changes. Nothing is built until this is printed.
pub fn around_redex<'a>(lab: &'a Lab, values: Values, s: State<'a>) -> impl Display {
    fmt::from_fn(move |f| {
        let mut s = s;
        s.refocus(lab, values);
        if values == Values::Destruct {
            let bound_variable = destructed_parts(s.focus)
                .filter_map(|hole| Occurrence::in_hole(lab, s, hole))
                .find(|found| found.state.context.iter().any(|frame| frame.binds(found.z)));
            if let Some(found) = bound_variable {
                s = found.state;
            }
        }
        s.focus = Var::of(Name::HOLE).term(lab);
        s.term(lab).fmt(f)
    })
}

fn show_projection<'a>(
    lab: &'a Lab,
    f: &mut Formatter<'_>,
    rule: AnyRule,
    component: Option<Term<'a>>,
) -> fmt::Result {
    f.write_str(rule.name())?;
    if let Some(component) = component
        && let Ok(value) = collapse(lab, component)
    {
        f.write_str(" gives ")?;
        show_ground(f, value)?;
    }
    Ok(())
}

/// Leaves out the code in a value, which looks different on each machine.
fn show_ground(f: &mut Formatter<'_>, value: Term<'_>) -> fmt::Result {
    deep(|| match value.kind {
        Kind::Pair(a, b) => {
            let [a, b] = [a, b].map(|part| fmt::from_fn(move |f| show_ground(f, part)));
            write!(f, "({a}, {b})")
        }
        Kind::Lambda(..) => f.write_str("λ"),
        Kind::Marshalled(..) => f.write_str("marshalled"),
        _ => value.fmt(f),
    })
}
