//! A state of the unloading machine, with a term for the lemmas that speak of one.

use std::fmt::{self, Display};

use semoracle_generators::Choices;
use semoracle_generators::objects::{Holes, open_term, unloading_state};
use semoracle_machines::objects::Term;
use semoracle_machines::objects::parse::LEXICON;
use semoracle_machines::objects::zam::unload::{Decompilation, Item};
use semoracle_machines::objects::zam::{self, State};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser};

use super::states::{Unloader, terms};
use crate::Case;
use crate::objects::Objects;
use crate::objects::cases::LEAVES;

/// `(ops, e, as, RS), a`.
pub struct Unloadable<'a> {
    pub state: Decompilation<'a>,
    pub term: Term<'a>,
    size: usize,
}

impl<'a> Unloadable<'a> {
    pub fn new(lab: &'a Lab, state: Decompilation<'a>, term: Term<'a>) -> Self {
        let code = State { returns: state.returns, ..State::of(lab, state.ops) }.size();
        let marks = state.stack.iter().filter(|item| matches!(item, Item::Mark)).count();
        let nodes: usize = terms(&state).chain([term]).map(|a| a.size()).sum();
        Unloadable { state, term, size: code + marks + nodes }
    }

    pub fn generate(lab: &'a Lab, choices: &mut Choices<'_>, holes: Holes) -> Self {
        let state = unloading_state(lab, choices, holes);
        Unloadable::new(lab, state, open_term(lab, choices, 6))
    }
}

impl Display for Unloadable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, {}", self.state, self.term)
    }
}

impl Case for Unloadable<'static> {
    type Of<'a> = Unloadable<'a>;
    const LEXICON: Lexicon = LEXICON.with_hole();
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Unloadable<'a>> {
        let state = zam::parse::decompilation(p)?;
        p.expect(",")?;
        let term = zam::parse::open_term(p)?;
        Ok(Unloadable::new(p.lab, state, term))
    }

    fn size(case: &Unloadable<'_>) -> usize {
        case.size
    }

    /// The states that transitions lead to.
    fn rewrites<'a>(lab: &'a Lab, case: &Unloadable<'a>) -> Vec<Unloadable<'a>> {
        let unloader = Unloader { machines: &Objects::default(), lab };
        let later = std::iter::successors(Some(case.state), |&p| unloader.step(p).ok().flatten());
        later.skip(1).map(|state| Unloadable::new(lab, state, case.term)).collect()
    }
}
