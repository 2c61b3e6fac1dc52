//! Programs that marshal a value under one mark and unmarshal it under another.

use semoracle_machines::rebind::parse::Dialect;
use semoracle_machines::rebind::typing::Scope;
use semoracle_machines::rebind::{Kind, Program, Shape, Term, Type};
use semoracle_machines::{Lab, Name};

use crate::Choices;
use crate::rebind::{Reach, Terms, UNTYPED};

/// A program, mostly well typed.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach) -> Program<'a> {
    generate(Terms::of_program(lab, choices, Dialect::Marsh, reach, UNTYPED))
}

pub fn typed<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    generate(Terms::of_program(lab, choices, Dialect::Marsh, Reach::Short, 0))
}

fn generate<'a>(mut terms: Terms<'a, '_, '_>) -> Program<'a> {
    let ty = terms.some_type();
    let is_aimed = terms.choices.chance(70);
    let term = terms.site(Scope::EMPTY, |terms, scope| {
        terms.perhaps_large(scope, |terms, scope| match is_aimed {
            // An err′ in the ordinary part would hide the key, so that part is often a mere value.
            _ if terms.tail.is_some() && !terms.choices.chance(50) => terms.term(scope, ty, 1),
            true => terms.round_trip(scope, ty),
            false => terms.computation(scope, ty),
        })
    });
    Program { term, is_typed: terms.noise == 0 }
}

impl<'a> Terms<'a, '_, '_> {
    /// `let x = … in mark M in …`, mostly with both marks, each after a few bindings.
    pub(crate) fn site(
        &mut self,
        scope: Scope<'a>,
        body: impl FnOnce(&mut Self, Scope<'a>) -> Term<'a>,
    ) -> Term<'a> {
        let lab = self.lab;
        let x = self.atomic_type();
        let (m, n) = (self.marks[0], self.marks[1]);
        let (outer, inner) = self.choices.pick(&[(m, n), (n, m)]);
        let bound = self.introduce(scope, x, 0);
        let has_both = !self.choices.chance(6);
        self.bind(scope, x, bound, |this, scope| {
            let marked = this.perhaps_bind(scope, |this, scope| {
                let body = body(this, scope);
                if has_both { Kind::Mark(inner, body).term(lab) } else { body }
            });
            Kind::Mark(outer, marked).term(lab)
        })
    }

    /// `body`, at times under one more small binding.
    pub(crate) fn perhaps_bind(
        &mut self,
        scope: Scope<'a>,
        body: impl FnOnce(&mut Self, Scope<'a>) -> Term<'a>,
    ) -> Term<'a> {
        if !self.choices.chance(40) {
            return body(self, scope);
        }
        let ty = self.choices.pick(&self.usual[..3]).1;
        let bound = self.introduce(scope, ty, 1);
        self.bind(scope, ty, bound, body)
    }

    /// `let m = marshal M e in … mark N in … unmarshal N m`, and a use of the result.
    fn round_trip(&mut self, scope: Scope<'a>, ty: Type<'a>) -> Term<'a> {
        let lab = self.lab;
        let carried = self.marshalled_type();
        let size = self.choices.between(1, 8);
        let packed =
            self.perhaps_bind(scope, |this, scope| this.introduce(scope, carried, size / 2));
        self.bind(scope, carried, packed, |this, scope| {
            this.perhaps_bind(scope, |this, scope| {
                let mark = if this.choices.chance(60) { Some(this.mark()) } else { None };
                let body =
                    this.perhaps_bind(scope, |this, scope| this.unpack(scope, carried, ty, size));
                mark.map_or(body, |mark| Kind::Mark(mark, body).term(lab))
            })
        })
    }

    /// Unmarshals a variable of type `carried`, and goes on to an expression of type `ty`.
    pub(crate) fn unpack(
        &mut self,
        scope: Scope<'a>,
        carried: Type<'a>,
        ty: Type<'a>,
        size: usize,
    ) -> Term<'a> {
        let Some((m, _)) = self.source(scope, |found| found == carried) else {
            return self.term(scope, ty, size);
        };
        let (mut value, mut found) = self.eliminate(scope, m, carried, 0);
        if matches!(found.shape(), Shape::Function(..)) && self.choices.chance(60) {
            (value, found) = self.eliminate(scope, value, found, 1);
        }
        self.bind(scope, found, value, |this, scope| this.term(scope, ty, size))
    }
}

/// A program of λd with marks in it, but no marshalling.
pub fn without_marshalling<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let Program { term, is_typed } = crate::rebind::program(lab, choices, Reach::Full);
    let mark = Name::new("M");
    let term = term.transform(&mut |kind| match kind {
        Kind::Lambda(..) => kind.term(lab),
        _ if choices.chance(8) => Kind::Mark(mark, kind.term(lab)).term(lab),
        _ => kind.term(lab),
    });
    Program { term, is_typed }
}
