//! The loop that runs a block.

use semoracle_kernel::{Limit, deep};

use super::{Answers, Frame, Solver, Wants};
use crate::compile::code::{Block, End, Op, Reg};
use crate::model::{Operation, RelationKind};
use crate::term::{NOTHING, Term, head};
use crate::terms::entries;

/// Whether the frame wants no more answers.
pub(super) type IsDone = bool;

/// The rest of a block, after an operation that can go on in several ways.
#[derive(Clone, Copy)]
pub(super) struct Rest<'a, 'f> {
    pub block: &'a Block,
    pub next: usize,
    pub frame: &'f Frame,
}

impl<'a> Solver<'a> {
    pub(super) fn run(&mut self, mut block: &'a Block, mut next: usize, frame: &Frame) -> IsDone {
        let base = frame.base;
        loop {
            while let Some(op) = block.ops.get(next) {
                next += 1;
                let rest = Rest { block, next, frame };
                match op {
                    Op::Unpack { from, head, to } => {
                        let mut term = self.registers[base + from];
                        if term.head != *head {
                            let Some(found) = self.as_form(term, *head) else { return false };
                            term = found;
                        }
                        for (index, part) in term.parts().iter().enumerate() {
                            self.registers[base + to + index] = part;
                        }
                    }
                    Op::Is { subject, class } => {
                        let term = self.registers[base + subject];
                        if !(term.is_in(*class) || term.is_open() && self.narrow(term, *class)) {
                            return false;
                        }
                    }
                    Op::Constant { index, to } => {
                        self.registers[base + to] = &self.code.constants[*index];
                    }
                    Op::Make { head, parts, to } => {
                        let parts = self.gather(base, parts);
                        self.registers[base + to] = self.terms.form_of(*head, parts);
                    }
                    Op::Same { left, right } if !frame.is_goal => {
                        if !self.unify(self.registers[base + left], self.registers[base + right]) {
                            return false;
                        }
                    }
                    Op::Call { procedure, inputs, to } => {
                        let first = self.answers.len();
                        let outputs = self.call_from(frame, *procedure, inputs);
                        if self.answers.len() == first {
                            return false;
                        }
                        if self.answers.len() > first + outputs + 1 {
                            let answers = self.take_answers(first, outputs);
                            return self.try_answers(answers, *to, rest);
                        }
                        for index in 0..outputs {
                            self.registers[base + to + index] = self.answers[first + index];
                        }
                        let bound = self.answers[first + outputs];
                        self.answers.truncate(first);
                        self.replay(bound);
                    }
                    Op::Split { from, context, to } => {
                        return self.try_splits(*from, *context, *to, rest);
                    }
                    Op::Walk(walk) => return self.try_walk(walk, rest),
                    Op::Cut { from, repeats, to } => {
                        return self.try_cuts(*from, repeats, *to, rest);
                    }
                    Op::Each(each) => return self.try_each(each, rest),
                    Op::EachKey { map, to } => return self.try_keys(*map, None, *to, rest),
                    Op::Compute { operation: Operation::Lookup, given, to }
                        if self.is_unknown(self.registers[base + given[1]]) =>
                    {
                        return self.try_keys(given[0], Some(given[1]), *to, rest);
                    }
                    op if self.operate(op, frame) => {}
                    _ => return false,
                }
            }
            next = 0;
            match &block.end {
                End::Yield { outputs, slot } => return self.answer(outputs, *slot, frame),
                End::Branch(branches) => return self.try_blocks(branches, frame),
                End::Switch { subject, arm_by_head, arms } => {
                    let head = self.registers[base + subject].head;
                    if head == head::UNKNOWN {
                        return self.try_blocks(arms, frame);
                    }
                    let arm =
                        arm_by_head.get(head as usize).and_then(|&arm| arms.get(arm as usize));
                    let Some(arm) = arm else { return false };
                    block = arm;
                }
            }
        }
    }

