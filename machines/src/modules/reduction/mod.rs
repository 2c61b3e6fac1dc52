//! The reduction rules of Figure 16. (let), (proj) and (app) are those of λc.

pub mod mutants;

use super::{Module, Program, Update, type_of_program};
use crate::rebind::construct::{self, Rules as _};
use crate::rebind::context::State;
use crate::rebind::cycles::Cycles;
use crate::rebind::step::{Action, Step};
use crate::rebind::{Answer, Kind, Member, Term, Values, driver};
use crate::update::offers::Offers;
use crate::{Lab, Name, Outcome, Run, rules};

rules! {
    pub enum Rule in "reduction" {
        Update = "update",
        Null = "null update",
        Ver = "ver",
        Unver = "unver",
    }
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
    /// (update): loads the `new` modules, if each is newer than those of its name and the whole
    /// program still has a type. Its running expression `e` is `E₁.()`.
    fn update<'a>(
        &self,
        lab: &'a Lab,
        ms: &'a [Module<'a>],
        new: Update<'a>,
        e: Term<'a>,
    ) -> Option<&'a [Module<'a>]> {
        if new.is_empty() {
            return None;
        }
        if let Some(Module { name, version, .. }) = new.iter().find(|new| !is_newer(new, ms)) {
            lab.explain(|f| {
                write!(f, "update refused: `{name}^{version}` is no newer than a loaded `{name}`")
            });
            return None;
        }
        let all = lab.copy(&[ms, new].concat());
        type_of_program(lab, all, e)
            .inspect_err(|error| lab.explain(|f| write!(f, "update refused: {error}")))
            .ok()?;
        Some(all)
    }

    /// (ver): `Mⁿ.z` is the member of version `n`.
    fn ver<'a>(&self, ms: &[Module<'a>], z: Member, n: u32) -> Option<Term<'a>> {
        member(ms, z, n)
    }

    /// (unver): `M.z` is the member of the newest version.
    fn unver<'a>(&self, ms: &[Module<'a>], z: Member) -> Option<Term<'a>> {
        let n = maxversion(z.module, ms)?;
        member(ms, z, n)
    }

    fn step<'a>(&self, lab: &'a Lab, loaded: &mut Loaded<'a>, s: &mut State<'a>) -> Step<'a> {
        let step = construct::Paper.step(lab, s);
        let Step::Foreign(redex) = step else { return step.without_error_rules() };
        let ms = loaded.modules;
        match redex.kind {
            Kind::Update => {
                s.focus = Kind::Unit.term(lab);
                match loaded.offers.take(|new| self.update(lab, ms, new, s.term(lab))) {
                    Some(all) => {
                        loaded.modules = all;
                        Step::doing(Action::Update, Rule::Update)
                    }
                    None => Step::doing(Action::NullUpdate, Rule::Null),
                }
            }
            Kind::Member(z) => match z.version {
                Some(n) if let Some(v) = self.ver(ms, z, n) => s.reduce_to(Rule::Ver, v),
                None if let Some(v) = self.unver(ms, z) => s.reduce_to(Rule::Unver, v),
                _ => {
                    lab.explain(|f| write!(f, "`{z}`: there is no such module member"));
                    step
                }
            },
            _ => step,
        }
    }

    fn run<'a>(&self, lab: &'a Lab, program: Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut loaded = Loaded::of(lab, program);
        let mut cycle = Cycles::default();
        let run = driver::reduce::<Rule>(lab, Values::Construct, program.main.term, fuel, |s| {
            // A term that comes again is a cycle only if no offer was used up in between.
            if cycle.repeats(loaded.offers.applied.len(), *s) {
                return Err(Outcome::Diverges);
            }
            Ok(self.step(lab, &mut loaded, s))
        });
        loaded.offers.report(run)
    }
}

/// The value that version `n` of its module gives to `z`.
fn member<'a>(ms: &[Module<'a>], z: Member, n: u32) -> Option<Term<'a>> {
    let module = ms.iter().find(|module| module.name == z.module && module.version == n)?;
    Some(module.field(z.field)?.value)
}

/// `n > maxversion(M, ms)`, for the module `Mⁿ`.
fn is_newer(module: &Module<'_>, ms: &[Module<'_>]) -> bool {
    maxversion(module.name, ms).is_none_or(|newest| module.version > newest)
}

fn maxversion(name: Name, ms: &[Module<'_>]) -> Option<u32> {
    ms.iter().filter(|module| module.name == name).map(|module| module.version).max()
}
