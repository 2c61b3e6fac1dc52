//! Stores: finite maps from locations to objects, for every machine's kind of method.

use super::{Abs, Method, Object};
use crate::{ArenaVec, Lab};

/// A location. `Loc(0)` is written `ι1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Loc(pub u32);

/// A store whose methods have code of type `C`.
pub struct Store<'a, C = Abs<'a>> {
    lab: &'a Lab,
    slots: ArenaVec<'a, Option<Object<'a, C>>>,
    /// Whether new locations come in an order other than the usual one.
    scattered: bool,
}

/// A run starts by copying a store, and few runs add more objects than this.
const SPARE_SLOTS: usize = 8;

impl<C: Copy> Clone for Store<'_, C> {
    #[inline]
    fn clone(&self) -> Self {
        let mut slots =
            ArenaVec::with_capacity_in(self.slots.len() + SPARE_SLOTS, self.slots.bump());
        slots.extend_from_slice_copy(&self.slots);
        Store { slots, ..*self }
    }
}

impl<'a, C: Copy> Store<'a, C> {
    /// The empty store.
    #[inline]
    pub fn new(lab: &'a Lab) -> Self {
        Store { lab, slots: lab.vec(), scattered: false }
    }

    /// The same store, but it picks other fresh locations, and not in ascending order.
    /// The rules allow any fresh location, and this exercises that freedom.
    pub fn scattered(&self) -> Self {
        Store { scattered: true, ..self.clone() }
    }

    /// `σ(ι)`.
    #[inline]
    pub fn get(&self, loc: Loc) -> Option<Object<'a, C>> {
        self.slots.get(loc.0 as usize).copied().flatten()
    }

    /// `ι ∈ dom(σ)`.
    #[inline]
    pub fn has(&self, loc: Loc) -> bool {
        self.get(loc).is_some()
    }

    /// `σ + (ι ↦ o)`.
    #[inline]
    pub fn set(&mut self, loc: Loc, object: Object<'a, C>) {
        let index = loc.0 as usize;
        if index >= self.slots.len() {
            self.slots.resize(index + 1, None);
        }
        self.slots[index] = Some(object);
    }

    /// Puts `object` at a location outside the domain.
    #[inline]
    pub fn alloc(&mut self, object: Object<'a, C>) -> Loc {
        if self.scattered {
            return self.alloc_scattered(object);
        }
        self.slots.push(Some(object));
        Loc(self.slots.len() as u32 - 1)
    }

    #[cold]
    fn alloc_scattered(&mut self, object: Object<'a, C>) -> Loc {
        let last_gap = self.slots.iter().rposition(Option::is_none);
        let loc = Loc(last_gap.unwrap_or(self.slots.len() + 2) as u32);
        self.set(loc, object);
        loc
    }

    /// Gives method `index` of `object` new code, and stores the result at `loc`.
    #[inline]
    pub fn set_method(&mut self, loc: Loc, object: Object<'a, C>, index: usize, code: C) {
        let updated = self.lab.copy(object);
        updated[index].code = code;
        self.set(loc, updated);
    }

    /// Every location of the domain, in order, with its object.
    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = (Loc, Object<'a, C>)> + Clone {
        (0..).zip(self.slots.iter()).filter_map(|(index, slot)| Some((Loc(index), (*slot)?)))
    }

    /// Whether the domain is empty.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    /// A number above that of every location in the domain.
    #[inline]
    pub fn extent(&self) -> usize {
        self.slots.len()
    }

    /// One for each object, plus `code_size` for each of its methods.
    #[inline]
    pub fn size(&self, code_size: impl Fn(C) -> usize) -> usize {
        let object_size = |o: Object<'a, C>| 1 + o.iter().map(|m| code_size(m.code)).sum::<usize>();
        self.iter().map(|(_, object)| object_size(object)).sum()
    }

    /// The store with the same locations and labels, and translated code.
    pub fn try_map<D: Copy, E>(
        &self,
        mut translate: impl FnMut(C) -> Result<D, E>,
    ) -> Result<Store<'a, D>, E> {
        let mut store = Store::new(self.lab);
        store.slots.resize(self.slots.len(), None);
        for (loc, object) in self.iter() {
            let methods =
                object.iter().map(|m| Ok(Method { label: m.label, code: translate(m.code)? }));
            store.set(loc, self.lab.try_collect(methods)?);
        }
        Ok(store)
    }
}
