//! Random terms of a wanted shape and size.

use std::hint::select_unpredictable;

use semoracle_machines::objects::{Abs, Kind, Loc, Method, Object, Selector, Term};
use semoracle_machines::{Lab, Name};

use super::shape::{ABSENT, ANY, COMMON, LABELS, OBJECTS, Scope, Shape, VARIABLES};
use crate::Choices;

/// A term and the shape that it turned out to have.
pub type Shaped<'a> = (Term<'a>, &'a Shape<'a>);

/// Shapes can demand objects whose methods demand objects. This far over budget, any term will do.
const OVERDRAFT: isize = -3;

/// The most locations that terms may mention.
const LOCATIONS: usize = 3;

/// A computation opens with this many forms that take a step. Otherwise many would be a function or
/// an object almost at once, and most of their nodes would never run.
const OPENING: u32 = 3;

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
    /// The shape of the object at each location, of which terms may mention `allocated`.
    locations: [&'a Shape<'a>; LOCATIONS],
    allocated: usize,
    /// What each label's method returns, in every object.
    results: [&'a Shape<'a>; LABELS.len()],
    forms: [(u32, Form); 7],
    /// The same, without those that take no step.
    active_forms: [(u32, Form); 7],
    /// How many more forms must be active.
    opening: u32,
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
        let mut active_forms = forms;
        active_forms[Form::Leaf as usize].0 = 0;
        active_forms[Form::Literal as usize].0 = 0;
        active_forms[Form::Let as usize].0 += 1;
        Terms {
            lab,
            locations: [ABSENT; LOCATIONS],
            allocated: 0,
            results: LABELS.map(|_| choices.pick(&COMMON)),
            forms,
            active_forms,
            opening: 0,
            wildness: choices.swarm(&[0, 0, 0, 0, 0, 3, 10, 60]),
            offsets: choices.swarm(&[0, 0, 25, 70]),
            recursion: choices.swarm(&[0, 0, 0, 0, 0, 0, 10, 40]),
            choices,
        }
    }

    /// Lets terms mention the first locations, whose objects have these `widths`.
    pub fn allocate(&mut self, widths: &[usize]) {
        for (loc, &width) in widths.iter().enumerate() {
            self.locations[loc] = OBJECTS[width];
        }
        self.allocated = widths.len();
    }

    /// A term of about `budget` nodes that is not yet a value, if the budget allows.
    pub fn computation(&mut self, scope: Scope<'a>, budget: isize) -> Term<'a> {
        self.opening = OPENING;
        self.compound(scope, ANY, budget).0
    }

    /// A term of about `budget` nodes that should evaluate to something of shape `wanted`.
    #[inline(always)]
    pub fn term(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let wanted = select_unpredictable(self.choices.chance(self.wildness), ANY, wanted);
        if budget <= 1 {
            return self.leaf(scope, wanted, budget);
        }
        self.compound(scope, wanted, budget)
    }

    /// A term of a random form, or a literal if that form does not suit.
    fn compound(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let forms = select_unpredictable(self.opening > 0, &self.active_forms, &self.forms);
        self.opening = self.opening.saturating_sub(1);
        let form = self.choices.weighted(forms);
        let is_too_large = matches!(form, Form::Update | Form::Let | Form::Apply) & (budget <= 2);
        let is_misshapen = matches!(form, Form::Update | Form::Clone) & wanted.function.is_some();
        match select_unpredictable(is_too_large | is_misshapen, Form::Literal, form) {
            Form::Leaf => self.leaf(scope, wanted, budget),
            Form::Literal => self.literal(scope, wanted, budget),
            Form::Select => self.select(scope, wanted, budget),
            Form::Update => self.update(scope, wanted, budget),
            Form::Clone => {
                let (a, shape) = self.term(scope, OBJECTS[wanted.width()], budget - 1);
                (Kind::Clone(a).term(self.lab), shape)
            }
            Form::Let => self.bind(scope, wanted, budget),
            Form::Apply => self.apply(scope, wanted, budget),
        }
    }

    /// A variable or a location that fits, or else a literal.
    fn leaf(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let [x, y, z] = scope.variables;
        let [i, j, k] = self.locations;
        let shapes = [x, y, z, i, j, k];
        let first = self.choices.below(VARIABLES.len() + self.allocated);
        let Some(index) = wanted.first_fitting(&shapes, first) else {
            return self.literal(scope, wanted, budget);
        };
        let leaf = match index.checked_sub(VARIABLES.len()) {
            None => Kind::Var(VARIABLES[index]).term(self.lab),
            Some(loc) => Kind::Loc(Loc(loc as u32)).term(self.lab),
        };
        (leaf, shapes[index])
    }

    fn literal(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let wanted = match wanted {
            _ if budget <= OVERDRAFT => OBJECTS[0],
            _ if wanted.is_any() && (budget > 1 || self.choices.chance(30)) => {
                self.choices.pick(&COMMON)
            }
            _ => wanted,
        };
        if let Some((takes, gives)) = wanted.function {
            let (b, gives) = self.abstraction(scope, takes, gives, budget - 1);
            return (Kind::Lambda(b).term(self.lab), self.lab.alloc(Shape::function(takes, gives)));
        }
        let affordable = (budget / 2).clamp(0, LABELS.len() as isize) as usize;
        let width = self.choices.between(0, affordable).max(wanted.width());
        if width == 0 {
            return (Kind::Object(&[]).term(self.lab), OBJECTS[0]);
        }
        let share = (budget - 1).div_euclid(width as isize);
        let object = self.object(width, |terms, index| terms.method(scope, width, index, share));
        (Kind::Object(object).term(self.lab), OBJECTS[width])
    }

    /// An object with the first `width` labels, now and then out of order.
    #[inline]
    pub fn object<C: Copy>(
        &mut self,
        width: usize,
        mut code: impl FnMut(&mut Self, usize) -> C,
    ) -> Object<'a, C> {
        let rotation = usize::from(width > 1 && self.choices.chance(10));
        let indexes = (0..width)
            .map(|index| index + rotation)
            .map(|index| if index == width { 0 } else { index });
        self.lab
            .collect(indexes.map(|index| Method { label: LABELS[index], code: code(self, index) }))
    }

    /// A method for label `index` of an object that has `width` labels.
    #[inline(always)]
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
    #[inline(always)]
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
        let callable: [_; LABELS.len()] = std::array::from_fn(|index| {
            select_unpredictable(index < scope.callable, self.results[index], ABSENT)
        });
        let Some(index) = wanted.first_fitting(&callable, first) else {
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
        let function = self.lab.alloc(Shape::function(argument, wanted));
        let (b, function) = self.term(scope, function, remainder(budget, a));
        let result = function.function.map_or(wanted, |(_, result)| result);
        (Kind::Apply(b, a).term(self.lab), result)
    }

    /// The first of two subterms, which takes a random part of the budget.
    #[inline(always)]
    fn operand(&mut self, scope: Scope<'a>, wanted: &'a Shape<'a>, budget: isize) -> Shaped<'a> {
        let share = self.choices.between(1, (2 * budget / 3).max(1) as usize);
        self.term(scope, wanted, (share as isize).min(budget - 1))
    }

    #[inline]
    fn selector(&mut self, index: usize) -> Selector {
        let offset = Selector::Offset(index as u32 + 1);
        select_unpredictable(
            self.choices.chance(self.offsets),
            offset,
            Selector::Label(LABELS[index]),
        )
    }
}

/// What is left of a node's budget for its second subterm.
fn remainder(budget: isize, first: Term<'_>) -> isize {
    (budget - 1 - first.size() as isize).max(budget.min(2) - 1)
}
