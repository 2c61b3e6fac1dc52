//! The statements of the paper, and what it promises of each extension.

mod extensions;
mod figures;
mod symbolic;
mod transparency;

use super::cases::Programs;
use super::{Proxy, cite};
use crate::{Claim, compare_machines};

/// The steps that the first machine of a claim gets. The longest loops of the tail end within it.
const FUEL: u64 = 8_000;

pub fn all() -> Vec<Claim<Proxy>> {
    let mut claims = vec![machines_agree(), extensions_agree()];
    claims.extend(transparency::claims());
    claims.extend(extensions::claims());
    claims.extend(symbolic::claims());
    claims.extend(figures::claims());
    claims
}

fn machines_agree() -> Claim<Proxy> {
    Claim::machines_agree("proxy/machines-agree", FUEL)
        .states(cite("Figure 2"), "All three machines give the same result and heap.")
        .kills("big-step-right-operand-wins")
        .cases(80_000)
}

fn extensions_agree() -> Claim<Proxy> {
    Claim::new::<Programs>("proxy/extensions-agree", extensions::any_client, |m, lab, program| {
        compare_machines(m, lab, program, FUEL, &[])
    })
    .states(cite("Figure 2"), "All three machines agree on clients of any of the extensions.")
    .kills("cek-trap-arguments-reversed")
    .cases(1_000)
}
