//! The lemmas about λr′ alone, on every term that a program reaches.

use semoracle_generators::rebind::program;
use semoracle_machines::rebind::annotated::relations::{
    has_in_redex_position, instvar, is_compatible, is_well_formed, ones, substitute_zeros,
};
use semoracle_machines::rebind::annotated::{Rule, Rules};
use semoracle_machines::rebind::context::State;
use semoracle_machines::rebind::driver::around_redex;
use semoracle_machines::rebind::{Kind, Term, Values, alpha_equal};
use semoracle_machines::{Lab, LockStep, Meter, RuleName};

use super::{Cases, Rebind, cite};
use crate::rebind::walk::{LARGEST, LONGEST};
use crate::{Claim, Failure, Pass, Verdict};

/// A term of λr′, and its reduction if it has one.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub lab: &'a Lab,
    pub rules: &'static dyn Rules,
    /// `a` is so many steps from `origin`.
    pub origin: Term<'a>,
    pub steps: usize,
    pub a: Term<'a>,
    pub next: Option<(Rule, Term<'a>)>,
}

pub type Checked = Result<(), Failure>;

pub fn claims() -> Vec<Claim<Rebind>> {
    let lemma = |number: u32, check: for<'a> fn(Point<'a>) -> Checked, statement: &str| {
        Claim::new::<Cases>(
            format!("rebind/lemma-{number}"),
            program,
            move |m: &Rebind, lab, program| along(lab, m.annotated, program.term, check),
        )
        .states(cite(&format!("Lemma {number}")), statement)
        .cases(5_000)
    };
    vec![
        lemma(13, compatibility, "Reduction in λr′ keeps a term compatible with its environment.")
            .kills("annotated-tags-with-parameter"),
        lemma(18, well_formedness, "Reduction in λr′ preserves well-formedness.")
            .kills("annotated-inst-zeroes-bodies"),
        lemma(26, invariance, "An instantiation does not change ⟦a⟧.")
            .kills("annotated-instrec-untagged"),
        lemma(28, counting, "A value has instvar 0, and an instantiation lowers instvar by one.")
            .kills("annotated-inst-copies-binding"),
        lemma(29, instantiations_end, "Instantiations lead to instantiation normal form.")
            .kills("annotated-inst-copies-binding"),
        lemma(40, zeros_end, "Zero reductions lead to zero normal form.")
            .kills("annotated-zerorec-idles"),
    ]
}

/// Checks each term that `ι[e]` reduces to.
pub fn along<'a>(
    lab: &'a Lab,
    rules: &'static dyn Rules,
    e: Term<'a>,
    check: impl Fn(Point<'a>) -> Checked,
) -> Verdict {
    let mut a = e;
    // The meter only counts rules for coverage, so it needs no fuel.
    let meter = Meter::<Rule>::start(lab, 0);
    let table = LockStep::new(lab, ["annotated"]);
    table.start([&e]);
    for steps in 0..LONGEST {
        if a.size().max(substitute_zeros(lab, a).size()) > LARGEST.max(2 * e.size()) {
            break;
        }
        let next = rules.reduce(lab, a);
        check(Point { lab, rules, origin: e, steps, a, next })?;
        let Some((rule, reduct)) = next else { return Ok(Pass::when(steps >= 3)) };
        meter.note(rule);
        table.redex(0, &around_redex(lab, Values::Annotated, State::of(a)));
        table.row([(rule.name(), &reduct)]);
        a = reduct;
    }
    Ok(Pass::Trivial)
}

impl<'a> Point<'a> {
    pub fn require(self, holds: bool, otherwise: &str) -> Checked {
        let failure = || Failure::new(otherwise).with("a", self.a);
        match self.next {
            _ if holds => Ok(()),
            Some((rule, reduct)) => {
                Err(failure().with(&format!("after ({})", rule.name()), reduct))
            }
            None => Err(failure()),
        }
    }

    /// The point after at most `most` reductions that are all `wanted`.
    pub fn skip(mut self, wanted: fn(Rule) -> bool, most: usize) -> Point<'a> {
        for _ in 0..most {
            let Some((_, a)) = self.next.filter(|&(rule, _)| wanted(rule)) else { break };
            self = Point { steps: self.steps + 1, a, next: self.rules.reduce(self.lab, a), ..self };
        }
        self
    }

    fn instantiated(self) -> Option<Term<'a>> {
        self.next.filter(|(rule, _)| rule.is_inst()).map(|(_, reduct)| reduct)
    }
}

fn compatibility(at: Point<'_>) -> Checked {
    at.require(
        at.next.is_none_or(|(_, a)| is_compatible(at.lab, a)),
        "the reduct is not compatible with the environment",
    )
}

fn well_formedness(at: Point<'_>) -> Checked {
    at.require(at.next.is_none_or(|(_, a)| is_well_formed(a)), "the reduct is not well formed")
}

fn invariance(at: Point<'_>) -> Checked {
    let image = |a| substitute_zeros(at.lab, a);
    at.require(
        at.instantiated().is_none_or(|a| alpha_equal(image(at.a), image(a))),
        "an instantiation changes ⟦a⟧",
    )
}

fn counting(at: Point<'_>) -> Checked {
    at.require(
        !at.a.is_value(Values::Annotated) || instvar(at.a) == 0,
        "a value has a variable to instantiate",
    )?;
    at.require(
        at.instantiated().is_none_or(|a| instvar(a) + 1 == instvar(at.a)),
        "an instantiation does not lower instvar by one",
    )
}

/// The proof bounds the instantiations by `instvar`.
fn instantiations_end(at: Point<'_>) -> Checked {
    let end = at.skip(Rule::is_inst, instvar(at.a));
    at.require(
        !has_in_redex_position(end.a, |e| matches!(e.kind, Kind::Var(_))),
        "instvar[a] instantiations do not reach a normal form",
    )
}

/// The proof bounds the zero reductions by `ones`.
fn zeros_end(at: Point<'_>) -> Checked {
    let end = at.skip(Rule::is_zero, ones(at.a));
    at.require(
        !has_in_redex_position(end.a, is_zero_redex),
        "ones(a) zero reductions do not reach a normal form",
    )
}

fn is_zero_redex(e: Term<'_>) -> bool {
    match e.kind {
        Kind::Let(z, u, _) | Kind::Letrec(z, u, _) => !z.is_zero && u.is_value(Values::Annotated),
        _ => false,
    }
}
