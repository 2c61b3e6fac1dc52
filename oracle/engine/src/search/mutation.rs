//! Making a new record of choices from kept ones.

use semoracle_choices::Choices;

#[derive(Clone, Copy)]
enum Edit {
    Redraw,
    Insert,
    Delete,
    Truncate,
    Splice,
}

/// `parent` after a few edits, some of which take a part of `donor`. Neither may be empty.
pub fn mutate(parent: &[u32], donor: &[u32], choices: &mut Choices<'_>) -> Vec<u32> {
    use Edit::*;
    let mut record = parent.to_vec();
    for _ in 0..choices.between(1, 3) {
        let start = choices.below(record.len() + 1);
        let length = choices.between(1, 6);
        let end = record.len().min(start + length);
        match choices.weighted(&[(4, Redraw), (1, Insert), (1, Delete), (2, Truncate), (2, Splice)])
        {
            Redraw => record[start..end].fill(Choices::GAP),
            Insert => _ = record.splice(start..start, vec![Choices::GAP; length]),
            Delete => _ = record.drain(start..end),
            Truncate => record.truncate(start),
            Splice => {
                let part = donor.iter().skip(choices.below(donor.len())).take(4 * length);
                record.splice(start..end, part.copied());
            }
        }
    }
    record
}
