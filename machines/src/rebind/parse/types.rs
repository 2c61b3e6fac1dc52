//! Parsing types.

use super::{Dialect, TYPE};
use crate::rebind::{Shape, Type};
use crate::{Parsed, Parser, Role};

impl Dialect {
    /// `→` and `*` both group to the right, and `*` binds tighter.
    pub fn ty<'a>(self, p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
        p.phrase(TYPE, |p| {
            let takes = self.product(p)?;
            if p.eat("→") { Ok(Shape::Function(takes, self.ty(p)?).ty(p.lab)) } else { Ok(takes) }
        })
    }

    fn product<'a>(self, p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
        let first = self.simple_type(p)?;
        if !p.eat("*") {
            return Ok(first);
        }
        Ok(Shape::Product(first, p.phrase(TYPE, |p| self.product(p))?).ty(p.lab))
    }

    fn simple_type<'a>(self, p: &mut Parser<'a, '_>) -> Parsed<Type<'a>> {
        let start = p.position();
        let has_io = self == Dialect::MarshIo;
        let inner = |p: &mut Parser<'a, '_>| p.phrase(TYPE, |p| self.simple_type(p));
        let ty = match () {
            _ if p.eat_word("int") => Type::INT,
            _ if p.eat_word("unit") => Type::UNIT,
            _ if has_io && p.eat_word("string") => Type::STRING,
            _ if self.has_marks() && p.eat_word("Marsh") => Shape::Marsh(inner(p)?).ty(p.lab),
            _ if has_io && p.eat_word("Chan") => match inner(p)? {
                carried if matches!(carried.shape(), Shape::Marsh(_)) => {
                    Shape::Chan(carried).ty(p.lab)
                }
                _ => return Err(p.error(start, "a channel carries only a type `Marsh T`")),
            },
            _ if p.eat("(") => {
                let ty = self.ty(p)?;
                p.expect(")")?;
                ty
            }
            _ => return Err(p.unexpected("a type")),
        };
        p.mark(Role::Sort(TYPE), start);
        Ok(ty)
    }
}
