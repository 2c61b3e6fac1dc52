//! Turns theorems and machines into relations, so that they are compiled and run as rules are.

use crate::compile::flow::universal_and_given;
use crate::language::ANYTHING;
use crate::model::{
    Atom, Ending, Goal, Item, Machine, Model, Pattern, Place, Premise, Relation, RelationId,
    RelationKind, Rule, Span, Statement, Variable,
};

pub struct Lowered {
    /// Holds of the programs that meet their premises.
    pub program: Option<RelationId>,
    pub machines: Vec<RelationId>,
    pub observers: Vec<RelationId>,
    /// `None` for a theorem that machines agree.
    pub theorems: Vec<Option<LoweredTheorem>>,
}

pub struct LoweredTheorem {
    /// The metavariables of a case, and then with those that the hypotheses compute.
    pub given: Vec<usize>,
    pub universal: Vec<usize>,
    /// From the first to the second.
    pub hypotheses: RelationId,
    /// Holds of the second.
    pub conclusion: RelationId,
}

pub fn lower(model: &mut Model) -> Lowered {
    let Model { program, machines, observers, theorems, .. } = model.clone();
    let theorem = |model: &mut Model, statement: &Statement| match statement {
        Statement::Implies(hypotheses, conclusions) => {
            Some(add_theorem(model, hypotheses, conclusions))
        }
        Statement::Agree(_) => None,
    };
    Lowered {
        program: program.map(|it| add_goal(model, &it.variables, &[it.premises], &[0], &[])),
        machines: machines.iter().map(|machine| add_machine(model, machine)).collect(),
        observers: observers.iter().map(|observer| add_machine(model, observer)).collect(),
        theorems: theorems.iter().map(|it| theorem(model, &it.statement)).collect(),
    }
}

fn add_theorem(model: &mut Model, goal: &Goal, conclusions: &[Vec<Premise>]) -> LoweredTheorem {
    let Goal { variables, premises } = goal;
    let (universal, given) = universal_and_given(model, variables, premises, conclusions);
    LoweredTheorem {
        hypotheses: add_goal(model, variables, std::slice::from_ref(premises), &given, &universal),
        conclusion: add_goal(model, variables, conclusions, &universal, &[]),
        given,
        universal,
    }
}

/// A metavariable as a whole place, with as many repeats around it as it has levels of sequence.
fn whole(variables: &[Variable], variable: usize) -> Pattern {
    let repeated = |pattern, _| Pattern::Sequence(vec![Item { pattern, is_repeated: true }]);
    (0..variables[variable].depth).fold(Pattern::Variable(variable), repeated)
}

/// Adds a relation that holds if one of the `alternatives` does.
pub fn add_goal(
    model: &mut Model,
    variables: &[Variable],
    alternatives: &[Vec<Premise>],
    inputs: &[usize],
    outputs: &[usize],
) -> RelationId {
    let all = || inputs.iter().chain(outputs).copied();
    let place = |(index, variable): (usize, usize)| Place {
        class: variables[variable].class,
        is_output: index >= inputs.len(),
        is_sequence: variables[variable].depth > 0,
    };
    let rule = |premises: &Vec<Premise>| Rule {
        name: String::new(),
        span: premises.first().map_or(Span::default(), |first| first.span.clone()),
        variables: variables.to_vec(),
        premises: premises.clone(),
        conclusion: all().map(|variable| whole(variables, variable)).collect(),
    };
    add(
        model,
        RelationKind::Goal,
        all().enumerate().map(place).collect(),
        alternatives.iter().map(rule).collect(),
    )
}

fn add_machine(model: &mut Model, machine: &Machine) -> RelationId {
    let number = |number| Pattern::Atom(Atom::Integer(number));
    let rule = |premises: &Vec<Premise>, kind, result| Rule {
        name: String::new(),
        span: machine.span.clone(),
        variables: machine.variables.clone(),
        premises: premises.clone(),
        conclusion: vec![Pattern::Variable(0), number(kind), result],
    };
    let value = machine.gives.as_ref().map_or(number(0), |(pattern, _)| pattern.clone());
    let errors =
        machine.endings.iter().map(|(ending, premises)| rule(premises, *ending as i64, number(0)));
    let rules = std::iter::once(rule(&machine.premises, Ending::Value as i64, value))
        .chain(errors)
        .collect();
    let place = |class, is_output| Place { class, is_output, is_sequence: false };
    let places = vec![
        place(machine.variables[0].class, false),
        place(ANYTHING, true),
        place(ANYTHING, true),
    ];
    add(model, RelationKind::Machine, places, rules)
}

fn add(model: &mut Model, kind: RelationKind, places: Vec<Place>, rules: Vec<Rule>) -> RelationId {
    let name = String::new();
    model.relations.push(Relation {
        name,
        kind,
        places,
        rules,
        stepping: None,
        is_evaluation: false,
        is_tabled: false,
    });
    model.relations.len() - 1
}
