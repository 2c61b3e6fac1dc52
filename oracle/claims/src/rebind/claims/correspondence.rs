//! λr′ in lock step with λc and with λr, in both directions.

use std::fmt::Display;

use semoracle_generators::rebind::annotated::Range;
use semoracle_generators::rebind::{Reach, integer};
use semoracle_machines::rebind::annotated::relations::{instvar, ones};
use semoracle_machines::rebind::annotated::{self, Rule, Rules, Scoped, printed::AsPrinted};
use semoracle_machines::rebind::context::State;
use semoracle_machines::rebind::driver::around_redex;
use semoracle_machines::rebind::step::Step;
use semoracle_machines::rebind::{Term, Values, alpha_equal};
use semoracle_machines::{Lab, LockStep, RuleName};

use super::point::{Check, Checked, Point, along, lemma};
use super::{Cases, Rebind, cite};
use crate::{Claim, Discovery, Failure, Grade, Side};

const ARGUMENT_CONTEXT: &str =
    "Figure A2 evaluates an argument only after a bare λ, where Figure 2 does so after any value.";
const ZERO_FOR_ZEROS: &str = "Lemma 34 excludes the rule (zero) and not (zerorec), where the paper's notation has the word \
     zeros for both.";

const LEMMA_31: &str = "A step of λc from ⟦a⟧ is matched by instantiations and one step of λr′, \
                        for which λc may take one more.";
const LEMMA_43: &str = "A step of λr from ε[a] is matched by zero reductions and one step of λr′. \
                        We count (zerorec) among them.";

pub fn claims() -> Vec<Claim<Rebind>> {
    vec![
        lemma_31_as_printed(),
        lemma_31(),
        lemma_32(),
        lemma_33(),
        lemma_34_as_printed(),
        lemma_34(),
        lemma_36(),
        lemma_41(),
        lemma_42(),
        lemma_43_as_printed(),
        lemma_43(),
        lemma_44(),
        lemma_45(),
    ]
}

fn lemma_31_as_printed() -> Claim<Rebind> {
    as_printed(31, &AsPrinted, from_construct_time, ARGUMENT_CONTEXT)
        .fails_with(ONLY_ONE_STEPS)
        .states(cite("Lemma 31, with the contexts of Figure A2"), LEMMA_31)
}

fn lemma_31() -> Claim<Rebind> {
    lemma(31, Range::Closed, from_construct_time, LEMMA_31).kills("annotated-app-binds-one")
}

fn lemma_32() -> Claim<Rebind> {
    lemma(
        32,
        Range::Open,
        |m, at| REDEX.matches(m, at, Rule::is_inst, 1),
        "An instantiation of a well-formed term is the same instantiation of λr on the erased \
         terms.",
    )
    .kills("erasure-gives-tag")
    .cases(3_000)
}

fn lemma_33() -> Claim<Rebind> {
    lemma(
        33,
        Range::Open,
        |m, at| REDEX.matches(m, at, Rule::is_inst, instvar(at.a)),
        "n instantiations in a row are n instantiations of λr on the erased terms.",
    )
    .kills("redex-inst-captures")
    .cases(3_000)
}

fn lemma_34_as_printed() -> Claim<Rebind> {
    let check: Check = |m, at| to_redex_time(m, at, |rule| rule == Rule::Zero);
    // A (zerorec) step leaves the erased term as it is, whether or not λr has a step from there.
    as_printed(34, &annotated::Paper, check, ZERO_FOR_ZEROS)
        .fails_with(REDUCTS_DIFFER)
        .fails_with(ONLY_ONE_STEPS)
        .states(
            cite("Lemma 34"),
            "A step of λr′ by any rule but (zero) is a step of λr on the erased terms.",
        )
}

fn lemma_34() -> Claim<Rebind> {
    lemma(
        34,
        Range::Closed,
        |m, at| to_redex_time(m, at, Rule::is_zero),
        "A step of λr′ by any rule but (zero) and (zerorec) is a step of λr on the erased terms.",
    )
    .kills("redex-inst-captures")
}

fn lemma_36() -> Claim<Rebind> {
    lemma(
        36,
        Range::Closed,
        redex_time_simulates,
        "R is an eventually weak simulation from λc to λr. We take the term that relates the two \
         ends from the run of λr′.",
    )
    .kills("annotated-app-binds-one")
    .cases(3_000)
}

