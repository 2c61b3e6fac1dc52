//! Programs, loops and open expressions.

use semoracle_machines::marks::{Atom, Definition, Expr, Kind, Primitive, Program};
use semoracle_machines::{Lab, Name};

use super::expressions::{Expressions, Scope, Shape, VARIABLES};
use super::{Reach, large};
use crate::Choices;

const TOP_LEVEL: [Name; 2] = [Name::letter('f'), Name::letter('g')];

/// A program that is seldom large.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    within(lab, choices, Reach::FULL)
}

/// Like [`program`], for claims that inspect every state.
pub fn shorter_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    within(lab, choices, Reach::SHORT)
}

fn within<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach) -> Program<'a> {
    if choices.rarely(reach.rarity) {
        large::program(lab, choices, reach)
    } else {
        small(lab, choices)
    }
}

/// A program of up to three definitions. Some recurse, redefine a name or use one too early.
fn small<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let count = choices.weighted(&[(6, 0), (3, 1), (2, 2)]);
    let budget = choices.between(5, 36 / (1 + count)) as isize;
    let mut writer = Expressions::new(lab, choices);
    let mut definitions = lab.vec();
    let mut scope = Scope::EMPTY;
    if writer.choices.chance(writer.wildness / 2) {
        scope.top_level = scope.top_level.push(lab, (Program::main(), Shape::Any));
    }
    for _ in 0..count {
        let name = writer.choices.pick(&TOP_LEVEL);
        let shape = if writer.choices.chance(25) { Shape::Countdown } else { writer.shape() };
        let body = match shape {
            Shape::Countdown => {
                let wrappers = writer.choices.between(1, 3);
                writer.countdown(name, scope, wrappers, false)
            }
            _ => writer.operand(scope, shape, budget),
        };
        definitions.push(Definition { name, body });
        scope.top_level = scope.top_level.push(lab, (name, shape));
    }
    let body = if count > 0 && writer.choices.chance(40) {
        writer.call(scope, budget)
    } else {
        writer.expr(scope, Shape::Any, budget)
    };
    definitions.push(Definition { name: Program::main(), body });
    Program(definitions.into_bump_slice())
}

/// `(define f (lambda (x) (if (zero? x) C C)))`, where the last `C` ends in the tail call
/// `(f (- x 1))`.
pub fn tail_loop<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Definition<'a> {
    let name = TOP_LEVEL[0];
    let is_large = choices.rarely(Reach::FULL.rarity);
    let wrappers =
        if is_large { choices.spread(4, Reach::FULL.width) } else { choices.between(1, 3) };
    let mut writer = Expressions::new(lab, choices).tame();
    if is_large {
        writer.numbered_keys = wrappers;
    }
    Definition { name, body: writer.countdown(name, Scope::EMPTY, wrappers, true) }
}

/// An expression in which `x`, `y`, `z` and the top-level `f` may be free.
pub fn open_expression<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Expr<'a> {
    let budget = choices.between(1, 24) as isize;
    let mut writer = Expressions::new(lab, choices);
    let top_level = Scope::EMPTY.top_level.push(lab, (TOP_LEVEL[0], writer.shape()));
    let scope = Scope { lexical: VARIABLES.map(|_| Some(writer.shape())), numbered: 0, top_level };
    writer.expr(scope, Shape::Any, budget)
}

/// What may stand around a recursive call. All but `Cons` keep it in tail position.
#[derive(Clone, Copy)]
enum Wrapper {
    Mark,
    Begin,
    If,
    Thunk,
    Cons,
}

impl<'a> Expressions<'a, '_, '_> {
    fn countdown(
        &mut self,
        name: Name,
        scope: Scope<'a>,
        wrappers: usize,
        is_tail: bool,
    ) -> Expr<'a> {
        let lab = self.lab;
        let scope = scope.with(0, Shape::Number);
        let x = Kind::Var(VARIABLES[0]).expr(lab);
        let primitive = |p| Atom::Primitive(p).expr(lab);
        let fewer = Kind::app(lab, &[primitive(Primitive::Subtract), x, Atom::Number(1).expr(lab)]);
        let mut again = Kind::app(lab, &[Kind::Top(name).expr(lab), fewer]);
        for _ in 0..wrappers {
            again = self.around(scope, again, is_tail);
        }
        let test = Kind::app(lab, &[primitive(Primitive::IsZero), x]);
        let body = Kind::If(test, self.operand(scope, Shape::Any, 4), again).expr(lab);
        Kind::Lambda(&VARIABLES[..1], body).expr(lab)
    }

    /// One form around `inner`. If `is_tail`, then `inner` is in tail position in it.
    fn around(&mut self, scope: Scope<'a>, inner: Expr<'a>, is_tail: bool) -> Expr<'a> {
        let lab = self.lab;
        let other = self.operand(scope, Shape::Any, 3);
        let wrappers = [
            (5, Wrapper::Mark),
            (2, Wrapper::Begin),
            (1, Wrapper::If),
            (1, Wrapper::Thunk),
            (if is_tail { 0 } else { 4 }, Wrapper::Cons),
        ];
        match self.choices.weighted(&wrappers) {
            Wrapper::Mark => Kind::Wcm(self.key(), other, inner).expr(lab),
            Wrapper::Begin => Kind::bind(lab, Name::UNUSED, other, inner),
            Wrapper::If => Kind::If(Atom::Boolean(true).expr(lab), inner, other).expr(lab),
            Wrapper::Thunk => Kind::app(lab, &[Kind::Lambda(&[], inner).expr(lab)]),
            Wrapper::Cons => Kind::Cons(other, inner).expr(lab),
        }
    }
}
