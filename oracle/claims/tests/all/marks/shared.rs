//! The code that all machines of a calculus share, of which their agreement says nothing.

use std::collections::{BTreeSet, HashSet};

use semoracle_generators::{Choices, marks, sec};
use semoracle_machines::marks::{Expr, Kind};
use semoracle_machines::sec::annotate::{Original, Paper, Rules as _};
use semoracle_machines::sec::cesk::Continuation;
use semoracle_machines::sec::parse::{self, LEXICON};
use semoracle_machines::sec::{Permissions, cm, fg};
use semoracle_machines::{Lab, Limits, Name, Parser};

/// Computes the free variables anew, and compares them with those that each node has cached.
fn free_variables(c: Expr<'_>) -> HashSet<Name> {
    let mut free = HashSet::new();
    c.kind.for_each_child(|part| free.extend(free_variables(part)));
    match c.kind {
        Kind::Var(x) => free.extend([x]),
        Kind::Lambda(params, _) => free.retain(|x| !params.contains(x)),
        _ => {}
    }
    assert_eq!(c.free().len(), free.len(), "{c}");
    assert!(c.free().iter().all(|x| free.contains(x)), "{c}");
    free
}

#[test]
fn an_expression_knows_exactly_its_free_variables() {
    let mut lab = Lab::new(Limits::SEARCH);
    for index in 0..2_000 {
        lab.reset();
        for definition in marks::program(&lab, &mut Choices::random(1, index)).0 {
            assert!(free_variables(definition.body).is_empty());
        }
    }
}

#[test]
fn a_term_never_overlooks_a_free_variable() {
    let mut lab = Lab::new(Limits::SEARCH);
    for index in 0..1_000 {
        lab.reset();
        let program = sec::shorter_program(&lab, &mut Choices::random(1, index));
        let mut parts = vec![Paper.link(&lab, program)];
        while let Some(part) = parts.pop() {
            assert!(part.variables().iter().all(|&x| part.free().may_contain(x)), "{part}");
            part.kind.for_each_child(|child| parts.push(child));
        }
    }
}

#[test]
fn permissions_behave_as_sets_of_names() {
    let letters = ('a'..='z').map(String::from);
    let names: Vec<_> = letters.chain((27..=64).map(|number| format!("p{number}"))).collect();
    let listed = |r: Permissions| r.each().map(Permissions::name).collect::<BTreeSet<_>>();
    for index in 0..200 {
        let mut choices = Choices::random(1, index);
        let mut draw = || {
            let percent = choices.pick(&[3, 50, 97]);
            let set: BTreeSet<_> =
                names.iter().filter(|_| choices.chance(percent)).cloned().collect();
            let each = set.iter().map(|name| Permissions::named(name).unwrap());
            (each.fold(Permissions::NONE, |all, one| all | one), set)
        };
        let (r, left) = draw();
        let (s, right) = draw();
        assert_eq!(listed(r | s), &left | &right);
        assert_eq!(listed(r & s), &left & &right);
        assert_eq!(listed(r - s), &left - &right);
        assert_eq!(r.is_subset(s), left.is_subset(&right));
        assert_eq!(r.len(), left.len());
    }
}

#[test]
fn the_annotators_frame_every_function_and_link_from_the_left() {
    let lab = Lab::new(Limits::SEARCH);
    let text = "component {b, c} λ f x. grant {a, b} in test {a} then λ y. x y else fail
                component {} λ x. x component {a} λ y. y";
    let program = Parser::parse(&lab, &LEXICON, text, parse::program).unwrap();
    let linked = |granted| {
        format!(
            "(λ f x. {{b, c}}[grant {granted} in test {{a}} then λ y. {{b, c}}[x y] else fail]) \
             (λ x. {{}}[x]) (λ y. {{a}}[y])"
        )
    };
    assert_eq!(Paper.link(&lab, program).to_string(), linked("{b}"));
    assert_eq!(Original.link(&lab, program).to_string(), linked("{a, b}"));
}

/// The expected numbers are worked out from the equations of section 4.6.
#[test]
fn space_is_measured_as_section_4_6_says() {
    use fg::Rules as _;
    let lab = Lab::new(Limits::SEARCH);
    let text = "(λ f x. {a}[grant {a, b} in f x]) (λ y. y)";
    let mut state =
        fg::State::load(&lab, Parser::parse(&lab, &LEXICON, text, parse::target_term).unwrap());
    let mut spaces = Vec::new();
    for _ in 0..9 {
        state.config = fg::Paper.step(&mut state).unwrap().next;
        spaces.push(state.space());
    }
    assert_eq!(spaces, [2, 3, 3, 4, 7, 9, 12, 15, 16]);
    let config = cm::Kont::translate(&lab, state.permissions, state.config);
    let image = cm::State { lab: &lab, config, store: state.store, permissions: state.permissions };
    assert_eq!(image.space_by(cm::Kont::space), 13);
    assert_eq!(image.space_by(cm::Kont::oracular_space), 11);
}
