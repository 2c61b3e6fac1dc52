//! Printing types, terms and programs.

use std::fmt::{self, Display, Formatter};

use super::{Kind, Language, Node, Program, Term, Type};
use crate::deep;

impl Display for Type<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        deep(|| match self {
            Type::Nat => f.write_str("ℕ"),
            Type::Answer => f.write_str("σ"),
            Type::Arrow((takes @ Type::Arrow(_), gives)) => write!(f, "({takes}) → {gives}"),
            Type::Arrow((takes, gives)) => write!(f, "{takes} → {gives}"),
        })
    }
}

impl Display for Node<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        deep(|| match self.kind {
            Kind::Var(x) => x.fmt(f),
            Kind::Number(n) => n.fmt(f),
            Kind::Bottom => f.write_str("↑"),
            Kind::Lambda(x, Some(ty), body) => write!(f, "λ{x}:{ty}. {body}"),
            Kind::Lambda(x, None, body) => write!(f, "λ{x}. {body}"),
            Kind::Apply(a, b) if matches!(a.kind, Kind::Apply(..)) => {
                write!(f, "{a} {}", above(Level::Atom, b))
            }
            Kind::Apply(a, b) => write!(f, "{} {}", above(Level::Atom, a), above(Level::Atom, b)),
            Kind::Add(a, b) => {
                write!(f, "{} + {}", above(Level::Sum, a), above(Level::Application, b))
            }
            Kind::Boundary(Language::ByName, ty, e) => {
                write!(f, "NV[{ty}] {}", above(Level::Atom, e))
            }
            Kind::Boundary(Language::ByValue, ty, e) => {
                write!(f, "VN[{ty}] {}", above(Level::Atom, e))
            }
        })
    }
}

/// How tightly a form binds, from the loosest on.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Binder,
    Sum,
    Application,
    Atom,
}

/// `e`, in parentheses if it binds less tightly than `level`.
fn above(level: Level, e: Term<'_>) -> impl Display {
    let tightness = match e.kind {
        Kind::Lambda(..) => Level::Binder,
        Kind::Add(..) => Level::Sum,
        Kind::Apply(..) | Kind::Boundary(..) => Level::Application,
        Kind::Var(_) | Kind::Number(_) | Kind::Bottom => Level::Atom,
    };
    fmt::from_fn(move |f| if tightness < level { write!(f, "({e})") } else { e.fmt(f) })
}

impl Display for Program<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.term, if self.allows_addition { " with addition" } else { "" })
    }
}
