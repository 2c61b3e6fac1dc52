//! What a run of characters between delimiters is to Racket's reader.

/// A word that the calculus has a use for.
#[derive(Clone, PartialEq)]
pub enum Word {
    Integer(i64),
    Boolean(bool),
    /// In the one spelling that we print: between bars only if it needs them.
    Symbol(String),
    Dot,
}

/// Whether `c` separates words, and is otherwise ignored.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

pub fn is_delimiter(c: char) -> bool {
    is_blank(c) || "()[]{}\",'`;".contains(c)
}

/// Whether the lexicon reads `word` as one token, and as Racket does.
pub fn is_plain(word: &str) -> bool {
    let is_name = word.chars().all(|c| c.is_ascii_alphanumeric() || "_+-*/=<>?!".contains(c))
        && !word.starts_with(|c: char| c.is_ascii_digit())
        && !(word.starts_with(['+', '-']) && is_number(word));
    is_name || is_numeral(word) || matches!(word, "λ" | "\\" | "#t" | "#f" | "•")
}

/// Digits, perhaps after a minus sign.
pub fn is_numeral(word: &str) -> bool {
    is_digits(word.strip_prefix('-').unwrap_or(word))
}

pub fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The meaning of `word`, or why the calculus has none for it.
pub fn read(word: &str) -> Result<Word, &'static str> {
    match word {
        "." => return Ok(Word::Dot),
        "#true" | "#T" => return Ok(Word::Boolean(true)),
        "#false" | "#F" => return Ok(Word::Boolean(false)),
        _ if is_number(word) => return integer(word, 10),
        _ => {}
    }
    let Some(rest) = word.strip_prefix('#') else { return Ok(symbol(word)) };
    match rest.chars().next().map(|c| c.to_ascii_lowercase()) {
        Some('%') => Ok(symbol(word)),
        Some('x') => integer(&rest[1..], 16),
        Some('d' | 'e') => integer(&rest[1..], 10),
        Some('o') => integer(&rest[1..], 8),
        Some('b') => integer(&rest[1..], 2),
        Some('i') => Err(NO_INTEGER),
        Some('\\') => Err("characters are outside the calculus"),
        Some(':') => Err("keyword arguments are outside the calculus"),
        _ => Err("vectors, and other data written with `#`, are outside the calculus"),
    }
}

const NO_INTEGER: &str = "numbers other than exact integers are outside the calculus";
pub const TOO_LARGE: &str = "this number does not fit in 64 bits";

fn integer(text: &str, radix: u32) -> Result<Word, &'static str> {
    use std::num::IntErrorKind::{NegOverflow, PosOverflow};
    let part = |digits| {
        i64::from_str_radix(digits, radix).map_err(|error| match error.kind() {
            PosOverflow | NegOverflow => TOO_LARGE,
            _ => NO_INTEGER,
        })
    };
    let (above, below) = text.split_once('/').unwrap_or((text, "1"));
    let (above, divisor) = (part(above)?, part(below)?);
    let is_whole = !below.starts_with(['+', '-']) && above.checked_rem(divisor) == Some(0);
    if is_whole { Ok(Word::Integer(above / divisor)) } else { Err(NO_INTEGER) }
}

fn symbol(word: &str) -> Word {
    let mut name = String::new();
    let mut in_bars = false;
    let mut characters = word.chars();
    while let Some(c) = characters.next() {
        match c {
            '|' => in_bars = !in_bars,
            '\\' if !in_bars => name.extend(characters.next()),
            _ => name.push(c),
        }
    }
    let needs_bars = name.contains(|c| is_delimiter(c) || c == '|' || c == '\\')
        || matches!(&*name, "" | "." | "•")
        || name.starts_with('#') && !name.starts_with("#%")
        || is_number(&name);
    Word::Symbol(if needs_bars { format!("|{}|", name.replace('|', "|\\||")) } else { name })
}

/// Whether Racket takes `word` for a decimal number: real, polar or rectangular.
fn is_number(word: &str) -> bool {
    let word = &*word.to_ascii_lowercase();
    let is_imaginary =
        |text: &str| text.starts_with(['+', '-']) && after_real(text).unwrap_or(&text[1..]) == "i";
    let ends_number = |rest: &str| {
        rest.is_empty()
            || is_imaginary(rest)
            || rest.strip_prefix('@').and_then(after_real) == Some("")
    };
    is_imaginary(word) || after_real(word).is_some_and(ends_number)
}

/// What follows the real number that `text` starts with.
fn after_real(text: &str) -> Option<&str> {
    let unsigned = after_sign(text);
    let mut specials = ["inf.0", "nan.0", "inf.f", "nan.f", "inf.t", "nan.t"].into_iter();
    if let Some(rest) = specials.find_map(|special| unsigned.strip_prefix(special)) {
        return (unsigned != text).then_some(rest);
    }
    let rest = match after_digits(unsigned) {
        None => after_digits(unsigned.strip_prefix('.')?)?,
        Some(rest) => match (rest.strip_prefix('/'), rest.strip_prefix('.')) {
            (Some(below), _) => after_digits(below)?,
            (_, Some(places)) => after_digits(places).unwrap_or(places.trim_start_matches('#')),
            _ => rest,
        },
    };
    let exponent = rest.strip_prefix(['e', 'd', 'f', 's', 'l', 't']).map(after_sign);
    Some(exponent.and_then(after_digits).unwrap_or(rest))
}

fn after_sign(text: &str) -> &str {
    text.strip_prefix(['+', '-']).unwrap_or(text)
}

/// A `#` after a digit stands for one that is not known.
fn after_digits(text: &str) -> Option<&str> {
    let rest = text.trim_start_matches(|c: char| c.is_ascii_digit());
    (rest.len() < text.len()).then(|| rest.trim_start_matches('#'))
}
