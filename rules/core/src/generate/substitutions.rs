//! Substitutions whose result is made first. The term before them is then that result, with the name
//! in place of some occurrences of the value.

use super::Generator;
use super::tasks::Task;
use crate::model::{Operation, RelationId};
use crate::term::{Term, head};

impl<'a> Generator<'a, '_, '_> {
    /// The term, name and value of a substitution into a term that is not known, and its result.
    fn open_substitution(&self, task: &Task<'a>) -> Option<([Term<'a>; 3], Term<'a>)> {
        let Task::Compute { operation: Operation::Substitute, given: &[term, name, value], result } =
            *task
        else {
            return None;
        };
        let is_open = self.solver.is_unknown(term) && self.solver.walk(name).head == head::NAME;
        is_open.then_some(([term, name, value], result))
    }

    /// Whether the task is such a substitution, and its result has a shape, as in `T[X := S]` for a given type.
    pub(super) fn can_abstract(&self, task: &Task<'a>) -> bool {
        self.open_substitution(task).is_some_and(|(_, result)| !self.solver.is_unknown(result))
    }

    pub(super) fn abstract_out(&mut self, given: &[Term<'a>], result: Term<'a>) -> Option<()> {
        let &[term, name, value] = given else { return None };
        (self.resume_within(&[result, value]) && self.fill(result, None)).then_some(())?;
        let result = self.solver.resolve(result);
        if self.solver.is_unknown(value) && !self.choices.chance(15) {
            let mut part = result;
            while !part.parts().is_empty() && self.choices.chance(60) {
                part = self.choices.pick(part.parts());
            }
            let (class, _) = self.solver.range_of(self.solver.walk(value));
            if part.is_in(class) && part.head != head::SEQUENCE {
                self.solver.unify(value, part).then_some(())?;
            }
        }
        self.fill(value, None).then_some(())?;
        let (name, value) = (self.solver.walk(name), self.solver.resolve(value));
        let terms = self.solver.terms.clone();
        let before = self.replaced(result, name, &mut |this, part| {
            terms.equal(part, value) && !this.choices.chance(25)
        });
        self.solver.unify(term, before).then_some(())
    }

    /// The place among `tasks` of a substitution whose result is an input of `task`, as in `e[x := v] : T`.
    pub(super) fn substitution_for(&self, task: Task<'a>, tasks: &[Task<'a>]) -> Option<usize> {
        let Task::Derive(id, places) = task else { return None };
        let is_input = |result| {
            self.model.relations[id]
                .inputs()
                .any(|at| std::ptr::eq(self.solver.walk(places[at]), self.solver.walk(result)))
        };
        tasks.iter().position(|other| {
            self.open_substitution(other).is_some_and(|(_, result)| is_input(result))
                && !self.is_run_forwards(id)
        })
    }

    /// Derives a judgment about the result of a substitution, with the value at hand as a leaf.
    pub(super) fn derive_through(
        &mut self,
        substitution: Task<'a>,
        id: RelationId,
        places: &'a [Term<'a>],
        size: isize,
    ) -> Option<()> {
        let ([term, name, value], result) = self.open_substitution(&substitution)?;
        self.fill(value, None).then_some(())?;
        // A node of its own, to be told from an equal term.
        let value: Term<'a> = self.solver.terms.lab.alloc(*self.solver.resolve(value));
        self.abbreviations.push(value);
        let holds = self.derive(id, places, size);
        self.abbreviations.pop();
        (holds && self.fill(result, None)).then_some(())?;
        let before =
            self.replaced(self.solver.resolve(result), self.solver.walk(name), &mut |_, part| {
                std::ptr::eq(part, value)
            });
        self.solver.unify(term, before).then_some(())
    }

    pub(super) fn use_abbreviation(
        &mut self,
        id: RelationId,
        places: &'a [Term<'a>],
        size: isize,
    ) -> bool {
        let Some(at) =
            self.model.relations[id].inputs().find(|&at| self.solver.is_unknown(places[at]))
        else {
            return false;
        };
        let trail = self.solver.trail();
        let fits = self.choices.chance(if size <= 1 { 70 } else { 8 })
            && self.one_of(self.abbreviations.len(), |this, index| {
                let value = this.abbreviations[index];
                this.solver.unify(places[at], value) && this.run_forwards(id, places) == Some(true)
            });
        if !fits {
            self.solver.undo(trail);
        }
        fits
    }

    fn replaced(
        &mut self,
        term: Term<'a>,
        name: Term<'a>,
        is_it: &mut dyn FnMut(&mut Self, Term<'a>) -> bool,
    ) -> Term<'a> {
        if is_it(self, term) {
            return name;
        }
        let terms = self.solver.terms.clone();
        // A value that is a name may also be bound here, and a binder keeps its name.
        let cells = &self.model.language.forms[term.head as usize].cells;
        let is_binder = |part: Term<'a>| {
            cells
                .iter()
                .any(|cell| cell.binds.is_some() && std::ptr::eq(term.parts()[cell.part], part))
        };
        term.descend(|| {
            terms.map_parts(term, |part| {
                if is_binder(part) { part } else { self.replaced(part, name, is_it) }
            })
        })
    }
}
