//! Generated programs as inputs for other frameworks.

use semoracle::{Calculus, Choices, ClaimCase, Lab, Program, Sample, Verdict};

use crate::aliases::{Exactly, exactly};

fn sample<C: Calculus, const OF_CLAIM: bool>() {
    let _: fn(Choices<'_>) -> Sample<C, OF_CLAIM> = Sample::draw;
    let _: fn(&Sample<C, OF_CLAIM>) -> &str = Sample::text;
    let _: fn(&Sample<C, OF_CLAIM>) -> usize = Sample::size;
    implements!(Sample<C, OF_CLAIM>: std::fmt::Debug);
}

fn simpler<C: Calculus, const OF_CLAIM: bool>(
    sample: &Sample<C, OF_CLAIM>,
) -> impl Iterator<Item = Sample<C, OF_CLAIM>> + use<C, OF_CLAIM> {
    Sample::simpler(sample)
}

fn program<C: Calculus>() {
    let _: Exactly<Sample<C, false>> = exactly::<Sample<C>>();
    let _: for<'a> fn(&Sample<C>, &'a Lab) -> Program<'a, C> = Sample::program;
}

fn claim_case<C: Calculus>() {
    let _: Exactly<Sample<C, true>> = exactly::<ClaimCase<C>>();
    let _: fn(&ClaimCase<C>) -> &'static str = ClaimCase::claim;
    let _: fn(&ClaimCase<C>) -> bool = ClaimCase::should_hold;
    let _: fn(&ClaimCase<C>) -> Verdict = ClaimCase::check;
}

#[cfg(feature = "arbitrary")]
fn for_arbitrary<C: Calculus, const OF_CLAIM: bool>() {
    implements!(Sample<C, OF_CLAIM>: for<'a> arbitrary::Arbitrary<'a>);
}

#[cfg(feature = "proptest")]
fn for_proptest<C: Calculus, const OF_CLAIM: bool>() {
    implements!(Sample<C, OF_CLAIM>: proptest::arbitrary::Arbitrary<Parameters = ()>);
}

#[cfg(feature = "quickcheck")]
fn for_quickcheck<C: Calculus, const OF_CLAIM: bool>() {
    implements!(Sample<C, OF_CLAIM>: quickcheck::Arbitrary);
}
