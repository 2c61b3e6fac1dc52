//! The statements of the paper, for each embedding.

mod bridge;
mod causes;
mod compiler;
mod cps_relation;
mod equivalence;
mod logical;
mod reduction;
mod third_rule;

use semoracle_generators::Choices;
use semoracle_generators::multi::{self as generate, Features, Tail};
use semoracle_machines::Lab;
use semoracle_machines::multi::Program;

use super::cases::Programs;
use super::{Multi, cite};
use crate::{Claim, compare_machines};

/// The steps that the first machine of a claim gets. Every program ends, so few use them up.
const FUEL: u64 = 20_000;

/// The steps that a term gets if it has been through CPS, `exp` or `imp`.
const TRANSLATED_FUEL: u64 = 300_000;

pub fn all<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    let mut claims = reduction::claims();
    claims.extend(compiler::claims());
    claims.extend(cps_relation::claims());
    claims.push(machines_agree());
    claims.extend(equivalence::claims());
    if IS_SECOND {
        claims.extend(logical::claims());
        claims.extend(third_rule::claims());
        claims.extend(bridge::claims());
    }
    claims
}

fn machines_agree<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    let id = either("multi/machines-agree-1", "multi/machines-agree-2");
    Claim::new::<Programs>(id, program, |m, lab, program| {
        compare_machines(m, lab, program, FUEL, &[])
    })
    .states(
        cite(either("section 2", "section 3, without the third rule of Figure 4")),
        "Reduction, the environment machine and CPS give the same result.",
    )
    .kills(either("environment-caller-sets-convention", "environment-never-delays"))
}

fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let features = features(choices);
    generate::program(lab, choices, features, Tail::LONG)
}

/// For a check whose cost grows with both the size of a program and the length of its run.
fn modest_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let features = features(choices);
    generate::program(lab, choices, features, Tail::SHORT)
}

fn open_term<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let features = features(choices);
    generate::open_term(lab, choices, features)
}

fn features(choices: &mut Choices<'_>) -> Features {
    Features { addition: choices.chance(25), ..Features::BOUNDARIES }
}
