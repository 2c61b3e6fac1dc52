//! Parsing the expressions of any of the five calculi, and placing type errors in the source.

mod scripts;
mod types;

use std::ops::Range;

pub use scripts::module_name;

use super::typing::{Checker, Scope, TypeError};
use super::{Binder, Direction, Kind, Member, Node, Program, Side, Term};
use crate::sets::MAX_VARIABLES;
use crate::{Lab, Lexicon, Name, Parsed, Parser, Role, SyntaxError, TokenKind};

/// The words of the extensions are not here, so that they stay free as names in the other calculi.
pub const LEXICON: Lexicon = Lexicon::new(&[
    "let", "letrec", "in", "λ", "π1", "π2", "→", "⇐", "(", ")", "{", "}", ",", ".", ":", ";", "=",
    "*", "-", "!", "?", "|", "^",
])
.aliases(&[
    ("\\", "λ"),
    ("fst", "π1"),
    ("snd", "π2"),
    ("π₁", "π1"),
    ("π₂", "π2"),
    ("π_1", "π1"),
    ("π_2", "π2"),
    ("π 1", "π1"),
    ("π 2", "π2"),
    ("𝜋1", "π1"),
    ("𝜋2", "π2"),
    ("𝜋₁", "π1"),
    ("𝜋₂", "π2"),
    ("𝜆", "λ"),
    ("->", "→"),
    ("⟶", "→"),
    ("<=", "⇐"),
    ("<-", "⇐"),
    ("←", "⇐"),
    ("⟸", "⇐"),
])
.hints(&[
    ("π", "π1` or `π2"),
    ("𝜋", "π1` or `π2"),
    ("lambda ", "λ"),
    ("fun ", "λx:T. e"),
    ("\\to", "→"),
    ("\\rightarrow", "→"),
    ("\\times", "*"),
    ("\\leftarrow", "⇐"),
    ("\\Leftarrow", "⇐"),
    ("<sup>", "^"),
    ("^{", "^"),
    ("_{", "x₁"),
    ("marshalled", "marshal M e"),
])
.normalising();

/// The sorts of phrases.
pub const EXPR: &str = "expression";
pub const TYPE: &str = "type";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Dialect {
    Rebind,
    Marsh,
    MarshIo,
    Update,
    Modules,
}

impl Dialect {
    pub fn has_marks(self) -> bool {
        matches!(self, Dialect::Marsh | Dialect::MarshIo)
    }

    pub fn has_updates(self) -> bool {
        matches!(self, Dialect::Update | Dialect::Modules)
    }
}

/// The state of a parse besides its tokens.
pub struct Reader<'a> {
    pub dialect: Dialect,
    /// Whether the text lacks the leading word `untyped`.
    pub is_typed: bool,
    /// The declared channels.
    pub channels: Vec<Term<'a>>,
    /// Whether `let₀`, `letrec₀` and the `(λx:T. a)^z` of the appendix may occur.
    is_annotated: bool,
    spans: Vec<(*const Node<'a>, Range<usize>)>,
}

