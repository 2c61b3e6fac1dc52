//! The driver of symbolic execution: it runs a program once for each branch that can be taken.

mod condition;
pub mod order;
pub mod z3;

use std::fmt::{self, Display};

pub use condition::{Condition, Tree};

use super::extensions::decisions;
use super::{Constant, Kind, State, Term};
use crate::{Lab, Limit, Outcome, Run, separated};

/// The most runs of one program, and the most tests on one path.
const MOST_RUNS: usize = 2_000;
const LONGEST_PATH: usize = 200;

/// A value for `x1`, `x2` and so on.
pub type Model = Vec<f64>;

/// A model of some conditions, or `None` if they have none.
pub type Solution = Result<Option<Model>, Outcome>;

pub const UNDECIDED: Outcome = Outcome::Unknown(Limit::Solver);

pub struct Path<'a> {
    pub conditions: Vec<Condition<'a>>,
    pub model: Model,
    pub outcome: Outcome,
    pub end: State<'a>,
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
    let (mut paths, mut steps, mut pending) = (Vec::new(), 0, vec![(Vec::new(), Model::new())]);
    let mut search = || {
        for _ in 0..MOST_RUNS {
            let Some((conditions, model)) = pending.pop() else { return Ok(()) };
            lab.has_room()?;
            let ended =
                lab.quietly(|| run(script(lab, &conditions).bind(lab, decisions(), linked)));
            steps += ended.steps;
            let end = ended.answer.ok_or(ended.outcome)?;
            let Some(test) = Condition::pending(lab, &end.heap)? else {
                paths.push(Path { conditions, model, outcome: ended.outcome, end });
                continue;
            };
            if conditions.len() == LONGEST_PATH {
                break;
            }
            for is_true in [false, true] {
                let longer = [&conditions[..], &[Condition { is_true, ..test }]].concat();
                pending.extend(solve(&longer)?.map(|model| (longer, model)));
            }
        }
        Err(Outcome::Unknown(Limit::Depth))
    };
    let result = search();
    Run::new(result.map(|()| paths), steps)
}

/// `{0: {isTaken: true}, ...}`.
fn script<'a>(lab: &'a Lab, conditions: &[Condition<'a>]) -> Term<'a> {
    let entry = |(index, condition): (usize, &Condition<'a>)| {
        let field = [Constant::String("isTaken"), Constant::Boolean(condition.is_true)]
            .map(|c| c.term(lab));
        [Constant::Number(index as f64).term(lab), Kind::Record(lab.copy(&field)).term(lab)]
    };
    Kind::Record(lab.copy(&conditions.iter().enumerate().flat_map(entry).collect::<Vec<_>>()))
        .term(lab)
}

/// `when x1 < x2, as with x1 = 0, x2 = 1: 5`.
impl Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.conditions.is_empty() {
            let model = (1..)
                .zip(&self.model)
                .map(|(index, value)| fmt::from_fn(move |f| write!(f, "x{index} = {value}")));
            write!(
                f,
                "when {}, as with {}: ",
                separated(&self.conditions, " && "),
                separated(model, ", ")
            )?;
        }
        self.end.value.map_or_else(|| self.outcome.to_string(), |value| value.to_string()).fmt(f)
    }
}
