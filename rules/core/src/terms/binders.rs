//! Free names, substitution, and the renaming of binders.

use super::Terms;
use crate::language::{Cell, Class, Form};
use crate::name::Name;
use crate::term::{Term, head};

#[inline]
fn any_name<'a>(term: Term<'a>, sort: Class, is_it: &mut dyn FnMut(Term<'a>) -> bool) -> bool {
    match term.name() {
        Some(name) => name.sort() == sort && is_it(term),
        None => term.descend(|| term.parts().iter().any(|part| any_name(part, sort, is_it))),
    }
}

/// The names of one sort in a term, from left to right.
pub(crate) fn names_in<'a>(term: Term<'a>, sort: Class) -> Vec<Term<'a>> {
    let mut names = Vec::new();
    any_name(term, sort, &mut |name| {
        names.push(name);
        false
    });
    names
}

impl<'a> Terms<'a> {
    #[inline(always)]
    pub(crate) fn binding_form(&self, term: Term<'a>) -> Option<&'a Form> {
        Some(&self.language.forms[term.head as usize]).filter(|form| !form.cells.is_empty())
    }

    /// A name that occurs nowhere yet, to stand for `name`.
    pub(crate) fn new_name(&self, name: Name) -> Term<'a> {
        self.serial.set(self.serial.get().saturating_add(1));
        self.name(name.made(self.serial.get()))
    }

    pub(crate) fn last_serial(&self) -> u32 {
        self.serial.get()
    }

