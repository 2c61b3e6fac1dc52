//! The imperative object calculus of Gordon, Hankin and Lassen.

mod ast;
mod cases;
mod claims;
mod equivalence;
mod fuel;
mod grammar;
mod input;
mod rewrites;
mod translate;

use semoracle_generators::{Choices, objects as generate};
use semoracle_machines::objects::{
    Config, big_step, closure, equality, print, rename, resolve, small_step, substitution, witness,
    zam,
};
use semoracle_machines::{Lab, Outcome, RuleName, RuleSet, Run};

use crate::{Ast, Calculus, Claim, Equivalence, Machine, Mutant, register};
use input::{Input, Inputs};

pub const PAPER: (&str, &str) =
    ("Gordon, Hankin and Lassen", "Compilation and Equivalence of Imperative Objects");

register! {
    /// One choice of each machine and translation.
    pub struct Objects {
        small_step: dyn small_step::Rules = small_step::Paper {
            mutants: small_step::mutants::ALL,
            rules: [small_step::Rule::set()],
            machines: [Machine::new(
                "small-step",
                "reduction with substitution (2.2)",
                Self::run_small_step,
            )],
        },
        big_step: dyn big_step::Rules = big_step::Paper {
            mutants: big_step::mutants::ALL,
            rules: [big_step::Rule::set()],
            machines: [
                Machine::new("big-step", "evaluation with substitution (2.3)", Self::run_big_step),
            ],
        },
        closure: dyn closure::Rules = closure::Paper {
            mutants: closure::mutants::ALL,
            rules: [closure::Rule::set()],
            machines: [
                Machine::new("closure", "evaluation with closures (2.4)", Self::run_closure),
            ],
        },
        closure_unloader: dyn closure::unload::Rules = closure::unload::Paper {
            mutants: closure::unload::mutants::ALL,
            rules: [closure::unload::Rule::set()],
        },
        compiler: dyn zam::compile::Rules = zam::compile::Paper {
            mutants: zam::compile::mutants::ALL,
            rules: [zam::compile::Rule::set()],
        },
        zam: dyn zam::Rules = zam::Paper {
            mutants: zam::mutants::ALL,
            rules: [zam::Rule::set()],
            machines: [
                Machine::new("zam", "the compiler and abstract machine (3.1)", Self::run_zam),
            ],
        },
        unloader: dyn zam::unload::Rules = zam::unload::Paper {
            mutants: zam::unload::mutants::ALL,
            rules: [zam::unload::Rule::set()],
        },
        substitution: dyn substitution::Rules = substitution::Paper {
            mutants: substitution::mutants::ALL,
        },
        renaming: dyn rename::Rules = rename::Paper {
            mutants: rename::mutants::ALL,
        },
        printer: dyn print::Rules = print::Paper {
            mutants: print::mutants::ALL,
        },
        resolver: dyn resolve::Rules = resolve::Paper {
            mutants: resolve::mutants::ALL,
            rules: [resolve::Rule::set()],
        },
        relation: dyn resolve::relation::Rules = resolve::relation::Paper {
            mutants: resolve::relation::mutants::ALL,
        },
        witness: dyn witness::Rules = witness::Paper {
            mutants: witness::mutants::ALL,
        },
    }
}

