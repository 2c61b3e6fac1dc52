//! What can be observed at the end of a run.

use std::fmt::{self, Display};

use super::{Term, collapse};
use crate::{Lab, Outcome, Run, separated};

#[derive(Clone, Copy)]
pub enum Ending<'a> {
    Value(Term<'a>),
    /// `e err`, which typing rules out.
    Err,
    /// `e err′`: a mark or a binding is missing.
    ErrPrime,
    Stuck,
}

#[derive(Clone, Copy)]
pub struct Answer<'a> {
    /// A value has its bindings substituted out.
    pub ending: Ending<'a>,
    /// How often `unmarshal` rebound a variable that the value uses.
    pub rebindings: u32,
    /// Whether each update that was offered took effect.
    pub accepted: &'a [bool],
}

impl<'a> Ending<'a> {
    pub fn outcome(self) -> Outcome {
        match self {
            Ending::Value(_) => Outcome::Value,
            Ending::Err | Ending::ErrPrime => Outcome::Error,
            Ending::Stuck => Outcome::Stuck,
        }
    }

    pub fn collapsed(self, lab: &'a Lab) -> Result<Ending<'a>, Outcome> {
        let Ending::Value(u) = self else { return Ok(self) };
        let value = collapse(lab, u)?;
        lab.fits(value.size())?;
        Ok(Ending::Value(value))
    }

    pub fn is_like(self, other: Ending<'a>, same: impl Fn(Term<'a>, Term<'a>) -> bool) -> bool {
        match (self, other) {
            (Ending::Value(a), Ending::Value(b)) => same(a, b),
            _ => std::mem::discriminant(&self) == std::mem::discriminant(&other),
        }
    }
}

impl<'a> Answer<'a> {
    /// The run that took `steps` steps to `end`.
    pub fn run(lab: &'a Lab, end: Result<Ending<'a>, Outcome>, steps: u64) -> Run<Answer<'a>> {
        match end.and_then(|ending| ending.collapsed(lab)) {
            Ok(ending) => Run {
                outcome: ending.outcome(),
                steps,
                answer: Some(Answer { ending, rebindings: 0, accepted: &[] }),
            },
            Err(outcome) => Run::new(Err(outcome), steps),
        }
    }

    pub fn is_like(&self, other: &Answer<'a>, same: impl Fn(Term<'a>, Term<'a>) -> bool) -> bool {
        self.rebindings == other.rebindings
            && self.accepted == other.accepted
            && self.ending.is_like(other.ending, same)
    }
}

impl Display for Ending<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ending::Value(value) => value.fmt(f),
            Ending::Err => f.write_str("err"),
            Ending::ErrPrime => f.write_str("err'"),
            Ending::Stuck => f.write_str("no rule"),
        }
    }
}

impl Display for Answer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.ending.fmt(f)?;
        if self.rebindings > 0 {
            write!(f, "  [rebindings: {}]", self.rebindings)?;
        }
        let verdicts =
            self.accepted.iter().map(|&accepted| if accepted { "applied" } else { "not applied" });
        if self.accepted.is_empty() {
            Ok(())
        } else {
            write!(f, "  [updates: {}]", separated(verdicts, ", "))
        }
    }
}
