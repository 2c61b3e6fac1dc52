//! Claims, their verdicts, comparisons of machines, and mutants.

use std::fmt::Display;

use semoracle::{
    Calculus, Case, Choices, Claim, Contender, Contexts, Equivalence, Failure, Lab, Mutant, Pass,
    Program, Run, Runs, Side, Variant, Verdict, compare_machines,
};

fn new_claim<C: Send + Sync + 'static, K: Case, Id: Into<String>, Generate, Check>()
where
    Generate: for<'a> Fn(&'a Lab, &mut Choices<'_>) -> K::Of<'a> + Copy + Send + Sync + 'static,
    Check: for<'a> Fn(&C, &'a Lab, &K::Of<'a>) -> Verdict + Copy + Send + Sync + 'static,
{
    let _: fn(Id, Generate, Check) -> Claim<C> = Claim::new::<K>;
}

fn claim<C: Send + Sync + 'static, Citation: Into<String>, Statement: Into<String>>() {
    let _: fn(Claim<C>, Citation, Statement) -> Claim<C> = Claim::states;
    let _: fn(Claim<C>, &str) -> Claim<C> = Claim::kills;
    let _: fn(Claim<C>) -> Claim<C> = Claim::expect_refuted;
    let _: fn(Claim<C>, u64) -> Claim<C> = Claim::cases;
    let _: fn(Claim<C>) -> Claim<C> = Claim::aimed;
    let _: fn(Claim<C>) -> Claim<C> = Claim::fixed;
}

fn agreement<C: Calculus, Id: Into<String>>() {
    let _: fn(Id, u64) -> Claim<C> = Claim::machines_agree;
    let _: for<'a> fn(&C, &'a Lab, &Program<'a, C>, u64, &[&str]) -> Verdict =
        compare_machines::<C>;
}

fn equivalence<C: Contexts, Id: Into<String>>() {
    let _: fn(Id, [&str; 2], &'static str) -> Claim<C> = Claim::equivalence;
    let _: Option<Equivalence<C>> = Equivalence::<C>::BY_CONTEXTS;
}

fn verdicts<Kind: Into<String>, Shown: Display>() {
    let _: [Pass; 3] = [Pass::Nontrivial, Pass::Trivial, Pass::Discarded];
    let _: fn(bool) -> Pass = Pass::when;
    let _: fn(Kind) -> Failure = Failure::new;
    let _: fn(Failure, &str, Shown) -> Failure = Failure::with;
    let _: fn(Failure, u64, Side, Side) -> Failure = Failure::parting;
    let _: fn(&Failure) -> &str = Failure::kind;
    let _: fn(&str, Option<&'static str>, Shown) -> Side = Side::new;
}

fn runs<A: Display, Bound: Fn(&Run<A>) -> u64, Same: Fn(&A, &A) -> bool>() {
    let _: fn(u64, Bound, &[Contender<'_, A>]) -> Runs<A> = Runs::of;
    let _: fn(&Runs<A>, usize) -> &Run<A> = Runs::get;
    let _: fn(&Runs<A>, Same) -> Verdict = Runs::agree;
    let _: fn(&Runs<A>, &str, usize, usize) -> Failure = Runs::failure;
}

fn mutant<C: Default, R: ?Sized + 'static, Plant: FnOnce(&mut C)>() {
    let _: fn(&'static str, &'static str, Plant) -> Mutant<C> = Mutant::new;
    let _: fn(&'static [Variant<R>], fn(&mut C, &'static R)) -> Vec<Mutant<C>> = Mutant::each::<R>;
}

fn variant<R: ?Sized>(name: &'static str, about: &'static str, rules: &'static R) {
    let variant: Variant<R> = Variant { name, about, rules };
    let _: (&'static str, &'static str, &'static R) = (variant.name, variant.about, variant.rules);
}