impl Calculus for Objects {
    const NAME: &'static str = "objects";
    const ABOUT: &'static str =
        "imperative objects with functions and offsets (Gordon, Hankin and Lassen)";
    const PAPER: (&'static str, &'static str) = PAPER;
    const MACHINES: &'static [Machine<Self>] = Self::REGISTERED_MACHINES;
    const EQUIVALENCE: Option<Equivalence<Self>> = Equivalence::BY_CONTEXTS;
    const OPAQUE: &'static [&'static str] = &["λ", "ι"];

    type Program = Inputs;
    type Answer<'a> = Config<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Input<'a> {
        Input::Source(Config::of(lab, generate::tail::program(lab, choices)))
    }

    fn value(answer: &Config<'_>) -> String {
        answer.term.to_string()
    }

    fn same_answer<'a>(input: &Input<'a>, left: &Config<'a>, right: &Config<'a>) -> bool {
        equality::equivalent(|loc| input.has_location(loc), left, right)
    }

    fn step_bound<'a>(input: &Input<'a>, run: &Run<Config<'a>>) -> u64 {
        step_bound(input.size(), run)
    }

    fn listings<'a>(&self, lab: &'a Lab, input: &Input<'a>) -> Vec<(&'static str, String)> {
        let mut listings = Vec::new();
        if let Ok(state) = self.state_of(lab, input) {
            listings.push(("bytecode", zam::listing(state.ops).to_string()));
        }
        if let Input::Source(c) = input {
            if let Some(resolved) = self.resolved_listing(lab, c) {
                listings.push(("resolved", resolved));
            }
        } else if let Ok(c) = self.config_of(lab, input) {
            listings.push(("unloaded", c.to_string()));
        }
        listings
    }

    fn ast<'a>(lab: &'a Lab, input: &Input<'a>) -> Ast {
        Objects::default().config_of(lab, input).map(|c| ast::config(&c)).unwrap_or_default()
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        Self::registered_rule_sets()
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all().into_iter().chain(equivalence::claims()).collect()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        Self::registered_mutants()
    }
}

impl Objects {
    fn run_small_step<'a>(&self, lab: &'a Lab, input: &Input<'a>, fuel: u64) -> Run<Config<'a>> {
        run_from(self.config_of(lab, input), |c| self.small_step.run(lab, &c, fuel))
    }

    fn run_big_step<'a>(&self, lab: &'a Lab, input: &Input<'a>, fuel: u64) -> Run<Config<'a>> {
        run_from(self.config_of(lab, input), |c| self.big_step.run(lab, &c, fuel))
    }

    fn run_closure<'a>(&self, lab: &'a Lab, input: &Input<'a>, fuel: u64) -> Run<Config<'a>> {
        run_from(self.closures_of(lab, input), |c| self.evaluate_and_unload(lab, &c, fuel))
    }

    fn run_zam<'a>(&self, lab: &'a Lab, input: &Input<'a>, fuel: u64) -> Run<Config<'a>> {
        run_from(self.state_of(lab, input), |state| self.execute_and_unload(lab, &state, fuel))
    }

    /// Runs the closure semantics, and gives its result as a source configuration.
    fn evaluate_and_unload<'a>(
        &self,
        lab: &'a Lab,
        c: &closure::Initial<'a>,
        fuel: u64,
    ) -> Run<Config<'a>> {
        self.closure.run(lab, c, fuel).unload(|end| self.closure_unloader.terminal(lab, &end))
    }

    /// Runs the abstract machine, and gives its last state as a source configuration.
    fn execute_and_unload<'a>(
        &self,
        lab: &'a Lab,
        state: &zam::State<'a>,
        fuel: u64,
    ) -> Run<Config<'a>> {
        self.zam.run(lab, state, fuel).unload(|end| self.unloader.unload(lab, &end))
    }

    /// `c` with its labels resolved, and how many of them were. `None` if its term uses no label.
    fn resolved_listing<'a>(&self, lab: &'a Lab, c: &Config<'a>) -> Option<String> {
        let resolved = self.resolver.config(lab, c);
        let all = resolve::labelled_accesses(c.term);
        if all == 0 {
            return None;
        }
        let count = all - resolve::labelled_accesses(resolved.term);
        Some(format!("{resolved}\n// {count} of {all} selects and updates by label are resolved"))
    }
}

/// Runs a machine from `start`, unless the input could not be translated for it.
fn run_from<S, A>(start: Result<S, Outcome>, run: impl FnOnce(S) -> Run<A>) -> Run<A> {
    start.map_or_else(|outcome| Run::new(Err(outcome), 0), run)
}

/// Each step of any machine either stands for a reduction, or fetches an operand of one, or
/// builds a part of the term that is stuck. Eight for each leaves room to spare.
fn step_bound(start_size: usize, run: &Run<Config<'_>>) -> u64 {
    let sizes = start_size + run.answer.as_ref().map_or(0, |end| end.term.size());
    run.steps.saturating_add(sizes as u64 + 2).saturating_mul(8)
}
