//! Planted bugs in the printer.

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
    fn extends_right(&self, term: Term<'_>) -> bool {
        matches!(term.kind, Kind::Let(..) | Kind::Lambda(_))
    }
}
