//! The machines of a model, and the claim that some of them agree.

use std::fmt;
use std::sync::Arc;

use semoracle_choices::Choices;
use semoracle_engine::Ast;
use semoracle_engine::agreement::Runs;
use semoracle_engine::derivation::Derivation;
use semoracle_engine::equivalence::{Comparison, Question, Refusal};
use semoracle_engine::graph::Graph;
use semoracle_engine::notation::{Notation, Syntax};
use semoracle_engine::property::{Property, Simplest};
use semoracle_engine::semantics::{MachineInfo, Semantics};
use semoracle_engine::verdict::{Pass, Verdict};
use semoracle_kernel::{Lab, Limit, Limits, Outcome, Run, TokenKind, intern, separated};

use super::cases::{Case, CaseKind, Cases};
use super::explain::Explainer;
use super::{Rules, Style, equivalence, shrink};
use crate::model::{Ending, Machine, RelationId, Statement};
use crate::solve::Solver;
use crate::term::Term;
use crate::terms::{Renaming, Terms, may_stand_for};

pub struct Machines {
    programs: Cases,
    infos: Vec<MachineInfo>,
}

/// Every value that a program can end with.
pub struct Answer<'a> {
    rules: &'a Rules,
    machine: &'a Machine,
    /// Those of its run, whose made names the values have.
    terms: Terms<'a>,
    values: &'a [Term<'a>],
    /// Whether it can also end in an error.
    may_fail: bool,
}

impl<'a> Answer<'a> {
    pub fn texts(&self) -> Vec<String> {
        let Some((_, class)) = self.machine.gives else { return Vec::new() };
        let print = |value: &Term<'a>| {
            self.rules.concrete.print(&self.terms, self.terms.tidy(value), class, Style::Exact)
        };
        let mut texts: Vec<_> = self.values.iter().map(print).collect();
        texts.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
        texts.dedup();
        texts
    }

    pub fn is_same(&self, other: &Answer<'a>) -> bool {
        // New names must be new to both runs.
        let terms = if self.terms.last_serial() > other.terms.last_serial() {
            &self.terms
        } else {
            &other.terms
        };
        let is_alike = |left: Term<'a>, right: Term<'a>| {
            let has_made_name = left.has_made_name() || right.has_made_name();
            terms.equal(left, right)
                || has_made_name && terms.alike(left, right, &mut Renaming::new(&may_stand_for))
        };
        let covers = |all: &[Term<'a>], some: &[Term<'a>]| {
            some.iter().all(|one| all.iter().any(|it| is_alike(it, one)))
        };
        let is_single = self.values.len() == 1 && other.values.len() == 1;
        self.may_fail == other.may_fail
            && covers(self.values, other.values)
            && (is_single || covers(other.values, self.values))
    }
}

impl fmt::Display for Answer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{}{}",
            separated(&self.texts(), " or "),
            if self.may_fail { " or an error" } else { "" }
        )
    }
}

impl Rules {
    /// Also gives the proof of the first answer, if the solver makes proofs.
    pub(super) fn run_on<'a>(
        &'a self,
        solver: &mut Solver<'a>,
        (machine, id): (&'a Machine, RelationId),
        program: Term<'a>,
    ) -> (Run<Answer<'a>>, Option<Term<'a>>) {
        let (answers, mut doubt) = solver.doubting(|solver| solver.solve(id, &[program]));
        let lab = solver.terms.lab;
        lab.note_run(solver.steps);
        let mut values = lab.vec();
        let mut may_fail = false;
        let mut proof = None;
        for (outputs, bound) in answers.iter() {
            solver.undo(0);
            solver.replay(bound);
            proof = outputs.get(2).copied();
            match solver.resolve(outputs[1]) {
                _ if outputs[0].integer() == Some(Ending::Error as i64) => may_fail = true,
                _ if outputs[0].integer() == Some(Ending::Unmodelled as i64) => {
                    doubt = Some(Limit::Unmodelled)
                }
                value if value.is_open() => doubt = Some(Limit::Open),
                value => values.push(value),
            }
        }
        let result = match doubt {
            Some(limit) => Err(Outcome::Unknown(limit)),
            None if !values.is_empty() => Ok(Answer {
                rules: self,
                machine,
                terms: solver.terms.clone(),
                values: values.into_bump_slice(),
                may_fail,
            }),
            None if may_fail => Err(Outcome::Error),
            None if solver.has_looped => Err(Outcome::Diverges),
            None => Err(Outcome::Stuck),
        };
        (Run::new(result, solver.steps), proof)
    }

