//! Type aliases. `ClaimCase` is with the samples.

use std::marker::PhantomData;

use semoracle::{
    ArenaVec, Calculus, Case, Contender, Contexts, Failure, Lab, OpenTerm, Parsed, Pass,
    Production, Program, Run, SpaceMeter, SpaceSeries, Stepper, Steps, SyntaxError, Verdict,
};

/// Invariant, so that neither a coercion nor a subtype passes for `T`.
pub struct Exactly<T>(PhantomData<*mut T>);

pub fn exactly<T>() -> Exactly<T> {
    Exactly(PhantomData)
}

fn of_data<'a, T: 'a>() {
    let _: Exactly<bumpalo::collections::Vec<'a, T>> = exactly::<ArenaVec<'a, T>>();
    let _: Exactly<(&'static str, &'a dyn Fn(u64) -> Run<T>)> = exactly::<Contender<'a, T>>();
    let _: Exactly<Result<T, SyntaxError>> = exactly::<Parsed<T>>();
    let _: Exactly<(char, usize, &'static str)> = exactly::<Production>();
    let _: Exactly<(&'static str, Vec<usize>)> = exactly::<SpaceSeries>();
    let _: Exactly<Result<Pass, Failure>> = exactly::<Verdict>();
}

fn of_a_calculus<'p, C: Calculus>() {
    let _: Exactly<<C::Program as Case>::Of<'p>> = exactly::<Program<'p, C>>();
    let _: Exactly<for<'a> fn(&C, &'a Lab, &Program<'a, C>, u64) -> Steps> =
        exactly::<Stepper<C>>();
    let _: Exactly<for<'a> fn(&C, &'a Lab, &Program<'a, C>, u64) -> Vec<SpaceSeries>> =
        exactly::<SpaceMeter<C>>();
}

fn of_contexts<'a, C: Contexts>() {
    let _: Exactly<<C::Terms as Case>::Of<'a>> = exactly::<OpenTerm<'a, C>>();
}
