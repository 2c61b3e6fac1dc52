//! Small helpers for printing.

use std::fmt::{self, Display, Write};

/// Prints `items` with `separator` between them.
pub fn separated<I>(items: I, separator: &str) -> impl Display
where
    I: IntoIterator<Item: Display> + Clone,
{
    fmt::from_fn(move |f| {
        for (index, item) in items.clone().into_iter().enumerate() {
            write!(f, "{}{item}", if index == 0 { "" } else { separator })?;
        }
        Ok(())
    })
}

/// The most that is printed of one value or answer. Terms share their parts, so it can be far more
/// than a run takes to build.
pub const PRINTED_BYTES: usize = 16 << 20;

/// Prints `value`, but stops with `…` after about `bytes`, however large it is.
pub fn clipped(value: impl Display, bytes: usize) -> String {
    struct Bounded(String, usize);

    impl Write for Bounded {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            let room = text.floor_char_boundary(self.1.saturating_sub(self.0.len()));
            self.0.push_str(&text[..room]);
            if room == text.len() { Ok(()) } else { Err(fmt::Error) }
        }
    }

    let mut out = Bounded(String::new(), bytes);
    if write!(out, "{value}").is_err() {
        out.0.push('…');
    }
    out.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn clipping_stops_an_endless_printer_on_a_character_boundary() {
        assert_eq!(clipped(separated(std::iter::repeat("λ"), ","), 7), "λ,λ,…");
        assert_eq!(clipped("λ", 2), "λ");
    }
}
