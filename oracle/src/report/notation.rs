//! Splitting a term into what is set in different type.

use semoracle_machines::{Lexicon, TokenKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Face {
    Keyword,
    Variable,
    Plain,
}

/// The whole of `text`, in pieces.
pub fn faces<'t>(lexicon: &Lexicon, text: &'t str) -> Vec<(&'t str, Face)> {
    let (mut pieces, mut done) = (Vec::new(), 0);
    for token in lexicon.tokens(text) {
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
