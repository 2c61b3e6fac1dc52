//! Programs with many modules, members, versions or updates, and a server that runs for long.

use semoracle_machines::Name;
use semoracle_machines::modules::{Field, Module, Program, Update};
use semoracle_machines::rebind::typing::Scope;
use semoracle_machines::rebind::{self, Kind, Member, Term, Type};

use super::members;
use crate::rebind::Terms;
use crate::rebind::tail::{near_a_limit, some_index};

/// The list that is long.
#[derive(Clone, Copy, PartialEq)]
enum Many {
    Members,
    Modules,
    Versions,
    /// The modules that one update loads.
    Loaded,
    Updates,
}

impl<'a> Terms<'a, '_, '_> {
    pub(super) fn many_modules(&mut self, count: usize) -> Program<'a> {
        let lab = self.lab;
        let many = self.choices.pick(&[
            Many::Members,
            Many::Modules,
            Many::Versions,
            Many::Loaded,
            Many::Updates,
        ]);
        let chosen = count - 1 - some_index(self.choices, count);
        let width = if many == Many::Members { count } else { self.choices.between(1, 2) };
        let signature = Vec::from_iter((0..width).map(|_| self.signature_entry()));
        let (field, ty) = signature[chosen % width];
        let is_far = self.choices.chance(40);
        let base = if is_far { near_a_limit(self.choices, 32) as u32 } else { 0 };
        let base =
            base.saturating_sub(self.choices.below(count) as u32).min(u32::MAX - 2 * count as u32);
        let header = |index: usize| match many {
            Many::Members => (Name::new("M"), base),
            Many::Modules | Many::Loaded => (Name::letter('m').numbered(index as u32), base),
            Many::Versions | Many::Updates => (Name::new("M"), base + index as u32),
        };
        let initial = if matches!(many, Many::Members | Many::Updates) { 1 } else { count };
        let mut modules =
            Vec::from_iter((0..initial).map(|index| self.module(header(index), &signature)));
        // The newest version may be anywhere in the text.
        modules.rotate_left(self.choices.below(initial));
        let (name, version) = header(chosen.min(initial - 1));
        let mut offers: Vec<Update<'a>> = Vec::new();
        let next = |(name, version): (Name, u32)| (name, version + 1);
        match many {
            Many::Updates => {
                for index in 0..count {
                    offers.push(lab.copy(&[self.module(next(header(index)), &signature)]));
                }
            }
            Many::Loaded => offers.push(
                lab.collect((0..count).map(|index| self.module(next(header(index)), &signature))),
            ),
            Many::Versions => {
                offers.push(lab.copy(&[self.module(next(header(count)), &signature)]))
            }
            _ => offers.push(lab.copy(&[self.module(next((name, version)), &signature)])),
        }
        let newest = Member { module: name, version: None, field };
        let mut keys = vec![
            self.key_of(Member { version: Some(version), ..newest }, ty),
            self.key_of(newest, ty),
        ];
        for _ in &offers {
            let key = self.key_of(newest, ty);
            keys.push(self.then(Kind::Update.term(lab), |_| key));
        }
        self.members = members(lab, &modules);
        let rest = self.ordinary_part(Scope::EMPTY);
        let term = keys.iter().rfold(rest, |rest, key| Kind::Pair(key, rest).term(lab));
        program(lab.copy(&modules), term, lab.copy(&offers))
    }

    /// A function that calls the newest version of itself, until an update loads one that stops.
    pub(super) fn server(&mut self, count: usize) -> Program<'a> {
        let lab = self.lab;
        let atom = self.atomic_type();
        let module = Name::new("M");
        let [(data, _), _, (field, _), ..] = *self.usual else { unreachable!("there are three") };
        let x = self.numbered(atom);
        let member = |field| Kind::Member(Member { module, version: None, field }).term(lab);
        let argument = if self.choices.chance(50) { member(data) } else { x.var.term(lab) };
        let again = Kind::Apply(member(field), argument).term(lab);
        let round = self.then(Kind::Update.term(lab), |_| again);
        let version = |this: &mut Self, version, body| -> Update<'a> {
            let fields = lab.copy(&[
                Field { name: data, ty: atom, value: this.introduce(Scope::EMPTY, atom, 0) },
                Field {
                    name: field,
                    ty: this.key_function_type(),
                    value: Kind::Lambda(x, body).term(lab),
                },
            ]);
            lab.copy(&[Module { name: module, version, fields }])
        };
        let modules = version(self, 0, round);
        let mut offers: Vec<Update<'a>> = vec![&[]; count];
        for number in 1..self.choices.between(1, 5) {
            offers[self.choices.below(count)] = version(self, number as u32, round);
        }
        offers.push(version(self, 5, x.var.term(lab)));
        let start = Kind::Apply(member(field), self.quiet(Scope::EMPTY, atom)).term(lab);
        let term = Kind::Pair(start, self.ordinary_part(Scope::EMPTY)).term(lab);
        program(modules, term, lab.copy(&offers))
    }

    fn signature_entry(&mut self) -> (Name, Type<'a>) {
        let (z, _) = self.keyed_binding(Scope::EMPTY);
        (z.var.name, z.ty.unwrap_or(self.atomic_type()))
    }

    fn module(
        &mut self,
        (name, version): (Name, u32),
        signature: &[(Name, Type<'a>)],
    ) -> Module<'a> {
        let lab = self.lab;
        let field = |&(name, ty): &(Name, Type<'a>)| Field {
            name,
            ty,
            value: self.introduce(Scope::EMPTY, ty, 0),
        };
        Module { name, version, fields: lab.collect(signature.iter().map(field)) }
    }

    fn key_of(&mut self, member: Member, ty: Type<'a>) -> Term<'a> {
        self.key_in(Scope::EMPTY, Kind::Member(member).term(self.lab), ty)
    }
}

fn program<'a>(
    modules: &'a [Module<'a>],
    term: Term<'a>,
    updates: &'a [Update<'a>],
) -> Program<'a> {
    Program { modules, main: rebind::Program { term, is_typed: true }, updates }
}
