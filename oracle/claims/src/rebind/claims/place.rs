//! Checking a lemma at each way to see one term of λr′ as `E₃.a`.

use semoracle_generators::rebind::annotated::{Range, state};
use semoracle_machines::Lab;
use semoracle_machines::rebind::annotated::contexts::{self, as_term, decompositions};
use semoracle_machines::rebind::annotated::environment::{
    self, Environment, with_distinct_binders,
};
use semoracle_machines::rebind::annotated::{Scoped, translations};
use semoracle_machines::rebind::context::{Context, State};
use semoracle_machines::rebind::{Kind, Term, Values};

use super::Rebind;
use super::point::is_in;
use crate::rebind::cases::States;
use crate::rebind::walk::is_affordable;
use crate::{Claim, Failure, Pass, Verdict};

/// A larger case counts as trivial, as a lemma about two contexts takes cubic time.
const LARGEST_CASE: usize = 1_000;

/// `E₃.a` under `Φ`. Its binders differ from one another and from those of `Φ`.
#[derive(Clone, Copy)]
pub struct Place<'a> {
    pub lab: &'a Lab,
    pub translations: &'static dyn translations::Rules,
    pub phi: Environment<'a>,
    pub whole: Term<'a>,
    pub e3: Context<'a>,
    pub a: Term<'a>,
}

/// Whether a place met the hypotheses of a lemma in a way that tests it.
pub type Tested = Result<bool, Failure>;

pub type Check = for<'a> fn(Place<'a>) -> Tested;

/// The claim that `check` holds at every place in every term of `range`.
pub fn at_each_place(name: &str, range: Range, check: Check) -> Claim<Rebind> {
    Claim::new::<States>(
        format!("rebind/{name}"),
        move |lab, choices| state(lab, choices, range),
        move |m: &Rebind, lab, case| match is_in(range, lab, *case) {
            true => each_place(m, lab, *case, check),
            false => Ok(Pass::Discarded),
        },
    )
    .aimed()
    .cases(5_000)
}

fn each_place<'a>(m: &Rebind, lab: &'a Lab, case: Scoped<'a>, check: Check) -> Verdict {
    if case.size() > LARGEST_CASE {
        return Ok(Pass::Trivial);
    }
    let phi = case.environment(lab);
    let whole = with_distinct_binders(lab, case.term(), phi);
    let mut is_tested = false;
    for s in decompositions(lab, Values::Annotated, whole) {
        if !is_affordable(lab, case.term()) {
            return Ok(Pass::Trivial);
        }
        is_tested |= check(Place {
            lab,
            translations: m.translations,
            phi,
            whole,
            e3: s.context,
            a: s.focus,
        })?;
    }
    Ok(Pass::when(is_tested))
}

impl<'a> Place<'a> {
    /// `Φ, ℰc[E₃]Φ`, which is the environment of `a`.
    pub fn inner(self) -> Environment<'a> {
        contexts::image(self.translations, self.lab, self.e3, self.phi).1
    }

    pub fn image(self, a: Term<'a>, phi: Environment<'a>) -> Term<'a> {
        self.translations.image(self.lab, a, phi)
    }

    pub fn erase(self, a: Term<'a>) -> Term<'a> {
        self.translations.erase(self.lab, a)
    }

    pub fn is_compatible(self, phi: Environment<'a>, a: Term<'a>) -> bool {
        environment::is_compatible(self.translations, self.lab, phi, a)
    }

    /// A context with `()` in its hole, which is compatible with what the context is.
    pub fn filled(self, context: Context<'a>) -> Term<'a> {
        State::within(context, Kind::Unit.term(self.lab)).term(self.lab)
    }

    pub fn is_value(self) -> bool {
        self.a.is_value(Values::Annotated)
    }

    /// The lemma is tested here if `hypotheses` hold, and then `conclusion` must.
    pub fn implies(
        self,
        hypotheses: bool,
        conclusion: impl FnOnce() -> bool,
        otherwise: &str,
    ) -> Tested {
        if hypotheses && !conclusion() {
            return Err(Failure::new(otherwise)
                .with("E₃", as_term(self.lab, self.e3))
                .with("a", self.a));
        }
        Ok(hypotheses)
    }
}
