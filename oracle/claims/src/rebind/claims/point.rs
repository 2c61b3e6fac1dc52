//! Checking a lemma at each term that a term of λr′ reduces to.

use semoracle_generators::rebind::annotated::{Range, start};
use semoracle_machines::rebind::annotated::environment::{self, Environment, has_true_tags};
use semoracle_machines::rebind::annotated::{Rule, Rules, Scoped, translations};
use semoracle_machines::rebind::context::State;
use semoracle_machines::rebind::driver::around_redex;
use semoracle_machines::rebind::{Term, Values};
use semoracle_machines::{Lab, LockStep, Meter, RuleName};

use super::{Rebind, cite};
use crate::rebind::cases::States;
use crate::rebind::walk::{LARGEST, LONGEST, bounded, is_affordable};
use crate::{Claim, Failure, Pass, Verdict};

/// A term of λr′ under an environment, and its reduction if it has one.
#[derive(Clone, Copy)]
pub struct Point<'a> {
    pub lab: &'a Lab,
    pub rules: &'static dyn Rules,
    pub translations: &'static dyn translations::Rules,
    pub phi: Environment<'a>,
    /// `a` is so many steps from `origin`.
    pub origin: Term<'a>,
    pub steps: usize,
    pub a: Term<'a>,
    pub next: Option<(Rule, Term<'a>)>,
}

pub type Checked = Result<(), Failure>;

pub type Check = for<'a> fn(&Rebind, Point<'a>) -> Checked;

/// The claim that `check` holds along the reductions of every term of `range`.
pub fn lemma(number: u32, range: Range, check: Check, statement: &str) -> Claim<Rebind> {
    let assumption = match range {
        Range::Any => "",
        Range::Closed | Range::Open => " We assume that tagged functions match their letrecs.",
    };
    Claim::new::<States>(
        format!("rebind/lemma-{number}"),
        move |lab, choices| start(lab, choices, range),
        move |m: &Rebind, lab, case| match is_in(range, lab, *case) {
            true => along(m, lab, m.annotated, *case, check),
            false => Ok(Pass::Discarded),
        },
    )
    .states(cite(&format!("Lemma {number}")), bounded(&format!("{statement}{assumption}")))
    .cases(5_000)
}

/// Whether a case meets the hypotheses that `range` stands for. Shrinking may have broken them.
pub fn is_in<'a>(range: Range, lab: &'a Lab, case: Scoped<'a>) -> bool {
    use translations::Rules as _;
    let Scoped::Annotated(entries, a) = case else { return true };
    let phi = case.environment(lab);
    let is_sound = || {
        translations::Paper.is_well_formed(a)
            && has_true_tags(lab, a)
            && environment::is_compatible(&translations::Paper, lab, phi, a)
    };
    match range {
        Range::Closed => entries.is_empty() && is_sound(),
        Range::Open => is_sound(),
        Range::Any => environment::is_well_formed(phi),
    }
}

/// Checks each term that the case reduces to by `rules`.
pub fn along<'a>(
    m: &Rebind,
    lab: &'a Lab,
    rules: &'static dyn Rules,
    case: Scoped<'a>,
    check: Check,
) -> Verdict {
    let origin = case.term();
    let phi = case.environment(lab);
    let mut at = Point {
        lab,
        rules,
        translations: m.translations,
        phi,
        origin,
        steps: 0,
        a: origin,
        next: None,
    };
    // The meter only counts rules for coverage, so it needs no fuel.
    let meter = Meter::<Rule>::start(lab, 0);
    let table = LockStep::new(lab, ["annotated"]);
    table.start([&origin]);
    let largest = LARGEST.max(2 * origin.size());
    while at.steps < LONGEST
        && is_affordable(lab, origin)
        && at.a.size() <= largest
        && at.image(at.a).size() <= largest
    {
        at.next = rules.reduce(lab, at.a);
        check(m, at)?;
        let Some((rule, reduct)) = at.next else { return Ok(Pass::when(at.steps >= 3)) };
        meter.note(rule);
        table.redex(0, &around_redex(lab, Values::Annotated, State::of(at.a)));
        table.row([(rule.name(), &reduct)]);
        at = Point { steps: at.steps + 1, a: reduct, ..at };
    }
    Ok(Pass::Trivial)
}

impl<'a> Point<'a> {
    /// `⟦a⟧Φ`.
    pub fn image(self, a: Term<'a>) -> Term<'a> {
        self.translations.image(self.lab, a, self.phi)
    }

    /// `ε[a]`.
    pub fn erase(self, a: Term<'a>) -> Term<'a> {
        self.translations.erase(self.lab, a)
    }

    /// `Φ ◀ a`.
    pub fn is_compatible(self, a: Term<'a>) -> bool {
        environment::is_compatible(self.translations, self.lab, self.phi, a)
    }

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
            let Some(a) = self.reduct_by(wanted) else { break };
            self = Point { steps: self.steps + 1, a, next: self.rules.reduce(self.lab, a), ..self };
        }
        self
    }

    /// The reduct, if its rule is `wanted`.
    pub fn reduct_by(self, wanted: fn(Rule) -> bool) -> Option<Term<'a>> {
        self.next.filter(|&(rule, _)| wanted(rule)).map(|(_, reduct)| reduct)
    }

    /// Whether `property` holds of the reduct, if it holds of the term.
    pub fn preserves(self, property: impl Fn(Term<'a>) -> bool) -> bool {
        self.next.is_none_or(|(_, reduct)| property(reduct) || !property(self.a))
    }
}
