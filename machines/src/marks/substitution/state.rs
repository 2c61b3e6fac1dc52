//! A program part of the way through, and the search for its next redex.

use std::fmt;

use super::context::{Context, Frame, parts};
use super::values::Values;
use crate::marks::{Answer, Definition, Expr, Kind, Program};
use crate::{ArenaVec, Lab, List, Name, Outcome};

/// The left-hand side of a reduction. Every part in an evaluation position is a value.
#[derive(Clone, Copy)]
pub enum Redex<'a> {
    Top(Name),
    App(&'a [Expr<'a>]),
    Car(Expr<'a>),
    Cdr(Expr<'a>),
    If(Expr<'a>, Expr<'a>, Expr<'a>),
    /// `(w-c-m k v C)`, directly inside a table that has `k`.
    Replace(Name, Expr<'a>, Expr<'a>),
    /// `(w-c-m k v v)`, by its body.
    Return(Expr<'a>),
    Ccm(&'a [Name]),
    Output(Name, Expr<'a>),
}

/// `(define f v) ... (define f E[C]) (define f C) ...`, and what it has output.
pub struct State<'a> {
    lab: &'a Lab,
    program: Program<'a>,
    values: Values<'a>,
    pub defined: ArenaVec<'a, Definition<'a>>,
    pub context: Context<'a>,
    pub focus: Expr<'a>,
    pub outputs: ArenaVec<'a, (Name, Expr<'a>)>,
}

/// All that decides how a run goes on.
#[derive(Clone, Copy)]
pub struct Snapshot<'a> {
    finished_definitions: usize,
    context: Context<'a>,
    focus: Expr<'a>,
}

impl<'a> State<'a> {
    #[inline]
    pub fn load(lab: &'a Lab, program: Program<'a>) -> Option<State<'a>> {
        Some(State {
            lab,
            program,
            values: Values::default(),
            defined: lab.vec(),
            context: Context::EMPTY,
            focus: program.0.first()?.body,
            outputs: lab.vec(),
        })
    }

    /// Moves the hole from where it is to the next redex. With none left, the outcome is `Value`.
    #[inline(always)]
    pub fn refocus(&mut self) -> Result<Redex<'a>, Outcome> {
        loop {
            let found =
                if self.values.contains(self.focus) { self.ascend()? } else { self.descend()? };
            if let Some(redex) = found {
                return Ok(redex);
            }
        }
    }

    /// The focus is no value: it is a redex, or a frame around its first part.
    #[inline(always)]
    fn descend(&mut self) -> Result<Option<Redex<'a>>, Outcome> {
        let (frame, part) = match self.focus.kind {
            Kind::Top(name) => return Ok(Some(Redex::Top(name))),
            Kind::Ccm(keys) => return Ok(Some(Redex::Ccm(keys))),
            Kind::App(parts) => return Ok(self.application(List::EMPTY, parts)),
            Kind::Cons(first, rest) => (Frame::First(rest), first),
            Kind::Car(pair) => (Frame::Car, pair),
            Kind::Cdr(pair) => (Frame::Cdr, pair),
            Kind::If(test, yes, no) => (Frame::If(yes, no), test),
            Kind::Wcm(key, mark, body) => (Frame::MarkValue(key, body), mark),
            Kind::Output(port, value) => (Frame::Output(port), value),
            Kind::Var(_) | Kind::Atom(_) | Kind::Lambda(..) => return Err(Outcome::Stuck),
        };
        if self.values.contains(part) {
            self.resume(frame, part)
        } else {
            Ok(self.enter(frame, part))
        }
    }

    /// The focus is a value: it goes to the innermost frame, or finishes a definition.
    #[inline(always)]
    fn ascend(&mut self) -> Result<Option<Redex<'a>>, Outcome> {
        if let Some((frame, outer)) = self.context.pop() {
            self.context = outer;
            return self.resume(frame, self.focus);
        }
        self.defined.push(Definition { body: self.focus, ..self.program.0[self.defined.len()] });
        self.focus = self.program.0.get(self.defined.len()).ok_or(Outcome::Value)?.body;
        Ok(None)
    }

    /// With `value` in its hole, `frame` is a redex, a value, or a frame around a later part.
    #[inline(always)]
    fn resume(&mut self, frame: Frame<'a>, value: Expr<'a>) -> Result<Option<Redex<'a>>, Outcome> {
        Ok(match frame {
            Frame::App(before, after) => self.application(before.push(self.lab, value), after),
            Frame::First(rest) => self.enter(Frame::Rest(value), rest),
            Frame::Rest(first) => {
                self.focus = Kind::Cons(first, value).expr(self.lab);
                self.lab.fits(self.focus.size())?;
                None
            }
            Frame::Car => Some(Redex::Car(value)),
            Frame::Cdr => Some(Redex::Cdr(value)),
            Frame::If(yes, no) => Some(Redex::If(value, yes, no)),
            Frame::MarkValue(key, body) => match self.context.mark(key) {
                Some(_) => Some(Redex::Replace(key, value, body)),
                None => self.enter(Frame::Mark(key, value), body),
            },
            Frame::Mark(..) => Some(Redex::Return(value)),
            Frame::Output(port) => Some(Redex::Output(port, value)),
        })
    }

    /// Looks in `after` for the leftmost part that is no value.
    #[inline(always)]
    fn application(
        &mut self,
        before: List<'a, Expr<'a>>,
        after: &'a [Expr<'a>],
    ) -> Option<Redex<'a>> {
        match after.iter().position(|part| !self.values.contains(part)) {
            Some(at) => {
                let before = after[..at].iter().fold(before, |list, v| list.push(self.lab, v));
                self.enter(Frame::App(before, &after[at + 1..]), after[at])
            }
            None if before.is_empty() => Some(Redex::App(after)),
            None => Some(Redex::App(parts(self.lab, before, after))),
        }
    }

    #[inline(always)]
    fn enter(&mut self, frame: Frame<'a>, part: Expr<'a>) -> Option<Redex<'a>> {
        self.context = self.context.push(self.lab, frame);
        self.focus = part;
        None
    }

    #[inline]
    pub fn snapshot(&self) -> Snapshot<'a> {
        Snapshot {
            finished_definitions: self.defined.len(),
            context: self.context,
            focus: self.focus,
        }
    }

    /// The cheap tests come first.
    #[inline]
    pub fn repeats(&self, saved: &Snapshot<'a>) -> bool {
        self.context.depth() == saved.context.depth()
            && self.defined.len() == saved.finished_definitions
            && self.focus == saved.focus
            && self.context == saved.context
    }

    pub fn show(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.show_with(self.context.plug(self.lab, self.focus), f)
    }

    /// Shows the program with `•` in place of `redex`, which [`State::refocus`] has just found.
    pub fn show_around(&self, redex: Redex<'a>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let context = match redex {
            // The search stops at the inner `w-c-m`, but the rule rewrites the outer one.
            Redex::Replace(key, ..) => self.context.outside_mark(key),
            _ => self.context,
        };
        self.show_with(context.plug(self.lab, Kind::Var(Name::HOLE).expr(self.lab)), f)
    }

    /// Shows the program with `body` for the definition that is being reduced.
    fn show_with(&self, body: Expr<'a>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let definitions = self.lab.copy(self.program.0);
        definitions[..self.defined.len()].copy_from_slice(&self.defined);
        definitions[self.defined.len()].body = body;
        write!(f, "{}", Program(definitions))
    }

    #[inline]
    pub fn answer(self, outcome: Outcome) -> Option<Answer<'a>> {
        let definitions = match outcome {
            Outcome::Value => self.defined.into_bump_slice(),
            Outcome::Error => &[],
            _ => return None,
        };
        Some(Answer { definitions, outputs: self.outputs.into_bump_slice() })
    }
}
