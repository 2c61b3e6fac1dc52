//! Terms of λr′ with environments, whether or not a program reduces to them.
//!
//! Each is an ordinary expression, well typed or not, that is then annotated at random.

use semoracle_machines::rebind::annotated::Scoped;
use semoracle_machines::rebind::annotated::environment::{Entry, environment_of};
use semoracle_machines::rebind::annotated::translations::{Paper, Rules as _};
use semoracle_machines::rebind::parse::Dialect;
use semoracle_machines::rebind::typing::Scope;
use semoracle_machines::rebind::{Binder, Kind, Term, Values, Var};
use semoracle_machines::{Lab, List, deep};

use super::{Reach, Terms, UNTYPED, program};
use crate::Choices;

/// Which terms a lemma is about.
#[derive(Clone, Copy, PartialEq)]
pub enum Range {
    /// Well-formed terms whose tags are true, under the empty environment.
    Closed,
    /// The same, under an environment that they are compatible with.
    Open,
    /// Also terms with annotations out of place, or with a tag on another function.
    Any,
}

/// What an environment maps a variable to.
#[derive(Clone, Copy)]
enum Meaning {
    Itself,
    Value,
    Recursive,
}

/// The variables in scope, nearest first. One that may be a tag has its function.
type Binders<'a> = List<'a, (Var, Option<Term<'a>>)>;

/// A term to reduce: half of the time a program, and else any term of the range.
pub fn start<'a>(lab: &'a Lab, choices: &mut Choices<'_>, range: Range) -> Scoped<'a> {
    match choices.chance(50) {
        true => state(lab, choices, range),
        false => Scoped::Source(program(lab, choices, Reach::Short)),
    }
}

pub fn state<'a>(lab: &'a Lab, choices: &mut Choices<'_>, range: Range) -> Scoped<'a> {
    let mut terms = Terms::of_program(lab, choices, Dialect::Rebind, Reach::Short, UNTYPED);
    let mut surroundings =
        Surroundings { entries: Vec::new(), scope: Scope::EMPTY, binders: Binders::EMPTY };
    if range != Range::Closed {
        surroundings.extend(&mut terms, 4);
    }
    let Surroundings { scope, binders, .. } = surroundings;
    let ty = terms.some_type();
    let size = terms.choices.between(2, 20);
    let is_value = terms.choices.chance(40);
    let mut ordinary = |terms: &mut Terms<'a, '_, '_>, scope| match is_value {
        true => terms.delayed_value(scope, ty, size),
        false => terms.computation(scope, ty),
    };
    // Only a term under a `letrec` can have tags, and few ordinary terms start with one.
    let e = if terms.choices.chance(25) {
        let own = terms.function_type();
        let z = terms.binder(own);
        let inner = scope.push(lab, *z);
        let function = terms.constructed(inner, own);
        Kind::Letrec(z, function, terms.perhaps_large(inner, &mut ordinary)).term(lab)
    } else {
        terms.perhaps_large(scope, &mut ordinary)
    };
    // Some entries come after all that the term uses.
    if range != Range::Closed {
        surroundings.extend(&mut terms, 2);
    }
    let eagerness = terms.choices.swarm(&[95, 95, 60]);
    let straying = if range == Range::Any { terms.choices.pick(&[0, 10, 30]) } else { 0 };
    let a = Annotator { lab, choices: terms.choices, eagerness, straying }.annotate(binders, e);
    Scoped::Annotated(lab.copy(&surroundings.entries), a)
}

/// An environment so far, with its types and its recursive functions.
struct Surroundings<'a> {
    entries: Vec<Entry<'a>>,
    scope: Scope<'a>,
    binders: Binders<'a>,
}

impl<'a> Surroundings<'a> {
    fn extend(&mut self, terms: &mut Terms<'a, '_, '_>, most: usize) {
        for _ in 0..terms.choices.between(0, most) {
            self.add(terms);
        }
    }

