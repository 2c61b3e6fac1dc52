//! The terms of a calculus: its sorts, subsets, forms, binders and contexts.
//!
//! A *form* is a constructor, which several sorts may share. A *class* is a set of terms: a sort, a
//! subset, or a part of a subset's pattern. Productions say which classes a form is in, given those
//! of its parts. So a language is a tree automaton, and a node learns its classes when it is built.

mod classes;
mod contexts;
mod inclusion;
mod names;

use std::collections::HashSet;

pub use classes::Patterns;
pub(crate) use contexts::Descent;
pub use contexts::{ContextId, Contexts, Step};
pub(crate) use inclusion::fits_row;
pub(crate) use names::EXACT_MARKS;

use crate::model::Atom;
use crate::name::mix;
use crate::term::{Body, HAS_HOLE, Head, Node, head};

pub type Class = usize;
pub type Classes = u128;

/// The class of all terms.
pub const ANYTHING: Class = 0;
pub const MOST_CLASSES: usize = Classes::BITS as usize;

/// Integers below this are built once.
const SMALL_INTEGERS: i64 = 64;

#[derive(Clone, Debug)]
pub struct Sort {
    /// The roots of its metavariables. A part of a pattern has none.
    pub roots: Vec<String>,
    pub kind: SortKind,
    /// The classes that are productions of this one, unwrapped.
    pub includes: Vec<Class>,
    pub literals: Vec<Atom>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SortKind {
    Name,
    Integer,
    Natural,
    Text,
    Syntax,
    Subset {
        of: Class,
    },
    Context {
        id: ContextId,
        of: Class,
    },
    /// A set is a map with no values.
    Map {
        key: Class,
        value: Option<Class>,
    },
    /// A part of a pattern, or all terms.
    Unnamed,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Form {
    /// What it adds to the size of its parts. Names and numbers that are no terms count for nothing.
    pub size: i32,
    /// A bit for each part that is a whole context, whose hole is its own.
    pub captured: u64,
    /// The sort of the names of each binder.
    pub binders: Vec<Class>,
    /// Its parts from left to right, if it has binders.
    pub cells: Vec<Cell>,
}

/// A part of a form, or one part of each item of a sequence that is a part of the form.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cell {
    pub part: usize,
    pub column: Option<usize>,
    /// The binder whose names are here.
    pub binds: Option<usize>,
    /// A bit for each binder whose scope this is.
    pub within: u32,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub owner: Class,
    pub parts: Vec<Part>,
    /// The owner, and all that include it.
    pub classes: Classes,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Part {
    One(Class),
    /// A sequence of any length.
    Many(Class),
    Row(Vec<RowItem>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RowItem {
    pub class: Class,
    pub is_repeated: bool,
}

#[derive(Clone)]
pub struct Language {
    pub sorts: Vec<Sort>,
    /// By head. The heads that are built in have an entry too.
    pub forms: Vec<Form>,
    pub productions: Vec<Vec<Production>>,
    pub contexts: Contexts,
    /// Words that no name may be spelled as.
    pub keywords: HashSet<String>,
    /// The sorts of names that rules ask for fresh ones of.
    pub allocated: Classes,
    /// The classes whose terms all have a hole.
    with_holes: Classes,
    /// What follows is derived by [`Language::close`].
    pub(crate) tables: Tables,
}

#[derive(Clone, Default)]
pub(crate) struct Tables {
    /// By class: the classes that are declared to include it, itself among them.
    declared: Vec<Classes>,
    /// By class: the classes that have all its terms.
    supersets: Vec<Classes>,
    overlaps: Vec<Classes>,
    whole_productions: Vec<Vec<Production>>,
    integers: Classes,
    naturals: Classes,
    texts: Classes,
    literals: Vec<(Atom, Classes)>,
    /// The sorts, as opposed to subsets and parts of patterns.
    pub carriers: Classes,
    /// The sorts of names that some form binds.
    pub bound: Classes,
    /// By sort of names: those that generators use, the plainest first.
    pub names: Vec<Vec<Node<'static>>>,
    /// The names that have a bit of a node's marks to themselves.
    exact_names: Vec<crate::name::Name>,
    /// By head: the node that has no parts.
    pub constants: Vec<Node<'static>>,
    pub small_integers: Vec<Node<'static>>,
}

impl Default for Language {
    fn default() -> Language {
        let built_in = head::FIRST_FORM as usize;
        let mut language = Language {
            sorts: Vec::new(),
            forms: vec![Form::default(); built_in],
            productions: vec![Vec::new(); built_in],
            contexts: Contexts::default(),
            keywords: HashSet::new(),
            allocated: 0,
            with_holes: 0,
            tables: Tables::default(),
        };
        language.add_sort(Vec::new(), SortKind::Unnamed);
        language
    }
}

impl Language {
    /// There may be [`MOST_CLASSES`] when the language is closed.
    pub fn add_sort(&mut self, roots: Vec<String>, kind: SortKind) -> Class {
        self.sorts.push(Sort { roots, kind, includes: Vec::new(), literals: Vec::new() });
        self.sorts.len() - 1
    }

    pub fn add_form(&mut self, form: Form) -> Head {
        self.forms.push(form);
        self.productions.push(Vec::new());
        (self.forms.len() - 1) as Head
    }

    pub fn add_production(&mut self, owner: Class, head: Head, parts: Vec<Part>) {
        let known = &mut self.productions[head as usize];
        if !known.iter().any(|known| known.owner == owner && known.parts == parts) {
            known.push(Production { owner, parts, classes: 0 });
        }
    }

    /// Derives the tables. Call it after the last change, and before any term is built.
    pub fn close(&mut self) {
        for class in 0..self.sorts.len() {
            if let SortKind::Map { key, value } = self.sorts[class].kind {
                let parts = [key, value.unwrap_or(ANYTHING), class, class].map(Part::One);
                self.add_production(class, head::ENTRY, parts.to_vec());
                self.add_production(class, head::EMPTY_MAP, Vec::new());
            }
        }
        self.close_classes();
        self.contexts.close(self.forms.len());
        self.choose_names();
        let constant = |head| Node {
            marks: if head == head::HOLE { HAS_HOLE } else { 0 },
            size: u32::from(head != head::SEQUENCE && head != head::EMPTY_MAP),
            ..Node::leaf(head, self.classes_of(head, &[]), Body::Parts(0, &[]))
        };
        self.tables.constants = (0..self.forms.len() as Head).map(constant).collect();
        self.tables.constants[head::SEQUENCE as usize].classes = Classes::MAX;
        self.tables.constants[head::EMPTY_MAP as usize].hash = 0;
        self.tables.small_integers = (0..SMALL_INTEGERS).map(|n| self.integer(n)).collect();
    }

    pub fn kind(&self, class: Class) -> SortKind {
        self.sorts[class].kind
    }

    /// The sort that a class is written as.
    pub fn carrier(&self, mut class: Class) -> Class {
        while let SortKind::Subset { of } | SortKind::Context { of, .. } = self.kind(class) {
            class = of;
        }
        class
    }

    pub fn sort_name(&self, class: Class) -> &str {
        self.sorts[class].roots.first().map_or("_", String::as_str)
    }

    pub(crate) fn integer(&self, number: i64) -> Node<'static> {
        let kinds = self.tables.integers | if number >= 0 { self.tables.naturals } else { 0 };
        let classes = kinds | self.literal_classes(|atom| *atom == Atom::Integer(number));
        let hash = mix(number as u32, (number >> 32) as u32);
        Node { hash, ..Node::leaf(head::INTEGER, classes, Body::Integer(number)) }
    }

    pub(crate) fn text<'a>(&self, text: &'a str) -> Node<'a> {
        let is_it = |atom: &Atom| matches!(atom, Atom::Text(known) if *known == text);
        let classes = self.tables.texts | self.literal_classes(is_it);
        let hash = text.bytes().fold(0, |hash, byte| mix(hash, byte.into()));
        Node { hash, ..Node::leaf(head::TEXT, classes, Body::Text(text)) }
    }

    pub(crate) fn atom(&self, atom: Atom) -> Node<'static> {
        match atom {
            Atom::Integer(number) => self.integer(number),
            Atom::Name(name) => self.name(name),
            Atom::Text(text) => self.text(text),
        }
    }

    #[inline]
    fn literal_classes(&self, is_it: impl Fn(&Atom) -> bool) -> Classes {
        let literal = self.tables.literals.iter().find(|(atom, _)| is_it(atom));
        literal.map_or(0, |(_, classes)| *classes) | 1 << ANYTHING
    }
}

/// The classes in a set, the first first.
pub fn members(mut classes: Classes) -> impl Iterator<Item = Class> {
    std::iter::from_fn(move || {
        let first = (classes != 0).then(|| classes.trailing_zeros() as Class)?;
        classes &= classes - 1;
        Some(first)
    })
}
