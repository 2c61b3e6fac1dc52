//! Parsing the extended language.

use super::{Aspect, Form, KEYWORDS, Source};
use crate::marks::cflow::Pointcut;
use crate::marks::parse::Grammar;
use crate::marks::{Expr, Kind};
use crate::{Name, Parsed, Parser, Role, SyntaxError, TokenKind};

/// The sort of the phrases that are pointcuts.
pub const POINTCUT: &str = "pointcut";

/// Aspects, and then a program.
pub fn source<'a>(p: &mut Parser<'a, '_>) -> Parsed<Source<'a>> {
    refuse_stray_keywords(p)?;
    let grammar = Grammar::of(p, form);
    let mut aspects = Vec::new();
    while p.at("(") && p.text_of(&p.ahead()[1]) == "around" {
        let start = p.position();
        p.advance();
        p.advance();
        let pointcut = pointcut(p)?;
        let advice = p.binding(&[Aspect::proceed()], |p| grammar.expr(p))?;
        p.expect(")")?;
        p.mark(Role::Optional, start);
        aspects.push(Aspect { pointcut, advice });
    }
    Ok(Source { aspects: p.lab.copy(&aspects), program: grammar.program(p)? })
}

/// A keyword that named a definition would make a call look like a form.
fn refuse_stray_keywords(p: &Parser<'_, '_>) -> Parsed<()> {
    let stray = p.ahead().windows(2).find(|pair| {
        pair[0].kind != TokenKind::Symbol("(")
            && pair[1].kind == TokenKind::Name
            && KEYWORDS.contains(&Name::new(p.text_of(&pair[1])))
    });
    match stray {
        Some(pair) => Err(SyntaxError::new(pair[1].span.clone(), RESERVED)),
        None => Ok(()),
    }
}

const RESERVED: &str = "this word is reserved";

fn form<'a>(grammar: &Grammar, p: &mut Parser<'a, '_>) -> Parsed<Option<Expr<'a>>> {
    let start = p.position();
    let form = match () {
        _ if p.eat("w-c-m") || p.eat("c-c-m") => {
            return Err(p.error(start, "only a translation may use marks"));
        }
        _ if eat_word(p, "parameterize") => {
            p.expect("(")?;
            let close = if p.eat("[") { "]" } else { p.expect("(").map(|()| ")")? };
            let a = label(p, "a parameter")?;
            let value = grammar.expr(p)?;
            p.expect(close)?;
            p.expect(")")?;
            Form::Parameterize(a, value, grammar.expr(p)?)
        }
        _ if eat_word(p, "parameter") => Form::Parameter(label(p, "a parameter")?),
        _ if eat_word(p, "procedure") => {
            let name = label(p, "a procedure")?;
            let start = p.position();
            let Kind::Lambda(params, body) = grammar.expr(p)?.kind else {
                return Err(p.error(start, "expected a `lambda`"));
            };
            Form::Procedure(name, params, body)
        }
        _ => return Ok(None),
    };
    p.expect(")")?;
    Ok(Some(form.expr(p.lab)))
}

fn pointcut<'a>(p: &mut Parser<'a, '_>) -> Parsed<&'a Pointcut<'a>> {
    p.phrase(POINTCUT, |p| {
        p.expect("(")?;
        let whole = match () {
            _ if eat_word(p, "call") => Pointcut::Call(label(p, "a procedure")?),
            _ if eat_word(p, "cflow") => Pointcut::Cflow(pointcut(p)?),
            _ if eat_word(p, "not") => Pointcut::Not(pointcut(p)?),
            _ if eat_word(p, "and") => Pointcut::And(pointcut(p)?, pointcut(p)?),
            _ if eat_word(p, "or") => Pointcut::Or(pointcut(p)?, pointcut(p)?),
            _ => return Err(p.unexpected("`call`, `cflow`, `not`, `and` or `or`")),
        };
        p.expect(")")?;
        Ok(p.lab.alloc(whole))
    })
}

fn label(p: &mut Parser<'_, '_>, what: &'static str) -> Parsed<Name> {
    let start = p.position();
    let name = p.name(what)?;
    if KEYWORDS.contains(&name) { Err(p.error(start, RESERVED)) } else { Ok(name) }
}

/// To the lexicon of `marks`, the new keywords are names.
fn eat_word(p: &mut Parser<'_, '_>, word: &str) -> bool {
    let is_next = p.peek_text() == word;
    if is_next {
        p.advance();
    }
    is_next
}
