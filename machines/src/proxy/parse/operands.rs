//! Applications, and the forms that are their operands.

use super::{EXPR, Reader, checked, unit};
use crate::proxy::{Constant, Kind, Term, Unary};
use crate::sets::MAX_VARIABLES;
use crate::{Name, Parsed, Parser, TokenKind};

impl<'a> Reader<'a> {
    pub(super) fn application(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let (start, mut e) = (p.position(), self.operand(p)?);
        while matches!(
            p.peek(),
            TokenKind::Name
                | TokenKind::Number
                | TokenKind::String
                | TokenKind::Symbol("(" | "{" | "λ" | "true" | "false" | "unit" | "!")
        ) {
            p.link(EXPR, start)?;
            let argument = self.operand(p)?;
            e = checked(p, start, e.apply(p.lab, argument))?;
        }
        Ok(e)
    }

    fn operand(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let (lab, start) = (p.lab, p.position());
        let e = match Unary::ALL.into_iter().find(|op| p.eat(op.spelling())) {
            Some(op) => Kind::Unary(op, self.nested(p)?).term(lab),
            _ if p.eat("proxy") => Kind::Proxy(self.nested(p)?).term(lab),
            _ if p.eat("isProxy") => Kind::IsProxy(self.nested(p)?).term(lab),
            _ if p.eat("assert") => {
                Kind::If(self.nested(p)?, unit(p), unit(p).apply(lab, unit(p))).term(lab)
            }
            _ if p.eat("λ") => self.lambda(p)?,
            _ if p.eat("if") => {
                let (test, yes) =
                    (self.sequence(p)?, p.expect("then").and_then(|()| self.sequence(p))?);
                Kind::If(
                    test,
                    yes,
                    p.expect("else").and_then(|()| p.phrase(EXPR, |p| self.statement(p)))?,
                )
                .term(lab)
            }
            _ if p.eat("let") => {
                let (x, bound) = (p.name("a variable")?, self.right_side(p)?);
                p.expect(";")?;
                bound.bind(lab, x, self.binding(p, &[(x, None)], Self::sequence)?)
            }
            _ if p.eat("letrec") => self.letrec(p)?,
            _ if p.eat("module") || p.at("private") => self.module(p)?,
            _ => return self.postfix(p),
        };
        checked(p, start, e)
    }

    fn nested(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        // Brackets count as a level themselves.
        if p.at("(") || p.at("{") { self.operand(p) } else { p.phrase(EXPR, |p| self.operand(p)) }
    }

    pub(super) fn right_side(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        p.expect("=").and_then(|()| self.enclosed(p, true))
    }

    fn lambda(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let (start, mut params) =
            (p.position(), p.list(",", ".", |p| Ok((p.name("a variable")?, None)))?);
        if params.len() > MAX_VARIABLES {
            return Err(p.error(
                start,
                format!("more than {MAX_VARIABLES} parameters, which is the limit"),
            ));
        }
        if params.is_empty() {
            params.push((Name::UNUSED, None));
        }
        let body = self.binding(p, &params, Self::sequence)?;
        Ok(params.iter().rfold(body, |body, &(x, _)| Kind::Lambda(x, body).term(p.lab)))
    }

    fn postfix(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let (lab, start, mut e) = (p.lab, p.position(), self.atom(p)?);
        loop {
            // `f()` binds tightly, and `f ()` is an application like any other.
            let is_call = p.at("(")
                && p.ahead()[1].kind == TokenKind::Symbol(")")
                && p.position() == p.span_from(start).end;
            if !(is_call || p.at(".") || p.at("[")) {
                return checked(p, start, e);
            }
            p.link(EXPR, start)?;
            e = match p.advance() {
                "." => Kind::Get(e, word(p).ok_or_else(|| p.unexpected("the name of a field"))?)
                    .term(lab),
                "[" => Kind::Get(e, self.bracketed(p, "]")?).term(lab),
                _ => p.expect(")").map(|()| e.apply(lab, unit(p)))?,
            };
        }
    }

    fn bracketed(&mut self, p: &mut Parser<'a, '_>, close: &str) -> Parsed<Term<'a>> {
        self.enclosed(p, false).and_then(|e| p.expect(close).map(|()| e))
    }

    fn atom(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let constant = match p.peek() {
            TokenKind::Name => return p.variable().map(|x| self.variable(p, x)),
            TokenKind::Number => number(p)?,
            TokenKind::String => string(p)?,
            _ if p.eat("true") => Constant::Boolean(true),
            _ if p.eat("false") => Constant::FALSE,
            _ if p.eat("unit") => Constant::Unit,
            _ if p.eat("(") => {
                return if p.eat(")") { Ok(unit(p)) } else { self.bracketed(p, ")") };
            }
            _ if p.eat("{") => return self.record(p),
            _ => return Err(p.unexpected("an expression")),
        };
        Ok(constant.term(p.lab))
    }

    /// The rest of a record, or of the contract `{{ ... }}`.
    fn record(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let contract = p
            .at("{")
            .then(|| self.constructor(p, "Recordc").inspect(|_| _ = p.advance()))
            .transpose()?;
        let start = p.position();
        let fields = p.list(",", "}", |p| {
            let name = if p.at("true") || p.at("false") { None } else { word(p) };
            let key = name.map_or_else(|| self.atom(p), Ok)?;
            Ok([key, p.expect(":").and_then(|()| self.enclosed(p, false))?])
        })?;
        if fields.len() > MAX_VARIABLES {
            return Err(p.error(
                start,
                format!("more than {MAX_VARIABLES} fields in one record, which is the limit"),
            ));
        }
        let record = Kind::Record(p.lab.copy(fields.as_flattened())).term(p.lab);
        contract
            .map_or(Ok(record), |contract| p.expect("}").map(|()| contract.apply(p.lab, record)))
    }
}

/// A name or a keyword, as a string.
fn word<'a>(p: &mut Parser<'a, '_>) -> Option<Term<'a>> {
    let is_word = p.peek_text().starts_with(|c: char| c.is_ascii_alphabetic())
        || p.peek() == TokenKind::Name && p.peek_text() != "•";
    is_word.then(|| Constant::string(p.lab, p.advance()).term(p.lab))
}

fn number<'a>(p: &mut Parser<'a, '_>) -> Parsed<Constant<'a>> {
    let (start, mut digits) = (p.position(), p.advance().to_owned());
    if let [point, fraction, ..] = p.ahead()
        && (point.kind, fraction.kind) == (TokenKind::Symbol("."), TokenKind::Number)
        && fraction.span.start == start + digits.len() + 1
    {
        digits.extend([p.advance(), p.advance()]);
    }
    digits
        .parse()
        .ok()
        .and_then(|n| Constant::number(n).ok())
        .ok_or_else(|| p.error(start, "this number is too large"))
}

fn string<'a>(p: &mut Parser<'a, '_>) -> Parsed<Constant<'a>> {
    let (start, quoted, mut text) = (p.position(), p.advance(), String::new());
    let mut characters = quoted[1..quoted.len() - 1].chars();
    while let Some(c) = characters.next() {
        text.push(match (c == '\\').then(|| characters.next()) {
            None => c,
            Some(Some(escaped @ ('\\' | '"'))) => escaped,
            Some(Some('n')) => '\n',
            _ => return Err(p.error(start, r#"the only escapes are \\, \" and \n"#)),
        });
    }
    Ok(Constant::string(p.lab, &text))
}
