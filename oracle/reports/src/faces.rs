//! Splitting a term into what is set in different type.

use semoracle_engine::notation::Syntax;
use semoracle_kernel::{Lexicon, TokenKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Face {
    Keyword,
    Variable,
    Plain,
}

/// The whole of `text`, in pieces. With no syntax, no word is a keyword.
pub fn faces<'t>(syntax: Option<&dyn Syntax>, text: &'t str) -> Vec<(&'t str, Face)> {
    let tokens = syntax.map_or_else(|| Lexicon::new(&[]).tokens(text), |known| known.tokens(text));
    let mut pieces = Vec::new();
    let mut done = 0;
    for token in tokens {
        let word = &text[token.span.clone()];
        let face = match token.kind {
            TokenKind::Symbol(_) if word.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                Face::Keyword
            }
            TokenKind::Name => Face::Variable,
            _ => continue,
        };
        pieces.extend([(&text[done..token.span.start], Face::Plain), (word, face)]);
        done = token.span.end;
    }
    pieces.push((&text[done..], Face::Plain));
    pieces.retain(|(text, _)| !text.is_empty());
    pieces
}
