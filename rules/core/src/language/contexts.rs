//! Contexts, as the steps by which they lead from a term to its hole.

use super::{Part, RowItem};
use crate::term::Head;

pub type ContextId = usize;

/// A bit for each context.
pub(crate) type ContextSet = u128;

pub(super) const MOST_CONTEXTS: usize = ContextSet::BITS as usize;

#[derive(Clone, Default)]
pub struct Contexts {
    pub(super) all: Vec<Context>,
    /// By head: the parts that some context leads into, in order.
    pub(crate) descents: Vec<Vec<Descent>>,
    /// The contexts that may be just the hole.
    pub(crate) may_be_empty: ContextSet,
}

#[derive(Clone, Default)]
pub(super) struct Context {
    pub may_be_empty: bool,
    pub steps: Vec<Step>,
    pub includes: Vec<ContextId>,
}

/// From a form into one of its parts, which is again a context.
#[derive(Clone, Debug, PartialEq)]
pub struct Step {
    pub head: Head,
    pub part: usize,
    pub inner: ContextId,
    /// What the other parts must be. The entry of `part` admits anything.
    pub others: Vec<Part>,
    /// If the part is a sequence: what is before and after the item with the hole.
    pub around: Option<(Vec<RowItem>, Vec<RowItem>)>,
}

#[derive(Clone)]
pub(crate) struct Descent {
    pub part: usize,
    pub is_sequence: bool,
    /// Each step into the part, with the contexts that have it.
    pub steps: Vec<(ContextSet, Step)>,
}

impl Contexts {
    pub fn add(&mut self) -> ContextId {
        self.all.push(Context::default());
        self.all.len() - 1
    }

    /// The context and those that it includes.
    pub(super) fn included(&self, id: ContextId) -> Vec<ContextId> {
        let mut found = vec![id];
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            for &included in &self.all[id].includes {
                if !found.contains(&included) {
                    found.push(included);
                }
            }
            next += 1;
        }
        found
    }

    pub(super) fn close(&mut self, heads: usize) {
        self.descents = vec![Vec::new(); heads];
        self.may_be_empty = 0;
        for id in 0..self.all.len().min(MOST_CONTEXTS) {
            for included in self.included(id) {
                self.may_be_empty |= ContextSet::from(self.all[included].may_be_empty) << id;
                for step in self.all[included].steps.clone() {
                    self.add_step(id, step);
                }
            }
        }
    }

    fn add_step(&mut self, id: ContextId, step: Step) {
        let descents = &mut self.descents[step.head as usize];
        let at = descents.partition_point(|descent| descent.part < step.part);
        if descents.get(at).is_none_or(|descent| descent.part != step.part) {
            descents.insert(
                at,
                Descent { part: step.part, is_sequence: step.around.is_some(), steps: Vec::new() },
            );
        }
        match descents[at].steps.iter_mut().find(|(_, known)| *known == step) {
            Some((owners, _)) => *owners |= 1 << id,
            None => descents[at].steps.push((1 << id, step)),
        }
    }
}
