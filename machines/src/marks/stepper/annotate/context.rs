//! What every annotation function is parameterised by.

use std::cell::RefCell;
use std::collections::HashMap;

use super::{Rule, Rules};
use crate::marks::stepper::Names;
use crate::marks::stepper::names::Tag;
use crate::marks::{Atom, Expr, Kind, Node, Program};
use crate::{Lab, Limit, Meter, Name, Outcome, deep};

pub struct Annotating<'a> {
    pub lab: &'a Lab,
    pub rules: &'static dyn Rules,
    pub names: Names<'a>,
    /// `debug`, then the keys `k⃗`.
    pub observed: &'a [Name],
    pub(super) meter: Meter<'a, Rule>,
    pub(super) null: Expr<'a>,
    pub(super) quoted: Shared<'a>,
    pub(super) wrapped: Shared<'a>,
    temporaries: &'a [Expr<'a>],
}

impl<'a> Annotating<'a> {
    /// For `program` and its configurations. Gives up if the annotation would not fit in memory.
    pub fn new(
        lab: &'a Lab,
        rules: &'static dyn Rules,
        program: Program<'a>,
        names: Names<'a>,
        keys: &[Name],
    ) -> Result<Self, Outcome> {
        if estimated_bytes(program) > lab.limits().memory {
            return Err(Outcome::Unknown(Limit::Memory));
        }
        Ok(Annotating {
            lab,
            rules,
            names,
            observed: lab.copy(&[&[names.debug], keys].concat()),
            meter: Meter::start(lab, 0),
            null: Atom::Null.expr(lab),
            quoted: Shared::default(),
            wrapped: Shared::default(),
            temporaries: lab.collect(names.temporaries.iter().map(|&t| Kind::Var(t).expr(lab))),
        })
    }

    /// `tᵢ`.
    pub(crate) fn t(&self, i: usize) -> Expr<'a> {
        self.temporaries[i]
    }

    /// `t₁ ... tₙ`.
    pub(crate) fn first_temporaries(&self, n: usize) -> &'a [Expr<'a>] {
        &self.temporaries[1..][..n]
    }

    pub(crate) fn symbol(&self, name: Name) -> Expr<'a> {
        Atom::Symbol(name).expr(self.lab)
    }

    pub(super) fn cons(&self, first: Expr<'a>, rest: Expr<'a>) -> Expr<'a> {
        Kind::Cons(first, rest).expr(self.lab)
    }

    pub(super) fn list(&self, items: &[Expr<'a>]) -> Expr<'a> {
        items.iter().rfold(self.null, |rest, item| self.cons(item, rest))
    }

    /// `(list 'tag C ...)`.
    pub(super) fn tagged(&self, tag: Tag, items: &[Expr<'a>]) -> Expr<'a> {
        self.cons(tag.expr(self.lab), self.list(items))
    }
}

/// Each operand gets a mark that lists the live variables, and each node of that list lists them
/// too.
fn estimated_bytes(program: Program<'_>) -> usize {
    let mut bytes = 0_usize;
    program.walk(|expr| {
        let mut parts = 0;
        expr.kind.for_each_child(|_| parts += 1);
        let live: usize = parts + expr.free().len();
        let mark = live.saturating_mul(256 + 4 * live);
        bytes = bytes.saturating_add(mark.saturating_mul(1 + parts)).saturating_add(2048);
    });
    bytes
}

/// Translates each source node once. Every breakpoint quotes all that is under it, so without
/// sharing a deep program would take quadratic space.
#[derive(Default)]
pub(super) struct Shared<'a>(RefCell<HashMap<*const Node<'a>, Expr<'a>>>);

impl<'a> Shared<'a> {
    pub(super) fn of(&self, source: Expr<'a>, translate: impl FnOnce() -> Expr<'a>) -> Expr<'a> {
        let known = self.0.borrow().get(&std::ptr::from_ref(source)).copied();
        known.unwrap_or_else(|| {
            let translation = deep(translate);
            self.0.borrow_mut().insert(source, translation);
            translation
        })
    }
}
