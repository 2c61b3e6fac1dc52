//! Update on the machine with linked frames: a frame's value is overwritten in place.

pub mod mutants;

use super::offers::Offers;
use super::{Patch, Program};
use crate::marsh::frames::{
    self, Control, Env, Heap, Link, Machine, Pending, Pointer, Stack, Thread, Value,
};
use crate::rebind::step::{self, Step};
use crate::rebind::typing::{Checker, Scope};
use crate::rebind::{Answer, Binder, Kind};
use crate::{Lab, Outcome, Run, rules};

rules! {
    pub enum Rule in "frames" { Suspend = "suspend", Overwrite = "overwrite", Skip = "skip" }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// The transitions for the forms of λd.
    fn base(&self) -> &dyn frames::Rules {
        &frames::Paper
    }

    fn run<'a>(&self, lab: &'a Lab, program: Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut offers = Offers::new(lab, program.updates);
        let run = step::run::<_, Rule>(lab, Machine::of(lab, program.main.term), fuel, |m| {
            self.step(m, &mut offers)
        });
        offers.report(run)
    }

    fn step<'a>(
        &self,
        m: &mut Machine<'a>,
        offers: &mut Offers<'a, Option<Patch<'a>>>,
    ) -> Result<Step<'a>, Outcome> {
        let (lab, Machine { heap, thread }) = (m.heap.lab, m);
        let unit = || Control::Return(Value::Closure(Kind::Unit.term(lab), Env::EMPTY));
        match (thread.control, thread.stack.pop()) {
            (Control::Eval(e, _), _) if e.kind == Kind::Update => {
                let suspended = offers.take(|patch| self.suspend(heap, thread.stack, patch?));
                *thread = suspended.unwrap_or(Thread { control: unit(), ..*thread });
                Ok(Step::by(if suspended.is_some() { Rule::Suspend } else { Rule::Skip }))
            }
            (Control::Return(v), Some((Pending::Redefine(at, above), below))) => {
                heap.frames[at as usize].value = Some(v);
                *thread = Thread {
                    control: unit(),
                    stack: above.iter().rfold(below, |stack, &item| stack.push(lab, item)),
                };
                Ok(Step::by(Rule::Overwrite))
            }
            _ => self.base().step(heap, thread),
        }
    }

    /// Sets aside the stack down to the frame of the identifier, and starts on its new value.
    fn suspend<'a>(
        &self,
        heap: &Heap<'a>,
        stack: Stack<'a>,
        patch: Patch<'a>,
    ) -> Option<Thread<'a>> {
        let lab = heap.lab;
        let named =
            |stack, name| heap.chain(stack).find(|&at| heap.frame(at).binder.var.name == name);
        let at = named(stack, patch.name).filter(|&at| self.may_overwrite(heap, at))?;
        let (mut above, mut below) = (lab.vec(), stack);
        while !matches!(above.last(), Some(&Pending::Link(Link::Frame(last))) if last == at) {
            let item;
            (item, below) = below.pop()?;
            above.push(item);
        }
        let (mut env, mut scope) = (Env::EMPTY, Scope::EMPTY);
        for &var in patch.term.free() {
            let frame = named(below, var.name)?;
            (env, scope) = (
                env.push(lab, (var, frame)),
                scope.push(lab, Binder { var, ..*heap.frame(frame).binder }),
            );
        }
        let code =
            Checker::annotating(lab).check(scope, patch.term, heap.frame(at).binder.ty?).ok()?;
        Some(Thread {
            control: Control::Eval(code, env),
            stack: below.push(lab, Pending::Redefine(at, above.into_bump_slice())),
        })
    }

    /// No rule replaces a `letrec`.
    fn may_overwrite(&self, heap: &Heap<'_>, at: Pointer) -> bool {
        !heap.frame(at).is_recursive
    }
}
