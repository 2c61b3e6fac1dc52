//! What one unloading carries along: its meter, and the environments that it has finished.

use super::Rule;
use crate::objects::Term;
use crate::objects::zam::env_table::EnvTable;
use crate::objects::zam::{Env, Value};
use crate::{ArenaVec, Lab, List, Meter, Outcome};

/// No constructor takes more than half of this. The rest is for environments that go unused.
const FUEL_PER_NODE: u64 = 8;

/// A miss only repeats work, which the fuel bounds, so lookups may give up early.
const TABLE_REACH: usize = 64;

type Unloaded<'a> = List<'a, Term<'a>>;

/// One run of the unloading machine.
pub struct Unloading<'a> {
    pub(super) lab: &'a Lab,
    pub(super) meter: Meter<'a, Rule>,
    finished: EnvTable<'a, Unloaded<'a>>,
    /// The environment that was unloaded last, and what it gave.
    latest: (Env<'a>, Unloaded<'a>),
    /// Environments that wait for their tails, with their heads.
    waiting: ArenaVec<'a, (Env<'a>, Value<'a>)>,
}

impl<'a> Unloading<'a> {
    /// A run that has unloaded nothing yet.
    #[inline]
    pub fn start(lab: &'a Lab) -> Self {
        Unloading {
            lab,
            meter: Meter::start(lab, FUEL_PER_NODE.saturating_mul(lab.limits().size as u64)),
            finished: EnvTable::new(TABLE_REACH),
            latest: (List::EMPTY, List::EMPTY),
            waiting: lab.vec(),
        }
    }

    /// Derives a premise, one level deeper.
    #[inline]
    pub(super) fn nested<T>(
        &mut self,
        premise: impl FnOnce(&mut Self) -> Result<T, Outcome>,
    ) -> Result<T, Outcome> {
        Meter::nested(self, |u| &mut u.meter, premise)
    }

    /// Maps `unload` over `env` from its end, but not over a tail that is already finished.
    #[inline]
    pub(super) fn map_env(
        &mut self,
        env: Env<'a>,
        unload: impl Fn(&mut Self, Value<'a>) -> Result<Term<'a>, Outcome>,
    ) -> Result<Unloaded<'a>, Outcome> {
        // Calls further out have their own entries below this index.
        let others = self.waiting.len();
        let mut rest = env;
        let mut terms = loop {
            let Some((head, tail)) = rest.pop() else {
                self.meter.note(Rule::ListEmpty);
                break List::EMPTY;
            };
            if let Some(terms) = self.recall(rest) {
                break terms;
            }
            self.waiting.push((rest, head));
            rest = tail;
        };
        for index in (others..self.waiting.len()).rev() {
            let (env, head) = self.waiting[index];
            terms = terms.push(self.lab, unload(self, head)?);
            self.finished.insert(env, terms);
        }
        self.waiting.truncate(others);
        self.latest = (env, terms);
        Ok(terms)
    }

    #[inline]
    fn recall(&self, env: Env<'a>) -> Option<Unloaded<'a>> {
        // Under nested lets, each frame's environment is the tail of the one unloaded before it.
        // Their heads may all be alike, and then the table would not find it within its reach.
        match (self.latest.0.pop(), self.latest.1.pop()) {
            (Some((_, tail)), Some((_, terms))) if tail.is(env) => Some(terms),
            _ => self.finished.get(env),
        }
    }
}
