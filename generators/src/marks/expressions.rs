//! Random expressions of a wanted shape and size.

use semoracle_machines::marks::{Atom, Expr, Kind, Primitive};
use semoracle_machines::{Lab, List, Name};

use crate::Choices;

/// Few of each, so that shadowing and clashes of marks are the normal case.
pub const KEYS: [Name; 3] = [Name::letter('k'), Name::letter('l'), Name::letter('m')];
pub const PORTS: [Name; 2] = [Name::letter('i'), Name::letter('j')];
pub(super) const VARIABLES: [Name; 3] = [Name::letter('x'), Name::letter('y'), Name::letter('z')];

/// One of the many names of a large case, such as `v17`.
pub(super) fn numbered(letter: char, number: usize) -> Name {
    Name::letter(letter).numbered(number as u32)
}

/// A loose type that steers generation toward programs that run long. Nothing checks it.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Any,
    Number,
    Boolean,
    Pair,
    /// A function of this many arguments, which may be anything.
    Function(usize),
    /// A top-level function that counts its one argument down to zero.
    Countdown,
}

const COMMON: [Shape; 8] = {
    use Shape::*;
    [Any, Number, Number, Boolean, Pair, Function(0), Function(1), Function(2)]
};

/// The variables that an expression may use.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub(super) lexical: [Option<Shape>; VARIABLES.len()],
    /// How many of `v1`, `v2`, ... are bound. They may be anything.
    pub(super) numbered: usize,
    pub(super) top_level: List<'a, (Name, Shape)>,
}

impl<'a> Scope<'a> {
    pub const EMPTY: Scope<'a> =
        Scope { lexical: [None; VARIABLES.len()], numbered: 0, top_level: List::EMPTY };

    #[inline]
    pub(super) fn with(mut self, variable: usize, shape: Shape) -> Scope<'a> {
        self.lexical[variable] = Some(shape);
        self
    }
}

#[derive(Clone, Copy)]
enum Form {
    Leaf,
    Literal,
    Let,
    Call,
    If,
    Mark,
    Project,
    Output,
}

/// The expressions of one node.
#[derive(Clone, Copy)]
enum Leaf {
    Constant,
    Variable,
    NumberedVariable,
    TopLevel,
    CurrentMarks,
}

/// The kinds of [`Atom`].
#[derive(Clone, Copy)]
enum Constant {
    Number,
    Boolean,
    Null,
    Symbol,
    Primitive,
}

/// For a place where anything will do. Half of the constants are numbers.
const ANY_CONSTANT: [Constant; 8] = {
    use Constant::*;
    [Number, Number, Number, Number, Boolean, Null, Symbol, Primitive]
};

/// The settings of one case, and the source of its choices.
pub struct Expressions<'a, 'c, 'r> {
    pub lab: &'a Lab,
    pub choices: &'c mut Choices<'r>,
    forms: [(u32, Form); 8],
    /// How often, in percent, a shape is ignored.
    pub(super) wildness: u32,
    /// How many of `k1`, `k2`, ... take the place of [`KEYS`].
    pub(super) numbered_keys: usize,
}

impl<'a, 'c, 'r> Expressions<'a, 'c, 'r> {
    pub fn new(lab: &'a Lab, choices: &'c mut Choices<'r>) -> Self {
        let mut weight = |base: u32| base * choices.swarm(&[2, 2, 2, 1, 4, 0]);
        let forms = [
            (1, Form::Leaf),
            (1 + weight(2), Form::Literal),
            (1 + weight(3), Form::Let),
            (weight(3), Form::Call),
            (weight(2), Form::If),
            (weight(5), Form::Mark),
            (weight(1), Form::Project),
            (weight(2), Form::Output),
        ];
        let wildness = choices.swarm(&[0, 0, 0, 0, 0, 3, 10, 50]);
        Expressions { lab, choices, forms, wildness, numbered_keys: 0 }
    }

    /// Only expressions that cannot go wrong, unless they take an argument for what it is not.
    pub(super) fn tame(self) -> Self {
        Expressions { wildness: 0, ..self }
    }

