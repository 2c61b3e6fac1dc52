//! Random terms of a wanted shape and size.

use semoracle_machines::objects::{Abs, Kind, Loc, Method, Object, Selector, Term};
use semoracle_machines::{Lab, Name};

use super::shape::{ANY, COMMON, LABELS, OBJECTS, Scope, Shape, VARIABLES};
use crate::Choices;

/// A term and the shape that it turned out to have.
pub type Shaped<'a> = (Term<'a>, &'a Shape<'a>);

/// Shapes can demand objects whose methods demand objects. This far over budget, any term will do.
const OVERDRAFT: isize = -3;

#[derive(Clone, Copy)]
enum Form {
    Leaf,
    Literal,
    Select,
    Update,
    Clone,
    Let,
    Apply,
}

/// The settings of one case, and the source of its choices.
pub struct Terms<'a, 'c, 'r> {
    pub lab: &'a Lab,
    pub choices: &'c mut Choices<'r>,
    /// The width of the object at each location that terms may mention.
    pub locations: &'a [usize],
    /// What each label's method returns, in every object.
    results: [&'a Shape<'a>; LABELS.len()],
    forms: [(u32, Form); 7],
    /// How often, in percent, a shape is ignored.
    wildness: u32,
    /// How often, in percent, a method is named by its offset.
    offsets: u32,
    /// How often, in percent, a method may call any other, and so perhaps itself.
    recursion: u32,
}

impl<'a, 'c, 'r> Terms<'a, 'c, 'r> {
    pub fn new(lab: &'a Lab, choices: &'c mut Choices<'r>) -> Self {
        let mut weight = |base: u32| base * choices.swarm(&[2, 2, 2, 1, 4, 0]);
        let forms = [
            (1, Form::Leaf),
            (1 + weight(2), Form::Literal),
            (weight(4), Form::Select),
            (weight(3), Form::Update),
            (weight(1), Form::Clone),
            (weight(4), Form::Let),
            (weight(4), Form::Apply),
        ];
        Terms {
            lab,
            locations: &[],
            results: LABELS.map(|_| choices.pick(&COMMON)),
            forms,
            wildness: choices.swarm(&[0, 0, 0, 0, 0, 3, 10, 60]),
            offsets: choices.swarm(&[0, 0, 25, 70]),
            recursion: choices.swarm(&[0, 0, 0, 0, 0, 0, 10, 40]),
            choices,
        }
    }

    /// A term of about `budget` nodes that is not yet a value, if the budget allows.
    pub fn computation(&mut self, scope: Scope<'a>, budget: isize) -> Term<'a> {
        let mut forms = self.forms;
        forms[Form::Leaf as usize].0 = 0;
        forms[Form::Literal as usize].0 = 0;
        forms[Form::Let as usize].0 += 1;
        let form = self.choices.weighted(&forms);
        self.of_form(form, scope, ANY, budget).0
    }

    /// A term of about `budget` nodes that should evaluate to something of shape `wanted`.
    pub fn term(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let wanted = if self.choices.chance(self.wildness) { ANY } else { wanted };
        if budget <= 1 {
            return self.leaf(scope, wanted, budget);
        }
        let form = self.choices.weighted(&self.forms);
        self.of_form(form, scope, wanted, budget)
    }

    #[inline]
    fn of_form(
        &mut self,
        form: Form,
        scope: Scope<'a>,
        wanted: &'a Shape<'a>,
        budget: isize,
    ) -> Shaped<'a> {
        let is_object = !matches!(wanted, Shape::Function(..));
        match form {
            Form::Leaf => self.leaf(scope, wanted, budget),
            Form::Select => self.select(scope, wanted, budget),
            Form::Update if is_object && budget > 2 => self.update(scope, wanted, budget),
            Form::Clone if is_object => {
                let (a, shape) = self.term(scope, OBJECTS[wanted.width()], budget - 1);
                (Kind::Clone(a).term(self.lab), shape)
            }
            Form::Let if budget > 2 => self.bind(scope, wanted, budget),
            Form::Apply if budget > 2 => self.apply(scope, wanted, budget),
            _ => self.literal(scope, wanted, budget),
        }
    }

    /// A variable or a location that fits, or else a literal.
    fn leaf(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let count = VARIABLES.len() + self.locations.len();
        let first = self.choices.below(count);
        let fitting = (first..count).chain(0..first).find_map(|index| {
            let (kind, shape) = match index.checked_sub(VARIABLES.len()) {
                None => (Kind::Var(VARIABLES[index]), scope.variables[index]?),
                Some(loc) => (Kind::Loc(Loc(loc as u32)), OBJECTS[self.locations[loc]]),
            };
            shape.fits(wanted).then(|| (kind.term(self.lab), shape))
        });
        fitting.unwrap_or_else(|| self.literal(scope, wanted, budget))
    }

