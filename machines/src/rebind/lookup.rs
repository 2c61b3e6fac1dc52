//! Keeping the search for a name short, however many bindings a program has.

use std::collections::HashMap;
use std::hash::Hash;

use super::{Term, Var};
use crate::{Lab, List};

/// An environment may have this many bindings to spare, and a term of fewer nodes adds few more.
const SPARE: usize = 256;

/// An [`Index`] searches this many entries in turn, which is faster than hashing.
const LISTED: usize = 32;

/// An environment that means the same to `e` as `env`. If `e` is about to extend a long one, only
/// the nearest binding of each of its free variables is kept.
#[inline(always)]
pub fn trimmed<'a, T: Copy>(
    lab: &'a Lab,
    env: List<'a, T>,
    e: Term<'_>,
    var_of: impl Fn(&T) -> Var,
) -> List<'a, T> {
    if e.size() < SPARE || e.kind.binder().is_none() {
        return env;
    }
    if env.iter().nth(SPARE + 2 * e.free().len()).is_none() {
        return env;
    }
    let used = e.free().iter().filter_map(|&z| env.iter().find(|entry| var_of(entry) == z));
    used.fold(List::EMPTY, |kept, entry| kept.push(lab, entry))
}

/// A map that keeps the first value of each key.
pub struct Index<K, V> {
    listed: Vec<(K, V)>,
    hashed: HashMap<K, V>,
}

impl<K: Copy + Eq + Hash, V: Copy> Index<K, V> {
    pub fn of(entries: impl IntoIterator<Item = (K, V)>) -> Self {
        let mut index = Index { listed: Vec::new(), hashed: HashMap::new() };
        for (key, value) in entries {
            index.insert(key, value);
        }
        index
    }

    pub fn get(&self, key: K) -> Option<V> {
        let listed = self.listed.iter().find(|(known, _)| *known == key);
        listed.map(|(_, value)| value).or_else(|| self.hashed.get(&key)).copied()
    }

    /// Whether the key is new.
    pub fn insert(&mut self, key: K, value: V) -> bool {
        if self.get(key).is_some() {
            return false;
        }
        if self.listed.len() < LISTED {
            self.listed.push((key, value));
        } else {
            self.hashed.insert(key, value);
        }
        true
    }
}
