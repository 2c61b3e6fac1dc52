//! The statements of chapter 4 and appendix B.

mod automaton;
mod equations;
mod simulation;
mod space;
mod static_check;

use semoracle_generators::sec::program;

use super::Sec;
use super::cases::Programs;
use crate::marks::cite;
use crate::{Claim, compare_machines};

/// The steps that the first machine of a claim gets, on a case of `size` nodes.
///
/// Many small terms diverge with a growing context, which only fuel stops. So it takes a large
/// case to get much fuel.
fn fuel(size: usize) -> u64 {
    (150 + 200 * size.saturating_sub(40) as u64).min(20_000)
}

/// Like [`fuel`], for claims that inspect every state.
fn shorter_fuel(size: usize) -> u64 {
    (150 + 10 * size.saturating_sub(40) as u64).min(1_000)
}

pub fn all() -> Vec<Claim<Sec>> {
    let agreement = |id: &str, machines: &'static [&'static str]| {
        Claim::new::<Programs>(id, program, move |m, lab, program| {
            compare_machines(m, lab, program, fuel(program.size()), machines)
        })
    };
    let machines = vec![
        agreement("sec/theorem-4", &["reduction", "fg"])
            .states(
                cite("Theorem 4"),
                "The FG machine gives the value and the test decisions of the reduction semantics. \
                 The decisions, and terms that are not components, are our additions.",
            )
            .kills("fg-tail-call-drops-frame"),
        agreement("sec/theorem-5", &["fg", "cm"])
            .states(
                cite("Theorem 5"),
                "The FG and CM machines give the same value and test decisions. The decisions, \
                 and terms that are not components, are our additions.",
            )
            .kills("cm-operand-inherits-marks"),
        agreement("sec/marks-translation", &["reduction", "marks"])
            .states(
                cite("section 4.7"),
                "Continuation marks, with a key for each permission, implement stack inspection.",
            )
            .kills("marks-frame-grants"),
        agreement("sec/security-passing", &["reduction", "security-passing"])
            .states(
                cite("section 4.9"),
                "Our translation into security-passing style implements stack inspection.",
            )
            .kills("security-passing-is-lexical"),
        agreement("sec/machines-agree", &[])
            .states(cite("chapter 4"), "All six machines give the same value and test decisions.")
            .kills("reduction-name-hides-argument"),
    ];
    let parts = [
        machines,
        automaton::claims(),
        simulation::claims(),
        space::claims(),
        static_check::claims(),
        equations::claims(),
    ];
    parts.into_iter().flatten().collect()
}
