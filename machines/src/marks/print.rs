//! Printing expressions and programs, with sugar wherever it fits.

use std::fmt::{self, Display, Formatter};

use super::parse::is_numeral;
use super::{Atom, Definition, Expr, Kind, Node, Program};
use crate::{Name, deep, separated};

impl Display for Atom {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Atom::Number(n) => n.fmt(f),
            // A key may be a number, and `c-c-m` returns it as a symbol.
            Atom::Symbol(x) if is_numeral(&x.to_string()) => write!(f, "'|{x}|"),
            Atom::Symbol(x) => write!(f, "'{x}"),
            Atom::Primitive(p) => f.write_str(p.spelling()),
            Atom::Null => f.write_str("null"),
            Atom::Boolean(b) => b.fmt(f),
        }
    }
}

impl Display for Node<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        deep(|| match self.kind {
            Kind::Atom(atom) => atom.fmt(f),
            Kind::Var(x) | Kind::Top(x) => x.fmt(f),
            Kind::Lambda(params, body) => write!(f, "(lambda ({}) {body})", separated(params, " ")),
            Kind::App(&[Node { kind: Kind::Lambda([x], body), .. }, bound]) => match *x {
                Name::UNUSED => write!(f, "(begin {bound} {body})"),
                x => write!(f, "(let ({x} {bound}) {body})"),
            },
            Kind::App(parts) => write!(f, "({})", separated(parts, " ")),
            Kind::Cons(first, rest) => cons(f, first, rest),
            Kind::Car(a) => write!(f, "(car {a})"),
            Kind::Cdr(a) => write!(f, "(cdr {a})"),
            Kind::If(test, yes, no) => write!(f, "(if {test} {yes} {no})"),
            Kind::Wcm(key, mark, body) => write!(f, "(w-c-m {key} {mark} {body})"),
            Kind::Ccm([]) => f.write_str("(c-c-m)"),
            Kind::Ccm(keys) => write!(f, "(c-c-m {})", separated(keys, " ")),
            Kind::Output(port, a) => write!(f, "(output {port} {a})"),
        })
    }
}

/// A whole chain at once, so that a long one takes linear time.
fn cons<'a>(f: &mut Formatter<'_>, first: Expr<'a>, mut rest: Expr<'a>) -> fmt::Result {
    let mut items = vec![first];
    while let Kind::Cons(item, tail) = rest.kind {
        items.push(item);
        rest = tail;
    }
    match rest.kind {
        Kind::Atom(Atom::Null) => write!(f, "(list {})", separated(&items, " ")),
        _ => write!(f, "(cons {} {rest}{}", separated(&items, " (cons "), ")".repeat(items.len())),
    }
}

impl Display for Definition<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "(define {} {})", self.name, self.body)
    }
}

/// On one line; or with `{:#}`, one definition a line.
impl Display for Program<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        // `(define main C)` prints as `C`, unless `C` refers to `main`.
        let mut is_lone = matches!(self.0, [only] if only.name == Program::main());
        if is_lone {
            self.walk(|expr| is_lone &= !matches!(expr.kind, Kind::Top(_)));
        }
        if is_lone {
            return self.0[0].body.fmt(f);
        }
        write!(f, "{}", separated(self.0, if f.alternate() { "\n" } else { " " }))
    }
}
