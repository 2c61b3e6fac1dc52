//! Judgments that can come back to their own goal, such as those with a rule of transitivity.
//!
//! A goal that is met within itself gets the answers that it has so far. The outermost goal of such a
//! loop is then solved again, in *rounds*, until no goal gets a new answer or a bound is reached.

use foldhash::HashMap;
use semoracle_kernel::{Limit, deep};

use super::Solver;
use crate::compile::code::Procedure;
use crate::term::{Body, HAS_UNKNOWN, NOTHING, Node, Term, head};
use crate::terms::Terms;

/// For each try: the answers of one goal, the nodes that an answer may have past twice those of its
/// goal, and the rounds.
const BOUNDS: [(usize, u32, usize); 3] = [(24, 2, 6), (150, 6, 16), (2_000, 24, 200)];

#[derive(Default)]
pub(super) struct Tables<'a> {
    goals: Vec<Goal<'a>>,
    by_hash: HashMap<u32, Vec<usize>>,
    /// How many goals are being solved, and the outermost of them that the innermost has met again.
    running: usize,
    lowest: Option<usize>,
    /// The goals that are whole once the loop that they are in is.
    waiting: Vec<usize>,
    round: u64,
    answer_count: usize,
}

struct Goal<'a> {
    procedure: &'a Procedure,
    /// The inputs, with placeholders for unknowns.
    inputs: Term<'a>,
    /// The inputs and the outputs in the same way, and any proof.
    answers: Vec<(Term<'a>, Term<'a>)>,
    state: State,
    cut_short: Option<Limit>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    New,
    /// With the number of running goals around it.
    Running(usize),
    /// Solved in this round, with the answers that the running goal at this level had then.
    Waiting {
        round: u64,
        on: usize,
    },
    Whole,
}