    fn machine(&self, index: usize) -> (&Machine, RelationId) {
        (&self.model.machines[index], self.lowered.machines[index])
    }

    #[inline]
    fn run<'a>(
        &'a self,
        index: usize,
        lab: &'a Lab,
        program: Term<'a>,
        fuel: u64,
    ) -> Run<Answer<'a>> {
        let run = self.run_on(&mut self.solver(lab, fuel), self.machine(index), program).0;
        if lab.is_tracing() {
            self.trace(index, lab, program, fuel);
        }
        if run.outcome == Outcome::Stuck {
            lab.explain(|f| {
                let mut explainer =
                    Explainer::new(&self.model, &*self.concrete, self.prover(lab, fuel));
                f.write_str(&explainer.cause(self.machine(index).1, program))
            });
        }
        run
    }

    #[cold]
    fn trace<'a>(&'a self, index: usize, lab: &'a Lab, program: Term<'a>, fuel: u64) {
        let mut solver = self.prover(lab, fuel);
        let proof = self.run_on(&mut solver, self.machine(index), program).1;
        let start = self.concrete.print(
            &solver.terms,
            program,
            self.machine(index).0.variables[0].class,
            Style::Plain,
        );
        Explainer::new(&self.model, &*self.concrete, solver).trace(
            intern(&self.machine(index).0.name),
            start,
            proof,
        );
    }
}

impl Machines {
    pub fn new(rules: Arc<Rules>) -> Machines {
        let info = |machine: &Machine| MachineInfo {
            name: machine.name.clone(),
            about: machine.about.clone(),
        };
        let infos = rules.model.machines.iter().map(info).collect();
        Machines { programs: Cases::programs(rules, CaseKind::Program), infos }
    }
}

impl Semantics for Machines {
    type Notation = Cases;
    type Answer<'a> = Answer<'a>;

    fn notation(&self) -> &Cases {
        &self.programs
    }

    fn machines(&self) -> &[MachineInfo] {
        &self.infos
    }

    fn generate<'a>(&'a self, lab: &'a Lab, choices: &mut Choices<'_>) -> Case<'a> {
        self.programs.case(lab, self.programs.rules.generate_program(lab, choices))
    }

    fn run<'a>(
        &'a self,
        machine: usize,
        lab: &'a Lab,
        program: &Case<'a>,
        fuel: u64,
    ) -> Run<Answer<'a>> {
        self.programs.rules.run(machine, lab, program.terms[0], fuel)
    }

    fn values(&self, answer: &Answer<'_>) -> Vec<String> {
        answer.texts()
    }

    /// Implementations differ in how they spell bound and new names.
    fn is_ground(&self, value: &str) -> bool {
        let language = &self.programs.rules.model.language;
        language.tables.bound | language.allocated == 0
            || self.programs.tokens(value).iter().all(|token| token.kind != TokenKind::Name)
    }

    fn same_answer<'a>(&'a self, _: &Case<'a>, left: &Answer<'a>, right: &Answer<'a>) -> bool {
        left.is_same(right)
    }

    fn step_bound<'a>(&'a self, program: &Case<'a>, run: &Run<Answer<'a>>) -> u64 {
        (run.steps + 10).saturating_mul(20 + program.size() as u64)
    }

    fn is_step_bound_sure(&self) -> bool {
        false
    }

    fn ast<'a>(&'a self, lab: &'a Lab, program: &Case<'a>) -> Ast {
        let rules = &self.programs.rules;
        rules.concrete.ast(&rules.terms(lab), program.terms[0], self.programs.variables[0].class)
    }

    fn graph<'a>(&'a self, lab: &'a Lab, program: &Case<'a>, fuel: u64, graph: &mut Graph) {
        let rules = &self.programs.rules;
        let mut solver = rules.prover(lab, fuel.min(8 * Graph::MOST_STATES as u64));
        let (run, _) = rules.run_on(&mut solver, rules.machine(0), program.terms[0]);
        Explainer::new(&rules.model, &*rules.concrete, solver).graph(graph);
        if matches!(run.outcome, Outcome::Unknown(_)) && !graph.states.is_empty() {
            graph.cut_off();
        }
    }

    fn compare(&self, question: Question) -> Result<Box<dyn Comparison>, Refusal> {
        equivalence::compare(self.programs.rules.clone(), question)
    }
}

