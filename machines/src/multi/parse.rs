//! Parsing terms and programs, and placing type errors in the source.

use std::ops::Range;

use super::typing::Typing;
use super::{Kind, Language, Node, Program, Term, Type};
use crate::sets::MAX_VARIABLES;
use crate::unify::Known;
use crate::{Lexicon, Parsed, Parser, Role, SyntaxError, Token, TokenKind};

pub const LEXICON: Lexicon = Lexicon::new(&[
    "λ", "↑", "ℕ", "→", "NV", "VN", "with", "in", "(", ")", "[", "]", ".", ":", "+", "|", "^", "{",
    "}",
])
.aliases(&[
    ("\\", "λ"),
    ("bottom", "↑"),
    ("nat", "ℕ"),
    ("Nat", "ℕ"),
    ("->", "→"),
    ("𝜆", "λ"),
    ("⇑", "↑"),
    ("⊥", "↑"),
    ("⟶", "→"),
])
.hints(&[
    ("NVN", "NV[ℕ]"),
    ("VNN", "VN[ℕ]"),
    ("\\lambda", "λ"),
    ("\\uparrow", "↑"),
    ("\\rightarrow", "→"),
    ("\\mathbb{N}", "ℕ"),
    ("\\mathbf{N}", "ℕ"),
    ("\\mathbf{NV}", "NV"),
    ("\\mathbf{VN}", "VN"),
])
.normalising();

/// Commands of LaTeX, which look like the start of an abstraction.
const LATEX: [&str; 4] = ["lambda", "uparrow", "mathbf", "mathbb"];

/// The sorts of phrases.
pub const TERM: &str = "term";
pub const TYPE: &str = "type";

struct Reader<'a> {
    allows_addition: bool,
    /// Where each node is in the source.
    spans: Vec<(*const Node<'a>, Range<usize>)>,
}

/// A well-typed term whose free variables are in the parser's scope, perhaps `with addition`.
pub fn program<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
    let allows_addition = p.ahead().iter().any(|token| token.kind == TokenKind::Symbol("with"));
    let (term, is_ground) = typed(p, Language::ByName, allows_addition)?;
    while p.at("with") {
        let start = p.position();
        p.advance();
        if !p.eat_word("addition") {
            return Err(p.unexpected("`addition`"));
        }
        p.mark(Role::Optional, start);
    }
    Ok(Program { term, allows_addition, is_ground })
}

/// A well-typed term of `language`, which may be open and may add.
pub fn open_term<'a>(p: &mut Parser<'a, '_>, language: Language) -> Parsed<Term<'a>> {
    p.open(|p| typed(p, language, true)).map(|(term, _)| term)
}

/// A well-typed term, and whether it can have type `ℕ`.
fn typed<'a>(
    p: &mut Parser<'a, '_>,
    language: Language,
    allows_addition: bool,
) -> Parsed<(Term<'a>, bool)> {
    let mut reader = Reader { allows_addition, spans: Vec::new() };
    let mut typing = Typing::new(p.lab);
    let term = reader.term(p)?;
    let slot = typing.of(language, term).map_err(|error| {
        let span = reader.spans.iter().find(|(node, _)| std::ptr::eq(*node, error.culprit));
        SyntaxError::new(
            span.map_or(0..0, |(_, span)| span.clone()),
            format!("type error: {}", error.problem),
        )
    })?;
    Ok((term, !matches!(typing.types.get(slot), Known::Binary(..))))
}

pub fn ty<'a>(p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
    p.phrase(TYPE, |p| {
        let start = p.position();
        let takes = if p.eat("ℕ") || p.eat_word("N") {
            Type::Nat
        } else if p.eat("(") {
            let inner = ty(p)?;
            p.expect(")")?;
            inner
        } else {
            return Err(p.unexpected("a type"));
        };
        p.mark(Role::Sort(TYPE), start);
        if p.eat("→") { Ok(takes.to(p.lab, ty(p)?)) } else { Ok(takes) }
    })
}