impl<'a> Solver<'a> {
    fn tables(&mut self) -> &mut Tables<'a> {
        self.tables.get_or_insert_default()
    }

    /// Gives whether there was a higher bound.
    pub(super) fn raise_table_bounds(&mut self) -> bool {
        let has_higher = self.table_level + 1 < BOUNDS.len();
        if has_higher {
            self.table_level += 1;
            self.tables = None;
        }
        has_higher
    }

    pub(super) fn call_tabled(&mut self, procedure: &'a Procedure, base: usize) {
        let inputs = self.terms.lab.copy(&self.registers[base..]);
        self.registers.truncate(base);
        let key = self.generalised(self.terms.sequence_of(inputs), &mut Vec::new());
        let id = self.goal(procedure, key);
        let tables = self.tables();
        match tables.goals[id].state {
            State::Whole => {}
            State::Running(level) => tables.depend_on(level),
            State::Waiting { round, on } if round == tables.round => tables.depend_on(on),
            _ => self.solve_goal(id),
        }
        if let Some(limit) = self.tables().goals[id].cut_short {
            self.doubt(limit);
        }
        let trail = self.trail();
        for (answer, proof) in self.tables().goals[id].answers.clone() {
            let mut unknowns = Vec::new();
            let terms = self.instance(answer, &mut unknowns).parts();
            if inputs
                .iter()
                .zip(terms)
                .all(|(input, term)| !input.is_open() || self.unify(input, term))
            {
                self.answers.extend(&terms[inputs.len()..]);
                if procedure.has_proof {
                    let proof = self.instance(proof, &mut unknowns);
                    self.answers.push(proof);
                }
                let bound = if self.trail() == trail { &NOTHING } else { self.bound_since(trail) };
                self.answers.push(bound);
            }
            self.undo(trail);
        }
    }

    fn goal(&mut self, procedure: &'a Procedure, inputs: Term<'a>) -> usize {
        let tables = self.tables.get_or_insert_default();
        let alike = tables.by_hash.entry(inputs.hash).or_default();
        self.terms.spend(alike.len() as u64);
        let is_it = |goal: &Goal<'a>| {
            std::ptr::eq(goal.procedure, procedure) && self.terms.equal(goal.inputs, inputs)
        };
        alike.iter().copied().find(|&id| is_it(&tables.goals[id])).unwrap_or_else(|| {
            alike.push(tables.goals.len());
            tables.goals.push(Goal {
                procedure,
                inputs,
                answers: Vec::new(),
                state: State::New,
                cut_short: None,
            });
            tables.goals.len() - 1
        })
    }

    fn solve_goal(&mut self, id: usize) {
        let tables = self.tables();
        let (level, first_waiting, outer_lowest) =
            (tables.running, tables.waiting.len(), tables.lowest);
        tables.running += 1;
        tables.goals[id].state = State::Running(level);
        let doubts = self.doubts;
        let mut is_settled = false;
        for round in 1.. {
            let answer_count = self.tables().answer_count;
            self.tables().lowest = None;
            is_settled = self.solve_round(id);
            let tables = self.tables();
            if is_settled || tables.lowest != Some(level) || tables.answer_count == answer_count {
                break;
            }
            tables.round += 1;
            if round == BOUNDS[self.table_level].2 {
                self.doubt(Limit::Answers);
                break;
            }
        }
        if is_settled {
            self.doubts = doubts;
        }
        let cut_short = (self.doubts != doubts).then_some(self.cause);
        let tables = self.tables();
        tables.running -= 1;
        let outer = tables.lowest.filter(|&lowest| lowest < level && !is_settled);
        tables.lowest = outer_lowest;
        tables.goals[id].cut_short = cut_short;
        if let Some(on) = outer {
            tables.goals[id].state = State::Waiting { round: tables.round, on };
            tables.waiting.push(id);
            return tables.depend_on(on);
        }
        // The goals that waited for this one may not have seen its last answers.
        for waiting in tables.waiting.split_off(first_waiting) {
            let goal = &mut tables.goals[waiting];
            if let State::Waiting { round, .. } = goal.state {
                let is_whole = !is_settled && (cut_short.is_some() || round == tables.round);
                goal.cut_short = cut_short;
                goal.state = if is_whole { State::Whole } else { State::New };
            }
        }
        tables.goals[id].state = State::Whole;
    }

    /// Gives whether an answer is as general as the goal, so that no other could add to it.
    fn solve_round(&mut self, id: usize) -> bool {
        let Goal { procedure, inputs: key, .. } = self.tables().goals[id];
        let inputs = self.instance(key, &mut Vec::new()).parts();
        let (base, first) = (self.registers.len(), self.answers.len());
        self.registers.extend_from_slice_copy(inputs);
        self.enter(procedure, &procedure.body, base);
        self.registers.truncate(base);
        let compared = procedure.outputs - usize::from(procedure.has_proof);
        let trail = self.trail();
        for (outputs, bound) in self.take_answers(first, procedure.outputs).iter() {
            self.replay(bound);
            let mut unknowns = Vec::new();
            let answer = self.generalised(
                self.terms.sequence(&[inputs, &outputs[..compared]].concat()),
                &mut unknowns,
            );
            let proof = outputs
                .get(compared)
                .map_or(&NOTHING, |proof| self.generalised(proof, &mut unknowns));
            let keeps_apart = bound.parts().iter().step_by(3).any(|it| it.head == head::NOTHING);
            let is_conditional = keeps_apart && !unknowns.is_empty();
            self.undo(trail);
            if is_conditional {
                self.doubt(Limit::Open);
            } else if compared == 0 && self.terms.equal(answer, key) {
                self.tables().goals[id].answers = vec![(answer, proof)];
                self.tables().answer_count += 1;
                return true;
            } else {
                self.add_answer(id, answer, proof);
            }
        }
        false
    }

    fn add_answer(&mut self, id: usize, answer: Term<'a>, proof: Term<'a>) {
        let tables = self.tables.get_or_insert_default();
        let goal = &mut tables.goals[id];
        self.terms.spend(goal.answers.len() as u64 / 8);
        let is_known = |&(known, _): &(Term<'a>, Term<'a>)| {
            self.terms.equal(known, answer)
                || known.is_open() && covers(&self.terms, known, answer, &mut Vec::new())
        };
        if goal.answers.iter().any(is_known) {
            return;
        }
        let (most_answers, spare_nodes, _) = BOUNDS[self.table_level];
        let largest = goal.inputs.size.saturating_mul(2).saturating_add(spare_nodes);
        if goal.answers.len() == most_answers || answer.size > largest {
            return self.doubt(Limit::Answers);
        }
        goal.answers.push((answer, proof));
        tables.answer_count += 1;
    }

    /// `term` with a placeholder for each unknown, numbered by its place in `unknowns`.
    fn generalised(&self, term: Term<'a>, unknowns: &mut Vec<Term<'a>>) -> Term<'a> {
        self.replace_leaves(self.resolve(term), &mut |solver, unknown| {
            let known = unknowns.iter().position(|known| std::ptr::eq(*known, unknown));
            let number = known.unwrap_or_else(|| {
                unknowns.push(unknown);
                unknowns.len() - 1
            });
            let (class, is_sequence) = solver.range_of(unknown);
            let body = Body::Unknown((number << 8 | class << 1 | usize::from(is_sequence)) as u32);
            solver.terms.lab.alloc(Node {
                marks: HAS_UNKNOWN,
                ..Node::leaf(head::PLACEHOLDER, unknown.classes, body)
            })
        })
    }

    /// `term` with an unknown for each placeholder, which is new unless `unknowns` has it.
    fn instance(&mut self, term: Term<'a>, unknowns: &mut Vec<(usize, Term<'a>)>) -> Term<'a> {
        let mut waiting = vec![term];
        while let Some(next) = waiting.pop() {
            let code = next.number();
            if next.head == head::PLACEHOLDER && !unknowns.iter().any(|known| known.0 == code) {
                unknowns.push((code, self.unknown(code >> 1 & 127, code & 1 == 1)));
            }
            waiting.extend(next.parts().iter().filter(|part| part.is_open()));
        }
        self.replace_leaves(term, &mut |_, placeholder| {
            unknowns
                .iter()
                .find(|known| known.0 == placeholder.number())
                .map_or(placeholder, |known| known.1)
        })
    }

    pub fn replace_leaves(
        &self,
        term: Term<'a>,
        replace: &mut dyn FnMut(&Self, Term<'a>) -> Term<'a>,
    ) -> Term<'a> {
        match term.body {
            _ if !term.is_open() => term,
            Body::Unknown(_) => replace(self, term),
            _ => deep(|| self.terms.map_parts(term, |part| self.replace_leaves(part, replace))),
        }
    }
}

/// Whether `special` is an instance of `general`. `found` has what each placeholder stands for.
fn covers<'a>(
    terms: &Terms<'a>,
    general: Term<'a>,
    special: Term<'a>,
    found: &mut Vec<(usize, Term<'a>)>,
) -> bool {
    if !general.is_open() {
        return terms.equal(general, special);
    }
    terms.spend(1);
    if general.head != head::PLACEHOLDER {
        let mut pairs = general.parts().iter().zip(special.parts());
        return (general.head, general.parts().len()) == (special.head, special.parts().len())
            && deep(|| pairs.all(|(general, special)| covers(terms, general, special, found)));
    }
    if let Some((_, known)) = found.iter().find(|known| known.0 == general.number()) {
        return terms.equal(known, special);
    }
    found.push((general.number(), special));
    special.classes & general.classes == general.classes
}

impl Tables<'_> {
    fn depend_on(&mut self, level: usize) {
        self.lowest = Some(self.lowest.map_or(level, |lowest| lowest.min(level)));
    }
}
