//! One lexer for every calculus, driven by a table of its symbols.

use std::borrow::Cow;
use std::ops::Range;

use unicode_normalization::UnicodeNormalization;

/// The words and symbols of a calculus.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    symbols: &'static [&'static str],
    aliases: &'static [(&'static str, &'static str)],
    pub(crate) hints: &'static [(&'static str, &'static str)],
    pub(crate) comment: &'static str,
    normalises: bool,
    name_characters: &'static str,
    has_hole: bool,
}

/// What a [`Token`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TokenKind {
    /// A keyword or punctuation, in its main spelling.
    Symbol(&'static str),
    /// An identifier that is no keyword.
    Name,
    /// A run of digits.
    Number,
    /// Text in double quotes, with backslash escapes.
    String,
    /// A character that the calculus has no use for.
    Unknown,
    /// The end of the input.
    End,
}

/// A piece of the input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it is, in bytes.
    pub span: Range<usize>,
}

impl Token {
    /// For a notation that has a lexer of its own.
    #[doc(hidden)]
    pub fn new(kind: TokenKind, span: Range<usize>) -> Token {
        Token { kind, span }
    }
}

impl Lexicon {
    /// A lexicon with these keywords and punctuation, and `//` comments.
    pub const fn new(symbols: &'static [&'static str]) -> Lexicon {
        Lexicon {
            symbols,
            aliases: &[],
            hints: &[],
            comment: "//",
            normalises: false,
            name_characters: "",
            has_hole: false,
        }
    }

    /// Adds other spellings, each with the symbol that it stands for.
    pub const fn aliases(self, aliases: &'static [(&'static str, &'static str)]) -> Lexicon {
        Lexicon { aliases, ..self }
    }

    /// Adds texts that are refused, each with what to write instead, for the error to say.
    #[doc(hidden)]
    pub const fn hints(self, hints: &'static [(&'static str, &'static str)]) -> Lexicon {
        Lexicon { hints, ..self }
    }

    /// Reads words in Unicode's normal form KC, as text pasted from a paper needs: `ﬁrst` is
    /// `first`, `𝑥` is `x`, and `x₁` is `x1`.
    #[doc(hidden)]
    pub const fn normalising(self) -> Lexicon {
        Lexicon { normalises: true, ..self }
    }

    pub(crate) fn has_symbol(&self, symbol: &str) -> bool {
        self.spellings().any(|(spelling, _)| spelling == symbol)
    }

    /// What a word stands for.
    pub(crate) fn spelling<'w>(&self, word: &'w str) -> Cow<'w, str> {
        match self.normalises && !word.is_ascii() {
            true => word.nfkc().collect(),
            false => word.into(),
        }
    }

    /// Sets what starts a comment to the end of the line.
    pub const fn comment(self, comment: &'static str) -> Lexicon {
        Lexicon { comment, ..self }
    }

    /// Lets names start with and contain these characters, as in Scheme.
    pub const fn name_characters(self, name_characters: &'static str) -> Lexicon {
        Lexicon { name_characters, ..self }
    }

    /// Reads `•` as a name, so that the parser of terms reads contexts too.
    pub const fn with_hole(self) -> Lexicon {
        Lexicon { has_hole: true, ..self }
    }

    /// Splits `text` into tokens. The last one is [`TokenKind::End`].
    #[doc(hidden)]
    pub fn tokens(&self, text: &str) -> Vec<Token> {
        let mut tokens = Vec::with_capacity(text.len() / 2 + 1);
        let mut rest = self.skip_blanks(text);
        let mut end = 0;
        while let Some(first) = rest.chars().next() {
            let (kind, length) = self.token(first, rest);
            let start = text.len() - rest.len();
            end = start + length;
            tokens.push(Token { kind, span: start..end });
            rest = self.skip_blanks(&rest[length..]);
        }
        tokens.push(Token { kind: TokenKind::End, span: end..end });
        tokens
    }

    fn skip_blanks<'t>(&self, mut text: &'t str) -> &'t str {
        loop {
            text = text.trim_start_matches(|c: char| {
                c.is_whitespace() || matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
            });
            if !text.starts_with(self.comment) {
                return text;
            }
            text = text.trim_start_matches(|c| c != '\n' && c != '\r');
        }
    }

    fn token(&self, first: char, text: &str) -> (TokenKind, usize) {
        let run = |belongs: &dyn Fn(char) -> bool| text.find(|c| !belongs(c)).unwrap_or(text.len());
        if first.is_ascii_digit() {
            return (TokenKind::Number, run(&|c| c.is_ascii_digit()));
        }
        if first == '•' && self.has_hole {
            return (TokenKind::Name, first.len_utf8());
        }
        if first == '"' {
            return string_length(text).map_or((TokenKind::Unknown, 1), |n| (TokenKind::String, n));
        }
        if self.starts_name(first) {
            let prime = |c| c == '\'' && self.name_characters.is_empty();
            let accent = |c| self.normalises && unicode_normalization::char::is_combining_mark(c);
            let word =
                &text[..run(&|c| self.starts_name(c) || c.is_numeric() || prime(c) || accent(c))];
            let normal = self.spelling(word);
            let keyword = self.spellings().find(|(spelling, _)| [word, &normal].contains(spelling));
            return (
                keyword.map_or(TokenKind::Name, |(_, main)| TokenKind::Symbol(main)),
                word.len(),
            );
        }
        self.spellings()
            .filter(|(spelling, _)| spelling.starts_with(first) && text.starts_with(spelling))
            .max_by_key(|(spelling, _)| spelling.len())
            .map_or((TokenKind::Unknown, first.len_utf8()), |(spelling, main)| {
                (TokenKind::Symbol(main), spelling.len())
            })
    }

    /// Letters such as `λ` that begin a symbol are no part of a name, so `λx` is two tokens.
    fn starts_name(&self, c: char) -> bool {
        if c.is_ascii_alphabetic() || c == '_' || self.name_characters.contains(c) {
            return true;
        }
        c.is_alphabetic() && !self.spellings().any(|(spelling, _)| spelling.starts_with(c))
    }

    fn spellings(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        self.symbols.iter().map(|&symbol| (symbol, symbol)).chain(self.aliases.iter().copied())
    }
}