/// `[T]`, or the paper's superscript as it is typed or pasted: `^{T}`, `^T` or `T`.
fn boundary_type<'a>(p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
    let is_raised = p.eat("^");
    let brackets = [("[", "]"), ("{", "}")];
    let Some((_, close)) = brackets.into_iter().find(|(open, _)| p.eat(open)) else {
        let first = p.ahead().iter().find(|token| token.kind != TokenKind::Symbol("("));
        let is_nat =
            |token: &Token| token.kind == TokenKind::Symbol("ℕ") || p.text_of(token) == "N";
        if is_raised || first.is_some_and(is_nat) {
            return ty(p);
        }
        return Err(p.unexpected("`[` and a type, as in `NV[ℕ] e`"));
    };
    let written = ty(p)?;
    p.expect(close)?;
    Ok(written)
}

impl<'a> Reader<'a> {
    fn term(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        p.phrase(TERM, |p| {
            let start = p.position();
            let mut sum = self.application(p)?;
            while p.at("+") {
                if !self.allows_addition {
                    return Err(SyntaxError::new(
                        p.ahead()[0].span.clone(),
                        "Figure 1 has no `+`; add it with --with-addition",
                    ));
                }
                p.link(TERM, start)?;
                p.advance();
                let right = self.application(p)?;
                sum = self.build(p, start, Kind::Add(sum, right))?;
            }
            Ok(sum)
        })
    }

    fn application(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let start = p.position();
        let mut e = self.operand(p)?;
        while matches!(
            p.peek(),
            TokenKind::Name | TokenKind::Number | TokenKind::Symbol("(" | "λ" | "↑" | "NV" | "VN")
        ) {
            p.link(TERM, start)?;
            let argument = self.operand(p)?;
            e = self.build(p, start, Kind::Apply(e, argument))?;
        }
        Ok(e)
    }

    fn operand(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let start = p.position();
        let kind = match p.peek() {
            TokenKind::Name => Kind::Var(p.variable()?),
            TokenKind::Number => Kind::Number(p.number("a number")?),
            _ if p.eat("↑") => Kind::Bottom,
            _ if p.eat("(") => {
                let inner = self.term(p)?;
                p.expect(")")?;
                return Ok(inner);
            }
            _ if p.eat("NV") => self.boundary(p, Language::ByName)?,
            _ if p.eat("VN") => self.boundary(p, Language::ByValue)?,
            _ if p.eat("λ") => self.lambda(p, start)?,
            _ => return Err(p.unexpected("a term")),
        };
        self.build(p, start, kind)
    }

    fn lambda(&mut self, p: &mut Parser<'a, '_>, start: usize) -> Parsed<Kind<'a>> {
        let word = p.peek_text();
        let x = p.name("a variable")?;
        if !p.at(":") && !p.at(".") && LATEX.contains(&word) {
            return Err(p.error(start, "LaTeX is not read"));
        }
        let colon = p.position();
        let mut written = None;
        if p.eat(":") {
            written = Some(ty(p)?);
            p.mark(Role::Optional, colon);
        }
        p.expect(".")?;
        Ok(Kind::Lambda(x, written, p.binding(&[x], |p| self.term(p))?))
    }

    fn boundary(&mut self, p: &mut Parser<'a, '_>, outer: Language) -> Parsed<Kind<'a>> {
        let ty = boundary_type(p)?;
        // Parentheses count as a level themselves.
        let inner = if p.at("(") { self.operand(p) } else { p.phrase(TERM, |p| self.operand(p)) };
        Ok(Kind::Boundary(outer, ty, inner?))
    }

    fn build(&mut self, p: &mut Parser<'a, '_>, start: usize, kind: Kind<'a>) -> Parsed<Term<'a>> {
        let term = kind.term(p.lab);
        if term.free().len() > MAX_VARIABLES {
            return Err(p.error(
                start,
                format!("more than {MAX_VARIABLES} variables in one term, which is the limit"),
            ));
        }
        self.spans.push((term, p.span_from(start)));
        p.mark(Role::Sort(TERM), start);
        Ok(term)
    }
}
