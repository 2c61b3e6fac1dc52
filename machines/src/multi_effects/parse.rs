//! Parsing terms and programs, and placing type errors in the source.

use std::ops::Range;

use super::typing::Checker;
use super::{Effect, Kind, Language, Operator, Program, Setting, Term, Type};
use crate::{Lexicon, Name, Parsed, Parser, Role, SyntaxError, TokenKind};

pub const LEXICON: Lexicon = Lexicon::new(&[
    "λ", "let", "in", "try", "catch", "throw", "ref", "spawn", "action", "perform", "KL", "→",
    ":=", "(", ")", ".", ":", ";", "=", "+", "!",
])
.aliases(&[("\\", "λ"), ("->", "→"), ("𝜆", "λ"), ("⟶", "→"), ("≔", ":=")])
.hints(&[("ℕ", "int"), ("nat", "int"), ("raise", "throw"), ("handle", "catch"), ("fork", "spawn")])
.normalising();

/// The sorts of phrases.
pub const TERM: &str = "term";
pub const TYPE: &str = "type";

#[derive(Default)]
struct Reader<'a> {
    /// Where each node is in the source.
    spans: Vec<(*const Kind<'a>, Range<usize>)>,
}

/// `state: e`, `threads repaired: e` and so on.
pub fn program<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
    let effect = Effect::SPELLINGS.into_iter().find(|(word, _)| p.eat_word(word));
    let (_, effect) = effect.ok_or_else(|| p.unexpected("`state`, `exceptions` or `threads`"))?;
    let setting = Setting { effect, is_repaired: p.eat_word("repaired") };
    p.expect(":")?;
    Ok(Program { setting, term: checked(p, Checker::new(p.lab, setting, Language::K))? })
}

/// A closed term of L with all its effects; or a context, which is checked once it is filled.
pub fn term_or_context<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
    if p.ahead().iter().any(|token| p.text_of(token) == "•") {
        return Reader::default().term(p);
    }
    let setting = Setting { effect: Effect::Threads, is_repaired: false };
    checked(p, Checker::new(p.lab, setting, Language::L))
}

fn checked<'a>(p: &mut Parser<'a, '_>, checker: Checker<'a>) -> Parsed<Term<'a>> {
    let mut reader = Reader::default();
    let e = reader.term(p)?;
    let Err(error) = checker.infer(e) else { return Ok(e) };
    let place = reader.spans.iter().find(|(node, _)| std::ptr::eq(*node, error.culprit));
    let span = place.map_or(0..0, |(_, span)| span.clone());
    Err(SyntaxError::new(span, format!("type error: {}", error.problem)))
}

pub fn ty<'a>(p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
    p.phrase(TYPE, |p| {
        let takes = simple_type(p)?;
        if p.eat("→") { Ok(takes.to(p.lab, ty(p)?)) } else { Ok(takes) }
    })
}

fn simple_type<'a>(p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
    if p.eat_word("int") {
        Ok(Type::Int)
    } else if p.eat_word("unit") {
        Ok(Type::Unit)
    } else if p.eat("ref") {
        Ok(Type::Ref)
    } else if p.eat_word("io") {
        Ok(Type::Io(p.lab.alloc(p.phrase(TYPE, simple_type)?)))
    } else if p.eat("(") {
        let inner = ty(p)?;
        p.expect(")")?;
        Ok(inner)
    } else {
        Err(p.unexpected("a type"))
    }
}

impl<'a> Reader<'a> {
    fn term(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        p.phrase(TERM, |p| {
            let start = p.position();
            let mut e = self.sum(p)?;
            if p.eat(":=") {
                let assignment = Kind::Assign(e, self.sum(p)?);
                e = self.build(p, start, assignment);
            }
            if p.eat(";") {
                let sequence = Kind::Let(Name::UNUSED, e, self.term(p)?);
                e = self.build(p, start, sequence);
            }
            Ok(e)
        })
    }

    fn sum(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let start = p.position();
        let mut e = self.application(p)?;
        while p.at("+") {
            p.link(TERM, start)?;
            p.advance();
            let sum = Kind::Add(e, self.application(p)?);
            e = self.build(p, start, sum);
        }
        Ok(e)
    }

    fn application(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let start = p.position();
        let mut e = self.operand(p)?;
        while matches!(
            p.peek(),
            TokenKind::Name | TokenKind::Number | TokenKind::Symbol("(" | "λ" | "!" | "throw")
        ) {
            p.link(TERM, start)?;
            let call = Kind::Apply(e, self.operand(p)?);
            e = self.build(p, start, call);
        }
        Ok(e)
    }

    fn operand(&mut self, p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let start = p.position();
        let kind = match p.peek() {
            TokenKind::Name => Kind::Var(p.variable()?),
            TokenKind::Number => Kind::Int(p.number("a number")?),
            _ if p.eat("throw") => Kind::Throw,
            _ if p.eat("(") => {
                if !p.eat(")") {
                    let inner = self.term(p)?;
                    p.expect(")")?;
                    return Ok(inner);
                }
                Kind::Unit
            }
            _ if p.eat("λ") => {
                let x = p.name("a variable")?;
                if !p.eat(":") {
                    return Err(p.unexpected("`:` and a type, as in `λx:int. x`"));
                }
                let ty = ty(p)?;
                Kind::Lambda(x, ty, p.binding(&[x], |p| self.after(p, "."))?)
            }
            _ if p.eat("let") => {
                let x = p.name("a variable")?;
                let bound = self.after(p, "=")?;
                Kind::Let(x, bound, p.binding(&[x], |p| self.after(p, "in"))?)
            }
            _ if p.eat("try") => Kind::Try(self.term(p)?, self.after(p, "catch")?),
            _ => match Operator::SPELLINGS.into_iter().find(|(symbol, _)| p.eat(symbol)) {
                Some((_, operator)) => Kind::Prefix(operator, p.phrase(TERM, |p| self.operand(p))?),
                None => return Err(p.unexpected("a term")),
            },
        };
        Ok(self.build(p, start, kind))
    }

    /// `symbol`, and then a term.
    fn after(&mut self, p: &mut Parser<'a, '_>, symbol: &str) -> Parsed<Term<'a>> {
        p.expect(symbol)?;
        self.term(p)
    }

    fn build(&mut self, p: &mut Parser<'a, '_>, start: usize, kind: Kind<'a>) -> Term<'a> {
        let term = p.lab.alloc(kind);
        self.spans.push((term, p.span_from(start)));
        p.mark(Role::Sort(TERM), start);
        term
    }
}
