//! Parsing expressions and programs.

use std::collections::HashSet;

use super::{Atom, Definition, Expr, Kind, Primitive, Program};
use crate::sets::MAX_VARIABLES;
use crate::{Lexicon, Name, Parsed, Parser, Role, TokenKind, clipped};

pub const LEXICON: Lexicon = Lexicon::new(&[
    "(", ")", "[", "]", "'", "define", "lambda", "let", "begin", "cons", "list", "car", "cdr",
    "if", "w-c-m", "c-c-m", "output", "null", "true", "false",
])
.aliases(&[("λ", "lambda"), ("\\", "lambda"), ("#t", "true"), ("#f", "false")])
.comment(";")
.name_characters("+-*/=<>?!");

/// The sort of the phrases that are expressions.
pub const EXPR: &str = "expression";

/// Parses a form that extends the language, from its first word up to its closing parenthesis.
/// It gives `None`, and consumes nothing, if the form is not one of its own.
pub type Extension = for<'a, 't> fn(&Grammar, &mut Parser<'a, 't>) -> Parsed<Option<Expr<'a>>>;

/// What a parse needs besides the lexical scope.
pub struct Grammar {
    top_level: HashSet<Name>,
    extension: Extension,
}

/// Definitions, or a lone expression.
pub fn program<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
    Grammar::of(p, |_, _| Ok(None)).program(p)
}

/// An expression in which every name but those of primitives is in scope.
pub fn open_expr<'a>(p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
    let names = p
        .ahead()
        .iter()
        .filter(|token| token.kind == TokenKind::Name)
        .map(|token| p.text_of(token));
    let is_variable = |name: &&str| Primitive::SPELLINGS.iter().all(|(known, _)| known != name);
    let variables: Vec<_> = names.filter(is_variable).map(Name::new).collect();
    p.binding(&variables, |p| Grammar::of(p, |_, _| Ok(None)).expr(p))
}

impl Grammar {
    /// Looks ahead for the names that are defined, because a reference may come first.
    pub fn of(p: &Parser<'_, '_>, extension: Extension) -> Grammar {
        let defined =
            p.ahead().windows(2).filter(|pair| pair[0].kind == TokenKind::Symbol("define"));
        Grammar {
            top_level: defined.map(|pair| Name::new(p.text_of(&pair[1]))).collect(),
            extension,
        }
    }

