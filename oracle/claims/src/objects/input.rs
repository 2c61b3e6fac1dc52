//! What `run` accepts: a program, or a configuration of any machine.

use std::fmt::{self, Display};

use semoracle_generators::{Choices, objects as generate};
use semoracle_machines::objects::closure::Initial;
use semoracle_machines::objects::parse::{LEXICON, tuple_length};
use semoracle_machines::objects::zam::unload::Rules as _;
use semoracle_machines::objects::zam::{self, State};
use semoracle_machines::objects::{Config, Loc};
use semoracle_machines::{Lab, Lexicon, Outcome, Parsed, Parser};

use super::cases::{ClosureConfigs, Configs, LEAVES, States};
use crate::Case;
use crate::Production;

pub enum Input<'a> {
    /// `a` or `(a, σ)`
    Source(Config<'a>),
    /// `((S, a), Σ)`
    Closures(Initial<'a>),
    /// `((ops, E, AS, RS), Σ)`
    Machine(State<'a>),
}

#[derive(Clone, Copy)]
enum Form {
    Source,
    Closures,
    Machine,
}

impl<'a> Input<'a> {
    /// Any of the three, with a store more often than not.
    pub fn generate(lab: &'a Lab, choices: &mut Choices<'_>) -> Input<'a> {
        match choices.weighted(&[(3, Form::Source), (1, Form::Closures), (1, Form::Machine)]) {
            Form::Source => Input::Source(generate::tail::config(lab, choices)),
            Form::Closures => Input::Closures(generate::tail::closure_config(lab, choices)),
            Form::Machine => Input::Machine(super::translate::compiled_state(lab, choices)),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Input::Source(c) => c.size(),
            Input::Closures(c) => c.size(),
            Input::Machine(state) => state.size(),
        }
    }

    pub fn has_location(&self, loc: Loc) -> bool {
        match self {
            Input::Source(c) => c.store.has(loc),
            Input::Closures(c) => c.store.has(loc),
            Input::Machine(state) => state.store.has(loc),
        }
    }
}

impl Display for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Input::Source(c) => c.fmt(f),
            Input::Closures(c) => c.fmt(f),
            Input::Machine(state) => state.fmt(f),
        }
    }
}

pub struct Inputs;

impl Case for Inputs {
    type Of<'a> = Input<'a>;
    const LEXICON: Lexicon = LEXICON;
    const GRAMMAR: &'static [Production] = super::grammar::PROGRAMS;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Input<'a>> {
        // The three forms differ in how many components their first component has.
        match (tuple_length(p, 0), tuple_length(p, 1)) {
            (2, 2) => ClosureConfigs::parse(p).map(Input::Closures),
            (2, 3..) => {
                let start = p.position();
                let lab = p.lab;
                let state = States::parse(p)?;
                match lab.quietly(|| zam::unload::Paper.unload(lab, &state)) {
                    Err(Outcome::Stuck) => Err(p.error(start, "this state does not unload")),
                    _ => Ok(Input::Machine(state)),
                }
            }
            _ => Configs::parse(p).map(Input::Source),
        }
    }

    fn size(input: &Input<'_>) -> usize {
        input.size()
    }

    fn rewrites<'a>(lab: &'a Lab, input: &Input<'a>) -> Vec<Input<'a>> {
        fn all<T, U>(cases: Vec<T>, wrap: fn(T) -> U) -> impl Iterator<Item = U> {
            cases.into_iter().map(wrap)
        }
        let source = super::Objects::default().config_of(lab, input).map(Input::Source);
        let mut rewrites = Vec::from_iter(source);
        match input {
            Input::Source(c) => rewrites.extend(all(Configs::rewrites(lab, c), Input::Source)),
            Input::Closures(c) => {
                rewrites.extend(all(ClosureConfigs::rewrites(lab, c), Input::Closures));
            }
            Input::Machine(s) => rewrites.extend(all(States::rewrites(lab, s), Input::Machine)),
        }
        rewrites
    }
}
