//! Parsing expressions, with the sugar of Figure 1 and section 5.

mod modules;
mod operands;

use std::collections::{HashMap, HashSet};

use super::{Binary, Constant, Kind, Term};
use crate::sets::MAX_VARIABLES;
use crate::{Lexicon, Name, Parsed, Parser, Role, SyntaxError, TokenKind};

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
.aliases(&[
    ("\\", "λ"),
    ("->", "→"),
    ("=>", "⇒"),
    ("𝜆", "λ"),
    ("≠", "!="),
    ("∥", "||"),
    ("‖", "||"),
    ("≔", ":="),
])
.hints(&[("! =", "!="), ("==", "="), ("in ", ";"), ("\\lambda", "λ"), ("\\rightarrow", "→")])
.normalising();

/// The sort of the phrases that are expressions.
pub const EXPR: &str = "expression";

/// The binary operators, loosest first.
const LEVELS: [&[&str]; 5] = [&["||"], &["&&"], &["=", "!=", "<"], &["+", "-"], &["*", "/"]];

struct Binder<'a> {
    name: Name,
    /// The field that the name stands for, if a `letrec` or a module binds it.
    field: Option<Term<'a>>,
}

impl Binder<'_> {
    fn plain(name: Name) -> Self {
        Binder { name, field: None }
    }
}

pub struct Reader<'a> {
    /// For each name, the [`Binder::field`] of each of its binders, innermost last.
    fields: HashMap<Name, Vec<Option<Term<'a>>>>,
    /// The names in the text, which variables for sugar must avoid.
    written: HashSet<Name>,
    next_fresh: u32,
    /// Whether a `;` ends the expression, as on the right of a `let`.
    stops_at_semicolon: bool,
}

/// An expression whose free variables are in the parser's scope.
pub fn expr<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
    let names = p.ahead().iter().filter(|token| token.kind == TokenKind::Name);
    let written = names.map(|token| p.name_of(p.text_of(token))).collect();
    Reader { fields: HashMap::new(), written, next_fresh: 0, stops_at_semicolon: false }.sequence(p)
}

impl<'a> Reader<'a> {
    fn sequence(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        p.phrase(EXPR, |p| {
            let start = p.position();
            let first = self.statement(p)?;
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
        let start = p.position();
        let target = self.contract(p, 0)?;
        if !p.at(":=") {
            return Ok(target);
        }
        let Kind::Get(record, index) = target.kind else {
            let message = "only a field, or a variable of `letrec` or of a module, can be assigned";
            return Err(p.error(start, message));
        };
        p.advance();
        let assigned = p.phrase(EXPR, |p| self.statement(p))?;
        Ok(Kind::Set(record, index, assigned).term(p.lab))
    }

    /// `Domain → Range` and `Domain ⇒ Range`, over the operators from `level` on.
    fn contract(&mut self, p: &mut Parser<'a, '_>, level: usize) -> Parsed<Term<'a>> {
        let domain = self.binary(p, level)?;
        let constructor = match p.peek() {
            TokenKind::Symbol("→") => self.constructor(p, "Functionc")?,
            TokenKind::Symbol("⇒") => self.constructor(p, "Mapc")?,
            _ => return Ok(domain),
        };
        p.advance();
        let range = p.phrase(EXPR, |p| self.contract(p, level))?;
        Ok(constructor.apply(p.lab, domain).apply(p.lab, range))
    }

    /// The export of `contracts` that the next token is sugar for.
    fn constructor(&self, p: &Parser<'a, '_>, name: &str) -> Parsed<Term<'a>> {
        let x = Name::new(name);
        if !p.is_bound(x) {
            let message = format!("this stands for `{name}`; add it with --with contracts");
            return Err(SyntaxError::new(p.ahead()[0].span.clone(), message));
        }
        Ok(self.variable(p, x))
    }

    fn binary(&mut self, p: &mut Parser<'a, '_>, level: usize) -> Parsed<Term<'a>> {
        let Some(symbols) = LEVELS.get(level) else { return self.application(p) };
        let lab = p.lab;
        let start = p.position();
        let mut left = self.binary(p, level + 1)?;
        while let Some(&symbol) = symbols.iter().find(|symbol| p.at(symbol)) {
            p.link(EXPR, start)?;
            p.advance();
            let right = self.binary(p, level + 1)?;
            left = match Binary::ALL.into_iter().find(|op| op.spelling() == symbol) {
                Some(op) => Kind::Binary(op, left, right).term(lab),
                // `a || b` is `let t = a; if t then t else b`, and `&&` swaps the branches.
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

    /// Parses with `binders` in scope.
    fn binding<T>(
        &mut self,
        p: &mut Parser<'a, '_>,
        binders: &[Binder<'a>],
        parse: impl FnOnce(&mut Self, &mut Parser<'a, '_>) -> Parsed<T>,
    ) -> Parsed<T> {
        for binder in binders {
            self.fields.entry(binder.name).or_default().push(binder.field);
        }
        let names: Vec<_> = binders.iter().map(|binder| binder.name).collect();
        let parsed = p.binding(&names, |p| parse(self, p));
        for name in names {
            self.fields.entry(name).or_default().pop();
        }
        parsed
    }

    /// What `x` stands for under its innermost binder.
    fn variable(&self, p: &Parser<'a, '_>, x: Name) -> Term<'a> {
        match self.fields.get(&x).and_then(|binders| binders.last()) {
            Some(&Some(field)) => field,
            _ => Kind::Var(x).term(p.lab),
        }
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

/// Marks `e` as an expression for the shrinker, unless it has too many variables.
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
