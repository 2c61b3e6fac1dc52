//! Large programs, with updates of the bindings that their keys come from.

use semoracle_machines::Name;
use semoracle_machines::rebind::typing::Scope;
use semoracle_machines::rebind::{self, Binder, Kind, Shape, Term};
use semoracle_machines::update::{Patch, Program};

use crate::rebind::tail::some_index;
use crate::rebind::{Tail, Terms};

type Offers<'a> = Vec<Option<Patch<'a>>>;

impl<'a> Terms<'a, '_, '_> {
    pub(super) fn large_update(&mut self, tail: Tail) -> Program<'a> {
        let (term, mut offers) = match tail {
            Tail::Items(count) => self.many_updates(count),
            Tail::Rounds(count) => self.updated_loop(count),
            _ => {
                let term = self.large(Scope::EMPTY, tail, &mut Self::ordinary_part);
                let read = std::mem::take(&mut self.read);
                (term, read.iter().map(|z| self.patch_of(z)).collect())
            }
        };
        for _ in 0..self.choices.below(3) {
            offers.push(self.patch(term));
        }
        Program { main: rebind::Program { term, is_typed: true }, updates: self.lab.copy(&offers) }
    }

    pub(crate) fn ordinary_part(&mut self, scope: Scope<'a>) -> Term<'a> {
        let ty = self.some_type();
        if self.choices.chance(70) { self.updatable(scope, ty, 0) } else { self.term(scope, ty, 1) }
    }

    fn patch_of(&mut self, z: &Binder<'a>) -> Option<Patch<'a>> {
        let size = self.choices.between(1, 3);
        Some(Patch { name: z.var.name, term: self.term(Scope::EMPTY, z.ty?, size) })
    }

    /// A few bindings, and then so many updates, each followed by a read.
    fn many_updates(&mut self, count: usize) -> (Term<'a>, Offers<'a>) {
        let lab = self.lab;
        let mut scope = Scope::EMPTY;
        let mut bindings = Vec::new();
        for _ in 0..self.choices.between(1, 6) {
            let (z, bound) = self.keyed_binding(scope);
            scope = scope.push(lab, *z);
            bindings.push((z, bound));
        }
        let mut offers = Vec::new();
        let mut keys = Vec::new();
        for _ in 0..count {
            let (z, _) = self.choices.pick(&bindings);
            offers.push(if self.choices.chance(20) { None } else { self.patch_of(z) });
            let key = self.key_in(scope, z.var.term(lab), z.ty.unwrap_or(self.atomic_type()));
            keys.push(self.then(Kind::Update.term(lab), |_| key));
        }
        let rest = self.ordinary_part(scope);
        let body = keys.iter().rfold(rest, |rest, key| Kind::Pair(key, rest).term(lab));
        (bindings.iter().rfold(body, |body, &(z, bound)| self.let_in(z, bound, body)), offers)
    }

    /// A recursive function that goes on through `g`, until the last offer makes `g` stop.
    fn updated_loop(&mut self, count: usize) -> (Term<'a>, Offers<'a>) {
        let lab = self.lab;
        let atom = self.atomic_type();
        let step = self.key_function_type();
        let variable = |z: &Binder<'a>| z.var.term(lab);
        let patched = some_index(self.choices, count);
        let (z, bound) = self.keyed_binding(Scope::EMPTY);
        let g = Binder::new(lab, Name::letter('g'), Some(Shape::Function(step, atom).ty(lab)));
        let again = self.numbered(step);
        let x = self.numbered(atom);
        let k = self.numbered(step);
        let argument = self.quiet(Scope::EMPTY, atom);
        let go_on = Kind::Lambda(k, Kind::Apply(variable(k), argument).term(lab)).term(lab);
        let round = Kind::Apply(variable(g), variable(again)).term(lab);
        let code = Kind::Lambda(x, self.then(Kind::Update.term(lab), |_| round)).term(lab);
        let mut offers = vec![None; count];
        offers[count - 1 - patched] = self.patch_of(z);
        let scope = Scope::of(lab, &[*z]);
        let key = self.key_in(scope, variable(z), z.ty.unwrap_or(atom));
        offers.push(Some(Patch { name: g.var.name, term: Kind::Lambda(k, key).term(lab) }));
        let start = Kind::Apply(variable(again), argument).term(lab);
        let looping = self.let_in(g, go_on, Kind::Letrec(again, code, start).term(lab));
        let body = Kind::Pair(looping, self.ordinary_part(scope)).term(lab);
        (self.let_in(z, bound, body), offers)
    }
}
