//! Planted bugs in the printer.

use std::fmt::{self, Formatter};

use super::Rules;
use crate::Variant;
use crate::objects::{Kind, Term};

pub const ALL: &[Variant<dyn Rules>] = &[Variant {
    name: "printer-drops-parentheses",
    about: "an update is printed without parentheses before `.`, `(` and `;`",
    rules: &DropsParentheses,
}];

struct DropsParentheses;

impl Rules for DropsParentheses {
    fn print_operand(&self, f: &mut Formatter<'_>, term: Term<'_>) -> fmt::Result {
        match term.kind {
            Kind::Let(..) | Kind::Lambda(_) => {
                write!(f, "({})", fmt::from_fn(|f| self.print(f, term)))
            }
            _ => self.print(f, term),
        }
    }
}
