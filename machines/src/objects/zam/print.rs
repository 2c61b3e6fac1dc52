//! Printing code and states, in the notation that [`parse`](super::parse) reads.

use std::fmt::{self, Display, Formatter};

use super::{Arg, Code, Frame, Op, State, Value};
use crate::objects::print;
use crate::{List, deep, separated};

/// `[op, ...]`.
pub fn listing(code: Code<'_>) -> impl Display {
    fmt::from_fn(move |f| deep(|| write!(f, "[{}]", separated(code, ", "))))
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

impl Display for State<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let (env, args, returns) = (items(self.env), items(self.args), items(self.returns));
        write!(f, "(({}, {env}, {args}, {returns}), {})", listing(self.ops), self.store)
    }
}
