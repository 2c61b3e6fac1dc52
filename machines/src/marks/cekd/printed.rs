//! The machine exactly as Figure 3.3 prints it.

use super::{Env, Rules};
use crate::Lab;
use crate::marks::Expr;

pub struct AsPrinted;

impl Rules for AsPrinted {
    fn mark_environment<'a>(&self, _: &'a Lab, e: Env<'a>, _: Expr<'a>) -> Env<'a> {
        e
    }
}
