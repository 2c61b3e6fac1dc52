//! Loops and recursions that end after many steps.

use semoracle_machines::Name;
use semoracle_machines::proxy::{Binary, Kind, Term};

use super::{numeral, record_of, string, variable};
use crate::proxy::terms::{Scope, Shape, Terms};

/// About what one round takes, apart from its ordinary expression.
const STEPS_IN_A_ROUND: usize = 7;

/// Where the result so far is kept.
#[derive(Clone, Copy)]
enum Total {
    Stack,
    Parameter,
    Field,
}

impl<'a> Terms<'a, '_, '_> {
    /// Counts down for about so many `steps`, and adds up an ordinary expression of the counter.
    pub(super) fn counted_loop(&mut self, scope: Scope<'a>, steps: usize) -> Term<'a> {
        let lab = self.lab;
        let [f, n, s, r] = ['f', 'n', 's', 'r'].map(Name::letter);
        let [itself, counter, sum, cell] = [f, n, s, r].map(|x| variable(lab, x));
        let total = self.choices.pick(&[Total::Stack, Total::Parameter, Total::Field]);
        // The function finds itself in a field, as with `letrec`, or is passed to itself.
        let is_in_field = self.choices.chance(50);
        let function = if is_in_field { cell.field(lab, "f") } else { itself.apply(lab, itself) };

        let size = self.choices.between(1, 5);
        let each = self.term(scope.push(lab, (n, Shape::Number)), Shape::Number, size);
        let rounds = steps / (STEPS_IN_A_ROUND + each.size() / 2);
        let less = Kind::Binary(Binary::Subtract, counter, numeral(lab, 1)).term(lab);
        let again = function.apply(lab, less);
        let kept = cell.field(lab, "a");
        let (last, next) = match total {
            Total::Stack => (counter, self.join(each, again)),
            Total::Parameter => (sum, again.apply(lab, self.join(sum, each))),
            Total::Field => {
                let set = Kind::Set(cell, string(lab, "a"), self.join(kept, each));
                (kept, set.term(lab).then(lab, again))
            }
        };
        let is_over = Kind::Binary(Binary::Less, counter, numeral(lab, 1)).term(lab);
        let mut body = Kind::If(is_over, last, next).term(lab);
        let mut start = function.apply(lab, numeral(lab, rounds));
        if let Total::Parameter = total {
            body = Kind::Lambda(s, body).term(lab);
            start = start.apply(lab, numeral(lab, 0));
        }
        let round = Kind::Lambda(n, body).term(lab);
        let e = if is_in_field {
            Kind::Set(cell, string(lab, "f"), round).term(lab).then(lab, start)
        } else {
            Kind::Lambda(f, round).term(lab).bind(lab, f, start)
        };
        if e.free().contains(&r) { record_of(lab, "a", numeral(lab, 0)).bind(lab, r, e) } else { e }
    }
}
