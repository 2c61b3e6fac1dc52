//! λr′ in lock step with λc and with λr, in both directions.

use semoracle_generators::rebind::{integer, program};
use semoracle_machines::rebind::annotated::relations::{erase, instvar, ones, substitute_zeros};
use semoracle_machines::rebind::annotated::{Rule, printed::AsPrinted};
use semoracle_machines::rebind::context::State;
use semoracle_machines::rebind::step::Step;
use semoracle_machines::rebind::{Term, Values, alpha_equal};
use semoracle_machines::{Lab, RuleName};

use super::appendix::{Checked, Point, along};
use super::{Cases, Rebind, cite};
use crate::{Claim, Failure, Side};

type Lemma = for<'a> fn(&Rebind, Point<'a>) -> Checked;

const LEMMA_31: &str = "A step of λc from ⟦a⟧ is matched by instantiations and one step of λr′.";
const LEMMA_43: &str = "A step of λr from ε[a] is matched by zero reductions and one step of λr′.";

pub fn claims() -> Vec<Claim<Rebind>> {
    let lemma = |id: &str, check: Lemma, statement: &str| {
        let is_as_printed = id.ends_with("-as-printed");
        Claim::new::<Cases>(
            format!("rebind/lemma-{id}"),
            if is_as_printed { integer } else { program },
            move |m: &Rebind, lab, program| {
                along(
                    lab,
                    if is_as_printed { &AsPrinted } else { m.annotated },
                    program.term,
                    |at| check(m, at),
                )
            },
        )
        .states(cite(&format!("Lemma {}", &id[..2])), statement)
        .cases(5_000)
    };
    vec![
        lemma("31-as-printed", from_construct_time, LEMMA_31),
        lemma("31", from_construct_time, LEMMA_31).kills("annotated-app-binds-one"),
        lemma(
            "34",
            to_redex_time,
            "A step of λr′ that is no zero is a step of λr on the erased terms.",
        )
        .kills("redex-inst-captures"),
        lemma("43-as-printed", from_redex_time, LEMMA_43),
        lemma("43", from_redex_time, LEMMA_43).kills("redex-proj-drops-bindings"),
        lemma(
            "44",
            to_construct_time,
            "A step of λr′ that is no instantiation is one or two steps of λc.",
        )
        .kills("construct-letrec-captures"),
    ]
}

type Reduct<'a> = Option<(&'static str, Term<'a>)>;

fn reduce<'a>(m: &Rebind, at: Point<'a>, strategy: Values, e: Term<'a>) -> Reduct<'a> {
    let mut s = State::of(e);
    let Step::Fired(rule) = m.step(at.lab, strategy, &mut s) else { return None };
    Some((rule.name(), s.term(at.lab)))
}

/// Both sides have a reduct, and the two are equal.
fn meet<'a>(at: Point<'a>, machine: &str, theirs: Reduct<'a>, ours: Reduct<'a>) -> Checked {
    let kind = match (theirs, ours) {
        (Some((_, left)), Some((_, right))) if alpha_equal(left, right) => return Ok(()),
        (Some(_), Some(_)) => "the reducts differ",
        _ => "only one calculus takes a step",
    };
    let side = |machine, reduct: Reduct<'a>| match reduct {
        Some((rule, term)) => Side::new(machine, Some(rule), term),
        None => Side::new(machine, None, "no rule applies"),
    };
    Err(Failure::new(kind).with("from a", at.a).parting(
        1,
        side(machine, theirs),
        side("annotated", ours),
    ))
}

fn image<'a>(at: Point<'a>, translate: fn(&'a Lab, Term<'a>) -> Term<'a>) -> Reduct<'a> {
    at.next.map(|(rule, a)| (rule.name(), translate(at.lab, a)))
}

/// The call of a recursive function takes λc two steps.
fn within_two_steps<'a>(m: &Rebind, at: Point<'a>) -> Checked {
    let (first, ours) = (
        reduce(m, at, Values::Construct, substitute_zeros(at.lab, at.a)),
        image(at, substitute_zeros),
    );
    let second = first.and_then(|(_, e)| reduce(m, at, Values::Construct, e));
    if second.zip(ours).is_some_and(|((_, left), (_, right))| alpha_equal(left, right)) {
        Ok(())
    } else {
        meet(at, "construct-time", first, ours)
    }
}

fn from_construct_time(m: &Rebind, at: Point<'_>) -> Checked {
    let can_step = reduce(m, at, Values::Construct, substitute_zeros(at.lab, at.a)).is_some();
    if can_step { within_two_steps(m, at.skip(Rule::is_inst, instvar(at.a))) } else { Ok(()) }
}

fn to_construct_time(m: &Rebind, at: Point<'_>) -> Checked {
    if at.next.is_some_and(|(rule, _)| !rule.is_inst()) { within_two_steps(m, at) } else { Ok(()) }
}

fn to_redex_time(m: &Rebind, at: Point<'_>) -> Checked {
    match at.next {
        Some((rule, _)) if !rule.is_zero() => meet(
            at,
            "redex-time",
            reduce(m, at, Values::Redex, erase(at.lab, at.a)),
            image(at, erase),
        ),
        _ => Ok(()),
    }
}

fn from_redex_time(m: &Rebind, at: Point<'_>) -> Checked {
    let theirs = reduce(m, at, Values::Redex, erase(at.lab, at.a));
    if theirs.is_some() {
        meet(at, "redex-time", theirs, image(at.skip(Rule::is_zero, ones(at.a)), erase))
    } else {
        Ok(())
    }
}
