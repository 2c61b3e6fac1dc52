//! The statements of five papers as claims, with a folder for each calculus.
//!
//! Only what `semoracle` re-exports is public API.

#![cfg_attr(
    not(all(
        feature = "marks",
        feature = "multi",
        feature = "objects",
        feature = "proxy",
        feature = "rebind"
    )),
    allow(unused_imports, unused_macros, reason = "no one paper uses all that the five share")
)]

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
mod register;
#[cfg(feature = "marks")]
mod sec;
#[cfg(feature = "rebind")]
mod update;

use register::register;
use semoracle_engine::agreement::{Contender, Runs};
use semoracle_engine::calculus::{AnyCalculus, Flag};
use semoracle_engine::explanation::Side;
use semoracle_engine::flaw::{Discovery, Grade};
use semoracle_engine::graph::Graph;
use semoracle_engine::semantics::{SpaceSeries, Steps};
use semoracle_engine::typed::{
    Calculus, Case, Claim, Contexts, Equivalence, Machine, Mutant, SpaceMeter, Stepper,
    compare_machines,
};
use semoracle_engine::verdict::{Failure, Pass, Verdict};
use semoracle_engine::{Ast, ast};
use semoracle_generators::Production;

#[cfg(feature = "objects")]
pub use objects::Objects;
#[cfg(feature = "proxy")]
pub use proxy::Proxy;
#[cfg(feature = "marks")]
pub use {marks::Marks, sec::Sec};
#[cfg(feature = "rebind")]
pub use {marsh::Marsh, marsh_io::MarshIo, modules::Modules, rebind::Rebind, update::Update};
#[cfg(feature = "multi")]
pub use {
    multi::{First as Multi1, Second as Multi2},
    multi_effects::MultiEffects,
};

/// The calculi of the papers whose features are on. A fuzzer's input names one by its place here.
pub fn calculi() -> Vec<AnyCalculus> {
    vec![
        #[cfg(feature = "objects")]
        AnyCalculus::of::<Objects>(),
        #[cfg(feature = "marks")]
        AnyCalculus::of::<Marks>(),
        #[cfg(feature = "marks")]
        AnyCalculus::of::<Sec>(),
        #[cfg(feature = "rebind")]
        AnyCalculus::of::<Rebind>(),
        #[cfg(feature = "rebind")]
        AnyCalculus::of::<Marsh>(),
        #[cfg(feature = "rebind")]
        AnyCalculus::of::<MarshIo>(),
        #[cfg(feature = "rebind")]
        AnyCalculus::of::<Update>(),
        #[cfg(feature = "rebind")]
        AnyCalculus::of::<Modules>(),
        #[cfg(feature = "multi")]
        AnyCalculus::of::<Multi1>(),
        #[cfg(feature = "multi")]
        AnyCalculus::of::<Multi2>(),
        #[cfg(feature = "multi")]
        AnyCalculus::of::<MultiEffects>(),
        #[cfg(feature = "proxy")]
        AnyCalculus::of::<Proxy>(),
    ]
}
