//! First-order unification, for the types of terms whose variables have none written.

use std::fmt::{self, Display};

use crate::deep;

/// A type in a [`Unifier`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Slot(u32);

/// What is known of a type. Constructors go by their spelling.
#[derive(Clone, Copy, PartialEq)]
pub enum Known {
    Nothing,
    Base(&'static str),
    Binary(&'static str, Slot, Slot),
}

#[derive(Default)]
pub struct Unifier {
    known: Vec<Known>,
    parents: Vec<Slot>,
}

impl Unifier {
    pub fn add(&mut self, known: Known) -> Slot {
        let slot = Slot(self.known.len() as u32);
        self.known.push(known);
        self.parents.push(slot);
        slot
    }

    pub fn unknown(&mut self) -> Slot {
        self.add(Known::Nothing)
    }

    pub fn get(&self, slot: Slot) -> Known {
        self.known[self.root(slot).0 as usize]
    }

    /// Makes two types equal, if they can be. It may make one infinite: see [`Unifier::is_finite`].
    pub fn unify(&mut self, left: Slot, right: Slot) -> bool {
        let (a, b) = (self.root(left), self.root(right));
        (self.parents[left.0 as usize], self.parents[right.0 as usize]) = (a, b);
        let (child, parent) = match (self.get(a), self.get(b)) {
            _ if a == b => return true,
            (_, Known::Nothing) => (b, a),
            (Known::Nothing, _) => (a, b),
            (Known::Base(x), Known::Base(y)) => return x == y,
            (Known::Binary(x, a1, a2), Known::Binary(y, b1, b2)) if x == y => {
                // Joined first, so that this ends on infinite types; parted again for the message.
                self.parents[a.0 as usize] = b;
                let agree = deep(|| self.unify(a1, b1) && self.unify(a2, b2));
                if !agree {
                    self.parents[a.0 as usize] = a;
                }
                return agree;
            }
            _ => return false,
        };
        self.parents[child.0 as usize] = parent;
        true
    }

    /// Whether no type contains itself. One test at the end is linear; one at each step is not.
    pub fn is_finite(&self) -> bool {
        #[derive(Clone, Copy, PartialEq)]
        enum Visit {
            New,
            Open,
            Done,
        }
        fn visit(types: &Unifier, visits: &mut [Visit], slot: Slot) -> bool {
            let index = types.root(slot).0 as usize;
            let (Visit::New, Known::Binary(_, a, b)) = (visits[index], types.known[index]) else {
                return visits[index] != Visit::Open;
            };
            visits[index] = Visit::Open;
            let is_finite = deep(|| visit(types, visits, a) && visit(types, visits, b));
            visits[index] = Visit::Done;
            is_finite
        }
        let mut visits = vec![Visit::New; self.known.len()];
        (0..self.known.len() as u32).all(|slot| visit(self, &mut visits, Slot(slot)))
    }

    /// Builds the type from its leaves up, unless it has more than `limit` nodes.
    pub fn fold<T>(
        &self,
        slot: Slot,
        limit: &mut usize,
        build: &impl Fn(Known, Option<(T, T)>) -> T,
    ) -> Option<T> {
        *limit = limit.checked_sub(1)?;
        let parts = match self.get(slot) {
            Known::Binary(_, a, b) => {
                Some(deep(|| Some((self.fold(a, limit, build)?, self.fold(b, limit, build)?)))?)
            }
            _ => None,
        };
        Some(build(self.get(slot), parts))
    }

    /// The type, with `?` for what is not known. It may be endless, so clip it.
    pub fn show(&self, slot: Slot) -> impl Display {
        fmt::from_fn(move |f| self.print(f, slot))
    }

    fn print(&self, f: &mut fmt::Formatter<'_>, slot: Slot) -> fmt::Result {
        match self.get(slot) {
            Known::Nothing => f.write_str("?"),
            Known::Base(name) => f.write_str(name),
            Known::Binary(name, a, b) => deep(|| {
                let is_binary = |slot| matches!(self.get(slot), Known::Binary(..));
                let is_chain = name == "→";
                for (slot, is_grouped, after) in
                    [(a, is_binary(a), true), (b, is_binary(b) && !is_chain, false)]
                {
                    f.write_str(if is_grouped { "(" } else { "" })?;
                    self.print(f, slot)?;
                    f.write_str(if is_grouped { ")" } else { "" })?;
                    if after {
                        write!(f, " {name} ")?;
                    }
                }
                Ok(())
            }),
        }
    }

    fn root(&self, mut slot: Slot) -> Slot {
        while self.parents[slot.0 as usize] != slot {
            slot = self.parents[slot.0 as usize];
        }
        slot
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_unknown_takes_the_type_that_it_meets_and_a_cycle_is_noticed() {
        let mut types = Unifier::default();
        let a = types.unknown();
        let b = types.unknown();
        let int = types.add(Known::Base("int"));
        let f = types.add(Known::Binary("→", a, b));
        let g = types.add(Known::Binary("→", int, a));
        assert!(types.unify(f, g) && types.is_finite());
        assert_eq!(types.show(f).to_string(), "int → int");
        assert!(!types.unify(f, int));

        let c = types.unknown();
        let endless = types.add(Known::Binary("→", c, c));
        assert!(types.unify(c, endless) && !types.is_finite());
    }
}
