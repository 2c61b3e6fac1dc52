//! `letrec` and modules, whose variables are fields of hidden records.

use super::{Binder, LEVELS, Reader};
use crate::proxy::{Constant, Kind, Term};
use crate::sets::MAX_VARIABLES;
use crate::{Lab, Name, Parsed, Parser, SyntaxError, Token, TokenKind, clipped};

struct Definition {
    name: Name,
    is_private: bool,
}

impl<'a> Reader<'a> {
    /// `let y = {}; y.x := e1; e2`, with `y.x` for `x`.
    pub(super) fn letrec(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let lab = p.lab;
        let x = p.name("a variable")?;
        let record = self.fresh('r');
        let body = self.binding(p, &[field_binder(lab, record, x)], |reader, p| {
            let bound = reader.right_side(p)?;
            p.expect(";")?;
            Ok(define(lab, record, x, bound).then(lab, reader.sequence(p)?))
        })?;
        Ok(with_empty_record(lab, record, body))
    }

    /// `let p = {}; let q = {}; p.x := C e; ...; q`, where `p` has the private definitions.
    pub(super) fn module(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let lab = p.lab;
        let private = self.fresh('p');
        let public = self.fresh('q');
        let record_of =
            |definition: &Definition| if definition.is_private { private } else { public };
        let defined = definitions(p)?;
        let binders: Vec<_> = defined
            .iter()
            .map(|definition| field_binder(lab, record_of(definition), definition.name))
            .collect();
        let statements = self.binding(p, &binders, |reader, p| {
            let mut statements = Vec::new();
            for definition in &defined {
                if !statements.is_empty() {
                    p.expect(";")?;
                }
                let bound = reader.definition(p)?;
                statements.push(define(lab, record_of(definition), definition.name, bound));
            }
            Ok(statements)
        })?;
        let result = Kind::Var(public).term(lab);
        let body = statements.iter().rfold(result, |rest, statement| statement.then(lab, rest));
        Ok(with_empty_record(lab, private, with_empty_record(lab, public, body)))
    }

    /// Reads `x = e` as `e`, and `x :: C = e` as `C e`.
    fn definition(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        p.eat("private");
        p.name("a variable")?;
        if !p.eat("::") {
            return self.right_side(p);
        }
        // With no binary operators, so that the `=` ends the contract.
        let contract = self.contract(p, LEVELS.len())?;
        let bound = self.right_side(p)?;
        Ok(contract.apply(p.lab, bound))
    }
}

/// `let record = {}; body`.
fn with_empty_record<'a>(lab: &'a Lab, record: Name, body: Term<'a>) -> Term<'a> {
    Kind::Record(&[]).term(lab).bind(lab, record, body)
}

fn key(lab: &Lab, x: Name) -> Term<'_> {
    Constant::string(lab, &x.to_string()).term(lab)
}

/// Binds `x` to stand for `record.x`.
fn field_binder(lab: &Lab, record: Name, x: Name) -> Binder<'_> {
    let field = Kind::Get(Kind::Var(record).term(lab), key(lab, x)).term(lab);
    Binder { name: x, field: Some(field) }
}

/// `record.x := e`.
fn define<'a>(lab: &'a Lab, record: Name, x: Name, e: Term<'a>) -> Term<'a> {
    Kind::Set(Kind::Var(record).term(lab), key(lab, x), e).term(lab)
}

/// Looks ahead for the names that a module defines, because a use may come first.
fn definitions(p: &Parser<'_, '_>) -> Parsed<Vec<Definition>> {
    let mut defined: Vec<Definition> = Vec::new();
    let mut rest = p.ahead();
    loop {
        let is_private = rest[0].kind == TokenKind::Symbol("private");
        match &rest[usize::from(is_private)..] {
            [token, sign, ..]
                if token.kind == TokenKind::Name
                    && matches!(sign.kind, TokenKind::Symbol("=" | "::")) =>
            {
                let name = p.name_of(p.text_of(token));
                if defined.iter().any(|earlier| earlier.name == name) {
                    let message = format!("`{}` is defined twice", clipped(name, 60));
                    return Err(SyntaxError::new(token.span.clone(), message));
                }
                if defined.len() == MAX_VARIABLES {
                    let message = format!(
                        "more than {MAX_VARIABLES} definitions in one module, which is the limit"
                    );
                    return Err(SyntaxError::new(token.span.clone(), message));
                }
                defined.push(Definition { name, is_private });
            }
            [token, ..] if is_private || defined.is_empty() => {
                return Err(SyntaxError::new(token.span.clone(), "expected a definition `x = e`"));
            }
            _ => return Ok(defined),
        }
        let Some(next) = after_definition(rest) else { return Ok(defined) };
        rest = next;
    }
}

/// What follows the `;` that ends a definition. Each `let` on the way has a `;` of its own.
fn after_definition(tokens: &[Token]) -> Option<&[Token]> {
    let mut depth = 0_usize;
    let mut lets = 0_usize;
    for (index, token) in tokens.iter().enumerate() {
        match token.kind {
            TokenKind::Symbol("(" | "[" | "{") => depth += 1,
            TokenKind::Symbol(")" | "]" | "}") => depth = depth.checked_sub(1)?,
            TokenKind::Symbol("let" | "letrec") if depth == 0 => lets += 1,
            TokenKind::Symbol(";") if depth == 0 && lets == 0 => return Some(&tokens[index + 1..]),
            TokenKind::Symbol(";") if depth == 0 => lets -= 1,
            _ => {}
        }
    }
    None
}
