//! The statements that fail as printed, counted by cause.

use std::fmt;

use semoracle_engine::flaw::{Flaw, Grade};
use semoracle_kernel::separated;

use super::ClaimResult;

/// One reason for which statements fail as printed, and their claims.
pub struct Cause<'r> {
    pub flaw: &'r Flaw,
    pub claims: Vec<&'r ClaimResult>,
}

/// The causes that some results show, the gravest first.
pub struct Causes<'r>(Vec<Cause<'r>>);

impl<'r> Causes<'r> {
    pub fn of(results: impl IntoIterator<Item = &'r ClaimResult>) -> Causes<'r> {
        let mut causes: Vec<Cause<'r>> = Vec::new();
        for result in results {
            let Some(flaw) = result.shown_flaw() else { continue };
            match causes.iter_mut().find(|known| known.flaw.cause == flaw.cause) {
                Some(known) => known.claims.push(result),
                None => causes.push(Cause { flaw, claims: vec![result] }),
            }
        }
        causes.sort_by_key(|cause| cause.flaw.grade);
        Causes(causes)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn with(&self, grade: Grade) -> impl Iterator<Item = &Cause<'r>> {
        self.0.iter().filter(move |cause| cause.flaw.grade == grade)
    }

    /// Such as `2 errors`, unless there is none.
    pub fn counted(&self, grade: Grade) -> Option<String> {
        match self.with(grade).count() {
            0 => None,
            1 => Some(format!("1 {grade}")),
            many => Some(format!("{many} {grade}s")),
        }
    }
}

/// Such as `2 errors, 1 slip`.
impl fmt::Display for Causes<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        separated(Grade::ALL.iter().filter_map(|&grade| self.counted(grade)), ", ").fmt(f)
    }
}

impl Cause<'_> {
    pub fn ids(&self) -> impl fmt::Display {
        separated(self.claims.iter().map(|result| &result.claim.id), ", ")
    }
}
