//! The manual names everything that there is.

use std::fs;
use std::path::Path;

use crate::harness::listed;

#[test]
fn every_claim_is_in_the_manual() {
    let pages =
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../docs/calculi")).unwrap();
    let manual: String =
        pages.filter_map(|page| fs::read_to_string(page.unwrap().path()).ok()).collect();
    for id in listed("claims") {
        let (_, name) = id.split_once('/').unwrap();
        // A law of `objects` is listed once for its three dialects.
        let name = name.trim_end_matches("-functions").trim_end_matches("-offsets");
        assert!(
            manual.contains(&format!("`{name}`")) || manual.contains(&format!("`{id}`")),
            "{id}"
        );
    }
}
