//! The types of all five calculi.

use std::fmt::{self, Display};

use crate::{Lab, deep};

/// A type, in the arena.
#[derive(Clone, Copy)]
pub struct Type<'a>(&'a Node<'a>);

#[derive(Clone, Copy)]
struct Node<'a> {
    shape: Shape<'a>,
    size: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape<'a> {
    Int,
    Unit,
    String,
    Product(Type<'a>, Type<'a>),
    Function(Type<'a>, Type<'a>),
    Marsh(Type<'a>),
    Chan(Type<'a>),
}

impl<'a> Shape<'a> {
    #[inline]
    pub fn ty(self, lab: &'a Lab) -> Type<'a> {
        let parts = match self {
            Shape::Int | Shape::Unit | Shape::String => 0,
            Shape::Product(a, b) | Shape::Function(a, b) => a.0.size.saturating_add(b.0.size),
            Shape::Marsh(a) | Shape::Chan(a) => a.0.size,
        };
        Type(lab.alloc(Node { shape: self, size: parts.saturating_add(1) }))
    }
}

impl<'a> Type<'a> {
    pub const INT: Type<'a> = Type(&Node { shape: Shape::Int, size: 1 });
    pub const UNIT: Type<'a> = Type(&Node { shape: Shape::Unit, size: 1 });
    pub const STRING: Type<'a> = Type(&Node { shape: Shape::String, size: 1 });

    #[inline]
    pub fn shape(self) -> Shape<'a> {
        self.0.shape
    }

    /// Constructors, counted as a tree.
    #[inline]
    pub fn size(self) -> usize {
        self.0.size as usize
    }

    /// Prints the type, in parentheses if it binds less tightly than `level`.
    pub fn at(self, level: u8) -> impl Display {
        fmt::from_fn(move |f| match (self.shape(), level) {
            (Shape::Function(..), 1..) | (Shape::Product(..), 2..) => write!(f, "({self})"),
            _ => self.fmt(f),
        })
    }
}

impl PartialEq for Type<'_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
            || self.size() == other.size() && deep(|| self.shape() == other.shape())
    }
}

impl Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| match self.shape() {
            Shape::Int => f.write_str("int"),
            Shape::Unit => f.write_str("unit"),
            Shape::String => f.write_str("string"),
            Shape::Product(a, b) => write!(f, "{} * {}", a.at(2), b.at(2)),
            Shape::Function(a, b) => write!(f, "{} → {b}", a.at(1)),
            Shape::Marsh(a) => write!(f, "Marsh {}", a.at(2)),
            Shape::Chan(a) => write!(f, "Chan {}", a.at(2)),
        })
    }
}
