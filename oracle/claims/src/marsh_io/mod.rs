//! Sewell et al.'s calculus of marshalling between threads.

mod ast;
mod cases;
mod claims;

use semoracle_generators::{Choices, marsh_io as generate};
use semoracle_machines::marsh_io::{Program, Traces, frames, reduction};
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

use crate::rebind::step_bound;
use crate::{Ast, Calculus, Claim, Graph, Machine, Mutant};
use cases::Programs;

/// One choice of each machine.
#[derive(Clone)]
pub struct MarshIo {
    reduction: &'static dyn reduction::Rules,
    frames: &'static dyn frames::Rules,
}

impl Default for MarshIo {
    fn default() -> MarshIo {
        MarshIo { reduction: &reduction::Paper, frames: &frames::Paper }
    }
}

impl Calculus for MarshIo {
    const NAME: &'static str = "marsh-io";
    const ABOUT: &'static str = "marshalling between threads, with library calls (Sewell et al.)";
    const PAPER: (&'static str, &'static str) = crate::rebind::PAPER;
    const MACHINES: &'static [Machine<Self>] = &[
        Machine::new(
            "reduction",
            "the labelled transitions (Figure 10)",
            |m, lab, program, fuel| m.reduction.run(lab, program, fuel),
        ),
        Machine::new("frames", "linked frames in a shared heap", |m, lab, program, fuel| {
            m.frames.run(lab, program, fuel)
        }),
    ];
    const OPAQUE: &'static [&'static str] = &["λ", "marshalled"];
    const REPAIRS: &'static [(&'static str, &'static str)] =
        &[("marsh-io/comm", "Let (comm) look through E₂, as (app) and (unmarshal) do.")];

    type Program = Programs;
    type Answer<'a> = Traces<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices)
    }

    fn value(traces: &Traces<'_>) -> String {
        traces.ends()
    }

    fn same_answer<'a>(_: &Program<'a>, left: &Traces<'a>, right: &Traces<'a>) -> bool {
        left == right
    }

    fn step_bound<'a>(program: &Program<'a>, run: &Run<Traces<'a>>) -> u64 {
        step_bound(program.size(), run.steps)
    }

    fn ast<'a>(_: &'a Lab, program: &Program<'a>) -> Ast {
        ast::program(program)
    }

    /// A path for each trace: its actions, and then how the threads end.
    fn graph<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64, graph: &mut Graph) {
        let run = Self::MACHINES[0].run(self, lab, program, fuel);
        for trace in run.answer.iter().flat_map(Traces::iter) {
            let (actions, ends): (Vec<_>, Vec<_>) = trace.partition(|(_, event)| event.is_label());
            let show = |events: Vec<(_, _)>| {
                Vec::from_iter(events.iter().map(|(t, event)| format!("{t}: {event}")))
            };
            graph.path(show(actions), show(ends).join("\n"));
        }
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        vec![reduction::Rule::set(), frames::Rule::set()]
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        [
            Mutant::each(reduction::mutants::ALL, |m: &mut Self, rules| m.reduction = rules),
            Mutant::each(frames::mutants::ALL, |m: &mut Self, rules| m.frames = rules),
        ]
        .into_iter()
        .flatten()
        .collect()
    }
}
