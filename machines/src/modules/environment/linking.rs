//! The check that precedes a load. It reads types from the table, and shares nothing with the
//! checker of Figure 17 that the reduction rules use.

use super::{Table, look_up};
use crate::rebind::lookup::trimmed;
use crate::rebind::typing::MAX_TYPE_SIZE;
use crate::rebind::{Kind, Shape, Term, Type, Var};
use crate::{Lab, List, deep};

type Locals<'a> = List<'a, (Var, Type<'a>)>;

/// Whether every member in `table` has its declared type, and `rest` has some type.
pub fn is_consistent<'a>(lab: &'a Lab, table: Table<'a>, rest: Term<'a>) -> bool {
    let type_of = |e| type_of(lab, table, Locals::EMPTY, e);
    let versioned = table.iter().filter(|entry| entry.version.is_some());
    let mut fields = versioned.flat_map(|entry| entry.module.fields);
    fields.all(|field| type_of(field.value) == Some(field.ty)) && type_of(rest).is_some()
}

fn type_of<'a>(
    lab: &'a Lab,
    table: Table<'a>,
    locals: Locals<'a>,
    e: Term<'a>,
) -> Option<Type<'a>> {
    let locals = trimmed(lab, locals, e, |&(x, _)| x);
    let part = |e| deep(|| type_of(lab, table, locals, e));
    let under = |x, ty, body| deep(|| type_of(lab, table, locals.push(lab, (x, ty)), body));
    let ty = match e.kind {
        Kind::Int(_) => Type::INT,
        Kind::Unit | Kind::Update => Type::UNIT,
        Kind::Var(x) => locals.iter().find(|&(known, _)| known == x)?.1,
        Kind::Member(z) => look_up(table, z.module, z.version)?.field(z.field)?.ty,
        Kind::Pair(first, second) => Shape::Product(part(first)?, part(second)?).ty(lab),
        Kind::Lambda(x, body) => Shape::Function(x.ty?, under(x.var, x.ty?, body)?).ty(lab),
        Kind::Project(side, pair) => match part(pair)?.shape() {
            Shape::Product(first, second) => side.of(first, second),
            _ => return None,
        },
        Kind::Apply(function, argument) => match part(function)?.shape() {
            Shape::Function(takes, gives) if takes == part(argument)? => gives,
            _ => return None,
        },
        Kind::Let(x, bound, body) => {
            let found = part(bound).filter(|&found| x.ty.is_none_or(|written| written == found))?;
            under(x.var, found, body)?
        }
        _ => return None,
    };
    (ty.size() <= MAX_TYPE_SIZE).then_some(ty)
}
