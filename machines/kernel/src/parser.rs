//! A cursor over tokens for recursive-descent parsers, with scopes, limits and located errors.
//!
//! It also notes where each phrase of the input is. The shrinker edits text by those notes and
//! parses the result, so a calculus that has a parser needs no shrinker of its own.

use std::collections::HashMap;
use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use crate::{Lab, Lexicon, Name, Token, TokenKind, clipped, deep, typography};

/// How deeply the phrases of one input may nest.
pub const MAX_NESTING: usize = 50_000;

/// Why an input was refused, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SyntaxError {
    /// What is wrong.
    pub message: String,
    /// The bytes of the input that are to blame.
    pub span: Range<usize>,
}

impl SyntaxError {
    /// An error that blames `span`.
    pub fn new(span: Range<usize>, message: impl Into<String>) -> SyntaxError {
        SyntaxError { message: message.into(), span }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at byte {}", self.message, self.span.start)
    }
}

impl std::error::Error for SyntaxError {}

/// The result of parsing.
pub type Parsed<T> = Result<T, SyntaxError>;

/// A part of the input that can be edited on its own.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Phrase {
    /// Which edits make sense.
    pub role: Role,
    /// Where it is, in bytes.
    pub span: Range<usize>,
}

impl Phrase {
    /// For a notation that has a parser of its own.
    pub fn new(role: Role, span: Range<usize>) -> Phrase {
        Phrase { role, span }
    }
}

