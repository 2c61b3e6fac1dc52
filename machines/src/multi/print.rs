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
                write!(f, "{a} {}", above(3, b))
            }
            Kind::Apply(a, b) => write!(f, "{} {}", above(3, a), above(3, b)),
            Kind::Add(a, b) => write!(f, "{} + {}", above(1, a), above(2, b)),
            Kind::Boundary(Language::ByName, ty, e) => write!(f, "NV[{ty}] {}", above(3, e)),
            Kind::Boundary(Language::ByValue, ty, e) => write!(f, "VN[{ty}] {}", above(3, e)),
        })
    }
}

/// `e`, in parentheses if it binds less tightly than `level`.
fn above(level: u8, e: Term<'_>) -> impl Display {
    let tightness = match e.kind {
        Kind::Lambda(..) => 0,
        Kind::Add(..) => 1,
        Kind::Apply(..) | Kind::Boundary(..) => 2,
        _ => 3,
    };
    fmt::from_fn(move |f| if tightness < level { write!(f, "({e})") } else { e.fmt(f) })
}

impl Display for Program<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.term, if self.allows_addition { " with addition" } else { "" })
    }
}
