//! Cutting, joining and going through sequences.

use semoracle_kernel::deep;

use super::run::{IsDone, Rest};
use super::{Solver, Wants};
use crate::compile::code::{Each, Reg};
use crate::term::Term;

impl<'a> Solver<'a> {
    pub(super) fn try_cuts(
        &mut self,
        from: Reg,
        repeats: &[bool],
        to: Reg,
        rest: Rest<'a, '_>,
    ) -> IsDone {
        let base = rest.frame.base;
        let single = repeats.iter().filter(|&&is_repeated| !is_repeated).count();
        let length = (single == repeats.len()).then_some(single);
        let Some(sequence) = self.as_sequence(self.registers[base + from], length) else {
            return false;
        };
        let items = sequence.parts();
        let Some(spare) = items.len().checked_sub(single) else { return false };
        self.registers[base + from] = sequence;
        self.cut(items, 0, spare, repeats, base + to, rest)
    }

    /// The repeats that are left share `spare` items.
    fn cut(
        &mut self,
        items: &'a [Term<'a>],
        start: usize,
        spare: usize,
        repeats: &[bool],
        to: usize,
        rest: Rest<'a, '_>,
    ) -> IsDone {
        match repeats {
            [] => spare == 0 && self.go_on(rest, self.trail()),
            [false, later @ ..] => {
                self.registers[to] = items[start];
                self.cut(items, start + 1, spare, later, to + 1, rest)
            }
            [true, later @ ..] => {
                let least = if later.contains(&true) { 0 } else { spare };
                (least..=spare).any(|length| {
                    self.registers[to] = self.terms.integer(start as i64);
                    self.registers[to + 1] = self.terms.integer((start + length) as i64);
                    self.cut(items, start + length, spare - length, later, to + 2, rest)
                })
            }
        }
    }

    pub(super) fn slice(&self, sequence: usize, bounds: usize) -> Term<'a> {
        let bound = |reg: usize| self.registers[reg].integer().unwrap_or(0) as usize;
        self.terms.sequence_of(&self.registers[sequence].parts()[bound(bounds)..bound(bounds + 1)])
    }

    pub(super) fn join(&mut self, pieces: &[(Reg, bool)], base: usize) -> Option<Term<'a>> {
        let mut items = self.terms.lab.vec();
        for &(reg, is_sequence) in pieces {
            match self.registers[base + reg] {
                sequence if is_sequence => {
                    items.extend_from_slice_copy(self.outer_form(sequence)?.parts())
                }
                item => items.push(item),
            }
        }
        Some(self.terms.sequence_of(items.into_bump_slice()))
    }

    pub(super) fn try_each(&mut self, each: &'a Each, rest: Rest<'a, '_>) -> IsDone {
        let base = rest.frame.base;
        let given = each.sequences.iter().map(|reg| self.walk(self.registers[base + reg]));
        let length =
            given.filter(|term| !self.is_unknown(term)).map(|term| term.parts().len()).next();
        let mut sequences = self.terms.lab.vec();
        for reg in &each.sequences {
            match self.as_sequence(self.registers[base + reg], length) {
                Some(sequence) if Some(sequence.parts().len()) == length => {
                    sequences.push(sequence)
                }
                _ => return false,
            }
        }
        self.each_from(each, &sequences, 0, &mut Vec::new(), rest)
    }

    /// `found` has the outputs for the items before `start`, item by item.
    fn each_from(
        &mut self,
        each: &'a Each,
        sequences: &[Term<'a>],
        start: usize,
        found: &mut Vec<Term<'a>>,
        rest: Rest<'a, '_>,
    ) -> IsDone {
        let base = rest.frame.base;
        let length = sequences[0].parts().len();
        for index in start..length {
            for (offset, sequence) in sequences.iter().enumerate() {
                self.registers[base + each.items + offset] = sequence.parts()[index];
            }
            let wants = if each.outputs == 0 { Wants::Any } else { Wants::All };
            let frame = self.frame(base, wants, 0, rest.frame.is_goal);
            deep(|| self.run(&each.body, 0, &frame));
            self.undo(frame.trail);
            let answers = self.take_answers(frame.first_answer, each.outputs);
            let mut all = answers.iter();
            let Some((outputs, bound)) = all.next_back() else { return false };
            for (outputs, bound) in all {
                found.extend(outputs);
                self.replay(bound);
                if deep(|| self.each_from(each, sequences, index + 1, found, rest)) {
                    return true;
                }
                found.truncate(index * each.outputs);
                self.undo(frame.trail);
            }
            found.extend(outputs);
            if !self.may_go_on() {
                return true;
            }
            self.replay(bound);
        }
        for output in 0..each.outputs {
            let items = (0..length).map(|index| found[index * each.outputs + output]);
            self.registers[base + each.to + output] =
                self.terms.sequence_of(self.terms.lab.collect(items));
        }
        self.go_on(rest, self.trail())
    }
}
