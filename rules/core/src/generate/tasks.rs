//! The premises and computations of a rule that is being applied, and the order in which they are done.

use super::Generator;
use crate::model::{Operation, RelationId, RelationKind, Test};
use crate::term::{Term, head};
use crate::terms::entries;

#[derive(Clone, Copy)]
pub enum Task<'a> {
    /// A judgment or a function, with a term for each place.
    Derive(RelationId, &'a [Term<'a>]),
    Walk(RelationId, &'a [Term<'a>]),
    Compute {
        operation: Operation,
        given: &'a [Term<'a>],
        result: Term<'a>,
    },
    Test(Test, Term<'a>, Term<'a>),
    Fresh(Term<'a>),
}

/// What became of a task that was tried with what is known so far.
enum Attempt {
    Done,
    Failed,
    TooEarly,
}

impl From<bool> for Attempt {
    fn from(holds: bool) -> Attempt {
        if holds { Attempt::Done } else { Attempt::Failed }
    }
}

impl<'a> Generator<'a, '_, '_> {
    /// Does the tasks of a rule of `owner`, which share `size`, until `is_enough` says so.
    pub(super) fn perform(
        &mut self,
        tasks: &mut Vec<Task<'a>>,
        owner: Option<RelationId>,
        mut size: isize,
        is_enough: &dyn Fn(&Self) -> bool,
    ) -> Option<()> {
        let is_partner = |relation: RelationId| match owner {
            Some(owner) => self.plan.relations[owner].is_partner[relation],
            None => {
                self.model.relations[relation].kind == RelationKind::Judgment
                    && !self.model.relations[relation].is_evaluation
            }
        };
        let is_branch =
            |task: &Task<'a>| matches!(task, Task::Derive(relation, _) if is_partner(*relation));
        let has_branch = tasks.iter().any(is_branch);
        while !is_enough(self) {
            self.do_what_is_ready(tasks)?;
            let Some(next) = self.next_task(tasks) else { break };
            let branches = tasks.iter().filter(|task| is_branch(task)).count() as isize;
            let task = tasks.remove(next);
            let share = match branches {
                _ if !has_branch => size,
                _ if !is_branch(&task) => (self.minor_size(0) as isize).min(size),
                // Hypotheses are often about one term, which the first of them makes.
                _ if owner.is_none() => size,
                _ if branches == 1 || size <= 1 => size,
                _ => 1 + self.choices.below((2 * size / branches).max(2) as usize - 1) as isize,
            };
            if is_branch(&task) && owner.is_some() && size > 1 {
                size = (size - share).max(1);
            }
            self.force(task, share, owner.is_none()).then_some(())?;
        }
        Some(())
    }

    fn do_what_is_ready(&mut self, tasks: &mut Vec<Task<'a>>) -> Option<()> {
        let mut index = 0;
        while let Some(&task) = tasks.get(index) {
            match self.attempt(task) {
                Attempt::Done => {
                    tasks.remove(index);
                    index = 0;
                }
                Attempt::Failed => return None,
                Attempt::TooEarly => index += 1,
            }
        }
        Some(())
    }

