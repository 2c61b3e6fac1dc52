//! λr′ in lock step with λc and with λr, in both directions.

use std::fmt::Display;

use semoracle_generators::rebind::{integer, program};
use semoracle_machines::rebind::annotated::relations::{erase, instvar, ones, substitute_zeros};
use semoracle_machines::rebind::annotated::{Rule, printed::AsPrinted};
use semoracle_machines::rebind::context::State;
use semoracle_machines::rebind::driver::around_redex;
use semoracle_machines::rebind::step::Step;
use semoracle_machines::rebind::{Term, Values, alpha_equal};
use semoracle_machines::{Lab, LockStep, RuleName};

use super::appendix::{Checked, Point, along};
use super::{Cases, Rebind, cite};
use crate::{Claim, Failure, Side};

type Lemma = for<'a> fn(&Rebind, Point<'a>) -> Checked;

const LEMMA_31: &str = "A step of λc from ⟦a⟧ is matched by instantiations and one step of λr′.";
const LEMMA_34: &str = "A step of λr′ that is no zero is a step of λr on the erased terms.";
const LEMMA_43: &str = "A step of λr from ε[a] is matched by zero reductions and one step of λr′.";
const LEMMA_44: &str = "A step of λr′ that is no instantiation is one or two steps of λc.";

pub fn claims() -> Vec<Claim<Rebind>> {
    vec![
        lemma_as_printed(31, from_construct_time, LEMMA_31),
        lemma(31, from_construct_time, LEMMA_31).kills("annotated-app-binds-one"),
        lemma(34, to_redex_time, LEMMA_34).kills("redex-inst-captures"),
        lemma_as_printed(43, from_redex_time, LEMMA_43),
        lemma(43, from_redex_time, LEMMA_43).kills("redex-proj-drops-bindings"),
        lemma(44, to_construct_time, LEMMA_44).kills("construct-letrec-captures"),
    ]
}

fn lemma(number: u32, check: Lemma, statement: &str) -> Claim<Rebind> {
    let id = format!("rebind/lemma-{number}");
    Claim::new::<Cases>(id, program, move |m: &Rebind, lab, program| {
        along(lab, m.annotated, program.term, |at| check(m, at))
    })
    .states(cite(&format!("Lemma {number}")), statement)
    .cases(5_000)
}

/// The lemma for Figure A2 as printed, on well-typed programs.
fn lemma_as_printed(number: u32, check: Lemma, statement: &str) -> Claim<Rebind> {
    let id = format!("rebind/lemma-{number}-as-printed");
    Claim::new::<Cases>(id, integer, move |m: &Rebind, lab, program| {
        along(lab, &AsPrinted, program.term, |at| check(m, at))
    })
    .states(cite(&format!("Lemma {number}")), statement)
    .as_printed()
    .repaired_by(format!("rebind/lemma-{number}"))
    .cases(5_000)
}

type Reduct<'a> = Option<(&'static str, Term<'a>)>;

const NO_STEP: &str = "no rule applies";

/// λc or λr, and how a term of λr′ is read in it.
#[derive(Clone, Copy)]
struct Counterpart {
    machine: &'static str,
    strategy: Values,
    translate: for<'a> fn(&'a Lab, Term<'a>) -> Term<'a>,
}

const CONSTRUCT: Counterpart = Counterpart {
    machine: "construct-time",
    strategy: Values::Construct,
    translate: substitute_zeros,
};
const REDEX: Counterpart =
    Counterpart { machine: "redex-time", strategy: Values::Redex, translate: erase };

impl Counterpart {
    fn reduce<'a>(self, m: &Rebind, lab: &'a Lab, e: Term<'a>) -> Reduct<'a> {
        let mut s = State::of(e);
        let Step::Fired(rule, _) = m.step(lab, self.strategy, &mut s) else { return None };
        Some((rule.name(), s.term(lab)))
    }

