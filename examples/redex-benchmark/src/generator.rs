//! One generator for every bug. It aims at a type, and now and then slips.
//!
//! A wrong typing rule shows only on a term that the right rules reject, and most such terms are
//! well typed but for one place.

use semoracle::{Choices, Lab, List, Name};

use crate::model::{Correct, Env, INT, Rules};
use crate::syntax::TypeKind::{Arrow, IntList};
use crate::syntax::{Constant, Kind, OPERATORS, Term, Type};

const TYPES: [(u32, Type<'static>); 4] =
    [(4, INT), (4, &IntList), (1, &Arrow(INT, INT)), (1, &Arrow(&IntList, INT))];

#[derive(Clone, Copy)]
enum Form {
    /// A constant or a variable, applied to as many arguments as the type needs.
    Spine,
    Lambda,
    Redex,
    Application,
}

struct Generator<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    /// How often, in percent, a part gets another type than it should.
    slips: u32,
}

pub fn term<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
    let slips = choices.swarm(&[0, 0, 10, 30]);
    let depth = choices.between(1, 3);
    let mut generator = Generator { lab, choices, slips };
    let ty = generator.any_type();
    generator.of_type(List::EMPTY, ty, depth as u32)
}

impl<'a> Generator<'a, '_, '_> {
    fn any_type(&mut self) -> Type<'a> {
        self.choices.weighted(&TYPES)
    }

    /// Two plain names, and one of the shape that renaming gives.
    fn name(&mut self) -> Name {
        let a = Name::letter('a');
        let b = Name::letter('b');
        self.choices.pick(&[a, b, a.numbered(1)])
    }

    fn of_type(&mut self, env: Env<'a>, ty: Type<'a>, depth: u32) -> Term<'a> {
        let ty = if self.choices.chance(self.slips) { self.any_type() } else { ty };
        let form = self.choices.weighted(&[
            (3, Form::Spine),
            (if let Arrow(..) = ty { 4 } else { 0 }, Form::Lambda),
            (2 * depth.min(1), Form::Redex),
            (depth.min(1), Form::Application),
        ]);
        match form {
            Form::Spine => {
                self.spine(env, ty, depth).unwrap_or_else(|| self.lambda(env, ty, depth))
            }
            Form::Lambda => self.lambda(env, ty, depth),
            Form::Redex | Form::Application => {
                let takes = self.any_type();
                let arrow = self.lab.alloc(Arrow(takes, ty));
                let function = match form {
                    Form::Redex => self.lambda(env, arrow, depth - 1),
                    _ => self.of_type(env, arrow, depth - 1),
                };
                self.lab.alloc(Kind::App(function, self.of_type(env, takes, depth - 1)))
            }
        }
    }

    fn lambda(&mut self, env: Env<'a>, ty: Type<'a>, depth: u32) -> Term<'a> {
        let Arrow(takes, gives) = *ty else { unreachable!("a constant has each base type") };
        let x = self.name();
        let body = self.of_type(env.push(self.lab, (x, takes)), gives, depth);
        self.lab.alloc(Kind::Lambda(x, takes, body))
    }

    /// A [`Form::Spine`], unless no constant or variable gives the `wanted` type.
    fn spine(&mut self, env: Env<'a>, wanted: Type<'a>, depth: u32) -> Option<Term<'a>> {
        let mut heads = self.lab.vec();
        let operators = OPERATORS.map(|(_, constant)| constant);
        for constant in [Constant::Int(0), Constant::Int(1)].into_iter().chain(operators) {
            let ty = Correct.type_of_constant(constant);
            if can_give(ty, wanted, depth) {
                heads.push((1, (Kind::Const(constant), ty)));
            }
        }
        for (x, _) in env.iter() {
            // An inner binder may hide this one, so the type is looked up.
            if let Some(ty) = Correct.look_up(env, x)
                && can_give(ty, wanted, depth)
            {
                heads.push((4, (Kind::Var(x), ty)));
            }
        }
        if heads.is_empty() {
            return None;
        }
        let (head, mut ty) = self.choices.weighted(&heads);
        let mut term = self.lab.alloc(head);
        while ty != wanted
            && let Arrow(takes, gives) = *ty
        {
            let argument = self.of_type(env, takes, depth - 1);
            term = self.lab.alloc(Kind::App(term, argument));
            ty = gives;
        }
        Some(term)
    }
}

/// Whether a term of type `ty` has the `wanted` type, after arguments if there is `depth` for them.
fn can_give(ty: Type<'_>, wanted: Type<'_>, depth: u32) -> bool {
    match *ty {
        _ if ty == wanted => true,
        Arrow(_, gives) => depth > 0 && can_give(gives, wanted, depth),
        _ => false,
    }
}
