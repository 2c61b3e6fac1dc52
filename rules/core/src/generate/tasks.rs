//! The premises and computations of a rule that is being applied, and the order in which they are done.

use super::Generator;
use super::instance::Instance;
use crate::language::SortKind;
use crate::model::{Item, Operation, Premise, RelationId, RelationKind, Test};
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
    /// A sequence, or premises under `…`, whose length is not known yet.
    Sequence(&'a [Item], Term<'a>),
    Repeat(&'a [Premise]),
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
        instance: &mut Instance<'a>,
        owner: Option<RelationId>,
        mut size: isize,
        is_enough: &dyn Fn(&Self) -> bool,
    ) -> Option<()> {
        let (plan, model) = (self.plan, self.model);
        let is_branch = |task: &Task<'a>| match (task, owner) {
            (Task::Derive(id, _), Some(owner)) => plan.relations[owner].is_partner[*id],
            (Task::Derive(id, _), None) => {
                model.relations[*id].kind == RelationKind::Judgment
                    && !model.relations[*id].is_evaluation
            }
            _ => false,
        };
        let mut has_branch = false;
        while !is_enough(self) {
            self.room = size;
            self.do_what_is_ready(instance)?;
            let tasks = &mut instance.tasks;
            let Some(next) = self.next_task(tasks, &is_branch, owner.is_none()) else { break };
            let branches = tasks.iter().filter(|task| is_branch(task)).count() as isize;
            has_branch |= branches > 0 || tasks.iter().any(|task| matches!(task, Task::Repeat(_)));
            let task = tasks.remove(next);
            let share = match branches {
                _ if !has_branch => size,
                _ if !is_branch(&task) => (self.minor_size(0) as isize).min(size.max(1)),
                // Each rule makes one item of a sequence, whatever the size of that.
                _ if owner.is_none() && self.makes_sequence(task) => {
                    1 + self.length(size as usize) as isize
                }
                // Hypotheses are often about one term, which the first of them makes.
                _ if owner.is_none() => size,
                _ if branches == 1 || size <= 1 => size,
                _ if self.choices.chance(30) => {
                    1 + self.choices.below(4.min(size as usize)) as isize
                }
                _ => 1 + self.choices.below((2 * size / branches).max(2) as usize - 1) as isize,
            };
            let made = self.made;
            match (task, self.substitution_for(task, tasks)) {
                (Task::Sequence(items, sequence), _) => {
                    self.settle_sequence(items, sequence, instance)?
                }
                (Task::Repeat(premises), _) => self.assume_each(premises, instance)?,
                (Task::Derive(id, places), Some(at)) => {
                    self.derive_through(tasks.remove(at), id, places, share)?
                }
                _ => {
                    let was_in_side_condition = self.is_in_side_condition;
                    self.is_in_side_condition |= has_branch && owner.is_some() && !is_branch(&task);
                    let holds = self.force(task, share, owner.is_none());
                    self.is_in_side_condition = was_in_side_condition;
                    holds.then_some(())?;
                }
            }
            // What a branch leaves of its share goes to the next.
            if is_branch(&task) && owner.is_some() && size > 1 {
                size = (size - (self.made - made)).max(1);
            }
        }
        Some(())
    }

    fn do_what_is_ready(&mut self, instance: &mut Instance<'a>) -> Option<()> {
        let mut index = 0;
        while let Some(&task) = instance.tasks.get(index) {
            let has_length = |premises: &[Premise]| {
                self.known_length(
                    &premises.iter().flat_map(Premise::occurrences).collect::<Vec<_>>(),
                    instance,
                )
                .is_some()
            };
            match task {
                Task::Sequence(items, sequence)
                    if !self.solver.is_unknown(sequence) || self.has_length(items, instance) =>
                {
                    self.settle_sequence(items, sequence, instance)?;
                }
                Task::Repeat(premises) if has_length(premises) => {
                    self.assume_each(premises, instance)?
                }
                _ => match self.attempt(task) {
                    Attempt::Done => {}
                    Attempt::Failed => return None,
                    Attempt::TooEarly => {
                        index += 1;
                        continue;
                    }
                },
            }
            instance.tasks.remove(index);
            index = 0;
        }
        Some(())
    }

    /// Whether another task gives an input of this judgment.
    fn awaits(&self, tasks: &[Task<'a>], index: usize) -> bool {
        let Task::Derive(id, places) = tasks[index] else { return false };
        let mut inputs = self.model.relations[id].inputs().map(|at| self.solver.walk(places[at]));
        inputs.any(|input| {
            tasks.iter().enumerate().any(|(other, task)| other != index && self.gives(task, input))
        })
    }

    /// Whether an input of a judgment holds a sequence whose length is not chosen yet.
    fn has_waiting_input(&self, tasks: &[Task<'a>], index: usize) -> bool {
        let Task::Derive(id, places) = tasks[index] else { return false };
        let parts =
            self.model.relations[id].inputs().flat_map(|at| self.solver.walk(places[at]).parts());
        parts.map(|part| self.solver.walk(part)).any(|part| {
            tasks.iter().any(|task| matches!(task, Task::Sequence(..)) && self.gives(task, part))
        })
    }

    fn is_map(&self, unknown: Term<'a>) -> bool {
        matches!(self.model.language.kind(self.solver.range_of(unknown).0), SortKind::Map { .. })
    }

    fn makes_sequence(&self, task: Task<'a>) -> bool {
        matches!(task, Task::Derive(id, _) if self.model.relations[id].inputs().all(|at| self.model.relations[id].places[at].is_sequence))
    }

    fn gives(&self, task: &Task<'a>, term: Term<'a>) -> bool {
        let is_it = |result: Term<'a>| std::ptr::eq(self.solver.walk(result), term);
        match *task {
            Task::Compute { operation: Operation::Add | Operation::Subtract, .. } => false,
            Task::Compute { result, .. } | Task::Fresh(result) | Task::Sequence(_, result) => {
                is_it(result)
            }
            Task::Derive(id, places) | Task::Walk(id, places) => {
                self.model.relations[id].outputs().any(|at| is_it(places[at]))
            }
            Task::Test(..) | Task::Repeat(_) => false,
        }
    }

    /// The side conditions that narrow what a branch must be come before it, as `S <: T` does before `e : S`.
    /// Otherwise it is the first judgment that waits for no other task.
    fn next_task(
        &mut self,
        tasks: &[Task<'a>],
        is_branch: &dyn Fn(&Task<'a>) -> bool,
        is_hypothesis: bool,
    ) -> Option<usize> {
        if tasks.len() <= 1 {
            return tasks.first().map(|_| 0);
        }
        let waits_for_length =
            |task: &Task<'a>| matches!(task, Task::Sequence(..) | Task::Repeat(_));
        let has_lengths = tasks.iter().any(waits_for_length);
        let has_sides =
            tasks.iter().any(|task| matches!(task, Task::Derive(..)) && !is_branch(task));
        let narrows_first =
            !is_hypothesis && has_sides && (has_lengths || !self.choices.chance(20));
        let is_free = |index: usize, is_in_the_way: &dyn Fn(&Task<'a>) -> bool| {
            let Task::Derive(id, places) = tasks[index] else { return false };
            let inputs = self.model.relations[id].inputs().map(|at| self.solver.walk(places[at]));
            let is_awaited = |term| {
                tasks.iter().enumerate().any(|(other, task)| {
                    other != index
                        && (is_in_the_way(task) || self.is_map(term))
                        && self.gives(task, term)
                })
            };
            !self.is_run_forwards(id)
                && !inputs.filter(|it| it.head == head::UNKNOWN).any(is_awaited)
        };
        let has_anchor = |index: usize| {
            let Task::Derive(_, places) = tasks[index] else { return false };
            let mut heads = places.iter().map(|place| self.solver.walk(place).head);
            has_lengths
                || heads.any(|head| !matches!(head, head::UNKNOWN | head::EMPTY_MAP | head::ENTRY))
        };
        let is_of = |index: usize, kind| matches!(tasks[index], Task::Derive(id, _) if self.model.relations[id].kind == kind);
        let is_judgment = |index: usize| is_of(index, RelationKind::Judgment);
        let is_evaluation = |index: usize| matches!(tasks[index], Task::Derive(id, _) if self.model.relations[id].is_evaluation);
        let first = |is_it: &dyn Fn(usize) -> bool| (0..tasks.len()).find(|&index| is_it(index));
        let has_its_inputs = |index: usize| matches!(tasks[index], Task::Derive(id, places) if !self.model.relations[id].inputs().any(|at| self.solver.is_unknown(places[at])));
        (first(&|at| self.can_abstract(&tasks[at])))
            .or_else(|| {
                first(&|at| has_lengths && has_its_inputs(at) && !self.has_waiting_input(tasks, at))
            })
            .or_else(|| {
                first(&|at| {
                    narrows_first
                        && !is_branch(&tasks[at])
                        && has_anchor(at)
                        && is_free(at, &|it| !is_branch(it))
                })
            })
            .or_else(|| first(&|at| waits_for_length(&tasks[at])))
            .or_else(|| {
                first(&|at| {
                    is_judgment(at)
                        && !(is_hypothesis && is_evaluation(at))
                        && is_free(at, &|_| true)
                })
            })
            .or_else(|| {
                first(&|at| is_judgment(at) && self.substitution_for(tasks[at], tasks).is_some())
            })
            .or_else(|| first(&|at| is_of(at, RelationKind::Function) && is_free(at, &|_| true)))
            .or_else(|| first(&|at| is_hypothesis && is_evaluation(at) && !self.awaits(tasks, at)))
            .or_else(|| first(&|at| matches!(tasks[at], Task::Test(Test::Lacks, ..))))
            .or(Some(0))
    }

    pub(super) fn is_run_forwards(&self, id: RelationId) -> bool {
        self.plan.relations[id].is_run_forwards
            && !(self.runs_backwards && self.model.relations[id].is_evaluation)
    }

    pub(super) fn is_whole(&self, term: Term<'a>) -> bool {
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
            Task::Derive(..) | Task::Walk(..) | Task::Sequence(..) | Task::Repeat(_) => {
                Attempt::TooEarly
            }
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
            Task::Derive(id, places) if !self.is_run_forwards(id) => self.derive(id, places, size),
            Task::Derive(id, places) | Task::Walk(id, places) => {
                let relation = &self.model.relations[id];
                let is_after = |at: &usize| {
                    matches!(task, Task::Walk(..))
                        && relation.stepping.as_ref().is_some_and(|it| it.after.contains(at))
                };
                let mut inputs = relation.inputs().filter(|at| !is_after(at));
                inputs.all(|at| self.fill(places[at], large))
                    && (matches!(task, Task::Walk(..))
                        || is_hypothesis && relation.is_evaluation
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
            Task::Compute { given, result, .. } if self.can_abstract(&task) => {
                self.abstract_out(given, result).is_some()
            }
            // What is about to be guessed may have side conditions waiting.
            Task::Compute { operation: Operation::Substitute, given, .. } => {
                self.resume_within(given) && self.fill(given[0], large) && self.guess(task, given)
            }
            Task::Compute { given, .. } => self.guess(task, given),
            Task::Test(Test::Lacks, key, map) if !self.solver.is_unknown(map) => {
                self.next_label = Some(self.solver.walk(map).number());
                self.guess(task, &[key])
            }
            Task::Test(_, left, right) => self.guess(task, &[left, right]),
            Task::Fresh(_) | Task::Sequence(..) | Task::Repeat(_) => true,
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
