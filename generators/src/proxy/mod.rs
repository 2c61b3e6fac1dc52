//! Generators for the calculus of virtual values.

mod clients;
mod contexts;
mod extensions;
mod forgeries;
mod handlers;
mod tail;
mod target;
mod terms;

use semoracle_machines::proxy::extensions::{Extension, Extensions, Program};
use semoracle_machines::proxy::{Binary, Constant, Kind, Term};
use semoracle_machines::{Lab, List, Name};
pub use target::Target;
use terms::{Shape, Terms};

use crate::Choices;

/// One program in so many has an expression of the tail.
const TAIL: u32 = 80;

/// The same for programs with identity proxies, of which claims try fewer.
const WRAPPED_TAIL: u32 = 10;

/// The extensions that a client may use together. Symbolic inputs need a driver of their own.
const COMBINED: [Extension; 7] = [
    Extension::Identity,
    Extension::Delay,
    Extension::Contracts,
    Extension::Taint,
    Extension::Complex,
    Extension::Membranes,
    Extension::Units,
];

/// Which of the two forms that can tell a value from its identity proxy may be used.
#[derive(Clone, Copy)]
pub struct Forms {
    pub is_proxy: bool,
    pub computed_keys: bool,
}

impl Forms {
    pub const ALL: Forms = Forms { is_proxy: true, computed_keys: true };
    pub const OPAQUE: Forms = Forms { is_proxy: false, computed_keys: false };
}

/// A program that makes proxies of its own.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    with_proxies(lab, choices, Extensions::default(), Forms::ALL, TAIL)
}

/// The same, with `identityProxy` around some subterms.
pub fn wrapped_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, forms: Forms) -> Program<'a> {
    with_proxies(lab, choices, Extensions::of(&[Extension::Identity]), forms, WRAPPED_TAIL)
}

fn with_proxies<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    extensions: Extensions,
    forms: Forms,
    tail: u32,
) -> Program<'a> {
    let mut terms = Terms::new(lab, choices, extensions, forms, true);
    if terms.choices.rarely(tail) {
        return Program { term: with_tail(&mut terms), extensions };
    }
    let size = terms.choices.between(4, 24);
    let shape = terms.shape(1);
    Program { term: terms.computation(List::EMPTY, shape, size), extensions }
}

/// An expression of the tail: alone, or after an ordinary one and before another.
fn with_tail<'a>(terms: &mut Terms<'a, '_, '_>) -> Term<'a> {
    let lab = terms.lab;
    if !terms.choices.chance(60) {
        return terms.tail(List::EMPTY);
    }
    let [x, t] = ['x', 't'].map(Name::letter);
    let shape = terms.shape(2);
    let scope = List::of(lab, &[(x, shape)]);
    let tail = terms.tail(scope);
    let before = terms.term(List::EMPTY, shape, 2);
    let after = terms.term(scope.push(lab, (t, Shape::Number)), Shape::Number, 6);
    // The record keeps the tail's value in the heap, even if what follows is stuck.
    let kept = [Constant::String("a").term(lab), Kind::Var(t).term(lab)];
    let kept = Kind::Record(lab.copy(&kept)).term(lab);
    let result = Kind::Binary(Binary::Add, Kind::Var(t).term(lab), after).term(lab);
    before.bind(lab, x, tail.bind(lab, t, kept.then(lab, result)))
}

/// A closed expression that gives a value at once: a constant, a function, a record or a proxy.
pub fn value<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
    let mut terms = Terms::new(lab, choices, Extensions::default(), Forms::OPAQUE, true);
    let shape = terms.shape(2);
    if terms.choices.chance(20) {
        terms.proxy(List::EMPTY, shape, 6)
    } else {
        terms.literal(List::EMPTY, shape, 4)
    }
}

/// How often, in percent, a client has more than the extensions that it must have.
#[derive(Clone, Copy)]
pub struct Company {
    /// Other extensions, each of which is then as likely to be there as not.
    pub others: u32,
    pub forgeries: u32,
}

/// A program that uses these extensions and perhaps others, and logs what it sees.
pub fn client<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    used: &[Extension],
    company: Company,
) -> Program<'a> {
    let mut all = [used, &[Extension::Log]].concat();
    if choices.chance(company.others) {
        all.extend(COMBINED.into_iter().filter(|_| choices.chance(50)));
    }
    let extensions = Extensions::of(&all);
    // A symbolic input is a proxy, where the input that it stands for is none.
    let is_proxy = extensions.has(Extension::Membranes) && !extensions.has(Extension::Symbolic);
    let forms = Forms { is_proxy, computed_keys: false };
    let mut terms = Terms::new(lab, choices, extensions, forms, false);
    if all.len() > 4 {
        terms.wrappers /= 2;
    }
    if terms.choices.chance(company.forgeries) {
        terms.forgeries = terms.choices.swarm(&[15, 5]);
    }
    Program { term: terms.client(), extensions }
}

/// A number that comes from complex and tainted ones.
pub fn tainted_arithmetic<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let extensions = Extensions::of(&[Extension::Log, Extension::Taint, Extension::Complex]);
    let mut terms = Terms::new(lab, choices, extensions, Forms::OPAQUE, false);
    let size = terms.choices.between(3, 9);
    let asked = terms.term(List::EMPTY, Shape::Number, size);
    Program { term: terms.call("log", terms.call("isTainted", asked)), extensions }
}
