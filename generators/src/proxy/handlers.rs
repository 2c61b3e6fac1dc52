//! Proxies that a program makes itself.

use semoracle_machines::Name;
use semoracle_machines::proxy::{Binary, Constant, Kind, Term};

use super::terms::{Scope, Shape, Terms};

impl<'a> Terms<'a, '_, '_> {
    /// A proxy with most of the traps that a value of this shape needs.
    pub fn proxy(&mut self, scope: Scope<'a>, shape: Shape<'a>, size: usize) -> Term<'a> {
        let (lab, number) = (self.lab, Shape::Number);
        let record = Shape::Record(lab.alloc(number));
        let traps: &[(&str, &[Shape<'a>], Shape<'a>)] = match shape {
            Shape::Number => &[
                ("left", &[Shape::Key, number], number),
                ("right", &[Shape::Key, number], number),
                ("unary", &[Shape::Key], number),
            ],
            Shape::Boolean => {
                &[("test", &[Shape::Boolean], shape), ("unary", &[Shape::Key], shape)]
            }
            Shape::Key => &[("geti", &[record], number), ("seti", &[record, number], number)],
            Shape::Function(&(takes, gives)) => &[("call", &[takes], gives)],
            Shape::Record(&field) => {
                &[("getr", &[Shape::Key], field), ("setr", &[Shape::Key, field], field)]
            }
        };
        let mut fields = lab.vec();
        for &(name, takes, gives) in traps.iter() {
            if !self.choices.chance(5) {
                fields.extend([
                    Constant::String(name).term(lab),
                    self.trap(scope, takes, gives, size / traps.len()),
                ]);
            }
        }
        let mut handler = Kind::Record(fields.into_bump_slice()).term(lab);
        if self.choices.chance(12) {
            let name = Name::letter('n');
            let getr = Kind::Lambda(name, Kind::Get(handler, Kind::Var(name).term(lab)).term(lab))
                .term(lab);
            handler = Kind::Proxy(
                Kind::Record(lab.copy(&[Constant::String("getr").term(lab), getr])).term(lab),
            )
            .term(lab);
        }
        Kind::Proxy(self.wrap(scope, handler, record, 0)).term(lab)
    }

    fn trap(
        &mut self,
        scope: Scope<'a>,
        takes: &[Shape<'a>],
        gives: Shape<'a>,
        size: usize,
    ) -> Term<'a> {
        let Some((&first, rest)) = takes.split_first() else {
            return self.term(scope, gives, size);
        };
        let (lab, x) = (self.lab, self.variable());
        let mut body = self.trap(scope.push(lab, (x, first)), rest, gives, size);
        // The first argument is often an operator's name.
        if first == Shape::Key && self.choices.chance(20) {
            let is_named = Kind::Binary(
                Binary::Equal,
                Kind::Var(x).term(lab),
                Constant::String(self.choices.pick(&["-", "+"])).term(lab),
            );
            body = Kind::If(is_named.term(lab), body, self.trap(scope, rest, gives, 0)).term(lab);
        }
        Kind::Lambda(x, body).term(lab)
    }
}
