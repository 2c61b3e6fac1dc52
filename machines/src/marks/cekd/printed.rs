//! The machine exactly as Figure 3.3 prints it.

use super::{Config, Env, Frame, Registers, Rule, Rules, Step};
use crate::Name;
use crate::marks::Expr;

pub struct AsPrinted;

impl Rules for AsPrinted {
    /// The environment of the mark is not restricted.
    fn wcm<'a>(
        &self,
        r: Registers<'a>,
        key: Name,
        c1: Expr<'a>,
        c2: Expr<'a>,
        e: Env<'a>,
    ) -> Step<'a> {
        let frame = Frame::Wcm(key, c2, e.restrict(r.lab, &[c2]));
        (Rule::Wcm, Config::Expr(c1, e, r.k.push(r.lab, frame), r.d))
    }
}
