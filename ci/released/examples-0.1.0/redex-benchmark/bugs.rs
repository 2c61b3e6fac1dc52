//! The benchmark's bugs, each under its number there.

use semoracle::{Lab, Name, Variant};

use crate::model::{Correct, Env, INT, Rules, replace};
use crate::syntax::TypeKind::{Arrow, IntList};
use crate::syntax::{Constant, Kind, Term, Type};

pub type Bugs = &'static [Variant<dyn Rules>];

const fn bug(
    name: &'static str,
    about: &'static str,
    rules: &'static dyn Rules,
) -> Variant<dyn Rules> {
    Variant { name, about, rules }
}

pub const STLC: Bugs = &[
    bug("1", "the argument is checked against the function's range", &ArgumentAgainstRange),
    bug("2", "a fully applied cons is no value", &PairIsNoValue),
    bug("3", "domain and range are swapped in application", &ArrowSwapped),
    bug("4", "cons has the result type int", &ConsGivesInt),
    bug("5", "tl returns the head", &TlGivesHead),
    bug("6", "hd reduces only on a partial cons", &HdOfPartialCons),
    bug("7", "arguments are never evaluated", &ArgumentsStay),
    bug("8", "variable lookup always gives int", &LookupGivesInt),
    bug("9", "lookup ignores the name", &LookupIgnoresName),
];

/// The bugs of stlc-sub that are tested by contracting every redex.
pub const SUB_CONTRACTED: Bugs = &[
    bug("1", "substitution lacks the variable case", &NoVariableCase),
    bug("2", "renaming has its arguments reversed", &RenamingReversed),
    bug("3", "function and argument are swapped", &ApplicationSwapped),
    bug("4", "the fresh name avoids only the body", &FreshForBodyOnly),
    bug("5", "every variable is replaced", &EveryVariable),
];

/// The bugs of stlc-sub that are tested by one step.
pub const SUB_STEPPED: Bugs = &[
    bug("6", "substitution lacks the variable case", &NoVariableCase),
    bug("7", "renaming has its arguments reversed", &RenamingReversed),
    bug("8", "function and argument are swapped", &ApplicationSwapped),
    bug("9", "every variable is replaced", &EveryVariable),
];

struct ArgumentAgainstRange;

impl Rules for ArgumentAgainstRange {
    fn type_of_application<'a>(
        &self,
        _: Type<'a>,
        gives: Type<'a>,
        argument: Type<'a>,
    ) -> Option<Type<'a>> {
        (argument == gives).then_some(gives)
    }
}

struct PairIsNoValue;

impl Rules for PairIsNoValue {
    fn pairs_are_values(&self) -> bool {
        false
    }
}

struct ArrowSwapped;

impl Rules for ArrowSwapped {
    fn type_of_application<'a>(
        &self,
        takes: Type<'a>,
        gives: Type<'a>,
        argument: Type<'a>,
    ) -> Option<Type<'a>> {
        Correct.type_of_application(gives, takes, argument)
    }
}

struct ConsGivesInt;

impl Rules for ConsGivesInt {
    fn type_of_constant(&self, constant: Constant) -> Type<'static> {
        match constant {
            Constant::Cons => &Arrow(INT, &Arrow(&IntList, INT)),
            _ => Correct.type_of_constant(constant),
        }
    }
}

struct TlGivesHead;

impl Rules for TlGivesHead {
    fn tl<'a>(&self, list: Term<'a>) -> Option<Term<'a>> {
        self.hd(list)
    }
}

struct HdOfPartialCons;

impl Rules for HdOfPartialCons {
    fn hd<'a>(&self, list: Term<'a>) -> Option<Term<'a>> {
        let Kind::App(Kind::Const(Constant::Cons), head) = *list else { return None };
        self.is_value(head).then_some(head)
    }
}

struct ArgumentsStay;

impl Rules for ArgumentsStay {
    fn evaluates_argument(&self, _: Term<'_>) -> bool {
        false
    }
}

struct LookupGivesInt;

impl Rules for LookupGivesInt {
    fn look_up<'a>(&self, env: Env<'a>, x: Name) -> Option<Type<'a>> {
        Correct.look_up(env, x).map(|_| INT)
    }
}

struct LookupIgnoresName;

impl Rules for LookupIgnoresName {
    fn look_up<'a>(&self, env: Env<'a>, _: Name) -> Option<Type<'a>> {
        env.iter().next().map(|(_, ty)| ty)
    }
}

struct NoVariableCase;

impl Rules for NoVariableCase {
    fn replaces(&self, _: Name, _: Name) -> bool {
        false
    }
}

struct RenamingReversed;

impl Rules for RenamingReversed {
    fn rename<'a>(&self, lab: &'a Lab, body: Term<'a>, old: Name, new: Name) -> Term<'a> {
        replace(lab, body, new, old)
    }
}

struct ApplicationSwapped;

impl Rules for ApplicationSwapped {
    fn reapply<'a>(&self, function: Term<'a>, argument: Term<'a>) -> Kind<'a> {
        Kind::App(argument, function)
    }
}

struct FreshForBodyOnly;

impl Rules for FreshForBodyOnly {
    fn fresh(&self, _: Name, y: Name, body: Term<'_>, _: Term<'_>) -> Name {
        if body.mentions(y) { y.fresh(|z| body.mentions(z)) } else { y }
    }
}

struct EveryVariable;

impl Rules for EveryVariable {
    fn replaces(&self, _: Name, _: Name) -> bool {
        true
    }
}
