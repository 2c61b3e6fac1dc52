//! Parsing terms, stores and configurations.

use std::collections::HashSet;

use super::{Abs, Config, Kind, Loc, Method, Object, Selector, Store, Term};
use crate::{Lexicon, Name, Parsed, Parser, Token, TokenKind, clipped};

/// The symbols of terms and of every machine's states.
pub const LEXICON: Lexicon = Lexicon::new(&[
    "let", "in", "clone", "λ", "ς", "⇐", "ι", "↦", "◇", "(", ")", "[", "]", ",", ".", ";", "=",
])
.aliases(&[
    ("\\", "λ"),
    ("𝜆", "λ"),
    ("\\lambda", "λ"),
    ("sigma", "ς"),
    ("𝜍", "ς"),
    ("\\varsigma", "ς"),
    ("<=", "⇐"),
    ("⟸", "⇐"),
    ("\\Leftarrow", "⇐"),
    ("@", "ι"),
    ("𝜄", "ι"),
    ("\\iota", "ι"),
    ("|->", "↦"),
    ("\\mapsto", "↦"),
    ("<>", "◇"),
])
.hints(&[("σ", "ς"), ("\\sigma", "ς"), ("←", "⇐"), (":=", "⇐ ς(x)"), ("→", "↦")])
.normalising();

const SUBSCRIPTS: [&str; 10] = ["₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"];

/// The sort of the phrases that are terms.
pub const TERM: &str = "term";

/// Stores are tables indexed by location, so a written location may not be huge.
const MAX_LOCATION: u32 = 100_000;

/// Which locations a term may mention.
#[derive(Clone, Copy)]
pub enum Locations<'s> {
    /// None: the term is static.
    None,
    /// Those of a store's domain.
    Within(&'s HashSet<Loc>),
    /// Any, as there is no store.
    Any,
}

/// A static term whose free variables are in the parser's scope.
pub fn static_term<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
    term(p, Locations::None)
}

/// A term whose free variables are in the parser's scope.
pub fn term<'a>(p: &mut Parser<'a, '_>, locations: Locations<'_>) -> Parsed<Term<'a>> {
    p.phrase(TERM, |p| {
        let start = p.position();
        if p.eat("λ") {
            return Ok(Kind::Lambda(parenthesised_binder(p, locations)?).term(p.lab));
        }
        if p.eat("let") {
            let x = p.name("a variable")?;
            p.expect("=")?;
            let a = term(p, locations)?;
            p.expect("in")?;
            return Ok(Kind::Let(a, scope_of(p, x, locations)?).term(p.lab));
        }
        let mut a = atom(p, locations)?;
        while p.at(".") || p.at("(") {
            p.link(TERM, start)?;
            a = suffix(p, a, locations)?.term(p.lab);
        }
        if p.at(";") {
            p.mark(crate::Role::Sort(TERM), start);
            p.advance();
            a = Kind::Let(a, scope_of(p, Name::UNUSED, locations)?).term(p.lab);
        }
        Ok(a)
    })
}

fn atom<'a>(p: &mut Parser<'a, '_>, locations: Locations<'_>) -> Parsed<Term<'a>> {
    let kind = match p.peek() {
        TokenKind::Name => Kind::Var(p.variable()?),
        TokenKind::Symbol("ι") => Kind::Loc(allowed_location(p, locations)?),
        TokenKind::Symbol("[") => Kind::Object(object(p, |p| method(p, locations))?),
        TokenKind::Symbol("(") => return parenthesised(p, locations),
        TokenKind::Symbol("clone") => {
            p.advance();
            Kind::Clone(parenthesised(p, locations)?)
        }
        _ => return Err(p.unexpected("a term")),
    };
    Ok(kind.term(p.lab))
}

/// A select, an update or an application of `a`.
fn suffix<'a>(p: &mut Parser<'a, '_>, a: Term<'a>, locations: Locations<'_>) -> Parsed<Kind<'a>> {
    if !p.eat(".") {
        return Ok(Kind::Apply(a, parenthesised(p, locations)?));
    }
    let selector = selector(p)?;
    Ok(match p.eat("⇐") {
        true => Kind::Update(a, selector, method(p, locations)?),
        false => Kind::Select(a, selector),
    })
}

fn parenthesised<'a>(p: &mut Parser<'a, '_>, locations: Locations<'_>) -> Parsed<Term<'a>> {
    p.expect("(")?;
    let a = term(p, locations)?;
    p.expect(")")?;
    Ok(a)
}

/// `ς(x) b`.
pub fn method<'a>(p: &mut Parser<'a, '_>, locations: Locations<'_>) -> Parsed<Abs<'a>> {
    p.expect("ς")?;
    parenthesised_binder(p, locations)
}

/// `(x) b`.
pub fn parenthesised_binder<'a>(
    p: &mut Parser<'a, '_>,
    locations: Locations<'_>,
) -> Parsed<Abs<'a>> {
    p.expect("(")?;
    let x = p.name("a variable")?;
    p.expect(")")?;
    scope_of(p, x, locations)
}

fn scope_of<'a>(p: &mut Parser<'a, '_>, param: Name, locations: Locations<'_>) -> Parsed<Abs<'a>> {
    Ok(Abs { param, body: p.binding(&[param], |p| term(p, locations))? })
}

/// A label or an offset.
pub fn selector(p: &mut Parser<'_, '_>) -> Parsed<Selector> {
    if p.peek() == TokenKind::Name {
        return p.name("a label").map(Selector::Label);
    }
    let start = p.position();
    match p.number("a label or an offset")? {
        0 => Err(p.error(start, "offsets start at 1")),
        offset => Ok(Selector::Offset(offset)),
    }
}

