//! The registers that every rule has, and the configurations that rules build from them.

use super::{Config, Env, Frame, Kont, Topenv, Value};
use crate::Lab;
use crate::marks::Expr;

/// `⟨K, M⟩` and `D`. For a rule of Figure 3.4, `⟨K, M⟩` is the pair under the matched frame.
#[derive(Clone, Copy)]
pub struct Registers<'a> {
    pub lab: &'a Lab,
    pub k: Kont<'a>,
    pub d: &'a Topenv<'a>,
}

impl<'a> Registers<'a> {
    /// `⟨V, ⟨K, ∅⟩, D⟩`: a value leaves the marks of its expression behind.
    #[inline(always)]
    pub(super) fn give(self, v: Value<'a>) -> Config<'a> {
        Config::Value(v, self.k.unmarked(), self.d)
    }

    /// `⟨C, E|fv(C), ⟨K, M⟩, D⟩`.
    #[inline(always)]
    pub(super) fn evaluate(self, c: Expr<'a>, e: Env<'a>) -> Config<'a> {
        Config::Expr(c, e.restrict(self.lab, &[c]), self.k, self.d)
    }

    /// The registers with `⟨⟨frame, ⟨K, M⟩⟩, ∅⟩`.
    #[inline(always)]
    pub(super) fn push(self, frame: Frame<'a>) -> Registers<'a> {
        Registers { k: self.k.push(self.lab, frame), ..self }
    }
}