    #[inline(always)]
    pub(super) fn gather(&self, base: usize, regs: &[Reg]) -> &'a [Term<'a>] {
        self.terms.lab.collect(regs.iter().map(|reg| self.registers[base + reg]))
    }

    /// Gives the number of the procedure's outputs.
    #[inline(always)]
    fn call_from(&mut self, frame: &Frame, procedure: usize, inputs: &[Reg]) -> usize {
        let procedure = &self.code.procedures[procedure];
        let base = self.registers.len();
        if frame.is_goal {
            self.start_anew();
        }
        for input in inputs {
            self.registers.push(self.registers[frame.base + input]);
        }
        self.call(procedure, base);
        if frame.is_goal && procedure.kind == RelationKind::Judgment {
            self.terms.lab.note_run(self.steps);
        }
        procedure.outputs
    }

    /// A premise of a theorem has its own steps, and knows nothing of the theorem's other terms.
    pub(super) fn start_anew(&mut self) {
        self.steps = 0;
        self.last_slot = 0;
        self.outermost = self.registers.len();
    }

    /// Looks at the stack once in several levels.
    #[inline(always)]
    pub(super) fn run_deeper(&mut self, block: &'a Block, next: usize, frame: &Frame) -> IsDone {
        self.nesting += 1;
        let is_done = match self.nesting % 16 {
            0 => deep(|| self.run(block, next, frame)),
            _ => self.run(block, next, frame),
        };
        self.nesting -= 1;
        is_done
    }

    #[inline(always)]
    fn try_blocks(&mut self, blocks: &'a [Block], frame: &Frame) -> IsDone {
        let trail = self.trail();
        for block in blocks {
            if self.run_deeper(block, 0, frame) {
                return true;
            }
            self.undo(trail);
        }
        false
    }

    /// Runs the rest of a block, and undoes what it bound since `trail`.
    #[inline(always)]
    pub(super) fn go_on(&mut self, rest: Rest<'a, '_>, trail: usize) -> IsDone {
        let is_done = !self.may_go_on() || self.run_deeper(rest.block, rest.next, rest.frame);
        self.undo(trail);
        is_done
    }

    pub(super) fn try_answers(
        &mut self,
        answers: Answers<'a>,
        to: Reg,
        rest: Rest<'a, '_>,
    ) -> IsDone {
        let trail = self.trail();
        let to = rest.frame.base + to;
        answers.iter().any(|(outputs, bound)| {
            self.registers[to..to + outputs.len()].copy_from_slice(outputs);
            self.replay(bound);
            self.go_on(rest, trail)
        })
    }

    fn try_splits(&mut self, from: Reg, context: usize, to: Reg, rest: Rest<'a, '_>) -> IsDone {
        let base = rest.frame.base;
        let Some(term) = self.whole(self.registers[base + from]) else { return false };
        let (first, trail) = (self.splits.len(), self.trail());
        self.terms.split(term, context, &mut self.splits);
        let is_done = (first..self.splits.len()).any(|index| {
            let [path, inner] = self.splits[index];
            self.registers[base + to] = path;
            self.registers[base + to + 1] = inner;
            self.go_on(rest, trail)
        });
        self.splits.truncate(first);
        is_done
    }

    /// Gives each key of a map; or, if `wanted` is an unknown key, each value.
    fn try_keys(&mut self, map: Reg, wanted: Option<Reg>, to: Reg, rest: Rest<'a, '_>) -> IsDone {
        let base = rest.frame.base;
        let Some(map) = self.outer_form(self.registers[base + map]) else { return false };
        let trail = self.trail();
        entries(map).any(|(key, value)| {
            self.registers[base + to] = if wanted.is_some() { value } else { key };
            self.undo(trail);
            wanted.is_none_or(|wanted| self.unify(self.registers[base + wanted], key))
                && self.go_on(rest, trail)
        })
    }

    #[inline(always)]
    fn answer(&mut self, outputs: &[Reg], slot: usize, frame: &Frame) -> IsDone {
        if matches!(frame.wants, Wants::First(_)) && self.doubts != frame.doubts {
            return true;
        }
        if frame.is_goal && self.may_be_cornered() {
            self.doubt(Limit::Open);
            return false;
        }
        let start = self.answers.len();
        let mut size = 0;
        for (index, output) in outputs.iter().enumerate() {
            let term = self.registers[frame.base + output];
            size = size.max(if index < frame.compared { term.size } else { 0 });
            self.answers.push(term);
        }
        if size as usize > self.terms.lab.limits().size {
            self.answers.truncate(start);
            self.doubt(Limit::Size);
            return false;
        }
        if slot != 0 && self.counts_rules {
            self.terms.lab.count_rule(std::mem::replace(&mut self.last_slot, slot), slot);
        }
        let binds_nothing = self.trail() == frame.trail;
        let bound = if binds_nothing { &NOTHING } else { self.bound_since(frame.trail) };
        self.answers.push(bound);
        match frame.wants {
            Wants::First(unknowns) => {
                if !binds_nothing && unknowns > 0 && Self::constrains(bound, unknowns) {
                    self.doubt(Limit::Open);
                }
                true
            }
            Wants::Any if binds_nothing => {
                self.answers.drain(frame.first_answer..start);
                self.doubts = frame.doubts;
                true
            }
            Wants::Distinct if start > frame.first_answer && binds_nothing => {
                self.drop_if_repeated(start, frame);
                false
            }
            _ => false,
        }
    }

    fn drop_if_repeated(&mut self, start: usize, frame: &Frame) {
        let (earlier, new) =
            self.answers[frame.first_answer..].split_at(start - frame.first_answer);
        self.terms.spend(earlier.len() as u64 / 16);
        let is_repeated = earlier.chunks_exact(new.len()).any(|old| {
            let mut pairs = old.iter().zip(new).take(frame.compared);
            old[new.len() - 1].head == head::NOTHING
                && pairs.all(|(old, new)| self.terms.equal(old, new))
        });
        if is_repeated {
            self.answers.truncate(start);
        }
    }
}
