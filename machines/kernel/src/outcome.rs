//! How a run ends.

use std::fmt;

/// How a run ended. Rules return it as the error of a `Result`, so `?` ends the run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A terminal state.
    Value,
    /// An error state that the calculus defines.
    Error,
    /// No rule applies, and the state is neither of the above.
    Stuck,
    /// A state was seen twice.
    Diverges,
    /// The run was cut short, which says nothing about the program.
    Unknown(Limit),
}

/// What cut a run short.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The number of steps.
    Fuel,
    /// The size of a term.
    Size,
    /// Arena memory.
    Memory,
    /// The height of a derivation.
    Depth,
    /// A solver that is missing, or gave no answer.
    Solver,
    /// The machine panicked.
    Panic,
    /// The time that the search was given.
    Time,
    /// The range of a number.
    Number,
    /// A rule had to compute with a term that unification had not found.
    Open,
    /// The number of answers to a judgment that can come back to its own goal.
    Answers,
    /// The machine says that it does not model what the program does.
    Unmodelled,
}

impl Outcome {
    /// Whether the run came to an end of its own.
    #[inline]
    pub fn ended(self) -> bool {
        matches!(self, Outcome::Value | Outcome::Error | Outcome::Stuck)
    }

    /// The one word that stands for this outcome in JSON and in corpus files.
    pub fn keyword(self) -> &'static str {
        match self {
            Outcome::Value => "value",
            Outcome::Error => "error",
            Outcome::Stuck => "stuck",
            Outcome::Diverges => "diverges",
            Outcome::Unknown(_) => "unknown",
        }
    }
}

impl fmt::Display for Outcome {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.keyword())?;
        f.write_str(match self {
            Outcome::Unknown(Limit::Fuel) => " (out of fuel)",
            Outcome::Unknown(Limit::Size) => " (a term grew too large)",
            Outcome::Unknown(Limit::Memory) => " (out of memory)",
            Outcome::Unknown(Limit::Depth) => " (the derivation grew too deep)",
            Outcome::Unknown(Limit::Solver) => {
                " (a condition needs z3, which is not on PATH or gave no answer)"
            }
            Outcome::Unknown(Limit::Number) => " (a number is past its limit)",
            Outcome::Unknown(Limit::Open) => " (a rule computes with a term that is left open)",
            Outcome::Unknown(Limit::Answers) => " (a judgment has too many answers)",
            Outcome::Unknown(Limit::Unmodelled) => " (the rules do not model this)",
            Outcome::Unknown(Limit::Time) => " (out of time)",
            Outcome::Unknown(Limit::Panic) => " (the machine panicked)",
            _ => "",
        })
    }
}

/// The result of running a machine to its end.
#[derive(Clone, Debug)]
pub struct Run<A> {
    /// How it ended.
    pub outcome: Outcome,
    /// How many rules fired.
    pub steps: u64,
    /// What can be observed at the end. A value always has one, unless the machine is broken.
    pub answer: Option<A>,
}

impl<A> Run<A> {
    /// A run that gave a value, or else ended with no answer.
    #[inline]
    pub fn new(result: Result<A, Outcome>, steps: u64) -> Run<A> {
        match result {
            Ok(answer) => Run { outcome: Outcome::Value, steps, answer: Some(answer) },
            Err(outcome) => Run { outcome, steps, answer: None },
        }
    }

    /// Translates the answer. One that has no translation is dropped, and the outcome stays
    /// unless the translation hit a limit.
    pub fn unload<B>(self, translate: impl FnOnce(A) -> Result<B, Outcome>) -> Run<B> {
        let Run { outcome, steps, answer } = self;
        match answer.map(translate) {
            Some(Err(outcome @ Outcome::Unknown(_))) => Run { outcome, steps, answer: None },
            translated => Run { outcome, steps, answer: translated.and_then(Result::ok) },
        }
    }
}
