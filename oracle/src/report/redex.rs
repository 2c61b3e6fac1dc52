//! Finding the redex in a state by comparing its text with that of the next, for any machine.

use std::ops::Range;

const OPEN: [char; 4] = ['(', '[', '{', '⟨'];
const CLOSE: [char; 4] = [')', ']', '}', '⟩'];

/// These reach as far to the right as they can.
const BINDERS: [&str; 7] = ["let ", "letrec ", "grant ", "test ", "if ", "mark ", "try "];

/// The part of `before` that is gone in `after`, widened to a phrase with balanced brackets.
pub fn find(before: &str, after: &str) -> Option<Range<usize>> {
    let (mut old, mut new, mut offset) = (before, after, 0);
    // The parts of a configuration change apart, and the redex is in the first that does.
    loop {
        let (olds, news) = (components(old), components(new));
        let is_alike = olds.len() > 1 && olds.len() == news.len();
        let differs = |(a, b): &(Range<usize>, Range<usize>)| old[a.clone()] != new[b.clone()];
        let Some((a, b)) = olds.into_iter().zip(news).find(differs).filter(|_| is_alike) else {
            return changed(old, new).map(|at| offset + at.start..offset + at.end);
        };
        (offset, old, new) = (offset + a.start, &old[a], &new[b]);
    }
}

/// Each character with its place, and the depth of brackets just after it.
fn depths(text: &str) -> impl Iterator<Item = (usize, char, isize)> {
    text.char_indices().scan(0, |depth, (at, c)| {
        *depth += isize::from(OPEN.contains(&c)) - isize::from(CLOSE.contains(&c));
        Some((at, c, *depth))
    })
}

/// The parts of `(a, b, c)`; none if `text` is no tuple.
fn components(text: &str) -> Vec<Range<usize>> {
    let closing = depths(text).find(|&(_, _, depth)| depth == 0);
    let Some((end, _, _)) = closing.filter(|&(at, c, _)| at > 0 && at + c.len_utf8() == text.len())
    else {
        return Vec::new();
    };
    let marks =
        depths(text).filter(|&(at, c, depth)| at == 0 || at == end || c == ',' && depth == 1);
    let marks: Vec<_> = marks.collect();
    marks.windows(2).map(|pair| pair[0].0 + pair[0].1.len_utf8()..pair[1].0).collect()
}

fn changed(before: &str, after: &str) -> Option<Range<usize>> {
    let same = |(a, b): (char, char)| (a == b).then_some(a.len_utf8());
    let prefix: usize = before.chars().zip(after.chars()).map_while(same).sum();
    let (old, new) = (&before[prefix..], &after[prefix..]);
    let suffix: usize = old.chars().rev().zip(new.chars().rev()).map_while(same).sum();
    if old.is_empty() && new.is_empty() {
        return None;
    }
    let (mut start, mut end) = (prefix, before.len() - suffix);
    // A space or a dot at an edge of the change joins it to what lies beyond, such as an argument.
    let joins = |c: char| c == ' ' || c == '.';
    if before[start..end].ends_with(joins) {
        end += operand(before[end..].chars(), OPEN, CLOSE);
    }
    if before[start..end].starts_with(joins) || before[..start].ends_with(char::is_alphanumeric) {
        start -= operand(before[..start].chars().rev(), CLOSE, OPEN);
    }
    if before[..end].ends_with(char::is_alphanumeric) {
        end += before[end..].find(|c: char| !c.is_alphanumeric()).unwrap_or(before.len() - end);
    }
    start -= BINDERS[..3]
        .iter()
        .find(|word| before[..start].ends_with(*word))
        .map_or(0, |word| word.len());
    if BINDERS.iter().any(|word| before[start..].starts_with(word)) {
        let group =
            depths(&before[start..]).find(|&(_, c, depth)| depth < 0 || depth == 0 && c == ',');
        end = end.max(group.map_or(before.len(), |(at, _, _)| start + at));
    }
    let lowest = depths(&before[start..end]).map(|(_, _, depth)| depth).min()?.min(0);
    let last = depths(&before[start..end]).last()?.2;
    start -= to_level(before[..start].chars().rev(), -lowest, CLOSE, OPEN);
    end += to_level(before[end..].chars(), last - lowest, OPEN, CLOSE);
    Some(start..end)
}

