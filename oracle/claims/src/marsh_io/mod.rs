//! Sewell et al.'s calculus of marshalling between threads.

mod ast;
mod cases;
mod claims;

use semoracle_generators::rebind::Reach;
use semoracle_generators::{Choices, marsh_io as generate};
use semoracle_machines::marsh_io::{Program, Traces, frames, reduction};
use semoracle_machines::{Lab, PRINTED_BYTES, RuleName, RuleSet, Run, clipped};

use crate::rebind::step_bound;
use crate::{Ast, Calculus, Claim, Graph, Machine, Mutant, register};
use cases::Programs;

/// How much of one event a graph shows.
const LABEL_BYTES: usize = 16 << 10;

register! {
    /// One choice of each machine.
    pub struct MarshIo {
        reduction: dyn reduction::Rules = reduction::Paper {
            mutants: reduction::mutants::ALL,
            rules: [reduction::Rule::set()],
            machines: [
                Machine::new(
                    "reduction",
                    "the labelled transitions (Figure 10)",
                    Self::run_reduction,
                ),
            ],
        },
        frames: dyn frames::Rules = frames::Paper {
            mutants: frames::mutants::ALL,
            rules: [frames::Rule::set()],
            machines: [
                Machine::new("frames", "linked frames in a shared heap", Self::run_frames),
            ],
        },
    }
}

impl MarshIo {
    fn run_reduction<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Traces<'a>> {
        self.reduction.run(lab, program, fuel)
    }

    fn run_frames<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Traces<'a>> {
        self.frames.run(lab, program, fuel)
    }
}

impl Calculus for MarshIo {
    const NAME: &'static str = "marsh-io";
    const ABOUT: &'static str = "marshalling between threads, with library calls (Sewell et al.)";
    const PAPER: (&'static str, &'static str) = crate::rebind::PAPER;
    const MACHINES: &'static [Machine<Self>] = Self::REGISTERED_MACHINES;
    const OPAQUE: &'static [&'static str] = &["λ", "marshalled"];
    const REPAIRS: &'static [(&'static str, &'static str)] =
        &[("marsh-io/comm", "Let (comm) look through E₂, as (app) and (unmarshal) do.")];

    type Program = Programs;
    type Answer<'a> = Traces<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices, Reach::Full)
    }

    fn value(traces: &Traces<'_>) -> String {
        Self::values(traces).join(" or ")
    }

    fn values(traces: &Traces<'_>) -> Vec<String> {
        traces.ends().into_iter().collect()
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
        let run = self.run_reduction(lab, program, fuel);
        let mut room = PRINTED_BYTES;
        for trace in run.answer.iter().flat_map(Traces::iter) {
            if room == 0 {
                graph.is_cut = true;
                return;
            }
            let (actions, ends): (Vec<_>, Vec<_>) = trace.partition(|(_, event)| event.is_label());
            let mut show = |events: Vec<(_, _)>| {
                let label =
                    |(t, event): &(_, _)| clipped(format_args!("{t}: {event}"), LABEL_BYTES);
                let labels = Vec::from_iter(events.iter().map(label));
                room = room.saturating_sub(labels.iter().map(String::len).sum());
                labels
            };
            graph.path(show(actions), show(ends).join("\n"));
        }
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        Self::registered_rule_sets()
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        Self::registered_mutants()
    }
}
