//! Configurations of the FG machine, whether or not a program reaches them.
//!
//! A store may have cycles and garbage, and a variable may be unbound.

use semoracle_machines::Lab;
use semoracle_machines::sec::Kind;
use semoracle_machines::sec::cesk::{Closure, Config, Continuation, Env};
use semoracle_machines::sec::fg::{Kont, Link};

use super::{Scope, Terms, VARIABLES};
use crate::Choices;
use crate::marks::Reach;

/// The cells of a store, and the rest of a configuration.
pub fn config<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
) -> (&'a [Closure<'a>], Config<'a, Kont<'a>>) {
    let is_large = choices.rarely(Reach::SHORT.rarity);
    let mut size =
        || if is_large { choices.spread(4, Reach::FULL.depth) } else { choices.below(6) };
    let depth = size();
    let cells = size();
    let mut terms = Terms::new(lab, choices, true);
    let store = lab.collect((0..cells).map(|_| terms.closure(cells)));
    let mut k = Kont::EMPTY;
    for _ in 0..depth {
        k = k.extend(lab, terms.link(cells));
    }
    let (env, scope) = terms.env(cells);
    if terms.choices.chance(40) {
        return (store, Config::Value(terms.closure(cells), env, k));
    }
    let budget = terms.choices.between(1, 8);
    (store, Config::Term(terms.term(scope, budget), env, k))
}

#[derive(Clone, Copy)]
enum LinkForm {
    Frame,
    Grant,
    Push,
    Call,
}

impl<'a> Terms<'a, '_, '_> {
    fn link(&mut self, cells: usize) -> Link<'a> {
        use LinkForm::*;
        match self.choices.pick(&[Frame, Grant, Push, Call]) {
            Frame => Link::Frame(self.held()),
            Grant => Link::Grant(self.wanted()),
            Push => {
                let (env, scope) = self.env(cells);
                Link::Push(self.term(scope, 4), env)
            }
            Call => Link::Call(self.closure(cells)),
        }
    }

    fn closure(&mut self, cells: usize) -> Closure<'a> {
        let (env, scope) = self.env(cells);
        let budget = self.choices.between(2, 6);
        let Kind::Lambda(function) = &self.function(scope, budget).kind else {
            unreachable!("a function is a λ")
        };
        Closure { function, env }
    }

    /// An environment, and a scope that seldom has a variable more.
    fn env(&mut self, cells: usize) -> (Env<'a>, Scope) {
        let mut bindings = self.lab.vec();
        let mut scope = Scope::default();
        for (index, &x) in VARIABLES.iter().enumerate() {
            if cells > 0 && self.choices.chance(35) {
                bindings.push((x, self.choices.below(cells) as u32));
                scope = scope.with(index);
            } else if self.choices.chance(3) {
                scope = scope.with(index);
            }
        }
        (Env(bindings.into_bump_slice()), scope)
    }
}
