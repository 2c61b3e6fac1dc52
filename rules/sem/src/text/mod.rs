//! The characters, words and lines of a rule file.

pub mod lexer;
pub mod scan;

use std::ops::Range;

use semoracle_rules::model::{Fault, Span};

/// A stretch of a file whose comments have been blanked.
#[derive(Clone, Copy, Debug)]
pub struct Text<'t> {
    pub file: usize,
    /// The whole file.
    pub all: &'t str,
    pub start: usize,
    pub end: usize,
}

/// `text` with spaces in place of its comments, so that every offset stays the same.
pub fn without_comments(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let mut at = 0;
        while at < line.len() && !line[at..].starts_with("//") {
            at += scan::quoted(&line[at..]).unwrap_or(line.ceil_char_boundary(at + 1) - at);
        }
        plain.push_str(&line[..at]);
        plain.extend(line[at..].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
    }
    plain
}

impl<'t> Text<'t> {
    pub fn whole(file: usize, all: &'t str) -> Text<'t> {
        Text { file, all, start: 0, end: all.len() }
    }

    pub fn as_str(self) -> &'t str {
        &self.all[self.start..self.end]
    }

    /// The stretch at these bytes of the whole file.
    pub fn at(self, bytes: Range<usize>) -> Text<'t> {
        Text { start: bytes.start, end: bytes.end.max(bytes.start), ..self }
    }

    pub fn before(self, other: Text<'t>) -> Text<'t> {
        self.at(self.start..other.start).trimmed()
    }

    pub fn after(self, other: Text<'t>) -> Text<'t> {
        self.at(other.end..self.end).trimmed()
    }

    pub fn through(self, last: Text<'t>) -> Text<'t> {
        self.at(self.start..last.end)
    }

    pub fn trimmed(self) -> Text<'t> {
        let text = self.as_str();
        if text.trim().is_empty() {
            return self.at(self.start..self.start);
        }
        let start = self.end - text.trim_start().len();
        self.at(start..start + text.trim().len())
    }

    pub fn is_empty(self) -> bool {
        self.as_str().trim().is_empty()
    }

    /// Each line, untrimmed, without its end.
    pub fn lines(self) -> impl Iterator<Item = Text<'t>> {
        self.as_str().split('\n').scan(self.start, move |next, line| {
            let start = std::mem::replace(next, *next + line.len() + 1);
            Some(self.at(start..start + line.len()))
        })
    }

    pub fn first_line(self) -> Text<'t> {
        self.lines().next().unwrap_or(self)
    }

    /// Up to the first space.
    pub fn first_word(self) -> Text<'t> {
        let text = self.trimmed();
        text.at(text.start..text.start + text.as_str().split_whitespace().next().map_or(0, str::len))
    }

    /// The bytes between the start of its line and itself.
    pub fn indent(self) -> usize {
        self.start - self.all[..self.start].rfind('\n').map_or(0, |newline| newline + 1)
    }

    pub fn line_number(self) -> usize {
        self.all[..self.start].bytes().filter(|&byte| byte == b'\n').count() + 1
    }

    /// With one space for each run of them.
    pub fn on_one_line(self) -> String {
        self.as_str().split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn span(self) -> Span {
        Span { file: self.file, bytes: self.start..self.end }
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(&self.span(), message)
    }
}

/// "did you mean …?", if one of `known` is close to `word`.
pub fn suggestion<'k>(word: &str, known: impl IntoIterator<Item = &'k str>) -> Option<String> {
    let length = word.chars().count();
    let distance = |known: &str| strsim::osa_distance(&word.to_lowercase(), &known.to_lowercase());
    let near =
        known.into_iter().filter(|known| known.len().abs_diff(word.len()) < 8 && word.len() < 100);
    let (distance, best) = near.map(|known| (distance(known), known)).min()?;
    (distance == 0 || distance <= length.div_ceil(3) && distance < length)
        .then(|| format!("did you mean `{best}`?"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_comment_starts_only_outside_quotes_and_keeps_every_offset() {
        assert_eq!(without_comments("a \"//\" // λ\nb"), "a \"//\"      \nb");
    }
}