/// The bytes of the operand that `chars` start with.
fn operand(chars: impl Iterator<Item = char>, enter: [char; 4], leave: [char; 4]) -> usize {
    let mut depth = 0;
    let within = chars.take_while(|c| {
        depth += isize::from(enter.contains(c)) - isize::from(leave.contains(c));
        depth > 0 || depth == 0 && !matches!(c, ' ' | ',' | ';')
    });
    within.map(char::len_utf8).sum()
}

/// The bytes of `chars` that it takes to get out of `depth` brackets.
fn to_level(
    chars: impl Iterator<Item = char>,
    mut depth: isize,
    enter: [char; 4],
    leave: [char; 4],
) -> usize {
    let within = chars.take_while(|c| {
        let is_inside = depth > 0;
        depth += isize::from(enter.contains(c)) - isize::from(leave.contains(c));
        is_inside
    });
    within.map(char::len_utf8).sum()
}

/// About `bytes` of `state` around its redex, and where the redex is in that.
pub fn excerpt(
    state: &str,
    redex: Option<Range<usize>>,
    bytes: usize,
) -> (String, Option<Range<usize>>) {
    let wanted = redex.as_ref().map_or(0, |redex| redex.start.saturating_sub(bytes / 4));
    let from = state.floor_char_boundary(wanted.min(state.len().saturating_sub(bytes)));
    let to = state.floor_char_boundary(from + bytes);
    let (lead, trail) = (if from > 0 { "…" } else { "" }, if to < state.len() { "…" } else { "" });
    let place = |at: usize| at.clamp(from, to) - from + lead.len();
    let redex = redex.map(|redex| place(redex.start)..place(redex.end));
    (format!("{lead}{}{trail}", &state[from..to]), redex)
}

/// `state` in pieces, each with whether it is the redex.
pub fn pieces<'t>(
    state: &'t str,
    redex: Option<&Range<usize>>,
) -> impl Iterator<Item = (&'t str, bool)> {
    let Range { start, end } = redex.cloned().unwrap_or_default();
    let pieces = [(&state[..start], false), (&state[start..end], true), (&state[end..], false)];
    pieces.into_iter().filter(|(text, _)| !text.is_empty())
}

#[cfg(test)]
mod tests {
    use semoracle_generators::Choices;

    use super::*;

    #[test]
    fn the_redex_is_found_in_each_style_of_notation() {
        for (before, after, redex) in [
            ("(f (+ 1 2) 4)", "(f 3 4)", "(+ 1 2)"),
            ("π1 ((λx:int. x) 5, 6)", "π1 (5, 6)", "(λx:int. x) 5"),
            ("(clone([]).l, [])", "(clone(ι1).l, [ι1 ↦ []])", "[]"),
            ("(f(ι1.l), [ι1 ↦ [l = ς(s) s]])", "(f(ι1), [ι1 ↦ [l = ς(s) s]])", "ι1.l"),
            ("{}[grant {a} in λ x. x]", "{}[λ x. x]", "grant {a} in λ x. x"),
            (
                "(let x = 0 in let y = 1 in y, 2)",
                "(let y = 1 in y, 2)",
                "let x = 0 in let y = 1 in y",
            ),
            ("{a}[{b}[λ x. x]]", "{a}[λ x. x]", "{b}[λ x. x]"),
        ] {
            assert_eq!(&before[find(before, after).unwrap()], redex);
        }
    }

    #[test]
    fn any_two_texts_give_pieces_that_make_up_the_first() {
        for index in 0..20_000 {
            let mut choices = Choices::random(1, index);
            let mut text = || -> String {
                let length = choices.below(9);
                (0..length)
                    .map(|_| choices.pick(&['(', ')', '⟨', '⟩', ',', ' ', 'λ', 'x', '.']))
                    .collect()
            };
            let (before, after) = (text(), text());
            let (state, redex) = excerpt(&before, find(&before, &after), 100);
            assert_eq!(
                pieces(&state, redex.as_ref()).map(|piece| piece.0).collect::<String>(),
                before
            );
        }
    }
}
