//! Generators for the multilanguage systems.

mod relations;
mod tail;
mod terms;

pub use relations::{
    around_last_rule, calling_context, closed_term, function_context, open_term, related_and_open,
    substitute, two_numbers,
};
use semoracle_machines::multi::Language::{ByName, ByValue};
use semoracle_machines::multi::relation::{Relation, relates};
use semoracle_machines::multi::{Kind, Language, Program, Signature, Term, Type, Variable};
use semoracle_machines::{Lab, List, Name};
pub use tail::Tail;
pub use terms::Features;
use terms::{Numerals, Scope, Terms};

use crate::Choices;

/// A closed term, mostly of type `ℕ`, and now and then a large one.
pub fn program<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    features: Features,
    tail: Tail,
) -> Program<'a> {
    if choices.rarely(tail.once_in) {
        tail::program(lab, choices, features, tail)
    } else {
        small_program(lab, choices, features)
    }
}

fn small_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, features: Features) -> Program<'a> {
    let size = choices.between(4, 30);
    let mut terms = Terms::new(lab, choices, features);
    let ty = if terms.choices.chance(15) { terms.some_type(2) } else { Type::Nat };
    let term = terms.term(ByName, List::EMPTY, ty, size);
    Program { is_ground: ty == Type::Nat, ..Program::ground(term) }
}

pub fn some_type<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Type<'a> {
    Terms::new(lab, choices, Features::ALL).some_type(4)
}

/// A closed term of type `ℕ` that applies a term to all its arguments.
pub fn application<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    if choices.rarely(Tail::SHORT.once_in) {
        return tail::program(lab, choices, Features::ALL, Tail::SHORT);
    }
    let mut terms = Terms::new(lab, choices, Features::ALL);
    let ty = terms.some_type(3);
    let size = terms.choices.between(1, 12);
    let function = terms.term(ByName, List::EMPTY, ty, size);
    Program::ground(terms.saturate(ByName, List::EMPTY, function, ty, 12))
}

/// A program of type `ℕ`, in which two rules of Figure 4 often overlap.
pub fn with_overlap<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    if !choices.chance(50) {
        return small_program(lab, choices, Features::BOUNDARIES);
    }
    let mut terms = Terms::new(lab, choices, Features::BOUNDARIES);
    let ty = terms.some_type(3);
    let size = terms.choices.between(1, 10);
    let inner = cross(lab, ByName, ByValue, ty, terms.term(ByName, List::EMPTY, ty, size));
    let round_trip = cross(lab, ByValue, ByName, ty, inner);
    Program::ground(terms.saturate(ByName, List::EMPTY, round_trip, ty, 8))
}

/// How a context uses its hole.
#[derive(Clone, Copy)]
enum Use {
    /// It applies the hole to all its arguments.
    Applied,
    /// It binds the hole to a variable of this language, which a random term may use many times.
    BoundIn(Language),
}

/// A program context that closes terms of this signature.
pub fn context<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    signature: &Signature<'a>,
    features: Features,
) -> Term<'a> {
    context_in(lab, choices, List::EMPTY, signature, features)
}

/// Like [`context`], but it may use the variables of `scope`.
fn context_in<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    scope: Scope<'a>,
    signature: &Signature<'a>,
    features: Features,
) -> Term<'a> {
    let mut terms = Terms::new(lab, choices, features);
    // Far from the numerals of the terms, so that a result shows where it came from.
    terms.numerals = Numerals::After(100);
    let &Signature { language, ty, .. } = signature;
    let hole = Kind::Var(Name::HOLE).term(lab);
    let size = 6 * ty.arguments().count() + terms.choices.between(0, 8);
    let uses = [
        (3, Use::Applied),
        (1, Use::BoundIn(language)),
        (2 * u32::from(features.boundaries), Use::BoundIn(language.other())),
    ];
    // The context grows from the inside out. It has type `ℕ`, and is in the language `outermost`.
    let (mut context, mut outermost) = match terms.choices.weighted(&uses) {
        Use::Applied => (terms.saturate(language, scope, hole, ty, size), language),
        Use::BoundIn(user) => {
            let h = Variable { name: Name::letter('h'), language: user, ty };
            let body = terms.term(user, scope.push(lab, h), Type::Nat, size);
            let function = Kind::Lambda(h.name, Some(ty), body).term(lab);
            (function.apply(lab, cross(lab, language, user, ty, hole)), user)
        }
    };
    for x in &signature.variables {
        let body = cross(lab, outermost, x.language, Type::Nat, context);
        let function = Kind::Lambda(x.name, Some(x.ty), body).term(lab);
        context = function.apply(lab, terms.argument(x.language, scope, x.ty, 6));
        outermost = x.language;
    }
    cross(lab, outermost, ByName, Type::Nat, context)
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
    let ty = second_order_type(lab, terms.choices);
    let signature = Signature { language, ty, variables: Vec::new() };
    let is_normal = !terms.choices.chance(30);
    terms.numerals = Numerals::ZeroOrOne;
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

/// The type of a function whose arguments are numbers, or functions of numbers.
fn second_order_type<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Type<'a> {
    let arguments = choices.weighted(&[(5, 1), (4, 2), (1, 3)]);
    let arities: Vec<_> =
        (0..arguments).map(|_| choices.weighted(&[(2, 0), (1, 1), (3, 2)])).collect();
    let first_order = |arity| (0..arity).fold(Type::Nat, |gives, _| Type::Nat.to(lab, gives));
    arities.iter().rfold(Type::Nat, |gives, &arity| first_order(arity).to(lab, gives))
}

/// Two call-by-name terms of any one type, with addition but no boundary. One may be open.
pub fn pure_pair<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> [Term<'a>; 2] {
    let mut terms = Terms::new(lab, choices, Features { boundaries: false, addition: true });
    let scope = if terms.choices.chance(30) {
        List::of(
            lab,
            &[Variable { name: Name::letter('z'), language: ByName, ty: terms.some_type(2) }],
        )
    } else {
        List::EMPTY
    };
    let ty = terms.some_type(3);
    terms.numerals = Numerals::ZeroOrOne;
    std::array::from_fn(|_| {
        let size = terms.choices.between(1, 10);
        terms.normal_form(scope, ty, size)
    })
}
