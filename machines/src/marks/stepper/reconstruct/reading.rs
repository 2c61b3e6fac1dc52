//! Taking apart the lists of Figure 3.9.

use std::cell::Cell;

use super::{Read, Rule, Tag};
use crate::marks::Atom;
use crate::marks::cekd::Value;
use crate::{Lab, Meter, Name, Outcome};

/// One reconstruction, which gives up once its result is too large.
pub struct Reading<'a> {
    pub(super) lab: &'a Lab,
    pub(super) meter: Meter<'a, Rule>,
    debug: Name,
    nodes: Cell<usize>,
}

impl<'a> Reading<'a> {
    pub fn new(lab: &'a Lab, debug: Name) -> Self {
        Reading { lab, meter: Meter::start(lab, 0), debug, nodes: Cell::new(0) }
    }

    /// How many values and expressions have been rebuilt.
    pub fn nodes(&self) -> usize {
        self.nodes.get()
    }

    pub(super) fn count_node(&self) -> Read<()> {
        self.nodes.set(self.nodes() + 1);
        self.lab.fits(self.nodes())
    }

    pub(super) fn items(&self, mut list: Value<'a>) -> Read<&'a [Value<'a>]> {
        let mut items = self.lab.vec();
        while let Value::Pair(pair) = list {
            items.push(pair.car);
            list = pair.cdr;
        }
        if list == Value::NULL { Ok(items.into_bump_slice()) } else { Err(Outcome::Stuck) }
    }

    pub(super) fn each<T: Copy>(
        &self,
        list: Value<'a>,
        read: impl FnMut(Value<'a>) -> Read<T>,
    ) -> Read<&'a [T]> {
        self.lab.try_collect(self.items(list)?.iter().copied().map(read))
    }

    /// A `frame-info`, as the stepper's mark and the program's own.
    pub(super) fn split(&self, table: Value<'a>) -> Read<(Value<'a>, Value<'a>)> {
        let (first, others) = uncons(table)?;
        let [key, mark] = fields(first)?;
        if symbol(key)? == self.debug { Ok((mark, others)) } else { Err(Outcome::Stuck) }
    }

    /// The bindings and the tail expressions in the last `frame-info`.
    pub(super) fn outermost(&self, table: Value<'a>) -> Read<(Value<'a>, Value<'a>)> {
        let (mark, others) = self.split(table)?;
        let (label, rest) = tagged(mark)?;
        let [values, bindings, operands, tails] = fields(rest)?;
        let fits = label == Tag::Outermost && [others, values, operands] == [Value::NULL; 3];
        if fits { Ok((bindings, tails)) } else { Err(Outcome::Stuck) }
    }
}

pub(super) fn uncons(v: Value<'_>) -> Read<(Value<'_>, Value<'_>)> {
    if let Value::Pair(pair) = v { Ok((pair.car, pair.cdr)) } else { Err(Outcome::Stuck) }
}

/// A list of exactly `N` items.
pub(super) fn fields<const N: usize>(mut list: Value<'_>) -> Read<[Value<'_>; N]> {
    let mut items = [Value::NULL; N];
    for item in &mut items {
        let (first, rest) = uncons(list)?;
        *item = first;
        list = rest;
    }
    if list == Value::NULL { Ok(items) } else { Err(Outcome::Stuck) }
}

pub(super) fn symbol(v: Value<'_>) -> Read<Name> {
    if let Value::Atom(Atom::Symbol(name)) = v { Ok(name) } else { Err(Outcome::Stuck) }
}

/// The tag at the head of a list, and the rest.
pub(super) fn tagged(list: Value<'_>) -> Read<(Tag, Value<'_>)> {
    let (head, rest) = uncons(list)?;
    Ok((Tag::of(symbol(head)?).ok_or(Outcome::Stuck)?, rest))
}
