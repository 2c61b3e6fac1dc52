//! Random derivations.

use semoracle_kernel::deep;

use super::Generator;
use crate::language::SortKind;
use crate::model::{Goal, Pattern, Premise, PremiseKind, RelationId, Rule};
use crate::term::{Term, head};

/// How far past its size a derivation may go to make ends meet.
const OVERDRAFT: isize = 10;

/// The work for one run of compiled rules.
const FORWARD_WORK: u64 = 5_000;

impl<'a> Generator<'a, '_, '_> {
    pub(super) fn derive_case(
        &mut self,
        goal: &'a Goal,
        given: &[usize],
        size: usize,
    ) -> Option<&'a [Term<'a>]> {
        self.solver.refuel_for(FORWARD_WORK * size as u64);
        let is_step = |it: &Premise| matches!(it.kind, PremiseKind::Holds(id, _) if self.model.relations[id].is_evaluation);
        self.runs_backwards = goal.premises.iter().any(is_step) && self.choices.chance(35);
        self.room = size as isize;
        let mut instance = self.instance(&goal.variables);
        let case: Vec<_> =
            given.iter().map(|&variable| self.variable(variable, &instance)).collect();
        for (term, &variable) in case.iter().zip(given) {
            // Rules read an environment or a store, and cannot make one up.
            if let SortKind::Map { .. } = self.model.language.kind(goal.variables[variable].class) {
                self.fill(term, Some(2 + size / 4)).then_some(())?;
            }
        }
        for premise in &goal.premises {
            self.assume(premise, &mut instance)?;
        }
        let is_whole = |this: &Self| case.iter().all(|term| !this.solver.resolve(term).is_open());
        self.perform(&mut instance, None, size as isize, &is_whole)?;
        self.scope.clear();
        self.resume(true).then_some(())?;
        self.solver.refuel_for(FORWARD_WORK * size as u64);
        let share =
            size.div_ceil(case.iter().filter(|term| self.solver.is_unknown(term)).count().max(1));
        for term in &case {
            self.fill(term, self.solver.is_unknown(term).then_some(share)).then_some(())?;
        }
        let case = self.solver.terms.lab.collect(case.iter().map(|term| self.solver.resolve(term)));
        let is_sorted = |(term, &variable): (&Term<'a>, &usize)| {
            !term.is_open() && term.is_in(goal.variables[variable].class)
        };
        case.iter().zip(given).all(is_sorted).then_some(case)
    }

    /// Runs the compiled rules, and takes one of their answers. `None` if they cannot tell.
    pub(super) fn run_forwards(&mut self, id: RelationId, places: &[Term<'a>]) -> Option<bool> {
        let relation = &self.model.relations[id];
        let mut inputs = self.solver.terms.lab.vec();
        for at in relation.inputs() {
            if !self.solver.narrow(places[at], relation.places[at].class) {
                return Some(false);
            }
            inputs.push(self.solver.walk(places[at]));
        }
        self.solver.refuel_for(FORWARD_WORK);
        let (answers, doubt) = self.solver.doubting(|solver| solver.solve(id, &inputs));
        self.solver.refuel_for(FORWARD_WORK);
        if doubt.is_some() && (answers.is_empty() || inputs.iter().any(|input| input.is_open())) {
            return None;
        }
        Some(self.one_of(answers.len(), |this, index| {
            answers.iter().nth(index).is_some_and(|(outputs, bound)| {
                this.solver.replay(bound);
                relation
                    .outputs()
                    .zip(outputs)
                    .all(|(at, output)| this.solver.unify(places[at], output))
            })
        }))
    }

    /// Makes a judgment or a function hold of `places`, by about `size` rules.
    pub(super) fn derive(
        &mut self,
        id: RelationId,
        places: &'a [Term<'a>],
        mut size: isize,
    ) -> bool {
        let relation = &self.model.relations[id];
        if !self.has_effort_left() {
            return false;
        }
        if self.postpone(id, places) {
            return true;
        }
        if self.guest.is_some() && self.seat_guest(id, places, size) {
            return true;
        }
        if !self.abbreviations.is_empty() && self.use_abbreviation(id, places, size) {
            return true;
        }
        let inputs = || relation.inputs().map(|at| places[at]);
        if !inputs().any(|it| self.solver.is_unknown(it))
            && !inputs().any(|it| self.solver.resolve(it).is_open())
        {
            return self.run_forwards(id, places) == Some(true);
        }
        if self.tries == 0 {
            size = size.min(-1);
        }
        let mut weights: Vec<_> = (0..relation.rules.len())
            .map(|rule| (self.weight(id, rule, places, size), rule))
            .collect();
        // A hopeless goal may use up only its share, so that the rules around it can try another way.
        let reserve = self.tries.saturating_sub(4 + 2 * size.max(0) as usize);
        self.tries -= reserve;
        let mut holds = false;
        while size > -OVERDRAFT && weights.iter().any(|&(weight, _)| weight > 0) {
            let rule = self.choices.weighted(&weights);
            let (trail, scope, has_guest) = (self.solver.trail(), self.scope.len(), self.has_guest);
            let (postponed, made) = (self.postponed.len(), self.made);
            self.made += isize::from(!self.is_in_side_condition);
            let applied = deep(|| self.apply(id, &relation.rules[rule], places, size));
            self.scope.truncate(scope);
            if applied == Some(true) {
                holds = true;
                break;
            }
            self.solver.undo(trail);
            self.has_guest = has_guest;
            self.postponed.truncate(postponed);
            self.made = made;
            // Other lengths of its sequences may fit.
            let may_retry =
                applied.is_some() && self.tries > 1 && self.plan.relations[id].has_repeat[rule];
            weights[rule].0 = if may_retry { weights[rule].0 / 32 } else { 0 };
            if applied.is_some() {
                self.tries = self.tries.saturating_sub(1);
            }
            if self.tries == 0 && size > -1 {
                // What is left is for rules that end the derivation soon.
                size = -1;
                for (weight, rule) in weights.iter_mut().filter(|it| it.0 > 0) {
                    *weight = self.weight(id, *rule, places, size);
                }
            }
        }
        self.tries += reserve;
        holds
    }

    fn seat_guest(&mut self, id: RelationId, places: &'a [Term<'a>], size: isize) -> bool {
        let relation = &self.model.relations[id];
        let Some(at) = relation.inputs().find(|&at| self.solver.is_unknown(places[at])) else {
            return false;
        };
        let Some(guest) = self.take_guest(relation.places[at].class, size) else { return false };
        let trail = self.solver.trail();
        self.has_guest =
            self.solver.unify(places[at], guest) && self.derive(id, places, guest.size as isize);
        if !self.has_guest {
            self.solver.undo(trail);
        }
        self.has_guest
    }

    /// Leaves come when the size is used up. A rule that builds what the goal asks for comes early,
    /// which makes redexes.
    fn weight(&self, id: RelationId, index: usize, places: &[Term<'a>], size: isize) -> u32 {
        let rule = &self.model.relations[id].rules[index];
        let mut is_asked_for = false;
        for (pattern, term) in rule.conclusion.iter().zip(places) {
            match (pattern, self.solver.walk(term).head) {
                (Pattern::Form(..), head::UNKNOWN) => {}
                (Pattern::Form(own, _), head) if *own != head => return 0,
                (Pattern::Form(..), _) | (Pattern::Sequence(_), head::SEQUENCE) => {
                    is_asked_for = true
                }
                _ => {}
            }
        }
        let branches = self.plan.relations[id].branches[index] as isize;
        let takes_steps = rule.conclusion.iter().any(|it| matches!(it, Pattern::Form(head, _) if self.plan.behaviours[*head as usize].is_active));
        // A variable that has the very shape that is wanted is a chance not to be missed.
        let is_shaped = self.model.relations[id]
            .outputs()
            .any(|at| !self.solver.walk(places[at]).parts().is_empty());
        let looks_up =
            !rule.premises.is_empty() || rule.conclusion.iter().any(Pattern::is_computed);
        let weight = match branches {
            0 if size <= 1 && looks_up => 600,
            0 if size <= 1 => 200,
            0 if size <= 3 && looks_up => 150,
            0 if size <= 3 => 20,
            0 if looks_up && is_shaped => 80,
            0 => 2,
            _ if size <= 1 && self.plan.relations[id].may_be_leaf[index] => 100,
            _ if size > branches && is_asked_for => 150,
            _ if size > branches && takes_steps => 40 + 20 * branches.min(2) as u32,
            _ if size > branches => 20 + 10 * branches.min(2) as u32,
            _ if is_asked_for => 40,
            _ if size > -1 => 1,
            // With no input left to make, a rule only checks, and adds nothing to the size.
            _ => u32::from(
                !self.model.relations[id].inputs().any(|at| self.solver.is_unknown(places[at])),
            ),
        };
        super::menus::flavoured(weight, index, self.flavour)
    }

    /// Counts one more goal, unless the case has had far more than its size.
    fn has_effort_left(&mut self) -> bool {
        self.solver.refuel_for(FORWARD_WORK);
        self.goals_left = self.goals_left.saturating_sub(1);
        self.goals_left > 0
    }

    /// Whether the rule could be applied. `None` if it could not, and that cost next to nothing.
    fn apply(
        &mut self,
        id: RelationId,
        rule: &'a Rule,
        places: &[Term<'a>],
        size: isize,
    ) -> Option<bool> {
        self.room = size;
        let mut instance = self.instance(&rule.variables);
        let mut pairs = rule.conclusion.iter().zip(places);
        let fits = pairs.all(|(pattern, term)| self.meet(pattern, term, &mut instance).is_some());
        let is_leaf = rule.premises.is_empty();
        let applies = fits
            && rule.premises.iter().all(|premise| self.assume(premise, &mut instance).is_some())
            && self.perform(&mut instance, Some(id), size - 1, &|_| false).is_some()
            && (self.is_in_side_condition || self.resume(false));
        self.drop_instance(&instance);
        Some(applies).filter(|&applies| applies || fits && !is_leaf)
    }
}
