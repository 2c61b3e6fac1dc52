//! Loose types that steer generation toward programs that run long. Nothing checks them.

use semoracle_machines::Name;

/// Few labels and variables, so that shadowing and method clashes are the normal case.
pub const LABELS: [Name; 3] = [Name::letter('l'), Name::letter('m'), Name::letter('n')];
pub const VARIABLES: [Name; 3] = [Name::letter('x'), Name::letter('y'), Name::letter('z')];

/// What a term is expected to evaluate to.
#[derive(Clone, Copy)]
pub enum Shape<'a> {
    Any,
    /// An object with at least this many of [`LABELS`], from the first on.
    Object(usize),
    Function(&'a Shape<'a>, &'a Shape<'a>),
}

pub const ANY: &Shape<'static> = &Shape::Any;
pub const OBJECTS: [&Shape<'static>; 4] =
    [&Shape::Object(0), &Shape::Object(1), &Shape::Object(2), &Shape::Object(3)];
const FUNCTION: &Shape<'static> = &Shape::Function(ANY, ANY);

/// The shapes of methods, arguments and variables, simplest first.
pub const COMMON: [&Shape<'static>; 10] = [
    ANY,
    ANY,
    OBJECTS[1],
    OBJECTS[1],
    OBJECTS[2],
    FUNCTION,
    FUNCTION,
    &Shape::Function(OBJECTS[1], OBJECTS[1]),
    &Shape::Function(ANY, FUNCTION),
    &Shape::Function(FUNCTION, ANY),
];

impl Shape<'_> {
    /// Whether a term of this shape will do where `wanted` is expected.
    #[inline]
    pub fn fits(&self, wanted: &Shape<'_>) -> bool {
        match (self, wanted) {
            (_, Shape::Any) => true,
            (Shape::Object(has), Shape::Object(needs)) => has >= needs,
            (Shape::Function(takes, gives), Shape::Function(gets, needs)) => {
                gets.fits(takes) && gives.fits(needs)
            }
            _ => false,
        }
    }

    /// How many labels an object of this shape is known to have.
    #[inline]
    pub fn width(&self) -> usize {
        if let Shape::Object(width) = *self { width } else { 0 }
    }
}

/// The variables in scope, and the methods that may be called without risking a loop.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub variables: [Option<&'a Shape<'a>>; VARIABLES.len()],
    /// A method mostly calls only those that come before it in [`LABELS`].
    pub callable: usize,
}

impl<'a> Scope<'a> {
    pub const EMPTY: Scope<'a> =
        Scope { variables: [None; VARIABLES.len()], callable: LABELS.len() };

    #[inline]
    pub fn with(mut self, variable: usize, shape: &'a Shape<'a>) -> Scope<'a> {
        self.variables[variable] = Some(shape);
        self
    }
}
