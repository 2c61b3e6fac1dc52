//! Generators for the multilanguage systems.

mod terms;

use semoracle_machines::multi::Language::{ByName, ByValue};
use semoracle_machines::multi::relation::{Relation, relates};
use semoracle_machines::multi::typing::Signature;
use semoracle_machines::multi::{Kind, Language, Program, Term, Type};
use semoracle_machines::{Lab, List, Name};
pub use terms::Features;
use terms::Terms;

use crate::Choices;

/// A closed term, mostly of type `ℕ`.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, features: Features) -> Program<'a> {
    let size = choices.between(4, 30);
    let mut terms = Terms::new(lab, choices, features);
    let ty = if terms.choices.chance(15) { terms.some_type(2) } else { Type::Nat };
    Program {
        is_ground: ty == Type::Nat,
        ..Program::ground(terms.term(ByName, List::EMPTY, ty, size))
    }
}

pub fn some_type<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Type<'a> {
    Terms::new(lab, choices, Features::ALL).some_type(4)
}

/// A closed term of type `ℕ` that applies a term to all its arguments.
pub fn application<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let mut terms = Terms::new(lab, choices, Features::ALL);
    let (ty, size) = (terms.some_type(3), terms.choices.between(1, 12));
    let function = terms.term(ByName, List::EMPTY, ty, size);
    Program::ground(terms.saturate(ByName, List::EMPTY, function, ty, 12))
}

/// A program of type `ℕ`, in which two rules of Figure 4 often overlap.
pub fn with_overlap<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    if !choices.chance(50) {
        return program(lab, choices, Features::BOUNDARIES);
    }
    let mut terms = Terms::new(lab, choices, Features::BOUNDARIES);
    let (ty, size) = (terms.some_type(3), terms.choices.between(1, 10));
    let inner = cross(lab, ByName, ByValue, ty, terms.term(ByName, List::EMPTY, ty, size));
    Program::ground(terms.saturate(
        ByName,
        List::EMPTY,
        cross(lab, ByValue, ByName, ty, inner),
        ty,
        8,
    ))
}

/// A program context that closes terms of this signature.
pub fn context<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    signature: &Signature<'a>,
    features: Features,
) -> Term<'a> {
    let mut terms = Terms::new(lab, choices, features);
    terms.next_numeral = 100;
    let (&Signature { language, ty, .. }, hole) = (signature, Kind::Var(Name::HOLE).term(lab));
    let size = 6 * ty.arguments().count() + terms.choices.between(0, 8);
    let (user, body) =
        match terms.choices.weighted(&[(3, 0), (1, 1), (2 * u32::from(features.boundaries), 2)]) {
            0 => (language, terms.saturate(language, List::EMPTY, hole, ty, size)),
            form => {
                let (user, h) =
                    (if form == 1 { language } else { language.other() }, Name::letter('h'));
                let body = terms.term(user, List::of(lab, &[(h, user, ty)]), Type::Nat, size);
                (
                    user,
                    Kind::Lambda(h, Some(ty), body)
                        .term(lab)
                        .apply(lab, cross(lab, language, user, ty, hole)),
                )
            }
        };
    let (user, closed) =
        signature.variables.iter().fold((user, body), |(inner, body), &(x, language, ty)| {
            let function =
                Kind::Lambda(x, Some(ty), cross(lab, inner, language, Type::Nat, body)).term(lab);
            (language, function.apply(lab, terms.argument(language, List::EMPTY, ty, 6)))
        });
    cross(lab, user, ByName, Type::Nat, closed)
}

/// `e`, which is in the language `from`, as a term of `to`.
fn cross<'a>(lab: &'a Lab, from: Language, to: Language, ty: Type<'a>, e: Term<'a>) -> Term<'a> {
    if from == to { e } else { Kind::Boundary(to, ty, e).term(lab) }
}

/// Two different closed terms of a type of order 2 or less, which `relation` mostly relates.
pub fn related<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    language: Language,
    relation: Relation,
) -> [Term<'a>; 2] {
    let features = Features { boundaries: relation == Relation::Logical, addition: false };
    let mut terms = Terms::new(lab, choices, features);
    let arities: Vec<_> = (0..terms.choices.weighted(&[(5, 1), (4, 2), (1, 3)]))
        .map(|_| terms.choices.weighted(&[(2, 0), (1, 1), (3, 2)]))
        .collect();
    let first_order = |arity| (0..arity).fold(Type::Nat, |gives, _| Type::Nat.to(lab, gives));
    let ty = arities.iter().rfold(Type::Nat, |gives, &arity| first_order(arity).to(lab, gives));
    let (signature, is_normal) =
        (Signature { language, ty, variables: Vec::new() }, !terms.choices.chance(30));
    terms.numerals = 2;
    let mut draw = |largest| {
        let size = terms.choices.between(1, largest);
        if is_normal && language != ByValue {
            terms.normal_form(List::EMPTY, ty, size)
        } else {
            terms.term(language, List::EMPTY, ty, size)
        }
    };
    let first = draw(8);
    let is_related = |&second: &Term<'a>| {
        second != first && relates(lab, relation, &signature, [first, second]) == Some(true)
    };
    let second = (0..12).map(|_| draw(14)).find(is_related);
    [first, second.unwrap_or(first)]
}

/// Two call-by-name terms of any one type, with addition but no boundary. One may be open.
pub fn pure_pair<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> [Term<'a>; 2] {
    let mut terms = Terms::new(lab, choices, Features { boundaries: false, addition: true });
    let scope = if terms.choices.chance(30) {
        List::of(lab, &[(Name::letter('z'), ByName, terms.some_type(2))])
    } else {
        List::EMPTY
    };
    let ty = terms.some_type(3);
    terms.numerals = 2;
    [(); 2].map(|()| {
        let size = terms.choices.between(1, 10);
        terms.normal_form(scope, ty, size)
    })
}
