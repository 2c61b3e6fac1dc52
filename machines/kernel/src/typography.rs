//! Better errors for what people really type, or paste from a PDF.

use crate::{Lexicon, SyntaxError, Token, TokenKind};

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

/// `error`, with the accepted spelling if the text has one of the usual slips.
pub(crate) fn improve(
    lexicon: &Lexicon,
    text: &str,
    tokens: &[Token],
    error: SyntaxError,
) -> SyntaxError {
    let at = text.floor_char_boundary(error.span.start);
    let start = text[..at].rfind('\n').map_or(0, |newline| newline + 1);
    let line = text[start..].lines().next().unwrap_or_default();
    let advice = if has_foreign_comment(lexicon, line, at - start) {
        format!("a comment starts with `{}`", lexicon.comment)
    } else if let Some((typed, accepted)) = hint(lexicon, text, tokens, at) {
        format!("for `{typed}`, write `{accepted}`")
    } else {
        return culprit(lexicon, text, tokens, &error).unwrap_or(error);
    };
    SyntaxError::new(error.span, format!("{}; {advice}", error.message))
}

/// Whether a comment in the style of some other language starts in `line`, no later than `column`.
fn has_foreign_comment(lexicon: &Lexicon, line: &str, column: usize) -> bool {
    let is_early = |sign: &str| {
        let is_apart = |at: usize| at == 0 || line[..at].ends_with(char::is_whitespace);
        !sign.starts_with(lexicon.comment)
            && line.match_indices(sign).any(|(at, _)| at <= column && is_apart(at))
    };
    ["//", "/*", "# ", "% ", "-- ", ";;"].into_iter().any(is_early)
        || is_early("(*") && line.contains("*)")
        || is_early("; ") && (line.trim_start().starts_with(';') || !lexicon.has_symbol(";"))
}

/// The longest hint whose text starts at the token to blame, or at the one before it and reaches it.
fn hint(
    lexicon: &Lexicon,
    text: &str,
    tokens: &[Token],
    at: usize,
) -> Option<(&'static str, &'static str)> {
    let previous = tokens.iter().map(|token| token.span.start).rfind(|&start| start < at);
    let fits = |typed: &str| {
        let reaches = |start: usize| text[start..].starts_with(typed) && start + typed.len() > at;
        reaches(at) || previous.is_some_and(reaches)
    };
    lexicon
        .hints
        .iter()
        .copied()
        .filter(|(typed, _)| fits(typed))
        .max_by_key(|(typed, _)| typed.len())
}

/// A better error, if a typographic character is to blame. It often shows only as an unknown name.
fn culprit(
    lexicon: &Lexicon,
    text: &str,
    tokens: &[Token],
    error: &SyntaxError,
) -> Option<SyntaxError> {
    let is_suspect = |token: &&Token| match token.kind {
        TokenKind::Unknown => true,
        TokenKind::Name => {
            let word = &text[token.span.clone()];
            token.span.contains(&error.span.start) && lexicon.spelling(word) == word
        }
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

#[cfg(test)]
mod tests {
    use crate::{Lab, Lexicon, Limits, Parser};

    const LEXICON: Lexicon = Lexicon::new(&["fix", "."]).hints(&[("x-y", "x_y")]).normalising();

    /// Reads `fix NAME. NAME`.
    fn read(text: &str) -> Result<String, String> {
        let fix = |parser: &mut Parser<'_, '_>| {
            parser.expect("fix")?;
            let name = parser.name("a name")?;
            parser.expect(".")?;
            parser.binding(&[name], Parser::variable)
        };
        let parsed = Parser::parse(&Lab::new(Limits::SEARCH), &LEXICON, text, fix);
        parsed.map(|name| name.to_string()).map_err(|error| error.message)
    }

    #[test]
    fn words_are_read_in_normal_form() {
        assert_eq!(read("ﬁx ﬁrst. first").unwrap(), "first");
        assert_eq!(read("fix 𝑥₁. x1").unwrap(), "x1");
        assert_eq!(read("fix é. e\u{301}").unwrap(), "é");
    }

    #[test]
    fn an_error_gives_the_accepted_spelling() {
        for text in ["fix x. x # why", "; why\nfix x. x", "(* why *) fix x. x", "fix x. -- why\nx"]
        {
            assert!(read(text).unwrap_err().ends_with("a comment starts with `//`"), "{text}");
        }
        assert!(read("fix x-y. x").unwrap_err().ends_with("for `x-y`, write `x_y`"));
        assert_eq!(read("fix x. y // why").unwrap_err(), "unbound variable `y`");
    }
}
