//! The values that extensions make: numbers, thunks, and values under a proxy.

use semoracle_machines::Name;
use semoracle_machines::proxy::extensions::Extension::*;
use semoracle_machines::proxy::{Binary, Constant, Kind, Term};

use super::terms::{FIELDS, Scope, Shape, Terms, parts};

impl<'a> Terms<'a, '_, '_> {
    pub fn number(&mut self) -> Term<'a> {
        let plain = self.choices.weighted(&[(2, 1.0), (1, 0.0), (2, 2.0), (1, 3.0), (1, 0.5)]);
        // The paper does not promise that complex numbers have units, so few should meet.
        let (complex, units) =
            if self.has(Complex) && self.has(Units) { (15, 15) } else { (50, 60) };
        if self.has(Complex) && self.choices.chance(complex) {
            self.export("i")
        } else if self.has(Units) && self.choices.chance(units) {
            let name = self.choices.weighted(&[(4, "m"), (2, "s"), (1, "kg")]);
            self.call("makeUnit", Constant::String(name).term(self.lab))
        } else {
            Constant::Number(plain).term(self.lab)
        }
    }

    /// `e`, now and then in a proxy of an extension, or in one that poses as such.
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
        // Only a contract on a function or a record makes a proxy, so those get more of them.
        let contracts = if parts(shape).count() > 1 { self.wrappers } else { self.wrappers / 2 };
        if self.has(Contracts) && self.choices.chance(contracts) {
            e = self.contract(shape).apply(self.lab, e);
        }
        if self.forgeries > 0 && self.choices.chance(self.forgeries) {
            e = self.forgery(e, shape);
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
    pub fn contract(&mut self, shape: Shape<'a>) -> Term<'a> {
        let lab = self.lab;
        let shape = if self.choices.chance(4) { self.shape(0) } else { shape };
        if self.choices.chance(8) {
            return self.export("Any");
        }
        match shape {
            Shape::Number if self.choices.chance(25) => {
                let n = Name::letter('n');
                let op = self.choices.pick(&[Binary::Unequal, Binary::Less]);
                let test = Kind::Binary(op, Kind::Var(n).term(lab), self.number()).term(lab);
                self.call("Flatc", Kind::Lambda(n, test).term(lab))
            }
            Shape::Number => self.export("Num"),
            Shape::Boolean => self.export("Bool"),
            Shape::Key => self.export("String"),
            Shape::Function(&(takes, gives)) => {
                let domain = self.contract(takes);
                let range = self.contract(gives);
                self.call("Functionc", domain).apply(lab, range)
            }
            Shape::Record(&field) if self.choices.chance(50) => {
                let domain = self.contract(Shape::Key);
                let range = self.contract(field);
                self.call("Mapc", domain).apply(lab, range)
            }
            Shape::Record(&field) => {
                let fields =
                    FIELDS.map(|name| [Constant::String(name).term(lab), self.contract(field)]);
                self.call("Recordc", Kind::Record(lab.copy(fields.as_flattened())).term(lab))
            }
        }
    }
}
