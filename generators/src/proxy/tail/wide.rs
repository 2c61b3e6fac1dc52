//! Many fields, parameters or arguments, any of which may be the one that counts.

use semoracle_machines::Name;
use semoracle_machines::proxy::{Constant, Kind, Term};

use super::{names, numeral, string, variable};
use crate::proxy::terms::{Scope, Shape, Terms};

impl<'a> Terms<'a, '_, '_> {
    /// A record is made, written a few times, and read twice.
    pub(super) fn wide_record(&mut self, scope: Scope<'a>, width: usize) -> Term<'a> {
        let lab = self.lab;
        let r = Name::letter('r');
        let keys = self.keys(width);
        let [first, second] = [self.place(width), self.place(width)]
            .map(|place| Kind::Get(variable(lab, r), keys[place]).term(lab));
        let mut rest = self.join(first, second);
        // The fields after these are added by assignment.
        let written = if self.choices.chance(25) { self.choices.below(width) } else { width };
        let overwritten: Vec<_> =
            (0..self.choices.below(3)).map(|_| keys[self.place(width)]).collect();
        for &key in keys[written..].iter().chain(&overwritten).rev() {
            let stored = self.part(scope, width);
            rest = Kind::Set(variable(lab, r), key, stored).term(lab).then(lab, rest);
        }
        let fields = self.fields(scope, &keys[..written]);
        let record = Kind::Record(lab.copy(&fields)).term(lab);
        self.wrap(scope, record, Shape::Record(&Shape::Number), 0).bind(lab, r, rest)
    }

    /// A curried function, applied to all of its arguments, uses two of them.
    pub(super) fn wide_function(&mut self, scope: Scope<'a>, width: usize) -> Term<'a> {
        let lab = self.lab;
        let parameters = names('p', width);
        let first = parameters[self.place(width)];
        let second = parameters[self.place(width)];
        let other = self.term(scope.push(lab, (second, Shape::Number)), Shape::Number, 3);
        let mut e = self.join(variable(lab, first), other);
        for &x in parameters.iter().rev() {
            e = Kind::Lambda(x, e).term(lab);
        }
        for _ in 0..width {
            e = e.apply(lab, self.part(scope, width));
        }
        e
    }

    /// A proxy whose `call` trap is anywhere among the fields of its handler.
    pub(super) fn wide_handler(&mut self, scope: Scope<'a>, width: usize) -> Term<'a> {
        let lab = self.lab;
        let place = 2 * self.place(width);
        let keys = self.keys(width);
        let mut fields = self.fields(scope, &keys);
        fields[place] = string(lab, "call");
        fields[place + 1] =
            self.literal(scope, Shape::Function(&(Shape::Number, Shape::Number)), 4);
        let handler = Kind::Record(lab.copy(&fields)).term(lab);
        Kind::Proxy(handler).term(lab).apply(lab, self.part(scope, 2))
    }

    /// Different keys: all numerals, or all strings.
    fn keys(&mut self, count: usize) -> Vec<Term<'a>> {
        let lab = self.lab;
        if self.choices.chance(60) {
            (0..count).map(|n| Constant::string(lab, &format!("k{n}")).term(lab)).collect()
        } else {
            (0..count).map(|n| numeral(lab, n)).collect()
        }
    }

    fn fields(&mut self, scope: Scope<'a>, keys: &[Term<'a>]) -> Vec<Term<'a>> {
        keys.iter().flat_map(|&key| [key, self.part(scope, keys.len())]).collect()
    }
}
