//! Values, stacks and configurations.

use crate::objects::{Abs, Loc, Store, Term};
use crate::{Lab, List, Name};

/// `V`.
#[derive(Clone, Copy)]
pub enum Value<'a> {
    /// `ι`
    Loc(Loc),
    /// `(S, λ(x) b)`
    Function(Closure<'a>),
}

/// A function or a stored method, with the values of its free variables.
#[derive(Clone, Copy)]
pub struct Closure<'a> {
    pub stack: Stack<'a>,
    pub abs: Abs<'a>,
}

/// `S`, newest binding first.
///
/// The paper renames a binder until `x ∉ dom(S)`. Here a newer binding hides an older one instead.
pub type Stack<'a> = List<'a, (Name, Value<'a>)>;

/// `((S, a), Σ)`.
#[derive(Clone)]
pub struct Initial<'a> {
    pub stack: Stack<'a>,
    pub term: Term<'a>,
    pub store: Store<'a, Closure<'a>>,
}

/// `(V, Σ)`.
#[derive(Clone)]
pub struct Terminal<'a> {
    pub value: Value<'a>,
    pub store: Store<'a, Closure<'a>>,
}

impl<'a> Initial<'a> {
    /// `(([], a), [])`.
    #[inline]
    pub fn of(lab: &'a Lab, term: Term<'a>) -> Initial<'a> {
        Initial { stack: Stack::EMPTY, term, store: Store::new(lab) }
    }
}

/// `S(x)`.
#[inline]
pub(super) fn lookup(stack: Stack<'_>, x: Name) -> Option<Value<'_>> {
    stack.iter().find(|&(y, _)| y == x).map(|(_, value)| value)
}
