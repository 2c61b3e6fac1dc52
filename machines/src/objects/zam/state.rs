//! Instructions and configurations of the abstract machine.

use crate::objects::{Loc, Object, Selector, Store};
use crate::{Lab, List};

/// An instruction.
#[derive(Clone, Copy)]
pub enum Op<'a> {
    /// Counted from 1.
    Access(u32),
    Object(Object<'a, Code<'a>>),
    Select(Selector),
    Update(Selector, Code<'a>),
    Clone,
    Let(Code<'a>),
    Cur(Code<'a>),
    Apply,
    Grab,
    Pushmark,
    Return,
}

/// `ops`.
pub type Code<'a> = &'a [Op<'a>];

/// `E`.
pub type Env<'a> = List<'a, Value<'a>>;

/// `(ops, E)`: a closure, a return address or a stored method.
#[derive(Clone, Copy)]
pub struct Frame<'a> {
    pub ops: Code<'a>,
    pub env: Env<'a>,
}

/// `ι` or `fun(ops, E)`.
#[derive(Clone, Copy)]
pub enum Value<'a> {
    Loc(Loc),
    Fun(Frame<'a>),
}

/// An item of the argument stack.
#[derive(Clone, Copy)]
pub enum Arg<'a> {
    Value(Value<'a>),
    /// `◇`, below the arguments of one call.
    Mark,
}

/// `((ops, E, AS, RS), Σ)`.
#[derive(Clone)]
pub struct State<'a> {
    pub ops: Code<'a>,
    pub env: Env<'a>,
    pub args: List<'a, Arg<'a>>,
    pub returns: List<'a, Frame<'a>>,
    pub store: Store<'a, Frame<'a>>,
}

impl<'a> State<'a> {
    /// `((ops, [], [], []), [])`.
    #[inline]
    pub fn of(lab: &'a Lab, ops: Code<'a>) -> State<'a> {
        let store = Store::new(lab);
        State { ops, env: List::EMPTY, args: List::EMPTY, returns: List::EMPTY, store }
    }

    /// Whether this is `(([], E, [V], []), Σ)`.
    #[inline]
    pub fn is_terminal(&self) -> bool {
        self.ops.is_empty()
            && self.returns.is_empty()
            && self.args.pop_value().is_some_and(|(_, below)| below.is_empty())
    }

    /// Goes on with `ops`, and with `value` on top of `args`.
    #[inline]
    pub(super) fn produce(
        &mut self,
        lab: &'a Lab,
        ops: Code<'a>,
        value: Value<'a>,
        args: Args<'a>,
    ) {
        self.ops = ops;
        self.args = args.push(lab, Arg::Value(value));
    }

    /// Goes on in `frame`.
    #[inline]
    pub(super) fn resume(&mut self, frame: Frame<'a>) {
        self.ops = frame.ops;
        self.env = frame.env;
    }

    /// Goes on in `callee`, with `argument` added to its environment.
    #[inline]
    pub(super) fn enter(&mut self, lab: &'a Lab, callee: Frame<'a>, argument: Value<'a>) {
        self.ops = callee.ops;
        self.env = callee.env.push(lab, argument);
    }

    /// Saves `ops` and the current environment on the return stack.
    #[inline]
    pub(super) fn save(&mut self, lab: &'a Lab, ops: Code<'a>) {
        self.returns = self.returns.push(lab, self.close(ops));
    }

    /// `ops` with the current environment.
    #[inline]
    pub(super) fn close(&self, ops: Code<'a>) -> Frame<'a> {
        Frame { ops, env: self.env }
    }
}

type Args<'a> = List<'a, Arg<'a>>;

/// The patterns that rules match the argument stack against.
pub(super) trait Patterns<'a>: Sized {
    fn pop_mark(self) -> Option<Self>;
    fn pop_value(self) -> Option<(Value<'a>, Self)>;
    fn pop_loc(self) -> Option<(Loc, Self)>;
    fn pop_fun(self) -> Option<(Frame<'a>, Self)>;
}

impl<'a> Patterns<'a> for Args<'a> {
    #[inline]
    fn pop_mark(self) -> Option<Self> {
        let (Arg::Mark, below) = self.pop()? else { return None };
        Some(below)
    }

    #[inline]
    fn pop_value(self) -> Option<(Value<'a>, Self)> {
        let (Arg::Value(value), below) = self.pop()? else { return None };
        Some((value, below))
    }

    #[inline]
    fn pop_loc(self) -> Option<(Loc, Self)> {
        let (Value::Loc(loc), below) = self.pop_value()? else { return None };
        Some((loc, below))
    }

    #[inline]
    fn pop_fun(self) -> Option<(Frame<'a>, Self)> {
        let (Value::Fun(closure), below) = self.pop_value()? else { return None };
        Some((closure, below))
    }
}

/// Item `j` of an environment, counted from 1.
#[inline]
pub(super) fn lookup<T: Copy>(env: List<'_, T>, j: u32) -> Option<T> {
    env.iter().nth(j.checked_sub(1)? as usize)
}
