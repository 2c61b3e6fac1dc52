//! The statements of the paper, in its order.

mod bytecode;
mod closures;
mod lock_step;
mod reduction;
mod renaming;
mod syntax;
mod unloading;

use semoracle_machines::{Lab, Outcome};

use super::Objects;
use super::fuel::{self, FUEL, WATCHED_STEPS};
use super::input::{Input, Inputs};
use crate::{Claim, Failure, Pass, Verdict, compare_machines};

pub fn all() -> Vec<Claim<Objects>> {
    let agreement = Claim::new::<Inputs>(
        "objects/machines-agree",
        |lab, choices| Input::generate(lab, choices),
        machines_agree,
    )
    .states(cite("Theorems 1 to 3 together"), "All four machines give the same value and store.")
    .kills("zam-clone-aliases");
    let parts = [
        reduction::claims(),
        renaming::claims(),
        closures::claims(),
        unloading::claims(),
        bytecode::claims(),
        vec![agreement],
        syntax::claims(),
    ];
    parts.into_iter().flatten().collect()
}

fn machines_agree<'a>(m: &Objects, lab: &'a Lab, input: &Input<'a>) -> Verdict {
    let fuel = m.config_of(lab, input).map_or(FUEL, |c| fuel::of(&c));
    compare_machines(m, lab, input, fuel, &[])
}

pub fn cite(statement: &str) -> String {
    format!("{} (revised report, 1998), {}, {statement}", super::PAPER.0, super::PAPER.1)
}

/// The verdict when a translation gives no result. At a limit, the case shows nothing.
fn untranslated(outcome: Outcome, failure: impl FnOnce() -> Failure) -> Verdict {
    match outcome {
        Outcome::Unknown(_) => Ok(Pass::Trivial),
        _ => Err(failure()),
    }
}
