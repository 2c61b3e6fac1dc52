//! Printing types, terms and programs.

use std::fmt::{self, Display, Formatter};

use super::{Effect, Kind, Operator, Program, Setting, Term, Type};
use crate::{Name, deep};

impl Display for Effect {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (word, _) = Effect::SPELLINGS[*self as usize];
        f.write_str(word)
    }
}

impl Display for Operator {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (symbol, _) = Operator::SPELLINGS[*self as usize];
        f.write_str(symbol)
    }
}

impl Display for Type<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        deep(|| match self {
            Type::Int => f.write_str("int"),
            Type::Unit => f.write_str("unit"),
            Type::Ref => f.write_str("ref"),
            Type::Function((takes @ Type::Function(_), gives)) => write!(f, "({takes}) → {gives}"),
            Type::Function((takes, gives)) => write!(f, "{takes} → {gives}"),
            Type::Io(result @ Type::Function(_)) => write!(f, "io ({result})"),
            Type::Io(result) => write!(f, "io {result}"),
        })
    }
}

impl Display for Kind<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        deep(|| match *self {
            Kind::Var(x) => x.fmt(f),
            Kind::Int(n) => n.fmt(f),
            Kind::Unit => f.write_str("()"),
            Kind::Throw => f.write_str("throw"),
            Kind::Lambda(x, ty, body) => write!(f, "λ{x}:{ty}. {body}"),
            Kind::Let(Name::UNUSED, a, b) => write!(f, "{}; {b}", above(Level::Assignment, a)),
            Kind::Let(x, a, b) => write!(f, "let {x} = {a} in {b}"),
            Kind::Try(a, b) => write!(f, "try {a} catch {b}"),
            Kind::Assign(a, b) => write!(f, "{} := {}", above(Level::Sum, a), above(Level::Sum, b)),
            Kind::Add(a, b) => {
                write!(f, "{} + {}", above(Level::Sum, a), above(Level::Application, b))
            }
            Kind::Apply(a, b) => {
                write!(f, "{} {}", above(Level::Application, a), above(Level::Atom, b))
            }
            Kind::Prefix(Operator::Read, a) => write!(f, "!{}", above(Level::Atom, a)),
            Kind::Prefix(operator, a) => {
                write!(f, "{operator} {}", above(Level::Atom, a))
            }
        })
    }
}

/// How tightly a form binds, from the loosest on.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Binder,
    Assignment,
    Sum,
    Application,
    Atom,
}

/// `e`, in parentheses if it binds less tightly than `level`.
fn above(level: Level, e: Term<'_>) -> impl Display {
    let tightness = match e {
        Kind::Lambda(..) | Kind::Let(..) | Kind::Try(..) => Level::Binder,
        Kind::Assign(..) => Level::Assignment,
        Kind::Add(..) => Level::Sum,
        Kind::Apply(..) | Kind::Prefix(..) => Level::Application,
        Kind::Var(_) | Kind::Int(_) | Kind::Unit | Kind::Throw => Level::Atom,
    };
    fmt::from_fn(move |f| if tightness < level { write!(f, "({e})") } else { e.fmt(f) })
}

impl Display for Program<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Setting { effect, is_repaired } = self.setting;
        let repaired = if is_repaired { " repaired" } else { "" };
        write!(f, "{effect}{repaired}: {}", self.term)
    }
}
