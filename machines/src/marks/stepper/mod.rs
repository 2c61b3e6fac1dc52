//! The stepper (section 3.3 and appendix A.1): an annotated program outputs values, from which the
//! configurations of the source program are reconstructed.

mod aliases;
pub mod annotate;
pub mod clean;
pub mod configs;
mod names;
pub mod reconstruct;
mod run;
pub mod show;

pub use aliases::Aliases;
pub use names::{Names, placed_keys};
pub use run::Annotated;

use super::cekd::{Defined, Env, Value};
use super::{Expr, Kind};
use crate::{Lab, Outcome, deep};

/// `↦s`: the value of an expression made of constants, variables and `cons`.
fn evaluate_statically<'a>(
    lab: &'a Lab,
    c: Expr<'a>,
    e: Env<'a>,
    defined: Defined<'a>,
) -> Result<Value<'a>, Outcome> {
    let part = |c| deep(|| evaluate_statically(lab, c, e, defined));
    let value = match c.kind {
        Kind::Atom(atom) => Some(Value::Atom(atom)),
        Kind::Var(x) => e.get(x),
        Kind::Top(f) => defined.iter().find(|&(name, _)| name == f).map(|(_, v)| v),
        Kind::Cons(c1, c2) => Some(Value::pair(lab, part(c1)?, part(c2)?)),
        _ => None,
    };
    value.ok_or(Outcome::Stuck)
}
