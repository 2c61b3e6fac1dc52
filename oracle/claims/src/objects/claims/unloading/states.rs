//! Running, inspecting and comparing states of the unloading machine.

use semoracle_machines::objects::Term;
use semoracle_machines::objects::equality::alpha_equal;
use semoracle_machines::objects::zam::unload::{
    Decompilation, Derived, Item, Stack, Terms, Unloading,
};
use semoracle_machines::objects::zam::{Code, listing};
use semoracle_machines::{Lab, List, Outcome};

use crate::Failure;
use crate::objects::Objects;

/// Why the check of a case ends early.
pub enum Stop {
    Failed(Failure),
    AtLimit,
}

impl From<Failure> for Stop {
    fn from(failure: Failure) -> Stop {
        Stop::Failed(failure)
    }
}

/// The unloading machine. Its methods give `None` where there is no derivation.
#[derive(Clone, Copy)]
pub struct Unloader<'m, 'a> {
    pub machines: &'m Objects,
    pub lab: &'a Lab,
}

impl<'a> Unloader<'_, 'a> {
    pub fn derive<T>(
        self,
        rule: impl FnOnce(&mut Unloading<'a>) -> Derived<T>,
    ) -> Result<Option<T>, Stop> {
        match self.lab.quietly(|| rule(&mut Unloading::start(self.lab))) {
            Err(Outcome::Unknown(_)) => Err(Stop::AtLimit),
            derived => Ok(derived.ok()),
        }
    }

    /// The state that a u-transition leads to from `p`.
    pub fn step(self, mut p: Decompilation<'a>) -> Result<Option<Decompilation<'a>>, Stop> {
        self.derive(|u| self.machines.unloader.transition(u, &mut p).map(|_| p))
    }

    /// The state after `count` transitions.
    pub fn steps(
        self,
        mut p: Decompilation<'a>,
        count: usize,
    ) -> Result<Option<Decompilation<'a>>, Stop> {
        for _ in 0..count {
            let Some(q) = self.step(p)? else { return Ok(None) };
            p = q;
        }
        Ok(Some(p))
    }

    /// The `a` with `p ⇝ a`.
    pub fn unload(self, p: Decompilation<'a>) -> Result<Option<Term<'a>>, Stop> {
        self.derive(|u| self.machines.unloader.decompile(u, p))
    }

    /// `p` with `change` applied to each term of its environment and its stack.
    pub fn map(
        self,
        p: Decompilation<'a>,
        change: impl Fn(Term<'a>) -> Term<'a>,
    ) -> Decompilation<'a> {
        let env: Vec<_> = p.env.list.iter().map(&change).collect();
        let item = |item| term_of(item).map_or(Item::Mark, |a| Item::Term(change(a)));
        let stack: Vec<_> = p.stack.iter().map(item).collect();
        Decompilation {
            env: Terms { list: List::of(self.lab, &env), ..p.env },
            stack: List::of(self.lab, &stack),
            ..p
        }
    }
}

pub fn term_of(item: Item<'_>) -> Option<Term<'_>> {
    if let Item::Term(a) = item { Some(a) } else { None }
}

/// The terms of the environment and of the stack.
pub fn terms<'a>(p: &Decompilation<'a>) -> impl Iterator<Item = Term<'a>> + use<'a> {
    p.env.list.iter().chain(p.stack.iter().filter_map(term_of))
}

/// Whether `p` and `q` differ only in their terms: the paper's shape-mark equivalence.
pub fn are_alike<'a>(p: &Decompilation<'a>, q: &Decompilation<'a>) -> bool {
    let marks = |stack: Stack<'a>| stack.iter().map(|item| term_of(item).is_none());
    same_code(p.ops, q.ops)
        && p.env.list.iter().count() == q.env.list.iter().count()
        && marks(p.stack).eq(marks(q.stack))
        && p.returns.is(q.returns)
}

/// Whether both are the same state up to the names of bound variables, or both are missing.
pub fn are_same<'a>(p: Option<Decompilation<'a>>, q: Option<Decompilation<'a>>) -> bool {
    match (p, q) {
        (Some(p), Some(q)) => {
            are_alike(&p, &q) && terms(&p).zip(terms(&q)).all(|(a, b)| alpha_equal(a, b))
        }
        (p, q) => p.is_none() && q.is_none(),
    }
}

fn same_code<'a>(left: Code<'a>, right: Code<'a>) -> bool {
    std::ptr::eq(left, right) || listing(left).to_string() == listing(right).to_string()
}
