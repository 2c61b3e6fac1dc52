//! Matthews's two embeddings of call by value in call by name.

mod ast;
mod cases;
mod claims;
mod contexts;
mod grammar;
mod rewrites;

use semoracle_generators::Choices;
use semoracle_generators::multi::{self as generate, Features, Tail};
use semoracle_machines::multi::cps::{self, bridge};
use semoracle_machines::multi::environment::{self, Rules as _};
use semoracle_machines::multi::{Embedding, Program, Term, reduction};
use semoracle_machines::{Lab, PRINTED_BYTES, RuleName, RuleSet, Run, clipped};

use crate::{Ast, Calculus, Claim, Equivalence, Flag, Graph, Machine, Mutant, register};

pub const PAPER: (&str, &str) = ("Matthews", "Equation-preserving multilanguage systems");

/// The first embedding of call by value in call by name.
pub type First = Multi<false>;
/// The second embedding.
pub type Second = Multi<true>;

register! {
    /// One choice of each machine and translation.
    pub struct Multi<const IS_SECOND: bool> {
        reduction: dyn reduction::Rules = reduction::Paper {
            mutants: Self::either(reduction::mutants::FIRST, reduction::mutants::SECOND),
            rules: [reduction::Rule::set()],
            machines: [Machine::new(
                "reduction",
                Self::either("Figure 1 and section 2.1", "Figure 4, less its third rule"),
                Self::run_reduction,
            )],
        },
        environment: dyn environment::Rules = environment::Paper {
            mutants: Self::either(environment::mutants::FIRST, environment::mutants::SECOND),
            rules: [environment::Rule::set()],
            machines: [Machine::new(
                "environment",
                "thunks, closures and one stack",
                Self::run_environment,
            )],
        },
        cps: dyn cps::Rules = cps::Paper {
            mutants: Self::either(cps::mutants::FIRST, cps::mutants::SECOND),
            rules: [cps::Rule::set()],
            machines: [Machine::new(
                "cps",
                Self::either(
                    "Figure 2, for programs of type ℕ",
                    "Figure 5, for programs of type ℕ",
                ),
                Self::run_cps,
            )
            .only_if(|program: &Program<'_>| program.is_ground)],
        },
        bridge: dyn bridge::Rules = bridge::Paper {
            mutants: Self::either(&[], cps::mutants::BRIDGE),
        },
    }
}

impl<const IS_SECOND: bool> Calculus for Multi<IS_SECOND> {
    const NAME: &'static str = Self::either("multi1", "multi2");
    const PREFIX: &'static str = "multi";
    const ABOUT: &'static str = Self::either(
        "call by name and by value, with eager boundaries (Matthews)",
        "call by name and by value, with lazy boundaries (Matthews)",
    );
    const PAPER: (&'static str, &'static str) = PAPER;
    const MACHINES: &'static [Machine<Self>] = Self::REGISTERED_MACHINES;
    const EQUIVALENCE: Option<Equivalence<Self>> = Equivalence::BY_CONTEXTS;
    const FLAGS: &'static [Flag] =
        &[Flag::new("with-addition", "Allow e + e in multi1 and multi2", "with addition")];
    const REPAIRS: &'static [(&'static str, &'static str)] = &[
        ("multi/theorem-4.3", "Add addition to the language."),
        ("multi/theorem-3.3", "Drop the third rule of Figure 4."),
        ("multi/determinism-2", "Drop the third rule of Figure 4."),
        ("multi/lemma-3.5", "Drop the third rule of Figure 4."),
        ("multi/lemma-3.6", "Drop the third rule of Figure 4."),
        ("multi/lemma-3.7", "Drop the third rule of Figure 4."),
        ("multi/theorem-3.8-by-value", "Drop the third rule of Figure 4."),
        ("multi/lemma-2.6", "Let a call-by-value variable stand for a CPS value."),
        ("multi/lemma-3.1", "Let a call-by-value variable stand for a CPS value."),
        ("multi/lemma-3.4", "Relate two terms if they reach the same numeral, or neither has one."),
        ("multi/lemma-4.2", "Let exp at ℕ evaluate its argument first."),
        ("multi/imp-typing", "η-expand imp, so that the answer type is always ℕ."),
        ("multi/lemma-4.1", "Let exp at ℕ evaluate its argument first."),
    ];

    type Program = cases::Programs;
    type Answer<'a> = Term<'a>;

    fn generate<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        generate::program(lab, choices, Features::BOUNDARIES, Tail::LONG)
    }

    fn same_answer<'a>(_: &Program<'a>, left: &Term<'a>, right: &Term<'a>) -> bool {
        left == right
    }

    /// Between two reductions, a machine visits each node once and passes each wrapper made so
    /// far. CPS spends up to 30 steps on either. It passes a sum on unevaluated, so with addition
    /// each reduction may double its work.
    fn step_bound<'a>(program: &Program<'a>, run: &Run<Term<'a>>) -> u64 {
        let bound = (run.steps + 2).saturating_mul(30 * (program.term.size() as u64 + run.steps));
        let doublings = if program.allows_addition { run.steps.min(20) } else { 0 };
        bound.saturating_mul(1 << doublings)
    }

    fn listings<'a>(&self, lab: &'a Lab, program: &Program<'a>) -> Vec<(&'static str, String)> {
        if !program.is_ground || cps::fits(lab, program.term).is_err() {
            return Vec::new();
        }
        vec![("in CPS", clipped(self.in_cps(lab, program), PRINTED_BYTES))]
    }

    fn ast<'a>(_: &'a Lab, program: &Program<'a>) -> Ast {
        ast::term(program.term)
    }

    /// With all the rules as printed, which overlap in the second embedding.
    fn graph<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64, graph: &mut Graph) {
        let mut seen = vec![program.term];
        let mut nodes = 0;
        let mut next = 0;
        while let Some(&e) = seen.get(next) {
            // A step may build its state anew, so all states together are held to the limit.
            nodes += e.size();
            if next as u64 >= fuel || lab.fits(nodes).is_err() {
                return graph.cut_off();
            }
            for (rule, reduct) in self.reduction.successors(lab, Self::EMBEDDING, IS_SECOND, e) {
                if graph.states.is_empty() {
                    graph.add_state(e);
                }
                let known = seen.iter().position(|&term| term == reduct);
                let Some(to) = known.or_else(|| graph.add_state(reduct)) else { continue };
                if known.is_none() {
                    seen.push(reduct);
                }
                graph.link(next, rule.name(), to);
            }
            next += 1;
        }
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        let mut sets = Self::registered_rule_sets();
        if IS_SECOND {
            sets.extend([reduction::Overlap::set(), environment::Lazy::set()]);
        }
        sets
    }

    fn claims() -> Vec<Claim<Self>> {
        claims::all()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        Self::registered_mutants()
    }
}

