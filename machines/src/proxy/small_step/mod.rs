//! The small-step semantics of Figure 2, which defines the calculus.

pub mod mutants;

use super::{Binary, Constant, Heap, Kind, Raw, State, Term, Unary};
use crate::{CycleDetector, Lab, List, Meter, Name, Outcome, Run, rules};

rules! {
    pub enum Rule in "small-step" {
        Call = "CALL",
        Alloc = "ALLOC",
        Get = "GET",
        GetFalse = "GETFALSE",
        Set = "SET",
        UnaryOp = "UNARYOP",
        BinaryOp = "BINARYOP",
        IfTrue = "IFTRUE",
        IfFalse = "IFFALSE",
        IsProxy = "ISPROXY",
        IsNotProxy = "ISNOTPROXY",
        CallProxy = "CALLPROXY",
        GetrProxy = "GETRPROXY",
        GetiProxy = "GETIPROXY",
        SetrProxy = "SETRPROXY",
        SetiProxy = "SETIPROXY",
        UnaryProxy = "UNARYPROXY",
        LeftProxy = "LEFTPROXY",
        RightProxy = "RIGHTPROXY",
        TestProxy = "TESTPROXY",
    }
}

/// Frames, innermost first: an expression, and which of its children is the hole.
type Context<'a> = List<'a, (Term<'a>, usize)>;

pub type Terms<'a> = Heap<'a, Term<'a>>;

/// Is shown each state, and says whether the run should go on.
pub type Watcher<'w, 'a> = &'w mut dyn FnMut(Term<'a>, &Terms<'a>) -> bool;

fn plug<'a>(lab: &'a Lab, context: Context<'a>, e: Term<'a>) -> Term<'a> {
    context.iter().fold(e, |e, (frame, hole)| frame.kind.with_child(lab, hole, e))
}

