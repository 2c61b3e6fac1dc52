//! Comparing somebody else's implementation of a calculus with its defining machine.

use std::fmt::Write;

use semoracle_machines::{Lab, Outcome, Run};
use serde_json::Value;

use super::agreement::{FEWEST_STEPS, describe, note_outcome};
use super::ast::Ast;
use super::calculus::{Calculus, Program};
use super::case::Case;
use super::verdict::{Failure, Pass, Verdict};

/// The steps that the defining machine gets, and the least that the other does.
pub const PEER_FUEL: u64 = 1_000;

/// What stands between the results of a program that can end in several ways.
const OR: &str = " or ";

/// Another implementation, which may be asked from several threads at once.
pub trait Peer: Send + Sync {
    /// `request` is the members of a JSON object, less its format and id.
    fn ask(&self, request: &str) -> Result<Reply, Failure>;
}

pub struct Reply {
    pub outcome: String,
    pub value: Option<String>,
    pub output: Option<Vec<String>>,
}

/// A peer that knows nothing, so that only the built-in machine runs.
pub struct Nobody;

impl Peer for Nobody {
    fn ask(&self, _: &str) -> Result<Reply, Failure> {
        Ok(Reply { outcome: "unknown".to_owned(), value: None, output: None })
    }
}

pub fn is_ground<C: Calculus>(value: &str) -> bool {
    !C::OPAQUE.iter().any(|sign| value.contains(sign))
}

/// A case is discarded if the peer gives up on a program that ends.
pub fn compare<'a, C: Calculus>(
    machines: &C,
    peer: &dyn Peer,
    lab: &'a Lab,
    program: &Program<'a, C>,
) -> Verdict {
    let run = C::MACHINES[0].run(machines, lab, program, PEER_FUEL);
    note_outcome(run.outcome);
    let fuel = match run.outcome {
        Outcome::Unknown(_) => return Ok(Pass::Trivial),
        Outcome::Diverges => PEER_FUEL,
        _ => C::step_bound(program, &run).clamp(PEER_FUEL, i32::MAX as u64),
    };
    let (text, ast): (Value, Ast) = (program.to_string().into(), C::ast(lab, program));
    let name = Value::from(C::NAME);
    let request = format!(r#""calculus":{name},"program":{text},"ast":{ast},"fuel":{fuel}"#);
    let reply = peer.ask(&request)?;
    let kind = match (run.outcome.keyword(), reply.outcome.as_str()) {
        ("diverges", "diverges" | "unknown") => return Ok(Pass::Trivial),
        (_, "unknown") => return Ok(Pass::Discarded),
        (ours, theirs) if ours != theirs => format!("the outcome is {ours}, not {theirs}"),
        _ => match difference::<C>(&run, &reply) {
            Some(kind) => kind.to_owned(),
            None => return Ok(Pass::when(run.steps >= FEWEST_STEPS)),
        },
    };
    let (mut ours, mut theirs) = (describe(&run).to_string(), reply.outcome);
    reply.value.iter().for_each(|value| _ = write!(theirs, " {value}"));
    if let Some(output) = reply.output.filter(|_| kind == OUTPUTS_DIFFER) {
        let expected = run.answer.as_ref().map(C::output).unwrap_or_default();
        (ours, theirs) = (format!("{expected:?}"), format!("{output:?}"));
    }
    Err(Failure::new(kind).with(C::MACHINES[0].name, ours).with("external", theirs))
}

const OUTPUTS_DIFFER: &str = "the outputs differ";

fn difference<C: Calculus>(run: &Run<C::Answer<'_>>, reply: &Reply) -> Option<&'static str> {
    let answer = run.answer.as_ref()?;
    let is_alike = |ours: &str, theirs: &str| {
        let fraction = |text: &str| text.trim().parse::<f64>().ok();
        !is_ground::<C>(ours)
            || C::Program::LEXICON.reads_alike(ours, theirs)
            || theirs.contains('.') && fraction(ours).is_some_and(|n| Some(n) == fraction(theirs))
    };
    if let Some(theirs) = reply.value.as_ref().filter(|_| run.outcome == Outcome::Value) {
        let ours = C::value(answer);
        if !theirs.split(OR).all(|theirs| ours.split(OR).any(|ours| is_alike(ours, theirs))) {
            return Some("the values differ");
        }
    }
    let (theirs, ours) = (reply.output.as_ref()?, C::output(answer));
    let is_same =
        ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(a, b)| is_alike(a, b));
    (!is_same).then_some(OUTPUTS_DIFFER)
}
