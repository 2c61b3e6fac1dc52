//! A persistent list in the arena, for environments, scopes and continuations.

use crate::Lab;

/// An immutable list that shares its tail. Copying it is copying a pointer.
pub struct List<'a, T>(Option<&'a (T, List<'a, T>)>);

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<'a, T: Copy> List<'a, T> {
    /// The empty list.
    pub const EMPTY: Self = List(None);

    /// The list of `items`, the first at its head.
    pub fn of(lab: &'a Lab, items: &[T]) -> Self {
        items.iter().rfold(Self::EMPTY, |list, &item| list.push(lab, item))
    }

    /// `head :: self`.
    #[inline]
    #[must_use]
    pub fn push(self, lab: &'a Lab, head: T) -> Self {
        List(Some(lab.alloc((head, self))))
    }

    /// The head and the tail.
    #[inline]
    pub fn pop(self) -> Option<(T, Self)> {
        self.0.copied()
    }

    /// Whether there are no items.
    #[inline]
    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }

    /// Whether both are the very same list, which is cheaper to tell than equality.
    #[inline]
    pub fn is(self, other: Self) -> bool {
        self.0.map(std::ptr::from_ref) == other.0.map(std::ptr::from_ref)
    }

    /// The items, with the head last.
    pub fn reversed(self, lab: &'a Lab) -> &'a [T] {
        let mut items = lab.vec();
        items.extend(self.iter());
        items.reverse();
        items.into_bump_slice()
    }

    /// The items, from the head on.
    #[inline]
    pub fn iter(self) -> impl Iterator<Item = T> + Clone + use<'a, T> {
        std::iter::successors(self.0, |(_, tail)| tail.0).map(|(head, _)| *head)
    }
}

impl<T: Copy + PartialEq> PartialEq for List<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.is(*other) || self.iter().eq(other.iter())
    }
}
