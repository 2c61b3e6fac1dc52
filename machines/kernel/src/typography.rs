//! The characters that text pasted from a PDF brings along.

use crate::{SyntaxError, Token, TokenKind};

fn advice(c: char) -> Option<&'static str> {
    Some(match c {
        '‘' | '’' | '‚' | '′' | '´' => "a typographic quote; write `'`",
        '“' | '”' | '„' | '″' => "a typographic quote; write `\"`",
        '\u{2010}'..='\u{2015}' | '−' => "a typographic dash; write `-`",
        '\u{AD}' => "a soft hyphen; remove it",
        '×' | '∗' => "a typographic sign; write `*`",
        'ﬀ'..='ﬆ' => "a ligature; write its letters apart",
        '\u{1D400}'..='\u{1D7FF}' => "a letter of a mathematical font; write the plain one",
        _ => return None,
    })
}

/// A better error, if such a character is to blame. It often shows only as an unknown name nearby.
pub(crate) fn culprit(text: &str, tokens: &[Token], error: &SyntaxError) -> Option<SyntaxError> {
    let is_suspect = |token: &&Token| match token.kind {
        TokenKind::Unknown => true,
        TokenKind::Name => token.span.contains(&error.span.start),
        _ => false,
    };
    tokens.iter().filter(is_suspect).find_map(|token| {
        let mut characters = text[token.span.clone()].char_indices();
        let (at, c, advice) = characters.find_map(|(at, c)| Some((at, c, advice(c)?)))?;
        let start = token.span.start + at;
        let code = u32::from(c);
        let message = format!("the character `{c}` (U+{code:04X}) is {advice}");
        Some(SyntaxError::new(start..start + c.len_utf8(), message))
    })
}
