//! Racket's lexical syntax, of which a lexicon can describe only a part.
//!
//! A text is masked for the lexicon, with every byte kept in its place: comments become blanks,
//! brackets become parentheses, and each word that is not plain becomes a name of its length.

use std::collections::HashMap;
use std::ops::Range;

use super::words::{self, Word, is_blank, is_delimiter};
use crate::{Parsed, SyntaxError, clipped};

/// What masking took out of a text.
#[derive(Default)]
pub struct Hidden {
    /// By where they start.
    pub words: HashMap<usize, Word>,
    /// Whether the text starts with `#lang racket`.
    pub is_racket: bool,
}

struct Reader<'t> {
    text: &'t str,
    at: usize,
    masked: Vec<u8>,
    hidden: Hidden,
    /// The closing bracket of each list that is open.
    open: Vec<char>,
    /// Each `#;` whose datum has not ended: where it is, and how many lists were open there.
    skips: Vec<(usize, usize)>,
}

/// The masked text, and what it hides.
pub fn mask(text: &str) -> Parsed<(String, Hidden)> {
    let mut reader = Reader {
        text,
        at: 0,
        masked: text.into(),
        hidden: Hidden::default(),
        open: Vec::new(),
        skips: Vec::new(),
    };
    while let Some(first) = reader.rest().chars().next() {
        reader.lexeme(first)?;
    }
    if let Some(&(start, _)) = reader.skips.last() {
        return Err(SyntaxError::new(start..start + 2, NOTHING_TO_SKIP));
    }
    Ok((String::from_utf8_lossy(&reader.masked).into_owned(), reader.hidden))
}

const NOTHING_TO_SKIP: &str = "`#;` needs a datum after it";

impl<'t> Reader<'t> {
    fn rest(&self) -> &'t str {
        &self.text[self.at..]
    }

    fn lexeme(&mut self, first: char) -> Parsed<()> {
        let start = self.at;
        let rest = self.rest();
        match first {
            _ if is_blank(first) || first == '\'' => self.at += first.len_utf8(),
            ';' => self.at += rest.find(['\n', '\r']).unwrap_or(rest.len()),
            '(' => self.open_list(')'),
            '[' => self.open_list(']'),
            '{' => self.open_list('}'),
            ')' | ']' | '}' => self.close_list(first)?,
            '`' | ',' => {
                self.at += if rest.starts_with(",@") { 2 } else { 1 };
                self.refuse(start, "quasiquotation is outside the calculus; use `list`")?;
            }
            '"' => {
                self.string()?;
                self.refuse(start, "strings are outside the calculus; use a symbol")?;
                self.end_datum();
            }
            '#' if rest.starts_with("#|") => self.block_comment()?,
            '#' if rest.starts_with("#;") => {
                self.skips.push((start, self.open.len()));
                self.at += 2;
            }
            '#' if rest.starts_with("#lang ") => self.language()?,
            _ => self.word()?,
        }
        Ok(())
    }

    fn open_list(&mut self, close: char) {
        self.open.push(close);
        self.masked[self.at] = b'(';
        self.at += 1;
    }

    fn close_list(&mut self, found: char) -> Parsed<()> {
        let here = self.at..self.at + 1;
        if self.skips.last().is_some_and(|&(_, depth)| depth == self.open.len()) {
            return Err(SyntaxError::new(here, NOTHING_TO_SKIP));
        }
        match self.open.pop() {
            Some(close) if close == found => self.masked[self.at] = b')',
            Some(close) => {
                return Err(SyntaxError::new(here, format!("expected `{close}`, found `{found}`")));
            }
            None => {}
        }
        self.at += 1;
        self.end_datum();
        Ok(())
    }

    fn end_datum(&mut self) {
        if let Some((start, _)) = self.skips.pop_if(|(_, depth)| *depth == self.open.len())
            && self.skips.is_empty()
        {
            self.masked[start..self.at].fill(b' ');
        }
    }

    fn string(&mut self) -> Parsed<()> {
        let mut bytes = self.rest().bytes().enumerate().skip(1);
        while let Some((index, byte)) = bytes.next() {
            if byte == b'"' {
                self.at += index + 1;
                return Ok(());
            } else if byte == b'\\' {
                bytes.next();
            }
        }
        Err(SyntaxError::new(self.at..self.at + 1, "this string is not closed"))
    }

    fn block_comment(&mut self) -> Parsed<()> {
        let start = self.at;
        let mut depth = 0;
        loop {
            match self.text.as_bytes()[self.at..] {
                [b'#', b'|', ..] => depth += 1,
                [b'|', b'#', ..] => depth -= 1,
                [] => return Err(not_closed(start..start + 2)),
                _ => {
                    self.at += 1;
                    continue;
                }
            }
            self.at += 2;
            if depth == 0 {
                self.masked[start..self.at].fill(b' ');
                return Ok(());
            }
        }
    }

    fn language(&mut self) -> Parsed<()> {
        let start = self.at;
        let name = self.rest()["#lang ".len()..].split(is_blank).next().unwrap_or_default();
        self.at += "#lang ".len() + name.len();
        if self.hidden.is_racket || !matches!(name, "racket" | "racket/base") {
            let message = "a program may have one `#lang`, which is `racket` or `racket/base`";
            return Err(SyntaxError::new(start..self.at, message));
        }
        self.hidden.is_racket = true;
        self.masked[start..self.at].fill(b' ');
        Ok(())
    }

    fn word(&mut self) -> Parsed<()> {
        let start = self.at;
        self.at += self.word_length()?;
        let word = &self.text[start..self.at];
        if !words::is_plain(word) {
            match words::read(word) {
                Ok(meaning) => _ = self.hidden.words.insert(start, meaning),
                Err(reason) => self.refuse(start, reason)?,
            }
            self.masked[start..self.at].fill(b'x');
        }
        // In `#(1)`, `#hash()`, `#rx"a"` and `#'a`, the datum goes on.
        let is_prefix = matches!(word, "#" | "#&" | "#s" | "#rx" | "#px")
            || word.starts_with("#hash")
            || word.strip_prefix('#').is_some_and(words::is_digits);
        if !is_prefix {
            self.end_datum();
        }
        Ok(())
    }

    fn word_length(&self) -> Parsed<usize> {
        let rest = self.rest();
        let is_lambda =
            rest.strip_prefix('\\').is_some_and(|after| after.starts_with(is_delimiter))
                && self.text[..self.at].trim_end().ends_with('(');
        if is_lambda && !self.hidden.is_racket {
            return Ok(1);
        }
        let mut in_bars = false;
        let mut characters = rest.char_indices();
        while let Some((index, c)) = characters.next() {
            match c {
                '|' => in_bars = !in_bars,
                _ if in_bars => {}
                '\\' if characters.next().is_none() => {
                    return Err(not_closed(self.at + index..self.at + index + 1));
                }
                _ if is_delimiter(c) => return Ok(index),
                _ => {}
            }
        }
        if in_bars { Err(not_closed(self.at..self.text.len())) } else { Ok(rest.len()) }
    }

    /// Refuses what was read since `start`, unless it is commented out.
    fn refuse(&self, start: usize, reason: &str) -> Parsed<()> {
        if !self.skips.is_empty() {
            return Ok(());
        }
        let found = clipped(&self.text[start..self.at], 60);
        Err(SyntaxError::new(start..self.at, format!("found `{found}`: {reason}")))
    }
}

/// The reader gets a text only up to the lexicon's last token.
fn not_closed(span: Range<usize>) -> SyntaxError {
    SyntaxError::new(span, "this is not closed")
}
