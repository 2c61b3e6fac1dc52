//! Planted bugs in the three repairs, and in the limits of the machine.

use super::{Control, Environment, Paper, Rule, Rules, Transition, Turn, Value};
use crate::Variant;
use crate::multi_effects::{Effect, Kind, Term};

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
    Variant {
        name: "effects-spawn-past-11-threads",
        about: "once there are 11 threads, a new one is dropped",
        rules: &DropsThreads,
    },
    Variant {
        name: "effects-variable-past-74-bindings",
        about: "a variable beyond the innermost 74 bindings reads the last of those",
        rules: &ClampsVariables,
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

struct DropsThreads;

impl Rules for DropsThreads {
    fn spawn<'a>(
        &self,
        turn: &mut Turn<'a, '_>,
        body: Term<'a>,
        environment: Environment<'a>,
    ) -> Transition<'a> {
        if turn.world.threads.len() >= 11 {
            return Ok((Rule::Spawn, Control::Return(Value::Unit)));
        }
        Paper.spawn(turn, body, environment)
    }
}

struct ClampsVariables;

impl Rules for ClampsVariables {
    fn evaluate<'a>(
        &self,
        turn: &mut Turn<'a, '_>,
        e: Term<'a>,
        environment: Environment<'a>,
    ) -> Transition<'a> {
        if let Kind::Var(x) = *e
            && environment.iter().take(74).all(|(y, _)| y != x)
            && let Some((_, value)) = environment.iter().take(74).last()
        {
            return Ok((Rule::Evaluate, Control::Return(value)));
        }
        Paper.evaluate(turn, e, environment)
    }
}
