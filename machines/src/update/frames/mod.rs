//! Update on the machine with linked frames: a frame's value is overwritten in place.

pub mod mutants;

use super::offers::Offers;
use super::{Patch, Program};
use crate::marsh::frames::{
    self, Control, Env, Heap, Link, Machine, Pending, Pointer, Stack, Thread, Value,
};
use crate::rebind::step::{Action, Step};
use crate::rebind::typing::{Checker, Scope};
use crate::rebind::{Answer, Binder, Kind, Term, driver};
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

    /// (suspend): starts on a new value for the nearest frame of the identifier, unless a `letrec`
    /// made that frame.
    fn suspend<'a>(
        &self,
        heap: &Heap<'a>,
        stack: Stack<'a>,
        patch: Patch<'a>,
    ) -> Option<Thread<'a>> {
        let at = heap.nearest_frame(stack, patch.name)?;
        if heap.frame(at).is_recursive {
            return None;
        }
        redefine(heap, stack, at, patch.term)
    }

    /// (overwrite): the new value goes into the frame, and the stack that was set aside comes back.
    fn overwrite<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        at: Pointer,
        v: Value<'a>,
        set_aside: &[Pending<'a>],
    ) -> Step<'a> {
        heap.frames[at as usize].value = Some(v);
        for &item in set_aside.iter().rev() {
            t.stack = t.stack.push(heap.lab, item);
        }
        t.control = return_unit(heap.lab);
        Step::by(Rule::Overwrite)
    }

    /// (skip): an `update` that has no offer, or refuses it, gives `()`.
    fn skip<'a>(&self, lab: &'a Lab, t: &mut Thread<'a>) -> Step<'a> {
        t.control = return_unit(lab);
        Step::doing(Action::NullUpdate, Rule::Skip)
    }

    fn step<'a>(
        &self,
        m: &mut Machine<'a>,
        offers: &mut Offers<'a, Option<Patch<'a>>>,
    ) -> Result<Step<'a>, Outcome> {
        let Machine { heap, thread } = m;
        match (thread.control, thread.stack.pop()) {
            (Control::Eval(e, _), _) if e.kind == Kind::Update => {
                let suspended = offers.take(|patch| self.suspend(heap, thread.stack, patch?));
                let Some(suspended) = suspended else { return Ok(self.skip(heap.lab, thread)) };
                *thread = suspended;
                Ok(Step::doing(Action::Update, Rule::Suspend))
            }
            (Control::Return(v), Some((Pending::Redefine(at, set_aside), below))) => {
                thread.stack = below;
                Ok(self.overwrite(heap, thread, at, v, set_aside))
            }
            _ => self.base().step(heap, thread),
        }
    }

    fn run<'a>(&self, lab: &'a Lab, program: Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut offers = Offers::new(lab, program.updates);
        let start = Machine::of(lab, program.main.term);
        let run = driver::run::<_, Rule>(lab, start, fuel, |m| self.step(m, &mut offers));
        offers.report(run)
    }
}

fn return_unit(lab: &Lab) -> Control<'_> {
    Control::Return(Value::Closure(Kind::Unit.term(lab), Env::EMPTY))
}

/// Sets aside the stack down to the frame `at`, and evaluates `e` among the frames below.
/// `None` unless `e` has the type of that frame there.
fn redefine<'a>(heap: &Heap<'a>, stack: Stack<'a>, at: Pointer, e: Term<'a>) -> Option<Thread<'a>> {
    let lab = heap.lab;
    let mut set_aside = lab.vec();
    let mut below = stack;
    loop {
        let (item, rest) = below.pop()?;
        set_aside.push(item);
        below = rest;
        if matches!(item, Pending::Link(link) if link == Link::Frame(at)) {
            break;
        }
    }
    let mut env = Env::EMPTY;
    let mut scope = Scope::EMPTY;
    for &var in e.free() {
        let frame = heap.nearest_frame(below, var.name)?;
        env = env.push(lab, (var, frame));
        scope = scope.push(lab, Binder { var, ..*heap.frame(frame).binder });
    }
    let ty = heap.frame(at).binder.ty?;
    let code = Checker::annotating(lab).check(scope, e, ty).ok()?;
    Some(Thread {
        control: Control::Eval(code, env),
        stack: below.push(lab, Pending::Redefine(at, set_aside.into_bump_slice())),
    })
}
