//! The imperative object calculus of Gordon, Hankin and Lassen.

mod ast;
mod cases;
mod claims;
mod equivalence;
mod grammar;
mod input;
mod rewrites;
mod translate;

use semoracle_generators::{Choices, objects as generate};
use semoracle_machines::objects::{
    Config, big_step, closure, equality, print, resolve, small_step, substitution, witness, zam,
};
use semoracle_machines::{Lab, Outcome, RuleName, RuleSet, Run};

use crate::{Ast, Calculus, Claim, Equivalence, Machine, Mutant};
use input::{Input, Inputs};

pub const PAPER: (&str, &str) =
    ("Gordon, Hankin and Lassen", "Compilation and Equivalence of Imperative Objects");

/// One choice of each machine and translation.
#[derive(Clone)]
pub struct Objects {
    small_step: &'static dyn small_step::Rules,
    big_step: &'static dyn big_step::Rules,
    closure: &'static dyn closure::Rules,
    closure_unloader: &'static dyn closure::unload::Rules,
    zam: &'static dyn zam::Rules,
    compiler: &'static dyn zam::compile::Rules,
    unloader: &'static dyn zam::unload::Rules,
    substitution: &'static dyn substitution::Rules,
    printer: &'static dyn print::Rules,
    resolver: &'static dyn resolve::Rules,
    witness: &'static dyn witness::Rules,
}

impl Default for Objects {
    fn default() -> Objects {
        Objects {
            small_step: &small_step::Paper,
            big_step: &big_step::Paper,
            closure: &closure::Paper,
            closure_unloader: &closure::unload::Paper,
            zam: &zam::Paper,
            compiler: &zam::compile::Paper,
            unloader: &zam::unload::Paper,
            substitution: &substitution::Paper,
            printer: &print::Paper,
            resolver: &resolve::Paper,
            witness: &witness::Paper,
        }
    }
}

impl Calculus for Objects {
    const NAME: &'static str = "objects";
    const ABOUT: &'static str =
        "imperative objects with functions and offsets (Gordon, Hankin and Lassen)";
    const PAPER: (&'static str, &'static str) = PAPER;
    const MACHINES: &'static [Machine<Self>] = &[
        Machine::new("small-step", "reduction with substitution (2.2)", |m, lab, input, fuel| {
            from(m.config_of(lab, input), |c| m.small_step.run(lab, &c, fuel))
        }),
        Machine::new("big-step", "evaluation with substitution (2.3)", |m, lab, input, fuel| {
            from(m.config_of(lab, input), |c| m.big_step.run(lab, &c, fuel))
        }),
        Machine::new("closure", "evaluation with closures (2.4)", |m, lab, input, fuel| {
            from(m.closures_of(lab, input), |c| m.run_closures(lab, &c, fuel))
        }),
        Machine::new("zam", "the compiler and abstract machine (3.1)", |m, lab, input, fuel| {
            from(m.state_of(lab, input), |state| m.run_zam(lab, &state, fuel))
        }),
    ];
    const EQUIVALENCE: Option<Equivalence<Self>> = Equivalence::BY_CONTEXTS;
    const OPAQUE: &'static [&'static str] = &["λ", "ι"];

    type Program = Inputs;
    type Answer<'a> = Config<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Input<'a> {
        Input::Source(Config::of(lab, generate::program(lab, choices)))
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
        let bytecode = self.state_of(lab, input).map(|state| zam::listing(state.ops).to_string());
        let mut listings = Vec::from_iter(bytecode.map(|code| ("bytecode", code)));
        if !matches!(input, Input::Source(_)) {
            listings.extend(self.config_of(lab, input).map(|c| ("unloaded", c.to_string())));
        }
        if let Input::Source(c) = input {
            let resolved = self.resolver.config(lab, c);
            let (before, after) =
                (resolve::labelled_accesses(c.term), resolve::labelled_accesses(resolved.term));
            let share = format!(
                "{resolved}\n// {} of {before} selects and updates by label are resolved",
                before - after
            );
            listings.extend((before > 0).then_some(("resolved", share)));
        }
        listings
    }

    fn ast<'a>(lab: &'a Lab, input: &Input<'a>) -> Ast {
        Objects::default().config_of(lab, input).map(|c| ast::config(&c)).unwrap_or_default()
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        vec![
            small_step::Rule::set(),
            big_step::Rule::set(),
            closure::Rule::set(),
            closure::unload::Rule::set(),
            zam::compile::Rule::set(),
            zam::Rule::set(),
            zam::unload::Rule::set(),
            resolve::Rule::set(),
        ]
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all().into_iter().chain(equivalence::claims()).collect()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        [
            Mutant::each(small_step::mutants::ALL, |m: &mut Self, rules| m.small_step = rules),
            Mutant::each(big_step::mutants::ALL, |m: &mut Self, rules| m.big_step = rules),
            Mutant::each(closure::mutants::ALL, |m: &mut Self, rules| m.closure = rules),
            Mutant::each(closure::unload::mutants::ALL, |m: &mut Self, r| m.closure_unloader = r),
            Mutant::each(zam::compile::mutants::ALL, |m: &mut Self, rules| m.compiler = rules),
            Mutant::each(zam::mutants::ALL, |m: &mut Self, rules| m.zam = rules),
            Mutant::each(zam::unload::mutants::ALL, |m: &mut Self, rules| m.unloader = rules),
            Mutant::each(substitution::mutants::ALL, |m: &mut Self, rules| m.substitution = rules),
            Mutant::each(print::mutants::ALL, |m: &mut Self, rules| m.printer = rules),
            Mutant::each(resolve::mutants::ALL, |m: &mut Self, rules| m.resolver = rules),
            Mutant::each(witness::mutants::ALL, |m: &mut Self, rules| m.witness = rules),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}

impl Objects {
    fn run_closures<'a>(
        &self,
        lab: &'a Lab,
        c: &closure::Initial<'a>,
        fuel: u64,
    ) -> Run<Config<'a>> {
        self.closure.run(lab, c, fuel).unload(|end| self.closure_unloader.terminal(lab, &end))
    }

    fn run_zam<'a>(&self, lab: &'a Lab, state: &zam::State<'a>, fuel: u64) -> Run<Config<'a>> {
        self.zam.run(lab, state, fuel).unload(|end| self.unloader.unload(lab, &end))
    }
}

/// Runs a machine from `start`, unless the input could not be translated for it.
fn from<S, A>(start: Result<S, Outcome>, run: impl FnOnce(S) -> Run<A>) -> Run<A> {
    start.map_or_else(|outcome| Run::new(Err(outcome), 0), run)
}

/// Each step of any machine either stands for a reduction, or fetches an operand of one, or
/// builds a part of the term that is stuck. Eight for each leaves room to spare.
fn step_bound(start_size: usize, run: &Run<Config<'_>>) -> u64 {
    let sizes = start_size + run.answer.as_ref().map_or(0, |end| end.term.size());
    run.steps.saturating_add(sizes as u64 + 2).saturating_mul(8)
}
