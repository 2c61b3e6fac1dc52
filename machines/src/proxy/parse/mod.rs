//! Parsing expressions, with the sugar of Figure 1 and section 5.

mod modules;
mod operands;

use std::collections::{HashMap, HashSet};

use super::{Binary, Constant, Kind, Term};
use crate::sets::MAX_VARIABLES;
use crate::{Lexicon, Name, Parsed, Parser, Role, TokenKind};

pub const LEXICON: Lexicon = Lexicon::new(&[
    "λ",
    "let",
    "letrec",
    "if",
    "then",
    "else",
    "true",
    "false",
    "unit",
    "proxy",
    "isProxy",
    "assert",
    "private",
    "module",
    "with",
    "isNum",
    "isBool",
    "isString",
    "isFunction",
    "isRecord",
    "toString",
    "+",
    "-",
    "*",
    "/",
    "<",
    "=",
    "!=",
    "!",
    "&&",
    "||",
    ":=",
    "::",
    "→",
    "⇒",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    ".",
    ",",
    ":",
    ";",
    "|",
])
.aliases(&[("\\", "λ"), ("->", "→"), ("=>", "⇒")]);

/// The sort of the phrases that are expressions.
pub const EXPR: &str = "expression";

/// The binary operators, loosest first.
const LEVELS: [&[&str]; 5] = [&["||"], &["&&"], &["=", "!=", "<"], &["+", "-"], &["*", "/"]];

pub struct Reader<'a> {
    /// For each binder of a name, the field that it stands for if a `letrec` or a module binds it.
    fields: HashMap<Name, Vec<Option<Term<'a>>>>,
    written: HashSet<Name>,
    next_fresh: u32,
    /// Whether a `;` ends the expression, as on the right of a `let`.
    stops_at_semicolon: bool,
}

/// An expression whose free variables are in the parser's scope.
pub fn expr<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
    let names = p.ahead().iter().filter(|token| token.kind == TokenKind::Name);
    let written = names.map(|token| Name::new(p.text_of(token))).collect();
    Reader { fields: HashMap::new(), written, next_fresh: 0, stops_at_semicolon: false }.sequence(p)
}

impl<'a> Reader<'a> {
    fn sequence(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        p.phrase(EXPR, |p| {
            let (start, first) = (p.position(), self.statement(p)?);
            if self.stops_at_semicolon || !p.at(";") {
                return Ok(first);
            }
            p.mark(Role::Sort(EXPR), start);
            p.advance();
            Ok(first.then(p.lab, self.sequence(p)?))
        })
    }

    /// An expression in brackets, or up to the next `;`.
    fn enclosed(&mut self, p: &mut Parser<'a, '_>, stops_at_semicolon: bool) -> Parsed<Term<'a>> {
        let outer = std::mem::replace(&mut self.stops_at_semicolon, stops_at_semicolon);
        let e = self.sequence(p);
        self.stops_at_semicolon = outer;
        e
    }

    fn statement(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let (start, target) = (p.position(), self.contract(p, 0)?);
        match (p.at(":="), target.kind) {
            (false, _) => Ok(target),
            (true, Kind::Get(record, index)) => {
                p.advance();
                Ok(Kind::Set(record, index, p.phrase(EXPR, |p| self.statement(p))?).term(p.lab))
            }
            _ => Err(p.error(
                start,
                "only a field, or a variable of `letrec` or of a module, can be assigned",
            )),
        }
    }

    /// `Domain → Range` and `Domain ⇒ Range`, over the operators from `level` on.
    fn contract(&mut self, p: &mut Parser<'a, '_>, level: usize) -> Parsed<Term<'a>> {
        let domain = self.binary(p, level)?;
        let Some((_, constructor)) =
            [("→", "Functionc"), ("⇒", "Mapc")].into_iter().find(|(arrow, _)| p.at(arrow))
        else {
            return Ok(domain);
        };
        let constructor = self.constructor(p, constructor)?;
        p.advance();
        Ok(constructor
            .apply(p.lab, domain)
            .apply(p.lab, p.phrase(EXPR, |p| self.contract(p, level))?))
    }

    fn constructor(&self, p: &Parser<'a, '_>, name: &str) -> Parsed<Term<'a>> {
        let missing = || {
            crate::SyntaxError::new(
                p.ahead()[0].span.clone(),
                format!("this stands for `{name}`; add it with --with contracts"),
            )
        };
        p.is_bound(Name::new(name)).then(|| self.variable(p, Name::new(name))).ok_or_else(missing)
    }

    fn binary(&mut self, p: &mut Parser<'a, '_>, level: usize) -> Parsed<Term<'a>> {
        let Some(symbols) = LEVELS.get(level) else { return self.application(p) };
        let (lab, start, mut left) = (p.lab, p.position(), self.binary(p, level + 1)?);
        while let Some(&symbol) = symbols.iter().find(|symbol| p.at(symbol)) {
            p.link(EXPR, start)?;
            p.advance();
            let right = self.binary(p, level + 1)?;
            left = match Binary::ALL.into_iter().find(|op| op.spelling() == symbol) {
                Some(op) => Kind::Binary(op, left, right).term(lab),
                None => {
                    let x = self.fresh('t');
                    let tested = Kind::Var(x).term(lab);
                    let (yes, no) = if symbol == "||" { (tested, right) } else { (right, tested) };
                    left.bind(lab, x, Kind::If(tested, yes, no).term(lab))
                }
            };
            checked(p, start, left)?;
        }
        Ok(left)
    }

    fn binding<T>(
        &mut self,
        p: &mut Parser<'a, '_>,
        names: &[(Name, Option<Term<'a>>)],
        parse: impl FnOnce(&mut Self, &mut Parser<'a, '_>) -> Parsed<T>,
    ) -> Parsed<T> {
        names.iter().for_each(|&(x, field)| self.fields.entry(x).or_default().push(field));
        let parsed =
            p.binding(&names.iter().map(|&(x, _)| x).collect::<Vec<_>>(), |p| parse(self, p));
        names.iter().for_each(|(x, _)| _ = self.fields.get_mut(x).and_then(Vec::pop));
        parsed
    }

    fn variable(&self, p: &Parser<'a, '_>, x: Name) -> Term<'a> {
        self.fields
            .get(&x)
            .and_then(|binders| *binders.last()?)
            .unwrap_or_else(|| Kind::Var(x).term(p.lab))
    }

    /// A variable for sugar, which the text does not have.
    fn fresh(&mut self, letter: char) -> Name {
        loop {
            self.next_fresh += 1;
            let x = Name::letter(letter).numbered(self.next_fresh);
            if !self.written.contains(&x) {
                return x;
            }
        }
    }
}

fn checked<'a>(p: &mut Parser<'a, '_>, start: usize, e: Term<'a>) -> Parsed<Term<'a>> {
    if e.free().len() > MAX_VARIABLES {
        return Err(p.error(
            start,
            format!("more than {MAX_VARIABLES} variables in one expression, which is the limit"),
        ));
    }
    p.mark(Role::Sort(EXPR), start);
    Ok(e)
}

fn unit<'a>(p: &Parser<'a, '_>) -> Term<'a> {
    Constant::Unit.term(p.lab)
}
