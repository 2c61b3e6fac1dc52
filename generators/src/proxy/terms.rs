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

pub struct Terms<'a, 'c, 'r> {
    pub lab: &'a Lab,
    pub choices: &'c mut Choices<'r>,
    pub extensions: Extensions,
    pub forms: Forms,
    /// How often, in percent, an expression is a proxy of the program's own, one of an extension,
    /// or of the wrong shape.
    proxies: u32,
    pub wrappers: u32,
    wildness: u32,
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
        Terms {
            lab,
            extensions,
            forms,
            proxies,
            wildness,
            wrappers: choices.swarm(&[20, 10, 40]),
            is_pure: false,
            choices,
        }
    }

    pub fn has(&self, extension: Extension) -> bool {
        self.extensions.has(extension)
    }

    pub fn shape(&mut self, depth: usize) -> Shape<'a> {
        let nested = u32::from(depth > 0)
            * if self.has(Extension::Membranes) || self.has(Extension::Contracts) { 3 } else { 1 };
        match self.choices.weighted(&[(5, 0), (1, 1), (1, 2), (2 * nested, 3), (2 * nested, 4)]) {
            0 => Shape::Number,
            1 => Shape::Boolean,
            2 => Shape::Key,
            3 => Shape::Function(self.lab.alloc((self.shape(depth - 1), self.shape(depth - 1)))),
            _ => Shape::Record(self.lab.alloc(self.shape(depth - 1))),
        }
    }

    pub fn term(&mut self, scope: Scope<'a>, shape: Shape<'a>, size: usize) -> Term<'a> {
        let shape = if self.proxies > 0 && self.choices.chance(self.wildness) {
            self.shape(1)
        } else {
            shape
        };
        let e = match () {
            _ if self.proxies > 0 && size > 0 && self.choices.chance(self.proxies) => {
                self.proxy(scope, shape, size - 1)
            }
            _ if size > 2 => self.computation(scope, shape, size),
            _ => self
                .used(scope, shape, size)
                .filter(|_| !self.choices.chance(20))
                .unwrap_or_else(|| self.literal(scope, shape, size)),
        };
        self.wrap(scope, e, shape, size)
    }

    pub fn computation(&mut self, scope: Scope<'a>, shape: Shape<'a>, size: usize) -> Term<'a> {
        let (lab, effects, is_ground) =
            (self.lab, u32::from(!self.is_pure), matches!(shape, Shape::Number | Shape::Boolean));
        let forms = [
            (3 * u32::from(!is_ground), Form::Literal),
            (4 * u32::from(!scope.is_empty()), Form::Use),
            (3, Form::Let),
            (2 * effects, Form::Sequence),
            (2, Form::If),
            (2, Form::Apply),
            (2 * effects, Form::Get),
            (effects, Form::Set),
            (
                u32::from(is_ground)
                    * if self.has(Extension::Complex) || self.has(Extension::Units) {
                        30
                    } else {
                        8
                    },
                Form::Operator,
            ),
        ];
        let first = self.choices.between(1, size.max(3) - 2);
        let (rest, record) = (size.saturating_sub(first + 1), Shape::Record(lab.alloc(shape)));
        match self.choices.weighted(&forms) {
            Form::Use if let Some(e) = self.used(scope, shape, size) => e,
            Form::Literal | Form::Use => self.literal(scope, shape, size),
            Form::Let => {
                let (bound, x) = (self.shape(2), self.variable());
                self.term(scope, bound, first).bind(
                    lab,
                    x,
                    self.term(scope.push(lab, (x, bound)), shape, rest),
                )
            }
            Form::Sequence => self.statement(scope, first).then(lab, self.term(scope, shape, rest)),
            Form::If => {
                let tested = if self.choices.chance(15) { Shape::Number } else { Shape::Boolean };
                Kind::If(
                    self.term(scope, tested, first),
                    self.term(scope, shape, rest / 2),
                    self.term(scope, shape, rest / 2),
                )
                .term(lab)
            }
            Form::Apply => {
                let takes = self.shape(1);
                self.term(scope, Shape::Function(lab.alloc((takes, shape))), rest)
                    .apply(lab, self.term(scope, takes, first / 2))
            }
            Form::Get => {
                Kind::Get(self.term(scope, record, rest), self.term(scope, Shape::Key, 1)).term(lab)
            }
            Form::Set => Kind::Set(
                self.term(scope, record, first),
                self.term(scope, Shape::Key, 1),
                self.term(scope, shape, rest),
            )
            .term(lab),
            Form::Operator => self.operator(scope, shape, [first, rest]),
        }
    }

    fn operator(
        &mut self,
        scope: Scope<'a>,
        shape: Shape<'a>,
        [first, rest]: [usize; 2],
    ) -> Term<'a> {
        let is_symbolic = self.has(Extension::Symbolic);
        let kind = match (
            shape,
            self.choices.weighted(&[(8, 0), (2, 1), (1, 2), (u32::from(self.forms.is_proxy), 3)]),
        ) {
            (Shape::Number, _) if is_symbolic => return self.term(scope, shape, 1),
            (Shape::Number, 1) => Kind::Unary(Unary::Negate, self.term(scope, shape, first + rest)),
            (Shape::Number, _) => {
                let products = if self.has(Extension::Units) { 9 } else { 2 };
                let op = self.choices.weighted(&[
                    (3, Binary::Add),
                    (2, Binary::Subtract),
                    (products, Binary::Multiply),
                    (products / 2, Binary::Divide),
                ]);
                Kind::Binary(op, self.term(scope, shape, first), self.term(scope, shape, rest))
            }
            (_, 0) => {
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
                Kind::Binary(
                    op,
                    self.term(scope, compared, first),
                    self.term(scope, compared, rest),
                )
            }
            (_, 1) => Kind::Unary(Unary::Not, self.term(scope, shape, first + rest)),
            (_, form) => {
                let asked = self.shape_in(scope);
                let asked = self.term(scope, asked, first);
                if form == 2 {
                    Kind::Unary(self.choices.pick(&Unary::ALL[2..]), asked)
                } else {
                    Kind::IsProxy(asked)
                }
            }
        };
        kind.term(self.lab)
    }

    /// The shape of a variable, or a new one.
    pub fn shape_in(&mut self, scope: Scope<'a>) -> Shape<'a> {
        let index = self.choices.below(scope.iter().count() + 1);
        scope.iter().nth(index).map_or_else(|| self.shape(1), |(_, shape)| shape)
    }

    /// A variable, called and indexed until it has this shape.
    pub fn used(&mut self, scope: Scope<'a>, wanted: Shape<'a>, size: usize) -> Option<Term<'a>> {
        let reaches = |shape| {
            parts(shape)
                .take(if self.is_pure || size == 0 { 1 } else { 4 })
                .any(|part| part == wanted)
        };
        let is_visible = |index, x| scope.iter().position(|(y, _)| y == x) == Some(index);
        let fitting: Vec<_> = scope
            .iter()
            .enumerate()
            .filter(|&(index, (x, shape))| is_visible(index, x) && reaches(shape))
            .collect();
        let (_, (x, shape)) = (!fitting.is_empty()).then(|| self.choices.pick(&fitting))?;
        let steps = parts(shape).take_while(|&part| part != wanted);
        Some(steps.fold(Kind::Var(x).term(self.lab), |e, part| match part {
            Shape::Function(&(takes, _)) => e.apply(self.lab, self.term(scope, takes, size / 2)),
            _ => Kind::Get(e, self.term(scope, Shape::Key, size.min(2) / 2)).term(self.lab),
        }))
    }

    pub fn literal(&mut self, scope: Scope<'a>, shape: Shape<'a>, size: usize) -> Term<'a> {
        let (lab, least, size) = (self.lab, size.min(1), size.saturating_sub(1));
        match shape {
            Shape::Number => self.number(),
            Shape::Boolean => Constant::Boolean(self.choices.chance(50)).term(lab),
            Shape::Key => Constant::String(self.choices.pick(&FIELDS)).term(lab),
            Shape::Function(&(takes, gives)) => {
                let x = self.variable();
                Kind::Lambda(x, self.term(scope.push(lab, (x, takes)), gives, size.max(least)))
                    .term(lab)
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
