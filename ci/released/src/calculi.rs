//! The built-in calculi, under the features that bring them, and the suite.

use std::process::ExitCode;

use semoracle::{Calculus, Contexts, Suite, built_in};

fn calculus<C: Calculus + Unpin>() {}

fn with_contexts<C: Contexts + Unpin>() {}

#[cfg(any(feature = "default", feature = "marks"))]
fn marks() {
    with_contexts::<semoracle::calculi::Marks>();
    with_contexts::<semoracle::calculi::Sec>();
}

#[cfg(any(feature = "default", feature = "multi"))]
fn multi() {
    with_contexts::<semoracle::calculi::Multi1>();
    with_contexts::<semoracle::calculi::Multi2>();
    with_contexts::<semoracle::calculi::MultiEffects>();
}

#[cfg(any(feature = "default", feature = "objects"))]
fn objects() {
    with_contexts::<semoracle::calculi::Objects>();
}

#[cfg(any(feature = "default", feature = "proxy"))]
fn proxy() {
    with_contexts::<semoracle::calculi::Proxy>();
}

#[cfg(any(feature = "default", feature = "rebind"))]
fn rebind() {
    with_contexts::<semoracle::calculi::Rebind>();
    calculus::<semoracle::calculi::Marsh>();
    calculus::<semoracle::calculi::MarshIo>();
    calculus::<semoracle::calculi::Modules>();
    calculus::<semoracle::calculi::Update>();
}

fn suite<C: Calculus, Files: IntoIterator<Item = (&'static str, &'static str)>>() {
    let _: fn() -> Suite = built_in;
    let _: fn(&'static str) -> Suite = Suite::new;
    let _: fn(Suite) -> Suite = Suite::with::<C>;
    let _: fn(Suite, Files) -> Suite = Suite::with_corpus;
    let _: fn(&Suite) -> ExitCode = Suite::main;
    let _: fn(&Suite, &[&str]) = Suite::assert;
    let _: fn(&Suite, &[u8]) = Suite::fuzz;
}
