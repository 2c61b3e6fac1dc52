//! What can be observed of a run, in a form that every machine can give.

use std::fmt::{self, Display, Formatter};

use super::{Atom, Definition, Expr, Kind};
use crate::{Name, deep, separated};

/// A value is a closed expression: a constant, a `lambda`, or a `cons` of values.
#[derive(Clone, Copy, PartialEq)]
pub struct Answer<'a> {
    /// The final top-level environment, in the order of definition. Empty after an error.
    pub definitions: &'a [Definition<'a>],
    /// Each port and value that was output, in order.
    pub outputs: &'a [(Name, Expr<'a>)],
}

impl<'a> Answer<'a> {
    /// The value of the last definition.
    pub fn value(&self) -> Option<Datum<'a>> {
        self.definitions.last().map(|definition| Datum(definition.body))
    }

    pub fn size(&self) -> usize {
        let values = self.definitions.iter().map(|definition| definition.body);
        values.chain(self.outputs.iter().map(|&(_, value)| value)).map(|value| value.size()).sum()
    }
}

/// `3 [f = (lambda (x) x)] [output j: 1, j: 2]`.
impl Display for Answer<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut gap = "";
        if let Some((last, earlier)) = self.definitions.split_last() {
            Datum(last.body).fmt(f)?;
            for Definition { name, body } in earlier {
                write!(f, " [{name} = {}]", Datum(body))?;
            }
            gap = " ";
        }
        if self.outputs.is_empty() {
            return Ok(());
        }
        let outputs = self
            .outputs
            .iter()
            .map(|(port, v)| fmt::from_fn(move |f| write!(f, "{port}: {}", Datum(v))));
        write!(f, "{gap}[output {}]", separated(outputs, ", "))
    }
}

/// A value as Scheme displays it: `(1 2)`, `(1 . 2)`, `()`, and symbols bare.
#[derive(Clone, Copy)]
pub struct Datum<'a>(pub Expr<'a>);

impl Display for Datum<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.0.kind {
            Kind::Atom(Atom::Null) => f.write_str("()"),
            Kind::Atom(Atom::Symbol(x)) => x.fmt(f),
            Kind::Cons(first, mut rest) => {
                deep(|| write!(f, "({}", Datum(first)))?;
                while let Kind::Cons(item, tail) = rest.kind {
                    deep(|| write!(f, " {}", Datum(item)))?;
                    rest = tail;
                }
                match rest.kind {
                    Kind::Atom(Atom::Null) => f.write_str(")"),
                    _ => write!(f, " . {})", Datum(rest)),
                }
            }
            _ => self.0.fmt(f),
        }
    }
}