    #[inline]
    fn any_in_cell(term: Term<'a>, cell: &Cell, mut is_it: impl FnMut(Term<'a>) -> bool) -> bool {
        let part = term.parts()[cell.part];
        match cell.column {
            None => is_it(part),
            Some(column) => {
                part.parts().iter().filter_map(|item| item.parts().get(column)).any(|t| is_it(t))
            }
        }
    }

    /// Whether `is_it` holds of a name that one binder of `term` binds.
    #[inline]
    fn any_bound(
        term: Term<'a>,
        form: &Form,
        binder: usize,
        is_it: &mut dyn FnMut(Term<'a>) -> bool,
    ) -> bool {
        let mut cells = form.cells.iter().filter(|cell| cell.binds == Some(binder));
        let sort = form.binders[binder];
        cells.any(|cell| Self::any_in_cell(term, cell, |part| any_name(part, sort, is_it)))
    }

    /// The names that one binder of `term` binds, from left to right.
    pub(crate) fn bound_names(&self, term: Term<'a>, binder: usize) -> Vec<Term<'a>> {
        let mut names = Vec::new();
        Self::any_bound(term, &self.language.forms[term.head as usize], binder, &mut |name| {
            names.push(name);
            false
        });
        names
    }

    /// A bit for each binder of `term` that binds `name`.
    #[inline]
    fn binders_of(term: Term<'a>, form: &Form, name: Term<'a>) -> u32 {
        let binds = |binder| Self::any_bound(term, form, binder, &mut |b| b.name() == name.name());
        (0..form.binders.len()).fold(0, |bits, binder| bits | u32::from(binds(binder)) << binder)
    }

    /// Whether a name in this cell would be bound, given the binders that have it.
    #[inline]
    fn hides(cell: &Cell, binders: u32) -> bool {
        cell.within & binders != 0 || cell.binds.is_some_and(|binder| binders >> binder & 1 == 1)
    }

    #[inline]
    pub(crate) fn is_free(&self, name: Term<'a>, term: Term<'a>) -> bool {
        term.may_have(name) && self.is_free_within(name, term)
    }

    fn is_free_within(&self, name: Term<'a>, term: Term<'a>) -> bool {
        if term.head == head::NAME {
            return term.name() == name.name();
        }
        self.spend(1);
        term.descend(|| match self.binding_form(term) {
            None => term.parts().iter().any(|part| self.is_free(name, part)),
            Some(form) => {
                let binders = Self::binders_of(term, form, name);
                let mut open = form.cells.iter().filter(|cell| !Self::hides(cell, binders));
                open.any(|cell| Self::any_in_cell(term, cell, |part| self.is_free(name, part)))
            }
        })
    }

    /// The free names that are `wanted`, in order, each once.
    pub(crate) fn free_names(
        &self,
        term: Term<'a>,
        wanted: impl Fn(Name) -> bool,
    ) -> Vec<Term<'a>> {
        let mut names: Vec<Term<'a>> = Vec::new();
        let mut waiting = vec![term];
        while let Some(next) = waiting.pop() {
            self.spend(1);
            names.extend(next.name().filter(|&name| wanted(name)).map(|_| next));
            waiting.extend(next.parts());
        }
        names.sort_by_key(|name| name.name());
        names.dedup_by_key(|name| name.name());
        names.retain(|name| self.is_free(name, term));
        names
    }

    fn map_cells(
        &self,
        term: Term<'a>,
        form: &Form,
        mut change: impl FnMut(&Cell, Term<'a>) -> Term<'a>,
    ) -> Term<'a> {
        self.spend(1);
        let parts = self.lab.copy(term.parts());
        for cell in &form.cells {
            let part = parts[cell.part];
            parts[cell.part] = match cell.column {
                None => change(cell, part),
                Some(column) => self.map_parts(part, |item| match item.parts().get(column) {
                    Some(old) => self.with_part(item, column, change(cell, old)),
                    None => item,
                }),
            };
        }
        self.form_of(term.head, parts)
    }

    /// `term` with `value` for each free `name`. No name of `value` is captured.
    #[inline]
    pub(crate) fn substitute(&self, term: Term<'a>, name: Term<'a>, value: Term<'a>) -> Term<'a> {
        if term.may_have(name) { self.substitute_within(term, name, value) } else { term }
    }

    fn substitute_within(&self, term: Term<'a>, name: Term<'a>, value: Term<'a>) -> Term<'a> {
        if term.head == head::NAME {
            return if term.name() == name.name() { value } else { term };
        }
        term.descend(|| {
            let Some(form) = self.binding_form(term) else {
                return self.map_parts(term, |part| self.substitute(part, name, value));
            };
            let mut term = term;
            let mut hiding = 0;
            for binder in 0..form.binders.len() {
                let mut captures = false;
                let hides = Self::any_bound(term, form, binder, &mut |bound| {
                    captures = captures || self.is_free(bound, value);
                    bound.name() == name.name()
                });
                if hides {
                    hiding |= 1 << binder;
                } else if captures {
                    term = self.rename_to_new(term, binder);
                }
            }
            self.map_cells(term, form, |cell, part| match Self::hides(cell, hiding) {
                true => part,
                false => self.substitute(part, name, value),
            })
        })
    }

    /// Gives one binder `new` in place of `old`. The caller sees to it that nothing is captured.
    pub(crate) fn rename(
        &self,
        term: Term<'a>,
        binder: usize,
        old: Term<'a>,
        new: Term<'a>,
    ) -> Term<'a> {
        let form = &self.language.forms[term.head as usize];
        // Where two binders of a form have one name, the later hides the earlier.
        let later = match form.binders.len() {
            1 => 0,
            _ => Self::binders_of(term, form, old) >> binder >> 1 << binder << 1,
        };
        self.map_cells(term, form, |cell, part| {
            let is_in_scope = cell.within >> binder & 1 == 1 && cell.within & later == 0;
            match is_in_scope || cell.binds == Some(binder) {
                true => self.substitute(part, old, new),
                false => part,
            }
        })
    }

    pub(crate) fn rename_to_new(&self, term: Term<'a>, binder: usize) -> Term<'a> {
        let mut renamed = term;
        Self::any_bound(term, &self.language.forms[term.head as usize], binder, &mut |old| {
            if let Some(name) = old.name() {
                renamed = self.rename(renamed, binder, old, self.new_name(name));
            }
            false
        });
        renamed
    }

    /// Gives one binder these names, unless they are too few or too many, or one would capture.
    pub(crate) fn rename_to(
        &self,
        term: Term<'a>,
        binder: usize,
        names: &[Term<'a>],
    ) -> Option<Term<'a>> {
        let bound = self.bound_names(term, binder);
        if bound.iter().map(|name| name.name()).eq(names.iter().map(|name| name.name())) {
            return Some(term);
        }
        if bound.len() != names.len() {
            return None;
        }
        // By way of new names, as two may be changing places.
        let mut term = self.rename_to_new(term, binder);
        let bound = self.bound_names(term, binder);
        for (index, (&old, &new)) in bound.iter().zip(names).enumerate() {
            // A binder may have one name twice, and then the new names must repeat in the same way.
            let first =
                |all: &[Term<'a>], it: Term<'a>| all.iter().position(|one| one.name() == it.name());
            if first(&bound, old) != first(names, new) || old.name()?.sort() != new.name()?.sort() {
                return None;
            }
            if first(&bound, old) == Some(index) {
                if self.is_free_in_scope(new, term, binder) {
                    return None;
                }
                term = self.rename(term, binder, old, new);
            }
        }
        Some(term)
    }

    pub(super) fn is_free_in_scope(&self, name: Term<'a>, term: Term<'a>, binder: usize) -> bool {
        let cells = &self.language.forms[term.head as usize].cells;
        let mut scope = cells.iter().filter(|cell| cell.within >> binder & 1 == 1);
        scope.any(|cell| Self::any_in_cell(term, cell, |part| self.is_free(name, part)))
    }
}
