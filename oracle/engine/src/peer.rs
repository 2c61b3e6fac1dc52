//! Comparing somebody else's implementation of a calculus with its defining machine.

use std::sync::Arc;

use semoracle_choices::Choices;
use semoracle_kernel::{Lab, Outcome, Run};
use serde_json::Value;

use crate::agreement::{FEWEST_STEPS, describe, note_outcome};
use crate::execution::OR;
use crate::notation::Syntax;
use crate::property::Property;
use crate::semantics::{ProgramOf, Semantics};
use crate::verdict::{Failure, Pass, Verdict};

/// The steps that the defining machine gets: enough for the longest programs that are generated.
pub const DEFINING_FUEL: u64 = 20_000;

/// The least steps that the other implementation gets.
const PEER_FUEL: u64 = 1_000;

/// Another implementation, which may be asked from several threads at once.
pub trait Peer: Send + Sync {
    /// Asks about a program, and has `judge` say what the reply is worth. It may ask again.
    fn test(&self, request: &Request, judge: Judge<'_>) -> Verdict;

    /// Hears of a part of a reply that was really compared.
    fn note(&self, _: Compared) {}
}

pub type Judge<'j> = &'j dyn Fn(&Reply) -> Verdict;

pub enum Compared {
    Value,
    Output,
}

#[derive(Clone)]
pub struct Request {
    pub program: String,
    /// Those of a JSON object, less its format and id.
    pub members: String,
}

pub struct Reply {
    pub outcome: String,
    pub value: Option<String>,
    pub output: Option<Vec<String>>,
}

/// A peer that knows nothing, so that only the built-in machine runs.
pub(crate) struct Nobody;

impl Peer for Nobody {
    fn test(&self, _: &Request, _: Judge<'_>) -> Verdict {
        Ok(Pass::Discarded)
    }
}

/// On every program, the peer ends as the defining machine does.
pub(crate) struct AgreesWithPeer<S> {
    pub semantics: Arc<S>,
    pub calculus: String,
    pub peer: Arc<dyn Peer>,
}

impl<S: Semantics> Property for AgreesWithPeer<S> {
    type Notation = S::Notation;

    fn notation(&self) -> &S::Notation {
        self.semantics.notation()
    }

    fn generate<'a>(&'a self, lab: &'a Lab, choices: &mut Choices<'_>) -> ProgramOf<'a, S> {
        self.semantics.generate(lab, choices)
    }

    /// A case is discarded if the peer gives up on a program that ends.
    fn check<'a>(&'a self, lab: &'a Lab, program: &ProgramOf<'a, S>) -> Verdict {
        let run = self.semantics.run(0, lab, program, DEFINING_FUEL);
        note_outcome(run.outcome);
        let fuel = match run.outcome {
            Outcome::Unknown(_) => return Ok(Pass::Trivial),
            Outcome::Diverges => PEER_FUEL,
            _ => self.semantics.step_bound(program, &run).clamp(PEER_FUEL, i32::MAX as u64),
        };
        self.peer.test(&self.request(lab, program, fuel), &|reply| self.judge(&run, reply))
    }
}

impl<S: Semantics> AgreesWithPeer<S> {
    fn judge(&self, run: &Run<S::Answer<'_>>, reply: &Reply) -> Verdict {
        match (run.outcome.keyword(), reply.outcome.as_str()) {
            ("diverges", "diverges" | "unknown") => Ok(Pass::Trivial),
            (_, "unknown") => Ok(Pass::Discarded),
            (ours, theirs) if ours != theirs => {
                Err(self.disagreement(format!("the outcome is {ours}, not {theirs}"), run, reply))
            }
            _ => {
                self.compare_values(run, reply)?;
                self.compare_outputs(run, reply)?;
                Ok(Pass::when(run.steps >= FEWEST_STEPS))
            }
        }
    }

    fn request<'a>(&'a self, lab: &'a Lab, program: &ProgramOf<'a, S>, fuel: u64) -> Request {
        let name = Value::from(self.calculus.as_str());
        let ast = self.semantics.ast(lab, program);
        let program = program.to_string();
        let text = Value::from(program.as_str());
        let members = format!(r#""calculus":{name},"program":{text},"ast":{ast},"fuel":{fuel}"#);
        Request { program, members }
    }

    /// The peer may follow fewer paths than we do, so its values need only be among ours.
    fn compare_values(&self, run: &Run<S::Answer<'_>>, reply: &Reply) -> Result<(), Failure> {
        let (Outcome::Value, Some(answer), Some(theirs)) = (run.outcome, &run.answer, &reply.value)
        else {
            return Ok(());
        };
        let ours = self.semantics.values(answer);
        if ours.iter().all(|value| self.semantics.is_ground(value)) {
            self.peer.note(Compared::Value);
        }
        let is_ours = |theirs: &str| ours.iter().any(|ours| self.is_alike(ours, theirs));
        if is_ours(theirs) || theirs.split(OR).all(is_ours) {
            return Ok(());
        }
        Err(self.disagreement("the values differ".to_owned(), run, reply))
    }

    fn compare_outputs(&self, run: &Run<S::Answer<'_>>, reply: &Reply) -> Result<(), Failure> {
        let (Some(answer), Some(theirs)) = (&run.answer, &reply.output) else { return Ok(()) };
        self.peer.note(Compared::Output);
        let ours = self.semantics.output(answer);
        if ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| self.is_alike(a, b)) {
            return Ok(());
        }
        Err(Failure::new("the outputs differ")
            .with(self.defining_machine(), format!("{ours:?}"))
            .with("external", format!("{theirs:?}")))
    }

    fn is_alike(&self, ours: &str, theirs: &str) -> bool {
        let fraction = |text: &str| text.trim().parse::<f64>().ok();
        !self.semantics.is_ground(ours)
            || self.semantics.notation().reads_alike(ours, theirs)
            || theirs.contains('.') && fraction(ours).is_some_and(|n| Some(n) == fraction(theirs))
    }

    fn disagreement(&self, kind: String, run: &Run<S::Answer<'_>>, reply: &Reply) -> Failure {
        let theirs = match &reply.value {
            Some(value) => format!("{} {value}", reply.outcome),
            None => reply.outcome.clone(),
        };
        Failure::new(kind).with(self.defining_machine(), describe(run)).with("external", theirs)
    }

    fn defining_machine(&self) -> &str {
        &self.semantics.machines()[0].name
    }
}