impl<const IS_SECOND: bool> Multi<IS_SECOND> {
    const EMBEDDING: Embedding = Self::either(Embedding::First, Embedding::Second);

    /// Picks by the embedding.
    const fn either<T: Copy>(first: T, second: T) -> T {
        if IS_SECOND { second } else { first }
    }

    fn run_reduction<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Term<'a>> {
        self.reduce(lab, program.term, fuel)
    }

    fn run_environment<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Term<'a>> {
        self.environment.run(lab, Self::EMBEDDING, program.term, fuel)
    }

    fn run_cps<'a>(&self, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Term<'a>> {
        if let Err(outcome) = cps::fits(lab, program.term) {
            return Run::new(Err(outcome), 0);
        }
        run_pure(lab, self.in_cps(lab, program), fuel)
    }

    fn in_cps<'a>(&self, lab: &'a Lab, program: &Program<'a>) -> Term<'a> {
        self.cps.program(lab, Self::EMBEDDING, program.term)
    }

    fn reduce<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Term<'a>> {
        self.reduction.run(lab, Self::EMBEDDING, term, fuel)
    }
}

/// Runs what a translation made. Substitution would copy its continuations at every step.
fn run_pure<'a>(lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Term<'a>> {
    lab.quietly(|| environment::Paper.run(lab, Embedding::Second, term, fuel))
}

/// Our copy names no venue and no date.
pub fn cite(statement: &str) -> String {
    format!("{}, {} (undated manuscript), {statement}", PAPER.0, PAPER.1)
}
