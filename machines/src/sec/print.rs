//! Printing terms, programs and answers.

use std::fmt::{self, Display, Formatter};

use super::{Answer, Component, Function, Kind, Node, Program, Term};
use crate::{Name, deep, separated};

impl Display for Node<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        deep(|| match self.kind {
            Kind::Var(x) => x.fmt(f),
            Kind::Apply(m, n) if matches!(m.kind, Kind::Apply(..)) => {
                write!(f, "{m} {}", operand(n))
            }
            Kind::Apply(m, n) => write!(f, "{} {}", operand(m), operand(n)),
            Kind::Lambda(function) => function.fmt(f),
            Kind::Grant(r, m) => write!(f, "grant {r} in {m}"),
            Kind::Test(r, m, n) => write!(f, "test {r} then {m} else {n}"),
            Kind::Fail => f.write_str("fail"),
            Kind::Frame(r, m) => write!(f, "{r}[{m}]"),
        })
    }
}

impl Display for Function<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Function { name: Name::UNUSED, param, body } => write!(f, "λ {param}. {body}"),
            Function { name, param, body } => write!(f, "λ {name} {param}. {body}"),
        }
    }
}

fn operand(term: Term<'_>) -> impl Display {
    fmt::from_fn(move |f| match term.kind {
        Kind::Var(_) | Kind::Fail | Kind::Frame(..) => term.fmt(f),
        _ => write!(f, "({term})"),
    })
}

impl Display for Component<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "component {} {}", self.permissions, self.source)
    }
}

impl Display for Program<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Program::Term(term) => term.fmt(f),
            Program::Components(all) => write!(f, "{}", separated(*all, " ")),
        }
    }
}

impl Display for Answer<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let decisions =
            self.decisions.iter().map(|&succeeded| if succeeded { "yes" } else { "no" });
        match self.decisions {
            [] => self.result.fmt(f),
            _ => write!(f, "{}  (tests: {})", self.result, separated(decisions, " ")),
        }
    }
}
