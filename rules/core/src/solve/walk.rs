//! Repeating a step: every state that can be reached, breadth first, each once.

use foldhash::HashMap;

use super::run::{IsDone, Rest};
use super::{Answers, Solver};
use crate::compile::code::Walk;
use crate::model::Reach;
use crate::name::mix;
use crate::term::{NOTHING, Term, head};

/// Up to this many states are searched one by one.
const FEW_STATES: usize = 48;

/// No trace or graph shows more.
const MOST_TRANSITIONS: usize = 200_000;

/// One step of a walk. States are numbered in the order in which they are first reached.
#[derive(Clone, Copy)]
pub struct Transition<'a> {
    pub from: usize,
    pub to: usize,
    pub before: &'a [Term<'a>],
    pub after: &'a [Term<'a>],
    pub proof: Term<'a>,
}

#[derive(Clone, Copy)]
struct State<'a> {
    hash: u32,
    /// Its parts, and then the labels that led to it.
    terms: &'a [Term<'a>],
    proof: Term<'a>,
}

struct States<'a> {
    all: semoracle_kernel::ArenaVec<'a, State<'a>>,
    /// By hash, once there are many.
    index: Option<HashMap<u32, Vec<usize>>>,
    /// Names that were made after this one may differ between equal states.
    serial: u32,
}

impl<'a> Solver<'a> {
    pub(super) fn try_walk(&mut self, walk: &'a Walk, rest: Rest<'a, '_>) -> IsDone {
        if rest.frame.is_goal {
            self.start_anew();
        }
        self.walks += 1;
        let answers = self.explore(walk, self.gather(rest.frame.base, &walk.inputs));
        self.walks -= 1;
        self.terms.lab.note_run(self.steps);
        self.try_answers(answers, walk.to, rest)
    }

    fn explore(&mut self, walk: &'a Walk, inputs: &'a [Term<'a>]) -> Answers<'a> {
        let lab = self.terms.lab;
        let procedure = &self.code.procedures[walk.procedure];
        let mut states = States { all: lab.vec(), index: None, serial: self.terms.last_serial() };
        let mut start = lab.vec();
        start.extend(walk.state.iter().map(|&(input, _)| self.resolve(inputs[input])));
        start.extend(walk.labels.iter().map(|_| self.terms.constant(head::SEQUENCE)));
        self.visit(&mut states, start.into_bump_slice(), &NOTHING);
        let mut results = lab.vec();
        let mut give = |state: State<'a>| {
            results.extend_from_slice_copy(state.terms);
            results.extend(procedure.has_proof.then_some(state.proof));
            results.push(&NOTHING);
        };
        let (doubts, mut has_end, mut next) = (self.doubts, false, 0);
        while let Some(&state) = states.all.get(next) {
            let (base, first, doubts) = (self.registers.len(), self.answers.len(), self.doubts);
            self.registers.extend_from_slice_copy(inputs);
            for (&(input, _), part) in walk.state.iter().zip(state.terms) {
                self.registers[base + input] = part;
            }
            if self.steps < self.fuel || walk.reach == Reach::LastStates {
                self.call(procedure, base);
            } else {
                self.registers.truncate(base);
                self.doubt(semoracle_kernel::Limit::Fuel);
            }
            let is_end = self.answers.len() == first && self.doubts == doubts;
            has_end |= is_end;
            if is_end || walk.reach == Reach::AnyState {
                give(state);
            }
            for answer in (first..self.answers.len()).step_by(procedure.outputs + 1) {
                if !self.take_step() {
                    break;
                }
                let terms = self.successor(walk, state, answer, procedure.outputs);
                if !procedure.has_proof {
                    self.visit(&mut states, terms, &NOTHING);
                    continue;
                }
                let proof = self.answers[answer + procedure.outputs - 1];
                let steps = self.terms.bundle(head::STEPS, 0, lab.copy(&[state.proof, proof]));
                let to = self.visit(&mut states, terms, steps);
                if self.walks == 1 && self.transitions.len() < MOST_TRANSITIONS {
                    let (before, after) =
                        (&state.terms[..walk.state.len()], &terms[..walk.state.len()]);
                    self.transitions.push(Transition { from: next, to, before, after, proof });
                }
            }
            self.answers.truncate(first);
            next += 1;
        }
        self.has_looped |= walk.reach == Reach::LastStates && !has_end && self.doubts == doubts;
        let width = walk.state.len() + walk.labels.len() + usize::from(procedure.has_proof) + 1;
        Answers { terms: results.into_bump_slice(), width }
    }

    #[inline]
    fn successor(
        &mut self,
        walk: &Walk,
        state: State<'a>,
        answer: usize,
        outputs: usize,
    ) -> &'a [Term<'a>] {
        let trail = self.trail();
        self.replay(self.answers[answer + outputs]);
        let output = |index: usize| self.resolve(self.answers[answer + index]);
        let terms = self.terms.lab.copy(state.terms);
        for (term, &(_, index)) in terms.iter_mut().zip(&walk.state) {
            *term = output(index);
        }
        for (labels, &index) in terms[walk.state.len()..].iter_mut().zip(&walk.labels) {
            *labels = self.terms.sequence(&[labels.parts(), &[output(index)]].concat());
        }
        self.undo(trail);
        terms
    }

    /// Gives the number of the state, which is added if it is new.
    #[inline]
    fn visit(&self, states: &mut States<'a>, terms: &'a [Term<'a>], proof: Term<'a>) -> usize {
        let hash = terms.iter().fold(0, |hash, term| mix(hash, term.hash));
        let is_it = |&number: &usize| {
            let known: &State<'a> = &states.all[number];
            known.hash == hash && self.is_same_state(known.terms, terms, states.serial)
        };
        let known = match &states.index {
            None => (0..states.all.len()).find(is_it),
            Some(index) => index.get(&hash).and_then(|numbers| numbers.iter().copied().find(is_it)),
        };
        if let Some(number) = known {
            return number;
        }
        states.all.push(State { hash, terms, proof });
        let count = states.all.len();
        if count > FEW_STATES {
            let first = if states.index.is_some() { count - 1 } else { 0 };
            for number in first..count {
                states
                    .index
                    .get_or_insert_default()
                    .entry(states.all[number].hash)
                    .or_default()
                    .push(number);
            }
        }
        count - 1
    }

    #[cold]
    fn is_same_state(&self, left: &'a [Term<'a>], right: &'a [Term<'a>], serial: u32) -> bool {
        self.terms.equal_but_for_new(
            self.terms.sequence_of(left),
            self.terms.sequence_of(right),
            serial,
        )
    }
}
