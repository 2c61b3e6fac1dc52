//! Programs with update points, and updates that mostly fit them.

mod large;

use semoracle_machines::rebind::parse::Dialect;
use semoracle_machines::rebind::typing::Scope;
use semoracle_machines::rebind::{self, Binder, Kind, Term, Type};
use semoracle_machines::update::{Patch, Program};
use semoracle_machines::{Lab, Name};

use crate::Choices;
use crate::rebind::{Reach, Terms, UNTYPED};

/// A program, mostly well typed.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach) -> Program<'a> {
    generate(Terms::of_program(lab, choices, Dialect::Update, reach, UNTYPED))
}

/// A well-typed program. Its updates may still be ill typed.
pub fn typed<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    generate(Terms::of_program(lab, choices, Dialect::Update, Reach::Short, 0))
}

fn generate<'a>(mut terms: Terms<'a, '_, '_>) -> Program<'a> {
    if let Some(tail) = terms.tail {
        return terms.large_update(tail);
    }
    let ty = terms.some_type();
    let bindings = terms.choices.weighted(&[(1, 0), (4, 1), (4, 2), (3, 3)]);
    let main = rebind::Program {
        term: terms.updatable(Scope::EMPTY, ty, bindings),
        is_typed: terms.noise == 0,
    };
    let lab = terms.lab;
    let count = terms.choices.between(1, 3);
    Program { main, updates: lab.collect((0..count).map(|_| terms.patch(main.term))) }
}

/// What follows the bindings of a program.
#[derive(Clone, Copy)]
enum Body {
    UpdateThenUse,
    Computation,
    TwoUses,
}

impl<'a> Terms<'a, '_, '_> {
    /// Some bindings, and then a computation that is likely to reach an `update`.
    pub(crate) fn updatable(
        &mut self,
        scope: Scope<'a>,
        ty: Type<'a>,
        bindings: usize,
    ) -> Term<'a> {
        if bindings > 0 {
            let bound_type = self.some_type();
            let size = self.choices.between(1, 6);
            let bound = self.term(scope, bound_type, size);
            return self.bind(scope, bound_type, bound, |this, scope| {
                this.updatable(scope, ty, bindings - 1)
            });
        }
        let size = self.choices.between(1, 12);
        let forms = [Body::UpdateThenUse, Body::UpdateThenUse, Body::Computation, Body::TwoUses];
        match self.choices.pick(&forms) {
            Body::UpdateThenUse => {
                self.then(Kind::Update.term(self.lab), |this| this.use_variable(scope, ty, size))
            }
            Body::Computation => self.computation(scope, ty),
            Body::TwoUses => Kind::Pair(
                self.use_variable(scope, ty, size / 2),
                self.use_variable(scope, ty, size / 2),
            )
            .term(self.lab),
        }
    }

    /// An update, mostly of one of the outermost `let`s of `main`.
    fn patch(&mut self, main: Term<'a>) -> Option<Patch<'a>> {
        if self.choices.chance(10) {
            return None;
        }
        let lab = self.lab;
        let lets = std::iter::successors(Some(main), |e| {
            if let Kind::Let(_, _, body) = e.kind { Some(body) } else { None }
        });
        let mut outermost = lab.vec();
        outermost.extend(
            lets.filter_map(|e| e.kind.binder())
                .take_while(|z| z.var.name != Name::UNUSED)
                .copied(),
        );
        if outermost.is_empty() || self.choices.chance(25) {
            let some = |_| self.choices.pick(self.usual);
            outermost.clear();
            outermost.extend((0..2).map(some).map(|(name, ty)| *Binder::new(lab, name, Some(ty))));
        }
        let index = self.choices.below(outermost.len());
        // Now and then the new expression also mentions binders that it cannot see.
        let seen = if self.choices.chance(15) { outermost.len() } else { index };
        let scope = outermost[..seen].iter().fold(Scope::EMPTY, |scope, &z| scope.push(lab, z));
        let name = outermost[index].var.name;
        let mut ty = outermost[index].ty?;
        if self.choices.chance(15) {
            let wrong_types = [self.some_type(), Type::UNIT];
            ty = self.choices.pick(&wrong_types);
        }
        let size = self.choices.between(1, 4);
        self.noise = if self.choices.chance(10) { 30 } else { 0 };
        Some(Patch { name, term: self.term(scope, ty, size) })
    }
}
