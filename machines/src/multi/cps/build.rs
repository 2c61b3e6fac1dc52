//! Writing the terms of the translations as the figures do, with Rust's binders for theirs.

use std::cell::{Cell, RefCell};
use std::collections::HashMap;

use crate::multi::{Kind, Term};
use crate::{Lab, Name, deep};

pub struct Builder<'a> {
    pub lab: &'a Lab,
    /// The names in the source that a new variable could clash with. From each, all names
    /// with its letter are known to be taken up to, but not including, the number that it has here.
    taken: RefCell<HashMap<Name, u32>>,
    /// The number of the innermost new variable in scope. Those inside it get larger ones.
    depth: Cell<u32>,
}

impl<'a> Builder<'a> {
    /// A builder whose variables differ from all those of `source`.
    pub fn new(lab: &'a Lab, source: Term<'a>) -> Self {
        let mut taken = HashMap::new();
        source.walk(&mut |kind| {
            if let Kind::Var(x) | Kind::Lambda(x, ..) = kind
                && x.is_numbered()
            {
                taken.insert(x, 0);
            }
        });
        Builder { lab, taken: RefCell::new(taken), depth: Cell::new(0) }
    }

    /// `λx. body(x)`, where `x` starts with `letter`.
    pub fn lambda(&self, letter: char, body: impl FnOnce(Term<'a>) -> Term<'a>) -> Term<'a> {
        let outer = self.depth.get();
        let number = self.unused(Name::letter(letter), outer + 1);
        let x = Name::letter(letter).numbered(number);
        self.depth.set(number);
        let body = deep(|| body(Kind::Var(x).term(self.lab)));
        self.depth.set(outer);
        Kind::Lambda(x, None, body).term(self.lab)
    }

    /// The first number from `number` on that gives `letter` a name of its own.
    fn unused(&self, letter: Name, mut number: u32) -> u32 {
        let mut taken = self.taken.borrow_mut();
        let mut passed = Vec::new();
        while let Some(&next) = taken.get(&letter.numbered(number)) {
            passed.push(letter.numbered(number));
            number = next.max(number + 1);
        }
        for x in passed {
            taken.insert(x, number);
        }
        number
    }

    /// `function a1 ... an`.
    pub fn call<const N: usize>(&self, function: Term<'a>, arguments: [Term<'a>; N]) -> Term<'a> {
        arguments
            .into_iter()
            .fold(function, |function, argument| function.apply(self.lab, argument))
    }

    /// `computation (λx. rest(x))`, where `x` starts with `letter`.
    pub fn bind(
        &self,
        computation: Term<'a>,
        letter: char,
        rest: impl FnOnce(Term<'a>) -> Term<'a>,
    ) -> Term<'a> {
        self.call(computation, [self.lambda(letter, rest)])
    }

    /// `λk. k v`.
    pub fn unit(&self, v: impl FnOnce() -> Term<'a>) -> Term<'a> {
        self.lambda('k', |k| self.call(k, [v()]))
    }

    /// `λI. I`.
    pub fn identity(&self) -> Term<'a> {
        self.lambda('i', |i| i)
    }
}
