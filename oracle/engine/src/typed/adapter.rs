//! Making the engine's values from a type that implements [`Calculus`].

use std::sync::Arc;

use semoracle_choices::Choices;
use semoracle_kernel::{Lab, Run};

use super::case::CaseNotation;
use super::{Calculus, Claim, Mutant, Program, conventions};
use crate::Ast;
use crate::calculus::{AnyCalculus, AnyClaim, AnyMutant, Paper};
use crate::equivalence::{Comparison, Question, Refusal};
use crate::graph::Graph;
use crate::semantics::{Listing, MachineInfo, Semantics, SpaceSeries, Steps};

impl AnyCalculus {
    pub fn of<C: Calculus>() -> AnyCalculus {
        let mutants = C::mutants();
        let planted: Arc<[C]> = mutants.iter().map(|mutant| mutant.machines.clone()).collect();
        let (authors, title) = C::PAPER;
        let kinds = C::EQUIVALENCE.map_or(&[][..], |equivalence| equivalence.kinds);
        AnyCalculus {
            paper: (!title.is_empty())
                .then(|| Paper { authors: authors.into(), title: title.into() }),
            claims: C::claims().into_iter().map(|one| claim(one, planted.clone())).collect(),
            mutants: mutants.into_iter().map(mutant).collect(),
            rule_sets: C::rule_sets(),
            flags: C::FLAGS.to_vec(),
            context_kinds: kinds.iter().map(ToString::to_string).collect(),
            has_stepper: C::STEPPER.is_some(),
            has_space: C::SPACE.is_some(),
            space_example: (!C::SPACE_EXAMPLE.is_empty()).then(|| C::SPACE_EXAMPLE.to_owned()),
            ..AnyCalculus::new(C::NAME, C::ABOUT, TypedSemantics::of(C::default()))
        }
    }
}

/// `planted` has the machines of each mutant.
fn claim<C: Calculus>(claim: Claim<C>, planted: Arc<[C]>) -> AnyClaim {
    let Claim { mut info, property } = claim;
    conventions::apply(&mut info);
    info.kills = info.kills.map(|mutant| format!("{}/{mutant}", C::PREFIX));
    if let Some(repair) = &mut info.repair {
        let described = C::REPAIRS.iter().find(|(id, _)| *id == repair.claim);
        repair.change = described.map(|(_, change)| change.to_string());
    }
    let machines =
        move |mutant: Option<usize>| mutant.map_or_else(C::default, |m| planted[m].clone());
    AnyClaim { info, property: Box::new(move |mutant| property(machines(mutant))) }
}

fn mutant<C: Calculus>(mutant: Mutant<C>) -> AnyMutant {
    AnyMutant {
        id: format!("{}/{}", C::PREFIX, mutant.name),
        name: mutant.name.to_owned(),
        about: mutant.about.to_owned(),
        part: conventions::part(mutant.name).to_owned(),
        semantics: TypedSemantics::of(mutant.machines),
    }
}

struct TypedSemantics<C: Calculus> {
    machines: C,
    infos: Vec<MachineInfo>,
    notation: CaseNotation<C::Program>,
}

impl<C: Calculus> TypedSemantics<C> {
    fn of(machines: C) -> Arc<TypedSemantics<C>> {
        let infos = C::MACHINES.iter().map(|machine| MachineInfo {
            name: machine.name.to_owned(),
            about: machine.about.to_owned(),
        });
        Arc::new(TypedSemantics {
            machines,
            infos: infos.collect(),
            notation: CaseNotation::plain(),
        })
    }
}

impl<C: Calculus> Semantics for TypedSemantics<C> {
    type Notation = CaseNotation<C::Program>;
    type Answer<'a> = C::Answer<'a>;

    fn notation(&self) -> &Self::Notation {
        &self.notation
    }

    fn machines(&self) -> &[MachineInfo] {
        &self.infos
    }

    fn generate<'a>(&'a self, lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a, C> {
        C::generate(lab, choices)
    }

    fn applies(&self, machine: usize, program: &Program<'_, C>) -> bool {
        (C::MACHINES[machine].applies)(program)
    }

    fn run<'a>(
        &'a self,
        machine: usize,
        lab: &'a Lab,
        program: &Program<'a, C>,
        fuel: u64,
    ) -> Run<C::Answer<'a>> {
        C::MACHINES[machine].run(&self.machines, lab, program, fuel)
    }

    fn values(&self, answer: &C::Answer<'_>) -> Vec<String> {
        C::values(answer)
    }

    fn is_ground(&self, value: &str) -> bool {
        !C::OPAQUE.iter().any(|sign| value.contains(sign))
    }

    fn same_answer<'a>(
        &'a self,
        program: &Program<'a, C>,
        left: &C::Answer<'a>,
        right: &C::Answer<'a>,
    ) -> bool {
        C::same_answer(program, left, right)
    }

    fn step_bound<'a>(&'a self, program: &Program<'a, C>, run: &Run<C::Answer<'a>>) -> u64 {
        C::step_bound(program, run)
    }

    fn output(&self, answer: &C::Answer<'_>) -> Vec<String> {
        C::output(answer)
    }

    fn ast<'a>(&'a self, lab: &'a Lab, program: &Program<'a, C>) -> Ast {
        C::ast(lab, program)
    }

    fn listings<'a>(&'a self, lab: &'a Lab, program: &Program<'a, C>) -> Vec<Listing> {
        let listings = self.machines.listings(lab, program).into_iter();
        listings.map(|(title, listing)| (title.to_owned(), listing)).collect()
    }

    fn graph<'a>(&'a self, lab: &'a Lab, program: &Program<'a, C>, fuel: u64, graph: &mut Graph) {
        self.machines.graph(lab, program, fuel, graph);
    }

    fn steps<'a>(&'a self, lab: &'a Lab, program: &Program<'a, C>, fuel: u64) -> Option<Steps> {
        C::STEPPER.map(|step| step(&self.machines, lab, program, fuel))
    }

    fn space<'a>(&'a self, lab: &'a Lab, program: &Program<'a, C>, fuel: u64) -> Vec<SpaceSeries> {
        C::SPACE.map(|measure| measure(&self.machines, lab, program, fuel)).unwrap_or_default()
    }

    fn compare(&self, question: Question) -> Result<Box<dyn Comparison>, Refusal> {
        match C::EQUIVALENCE {
            Some(equivalence) => (equivalence.compare)(self.machines.clone(), question),
            None => Err(Refusal::Pair(format!("{} has no contexts", C::NAME))),
        }
    }
}