    /// The reduct of the translation.
    fn reduct<'a>(self, m: &Rebind, at: Point<'a>) -> Reduct<'a> {
        self.reduce(m, at.lab, (self.translate)(at.lab, at.a))
    }

    /// The translation of the reduct.
    fn image<'a>(self, at: Point<'a>) -> Reduct<'a> {
        at.next.map(|(rule, a)| (rule.name(), (self.translate)(at.lab, a)))
    }

    /// Both sides have a reduct, and the two are equal.
    fn meet<'a>(self, theirs: Reduct<'a>, at: Point<'a>) -> Checked {
        let ours = self.image(at);
        let kind = match (theirs, ours) {
            (Some((_, left)), Some((_, right))) if alpha_equal(left, right) => return Ok(()),
            (Some(_), Some(_)) => "the reducts differ",
            _ => "only one calculus takes a step",
        };
        if at.lab.is_tracing() {
            self.show(theirs, at);
        }
        let side = |machine, reduct: Reduct<'a>| match reduct {
            Some((rule, term)) => Side::new(machine, Some(rule), term),
            None => Side::new(machine, None, NO_STEP),
        };
        Err(Failure::new(kind).with("from a", at.a).parting(
            at.steps as u64 + 1,
            side(self.machine, theirs),
            side("annotated", ours),
        ))
    }

    /// The run of λr′ up to `at` beside its translation, and then the step of each.
    fn show<'a>(self, theirs: Reduct<'a>, at: Point<'a>) {
        let table = LockStep::new(at.lab, [self.machine, "annotated"]);
        let show_redex = |column, values, term| {
            table.redex(column, &around_redex(at.lab, values, State::of(term)))
        };
        let mut a = at.origin;
        table.start([&(self.translate)(at.lab, a), &a]);
        for _ in 0..at.steps {
            let Some((rule, next)) = at.rules.reduce(at.lab, a) else { break };
            show_redex(1, Values::Annotated, a);
            a = next;
            table.row([("", &(self.translate)(at.lab, a)), (rule.name(), &a)]);
        }
        if theirs.is_some() {
            show_redex(0, self.strategy, (self.translate)(at.lab, a));
        }
        if at.next.is_some() {
            show_redex(1, Values::Annotated, a);
        }
        let last = [theirs, at.next.map(|(rule, a)| (rule.name(), a))];
        table.row(last.each_ref().map(|reduct| match reduct {
            Some((rule, term)) => (*rule, term as &dyn Display),
            None => ("", &NO_STEP as &dyn Display),
        }));
    }
}

/// The call of a recursive function takes λc two steps.
fn within_two_steps<'a>(m: &Rebind, at: Point<'a>) -> Checked {
    let first = CONSTRUCT.reduct(m, at);
    let second = first.and_then(|(_, e)| CONSTRUCT.reduce(m, at.lab, e));
    match second.zip(CONSTRUCT.image(at)) {
        Some(((_, left), (_, right))) if alpha_equal(left, right) => Ok(()),
        _ => CONSTRUCT.meet(first, at),
    }
}

fn from_construct_time(m: &Rebind, at: Point<'_>) -> Checked {
    let can_step = CONSTRUCT.reduct(m, at).is_some();
    if can_step { within_two_steps(m, at.skip(Rule::is_inst, instvar(at.a))) } else { Ok(()) }
}

fn to_construct_time(m: &Rebind, at: Point<'_>) -> Checked {
    if at.next.is_some_and(|(rule, _)| !rule.is_inst()) { within_two_steps(m, at) } else { Ok(()) }
}

fn to_redex_time(m: &Rebind, at: Point<'_>) -> Checked {
    match at.next {
        Some((rule, _)) if !rule.is_zero() => REDEX.meet(REDEX.reduct(m, at), at),
        _ => Ok(()),
    }
}

fn from_redex_time(m: &Rebind, at: Point<'_>) -> Checked {
    match REDEX.reduct(m, at) {
        None => Ok(()),
        theirs => REDEX.meet(theirs, at.skip(Rule::is_zero, ones(at.a))),
    }
}
