//! A theorem with hypotheses, as a property.

use std::sync::Arc;

use semoracle_choices::Choices;
use semoracle_engine::derivation::Derivation;
use semoracle_engine::notation::Notation;
use semoracle_engine::property::{Property, Simplest};
use semoracle_engine::verdict::{Failure, Pass, Verdict};
use semoracle_kernel::{Lab, Limits};

use super::cases::{Case, CaseKind, Cases};
use super::explain::Explainer;
use super::lower::LoweredTheorem;
use super::{Rules, Style, shrink};
use crate::generate::Generator;
use crate::model::{Goal, Statement, Theorem};
use crate::solve::Solver;
use crate::term::Term;

/// What a hypothesis leaves open holds of any term. This many are tried.
const INSTANCES: u64 = 3;

pub struct Implication {
    cases: Cases,
    theorem: usize,
}

/// A solution of the hypotheses, and any proof of them, for which the conclusion fails.
type Refutation<'a> = &'a [Term<'a>];

impl Implication {
    pub fn new(rules: Arc<Rules>, theorem: usize) -> Implication {
        let mut it = Implication {
            cases: Cases { rules, variables: Vec::new(), kind: CaseKind::Named },
            theorem,
        };
        let (_, goal, lowered) = it.parts();
        it.cases.variables =
            lowered.given.iter().map(|&given| goal.variables[given].clone()).collect();
        it
    }

    fn parts(&self) -> (&Theorem, &Goal, &LoweredTheorem) {
        let rules = &self.cases.rules;
        let theorem = &rules.model.theorems[self.theorem];
        match (&theorem.statement, &rules.lowered.theorems[self.theorem]) {
            (Statement::Implies(goal, _), Some(lowered)) => (theorem, goal, lowered),
            _ => unreachable!("an implication is made only of a theorem with hypotheses"),
        }
    }

    /// After a refutation, the solver keeps its bindings.
    fn judge<'a>(
        &'a self,
        solver: &mut Solver<'a>,
        case: &[Term<'a>],
    ) -> Result<Pass, Refutation<'a>> {
        let lowered = self.parts().2;
        let (solutions, doubt) = solver.doubting(|solver| solver.solve(lowered.hypotheses, case));
        let mut pass =
            if solutions.is_empty() && doubt.is_none() { Pass::Discarded } else { Pass::Trivial };
        solver.refuel();
        for (solution, bound) in solutions.iter() {
            let universal = &solution[..lowered.universal.len()];
            let is_open = universal.iter().any(|term| term.is_open());
            for instance in 0..INSTANCES {
                solver.undo(0);
                solver.replay(bound);
                let has_choice =
                    is_open && universal.iter().any(|term| solver.resolve(term).is_open());
                if has_choice && !self.instantiate(solver, universal, instance) {
                    continue;
                }
                let terms =
                    solver.terms.lab.collect(universal.iter().map(|term| solver.resolve(term)));
                match solver.doubting(|solver| solver.solve(lowered.conclusion, terms).is_empty()) {
                    (true, None) => {
                        return Err(solver
                            .terms
                            .lab
                            .copy(&[terms, &solution[terms.len()..]].concat()));
                    }
                    (true, Some(_)) => {}
                    (false, _) => pass = Pass::Nontrivial,
                }
                if !has_choice {
                    break;
                }
            }
        }
        Ok(pass)
    }

    /// The first instance is the simplest, and the others are the same for every case.
    fn instantiate<'a>(
        &'a self,
        solver: &mut Solver<'a>,
        terms: &[Term<'a>],
        instance: u64,
    ) -> bool {
        let rules = &self.cases.rules;
        let mut choices =
            if instance == 0 { Choices::replay(&[]) } else { Choices::random(0, instance) };
        let mut generator = Generator::new(solver, &mut choices, &rules.model, &rules.plan);
        terms.iter().all(|term| generator.fill(term, None))
    }

    fn fails(&self, case: Case<'_>) -> bool {
        let mut solver = self.cases.rules.solver(case.lab, case.fuel(self.parts().0.fuel));
        self.judge(&mut solver, case.terms).is_err()
    }
}

impl Property for Implication {
    type Notation = Cases;

    fn notation(&self) -> &Cases {
        &self.cases
    }

    fn generate<'a>(&'a self, lab: &'a Lab, choices: &mut Choices<'_>) -> Case<'a> {
        let (_, goal, lowered) = self.parts();
        self.cases.case(lab, self.cases.rules.generate(lab, choices, goal, &lowered.given))
    }

    fn check<'a>(&'a self, lab: &'a Lab, case: &Case<'a>) -> Verdict {
        let (theorem, goal, lowered) = self.parts();
        if !case.terms.iter().zip(&self.cases.variables).all(|(term, it)| term.is_in(it.class)) {
            return Ok(Pass::Discarded);
        }
        let rules = &self.cases.rules;
        let mut solver = rules.solver(lab, case.fuel(theorem.fuel));
        self.judge(&mut solver, case.terms).map_err(|solution| {
            let mut failure = Failure::new("the conclusion fails");
            for (term, variable) in solver.terms.tidy_all(solution).iter().zip(&lowered.universal) {
                if !lowered.given.contains(variable) {
                    let it = &goal.variables[*variable];
                    failure = failure.with(
                        &it.name,
                        rules.concrete.print(&solver.terms, term, it.class, Style::Plain),
                    );
                }
            }
            failure
        })
    }

    fn derivations(&self, text: &str) -> Vec<Derivation> {
        let lab = Lab::new(Limits::RUN);
        let Ok(case) = self.cases.read(&lab, text) else { return Vec::new() };
        let (theorem, _, lowered) = self.parts();
        let rules = &self.cases.rules;
        // With the fuel of a search first, as a hypothesis may run for ever once it has a solution.
        for fuel in [
            Case { lab: &Lab::new(Limits::SEARCH), ..case }.fuel(theorem.fuel),
            case.fuel(theorem.fuel),
        ] {
            let mut solver = rules.prover(&lab, fuel);
            if let Err([solution @ .., proof]) = self.judge(&mut solver, case.terms) {
                let mut explainer = Explainer::new(&rules.model, &*rules.concrete, solver);
                let mut all = explainer.premises_of(proof, "hypothesis");
                all.extend(explainer.why_goal_fails(
                    lowered.conclusion,
                    solution,
                    "why the conclusion fails",
                ));
                return all;
            }
        }
        Vec::new()
    }

    fn simplest(&self, text: &str, has_time: &dyn Fn() -> bool) -> Option<Simplest> {
        shrink::simplest(&self.cases, text, has_time, &|case| self.fails(case).then(String::new))
    }
}
