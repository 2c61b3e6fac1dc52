//! Each trait with all of its items, which fails if one goes or changes.

use semoracle::{
    Ast, Calculus, Case, Choices, Claim, Contexts, Equivalence, Flag, Graph, Lab, Lexicon, Machine,
    Mutant, OpenTerm, Parsed, Parser, Production, Program, RuleName, RuleSet, Run, SpaceMeter,
    Stepper,
};

use super::{Opaque, Shown};

struct Terms(Opaque<'static>);

impl Case for Terms {
    type Of<'a> = Shown<'a>;

    const LEXICON: Lexicon = Lexicon::new(&[]);
    const LEAVES: &'static [(&'static str, &'static str)] = &[];
    const GRAMMAR: &'static [Production] = &[];
    const READABLE_SIZE: usize = 0;

    fn parse<'a>(_: &mut Parser<'a, '_>) -> Parsed<Self::Of<'a>> {
        unimplemented!()
    }

    fn size(_: &Self::Of<'_>) -> usize {
        unimplemented!()
    }

    fn rewrites<'a>(_: &'a Lab, _: &Self::Of<'a>) -> Vec<Self::Of<'a>> {
        unimplemented!()
    }
}

#[derive(Clone, Default)]
struct Machines;

impl Calculus for Machines {
    type Program = Terms;
    type Answer<'a> = Shown<'a>;

    const NAME: &'static str = "";
    const ABOUT: &'static str = "";
    const MACHINES: &'static [Machine<Self>] = &[];
    const PREFIX: &'static str = "";
    const PAPER: (&'static str, &'static str) = ("", "");
    const STEPPER: Option<Stepper<Self>> = None;
    const SPACE: Option<SpaceMeter<Self>> = None;
    const SPACE_EXAMPLE: &'static str = "";
    const EQUIVALENCE: Option<Equivalence<Self>> = Equivalence::BY_CONTEXTS;
    const FLAGS: &'static [Flag] = &[];
    const OPAQUE: &'static [&'static str] = &[];
    const REPAIRS: &'static [(&'static str, &'static str)] = &[];

    fn generate<'a>(_: &'a Lab, _: &mut Choices<'_>) -> Program<'a, Self> {
        unimplemented!()
    }

    fn claims() -> Vec<Claim<Self>> {
        unimplemented!()
    }

    fn value(_: &Self::Answer<'_>) -> String {
        unimplemented!()
    }

    fn same_answer<'a>(_: &Program<'a, Self>, _: &Self::Answer<'a>, _: &Self::Answer<'a>) -> bool {
        unimplemented!()
    }

    fn step_bound<'a>(_: &Program<'a, Self>, _: &Run<Self::Answer<'a>>) -> u64 {
        unimplemented!()
    }

    fn output(_: &Self::Answer<'_>) -> Vec<String> {
        unimplemented!()
    }

    fn ast<'a>(_: &'a Lab, _: &Program<'a, Self>) -> Ast {
        unimplemented!()
    }

    fn listings<'a>(&self, _: &'a Lab, _: &Program<'a, Self>) -> Vec<(&'static str, String)> {
        unimplemented!()
    }

    fn graph<'a>(&self, _: &'a Lab, _: &Program<'a, Self>, _: u64, _: &mut Graph) {
        unimplemented!()
    }

    fn rule_sets() -> Vec<&'static RuleSet> {
        unimplemented!()
    }

    fn mutants() -> Vec<Mutant<Self>> {
        unimplemented!()
    }
}

impl Contexts for Machines {
    type Terms = Terms;
    type Type<'a> = Opaque<'a>;
    type Aim<'a> = Opaque<'a>;

    const KINDS: &'static [&'static str] = &[];

    fn aim<'a>(
        _: &'a Lab,
        _: &[OpenTerm<'a, Self>; 2],
        _: Option<Self::Type<'a>>,
        _: &str,
    ) -> Result<Self::Aim<'a>, String> {
        unimplemented!()
    }

    fn context<'a>(_: &'a Lab, _: &mut Choices<'_>, _: &Self::Aim<'a>) -> OpenTerm<'a, Self> {
        unimplemented!()
    }

    fn plug<'a>(
        _: &'a Lab,
        _: &Self::Aim<'a>,
        _: &OpenTerm<'a, Self>,
        _: &OpenTerm<'a, Self>,
    ) -> Option<Program<'a, Self>> {
        unimplemented!()
    }

    fn observe(_: &Run<Self::Answer<'_>>) -> String {
        unimplemented!()
    }

    fn parse_type<'a>(_: &mut Parser<'a, '_>) -> Parsed<Self::Type<'a>> {
        unimplemented!()
    }

    fn are_equivalent<'a>(_: &'a Lab, _: &Self::Aim<'a>) -> bool {
        unimplemented!()
    }
}

#[derive(Clone, Copy)]
struct Rule(*const ());

impl RuleName for Rule {
    const ALL: &'static [Self] = &[];

    fn set() -> &'static RuleSet {
        unimplemented!()
    }

    fn index(self) -> usize {
        unimplemented!()
    }

    fn name(self) -> &'static str {
        unimplemented!()
    }
}
