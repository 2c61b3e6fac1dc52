//! The size and the well-formedness of a state, whose environments may be heavily shared.

use super::env_table::EnvTable;
use super::{Arg, Code, Env, Frame, Op, State, Value};
use crate::{Limits, deep};

/// Where sizes saturate: just past what any run allows.
const MAX_SIZE: usize = Limits::RUN.size + 1;

impl<'a> State<'a> {
    /// The instructions, marks, locations and stored objects, counted as a tree.
    ///
    /// That can be exponential, so counting stops just above the size limit of [`Limits::RUN`].
    pub fn size(&self) -> usize {
        let mut tally = Tally { size: 0, visits: 0 };
        tally.state(self).map_or(MAX_SIZE, |()| tally.size)
    }

    /// Whether a location occurs that the store does not have.
    pub fn has_dangling_location(&self) -> bool {
        let mut seen = EnvTable::new(usize::MAX);
        let methods = self.store.iter().flat_map(|(_, object)| object).map(|m| m.code);
        let mut envs = self.returns.iter().chain(methods).map(|frame| frame.env).chain([self.env]);
        if envs.any(|env| self.env_dangles(env, &mut seen)) {
            return true;
        }
        self.args.iter().any(|arg| matches!(arg, Arg::Value(v) if self.dangles(v, &mut seen)))
    }

    fn dangles(&self, value: Value<'a>, seen: &mut EnvTable<'a, ()>) -> bool {
        match value {
            Value::Loc(loc) => self.store.get(loc).is_none(),
            Value::Fun(closure) => deep(|| self.env_dangles(closure.env, seen)),
        }
    }

    fn env_dangles(&self, mut env: Env<'a>, seen: &mut EnvTable<'a, ()>) -> bool {
        while let Some((value, tail)) = env.pop().filter(|_| seen.get(env).is_none()) {
            seen.insert(env, ());
            if self.dangles(value, seen) {
                return true;
            }
            env = tail;
        }
        false
    }
}

/// A count whose methods give `None` once it has saturated.
struct Tally {
    size: usize,
    /// Closures with no code add nothing to the size, but take time too.
    visits: usize,
}

impl Tally {
    fn add(&mut self, size: usize) -> Option<()> {
        self.size += size;
        self.visits += 1;
        (self.size < MAX_SIZE && self.visits < 4 * MAX_SIZE).then_some(())
    }

    fn state(&mut self, state: &State<'_>) -> Option<()> {
        self.frame(state.close(state.ops))?;
        for arg in state.args.iter() {
            match arg {
                Arg::Value(value) => self.value(value)?,
                Arg::Mark => self.add(1)?,
            }
        }
        for frame in state.returns.iter() {
            self.frame(frame)?;
        }
        for (_, object) in state.store.iter() {
            self.add(1)?;
            for method in object {
                self.frame(method.code)?;
            }
        }
        Some(())
    }

    fn value(&mut self, value: Value<'_>) -> Option<()> {
        match value {
            Value::Loc(_) => self.add(1),
            Value::Fun(closure) => deep(|| self.frame(closure)),
        }
    }

    fn frame(&mut self, frame: Frame<'_>) -> Option<()> {
        self.code(frame.ops)?;
        for value in frame.env.iter() {
            self.value(value)?;
        }
        Some(())
    }

    fn code(&mut self, code: Code<'_>) -> Option<()> {
        self.add(code.len())?;
        for op in code {
            match *op {
                Op::Object(methods) => {
                    for method in methods {
                        deep(|| self.code(method.code))?;
                    }
                }
                Op::Update(_, body) | Op::Let(body) | Op::Cur(body) => deep(|| self.code(body))?,
                _ => {}
            }
        }
        Some(())
    }
}