fn lemma_41() -> Claim<Rebind> {
    lemma(
        41,
        Range::Open,
        |m, at| CONSTRUCT.matches(m, at, Rule::is_zero, 1),
        "A (zero) step is a (let) step of λc on the images under Φ, and a (zerorec) step a \
         (letrec) step.",
    )
    .kills("image-skips-function-bodies")
    .cases(3_000)
}

fn lemma_42() -> Claim<Rebind> {
    lemma(
        42,
        Range::Open,
        |m, at| CONSTRUCT.matches(m, at, Rule::is_zero, ones(at.a)),
        "n zero reductions in a row are n steps of λc by (let) and (letrec) on the images under \
         Φ.",
    )
    .kills("construct-let-captures")
}

fn lemma_43_as_printed() -> Claim<Rebind> {
    as_printed(43, &AsPrinted, from_redex_time, ARGUMENT_CONTEXT)
        .fails_with(ONLY_ONE_STEPS)
        .states(cite("Lemma 43, with the contexts of Figure A2"), LEMMA_43)
}

fn lemma_43() -> Claim<Rebind> {
    lemma(43, Range::Closed, from_redex_time, LEMMA_43).kills("redex-proj-drops-bindings")
}

fn lemma_44() -> Claim<Rebind> {
    lemma(
        44,
        Range::Closed,
        to_construct_time,
        "A step of λr′ that is no instantiation is one or two steps of λc.",
    )
    .kills("construct-letrec-captures")
}

fn lemma_45() -> Claim<Rebind> {
    lemma(
        45,
        Range::Closed,
        construct_time_simulates,
        "R is an eventually weak simulation from λr to λc. We take the term that relates the two \
         ends from the run of λr′.",
    )
    .kills("construct-projects-first")
    .cases(3_000)
}

/// A lemma with a slip, on well-typed programs, because such a witness says more.
fn as_printed(number: u32, rules: &'static dyn Rules, check: Check, cause: &str) -> Claim<Rebind> {
    Claim::new::<Cases>(
        format!("rebind/lemma-{number}-as-printed"),
        |lab, choices| integer(lab, choices, Reach::Short),
        move |m: &Rebind, lab, program| along(m, lab, rules, Scoped::Source(*program), check),
    )
    .graded(Grade::Slip, Discovery::Search, cause)
    .repaired_by(format!("rebind/lemma-{number}"))
    .cases(5_000)
}

type Reduct<'a> = Option<(&'static str, Term<'a>)>;

const REDUCTS_DIFFER: &str = "the reducts differ";
const ONLY_ONE_STEPS: &str = "only one calculus takes a step";

const NO_STEP: &str = "no rule applies";

/// λc or λr, and how a term of λr′ is read in it.
#[derive(Clone, Copy)]
struct Counterpart {
    machine: &'static str,
    strategy: Values,
    translate: for<'a> fn(Point<'a>, Term<'a>) -> Term<'a>,
}

const CONSTRUCT: Counterpart = Counterpart {
    machine: "construct-time",
    strategy: Values::Construct,
    translate: |at, a| at.image(a),
};
const REDEX: Counterpart =
    Counterpart { machine: "redex-time", strategy: Values::Redex, translate: |at, a| at.erase(a) };

impl Counterpart {
    fn reduce<'a>(self, m: &Rebind, lab: &'a Lab, e: Term<'a>) -> Reduct<'a> {
        let mut s = State::of(e);
        let Step::Fired(rule, _) = m.step(lab, self.strategy, &mut s) else { return None };
        Some((rule.name(), s.term(lab)))
    }

