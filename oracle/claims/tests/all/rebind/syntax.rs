//! What a term caches about itself, which every machine trusts, against the paper's definitions.

use std::collections::BTreeSet;

use semoracle_generators::Choices;
use semoracle_generators::rebind::Reach;
use semoracle_generators::rebind::annotated::{Range, state};
use semoracle_machines::rebind::annotated::Scoped;
use semoracle_machines::rebind::parse::LEXICON;
use semoracle_machines::rebind::{Kind, Term, Values};
use semoracle_machines::{Lab, Limits, Parser};

/// The grammars of values in Figures 2, 6 and A2.
fn is_value(grammar: Values, e: Term<'_>) -> bool {
    let is_delayed = matches!(grammar, Values::Redex | Values::Destruct);
    match e.kind {
        Kind::Int(_) | Kind::Unit | Kind::Lambda(..) | Kind::Unrolled(..) => true,
        Kind::Var(_) => grammar == Values::Destruct,
        Kind::Pair(a, b) => is_value(grammar, a) && is_value(grammar, b),
        Kind::Let(z, a, b) | Kind::Letrec(z, a, b) => {
            let may_bind = if z.is_zero { grammar == Values::Annotated } else { is_delayed };
            may_bind && is_value(grammar, a) && is_value(grammar, b)
        }
        Kind::Mark(_, a) => is_delayed && is_value(grammar, a),
        _ => false,
    }
}

fn free(e: Term<'_>) -> BTreeSet<String> {
    let without = |e, name: String| &free(e) - &BTreeSet::from([name]);
    match e.kind {
        Kind::Var(z) => BTreeSet::from([z.to_string()]),
        Kind::Pair(a, b) | Kind::Apply(a, b) | Kind::Unrolled(a, b) => &free(a) | &free(b),
        Kind::Project(_, a) | Kind::Mark(_, a) | Kind::Marshal(_, a) | Kind::Unmarshal(_, a) => {
            free(a)
        }
        Kind::Lambda(x, a) => without(a, x.var.to_string()),
        Kind::Let(z, a, b) => &free(a) | &without(b, z.var.to_string()),
        Kind::Letrec(z, a, b) => &without(a, z.var.to_string()) | &without(b, z.var.to_string()),
        _ => BTreeSet::new(),
    }
}

fn check_every_part(e: Term<'_>) {
    for grammar in [Values::Construct, Values::Redex, Values::Destruct, Values::Annotated] {
        assert_eq!(e.is_value(grammar), is_value(grammar, e), "{e}");
    }
    assert_eq!(BTreeSet::from_iter(e.free().iter().map(ToString::to_string)), free(e), "{e}");
    e.kind.for_each_child(|_, part| check_every_part(part));
}

#[test]
fn cached_values_and_free_variables_follow_the_definitions() {
    let mut lab = Lab::new(Limits::SEARCH);
    for index in 0..300 {
        lab.reset();
        let choices = &mut Choices::random(1, index);
        check_every_part(semoracle_generators::marsh::program(&lab, choices, Reach::Short).term);
        check_every_part(state(&lab, choices, Range::Any).term());
    }
}

#[test]
fn annotated_terms_are_read_as_they_are_printed() {
    let mut lab = Lab::new(Limits::SEARCH);
    for index in 0..1_000 {
        lab.reset();
        let text = state(&lab, &mut Choices::random(1, index), Range::Any).to_string();
        let read = Parser::parse(&lab, &LEXICON, &text, Scoped::parse);
        assert_eq!(read.map(|case| case.to_string()).as_ref(), Ok(&text));
    }
}
