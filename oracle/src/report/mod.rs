//! Results as documents.

pub mod junit;

use crate::campaign::Contents;
use crate::engine::claim::Standing;
use crate::engine::suite::Suite;
use crate::results::{ClaimResult, Results};

pub struct Report<'r> {
    pub suite: &'r Suite,
    pub results: &'r Results,
    pub campaign: Option<&'r Contents>,
}

impl Report<'_> {
    /// A campaign may not have got far with a claim yet, and that is no fault.
    fn is_pending(&self, result: &ClaimResult) -> bool {
        self.campaign.is_some() && !result.as_expected && result.verdict != Standing::Refuted
    }
}
