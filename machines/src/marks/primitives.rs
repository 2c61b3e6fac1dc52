//! Constants, and the function δ that all machines share.

use std::fmt::{self, Display, Formatter};

use crate::{Limit, Name, Outcome};

/// A constant: an expression that is its own value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Atom {
    Number(i64),
    Symbol(Name),
    Primitive(Primitive),
    Null,
    Boolean(bool),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Primitive {
    Add,
    Subtract,
    Multiply,
    Equal,
    Less,
    IsZero,
    IsNull,
    IsPair,
    IsEq,
}

/// As much of a value as a primitive can see.
#[derive(Clone, Copy)]
pub enum Operand {
    Atom(Atom),
    Pair,
    Closure,
}

impl Primitive {
    pub const SPELLINGS: [(&'static str, Primitive); 9] = [
        ("+", Self::Add),
        ("-", Self::Subtract),
        ("*", Self::Multiply),
        ("=", Self::Equal),
        ("<", Self::Less),
        ("zero?", Self::IsZero),
        ("null?", Self::IsNull),
        ("pair?", Self::IsPair),
        ("eq?", Self::IsEq),
    ];

    pub fn spelling(self) -> &'static str {
        Self::SPELLINGS[self as usize].0
    }

    /// δ. Outside its domain the outcome is `Error`; a number past 64 bits is a limit of ours.
    #[inline]
    pub fn apply(self, mut operands: impl Iterator<Item = Operand>) -> Result<Atom, Outcome> {
        use Atom::{Boolean, Null, Number};
        use Operand::{Atom as A, Closure, Pair};
        use Primitive::*;
        // Every primitive takes one or two operands.
        let Some(first) = operands.next() else { return Err(Outcome::Error) };
        let second = operands.next();
        if operands.next().is_some() {
            return Err(Outcome::Error);
        }
        let number = |n: Option<i64>| n.map(Number).ok_or(Outcome::Unknown(Limit::Number));
        match (self, first, second) {
            (Add, A(Number(m)), Some(A(Number(n)))) => number(m.checked_add(n)),
            (Subtract, A(Number(m)), Some(A(Number(n)))) => number(m.checked_sub(n)),
            (Multiply, A(Number(m)), Some(A(Number(n)))) => number(m.checked_mul(n)),
            (Equal, A(Number(m)), Some(A(Number(n)))) => Ok(Boolean(m == n)),
            (Less, A(Number(m)), Some(A(Number(n)))) => Ok(Boolean(m < n)),
            (IsZero, A(Number(n)), None) => Ok(Boolean(n == 0)),
            (IsNull, v, None) => Ok(Boolean(matches!(v, A(Null)))),
            (IsPair, v, None) => Ok(Boolean(matches!(v, Pair))),
            (IsEq, A(a), Some(A(b))) => Ok(Boolean(a == b)),
            // With no store, pairs and closures have no identity to compare.
            (IsEq, Pair, Some(Pair)) | (IsEq, Closure, Some(Closure)) => Err(Outcome::Error),
            (IsEq, _, Some(_)) => Ok(Boolean(false)),
            _ => Err(Outcome::Error),
        }
    }

    /// Says why δ gave `outcome` for `operands`.
    pub fn explain(
        self,
        f: &mut Formatter<'_>,
        outcome: Outcome,
        operands: &[impl Display],
    ) -> fmt::Result {
        use Primitive::*;
        let (arity, expected) = match self {
            IsZero | IsNull | IsPair => (1, "a number"),
            IsEq => (2, "a constant, as pairs and functions have no identity"),
            _ => (2, "numbers"),
        };
        let given = crate::separated(operands, " and ");
        write!(f, "{}: ", self.spelling())?;
        if operands.len() != arity {
            let plural = if arity == 1 { "" } else { "s" };
            write!(f, "expected {arity} argument{plural}, given {}", operands.len())?;
            if arity == 2 && self != IsEq {
                f.write_str("; after `#lang racket`, a direct call may have more or fewer")?;
            }
            return Ok(());
        }
        let result = match self {
            _ if outcome == Outcome::Error => {
                return write!(f, "expected {expected}, given {given}");
            }
            Add => "sum",
            Subtract => "difference",
            _ => "product",
        };
        write!(f, "the {result} of {given} does not fit in 64 bits")
    }
}
