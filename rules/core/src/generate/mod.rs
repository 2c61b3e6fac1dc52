//! Generators that are derived from a model.
//!
//! A case is made by building a random derivation of its hypotheses from the conclusion up, on terms
//! that start as unknowns. What no rule decides comes from the grammar. This only aims at the
//! hypotheses: whoever uses a case checks them again, forwards.

mod demands;
mod derive;
mod grammar;
mod instance;
mod menus;
mod plan;
mod postponed;
mod substitutions;
mod tasks;

use semoracle_choices::Choices;

pub use plan::Plan;

use crate::language::Class;
use crate::model::{Goal, Model, Pattern, Premise, PremiseKind};
use crate::solve::Solver;
use crate::term::Term;

/// How often a case is started anew before any term will do.
const RESTARTS: usize = 12;

/// One case in so many is far larger than the rest.
const RARITY_OF_TAIL: u32 = 150;

pub struct Generator<'a, 's, 'r> {
    pub solver: &'s mut Solver<'a>,
    choices: &'s mut Choices<'r>,
    model: &'a Model,
    plan: &'a Plan,
    /// The bound names that are in scope, and the keys of the maps that have been made.
    scope: semoracle_kernel::ArenaVec<'a, Term<'a>>,
    keys: Vec<Term<'a>>,
    /// The metavariables of the rules that are being applied.
    slots: Vec<instance::Slot<'a>>,
    /// How many more rules may fail.
    tries: usize,
    goals_left: usize,
    /// How many rules the derivation has, less those of side conditions.
    made: isize,
    postponed: Vec<postponed::Postponed<'a>>,
    /// Whether the goal at hand comes from a premise that does not lead back to its rule.
    is_in_side_condition: bool,
    may_postpone: bool,
    /// Varies the weights from case to case. With 0 they stay as they are.
    flavour: usize,
    /// Whether steps of evaluation are derived from their conclusion up, as typings are.
    runs_backwards: bool,
    /// The size that is left for the rule whose instance is being made.
    room: isize,
    /// Terms that names will be put in place of, in what is being derived.
    abbreviations: Vec<Term<'a>>,
    /// Whether names may be used that nothing binds.
    is_open: bool,
    /// Whether the names that are being made are those of a binder.
    is_binding: bool,
    /// The number of the next label, so that the items of a sequence mostly differ in theirs.
    next_label: Option<usize>,
    /// A term to put somewhere in the case, with the names that it wants bound.
    guest: Option<(Term<'a>, Vec<Term<'a>>)>,
    has_guest: bool,
}

impl<'a, 's, 'r> Generator<'a, 's, 'r> {
    pub fn new(
        solver: &'s mut Solver<'a>,
        choices: &'s mut Choices<'r>,
        model: &'a Model,
        plan: &'a Plan,
    ) -> Self {
        Generator {
            scope: solver.terms.lab.vec_for(16),
            solver,
            choices,
            model,
            plan,
            keys: Vec::new(),
            slots: Vec::new(),
            tries: 0,
            goals_left: 0,
            made: 0,
            postponed: Vec::new(),
            is_in_side_condition: false,
            may_postpone: true,
            flavour: 0,
            runs_backwards: false,
            room: 0,
            abbreviations: Vec::new(),
            is_open: false,
            is_binding: false,
            next_label: None,
            guest: None,
            has_guest: false,
        }
    }

    /// Has the cases to come hold `guest`, if they can, in the scope of `names`.
    pub fn invite(&mut self, guest: Term<'a>, names: Vec<Term<'a>>) {
        self.guest = Some((guest, names));
    }

    /// Roughly how many nodes, or rules, the next case has.
    pub fn size(&mut self) -> usize {
        if self.choices.rarely(RARITY_OF_TAIL) {
            return self.choices.spread(48, 600);
        }
        let (least, most) = self.choices.weighted(&[(2, (1, 8)), (3, (8, 24)), (4, (24, 48))]);
        self.choices.between(least, most)
    }

    /// Terms for the metavariables `given`, which are likely to meet the premises of `goal`.
    pub fn case(&mut self, goal: &'a Goal, given: &[usize], mut size: usize) -> &'a [Term<'a>] {
        const FLAVOURS: [u32; menus::FLAVOURS + 2] = [0, 0, 0, 1, 2, 3, 4, 5, 6, 7];
        self.flavour = self.choices.swarm(&FLAVOURS) as usize;
        self.is_open = self.choices.chance(6);
        let lab = self.solver.terms.lab;
        let says_shape = goal.premises.iter().any(|premise| self.says_shape(premise));
        for _ in 0..if says_shape { RESTARTS } else { 0 } {
            let trail = self.solver.trail();
            self.start(size);
            let case = self.derive_case(goal, given, size);
            self.solver.undo(trail);
            if let Some(case) = case {
                return self.solver.terms.tidy_all(case);
            }
            size = size * 3 / 4 + 1;
        }
        self.start(size);
        let share = size.div_ceil(given.len().max(1));
        let case = lab.filled(given.len(), &crate::term::NOTHING);
        for (term, &variable) in case.iter_mut().zip(given) {
            *term = self.nested_sequence(
                goal.variables[variable].class,
                goal.variables[variable].depth,
                share,
            );
        }
        case
    }

    /// Whether deriving the premise could give a term a shape. Otherwise it can only be checked.
    fn says_shape(&self, premise: &Premise) -> bool {
        let is_measure = |pattern: &Pattern| matches!(pattern, Pattern::Call(id, given) if self.plan.relations[*id].is_run_forwards && given.iter().all(|it| it.variable().is_some()));
        match &premise.kind {
            PremiseKind::Equal(left, right) => {
                left != right && !is_measure(left) && !is_measure(right)
            }
            PremiseKind::Not(_) | PremiseKind::ForEach(..) => false,
            _ => true,
        }
    }

    fn start(&mut self, size: usize) {
        self.scope.clear();
        self.keys.clear();
        self.slots.clear();
        self.abbreviations.clear();
        self.postponed.clear();
        self.is_in_side_condition = false;
        self.has_guest = false;
        self.tries = 40 + 6 * size;
        self.goals_left = 300 + 30 * size;
    }

    /// The guest, now and then, where a term of `class` is wanted and its names are bound.
    #[inline]
    fn take_guest(&mut self, class: Class, size: isize) -> Option<Term<'a>> {
        let (guest, names) = self.guest.as_ref().filter(|_| !self.has_guest)?;
        let is_bound = |name: &Term<'a>| self.scope.iter().any(|bound| bound.name() == name.name());
        let fits = guest.is_in(class) && names.iter().all(is_bound);
        self.has_guest = fits && self.choices.chance(if size <= 2 { 60 } else { 10 });
        self.has_guest.then_some(guest)
    }
}
