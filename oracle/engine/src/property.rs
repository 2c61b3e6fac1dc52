//! What a claim tests: a generator and a check, over one choice of machines.

use semoracle_choices::Choices;
use semoracle_kernel::{Lab, Parsed};

use crate::derivation::Derivation;
use crate::notation::{AnyNotation, Notation, Printed};
use crate::panics::guard;
use crate::verdict::Verdict;

pub type CaseOf<'a, P> = <<P as Property>::Notation as Notation>::Case<'a>;

/// Something that should be true of every case.
pub trait Property: Send + Sync {
    type Notation: Notation;

    fn notation(&self) -> &Self::Notation;

    /// It may draw from `choices` alone, or replaying and shrinking break.
    fn generate<'a>(&'a self, lab: &'a Lab, choices: &mut Choices<'_>) -> CaseOf<'a, Self>;

    fn check<'a>(&'a self, lab: &'a Lab, case: &CaseOf<'a, Self>) -> Verdict;

    /// Why the case `text` fails, if the claim is made of rules.
    fn derivations(&self, _text: &str) -> Vec<Derivation> {
        Vec::new()
    }

    /// A case no larger than `text` that fails in the same way, if the claim shrinks its own cases.
    /// Otherwise their texts are edited.
    fn simplest(&self, _text: &str, _has_time: &dyn Fn() -> bool) -> Option<Simplest> {
        None
    }
}

/// What a claim has shrunk one of its own cases to.
pub struct Simplest {
    pub case: Printed,
    /// How many nodes were checked on the way.
    pub work: usize,
    pub is_cut_short: bool,
}

/// A [`Property`] with its types erased. A panic in a check comes back as a failure.
pub trait AnyProperty: Send + Sync {
    fn notation(&self) -> &dyn AnyNotation;

    /// Generates a case and checks it. Returns its size too.
    fn try_choices(&self, lab: &Lab, choices: &mut Choices<'_>) -> (usize, Verdict);

    /// Reads a case and checks it.
    fn try_text(&self, lab: &Lab, text: &str) -> Parsed<Verdict>;

    /// Generates a case, for the sake of the choices that it draws.
    fn draw(&self, lab: &Lab, choices: &mut Choices<'_>);

    /// Generates a case and prints it. `None` if the generator panics.
    fn print(&self, lab: &Lab, choices: &mut Choices<'_>) -> Option<Printed>;

    /// Why the case `text` fails, if the claim is made of rules.
    fn derivations(&self, _text: &str) -> Vec<Derivation> {
        Vec::new()
    }

    /// A case no larger than `text` that fails in the same way, if the claim shrinks its own cases.
    /// Otherwise their texts are edited.
    fn simplest(&self, _text: &str, _has_time: &dyn Fn() -> bool) -> Option<Simplest> {
        None
    }
}

impl<P: Property> AnyProperty for P {
    fn notation(&self) -> &dyn AnyNotation {
        Property::notation(self)
    }

    fn try_choices(&self, lab: &Lab, choices: &mut Choices<'_>) -> (usize, Verdict) {
        let mut size = 0;
        let verdict = guard(|| {
            let case = self.generate(lab, choices);
            size = Property::notation(self).size(&case);
            self.check(lab, &case)
        });
        (size, verdict.flatten())
    }

    fn try_text(&self, lab: &Lab, text: &str) -> Parsed<Verdict> {
        let case = Property::notation(self).read(lab, text)?;
        Ok(guard(|| self.check(lab, &case)).flatten())
    }

    fn draw(&self, lab: &Lab, choices: &mut Choices<'_>) {
        _ = guard(|| drop(self.generate(lab, choices)));
    }

    fn print(&self, lab: &Lab, choices: &mut Choices<'_>) -> Option<Printed> {
        guard(|| Printed::of(Property::notation(self), &self.generate(lab, choices))).ok()
    }

    fn derivations(&self, text: &str) -> Vec<Derivation> {
        guard(|| Property::derivations(self, text)).unwrap_or_default()
    }

    fn simplest(&self, text: &str, has_time: &dyn Fn() -> bool) -> Option<Simplest> {
        guard(|| Property::simplest(self, text, has_time)).ok()?
    }
}
