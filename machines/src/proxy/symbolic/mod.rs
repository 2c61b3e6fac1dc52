//! The driver of symbolic execution: it runs a program once for each branch that can be taken.

mod condition;
mod falsity;
pub mod order;
pub mod z3;

use std::fmt::{self, Display};

use condition::Test;
pub use condition::{Condition, Tree};

use super::extensions::decisions;
use super::{Constant, Kind, State, Term};
use crate::{Lab, Limit, Outcome, Run, separated};

/// The most runs of one program, and the most tests on one path.
const MOST_RUNS: usize = 2_000;
const LONGEST_PATH: usize = 200;

/// A number, or `None` for `false`.
pub type Input = Option<f64>;

/// A value for `x1`, `x2` and so on.
pub type Model = Vec<Input>;

/// A model of some conditions, or `None` if they have none.
pub type Solution = Result<Option<Model>, Outcome>;

pub const UNDECIDED: Outcome = Outcome::Unknown(Limit::Solver);

pub struct Path<'a> {
    pub conditions: Vec<Condition<'a>>,
    /// The places of the conditions that only say that an operator got a number.
    assumed: Vec<usize>,
    pub model: Model,
    /// The numbers of a model, as text, if the floats of `model` do not meet the conditions.
    exact: Vec<String>,
    pub outcome: Outcome,
    pub end: State<'a>,
}

/// The start of a path that is still to be run, and inputs that take it.
#[derive(Default)]
struct Prefix<'a> {
    conditions: Vec<Condition<'a>>,
    assumed: Vec<usize>,
    model: Model,
}

/// The embedded procedure where it applies, and Z3 beyond that.
pub fn solve(conditions: &[Condition<'_>]) -> Solution {
    order::solve(conditions).or_else(|_| z3::solve(conditions))
}

/// Every path of a linked program, true branches first.
pub fn explore<'a>(
    lab: &'a Lab,
    linked: Term<'a>,
    solve: impl Fn(&[Condition<'a>]) -> Solution,
    run: impl Fn(Term<'a>) -> Run<State<'a>>,
) -> Run<Vec<Path<'a>>> {
    let mut paths = Vec::new();
    let mut steps = 0;
    let mut pending = vec![Prefix::default()];
    let mut search = || {
        for _ in 0..MOST_RUNS {
            let Some(Prefix { conditions, mut assumed, model }) = pending.pop() else {
                return Ok(());
            };
            lab.has_room()?;
            // The program takes these branches, and stops at the first test after them.
            let scripted = script(lab, &conditions).bind(lab, decisions(), linked);
            let (ended, causes) = lab.listening(|| lab.quietly(|| run(scripted)));
            let explain = || {
                for cause in &causes {
                    lab.explain(|f| f.write_str(cause));
                }
            };
            steps += ended.steps;
            let end = ended.answer.ok_or(ended.outcome).inspect_err(|_| explain())?;
            let Some(test) = Test::pending(lab, &end.heap)? else {
                // A run that stops at a test is stuck on purpose, so only these causes are told.
                explain();
                let outcome = ended.outcome;
                paths.push(Path { conditions, assumed, model, exact: Vec::new(), outcome, end });
                continue;
            };
            if conditions.len() == LONGEST_PATH {
                break;
            }
            if test.needs_number {
                assumed.push(conditions.len());
            }
            for is_true in [false, true] {
                let longer = [&conditions[..], &[Condition { is_true, ..test.condition }]].concat();
                if let Some(model) = solve(&longer)? {
                    pending.push(Prefix { conditions: longer, assumed: assumed.clone(), model });
                    // An input that the operator would be stuck on makes no path of its own.
                    if test.needs_number {
                        break;
                    }
                }
            }
        }
        lab.explain(|f| {
            write!(f, "the limits are {MOST_RUNS} runs, and {LONGEST_PATH} tests on a path")
        });
        Err(Outcome::Unknown(Limit::Depth))
    };
    let result = search();
    Run::new(result.map(|()| paths), steps)
}

/// `{0: {isTaken: true}, ...}`.
fn script<'a>(lab: &'a Lab, conditions: &[Condition<'a>]) -> Term<'a> {
    let mut entries = Vec::new();
    for (index, condition) in conditions.iter().enumerate() {
        let key = Constant::String("isTaken").term(lab);
        let is_taken = Constant::Boolean(condition.is_true).term(lab);
        entries.push(Constant::Number(index as f64).term(lab));
        entries.push(Kind::Record(lab.copy(&[key, is_taken])).term(lab));
    }
    Kind::Record(lab.copy(&entries)).term(lab)
}

impl Path<'_> {
    /// Asks Z3 for the model in reals, if rounding it to floats has broken a condition.
    pub fn make_exact(&mut self) {
        if is_model(&self.model, &self.conditions) {
            return;
        }
        let is_false = |side: &Tree<'_>| match *side {
            Tree::Variable(index) => self.model.get(index) == Some(&None),
            _ => *side == Tree::False,
        };
        let mut of_numbers = self.conditions.clone();
        of_numbers.retain(|condition| !condition.sides.iter().any(is_false));
        self.exact = z3::exact_model(&of_numbers).unwrap_or_default();
    }
}

/// Whether a concrete run on these floats meets the conditions.
fn is_model(model: &[Input], conditions: &[Condition<'_>]) -> bool {
    model.iter().flatten().all(|n| n.is_finite())
        && conditions.iter().all(|condition| condition.holds_in(model))
}

/// `when x1 < x2, as with x1 = 0, x2 = 1: 5`.
impl Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = (0..self.conditions.len()).filter(|place| !self.assumed.contains(place));
        let tested: Vec<_> = places.map(|place| self.conditions[place]).collect();
        if !tested.is_empty() {
            let model = (1_usize..).zip(&self.model).map(|(index, input)| {
                let value = input.map_or(Constant::FALSE, Constant::Number);
                fmt::from_fn(move |f| match input.and(self.exact.get(index - 1)) {
                    Some(exact) => write!(f, "x{index} = {exact}"),
                    None => write!(f, "x{index} = {value}"),
                })
            });
            write!(f, "when {}, as with {}: ", separated(&tested, " && "), separated(model, ", "))?;
        }
        match self.end.value {
            Some(value) => write!(f, "{value}"),
            None => write!(f, "{}", self.outcome),
        }
    }
}
