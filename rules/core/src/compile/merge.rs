//! Joins the rules of a procedure into one tree.
//!
//! Rules that start alike share that start. So a term is split into a context once for all rules,
//! and two rules for a conditional evaluate its test once.

use super::code::{Block, End, Op, Reg};
use crate::term::Head;

/// What is left of one rule.
#[derive(Clone, Copy)]
struct Rest<'b> {
    ops: &'b [Op],
    end: &'b End,
}

/// If `is_ordered`, the first rule that gives an answer must still give the first.
pub fn merge(rules: &[Block], is_ordered: bool) -> Block {
    let rests = rules.iter().map(|rule| Rest { ops: &rule.ops, end: &rule.end });
    merged(rests.collect(), is_ordered)
}

fn merged(mut rests: Vec<Rest<'_>>, is_ordered: bool) -> Block {
    if let [only] = rests[..] {
        return Block { ops: only.ops.to_vec(), end: only.end.clone() };
    }
    let mut ops = Vec::new();
    while let Some(op) = rests.first().and_then(|rest| shareable(rest, is_ordered))
        && rests.iter().all(|rest| rest.ops.first() == Some(op))
    {
        ops.push(op.clone());
        for rest in &mut rests {
            rest.ops = &rest.ops[1..];
        }
    }
    let groups = grouped(rests, is_ordered).into_iter().map(|group| merged(group, is_ordered));
    let mut branches = switched(groups.collect(), is_ordered);
    match &branches[..] {
        [only] if only.ops.is_empty() => Block { ops, end: branches.remove(0).end },
        _ => Block { ops, end: End::Branch(branches) },
    }
}

fn shareable<'b>(rest: &Rest<'b>, is_ordered: bool) -> Option<&'b Op> {
    rest.ops.first().filter(|op| !(is_ordered && op.may_branch()))
}

fn unpacked(ops: &[Op]) -> Option<(Reg, Head)> {
    match ops.first() {
        Some(&Op::Unpack { from, head, .. }) => Some((from, head)),
        _ => None,
    }
}

/// Whether both start by unpacking one term, as different forms.
fn exclude_each_other(one: &[Op], other: &[Op]) -> bool {
    unpacked(one).zip(unpacked(other)).is_some_and(|(a, b)| a.0 == b.0 && a.1 != b.1)
}

fn grouped(rests: Vec<Rest<'_>>, is_ordered: bool) -> Vec<Vec<Rest<'_>>> {
    let mut groups: Vec<Vec<Rest<'_>>> = Vec::new();
    for rest in rests {
        let is_alike = |group: &Vec<Rest<'_>>| {
            shareable(&rest, is_ordered).is_some_and(|op| group[0].ops.first() == Some(op))
        };
        let is_in_the_way =
            |group: &Vec<Rest<'_>>| is_ordered && !exclude_each_other(group[0].ops, rest.ops);
        match groups.iter_mut().rfind(|group| is_alike(group) || is_in_the_way(group)) {
            Some(group) if is_alike(group) => group.push(rest),
            _ => groups.push(vec![rest]),
        }
    }
    groups
}

fn switched(blocks: Vec<Block>, is_ordered: bool) -> Vec<Block> {
    let mut switches: Vec<Vec<Block>> = Vec::new();
    for block in blocks {
        let nearest = if is_ordered { switches.len().saturating_sub(1) } else { 0 };
        let fits = |arms: &&mut Vec<Block>| {
            arms.len() < usize::from(u16::MAX)
                && arms.iter().all(|arm| exclude_each_other(&arm.ops, &block.ops))
        };
        match switches[nearest..].iter_mut().find(fits) {
            Some(arms) => arms.push(block),
            None => switches.push(vec![block]),
        }
    }
    switches.into_iter().map(switch).collect()
}

fn switch(mut arms: Vec<Block>) -> Block {
    if arms.len() == 1 {
        return arms.remove(0);
    }
    let mut subject = 0;
    let mut arm_by_head = Vec::new();
    for (index, (from, head)) in arms.iter().filter_map(|arm| unpacked(&arm.ops)).enumerate() {
        subject = from;
        arm_by_head.resize(arm_by_head.len().max(head as usize + 1), u16::MAX);
        arm_by_head[head as usize] = index as u16;
    }
    Block { ops: Vec::new(), end: End::Switch { subject, arm_by_head: arm_by_head.into(), arms } }
}
