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

/// The steps that a term gets if it has been through CPS, `exp` or `imp`.
const TRANSLATED_FUEL: u64 = 1_000 * FUEL;

pub fn all<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    let mut claims = reduction::claims();
    claims.extend(compiler::claims());
    claims.push(machines_agree());
    claims.extend(equivalence::claims());
    if IS_SECOND {
        claims.extend(bridge::claims());
    }
    claims
}

fn machines_agree<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    Claim::machines_agree(either("multi/machines-agree-1", "multi/machines-agree-2"), FUEL)
        .states(
            cite(either("section 2", "section 3")),
            "Reduction, the environment machine and CPS give the same result.",
        )
        .kills(either("environment-caller-sets-convention", "environment-never-delays"))
}

fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let addition = choices.chance(25);
    generate::program(lab, choices, Features { addition, ..Features::BOUNDARIES })
}
