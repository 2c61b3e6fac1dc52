//! Planted bugs in the three repairs.

use super::{Control, Paper, Rules, Turn, Value};
use crate::Variant;
use crate::multi_effects::Effect;

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "effects-monad-calls-at-once",
        about: "the monadic boundary runs a function of K when L calls it",
        rules: &CallsAtOnce,
    },
    Variant {
        name: "effects-defers-both-ways",
        about: "a call from K into L gives an action too",
        rules: &DefersBothWays,
    },
    Variant {
        name: "effects-never-aborts",
        about: "the repaired boundary lets exceptions through",
        rules: &NeverAborts,
    },
    Variant {
        name: "effects-only-reads-exclude",
        about: "a write does not stop the other threads",
        rules: &OnlyReadsExclude,
    },
];

struct CallsAtOnce;

impl Rules for CallsAtOnce {
    fn defer<'a>(&self, _: &Turn<'a, '_>, _: Value<'a>, _: Value<'a>) -> Option<Control<'a>> {
        None
    }
}

struct DefersBothWays;

impl Rules for DefersBothWays {
    fn defer<'a>(
        &self,
        turn: &Turn<'a, '_>,
        function: Value<'a>,
        argument: Value<'a>,
    ) -> Option<Control<'a>> {
        if !turn.setting.repairs(Effect::State) {
            return None;
        }
        Some(Control::Return(Value::Deferred(turn.lab.alloc((function, argument)))))
    }
}

struct NeverAborts;

impl Rules for NeverAborts {
    fn abort<'a>(&self, _: &Turn<'a, '_>) -> Option<Control<'a>> {
        None
    }
}

struct OnlyReadsExclude;

impl Rules for OnlyReadsExclude {
    fn access<'a>(
        &self,
        turn: &mut Turn<'a, '_>,
        cell: usize,
        written: Option<i64>,
    ) -> Control<'a> {
        match written {
            Some(_) => Control::Return(turn.world.read_or_write(cell, written)),
            None => Paper.access(turn, cell, written),
        }
    }
}
