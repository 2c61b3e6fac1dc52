//! Many frames, bindings, records or proxies, one inside another.

use semoracle_machines::proxy::extensions::Extension::{
    Contracts, Delay, Identity, Membranes, Taint,
};
use semoracle_machines::proxy::{Constant, Kind, Term, Unary};
use semoracle_machines::{List, Name};

use super::{names, record_of, string, variable};
use crate::proxy::handlers::behind_proxy;
use crate::proxy::terms::{Scope, Shape, Terms};

const NUMBER_TO_NUMBER: Shape<'static> = Shape::Function(&(Shape::Number, Shape::Number));

/// A frame that passes on a number that depends on the one in its hole.
#[derive(Clone, Copy)]
enum Frame {
    Negation,
    LeftOperand,
    RightOperand,
    Argument,
    Field,
    Stored,
    Branch,
}

/// What a chain of a program's own proxies passes on.
#[derive(Clone, Copy)]
enum Chain {
    Call,
    TrapLookUp,
    Test,
}

impl<'a> Terms<'a, '_, '_> {
    pub(super) fn frames(&mut self, scope: Scope<'a>, depth: usize) -> Term<'a> {
        use Frame::*;
        let lab = self.lab;
        let x = Name::letter('u');
        let mut e = self.part(scope, 2);
        for _ in 0..depth {
            let frames = [Negation, LeftOperand, RightOperand, Argument, Field, Stored, Branch];
            let frame = self.choices.pick(&frames);
            let other = self.part(scope, depth);
            e = match frame {
                Negation => Kind::Unary(Unary::Negate, e).term(lab),
                LeftOperand => self.join(e, other),
                RightOperand => self.join(other, e),
                Argument => e.bind(lab, x, self.join(variable(lab, x), other)),
                Field => record_of(lab, "a", e).field(lab, "a"),
                Stored => Kind::Set(record_of(lab, "a", other), string(lab, "a"), e).term(lab),
                Branch => Kind::If(Constant::FALSE.term(lab), other, e).term(lab),
            };
        }
        e
    }

    /// A chain of `let`s, at the end of which any two are read. Some hide an earlier one.
    pub(super) fn bindings(&mut self, scope: Scope<'a>, depth: usize) -> Term<'a> {
        let lab = self.lab;
        let mut bound = names('v', depth);
        let far = bound[self.choices.below(depth)];
        let near = self.place(depth);
        if self.choices.chance(30) {
            bound[near] = far;
        }
        let mut e = self.join(variable(lab, far), variable(lab, bound[near]));
        for index in (0..depth).rev() {
            let mut value = self.part(scope, depth);
            if index > 0 && self.choices.chance(30) {
                value = self.join(variable(lab, bound[index - 1]), value);
            }
            e = value.bind(lab, bound[index], e);
        }
        e
    }

    /// A list of records, of which any one is written and any one is read.
    pub(super) fn cells(&mut self, scope: Scope<'a>, depth: usize) -> Term<'a> {
        let lab = self.lab;
        let r = Name::letter('r');
        let [written, read] = [self.place(depth), self.place(depth)]
            .map(|place| (0..place).fold(variable(lab, r), |cell, _| cell.field(lab, "b")));
        let [a, b] = ["a", "b"].map(|name| string(lab, name));
        let mut list = Constant::FALSE.term(lab);
        for _ in 0..depth {
            list = Kind::Record(lab.copy(&[a, self.part(scope, depth), b, list])).term(lab);
        }
        let set = Kind::Set(written, a, self.part(scope, 2)).term(lab);
        list.bind(lab, r, self.join(set, read.field(lab, "a")))
    }

    /// One operation that goes through a chain of the program's own proxies.
    pub(super) fn own_layers(&mut self, scope: Scope<'a>, depth: usize) -> Term<'a> {
        let lab = self.lab;
        let x = Name::letter('u');
        let with_trap = |name, x, body| {
            Kind::Proxy(record_of(lab, name, Kind::Lambda(x, body).term(lab))).term(lab)
        };
        let chain = self.choices.pick(&[Chain::Call, Chain::TrapLookUp, Chain::Test]);
        let mut e = match chain {
            Chain::Call => self.term(scope, NUMBER_TO_NUMBER, 4),
            Chain::TrapLookUp => record_of(lab, "call", self.term(scope, NUMBER_TO_NUMBER, 4)),
            Chain::Test => self.term(scope, Shape::Boolean, 4),
        };
        for _ in 0..depth {
            e = match chain {
                Chain::Call => {
                    let other = self.part(scope, depth);
                    with_trap("call", x, self.join(e.apply(lab, variable(lab, x)), other))
                }
                Chain::TrapLookUp => behind_proxy(lab, e),
                Chain::Test => with_trap("test", Name::UNUSED, e),
            };
        }
        let other = self.part(scope, 2);
        match chain {
            Chain::Call => e.apply(lab, other),
            Chain::TrapLookUp => Kind::Proxy(e).term(lab).apply(lab, other),
            Chain::Test => Kind::If(e, other, self.part(scope, 2)).term(lab),
        }
    }

    /// The exports that can put a proxy around a function.
    pub(super) fn layers(&self) -> Vec<&'static str> {
        let all = [
            (Identity, "identityProxy"),
            (Delay, "delay"),
            (Contracts, "Functionc"),
            (Taint, "taint"),
            (Membranes, "membrane"),
        ];
        all.into_iter().filter(|&(extension, _)| self.has(extension)).map(|(_, x)| x).collect()
    }

    /// One call that goes through a chain of the extensions' proxies.
    pub(super) fn extension_layers(&mut self, depth: usize) -> Term<'a> {
        let lab = self.lab;
        let layers = self.layers();
        let mut e = self.literal(List::EMPTY, NUMBER_TO_NUMBER, 4);
        for _ in 0..depth {
            e = match self.choices.pick(&layers) {
                "delay" => self.call("delay", Kind::Lambda(Name::UNUSED, e).term(lab)),
                "Functionc" => self.contract(NUMBER_TO_NUMBER).apply(lab, e),
                name => self.call(name, e),
            };
        }
        e.apply(lab, self.number())
    }
}
