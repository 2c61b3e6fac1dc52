//! λupdate: λd with an `update` that replaces a binding (Sewell et al., section 6).

pub mod frames;
pub mod offers;
pub mod reduction;

use std::fmt::{self, Display};

use crate::rebind::parse::{Dialect, Reader};
use crate::rebind::{self, Term};
use crate::{Name, Parsed, Parser};

/// `{x ⇐ e}`. The expression may be open and ill typed.
#[derive(Clone, Copy)]
pub struct Patch<'a> {
    pub name: Name,
    pub term: Term<'a>,
}

/// An expression, and what each `update` in turn is offered. `None` is the null update.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub main: rebind::Program<'a>,
    pub updates: &'a [Option<Patch<'a>>],
}

impl<'a> Program<'a> {
    pub fn parse(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        let main = rebind::parse::program(p, Dialect::Update)?;
        let patch = |p: &mut Parser<'a, '_>| {
            if p.eat("}") {
                return Ok(None);
            }
            // An update goes by identifier, so a tag here means nothing.
            let name = Dialect::Update.new_variable(p)?.name;
            p.expect("⇐")?;
            let term = Reader::new(Dialect::Update).expr(p)?;
            p.expect("}")?;
            Ok(Some(Patch { name, term }))
        };
        Ok(Program { main, updates: Dialect::Update.open(p, |p| offers::parse(p, patch))? })
    }

    pub fn size(&self) -> usize {
        let patches = self.updates.iter().flatten().map(|patch| patch.term.size());
        self.main.term.size() + patches.sum::<usize>()
    }
}

impl Display for Program<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.main.fmt(f)?;
        offers::show(f, self.updates, |f, patch| match patch {
            Some(Patch { name, term }) => write!(f, "{name} ⇐ {term}"),
            None => Ok(()),
        })
    }
}
