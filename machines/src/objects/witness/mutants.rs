//! Planted bugs in the translations between tests and contexts.

use super::activation::{self, Activation};
use super::{Rules, StaticStore};
use crate::objects::{Config, Term, Test};
use crate::{Lab, Outcome, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "witness-skips-first-method",
        about: "the context leaves the first method of each object blank",
        rules: &SkipsFirstMethod,
    },
    Variant {
        name: "witness-takes-first-activation",
        about: "the test is taken when the hole first runs",
        rules: &TakesFirstActivation,
    },
];

struct SkipsFirstMethod;

impl Rules for SkipsFirstMethod {
    fn context<'a>(&self, lab: &'a Lab, test: &Test<'a>) -> Term<'a> {
        let store = StaticStore::of(lab, &test.0);
        let mut context = store.without_locations(test.0.term);
        for &(loc, o) in store.objects.iter().rev() {
            context = store.install(loc, o.get(1..).unwrap_or_default(), context);
        }
        store.allocate(context)
    }
}

struct TakesFirstActivation;

impl Rules for TakesFirstActivation {
    fn test<'a>(
        &self,
        lab: &'a Lab,
        context: Term<'a>,
        [good, bad]: [Term<'a>; 2],
        fuel: u64,
    ) -> Result<Test<'a>, Outcome> {
        let c = Config::of(lab, context.plug(lab, activation::pause(lab, [good, bad])));
        let test = Activation::next(lab, &c, fuel)?.as_test(lab, bad);
        // The bug: the test is tried, but how that ends is ignored.
        activation::run(lab, &test.of(lab, good), fuel);
        Ok(test)
    }
}
