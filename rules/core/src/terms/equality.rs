//! Equality and order of terms, up to the names of bound variables.

use std::cmp::Ordering;

use super::{Terms, entries};
use crate::name::Name;
use crate::term::{Body, Term, head};

/// A pairing of free names, one to one, that grows as two terms are compared.
pub(crate) struct Renaming<'r, 'a> {
    pairs: Vec<(Name, Name)>,
    /// Whether two different names may stand for each other.
    may_pair: &'r dyn Fn(Term<'a>, Term<'a>) -> bool,
}

impl<'r, 'a> Renaming<'r, 'a> {
    pub fn new(may_pair: &'r dyn Fn(Term<'a>, Term<'a>) -> bool) -> Self {
        Renaming { pairs: Vec::new(), may_pair }
    }

    fn pair(&mut self, left: Term<'a>, right: Term<'a>) -> bool {
        let (Some(one), Some(other)) = (left.name(), right.name()) else { return false };
        if let Some(known) = self.pairs.iter().find(|pair| pair.0 == one || pair.1 == other) {
            return *known == (one, other);
        }
        self.pairs.push((one, other));
        one == other || one.sort() == other.sort() && (self.may_pair)(left, right)
    }
}

impl<'a> Terms<'a> {
    #[inline]
    pub fn equal(&self, left: Term<'a>, right: Term<'a>) -> bool {
        std::ptr::eq(left, right) || left.hash == right.hash && self.equal_within(left, right)
    }

    fn equal_within(&self, left: Term<'a>, right: Term<'a>) -> bool {
        if left.head != right.head {
            return false;
        }
        let Body::Parts(..) = left.body else { return compare_atoms(left, right).is_eq() };
        self.spend(1);
        let Some((left, right)) = self.with_same_binders(left, right) else { return false };
        let (lefts, rights) = (left.parts(), right.parts());
        lefts.len() == rights.len()
            && left.descend(|| lefts.iter().zip(rights).all(|(l, r)| self.equal(l, r)))
    }

    /// Two terms of one form, renamed so that they bind the same names.
    #[inline]
    pub(crate) fn with_same_binders(
        &self,
        left: Term<'a>,
        right: Term<'a>,
    ) -> Option<(Term<'a>, Term<'a>)> {
        let Some(form) = self.binding_form(left) else { return Some((left, right)) };
        let has_same_names = form.cells.iter().filter(|cell| cell.binds.is_some()).all(|cell| {
            let name = left.parts()[cell.part].name();
            name.is_some() && name == right.parts()[cell.part].name()
        });
        if has_same_names { Some((left, right)) } else { self.with_new_binders(left, right) }
    }

    fn with_new_binders(
        &self,
        mut left: Term<'a>,
        mut right: Term<'a>,
    ) -> Option<(Term<'a>, Term<'a>)> {
        for binder in 0..self.binding_form(left).map_or(0, |form| form.binders.len()) {
            left = self.rename_to_new(left, binder);
            right = self.rename_to(right, binder, &self.bound_names(left, binder))?;
        }
        Some((left, right))
    }

    /// The order of the keys of a map.
    #[inline]
    pub(crate) fn compare(&self, left: Term<'a>, right: Term<'a>) -> Ordering {
        match (left.body, right.body) {
            (Body::Name(left), Body::Name(right)) => left.cmp(&right),
            _ => left.head.cmp(&right.head).then_with(|| self.compare_within(left, right)),
        }
    }

    fn compare_within(&self, mut left: Term<'a>, mut right: Term<'a>) -> Ordering {
        let Body::Parts(..) = left.body else { return compare_atoms(left, right) };
        self.spend(1);
        let binders = self.binding_form(left).map_or(&[][..], |form| &form.binders);
        for (binder, &sort) in binders.iter().enumerate() {
            // The order must not depend on how either spells its bound names.
            let counts = [left, right].map(|term| self.bound_names(term, binder).len());
            let new = |_| self.new_name(Name::new(sort, ""));
            let names: Vec<_> = (0..counts[0]).map(new).collect();
            match (self.rename_to(left, binder, &names), self.rename_to(right, binder, &names)) {
                (Some(one), Some(other)) => (left, right) = (one, other),
                _ => return counts[0].cmp(&counts[1]),
            }
        }
        let (lefts, rights) = (left.parts(), right.parts());
        let mut orders = lefts.iter().zip(rights).map(|(l, r)| self.compare(l, r));
        let first = left.descend(|| orders.find(|order| order.is_ne()));
        first.unwrap_or(lefts.len().cmp(&rights.len()))
    }

    /// Equality up to a renaming of free names, too.
    pub(crate) fn alike(
        &self,
        left: Term<'a>,
        right: Term<'a>,
        renaming: &mut Renaming<'_, 'a>,
    ) -> bool {
        if (left.hash, left.head) != (right.hash, right.head) {
            return false;
        }
        self.spend(1 + renaming.pairs.len() as u64 / 8);
        left.descend(|| match left.body {
            Body::Name(_) => renaming.pair(left, right),
            Body::Parts(..) if left.head == head::ENTRY => self.maps_alike(left, right, renaming),
            // With new names, as one that both bind may also be free elsewhere.
            Body::Parts(..) => self.with_new_binders(left, right).is_some_and(|(left, right)| {
                let (lefts, rights) = (left.parts(), right.parts());
                lefts.len() == rights.len()
                    && lefts.iter().zip(rights).all(|(l, r)| self.alike(l, r, renaming))
            }),
            _ => compare_atoms(left, right).is_eq(),
        })
    }

    /// Renaming reorders keys, so each entry takes the first of the other map that fits.
    fn maps_alike(&self, left: Term<'a>, right: Term<'a>, renaming: &mut Renaming<'_, 'a>) -> bool {
        let mut rights: Vec<_> = entries(right).collect();
        left.number() == right.number()
            && entries(left).all(|(key, value)| {
                let fitting = rights.iter().position(|(other_key, other_value)| {
                    let paired = renaming.pairs.len();
                    let fits = self.alike(key, other_key, renaming)
                        && self.alike(value, other_value, renaming);
                    if !fits {
                        renaming.pairs.truncate(paired);
                    }
                    fits
                });
                fitting.map(|index| rights.remove(index)).is_some()
            })
    }

    /// Equality up to the names that matching has made since `serial`.
    #[inline]
    pub(crate) fn equal_but_for_new(&self, left: Term<'a>, right: Term<'a>, serial: u32) -> bool {
        let is_new = |name: Term<'a>| name.name().is_some_and(|name| name.serial() > serial);
        let are_new = |left, right| is_new(left) && is_new(right);
        self.equal(left, right)
            || left.hash == right.hash
                && left.has_made_name()
                && self.alike(left, right, &mut Renaming::new(&are_new))
    }
}

/// Whether a name that matching made may stand for the other, in results of separate runs.
pub(crate) fn may_stand_for(left: Term<'_>, right: Term<'_>) -> bool {
    let (Some(left), Some(right)) = (left.name(), right.name()) else { return false };
    left.is_made() && right.is_made() || left.original() == right.original()
}

fn compare_atoms(left: Term<'_>, right: Term<'_>) -> Ordering {
    match (left.body, right.body) {
        (Body::Integer(left), Body::Integer(right)) => left.cmp(&right),
        (Body::Name(left), Body::Name(right)) => left.cmp(&right),
        (Body::Text(left), Body::Text(right)) => left.cmp(right),
        _ => left.number().cmp(&right.number()),
    }
}
