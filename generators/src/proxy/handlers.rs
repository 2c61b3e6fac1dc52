//! Proxies that a program makes itself.

use semoracle_machines::proxy::{Binary, Constant, Kind, Term};
use semoracle_machines::{Lab, Name};

use super::terms::{Scope, Shape, Terms};

/// A function of a handler, with the shapes of its arguments and of its result.
struct Trap<'s, 'a> {
    name: &'static str,
    takes: &'s [Shape<'a>],
    gives: Shape<'a>,
}

impl<'a> Terms<'a, '_, '_> {
    /// A proxy with most of the traps that a value of this shape needs.
    pub fn proxy(&mut self, scope: Scope<'a>, shape: Shape<'a>, size: usize) -> Term<'a> {
        use Shape::{Boolean, Key, Number};
        let lab = self.lab;
        let record = Shape::Record(lab.alloc(Number));
        let traps: &[Trap<'_, 'a>] = match shape {
            Number => &[
                Trap { name: "left", takes: &[Key, Number], gives: Number },
                Trap { name: "right", takes: &[Key, Number], gives: Number },
                Trap { name: "unary", takes: &[Key], gives: Number },
            ],
            Boolean => &[
                Trap { name: "test", takes: &[Boolean], gives: Boolean },
                Trap { name: "unary", takes: &[Key], gives: Boolean },
            ],
            Key => &[
                Trap { name: "geti", takes: &[record], gives: Number },
                Trap { name: "seti", takes: &[record, Number], gives: Number },
            ],
            Shape::Function(&(takes, gives)) => &[Trap { name: "call", takes: &[takes], gives }],
            Shape::Record(&field) => &[
                Trap { name: "getr", takes: &[Key], gives: field },
                Trap { name: "setr", takes: &[Key, field], gives: field },
            ],
        };
        let mut fields = lab.vec();
        for trap in traps {
            let is_left_out = self.choices.chance(5);
            if !is_left_out {
                let name = Constant::String(trap.name).term(lab);
                let function = self.trap(scope, trap.takes, trap.gives, size / traps.len());
                fields.extend([name, function]);
            }
        }
        let mut handler = Kind::Record(fields.into_bump_slice()).term(lab);
        if self.choices.chance(12) {
            handler = behind_proxy(lab, handler);
        }
        Kind::Proxy(self.wrap(scope, handler, record, 0)).term(lab)
    }

    /// A curried function from `takes` to `gives`.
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
        let lab = self.lab;
        let x = self.variable();
        let mut body = self.trap(scope.push(lab, (x, first)), rest, gives, size);
        // The first argument is often an operator's name.
        if first == Shape::Key && self.choices.chance(20) {
            let name = Constant::String(self.choices.pick(&["-", "+"])).term(lab);
            let is_named = Kind::Binary(Binary::Equal, Kind::Var(x).term(lab), name).term(lab);
            let otherwise = self.trap(scope, rest, gives, 0);
            body = Kind::If(is_named, body, otherwise).term(lab);
        }
        Kind::Lambda(x, body).term(lab)
    }
}

/// `proxy {getr: λn. handler[n]}`, a handler that is a proxy itself.
pub fn behind_proxy<'a>(lab: &'a Lab, handler: Term<'a>) -> Term<'a> {
    let n = Name::letter('n');
    let forwarded = Kind::Get(handler, Kind::Var(n).term(lab)).term(lab);
    let field = [Constant::String("getr").term(lab), Kind::Lambda(n, forwarded).term(lab)];
    Kind::Proxy(Kind::Record(lab.copy(&field)).term(lab)).term(lab)
}
