//! Subscripts, which are the tags of variables, and superscripts, which are versions of modules.
//!
//! The lexer's normal form would make plain digits of both.

use super::Dialect;
use crate::rebind::Var;
use crate::{Name, Parsed, Parser, TokenKind, clipped};

const SUBSCRIPTS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// A longer subscript is a part of the identifier, so α-conversion always has tags to spare.
const TAG_DIGITS: usize = 8;

/// `word` without the `digits` at its end, and those as plain digits.
fn split<'w>(word: &'w str, digits: &[char; 10]) -> (&'w str, String) {
    let stem = word.trim_end_matches(digits);
    let plain = |c| char::from_digit(digits.iter().position(|&digit| digit == c)? as u32, 10);
    (stem, word[stem.len()..].chars().filter_map(plain).collect())
}

/// The name by which the parser knows whether `var` is in scope.
pub fn scope_name(var: Var) -> Name {
    if var.tag == 0 { var.name } else { Name::new(&var.to_string()) }
}

impl Dialect {
    /// The variable that `word` spells. Where rebinding goes by identifier, `x` is short for `x₀`.
    fn var(self, p: &Parser<'_, '_>, word: &str) -> Var {
        let (stem, digits) = split(word, &SUBSCRIPTS);
        let name = p.name_of(stem);
        if digits.is_empty() || digits == "0" && (self.has_marks() || self == Dialect::Update) {
            return Var::of(name);
        }
        let is_tag = !digits.starts_with('0') && digits.len() <= TAG_DIGITS && name != Name::UNUSED;
        match digits.parse() {
            Ok(tag) if is_tag => Var { name, tag },
            _ => Var::of(Name::new(&format!("{name}{}", &word[stem.len()..]))),
        }
    }

    /// Consumes a variable that need not be in scope.
    pub fn new_variable(self, p: &mut Parser<'_, '_>) -> Parsed<Var> {
        let word = p.peek_text();
        let name = p.name("a variable")?;
        Ok(if word.is_ascii() { Var::of(name) } else { self.var(p, word) })
    }

    /// Consumes a variable in scope. A function of the library has no tag, so there `f₁` is `f1`.
    pub fn variable(self, p: &mut Parser<'_, '_>) -> Parsed<Var> {
        let word = p.peek_text();
        if !word.ends_with(SUBSCRIPTS) {
            return p.variable().map(Var::of);
        }
        let start = p.position();
        let var = self.new_variable(p)?;
        let mut readings = [var, Var::of(p.name_of(word))].into_iter();
        let bound = readings.find(|&reading| p.is_bound(scope_name(reading)));
        bound.ok_or_else(|| p.error(start, format!("unbound variable `{}`", clipped(word, 60))))
    }

    /// Parses with every variable in scope, whatever its tag.
    pub fn open<'a, 't, T>(
        self,
        p: &mut Parser<'a, 't>,
        parse: impl FnOnce(&mut Parser<'a, 't>) -> Parsed<T>,
    ) -> Parsed<T> {
        let words = p.ahead().iter().filter(|token| token.kind == TokenKind::Name);
        let names = Vec::from_iter(words.map(|word| scope_name(self.var(p, p.text_of(word)))));
        p.binding(&names, parse)
    }
}

/// Consumes `M`, `M^n` or `Mⁿ`.
pub fn module_name(p: &mut Parser<'_, '_>) -> Parsed<(Name, Option<u32>)> {
    let start = p.position();
    let (stem, digits) = split(p.peek_text(), &SUPERSCRIPTS);
    let name = p.name("a module")?;
    if p.eat("^") {
        return Ok((name, Some(p.number("a version")?)));
    }
    if digits.is_empty() {
        return Ok((name, None));
    }
    let version = digits.parse().map_err(|_| p.error(start, "this version is too large"))?;
    Ok((p.name_of(stem), Some(version)))
}
