//! A test oracle and differential checker for mechanized semantics.
//!
//! A [`Calculus`] lists its machines, [`Claim`]s and [`Mutant`]s. A [`Suite`] of calculi is the whole
//! command line: search, shrinking, mutants, the corpus and reports. `docs/tutorial.md` builds one.
//!
//! The API is what these pages show. The other `semoracle-*` crates have more, which may change.
#![warn(missing_docs)]

mod campaign;
mod cli;
mod corpus;
mod engine;
mod external;
mod files;
mod frameworks;
mod input;
mod interrupt;
#[cfg(feature = "marks")]
mod marks;
#[cfg(feature = "rebind")]
mod marsh;
#[cfg(feature = "rebind")]
mod marsh_io;
#[cfg(feature = "rebind")]
mod modules;
#[cfg(feature = "multi")]
mod multi;
#[cfg(feature = "multi")]
mod multi_effects;
#[cfg(feature = "objects")]
mod objects;
#[cfg(feature = "proxy")]
mod proxy;
#[cfg(feature = "rebind")]
mod rebind;
mod report;
mod results;
#[cfg(feature = "marks")]
mod sec;
mod store;
#[cfg(feature = "rebind")]
mod update;

pub use engine::agreement::{Contender, Runs, compare_machines};
pub use engine::ast::Ast;
pub use engine::calculus::{
    Calculus, Flag, Machine, Mutant, Program, SpaceMeter, SpaceSeries, Stepper, Steps,
};
pub use engine::case::Case;
pub use engine::claim::Claim;
pub use engine::contexts::{Contexts, Equivalence, OpenTerm};
pub use engine::graph::Graph;
pub use engine::suite::Suite;
pub use engine::verdict::{Failure, Pass, Side, Verdict};
pub use frameworks::{ClaimCase, Sample};
#[doc(inline)]
pub use semoracle_generators::{Choices, Production};
#[doc(inline)]
pub use semoracle_machines::{
    AnyRule, ArenaVec, CycleDetector, Lab, Lexicon, Limit, Limits, List, Meter, Name, Outcome,
    Parsed, Parser, Role, RuleName, RuleSet, Run, SyntaxError, Token, TokenKind, Variant, deep,
    rules,
};

/// The calculi that ship with semoracle, to name in [`Suite::with`] and [`Sample`].
///
/// The types of their terms and answers are not part of the API.
pub mod calculi {
    #[cfg(feature = "objects")]
    pub use crate::objects::Objects;
    #[cfg(feature = "proxy")]
    pub use crate::proxy::Proxy;
    #[cfg(feature = "marks")]
    pub use crate::{marks::Marks, sec::Sec};
    #[cfg(feature = "rebind")]
    pub use crate::{
        marsh::Marsh, marsh_io::MarshIo, modules::Modules, rebind::Rebind, update::Update,
    };
    #[cfg(feature = "multi")]
    pub use crate::{
        multi::{First as Multi1, Second as Multi2},
        multi_effects::MultiEffects,
    };
}

/// The calculi that ship with semoracle, and their corpus.
pub fn built_in() -> Suite {
    let suite = Suite::new("semoracle");
    #[cfg(feature = "objects")]
    let suite = suite.with::<objects::Objects>();
    #[cfg(feature = "marks")]
    let suite = suite.with::<marks::Marks>().with::<sec::Sec>();
    #[cfg(feature = "rebind")]
    let suite = (suite.with::<rebind::Rebind>().with::<marsh::Marsh>())
        .with::<marsh_io::MarshIo>()
        .with::<update::Update>()
        .with::<modules::Modules>();
    #[cfg(feature = "multi")]
    let suite =
        suite.with::<multi::First>().with::<multi::Second>().with::<multi_effects::MultiEffects>();
    #[cfg(feature = "proxy")]
    let suite = suite.with::<proxy::Proxy>();

    // Each corpus folder is named after its calculus.
    let mut corpus = semoracle_corpus::files();
    corpus.retain(|(path, _)| {
        path.split_once('/').is_some_and(|(name, _)| suite.family(name).is_ok())
    });
    suite.with_corpus(corpus)
}
