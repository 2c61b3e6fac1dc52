//! Random expressions, steered by loose types so that most run to their end.

use semoracle_machines::proxy::extensions::{Extension, Extensions};
use semoracle_machines::proxy::{Binary, Constant, Kind, Term, Unary};
use semoracle_machines::{Lab, List, Name};

use super::Forms;
use crate::Choices;

const VARIABLES: [Name; 4] =
    [Name::letter('x'), Name::letter('y'), Name::letter('z'), Name::letter('w')];
pub const FIELDS: [&str; 2] = ["a", "b"];

/// What an expression should behave as.
#[derive(Clone, Copy, PartialEq)]
pub enum Shape<'a> {
    Number,
    Boolean,
    /// One of [`FIELDS`].
    Key,
    Function(&'a (Shape<'a>, Shape<'a>)),
    /// A record with [`FIELDS`] of this shape.
    Record(&'a Shape<'a>),
}

pub type Scope<'a> = List<'a, (Name, Shape<'a>)>;

#[derive(Clone, Copy)]
enum Form {
    Literal,
    Use,
    Let,
    Sequence,
    If,
    Apply,
    Get,
    Set,
    Operator,
}

#[derive(Clone, Copy)]
enum ShapeForm {
    Number,
    Boolean,
    Key,
    Function,
    Record,
}

/// For a number, the last two stand for `Binary`.
#[derive(Clone, Copy)]
enum OperatorForm {
    Binary,
    Negation,
    /// `isNum` and the unary operators after it.
    Question,
    IsProxy,
}

pub struct Terms<'a, 'c, 'r> {
    pub lab: &'a Lab,
    pub choices: &'c mut Choices<'r>,
    pub extensions: Extensions,
    pub forms: Forms,
    /// How often, in percent, an expression is a proxy of the program's own, one of an extension,
    /// or of the wrong shape.
    pub proxies: u32,
    pub wrappers: u32,
    pub wildness: u32,
    /// How often, in percent, an expression is a hostile proxy.
    pub forgeries: u32,
    /// Whether expressions must have no effect, as in a pure thunk.
    pub is_pure: bool,
}

impl<'a, 'c, 'r> Terms<'a, 'c, 'r> {
    pub fn new(
        lab: &'a Lab,
        choices: &'c mut Choices<'r>,
        extensions: Extensions,
        forms: Forms,
        makes_proxies: bool,
    ) -> Self {
        let proxies = u32::from(makes_proxies) * choices.swarm(&[20, 8, 35]);
        let wildness = choices.swarm(&[1, 0, 0, 10]);
        let wrappers = choices.swarm(&[20, 10, 40]);
        Terms {
            lab,
            choices,
            extensions,
            forms,
            proxies,
            wrappers,
            wildness,
            forgeries: 0,
            is_pure: false,
        }
    }

