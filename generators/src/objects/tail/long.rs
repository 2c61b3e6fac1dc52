//! Carriers that loop for many steps, and then end.

use semoracle_machines::Name;
use semoracle_machines::objects::Term;

use super::builder::{Builder, L, M, S, X};

/// The variable that holds the parcel, and the method of a ring's first cell that gives it.
const V: Name = Name::letter('v');
/// The latest cell of a ring, or the latest digit of a counter.
const C: Name = Name::letter('c');
/// The first cell of a ring, or the object that loops until a counter overflows.
const D: Name = Name::letter('d');
/// The latest power of the function that is iterated.
const F: Name = Name::letter('f');
/// A digit's method that counts, and what it does in each of the digit's two states.
const TICK: Name = Name::letter('t');
const AT_ZERO: Name = Name::letter('a');
const AT_ONE: Name = Name::letter('b');

/// The mean steps of one round of a counter's loop, besides its work.
const COUNTING_STEPS: usize = 9;

/// Substitution copies a function into each call, so a power that is larger goes into an object.
const LARGEST_COPIED: usize = 60;

/// What a loop does in each round, besides counting.
#[derive(Clone, Copy)]
enum Work {
    Nothing,
    Allocate,
    Update,
    Clone,
    Ordinary,
}

impl<'a> Builder<'a, '_, '_> {
    /// A function that moves round a ring of objects, composed with itself again and again until
    /// a call takes about `steps` steps. Only the right number of moves ends at the parcel.
    pub fn powers(&mut self, steps: usize, parcel: Term<'a>) -> Term<'a> {
        let ring = self.choices.between(2, 7);
        let (body, work) = self.after_work(X, self.select(self.var(X), L));
        let mut definitions = vec![self.lambda(X, body)];
        let mut power = self.var(F);
        let mut copied = body.size();
        let mut cost = work + 2;
        let mut moves = 1;
        while cost < steps {
            let factor = self.choices.between(2, 4).min(steps.div_ceil(cost));
            let calls = (0..factor).fold(self.var(X), |a, _| self.apply(power, a));
            let function = self.lambda(X, calls);
            moves *= factor;
            copied = factor * (copied + 2);
            cost = factor * cost + 1;
            if copied > LARGEST_COPIED || self.choices.chance(30) {
                definitions.push(self.object(&[(L, function)]));
                power = self.select(self.var(F), L);
                copied = power.size();
                cost += 1;
            } else {
                definitions.push(function);
                power = self.var(F);
            }
        }
        let head_start = ring - 1 - (moves - 1) % ring;
        let start = (0..head_start).fold(self.var(D), |cell, _| self.select(cell, L));
        let call = self.select(self.apply(power, start), V);
        let call = definitions.into_iter().rfold(call, |rest, f| self.let_in(F, f, rest));
        self.let_in(V, parcel, self.in_ring(ring, call))
    }

    /// `body`, with `d` for the first of `length` cells whose methods `l` lead round a ring.
    fn in_ring(&self, length: usize, body: Term<'a>) -> Term<'a> {
        let mut rest = self.then(self.update(self.var(D), L, self.var(C)), body);
        for _ in 1..length {
            rest = self.let_in(C, self.object(&[(L, self.var(C)), (M, self.var(S))]), rest);
        }
        let first = self.object(&[(L, self.var(S)), (M, self.var(S)), (V, self.var(V))]);
        self.let_in(D, first, self.let_in(C, self.var(D), rest))
    }

    /// A method that calls itself for about `steps` steps, and ticks a binary counter each time.
    /// The overflow of the counter updates that method to give the parcel.
    pub fn counter(&mut self, steps: usize, parcel: Term<'a>) -> Term<'a> {
        let mut again = self.select(self.var(S), L);
        if self.choices.chance(30) {
            again = self.awaited(again);
        }
        let (round, work) = self.after_work(S, self.then(self.select(self.var(C), TICK), again));
        let rounds = steps.div_ceil(COUNTING_STEPS + work);
        let overflow = rounds.next_power_of_two();
        let mut rest = self.select(self.update(self.var(D), L, round), L);
        for digit in 0..overflow.ilog2() {
            let is_one = ((overflow - rounds) >> digit) & 1 == 1;
            rest = self.let_in(C, self.digit(is_one), rest);
        }
        let stop = self.object(&[(TICK, self.update(self.var(D), L, parcel))]);
        let looper = self.object(&[(L, self.var(S)), (M, self.var(S))]);
        self.let_in(D, looper, self.let_in(C, stop, rest))
    }

    /// A binary digit, which carries to `c`.
    fn digit(&self, is_one: bool) -> Term<'a> {
        let acting = |state| self.select(self.var(S), state);
        let becoming = |state| self.update(self.var(S), TICK, acting(state));
        self.object(&[
            (AT_ZERO, becoming(AT_ONE)),
            (AT_ONE, self.then(becoming(AT_ZERO), self.select(self.var(C), TICK))),
            (TICK, acting(if is_one { AT_ONE } else { AT_ZERO })),
        ])
    }

    /// `rest` after some work, and the steps of that work. `subject` has a spare method `m`.
    fn after_work(&mut self, subject: Name, rest: Term<'a>) -> (Term<'a>, usize) {
        // A clone of the looper copies the whole loop, which would soon fill the store.
        let may_clone = u32::from(subject != S);
        let (work, steps) = match self.choices.weighted(&[
            (1, Work::Nothing),
            (1, Work::Allocate),
            (1, Work::Update),
            (may_clone, Work::Clone),
            (2, Work::Ordinary),
        ]) {
            Work::Nothing => return (rest, 0),
            Work::Allocate => (self.object(&[]), 1),
            Work::Update => {
                let decoy = self.decoy();
                (self.update(self.var(subject), M, decoy), 1)
            }
            Work::Clone => (self.clone_of(self.var(subject)), 1),
            Work::Ordinary => {
                let ordinary = self.ordinary();
                if ordinary.garbage > ordinary.steps {
                    return (rest, 0);
                }
                (ordinary.term, ordinary.steps)
            }
        };
        (self.then(work, rest), steps + 1)
    }
}
