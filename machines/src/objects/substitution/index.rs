//! Where each variable occurs in a large program.
//!
//! A term's cached free names do not tell long names apart. So in a chain of `let`s each
//! substitution would search all the rest, and the run would take quadratic time.

use std::cell::RefCell;
use std::collections::HashMap;
use std::marker::PhantomData;
use std::ops::Range;

use crate::objects::{Kind, Term};
use crate::{Lab, Name, deep};

/// Smaller programs run without an index.
const LARGE_PROGRAM: usize = 2_000;

/// Smaller terms are searched.
const LARGE_TERM: usize = 64;

/// A term is indexed once searches have cost this many times its size.
const PATIENCE: usize = 8;

thread_local! {
    static INDEX: RefCell<Option<Index>> = const { RefCell::new(None) };
}

/// The occurrences of variables in one term, numbered from left to right.
#[derive(Default)]
struct Index {
    occurrences: HashMap<Name, Vec<usize>>,
    count: usize,
    /// The occurrences within each large subterm, by its address.
    spans: HashMap<usize, Range<usize>>,
    /// The nodes searched outside the indexed term.
    searched: usize,
    is_substituting: bool,
}

/// While this lives, substitution keeps an index. It borrows the lab, so no address is reused.
pub(in crate::objects) struct Indexing<'a>(PhantomData<&'a Lab>);

impl<'a> Indexing<'a> {
    #[inline]
    pub fn if_large(_: &'a Lab, program: Term<'a>) -> Option<Self> {
        (program.size() >= LARGE_PROGRAM).then(Self::start)
    }

    #[cold]
    fn start() -> Self {
        INDEX.set(Some(Index::default()));
        Indexing(PhantomData)
    }
}

impl Drop for Indexing<'_> {
    #[cold]
    fn drop(&mut self) {
        INDEX.set(None);
    }
}

/// What `substitute` gives, or at once `term` if that is known to lack `x`.
pub(super) fn unless_absent<'a>(
    term: Term<'a>,
    x: Name,
    substitute: impl FnOnce() -> Term<'a>,
) -> Term<'a> {
    if term.size() < LARGE_TERM || INDEX.with_borrow(Option::is_none) {
        return substitute();
    }
    let was_substituting = with_index(|index| index.enter(term));
    let result = if with_index(|index| index.lacks(term, x)) { term } else { substitute() };
    with_index(|index| index.is_substituting = was_substituting);
    result
}

fn with_index<T: Default>(f: impl FnOnce(&mut Index) -> T) -> T {
    INDEX.with_borrow_mut(|index| index.as_mut().map(f).unwrap_or_default())
}

fn address(term: Term<'_>) -> usize {
    std::ptr::from_ref(term).addr()
}

impl Index {
    /// Whether `term` is inside a substitution under way. If not, it may become the indexed term.
    fn enter(&mut self, term: Term<'_>) -> bool {
        if !self.is_substituting && self.searched > PATIENCE * term.size() {
            *self = Index::default();
            self.add(term);
        }
        std::mem::replace(&mut self.is_substituting, true)
    }

    fn add(&mut self, term: Term<'_>) {
        let start = self.count;
        if let Kind::Var(x) = term.kind {
            self.occurrences.entry(x).or_default().push(start);
            self.count += 1;
        }
        deep(|| term.kind.for_each_child(|_, child| self.add(child)));
        if term.size() >= LARGE_TERM {
            self.spans.insert(address(term), start..self.count);
        }
    }

    /// Whether `x` is known not to occur in `term`.
    fn lacks(&mut self, term: Term<'_>, x: Name) -> bool {
        let Some(span) = self.spans.get(&address(term)) else {
            self.searched += 1;
            term.kind.for_each_child(|_, child| {
                if child.size() < LARGE_TERM {
                    self.searched += child.size();
                }
            });
            return false;
        };
        let places = self.occurrences.get(&x).map_or(&[][..], Vec::as_slice);
        let next = places.partition_point(|&place| place < span.start);
        places.get(next).is_none_or(|place| !span.contains(place))
    }
}
