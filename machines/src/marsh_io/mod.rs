//! λmarsh with threads, channels and library calls (Sewell et al., section 5).

pub mod explore;
pub mod frames;
mod parse;
pub mod reduction;
mod traces;

use std::fmt::{self, Display};

pub use traces::{Event, Traces};

use crate::rebind::typing::Scope;
use crate::rebind::{Binder, Kind, Shape, Term, Type, Var};
use crate::{Lab, Name, separated};

/// A function of `Γ_lib`, with each value that a call may return.
#[derive(Clone, Copy)]
pub struct Function<'a> {
    pub name: Name,
    pub takes: Type<'a>,
    pub gives: Type<'a>,
    pub returns: &'a [Term<'a>],
}

/// A configuration, with `Δ` and `Γ_lib`.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub channels: &'a [Term<'a>],
    /// The first is [`Function::print`].
    pub library: &'a [Function<'a>],
    pub threads: &'a [(Name, Term<'a>)],
    pub is_typed: bool,
}

impl<'a> Function<'a> {
    /// `print: string → unit`, which every program has.
    pub fn print(lab: &'a Lab) -> Function<'a> {
        Function {
            name: Name::new("print"),
            takes: Type::STRING,
            gives: Type::UNIT,
            returns: lab.copy(&[Kind::Unit.term(lab)]),
        }
    }

    pub fn binder(&self, lab: &'a Lab) -> Binder<'a> {
        Binder {
            var: Var::of(self.name),
            ty: Some(Shape::Function(self.takes, self.gives).ty(lab)),
            is_zero: false,
        }
    }
}

impl<'a> Program<'a> {
    /// `Γ_lib`, in the order of declaration.
    pub fn binders(&self, lab: &'a Lab) -> &'a [Binder<'a>] {
        lab.collect(self.library.iter().map(|function| function.binder(lab)))
    }

    pub fn function(&self, name: Name) -> Option<&'a Function<'a>> {
        self.library.iter().find(|function| function.name == name)
    }

    pub fn scope(&self, lab: &'a Lab) -> Scope<'a> {
        Scope::of(lab, self.binders(lab))
    }

    pub fn size(&self) -> usize {
        self.threads.iter().map(|(_, e)| e.size()).sum()
    }
}

impl Display for Program<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(if self.is_typed { "" } else { "untyped " })?;
        for channel in self.channels {
            if let Kind::Channel(name, ty) = channel.kind
                && let Shape::Chan(carried) = ty.shape()
            {
                write!(f, "channel {name}: {carried}; ")?;
            }
        }
        for Function { name, takes, gives, returns } in &self.library[1..] {
            write!(
                f,
                "library {name}: {} → {gives} returns {}; ",
                takes.at(1),
                separated(*returns, ", ")
            )?;
        }
        let threads =
            self.threads.iter().map(|(t, e)| fmt::from_fn(move |f| write!(f, "{t}: {e}")));
        separated(threads, " | ").fmt(f)
    }
}
