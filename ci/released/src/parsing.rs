//! The lexicon, tokens and the parser.

use std::ops::Range;
use std::str::FromStr;

use semoracle::{Lab, Lexicon, Name, Parsed, Parser, Role, SyntaxError, Token, TokenKind};

fn lexicon() {
    let _: Lexicon =
        const { Lexicon::new(&[]).aliases(&[]).comment("").name_characters("").with_hole() };
    let _: fn(&'static [&'static str]) -> Lexicon = Lexicon::new;
    let _: fn(Lexicon, &'static [(&'static str, &'static str)]) -> Lexicon = Lexicon::aliases;
    let _: fn(Lexicon, &'static str) -> Lexicon = Lexicon::comment;
    let _: fn(Lexicon, &'static str) -> Lexicon = Lexicon::name_characters;
    let _: fn(Lexicon) -> Lexicon = Lexicon::with_hole;
}

fn tokens(token: Token) {
    let _: (TokenKind, Range<usize>) = (token.kind, token.span);
    let _: fn(&'static str) -> TokenKind = TokenKind::Symbol;
    let _: [TokenKind; 5] =
        [TokenKind::Name, TokenKind::Number, TokenKind::String, TokenKind::Unknown, TokenKind::End];
}

fn roles() {
    let _: fn(&'static str) -> Role = Role::Sort;
    let _: fn(&'static str) -> Role = Role::Name;
    let _: Role = Role::Optional;
}

fn errors<'a, 't, Message: Into<String>>(error: SyntaxError) {
    let _: (String, Range<usize>) = (error.message, error.span);
    let _: fn(Range<usize>, Message) -> SyntaxError = SyntaxError::new;
    let _: fn(&Parser<'a, 't>, usize, Message) -> SyntaxError = Parser::error;
    let _: fn(&Parser<'a, 't>, &str) -> SyntaxError = Parser::unexpected;
}

fn looking<'a, 't>(parser: &Parser<'a, 't>) {
    let _: &'a Lab = parser.lab;
    let _: for<'p> fn(&'p Parser<'a, 't>) -> &'p [Token] = Parser::ahead;
    let _: fn(&Parser<'a, 't>) -> TokenKind = Parser::peek;
    let _: fn(&Parser<'a, 't>) -> &'t str = Parser::peek_text;
    let _: fn(&Parser<'a, 't>, &Token) -> &'t str = Parser::text_of;
    let _: fn(&Parser<'a, 't>, &str) -> bool = Parser::at;
    let _: fn(&Parser<'a, 't>, Name) -> bool = Parser::is_bound;
    let _: fn(&Parser<'a, 't>) -> usize = Parser::position;
    let _: fn(&Parser<'a, 't>, usize) -> Range<usize> = Parser::span_from;
}

fn reading<'a, 't, N: FromStr>() {
    let _: fn(&mut Parser<'a, 't>) -> &'t str = Parser::advance;
    let _: fn(&mut Parser<'a, 't>, &str) -> bool = Parser::eat;
    let _: fn(&mut Parser<'a, 't>, &str) -> bool = Parser::eat_word;
    let _: fn(&mut Parser<'a, 't>, &str) -> Parsed<()> = Parser::expect;
    let _: fn(&mut Parser<'a, 't>, &'static str) -> Parsed<Name> = Parser::name;
    let _: fn(&mut Parser<'a, 't>, &str) -> Parsed<N> = Parser::number::<N>;
    let _: fn(&mut Parser<'a, 't>) -> Parsed<Name> = Parser::variable;
    let _: fn(&mut Parser<'a, 't>, &'static str, usize) -> Parsed<()> = Parser::link;
    let _: fn(&mut Parser<'a, 't>, Role, usize) = Parser::mark;
}

fn nesting<'a, 't, T, Once, Each>()
where
    Once: FnOnce(&mut Parser<'a, 't>) -> Parsed<T>,
    Each: FnMut(&mut Parser<'a, 't>) -> Parsed<T>,
{
    let _: fn(&'a Lab, &Lexicon, &'t str, Once) -> Parsed<T> = Parser::parse::<T>;
    let _: fn(&mut Parser<'a, 't>, &[Name], Once) -> Parsed<T> = Parser::binding::<T>;
    let _: fn(&mut Parser<'a, 't>, Once) -> Parsed<T> = Parser::open::<T>;
    let _: fn(&mut Parser<'a, 't>, &'static str, Once) -> Parsed<T> = Parser::phrase::<T>;
    let _: fn(&mut Parser<'a, 't>, &str, &str, Each) -> Parsed<Vec<T>> = Parser::list::<T>;
}
