//! Parsing code and states, with the [`LEXICON`](crate::objects::parse::LEXICON) of terms.

use super::unload::{Decompilation, Item, Terms};
use super::{Arg, Code, Frame, Op, State, Value};
use crate::objects::Term;
use crate::objects::parse::{Locations, location, object, selector, store, term};
use crate::{List, Parsed, Parser, Role};

/// `((ops, E, AS, RS), Σ)`. Locations may dangle.
pub fn state<'a>(p: &mut Parser<'a, '_>) -> Parsed<State<'a>> {
    p.expect("(")?;
    p.expect("(")?;
    let ops = code(p)?;
    p.expect(",")?;
    let env = list(p, value)?;
    p.expect(",")?;
    let args = list(p, |p| if p.eat("◇") { Ok(Arg::Mark) } else { value(p).map(Arg::Value) })?;
    p.expect(",")?;
    let returns = list(p, frame)?;
    p.expect(")")?;
    p.expect(",")?;
    let store = store(p, frame)?;
    p.expect(")")?;
    Ok(State { ops, env, args, returns, store })
}

/// `(ops, e, as, RS)`, a state of the unloading machine.
pub fn decompilation<'a>(p: &mut Parser<'a, '_>) -> Parsed<Decompilation<'a>> {
    p.expect("(")?;
    let ops = code(p)?;
    p.expect(",")?;
    let env = Terms { list: list(p, open_term)?, variables: 0 };
    p.expect(",")?;
    let stack =
        list(p, |p| if p.eat("◇") { Ok(Item::Mark) } else { open_term(p).map(Item::Term) })?;
    p.expect(",")?;
    let returns = list(p, frame)?;
    p.expect(")")?;
    Ok(Decompilation { ops, env, stack, returns })
}

/// A term for the unloading machine, which keeps numbered variables for its own binders.
pub fn open_term<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
    let start = p.position();
    let a = p.open(|p| term(p, Locations::Any))?;
    match a.variables().into_iter().find(|x| x.is_numbered()) {
        Some(x) => Err(p.error(start, format!("the numbered variable `{x}` may not be free"))),
        None => Ok(a),
    }
}

/// `[op, ...]`.
pub fn code<'a>(p: &mut Parser<'a, '_>) -> Parsed<Code<'a>> {
    p.phrase("code", |p| {
        p.expect("[")?;
        let ops = p.list(",", "]", op)?;
        Ok(&*p.lab.copy(&ops))
    })
}

fn op<'a>(p: &mut Parser<'a, '_>) -> Parsed<Op<'a>> {
    let start = p.position();
    let operands: fn(&mut Parser<'a, '_>) -> Parsed<Op<'a>> = match p.peek_text() {
        "access" => |p| index(p).map(Op::Access),
        "object" => |p| object(p, code).map(Op::Object),
        "select" => |p| selector(p).map(Op::Select),
        "update" => |p| pair(p, selector, code).map(|(method, body)| Op::Update(method, body)),
        "clone" => |_| Ok(Op::Clone),
        "let" => |p| code(p).map(Op::Let),
        "cur" => |p| code(p).map(Op::Cur),
        "apply" => |_| Ok(Op::Apply),
        "grab" => |_| Ok(Op::Grab),
        "pushmark" => |_| Ok(Op::Pushmark),
        "return" => |_| Ok(Op::Return),
        _ => return Err(p.unexpected("an instruction")),
    };
    p.advance();
    let op = operands(p)?;
    // Only `code` counts as a level, so that code may nest as deeply as its source.
    p.mark(Role::Sort("op"), start);
    Ok(op)
}

fn index(p: &mut Parser<'_, '_>) -> Parsed<u32> {
    let start = p.position();
    match p.number("an index")? {
        0 => Err(p.error(start, "indexes start at 1")),
        j => Ok(j),
    }
}

fn value<'a>(p: &mut Parser<'a, '_>) -> Parsed<Value<'a>> {
    p.phrase("value", |p| match p.peek_text() {
        "fun" => {
            p.advance();
            frame(p).map(Value::Fun)
        }
        _ if p.at("ι") => location(p).map(Value::Loc),
        _ => Err(p.unexpected("a location or `fun`")),
    })
}

fn frame<'a>(p: &mut Parser<'a, '_>) -> Parsed<Frame<'a>> {
    let (ops, env) = pair(p, code, |p| list(p, value))?;
    Ok(Frame { ops, env })
}

fn pair<'a, 't, A, B>(
    p: &mut Parser<'a, 't>,
    first: impl FnOnce(&mut Parser<'a, 't>) -> Parsed<A>,
    second: impl FnOnce(&mut Parser<'a, 't>) -> Parsed<B>,
) -> Parsed<(A, B)> {
    p.expect("(")?;
    let first = first(p)?;
    p.expect(",")?;
    let second = second(p)?;
    p.expect(")")?;
    Ok((first, second))
}

fn list<'a, 't, T: Copy>(
    p: &mut Parser<'a, 't>,
    item: impl FnMut(&mut Parser<'a, 't>) -> Parsed<T>,
) -> Parsed<List<'a, T>> {
    p.expect("[")?;
    Ok(List::of(p.lab, &p.list(",", "]", item)?))
}
