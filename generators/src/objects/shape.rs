//! Loose types that steer generation toward programs that run long. Nothing checks them.

use semoracle_machines::Name;

/// Few labels and variables, so that shadowing and method clashes are the normal case.
pub const LABELS: [Name; 3] = [Name::letter('l'), Name::letter('m'), Name::letter('n')];
pub const VARIABLES: [Name; 3] = [Name::letter('x'), Name::letter('y'), Name::letter('z')];

/// What a term is expected to evaluate to.
#[derive(Clone, Copy)]
pub struct Shape<'a> {
    /// A bit for each thing that is known of the value.
    facts: u8,
    /// What a function takes, and what it gives.
    pub function: Option<(&'a Shape<'a>, &'a Shape<'a>)>,
}

const EXISTS: u8 = 1;
const IS_FUNCTION: u8 = 2;
const IS_OBJECT: u8 = 4;
/// The bits from this one on say that an object has each of [`LABELS`].
const FIRST_LABEL: u32 = 3;

/// The shape of a variable or location that is not there. It fits nowhere.
pub const ABSENT: &Shape<'static> = &Shape { facts: 0, function: None };
pub const ANY: &Shape<'static> = &Shape { facts: EXISTS, function: None };
pub const OBJECTS: [&Shape<'static>; 4] =
    [&Shape::object(0), &Shape::object(1), &Shape::object(2), &Shape::object(3)];
const FUNCTION: &Shape<'static> = &Shape::function(ANY, ANY);

/// The shapes of methods, arguments and variables, simplest first.
pub const COMMON: [&Shape<'static>; 10] = [
    ANY,
    ANY,
    OBJECTS[1],
    OBJECTS[1],
    OBJECTS[2],
    FUNCTION,
    FUNCTION,
    &Shape::function(OBJECTS[1], OBJECTS[1]),
    &Shape::function(ANY, FUNCTION),
    &Shape::function(FUNCTION, ANY),
];

impl<'a> Shape<'a> {
    /// An object with at least the first `width` of [`LABELS`].
    const fn object(width: usize) -> Self {
        let labels = ((1 << width) - 1) << FIRST_LABEL;
        Shape { facts: EXISTS | IS_OBJECT | labels, function: None }
    }

    #[inline]
    pub const fn function(takes: &'a Shape<'a>, gives: &'a Shape<'a>) -> Self {
        Shape { facts: EXISTS | IS_FUNCTION, function: Some((takes, gives)) }
    }

    #[inline]
    pub fn is_any(&self) -> bool {
        self.facts == EXISTS
    }

    /// How many labels an object of this shape is known to have.
    #[inline]
    pub fn width(&self) -> usize {
        ((self.facts >> FIRST_LABEL) + 1).trailing_zeros() as usize
    }

    /// The index of the first of `shapes` that will do where this one is wanted. The search starts
    /// at `first`, and wraps round.
    ///
    /// Generators spend much of their time here, so the facts are compared without a branch.
    #[inline(always)]
    pub fn first_fitting(&self, shapes: &[&Shape<'_>], first: usize) -> Option<usize> {
        let mut candidates = 0_u32;
        for (index, shape) in shapes.iter().enumerate() {
            candidates |= u32::from(shape.has_facts_of(self)) << index;
        }
        candidates = candidates.rotate_right(first as u32);
        while candidates != 0 {
            let index = (first + candidates.trailing_zeros() as usize) % u32::BITS as usize;
            if self.function.is_none() || shapes[index].fits(self) {
                return Some(index);
            }
            candidates &= candidates - 1;
        }
        None
    }

    /// Whether a term of this shape will do where `wanted` is expected.
    fn fits(&self, wanted: &Shape<'_>) -> bool {
        match (self.function, wanted.function) {
            (Some((takes, gives)), Some((gets, needs))) => gets.fits(takes) && gives.fits(needs),
            _ => self.has_facts_of(wanted),
        }
    }

    #[inline]
    fn has_facts_of(&self, wanted: &Shape<'_>) -> bool {
        wanted.facts & !self.facts == 0
    }
}

/// The variables in scope, and the methods that may be called without risking a loop.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub variables: [&'a Shape<'a>; VARIABLES.len()],
    /// A method mostly calls only those that come before it in [`LABELS`].
    pub callable: usize,
}

impl<'a> Scope<'a> {
    pub const EMPTY: Scope<'a> =
        Scope { variables: [ABSENT; VARIABLES.len()], callable: LABELS.len() };

    #[inline]
    pub fn with(mut self, variable: usize, shape: &'a Shape<'a>) -> Scope<'a> {
        self.variables[variable] = shape;
        self
    }
}
