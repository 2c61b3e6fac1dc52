//! Asking whether any context tells two terms apart.

use semoracle_kernel::{Lab, SyntaxError};
use serde::Serialize;

use crate::property::AnyProperty;

/// The steps that a program gets unless the user says otherwise.
pub const CONTEXT_FUEL: u64 = 2_000;

/// Two terms, and the kind of context that may look at them.
#[derive(Clone)]
pub struct Question {
    pub terms: [String; 2],
    pub ty: Option<String>,
    pub kind: String,
    pub fuel: u64,
}

/// Why a question makes no sense.
#[derive(Debug)]
pub enum Refusal {
    /// In the first term, 0, or the second, 1.
    Term(usize, SyntaxError),
    Type(SyntaxError),
    Pair(String),
}

/// One of the terms in a context, and what became of it.
#[derive(Serialize)]
pub struct Plugged {
    pub program: String,
    pub outcome: &'static str,
    pub value: Option<String>,
    pub observation: String,
}

/// The property that a context sees no difference between two terms. Its cases are contexts.
pub trait Comparison: AnyProperty {
    fn plug_both(&self, lab: &Lab, context: &str) -> Vec<Plugged>;

    /// Whether a decision procedure shows the terms equivalent.
    fn is_decided(&self, lab: &Lab) -> bool;
}
