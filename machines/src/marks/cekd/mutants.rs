//! Planted bugs in the CEKD machine.

use super::printed::AsPrinted;
use super::{
    Closure, Config, Env, Frame, Halted, Kont, Paper, Registers, Rule, Rules, Step, Value,
};
use crate::marks::{Atom, Expr, Kind, Primitive};
use crate::{Lab, List, Name, Outcome, Run, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "cekd-mark-pushes-frame",
        about: "the body of a w-c-m is not in tail position",
        rules: &MarkPushesFrame,
    },
    Variant {
        name: "cekd-mark-keeps-old",
        about: "a mark does not replace one with the same key",
        rules: &MarkKeepsOld,
    },
    Variant {
        name: "cekd-mark-clears-other-keys",
        about: "a mark replaces the whole table",
        rules: &MarkClearsOtherKeys,
    },
    Variant {
        name: "cekd-call-drops-marks",
        about: "a tail call forgets the marks of its frame",
        rules: &CallDropsMarks,
    },
    Variant {
        name: "cekd-keeps-empty-frames",
        about: "c-c-m lists frames that have only other keys",
        rules: &KeepsEmptyFrames,
    },
    Variant {
        name: "cekd-entries-in-table-order",
        about: "c-c-m ignores the order of its keys",
        rules: &EntriesInTableOrder,
    },
    Variant {
        name: "cekd-truthy-if",
        about: "anything but false counts as true",
        rules: &TruthyIf,
    },
    Variant {
        name: "cekd-first-definition-wins",
        about: "a second definition of a name is ignored",
        rules: &FirstDefinitionWins,
    },
    Variant {
        name: "cekd-mark-keeps-environment",
        about: "a mark expression keeps variables that it does not use",
        rules: &AsPrinted,
    },
    Variant {
        name: "cekd-primitive-ignores-extra-operands",
        about: "a primitive looks at no more than two operands",
        rules: &IgnoresExtraOperands,
    },
    Variant {
        name: "cekd-call-past-5-arguments",
        about: "a call has 5 registers, and later parameters read the last of them",
        rules: &FewRegisters,
    },
    Variant {
        name: "cekd-marks-past-111-frames",
        about: "c-c-m looks under no more than 111 frames",
        rules: &ShallowWalk,
    },
    Variant {
        name: "cekd-preempted-past-1336-steps",
        about: "a run is suspended after 1,336 steps, and resumes without its marks",
        rules: &Preempted,
    },
    Variant {
        name: "cekd-sum-past-10-bits",
        about: "a sum wraps around at 10 bits",
        rules: &NarrowSum,
    },
];

struct MarkPushesFrame;

impl Rules for MarkPushesFrame {
    fn wcm_frame<'a>(
        &self,
        r: Registers<'a>,
        key: Name,
        v: Value<'a>,
        c: Expr<'a>,
        e: Env<'a>,
    ) -> Step<'a> {
        let lab = r.lab;
        let x = Name::letter('x');
        let identity = Value::closure(lab, lab.copy(&[x]), Kind::Var(x).expr(lab), Env::EMPTY);
        let frame = Frame::App(List::of(lab, &[identity]), &[], Env::EMPTY);
        Paper.wcm_frame(r.push(frame), key, v, c, e)
    }
}

struct MarkKeepsOld;

impl Rules for MarkKeepsOld {
    fn wcm_frame<'a>(
        &self,
        r: Registers<'a>,
        key: Name,
        v: Value<'a>,
        c: Expr<'a>,
        e: Env<'a>,
    ) -> Step<'a> {
        Paper.wcm_frame(r, key, r.k.marks.get(key).unwrap_or(v), c, e)
    }
}

struct MarkClearsOtherKeys;

impl Rules for MarkClearsOtherKeys {
    fn wcm_frame<'a>(
        &self,
        r: Registers<'a>,
        key: Name,
        v: Value<'a>,
        c: Expr<'a>,
        e: Env<'a>,
    ) -> Step<'a> {
        Paper.wcm_frame(Registers { k: r.k.unmarked(), ..r }, key, v, c, e)
    }
}

struct CallDropsMarks;

impl Rules for CallDropsMarks {
    fn call<'a>(
        &self,
        r: Registers<'a>,
        f: &Closure<'a>,
        arguments: &[Value<'a>],
    ) -> Result<Step<'a>, Outcome> {
        Paper.call(Registers { k: r.k.unmarked(), ..r }, f, arguments)
    }
}

struct KeepsEmptyFrames;

impl Rules for KeepsEmptyFrames {
    fn project<'a>(&self, lab: &'a Lab, keys: &[Name], k: Kont<'a>) -> Value<'a> {
        let marked = k.pairs().filter(|pair| !pair.marks.0.is_empty());
        let tables: Vec<_> = marked.map(|pair| self.entries(lab, keys, pair.marks)).collect();
        Value::list(lab, &tables)
    }
}

