//! What the claims range over.

use semoracle_machines::objects::closure::{self, Initial};
use semoracle_machines::objects::parse::{self, LEXICON, TERM};
use semoracle_machines::objects::zam::{self, State};
use semoracle_machines::objects::{Config, Term};
use semoracle_machines::{Lab, Lexicon, Meter, Parsed, Parser};

use super::{Objects, rewrites};
use crate::Case;
use crate::Production;

pub const LEAVES: &[(&str, &str)] = &[
    (TERM, "[]"),
    (TERM, "λ(x) x"),
    (TERM, "clone(•)"),
    (TERM, "•.1"),
    // Small terms that run long: numerals that repeat a part 27, 256 or 1,024 times.
    (TERM, "let t = λ(f) λ(x) f(f(f(x))) in t(t)(λ(x) •)([])"),
    (TERM, "let t = λ(f) λ(x) f(f(f(f(x)))) in t(t)(λ(x) •)([])"),
    (TERM, "let t = λ(f) λ(x) f(f(f(f(x)))) in t(t)(λ(x) clone(x))([])"),
    (TERM, "let t = λ(f) λ(x) f(f(f(f(x)))) in t(t)(t(λ(x) x))([])"),
    ("stack", "[]"),
    ("value", "ι1"),
    ("value", "([], λ(x) x)"),
    ("value", "fun([return], [])"),
    ("code", "[access 1]"),
    ("code", "[access 1, return]"),
    ("op", "access 1"),
    ("op", "object []"),
    ("op", "clone"),
];

const DANGLES: &str = "this mentions a location that is not in its store";

/// Closed static terms.
pub struct Programs;

impl Case for Programs {
    type Of<'a> = Term<'a>;
    const LEXICON: Lexicon = LEXICON;
    const GRAMMAR: &'static [Production] = super::grammar::PROGRAMS;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        parse::static_term(p)
    }

    fn size(a: &Term<'_>) -> usize {
        a.size()
    }

    fn rewrites<'a>(lab: &'a Lab, a: &Term<'a>) -> Vec<Term<'a>> {
        rewrites::of(lab, a)
    }
}

/// Well-formed configurations `(a, σ)`.
pub struct Configs;

impl Case for Configs {
    type Of<'a> = Config<'a>;
    const LEXICON: Lexicon = LEXICON;
    const GRAMMAR: &'static [Production] = super::grammar::PROGRAMS;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Config<'a>> {
        parse::config(p)
    }

    fn size(c: &Config<'_>) -> usize {
        c.size()
    }

    fn rewrites<'a>(lab: &'a Lab, c: &Config<'a>) -> Vec<Config<'a>> {
        let in_place = rewrites::of(lab, c.term).into_iter();
        let reducts = Objects::default().small_step.successors(lab, c).into_iter();
        (in_place.map(|term| Config { term, store: c.store.clone() }))
            .chain(rewrites::without_location(lab, c))
            .chain(reducts.map(|(_, d)| d))
            .collect()
    }
}

/// Initial configurations `((S, a), Σ)`. A program stands for the one whose stack and store are
/// empty.
pub struct ClosureConfigsThatMay<const DANGLE: bool>;
pub type ClosureConfigs = ClosureConfigsThatMay<false>;

impl<const DANGLE: bool> Case for ClosureConfigsThatMay<DANGLE> {
    type Of<'a> = Initial<'a>;
    const LEXICON: Lexicon = LEXICON;
    const GRAMMAR: &'static [Production] = super::grammar::PROGRAMS;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Initial<'a>> {
        if parse::tuple_length(p, 0) < 2 {
            return Ok(Initial::of(p.lab, parse::static_term(p)?));
        }
        let start = p.position();
        let c = closure::parse::initial(p)?;
        if !DANGLE && c.has_dangling_location() { Err(p.error(start, DANGLES)) } else { Ok(c) }
    }

    fn size(c: &Initial<'_>) -> usize {
        c.size()
    }

    fn rewrites<'a>(lab: &'a Lab, c: &Initial<'a>) -> Vec<Initial<'a>> {
        let in_place = rewrites::of(lab, c.term).into_iter();
        let mut all: Vec<_> = in_place.map(|term| Initial { term, ..c.clone() }).collect();
        if let Ok(source) = Objects::default().closure_unloader.initial(lab, c) {
            let simpler = rewrites::without_location(lab, &source).chain([source.clone()]);
            all.extend(simpler.map(|source| closure::load::initial(lab, &source)));
        }
        all
    }
}

/// States of the abstract machine, with any code, and with no dangling location.
pub struct States;

impl Case for States {
    type Of<'a> = State<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<State<'a>> {
        let start = p.position();
        let state = zam::parse::state(p)?;
        if state.has_dangling_location() { Err(p.error(start, DANGLES)) } else { Ok(state) }
    }

    fn size(state: &State<'_>) -> usize {
        state.size()
    }

    /// The states that the first few transitions lead to.
    fn rewrites<'a>(lab: &'a Lab, start: &State<'a>) -> Vec<State<'a>> {
        let zam = Objects::default().zam;
        let mut state = start.clone();
        let mut meter = Meter::start(lab, 20);
        let mut later = Vec::new();
        while zam.step(lab, &mut state, &mut meter).is_ok() {
            later.push(state.clone());
        }
        later
    }
}
