//! Two models of the Redex benchmark (Findler, Klein and Fetscher), with their 18 bugs.

mod bugs;
mod generator;
mod model;
mod properties;
mod syntax;

use semoracle::{Calculus, Choices, Claim, Lab, Machine, Mutant, RuleName, RuleSet, Suite};

use model::{Correct, Reduction, Rules, Typing};
use syntax::{Term, Terms};

const STLC: usize = 0;
const SUB_CONTRACTED: usize = 1;
const SUB_STEPPED: usize = 2;

/// One calculus for each group of bugs, so that a bug meets only the property that Redex uses.
#[derive(Clone)]
struct Model<const GROUP: usize>(&'static dyn Rules);

impl<const GROUP: usize> Default for Model<GROUP> {
    fn default() -> Self {
        Model(&Correct)
    }
}

impl<const GROUP: usize> Calculus for Model<GROUP> {
    const NAME: &str = ["stlc", "stlc-sub-contracted", "stlc-sub-stepped"][GROUP];
    const PREFIX: &str = if GROUP == STLC { "stlc" } else { "stlc-sub" };
    const ABOUT: &str = "the simply typed λ-calculus with lists of integers";
    const MACHINES: &[Machine<Self>] =
        &[Machine::new("reduction", "call by value, left to right", |model, lab, &term, fuel| {
            properties::evaluate(model.0, lab, term, fuel)
        })];
    type Program = Terms;
    type Answer<'a> = Term<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
        generator::term(lab, choices)
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        vec![Typing::set(), Reduction::set()]
    }

    fn claims() -> Vec<Claim<Self>> {
        let claim = if GROUP == SUB_CONTRACTED {
            Claim::new::<Terms>(
                format!("{}/contraction", Self::PREFIX),
                generator::term,
                |model: &Self, lab, term| properties::contraction(model.0, lab, term),
            )
        } else {
            Claim::new::<Terms>(
                format!("{}/one-step", Self::PREFIX),
                generator::term,
                |model: &Self, lab, term| properties::one_step(model.0, lab, term),
            )
        };
        vec![claim]
    }

    fn mutants() -> Vec<Mutant<Self>> {
        let bugs = [bugs::STLC, bugs::SUB_CONTRACTED, bugs::SUB_STEPPED][GROUP];
        Mutant::each(bugs, |model: &mut Self, rules| model.0 = rules)
    }
}

fn main() -> std::process::ExitCode {
    let suite = Suite::new("redex-benchmark").with::<Model<STLC>>();
    suite.with::<Model<SUB_CONTRACTED>>().with::<Model<SUB_STEPPED>>().main()
}
