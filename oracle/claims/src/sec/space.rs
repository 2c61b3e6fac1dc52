//! Space-efficient computations (Definition 3).

use semoracle_machines::sec::cesk::{Continuation, State, Step};
use semoracle_machines::sec::{Program, cm, fg};
use semoracle_machines::{Lab, LockStep, RuleName};

use super::Sec;
use crate::SpaceSeries;

/// The space of each configuration, and whether the last one is final.
pub struct Profile {
    pub spaces: Vec<usize>,
    pub has_ended: bool,
}

impl Profile {
    pub fn peak(&self) -> usize {
        self.spaces.iter().copied().max().unwrap_or(0)
    }

    /// Each configuration is measured before its garbage goes, which is when it is largest.
    fn of<'a, R: RuleName, K: Continuation<'a>>(
        mut state: State<'a, K>,
        fuel: u64,
        step: impl Fn(&mut State<'a, K>) -> Option<Step<'a, R, K>>,
        mut measure_and_collect: impl FnMut(&mut State<'a, K>) -> usize,
    ) -> Profile {
        let table = LockStep::new(state.lab, [R::set().machine()]);
        table.start([&state]);
        // Each redex is shown before a collection, which changes how the store prints.
        table.redex(0, &state.around_control());
        let mut spaces = vec![measure_and_collect(&mut state)];
        for _ in 0..fuel {
            let Some(Step { rule, next, .. }) = step(&mut state) else {
                return Profile { spaces, has_ended: true };
            };
            state.config = next;
            table.row([(rule.name(), &state)]);
            table.redex(0, &state.around_control());
            spaces.push(measure_and_collect(&mut state));
        }
        Profile { spaces, has_ended: false }
    }
}

impl Sec {
    pub(super) fn fg_profile<'a>(&self, start: fg::State<'a>, fuel: u64) -> Profile {
        let measure_and_collect = |state: &mut fg::State<'a>| {
            let space = state.space();
            self.fg.collect(state);
            space
        };
        Profile::of(start, fuel, |state| self.fg.step(state), measure_and_collect)
    }

    /// `measure` sees every configuration.
    pub(super) fn cm_profile<'a>(
        &self,
        start: cm::State<'a>,
        fuel: u64,
        mut measure: impl FnMut(&cm::State<'a>) -> usize,
    ) -> Profile {
        let measure_and_collect = |state: &mut cm::State<'a>| {
            let space = measure(state);
            self.cm.collect(state);
            space
        };
        Profile::of(start, fuel, |state| self.cm.step(state), measure_and_collect)
    }
}

/// `spaceₒ(C)`.
pub fn oracular(state: &cm::State<'_>) -> usize {
    state.space_by(cm::Kont::oracular_space)
}

pub fn series<'a>(m: &Sec, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Vec<SpaceSeries> {
    let term = m.link(lab, program);
    vec![
        ("fg", m.fg_profile(State::load(lab, term), fuel).spaces),
        ("cm", m.cm_profile(State::load(lab, term), fuel, State::space).spaces),
        ("oracle", m.cm_profile(State::load(lab, term), fuel, oracular).spaces),
    ]
}
