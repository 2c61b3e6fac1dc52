//! Each trait with only its required items, which fails if it comes to require more.

use semoracle::{
    Calculus, Case, Choices, Claim, Contexts, Lab, Lexicon, Machine, OpenTerm, Parsed, Parser,
    Program, RuleName, RuleSet, Run,
};

use super::{Opaque, Shown};

struct Terms(Opaque<'static>);

impl Case for Terms {
    type Of<'a> = Shown<'a>;

    const LEXICON: Lexicon = Lexicon::new(&[]);

    fn parse<'a>(_: &mut Parser<'a, '_>) -> Parsed<Self::Of<'a>> {
        unimplemented!()
    }

    fn size(_: &Self::Of<'_>) -> usize {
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

    fn generate<'a>(_: &'a Lab, _: &mut Choices<'_>) -> Program<'a, Self> {
        unimplemented!()
    }

    fn claims() -> Vec<Claim<Self>> {
        unimplemented!()
    }
}

impl Contexts for Machines {
    type Terms = Terms;
    type Type<'a> = Opaque<'a>;
    type Aim<'a> = Opaque<'a>;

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
}