/// `h.name v1 ... vn`.
fn trap<'a>(lab: &'a Lab, h: Term<'a>, name: &'static str, arguments: &[Term<'a>]) -> Term<'a> {
    arguments.iter().fold(h.field(lab, name), |function, argument| function.apply(lab, argument))
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// The frames `E`: the first child that is evaluated and is no value yet.
    fn hole(&self, e: Kind<'_>) -> Option<usize> {
        let evaluated = if matches!(e, Kind::If(..)) { 1 } else { usize::MAX };
        e.children().take(evaluated).position(|child| !child.is_value())
    }

    fn contract<'a>(
        &self,
        lab: &'a Lab,
        heap: &mut Terms<'a>,
        redex: Kind<'a>,
    ) -> Result<(Rule, Term<'a>), Outcome> {
        let raw = |v: Term<'a>| v.raw().ok_or(Outcome::Stuck);
        if let Some(trapped) = self.intercept(lab, redex) {
            return Ok(trapped);
        }
        Ok(match redex {
            Kind::Apply(function, v) if let Kind::Lambda(x, body) = function.kind => {
                (Rule::Call, self.call(lab, x, body, v))
            }
            Kind::Record(parts) => (
                Rule::Alloc,
                Kind::Address(heap.alloc(parts.chunks(2).map(|field| (field[0].raw(), field[1])))?)
                    .term(lab),
            ),
            Kind::Get(a, i) => match heap.get(raw(a)?, raw(i)?)? {
                Some(v) => (Rule::Get, v),
                None => (Rule::GetFalse, Constant::FALSE.term(lab)),
            },
            Kind::Set(a, i, v) => (Rule::Set, heap.set(raw(a)?, raw(i)?, v).map(|()| v)?),
            Kind::Unary(op, r) => (Rule::UnaryOp, op.apply(lab, raw(r)?)?.term(lab)),
            Kind::Binary(op, r1, r2) => {
                (Rule::BinaryOp, op.apply(lab, raw(r1)?, raw(r2)?)?.term(lab))
            }
            Kind::If(r, e1, _) if raw(r)? != Raw::Constant(Constant::FALSE) => (Rule::IfTrue, e1),
            Kind::If(_, _, e2) => (Rule::IfFalse, e2),
            Kind::IsProxy(v) if v.raw().is_none() => {
                (Rule::IsProxy, Constant::Boolean(true).term(lab))
            }
            Kind::IsProxy(_) => (Rule::IsNotProxy, Constant::FALSE.term(lab)),
            _ => return Err(Outcome::Stuck),
        })
    }

    fn call<'a>(&self, lab: &'a Lab, x: Name, body: Term<'a>, v: Term<'a>) -> Term<'a> {
        body.substitute(lab, x, v)
    }

    /// The nine rules for proxies. Where two could apply, the earlier does.
    fn intercept<'a>(&self, lab: &'a Lab, redex: Kind<'a>) -> Option<(Rule, Term<'a>)> {
        Some(match redex {
            Kind::Apply(p, v) if let Kind::Proxy(h) = p.kind => {
                (Rule::CallProxy, trap(lab, h, "call", &[v]))
            }
            Kind::Get(p, w) if let Kind::Proxy(h) = p.kind => {
                (Rule::GetrProxy, trap(lab, h, "getr", &[w]))
            }
            Kind::Get(r, p) if let Kind::Proxy(h) = p.kind => {
                (Rule::GetiProxy, trap(lab, h, "geti", &[r]))
            }
            Kind::Set(p, w, v) if let Kind::Proxy(h) = p.kind => {
                (Rule::SetrProxy, self.assigned(lab, trap(lab, h, "setr", &[w, v]), v))
            }
            Kind::Set(r, p, v) if let Kind::Proxy(h) = p.kind => {
                (Rule::SetiProxy, self.assigned(lab, trap(lab, h, "seti", &[r, v]), v))
            }
            Kind::Unary(op, p) if let Kind::Proxy(h) = p.kind => {
                (Rule::UnaryProxy, self.unary(lab, h, op))
            }
            Kind::Binary(op, p, v) if let Kind::Proxy(h) = p.kind => {
                (Rule::LeftProxy, self.binary(lab, h, "left", op, v))
            }
            Kind::Binary(op, r, p) if let Kind::Proxy(h) = p.kind => {
                (Rule::RightProxy, self.binary(lab, h, "right", op, r))
            }
            Kind::If(p, e1, e2) if let Kind::Proxy(h) = p.kind => {
                (Rule::TestProxy, Kind::If(self.test(lab, h), e1, e2).term(lab))
            }
            _ => return None,
        })
    }

    fn assigned<'a>(&self, lab: &'a Lab, trap: Term<'a>, v: Term<'a>) -> Term<'a> {
        trap.then(lab, v)
    }

    fn unary<'a>(&self, lab: &'a Lab, h: Term<'a>, op: Unary) -> Term<'a> {
        trap(lab, h, "unary", &[Constant::String(op.spelling()).term(lab)])
    }

    fn binary<'a>(
        &self,
        lab: &'a Lab,
        h: Term<'a>,
        side: &'static str,
        op: Binary,
        other: Term<'a>,
    ) -> Term<'a> {
        trap(lab, h, side, &[Constant::String(op.spelling()).term(lab), other])
    }

    fn test<'a>(&self, lab: &'a Lab, h: Term<'a>) -> Term<'a> {
        trap(lab, h, "test", &[Constant::Unit.term(lab)])
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<State<'a>> {
        self.run_watched(lab, term, fuel, None)
    }

    /// The search for each redex resumes at the last hole.
    fn run_watched<'a>(
        &self,
        lab: &'a Lab,
        term: Term<'a>,
        fuel: u64,
        mut watcher: Option<Watcher<'_, 'a>>,
    ) -> Run<State<'a>> {
        let (mut meter, mut heap, mut cycle) =
            (Meter::start(lab, fuel), Heap::new(lab), CycleDetector::default());
        let (mut context, mut focus) = (Context::EMPTY, term);
        meter.show_start(|f| write!(f, "{term}"));
        let mut reduce = || loop {
            if focus.is_value() {
                let Some(((frame, hole), outer)) = context.pop() else { return Ok(focus) };
                (context, focus) = (outer, frame.kind.with_child(lab, hole, focus));
            } else if let Some(hole) = self.hole(focus.kind) {
                (context, focus) = (
                    context.push(lab, (focus, hole)),
                    focus.kind.child(hole).ok_or(Outcome::Stuck)?,
                );
            } else {
                let rule;
                (rule, focus) = self.contract(lab, &mut heap, focus.kind)?;
                lab.fits(focus.size())?;
                meter.fire(rule, |f| {
                    write!(
                        f,
                        "{}",
                        State { value: Some(plug(lab, context, focus)), heap: heap.clone() }
                    )
                })?;
                if watcher.as_mut().is_some_and(|watch| !watch(plug(lab, context, focus), &heap)) {
                    return Err(Outcome::Unknown(crate::Limit::Fuel));
                }
                let is_current = |(around, e, h): &(Context<'a>, Term<'a>, Terms<'a>)| {
                    *e == focus && *h == heap && *around == context
                };
                if cycle.repeats(meter.steps(), is_current, || (context, focus, heap.clone())) {
                    return Err(Outcome::Diverges);
                }
            }
        };
        let result = reduce();
        heap.end(result, meter.steps(), Ok)
    }
}