enum Parenthesised<'a> {
    /// `()` or a pair.
    New(Kind<'a>),
    /// An expression that the parentheses only group.
    Grouped(Term<'a>),
}

/// A closed expression of `rebind`, `marsh` or `update`.
pub fn program<'a>(p: &mut Parser<'a, '_>, dialect: Dialect) -> Parsed<Program<'a>> {
    let mut reader = Reader::start(p, dialect);
    Ok(Program { term: reader.checked_expr(p, Scope::EMPTY)?, is_typed: reader.is_typed })
}

fn zeroed<'a>(lab: &'a Lab, binding: Kind<'a>) -> Kind<'a> {
    let Some(z) = binding.binder() else { return binding };
    binding.with_binder(lab.alloc(Binder { is_zero: true, ..*z }))
}

/// Consumes `word` only if it is spelled just so, and not if it merely has that normal form.
fn eat_exactly(p: &mut Parser<'_, '_>, word: &str) -> bool {
    p.peek_text() == word && p.advance() == word
}

impl<'a> Reader<'a> {
    pub fn new(dialect: Dialect) -> Self {
        Reader {
            dialect,
            is_typed: true,
            channels: Vec::new(),
            is_annotated: false,
            spans: Vec::new(),
        }
    }

    /// A reader of the terms of λr′.
    pub fn annotated() -> Self {
        Reader { is_annotated: true, ..Reader::new(Dialect::Rebind) }
    }

    /// At the start of a program.
    pub fn start(p: &mut Parser<'a, '_>, dialect: Dialect) -> Self {
        Reader { is_typed: !p.eat_word("untyped"), ..Reader::new(dialect) }
    }

    /// An expression that is well typed in `scope`, unless the text is `untyped`.
    pub fn checked_expr(&mut self, p: &mut Parser<'a, '_>, scope: Scope<'a>) -> Parsed<Term<'a>> {
        let e = self.expr(p)?;
        let checker = Checker { annotates: self.dialect != Dialect::Rebind, ..Checker::new(p.lab) };
        if self.is_typed {
            checker.infer(scope, e).map(|(_, e)| e).map_err(|error| self.locate(&error))
        } else {
            Ok(e)
        }
    }

    pub fn locate(&self, error: &TypeError<'a>) -> SyntaxError {
        SyntaxError::new(self.span_of(error.culprit), error.message())
    }

    pub fn span_of(&self, e: Term<'a>) -> Range<usize> {
        let span = self.spans.iter().find(|(node, _)| std::ptr::eq(*node, e));
        span.map_or(0..0, |(_, span)| span.clone())
    }

    pub fn expr(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        p.phrase(EXPR, |p| {
            let start = p.position();
            let left = self.application(p)?;
            if self.dialect != Dialect::MarshIo {
                return Ok(left);
            }
            let direction = if p.eat("!") {
                Direction::Output
            } else if p.eat("?") {
                Direction::Input
            } else {
                return Ok(left);
            };
            let right = self.expr(p)?;
            self.build(p, start, Kind::Transfer(direction, left, right))
        })
    }

    fn application(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let start = p.position();
        let mut e = self.operand(p)?;
        while self.at_operand(p) {
            p.link(EXPR, start)?;
            let argument = self.operand(p)?;
            e = self.build(p, start, Kind::Apply(e, argument))?;
        }
        Ok(e)
    }

    fn at_operand(&self, p: &Parser<'a, '_>) -> bool {
        match p.peek() {
            TokenKind::Name => !(self.dialect.has_updates() && p.peek_text() == "updates"),
            TokenKind::Number | TokenKind::String => true,
            TokenKind::Symbol(symbol) => {
                matches!(symbol, "(" | "λ" | "let" | "letrec" | "π1" | "π2")
            }
            _ => false,
        }
    }

    /// Anything but an application. `π` and the like take one operand; binders go on to the right.
    fn operand(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let start = p.position();
        let dialect = self.dialect;
        let kind = match p.peek() {
            TokenKind::Number => Kind::Int(p.number("a number")?),
            TokenKind::String if dialect == Dialect::MarshIo => {
                Kind::String(Name::new(p.advance()))
            }
            _ if p.eat("-") => Kind::Int(-p.number::<i64>("a number")?),
            _ if p.eat("(") => match self.parenthesised(p)? {
                Parenthesised::New(kind) => kind,
                Parenthesised::Grouped(inner) if self.is_annotated && p.eat("^") => {
                    if !matches!(inner.kind, Kind::Lambda(..)) {
                        return Err(p.error(start, "only a λ can have a tag"));
                    }
                    Kind::Unrolled(dialect.variable(p)?.term(p.lab), inner)
                }
                Parenthesised::Grouped(inner) => return Ok(inner),
            },
            _ if p.eat("π1") => Kind::Project(Side::First, self.nested_operand(p)?),
            _ if p.eat("π2") => Kind::Project(Side::Second, self.nested_operand(p)?),
            _ if p.eat("λ") => self.lambda(p)?,
            _ if p.eat("let") => self.let_in(p)?,
            _ if self.is_annotated && eat_exactly(p, "let₀") => zeroed(p.lab, self.let_in(p)?),
            _ if self.is_annotated && eat_exactly(p, "letrec₀") => zeroed(p.lab, self.letrec(p)?),
            _ if dialect != Dialect::Modules && p.eat("letrec") => self.letrec(p)?,
            _ if dialect.has_marks() && p.eat_word("mark") => {
                let mark = p.name("a mark")?;
                p.expect("in")?;
                Kind::Mark(mark, self.expr(p)?)
            }
            _ if dialect.has_marks() && p.eat_word("marshal") => {
                Kind::Marshal(p.name("a mark")?, self.nested_operand(p)?)
            }
            _ if dialect.has_marks() && p.eat_word("unmarshal") => {
                Kind::Unmarshal(p.name("a mark")?, self.nested_operand(p)?)
            }
            _ if dialect.has_updates() && p.eat_word("update") => Kind::Update,
            TokenKind::Name => self.reference(p)?,
            _ => return Err(p.unexpected("an expression")),
        };
        self.build(p, start, kind)
    }

    fn nested_operand(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        match p.at("(") {
            // The parentheses count as a level themselves.
            true => self.operand(p),
            false => p.phrase(EXPR, |p| self.operand(p)),
        }
    }

    fn parenthesised(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Parenthesised<'a>> {
        if p.eat(")") {
            return Ok(Parenthesised::New(Kind::Unit));
        }
        let first = self.expr(p)?;
        let parsed = if p.eat(",") {
            Parenthesised::New(Kind::Pair(first, self.expr(p)?))
        } else {
            Parenthesised::Grouped(first)
        };
        p.expect(")")?;
        Ok(parsed)
    }

    /// What follows `λ` or a backslash, which may also begin LaTeX's `\lambda` or `\pi_1`.
    fn lambda(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Kind<'a>> {
        if p.peek() == TokenKind::Name && p.ahead()[1].kind != TokenKind::Symbol(":") {
            for (command, side) in [("pi_1", Side::First), ("pi_2", Side::Second)] {
                if p.eat_word(command) {
                    return Ok(Kind::Project(side, self.nested_operand(p)?));
                }
            }
            p.eat_word("lambda");
        }
        let x = self.binder(p, true)?;
        Ok(Kind::Lambda(x, self.scope_of(p, x, ".")?))
    }

    fn let_in(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Kind<'a>> {
        if p.peek_text() == "rec" && p.ahead()[1].kind == TokenKind::Name {
            return Err(p.unexpected("a variable (for `let rec`, write `letrec`)"));
        }
        let z = self.binder(p, false)?;
        p.expect("=")?;
        let bound = self.expr(p)?;
        Ok(Kind::Let(z, bound, self.scope_of(p, z, "in")?))
    }

    fn letrec(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Kind<'a>> {
        let z = self.binder(p, true)?;
        let start = p.position();
        let function = self.scope_of(p, z, "=")?;
        if !matches!(function.kind, Kind::Lambda(..)) {
            return Err(p.error(start, "`letrec` must bind a λ"));
        }
        Ok(Kind::Letrec(z, function, self.scope_of(p, z, "in")?))
    }

    fn reference(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Kind<'a>> {
        if self.dialect == Dialect::Modules
            && matches!(p.ahead()[1].kind, TokenKind::Symbol("." | "^"))
        {
            let (module, version) = module_name(p)?;
            p.expect(".")?;
            return Ok(Kind::Member(Member { module, version, field: p.name("a member")? }));
        }
        let name = p.name_of(p.peek_text());
        let is_named = |c: &&Term<'a>| matches!(c.kind, Kind::Channel(known, _) if known == name);
        match self.channels.iter().rfind(is_named) {
            Some(channel) if !p.is_bound(name) => p.name("a channel").map(|_| channel.kind),
            _ => self.dialect.variable(p).map(Kind::Var),
        }
    }

    pub fn binder(&self, p: &mut Parser<'a, '_>, needs_type: bool) -> Parsed<&'a Binder<'a>> {
        let var = self.dialect.new_variable(p)?;
        let start = p.position();
        let ty = if needs_type || p.at(":") {
            p.expect(":")?;
            Some(self.dialect.ty(p)?)
        } else {
            None
        };
        if ty.is_some() && !needs_type {
            p.mark(Role::Optional, start);
        }
        Ok(p.lab.alloc(Binder { var, ty, is_zero: false }))
    }

    /// `symbol`, and then an expression with `z` in scope.
    fn scope_of(
        &mut self,
        p: &mut Parser<'a, '_>,
        z: &Binder<'a>,
        symbol: &str,
    ) -> Parsed<Term<'a>> {
        p.expect(symbol)?;
        p.binding(&[scripts::scope_name(z.var)], |p| self.expr(p))
    }

    fn build(&mut self, p: &mut Parser<'a, '_>, start: usize, kind: Kind<'a>) -> Parsed<Term<'a>> {
        let term = kind.term(p.lab);
        if term.free().len() > MAX_VARIABLES {
            return Err(p.error(
                start,
                format!(
                    "more than {MAX_VARIABLES} variables in one expression, which is the limit"
                ),
            ));
        }
        self.spans.push((term, p.span_from(start)));
        p.mark(Role::Sort(EXPR), start);
        Ok(term)
    }
}