    fn literal(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let wanted = match wanted {
            _ if budget <= OVERDRAFT => OBJECTS[0],
            Shape::Any if budget > 1 || self.choices.chance(30) => self.choices.pick(&COMMON),
            _ => wanted,
        };
        if let Shape::Function(takes, gives) = *wanted {
            let (b, gives) = self.abstraction(scope, takes, gives, budget - 1);
            return (Kind::Lambda(b).term(self.lab), self.lab.alloc(Shape::Function(takes, gives)));
        }
        let affordable = (budget / 2).clamp(0, LABELS.len() as isize) as usize;
        let width = self.choices.between(0, affordable).max(wanted.width());
        let share = (budget - 1).div_euclid(width.max(1) as isize);
        let object = self.object(width, |terms, index| terms.method(scope, width, index, share));
        (Kind::Object(object).term(self.lab), OBJECTS[width])
    }

    /// An object with the first `width` labels, now and then out of order.
    pub fn object<C: Copy>(
        &mut self,
        width: usize,
        mut code: impl FnMut(&mut Self, usize) -> C,
    ) -> Object<'a, C> {
        let rotation = usize::from(width > 1 && self.choices.chance(10));
        let indexes = (0..width).map(|index| (index + rotation) % width);
        self.lab
            .collect(indexes.map(|index| Method { label: LABELS[index], code: code(self, index) }))
    }

    /// A method for label `index` of an object that has `width` labels.
    pub fn method(
        &mut self,
        scope: Scope<'a>,
        width: usize,
        index: usize,
        budget: isize,
    ) -> Abs<'a> {
        let callable = if self.choices.chance(self.recursion) { LABELS.len() } else { index };
        self.abstraction(Scope { callable, ..scope }, OBJECTS[width], self.results[index], budget).0
    }

    /// `(x) b`, and the shape of `b`.
    pub fn abstraction(
        &mut self,
        scope: Scope<'a>,
        takes: &'a Shape<'a>,
        gives: &'a Shape<'a>,
        budget: isize,
    ) -> (Abs<'a>, &'a Shape<'a>) {
        let variable = self.choices.below(VARIABLES.len());
        let (body, shape) = self.term(scope.with(variable, takes), gives, budget);
        (Abs { param: VARIABLES[variable], body }, shape)
    }

    fn select(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let first = self.choices.below(scope.callable.max(1));
        let mut indexes = (first..scope.callable).chain(0..first);
        let Some(index) = indexes.find(|&index| self.results[index].fits(wanted)) else {
            return self.bind(scope, wanted, budget);
        };
        let (a, _) = self.term(scope, OBJECTS[index + 1], budget - 1);
        (Kind::Select(a, self.selector(index)).term(self.lab), self.results[index])
    }

    fn update(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let index = self.choices.weighted(&[(3, 0), (2, 1), (1, 2)]);
        let (a, shape) = self.operand(scope, OBJECTS[wanted.width().max(index + 1)], budget);
        let b = self.method(scope, shape.width(), index, remainder(budget, a));
        (Kind::Update(a, self.selector(index), b).term(self.lab), shape)
    }

    fn bind(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let bound = self.choices.pick(&COMMON);
        let (a, bound) = self.operand(scope, bound, budget);
        let (b, shape) = match self.choices.chance(10) {
            false => self.abstraction(scope, bound, wanted, remainder(budget, a)),
            true => {
                let (body, shape) = self.term(scope, wanted, remainder(budget, a));
                (Abs { param: Name::UNUSED, body }, shape)
            }
        };
        (Kind::Let(a, b).term(self.lab), shape)
    }

    fn apply(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let (a, argument) = self.operand(scope, ANY, budget);
        let function = self.lab.alloc(Shape::Function(argument, wanted));
        let (b, function) = self.term(scope, function, remainder(budget, a));
        let result = if let Shape::Function(_, result) = *function { result } else { wanted };
        (Kind::Apply(b, a).term(self.lab), result)
    }

    /// The first of two subterms, which takes a random part of the budget.
    fn operand(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let share = self.choices.between(1, (2 * budget / 3).max(1) as usize);
        self.term(scope, wanted, (share as isize).min(budget - 1))
    }

    pub fn selector(&mut self, index: usize) -> Selector {
        match self.choices.chance(self.offsets) {
            true => Selector::Offset(index as u32 + 1),
            false => Selector::Label(LABELS[index]),
        }
    }
}

/// What is left of a node's budget for its second subterm.
fn remainder(budget: isize, first: Term<'_>) -> isize {
    (budget - 1 - first.size() as isize).max(budget.min(2) - 1)
}
