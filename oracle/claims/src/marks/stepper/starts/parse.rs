//! Reading configurations, in the notation of docs/calculi/stepper.md.

use semoracle_machines::marks::cekd::{Config, Env, Frame, Kont, Topenv, Value};
use semoracle_machines::marks::parse::{EXPR, Grammar};
use semoracle_machines::marks::{Definition, Expr, Kind};
use semoracle_machines::{List, Name, Parsed, Parser};

pub fn config<'a>(p: &mut Parser<'a, '_>) -> Parsed<Config<'a>> {
    let lab = p.lab;
    let g = &Grammar::of(p, |_, _| Ok(None));
    let defined = bracketed(p, |p| definition(p, |p| value(g, p)))?;
    let defined = defined.into_iter().fold(List::EMPTY, |all, one| all.push(lab, one));
    let (current, ()) = definition(p, |_| Ok(()))?;
    let rest = bracketed(p, |p| definition(p, |p| g.expr(p)))?;
    let rest = lab.collect(rest.into_iter().map(|(name, body)| Definition { name, body }));
    let d = lab.alloc(Topenv { defined, current, rest });
    let mut k = Kont::EMPTY;
    bracketed(p, |p| {
        p.expect("(")?;
        if p.eat("w-c-m") {
            k.marks = k.marks.with(lab, g.label(p, "a key")?, value(g, p)?);
        } else {
            k = k.push(lab, frame(g, p)?);
        }
        p.expect(")")
    })?;
    if p.at("[") {
        let e = env(g, p)?;
        return Ok(Config::Expr(expr(g, p, e)?, e, k, d));
    }
    Ok(Config::Value(value(g, p)?, k.unmarked(), d))
}

/// What stands between the parentheses of a frame.
fn frame<'a>(g: &Grammar, p: &mut Parser<'a, '_>) -> Parsed<Frame<'a>> {
    let lab = p.lab;
    Ok(match () {
        _ if p.eat_word("app") => {
            let values = bracketed(p, |p| value(g, p))?;
            let done = values.into_iter().fold(List::EMPTY, |all, v| all.push(lab, v));
            let e = env(g, p)?;
            Frame::App(done, lab.copy(&bracketed(p, |p| expr(g, p, e))?), e)
        }
        _ if p.eat_word("cons1") => {
            let e = env(g, p)?;
            Frame::Cons1(expr(g, p, e)?, e)
        }
        _ if p.eat_word("cons2") => Frame::Cons2(value(g, p)?),
        _ if p.eat("car") => Frame::Car,
        _ if p.eat("cdr") => Frame::Cdr,
        _ if p.eat("if") => {
            let e = env(g, p)?;
            Frame::If(expr(g, p, e)?, expr(g, p, e)?, e)
        }
        _ if p.eat_word("wcm") => {
            let key = g.label(p, "a key")?;
            let e = env(g, p)?;
            Frame::Wcm(key, expr(g, p, e)?, e)
        }
        _ if p.eat_word("out") => Frame::Out(p.name("a port")?),
        _ => return Err(p.unexpected("a frame or a mark")),
    })
}

/// A value is a phrase of the same sort as an expression, so that it shrinks to a constant.
fn value<'a>(g: &Grammar, p: &mut Parser<'a, '_>) -> Parsed<Value<'a>> {
    p.phrase(EXPR, |p| {
        let start = p.position();
        if !p.eat("(") {
            let Kind::Atom(atom) = g.expr(p)?.kind else {
                return Err(p.error(start, "expected a value"));
            };
            return Ok(Value::Atom(atom));
        }
        let v = if p.eat_word("pair") {
            Value::pair(p.lab, value(g, p)?, value(g, p)?)
        } else if p.eat_word("clo") {
            let e = env(g, p)?;
            let Kind::Lambda(params, body) = expr(g, p, e)?.kind else {
                return Err(p.error(start, "a closure needs a `lambda`"));
            };
            Value::closure(p.lab, params, body, e)
        } else {
            return Err(p.unexpected("`pair` or `clo`"));
        };
        p.expect(")").map(|()| v)
    })
}

fn env<'a>(g: &Grammar, p: &mut Parser<'a, '_>) -> Parsed<Env<'a>> {
    let mut e = Env::EMPTY;
    bracketed(p, |p| {
        p.expect("(")?;
        e = e.with(p.lab, p.name("a variable")?, value(g, p)?);
        p.expect(")")
    })?;
    Ok(e)
}

/// An expression whose variables are in `e`.
fn expr<'a>(g: &Grammar, p: &mut Parser<'a, '_>, e: Env<'a>) -> Parsed<Expr<'a>> {
    let names: Vec<_> = e.0.iter().map(|&(x, _)| x).collect();
    p.binding(&names, |p| g.expr(p))
}

fn definition<'a, 't, T>(
    p: &mut Parser<'a, 't>,
    body: impl FnOnce(&mut Parser<'a, 't>) -> Parsed<T>,
) -> Parsed<(Name, T)> {
    p.expect("(")?;
    p.expect("define")?;
    let both = (p.name("a name to define")?, body(p)?);
    p.expect(")").map(|()| both)
}

fn bracketed<'a, 't, T>(
    p: &mut Parser<'a, 't>,
    item: impl FnMut(&mut Parser<'a, 't>) -> Parsed<T>,
) -> Parsed<Vec<T>> {
    p.expect("[")?;
    p.list("", "]", item)
}
