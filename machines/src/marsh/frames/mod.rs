//! A machine with linked environment frames and variable closures, as section 4.6 sketches.
//!
//! It never substitutes or renames. The paper gives no rules for it.

mod copy;
pub mod mutants;
mod state;

pub use state::{Control, Env, Frame, Heap, Link, Pending, Pointer, Stack, Thread, Value, pointer};

use std::fmt;

use copy::{Copier, Moves};

use crate::rebind::driver::{self, Configuration};
use crate::rebind::lookup::{Index, trimmed};
use crate::rebind::step::{Action, Step};
use crate::rebind::{Answer, Binder, Kind, Side, Term};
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

    fn show_around_redex(&self, _: &'a Lab, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.heap.show_around_control(&self.thread, f)
    }

    fn projected(&self, _: &'a Lab) -> Option<Term<'a>> {
        let Control::Return(v) = self.thread.control else { return None };
        self.heap.read_back(self.heap.with_links(self.thread.stack.iter(), v)).ok()
    }
}

type Stepped<'a> = Result<Step<'a>, Outcome>;

pub struct Paper;

impl Rules for Paper {}

/// A rule that takes a value finds the stack without the item that was waiting for it.
pub trait Rules: Sync {
    /// (closure), for a variable: it is a value, and its pointer is not followed yet.
    #[inline]
    fn variable<'a>(&self, _: &Heap<'a>, t: &mut Thread<'a>, at: Pointer) -> Step<'a> {
        t.control = Control::Return(Value::Variable(at));
        Step::by(Rule::Closure)
    }

