//! A right inverse of unloading: each location in a term becomes a variable of its stack.

use std::collections::{HashMap, HashSet};
use std::convert::Infallible;

use super::{Closure, Initial, Stack, Terminal, Value};
use crate::objects::{Abs, Config, Kind, Loc, Store, Term};
use crate::{Lab, Name, deep};

/// An initial configuration that unloads to `c`.
pub fn initial<'a>(lab: &'a Lab, c: &Config<'a>) -> Initial<'a> {
    let Closure { stack, abs } = closure(lab, Abs { param: Name::UNUSED, body: c.term });
    Initial { stack, term: abs.body, store: store(lab, &c.store) }
}

/// A terminal configuration that unloads to `c`, if the term of `c` is a value.
pub fn terminal<'a>(lab: &'a Lab, c: &Config<'a>) -> Option<Terminal<'a>> {
    let value = match c.term.kind {
        Kind::Loc(loc) => Value::Loc(loc),
        Kind::Lambda(abs) => Value::Function(closure(lab, abs)),
        _ => return None,
    };
    Some(Terminal { value, store: store(lab, &c.store) })
}

fn store<'a>(lab: &'a Lab, store: &Store<'a>) -> Store<'a, Closure<'a>> {
    let Ok(loaded) = store.try_map(|method| Ok::<_, Infallible>(closure(lab, method)));
    loaded
}

/// Closes `abs` over the smallest stack: one fresh variable for each location that it mentions.
fn closure<'a>(lab: &'a Lab, abs: Abs<'a>) -> Closure<'a> {
    let mut occurrences = lab.vec();
    abs.body.for_each_loc(&mut |loc| occurrences.push(loc));
    let mut stack = Stack::EMPTY;
    if occurrences.is_empty() {
        return Closure { stack, abs };
    }
    let mut taken = HashSet::from([abs.param]);
    collect_names(abs.body, &mut taken);
    let mut variables = HashMap::new();
    let mut number = 0;
    for loc in occurrences {
        variables.entry(loc).or_insert_with(|| {
            let x = next_fresh(&mut number, &taken);
            stack = stack.push(lab, (x, Value::Loc(loc)));
            x
        });
    }
    Closure { stack, abs: Abs { body: replace_locations(lab, abs.body, &variables), ..abs } }
}

/// Counts on from `number`. `Name::fresh` starts anew each time, which would be quadratic.
fn next_fresh(number: &mut u32, taken: &HashSet<Name>) -> Name {
    loop {
        *number += 1;
        let x = Name::letter('v').numbered(*number);
        if !taken.contains(&x) {
            return x;
        }
    }
}

fn collect_names(term: Term<'_>, names: &mut HashSet<Name>) {
    match term.kind {
        Kind::Var(x) => _ = names.insert(x),
        kind => deep(|| {
            kind.for_each_child(|binder, child| {
                names.extend(binder);
                collect_names(child, names);
            });
        }),
    }
}

fn replace_locations<'a>(lab: &'a Lab, term: Term<'a>, variables: &HashMap<Loc, Name>) -> Term<'a> {
    let replace = |a| replace_locations(lab, a, variables);
    match term.kind {
        Kind::Loc(loc) => Kind::Var(variables[&loc]).term(lab),
        kind => deep(|| kind.map(lab, replace, |b| Abs { body: replace(b.body), ..b })).term(lab),
    }
}