/// Whether two texts differ only in layout, comments and the spelling of symbols.
pub fn read_alike(tokens: impl Fn(&str) -> Vec<Token>, left: &str, right: &str) -> bool {
    tokens(left).into_iter().zip(tokens(right)).all(|(l, r)| {
        let is_symbol = matches!(l.kind, TokenKind::Symbol(_));
        l.kind == r.kind && (is_symbol || left[l.span] == right[r.span])
    })
}

/// The length of the string literal that `text` starts with, if it is closed on its line.
fn string_length(text: &str) -> Option<usize> {
    let mut bytes = text.bytes().enumerate().skip(1);
    loop {
        match bytes.next()? {
            (index, b'"') => return Some(index + 1),
            (_, b'\n') => return None,
            (_, b'\\') => _ = bytes.next(),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const LEXICON: Lexicon =
        Lexicon::new(&["λ", "let", "<", "⇐", "."]).aliases(&[("\\", "λ"), ("<=", "⇐")]);

    #[test]
    fn spelling_layout_and_comments_do_not_matter() {
        assert!(read_alike(|text| LEXICON.tokens(text), "λx.x ⇐ y", "\\ x\u{a0}. x<=y // note"));
        assert!(!read_alike(|text| LEXICON.tokens(text), "λx.x", "λx.y"));
        assert!(!read_alike(|text| LEXICON.tokens(text), "x", "x x"));
    }

    #[test]
    fn keywords_are_whole_words() {
        let kinds: Vec<_> =
            LEXICON.tokens("let letter 12\"a\\\"\" $").iter().map(|t| t.kind).collect();
        use TokenKind::*;
        assert_eq!(kinds, [Symbol("let"), Name, Number, String, Unknown, End]);
    }
}
