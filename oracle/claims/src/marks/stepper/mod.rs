//! The stepper (sections 3.3 to 3.6): its claims, and the command `step`.

mod cases;
mod lemmas;
mod simulation;
mod starts;
mod steps;
mod steps_are_programs;
mod theorems;

pub use steps::steps;

use super::Marks;
use crate::Claim;

pub fn claims() -> Vec<Claim<Marks>> {
    let mut all = theorems::claims();
    all.extend(lemmas::claims());
    all.push(steps_are_programs::claim());
    all
}
