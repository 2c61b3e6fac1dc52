//! Cuts a declaration into pieces before any symbol is known.

use super::Text;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Word,
    Number,
    /// A bracket, or a run of other signs.
    Signs,
    Quoted,
    /// `@` and a word.
    Mark,
}

#[derive(Clone, Copy, Debug)]
pub struct Piece<'t> {
    pub kind: Kind,
    pub text: Text<'t>,
    pub has_space_before: bool,
}

impl Piece<'_> {
    /// Whether it is this very word or symbol, unquoted.
    pub fn is(&self, text: &str) -> bool {
        self.text.as_str() == text
    }

    pub fn is_ellipsis(&self) -> bool {
        self.is("…") || self.is("...")
    }

    /// With plain digits and primes, and without quotes.
    pub fn spelling(&self) -> String {
        match self.kind {
            Kind::Quoted => unquoted(self.text.as_str()),
            Kind::Word => plain_word(self.text.as_str()),
            _ => self.text.as_str().to_owned(),
        }
    }
}

const OPENING: &str = "([{⟨〈⟦⟪⟬⟮⌈⌊⌜⌞⦃⦅⦇⦉⦑⦗❨❪❬❮❰❲❴⁅«‹〈《「『【〔〖〘〚";
const CLOSING: &str = ")]}⟩〉⟧⟫⟭⟯⌉⌋⌝⌟⦄⦆⦈⦊⦒⦘❩❫❭❯❱❳❵⁆»›〉》」』】〕〗〙〛";

/// 1 for an opening bracket, -1 for a closing one, and otherwise 0.
pub fn nesting(symbol: &str) -> isize {
    let mut characters = symbol.chars();
    match (characters.next(), characters.next()) {
        (Some(only), None) => {
            isize::from(OPENING.contains(only)) - isize::from(CLOSING.contains(only))
        }
        _ => 0,
    }
}

fn stands_alone(c: char) -> bool {
    OPENING.contains(c) || CLOSING.contains(c) || ",;□…".contains(c)
}

pub fn is_greek(c: char) -> bool {
    matches!(c, '\u{370}'..='\u{3FF}' | '\u{1F00}'..='\u{1FFF}' | 'µ') && c.is_alphabetic()
}

/// Whether `c` is part of a word, and no letter.
fn is_suffix(c: char) -> bool {
    matches!(c, '0'..='9' | '_' | '\'' | '′' | '″' | '₀'..='₉' | '\u{300}'..='\u{36F}')
}

/// The bytes of the word at the start of `text`, or 0.
pub fn word(text: &str) -> usize {
    let Some(first) = text.chars().next().filter(|c| c.is_alphabetic()) else { return 0 };
    let goes_on = |c: char| is_suffix(c) || c.is_alphabetic() && !is_greek(c) && !is_greek(first);
    text[first.len_utf8()..].find(|c| !goes_on(c)).map_or(text.len(), |end| first.len_utf8() + end)
}

pub fn digits(text: &str) -> usize {
    text.find(|c: char| !c.is_ascii_digit()).unwrap_or(text.len())
}

/// `e₁′` as `e1'`.
pub fn plain_word(word: &str) -> String {
    let plain = |c: char| match c {
        '₀'..='₉' => char::from_digit(u32::from(c) - u32::from('₀'), 10).unwrap_or(c),
        '′' => '\'',
        _ => c,
    };
    word.replace('″', "''").chars().map(plain).collect()
}

/// The bytes of the text in double quotes at the start of `text`, if it ends on its line.
pub fn quoted(text: &str) -> Option<usize> {
    let mut characters = text.strip_prefix('"')?.char_indices();
    loop {
        match characters.next()? {
            (end, '"') => return Some(end + 2),
            (_, '\n') => return None,
            (_, '\\') if characters.as_str().starts_with(['"', '\\']) => _ = characters.next(),
            _ => {}
        }
    }
}

/// Only `\"`, `\\` and `\n` are escapes.
pub fn unquoted(quoted: &str) -> String {
    let mut text = String::new();
    let mut characters = quoted[1..quoted.len() - 1].chars().peekable();
    while let Some(c) = characters.next() {
        match characters.next_if(|next| c == '\\' && "\"\\n".contains(*next)) {
            Some('n') => text.push('\n'),
            escaped => text.push(escaped.unwrap_or(c)),
        }
    }
    text
}

pub fn pieces(text: Text<'_>) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    let mut at = text.start;
    loop {
        let rest = text.all[at..text.end].trim_start();
        let start = text.end - rest.len();
        let Some(first) = rest.chars().next() else { return pieces };
        let has_space_before = start > at;
        let (kind, length) = match first {
            _ if first.is_alphabetic() => (Kind::Word, word(rest)),
            '0'..='9' => (Kind::Number, digits(rest)),
            '"' if let Some(length) = quoted(rest) => (Kind::Quoted, length),
            '@' if (has_space_before || pieces.is_empty()) && word(&rest[1..]) > 2 => {
                (Kind::Mark, 1 + word(&rest[1..]))
            }
            '.' if rest.starts_with("...") => (Kind::Signs, 3),
            _ if stands_alone(first) || first == '"' => (Kind::Signs, first.len_utf8()),
            _ => {
                let ends = |c: char| {
                    c.is_whitespace()
                        || c.is_alphabetic()
                        || c.is_ascii_digit()
                        || stands_alone(c)
                        || c == '"'
                };
                (Kind::Signs, rest.find(ends).unwrap_or(rest.len()))
            }
        };
        at = start + length;
        pieces.push(Piece { kind, text: text.at(start..at), has_space_before });
    }
}

/// The parts of `text` that three spaces, a tab or a line end set apart, outside brackets.
pub fn separated(text: Text<'_>) -> Vec<Text<'_>> {
    let pieces = pieces(text);
    let is_balanced = pieces.iter().map(|piece| nesting(piece.text.as_str())).sum::<isize>() == 0;
    let mut parts: Vec<Text<'_>> = Vec::new();
    let mut depth = 0;
    for piece in pieces {
        let goes_on = |last: &&mut Text<'_>| {
            let gap = &text.all[last.end..piece.text.start];
            depth > 0 && is_balanced || gap.chars().count() < 3 && !gap.contains(['\n', '\t'])
        };
        match parts.last_mut().filter(goes_on) {
            Some(last) => last.end = piece.text.end,
            None => parts.push(piece.text),
        }
        depth += nesting(piece.text.as_str());
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spellings(text: &str) -> Vec<String> {
        pieces(Text::whole(0, text)).iter().map(Piece::spelling).collect()
    }

    #[test]
    fn a_greek_letter_is_the_only_letter_of_its_word() {
        assert_eq!(spellings("λx:σ₁′.eλ"), ["λ", "x", ":", "σ1'", ".", "e", "λ"]);
    }

    #[test]
    fn brackets_stand_alone_and_other_signs_run_together() {
        assert_eq!(spellings("⟨e,-->\"|\"⟩ @bind"), ["⟨", "e", ",", "-->", "|", "⟩", "@bind"]);
    }

    #[test]
    fn three_spaces_separate_only_outside_brackets() {
        let parts = separated(Text::whole(0, "a  b   not (c   d)\n e"));
        assert_eq!(
            parts.iter().map(|part| part.as_str()).collect::<Vec<_>>(),
            ["a  b", "not (c   d)", "e"]
        );
    }
}
