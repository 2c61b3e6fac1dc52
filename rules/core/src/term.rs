//! Terms. Each node knows its sorts, its size and roughly its free names, so that most questions
//! about a term need no walk.

use semoracle_kernel::deep;

use crate::language::{Class, Classes};
use crate::name::Name;

/// What kind of node this is. Those from [`head::FIRST_FORM`] on are the forms of a language.
pub type Head = u32;

pub mod head {
    use super::Head;

    pub const INTEGER: Head = 0;
    pub const NAME: Head = 1;
    pub const TEXT: Head = 2;
    pub const SEQUENCE: Head = 3;
    pub const EMPTY_MAP: Head = 4;
    /// A map with a key, its value, and the maps of the smaller and the larger keys.
    pub const ENTRY: Head = 5;
    pub const HOLE: Head = 6;
    /// What each member of a set is mapped to, and what fills a register that is not in use.
    pub const NOTHING: Head = 7;
    /// A term that unification has yet to find.
    pub const UNKNOWN: Head = 8;
    /// An unknown in a table of goals, numbered by its first occurrence.
    pub const PLACEHOLDER: Head = 9;
    /// One level of a context, seen from its hole: a term, and the level around that.
    pub const FRAME: Head = 10;
    /// A derivation: the places of its conclusion, and then the derivations of its premises.
    pub const PROOF: Head = 11;
    /// The derivation of a row of steps: that of all but the last, and that of the last.
    pub const STEPS: Head = 12;
    pub const FIRST_FORM: Head = 13;
}

/// The bits of [`Node::marks`] that stand for no name.
pub(crate) const HAS_UNKNOWN: u64 = 1 << 63;
pub(crate) const HAS_HOLE: u64 = 1 << 62;
pub(crate) const HAS_MADE_NAME: u64 = 1 << 61;
pub(crate) const FLAGS: u64 = HAS_UNKNOWN | HAS_HOLE | HAS_MADE_NAME;

pub type Term<'a> = &'a Node<'a>;

#[derive(Clone, Copy)]
pub struct Node<'a> {
    /// The sorts and subsets that it is in. For a sequence: those that every item is in.
    pub classes: Classes,
    /// The flags above, and at least the bit of each free name.
    pub(crate) marks: u64,
    pub body: Body<'a>,
    pub head: Head,
    pub size: u32,
    /// The same for terms that are equal up to renaming.
    pub(crate) hash: u32,
    /// At least the suffix of each free name of a sort that is allocated, so that a new location is known to be new at once.
    pub(crate) top: u32,
}

#[derive(Clone, Copy)]
pub enum Body<'a> {
    /// The number is the count of a map's keys, the place of a frame's hole, or the rule of a proof.
    Parts(u32, &'a [Term<'a>]),
    Integer(i64),
    Name(Name),
    Text(&'a str),
    Unknown(u32),
}

pub static NOTHING: Node<'static> = Node::leaf(head::NOTHING, 1, Body::Parts(0, &[]));

impl<'a> Node<'a> {
    pub(crate) const fn leaf(head: Head, classes: Classes, body: Body<'a>) -> Node<'a> {
        let size = (head != head::NOTHING) as u32;
        Node { classes, marks: 0, body, head, size, hash: head, top: 0 }
    }

    #[inline(always)]
    pub fn parts(&self) -> &'a [Term<'a>] {
        match self.body {
            Body::Parts(_, parts) => parts,
            _ => &[],
        }
    }

    #[inline(always)]
    pub(crate) fn number(&self) -> usize {
        match self.body {
            Body::Parts(number, _) | Body::Unknown(number) => number as usize,
            _ => 0,
        }
    }

    #[inline(always)]
    pub fn is_in(&self, class: Class) -> bool {
        // By halves, as shifting all 128 bits takes several instructions.
        let half = if class < 64 { self.classes as u64 } else { (self.classes >> 64) as u64 };
        half >> (class % 64) & 1 == 1
    }

    #[inline(always)]
    pub fn integer(&self) -> Option<i64> {
        match self.body {
            Body::Integer(number) => Some(number),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn name(&self) -> Option<Name> {
        match self.body {
            Body::Name(name) => Some(name),
            _ => None,
        }
    }

    /// Whether it was built with an unknown, which may have been found since.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.marks & HAS_UNKNOWN != 0
    }

    #[inline(always)]
    pub fn has_hole(&self) -> bool {
        self.marks & HAS_HOLE != 0
    }

    #[inline(always)]
    pub(crate) fn has_made_name(&self) -> bool {
        self.marks & HAS_MADE_NAME != 0
    }

    /// If not, the name in the node `name` is certainly not free here.
    #[inline(always)]
    pub(crate) fn may_have(&self, name: &Node<'_>) -> bool {
        self.marks & name.marks & !FLAGS != 0 && self.top >= name.top
    }

    /// Recurses into this term. Only a large one can be deep enough to need a look at the stack.
    #[inline(always)]
    pub fn descend<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.size < 48 { work() } else { deep(work) }
    }
}
