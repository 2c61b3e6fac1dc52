//! A decision procedure for comparisons between variables and constants, over a dense order.
//!
//! The conditions have a model unless the closure of `≤` has a cycle through a `<`, or joins two
//! things that must differ.

use super::{Condition, Solution, Tree, UNDECIDED};

/// What is known of two things, weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Known {
    Nothing,
    AtMost,
    Less,
}

/// Undecided if a condition has arithmetic.
pub fn solve(conditions: &[Condition<'_>]) -> Solution {
    let mut things = Vec::new();
    for side in conditions.iter().flat_map(|condition| condition.sides) {
        match side {
            Tree::Arithmetic(..) => return Err(UNDECIDED),
            _ => things.extend((!things.contains(&side)).then_some(side)),
        }
    }
    let index = |side| things.iter().position(|&thing| thing == side).unwrap_or(0);
    let of_constants = |a, b| {
        if matches!((a, b), (Tree::Number(m), Tree::Number(n)) if m < n) {
            Known::Less
        } else {
            Known::Nothing
        }
    };
    let mut known: Vec<Vec<_>> = things
        .iter()
        .map(|&a| {
            things
                .iter()
                .map(|&b| if a == b { Known::AtMost } else { of_constants(a, b) })
                .collect()
        })
        .collect();
    let mut distinct = Vec::new();
    for condition in conditions {
        let [a, b] = condition.sides.map(index);
        match (condition.is_equality, condition.is_true) {
            (false, true) => learn(&mut known, a, b, Known::Less),
            (false, false) => learn(&mut known, b, a, Known::AtMost),
            (true, true) => [(a, b), (b, a)]
                .into_iter()
                .for_each(|(a, b)| learn(&mut known, a, b, Known::AtMost)),
            (true, false) => distinct.push((a, b)),
        }
    }
    let is_same =
        |a: usize, b: usize| known[a][b] != Known::Nothing && known[b][a] != Known::Nothing;
    if (0..things.len()).any(|a| known[a][a] == Known::Less)
        || distinct.iter().any(|&(a, b)| is_same(a, b))
    {
        return Ok(None);
    }
    let mut model = vec![0.0; Condition::variables(conditions)];
    for (thing, value) in things.iter().zip(values(&things, &known)) {
        if let Tree::Variable(index) = *thing {
            model[index] = value;
        }
    }
    // Floats are not quite dense.
    conditions
        .iter()
        .all(|condition| condition.holds_in(&model))
        .then_some(Some(model))
        .ok_or(UNDECIDED)
}

/// Adds one fact, and all that follows from it.
fn learn(known: &mut [Vec<Known>], a: usize, b: usize, fact: Known) {
    let from_b = known[b].clone();
    for row in known.iter_mut().filter(|row| row[a] != Known::Nothing) {
        let to_b = row[a].max(fact);
        for (entry, &onward) in
            row.iter_mut().zip(&from_b).filter(|(_, onward)| **onward != Known::Nothing)
        {
            *entry = to_b.max(onward).max(*entry);
        }
    }
}

/// From the least thing up, each gets a value of its own unless it must equal another.
fn values(things: &[Tree<'_>], known: &[Vec<Known>]) -> Vec<f64> {
    let at_most = |a: usize, b: usize| known[a][b] != Known::Nothing;
    let mut values: Vec<_> = things
        .iter()
        .map(|thing| if let Tree::Number(n) = *thing { Some(n) } else { None })
        .collect();
    let mut order: Vec<_> = (0..things.len()).collect();
    order.sort_by_key(|&b| (0..things.len()).filter(|&a| at_most(a, b)).count());
    for a in order {
        let assigned = || values.iter().enumerate().filter_map(|(b, value)| Some((b, (*value)?)));
        let low = assigned()
            .filter(|&(b, _)| at_most(b, a))
            .fold(f64::NEG_INFINITY, |low, (_, value)| low.max(value));
        let high = assigned()
            .filter(|&(b, _)| at_most(a, b))
            .fold(f64::INFINITY, |high, (_, value)| high.min(value));
        let start = if low.is_finite() { low } else { high.min(0.0) - things.len() as f64 - 1.0 };
        let whole = (1..=things.len() + 1).map(|step| start.floor() + step as f64);
        let mut candidates =
            whole.chain((1..60).map(|halvings| start + (high - start) / 2_f64.powi(halvings)));
        let is_free = |&value: &f64| value < high && assigned().all(|(_, other)| other != value);
        values[a] = Some(if low == high { low } else { candidates.find(is_free).unwrap_or(start) });
    }
    values.into_iter().flatten().collect()
}