    pub fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    pub fn shape(&mut self, depth: usize) -> Shape<'a> {
        // Membranes and contracts act mostly on functions and records.
        let wants_nesting = self.has(Extension::Membranes) || self.has(Extension::Contracts);
        let nested = u32::from(depth > 0) * if wants_nesting { 6 } else { 2 };
        let forms = [
            (5, ShapeForm::Number),
            (1, ShapeForm::Boolean),
            (1, ShapeForm::Key),
            (nested, ShapeForm::Function),
            (nested, ShapeForm::Record),
        ];
        match self.choices.weighted(&forms) {
            ShapeForm::Number => Shape::Number,
            ShapeForm::Boolean => Shape::Boolean,
            ShapeForm::Key => Shape::Key,
            ShapeForm::Function => {
                let takes = self.shape(depth - 1);
                let gives = self.shape(depth - 1);
                Shape::Function(self.lab.alloc((takes, gives)))
            }
            ShapeForm::Record => Shape::Record(self.lab.alloc(self.shape(depth - 1))),
        }
    }

    pub fn term(&mut self, scope: Scope<'a>, mut shape: Shape<'a>, size: usize) -> Term<'a> {
        let makes_proxies = self.proxies > 0;
        if makes_proxies && self.choices.chance(self.wildness) {
            shape = self.shape(1);
        }
        let e = if makes_proxies && size > 0 && self.choices.chance(self.proxies) {
            self.proxy(scope, shape, size - 1)
        } else if size > 2 {
            self.computation(scope, shape, size)
        } else if let Some(used) = self.used(scope, shape, size)
            && !self.choices.chance(20)
        {
            used
        } else {
            self.literal(scope, shape, size)
        };
        self.wrap(scope, e, shape, size)
    }

    pub fn computation(&mut self, scope: Scope<'a>, shape: Shape<'a>, size: usize) -> Term<'a> {
        let lab = self.lab;
        let effects = u32::from(!self.is_pure);
        let is_ground = matches!(shape, Shape::Number | Shape::Boolean);
        let is_about_numbers = self.has(Extension::Complex) || self.has(Extension::Units);
        let operators = if is_about_numbers { 30 } else { 8 };
        let forms = [
            (3 * u32::from(!is_ground), Form::Literal),
            (4 * u32::from(!scope.is_empty()), Form::Use),
            (3, Form::Let),
            (2 * effects, Form::Sequence),
            (2, Form::If),
            (2, Form::Apply),
            (2 * effects, Form::Get),
            (effects, Form::Set),
            (operators * u32::from(is_ground), Form::Operator),
        ];
        // The size is split between the first part and the rest.
        let first = self.choices.between(1, size.max(3) - 2);
        let rest = size.saturating_sub(first + 1);
        let record_shape = Shape::Record(lab.alloc(shape));
        match self.choices.weighted(&forms) {
            Form::Use if let Some(e) = self.used(scope, shape, size) => e,
            Form::Literal | Form::Use => self.literal(scope, shape, size),
            Form::Let => {
                let bound_shape = self.shape(2);
                let x = self.variable();
                let bound = self.term(scope, bound_shape, first);
                let body = self.term(scope.push(lab, (x, bound_shape)), shape, rest);
                bound.bind(lab, x, body)
            }
            Form::Sequence => self.statement(scope, first).then(lab, self.term(scope, shape, rest)),
            Form::If => {
                let tested = self.tested_shape();
                let test = self.term(scope, tested, first);
                let yes = self.term(scope, shape, rest / 2);
                let no = self.term(scope, shape, rest / 2);
                Kind::If(test, yes, no).term(lab)
            }
            Form::Apply => {
                let takes = self.shape(1);
                let function = self.term(scope, Shape::Function(lab.alloc((takes, shape))), rest);
                let argument = self.term(scope, takes, first / 2);
                function.apply(lab, argument)
            }
            Form::Get => {
                let record = self.term(scope, record_shape, rest);
                let key = self.term(scope, Shape::Key, 1);
                Kind::Get(record, key).term(lab)
            }
            Form::Set => {
                let record = self.term(scope, record_shape, first);
                let key = self.term(scope, Shape::Key, 1);
                let stored = self.term(scope, shape, rest);
                Kind::Set(record, key, stored).term(lab)
            }
            Form::Operator => self.operator(scope, shape, [first, rest]),
        }
    }

    /// Any value can be tested, and a symbolic input may be `false`.
    fn tested_shape(&mut self) -> Shape<'a> {
        let numbers = if self.has(Extension::Symbolic) { 60 } else { 15 };
        if self.choices.chance(numbers) { Shape::Number } else { Shape::Boolean }
    }

    /// An operator that gives a number or a boolean.
    fn operator(
        &mut self,
        scope: Scope<'a>,
        shape: Shape<'a>,
        [first, rest]: [usize; 2],
    ) -> Term<'a> {
        let form = self.choices.weighted(&[
            (8, OperatorForm::Binary),
            (2, OperatorForm::Negation),
            (1, OperatorForm::Question),
            (u32::from(self.forms.is_proxy), OperatorForm::IsProxy),
        ]);
        let kind = match (shape, form) {
            // Arithmetic on inputs is beyond the embedded decision procedure.
            (Shape::Number, _) if self.has(Extension::Symbolic) => {
                return self.term(scope, shape, 1);
            }
            (Shape::Number, OperatorForm::Negation) => {
                Kind::Unary(Unary::Negate, self.term(scope, shape, first + rest))
            }
            (Shape::Number, _) => self.arithmetic(scope, [first, rest]),
            (_, OperatorForm::Binary) => self.comparison(scope, [first, rest]),
            (_, OperatorForm::Negation) => {
                let tested = self.tested_shape();
                Kind::Unary(Unary::Not, self.term(scope, tested, first + rest))
            }
            (_, OperatorForm::Question)
                if self.has(Extension::Complex) && self.choices.chance(50) =>
            {
                let asked = self.of_any_shape(scope, first);
                return self.call("isComplex", asked);
            }
            (_, OperatorForm::Question) => {
                let asked = self.of_any_shape(scope, first);
                Kind::Unary(self.choices.pick(&Unary::ALL[2..]), asked)
            }
            (_, OperatorForm::IsProxy) => Kind::IsProxy(self.of_any_shape(scope, first)),
        };
        kind.term(self.lab)
    }

    fn arithmetic(&mut self, scope: Scope<'a>, sizes: [usize; 2]) -> Kind<'a> {
        // Most sums of different units are stuck.
        let products = if self.has(Extension::Units) { 9 } else { 2 };
        let op = self.choices.weighted(&[
            (3, Binary::Add),
            (2, Binary::Subtract),
            (products, Binary::Multiply),
            (products / 2, Binary::Divide),
        ]);
        let [left, right] = sizes.map(|size| self.term(scope, Shape::Number, size));
        Kind::Binary(op, left, right)
    }

    fn comparison(&mut self, scope: Scope<'a>, sizes: [usize; 2]) -> Kind<'a> {
        let op = self.choices.weighted(&[
            (3 * u32::from(!self.has(Extension::Complex)), Binary::Less),
            (2, Binary::Equal),
            (1, Binary::Unequal),
        ]);
        let compared = if op != Binary::Less && self.choices.chance(40) {
            self.shape_in(scope)
        } else {
            Shape::Number
        };
        let left = self.term(scope, compared, sizes[0]);
        let is_mixed = op != Binary::Less && self.choices.chance(10);
        let right = self.term(scope, if is_mixed { Shape::Boolean } else { compared }, sizes[1]);
        Kind::Binary(op, left, right)
    }

    fn of_any_shape(&mut self, scope: Scope<'a>, size: usize) -> Term<'a> {
        let shape = self.shape_in(scope);
        self.term(scope, shape, size)
    }

    /// The shape of a variable, or a new one.
    pub fn shape_in(&mut self, scope: Scope<'a>) -> Shape<'a> {
        let index = self.choices.below(scope.iter().count() + 1);
        scope.iter().nth(index).map_or_else(|| self.shape(1), |(_, shape)| shape)
    }

    /// A variable, called and indexed until it has this shape.
    pub fn used(&mut self, scope: Scope<'a>, wanted: Shape<'a>, size: usize) -> Option<Term<'a>> {
        // A call or a look-up may have an effect, and takes room.
        let most_parts = if self.is_pure || size == 0 { 1 } else { 4 };
        let mut fitting = Vec::new();
        for (index, (x, shape)) in scope.iter().enumerate() {
            let is_hidden = scope.iter().take(index).any(|(y, _)| y == x);
            if !is_hidden && parts(shape).take(most_parts).any(|part| part == wanted) {
                fitting.push((x, shape));
            }
        }
        if fitting.is_empty() {
            return None;
        }
        let (x, shape) = self.choices.pick(&fitting);
        let mut e = Kind::Var(x).term(self.lab);
        for part in parts(shape).take_while(|&part| part != wanted) {
            e = match part {
                Shape::Function(&(takes, _)) => {
                    e.apply(self.lab, self.term(scope, takes, size / 2))
                }
                _ => Kind::Get(e, self.term(scope, Shape::Key, size.min(2) / 2)).term(self.lab),
            };
        }
        Some(e)
    }

    pub fn literal(&mut self, scope: Scope<'a>, shape: Shape<'a>, size: usize) -> Term<'a> {
        let lab = self.lab;
        let least_body = size.min(1);
        let size = size.saturating_sub(1);
        match shape {
            Shape::Number => self.number(),
            Shape::Boolean => Constant::Boolean(self.choices.chance(50)).term(lab),
            Shape::Key => Constant::String(self.choices.pick(&FIELDS)).term(lab),
            Shape::Function(&(takes, gives)) => {
                let x = self.variable();
                let body = self.term(scope.push(lab, (x, takes)), gives, size.max(least_body));
                Kind::Lambda(x, body).term(lab)
            }
            Shape::Record(&field) => {
                let width = if self.choices.chance(8) { 1 } else { FIELDS.len() };
                let mut parts = lab.vec();
                for name in &FIELDS[..width] {
                    let is_computed = self.forms.computed_keys && self.choices.chance(10);
                    parts.push(if is_computed {
                        self.term(scope, Shape::Key, size.min(1))
                    } else {
                        Constant::String(name).term(lab)
                    });
                    parts.push(self.term(scope, field, size / 2));
                }
                Kind::Record(parts.into_bump_slice()).term(lab)
            }
        }
    }

    pub fn variable(&mut self) -> Name {
        self.choices.pick(&VARIABLES)
    }

    /// `name argument`, for an export of an extension.
    pub fn call(&self, name: &str, argument: Term<'a>) -> Term<'a> {
        self.export(name).apply(self.lab, argument)
    }

    pub fn export(&self, name: &str) -> Term<'a> {
        Kind::Var(Name::new(name)).term(self.lab)
    }
}

/// `shape`, and the shapes that calls and look-ups lead to from it.
pub fn parts(shape: Shape<'_>) -> impl Iterator<Item = Shape<'_>> {
    std::iter::successors(Some(shape), |&shape| match shape {
        Shape::Function(&(_, part)) | Shape::Record(&part) => Some(part),
        _ => None,
    })
}
