//! Programs that are wide, deep or long-running, or that have large numbers.
//!
//! Each is large in one dimension, and has ordinary expressions for its parts. What the large part
//! computes flows into the result or the output.

use semoracle_machines::marks::{Atom, Definition, Expr, Kind, Primitive, Program};
use semoracle_machines::{Lab, Name};

use super::expressions::{Expressions, Scope, Shape, VARIABLES, numbered};
use super::layers::Position;
use super::{KEYS, Reach};
use crate::Choices;

#[derive(Clone, Copy)]
enum Dimension {
    Parameters,
    Keys,
    Definitions,
    Items,
    Nesting,
    Recursion,
    Loop,
    Bits,
}

pub(super) fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach) -> Program<'a> {
    use Dimension::*;
    let dimension = choices.weighted(&[
        (3, Parameters),
        (2, Keys),
        (1, Definitions),
        (1, Items),
        (3, Nesting),
        (2, Recursion),
        (2, Loop),
        (2, Bits),
    ]);
    let size = match dimension {
        Parameters | Keys | Definitions | Items => choices.spread(4, reach.width),
        Nesting | Recursion => choices.spread(8, reach.depth),
        Loop => choices.spread(reach.rounds / 16, reach.rounds),
        Bits => choices.between(3, 63),
    };
    let mut writer = Expressions::new(lab, choices).tame();
    let mut definitions = match dimension {
        Definitions => writer.definitions(size),
        Recursion => writer.recursive_functions(Position::Any),
        Loop => writer.recursive_functions(Position::Tail),
        _ => Vec::new(),
    };
    let outer_layers = writer.choices.below(4);
    let body =
        writer.nest(Scope::EMPTY, outer_layers, Position::Any, &|writer, scope| match dimension {
            Parameters => writer.wide_call(scope, size),
            Keys => writer.wide_table(scope, size),
            Definitions => writer.references(scope, &definitions),
            Items => writer.wide_list(scope, size),
            Nesting => writer.nest(scope, size, Position::Any, &Expressions::report),
            Recursion | Loop => {
                let function = Kind::Top(definitions[0].name).expr(lab);
                Kind::app(lab, &[function, writer.number(size as i64), writer.filler(scope)])
            }
            Bits => writer.large_arithmetic(scope, size),
        });
    definitions.push(Definition { name: Program::main(), body });
    Program(lab.copy(&definitions))
}

impl<'a> Expressions<'a, '_, '_> {
    /// A list of the marks, of some variables and of an ordinary expression.
    fn report(&mut self, scope: Scope<'a>) -> Expr<'a> {
        let lab = self.lab;
        let mut items = vec![Kind::Ccm(&KEYS).expr(lab)];
        if scope.numbered > 0 {
            for _ in 0..self.choices.spread(1, scope.numbered.min(64)) {
                items.push(self.numbered_variable(scope).expr(lab));
            }
            items.push(Kind::Var(numbered('v', scope.numbered)).expr(lab));
        }
        items.push(self.operand(scope, Shape::Any, 12));
        Kind::list(lab, &items)
    }

    /// A call of a function of `width` parameters. A few have one argument too many or too few.
    fn wide_call(&mut self, scope: Scope<'a>, width: usize) -> Expr<'a> {
        let lab = self.lab;
        let params = lab.collect((0..width).map(|index| numbered('v', scope.numbered + 1 + index)));
        let inner = Scope { numbered: scope.numbered + width, ..scope };
        let layers = self.choices.below(3);
        let body = self.nest(inner, layers, Position::Any, &Expressions::report);
        let mut parts = vec![Kind::Lambda(params, body).expr(lab)];
        for _ in 0..self.choices.weighted(&[(18, width), (1, width - 1), (1, width + 1)]) {
            parts.push(self.filler(scope));
        }
        Kind::app(lab, &parts)
    }

    /// Marks under `width` keys, mostly in one table, and a query for many of those keys.
    fn wide_table(&mut self, scope: Scope<'a>, width: usize) -> Expr<'a> {
        let lab = self.lab;
        self.numbered_keys = width;
        let count = if self.choices.chance(50) { width } else { self.choices.between(1, width) };
        let first = self.choices.below(width);
        let mut keys: Vec<_> = (0..count).map(|n| numbered('k', 1 + (first + n) % width)).collect();
        if self.choices.chance(50) {
            keys.reverse();
        }
        let query = Kind::Ccm(lab.copy(&keys)).expr(lab);
        let mut body = Kind::Cons(query, self.operand(scope, Shape::Any, 8)).expr(lab);
        for number in (1..=width).rev() {
            let inner = body;
            let layers = usize::from(self.choices.chance(8));
            body = self.nest(scope, layers, Position::Any, &|_, _| inner);
            body = Kind::Wcm(numbered('k', number), self.filler(scope), body).expr(lab);
        }
        body
    }

    /// `width` definitions, of which some use an earlier one or define its name again.
    fn definitions(&mut self, width: usize) -> Vec<Definition<'a>> {
        let mut all: Vec<Definition<'a>> = Vec::new();
        for number in 1..=width {
            let mut scope = Scope::EMPTY;
            let mut name = numbered('f', number);
            if !all.is_empty() {
                let earlier = self.choices.pick(&all).name;
                scope.top_level = scope.top_level.push(self.lab, (earlier, Shape::Any));
                if self.choices.chance(10) {
                    name = earlier;
                }
            }
            let is_plain = self.choices.chance(50);
            let body = if is_plain { self.filler(scope) } else { self.expr(scope, Shape::Any, 4) };
            all.push(Definition { name, body });
        }
        all
    }

    fn references(&mut self, scope: Scope<'a>, definitions: &[Definition<'a>]) -> Expr<'a> {
        let mut items = vec![self.operand(scope, Shape::Any, 6)];
        for _ in 0..self.choices.spread(2, definitions.len()) {
            items.push(Kind::Top(self.choices.pick(definitions).name).expr(self.lab));
        }
        Kind::list(self.lab, &items)
    }