/// `ιN`, whether or not a store has it.
pub fn location(p: &mut Parser<'_, '_>) -> Parsed<Loc> {
    let start = p.position();
    p.expect("ι")?;
    let Some((digits, length)) = location_digits(p, p.ahead()) else {
        return Err(p.unexpected("the number of a location"));
    };
    for _ in 0..length {
        p.advance();
    }
    match digits.parse() {
        Ok(number @ 1..=MAX_LOCATION) => Ok(Loc(number - 1)),
        _ => Err(p.error(start, format!("locations run from ι1 to ι{MAX_LOCATION}"))),
    }
}

/// The digits of the `12`, `_12` or `₁₂` that `tokens` start with, and how many tokens that is.
fn location_digits(p: &Parser<'_, '_>, tokens: &[Token]) -> Option<(String, usize)> {
    let first = p.text_of(tokens.first()?);
    let plain = first.strip_prefix('_').unwrap_or(first);
    if !plain.is_empty() && plain.bytes().all(|byte| byte.is_ascii_digit()) {
        return Some((plain.to_owned(), 1));
    }
    let digit = |token| SUBSCRIPTS.iter().position(|&digit| digit == p.text_of(token));
    let digits: String = tokens.iter().map_while(digit).map(|digit| digit.to_string()).collect();
    let length = digits.len();
    (length > 0).then_some((digits, length))
}

fn allowed_location(p: &mut Parser<'_, '_>, locations: Locations<'_>) -> Parsed<Loc> {
    let start = p.position();
    let loc = location(p)?;
    match locations {
        Locations::Any => Ok(loc),
        Locations::Within(domain) if domain.contains(&loc) => Ok(loc),
        Locations::Within(_) => Err(p.error(start, format!("`{loc}` is not in the store"))),
        Locations::None => Err(p.error(start, format!("a static term cannot mention `{loc}`"))),
    }
}

/// `[ℓ = code, ...]`, with distinct labels.
pub fn object<'a, 't, C: Copy>(
    p: &mut Parser<'a, 't>,
    mut code: impl FnMut(&mut Parser<'a, 't>) -> Parsed<C>,
) -> Parsed<Object<'a, C>> {
    let mut labels = HashSet::new();
    p.expect("[")?;
    let methods = p.list(",", "]", |p| {
        let start = p.position();
        let label = p.name("a label")?;
        if !labels.insert(label) {
            return Err(p.error(start, format!("duplicate label `{}`", clipped(label, 60))));
        }
        p.expect("=")?;
        Ok(Method { label, code: code(p)? })
    })?;
    Ok(p.lab.copy(&methods))
}

/// `[ι1 ↦ [ℓ = code, ...], ...]`, with distinct locations.
pub fn store<'a, 't, C: Copy>(
    p: &mut Parser<'a, 't>,
    mut code: impl FnMut(&mut Parser<'a, 't>) -> Parsed<C>,
) -> Parsed<Store<'a, C>> {
    let mut store = Store::new(p.lab);
    p.expect("[")?;
    p.list(",", "]", |p| {
        let start = p.position();
        let loc = location(p)?;
        if store.get(loc).is_some() {
            return Err(p.error(start, format!("duplicate location `{loc}`")));
        }
        p.expect("↦")?;
        store.set(loc, object(p, &mut code)?);
        Ok(())
    })?;
    Ok(store)
}

/// A well-formed `(a, σ)`, or a closed static term with the empty store.
pub fn config<'a>(p: &mut Parser<'a, '_>) -> Parsed<Config<'a>> {
    if tuple_length(p, 0) < 2 {
        return Ok(Config::of(p.lab, static_term(p)?));
    }
    let domain = stored_locations(p);
    let locations = Locations::Within(&domain);
    p.expect("(")?;
    let term = term(p, locations)?;
    p.expect(",")?;
    let store = store(p, |p| method(p, locations))?;
    p.expect(")")?;
    Ok(Config { term, store })
}

/// Looks ahead for each `ιN ↦`, because a location may be used before it is listed.
fn stored_locations(p: &Parser<'_, '_>) -> HashSet<Loc> {
    let mut locations = HashSet::new();
    let mut tokens = p.ahead();
    while let [first, rest @ ..] = tokens {
        if first.kind == TokenKind::Symbol("ι")
            && let Some((digits, length)) = location_digits(p, rest)
            && rest[length].kind == TokenKind::Symbol("↦")
            && let Ok(number) = digits.parse::<u32>()
        {
            locations.insert(Loc(number.wrapping_sub(1)));
        }
        tokens = rest;
    }
    locations
}

/// How many components are in the parentheses that open `skip` tokens ahead; 0 if none do.
pub fn tuple_length(p: &Parser<'_, '_>, skip: usize) -> usize {
    let mut kinds = p.ahead().iter().skip(skip).map(|token| token.kind);
    if kinds.next() != Some(TokenKind::Symbol("(")) {
        return 0;
    }
    let mut depth = 0;
    let mut length = 1;
    for kind in kinds {
        match kind {
            TokenKind::Symbol("(" | "[") => depth += 1,
            TokenKind::Symbol(")" | "]") if depth == 0 => break,
            TokenKind::Symbol(")" | "]") => depth -= 1,
            TokenKind::Symbol(",") if depth == 0 => length += 1,
            _ => {}
        }
    }
    length
}
