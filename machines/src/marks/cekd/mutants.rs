//! Planted bugs in the CEKD machine.

use super::printed::AsPrinted;
use super::{Env, Frame, Kont, Paper, Rules, Top, Value};
use crate::marks::{Atom, Kind};
use crate::{Lab, List, Name, Variant};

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
];

struct MarkPushesFrame;

impl Rules for MarkPushesFrame {
    fn mark<'a>(&self, lab: &'a Lab, k: Kont<'a>, key: Name, v: Value<'a>) -> Kont<'a> {
        let x = Name::letter('x');
        let identity = Value::closure(lab, lab.copy(&[x]), Kind::Var(x).expr(lab), Env::EMPTY);
        Paper.mark(
            lab,
            k.push(lab, Frame::App(List::of(lab, &[identity]), &[], Env::EMPTY)),
            key,
            v,
        )
    }
}

struct MarkKeepsOld;

impl Rules for MarkKeepsOld {
    fn mark<'a>(&self, lab: &'a Lab, k: Kont<'a>, key: Name, v: Value<'a>) -> Kont<'a> {
        Paper.mark(lab, k, key, k.marks.get(key).unwrap_or(v))
    }
}

struct MarkClearsOtherKeys;

impl Rules for MarkClearsOtherKeys {
    fn mark<'a>(&self, lab: &'a Lab, k: Kont<'a>, key: Name, v: Value<'a>) -> Kont<'a> {
        Paper.mark(lab, k.unmarked(), key, v)
    }
}

struct CallDropsMarks;

impl Rules for CallDropsMarks {
    fn call_continuation<'a>(&self, _: &'a Lab, k: Kont<'a>) -> Kont<'a> {
        k.unmarked()
    }
}

struct KeepsEmptyFrames;

impl Rules for KeepsEmptyFrames {
    fn project<'a>(&self, lab: &'a Lab, keys: &[Name], k: Kont<'a>) -> Value<'a> {
        let marked = k.pairs().filter(|pair| !pair.marks.0.is_empty());
        Value::list(
            lab,
            &marked.map(|pair| self.entries(lab, keys, pair.marks)).collect::<Vec<_>>(),
        )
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
    fn truth(&self, v: Value<'_>) -> Option<bool> {
        Some(v != Value::Atom(Atom::Boolean(false)))
    }
}

struct FirstDefinitionWins;

impl Rules for FirstDefinitionWins {
    fn top_level<'a>(&self, d: Top<'a>, f: Name) -> Option<Value<'a>> {
        d.defined.iter().filter(|&(name, _)| name == f).last().map(|(_, v)| v)
    }
}
