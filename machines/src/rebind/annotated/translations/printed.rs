//! The definitions that are different in the paper.

use super::{Kind, Paper, Rules, Term};

/// Definition 12 as printed, which speaks of `let₁` and not of `letrec₁`.
pub struct Definition12;

impl Rules for Definition12 {
    fn is_zero_redex(&self, a: Term<'_>) -> bool {
        matches!(a.kind, Kind::Let(..)) && Paper.is_zero_redex(a)
    }
}
