//! Where and how programs use the extensions.

use semoracle_machines::proxy::extensions::Extension::*;
use semoracle_machines::proxy::{Binary, Constant, Kind, Term, Unary};
use semoracle_machines::{List, Name};

use super::terms::{FIELDS, Scope, Shape, Terms, parts};

impl<'a> Terms<'a, '_, '_> {
    /// Some definitions, and then some statements about them.
    pub fn client(&mut self) -> Term<'a> {
        let (lab, mut scope, mut bindings) = (self.lab, Scope::EMPTY, Vec::new());
        for letter in &['a', 'b', 'c'][..self.choices.between(1, 3)] {
            let (x, size) = (Name::letter(*letter), self.choices.between(1, 8));
            let shape = match self.shape(2) {
                _ if self.has(Symbolic) => Shape::Number,
                // Constants cross a membrane as they are.
                shape
                    if self.has(Membranes)
                        && parts(shape).count() < 3
                        && self.choices.chance(60) =>
                {
                    if self.choices.chance(50) {
                        Shape::Record(lab.alloc(shape))
                    } else {
                        Shape::Function(lab.alloc((shape, shape)))
                    }
                }
                shape => shape,
            };
            let bound = match () {
                _ if self.has(Symbolic) => self.input(),
                _ if self.has(Membranes) && (scope.is_empty() || self.choices.chance(30)) => {
                    let inside = self.term(List::EMPTY, shape, size + 2);
                    self.call("membrane", inside)
                }
                _ => self.term(scope, shape, size),
            };
            bindings.push((x, bound));
            scope = scope.push(lab, (x, shape));
        }
        // Each comparison of symbolic complex numbers makes four paths of one.
        let most = if self.has(Symbolic) && self.has(Complex) { 1 } else { 4 };
        for _ in 0..self.choices.between(1, most) {
            let revokes = self.has(Membranes) && !self.has(Complex) && self.choices.chance(20);
            let size = self.choices.between(2, 10);
            bindings.push((
                Name::UNUSED,
                if revokes {
                    self.call("revoke", Constant::Unit.term(lab))
                } else {
                    self.statement(scope, size)
                },
            ));
        }
        let last = self.report(scope, 6);
        bindings.iter().rfold(last, |rest, &(x, bound)| bound.bind(lab, x, rest))
    }

    fn input(&mut self) -> Term<'a> {
        let (lab, input) = (self.lab, self.call("symbolicValue", Constant::Unit.term(self.lab)));
        let imaginary = Kind::Binary(Binary::Multiply, input, self.export("i")).term(lab);
        if self.has(Complex) && !self.choices.chance(20) {
            Kind::Binary(Binary::Add, input, imaginary).term(lab)
        } else {
            input
        }
    }

    pub fn statement(&mut self, scope: Scope<'a>, size: usize) -> Term<'a> {
        let (lab, shape) = (self.lab, self.shape_in(scope));
        let record = parts(shape).find_map(|part| {
            if let Shape::Record(&field) = part { Some((part, field)) } else { None }
        });
        match (
            self.choices.weighted(&[(5, 0), (3, 1), (2 * u32::from(self.has(Membranes)), 2)]),
            record,
        ) {
            (1, Some((record, field))) => Kind::Set(
                self.term(scope, record, 2),
                self.term(scope, Shape::Key, 1),
                self.term(scope, field, size / 2),
            )
            .term(lab),
            // A record as an index shows its identity.
            (2, Some((record, _))) => {
                let set = Kind::Set(
                    self.term(scope, record, 2),
                    self.term(scope, record, 2),
                    self.number(),
                )
                .term(lab);
                let get =
                    Kind::Get(self.term(scope, record, 2), self.term(scope, record, 2)).term(lab);
                set.then(lab, self.call("log", get))
            }
            _ if self.has(Log) => self.report(scope, size),
            _ => self.term(scope, shape, size),
        }
    }

    /// Logs something.
    fn report(&mut self, scope: Scope<'a>, size: usize) -> Term<'a> {
        let (lab, of_variable) = (self.lab, self.shape_in(scope));
        let shapes: Vec<_> = parts(of_variable).collect();
        if self.has(Membranes) && self.choices.chance(50) {
            let reference = shapes[self.choices.below(shapes.len().max(2) - 1)];
            let asked = self.question(scope, reference);
            return self.call("log", asked);
        }
        let shape = match self.choices.weighted(&[(3, 0), (2, 1), (1, 2)]) {
            _ if self.has(Symbolic) => Shape::Boolean,
            0 => shapes[shapes.len() - 1],
            1 => Shape::Boolean,
            _ => self.choices.pick(&shapes),
        };
        let (x, e) = (Name::letter('v'), self.term(scope, shape, size));
        let (v, text) = (Kind::Var(x).term(lab), |text| Constant::String(text).term(lab));
        if !self.has(Taint) {
            return self.call("log", e);
        }
        // A complex number keeps its taint in its parts, and its text has that of both.
        let e = if self.has(Complex) && !self.choices.chance(30) {
            Kind::Unary(Unary::ToString, e).term(lab)
        } else {
            e
        };
        let mark =
            self.call("log", Kind::If(self.call("isTainted", v), text("!"), text("")).term(lab));
        e.bind(lab, x, mark.then(lab, self.call("log", self.call("untaint", v))))
    }

    /// Asks whether a record or a function is a proxy, is the same on a second look, or can be tested.
    fn question(&mut self, scope: Scope<'a>, shape: Shape<'a>) -> Term<'a> {
        let e = self.used(scope, shape, 2).unwrap_or_else(|| self.literal(scope, shape, 1));
        let kind = match self.choices.weighted(&[
            (2, 0),
            (1, 1),
            (1, 2),
            (3 * u32::from(self.forms.is_proxy), 3),
        ]) {
            0 => Kind::Binary(Binary::Equal, e, e),
            1 => Kind::Binary(Binary::Equal, e, self.term(scope, shape, 2)),
            2 => Kind::If(e, self.number(), self.number()),
            _ => Kind::IsProxy(e),
        };
        kind.term(self.lab)
    }

    pub fn number(&mut self) -> Term<'a> {
        let plain = Constant::Number(self.choices.weighted(&[
            (2, 1.0),
            (1, 0.0),
            (2, 2.0),
            (1, 3.0),
            (1, 0.5),
        ]))
        .term(self.lab);
        match () {
            _ if self.has(Complex) && self.choices.chance(50) => self.export("i"),
            _ if self.has(Units) && self.choices.chance(60) => {
                let name = self.choices.weighted(&[(4, "m"), (2, "s"), (1, "kg")]);
                self.call("makeUnit", Constant::String(name).term(self.lab))
            }
            _ => plain,
        }
    }

    /// `e`, now and then in a proxy of an extension.
    pub fn wrap(
        &mut self,
        scope: Scope<'a>,
        mut e: Term<'a>,
        shape: Shape<'a>,
        size: usize,
    ) -> Term<'a> {
        if self.has(Identity) && self.choices.chance(self.wrappers) {
            e = self.call("identityProxy", e);
        }
        if self.has(Delay) && self.choices.chance(self.wrappers) {
            e = self.thunk(scope, e, shape, size);
        }
        if self.has(Taint) && self.choices.chance(self.wrappers) {
            e = self.call("taint", e);
        }
        if self.has(Contracts)
            && self.choices.chance(self.wrappers * if parts(shape).count() > 1 { 2 } else { 1 } / 2)
        {
            e = self.contract(shape).apply(self.lab, e);
        }
        e
    }

    /// A pure thunk of the same shape, or one that logs when it runs.
    fn thunk(&mut self, scope: Scope<'a>, e: Term<'a>, shape: Shape<'a>, size: usize) -> Term<'a> {
        let body = if self.is_pure || self.choices.chance(60) {
            let outer = std::mem::replace(&mut self.is_pure, true);
            let pure = if size > 2 {
                self.computation(scope, shape, size - 1)
            } else {
                self.literal(scope, shape, 0)
            };
            self.is_pure = outer;
            pure
        } else {
            let marker = Constant::String(self.choices.pick(&["run", "ran"])).term(self.lab);
            self.call("log", marker).then(self.lab, e)
        };
        self.call("delay", Kind::Lambda(Name::UNUSED, body).term(self.lab))
    }

    /// Mostly one that a value of this shape meets.
    fn contract(&mut self, shape: Shape<'a>) -> Term<'a> {
        let (lab, x) = (self.lab, Name::letter('n'));
        match if self.choices.chance(4) { self.shape(0) } else { shape } {
            _ if self.choices.chance(8) => self.export("Any"),
            Shape::Number if self.choices.chance(25) => {
                let test = Kind::Binary(
                    self.choices.pick(&[Binary::Unequal, Binary::Less]),
                    Kind::Var(x).term(lab),
                    self.number(),
                );
                self.call("Flatc", Kind::Lambda(x, test.term(lab)).term(lab))
            }
            Shape::Number => self.export("Num"),
            Shape::Boolean => self.export("Bool"),
            Shape::Key => self.export("String"),
            Shape::Function(&(takes, gives)) => self
                .export("Functionc")
                .apply(lab, self.contract(takes))
                .apply(lab, self.contract(gives)),
            Shape::Record(&field) if self.choices.chance(50) => self
                .export("Mapc")
                .apply(lab, self.contract(Shape::Key))
                .apply(lab, self.contract(field)),
            Shape::Record(&field) => {
                let fields =
                    FIELDS.map(|name| [Constant::String(name).term(lab), self.contract(field)]);
                self.call("Recordc", Kind::Record(lab.copy(fields.as_flattened())).term(lab))
            }
        }
    }
}
