//! The long tail: numbers that take a wide, a deep or a long computation, or are near a limit.
//!
//! Each form draws its size first, so that shrinking can lower it.

mod deep;
mod long;
mod wide;

use semoracle_machines::proxy::{Binary, Constant, Kind, Term, Unary};
use semoracle_machines::{Lab, Name};

use super::terms::{Scope, Shape, Terms};

const WIDEST: usize = 64;
const DEEPEST: usize = 200;

/// A layer of an extension takes as much memory as some dozens of frames.
const MOST_LAYERS: usize = 64;

/// Steps of the small-step semantics.
const LONGEST: usize = 4_000;

#[derive(Clone, Copy)]
enum Form {
    Fields,
    Parameters,
    Handler,
    Frames,
    Bindings,
    Cells,
    OwnLayers,
    Layers,
    Loop,
    LargeNumbers,
}

#[derive(Clone, Copy)]
enum Magnitude {
    /// Next to a power of two, up to the widest machine integer.
    Whole,
    Huge,
    Tiny,
}

impl<'a> Terms<'a, '_, '_> {
    /// An expression of the tail, which behaves as a number.
    pub fn tail(&mut self, scope: Scope<'a>) -> Term<'a> {
        let own = u32::from(self.proxies > 0);
        let form = self.choices.weighted(&[
            (3, Form::Fields),
            (2, Form::Parameters),
            (own, Form::Handler),
            (2, Form::Frames),
            (2, Form::Bindings),
            (1, Form::Cells),
            (2 * own, Form::OwnLayers),
            (3 * u32::from(!self.layers().is_empty()), Form::Layers),
            (3, Form::Loop),
            (5, Form::LargeNumbers),
        ]);
        let size = match form {
            Form::Fields | Form::Parameters | Form::Handler => self.choices.spread(4, WIDEST),
            Form::Layers => self.choices.spread(4, MOST_LAYERS),
            Form::Loop => self.choices.spread(500, LONGEST),
            Form::LargeNumbers => self.choices.spread(8, 64),
            _ => self.choices.spread(16, DEEPEST),
        };
        // One part of the wrong shape would leave the rest unused.
        let wildness = std::mem::take(&mut self.wildness);
        let e = match form {
            Form::Fields => self.wide_record(scope, size),
            Form::Parameters => self.wide_function(scope, size),
            Form::Handler => self.wide_handler(scope, size),
            Form::Frames => self.frames(scope, size),
            Form::Bindings => self.bindings(scope, size),
            Form::Cells => self.cells(scope, size),
            Form::OwnLayers => self.own_layers(scope, size),
            Form::Layers => self.extension_layers(size),
            Form::Loop => self.counted_loop(scope, size),
            Form::LargeNumbers => self.large_numbers(scope, size),
        };
        self.wildness = wildness;
        e
    }

    /// One of `count` parts. A few are ordinary expressions, and the rest are numerals.
    fn part(&mut self, scope: Scope<'a>, count: usize) -> Term<'a> {
        if self.choices.rarely(count as u32 / 2 + 1) {
            let size = self.choices.between(1, 6);
            return self.term(scope, Shape::Number, size);
        }
        numeral(self.lab, self.choices.below(100))
    }

    /// The sum or the difference, either of which depends on both.
    fn join(&mut self, left: Term<'a>, right: Term<'a>) -> Term<'a> {
        let op = self.choices.pick(&[Binary::Add, Binary::Subtract]);
        Kind::Binary(op, left, right).term(self.lab)
    }

    /// A place among `count`. The simplest is the last, which needs them all.
    fn place(&mut self, count: usize) -> usize {
        count - 1 - self.choices.below(count)
    }

    /// Arithmetic on numbers of about `bits` bits, which also serve as keys and as text.
    fn large_numbers(&mut self, scope: Scope<'a>, bits: usize) -> Term<'a> {
        let lab = self.lab;
        let first = self.large_number(bits);
        let second = self.large_number(bits);
        let mut e = self.join(first, second);
        for _ in 0..self.choices.below(3) {
            let op = self.choices.pick(&Binary::ALL[..4]);
            let other =
                if self.choices.chance(50) { self.part(scope, 2) } else { self.large_number(bits) };
            e = Kind::Binary(op, e, other).term(lab);
        }
        if self.choices.chance(30) {
            let text = Kind::Unary(Unary::ToString, first).term(lab);
            let record = Kind::Record(lab.copy(&[second, text, first, e])).term(lab);
            e = Kind::Get(record, first).term(lab);
        }
        e
    }

    fn large_number(&mut self, bits: usize) -> Term<'a> {
        let forms = [(12, Magnitude::Whole), (1, Magnitude::Huge), (1, Magnitude::Tiny)];
        let n = match self.choices.weighted(&forms) {
            Magnitude::Whole => 2_f64.powi(bits as i32) + self.choices.pick(&[0.0, -1.0, 1.0]),
            Magnitude::Huge => f64::MAX / 2_f64.powi(bits as i32 - 8),
            Magnitude::Tiny => f64::MIN_POSITIVE * 2_f64.powi(bits as i32 - 60),
        };
        Constant::Number(n).term(self.lab)
    }
}

fn numeral(lab: &Lab, n: usize) -> Term<'_> {
    Constant::Number(n as f64).term(lab)
}

fn string<'a>(lab: &'a Lab, text: &'a str) -> Term<'a> {
    Constant::String(text).term(lab)
}

fn variable(lab: &Lab, x: Name) -> Term<'_> {
    Kind::Var(x).term(lab)
}

/// `letter1`, `letter2` and so on, which ordinary expressions do not bind.
fn names(letter: char, count: usize) -> Vec<Name> {
    (1..=count as u32).map(|number| Name::letter(letter).numbered(number)).collect()
}

/// `{name: e}`.
fn record_of<'a>(lab: &'a Lab, name: &'a str, e: Term<'a>) -> Term<'a> {
    Kind::Record(lab.copy(&[string(lab, name), e])).term(lab)
}
