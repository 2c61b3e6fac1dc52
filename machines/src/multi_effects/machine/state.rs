//! The states of the machine, and how a program can end.

use std::collections::BTreeSet;
use std::fmt::{self, Display};

use crate::multi_effects::{Language, Operator, Setting, Term};
use crate::{Lab, List, Name, separated};

pub type Environment<'a> = List<'a, (Name, Value<'a>)>;

#[derive(Clone, Copy)]
pub enum Value<'a> {
    Int(i64),
    Unit,
    Cell(usize),
    Closure(Name, Term<'a>, Environment<'a>),
    /// A function of the other language.
    Foreign(&'a Value<'a>),
    Action(Term<'a>, Environment<'a>),
    /// A call of a function of K, which waits to be performed.
    Deferred(&'a (Value<'a>, Value<'a>)),
}

#[derive(Clone, Copy)]
pub enum Frame<'a> {
    /// The first operand of this term is being evaluated.
    First(Term<'a>, Environment<'a>),
    /// The second is, and this is the value of the first.
    Second(Term<'a>, Value<'a>),
    Prefix(Operator),
    Handler(Term<'a>, Environment<'a>),
    Boundary,
}

#[derive(Clone, Copy)]
pub enum Control<'a> {
    Evaluate(Term<'a>, Environment<'a>),
    Return(Value<'a>),
    Unwind,
    /// About to read a cell, or to write this to it. Only here can another thread interfere.
    Access(usize, Option<i64>),
    Ended(Ending),
}

#[derive(Clone, Copy)]
pub struct Thread<'a> {
    pub control: Control<'a>,
    pub stack: List<'a, Frame<'a>>,
    pub language: Language,
    /// Whether no other thread may touch a cell.
    pub is_exclusive: bool,
}

#[derive(Clone)]
pub struct World<'a> {
    /// The first is the main thread.
    pub threads: Vec<Thread<'a>>,
    pub cells: Vec<i64>,
    /// The threads that have touched a cell, the latest first.
    pub schedule: List<'a, usize>,
}

/// What a rule works on.
pub struct Turn<'a, 'w> {
    pub lab: &'a Lab,
    pub setting: Setting,
    /// The thread that moves. Its copy in the world is out of date until the turn ends.
    pub thread: Thread<'a>,
    pub world: &'w mut World<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Ending {
    Int(i64),
    Unit,
    Opaque,
    Uncaught,
    Aborted,
}

/// The endings of the main thread, over every schedule.
#[derive(Default, PartialEq)]
pub struct Endings(pub BTreeSet<Ending>);

impl<'a> Value<'a> {
    /// The value as the other language sees it.
    pub fn crossed(self, lab: &'a Lab) -> Value<'a> {
        if matches!(self, Value::Closure(..) | Value::Foreign(_)) {
            Value::Foreign(lab.alloc(self))
        } else {
            self
        }
    }

    pub fn ending(self) -> Ending {
        match self {
            Value::Int(n) => Ending::Int(n),
            Value::Unit => Ending::Unit,
            _ => Ending::Opaque,
        }
    }
}

impl<'a> Thread<'a> {
    pub fn of(e: Term<'a>, environment: Environment<'a>) -> Thread<'a> {
        Thread {
            control: Control::Evaluate(e, environment),
            stack: List::EMPTY,
            language: Language::K,
            is_exclusive: false,
        }
    }

    /// Passes a boundary, in either direction.
    pub fn change_language(&mut self) {
        self.language = self.language.other();
        self.is_exclusive = false;
    }
}

impl<'a> World<'a> {
    /// The threads whose access may come next.
    pub fn movers(&self) -> Vec<usize> {
        let exclusive = self.threads.iter().position(|thread| thread.is_exclusive);
        let may_move = |&index: &usize| {
            matches!(self.threads[index].control, Control::Access(..))
                && exclusive.is_none_or(|exclusive| exclusive == index)
        };
        (0..self.threads.len()).filter(may_move).collect()
    }

    /// Writes to a cell and gives `()`, or with nothing to write gives its content.
    pub fn read_or_write(&mut self, cell: usize, written: Option<i64>) -> Value<'a> {
        let Some(content) = written else { return Value::Int(self.cells[cell]) };
        self.cells[cell] = content;
        Value::Unit
    }
}

impl<'a> Turn<'a, '_> {
    #[inline]
    pub fn push(&mut self, frame: Frame<'a>) {
        self.thread.stack = self.thread.stack.push(self.lab, frame);
    }

    #[inline]
    pub fn pop(&mut self) -> Option<Frame<'a>> {
        let (frame, rest) = self.thread.stack.pop()?;
        self.thread.stack = rest;
        Some(frame)
    }
}

impl Endings {
    pub fn are_all_failures(&self) -> bool {
        self.0.iter().all(|ending| matches!(ending, Ending::Uncaught | Ending::Aborted))
    }
}

impl Display for Ending {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ending::Int(n) => n.fmt(f),
            Ending::Unit => f.write_str("()"),
            Ending::Opaque => f.write_str("<opaque>"),
            Ending::Uncaught => f.write_str("uncaught"),
            Ending::Aborted => f.write_str("aborted"),
        }
    }
}

impl Display for Endings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        separated(&self.0, " or ").fmt(f)
    }
}
