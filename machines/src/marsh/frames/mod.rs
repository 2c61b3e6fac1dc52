//! A machine with linked environment frames and variable closures, as section 4.6 sketches.
//!
//! It never substitutes or renames. The paper gives no rules for it.

mod copy;
pub mod mutants;
mod state;

pub use state::{Control, Env, Frame, Heap, Link, Pending, Pointer, Stack, Thread, Value, pointer};

use std::fmt;

use copy::{Copier, Moves};

use crate::rebind::step::{self, Configuration, Step};
use crate::rebind::{Answer, Binder, Kind, Term};
use crate::{Lab, Name, Outcome, Run, rules};

rules! {
    /// The transitions for the forms of λd.
    pub enum Rule in "frames" {
        Closure = "closure",
        Descend = "descend",
        Link = "link",
        Carry = "carry",
        Next = "next",
        Pair = "pair",
        Proj = "proj",
        App = "app",
        ProjErr = "proj-err",
        AppErr = "app-err",
    }
}

rules! {
    pub enum Marshalling in "frames, marshalling" {
        Marshal = "marshal",
        Unmarshal = "unmarshal",
        NoMark = "no mark",
        NotMarshalled = "not marshalled",
        NoBinding = "no binding",
    }
}

/// One thread with a heap of its own.
pub struct Machine<'a> {
    pub heap: Heap<'a>,
    pub thread: Thread<'a>,
}

impl<'a> Machine<'a> {
    pub fn of(lab: &'a Lab, term: Term<'a>) -> Machine<'a> {
        let heap = Heap::new(lab, &[]);
        Machine { thread: heap.start(term), heap }
    }
}

impl<'a> Configuration<'a> for Machine<'a> {
    fn show(&self, _: &'a Lab, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.heap.show(&self.thread, f)
    }

    fn projected(&self, _: &'a Lab) -> Option<Term<'a>> {
        let Control::Return(v) = self.thread.control else { return None };
        self.heap.read_back(self.heap.with_links(self.thread.stack.iter(), v)).ok()
    }
}