    fn add(&mut self, terms: &mut Terms<'a, '_, '_>) {
        let lab = terms.lab;
        let meaning = terms.choices.pick(&[Meaning::Itself, Meaning::Value, Meaning::Recursive]);
        let ty = match meaning {
            Meaning::Recursive => terms.function_type(),
            _ => terms.some_type(),
        };
        let mut z = terms.binder(ty);
        if self.entries.iter().any(|&(known, _)| known == z.var) {
            z = terms.numbered(ty);
        }
        let inner = self.scope.push(lab, *z);
        let mut function = None;
        let v = match meaning {
            Meaning::Itself => z.var.term(lab),
            Meaning::Value => terms.constructed(self.scope, ty),
            Meaning::Recursive => {
                let mu = function.insert(terms.constructed(inner, ty)).unrolling(lab, z);
                Paper.image(lab, mu, environment_of(lab, &self.entries))
            }
        };
        self.entries.push((z.var, v));
        self.scope = inner;
        self.binders = self.binders.push(lab, (z.var, function));
    }
}

struct Annotator<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    /// The percentage of annotations that are made where `wf` allows them.
    eagerness: u32,
    /// The percentage of annotations that are made where it does not.
    straying: u32,
}

impl<'a> Annotator<'a, '_, '_> {
    fn annotate(&mut self, binders: Binders<'a>, e: Term<'a>) -> Term<'a> {
        let lab = self.lab;
        deep(|| match e.kind {
            Kind::Var(z) => match copy_of(binders, z) {
                Some(function) if self.is_eager() => Kind::Unrolled(e, function).term(lab),
                _ => e,
            },
            Kind::Lambda(..) => {
                let function = self.function(binders, e);
                let recursive = binders.iter().find(|(_, function)| function.is_some());
                match recursive {
                    Some((z, _)) if self.straying > 0 && self.choices.chance(2 * self.straying) => {
                        Kind::Unrolled(z.term(lab), function).term(lab)
                    }
                    _ => function,
                }
            }
            Kind::Let(z, bound, body) => {
                let bound = self.annotate(binders, bound);
                let is_zero =
                    if bound.is_value(Values::Annotated) { self.is_eager() } else { self.strays() };
                let body = self.body(is_zero, binders.push(lab, (z.var, None)), body);
                Kind::Let(lab.alloc(Binder { is_zero, ..*z }), bound, body).term(lab)
            }
            Kind::Letrec(z, function, body) => {
                let function = self.function(binders.push(lab, (z.var, None)), function);
                let is_zero = self.is_eager();
                let body = self.body(is_zero, binders.push(lab, (z.var, Some(function))), body);
                Kind::Letrec(lab.alloc(Binder { is_zero, ..*z }), function, body).term(lab)
            }
            kind => kind.map(|_, part| self.annotate(binders, part)).term(lab),
        })
    }

    fn function(&mut self, binders: Binders<'a>, e: Term<'a>) -> Term<'a> {
        let Kind::Lambda(x, body) = e.kind else { return e };
        let body = self.body(false, binders.push(self.lab, (x.var, None)), body);
        Kind::Lambda(x, body).term(self.lab)
    }

    /// What is under a binder, which `wf` lets have annotations only if the binder has a zero.
    fn body(&mut self, is_zero: bool, binders: Binders<'a>, e: Term<'a>) -> Term<'a> {
        if is_zero || self.strays() { self.annotate(binders, e) } else { e }
    }

    fn is_eager(&mut self) -> bool {
        !self.choices.chance(100 - self.eagerness)
    }

    fn strays(&mut self) -> bool {
        self.straying > 0 && self.choices.chance(self.straying)
    }
}

/// The function of the `letrec` that binds `z`, unless a binder since then would capture in it.
fn copy_of(binders: Binders<'_>, z: Var) -> Option<Term<'_>> {
    let function = binders.iter().find(|&(known, _)| known == z)?.1?;
    let mut since = binders.iter().take_while(|&(known, _)| known != z);
    since.all(|(x, _)| !function.free().contains(&x)).then_some(function)
}
