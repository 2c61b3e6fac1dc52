//! The variables in scope while a term is typed.

use std::collections::HashMap;

use crate::Name;

/// So many binders are searched in order, which is fastest for ordinary terms.
const OUTER_BINDERS: usize = 64;

/// A stack of binders, in which a variable is found quickly however many there are.
pub struct Scope<T> {
    depth: usize,
    outer: Vec<(Name, T)>,
    /// The other binders of each name, innermost last.
    inner: HashMap<Name, Vec<T>>,
}

impl<T> Default for Scope<T> {
    fn default() -> Self {
        Scope { depth: 0, outer: Vec::new(), inner: HashMap::new() }
    }
}

impl<T: Copy> Scope<T> {
    pub fn enter(&mut self, x: Name, value: T) {
        if self.depth < OUTER_BINDERS {
            self.outer.push((x, value));
        } else {
            self.inner.entry(x).or_default().push(value);
        }
        self.depth += 1;
    }

    /// Drops the innermost binder, which is of `x`.
    pub fn leave(&mut self, x: Name) {
        self.depth -= 1;
        if self.depth < OUTER_BINDERS {
            self.outer.pop();
        } else {
            self.inner.entry(x).or_default().pop();
        }
    }

    pub fn get(&self, x: Name) -> Option<T> {
        let inner = self.inner.get(&x).and_then(|binders| binders.last().copied());
        inner.or_else(|| self.outer.iter().rfind(|(y, _)| *y == x).map(|&(_, value)| value))
    }
}
