//! The statements of the paper, and what it promises of each extension.

mod extensions;
mod listings;
mod symbolic;
mod transparency;

use super::cases::Programs;
use super::{Proxy, cite};
use crate::{Claim, compare_machines};

/// The steps that the first machine of a claim gets.
const FUEL: u64 = 300;

pub fn all() -> Vec<Claim<Proxy>> {
    let mut claims = vec![machines_agree(), extensions_agree()];
    claims.extend(transparency::claims());
    claims.extend(extensions::claims());
    claims.extend(symbolic::claims());
    claims.extend(listings::claims());
    claims
}

fn machines_agree() -> Claim<Proxy> {
    Claim::machines_agree("proxy/machines-agree", FUEL)
        .states(cite("Figure 2"), "All three machines give the same result and heap.")
        .kills("big-step-right-operand-wins")
}

fn extensions_agree() -> Claim<Proxy> {
    Claim::new::<Programs>("proxy/extensions-agree", extensions::any_client, |m, lab, program| {
        compare_machines(m, lab, program, 20 * FUEL, &[])
    })
    .states(cite("Figure 2"), "So they do on programs with extensions.")
    .kills("cek-trap-arguments-reversed")
    .cases(1_000)
}