struct EntriesInTableOrder;

impl Rules for EntriesInTableOrder {
    fn entries<'a>(&self, lab: &'a Lab, keys: &[Name], marks: Env<'a>) -> Value<'a> {
        let present = marks.0.iter().map(|&(key, _)| key).filter(|key| keys.contains(key));
        Paper.entries(lab, &present.collect::<Vec<_>>(), marks)
    }
}

struct TruthyIf;

impl Rules for TruthyIf {
    fn if_frame<'a>(
        &self,
        r: Registers<'a>,
        v: Value<'a>,
        c1: Expr<'a>,
        c2: Expr<'a>,
        e: Env<'a>,
    ) -> Step<'a> {
        let is_true = v != Value::Atom(Atom::Boolean(false));
        Paper.if_frame(r, Value::Atom(Atom::Boolean(is_true)), c1, c2, e)
    }
}

struct FirstDefinitionWins;

impl Rules for FirstDefinitionWins {
    fn top_level<'a>(&self, r: Registers<'a>, f: Name) -> Step<'a> {
        match r.d.defined.iter().filter(|&(name, _)| name == f).last() {
            Some((_, v)) => (Rule::Top, r.give(v)),
            None => (Rule::TopError, Config::Error),
        }
    }
}

struct IgnoresExtraOperands;

impl Rules for IgnoresExtraOperands {
    fn delta<'a>(
        &self,
        r: Registers<'a>,
        p: Primitive,
        arguments: &[Value<'a>],
    ) -> Result<Step<'a>, Outcome> {
        Paper.delta(r, p, &arguments[..arguments.len().min(2)])
    }
}

struct FewRegisters;

impl Rules for FewRegisters {
    fn call<'a>(
        &self,
        r: Registers<'a>,
        f: &Closure<'a>,
        arguments: &[Value<'a>],
    ) -> Result<Step<'a>, Outcome> {
        const REGISTERS: usize = 5;
        let passed = (0..arguments.len()).map(|index| arguments[index.min(REGISTERS - 1)]);
        Paper.call(r, f, r.lab.collect(passed))
    }
}

struct ShallowWalk;

impl Rules for ShallowWalk {
    fn project<'a>(&self, lab: &'a Lab, keys: &[Name], k: Kont<'a>) -> Value<'a> {
        const FRAMES: usize = 111;
        let tables = k.pairs().take(1 + FRAMES).map(|pair| self.entries(lab, keys, pair.marks));
        Value::list(lab, &tables.filter(|&table| table != Value::NULL).collect::<Vec<_>>())
    }
}

struct Preempted;

impl Rules for Preempted {
    fn run<'a>(&self, lab: &'a Lab, start: Config<'a>, fuel: u64) -> Run<Halted<'a>> {
        const SLICE: u64 = 1_336;
        let first = Paper.run(lab, start, fuel.min(SLICE));
        if first.steps < SLICE || fuel <= SLICE || first.outcome.ended() {
            return first;
        }
        // A run that is cut short does not give its last configuration.
        let mut config = start;
        let mut outputs = lab.vec();
        for _ in 0..SLICE {
            config = Paper.step(lab, config, &mut outputs).map_or(config, |(_, next)| next);
        }
        let without_marks = |k: Kont<'a>| {
            let frames: Vec<_> = k.pairs().filter_map(|pair| Some(pair.link?.frame)).collect();
            frames.into_iter().rfold(Kont::EMPTY, |k, frame| k.push(lab, frame))
        };
        let resumed = match config {
            Config::Expr(c, e, k, d) => Config::Expr(c, e, without_marks(k), d),
            Config::Value(v, k, d) => Config::Value(v, without_marks(k), d),
            halted => halted,
        };
        let rest = Paper.run(lab, resumed, fuel - SLICE);
        let answer = rest.answer.map(|halted| {
            outputs.extend_from_slice(halted.outputs);
            Halted { outputs: outputs.into_bump_slice(), ..halted }
        });
        Run { outcome: rest.outcome, steps: SLICE + rest.steps, answer }
    }
}

struct NarrowSum;

impl Rules for NarrowSum {
    fn delta<'a>(
        &self,
        r: Registers<'a>,
        p: Primitive,
        arguments: &[Value<'a>],
    ) -> Result<Step<'a>, Outcome> {
        const LOST_BITS: u32 = i64::BITS - 10;
        Ok(match Paper.delta(r, p, arguments)? {
            (rule, Config::Value(Value::Atom(Atom::Number(sum)), ..)) if p == Primitive::Add => {
                (rule, r.give(Value::Atom(Atom::Number(sum << LOST_BITS >> LOST_BITS))))
            }
            step => step,
        })
    }
}
