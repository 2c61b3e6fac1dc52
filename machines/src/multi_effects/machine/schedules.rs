//! Trying every order in which threads can touch cells.
//!
//! No other step of a thread can be seen by another, so those run in one fixed order.

use std::fmt::Display;

use super::state::{Control, Endings, Thread, Turn, World};
use super::{Rule, Rules};
use crate::multi_effects::{Setting, Term};
use crate::{Lab, List, Meter, Name, Outcome};

/// For each node that a state may have, a run may visit or copy so many threads and cells.
const WORK_FOR_A_NODE: usize = 100;

/// Is shown each schedule that ends, as the threads that touched a cell, and its ending.
pub type Watcher<'w> = &'w mut dyn FnMut(&[usize], &dyn Display);

pub struct Scheduler<'a, 'r, R: ?Sized> {
    pub rules: &'r R,
    pub lab: &'a Lab,
    pub setting: Setting,
    pub meter: &'r mut Meter<'a, Rule>,
}

impl<'a, R: Rules + ?Sized> Scheduler<'a, '_, R> {
    /// How the thread that runs `main` can end.
    pub fn explore(&mut self, main: Term<'a>, watch: Watcher<'_>) -> Result<Endings, Outcome> {
        let threads = vec![Thread::of(main, List::EMPTY)];
        let mut pending = vec![World { threads, cells: Vec::new(), schedule: List::EMPTY }];
        let mut endings = Endings::default();
        let mut work = 0;
        while let Some(mut world) = pending.pop() {
            self.settle(&mut world)?;
            if let Control::Ended(ending) = world.threads[0].control {
                watch(world.schedule.reversed(self.lab), &ending);
                endings.0.insert(ending);
                continue;
            }
            let movers = world.movers();
            // Worlds are not in the arena, so the meter sees neither their size nor their copying.
            let most_worlds = pending.len() + movers.len();
            let size = world.threads.len() + world.cells.len();
            work += world.threads.len() + movers.len().saturating_sub(1) * size;
            self.lab.fits((most_worlds * size).max(work / WORK_FOR_A_NODE)).inspect_err(|_| {
                self.lab
                    .explain(|f| f.write_str("too many threads and cells to try every schedule"));
            })?;
            let Some((&last, others)) = movers.split_last() else { continue };
            for &index in others {
                pending.push(self.access(world.clone(), index)?);
            }
            pending.push(self.access(world, last)?);
        }
        Ok(endings)
    }

    /// The world after the access that the thread at `index` waits to make.
    fn access(&mut self, mut world: World<'a>, index: usize) -> Result<World<'a>, Outcome> {
        let Control::Access(cell, written) = world.threads[index].control else {
            return Err(Outcome::Stuck);
        };
        world.schedule = world.schedule.push(self.lab, index);
        let mut turn = self.turn(&mut world, index);
        turn.thread.control = self.rules.access(&mut turn, cell, written);
        world.threads[index] = turn.thread;
        self.meter.fire(Rule::Access, |f| write!(f, "thread {index}, cells {:?}", world.cells))?;
        Ok(world)
    }

    /// Runs each thread, also one that is spawned on the way, to its next access or to its end.
    fn settle(&mut self, world: &mut World<'a>) -> Result<(), Outcome> {
        let mut index = 0;
        while index < world.threads.len() {
            let mut turn = self.turn(world, index);
            self.run_to_access(&mut turn, index)?;
            world.threads[index] = turn.thread;
            index += 1;
        }
        Ok(())
    }

    fn run_to_access(&mut self, turn: &mut Turn<'a, '_>, index: usize) -> Result<(), Outcome> {
        loop {
            let (rule, control) = match turn.thread.control {
                Control::Evaluate(e, environment) => {
                    // A term is the only control that a trace shows.
                    self.meter.show_redex(|f| write!(f, "thread {index}: {}", Name::HOLE));
                    self.rules.evaluate(turn, e, environment)?
                }
                Control::Return(value) => self.rules.resume(turn, value)?,
                Control::Unwind => self.rules.unwind(turn)?,
                Control::Access(..) | Control::Ended(_) => return Ok(()),
            };
            turn.thread.control = control;
            self.meter.fire(rule, |f| match control {
                Control::Evaluate(e, _) => write!(f, "thread {index}: {e}"),
                _ => write!(f, "thread {index}"),
            })?;
        }
    }

    fn turn<'w>(&self, world: &'w mut World<'a>, index: usize) -> Turn<'a, 'w> {
        Turn { lab: self.lab, setting: self.setting, thread: world.threads[index], world }
    }
}
