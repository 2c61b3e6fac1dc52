//! Terms and contexts for the lemmas about logical relations.

use semoracle_machines::multi::Language::{ByName, ByValue};
use semoracle_machines::multi::relation::Relation;
use semoracle_machines::multi::{Kind, Language, Program, Signature, Term, Type, Variable};
use semoracle_machines::{Lab, List, Name};

use super::terms::{Features, Numerals, Terms};
use super::{context_in, cross, related, second_order_type};
use crate::Choices;

/// A term of any type, with up to three free variables of either language. Often it is `NV[τ] e`.
pub fn open_term<'a>(lab: &'a Lab, choices: &mut Choices<'_>, features: Features) -> Program<'a> {
    let size = choices.between(2, 20);
    let mut terms = Terms::new(lab, choices, features);
    let mut scope = List::EMPTY;
    for index in 0..terms.choices.below(4) {
        let name = Name::letter('z').numbered(index as u32);
        let language = terms.choices.pick(&[ByName, ByValue]);
        scope = scope.push(lab, Variable { name, language, ty: terms.some_type(2) });
    }
    let language = terms.choices.pick(&[ByName, ByValue]);
    let ty = terms.some_type(3);
    let term = cross(lab, language, ByName, ty, terms.term(language, scope, ty, size));
    Program { is_ground: ty == Type::Nat, ..Program::ground(term) }
}

/// A closed term of any type.
pub fn closed_term<'a>(lab: &'a Lab, choices: &mut Choices<'_>, language: Language) -> Term<'a> {
    let size = choices.between(1, 14);
    let mut terms = Terms::new(lab, choices, Features::BOUNDARIES);
    let ty = terms.some_type(3);
    terms.term(language, List::EMPTY, ty, size)
}

/// Two closed call-by-name terms of type `ℕ`, which often have the same result.
pub fn two_numbers<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> [Term<'a>; 2] {
    let mut terms = Terms::new(lab, choices, Features::BOUNDARIES);
    terms.numerals = Numerals::ZeroOrOne;
    std::array::from_fn(|_| {
        let size = terms.choices.between(1, 16);
        terms.term(ByName, List::EMPTY, Type::Nat, size)
    })
}

/// What a variable of this language may stand for: any closed term by name, and a value by value.
pub fn substitute<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    language: Language,
    ty: Type<'a>,
    first_numeral: u64,
) -> Term<'a> {
    let mut terms = Terms::new(lab, choices, Features::BOUNDARIES);
    terms.numerals = Numerals::After(first_numeral);
    match (language, ty) {
        (ByName, _) => terms.argument(ByName, List::EMPTY, ty, 6),
        (ByValue, Type::Arrow(&(takes, gives))) => {
            let x = Variable { name: Name::letter('x'), language, ty: takes };
            let body = terms.argument(ByValue, List::of(lab, &[x]), gives, 6);
            Kind::Lambda(x.name, Some(takes), body).term(lab)
        }
        (ByValue, _) => Kind::Number(first_numeral).term(lab),
    }
}

/// Like [`related`] by Figure 7, but the terms may be open.
pub fn related_and_open<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    language: Language,
) -> [Term<'a>; 2] {
    let terms = related(lab, choices, language, Relation::Logical);
    match terms.map(|e| e.kind) {
        [Kind::Lambda(x, _, left), Kind::Lambda(y, _, right)] if x == y && choices.chance(30) => {
            [left, right]
        }
        _ => terms,
    }
}

/// A context whose own type has order 2 or less. One of call by value comes as `NV[τ] C`.
pub fn function_context<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    signature: &Signature<'a>,
) -> Term<'a> {
    let language = choices.pick(&[ByName, ByValue]);
    let ty = if choices.chance(70) { second_order_type(lab, choices) } else { Type::Nat };
    let mut scope = List::EMPTY;
    for (index, ty) in ty.arguments().enumerate() {
        let name = Name::letter('p').numbered(index as u32);
        scope = scope.push(lab, Variable { name, language, ty });
    }
    let body = context_in(lab, choices, scope, signature, Features::BOUNDARIES);
    let mut context = cross(lab, ByName, language, Type::Nat, body);
    for x in scope.iter() {
        context = Kind::Lambda(x.name, Some(x.ty), context).term(lab);
    }
    cross(lab, language, ByName, ty, context)
}

/// `e •`, where the result of `e` has a type of order 2 or less. By value, it is `NV[τ] (e •)`.
pub fn calling_context<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    signature: &Signature<'a>,
) -> Term<'a> {
    let &Signature { language, ty, .. } = signature;
    let gives = if choices.chance(40) { second_order_type(lab, choices) } else { Type::Nat };
    let size = choices.between(4, 20);
    let h = Variable { name: Name::letter('h'), language, ty };
    let mut terms = Terms::new(lab, choices, Features::BOUNDARIES);
    let body = terms.term(language, List::of(lab, &[h]), gives, size);
    let function = Kind::Lambda(h.name, Some(ty), body).term(lab);
    cross(lab, language, ByName, gives, function.apply(lab, Kind::Var(Name::HOLE).term(lab)))
}

/// Two call-by-value functions of numbers that differ by one use of the last rule of Figure 4, and
/// a context `NV[τ] • a1 ... an`. The third rule can apply to the first function alone.
pub fn around_last_rule<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> ([Term<'a>; 2], Term<'a>) {
    let mut terms = Terms::new(lab, choices, Features::BOUNDARIES);
    let x = Name::letter('x');
    let gives = if terms.choices.chance(30) { Type::Nat.to(lab, Type::Nat) } else { Type::Nat };
    let mut ty = Type::Nat.to(lab, gives);
    let function = terms.argument(ByName, List::EMPTY, ty, 5);
    let call = function.apply(lab, cross(lab, ByValue, ByName, Type::Nat, Kind::Var(x).term(lab)));
    let lambda = |body| Kind::Lambda(x, Some(Type::Nat), body).term(lab);
    let mut pair = [
        cross(lab, ByName, ByValue, ty, function),
        lambda(cross(lab, ByName, ByValue, gives, call)),
    ];
    if terms.choices.chance(50) {
        pair = pair.map(lambda);
        ty = Type::Nat.to(lab, ty);
    }
    let mut context = cross(lab, ByValue, ByName, ty, Kind::Var(Name::HOLE).term(lab));
    for _ in ty.arguments() {
        let argument = terms.choices.pick(&[Kind::Number(0), Kind::Bottom]);
        context = context.apply(lab, argument.term(lab));
    }
    (pair, context)
}