    /// A list of `width` items, which may go to as many ports.
    fn wide_list(&mut self, scope: Scope<'a>, width: usize) -> Expr<'a> {
        let outputs = self.choices.swarm(&[50, 0, 100]);
        let mut items = Vec::new();
        for number in 1..=width {
            let mut item = self.operand(scope, Shape::Any, 3);
            if self.choices.chance(outputs) {
                item = Kind::Output(numbered('j', number), item).expr(self.lab);
            }
            items.push(item);
        }
        Kind::list(self.lab, &items)
    }

    /// One or two functions of a counter `x` and an accumulator `y`, which call each other until
    /// the counter is zero.
    fn recursive_functions(&mut self, position: Position) -> Vec<Definition<'a>> {
        let names = &[Name::letter('f'), Name::letter('g')][..self.choices.between(1, 2)];
        let mut all = Vec::new();
        for (&name, &next) in names.iter().zip(names.iter().rev()) {
            all.push(Definition { name, body: self.round(next, position) });
        }
        all
    }

    fn round(&mut self, next: Name, position: Position) -> Expr<'a> {
        let lab = self.lab;
        let scope = Scope::EMPTY.with(0, Shape::Number);
        let x = Kind::Var(VARIABLES[0]).expr(lab);
        let y = Kind::Var(VARIABLES[1]).expr(lab);
        let fewer = self.primitive(Primitive::Subtract, &[x, self.number(1)]);
        let accumulated = if self.choices.chance(50) { Kind::Cons(x, y).expr(lab) } else { y };
        let call = Kind::app(lab, &[Kind::Top(next).expr(lab), fewer, accumulated]);
        let layers = self.choices.between(1, 3);
        let again = self.nest(scope, layers, position, &|_, _| call);
        let last = Kind::Cons(y, self.report(scope)).expr(lab);
        let body = Kind::If(self.primitive(Primitive::IsZero, &[x]), last, again).expr(lab);
        Kind::Lambda(&VARIABLES[..2], body).expr(lab)
    }

    /// A list of operations whose operands or results have about `bits` bits.
    fn large_arithmetic(&mut self, scope: Scope<'a>, bits: usize) -> Expr<'a> {
        use Primitive::*;
        let mut items = vec![self.operand(scope, Shape::Any, 6)];
        for _ in 0..self.choices.between(1, 3) {
            let operator = self.choices.pick(&[Add, Subtract, Multiply, Less, Equal, IsEq, IsZero]);
            let part = self.choices.between(0, bits);
            let sizes: &[usize] = match operator {
                IsZero => &[bits],
                Multiply => &[bits - part, part],
                _ if self.choices.chance(50) => &[bits, bits],
                _ => &[bits, part],
            };
            let operands: Vec<_> = sizes.iter().map(|&bits| self.near_power(bits)).collect();
            items.push(self.primitive(operator, &operands));
        }
        Kind::list(self.lab, &items)
    }

    /// A number near ±2 to the power `bits`, within 64 bits.
    fn near_power(&mut self, bits: usize) -> Expr<'a> {
        let near = (1_i128 << bits) + self.choices.pick(&[0, -1, 1, -2]);
        let signed = if self.choices.chance(30) { -near } else { near };
        self.number(signed.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
    }

    fn primitive(&self, operator: Primitive, operands: &[Expr<'a>]) -> Expr<'a> {
        Kind::app(self.lab, &[&[Atom::Primitive(operator).expr(self.lab)], operands].concat())
    }
}

/// One call of a primitive, on up to three values of any kind.
pub fn primitive_call<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let bits = choices.between(0, 63);
    let (_, operator) = choices.pick(&Primitive::SPELLINGS);
    let count = choices.weighted(&[(10, 2), (5, 1), (1, 0), (1, 3)]);
    let mut writer = Expressions::new(lab, choices).tame();
    let mut operands = Vec::new();
    for _ in 0..count {
        let shape = writer.shape();
        operands.push(match writer.choices.weighted(&[(2, Some(bits)), (1, Some(0)), (2, None)]) {
            Some(bits) => writer.near_power(bits),
            None => writer.expr(Scope::EMPTY, shape, 1),
        });
    }
    Program::of(lab, writer.primitive(operator, &operands))
}
