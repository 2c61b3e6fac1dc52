//! Planted bugs in the three repairs.

use super::Rules;
use crate::Variant;
use crate::multi_effects::{Effect, Language, Setting};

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
    fn defers(&self, _: Setting, _: Language) -> bool {
        false
    }
}

struct DefersBothWays;

impl Rules for DefersBothWays {
    fn defers(&self, setting: Setting, _: Language) -> bool {
        setting.repairs(Effect::State)
    }
}

struct NeverAborts;

impl Rules for NeverAborts {
    fn aborts(&self, _: Setting) -> bool {
        false
    }
}

struct OnlyReadsExclude;

impl Rules for OnlyReadsExclude {
    fn excludes(&self, setting: Setting, language: Language, is_write: bool) -> bool {
        !is_write && super::Paper.excludes(setting, language, is_write)
    }
}
