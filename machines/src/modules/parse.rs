//! Parsing programs with modules.

use super::{Field, Module, Program, type_of_program};
use crate::rebind::parse::{Dialect, Reader, module_name};
use crate::rebind::{self, Values};
use crate::update::offers;
use crate::{Parsed, Parser, clipped};

/// Members are found by search, so this bounds the cost of a step.
const MAX_ITEMS: usize = 1_000;

impl<'a> Program<'a> {
    pub fn parse(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        let mut reader = Reader::start(p, Dialect::Modules);
        let mut modules = &[][..];
        if p.eat_word("modules") {
            p.expect("{")?;
            modules = module_set(p, &mut reader)?;
            p.expect("in")?;
        }
        let main = rebind::Program { term: reader.expr(p)?, is_typed: reader.is_typed };
        if main.is_typed {
            type_of_program(p.lab, modules, main.term).map_err(|error| reader.locate(&error))?;
        }
        Ok(Program { modules, main, updates: offers::parse(p, |p| module_set(p, &mut reader))? })
    }
}

/// Modules, through the closing brace.
fn module_set<'a>(p: &mut Parser<'a, '_>, reader: &mut Reader<'a>) -> Parsed<&'a [Module<'a>]> {
    let mut seen = Vec::new();
    let modules = p.list(",", "}", |p| {
        if !p.eat_word("module") {
            return Err(p.unexpected("`module`"));
        }
        let start = p.position();
        let (name, Some(version)) = module_name(p)? else {
            return Err(p.unexpected("`^`"));
        };
        admit(p, start, &mut seen, (name, version), || {
            format!("module `{}^{version}`", clipped(name, 60))
        })?;
        p.expect("=")?;
        p.expect("{")?;
        Ok(Module { name, version, fields: fields(p, reader)? })
    })?;
    Ok(p.lab.copy(&modules))
}

fn fields<'a>(p: &mut Parser<'a, '_>, reader: &mut Reader<'a>) -> Parsed<&'a [Field<'a>]> {
    let mut seen = Vec::new();
    let fields = p.list(",", "}", |p| {
        let start = p.position();
        let name = p.name("a member")?;
        admit(p, start, &mut seen, name, || format!("member `{}`", clipped(name, 60)))?;
        p.expect(":")?;
        let ty = Dialect::Modules.ty(p)?;
        p.expect("=")?;
        let start = p.position();
        let value = reader.expr(p)?;
        match value.is_value(Values::Construct) {
            true => Ok(Field { name, ty, value }),
            false => Err(p.error(start, "a member must be a value")),
        }
    })?;
    Ok(p.lab.copy(&fields))
}

fn admit<K: PartialEq>(
    p: &Parser<'_, '_>,
    start: usize,
    seen: &mut Vec<K>,
    key: K,
    what: impl Fn() -> String,
) -> Parsed<()> {
    if seen.contains(&key) {
        return Err(p.error(start, format!("duplicate {}", what())));
    }
    if seen.len() == MAX_ITEMS {
        return Err(p.error(
            start,
            format!("more than {MAX_ITEMS} items between two braces, which is the limit"),
        ));
    }
    seen.push(key);
    Ok(())
}
