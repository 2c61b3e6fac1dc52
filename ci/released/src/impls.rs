//! The traits that each type has, auto traits among them.

use std::error::Error;
use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use semoracle::{
    AnyRule, Ast, Calculus, Choices, Claim, CycleDetector, Equivalence, Failure, Flag, Graph, Lab,
    Lexicon, Limit, Limits, List, Machine, Meter, Mutant, Name, Outcome, Parser, Pass, Role,
    RuleName, RuleSet, Run, Runs, Sample, Side, Steps, Suite, SyntaxError, Token, TokenKind,
    Variant,
};
use serde::Serialize;
use serde::de::DeserializeOwned;

trait Auto: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe {}

impl<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe> Auto for T {}

fn plain_types() {
    implements!(AnyRule: Auto + Copy + Debug);
    implements!(Ast: Auto + Clone + Debug + Default + Display);
    implements!(Choices<'_>: Send + Sync + Unpin + RefUnwindSafe);
    implements!(Failure: Auto + Clone + Debug);
    implements!(Flag: Auto + Copy + Debug);
    implements!(Graph: Auto + Default);
    implements!(Lab: Send + Unpin);
    implements!(Lexicon: Auto + Copy + Debug);
    implements!(Limit: Auto + Copy + Debug + Eq);
    implements!(Limits: Auto + Copy + Debug);
    implements!(Name: Auto + Copy + Debug + Display + Eq + Hash);
    implements!(Outcome: Auto + Copy + Debug + Display + Eq);
    implements!(Parser<'_, '_>: Unpin);
    implements!(Pass: Auto + Copy + Debug + Eq);
    implements!(Role: Auto + Copy + Debug + Eq);
    implements!(RuleSet: Auto + Debug);
    implements!(Side: Auto + Clone + Debug + Serialize + DeserializeOwned);
    implements!(Steps: Auto);
    implements!(Suite: Send + Sync + Unpin);
    implements!(SyntaxError: Auto + Clone + Error + Eq);
    implements!(Token: Auto + Clone + Debug);
    implements!(TokenKind: Auto + Copy + Debug + Eq);
}

fn conversions<R: RuleName, T: Into<Ast>>() {
    implements!(Ast: for<'a> From<&'a str> + From<String> + From<Name> + From<bool>);
    implements!(Ast: From<f64> + From<i32> + From<i64> + From<u32> + From<u64>);
    let _: fn(Option<T>) -> Ast = Ast::from;
    let _: fn(R) -> AnyRule = AnyRule::from;
}

fn whatever_the_parameter<T, R: ?Sized + 'static, C: Calculus, const OF_CLAIM: bool>() {
    implements!(Claim<T>: Send + Sync + Unpin);
    implements!(CycleDetector<T>: Default);
    implements!(Equivalence<T>: Auto);
    implements!(List<'_, T>: Copy + Unpin);
    implements!(Machine<C>: Auto);
    implements!(Sample<T, OF_CLAIM>: Auto + Clone);
    implements!(Variant<R>: Unpin);
}

fn as_the_parameter_allows<Cloned: Clone, Shown: Debug, Compared: Copy + PartialEq, R: Unpin>() {
    implements!(Run<Cloned>: Clone);
    implements!(Run<Shown>: Debug);
    implements!(List<'_, Compared>: PartialEq);
    implements!(Meter<'_, R>: Unpin);
}

/// A type that owns a `T` has each auto trait that `T` has.
macro_rules! owners_are {
    ($function:ident, $auto:ident) => {
        fn $function<T: $auto>() {
            implements!(CycleDetector<T>: $auto);
            implements!(Mutant<T>: $auto);
            implements!(Run<T>: $auto);
            implements!(Runs<T>: $auto);
        }
    };
}

owners_are!(send, Send);
owners_are!(sync, Sync);
owners_are!(unpin, Unpin);
owners_are!(unwind_safe, UnwindSafe);
owners_are!(ref_unwind_safe, RefUnwindSafe);

fn borrowers_are_shared<T: Sync, R: Sync + ?Sized + 'static>() {
    implements!(List<'_, T>: Send + Sync);
    implements!(Variant<R>: Send + Sync);
}

fn borrowers_are_unwind_safe<T: RefUnwindSafe, R: RefUnwindSafe + ?Sized + 'static>() {
    implements!(List<'_, T>: UnwindSafe + RefUnwindSafe);
    implements!(Variant<R>: UnwindSafe + RefUnwindSafe);
}
