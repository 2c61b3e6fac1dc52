//! The environment machine with a table of linked members, which loading a module rewrites.

mod linking;
pub mod mutants;

use super::{Module, Program, Update};
use crate::rebind::environment::{self, Control, Env, Machine, Rules as _};
use crate::rebind::step::{Action, Step};
use crate::rebind::{Answer, Kind, Member, Term, driver};
use crate::update::offers::Offers;
use crate::{Lab, List, Name, Outcome, Run, rules};

rules! {
    pub enum Rule in "environment" { Fetch = "fetch", Load = "load", Skip = "skip" }
}

/// What each way of naming a module means now. Later entries hide earlier ones.
type Table<'a> = List<'a, Entry<'a>>;

/// What `Mⁿ` means, or `M` if there is no version.
#[derive(Clone, Copy)]
pub struct Entry<'a> {
    version: Option<u32>,
    module: Module<'a>,
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// (fetch): the value of a member is in the table.
    fn fetch<'a>(&self, table: Table<'a>, z: Member) -> Option<Term<'a>> {
        let module = look_up(table, z.module, z.version)?;
        Some(module.field(z.field)?.value)
    }

    /// (load): links the `new` modules, if they are new indeed and `rest` can go on with them.
    fn load<'a>(
        &self,
        lab: &'a Lab,
        table: Table<'a>,
        new: Update<'a>,
        rest: Term<'a>,
    ) -> Option<Table<'a>> {
        if new.is_empty() || !new.iter().all(|module| is_newest(table, module)) {
            return None;
        }
        let linked = self.link(lab, table, new);
        linking::is_consistent(lab, linked, rest).then_some(linked)
    }

    /// Enters each module under its version, and the newest also under its bare name.
    fn link<'a>(&self, lab: &'a Lab, mut table: Table<'a>, modules: &[Module<'a>]) -> Table<'a> {
        for &module in modules {
            table = table.push(lab, Entry { version: Some(module.version), module });
            if is_newest(table, &module) {
                table = table.push(lab, Entry { version: None, module });
            }
        }
        table
    }

    fn step<'a>(
        &self,
        lab: &'a Lab,
        m: &mut Machine<'a>,
        table: &mut Table<'a>,
        offers: &mut Offers<'a, Update<'a>>,
    ) -> Result<Step<'a>, Outcome> {
        let step = environment::Paper.step(lab, m)?;
        let Step::Foreign(e) = step else { return Ok(step.without_error_rules()) };
        match e.kind {
            Kind::Member(z) if let Some(value) = self.fetch(*table, z) => {
                m.control = Control::Eval(value, Env::EMPTY);
                Ok(Step::by(Rule::Fetch))
            }
            Kind::Update => {
                let unit = Kind::Unit.term(lab);
                m.control = Control::Eval(unit, Env::EMPTY);
                if !offers.is_exhausted() {
                    let rest = m.read_back_around(lab, unit)?;
                    if let Some(loaded) = offers.take(|new| self.load(lab, *table, new, rest)) {
                        *table = loaded;
                        return Ok(Step::doing(Action::Update, Rule::Load));
                    }
                }
                Ok(Step::doing(Action::NullUpdate, Rule::Skip))
            }
            _ => Ok(step),
        }
    }

    fn run<'a>(&self, lab: &'a Lab, program: Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut table = self.link(lab, Table::EMPTY, program.modules);
        let mut offers = Offers::new(lab, program.updates);
        let run = driver::run::<_, Rule>(lab, Machine::of(program.main.term), fuel, |m| {
            self.step(lab, m, &mut table, &mut offers)
        });
        offers.report(run)
    }
}

fn look_up(table: Table<'_>, name: Name, version: Option<u32>) -> Option<Module<'_>> {
    let found = table.iter().find(|entry| entry.module.name == name && entry.version == version)?;
    Some(found.module)
}

/// Whether `module` is newer than what its bare name means so far.
fn is_newest(table: Table<'_>, module: &Module<'_>) -> bool {
    look_up(table, module.name, None).is_none_or(|current| module.version > current.version)
}