type Stepped<'a> = Result<Step<'a>, Outcome>;

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut rebindings = 0;
        let run = step::run::<_, Rule>(lab, Machine::of(lab, term), fuel, |m| {
            let step = self.step(&mut m.heap, &mut m.thread);
            rebindings = m.heap.rebindings;
            step
        });
        run.unload(|answer| Ok(Answer { rebindings, ..answer }))
    }

    /// At something foreign, the thread is left as it was.
    fn step<'a>(&self, heap: &mut Heap<'a>, t: &mut Thread<'a>) -> Stepped<'a> {
        match (t.control, t.stack.pop()) {
            (Control::Eval(e, env), _) => Ok(self.eval(heap, t, e, env)),
            (Control::Return(v), None) => Ok(Step::value(heap.read_back(v)?)),
            (Control::Return(v), Some((pending, stack))) => {
                let mut next = Thread { stack, ..*t };
                let step = self.resume(heap, &mut next, pending, v)?;
                *t = if matches!(step, Step::Foreign(_)) { *t } else { next };
                Ok(step)
            }
        }
    }

    #[inline]
    fn eval<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        e: Term<'a>,
        env: Env<'a>,
    ) -> Step<'a> {
        let lab = heap.lab;
        let (rule, pending, control) = match e.kind {
            Kind::Var(z) if let Some(at) = pointer(env, z) => {
                (Rule::Closure, None, Control::Return(self.variable(heap, at)))
            }
            Kind::Int(_) | Kind::Unit | Kind::String(_) | Kind::Channel(..) | Kind::Lambda(..) => {
                (Rule::Closure, None, Control::Return(Value::Closure(e, env)))
            }
            Kind::Letrec(z, function, body) => {
                let (outer, env) = (env, env.push(lab, (z.var, heap.frames.len() as Pointer)));
                let closure = Value::Closure(function, self.recursive_env(outer, env));
                let at =
                    heap.allocate(Frame { binder: z, value: Some(closure), is_recursive: true });
                (Rule::Link, Some(Pending::Link(Link::Frame(at))), Control::Eval(body, env))
            }
            Kind::Mark(mark, body) => {
                (Rule::Link, Some(Pending::Link(Link::Mark(mark))), Control::Eval(body, env))
            }
            kind => {
                let (pending, first) = match kind {
                    Kind::Pair(a, b) => (Pending::Second(b, env), a),
                    Kind::Project(side, a) => (Pending::Project(side), a),
                    Kind::Apply(a, b) => (Pending::Argument(b, env), a),
                    Kind::Let(z, a, body) => (Pending::Body(z, body, env), a),
                    Kind::Marshal(mark, a) => (Pending::Marshal(mark), a),
                    Kind::Unmarshal(mark, a) => (Pending::Unmarshal(mark), a),
                    Kind::Transfer(direction, a, b) => (Pending::Message(direction, b, env), a),
                    _ => return Step::Foreign(e),
                };
                (Rule::Descend, Some(pending), Control::Eval(first, env))
            }
        };
        *t = Thread {
            control,
            stack: pending.map_or(t.stack, |pending| t.stack.push(lab, pending)),
        };
        Step::by(rule)
    }

    #[inline]
    fn resume<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        pending: Pending<'a>,
        v: Value<'a>,
    ) -> Stepped<'a> {
        let lab = heap.lab;
        let mut next = |pending, e, env| {
            t.stack = t.stack.push(lab, pending);
            (Rule::Next, Control::Eval(e, env))
        };
        let (rule, control) = match pending {
            Pending::Link(link) => (Rule::Carry, Control::Return(self.carry(lab, link, v))),
            Pending::Second(b, env) => next(Pending::Pair(v), b, env),
            Pending::Argument(b, env) => next(Pending::Call(v), b, env),
            Pending::Message(direction, b, env) => next(Pending::Transfer(direction, v), b, env),
            Pending::Pair(first) => {
                (Rule::Pair, Control::Return(Value::Pair(lab.alloc([first, v]))))
            }
            Pending::Body(z, body, env) => (Rule::Link, bind(heap, t, z, v, body, env)),
            Pending::Project(side) => match self.force(heap, &mut t.stack, v)? {
                Value::Pair(&[first, second]) => {
                    (Rule::Proj, Control::Return(side.of(first, second)))
                }
                _ => return Ok(Step::err(Rule::ProjErr)),
            },
            Pending::Call(function) => match self.force(heap, &mut t.stack, function)? {
                Value::Closure(code, env) if let Kind::Lambda(x, body) = code.kind => {
                    (Rule::App, bind(heap, t, x, v, body, env))
                }
                Value::Variable(at) => {
                    return Ok(Step::Foreign(heap.frame(at).binder.var.term(lab)));
                }
                _ => return Ok(Step::err(Rule::AppErr)),
            },
            Pending::Marshal(mark) => return Ok(self.marshal(heap, t, mark, v)),
            Pending::Unmarshal(mark) => return self.unmarshal(heap, t, mark, v),
            Pending::Transfer(..) | Pending::Redefine(..) => {
                return Ok(Step::Foreign(Kind::Unit.term(lab)));
            }
        };
        t.control = control;
        Ok(Step::by(rule))
    }

    /// A recursive function points at its own frame.
    #[inline]
    fn recursive_env<'a>(&self, _outer: Env<'a>, with_itself: Env<'a>) -> Env<'a> {
        with_itself
    }

    /// A variable is a value: its pointer is not followed yet.
    #[inline]
    fn variable<'a>(&self, _: &Heap<'a>, at: Pointer) -> Value<'a> {
        Value::Variable(at)
    }

    /// A value that leaves the scope of a link takes it along.
    #[inline]
    fn carry<'a>(&self, lab: &'a Lab, link: Link, v: Value<'a>) -> Value<'a> {
        Value::Within(link, lab.alloc(v))
    }

    /// Follows pointers until `v` shows its structure. The links that it carries go on `stack`.
    fn force<'a>(
        &self,
        heap: &mut Heap<'a>,
        stack: &mut Stack<'a>,
        mut v: Value<'a>,
    ) -> Result<Value<'a>, Outcome> {
        loop {
            v = match v {
                Value::Within(link, &inner) => {
                    *stack = stack.push(heap.lab, Pending::Link(link));
                    inner
                }
                Value::Variable(at) if let Some(bound) = heap.frame(at).value => {
                    self.instance(heap, bound)?
                }
                _ => return Ok(v),
            };
            heap.lab.has_room()?;
        }
    }

    /// Each use of a binding gets its own copy.
    fn instance<'a>(&self, heap: &mut Heap<'a>, bound: Value<'a>) -> Result<Value<'a>, Outcome> {
        Copier::new(heap).copy(bound, Moves::EMPTY)
    }

    /// Captures the chain down to the mark, and cuts it there.
    fn marshal<'a>(
        &self,
        heap: &Heap<'a>,
        t: &mut Thread<'a>,
        mark: Name,
        v: Value<'a>,
    ) -> Step<'a> {
        let Some((above, below)) = self.split(t.stack, mark) else {
            return Step::err_prime(Marshalling::NoMark);
        };
        let mut cut = heap.lab.vec();
        cut.extend(heap.chain(below));
        cut.reverse();
        let packed = heap.lab.alloc(heap.with_links(t.stack.iter().take(above), v));
        t.control = Control::Return(Value::Marshalled(cut.into_bump_slice(), packed));
        Step::by(Marshalling::Marshal)
    }

    /// Attaches the captured chain to the one under the mark.
    fn unmarshal<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        mark: Name,
        v: Value<'a>,
    ) -> Stepped<'a> {
        let Value::Marshalled(cut, &packed) = self.force(heap, &mut { Stack::EMPTY }, v)? else {
            return Ok(Step::err(Marshalling::NotMarshalled));
        };
        let Some((_, below)) = self.split(t.stack, mark) else {
            return Ok(Step::err_prime(Marshalling::NoMark));
        };
        let attach = |moves: Moves<'a>, &old| {
            let wanted = heap.frame(old).binder;
            let new = heap
                .chain(self.attachment(t.stack, below))
                .find(|&at| heap.frame(at).binder.var.name == wanted.var.name)?;
            (heap.frame(new).binder.ty == wanted.ty).then(|| moves.push(heap.lab, (old, new)))
        };
        let Some(moves) = cut.iter().try_fold(Moves::EMPTY, attach) else {
            return Ok(Step::err_prime(Marshalling::NoBinding));
        };
        let mut copier = Copier::new(heap);
        t.control = Control::Return(copier.copy(packed, moves)?);
        let has_rebound = copier.outward_pointers > 0;
        heap.rebindings += u32::from(has_rebound);
        Ok(Step::by(Marshalling::Unmarshal))
    }

    fn split<'a>(&self, stack: Stack<'a>, mark: Name) -> Option<(usize, Stack<'a>)> {
        splits(stack, mark).next()
    }

    /// Only the frames under the mark are candidates.
    fn attachment<'a>(&self, _whole: Stack<'a>, under_mark: Stack<'a>) -> Stack<'a> {
        under_mark
    }
}

/// Links a new frame, and goes on with `body`.
fn bind<'a>(
    heap: &mut Heap<'a>,
    t: &mut Thread<'a>,
    z: &'a Binder<'a>,
    v: Value<'a>,
    body: Term<'a>,
    env: Env<'a>,
) -> Control<'a> {
    let at = heap.allocate(Frame { binder: z, value: Some(v), is_recursive: false });
    t.stack = t.stack.push(heap.lab, Pending::Link(Link::Frame(at)));
    Control::Eval(body, env.push(heap.lab, (z.var, at)))
}

/// For each `mark` on the stack, nearest first: how many items are above it, and the stack under it.
pub fn splits(stack: Stack<'_>, mark: Name) -> impl Iterator<Item = (usize, Stack<'_>)> {
    let rests = std::iter::successors(stack.pop(), |(_, below)| below.pop()).enumerate();
    rests.filter_map(move |(above, (pending, below))| {
        matches!(pending, Pending::Link(link) if link == Link::Mark(mark)).then_some((above, below))
    })
}