/// What may be done to a [`Phrase`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It may be replaced by another phrase of this sort, such as `"term"` or `"type"`.
    Sort(&'static str),
    /// It may be left out, as an item of a list may.
    Optional,
    /// It is a name, and may be replaced by another with this purpose, such as `"a label"`.
    Name(&'static str),
}

/// The state of a parse.
pub struct Parser<'a, 't> {
    /// Where the terms go.
    pub lab: &'a Lab,
    lexicon: Lexicon,
    text: &'t str,
    tokens: Vec<Token>,
    next: usize,
    depth: usize,
    bound: HashMap<Name, usize>,
    phrases: Vec<Phrase>,
}

impl<'a, 't> Parser<'a, 't> {
    /// Parses the whole of `text` with `parse`.
    pub fn parse<T>(
        lab: &'a Lab,
        lexicon: &Lexicon,
        text: &'t str,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        Self::outline(lab, lexicon, text, parse).map(|(parsed, _)| parsed)
    }

    /// Like [`Parser::parse`], and also tells where the phrases are.
    #[doc(hidden)]
    pub fn outline<T>(
        lab: &'a Lab,
        lexicon: &Lexicon,
        text: &'t str,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<(T, Vec<Phrase>)> {
        let mut parser = Parser::start(lab, lexicon, text);
        let error = match parse(&mut parser) {
            Ok(parsed) if parser.peek() == TokenKind::End => return Ok((parsed, parser.phrases)),
            Ok(_) => parser.unexpected("the end of the input"),
            Err(error) => error,
        };
        Err(typography::improve(lexicon, text, &parser.tokens, error))
    }

    fn start(lab: &'a Lab, lexicon: &Lexicon, text: &'t str) -> Self {
        let tokens = lexicon.tokens(text);
        Parser {
            lab,
            lexicon: *lexicon,
            text,
            tokens,
            next: 0,
            depth: 0,
            bound: HashMap::new(),
            phrases: Vec::new(),
        }
    }

    /// The tokens not yet consumed, the end included.
    pub fn ahead(&self) -> &[Token] {
        &self.tokens[self.next..]
    }

    /// What the next token is.
    pub fn peek(&self) -> TokenKind {
        self.ahead()[0].kind
    }

    /// The text of the next token.
    pub fn peek_text(&self) -> &'t str {
        self.text_of(&self.ahead()[0])
    }

    /// The whole input, comments included.
    #[doc(hidden)]
    pub fn text(&self) -> &'t str {
        self.text
    }

    /// The text of `token`.
    pub fn text_of(&self, token: &Token) -> &'t str {
        &self.text[token.span.clone()]
    }

    /// Whether the next token is `symbol`.
    pub fn at(&self, symbol: &str) -> bool {
        matches!(self.peek(), TokenKind::Symbol(next) if next == symbol)
    }

    /// Consumes the next token and returns its text.
    pub fn advance(&mut self) -> &'t str {
        let text = self.peek_text();
        self.next += usize::from(self.peek() != TokenKind::End);
        text
    }

    /// Consumes `symbol` if it is next.
    pub fn eat(&mut self, symbol: &str) -> bool {
        let found = self.at(symbol);
        self.next += usize::from(found);
        found
    }

    /// Consumes the name `word` if it is next: a keyword only where the grammar expects one.
    pub fn eat_word(&mut self, word: &str) -> bool {
        let found =
            self.peek() == TokenKind::Name && self.lexicon.spelling(self.peek_text()) == word;
        self.next += usize::from(found);
        found
    }

    /// Consumes `symbol`, which must be next.
    pub fn expect(&mut self, symbol: &str) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.unexpected(&format!("`{symbol}`"))) }
    }

    /// Consumes a name; `what` says what it is for, as in "a label".
    pub fn name(&mut self, what: &'static str) -> Parsed<Name> {
        if self.peek() != TokenKind::Name || self.peek_text() == "•" {
            return Err(self.unexpected(what));
        }
        let start = self.position();
        let word = self.advance();
        let name = self.name_of(word);
        self.mark(Role::Name(what), start);
        Ok(name)
    }

    /// The name that `word` spells.
    #[doc(hidden)]
    pub fn name_of(&self, word: &str) -> Name {
        Name::new(&self.lexicon.spelling(word))
    }

    /// Consumes a number that fits `N`.
    pub fn number<N: FromStr>(&mut self, what: &str) -> Parsed<N> {
        let start = self.position();
        match self.peek() {
            TokenKind::Number => {
                self.advance().parse().map_err(|_| self.error(start, "this number is too large"))
            }
            _ => Err(self.unexpected(what)),
        }
    }

    /// Consumes a variable, which must be in scope.
    pub fn variable(&mut self) -> Parsed<Name> {
        let start = self.position();
        if self.eat_word("•") {
            return Ok(Name::HOLE);
        }
        let name = self.name("a variable")?;
        if !self.is_bound(name) {
            return Err(self.error(start, format!("unbound variable `{}`", clipped(name, 60))));
        }
        Ok(name)
    }

    /// Whether `name` is in scope. [`Name::UNUSED`] never is.
    pub fn is_bound(&self, name: Name) -> bool {
        name != Name::UNUSED && self.bound.get(&name).is_some_and(|&binders| binders > 0)
    }

    /// Parses with `names` in scope.
    pub fn binding<T>(
        &mut self,
        names: &[Name],
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        for &name in names {
            *self.bound.entry(name).or_default() += 1;
        }
        let parsed = parse(self);
        for &name in names {
            *self.bound.entry(name).or_default() -= 1;
        }
        parsed
    }

    /// Parses with every name in scope, for terms that may be open.
    pub fn open<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let names = self.ahead().iter().filter(|token| token.kind == TokenKind::Name);
        let names: Vec<_> = names.map(|token| self.name_of(self.text_of(token))).collect();
        self.binding(&names, parse)
    }

    /// Parses a phrase of `sort`, one level deeper. All recursion must pass through here.
    pub fn phrase<T>(
        &mut self,
        sort: &'static str,
        parse: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<T> {
        let start = self.position();
        let depth = self.depth;
        self.deepen()?;
        let parsed = deep(|| parse(self))?;
        self.depth = depth;
        self.mark(Role::Sort(sort), start);
        Ok(parsed)
    }

    /// In a loop that builds a left-nested chain: notes the phrase from `start` to here, which is
    /// about to become a part of a larger one.
    pub fn link(&mut self, sort: &'static str, start: usize) -> Parsed<()> {
        self.mark(Role::Sort(sort), start);
        self.deepen()
    }

    /// Parses items with `separator` between them (`""` for none), up to and including `close`.
    pub fn list<T>(
        &mut self,
        separator: &str,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        let mut previous_end = None;
        while !self.eat(close) {
            let start = self.position();
            items.push(item(self)?);
            let end = self.span_from(start).end;
            if self.at(close) {
                // The last item takes the separator before it along.
                self.mark(Role::Optional, previous_end.unwrap_or(start));
            } else if separator.is_empty() || self.eat(separator) {
                self.mark(Role::Optional, start);
            } else {
                return Err(self.unexpected(&format!("`{separator}` or `{close}`")));
            }
            previous_end = Some(end);
        }
        Ok(items)
    }

    /// Notes a phrase from `start` to here.
    pub fn mark(&mut self, role: Role, start: usize) {
        let phrase = Phrase { role, span: self.span_from(start) };
        if self.phrases.last() != Some(&phrase) {
            self.phrases.push(phrase);
        }
    }

    /// Where the next token starts.
    pub fn position(&self) -> usize {
        self.ahead()[0].span.start
    }

    /// The bytes from `start` to the end of the last token consumed.
    pub fn span_from(&self, start: usize) -> Range<usize> {
        start..self.tokens[..self.next].last().map_or(start, |token| token.span.end.max(start))
    }

    /// An error that blames what was consumed since `start`.
    pub fn error(&self, start: usize, message: impl Into<String>) -> SyntaxError {
        SyntaxError::new(self.span_from(start), message)
    }

    /// An error that blames the next token for not being what was `wanted`.
    pub fn unexpected(&self, wanted: &str) -> SyntaxError {
        let text = self.peek_text();
        let found = match (self.peek(), text.chars().next()) {
            (_, None) => "the end of the input".to_owned(),
            (TokenKind::Unknown, Some('"')) => "a string that is not closed".to_owned(),
            (TokenKind::Unknown, Some(c)) => {
                format!("the character `{}` (U+{:04X})", c.escape_debug(), u32::from(c))
            }
            _ => format!("`{}`", clipped(text, 60)),
        };
        SyntaxError::new(self.ahead()[0].span.clone(), format!("expected {wanted}, found {found}"))
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            let message = format!("nested more than {MAX_NESTING} levels deep, which is the limit");
            return Err(SyntaxError::new(self.ahead()[0].span.clone(), message));
        }
        Ok(())
    }
}
