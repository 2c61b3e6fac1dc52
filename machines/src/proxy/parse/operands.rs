//! Applications, and the forms that are their operands.

use super::{Binder, EXPR, Reader, checked, unit};
use crate::proxy::{Constant, Kind, Term, Unary};
use crate::sets::MAX_VARIABLES;
use crate::{Name, Parsed, Parser, TokenKind};

impl<'a> Reader<'a> {
    pub(super) fn application(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let start = p.position();
        let mut e = self.operand(p)?;
        while matches!(
            p.peek(),
            TokenKind::Name
                | TokenKind::Number
                | TokenKind::String
                | TokenKind::Symbol("(" | "{" | "λ" | "true" | "false" | "unit" | "!")
        ) {
            if p.ahead()[1].kind == TokenKind::Symbol(":") {
                return Err(p.unexpected("`,` between the fields of a record"));
            }
            p.link(EXPR, start)?;
            let argument = self.operand(p)?;
            e = checked(p, start, e.apply(p.lab, argument))?;
        }
        Ok(e)
    }

    fn operand(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let lab = p.lab;
        let start = p.position();
        let e = match Unary::ALL.into_iter().find(|op| p.eat(op.spelling())) {
            Some(op) => Kind::Unary(op, self.nested(p)?).term(lab),
            _ if p.eat("proxy") => Kind::Proxy(self.nested(p)?).term(lab),
            _ if p.eat("isProxy") => Kind::IsProxy(self.nested(p)?).term(lab),
            _ if p.eat("assert") => {
                let stuck = unit(p).apply(lab, unit(p));
                Kind::If(self.nested(p)?, unit(p), stuck).term(lab)
            }
            _ if is_latex(p) => {
                p.advance();
                return Err(p.error(start, "LaTeX is not read"));
            }
            _ if p.eat("λ") => self.lambda(p)?,
            _ if p.eat("if") => self.conditional(p)?,
            _ if p.eat("let") => self.let_in(p)?,
            _ if p.eat("letrec") => self.letrec(p)?,
            _ if p.eat("module") || p.at("private") => self.module(p)?,
            _ => return self.postfix(p),
        };
        checked(p, start, e)
    }

    fn conditional(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let test = self.sequence(p)?;
        if !p.eat("then") {
            return Err(p.unexpected("`then`, as in `if e then e else e`"));
        }
        let yes = self.sequence(p)?;
        p.expect("else")?;
        let no = p.phrase(EXPR, |p| self.statement(p))?;
        Ok(Kind::If(test, yes, no).term(p.lab))
    }

    fn let_in(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let x = p.name("a variable")?;
        let bound = self.right_side(p)?;
        p.expect(";")?;
        let body = self.binding(p, &[Binder::plain(x)], Self::sequence)?;
        Ok(bound.bind(p.lab, x, body))
    }

    /// The operand of a prefix operator, one level deeper for the parser's limit.
    fn nested(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        // Brackets count as a level themselves.
        if p.at("(") || p.at("{") { self.operand(p) } else { p.phrase(EXPR, |p| self.operand(p)) }
    }

    pub(super) fn right_side(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        p.expect("=")?;
        self.enclosed(p, true)
    }

    fn lambda(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let start = p.position();
        let mut params = p.list(",", ".", |p| p.name("a variable").map(Binder::plain))?;
        if params.len() > MAX_VARIABLES {
            return Err(p.error(
                start,
                format!("more than {MAX_VARIABLES} parameters, which is the limit"),
            ));
        }
        if params.is_empty() {
            params.push(Binder::plain(Name::UNUSED));
        }
        let body = self.binding(p, &params, Self::sequence)?;
        Ok(params.iter().rfold(body, |body, param| Kind::Lambda(param.name, body).term(p.lab)))
    }

