//! Matthews's section 6: three equations that a naive boundary breaks, and a repair for each.

mod ast;
mod cases;
mod contexts;

use semoracle_generators::{Choices, multi_effects as generate};
use semoracle_machines::multi_effects::Program;
use semoracle_machines::multi_effects::machine::{self, Endings};
use semoracle_machines::multi_effects::parse::TERM;
use semoracle_machines::{Lab, RuleName, RuleSet, Run};

use crate::multi::cite;
use crate::{Ast, Calculus, Claim, Equivalence, Graph, Machine, Mutant};
use cases::Programs;

const LEAVES: &[(&str, &str)] = &[(TERM, "0"), (TERM, "1"), (TERM, "()"), (TERM, "throw")];

/// The section, its two terms, its contexts without and with the repair, the repair, and a bug in that.
type Equation = (&'static str, [&'static str; 2], [&'static str; 2], &'static str, &'static str);

const EQUATIONS: [Equation; 3] = [
    (
        "6.1",
        [
            "λf:int → int. λg:int → int → int. g (f 1) (f 1)",
            "λf:int → int. λg:int → int → int. let y = f 1 in g y y",
        ],
        ["state", "state-repaired"],
        "a function that enters L returns an action",
        "effects-monad-calls-at-once",
    ),
    (
        "6.2",
        [
            "λf:((unit → unit) → unit) → unit. let x = ref 0 in f (λg:unit → unit. x := 1; g (); x := 0); !x",
            "λf:((unit → unit) → unit) → unit. let x = ref 0 in f (λg:unit → unit. x := 1; g (); x := 0); 0",
        ],
        ["exceptions", "exceptions-repaired"],
        "an exception at a boundary aborts",
        "effects-never-aborts",
    ),
    (
        "6.3",
        ["λx:ref. x := 1; !x", "λx:ref. x := 1; 1"],
        ["threads", "threads-repaired"],
        "L runs single-threaded",
        "effects-only-reads-exclude",
    ),
];

/// The languages of effects and their boundaries.
#[derive(Clone)]
pub struct MultiEffects(&'static dyn machine::Rules);

impl Default for MultiEffects {
    fn default() -> Self {
        MultiEffects(&machine::Paper)
    }
}

impl Calculus for MultiEffects {
    const NAME: &'static str = "multi-effects";
    const PREFIX: &'static str = "multi";
    const ABOUT: &'static str = "boundaries against state, exceptions and threads (Matthews)";
    const PAPER: (&'static str, &'static str) = crate::multi::PAPER;
    const MACHINES: &'static [Machine<Self>] =
        &[Machine::new("cek", "every schedule of the threads", |m, lab, program, fuel| {
            m.0.run(lab, program, fuel)
        })];
    const EQUIVALENCE: Option<Equivalence<Self>> = Equivalence::BY_CONTEXTS;
    const OPAQUE: &'static [&'static str] = &["<opaque>"];
    const REPAIRS: &'static [(&'static str, &'static str)] = &[
        (
            "multi/section-6.1",
            "A function that enters L returns an io type, and runs only when K performs that.",
        ),
        ("multi/section-6.2", "An exception that reaches a boundary ends the program."),
        ("multi/section-6.3", "Between two boundaries, L runs alone."),
    ];

    type Program = Programs;
    type Answer<'a> = Endings;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices)
    }

    fn same_answer(_: &Program<'_>, left: &Endings, right: &Endings) -> bool {
        left == right
    }

    fn step_bound(_: &Program<'_>, run: &Run<Endings>) -> u64 {
        run.steps
    }

    fn ast<'a>(_: &'a Lab, program: &Program<'a>) -> Ast {
        ast::program(program)
    }

    /// A path for each schedule: the thread of each access in turn, and then the ending.
    fn graph<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64, graph: &mut Graph) {
        let run = self.0.run_watched(lab, program, fuel, &mut |schedule, ending| {
            graph.path(schedule.iter().map(|thread| format!("thread {thread}")), ending);
        });
        if !run.outcome.ended() {
            graph.cut_off();
        }
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        vec![machine::Rule::set()]
    }

    fn claims() -> Vec<Claim<Self>> {
        let claims = EQUATIONS.into_iter().flat_map(
            |(section, terms @ [left, right], [naive, repaired], repair, mutant)| {
                let source = cite(&format!("section {section}"));
                [
                    Claim::equivalence(format!("multi/section-{section}-naive"), terms, naive)
                        .states(&source, format!("{left} ≅ {right}, where K has {naive}."))
                        .expect_refuted(),
                    Claim::equivalence(format!("multi/section-{section}"), terms, repaired)
                        .states(
                            &source,
                            format!("{left} ≅ {right}, where K has {naive} and {repair}."),
                        )
                        .kills(mutant)
                        .cases(10_000),
                ]
            },
        );
        claims.collect()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        Mutant::each(machine::mutants::ALL, |m: &mut Self, rules| m.0 = rules)
    }
}
