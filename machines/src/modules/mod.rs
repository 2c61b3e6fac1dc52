//! Versioned modules that are loaded at an `update` (Sewell et al., section 7).

pub mod environment;
mod parse;
pub mod reduction;

use std::collections::HashMap;
use std::fmt::{self, Display};

use crate::rebind::typing::{Checker, Scope, TypeError};
use crate::rebind::{self, Member, Term, Type};
use crate::update::offers;
use crate::{Lab, Name, separated};

/// `z:T = v`.
#[derive(Clone, Copy)]
pub struct Field<'a> {
    pub name: Name,
    pub ty: Type<'a>,
    pub value: Term<'a>,
}

/// `module Mⁿ = m`.
#[derive(Clone, Copy)]
pub struct Module<'a> {
    pub name: Name,
    pub version: u32,
    pub fields: &'a [Field<'a>],
}

/// Modules that are loaded together, as 7.4 allows. The null update has none.
pub type Update<'a> = &'a [Module<'a>];

/// `modules ms in e`, and what each `update` in turn is offered.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub modules: &'a [Module<'a>],
    pub main: rebind::Program<'a>,
    pub updates: &'a [Update<'a>],
}

impl<'a> Module<'a> {
    pub fn field(&self, name: Name) -> Option<&'a Field<'a>> {
        self.fields.iter().find(|field| field.name == name)
    }
}

impl Program<'_> {
    /// A module counts as one node, besides its values.
    pub fn size(&self) -> usize {
        let size = |module: &Module<'_>| {
            1 + module.fields.iter().map(|field| field.value.size()).sum::<usize>()
        };
        let offered = self.updates.iter().copied().flatten();
        self.main.term.size() + self.modules.iter().chain(offered).map(size).sum::<usize>()
    }
}

/// `∅ ⊢ modules ms in e : T` (Figure 17).
pub fn type_of_program<'a>(
    lab: &'a Lab,
    modules: &[Module<'a>],
    e: Term<'a>,
) -> Result<Type<'a>, TypeError<'a>> {
    type_with_bodies(lab, modules, modules, e)
}

/// The same, but of all the modules only `bodies` are checked.
fn type_with_bodies<'a>(
    lab: &'a Lab,
    modules: &[Module<'a>],
    bodies: &[Module<'a>],
    e: Term<'a>,
) -> Result<Type<'a>, TypeError<'a>> {
    let mut modctx: HashMap<_, &Module<'a>> = HashMap::new();
    for module in modules {
        modctx.insert((module.name, Some(module.version)), module);
        let newest = modctx.entry((module.name, None)).or_insert(module);
        if module.version > newest.version {
            *newest = module;
        }
    }
    let members = |z: Member| Some(modctx.get(&(z.module, z.version))?.field(z.field)?.ty);
    let checker = Checker { members: &members, ..Checker::new(lab) };
    for field in bodies.iter().flat_map(|module| module.fields) {
        checker.check(Scope::EMPTY, field.value, field.ty)?;
    }
    checker.infer(Scope::EMPTY, e).map(|(ty, _)| ty)
}

impl Display for Field<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{} = {}", self.name, self.ty, self.value)
    }
}

impl Display for Module<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "module {}^{} = {{{}}}", self.name, self.version, separated(self.fields, ", "))
    }
}

impl Display for Program<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let untyped = if self.main.is_typed { "" } else { "untyped " };
        write!(f, "{untyped}modules {{{}}} in {}", separated(self.modules, ", "), self.main.term)?;
        offers::show(f, self.updates, |f, update| separated(*update, ", ").fmt(f))
    }
}