    /// (closure), for a constant or a `λ`.
    #[inline]
    fn literal<'a>(&self, t: &mut Thread<'a>, e: Term<'a>, env: Env<'a>) -> Step<'a> {
        t.control = Control::Return(Value::Closure(e, env));
        Step::by(Rule::Closure)
    }

    /// (descend): evaluates the first part of a term, while the rest waits.
    #[inline]
    fn descend<'a>(
        &self,
        lab: &'a Lab,
        t: &mut Thread<'a>,
        rest: Pending<'a>,
        first: Term<'a>,
        env: Env<'a>,
    ) -> Step<'a> {
        t.eval_under(lab, rest, first, env);
        Step::by(Rule::Descend)
    }

    /// (link), for a `let`: its value goes into a new frame on the chain.
    #[inline]
    fn let_in<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        z: &'a Binder<'a>,
        v: Value<'a>,
        body: Term<'a>,
        env: Env<'a>,
    ) -> Step<'a> {
        bind(heap, t, z, v, body, env);
        Step::by(Rule::Link)
    }

    /// (link), for a `letrec`: the function points at its own frame.
    #[inline]
    fn letrec<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        z: &'a Binder<'a>,
        function: Term<'a>,
        body: Term<'a>,
        env: Env<'a>,
    ) -> Step<'a> {
        let env = env.push(heap.lab, (z.var, heap.next_pointer()));
        let value = Some(Value::Closure(function, env));
        let at = heap.allocate(Frame { binder: z, value, is_recursive: true });
        t.eval_under(heap.lab, Pending::Link(Link::Frame(at)), body, env);
        Step::by(Rule::Link)
    }

    /// (link), for a `mark`: it goes on the chain too.
    #[inline]
    fn mark<'a>(
        &self,
        lab: &'a Lab,
        t: &mut Thread<'a>,
        mark: Name,
        body: Term<'a>,
        env: Env<'a>,
    ) -> Step<'a> {
        t.eval_under(lab, Pending::Link(Link::Mark(mark)), body, env);
        Step::by(Rule::Link)
    }

    /// (carry): a value that leaves the scope of a link takes it along.
    #[inline]
    fn carry<'a>(&self, lab: &'a Lab, t: &mut Thread<'a>, link: Link, v: Value<'a>) -> Step<'a> {
        t.control = Control::Return(Value::Within(link, lab.alloc(v)));
        Step::by(Rule::Carry)
    }

    /// (next): evaluates the second part of a term, while the value of the first waits.
    #[inline]
    fn next<'a>(
        &self,
        lab: &'a Lab,
        t: &mut Thread<'a>,
        first: Pending<'a>,
        second: Term<'a>,
        env: Env<'a>,
    ) -> Step<'a> {
        t.eval_under(lab, first, second, env);
        Step::by(Rule::Next)
    }

    /// (pair): two values make a pair.
    #[inline]
    fn pair<'a>(&self, lab: &'a Lab, t: &mut Thread<'a>, parts: [Value<'a>; 2]) -> Step<'a> {
        t.control = Control::Return(Value::Pair(lab.alloc(parts)));
        Step::by(Rule::Pair)
    }

    /// (proj): a pair gives a component, under the links that the pair carried.
    #[inline]
    fn proj<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        side: Side,
        v: Value<'a>,
    ) -> Stepped<'a> {
        let Value::Pair(&[first, second]) = self.force(heap, &mut t.stack, v)? else {
            return Ok(Step::err(Rule::ProjErr));
        };
        t.control = Control::Return(side.of(first, second));
        Ok(Step::doing(Action::Projection, Rule::Proj))
    }

    /// (app): evaluates the body of a function, with the argument in a new frame.
    #[inline]
    fn app<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        function: Value<'a>,
        v: Value<'a>,
    ) -> Stepped<'a> {
        Ok(match self.force(heap, &mut t.stack, function)? {
            Value::Closure(code, env) if let Kind::Lambda(x, body) = code.kind => {
                bind(heap, t, x, v, body, env);
                Step::doing(Action::Application, Rule::App)
            }
            // A frame with no value is a function of the library.
            Value::Variable(at) => Step::Foreign(heap.frame(at).binder.var.term(heap.lab)),
            _ => Step::err(Rule::AppErr),
        })
    }

    /// (marshal): captures the chain down to the mark, and cuts it there.
    fn marshal<'a>(
        &self,
        heap: &Heap<'a>,
        t: &mut Thread<'a>,
        mark: Name,
        v: Value<'a>,
    ) -> Step<'a> {
        let Some((above, below)) = self.nearest_mark(t.stack, mark) else {
            return Step::err_prime(Marshalling::NoMark);
        };
        let mut cut = heap.lab.vec();
        cut.extend(heap.chain(below));
        cut.reverse();
        let packed = heap.lab.alloc(heap.with_links(t.stack.iter().take(above), v));
        t.control = Control::Return(Value::Marshalled(cut.into_bump_slice(), packed));
        Step::by(Marshalling::Marshal)
    }

    /// (unmarshal): attaches the captured chain to the one under the mark.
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
        let Some((_, below)) = self.nearest_mark(t.stack, mark) else {
            return Ok(Step::err_prime(Marshalling::NoMark));
        };
        let nearest = Index::of(heap.chain(below).map(|at| (heap.frame(at).binder.var.name, at)));
        let mut moves = Moves::EMPTY;
        for &old in cut {
            let wanted = heap.frame(old).binder;
            let Some(new) = nearest.get(wanted.var.name) else {
                return Ok(Step::err_prime(Marshalling::NoBinding));
            };
            if heap.frame(new).binder.ty != wanted.ty {
                return Ok(Step::err_prime(Marshalling::NoBinding));
            }
            moves = moves.push(heap.lab, (old, new));
        }
        let mut copier = Copier::new(heap);
        t.control = Control::Return(copier.copy(packed, moves)?);
        let has_rebound = copier.outward_pointers > 0;
        heap.rebindings += u32::from(has_rebound);
        Ok(Step::by(Marshalling::Unmarshal))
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

    /// How many items are above the nearest `mark`, and the stack under it.
    fn nearest_mark<'a>(&self, stack: Stack<'a>, mark: Name) -> Option<(usize, Stack<'a>)> {
        splits(stack, mark).next()
    }

    /// Picks the rule for a term.
    #[inline]
    fn eval<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        e: Term<'a>,
        env: Env<'a>,
    ) -> Step<'a> {
        let lab = heap.lab;
        let env = trimmed(lab, env, e, |&(z, _)| z);
        match e.kind {
            Kind::Var(z) if let Some(at) = pointer(env, z) => self.variable(heap, t, at),
            Kind::Int(_) | Kind::Unit | Kind::String(_) | Kind::Channel(..) | Kind::Lambda(..) => {
                self.literal(t, e, env)
            }
            Kind::Pair(a, b) => self.descend(lab, t, Pending::Second(b, env), a, env),
            Kind::Project(side, a) => self.descend(lab, t, Pending::Project(side), a, env),
            Kind::Apply(a, b) => self.descend(lab, t, Pending::Argument(b, env), a, env),
            Kind::Let(z, a, body) => self.descend(lab, t, Pending::Body(z, body, env), a, env),
            Kind::Marshal(mark, a) => self.descend(lab, t, Pending::Marshal(mark), a, env),
            Kind::Unmarshal(mark, a) => self.descend(lab, t, Pending::Unmarshal(mark), a, env),
            Kind::Transfer(direction, a, b) => {
                self.descend(lab, t, Pending::Message(direction, b, env), a, env)
            }
            Kind::Letrec(z, function, body) => self.letrec(heap, t, z, function, body, env),
            Kind::Mark(mark, body) => self.mark(lab, t, mark, body, env),
            _ => Step::Foreign(e),
        }
    }

    /// Picks the rule for a value, and for what was waiting for it.
    #[inline]
    fn resume<'a>(
        &self,
        heap: &mut Heap<'a>,
        t: &mut Thread<'a>,
        pending: Pending<'a>,
        v: Value<'a>,
    ) -> Stepped<'a> {
        let lab = heap.lab;
        Ok(match pending {
            Pending::Body(z, body, env) => self.let_in(heap, t, z, v, body, env),
            Pending::Link(link) => self.carry(lab, t, link, v),
            Pending::Second(b, env) => self.next(lab, t, Pending::Pair(v), b, env),
            Pending::Argument(b, env) => self.next(lab, t, Pending::Call(v), b, env),
            Pending::Message(direction, b, env) => {
                self.next(lab, t, Pending::Transfer(direction, v), b, env)
            }
            Pending::Pair(first) => self.pair(lab, t, [first, v]),
            Pending::Project(side) => self.proj(heap, t, side, v)?,
            Pending::Call(function) => self.app(heap, t, function, v)?,
            Pending::Marshal(mark) => self.marshal(heap, t, mark, v),
            Pending::Unmarshal(mark) => self.unmarshal(heap, t, mark, v)?,
            Pending::Transfer(..) | Pending::Redefine(..) => Step::Foreign(Kind::Unit.term(lab)),
        })
    }

    /// At something foreign, the thread is left as it was.
    fn step<'a>(&self, heap: &mut Heap<'a>, t: &mut Thread<'a>) -> Stepped<'a> {
        match (t.control, t.stack.pop()) {
            (Control::Eval(e, env), _) => Ok(self.eval(heap, t, e, env)),
            (Control::Return(v), None) => Ok(Step::value(heap.read_back(v)?)),
            (Control::Return(v), Some((pending, stack))) => {
                let mut next = Thread { stack, ..*t };
                let step = self.resume(heap, &mut next, pending, v)?;
                if !matches!(step, Step::Foreign(_)) {
                    *t = next;
                }
                Ok(step)
            }
        }
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut rebindings = 0;
        let run = driver::run::<_, Rule>(lab, Machine::of(lab, term), fuel, |m| {
            let step = self.step(&mut m.heap, &mut m.thread);
            rebindings = m.heap.rebindings;
            step
        });
        run.unload(|answer| Ok(Answer { rebindings, ..answer }))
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
) {
    let at = heap.allocate(Frame { binder: z, value: Some(v), is_recursive: false });
    let env = env.push(heap.lab, (z.var, at));
    t.eval_under(heap.lab, Pending::Link(Link::Frame(at)), body, env);
}

/// For each `mark` on the stack, nearest first: the count of items above it, and the stack below.
pub fn splits(stack: Stack<'_>, mark: Name) -> impl Iterator<Item = (usize, Stack<'_>)> {
    let rests = std::iter::successors(stack.pop(), |(_, below)| below.pop()).enumerate();
    rests.filter_map(move |(above, (pending, below))| {
        matches!(pending, Pending::Link(link) if link == Link::Mark(mark)).then_some((above, below))
    })
}
