//! Where a run starts: at a program, or at a configuration that no program need reach.

mod parse;
mod print;

use semoracle_generators::Choices;
use semoracle_generators::sec::{config, shorter_program};
use semoracle_machines::sec::cesk::{Closure, Config, Store};
use semoracle_machines::sec::fg::{self, Link};
use semoracle_machines::sec::{Permissions, Program, Term, cm};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser};

use super::Sec;
use super::cases::Programs;
use crate::{Case, Production};

#[derive(Clone, Copy)]
pub enum Start<'a> {
    Program(Program<'a>),
    /// The cells of a store, and the rest of a configuration of FG.
    Config(&'a [Closure<'a>], Config<'a, fg::Kont<'a>>),
}

impl<'a> Start<'a> {
    pub fn on_fg(self, m: &Sec, lab: &'a Lab) -> fg::State<'a> {
        match self {
            Start::Program(program) => fg::State::load(lab, m.link(lab, &program)),
            Start::Config(cells, config) => {
                let (terms, sets) = parts(cells, config);
                let sets = sets.into_iter().chain(terms.iter().map(|term| term.permissions()));
                let permissions = sets.fold(Permissions::NONE, |all, set| all | set);
                fg::State { lab, config, store: Store::of(lab, cells), permissions }
            }
        }
    }

    /// The image under 𝒯. Every configuration of CM is such an image.
    pub fn on_cm(self, m: &Sec, lab: &'a Lab) -> cm::State<'a> {
        let fg::State { config, store, permissions, .. } = self.on_fg(m, lab);
        cm::State { lab, config: cm::Kont::translate(lab, permissions, config), store, permissions }
    }
}

/// The terms of a configuration, and a set for each link: its permissions, or else none.
fn parts<'a>(
    cells: &[Closure<'a>],
    config: Config<'a, fg::Kont<'a>>,
) -> (Vec<Term<'a>>, Vec<Permissions>) {
    let mut terms: Vec<_> = cells.iter().map(|v| v.function.body).collect();
    let mut sets = Vec::new();
    let (control, k) = match config {
        Config::Term(m, _, k) => (m, k),
        Config::Value(v, _, k) => (v.function.body, k),
        Config::Final(_) | Config::Fail => return (terms, sets),
    };
    terms.push(control);
    for link in k.0.iter() {
        let (term, set) = match link {
            Link::Push(m, _) => (Some(m), Permissions::NONE),
            Link::Call(v) => (Some(v.function.body), Permissions::NONE),
            Link::Frame(r) | Link::Grant(r) => (None, r),
        };
        terms.extend(term);
        sets.push(set);
    }
    (terms, sets)
}

pub fn any_start<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Start<'a> {
    if choices.chance(40) {
        let (cells, config) = config(lab, choices);
        return Start::Config(cells, config);
    }
    program_start(lab, choices)
}

pub fn program_start<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Start<'a> {
    Start::Program(shorter_program(lab, choices))
}

pub struct Starts;

impl Case for Starts {
    type Of<'a> = Start<'a>;
    const LEXICON: Lexicon = Programs::LEXICON;
    const GRAMMAR: &'static [Production] = Programs::GRAMMAR;
    const LEAVES: &'static [(&'static str, &'static str)] = Programs::LEAVES;
    const READABLE_SIZE: usize = Programs::READABLE_SIZE;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Start<'a>> {
        if p.at("[") { p.open(parse::config) } else { Programs::parse(p).map(Start::Program) }
    }

    fn size(start: &Start<'_>) -> usize {
        match *start {
            Start::Program(program) => program.size(),
            Start::Config(cells, config) => {
                let (terms, sets) = parts(cells, config);
                1 + cells.len() + sets.len() + terms.iter().map(|term| term.size()).sum::<usize>()
            }
        }
    }

    fn rewrites<'a>(lab: &'a Lab, start: &Start<'a>) -> Vec<Start<'a>> {
        let Start::Program(program) = start else { return Vec::new() };
        Programs::rewrites(lab, program).into_iter().map(Start::Program).collect()
    }
}
