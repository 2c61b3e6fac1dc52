//! Finding the inputs that must be `false`, which leaves conditions on numbers alone.

use super::{Condition, Solution, Tree};

/// Solves `conditions`, with `solve_for_numbers` for those that do not touch `false`.
pub fn solve(
    conditions: &[Condition<'_>],
    solve_for_numbers: fn(&[Condition<'_>]) -> Solution,
) -> Solution {
    let falses = equal_to_false(conditions);
    let mut model = vec![Some(0.0); Condition::variables(conditions)];
    for side in &falses {
        match *side {
            Tree::Variable(index) => model[index] = None,
            Tree::False => {}
            _ => return Ok(None),
        }
    }
    let (of_false, of_numbers): (Vec<Condition<'_>>, Vec<_>) = conditions
        .iter()
        .partition(|condition| condition.sides.iter().any(|side| falses.contains(side)));
    // These hold, or fail, whatever the numbers are.
    if !of_false.iter().all(|condition| condition.holds_in(&model)) {
        return Ok(None);
    }
    let Some(numbers) = solve_for_numbers(&of_numbers)? else { return Ok(None) };
    for (input, number) in model.iter_mut().zip(numbers) {
        *input = input.and(number);
    }
    Ok(Some(model))
}

/// `false`, and every side that equations lead to from it.
fn equal_to_false<'a>(conditions: &[Condition<'a>]) -> Vec<Tree<'a>> {
    let mut falses = vec![Tree::False];
    let mut next = 0;
    while let Some(&known) = falses.get(next) {
        for condition in conditions {
            if condition.is_equality && condition.is_true && condition.sides.contains(&known) {
                let new = condition.sides.into_iter().find(|side| !falses.contains(side));
                falses.extend(new);
            }
        }
        next += 1;
    }
    falses
}
