//! A test oracle and differential checker for mechanized semantics.
//!
//! A [`Calculus`] lists its machines, [`Claim`]s and [`Mutant`]s. A [`Suite`] of calculi is the whole
//! command line: search, shrinking, mutants, the corpus and reports. `docs/tutorial.md` builds one.
//! A [`RuleFile`] is a calculus that needs no Rust, and can be part of a suite or a `#[test]` of its own.
//!
//! The API is what these pages show. The other `semoracle-*` crates have more, which may change.
#![warn(missing_docs)]

mod cli;
mod frameworks;
mod rule_file;
mod suite;

pub use frameworks::{ClaimCase, RuleSample, RuleSamples, Sample};
pub use rule_file::{RuleFile, RuleFileError};
#[doc(inline)]
pub use semoracle_choices::{Choices, Production};
#[doc(inline)]
pub use semoracle_engine::{
    Ast,
    agreement::{Contender, Runs},
    ast,
    calculus::Flag,
    explanation::Side,
    graph::Graph,
    semantics::{SpaceSeries, Steps},
    typed::{
        Calculus, Case, Claim, Contexts, Equivalence, Machine, Mutant, OpenTerm, Program,
        SpaceMeter, Stepper, compare_machines,
    },
    verdict::{Failure, Pass, Verdict},
};
#[doc(inline)]
pub use semoracle_kernel::{
    AnyRule, ArenaVec, CycleDetector, Lab, Lexicon, Limit, Limits, List, Meter, Name, Outcome,
    Parsed, Parser, Role, RuleName, RuleSet, Run, SyntaxError, Token, TokenKind, Variant, deep,
    rules,
};
pub use suite::{Suite, built_in};

/// The calculi that ship with semoracle, to name in [`Suite::with`] and [`Sample`].
///
/// The types of their terms and answers are not part of the API.
pub mod calculi {
    #[cfg(feature = "objects")]
    pub use semoracle_claims::Objects;
    #[cfg(feature = "proxy")]
    pub use semoracle_claims::Proxy;
    #[cfg(feature = "marks")]
    pub use semoracle_claims::{Marks, Sec};
    #[cfg(feature = "rebind")]
    pub use semoracle_claims::{Marsh, MarshIo, Modules, Rebind, Update};
    #[cfg(feature = "multi")]
    pub use semoracle_claims::{Multi1, Multi2, MultiEffects};
}
