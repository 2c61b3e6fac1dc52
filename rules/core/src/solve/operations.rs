//! The operations that go on in one way, or fail.

use semoracle_kernel::{Limit, deep};

use super::{Frame, Solver, Wants};
use crate::compile::code::{Block, Op, Reg};
use crate::model::{Operation, Test};
use crate::name::Name;
use crate::term::{Term, head};
use crate::terms::{Renaming, Undefined, may_stand_for};

impl<'a> Solver<'a> {
    #[inline(never)]
    pub(super) fn operate(&mut self, op: &'a Op, frame: &Frame) -> bool {
        let base = frame.base;
        let (to, result) = match op {
            Op::Same { left, right } => {
                let (left, right) = (self.registers[base + left], self.registers[base + right]);
                return self.unify(left, right)
                    || frame.is_goal && self.is_same_but_for_names(left, right, base);
            }
            Op::Test { test, left, right } => {
                let (left, right) = (self.registers[base + left], self.registers[base + right]);
                let is_excused = *test == Test::Differ && frame.is_goal;
                return self.test(*test, left, right)
                    && !(is_excused && self.is_same_but_for_names(left, right, base));
            }
            Op::Not(block) => return deep(|| self.refute(block, frame)),
            Op::Reach(stage) => {
                self.note_stage(*stage, base);
                return true;
            }
            Op::Unknown { class, is_sequence, to } => {
                (to, Some(self.unknown(*class, *is_sequence)))
            }
            Op::Rename { from, names, to } => {
                (to, self.rename(self.registers[base + from], names, base))
            }
            Op::Plug { context, filling, to } => {
                let context = self.outer_form(self.registers[base + context]);
                (
                    to,
                    context.map(|context| self.terms.plug(context, self.registers[base + filling])),
                )
            }
            Op::Compute { operation, given, to } => {
                let mut terms = [self.registers[base + given[0]]; 3];
                for (term, reg) in terms.iter_mut().zip(given) {
                    *term = self.registers[base + reg];
                }
                (to, self.compute(*operation, &mut terms[..given.len()]))
            }
            Op::Fresh { first, known, sees_store, to } => {
                (to, Some(self.fresh(*first, known, *sees_store, base)))
            }
            Op::Slice { from, bounds, to } => (to, Some(self.slice(base + from, base + bounds))),
            Op::Join { pieces, to } => (to, self.join(pieces, base)),
            Op::Prove { rule, places, premises, to } => {
                let mut parts = vec![self.terms.sequence_of(self.gather(base, places))];
                parts.extend(self.gather(base, premises));
                (to, Some(self.terms.bundle(head::PROOF, *rule, self.terms.lab.copy(&parts))))
            }
            _ => return false,
        };
        result.inspect(|result| self.registers[base + to] = result).is_some()
    }

    /// Two runs make different names for one binder. So a theorem takes two such names for the same,
    /// unless some term of it has both.
    #[cold]
    fn is_same_but_for_names(&mut self, left: Term<'a>, right: Term<'a>, base: usize) -> bool {
        let (left, right) = (self.resolve(left), self.resolve(right));
        let terms = &self.terms;
        let have_met = |one, other| {
            let known = self.registers[base..]
                .iter()
                .filter(|term| term.head < head::FRAME || term.head >= head::FIRST_FORM);
            known.into_iter().any(|term| terms.is_free(one, term) && terms.is_free(other, term))
        };
        let may_pair = |one, other| may_stand_for(one, other) && !have_met(one, other);
        (left.has_made_name() || right.has_made_name())
            && terms.alike(left, right, &mut Renaming::new(&may_pair))
    }

