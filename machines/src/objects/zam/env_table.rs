//! A table keyed by the identity of environments, so that a walk visits a shared one once.

use std::collections::HashMap;

use super::{Env, Value};

/// Entries kept inline, so that small states never touch the heap.
const INLINE: usize = 12;

pub(super) struct EnvTable<'a, V> {
    first: [Option<(Env<'a>, V)>; INLINE],
    /// Lists have no address to hash, so the rest are grouped by their heads.
    groups: HashMap<usize, Vec<(Env<'a>, V)>>,
    reach: usize,
}

impl<'a, V: Copy> EnvTable<'a, V> {
    /// A table whose lookups try only the latest `reach` entries that have the right head.
    #[inline]
    pub(super) fn new(reach: usize) -> Self {
        EnvTable { first: [None; INLINE], groups: HashMap::new(), reach }
    }

    #[inline]
    pub(super) fn get(&self, env: Env<'a>) -> Option<V> {
        let is_wanted = |(key, _): &&(Env<'a>, V)| key.is(env);
        let inline = self.first.iter().map_while(Option::as_ref).find(is_wanted);
        let grouped =
            || self.groups.get(&group(env))?.iter().rev().take(self.reach).find(is_wanted);
        inline.or_else(grouped).map(|&(_, value)| value)
    }

    #[inline]
    pub(super) fn insert(&mut self, env: Env<'a>, value: V) {
        match self.first.iter_mut().find(|slot| slot.is_none()) {
            Some(slot) => *slot = Some((env, value)),
            None => self.groups.entry(group(env)).or_default().push((env, value)),
        }
    }
}

fn group(env: Env<'_>) -> usize {
    match env.pop() {
        Some((Value::Loc(loc), _)) => loc.0 as usize,
        Some((Value::Fun(closure), _)) => closure.ops.as_ptr().addr(),
        None => 0,
    }
}
