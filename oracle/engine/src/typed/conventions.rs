//! What the spelling of a name stands for, where nothing is declared.
//!
//! The first release had no way to declare these things, and programs and results from it must keep
//! their meaning. So spelling is turned into data here, and nothing else looks at it.

use crate::claim::{ClaimInfo, Repair, Standing};

const AS_PRINTED: &str = "-as-printed";
const NAIVE: &str = "-naive";

pub fn is_as_printed(id: &str) -> bool {
    id.ends_with(AS_PRINTED)
}

/// The id without the ending that marks it, for a list whose heading says as much.
pub fn without_ending(id: &str) -> &str {
    id.trim_end_matches(AS_PRINTED)
}

/// Fills in what `claim` does not declare.
pub(super) fn apply(claim: &mut ClaimInfo) {
    if is_as_printed(&claim.id) {
        claim.is_as_printed = true;
        claim.expected = Standing::Refuted;
    }
    let plain_id = [AS_PRINTED, NAIVE].iter().find_map(|ending| claim.id.strip_suffix(ending));
    if let (None, Some(id)) = (&claim.repair, plain_id) {
        claim.repair = Some(Repair { claim: id.to_owned(), change: None });
    }
}

/// A mutant's name starts with the machine that has the bug.
pub(super) fn part(mutant: &str) -> &str {
    mutant.split('-').next().unwrap_or(mutant)
}