    fn postfix(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let lab = p.lab;
        let start = p.position();
        let mut e = self.atom(p)?;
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
                "." => {
                    let name = word(p).ok_or_else(|| p.unexpected("the name of a field"))?;
                    Kind::Get(e, name).term(lab)
                }
                "[" => Kind::Get(e, self.bracketed(p, "]")?).term(lab),
                _ => {
                    p.expect(")")?;
                    e.apply(lab, unit(p))
                }
            };
        }
    }

    fn bracketed(&mut self, p: &mut Parser<'a, '_>, close: &str) -> Parsed<Term<'a>> {
        let e = self.enclosed(p, false)?;
        p.expect(close)?;
        Ok(e)
    }

    fn atom(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let constant = match p.peek() {
            TokenKind::Name if starts_definition(p) => {
                let wanted = "an expression (definitions are written `module x = e; y :: C = e`)";
                return Err(p.unexpected(wanted));
            }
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
        if !p.at("{") {
            return self.fields(p);
        }
        let constructor = self.constructor(p, "Recordc")?;
        p.advance();
        let contracts = self.fields(p)?;
        p.expect("}")?;
        Ok(constructor.apply(p.lab, contracts))
    }

    /// `key: e, ...}`.
    fn fields(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let start = p.position();
        let fields = p.list(",", "}", |p| {
            let name = if p.at("true") || p.at("false") { None } else { word(p) };
            let key = match name {
                Some(name) => name,
                None => self.atom(p)?,
            };
            p.expect(":")?;
            Ok([key, self.enclosed(p, false)?])
        })?;
        if fields.len() > MAX_VARIABLES {
            return Err(p.error(
                start,
                format!("more than {MAX_VARIABLES} fields in one record, which is the limit"),
            ));
        }
        Ok(Kind::Record(p.lab.copy(fields.as_flattened())).term(p.lab))
    }
}

/// Whether `\lambda` is next, and does not bind a variable of that name.
fn is_latex(p: &Parser<'_, '_>) -> bool {
    let [_, word, next, ..] = p.ahead() else { return false };
    p.at("λ") && p.text_of(word) == "lambda" && next.kind == TokenKind::Name
}

/// Whether the name that is next is being defined, as in a listing that lacks `module` or a `;`.
fn starts_definition(p: &Parser<'_, '_>) -> bool {
    match p.ahead() {
        [_, sign, ..] if sign.kind == TokenKind::Symbol("::") => true,
        [_, sign, next, ..] if sign.kind == TokenKind::Symbol("=") => {
            let x = p.name_of(p.peek_text());
            next.kind == TokenKind::Symbol("λ") && x != Name::HOLE && !p.is_bound(x)
        }
        _ => false,
    }
}

/// A name or a keyword, as a string.
fn word<'a>(p: &mut Parser<'a, '_>) -> Option<Term<'a>> {
    let is_word = p.peek_text().starts_with(|c: char| c.is_ascii_alphabetic())
        || p.peek() == TokenKind::Name && p.peek_text() != "•";
    if !is_word {
        return None;
    }
    let word = p.advance();
    let constant = match word.is_ascii() {
        true => Constant::string(p.lab, word),
        false => Constant::string(p.lab, &p.name_of(word).to_string()),
    };
    Some(constant.term(p.lab))
}

fn number<'a>(p: &mut Parser<'a, '_>) -> Parsed<Constant<'a>> {
    let start = p.position();
    let mut digits = p.advance().to_owned();
    // The lexer reads `2.5` as three tokens.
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
    let start = p.position();
    let quoted = p.advance();
    let mut text = String::new();
    let mut characters = quoted[1..quoted.len() - 1].chars();
    while let Some(c) = characters.next() {
        if c != '\\' {
            text.push(c);
            continue;
        }
        text.push(match characters.next() {
            Some(escaped @ ('\\' | '"')) => escaped,
            Some('n') => '\n',
            _ => return Err(p.error(start, r#"the only escapes are \\, \" and \n"#)),
        });
    }
    Ok(Constant::string(p.lab, &text))
}
