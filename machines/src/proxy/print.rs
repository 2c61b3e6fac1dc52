//! Printing expressions and states, with sugar wherever it fits.

use std::fmt::{self, Display, Formatter};

use super::{Binary, Constant, Heap, Kind, Node, Raw, State, Term, Unary};
use crate::{Name, deep, separated};

/// How tightly a form binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sequence,
    Lambda,
    Statement,
    Comparison,
    Sum,
    Product,
    Application,
    Postfix,
}

impl Display for Constant<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Constant::Number(n) => n.fmt(f),
            Constant::String(text) => quote(f, text),
            Constant::Boolean(b) => b.fmt(f),
            Constant::Unit => f.write_str("unit"),
        }
    }
}

/// Writes `text` a piece at a time, so that a printer that is cut short stops early.
fn quote(f: &mut Formatter<'_>, mut text: &str) -> fmt::Result {
    f.write_str("\"")?;
    while !text.is_empty() {
        let (piece, rest) = text.split_at(text.floor_char_boundary(4 << 10));
        f.write_str(&piece.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))?;
        text = rest;
    }
    f.write_str("\"")
}

impl Display for Node<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        at(Level::Sequence, self).fmt(f)
    }
}

fn level(e: Term<'_>) -> Level {
    match e.kind {
        Kind::Apply(function, _) if matches!(function.kind, Kind::Lambda(..)) => Level::Sequence,
        Kind::Lambda(..) => Level::Lambda,
        Kind::If(..) | Kind::Set(..) => Level::Statement,
        Kind::Binary(Binary::Add | Binary::Subtract, ..) => Level::Sum,
        Kind::Binary(Binary::Multiply | Binary::Divide, ..) => Level::Product,
        Kind::Binary(..) => Level::Comparison,
        Kind::Apply(..) | Kind::Unary(..) | Kind::Proxy(_) | Kind::IsProxy(_) => Level::Application,
        Kind::Constant(Constant::Number(n)) if n < 0.0 => Level::Application,
        _ => Level::Postfix,
    }
}

/// `e`, in parentheses if it binds less tightly than `least`.
fn at(least: Level, e: Term<'_>) -> impl Display {
    fmt::from_fn(move |f| {
        deep(|| if level(e) < least { write!(f, "({e})") } else { print(f, least, e) })
    })
}

fn print(f: &mut Formatter<'_>, least: Level, e: Term<'_>) -> fmt::Result {
    let operand = |e| at(Level::Postfix, e);
    match e.kind {
        Kind::Var(x) => x.fmt(f),
        Kind::Constant(c) => c.fmt(f),
        Kind::Address(a) => Raw::Address(a).fmt(f),
        Kind::Lambda(Name::UNUSED, body) => write!(f, "λ. {}", at(least, body)),
        Kind::Lambda(x, body) => write!(f, "λ{x}. {}", at(least, body)),
        Kind::Apply(function, a) => match function.kind {
            Kind::Lambda(Name::UNUSED, body) => write!(f, "{}; {body}", at(Level::Statement, a)),
            Kind::Lambda(x, body) => write!(f, "let {x} = {}; {body}", at(Level::Lambda, a)),
            _ => write!(f, "{} {}", at(Level::Application, function), operand(a)),
        },
        Kind::If(test, yes, no) => write!(
            f,
            "if {} then {} else {}",
            at(Level::Statement, test),
            at(Level::Statement, yes),
            at(Level::Statement, no)
        ),
        Kind::Unary(op @ (Unary::Negate | Unary::Not), a) => {
            write!(f, "{}{}", op.spelling(), operand(a))
        }
        Kind::Unary(op, a) => write!(f, "{} {}", op.spelling(), operand(a)),
        Kind::Binary(op, a, b) => {
            let (left, right) = match level(e) {
                Level::Comparison => (Level::Sum, Level::Sum),
                Level::Sum => (Level::Sum, Level::Product),
                _ => (Level::Product, Level::Application),
            };
            write!(f, "{} {} {}", at(left, a), op.spelling(), at(right, b))
        }
        Kind::Record(parts) => {
            let fields = parts
                .chunks(2)
                .map(|field| fmt::from_fn(move |f| write!(f, "{}: {}", key(field[0]), field[1])));
            write!(f, "{{{}}}", separated(fields, ", "))
        }
        Kind::Get(record, index) => access(f, record, index),
        Kind::Set(record, index, value) => {
            access(f, record, index)?;
            write!(f, " := {}", at(Level::Statement, value))
        }
        Kind::Proxy(a) => write!(f, "proxy {}", operand(a)),
        Kind::IsProxy(a) => write!(f, "isProxy {}", operand(a)),
    }
}

/// The string that `e` is, if that can be written as a name.
fn word<'a>(e: Term<'a>) -> Option<&'a str> {
    let Kind::Constant(Constant::String(text)) = e.kind else { return None };
    let is_reserved = matches!(text, "" | "true" | "false");
    let is_alphabetic = text.bytes().all(|byte| byte.is_ascii_alphabetic());
    (is_alphabetic && !is_reserved).then_some(text)
}

fn key(e: Term<'_>) -> impl Display {
    fmt::from_fn(move |f| match (word(e), e.kind) {
        (Some(word), _) => f.write_str(word),
        (_, Kind::Constant(c)) if c != Constant::Unit && level(e) == Level::Postfix => c.fmt(f),
        _ => write!(f, "({e})"),
    })
}

fn access(f: &mut Formatter<'_>, record: Term<'_>, index: Term<'_>) -> fmt::Result {
    match word(index) {
        Some(word) => write!(f, "{}.{word}", at(Level::Postfix, record)),
        None => write!(f, "{}[{index}]", at(Level::Postfix, record)),
    }
}

impl Display for Raw<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Raw::Constant(c) => c.fmt(f),
            Raw::Address(a) => write!(f, "@{}", a + 1),
            Raw::Function => f.write_str("<function>"),
        }
    }
}

/// `[@1 ↦ {"a": 1}, ...]`.
impl<V: Copy + Display> Display for Heap<'_, V> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let records = (0..).zip(self.records()).map(|(a, record)| {
            let fields = record
                .iter()
                .map(|(key, value)| fmt::from_fn(move |f| write!(f, "{key}: {value}")));
            fmt::from_fn(move |f| {
                write!(f, "{} ↦ {{{}}}", Raw::Address(a), separated(fields.clone(), ", "))
            })
        });
        write!(f, "[{}]", separated(records, ", "))
    }
}

impl Display for State<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.value {
            Some(value) => with_heap(value, &self.heap).fmt(f),
            None => self.heap.fmt(f),
        }
    }
}

/// `e`, and then the heap unless that is empty.
pub(super) fn with_heap(e: Term<'_>, heap: &Heap<'_, Term<'_>>) -> impl Display {
    fmt::from_fn(move |f| match heap.records() {
        [] => e.fmt(f),
        _ => write!(f, "{e}  {heap}"),
    })
}
