//! What a bound gives generic code. An `impl` still compiles when a supertrait or a bound is dropped.

use std::fmt::Display;

use semoracle::{
    Ast, Calculus, Case, Choices, Claim, Contexts, Graph, Lab, Mutant, OpenTerm, Parsed, Parser,
    Program, RuleName, RuleSet, Run,
};

fn case<K: Case>() {
    implements!(K: 'static);
    implements!(K::Of<'_>: Display);
    let _: for<'a> fn(&mut Parser<'a, '_>) -> Parsed<K::Of<'a>> = K::parse;
    let _: fn(&K::Of<'_>) -> usize = K::size;
    let _: for<'a> fn(&'a Lab, &K::Of<'a>) -> Vec<K::Of<'a>> = K::rewrites;
}

fn calculus<'a, C: Calculus>() {
    implements!(C: Clone + Default + Send + Sync + 'static);
    implements!(C::Program: Case);
    implements!(C::Answer<'a>: Display);
    let _: fn(&'a Lab, &mut Choices<'_>) -> Program<'a, C> = C::generate;
    let _: fn(&C::Answer<'a>) -> String = C::value;
    let _: fn(&Program<'a, C>, &C::Answer<'a>, &C::Answer<'a>) -> bool = C::same_answer;
    let _: fn(&Program<'a, C>, &Run<C::Answer<'a>>) -> u64 = C::step_bound;
    let _: fn(&C::Answer<'a>) -> Vec<String> = C::output;
    let _: fn(&'a Lab, &Program<'a, C>) -> Ast = C::ast;
    let _: fn(&C, &'a Lab, &Program<'a, C>) -> Vec<(&'static str, String)> = C::listings;
    let _: fn(&C, &'a Lab, &Program<'a, C>, u64, &mut Graph) = C::graph;
    let _: fn() -> Vec<&'static RuleSet> = C::rule_sets;
    let _: fn() -> Vec<Claim<C>> = C::claims;
    let _: fn() -> Vec<Mutant<C>> = C::mutants;
}

fn contexts<'a, C: Contexts>() {
    implements!(C: Calculus);
    implements!(C::Terms: Case);
    let _: fn(&mut Parser<'a, '_>) -> Parsed<C::Type<'a>> = C::parse_type;
    let _: fn(
        &'a Lab,
        &[OpenTerm<'a, C>; 2],
        Option<C::Type<'a>>,
        &str,
    ) -> Result<C::Aim<'a>, String> = C::aim;
    let _: fn(&'a Lab, &mut Choices<'_>, &C::Aim<'a>) -> OpenTerm<'a, C> = C::context;
    let _: fn(&'a Lab, &C::Aim<'a>, &OpenTerm<'a, C>, &OpenTerm<'a, C>) -> Option<Program<'a, C>> =
        C::plug;
    let _: fn(&Run<C::Answer<'a>>) -> String = C::observe;
    let _: fn(&'a Lab, &C::Aim<'a>) -> bool = C::are_equivalent;
}

fn rule_name<R: RuleName>() {
    implements!(R: Copy + 'static);
    let _: fn() -> &'static RuleSet = R::set;
    let _: fn(R) -> usize = R::index;
    let _: fn(R) -> &'static str = R::name;
}
