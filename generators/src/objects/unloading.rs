//! States of the unloading machine, with any code and with open terms.

use semoracle_machines::objects::zam::Arg;
use semoracle_machines::objects::zam::unload::{Decompilation, Item, Terms};
use semoracle_machines::objects::{Dialect, Kind, Loc, Term};
use semoracle_machines::{Lab, List, Name};

use super::bytecode::machine_state;
use super::probes::{Atoms, Probes};
use crate::Choices;

/// Where `•` may be on the argument stack.
#[derive(Clone, Copy, PartialEq)]
pub enum Holes {
    Nowhere,
    /// In one reduction context, below which are only values and marks.
    InContext,
    /// In that context, and in the other terms too.
    Anywhere,
}

/// The code and the marks of a [`machine_state`], with terms for its values. Those from some place
/// of the stack down are locations and functions.
pub fn unloading_state<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    holes: Holes,
) -> Decompilation<'a> {
    let state = machine_state(lab, choices);
    let mut probes = Probes::new(lab, choices, Dialect::FULL);
    let atoms = probes.variables(&[]).push(lab, Kind::Loc(Loc(0)).term(lab));
    let on_stack = if holes == Holes::Anywhere { probes.with(atoms, Name::HOLE) } else { atoms };
    let env: Vec<_> = state.env.iter().map(|_| probes.term(atoms, 1)).collect();
    let values = state.args.iter().filter(|arg| matches!(arg, Arg::Value(_))).count();
    let split = probes.choices.below(values.max(1));
    let mut terms = (0..).map(|index| match index {
        _ if index > split => value(&mut probes, on_stack),
        _ if index == split && holes != Holes::Nowhere => probes.reduction_context(atoms, 2),
        _ => probes.term(on_stack, 1),
    });
    let items = state.args.iter().filter_map(|arg| match arg {
        Arg::Mark => Some(Item::Mark),
        Arg::Value(_) => terms.next().map(Item::Term),
    });
    Decompilation {
        ops: state.ops,
        env: Terms { list: List::of(lab, &env), variables: 0 },
        stack: List::of(lab, &items.collect::<Vec<_>>()),
        returns: state.returns,
    }
}

fn value<'a>(probes: &mut Probes<'a, '_, '_>, atoms: Atoms<'a>) -> Term<'a> {
    let kind = match probes.choices.chance(50) {
        false => Kind::Loc(Loc(0)),
        true => Kind::Lambda(probes.abstraction(atoms, 1)),
    };
    kind.term(probes.lab)
}
