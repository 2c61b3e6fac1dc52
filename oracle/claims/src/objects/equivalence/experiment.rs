//! Named terms together with a test: what the claims about equivalence range over.

use std::fmt::{self, Display};

use semoracle_generators::Choices;
use semoracle_generators::objects::Target;
use semoracle_machines::objects::parse::{self, LEXICON, Locations};
use semoracle_machines::objects::{Config, Dialect, Kind, Term, Test};
use semoracle_machines::{Lab, Lexicon, Name, Outcome, Parsed, Parser, separated};

use super::LEAVES;
use crate::objects::cases::Configs;
use crate::objects::{Objects, rewrites};
use crate::{Case, Failure, Pass, Verdict};

/// The steps of each run.
pub const FUEL: u64 = 400;

/// The kind of failure of an equation.
pub const ONE_SIDED: &str = "only one side converges";

/// A metavariable is a capital letter.
pub type Parts<'a> = Vec<(char, Term<'a>)>;

/// The term for the metavariable `name`.
pub fn part<'a>(parts: &Parts<'a>, name: char) -> Option<Term<'a>> {
    parts.iter().find(|(known, _)| *known == name).map(|&(_, term)| term)
}

/// `A = a, R = r in test`. The terms are static.
#[derive(Clone)]
pub struct Experiment<'a> {
    pub parts: Parts<'a>,
    pub test: Test<'a>,
}

/// Which tests a claim draws.
#[derive(Clone, Copy)]
pub enum Tests {
    /// A store, a substitution and a reduction context.
    Ciu,
    /// A CIU test or a static context.
    Either,
}

impl<'a> Experiment<'a> {
    /// `parts`, with a test that is aimed at `sides`.
    pub fn aimed(
        lab: &'a Lab,
        choices: &mut Choices<'_>,
        parts: Parts<'a>,
        sides: [Term<'a>; 2],
        dialect: Dialect,
        tests: Tests,
    ) -> Experiment<'a> {
        let target = Target::new(lab, sides, dialect);
        let test = match tests {
            Tests::Either if !choices.chance(50) => {
                Test(Config::of(lab, target.context(lab, choices)))
            }
            _ => target.ciu_test(lab, choices),
        };
        Experiment { parts, test }
    }

    pub fn part(&self, name: char) -> Option<Term<'a>> {
        part(&self.parts, name)
    }

    /// Whether every term is in `dialect`, and the test closes `sides` and has a hole.
    pub fn suits(&self, lab: &'a Lab, dialect: Dialect, sides: &[Term<'a>]) -> bool {
        let Config { term, store } = &self.test.0;
        let objects = store.iter().map(|(_, o)| Kind::Object(o).term(lab));
        objects.chain([*term]).chain(sides.iter().copied()).all(|a| dialect.admits(a))
            && term.mentions(Name::HOLE)
            && sides.iter().all(|side| self.test.of(lab, side).is_well_formed(lab))
    }
}

impl Objects {
    /// `None` if the run was cut short.
    pub(super) fn converges<'a>(&self, lab: &'a Lab, c: &Config<'a>) -> Option<bool> {
        match self.small_step.run(lab, c, FUEL).outcome {
            Outcome::Unknown(_) => None,
            outcome => Some(outcome == Outcome::Value),
        }
    }

    /// `c ↕ c′`. The case is nontrivial if both converge.
    pub(super) fn alike<'a>(&self, lab: &'a Lab, c: &Config<'a>, d: &Config<'a>) -> Verdict {
        let (yes, no) = match (self.converges(lab, c), self.converges(lab, d)) {
            (Some(true), Some(false)) => (c, d),
            (Some(false), Some(true)) => (d, c),
            both => return Ok(Pass::when(both == (Some(true), Some(true)))),
        };
        Err(Failure::new(ONE_SIDED).with("converges", yes).with("does not", no))
    }

    /// Whether the experiment's test tells `sides` apart.
    pub(super) fn equate<'a>(
        &self,
        lab: &'a Lab,
        case: &Experiment<'a>,
        dialect: Dialect,
        sides: Option<[Term<'a>; 2]>,
    ) -> Verdict {
        match sides.filter(|sides| case.suits(lab, dialect, sides)) {
            Some([a, b]) => self.alike(lab, &case.test.of(lab, a), &case.test.of(lab, b)),
            None => Ok(Pass::Discarded),
        }
    }
}

impl Display for Experiment<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts =
            self.parts.iter().map(|(name, a)| fmt::from_fn(move |f| write!(f, "{name} = {a}")));
        let gap = if self.parts.is_empty() { "" } else { " " };
        write!(f, "{}{gap}in {}", separated(parts, ", "), self.test.0)
    }
}

impl Case for Experiment<'static> {
    type Of<'a> = Experiment<'a>;
    const LEXICON: Lexicon = LEXICON.with_hole();
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Experiment<'a>> {
        let parts = p.list(",", "in", |p| {
            let name = match p.peek_text().as_bytes() {
                &[letter @ b'A'..=b'Z'] => char::from(letter),
                _ => return Err(p.unexpected("a capital letter")),
            };
            p.advance();
            p.expect("=")?;
            Ok((name, p.open(|p| parse::term(p, Locations::None))?))
        })?;
        Ok(Experiment { parts, test: Test(parse::config(p)?) })
    }

    fn size(case: &Experiment<'_>) -> usize {
        case.parts.iter().map(|(_, a)| a.size()).sum::<usize>() + case.test.0.size()
    }

    fn rewrites<'a>(lab: &'a Lab, case: &Experiment<'a>) -> Vec<Experiment<'a>> {
        let tests = Configs::rewrites(lab, &case.test.0).into_iter();
        let mut all: Vec<_> = tests.map(|c| Experiment { test: Test(c), ..case.clone() }).collect();
        for (index, (_, part)) in case.parts.iter().enumerate() {
            all.extend(rewrites::of(lab, part).into_iter().map(|simpler| {
                let mut case = case.clone();
                case.parts[index].1 = simpler;
                case
            }));
        }
        all
    }
}
