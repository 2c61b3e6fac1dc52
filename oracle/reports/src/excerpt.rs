//! The part of a state that a report shows, with its redex set apart.

use std::ops::Range;

/// About `bytes` of `state` around its redex, and where the redex is in that.
pub fn around(
    state: &str,
    redex: Option<Range<usize>>,
    bytes: usize,
) -> (String, Option<Range<usize>>) {
    let wanted = redex.as_ref().map_or(0, |redex| redex.start.saturating_sub(bytes / 4));
    let from = state.floor_char_boundary(wanted.min(state.len().saturating_sub(bytes)));
    let to = state.floor_char_boundary(from + bytes);
    let lead = if from > 0 { "…" } else { "" };
    let trail = if to < state.len() { "…" } else { "" };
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
    use super::*;

    #[test]
    fn any_redex_of_any_excerpt_gives_pieces_that_make_it_up() {
        let state = "⟨λx. (x, ι1)⟩ (λy. y)";
        let places: Vec<_> = (0..=state.len()).filter(|&at| state.is_char_boundary(at)).collect();
        for (index, &start) in places.iter().enumerate() {
            for &end in &places[index..] {
                for bytes in [5, 12, 100] {
                    let (text, redex) = around(state, Some(start..end), bytes);
                    let pieces: String =
                        pieces(&text, redex.as_ref()).map(|piece| piece.0).collect();
                    assert_eq!(pieces, text);
                    assert!(state[start..end].contains(&text[redex.unwrap()]));
                }
                assert_eq!(around(state, Some(start..end), 100), (state.into(), Some(start..end)));
            }
        }
    }
}
