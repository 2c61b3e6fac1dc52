//! A case that refutes a claim. It is this one type from the search to the report.

use semoracle_kernel::{Lab, Limits};
use serde::{Deserialize, Serialize};

use crate::explanation::Explanation;
use crate::notation::{Printed, is_simpler};
use crate::property::AnyProperty;
use crate::verdict::Failure;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Counterexample {
    pub text: String,
    pub size: usize,
    #[serde(flatten)]
    pub explanation: Explanation,
    /// A command that checks this case again. Empty until the counterexample is made ready to show.
    pub reproduce: String,
    /// Whether shrinking ran out of time or budget, so that a smaller case may well exist.
    #[serde(default, rename = "shrinking_cut_short")]
    pub is_cut_short: bool,
    /// The number of the case at which the search came upon it.
    #[serde(skip)]
    pub index: u64,
    /// The choices that generate it, for shrinking to edit. Empty if it was read from a text.
    #[serde(skip)]
    pub(crate) choices: Vec<u32>,
}

impl Counterexample {
    pub fn new(case: Printed, failure: Failure) -> Counterexample {
        Counterexample {
            text: case.text,
            size: case.size,
            explanation: *failure.0,
            reproduce: String::new(),
            is_cut_short: false,
            index: 0,
            choices: Vec::new(),
        }
    }

    pub fn kind(&self) -> &str {
        &self.explanation.kind
    }

    /// Whether `case` would be a better counterexample, if it failed in the same way.
    pub(crate) fn is_improved_by(&self, size: usize, text: &str) -> bool {
        is_simpler((size, text), (self.size, &self.text))
    }

    /// Checks the case again with tracing on, to find where the machines part, and adds its derivations.
    pub fn explain(&mut self, property: &dyn AnyProperty) {
        if self.explanation.between.is_some() {
            let lab = Lab::tracing_checkpoints(Limits::RUN);
            _ = property.try_text(&lab, &self.text);
            self.explanation.locate_parting(&lab.take_traces());
        }
        self.explanation.derivations = property.derivations(&self.text);
        self.explanation.add_diff();
    }
}
