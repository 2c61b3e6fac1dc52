//! The environment machine with a table of linked members, which loading a module rewrites.

pub mod mutants;

use super::{Module, Program, Update, type_of_program};
use crate::rebind::environment::{self, Control, Env, Machine, Rules as _};
use crate::rebind::step::{self, Step};
use crate::rebind::{Answer, Kind, Member, Term};
use crate::update::offers::Offers;
use crate::{Lab, List, Name, Outcome, Run, rules};

rules! {
    pub enum Rule in "environment" { Fetch = "fetch", Load = "load", Skip = "skip" }
}

/// What each way of naming a module means now. Later entries hide earlier ones.
type Table<'a> = List<'a, ((Name, Option<u32>), Module<'a>)>;

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, program: Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        let (mut table, mut offers) =
            (self.link(lab, Table::EMPTY, program.modules), Offers::new(lab, program.updates));
        let run = step::run::<_, Rule>(lab, Machine::of(program.main.term), fuel, |m| {
            self.step(lab, m, &mut table, &mut offers)
        });
        offers.report(run)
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
        let (rule, next) = match e.kind {
            Kind::Member(z) if let Some(value) = self.fetch(*table, z) => (Rule::Fetch, value),
            Kind::Update => {
                let (unit, mut limit) = (Kind::Unit.term(lab), Ok(()));
                let loaded = offers.take(|new| {
                    let rest =
                        m.read_back_around(lab, unit).map_err(|outcome| limit = Err(outcome));
                    self.load(lab, *table, new, rest.ok()?)
                });
                limit?;
                *table = loaded.unwrap_or(*table);
                (if loaded.is_some() { Rule::Load } else { Rule::Skip }, unit)
            }
            _ => return Ok(step),
        };
        m.control = Control::Eval(next, Env::EMPTY);
        Ok(Step::by(rule))
    }

    fn fetch<'a>(&self, table: Table<'a>, z: Member) -> Option<Term<'a>> {
        Some(entry(table, z.module, z.version)?.field(z.field)?.value)
    }

    /// The table with the `new` modules, if they are new indeed and `rest` can go on with them.
    fn load<'a>(
        &self,
        lab: &'a Lab,
        table: Table<'a>,
        new: Update<'a>,
        rest: Term<'a>,
    ) -> Option<Table<'a>> {
        let is_stale = |module: &Module<'a>| {
            entry(table, module.name, None).is_some_and(|current| module.version <= current.version)
        };
        if new.is_empty() || new.iter().any(is_stale) {
            return None;
        }
        let linked = self.link(lab, table, new);
        let all: Vec<_> = linked
            .iter()
            .filter(|((_, version), _)| version.is_some())
            .map(|(_, module)| module)
            .collect();
        type_of_program(lab, &all, rest).is_ok().then_some(linked)
    }

    fn link<'a>(&self, lab: &'a Lab, table: Table<'a>, modules: &[Module<'a>]) -> Table<'a> {
        modules.iter().fold(table, |table, &module| {
            let table = table.push(lab, ((module.name, Some(module.version)), module));
            match entry(table, module.name, None) {
                Some(current) if !self.supersedes(module, current) => table,
                _ => table.push(lab, ((module.name, None), module)),
            }
        })
    }

    /// Versions count, not the order in the text.
    fn supersedes(&self, module: Module<'_>, current: Module<'_>) -> bool {
        module.version > current.version
    }
}

fn entry(table: Table<'_>, name: Name, version: Option<u32>) -> Option<Module<'_>> {
    table.iter().find(|&(key, _)| key == (name, version)).map(|(_, module)| module)
}
