//! A model as a calculus of the engine: its machines, and a claim for each theorem.

mod cases;
mod equivalence;
mod explain;
mod goals;
mod lint;
mod lower;
mod machines;
mod shrink;
mod theorem;

use std::sync::{Arc, OnceLock};

use semoracle_engine::Ast;
use semoracle_engine::calculus::{AnyCalculus, AnyClaim, AnyMutant};
use semoracle_engine::claim::{ClaimInfo, Standing};
use semoracle_engine::property::AnyProperty;
use semoracle_kernel::{Lab, Parsed, RuleSet, Token};

pub use goals::{Solution, Solutions};

use crate::compile::code::Code;
use crate::compile::{Purpose, compile};
use crate::generate::Plan;
use crate::language::Class;
use crate::model::{Fault, Model, RelationId, Statement, Variable};
use crate::solve::Solver;
use crate::term::Term;
use crate::terms::Terms;

const DEFAULT_CASES: u64 = 20_000;

/// How a front end reads and prints terms. What it is given to print has no made names.
pub trait Concrete: Send + Sync + 'static {
    fn tokens(&self, text: &str) -> Vec<Token>;

    /// A term of `class`; or, if it `is_context`, such a term with a hole anywhere.
    fn read<'a>(
        &self,
        terms: &Terms<'a>,
        text: &str,
        class: Class,
        is_context: bool,
    ) -> Parsed<Term<'a>>;

    /// A term for each of the metavariables.
    fn read_case<'a>(
        &self,
        terms: &Terms<'a>,
        text: &str,
        variables: &[Variable],
    ) -> Parsed<Vec<Term<'a>>>;

    fn print<'a>(&self, terms: &Terms<'a>, term: Term<'a>, class: Class, style: Style) -> String;

    fn print_case<'a>(
        &self,
        terms: &Terms<'a>,
        case: &[Term<'a>],
        variables: &[Variable],
    ) -> String;

    /// A judgment, or a call of a function with its result. A place with no term is left blank.
    fn print_judgment<'a>(
        &self,
        terms: &Terms<'a>,
        relation: RelationId,
        places: &[Option<Term<'a>>],
    ) -> String;

    fn ast<'a>(&self, terms: &Terms<'a>, term: Term<'a>, class: Class) -> Ast;
}

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// For a person to read.
    Plain,
    /// In parentheses, if its neighbours in some text could take it apart.
    Operand,
    /// Sure to read back as the same term.
    Exact,
}

/// A model, compiled: the correct one, or that of a mutant.
pub struct Rules {
    model: Model,
    lowered: lower::Lowered,
    code: Code,
    /// The code that gives derivations, which most searches never need.
    proving: OnceLock<Code>,
    plan: Plan,
    /// By relation of the front end: the rules whose firings are counted.
    rule_sets: Vec<&'static RuleSet>,
    concrete: Arc<dyn Concrete>,
}

/// The result of compiling, with the warnings; or the errors.
pub type Checked = Result<(Arc<Rules>, Vec<Fault>), Vec<Fault>>;

