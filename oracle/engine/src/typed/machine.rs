//! The machines of a calculus that is a Rust type, and its mutants.

use semoracle_kernel::{Lab, Run, Variant};

use super::{Calculus, Program};
use crate::agreement::Runs;
use crate::verdict::Verdict;

/// Runs a program with some fuel.
type Runner<C> = for<'a> fn(&C, &'a Lab, &Program<'a, C>, u64) -> Run<<C as Calculus>::Answer<'a>>;

/// One way to run a program of the calculus `C`.
pub struct Machine<C: Calculus> {
    pub(super) name: &'static str,
    pub(super) about: &'static str,
    pub(super) run: Runner<C>,
    pub(super) applies: for<'a> fn(&Program<'a, C>) -> bool,
}

impl<C: Calculus> Machine<C> {
    /// A machine. Give it the `name` of its rule set, so that its trace is found.
    pub const fn new(name: &'static str, about: &'static str, run: Runner<C>) -> Machine<C> {
        Machine { name, about, run, applies: |_| true }
    }

    /// Its name on the command line.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Runs `program` on this machine, as `machines` has it.
    pub fn run<'a>(
        &self,
        machines: &C,
        lab: &'a Lab,
        program: &Program<'a, C>,
        fuel: u64,
    ) -> Run<C::Answer<'a>> {
        (self.run)(machines, lab, program, fuel)
    }

    /// Leaves the machine out of a comparison unless it `applies` to the program.
    #[must_use]
    pub const fn only_if(self, applies: for<'a> fn(&Program<'a, C>) -> bool) -> Machine<C> {
        Machine { applies, ..self }
    }
}

/// Runs the machines of `C` called `names` on `program`, or all that apply if there are no
/// names, and compares them as `run` does.
pub fn compare_machines<'a, C: Calculus>(
    machines: &C,
    lab: &'a Lab,
    program: &Program<'a, C>,
    fuel: u64,
    names: &[&str],
) -> Verdict {
    let named = |name: &str| {
        let machine = C::MACHINES.iter().find(|machine| machine.name == name);
        machine.unwrap_or_else(|| panic!("{} has no machine called {name}", C::NAME))
    };
    let mut chosen = lab.vec();
    match names {
        [] => chosen.extend(C::MACHINES.iter().filter(|machine| (machine.applies)(program))),
        _ => chosen.extend(names.iter().map(|name| named(name))),
    }
    let run = |index: usize, fuel| {
        let machine = chosen[index];
        (machine.name, (machine.run)(machines, lab, program, fuel))
    };
    Runs::settle(chosen.len(), fuel, |run| C::step_bound(program, run), run)
        .agree(|left, right| C::same_answer(program, left, right))
}

/// The machines `C` with one planted bug.
pub struct Mutant<C> {
    pub(super) name: &'static str,
    pub(super) about: &'static str,
    pub(super) machines: C,
}

impl<C: Default> Mutant<C> {
    /// The correct machines, as changed by `plant`.
    pub fn new(name: &'static str, about: &'static str, plant: impl FnOnce(&mut C)) -> Mutant<C> {
        let mut machines = C::default();
        plant(&mut machines);
        Mutant { name, about, machines }
    }

    /// One mutant for each variant of a machine; `install` puts a variant in its place.
    pub fn each<R: ?Sized>(
        variants: &'static [Variant<R>],
        install: fn(&mut C, &'static R),
    ) -> Vec<Mutant<C>> {
        variants.iter().map(|v| Mutant::new(v.name, v.about, |all| install(all, v.rules))).collect()
    }
}
