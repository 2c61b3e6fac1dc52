//! States of the abstract machine with hand-written code.
//!
//! The lemmas of section 3.5 speak of every state that unloads, not only of compiled programs. So
//! this draws instructions freely, and minds only that each finds its operands on the stack.

use semoracle_machines::objects::zam::{Arg, Code, Env, Frame, Op, State, Value};
use semoracle_machines::objects::{Loc, Method, Object, Selector, Store};
use semoracle_machines::{Lab, List};

use super::shape::LABELS;
use crate::Choices;

/// A machine state without dangling locations, which most likely unloads.
pub fn machine_state<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> State<'a> {
    state(lab, choices, 2)
}

/// Like [`machine_state`], but an `apply` may find a function with no argument.
pub fn state_with_lone_applies<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> State<'a> {
    state(lab, choices, 1)
}

fn state<'a>(lab: &'a Lab, choices: &mut Choices<'_>, fewest_applied: usize) -> State<'a> {
    let locations = choices.between(0, 2);
    let mut writer = Writer { lab, choices, locations, fewest_applied };
    let mut store = Store::new(lab);
    for _ in 0..locations {
        store.alloc(writer.object(2, |writer| writer.closure(Operands::default(), 2)));
    }
    let mut args = List::EMPTY;
    let mut operands = Operands::default();
    // Calls in progress, outermost first: a mark, its arguments, and perhaps the function.
    for _ in 0..writer.choices.weighted(&[(2, 0), (6, 1), (1, 2)]) {
        args = args.push(lab, Arg::Mark);
        operands.push(Operand::Mark);
        let count = writer.choices.between(0, 4);
        for number in 1..=count {
            let is_function = number == count && writer.choices.chance(85);
            let value = if is_function { writer.function(8) } else { writer.value(2) };
            args = args.push(lab, Arg::Value(value));
            operands.push(Operand::Value);
        }
    }
    if writer.choices.chance(10) {
        args = args.push(lab, Arg::Value(writer.value(4)));
        operands.push(Operand::Value);
    }
    let count = writer.choices.weighted(&[(4, 1), (2, 2), (1, 3)]);
    let frames: Vec<_> = (1..=count)
        .map(|number| {
            let env = writer.env(3);
            let budget = writer.choices.between(0, 6);
            let ops = writer.code(&mut operands, env.iter().count(), budget, number == count);
            Frame { ops, env }
        })
        .collect();
    State {
        ops: frames[0].ops,
        env: frames[0].env,
        args,
        returns: List::of(lab, &frames[1..]),
        store,
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Operand {
    Mark,
    Value,
}

/// What is on the argument stack, the top last.
#[derive(Default)]
struct Operands(Vec<Operand>);

impl Operands {
    fn marked() -> Operands {
        Operands(vec![Operand::Mark])
    }

    fn push(&mut self, operand: Operand) {
        self.0.push(operand);
    }

    fn values_on_top(&self) -> usize {
        self.0.iter().rev().take_while(|&&operand| operand == Operand::Value).count()
    }

    fn has_mark(&self) -> bool {
        self.0.contains(&Operand::Mark)
    }

    /// Whether the result of the topmost call would be all that is left.
    fn is_one_call(&self) -> bool {
        self.has_mark() && self.values_on_top() + 1 == self.0.len()
    }

    /// Replaces everything down to the topmost mark by the result of the call.
    fn call(&mut self) {
        self.0.truncate(self.0.len() - self.values_on_top() - 1);
        self.push(Operand::Value);
    }
}

/// The instructions that push a value.
#[derive(Clone, Copy)]
enum Producer {
    Object,
    Access,
    Cur,
}

/// The instructions that replace the value on top.
#[derive(Clone, Copy)]
enum Modifier {
    Clone,
    Select,
    Let,
    Update,
}

#[derive(Clone, Copy)]
enum Move {
    Push,
    Modify,
    Pushmark,
    Apply,
    Return,
    Grab,
}

struct Writer<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    locations: usize,
    /// How many values above the mark an `apply` needs.
    fewest_applied: usize,
}

impl<'a> Writer<'a, '_, '_> {
    /// About `budget` instructions. If `is_last`, they leave exactly one value on the stack.
    fn code(
        &mut self,
        stack: &mut Operands,
        variables: usize,
        budget: usize,
        is_last: bool,
    ) -> Code<'a> {
        let mut ops = self.lab.vec();
        loop {
            let values = stack.values_on_top();
            let has_mark = stack.has_mark();
            let spare = budget.saturating_sub(ops.len());
            let is_complete = !has_mark && values == 1;
            if spare == 0 && (is_complete || !is_last) {
                break;
            }
            let may_end = has_mark && (!is_last || stack.is_one_call());
            // A value can be consumed only by a call, so none is pushed outside one but the first.
            let may_push = has_mark && (spare > 0 || values < 2) || stack.0.is_empty();
            let weight = |weight, allowed: bool| if allowed { weight } else { 0 };
            let next = self.choices.weighted(&[
                (weight(6, may_end && values >= 1 && spare <= 1), Move::Return),
                (weight(6, has_mark && values >= self.fewest_applied), Move::Apply),
                (weight(6, may_push), Move::Push),
                (weight(3, spare > 0 && values >= 1), Move::Modify),
                (weight(2, spare > 2 && (has_mark || values == 0)), Move::Pushmark),
                (weight(1, may_end && spare > 0), Move::Grab),
                (weight(1, spare == 0 && !has_mark && values > 1), Move::Modify),
            ]);
            match next {
                // Values below every mark can never be consumed, so such a state does not unload.
                Move::Modify if spare == 0 => break,
                Move::Push => {
                    ops.push(self.push(variables, spare / 2));
                    stack.push(Operand::Value);
                }
                Move::Modify => ops.push(self.modify(variables, spare / 2)),
                Move::Pushmark => {
                    ops.push(Op::Pushmark);
                    stack.push(Operand::Mark);
                }
                Move::Apply => {
                    ops.push(Op::Apply);
                    stack.call();
                }
                Move::Return => {
                    ops.push(Op::Return);
                    stack.call();
                    break;
                }
                Move::Grab => {
                    ops.push(Op::Grab);
                    ops.extend_from_slice(self.body(Operands::marked(), variables, spare - 1));
                    stack.call();
                    break;
                }
            }
        }
        ops.into_bump_slice()
    }

    /// The code under a binder: of a function if it starts on a mark, else of a method or a `let`.
    fn body(&mut self, mut stack: Operands, variables: usize, budget: usize) -> Code<'a> {
        self.code(&mut stack, variables + 1, budget, true)
    }

    fn push(&mut self, variables: usize, budget: usize) -> Op<'a> {
        let access = if variables > 0 { 5 } else { 0 };
        let producers = [(2, Producer::Object), (access, Producer::Access), (3, Producer::Cur)];
        match self.choices.weighted(&producers) {
            Producer::Object => {
                let code =
                    |writer: &mut Self| writer.body(Operands::default(), variables, budget / 2);
                Op::Object(self.object(budget.min(2), code))
            }
            Producer::Cur if budget > 0 => {
                Op::Cur(self.body(Operands::marked(), variables, budget))
            }
            _ if variables > 0 => Op::Access(self.choices.between(1, variables) as u32),
            _ => Op::Object(&[]),
        }
    }

    fn modify(&mut self, variables: usize, budget: usize) -> Op<'a> {
        let selector = self.choices.pick(&[
            Selector::Label(LABELS[0]),
            Selector::Offset(1),
            Selector::Offset(2),
        ]);
        match self.choices.pick(&[
            Modifier::Clone,
            Modifier::Select,
            Modifier::Let,
            Modifier::Update,
        ]) {
            Modifier::Clone => Op::Clone,
            Modifier::Select => Op::Select(selector),
            Modifier::Let => Op::Let(self.body(Operands::default(), variables, budget)),
            Modifier::Update => {
                Op::Update(selector, self.body(Operands::default(), variables, budget))
            }
        }
    }

    fn object<C: Copy>(&mut self, widest: usize, code: impl Fn(&mut Self) -> C) -> Object<'a, C> {
        let labels = &LABELS[..self.choices.between(0, widest)];
        self.lab.collect(labels.iter().map(|&label| Method { label, code: code(self) }))
    }

    fn closure(&mut self, stack: Operands, budget: usize) -> Frame<'a> {
        let env = self.env(budget / 3);
        let budget = self.choices.between(0, budget);
        Frame { ops: self.body(stack, env.iter().count(), budget), env }
    }

    fn value(&mut self, budget: usize) -> Value<'a> {
        if self.locations > 0 && !self.choices.chance(50) {
            return Value::Loc(Loc(self.choices.below(self.locations) as u32));
        }
        self.function(budget)
    }

    fn function(&mut self, budget: usize) -> Value<'a> {
        Value::Fun(self.closure(Operands::marked(), budget))
    }

    fn env(&mut self, budget: usize) -> Env<'a> {
        let length = self.choices.between(0, budget.min(2));
        (0..length).fold(Env::EMPTY, |env, _| env.push(self.lab, self.value(budget)))
    }
}
