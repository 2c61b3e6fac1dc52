//! Giving made names a spelling, before a term is shown or stored.

use super::Terms;
use crate::name::Name;
use crate::term::Term;

impl<'a> Terms<'a> {
    /// `term` with no made name. Each gets its original spelling, unless that would clash.
    pub fn tidy(&self, mut term: Term<'a>) -> Term<'a> {
        if !term.has_made_name() {
            return term;
        }
        let mut made = self.free_names(term, Name::is_made);
        made.sort_by_key(|name| name.name().map(Name::serial));
        for old in made {
            let new = self.spelling_for(old, |new| self.is_free(new, term));
            term = self.substitute(term, old, new);
        }
        self.tidy_binders(term)
    }

    /// Tidies several terms that are shown together.
    pub fn tidy_all(&self, terms: &[Term<'a>]) -> &'a [Term<'a>] {
        self.tidy(self.sequence(terms)).parts()
    }

    fn spelling_for(&self, old: Term<'a>, is_taken: impl Fn(Term<'a>) -> bool) -> Term<'a> {
        let spellings = old.name().into_iter().flat_map(|name| self.language.respellings(name));
        spellings.map(|name| self.name(name)).find(|new| !is_taken(new)).unwrap_or(old)
    }

    fn tidy_binders(&self, mut term: Term<'a>) -> Term<'a> {
        if !term.has_made_name() {
            return term;
        }
        let binders = self.binding_form(term).map_or(0, |form| form.binders.len());
        for binder in 0..binders {
            for old in self.bound_names(term, binder).into_iter().filter(|old| old.has_made_name())
            {
                let is_taken = |new: Term<'a>| {
                    let mut bound = (0..binders).flat_map(|binder| self.bound_names(term, binder));
                    self.is_free_in_scope(new, term, binder)
                        || bound.any(|b| b.name() == new.name())
                };
                term = self.rename(term, binder, old, self.spelling_for(old, is_taken));
            }
        }
        term.descend(|| self.map_parts(term, |part| self.tidy_binders(part)))
    }
}
