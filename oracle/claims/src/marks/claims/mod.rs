//! The claims about the machines themselves (sections 2.2 and 3.2).

mod keys;
mod primitives;
mod space;

use semoracle_generators::marks::program;

use super::cases::Programs;
use super::{Marks, cite};
use crate::{Claim, compare_machines};

/// The steps that the first machine of a claim gets.
const FUEL: u64 = 20_000;

pub fn all() -> Vec<Claim<Marks>> {
    // The substitution semantics goes first, so that a nontrivial case has three real reductions.
    let agreement = Claim::new::<Programs>("marks/machines-agree", program, |m, lab, program| {
        compare_machines(m, lab, program, FUEL, &["substitution", "cekd"])
    });
    let agreement = agreement
        .states(
            cite("Figures 3.3 and 3.4"),
            "The CEKD machine and a substitution semantics of ours give the same definitions \
             and output.",
        )
        .kills("cekd-call-drops-marks")
        .cases(100_000);
    [agreement]
        .into_iter()
        .chain(space::claims())
        .chain([keys::claim(), primitives::claim()])
        .collect()
}
