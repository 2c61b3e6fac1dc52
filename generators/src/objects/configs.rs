//! Programs, open terms and configurations.

use semoracle_machines::Lab;
use semoracle_machines::objects::closure::{Closure, Initial, Stack, Value};
use semoracle_machines::objects::{Config, Loc, Store, Term};

use super::shape::{ANY, COMMON, LABELS, OBJECTS, Scope, Shape, VARIABLES};
use super::terms::Terms;
use crate::Choices;

/// A closed static term.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
    let budget = choices.between(4, 40) as isize;
    Terms::new(lab, choices).computation(Scope::EMPTY, budget)
}

/// A static term of up to about `size` nodes, in which `x`, `y` and `z` may be free.
pub fn open_term<'a>(lab: &'a Lab, choices: &mut Choices<'_>, size: usize) -> Term<'a> {
    let variables = VARIABLES.map(|_| choices.pick(&COMMON));
    let budget = choices.between(1, size) as isize;
    Terms::new(lab, choices).term(Scope { variables, ..Scope::EMPTY }, ANY, budget).0
}

/// A well-formed configuration. One in three has a store, which may have cycles and garbage.
pub fn config<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Config<'a> {
    let count = choices.weighted(&[(8, 0), (2, 1), (1, 2), (1, 3)]);
    let widths = widths(lab, choices, count);
    let budget = choices.between(4, 36) as isize;
    let mut terms = Terms::new(lab, choices);
    terms.allocate(widths);
    let store = store(&mut terms, widths, |terms, width, index| {
        let budget = terms.choices.between(1, 4) as isize;
        terms.method(Scope::EMPTY, width, index, budget)
    });
    Config { term: terms.computation(Scope::EMPTY, budget), store }
}

/// A well-formed initial configuration of the closure semantics, mostly with a stack and a store.
pub fn closure_config<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Initial<'a> {
    initial(lab, choices, false)
}

/// Like [`closure_config`], but over all that the syntax allows: a location may lack an object.
pub fn dangling_closure_config<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Initial<'a> {
    let may_dangle = choices.chance(90);
    initial(lab, choices, may_dangle)
}

fn initial<'a>(lab: &'a Lab, choices: &mut Choices<'_>, may_dangle: bool) -> Initial<'a> {
    let count = choices.between(0, 3);
    let widths = widths(lab, choices, count);
    let allocated = if may_dangle { choices.between(0, count) } else { count };
    let budget = choices.between(3, 30) as isize;
    let mut terms = Terms::new(lab, choices);
    let store = store(&mut terms, &widths[..allocated], |terms, width, index| {
        let (stack, scope) = stack(terms, widths, 1);
        let budget = terms.choices.between(1, 4) as isize;
        Closure { stack, abs: terms.method(scope, width, index, budget) }
    });
    let (stack, scope) = stack(&mut terms, widths, 2);
    Initial { stack, term: terms.computation(scope, budget), store }
}

/// Decides how many methods each of `count` stored objects has.
fn widths<'a>(lab: &'a Lab, choices: &mut Choices<'_>, count: usize) -> &'a [usize] {
    lab.collect((0..count).map(|_| choices.between(0, LABELS.len())))
}

fn store<'a, 'c, 'r, C: Copy>(
    terms: &mut Terms<'a, 'c, 'r>,
    widths: &[usize],
    code: impl Fn(&mut Terms<'a, 'c, 'r>, usize, usize) -> C,
) -> Store<'a, C> {
    let mut store = Store::new(terms.lab);
    for &width in widths {
        store.alloc(terms.object(width, |terms, index| code(terms, width, index)));
    }
    store
}

/// A stack whose closures nest less than `depth` deep, and the scope that it gives.
fn stack<'a>(
    terms: &mut Terms<'a, '_, '_>,
    widths: &[usize],
    depth: u32,
) -> (Stack<'a>, Scope<'a>) {
    let mut bindings = Stack::EMPTY;
    let mut scope = Scope::EMPTY;
    for (variable, &name) in VARIABLES.iter().enumerate() {
        if !terms.choices.chance(25 * depth) {
            continue;
        }
        let (value, shape) = if !widths.is_empty() && !terms.choices.chance(30) {
            let loc = terms.choices.below(widths.len());
            (Value::Loc(Loc(loc as u32)), OBJECTS[widths[loc]])
        } else {
            let (stack, inner) = if depth > 1 {
                stack(terms, widths, depth - 1)
            } else {
                (Stack::EMPTY, Scope::EMPTY)
            };
            let takes = terms.choices.pick(&COMMON);
            let budget = terms.choices.between(1, 4) as isize;
            let (abs, gives) = terms.abstraction(inner, takes, ANY, budget);
            let shape = terms.lab.alloc(Shape::function(takes, gives));
            (Value::Function(Closure { stack, abs }), shape)
        };
        bindings = bindings.push(terms.lab, (name, value));
        scope = scope.with(variable, shape);
    }
    (bindings, scope)
}
