//! Configurations with many threads, channels, library functions, returned values or messages.
//!
//! At most a few threads can act at a time, so that the interleavings stay few.

use semoracle_machines::marsh_io::{Function, Program};
use semoracle_machines::rebind::typing::Scope;
use semoracle_machines::rebind::{Binder, Direction, Kind, Shape, Term, Type, Var};
use semoracle_machines::{Lab, Name};

use crate::rebind::Terms;
use crate::rebind::tail::some_index;

/// The list that is long.
#[derive(Clone, Copy, PartialEq)]
enum Many {
    Functions,
    Returns,
    /// Threads that pass one message on, each over a channel of its own.
    Relays,
    /// Threads that offer a message to one receiver.
    Senders,
    /// Messages from one thread to another.
    Messages,
}

impl<'a> Terms<'a, '_, '_> {
    pub(super) fn large_configuration(&mut self, count: usize) -> Program<'a> {
        let lab = self.lab;
        let many = self.choices.pick(&[
            Many::Functions,
            Many::Returns,
            Many::Relays,
            Many::Senders,
            Many::Messages,
        ]);
        let chosen = count - 1 - some_index(self.choices, count);
        let only = |wanted| if many == wanted { count } else { 1 };
        let mut library = vec![Function::print(lab)];
        for index in 0..only(Many::Functions) {
            let returns =
                (0..only(Many::Returns)).map(|_| self.introduce(Scope::EMPTY, Type::STRING, 0));
            let name = Name::letter('g').numbered(index as u32);
            library.push(Function {
                name,
                takes: Type::STRING,
                gives: Type::STRING,
                returns: lab.collect(returns),
            });
        }
        let called = Var::of(library[1 + chosen % only(Many::Functions)].name).term(lab);
        let carried = Shape::Marsh(self.key_function_type()).ty(lab);
        let channel = |index: usize| {
            Kind::Channel(Name::letter('c').numbered(index as u32), Shape::Chan(carried).ty(lab))
                .term(lab)
        };
        let channels = lab.collect((0..only(Many::Relays)).map(channel));
        let program =
            Program { channels, library: lab.copy(&library), threads: &[], is_typed: true };
        let scope = program.scope(lab);
        let mut threads = Vec::new();
        for _ in 0..only(Many::Senders) {
            threads.push(self.at_home(scope, |this, scope| {
                let outputs = Vec::from_iter(
                    (0..only(Many::Messages)).map(|_| this.output(scope, channels[0], called)),
                );
                outputs
                    .into_iter()
                    .reduce(|first, rest| Kind::Pair(first, rest).term(lab))
                    .unwrap_or(called)
            }));
        }
        for pair in channels.windows(2) {
            threads.push(self.at_home(scope, |this, _| this.relay(pair[0], pair[1], carried)));
        }
        threads.push(self.at_home(scope, |this, scope| {
            let ty = this.some_type();
            let mut e = this.term(scope, ty, 1);
            for _ in 0..only(Many::Messages) {
                e = Kind::Pair(this.input(scope, channels[channels.len() - 1], carried), e)
                    .term(lab);
            }
            e
        }));
        let start = self.choices.below(threads.len());
        threads.rotate_left(start);
        let named = threads
            .iter()
            .enumerate()
            .map(|(index, &e)| (Name::letter('t').numbered(index as u32), e));
        Program { threads: lab.collect(named), ..program }
    }

    /// `let x = … in mark M in mark N in …`, so that any thread can rebind what another has sent.
    fn at_home(
        &mut self,
        scope: Scope<'a>,
        body: impl FnOnce(&mut Self, Scope<'a>) -> Term<'a>,
    ) -> Term<'a> {
        let lab = self.lab;
        let x = Binder::new(lab, self.usual[0].0, Some(Type::STRING));
        let here = self.introduce(scope, Type::STRING, 0);
        let body = body(self, scope.push(lab, *x));
        self.let_in(
            x,
            here,
            self.marks.iter().fold(body, |body, &mark| Kind::Mark(mark, body).term(lab)),
        )
    }

    /// Sends a function that mostly passes something to `called`.
    fn output(&mut self, scope: Scope<'a>, channel: Term<'a>, called: Term<'a>) -> Term<'a> {
        let lab = self.lab;
        let y = self.numbered(Type::STRING);
        let text = self.term(scope.push(lab, *y), Type::STRING, 1);
        let body = if self.choices.chance(25) { text } else { Kind::Apply(called, text).term(lab) };
        let message = Kind::Marshal(self.mark(), Kind::Lambda(y, body).term(lab)).term(lab);
        Kind::Transfer(Direction::Output, channel, message).term(lab)
    }

    /// Receives a function and calls it.
    fn input(&mut self, scope: Scope<'a>, channel: Term<'a>, carried: Type<'a>) -> Term<'a> {
        let lab = self.lab;
        let m = self.numbered(carried);
        let function = Kind::Unmarshal(self.mark(), m.var.term(lab)).term(lab);
        let call = Kind::Apply(function, self.term(scope, Type::STRING, 1)).term(lab);
        receiving(lab, channel, m, call)
    }

    /// Passes a message on, as it is or after rebinding it here.
    fn relay(&mut self, from: Term<'a>, to: Term<'a>, carried: Type<'a>) -> Term<'a> {
        let lab = self.lab;
        let m = self.numbered(carried);
        let mut message = m.var.term(lab);
        // Each of these doubles the message, as the new one carries the binding of the old.
        if self.choices.rarely(25) {
            message = Kind::Marshal(self.mark(), Kind::Unmarshal(self.mark(), message).term(lab))
                .term(lab);
        }
        receiving(lab, from, m, Kind::Transfer(Direction::Output, to, message).term(lab))
    }
}

/// `channel?(λm. body)`
fn receiving<'a>(lab: &'a Lab, channel: Term<'a>, m: &'a Binder<'a>, body: Term<'a>) -> Term<'a> {
    Kind::Transfer(Direction::Input, channel, Kind::Lambda(m, body).term(lab)).term(lab)
}
