//! Values that stand for another: delayed, tainted, guarded and foreign ones.

use super::{Native, UNMODELLED, Value};
use crate::Outcome;

/// What a value stands for in the end, and what is on the way there.
pub struct Core<'a> {
    pub value: Value<'a>,
    pub is_tainted: bool,
    pub is_foreign: bool,
}

impl<'a> Native<'a, '_> {
    /// What `v` stands for. A program's own proxy stands for nothing, whatever its traps do.
    pub(super) fn target(&mut self, v: Value<'a>) -> Result<Option<Value<'a>>, Outcome> {
        self.fuel = self.fuel.checked_sub(1).ok_or(UNMODELLED)?;
        self.seen.is_exercised |= v.raw().is_none();
        Ok(match v {
            Value::Delayed(index) => Some(self.force(index)?),
            Value::Foreign(..) if self.is_revoked => return Err(Outcome::Stuck),
            Value::Tainted(&inner) | Value::Foreign(_, &inner) => Some(inner),
            Value::Guarded(guard) => Some(guard.subject),
            _ => None,
        })
    }

    pub(super) fn core(&mut self, value: Value<'a>) -> Result<Core<'a>, Outcome> {
        let mut core = Core { value, is_tainted: false, is_foreign: false };
        while let Some(target) = self.target(core.value)? {
            core.is_tainted |= matches!(core.value, Value::Tainted(_));
            core.is_foreign |= matches!(core.value, Value::Foreign(..));
            core.value = target;
        }
        Ok(core)
    }
}