    #[inline]
    pub fn compute(&mut self, operation: Operation, given: &mut [Term<'a>]) -> Option<Term<'a>> {
        if given.iter().any(|term| term.is_open()) {
            for (index, term) in given.iter_mut().enumerate() {
                *term = match (operation, index) {
                    (Operation::Update, 2) => term,
                    (
                        Operation::Lookup
                        | Operation::Update
                        | Operation::Remove
                        | Operation::Domain,
                        0,
                    )
                    | (Operation::UpdateAll, 0 | 2)
                    | (Operation::Union | Operation::Length, _) => self.outer_form(term)?,
                    (Operation::Substitute, 2) if term.head != head::SEQUENCE => self.resolve(term),
                    _ => self.whole(term)?,
                };
            }
        }
        match self.terms.compute(operation, given) {
            Ok(result) => Some(result),
            Err(Undefined::Truly) => None,
            Err(Undefined::Past(limit)) => {
                self.doubt(limit);
                None
            }
        }
    }

    #[inline]
    pub fn test(&mut self, test: Test, left: Term<'a>, right: Term<'a>) -> bool {
        if !left.is_open() && !right.is_open() {
            return self.terms.test(test, left, right);
        }
        let right = match test {
            Test::Differ => return self.keep_apart(left, right),
            Test::Lacks => self.outer_form(right),
            _ => self.whole(right),
        };
        self.whole(left).zip(right).is_some_and(|(left, right)| self.terms.test(test, left, right))
    }

    fn rename(&mut self, term: Term<'a>, names: &[Option<Reg>], base: usize) -> Option<Term<'a>> {
        let mut term = self.resolve(term);
        let cells = &self.terms.language.forms[term.head as usize].cells;
        let is_open = |part: usize| term.parts()[part].is_open();
        // A binder that was itself just made of unknowns has no name yet.
        if cells
            .iter()
            .any(|cell| cell.binds.is_some() && term.parts()[cell.part].head == head::UNKNOWN)
        {
            return Some(term);
        }
        if cells.iter().any(|cell| cell.within != 0 && is_open(cell.part)) {
            self.doubt(Limit::Open);
            return None;
        }
        for (binder, names) in names.iter().enumerate() {
            term = match names.map(|reg| self.resolve(self.registers[base + reg])) {
                Some(name) if name.head == head::NAME => {
                    self.terms.rename_to(term, binder, &[name])?
                }
                Some(names) if !names.is_open() => {
                    let sort = self.terms.language.forms[term.head as usize].binders[binder];
                    self.terms.rename_to(term, binder, &crate::terms::names_in(names, sort))?
                }
                _ => self.terms.rename_to_new(term, binder),
            };
        }
        Some(term)
    }

    fn fresh(&mut self, first: Name, known: &[Reg], sees_store: bool, base: usize) -> Term<'a> {
        let mut terms = self.terms.lab.vec::<Term<'a>>();
        terms.extend(known.iter().map(|reg| self.registers[base + reg]));
        if !sees_store {
            let around = self.registers[self.outermost.min(base)..base].iter();
            terms
                .extend(around.filter(|term| {
                    !matches!(term.head, head::PROOF | head::STEPS | head::NOTHING)
                }));
            self.terms.spend(terms.len() as u64 / 8);
        }
        for term in terms.iter_mut().filter(|term| term.is_open() && term.head != head::FRAME) {
            *term = self.resolve(term);
        }
        self.terms.fresh(first.sort(), first, &terms)
    }

    fn refute(&mut self, block: &'a Block, outer: &Frame) -> bool {
        let unknowns = self.unknown_count();
        let frame = self.frame(outer.base, Wants::Any, 0, outer.is_goal);
        self.run(block, 0, &frame);
        self.undo(frame.trail);
        let answers = self.take_answers(frame.first_answer, 0);
        if answers.is_empty() {
            return self.doubts == frame.doubts;
        }
        // An answer that needs more of an unknown refutes only some of the terms that it may be.
        if answers.iter().any(|(_, bound)| !Self::constrains(bound, unknowns)) {
            self.doubts = frame.doubts;
        } else {
            self.doubt(Limit::Open);
        }
        false
    }

    #[cold]
    fn note_stage(&mut self, stage: usize, base: usize) {
        if self.probe.as_ref().is_none_or(|(furthest, _)| stage > *furthest) {
            let shown = |term: Term<'a>| match term.head {
                head::FRAME => self.terms.plug(term, self.terms.constant(head::HOLE)),
                head::PROOF | head::STEPS => term,
                _ => self.resolve(term),
            };
            self.probe = Some((stage, self.registers[base..].iter().copied().map(shown).collect()));
        }
    }
}
