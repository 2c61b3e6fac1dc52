//! Sewell et al.'s calculus of marshalling between threads.

mod claims;
mod moving_marks;
mod sandbox;

use semoracle_generators::{Choices, marsh_io as generate};
use semoracle_machines::marsh_io::{Program, Traces, frames, reduction};
use semoracle_machines::rebind::parse::{EXPR, LEXICON, TYPE};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser, RuleName, RuleSet, Run};

use crate::rebind::cases::{READABLE_SIZE, rewrites};
use crate::rebind::step_bound;
use crate::{Ast, Calculus, Case, Claim, Graph, Machine, Mutant};

/// The steps that the first machine of a claim gets, for all threads together.
const FUEL: u64 = 400;

const LEAVES: &[(&str, &str)] =
    &[(EXPR, "()"), (EXPR, "\"a\""), (EXPR, "\"b\""), (TYPE, "string"), (TYPE, "unit")];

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
        use crate::{
            ast,
            rebind::ast::{term, ty},
        };
        let library = program.library.iter().map(|f| {
            let returns = Ast::list(f.returns.iter().map(|v| term(v)));
            ast!["function", f.name, ty(f.takes), ty(f.gives), returns]
        });
        let threads = program.threads.iter().map(|&(name, e)| ast!["thread", name, term(e)]);
        ast!["program", Ast::list(library), Ast::list(threads)]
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
        [claims::all(), sandbox::claims(), moving_marks::claims()].into_iter().flatten().collect()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        let reduction =
            Mutant::each(reduction::mutants::ALL, |m: &mut Self, rules| m.reduction = rules);
        reduction
            .into_iter()
            .chain(Mutant::each(frames::mutants::ALL, |m: &mut Self, rules| m.frames = rules))
            .collect()
    }
}

pub struct Programs;

impl Case for Programs {
    type Of<'a> = Program<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = READABLE_SIZE;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        Program::parse(p)
    }

    fn size(program: &Program<'_>) -> usize {
        program.size()
    }

    /// One thread left out, or rewritten.
    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        let mut all = Vec::new();
        for (index, &(name, e)) in program.threads.iter().enumerate() {
            let (before, after) = (&program.threads[..index], &program.threads[index + 1..]);
            let with = |new: Option<_>| Program {
                threads: lab.copy(&[before, new.as_slice(), after].concat()),
                ..*program
            };
            all.push(with(None));
            all.extend(rewrites(lab, e).into_iter().map(|e| with(Some((name, e)))));
        }
        all
    }
}
