//! Parsing configurations. Terms are static and scoped by their stack; locations may dangle.

use super::{Closure, Initial, Stack, Terminal, Value};
use crate::objects::Store;
use crate::objects::parse::{self, Locations};
use crate::{Parsed, Parser};

/// `((S, a), Σ)`.
pub fn initial<'a>(p: &mut Parser<'a, '_>) -> Parsed<Initial<'a>> {
    let ((stack, term), store) = with_store(p, |p| under_stack(p, parse::static_term))?;
    Ok(Initial { stack, term, store })
}

/// `(V, Σ)`.
pub fn terminal<'a>(p: &mut Parser<'a, '_>) -> Parsed<Terminal<'a>> {
    let (value, store) = with_store(p, value)?;
    Ok(Terminal { value, store })
}

/// `(first, Σ)`.
fn with_store<'a, 't, T>(
    p: &mut Parser<'a, 't>,
    first: impl FnOnce(&mut Parser<'a, 't>) -> Parsed<T>,
) -> Parsed<(T, Store<'a, Closure<'a>>)> {
    p.expect("(")?;
    let first = first(p)?;
    p.expect(",")?;
    let store = parse::store(p, |p| closure(p, "ς"))?;
    p.expect(")")?;
    Ok((first, store))
}

/// `(S, code)`, with the variables of `S` in scope.
fn under_stack<'a, 't, T>(
    p: &mut Parser<'a, 't>,
    code: impl FnOnce(&mut Parser<'a, 't>) -> Parsed<T>,
) -> Parsed<(Stack<'a>, T)> {
    p.expect("(")?;
    let stack = stack(p)?;
    p.expect(",")?;
    let domain: Vec<_> = stack.iter().map(|(x, _)| x).collect();
    let code = p.binding(&domain, code)?;
    p.expect(")")?;
    Ok((stack, code))
}

/// `(S, λ(x) b)` or `(S, ς(x) b)`, as `binder` says.
fn closure<'a>(p: &mut Parser<'a, '_>, binder: &str) -> Parsed<Closure<'a>> {
    let (stack, abs) = under_stack(p, |p| {
        p.expect(binder)?;
        parse::parenthesised_binder(p, Locations::None)
    })?;
    Ok(Closure { stack, abs })
}

fn stack<'a>(p: &mut Parser<'a, '_>) -> Parsed<Stack<'a>> {
    p.phrase("stack", |p| {
        p.expect("[")?;
        let bindings = p.list(",", "]", |p| {
            let x = p.name("a variable")?;
            p.expect("↦")?;
            Ok((x, value(p)?))
        })?;
        Ok(Stack::of(p.lab, &bindings))
    })
}

fn value<'a>(p: &mut Parser<'a, '_>) -> Parsed<Value<'a>> {
    p.phrase("value", |p| {
        if p.at("ι") {
            parse::location(p).map(Value::Loc)
        } else if p.at("(") {
            closure(p, "λ").map(Value::Function)
        } else {
            Err(p.unexpected("a location or a function closure"))
        }
    })
}
