//! Derivations, and attempts at one, as text.

use serde::{Deserialize, Serialize};

/// A tree in preorder. It is flat, so that no derivation is too deep to store or to drop.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Derivation {
    /// What it is about, such as "hypothesis 1" or "why the conclusion fails".
    pub title: String,
    pub lines: Vec<Inference>,
}

/// One node. Its premises are the lines after it that are one deeper, up to the next that is not deeper.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Inference {
    pub depth: usize,
    /// A judgment with its terms filled in, a side condition, or a remark.
    pub text: String,
    /// The rule that derives it. Where it does not hold: the rule of the line above that stops here.
    pub rule: Option<String>,
    pub holds: bool,
}
