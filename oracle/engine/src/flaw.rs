//! What it means that a statement fails as it is printed.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Flaw {
    pub grade: Grade,
    pub origin: Discovery,
    /// One sentence. Claims that fail for one reason have the same, and count as one.
    pub cause: String,
}

/// The gravest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Grade {
    Error,
    Slip,
    Reading,
    Remark,
}

/// How much the claim's generator was told.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Discovery {
    /// It knows nothing of the flaw.
    Search,
    /// It was built around what sets the flaw off.
    Aimed,
    /// There is one case, and no search.
    Fixed,
}

impl Grade {
    pub const ALL: [Grade; 4] = [Grade::Error, Grade::Slip, Grade::Reading, Grade::Remark];

    pub fn name(self) -> &'static str {
        match self {
            Grade::Error => "error",
            Grade::Slip => "slip",
            Grade::Reading => "reading",
            Grade::Remark => "remark",
        }
    }

    pub fn meaning(self) -> &'static str {
        match self {
            Grade::Error => "the paper states it, and it is false",
            Grade::Slip => "a misprint that the paper's own text corrects, or a detail of a proof",
            Grade::Reading => "it rests on a damaged line of our copy, or on one of two readings",
            Grade::Remark => "the authors say so themselves, or never claim it",
        }
    }
}

impl fmt::Display for Grade {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Discovery {
    pub fn in_words(self) -> &'static str {
        match self {
            Discovery::Search => "found by search",
            Discovery::Aimed => "found by a generator that is aimed at it",
            Discovery::Fixed => "shown by one fixed case",
        }
    }
}
