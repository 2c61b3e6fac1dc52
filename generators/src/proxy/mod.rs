//! Generators for the calculus of virtual values.

mod clients;
mod contexts;
mod extensions;
mod handlers;
mod target;
mod terms;

use semoracle_machines::proxy::Term;
use semoracle_machines::proxy::extensions::{Extension, Extensions, Program};
use semoracle_machines::{Lab, List};
pub use target::Target;
use terms::{Shape, Terms};

use crate::Choices;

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
    with_proxies(lab, choices, Extensions::default(), Forms::ALL)
}

/// The same, with `identityProxy` around some subterms.
pub fn wrapped_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, forms: Forms) -> Program<'a> {
    with_proxies(lab, choices, Extensions::of(&[Extension::Identity]), forms)
}

fn with_proxies<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    extensions: Extensions,
    forms: Forms,
) -> Program<'a> {
    let size = choices.between(4, 24);
    let mut terms = Terms::new(lab, choices, extensions, forms, true);
    let shape = terms.shape(1);
    Program { term: terms.computation(List::EMPTY, shape, size), extensions }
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

/// A program that uses these extensions, makes no proxy itself, and logs what it sees.
pub fn client<'a>(lab: &'a Lab, choices: &mut Choices<'_>, used: &[Extension]) -> Program<'a> {
    let extensions = Extensions::of(used).and(Extensions::of(&[Extension::Log]));
    let forms = Forms { is_proxy: used == [Extension::Membranes], computed_keys: false };
    Program { term: Terms::new(lab, choices, extensions, forms, false).client(), extensions }
}

/// A number that comes from complex and tainted ones.
pub fn tainted_arithmetic<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let extensions = Extensions::of(&[Extension::Log, Extension::Taint, Extension::Complex]);
    let mut terms = Terms::new(lab, choices, extensions, Forms::OPAQUE, false);
    let size = terms.choices.between(3, 9);
    let asked = terms.term(List::EMPTY, Shape::Number, size);
    Program { term: terms.call("log", terms.call("isTainted", asked)), extensions }
}