    pub fn program<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        let at_definition =
            |p: &Parser<'_, '_>| p.at("(") && p.ahead()[1].kind == TokenKind::Symbol("define");
        let mut definitions = Vec::new();
        while at_definition(p) {
            let start = p.position();
            p.advance();
            p.advance();
            definitions.push(Definition { name: p.name("a name to define")?, body: self.expr(p)? });
            p.expect(")")?;
            p.mark(Role::Optional, start);
        }
        if definitions.is_empty() || p.peek() != TokenKind::End {
            definitions.push(Definition { name: Program::main(), body: self.expr(p)? });
        }
        Ok(Program(p.lab.copy(&definitions)))
    }

    pub fn expr<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        p.phrase(EXPR, |p| {
            let start = p.position();
            let expr = if p.eat("(") { self.form(p)? } else { self.leaf(p)?.expr(p.lab) };
            if expr.free().len() > MAX_VARIABLES {
                return Err(too_many(p, start));
            }
            Ok(expr)
        })
    }

    fn leaf<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Kind<'a>> {
        let atom = match p.peek() {
            _ if is_numeral(p) => Atom::Number(number(p)?),
            TokenKind::Name => return self.reference(p),
            _ if p.eat("'") => quoted(p)?,
            _ if p.eat("null") => Atom::Null,
            _ if p.eat("true") => Atom::Boolean(true),
            _ if p.eat("false") => Atom::Boolean(false),
            _ => return Err(p.unexpected("an expression")),
        };
        Ok(Kind::Atom(atom))
    }

    /// A lexical variable hides a top-level one, which hides a primitive.
    fn reference<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Kind<'a>> {
        let spelling = p.peek_text();
        let name = Name::new(spelling);
        let primitive = Primitive::SPELLINGS.iter().find(|(known, _)| *known == spelling);
        match primitive {
            _ if p.is_bound(name) => p.variable().map(Kind::Var),
            _ if self.top_level.contains(&name) => p.name("a name to define").map(Kind::Top),
            Some(&(_, primitive)) => {
                p.advance();
                Ok(Kind::Atom(Atom::Primitive(primitive)))
            }
            None => p.variable().map(Kind::Var),
        }
    }

    /// What follows an opening parenthesis.
    fn form<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        let lab = p.lab;
        let start = p.position();
        if let Some(expr) = (self.extension)(self, p)? {
            return Ok(expr);
        }
        let kind = match () {
            _ if p.eat("lambda") => {
                let params = parameters(p)?;
                Kind::Lambda(params, p.binding(params, |p| self.expr(p))?)
            }
            _ if p.eat("let") => self.let_form(p)?.kind,
            _ if p.eat("cons") => Kind::Cons(self.expr(p)?, self.expr(p)?),
            _ if p.eat("car") => Kind::Car(self.expr(p)?),
            _ if p.eat("cdr") => Kind::Cdr(self.expr(p)?),
            _ if p.eat("if") => Kind::If(self.expr(p)?, self.expr(p)?, self.expr(p)?),
            _ if p.eat("w-c-m") => Kind::Wcm(key(p)?, self.expr(p)?, self.expr(p)?),
            _ if p.eat("output") => Kind::Output(label(p, "a port")?, self.expr(p)?),
            _ if p.eat("c-c-m") => return Ok(Kind::Ccm(lab.copy(&p.list("", ")", key)?)).expr(lab)),
            _ if p.eat("list") => return Ok(Kind::list(lab, &self.rest(p)?)),
            _ if p.eat("begin") => {
                let sequence = |then, first| Kind::bind(lab, Name::UNUSED, first, then);
                let whole = self.rest(p)?.into_iter().rev().reduce(sequence);
                return whole.ok_or_else(|| p.error(start, "`begin` needs an expression"));
            }
            _ if p.at(")") => return Err(p.unexpected("an expression")),
            _ => return Ok(Kind::app(lab, &self.rest(p)?)),
        };
        p.expect(")")?;
        Ok(kind.expr(lab))
    }

    /// `(x C) C`. The binding may be wrapped once more, as in Scheme.
    fn let_form<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        p.expect("(")?;
        let inner = [("[", "]"), ("(", ")")].into_iter().find(|(open, _)| p.eat(open));
        let x = p.name("a variable")?;
        let bound = self.expr(p)?;
        if let Some((_, close)) = inner {
            p.expect(close)?;
        }
        p.expect(")")?;
        Ok(Kind::bind(p.lab, x, bound, p.binding(&[x], |p| self.expr(p))?))
    }

    /// Expressions, up to and including the closing parenthesis.
    pub fn rest<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Vec<Expr<'a>>> {
        let start = p.position();
        let mut free = HashSet::new();
        p.list("", ")", |p| {
            if p.peek() == TokenKind::End {
                return Err(p.unexpected("`)`"));
            }
            let item = self.expr(p)?;
            free.extend(item.free().iter().copied());
            if free.len() > MAX_VARIABLES { Err(too_many(p, start)) } else { Ok(item) }
        })
    }
}

fn too_many(p: &Parser<'_, '_>, start: usize) -> crate::SyntaxError {
    p.error(
        start,
        format!("more than {MAX_VARIABLES} variables in one expression, which is the limit"),
    )
}

fn parameters<'a>(p: &mut Parser<'a, '_>) -> Parsed<&'a [Name]> {
    let mut seen = HashSet::new();
    p.expect("(")?;
    let params = p.list("", ")", |p| {
        let start = p.position();
        let x = p.name("a variable")?;
        let is_repeated = !seen.insert(x) && x != Name::UNUSED;
        if seen.len() > MAX_VARIABLES {
            return Err(too_many(p, start));
        }
        if is_repeated {
            return Err(p.error(start, format!("duplicate parameter `{}`", clipped(x, 60))));
        }
        Ok(x)
    })?;
    Ok(p.lab.copy(&params))
}

pub fn key(p: &mut Parser<'_, '_>) -> Parsed<Name> {
    label(p, "a key")
}

/// A key or a port. The dissertation writes them with and without a quote.
fn label(p: &mut Parser<'_, '_>, what: &'static str) -> Parsed<Name> {
    p.eat("'");
    match p.peek() {
        TokenKind::Number => Ok(Name::new(p.advance())),
        _ => p.name(what),
    }
}

fn quoted(p: &mut Parser<'_, '_>) -> Parsed<Atom> {
    if p.eat("(") {
        return p.expect(")").map(|()| Atom::Null);
    }
    match p.peek() {
        TokenKind::Symbol(word) if word.len() > 1 => Ok(Atom::Symbol(Name::new(p.advance()))),
        // A key may be a number, and `c-c-m` returns it as a symbol.
        TokenKind::Number => Ok(Atom::Symbol(Name::new(p.advance()))),
        _ => p.name("a symbol").map(Atom::Symbol),
    }
}

/// A negative number reads as a name, because names may start with `-`.
fn is_numeral(p: &Parser<'_, '_>) -> bool {
    let digits = p.peek_text().strip_prefix('-').unwrap_or(p.peek_text());
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

fn number(p: &mut Parser<'_, '_>) -> Parsed<i64> {
    let start = p.position();
    p.advance().parse().map_err(|_| p.error(start, "this number does not fit in 64 bits"))
}