pub struct Agreement {
    programs: Cases,
    machines: Vec<(usize, &'static str)>,
    fuel: Option<u64>,
}

impl Agreement {
    pub fn new(rules: Arc<Rules>, theorem: usize) -> Agreement {
        let theorem = &rules.model.theorems[theorem];
        let machines = match &theorem.statement {
            Statement::Agree(machines) => {
                machines.iter().map(|&it| (it, intern(&rules.model.machines[it].name))).collect()
            }
            Statement::Implies(..) => Vec::new(),
        };
        Agreement {
            machines,
            fuel: theorem.fuel,
            programs: Cases::programs(rules, CaseKind::Program),
        }
    }
}

impl Property for Agreement {
    type Notation = Cases;

    fn notation(&self) -> &Cases {
        &self.programs
    }

    fn generate<'a>(&'a self, lab: &'a Lab, choices: &mut Choices<'_>) -> Case<'a> {
        let rules = &self.programs.rules;
        let goal = rules.model.program.as_ref();
        self.programs.case(lab, goal.map_or(&[], |goal| rules.generate(lab, choices, goal, &[0])))
    }

    fn check<'a>(&'a self, lab: &'a Lab, program: &Case<'a>) -> Verdict {
        let rules = &self.programs.rules;
        if !rules.meets_premises(lab, program.terms[0], true) {
            return Ok(Pass::Discarded);
        }
        let mut runs = Vec::with_capacity(self.machines.len());
        let mut fuel = program.fuel(self.fuel);
        for &(machine, name) in &self.machines {
            let run = rules.run(machine, lab, program.terms[0], fuel);
            // One machine may take many steps for each of another's.
            if runs.is_empty() && run.outcome.ended() {
                fuel = fuel.saturating_mul(10);
            }
            runs.push((name, run));
            // The last machine would have nothing to be compared with.
            let is_open = |(_, run): &(_, Run<_>)| matches!(run.outcome, Outcome::Unknown(_));
            if runs.len() + 1 == self.machines.len() && runs.iter().all(is_open) {
                break;
            }
        }
        Runs::apart(runs).agree_where_certain(Answer::is_same)
    }

    fn derivations(&self, text: &str) -> Vec<Derivation> {
        let lab = Lab::new(Limits::RUN);
        let Ok(program) = self.programs.read(&lab, text) else { return Vec::new() };
        let rules = &self.programs.rules;
        let fuel =
            Case { lab: &Lab::new(Limits::SEARCH), ..program }.fuel(self.fuel).saturating_mul(10);
        let mut all = Vec::new();
        for &(machine, name) in &self.machines {
            let mut solver = rules.prover(&lab, fuel);
            let (run, proof) = rules.run_on(&mut solver, rules.machine(machine), program.terms[0]);
            let mut explainer = Explainer::new(&rules.model, &*rules.concrete, solver);
            match proof {
                Some(proof) => all.extend(explainer.premises_of(proof, name)),
                None if run.outcome == Outcome::Stuck => {
                    let title = format!("why {name} is stuck");
                    all.extend(explainer.why_goal_fails(
                        rules.machine(machine).1,
                        program.terms,
                        &title,
                    ));
                }
                None => {}
            }
        }
        all
    }

    fn simplest(&self, text: &str, has_time: &dyn Fn() -> bool) -> Option<Simplest> {
        let kind = |case: Case<'_>| {
            self.check(case.lab, &case).err().map(|failure| failure.kind().to_owned())
        };
        shrink::simplest(&self.programs, text, has_time, &kind)
    }
}
