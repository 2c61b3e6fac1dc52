//! The few programs that are far wider, deeper or longer-running than the rest.

use semoracle_machines::multi_effects::{Effect, Kind, Language, Operator, Setting, Term, Type};
use semoracle_machines::{Lab, Name, deep};

use super::ACTION;
use super::terms::{Scope, Terms};
use crate::Choices;

/// About how many steps one round of a loop takes, for each node of its body.
const STEPS_PER_NODE: usize = 3;

#[derive(Clone, Copy)]
enum Shape {
    LargeNumbers,
    Parameters,
    Threads,
    Deep,
    Loop,
}

/// One level of a deep term, around the rest `•`.
#[derive(Clone, Copy)]
enum Layer {
    /// `let x = e in •`, for a number.
    Binding,
    /// `let x = ref e in •`.
    Cell,
    /// `• + e`.
    Sum,
    /// `try • catch e`.
    Handler,
    /// K calls L, which calls back.
    Callback,
}

/// A term of K of type `int`, with a cell of its own.
pub fn term<'a>(lab: &'a Lab, choices: &mut Choices<'_>, setting: Setting) -> Term<'a> {
    let shape = choices.weighted(&[
        (3, Shape::LargeNumbers),
        (2, Shape::Parameters),
        (6 * u32::from(setting.effect == Effect::Threads), Shape::Threads),
        (4, Shape::Deep),
        (1, Shape::Loop),
    ]);
    let size = match shape {
        Shape::LargeNumbers => choices.between(8, 63),
        Shape::Parameters | Shape::Threads => choices.spread(8, 64),
        Shape::Deep => choices.spread(25, 200),
        Shape::Loop => choices.spread(500, 4_000),
    };
    let mut terms = Terms::new(lab, choices, setting);
    let (cell, scope) = Scope::of(Language::K).with(lab, Type::Ref);
    let cell_term = lab.alloc(Kind::Var(cell));
    let body = match shape {
        Shape::LargeNumbers => terms.with_large_number(cell_term, scope, size),
        Shape::Parameters => terms.wide_call(scope, size),
        Shape::Threads => terms.many_threads(cell_term, scope, size),
        Shape::Deep => terms.deep(scope, size),
        Shape::Loop => terms.long_running(cell_term, scope, size),
    };
    lab.alloc(Kind::Let(cell, terms.new_cell(), body))
}

