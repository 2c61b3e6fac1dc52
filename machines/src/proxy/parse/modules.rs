//! `letrec` and modules, whose variables are fields of hidden records.

use super::{LEVELS, Reader};
use crate::proxy::{Constant, Kind, Term};
use crate::sets::MAX_VARIABLES;
use crate::{Lab, Name, Parsed, Parser, Token, TokenKind, clipped};

impl<'a> Reader<'a> {
    /// `let y = {}; y.x := e1; e2`, with `y.x` for `x`.
    pub(super) fn letrec(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let (lab, x, record) = (p.lab, p.name("a variable")?, self.fresh('r'));
        let body = self.binding(p, &[(x, Some(field(lab, record, x)))], |reader, p| {
            let bound = reader.right_side(p)?;
            p.expect(";")?;
            Ok(define(lab, record, x, bound).then(lab, reader.sequence(p)?))
        })?;
        Ok(Kind::Record(&[]).term(lab).bind(lab, record, body))
    }

    /// `let p = {}; let q = {}; p.x := C e; ...; q`, where `p` has the private definitions.
    pub(super) fn module(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let (lab, private, public) = (p.lab, self.fresh('p'), self.fresh('q'));
        let defined: Vec<_> = definitions(p)?
            .into_iter()
            .map(|(x, is_private)| (x, if is_private { private } else { public }))
            .collect();
        let names: Vec<_> =
            defined.iter().map(|&(x, record)| (x, Some(field(lab, record, x)))).collect();
        let statements = self.binding(p, &names, |reader, p| {
            let statement = |(index, &(x, record)): (usize, &(Name, Name))| {
                (0..index.min(1)).try_for_each(|_| p.expect(";"))?;
                p.eat("private");
                p.name("a variable")?;
                let contract = p.eat("::").then(|| reader.contract(p, LEVELS.len())).transpose()?;
                let bound = reader.right_side(p)?;
                Ok(define(
                    lab,
                    record,
                    x,
                    contract.map_or(bound, |contract| contract.apply(lab, bound)),
                ))
            };
            defined.iter().enumerate().map(statement).collect::<Parsed<Vec<_>>>()
        })?;
        let body = statements
            .iter()
            .rfold(Kind::Var(public).term(lab), |rest, statement| statement.then(lab, rest));
        Ok([public, private]
            .into_iter()
            .fold(body, |body, record| Kind::Record(&[]).term(lab).bind(lab, record, body)))
    }
}

fn key(lab: &Lab, x: Name) -> Term<'_> {
    Constant::string(lab, &x.to_string()).term(lab)
}

fn field(lab: &Lab, record: Name, x: Name) -> Term<'_> {
    Kind::Get(Kind::Var(record).term(lab), key(lab, x)).term(lab)
}

fn define<'a>(lab: &'a Lab, record: Name, x: Name, e: Term<'a>) -> Term<'a> {
    Kind::Set(Kind::Var(record).term(lab), key(lab, x), e).term(lab)
}

/// Looks ahead for the names that a module defines, because a use may come first. Each comes with
/// whether it is private.
fn definitions(p: &Parser<'_, '_>) -> Parsed<Vec<(Name, bool)>> {
    let (mut defined, mut rest) = (Vec::new(), p.ahead());
    loop {
        let is_private = rest[0].kind == TokenKind::Symbol("private");
        match &rest[usize::from(is_private)..] {
            [name, sign, ..]
                if name.kind == TokenKind::Name
                    && matches!(sign.kind, TokenKind::Symbol("=" | "::")) =>
            {
                let (x, fault) = (Name::new(p.text_of(name)), |message| {
                    Err(crate::SyntaxError::new(name.span.clone(), message))
                });
                if defined.iter().any(|&(y, _)| y == x) {
                    return fault(format!("`{}` is defined twice", clipped(x, 60)));
                }
                if defined.len() == MAX_VARIABLES {
                    return fault(format!(
                        "more than {MAX_VARIABLES} definitions in one module, which is the limit"
                    ));
                }
                defined.push((x, is_private));
            }
            [token, ..] if is_private || defined.is_empty() => {
                return Err(crate::SyntaxError::new(
                    token.span.clone(),
                    "expected a definition `x = e`",
                ));
            }
            _ => return Ok(defined),
        }
        let Some(next) = after_definition(rest) else { return Ok(defined) };
        rest = next;
    }
}

/// What follows the `;` that ends a definition. Each `let` on the way has a `;` of its own.
fn after_definition(tokens: &[Token]) -> Option<&[Token]> {
    let (mut depth, mut lets) = (0_usize, 0_usize);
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
