//! Theorem 4, made effective: turning a CIU test into a context, and a context into a CIU test.

mod activation;
pub mod mutants;
mod static_store;

use activation::Activation;
use static_store::StaticStore;

use super::{Config, Term, Test};
use crate::{Lab, Limit, Outcome};

/// How many times a context may run its hole before the search for a test gives up.
const ACTIVATIONS: usize = 40;

/// The translations as the proofs give them.
pub struct Paper;

impl Rules for Paper {}

/// The two translations.
pub trait Rules: Sync {
    /// The static context of Proposition 14's proof. It makes a blank object for each location,
    /// puts the stored methods into those, and then runs `test`.
    fn context<'a>(&self, lab: &'a Lab, test: &Test<'a>) -> Term<'a> {
        let store = StaticStore::of(lab, &test.0);
        let mut context = store.without_locations(test.0.term);
        for &(loc, o) in store.objects.iter().rev() {
            context = store.install(loc, o, context);
        }
        store.allocate(context)
    }

    /// From a context in which `good` converges and `bad` does not, a CIU test that does the same.
    ///
    /// The hole runs `good` the first k times and `bad` after that. For some k, one more `good`
    /// makes the difference, and the state at that moment is the test.
    fn test<'a>(
        &self,
        lab: &'a Lab,
        context: Term<'a>,
        [good, bad]: [Term<'a>; 2],
        fuel: u64,
    ) -> Result<Test<'a>, Outcome> {
        let mut c = Config::of(lab, context.plug(lab, activation::pause(lab, [good, bad])));
        for _ in 0..ACTIVATIONS {
            let activation = Activation::next(lab, &c, fuel)?;
            let test = activation.as_test(lab, bad);
            match activation::run(lab, &test.of(lab, good), fuel).outcome {
                Outcome::Value => return Ok(test),
                limit @ Outcome::Unknown(_) => return Err(limit),
                _ => c = activation.resume_with(lab, good),
            }
        }
        Err(Outcome::Unknown(Limit::Fuel))
    }
}
