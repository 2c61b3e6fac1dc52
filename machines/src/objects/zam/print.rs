//! Printing code and states, in the notation that [`parse`](super::parse) reads.

use std::fmt::{self, Display, Formatter};

use super::{Arg, Code, Frame, Op, State, Value};
use crate::objects::print;
use crate::{List, Name, deep, separated};

/// `[op, ...]`.
pub fn listing(code: Code<'_>) -> impl Display {
    fmt::from_fn(move |f| deep(|| write!(f, "[{}]", separated(code, ", "))))
}

/// A [`listing`] with `•` for the next instruction, or for the whole code if it has run out.
pub(super) fn around_next(code: Code<'_>) -> impl Display {
    fmt::from_fn(move |f| match code {
        [] => write!(f, "{}", Name::HOLE),
        [_] => write!(f, "[{}]", Name::HOLE),
        [_, rest @ ..] => write!(f, "[{}, {}]", Name::HOLE, separated(rest, ", ")),
    })
}

/// `[item, ...]`.
pub(super) fn items<T: Copy + Display>(list: List<'_, T>) -> impl Display {
    fmt::from_fn(move |f| deep(|| write!(f, "[{}]", separated(list.iter(), ", "))))
}

impl Display for Op<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Op::Access(j) => write!(f, "access {j}"),
            Op::Object(methods) => {
                write!(f, "object {}", print::object(methods, |code, f| listing(code).fmt(f)))
            }
            Op::Select(selector) => write!(f, "select {selector}"),
            Op::Update(selector, body) => write!(f, "update({selector}, {})", listing(body)),
            Op::Clone => f.write_str("clone"),
            Op::Let(body) => write!(f, "let {}", listing(body)),
            Op::Cur(body) => write!(f, "cur {}", listing(body)),
            Op::Apply => f.write_str("apply"),
            Op::Grab => f.write_str("grab"),
            Op::Pushmark => f.write_str("pushmark"),
            Op::Return => f.write_str("return"),
        }
    }
}

impl Display for Frame<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {})", listing(self.ops), items(self.env))
    }
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Value::Loc(loc) => loc.fmt(f),
            Value::Fun(closure) => write!(f, "fun{closure}"),
        }
    }
}

impl Display for Arg<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Arg::Value(value) => value.fmt(f),
            Arg::Mark => f.write_str("◇"),
        }
    }
}

impl State<'_> {
    /// This state with `•` for what the next transition looks at.
    pub fn around_control(&self) -> impl Display {
        fmt::from_fn(|f| self.write(f, around_next(self.ops)))
    }

    fn write(&self, f: &mut Formatter<'_>, ops: impl Display) -> fmt::Result {
        let env = items(self.env);
        let args = items(self.args);
        let returns = items(self.returns);
        write!(f, "(({ops}, {env}, {args}, {returns}), {})", self.store)
    }
}

impl Display for State<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.write(f, listing(self.ops))
    }
}