    /// The reduct of the translation.
    fn reduct<'a>(self, m: &Rebind, at: Point<'a>) -> Reduct<'a> {
        self.reduce(m, at.lab, (self.translate)(at, at.a))
    }

    /// The translation of the reduct.
    fn image<'a>(self, at: Point<'a>) -> Reduct<'a> {
        at.next.map(|(rule, a)| (rule.name(), (self.translate)(at, a)))
    }

    /// Both sides have a reduct, and the two are equal.
    fn meet<'a>(self, theirs: Reduct<'a>, at: Point<'a>) -> Checked {
        let ours = self.image(at);
        let kind = match (theirs, ours) {
            (Some((_, left)), Some((_, right))) if alpha_equal(left, right) => return Ok(()),
            (Some(_), Some(_)) => REDUCTS_DIFFER,
            _ => ONLY_ONE_STEPS,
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

    /// Up to `most` steps of λr′ that are `wanted` are steps of this calculus by the same rules.
    fn matches<'a>(
        self,
        m: &Rebind,
        mut at: Point<'a>,
        wanted: fn(Rule) -> bool,
        most: usize,
    ) -> Checked {
        if at.reduct_by(wanted).is_none() {
            return Ok(());
        }
        let mut e = (self.translate)(at, at.a);
        for _ in 0..most {
            let Some((rule, _)) = at.next.filter(|&(rule, _)| wanted(rule)) else { break };
            let theirs = self.reduce(m, at.lab, e);
            self.meet(theirs, at)?;
            let Some((their_rule, reduct)) = theirs else { break };
            let expected = match rule {
                Rule::Zero => "let",
                Rule::Zerorec => "letrec",
                _ => rule.name(),
            };
            at.require(their_rule == expected, "the step is matched by another rule")?;
            e = reduct;
            at = at.skip(wanted, 1);
        }
        Ok(())
    }

    /// Whether this calculus goes from `e` to the translation of `a` in at most `most` steps.
    fn reaches<'a>(self, m: &Rebind, at: Point<'a>, e: Term<'a>, a: Term<'a>, most: usize) -> bool {
        let goal = (self.translate)(at, a);
        let run = std::iter::successors(Some(e), |&e| Some(self.reduce(m, at.lab, e)?.1));
        run.take(most + 1).any(|e| alpha_equal(e, goal))
    }

    /// The run of λr′ up to `at` beside its translation, and then the step of each.
    fn show<'a>(self, theirs: Reduct<'a>, at: Point<'a>) {
        let table = LockStep::new(at.lab, [self.machine, "annotated"]);
        let show_redex = |column, values, term| {
            table.redex(column, &around_redex(at.lab, values, State::of(term)))
        };
        let mut a = at.origin;
        table.start([&(self.translate)(at, a), &a]);
        for _ in 0..at.steps {
            let Some((rule, next)) = at.rules.reduce(at.lab, a) else { break };
            show_redex(1, Values::Annotated, a);
            a = next;
            table.row([("", &(self.translate)(at, a)), (rule.name(), &a)]);
        }
        if theirs.is_some() {
            show_redex(0, self.strategy, (self.translate)(at, a));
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

fn to_redex_time(m: &Rebind, at: Point<'_>, is_excluded: fn(Rule) -> bool) -> Checked {
    match at.next {
        Some((rule, _)) if !is_excluded(rule) => REDEX.meet(REDEX.reduct(m, at), at),
        _ => Ok(()),
    }
}

fn from_redex_time(m: &Rebind, at: Point<'_>) -> Checked {
    match REDEX.reduct(m, at) {
        None => Ok(()),
        theirs => REDEX.meet(theirs, at.skip(Rule::is_zero, ones(at.a))),
    }
}

/// The term after `at`, if it is one that `R` may use: closed and well formed.
fn relating<'a>(m: &Rebind, at: Point<'a>) -> Option<Term<'a>> {
    at.reduct_by(|_| true).filter(|a| a.free().is_empty() && m.translations.is_well_formed(a))
}

fn redex_time_simulates(m: &Rebind, at: Point<'_>) -> Checked {
    let Some((_, e)) = CONSTRUCT.reduct(m, at) else { return Ok(()) };
    let most = instvar(at.a);
    let meets =
        |a| CONSTRUCT.reaches(m, at, e, a, 1) && REDEX.reaches(m, at, at.erase(at.a), a, most + 1);
    at.require(
        relating(m, at.skip(Rule::is_inst, most)).is_some_and(meets),
        "λr does not catch up with a step of λc",
    )
}

fn construct_time_simulates(m: &Rebind, at: Point<'_>) -> Checked {
    let Some((_, e)) = REDEX.reduct(m, at) else { return Ok(()) };
    let most = ones(at.a);
    let meets =
        |a| REDEX.reaches(m, at, e, a, 0) && CONSTRUCT.reaches(m, at, at.image(at.a), a, most + 2);
    at.require(
        relating(m, at.skip(Rule::is_zero, most)).is_some_and(meets),
        "λc does not catch up with a step of λr",
    )
}
