//! Sizes and dangling locations. Stacks are shared, so neither may simply walk them as a tree.

use std::collections::HashMap;

use super::{Closure, Initial, Stack, Terminal, Value};
use crate::objects::{Node, Object, Store};
use crate::{Limits, deep};

/// Where counting stops: a size that no standard limit admits.
const TOO_LARGE: usize = Limits::RUN.size + 1;

impl Initial<'_> {
    /// Constructors and bound locations, counted as a tree. Saturates just past [`Limits::RUN`].
    pub fn size(&self) -> usize {
        plus_store(plus_stack(self.term.size(), self.stack), &self.store)
    }

    /// Whether any stack, however deep in a value, binds a location that the store lacks.
    pub fn has_dangling_location(&self) -> bool {
        let methods = self.store.iter().flat_map(|(_, object)| object);
        let mut pending: Vec<_> = methods.map(|m| m.code.stack).chain([self.stack]).collect();
        let mut seen: HashMap<*const Node<'_>, Vec<Stack<'_>>> = HashMap::new();
        while let Some(stack) = pending.pop() {
            for (_, value) in stack.iter() {
                match value {
                    Value::Loc(loc) if self.store.get(loc).is_none() => return true,
                    Value::Function(Closure { stack, abs }) if !stack.is_empty() => {
                        let stacks = seen.entry(abs.body).or_default();
                        if !stacks.iter().any(|earlier| earlier.is(stack)) {
                            stacks.push(stack);
                            pending.push(stack);
                        }
                    }
                    _ => {}
                }
            }
        }
        false
    }
}

impl Terminal<'_> {
    /// Constructors and bound locations, counted as a tree. Saturates just past [`Limits::RUN`].
    pub fn size(&self) -> usize {
        plus_store(plus_value(0, self.value), &self.store)
    }
}

fn plus_value(total: usize, value: Value<'_>) -> usize {
    match value {
        Value::Loc(_) => total + 1,
        Value::Function(function) => deep(|| plus_closure(total + 1, function)),
    }
}

fn plus_closure(total: usize, closure: Closure<'_>) -> usize {
    plus_stack(total.saturating_add(closure.abs.body.size()), closure.stack)
}

/// Every binding adds at least one, so the bound on the total bounds the work too.
fn plus_stack(mut total: usize, stack: Stack<'_>) -> usize {
    for (_, value) in stack.iter() {
        if total >= TOO_LARGE {
            break;
        }
        total = plus_value(total, value);
    }
    total.min(TOO_LARGE)
}

fn plus_store(total: usize, store: &Store<'_, Closure<'_>>) -> usize {
    let plus_object = |total, (_, object): (_, Object<'_, Closure<'_>>)| {
        object.iter().fold(total + 1, |total, m| plus_closure(total, m.code))
    };
    store.iter().fold(total, plus_object).min(TOO_LARGE)
}
