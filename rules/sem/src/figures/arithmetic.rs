//! `$(…)` as plain arithmetic.

use crate::text::lexer::{Kind, Token};
use crate::text::scan::nesting;

pub const OPERATORS: [&str; 5] = ["+", "-", "*", "/", "%"];

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Term,
    Arithmetic,
    /// The `$`, or a parenthesis that a reader does not need.
    Hidden,
}

/// What the symbols of one calculus mean beside a sum.
pub struct Surroundings<'s> {
    pub has_own_dollar: bool,
    /// Those that bind less tightly than any sum, such as the arrow of a judgment.
    pub is_loose: &'s dyn Fn(&str) -> bool,
}

struct Bracket {
    holds_arithmetic: bool,
    /// The index of the `$` before it.
    dollar: Option<usize>,
}

fn symbol(token: &Token) -> &str {
    if token.kind == Kind::Fixed { &token.spelling } else { "" }
}

/// The role of each token.
pub fn roles(tokens: &[Token], around: &Surroundings<'_>) -> Vec<Role> {
    let mut roles = vec![Role::Term; tokens.len()];
    let mut open: Vec<Bracket> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let is_in_arithmetic = open.last().is_some_and(|it| it.holds_arithmetic);
        if is_in_arithmetic {
            roles[at] = Role::Arithmetic;
        }
        match nesting(symbol(token)) {
            1 => open.push(bracket(tokens, at, is_in_arithmetic, around)),
            -1 if let Some(dollar) = open.pop().and_then(|it| it.dollar) => {
                roles[dollar] = Role::Hidden;
                let sets_apart = |neighbour: Option<&Token>, facing| {
                    neighbour
                        .map(symbol)
                        .is_none_or(|it| nesting(it) == facing || (around.is_loose)(it))
                };
                if sets_apart(tokens[..dollar].last(), 1) && sets_apart(tokens.get(at + 1), -1) {
                    roles[dollar + 1] = Role::Hidden;
                    roles[at] = Role::Hidden;
                }
            }
            _ => {}
        }
    }
    roles
}

fn bracket(
    tokens: &[Token],
    at: usize,
    is_in_arithmetic: bool,
    around: &Surroundings<'_>,
) -> Bracket {
    let Some(before) = tokens[..at].last().filter(|_| symbol(&tokens[at]) == "(") else {
        return Bracket { holds_arithmetic: false, dollar: None };
    };
    let touches = before.bytes.end == tokens[at].bytes.start;
    if symbol(before) == "$" && (touches || !around.has_own_dollar) {
        return Bracket { holds_arithmetic: true, dollar: Some(at - 1) };
    }
    // After a word come the arguments of a call, which are terms again.
    let is_call = before.spelling.ends_with(|c: char| c.is_alphanumeric() || "')]".contains(c));
    Bracket { holds_arithmetic: is_in_arithmetic && !is_call, dollar: None }
}
