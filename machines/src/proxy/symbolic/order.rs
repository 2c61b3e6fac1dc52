//! A decision procedure for comparisons between variables and constants, over a dense order.
//!
//! The conditions have a model unless the closure of `≤` has a cycle through a `<`, or joins two
//! things that must differ.

use super::{Condition, Solution, Tree, UNDECIDED, falsity};

/// What is known of two things, weakest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Known {
    Nothing,
    AtMost,
    Less,
}

/// Undecided if a condition has arithmetic.
pub fn solve(conditions: &[Condition<'_>]) -> Solution {
    falsity::solve(conditions, solve_for_numbers)
}

fn solve_for_numbers(conditions: &[Condition<'_>]) -> Solution {
    let mut things = Vec::new();
    for side in conditions.iter().flat_map(|condition| condition.sides) {
        if let Tree::Arithmetic(..) = side {
            return Err(UNDECIDED);
        }
        if !things.contains(&side) {
            things.push(side);
        }
    }
    let index = |side| things.iter().position(|&thing| thing == side).unwrap_or(0);
    let row = |&a| things.iter().map(|&b| known_at_first(a, b)).collect();
    let mut known: Vec<Vec<Known>> = things.iter().map(row).collect();
    let mut distinct = Vec::new();
    for condition in conditions {
        let [a, b] = condition.sides.map(index);
        match (condition.is_equality, condition.is_true) {
            (false, true) => learn(&mut known, a, b, Known::Less),
            (false, false) => learn(&mut known, b, a, Known::AtMost),
            (true, true) => {
                learn(&mut known, a, b, Known::AtMost);
                learn(&mut known, b, a, Known::AtMost);
            }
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
    let mut model = vec![Some(0.0); Condition::variables(conditions)];
    for (thing, value) in things.iter().zip(values(&things, &known)) {
        if let Tree::Variable(index) = *thing {
            model[index] = Some(value);
        }
    }
    // Floats are not quite dense, so there may have been no room for a value.
    let is_model = conditions.iter().all(|condition| condition.holds_in(&model));
    if is_model { Ok(Some(model)) } else { Err(UNDECIDED) }
}

/// What is known of `a` and `b` before any condition.
fn known_at_first<'a>(a: Tree<'a>, b: Tree<'a>) -> Known {
    match (a, b) {
        _ if a == b => Known::AtMost,
        (Tree::Number(m), Tree::Number(n)) if m < n => Known::Less,
        _ => Known::Nothing,
    }
}

/// Adds one fact about `a` and `b`. So all that is at most `a` is at most all that `b` is at most,
/// and is less if any link of that chain is.
fn learn(known: &mut [Vec<Known>], a: usize, b: usize, fact: Known) {
    let from_b = known[b].clone();
    for row in known.iter_mut().filter(|row| row[a] != Known::Nothing) {
        let to_b = row[a].max(fact);
        for (entry, &onward) in row.iter_mut().zip(&from_b) {
            if onward != Known::Nothing {
                *entry = to_b.max(onward).max(*entry);
            }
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
        let (mut low, mut high) = (f64::NEG_INFINITY, f64::INFINITY);
        for (b, &value) in values.iter().enumerate() {
            let Some(value) = value else { continue };
            if at_most(b, a) {
                low = low.max(value);
            }
            if at_most(a, b) {
                high = high.min(value);
            }
        }
        values[a] = Some(if low == high { low } else { unused_between(low, high, &values) });
    }
    values.into_iter().flatten().collect()
}

/// A number between `low` and `high` that is none of `taken`, and is whole if there is room.
fn unused_between(low: f64, high: f64, taken: &[Option<f64>]) -> f64 {
    /// After this many, a float no longer tells the two ends apart.
    const HALVINGS: i32 = 60;
    // Of `taken.len() + 1` whole numbers, one is free.
    let start = if low.is_finite() { low } else { high.min(0.0) - taken.len() as f64 - 1.0 };
    let whole = (1..=taken.len() + 1).map(|step| start.floor() + step as f64);
    let fractions = (1..HALVINGS).map(|halvings| start + (high - start) / 2_f64.powi(halvings));
    let is_free = |&value: &f64| value < high && !taken.contains(&Some(value));
    whole.chain(fractions).find(is_free).unwrap_or(start)
}