impl Rules {
    /// A mutant is given its `original`, under whose names its rules are counted.
    pub fn compile(
        mut model: Model,
        concrete: Arc<dyn Concrete>,
        original: Option<&Rules>,
    ) -> Checked {
        let rule_sets = original.map(|it| it.rule_sets.clone()).unwrap_or_else(|| {
            let set = |relation: &crate::model::Relation| {
                let names: Vec<_> = relation.rules.iter().map(|rule| &rule.name).collect();
                RuleSet::intern(&relation.name, &names)
            };
            model.relations.iter().map(set).collect()
        });
        let mut warnings = lint::suspects(&model);
        let lowered = lower::lower(&mut model);
        let plan = Plan::of(&model);
        let slot = |relation: RelationId, rule: usize| {
            let name = &model.relations[relation].rules[rule].name;
            let set: &'static RuleSet = rule_sets.get(relation)?;
            Some(set.slots().start + set.names().iter().position(|known| known == name)?)
        };
        let (code, faults) =
            compile(&model, Purpose::Answers, &|relation, rule| slot(relation, rule).unwrap_or(0));
        if !faults.errors.is_empty() {
            return Err(faults.errors);
        }
        warnings.extend(faults.warnings);
        let rules =
            Rules { model, lowered, code, proving: OnceLock::new(), plan, rule_sets, concrete };
        Ok((Arc::new(rules), warnings))
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    /// Whether the class has any term.
    pub fn is_inhabited(&self, class: Class) -> bool {
        self.plan.is_inhabited(class)
    }

    /// The small terms of a class that seed `number` gives, for a front end to try its grammar on.
    pub fn sample<'a>(&'a self, lab: &'a Lab, class: Class, size: usize, number: u64) -> Term<'a> {
        let mut solver = self.solver(lab, 0);
        let mut choices = semoracle_choices::Choices::random(0, number);
        crate::generate::Generator::new(&mut solver, &mut choices, &self.model, &self.plan)
            .term(class, size)
    }

    fn terms<'a>(&'a self, lab: &'a Lab) -> Terms<'a> {
        Terms::new(lab, &self.model.language)
    }

    fn solver<'a>(&'a self, lab: &'a Lab, fuel: u64) -> Solver<'a> {
        Solver::new(self.terms(lab), &self.code, fuel)
    }

    fn prover<'a>(&'a self, lab: &'a Lab, fuel: u64) -> Solver<'a> {
        let proving = || crate::roomy(|| compile(&self.model, Purpose::Proofs, &|_, _| 0).0);
        Solver::new(self.terms(lab), self.proving.get_or_init(proving), fuel)
    }

    fn property(self: &Arc<Self>, theorem: usize) -> Box<dyn AnyProperty> {
        match &self.model.theorems[theorem].statement {
            Statement::Implies(..) => Box::new(theorem::Implication::new(self.clone(), theorem)),
            Statement::Agree(_) => Box::new(machines::Agreement::new(self.clone(), theorem)),
        }
    }
}

pub struct Mutant {
    pub name: String,
    pub about: String,
    /// The judgment or function that it changes, or the first of them.
    pub part: String,
    pub rules: Arc<Rules>,
}

/// A mutant has the theorems and machines of the original.
pub fn calculus(name: &str, about: &str, rules: &Arc<Rules>, mutants: &[Mutant]) -> AnyCalculus {
    let mut calculus =
        AnyCalculus::new(name, about, Arc::new(machines::Machines::new(rules.clone())));
    calculus.rule_sets = rules.rule_sets.clone();
    calculus.context_kinds = rules.model.observers.iter().map(|it| it.name.clone()).collect();
    for mutant in mutants {
        calculus.mutants.push(AnyMutant {
            id: format!("{name}/{}", mutant.name),
            name: mutant.name.clone(),
            about: mutant.about.clone(),
            part: mutant.part.clone(),
            semantics: Arc::new(machines::Machines::new(mutant.rules.clone())),
        });
    }
    let variants: Arc<[Arc<Rules>]> = mutants.iter().map(|mutant| mutant.rules.clone()).collect();
    for (index, theorem) in rules.model.theorems.iter().enumerate() {
        let is_fixed = rules.lowered.theorems[index].as_ref().is_some_and(|it| it.given.is_empty());
        let info = ClaimInfo {
            expected: if theorem.is_refuted { Standing::Refuted } else { Standing::Holds },
            statement: theorem.about.clone(),
            default_cases: if is_fixed { 1 } else { theorem.cases.unwrap_or(DEFAULT_CASES) },
            is_fixed,
            ..ClaimInfo::new(format!("{name}/{}", theorem.name))
        };
        let (rules, variants) = (rules.clone(), variants.clone());
        let property =
            move |mutant: Option<usize>| mutant.map_or(&rules, |it| &variants[it]).property(index);
        calculus.claims.push(AnyClaim { info, property: Box::new(property) });
    }
    calculus
}
