//! Building terms, and the operations on them that rules are made of.

mod binders;
mod contexts;
mod equality;
mod maps;
mod operations;
mod tidy;

use std::cell::Cell;

use semoracle_kernel::Lab;

pub(crate) use binders::names_in;
pub(crate) use equality::{Renaming, may_stand_for};
pub use maps::entries;
pub use operations::Undefined;

use crate::language::{Classes, EXACT_MARKS, Form, Language};
use crate::model::Atom;
use crate::name::{Name, mix};
use crate::term::{Body, FLAGS, HAS_HOLE, Head, Node, Term, head};

/// Makes the terms of one language in one lab.
#[derive(Clone)]
pub struct Terms<'a> {
    pub lab: &'a Lab,
    pub language: &'a Language,
    /// That of the last name that was made.
    serial: Cell<u32>,
    /// Roughly how many nodes have been visited, so that any run can be given a limit.
    pub(crate) work: Cell<u64>,
}

impl<'a> Terms<'a> {
    /// Terms from another `Terms` may be used only if they have no made name.
    pub fn new(lab: &'a Lab, language: &'a Language) -> Terms<'a> {
        Terms { lab, language, serial: Cell::new(0), work: Cell::new(0) }
    }

    #[inline(always)]
    pub(crate) fn spend(&self, work: u64) {
        self.work.set(self.work.get() + work);
    }

    #[inline]
    pub fn integer(&self, number: i64) -> Term<'a> {
        let small = usize::try_from(number).ok();
        match small.and_then(|index| self.language.tables.small_integers.get(index)) {
            Some(node) => node,
            None => self.lab.alloc(self.language.integer(number)),
        }
    }

    pub fn name(&self, name: Name) -> Term<'a> {
        self.lab.alloc(self.language.name(name))
    }

    pub fn text(&self, text: &str) -> Term<'a> {
        self.lab.alloc(self.language.text(self.lab.text(text)))
    }

    pub fn atom(&self, atom: Atom) -> Term<'a> {
        self.lab.alloc(self.language.atom(atom))
    }

    /// A form with no parts, the hole, the empty map or the empty sequence.
    #[inline]
    pub fn constant(&self, head: Head) -> Term<'a> {
        &self.language.tables.constants[head as usize]
    }

    #[inline]
    pub fn form(&self, head: Head, parts: &[Term<'a>]) -> Term<'a> {
        if parts.is_empty() {
            self.constant(head)
        } else {
            self.form_of(head, self.lab.copy(parts))
        }
    }

    #[inline]
    pub(crate) fn form_of(&self, head: Head, parts: &'a [Term<'a>]) -> Term<'a> {
        let form = &self.language.forms[head as usize];
        let mut size = i64::from(form.size);
        let mut hash = head;
        let (mut marks, mut top) = (0, 0);
        for part in parts {
            top = part.top.max(top);
            size += i64::from(part.size);
            hash = mix(hash, part.hash);
            marks |= part.marks;
        }
        let classes = match marks & HAS_HOLE {
            0 => self.language.classes_of_whole(head, parts),
            _ => self.language.classes_of(head, parts),
        };
        if form.captured != 0 || !form.cells.is_empty() {
            marks = marks_of_special(form, parts, marks);
        }
        let size = size.clamp(1, u32::MAX.into()) as u32;
        self.lab.alloc(Node { classes, marks, body: Body::Parts(0, parts), head, size, hash, top })
    }

    pub fn sequence(&self, items: &[Term<'a>]) -> Term<'a> {
        self.sequence_of(self.lab.copy(items))
    }

    #[inline]
    pub(crate) fn sequence_of(&self, items: &'a [Term<'a>]) -> Term<'a> {
        if items.is_empty() {
            return self.constant(head::SEQUENCE);
        }
        self.spend(items.len() as u64 / 4);
        self.bundle(head::SEQUENCE, 0, items)
    }

    /// A node that is no form: it is in the classes that all its parts are in.
    #[inline]
    pub(crate) fn bundle(&self, head: Head, number: usize, parts: &'a [Term<'a>]) -> Term<'a> {
        let body = Body::Parts(number as u32, parts);
        let mut node = Node { size: 0, ..Node::leaf(head, Classes::MAX, body) };
        for part in parts {
            node.classes &= part.classes;
            node.marks |= part.marks;
            node.top = node.top.max(part.top);
            node.size = node.size.saturating_add(part.size);
            node.hash = mix(node.hash, part.hash);
        }
        if head != head::SEQUENCE {
            // A derivation can be deep while its terms are small.
            node.size = node.size.saturating_add(1);
        }
        self.lab.alloc(node)
    }

    /// `term`, which is no map, with other parts.
    #[inline]
    pub(crate) fn rebuilt(&self, term: Term<'a>, parts: &'a [Term<'a>]) -> Term<'a> {
        match term.head {
            head::FIRST_FORM.. => self.form_of(term.head, parts),
            head => self.bundle(head, term.number(), parts),
        }
    }

    #[inline]
    pub(crate) fn with_part(&self, term: Term<'a>, index: usize, part: Term<'a>) -> Term<'a> {
        let parts = self.lab.copy(term.parts());
        parts[index] = part;
        self.rebuilt(term, parts)
    }

    /// `term` with `change` applied to each part, or to each key and value. It knows no binders.
    #[inline]
    pub(crate) fn map_parts(
        &self,
        term: Term<'a>,
        mut change: impl FnMut(Term<'a>) -> Term<'a>,
    ) -> Term<'a> {
        if term.head == head::ENTRY {
            return self.map_entries(term, &mut change);
        }
        self.spend(1);
        let old = term.parts();
        for (index, &part) in old.iter().enumerate() {
            let changed = change(part);
            if !std::ptr::eq(changed, part) {
                let parts = self.lab.copy(old);
                parts[index] = changed;
                for later in &mut parts[index + 1..] {
                    *later = change(later);
                }
                return self.rebuilt(term, parts);
            }
        }
        term
    }
}

/// The marks of a form that binds names or holds a context. `all` has those of every part.
fn marks_of_special(form: &Form, parts: &[Term<'_>], all: u64) -> u64 {
    let mut marks = all;
    if let [_] = form.binders[..]
        && form.cells.len() == parts.len()
        && let Some(binder) = form.cells.iter().position(|cell| cell.binds.is_some())
        && parts[binder].head == head::NAME
        && form.cells[binder].column.is_none()
    {
        let bound = parts[binder].marks & EXACT_MARKS;
        marks = all & FLAGS;
        for (cell, part) in form.cells.iter().zip(parts).filter(|(cell, _)| cell.binds.is_none()) {
            marks |= if cell.within == 0 { part.marks } else { part.marks & !bound };
        }
    }
    let is_captured = |index: usize| form.captured >> index & 1 == 1;
    if form.captured != 0 && (0..parts.len()).all(|at| is_captured(at) || !parts[at].has_hole()) {
        marks &= !HAS_HOLE;
    }
    marks
}