    /// The first judgment that waits for no other task; or else the first task.
    fn next_task(&self, tasks: &[Task<'a>]) -> Option<usize> {
        let gives = |task: &Task<'a>, term: Term<'a>| {
            let is_it = |result: Term<'a>| std::ptr::eq(self.solver.walk(result), term);
            match *task {
                Task::Compute { operation: Operation::Add | Operation::Subtract, .. } => false,
                Task::Compute { result, .. } | Task::Fresh(result) => is_it(result),
                Task::Derive(id, places) | Task::Walk(id, places) => {
                    self.model.relations[id].outputs().any(|at| is_it(places[at]))
                }
                Task::Test(..) => false,
            }
        };
        let is_free = |index: usize, kind: RelationKind| {
            let Task::Derive(id, places) = tasks[index] else { return false };
            let relation = &self.model.relations[id];
            let mut unknown = relation
                .inputs()
                .map(|at| self.solver.walk(places[at]))
                .filter(|it| it.head == head::UNKNOWN);
            let is_awaited = |term| {
                tasks.iter().enumerate().any(|(other, task)| other != index && gives(task, term))
            };
            relation.kind == kind && !relation.is_evaluation && !unknown.any(is_awaited)
        };
        let first = |kind| (0..tasks.len()).find(|&index| is_free(index, kind));
        (first(RelationKind::Judgment).or_else(|| first(RelationKind::Function)))
            .or_else(|| (!tasks.is_empty()).then_some(0))
    }

    fn is_whole(&self, term: Term<'a>) -> bool {
        !self.solver.is_unknown(term) && !self.solver.resolve(term).is_open()
    }

    fn attempt(&mut self, task: Task<'a>) -> Attempt {
        match task {
            Task::Derive(id, places) if self.model.relations[id].kind == RelationKind::Function => {
                let is_inspected = &self.plan.relations[id].is_inspected;
                let inputs = &places[..places.len() - 1];
                if inputs
                    .iter()
                    .zip(is_inspected)
                    .any(|(input, &is)| is && self.solver.is_unknown(input))
                {
                    return Attempt::TooEarly;
                }
                self.run_forwards(id, places).map_or(Attempt::TooEarly, Attempt::from)
            }
            Task::Derive(..) | Task::Walk(..) => Attempt::TooEarly,
            Task::Compute { operation, given, result } => {
                self.attempt_compute(operation, given, result)
            }
            Task::Test(Test::Differ, left, right) => {
                self.solver.test(Test::Differ, left, right).into()
            }
            Task::Test(test, left, right) => {
                let is_right_known = if test == Test::Lacks {
                    !self.solver.is_unknown(right)
                } else {
                    self.is_whole(right)
                };
                if self.is_whole(left) && is_right_known {
                    self.solver.test(test, left, right).into()
                } else {
                    Attempt::TooEarly
                }
            }
            Task::Fresh(name) if self.solver.is_unknown(name) => {
                let sort = self.solver.range_of(self.solver.walk(name)).0;
                let Some(first) =
                    self.model.language.tables.names[sort].first().and_then(|it| it.name())
                else {
                    return Attempt::Failed;
                };
                self.solver.unify(name, self.solver.terms.new_name(first)).into()
            }
            Task::Fresh(_) => Attempt::Done,
        }
    }

    fn attempt_compute(
        &mut self,
        operation: Operation,
        given: &'a [Term<'a>],
        result: Term<'a>,
    ) -> Attempt {
        let number = |term| self.solver.walk(term).integer();
        let is_ready = match (operation, given) {
            (Operation::Lookup, &[map, key])
                if !self.solver.is_unknown(map) && !self.is_whole(key) =>
            {
                return self.choose_entry(map, key, result).into();
            }
            (
                Operation::Lookup | Operation::Update | Operation::UpdateAll | Operation::Remove,
                &[map, key, ..],
            ) => !self.solver.is_unknown(map) && self.is_whole(key),
            (Operation::Add | Operation::Subtract, &[left, right])
                if number(left).zip(number(right)).is_none() =>
            {
                let sign = if operation == Operation::Add { 1 } else { -1 };
                let (unknown, value) = match (number(left), number(right), number(result)) {
                    (None, Some(right), Some(sum)) => {
                        (left, sum.wrapping_sub(right.wrapping_mul(sign)))
                    }
                    (Some(left), None, Some(sum)) => {
                        (right, sum.wrapping_sub(left).wrapping_mul(sign))
                    }
                    _ => return Attempt::TooEarly,
                };
                return self.solver.unify(unknown, self.solver.terms.integer(value)).into();
            }
            _ => given.iter().all(|term| self.is_whole(term)),
        };
        if !is_ready {
            return Attempt::TooEarly;
        }
        let value = self.solver.compute(operation, self.solver.terms.lab.copy(given));
        value.is_some_and(|value| self.solver.unify(result, value)).into()
    }

    fn choose_entry(&mut self, map: Term<'a>, key: Term<'a>, value: Term<'a>) -> bool {
        let all: Vec<_> = entries(self.solver.walk(map)).collect();
        self.one_of(all.len(), |this, index| {
            this.solver.unify(key, all[index].0) && this.solver.unify(value, all[index].1)
        })
    }

    /// Takes the first of `count` alternatives that fits, starting from a random one.
    pub(super) fn one_of(
        &mut self,
        count: usize,
        mut fits: impl FnMut(&mut Self, usize) -> bool,
    ) -> bool {
        let first = if count > 1 { self.choices.below(count) } else { 0 };
        let trail = self.solver.trail();
        (first..count).chain(0..first).any(|index| {
            self.solver.undo(trail);
            fits(self, index)
        })
    }

    /// Does a task that is not ready, by choosing what it lacks.
    fn force(&mut self, task: Task<'a>, size: isize, is_hypothesis: bool) -> bool {
        let large = is_hypothesis.then_some(size.max(1) as usize);
        match task {
            Task::Derive(id, places) if !self.model.relations[id].is_evaluation => {
                self.derive(id, places, size)
            }
            Task::Derive(id, places) | Task::Walk(id, places) => {
                let relation = &self.model.relations[id];
                let is_after = |at: &usize| {
                    matches!(task, Task::Walk(..))
                        && relation.stepping.as_ref().is_some_and(|it| it.after.contains(at))
                };
                let mut inputs = relation.inputs().filter(|at| !is_after(at));
                inputs.all(|at| self.fill(places[at], large))
                    && (is_hypothesis
                        || matches!(task, Task::Walk(..))
                        || self.run_forwards(id, places) == Some(true))
            }
            Task::Compute {
                operation: Operation::Lookup | Operation::Update,
                given: &[map, key, ..],
                ..
            } => {
                self.guess(task, &[if self.solver.is_unknown(map) { map } else { key }])
                    || self.guess(task, &[map, key])
            }
            Task::Compute { given, .. } => self.guess(task, given),
            Task::Test(Test::Lacks, key, map) if !self.solver.is_unknown(map) => {
                self.guess(task, &[key])
            }
            Task::Test(_, left, right) => self.guess(task, &[left, right]),
            Task::Fresh(_) => true,
        }
    }

    fn guess(&mut self, task: Task<'a>, lacking: &[Term<'a>]) -> bool {
        let trail = self.solver.trail();
        (0..4).any(|_| {
            self.solver.undo(trail);
            lacking.iter().all(|term| self.fill(term, None))
                && matches!(self.attempt(task), Attempt::Done)
        })
    }
}