    /// An expression of about `budget` nodes that should evaluate to something of shape `wanted`.
    pub fn expr(&mut self, scope: Scope<'a>, wanted: Shape, budget: isize) -> Expr<'a> {
        let wanted = if self.choices.chance(self.wildness) { Shape::Any } else { wanted };
        if budget <= 1 {
            return self.leaf(scope, wanted);
        }
        let mut forms = self.forms;
        forms[Form::Leaf as usize].0 = u32::from(budget < 8);
        let kind = match self.choices.weighted(&forms) {
            Form::Leaf => return self.leaf(scope, wanted),
            Form::Let if budget > 3 => return self.bind(scope, wanted, budget),
            Form::Call if wanted == Shape::Any => return self.call(scope, budget),
            Form::If if budget > 3 => {
                let test = self.operand(scope, Shape::Boolean, budget / 2);
                let share = (budget - test.size() as isize) / 2;
                Kind::If(test, self.expr(scope, wanted, share), self.expr(scope, wanted, share))
            }
            Form::Mark => {
                let key = self.key();
                let mark = self.operand(scope, Shape::Any, budget / 3);
                Kind::Wcm(key, mark, self.expr(scope, wanted, budget - 1 - mark.size() as isize))
            }
            Form::Project => self.project(scope, wanted, budget),
            Form::Output if matches!(wanted, Shape::Any | Shape::Boolean) => {
                Kind::Output(self.choices.pick(&PORTS), self.expr(scope, Shape::Any, budget - 1))
            }
            _ => return self.literal(scope, wanted, budget),
        };
        kind.expr(self.lab)
    }

    pub(super) fn key(&mut self) -> Name {
        if self.numbered_keys > 0 {
            return numbered('k', self.choices.between(1, self.numbered_keys));
        }
        self.choices.weighted(&[(5, KEYS[0]), (3, KEYS[1]), (1, KEYS[2])])
    }

    pub(super) fn numbered_variable(&mut self, scope: Scope<'a>) -> Kind<'a> {
        Kind::Var(numbered('v', self.choices.between(1, scope.numbered)))
    }

    fn leaf(&mut self, scope: Scope<'a>, wanted: Shape) -> Expr<'a> {
        let fits = |shape| shape == wanted || wanted == Shape::Any;
        let first = self.choices.below(VARIABLES.len());
        let mut variables = (first..VARIABLES.len()).chain(0..first);
        let variable = variables.find(|&index| scope.lexical[index].is_some_and(fits));
        let top_level = scope.top_level.iter().find(|&(_, shape)| fits(shape));
        let weights = [
            (3, Leaf::Constant),
            (6 * u32::from(variable.is_some()), Leaf::Variable),
            (2 * u32::from(top_level.is_some()), Leaf::TopLevel),
            (4 * u32::from(wanted == Shape::Any), Leaf::CurrentMarks),
            (6 * u32::from(wanted == Shape::Any && scope.numbered > 0), Leaf::NumberedVariable),
        ];
        let kind = match self.choices.weighted(&weights) {
            Leaf::Variable if let Some(index) = variable => Kind::Var(VARIABLES[index]),
            Leaf::NumberedVariable => self.numbered_variable(scope),
            Leaf::TopLevel if let Some((name, _)) = top_level => Kind::Top(name),
            Leaf::CurrentMarks => {
                let count = self.choices.weighted(&[(10, 1), (8, 2), (2, 3), (1, 0)]);
                Kind::Ccm(self.lab.collect((0..count).map(|_| self.key())))
            }
            _ => return self.constant(scope, wanted),
        };
        kind.expr(self.lab)
    }

    fn constant(&mut self, scope: Scope<'a>, wanted: Shape) -> Expr<'a> {
        let constant = match wanted {
            Shape::Pair | Shape::Function(_) => return self.literal(scope, wanted, 1),
            Shape::Any => self.choices.pick(&ANY_CONSTANT),
            Shape::Boolean => Constant::Boolean,
            Shape::Number | Shape::Countdown => Constant::Number,
        };
        let atom = match constant {
            Constant::Number => Atom::Number(self.choices.below(4) as i64),
            Constant::Boolean => Atom::Boolean(self.choices.chance(50)),
            Constant::Null => Atom::Null,
            Constant::Symbol => Atom::Symbol(self.key()),
            Constant::Primitive => Atom::Primitive(self.choices.pick(&Primitive::SPELLINGS).1),
        };
        atom.expr(self.lab)
    }

    /// A pair, a function or a call of a primitive.
    pub(super) fn literal(&mut self, scope: Scope<'a>, wanted: Shape, budget: isize) -> Expr<'a> {
        use Primitive::*;
        let lab = self.lab;
        let half = (budget - 1) / 2;
        let wanted = if wanted == Shape::Any { self.choices.pick(&COMMON) } else { wanted };
        let (primitive, operands): (_, &[_]) = match wanted {
            Shape::Any | Shape::Pair => {
                let car = self.expr(scope, Shape::Any, half);
                return Kind::Cons(car, self.expr(scope, Shape::Any, half)).expr(lab);
            }
            Shape::Function(arity) => return self.lambda(scope, arity, budget),
            Shape::Number | Shape::Countdown => {
                (self.choices.pick(&[Add, Subtract, Multiply]), &[Shape::Number; 2])
            }
            Shape::Boolean => match self.choices.pick(&[IsNull, IsPair, IsZero, Less, Equal, IsEq])
            {
                test @ (IsNull | IsPair) => (test, &[Shape::Any]),
                IsZero => (IsZero, &[Shape::Number]),
                IsEq => (IsEq, &[Shape::Any, Shape::Number]),
                comparison => (comparison, &[Shape::Number; 2]),
            },
        };
        self.application(Atom::Primitive(primitive).expr(lab), scope, operands, budget)
    }

    fn lambda(&mut self, scope: Scope<'a>, arity: usize, budget: isize) -> Expr<'a> {
        let first = self.choices.below(VARIABLES.len());
        let indexes = (0..arity).map(|offset| (first + offset) % VARIABLES.len());
        let inner = indexes.clone().fold(scope, |scope, index| scope.with(index, Shape::Any));
        let params = self.lab.collect(indexes.map(|index| VARIABLES[index]));
        Kind::Lambda(params, self.expr(inner, Shape::Any, budget - 1)).expr(self.lab)
    }

    fn bind(&mut self, scope: Scope<'a>, wanted: Shape, budget: isize) -> Expr<'a> {
        let shape = self.shape();
        let bound = self.operand(scope, shape, budget / 2);
        let (x, inner) = match self.choices.below(VARIABLES.len() + 1) {
            index if index < VARIABLES.len() => (VARIABLES[index], scope.with(index, shape)),
            _ => (Name::UNUSED, scope),
        };
        Kind::bind(self.lab, x, bound, self.expr(inner, wanted, budget - 2 - bound.size() as isize))
    }

    pub(super) fn shape(&mut self) -> Shape {
        self.choices.pick(&COMMON)
    }

    pub(super) fn call(&mut self, scope: Scope<'a>, budget: isize) -> Expr<'a> {
        let countdown = scope.top_level.iter().find(|&(_, shape)| shape == Shape::Countdown);
        if let Some((name, _)) = countdown
            && self.choices.chance(50)
        {
            let count = Atom::Number(self.choices.below(4) as i64).expr(self.lab);
            return Kind::app(self.lab, &[Kind::Top(name).expr(self.lab), count]);
        }
        let top_level = scope.top_level.iter().map(|(_, shape)| shape);
        let mut shapes = scope.lexical.into_iter().flatten().chain(top_level);
        let in_scope = shapes.find(|shape| matches!(shape, Shape::Function(_)));
        // With a budget of 1, the operator is likely to be the function in scope.
        let (arity, share) = match in_scope {
            Some(Shape::Function(arity)) if self.choices.chance(60) => (arity, 1),
            _ => (self.choices.below(3), 2 * budget / 3),
        };
        let function = self.expr(scope, Shape::Function(arity), share);
        self.application(function, scope, &[Shape::Any; 2][..arity], budget - share)
    }

    fn application(
        &mut self,
        operator: Expr<'a>,
        scope: Scope<'a>,
        operands: &[Shape],
        budget: isize,
    ) -> Expr<'a> {
        let lab = self.lab;
        let share = (budget - 1) / operands.len().max(1) as isize;
        let part = |index: usize| {
            index.checked_sub(1).map_or(operator, |i| self.expr(scope, operands[i], share))
        };
        Kind::App(lab.collect((0..operands.len() + 1).map(part))).expr(lab)
    }

    /// A `car` or `cdr`. The pair is written out if its part must have a shape.
    fn project(&mut self, scope: Scope<'a>, wanted: Shape, budget: isize) -> Kind<'a> {
        let is_cdr = self.choices.chance(50);
        let pair = if wanted == Shape::Any {
            self.expr(scope, Shape::Pair, budget - 1)
        } else {
            let kept = self.expr(scope, wanted, budget / 2);
            let other = self.expr(scope, Shape::Any, budget / 3);
            let pair = if is_cdr { Kind::Cons(other, kept) } else { Kind::Cons(kept, other) };
            pair.expr(self.lab)
        };
        if is_cdr { Kind::Cdr(pair) } else { Kind::Car(pair) }
    }

    /// An expression that takes a random part of `budget`.
    pub(super) fn operand(&mut self, scope: Scope<'a>, wanted: Shape, budget: isize) -> Expr<'a> {
        let share = self.choices.between(1, budget.max(1) as usize);
        self.expr(scope, wanted, share as isize)
    }
}
