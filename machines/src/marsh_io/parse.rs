//! Parsing configurations.

use super::{Function, Program};
use crate::rebind::parse::{Dialect, Reader};
use crate::rebind::typing::{Checker, Scope};
use crate::rebind::{Kind, Shape, Term, Values};
use crate::{Name, Parsed, Parser, Role, TokenKind, clipped};

/// The most threads, and the most declarations.
const MAX_ITEMS: usize = 100;

impl<'a> Program<'a> {
    pub fn parse(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        let lab = p.lab;
        let mut reader = Reader::start(p, Dialect::MarshIo);
        let mut library = vec![Function::print(lab)];
        let mut declared = vec![library[0].name];
        loop {
            let start = p.position();
            if p.eat_word("channel") {
                let name = new_name(p, "a channel", &mut declared)?;
                reader.channels.push(channel(p, name)?);
            } else if p.eat_word("library") {
                let name = new_name(p, "a variable", &mut declared)?;
                library.push(function(p, &mut reader, name)?);
            } else {
                break;
            }
            p.expect(";")?;
            p.mark(Role::Optional, start);
        }
        let names = Vec::from_iter(library.iter().map(|function| function.name));
        let program = Program {
            channels: lab.copy(&reader.channels),
            library: lab.copy(&library),
            threads: &[],
            is_typed: reader.is_typed,
        };
        let threads = p.binding(&names, |p| threads(p, &mut reader, program.scope(lab)))?;
        Ok(Program { threads: lab.copy(&threads), ..program })
    }
}

/// A name that is not among those `seen`, and a colon.
fn new_name(p: &mut Parser<'_, '_>, what: &'static str, seen: &mut Vec<Name>) -> Parsed<Name> {
    let start = p.position();
    let name = p.name(what)?;
    if seen.contains(&name) {
        return Err(p.error(start, format!("`{}` is declared twice", clipped(name, 60))));
    }
    if seen.len() == MAX_ITEMS {
        return Err(p.error(
            start,
            format!("more than {MAX_ITEMS} threads or declarations, which is the limit"),
        ));
    }
    seen.push(name);
    p.expect(":")?;
    Ok(name)
}

fn channel<'a>(p: &mut Parser<'a, '_>, name: Name) -> Parsed<Term<'a>> {
    let start = p.position();
    let carried = Dialect::MarshIo.ty(p)?;
    match carried.shape() {
        Shape::Marsh(_) => Ok(Kind::Channel(name, Shape::Chan(carried).ty(p.lab)).term(p.lab)),
        _ => Err(p.error(start, "a channel carries only a type `Marsh T`")),
    }
}

/// `T → T′ returns v, …`
fn function<'a>(
    p: &mut Parser<'a, '_>,
    reader: &mut Reader<'a>,
    name: Name,
) -> Parsed<Function<'a>> {
    let start = p.position();
    let Shape::Function(takes, gives) = Dialect::MarshIo.ty(p)?.shape() else {
        return Err(p.error(start, "the library holds only functions"));
    };
    if !p.eat_word("returns") {
        return Err(p.unexpected("`returns`"));
    }
    let mut returns = Vec::new();
    while returns.is_empty() || p.eat(",") {
        let start = p.position();
        let value = reader.expr(p)?;
        if !value.is_value(Values::Construct) {
            return Err(p.error(start, "a call must return a value"));
        }
        returns.push(
            Checker::annotating(p.lab)
                .check(Scope::EMPTY, value, gives)
                .map_err(|error| reader.locate(&error))?,
        );
    }
    Ok(Function { name, takes, gives, returns: p.lab.copy(&returns) })
}

/// `t: e | …`, or a lone expression, which is the thread `t`.
fn threads<'a>(
    p: &mut Parser<'a, '_>,
    reader: &mut Reader<'a>,
    scope: Scope<'a>,
) -> Parsed<Vec<(Name, Term<'a>)>> {
    if p.peek() != TokenKind::Name || p.ahead()[1].kind != TokenKind::Symbol(":") {
        return Ok(vec![(Name::letter('t'), reader.checked_expr(p, scope)?)]);
    }
    let mut threads = Vec::new();
    let mut names = Vec::new();
    while threads.is_empty() || p.eat("|") {
        threads.push((new_name(p, "a thread", &mut names)?, reader.checked_expr(p, scope)?));
    }
    Ok(threads)
}
