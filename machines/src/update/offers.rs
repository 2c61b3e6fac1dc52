//! The list of updates that a program is offered, in `update` and in `modules`.

use std::fmt::{self, Formatter};

use crate::rebind::Answer;
use crate::{ArenaVec, Lab, Parsed, Parser, Role, Run};

/// Each `update` takes the next offer. Once none is left, it gets the null update.
pub struct Offers<'a, U> {
    all: &'a [U],
    /// Whether each offer so far took effect.
    pub applied: ArenaVec<'a, bool>,
}

impl<'a, U: Copy> Offers<'a, U> {
    pub fn new(lab: &'a Lab, all: &'a [U]) -> Self {
        Offers { all, applied: lab.vec() }
    }

    pub fn is_exhausted(&self) -> bool {
        self.applied.len() == self.all.len()
    }

    /// Hands the next offer to `apply`, which refuses it with `None`.
    pub fn take<T>(&mut self, apply: impl FnOnce(U) -> Option<T>) -> Option<T> {
        let result = apply(*self.all.get(self.applied.len())?);
        self.applied.push(result.is_some());
        result
    }

    /// Adds the fate of each offer to the answer.
    pub fn report(self, run: Run<Answer<'a>>) -> Run<Answer<'a>> {
        run.unload(|answer| Ok(Answer { accepted: self.applied.into_bump_slice(), ..answer }))
    }
}

/// `updates {…}, {…}`, or nothing. `offer` starts after the opening brace, and eats the closing.
pub fn parse<'a, 't, U: Copy>(
    p: &mut Parser<'a, 't>,
    mut offer: impl FnMut(&mut Parser<'a, 't>) -> Parsed<U>,
) -> Parsed<&'a [U]> {
    let mut all = Vec::new();
    let mut start = p.position();
    while p.eat_word("updates") || !all.is_empty() && p.eat(",") {
        p.expect("{")?;
        all.push(offer(p)?);
        p.mark(Role::Optional, start);
        start = p.position();
    }
    Ok(p.lab.copy(&all))
}

pub fn show<U>(
    f: &mut Formatter<'_>,
    all: &[U],
    offer: impl Fn(&mut Formatter<'_>, &U) -> fmt::Result,
) -> fmt::Result {
    for (index, one) in all.iter().enumerate() {
        f.write_str(if index == 0 { " updates {" } else { ", {" })?;
        offer(f, one)?;
        f.write_str("}")?;
    }
    Ok(())
}
