//! What all carriers are made of: constructors, decoys and ordinary terms.

use semoracle_machines::objects::small_step::{self, Rules as _};
use semoracle_machines::objects::{Abs, Config, Kind, Method, Selector, Term};
use semoracle_machines::{Lab, Name, Outcome};

use crate::Choices;
use crate::objects::shape::Scope;
use crate::objects::terms::Terms;

/// The label that only the parcel has.
pub const K: Name = Name::letter('k');
/// A method of the parcel that gives the parcel.
pub const M: Name = Name::letter('m');
pub const L: Name = Name::letter('l');
/// Self, in every method.
pub const S: Name = Name::letter('s');
pub const X: Name = Name::letter('x');
pub const Y: Name = Name::letter('y');

/// An ordinary term is used only if it converges within this many steps.
const TRIAL_FUEL: u64 = 30;

#[derive(Clone, Copy)]
enum Decoy {
    Object,
    Function,
    Ordinary,
}

#[derive(Clone, Copy)]
enum Place {
    Last,
    Any,
    First,
}

/// A closed term that converges, and what running it costs.
pub struct Ordinary<'a> {
    pub term: Term<'a>,
    pub steps: usize,
    /// The nodes that it adds to the store.
    pub garbage: usize,
}

/// The settings of one case, and the source of its choices.
pub struct Builder<'a, 'c, 'r> {
    pub lab: &'a Lab,
    pub choices: &'c mut Choices<'r>,
    /// The weight of an ordinary term among the decoys.
    noise: u32,
}

impl<'a, 'c, 'r> Builder<'a, 'c, 'r> {
    pub fn new(lab: &'a Lab, choices: &'c mut Choices<'r>) -> Self {
        Builder { lab, noise: choices.swarm(&[1, 0, 1, 4]), choices }
    }

    /// Which of `count` places matters, from 0. Bugs gather at the ends.
    pub fn place(&mut self, count: usize) -> usize {
        match self.choices.weighted(&[(2, Place::Last), (5, Place::Any), (1, Place::First)]) {
            Place::Last => count - 1,
            Place::Any => self.choices.below(count),
            Place::First => 0,
        }
    }

    /// A closed term that converges, to something other than the parcel.
    pub fn decoy(&mut self) -> Term<'a> {
        let decoys = [(8, Decoy::Object), (4, Decoy::Function), (self.noise, Decoy::Ordinary)];
        match self.choices.weighted(&decoys) {
            Decoy::Object => self.object(&[]),
            Decoy::Function => self.lambda(X, self.var(X)),
            Decoy::Ordinary => self.ordinary().term,
        }
    }

    /// A small term from the ordinary generator, or `[]` if that one does not converge.
    pub fn ordinary(&mut self) -> Ordinary<'a> {
        let lab = self.lab;
        let budget = self.choices.between(1, 12) as isize;
        let term = Terms::new(lab, self.choices).computation(Scope::EMPTY, budget);
        let run = lab.quietly(|| small_step::Paper.run(lab, &Config::of(lab, term), TRIAL_FUEL));
        match run.answer.filter(|_| run.outcome == Outcome::Value) {
            Some(end) => {
                Ordinary { term, steps: run.steps as usize, garbage: end.size() - end.term.size() }
            }
            None => Ordinary { term: self.object(&[]), steps: 1, garbage: 1 },
        }
    }

    pub fn var(&self, x: Name) -> Term<'a> {
        Kind::Var(x).term(self.lab)
    }

    pub fn object(&self, methods: &[(Name, Term<'a>)]) -> Term<'a> {
        let method = |&(label, body)| Method { label, code: Abs { param: S, body } };
        Kind::Object(self.lab.collect(methods.iter().map(method))).term(self.lab)
    }

    pub fn select(&self, a: Term<'a>, label: Name) -> Term<'a> {
        self.select_at(a, Selector::Label(label))
    }

    pub fn select_at(&self, a: Term<'a>, at: Selector) -> Term<'a> {
        Kind::Select(a, at).term(self.lab)
    }

    pub fn update(&self, a: Term<'a>, label: Name, body: Term<'a>) -> Term<'a> {
        self.update_at(a, Selector::Label(label), body)
    }

    pub fn update_at(&self, a: Term<'a>, at: Selector, body: Term<'a>) -> Term<'a> {
        Kind::Update(a, at, Abs { param: S, body }).term(self.lab)
    }

    pub fn clone_of(&self, a: Term<'a>) -> Term<'a> {
        Kind::Clone(a).term(self.lab)
    }

    pub fn let_in(&self, param: Name, a: Term<'a>, body: Term<'a>) -> Term<'a> {
        Kind::Let(a, Abs { param, body }).term(self.lab)
    }

    /// `a; b`.
    pub fn then(&self, a: Term<'a>, b: Term<'a>) -> Term<'a> {
        self.let_in(Name::UNUSED, a, b)
    }

    /// `let x = a in x`, which keeps `a` out of tail position.
    pub fn awaited(&self, a: Term<'a>) -> Term<'a> {
        self.let_in(X, a, self.var(X))
    }

    pub fn lambda(&self, param: Name, body: Term<'a>) -> Term<'a> {
        Kind::Lambda(Abs { param, body }).term(self.lab)
    }

    pub fn apply(&self, function: Term<'a>, argument: Term<'a>) -> Term<'a> {
        Kind::Apply(function, argument).term(self.lab)
    }
}