impl<'a> Terms<'a, '_, '_> {
    /// Stores a number near the largest that has so many bits, and goes on with a random term.
    fn with_large_number(&mut self, cell: Term<'a>, scope: Scope<'a>, bits: usize) -> Term<'a> {
        let largest = i64::MAX >> (63 - bits);
        let below = self.choices.below(4) as i64;
        let mut number = self.int(largest - below);
        if self.choices.chance(50) {
            number = self.lab.alloc(Kind::Apply(self.projection(1, 0), number));
        }
        let store = self.lab.alloc(Kind::Assign(cell, number));
        let statement = self.statement(scope, 1);
        self.sequence(store, self.sequence(statement, self.prefix(Operator::Read, cell)))
    }

    /// A call of a function of L that returns any one of its parameters.
    fn wide_call(&mut self, scope: Scope<'a>, width: usize) -> Term<'a> {
        let used = self.choices.below(width);
        let mut call = self.projection(width, used);
        for index in 0..width {
            let argument = if self.choices.rarely(width as u32 / 2) {
                self.term(scope, Type::Int, 1)
            } else {
                self.int(index as i64)
            };
            call = self.lab.alloc(Kind::Apply(call, argument));
        }
        call
    }

    /// `KL (λp0 ... pn. pi)`.
    fn projection(&self, width: usize, used: usize) -> Term<'a> {
        let parameter = |index: usize| Name::letter('p').numbered(index as u32);
        let mut function = self.lab.alloc(Kind::Var(parameter(used)));
        for index in (0..width).rev() {
            function = self.lab.alloc(Kind::Lambda(parameter(index), Type::Int, function));
        }
        self.prefix(Operator::Boundary, function)
    }

    /// Threads that the main one or one another spawn. Any two of them write to the cell; with
    /// more, there would be too many schedules.
    fn many_threads(&mut self, cell: Term<'a>, scope: Scope<'a>, count: usize) -> Term<'a> {
        let writers = [self.choices.below(count), self.choices.below(count)];
        let mut spawns: Term<'a> = &Kind::Unit;
        for index in (0..count).rev() {
            let work = if writers.contains(&index) {
                self.lab.alloc(Kind::Assign(cell, self.int(10 + index as i64)))
            } else {
                self.choices.weighted(&[(5, &Kind::Unit), (1, &Kind::Throw)])
            };
            spawns = if !matches!(work, Kind::Throw) && self.choices.chance(20) {
                self.prefix(Operator::Spawn, self.sequence(work, spawns))
            } else {
                self.sequence(self.prefix(Operator::Spawn, work), spawns)
            };
        }
        let other = self.term(scope, Type::Int, 0);
        self.sequence(spawns, self.lab.alloc(Kind::Add(self.prefix(Operator::Read, cell), other)))
    }

    /// Layers around a use of any variable that they bind, or around `throw`. One kind of layer is
    /// often by far the commonest, so that it alone gets deep.
    fn deep(&mut self, scope: Scope<'a>, depth: usize) -> Term<'a> {
        let mut layers = [
            (1, Layer::Binding),
            (1, Layer::Cell),
            (1, Layer::Sum),
            (u32::from(self.has(scope, Effect::Exceptions)), Layer::Handler),
            (1, Layer::Callback),
        ];
        layers[self.choices.below(layers.len())].0 *= self.choices.pick(&[40, 2]);
        self.layers(scope, depth, &layers)
    }

    fn layers(&mut self, scope: Scope<'a>, depth: usize, layers: &[(u32, Layer)]) -> Term<'a> {
        let lab = self.lab;
        if depth == 0 {
            return self.core(scope);
        }
        let number = if self.choices.chance(10) {
            self.term(scope, Type::Int, 0)
        } else {
            self.int(depth as i64)
        };
        let rest = |terms: &mut Self, scope| deep(|| terms.layers(scope, depth - 1, layers));
        match self.choices.weighted(layers) {
            Layer::Binding => {
                let (x, scope) = scope.with(lab, Type::Int);
                lab.alloc(Kind::Let(x, number, rest(self, scope)))
            }
            Layer::Cell => {
                let (x, scope) = scope.with(lab, Type::Ref);
                lab.alloc(Kind::Let(x, self.prefix(Operator::Ref, number), rest(self, scope)))
            }
            Layer::Sum => lab.alloc(Kind::Add(rest(self, scope), number)),
            Layer::Handler => lab.alloc(Kind::Try(rest(self, scope), number)),
            Layer::Callback => {
                let body = rest(self, scope);
                self.callback(body)
            }
        }
    }

    fn core(&mut self, scope: Scope<'a>) -> Term<'a> {
        let variables: Vec<_> = scope.variables.iter().collect();
        let (x, ty) = self.choices.pick(&variables);
        let mut result = self.lab.alloc(Kind::Var(x));
        if ty == Type::Ref {
            result = self.prefix(Operator::Read, result);
        }
        let statement = self.statement(scope, 1);
        self.sequence(statement, result)
    }

    /// `KL (λf. f ()) (λu. body)`, by way of an action if the boundary is monadic.
    fn callback(&self, body: Term<'a>) -> Term<'a> {
        let lab = self.lab;
        let through_l = |gives, body| {
            let f = Name::letter('f');
            let call = lab.alloc(Kind::Apply(lab.alloc(Kind::Var(f)), &Kind::Unit));
            let caller = lab.alloc(Kind::Lambda(f, Type::Unit.to(lab, gives), call));
            let thunk = lab.alloc(Kind::Lambda(Name::UNUSED, Type::Unit, body));
            lab.alloc(Kind::Apply(self.prefix(Operator::Boundary, caller), thunk))
        };
        if self.setting.repairs(Effect::State) {
            self.prefix(Operator::Perform, through_l(ACTION, self.prefix(Operator::Action, body)))
        } else {
            through_l(Type::Int, body)
        }
    }

    /// A step function, iterated by a Church numeral. Each round adds to the result.
    fn long_running(&mut self, cell: Term<'a>, scope: Scope<'a>, steps: usize) -> Term<'a> {
        let lab = self.lab;
        let (state, inner) = scope.with(lab, Type::Int);
        let mut body = lab.alloc(Kind::Add(lab.alloc(Kind::Var(state)), &Kind::Int(1)));
        if self.choices.chance(50) {
            body = self.callback(body);
        }
        let mut statement = self.statement(inner, 0);
        if self.has(inner, Effect::Exceptions) {
            statement = lab.alloc(Kind::Try(statement, &Kind::Unit));
        }
        body = self.sequence(statement, body);
        let rounds = (steps / (STEPS_PER_NODE * body.size())).max(1);
        let base = self.choices.between(2, 3);
        let t = Name::letter('t');
        let mut function = lab.alloc(Kind::Lambda(state, Type::Int, body));
        for _ in 0..=rounds.ilog(base) {
            function = lab.alloc(Kind::Apply(lab.alloc(Kind::Var(t)), function));
        }
        let call = lab.alloc(Kind::Apply(function, &Kind::Int(0)));
        let sum = lab.alloc(Kind::Add(call, self.prefix(Operator::Read, cell)));
        lab.alloc(Kind::Let(t, self.church_numeral(base), sum))
    }

    /// `λf. λx. f (... (f x))`, of K or of L. A monadic boundary would not let the latter out.
    fn church_numeral(&mut self, count: usize) -> Term<'a> {
        let lab = self.lab;
        let f = Name::letter('f');
        let x = Name::letter('x');
        let mut body = lab.alloc(Kind::Var(x));
        for _ in 0..count {
            body = lab.alloc(Kind::Apply(lab.alloc(Kind::Var(f)), body));
        }
        let function = lab.alloc(Kind::Lambda(x, Type::Int, body));
        let numeral = lab.alloc(Kind::Lambda(f, super::INT_TO_INT, function));
        let is_of_l = !self.setting.repairs(Effect::State) && self.choices.chance(50);
        if is_of_l { self.prefix(Operator::Boundary, numeral) } else { numeral }
    }

    fn int(&self, n: i64) -> Term<'a> {
        self.lab.alloc(Kind::Int(n))
    }
}
