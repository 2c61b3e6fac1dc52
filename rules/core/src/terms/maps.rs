//! Finite maps and sets, as treaps. A key's priority comes from the key alone, so equal maps have
//! one shape, and an update shares all but one path.

use std::cmp::Ordering;

use super::Terms;
use crate::name::mix;
use crate::term::{Body, HAS_HOLE, Node, Term, head};

/// The keys and values of a map, in the order of the keys.
pub fn entries<'a>(map: Term<'a>) -> impl Iterator<Item = (Term<'a>, Term<'a>)> {
    let mut waiting = Vec::new();
    let mut next = map;
    std::iter::from_fn(move || {
        while let &[key, value, smaller, larger] = next.parts() {
            waiting.push((key, value, larger));
            next = smaller;
        }
        let (key, value, larger) = waiting.pop()?;
        next = larger;
        Some((key, value))
    })
}

fn priority(key: Term<'_>) -> u32 {
    let code = key.name().map_or(key.hash, |name| name.code());
    let mixed = mix(1, code);
    mix(2, mixed ^ mixed >> 15)
}

impl<'a> Terms<'a> {
    fn entry(&self, parts: [Term<'a>; 4]) -> Term<'a> {
        let [key, value, smaller, larger] = parts;
        let count = 1 + smaller.number() + larger.number();
        self.lab.alloc(Node {
            classes: self.language.classes_of(head::ENTRY, &parts),
            marks: (key.marks | value.marks | smaller.marks | larger.marks) & !HAS_HOLE,
            body: Body::Parts(count as u32, self.lab.copy(&parts)),
            head: head::ENTRY,
            top: parts.iter().fold(0, |top, part| part.top.max(top)),
            size: parts.iter().fold(0, |size, part| size.saturating_add(part.size)),
            // A sum, as renaming a key changes the shape.
            hash: mix(key.hash, value.hash).wrapping_add(smaller.hash).wrapping_add(larger.hash),
        })
    }

    #[inline]
    pub(crate) fn lookup(&self, mut map: Term<'a>, wanted: Term<'a>) -> Option<Term<'a>> {
        while let &[key, value, smaller, larger] = map.parts() {
            map = match self.compare(wanted, key) {
                Ordering::Less => smaller,
                Ordering::Equal => return Some(value),
                Ordering::Greater => larger,
            };
        }
        None
    }

    /// Whether `upper` belongs above `lower`. Among equal priorities, the smaller key does.
    fn outranks(&self, upper: Term<'a>, lower: Term<'a>) -> bool {
        priority(lower).cmp(&priority(upper)).then_with(|| self.compare(upper, lower)).is_lt()
    }

    pub fn update(&self, map: Term<'a>, key: Term<'a>, value: Term<'a>) -> Term<'a> {
        let &[top, top_value, smaller, larger] = map.parts() else {
            return self.entry([key, value, map, map]);
        };
        self.spend(1);
        map.descend(|| match self.compare(key, top) {
            Ordering::Equal => self.entry([top, value, smaller, larger]),
            _ if self.outranks(key, top) => {
                let (smaller, larger) = self.split_map(map, key);
                self.entry([key, value, smaller, larger])
            }
            Ordering::Less => {
                self.entry([top, top_value, self.update(smaller, key, value), larger])
            }
            Ordering::Greater => {
                self.entry([top, top_value, smaller, self.update(larger, key, value)])
            }
        })
    }

    /// The entries below and above `key`, which the map lacks.
    fn split_map(&self, map: Term<'a>, key: Term<'a>) -> (Term<'a>, Term<'a>) {
        let &[top, value, smaller, larger] = map.parts() else { return (map, map) };
        map.descend(|| {
            if self.compare(key, top).is_lt() {
                let (below, above) = self.split_map(smaller, key);
                (below, self.entry([top, value, above, larger]))
            } else {
                let (below, above) = self.split_map(larger, key);
                (self.entry([top, value, smaller, below]), above)
            }
        })
    }

    pub(crate) fn remove(&self, map: Term<'a>, key: Term<'a>) -> Term<'a> {
        let &[top, value, smaller, larger] = map.parts() else { return map };
        map.descend(|| match self.compare(key, top) {
            Ordering::Equal => self.join(smaller, larger),
            Ordering::Less => self.entry([top, value, self.remove(smaller, key), larger]),
            Ordering::Greater => self.entry([top, value, smaller, self.remove(larger, key)]),
        })
    }

    /// Every key of `low` is below every key of `high`.
    fn join(&self, low: Term<'a>, high: Term<'a>) -> Term<'a> {
        let &[low_key, low_value, low_smaller, low_larger] = low.parts() else { return high };
        let &[high_key, high_value, high_smaller, high_larger] = high.parts() else { return low };
        low.descend(|| {
            if self.outranks(low_key, high_key) {
                self.entry([low_key, low_value, low_smaller, self.join(low_larger, high)])
            } else {
                self.entry([high_key, high_value, self.join(low, high_smaller), high_larger])
            }
        })
    }

    pub(crate) fn map_of(&self, pairs: impl IntoIterator<Item = (Term<'a>, Term<'a>)>) -> Term<'a> {
        let empty = self.constant(head::EMPTY_MAP);
        pairs.into_iter().fold(empty, |map, (key, value)| self.update(map, key, value))
    }

    pub(super) fn map_entries(
        &self,
        map: Term<'a>,
        change: &mut dyn FnMut(Term<'a>) -> Term<'a>,
    ) -> Term<'a> {
        let mut has_new_key = false;
        let changed = self.map_in_place(map, change, &mut has_new_key);
        if has_new_key { self.map_of(entries(changed)) } else { changed }
    }

    /// Keeps the shape, which is wrong if a key changes.
    fn map_in_place(
        &self,
        map: Term<'a>,
        change: &mut dyn FnMut(Term<'a>) -> Term<'a>,
        has_new_key: &mut bool,
    ) -> Term<'a> {
        let old @ &[key, value, smaller, larger] = map.parts() else { return map };
        self.spend(1);
        let parts = map.descend(|| {
            let smaller = self.map_in_place(smaller, change, has_new_key);
            [change(key), change(value), smaller, self.map_in_place(larger, change, has_new_key)]
        });
        *has_new_key |= !std::ptr::eq(parts[0], key);
        let is_same = parts.iter().zip(old).all(|(new, old)| std::ptr::eq(*new, *old));
        if is_same { map } else { self.entry(parts) }
    }
}
