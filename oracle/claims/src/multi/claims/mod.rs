//! The statements of the paper, for each embedding.

mod bridge;
mod compiler;
mod equivalence;
mod reduction;

use semoracle_generators::Choices;
use semoracle_generators::multi::{self as generate, Features};
use semoracle_machines::Lab;
use semoracle_machines::multi::Program;

use super::{Multi, cite};
use crate::Claim;

/// The steps that the first machine of a claim gets.
const FUEL: u64 = 300;

pub fn all<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    let either = Multi::<IS_SECOND>::either::<&str>;
    let agreement =
        Claim::machines_agree(either("multi/machines-agree-1", "multi/machines-agree-2"), FUEL)
            .states(
                cite(either("section 2", "section 3")),
                "Reduction, the environment machine and CPS give the same result.",
            )
            .kills(either("environment-caller-sets-convention", "environment-never-delays"));
    let of_second = if IS_SECOND { bridge::claims() } else { Vec::new() };
    [reduction::claims(), compiler::claims(), vec![agreement], equivalence::claims(), of_second]
        .into_iter()
        .flatten()
        .collect()
}

fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let addition = choices.chance(25);
    generate::program(lab, choices, Features { addition, ..Features::BOUNDARIES })
}
