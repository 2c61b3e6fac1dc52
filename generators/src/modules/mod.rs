//! Programs with versioned modules, and new versions that mostly fit them.

mod large;

use semoracle_machines::modules::{Field, Module, Program};
use semoracle_machines::rebind::parse::Dialect;
use semoracle_machines::rebind::typing::Scope;
use semoracle_machines::rebind::{self, Kind, Member, Shape, Term, Type};
use semoracle_machines::{Lab, Name};

use crate::Choices;
use crate::rebind::{Reach, Tail, Terms, UNTYPED};

/// A program, mostly well typed.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach) -> Program<'a> {
    generate(Terms::of_program(lab, choices, Dialect::Modules, reach, UNTYPED))
}

/// A well-typed program. Its updates may still be ill typed.
pub fn typed<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    generate(Terms::of_program(lab, choices, Dialect::Modules, Reach::Short, 0))
}

fn generate<'a>(mut terms: Terms<'a, '_, '_>) -> Program<'a> {
    match terms.tail {
        Some(Tail::Items(count)) => return terms.many_modules(count),
        Some(Tail::Rounds(count)) => return terms.server(count),
        _ => {}
    }
    let lab = terms.lab;
    let is_typed = terms.noise == 0;
    let mut known = Vec::new();
    let (m, n) = (Name::new("M"), Name::new("N"));
    let initial: &[&[_]] = &[&[(m, 0)], &[(m, 0), (n, 0)], &[(m, 0), (m, 1)], &[(m, 1), (m, 0)]];
    let headers = terms.choices.pick(initial);
    let modules = terms.modules(&mut known, headers, 0);
    let ty = terms.some_type();
    let term = terms.perhaps_large(Scope::EMPTY, |terms, scope| terms.updatable(scope, ty, 0));
    let main = rebind::Program { term, is_typed };
    let updates = (0..terms.choices.between(1, 2)).map(|_| {
        let names: &[&[_]] = &[&[m], &[m], &[m], &[m], &[n], &[m, n], &[]];
        let next = |&name: &Name| {
            let newest = known
                .iter()
                .filter(|module| module.name == name)
                .map(|module| module.version)
                .max();
            (name, newest.map_or(0, |newest| newest + 1))
        };
        let mut headers: Vec<_> = terms.choices.pick(names).iter().map(next).collect();
        // Now and then a version is one that is loaded already.
        for (_, version) in &mut headers {
            if terms.choices.chance(10) {
                *version = version.saturating_sub(1);
            }
        }
        terms.noise = if terms.choices.chance(10) { 20 } else { 0 };
        terms.modules(&mut known, &headers, 15)
    });
    Program { modules, main, updates: lab.collect(updates) }
}

impl<'a> Terms<'a, '_, '_> {
    /// Adds modules to those `known`. `drift` percent of their members get an unusual type.
    fn modules(
        &mut self,
        known: &mut Vec<Module<'a>>,
        headers: &[(Name, u32)],
        drift: u32,
    ) -> &'a [Module<'a>] {
        let lab = self.lab;
        let first = known.len();
        for &(name, version) in headers {
            let mut fields = lab.vec();
            for (name, ty) in [self.usual[0], self.usual[2]] {
                let ty = if self.choices.chance(drift) { self.some_type() } else { ty };
                // The values come later, once every member that they may mention is known.
                if !self.choices.chance(drift / 3) {
                    fields.push(Field { name, ty, value: Kind::Unit.term(lab) });
                }
            }
            known.push(Module { name, version, fields: fields.into_bump_slice() });
        }
        self.members = members(lab, known);
        for module in &mut known[first..] {
            module.fields = lab.collect(
                module.fields.iter().map(|field| Field { value: self.value(field.ty), ..*field }),
            );
        }
        lab.copy(&known[first..])
    }

    fn value(&mut self, ty: Type<'a>) -> Term<'a> {
        if let Shape::Product(a, b) = ty.shape() {
            return Kind::Pair(self.value(a), self.value(b)).term(self.lab);
        }
        // With no conditional, a recursive call that runs never returns, so most bodies have none.
        let all = self.members;
        let size = self.choices.between(1, 6);
        if !(self.may_recurse() && self.choices.chance(20)) {
            let mut atomic = self.lab.vec();
            atomic.extend(all.iter().filter(|(_, ty)| ty.size() == 1).copied());
            self.members = atomic.into_bump_slice();
        }
        let value = self.introduce(Scope::EMPTY, ty, size);
        self.members = all;
        value
    }
}

/// Each `Mⁿ.z`, and each `M.z` twice, because those are what an update changes.
fn members<'a>(lab: &'a Lab, known: &[Module<'a>]) -> &'a [(Member, Type<'a>)] {
    let mut members = lab.vec();
    for module in known {
        let is_newest =
            known.iter().all(|other| other.name != module.name || other.version <= module.version);
        let own = Some(module.version);
        let versions: &[_] = if is_newest { &[None, None, own] } else { &[own] };
        for &version in versions {
            members.extend(module.fields.iter().map(|field| {
                (Member { module: module.name, version, field: field.name }, field.ty)
            }));
        }
    }
    members.into_bump_slice()
}
