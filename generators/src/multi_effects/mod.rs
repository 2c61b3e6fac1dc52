//! Well-typed programs and contexts of K, with parts in L.

mod tail;
mod terms;

use semoracle_machines::multi_effects::{
    Effect, Kind, Language, Operator, Program, Setting, Term, Type,
};
use semoracle_machines::{Lab, Name};
use terms::{Scope, Terms};

use crate::Choices;

const ACTION: Type<'static> = Type::Io(&Type::Int);
const INT_TO_INT: Type<'static> = Type::Function(&(Type::Int, Type::Int));
const INT_TO_ACTION: Type<'static> = Type::Function(&(Type::Int, ACTION));

/// One program in so many is large.
const TAIL: u32 = 25;

/// A context around a random term of L, and now and then a large program.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let effect = choices.pick(&[Effect::State, Effect::Exceptions, Effect::Threads]);
    let setting = Setting { effect, is_repaired: choices.chance(50) };
    if choices.rarely(TAIL) {
        return Program { setting, term: tail::term(lab, choices, setting) };
    }
    let ty = choices.pick(&[Type::Int, INT_TO_INT]).to(lab, Type::Int);
    let term = Terms::new(lab, choices, setting).term(Scope::of(Language::L), ty, 2);
    // Most effects show in the cell alone, so a program mostly ends by reading it.
    let context = context_reading(lab, choices, setting, ty, 75);
    Program { setting, term: context.plug(lab, term) }
}

/// A program of K with a cell of its own, which uses a term of L of type `ty`.
pub fn context<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    setting: Setting,
    ty: Type<'a>,
) -> Term<'a> {
    context_reading(lab, choices, setting, ty, 30)
}

/// Like [`context`]. Its result is the content of its cell, `percent` times in a hundred.
fn context_reading<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    setting: Setting,
    ty: Type<'a>,
    percent: u32,
) -> Term<'a> {
    let mut terms = Terms::new(lab, choices, setting);
    let (part_in_l, ty) = around_hole(&mut terms, ty);
    let (cell, scope) = Scope::of(Language::K).with(lab, Type::Ref);
    let prelude = if terms.choices.chance(50) { Some(terms.statement(scope, 2)) } else { None };
    let (mut body, gives) =
        terms.saturate(scope, terms.prefix(Operator::Boundary, part_in_l), ty, 3);
    if let Type::Io(_) = gives {
        body = terms.prefix(Operator::Perform, body);
    }
    if let Some(prelude) = prelude {
        body = terms.sequence(prelude, body);
    }
    if terms.choices.chance(percent) {
        body = terms.sequence(body, terms.prefix(Operator::Read, lab.alloc(Kind::Var(cell))));
    }
    lab.alloc(Kind::Let(cell, terms.new_cell(), body))
}

/// The part of a context that is in L, and its type: the hole alone, or a function that takes a
/// function of K and applies the hole. The monadic boundary always gets the latter, because the
/// type of the hole may not be allowed to cross it.
fn around_hole<'a>(terms: &mut Terms<'a, '_, '_>, ty: Type<'a>) -> (Term<'a>, Type<'a>) {
    let lab = terms.lab;
    let hole = lab.alloc(Kind::Var(Name::HOLE));
    let is_monadic = terms.setting.repairs(Effect::State);
    if !is_monadic && !terms.choices.chance(15) {
        return (hole, ty);
    }
    let takes = if is_monadic { INT_TO_ACTION } else { INT_TO_INT };
    let (k, scope) = Scope::of(Language::L).with(lab, takes);
    let (mut body, mut gives) = terms.saturate(scope, hole, ty, 2);
    if is_monadic && terms.choices.chance(40) {
        let action = terms.term(scope, ACTION, 1);
        body = terms.sequence(body, action);
        gives = ACTION;
    }
    (lab.alloc(Kind::Lambda(k, takes, body)), takes.to(lab, gives))
}
