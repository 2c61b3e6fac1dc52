//! The reduction rules of Figure 16. (let), (proj) and (app) are those of λc.

pub mod mutants;

use super::{Module, Program, Update, type_of_program};
use crate::rebind::construct::{self, Rules as _};
use crate::rebind::context::State;
use crate::rebind::step::{self, Step};
use crate::rebind::{Answer, Kind, Member, Term};
use crate::update::offers::Offers;
use crate::{CycleDetector, Lab, Name, Outcome, Run, rules};

rules! {
    pub enum Rule in "reduction" { Update = "update", Null = "null update", Ver = "ver", Unver = "unver" }
}

/// `ms`, and the updates to come.
pub struct Loaded<'a> {
    pub modules: &'a [Module<'a>],
    pub offers: Offers<'a, Update<'a>>,
}

impl<'a> Loaded<'a> {
    pub fn of(lab: &'a Lab, program: Program<'a>) -> Loaded<'a> {
        Loaded { modules: program.modules, offers: Offers::new(lab, program.updates) }
    }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, program: Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        let (mut loaded, mut cycle, mut steps) =
            (Loaded::of(lab, program), CycleDetector::default(), 0);
        let run = step::run::<_, Rule>(lab, State::of(program.main.term), fuel, |s| {
            let now = (loaded.offers.applied.len(), *s);
            steps += 1;
            if cycle.repeats(steps, |saved| *saved == now, || now) {
                Err(Outcome::Diverges)
            } else {
                Ok(self.step(lab, &mut loaded, s))
            }
        });
        loaded.offers.report(run)
    }

    fn step<'a>(&self, lab: &'a Lab, loaded: &mut Loaded<'a>, s: &mut State<'a>) -> Step<'a> {
        let step = construct::Paper.step(lab, s);
        let Step::Foreign(redex) = step else { return step.without_error_rules() };
        let ms = loaded.modules;
        match redex.kind {
            Kind::Update => {
                s.focus = Kind::Unit.term(lab);
                let updated = loaded.offers.take(|new| self.update(lab, ms, new, s.term(lab)));
                loaded.modules = updated.unwrap_or(ms);
                Step::by(if updated.is_some() { Rule::Update } else { Rule::Null })
            }
            Kind::Member(z) if let Some(v) = self.resolve(ms, z) => {
                s.focus = v;
                Step::by(if z.version.is_some() { Rule::Ver } else { Rule::Unver })
            }
            _ => step,
        }
    }

    /// (update): the new set of modules, where `e` is `E₁.()`.
    fn update<'a>(
        &self,
        lab: &'a Lab,
        ms: &'a [Module<'a>],
        new: Update<'a>,
        e: Term<'a>,
    ) -> Option<&'a [Module<'a>]> {
        let is_newer = |module: &Module<'a>| {
            maxversion(module.name, ms).is_none_or(|n| self.is_newer(module.version, n))
        };
        let all = lab.copy(&[ms, new].concat());
        (!new.is_empty() && new.iter().all(is_newer) && self.is_well_typed(lab, all, new, e))
            .then_some(all)
    }

    /// `n > maxversion(M, ms)`.
    fn is_newer(&self, version: u32, newest: u32) -> bool {
        version > newest
    }

    /// The whole program is checked: the old modules, the `new` ones and the running expression.
    fn is_well_typed<'a>(
        &self,
        lab: &'a Lab,
        all: &[Module<'a>],
        _new: Update<'a>,
        e: Term<'a>,
    ) -> bool {
        type_of_program(lab, all, e).is_ok()
    }

    /// (ver) and (unver).
    fn resolve<'a>(&self, ms: &[Module<'a>], z: Member) -> Option<Term<'a>> {
        let n = self.version(ms, z)?;
        Some(
            ms.iter()
                .find(|module| (module.name, module.version) == (z.module, n))?
                .field(z.field)?
                .value,
        )
    }

    fn version(&self, ms: &[Module<'_>], z: Member) -> Option<u32> {
        z.version.or_else(|| maxversion(z.module, ms))
    }
}

fn maxversion(name: Name, ms: &[Module<'_>]) -> Option<u32> {
    ms.iter().filter(|module| module.name == name).map(|module| module.version).max()
}
