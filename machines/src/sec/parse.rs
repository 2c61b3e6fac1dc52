//! Parsing terms and programs.

use super::{Component, Function, Kind, Permissions, Program, Term};
use crate::{Lexicon, Name, Parsed, Parser, Role, TokenKind};

pub const LEXICON: Lexicon = Lexicon::new(&[
    "λ",
    "grant",
    "in",
    "test",
    "then",
    "else",
    "fail",
    "component",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ",",
    ".",
])
.aliases(&[("\\", "λ"), ("𝜆", "λ")])
.hints(&[("∅", "{}"), ("lambda", "λ"), ("_{", "λ f x. M"), ("⟨", "component R λ f x. M")])
.normalising();

/// The sort of the phrases that are terms.
pub const TERM: &str = "term";

#[derive(Clone, Copy, PartialEq)]
enum Language {
    Source,
    Target,
}

/// A closed term, or a list of components.
pub fn program<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
    let mut components = Vec::new();
    while p.at("component") {
        let start = p.position();
        p.advance();
        let permissions = permissions(p)?;
        let body_start = p.position();
        let source = term(p, Language::Source)?;
        if !matches!(source.kind, Kind::Lambda(_)) {
            return Err(p.error(body_start, "a component must be a λ"));
        }
        components.push(Component { permissions, source });
        p.mark(Role::Optional, start);
    }
    match components[..] {
        [] => target_term(p).map(Program::Term),
        _ => Ok(Program::Components(p.lab.copy(&components))),
    }
}

/// A term whose free variables are in the parser's scope.
pub fn target_term<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
    term(p, Language::Target)
}

fn term<'a>(p: &mut Parser<'a, '_>, language: Language) -> Parsed<Term<'a>> {
    p.phrase(TERM, |p| {
        let start = p.position();
        let mut m = operand(p, language)?;
        while matches!(
            p.peek(),
            TokenKind::Name | TokenKind::Symbol("(" | "{" | "fail" | "λ" | "grant" | "test")
        ) {
            p.link(TERM, start)?;
            let argument_start = p.position();
            m = Kind::Apply(m, operand(p, language)?).term(p.lab);
            p.mark(Role::Sort(TERM), argument_start);
        }
        Ok(m)
    })
}

/// Anything but an application. The forms with a keyword extend as far right as they can.
fn operand<'a>(p: &mut Parser<'a, '_>, language: Language) -> Parsed<Term<'a>> {
    let start = p.position();
    let after = |p: &mut Parser<'a, '_>, symbol| p.expect(symbol).and_then(|()| term(p, language));
    let kind = match p.peek() {
        TokenKind::Name => Kind::Var(variable(p)?),
        TokenKind::Symbol("(") => {
            let m = after(p, "(")?;
            p.expect(")")?;
            return Ok(m);
        }
        TokenKind::Symbol("{") => {
            let frame = Kind::Frame(permissions(p)?, after(p, "[")?);
            p.expect("]")?;
            if language == Language::Source {
                return Err(p.error(start, "a component cannot contain a frame"));
            }
            frame
        }
        _ if p.eat("fail") => Kind::Fail,
        _ if p.eat("grant") => Kind::Grant(permissions(p)?, after(p, "in")?),
        _ if p.eat("test") => Kind::Test(permissions(p)?, after(p, "then")?, after(p, "else")?),
        _ if p.eat("λ") => {
            let first_start = p.position();
            let first = p.name("a variable")?;
            let (name, param) = match p.peek() {
                TokenKind::Name => {
                    p.mark(Role::Optional, first_start);
                    (first, p.name("a variable")?)
                }
                _ => (Name::UNUSED, first),
            };
            let body = p.binding(&[name, param], |p| after(p, "."))?;
            Kind::Lambda(Function { name, param, body })
        }
        _ => return Err(p.unexpected("a term")),
    };
    Ok(kind.term(p.lab))
}

/// The dissertation writes a function's own name as a subscript, and `_f` is a name to us.
fn variable(p: &mut Parser<'_, '_>) -> Parsed<Name> {
    let word = p.peek_text();
    p.variable().map_err(|mut error| {
        if p.is_bound(p.name_of(&format!("_{word}"))) {
            error.message += "; for `λ_f x. M`, write `λ f x. M`";
        }
        error
    })
}

/// `R`.
pub fn permissions(p: &mut Parser<'_, '_>) -> Parsed<Permissions> {
    p.expect("{")?;
    let each = p.list(",", "}", |p| {
        let start = p.position();
        let name = p.name("a permission")?;
        Permissions::named(&name.to_string()).ok_or_else(|| {
            let limit = Permissions::MAX_NAMES;
            p.error(
                start,
                format!("more than {limit} permissions besides a to z, which is the limit"),
            )
        })
    })?;
    Ok(each.into_iter().fold(Permissions::NONE, |all, one| all | one))
}
