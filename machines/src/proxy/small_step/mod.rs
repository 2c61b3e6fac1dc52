//! The small-step semantics of Figure 2, which defines the calculus.

pub mod mutants;

use super::print::with_heap;
use super::{Binary, Constant, Heap, Kind, Raw, State, Term, Unary};
use crate::{CycleDetector, Lab, Limit, List, Meter, Name, Outcome, Run, rules};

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

/// An expression with a hole for one of its children.
#[derive(Clone, Copy, PartialEq)]
struct Frame<'a> {
    around: Term<'a>,
    hole: usize,
}

/// `E`, as its frames, innermost first.
type Context<'a> = List<'a, Frame<'a>>;

/// `H`.
pub type Terms<'a> = Heap<'a, Term<'a>>;

/// What a redex becomes, or why it does not.
type Reduct<'a> = Result<Term<'a>, Outcome>;

/// Is shown each state, and says whether the run should go on.
pub type Watcher<'w, 'a> = &'w mut dyn FnMut(Term<'a>, &Terms<'a>) -> bool;

/// The semantics as the paper gives it.
pub struct Paper;

impl Rules for Paper {}

/// The reduction relation. `v` and `w` are values, `r` is a raw value, and `h` is a handler.
pub trait Rules: Sync {
    /// The frames `E`: the first child that is evaluated and is no value yet.
    fn hole(&self, e: Kind<'_>) -> Option<usize> {
        let evaluated = if matches!(e, Kind::If(..)) { 1 } else { usize::MAX };
        e.children().take(evaluated).position(|child| !child.is_value())
    }

    /// CALL: `(λx. e) v` becomes `e[x := v]`.
    fn call<'a>(&self, lab: &'a Lab, x: Name, e: Term<'a>, v: Term<'a>) -> Term<'a> {
        e.substitute(lab, x, v)
    }

    /// ALLOC: a record of values goes to a fresh address.
    fn alloc<'a>(&self, lab: &'a Lab, heap: &mut Terms<'a>, parts: &[Term<'a>]) -> Reduct<'a> {
        let fields = parts.chunks(2).map(|field| (field[0].raw(), field[1]));
        let fresh = heap.alloc(fields)?;
        Ok(Kind::Address(fresh).term(lab))
    }

    /// GET: `a[i]` becomes `H(a)(i)`, if that is defined.
    fn get<'a>(
        &self,
        heap: &Terms<'a>,
        a: Term<'a>,
        i: Term<'a>,
    ) -> Result<Option<Term<'a>>, Outcome> {
        let record = raw(a)?;
        let index = raw(i)?;
        heap.get(record, index)
    }

    /// GETFALSE: otherwise it becomes `false`.
    fn get_false<'a>(&self, lab: &'a Lab) -> Term<'a> {
        Constant::FALSE.term(lab)
    }

    /// SET: `a[i] := v` stores `v`, and becomes it.
    fn set<'a>(&self, heap: &mut Terms<'a>, a: Term<'a>, i: Term<'a>, v: Term<'a>) -> Reduct<'a> {
        let record = raw(a)?;
        let index = raw(i)?;
        heap.set(record, index, v)?;
        Ok(v)
    }

    /// UNARYOP: `uop r` becomes `δ(uop, r)`.
    fn unary_op<'a>(&self, lab: &'a Lab, op: Unary, r: Term<'a>) -> Reduct<'a> {
        let operand = raw(r)?;
        let result = op.apply(lab, operand)?;
        Ok(result.term(lab))
    }

    /// BINARYOP: `r1 bop r2` becomes `δ(bop, r1, r2)`.
    fn binary_op<'a>(&self, lab: &'a Lab, op: Binary, r1: Term<'a>, r2: Term<'a>) -> Reduct<'a> {
        let left = raw(r1)?;
        let right = raw(r2)?;
        let result = op.apply(lab, left, right)?;
        Ok(result.term(lab))
    }

    /// IFTRUE: `if r e1 e2` becomes `e1`, for any `r` but `false`.
    fn if_true<'a>(&self, e1: Term<'a>) -> Term<'a> {
        e1
    }

    /// IFFALSE: `if false e1 e2` becomes `e2`.
    fn if_false<'a>(&self, e2: Term<'a>) -> Term<'a> {
        e2
    }

    /// ISPROXY: `isProxy (proxy h)` becomes `true`.
    fn is_proxy<'a>(&self, lab: &'a Lab) -> Term<'a> {
        Constant::Boolean(true).term(lab)
    }

    /// ISNOTPROXY: `isProxy r` becomes `false`.
    fn is_not_proxy<'a>(&self, lab: &'a Lab) -> Term<'a> {
        Constant::FALSE.term(lab)
    }

    /// CALLPROXY: `(proxy h) v` becomes `h.call v`.
    fn call_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, v: Term<'a>) -> Term<'a> {
        trap(lab, h, "call", &[v])
    }

    /// GETRPROXY: `(proxy h)[w]` becomes `h.getr w`.
    fn getr_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, w: Term<'a>) -> Term<'a> {
        trap(lab, h, "getr", &[w])
    }

    /// GETIPROXY: `r[proxy h]` becomes `h.geti r`.
    fn geti_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, r: Term<'a>) -> Term<'a> {
        trap(lab, h, "geti", &[r])
    }

    /// SETRPROXY: `(proxy h)[w] := v` becomes `h.setr w v; v`.
    fn setr_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, w: Term<'a>, v: Term<'a>) -> Term<'a> {
        trap(lab, h, "setr", &[w, v]).then(lab, v)
    }

    /// SETIPROXY: `r[proxy h] := v` becomes `h.seti r v; v`.
    fn seti_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, r: Term<'a>, v: Term<'a>) -> Term<'a> {
        trap(lab, h, "seti", &[r, v]).then(lab, v)
    }

    /// UNARYPROXY: `uop (proxy h)` becomes `h.unary "uop"`.
    fn unary_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, op: Unary) -> Term<'a> {
        trap(lab, h, "unary", &[string(lab, op.spelling())])
    }

    /// LEFTPROXY: `(proxy h) bop v` becomes `h.left "bop" v`.
    fn left_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, op: Binary, v: Term<'a>) -> Term<'a> {
        trap(lab, h, "left", &[string(lab, op.spelling()), v])
    }

    /// RIGHTPROXY: `r bop (proxy h)` becomes `h.right "bop" r`.
    fn right_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, op: Binary, r: Term<'a>) -> Term<'a> {
        trap(lab, h, "right", &[string(lab, op.spelling()), r])
    }

    /// TESTPROXY: `if (proxy h) e1 e2` becomes `if (h.test()) e1 e2`.
    fn test_proxy<'a>(&self, lab: &'a Lab, h: Term<'a>, e1: Term<'a>, e2: Term<'a>) -> Term<'a> {
        let test = trap(lab, h, "test", &[Constant::Unit.term(lab)]);
        Kind::If(test, e1, e2).term(lab)
    }

    /// Applies the rule whose left side is `redex`. Of two proxies, the left one gets the trap.
    fn contract<'a>(
        &self,
        lab: &'a Lab,
        heap: &mut Terms<'a>,
        redex: Kind<'a>,
    ) -> Result<(Rule, Term<'a>), Outcome> {
        Ok(match redex {
            Kind::Apply(function, v) => match function.kind {
                Kind::Lambda(x, e) => (Rule::Call, self.call(lab, x, e, v)),
                Kind::Proxy(h) => (Rule::CallProxy, self.call_proxy(lab, h, v)),
                _ => return Err(no_function(lab, function, v)),
            },
            Kind::Record(parts) => (Rule::Alloc, self.alloc(lab, heap, parts)?),
            Kind::Get(record, index) => match (record.kind, index.kind) {
                (Kind::Proxy(h), _) => (Rule::GetrProxy, self.getr_proxy(lab, h, index)),
                (_, Kind::Proxy(h)) => (Rule::GetiProxy, self.geti_proxy(lab, h, record)),
                _ => match self.get(heap, record, index)? {
                    Some(v) => (Rule::Get, v),
                    None => (Rule::GetFalse, self.get_false(lab)),
                },
            },
            Kind::Set(record, index, v) => match (record.kind, index.kind) {
                (Kind::Proxy(h), _) => (Rule::SetrProxy, self.setr_proxy(lab, h, index, v)),
                (_, Kind::Proxy(h)) => (Rule::SetiProxy, self.seti_proxy(lab, h, record, v)),
                _ => (Rule::Set, self.set(heap, record, index, v)?),
            },
            Kind::Unary(op, operand) => match operand.kind {
                Kind::Proxy(h) => (Rule::UnaryProxy, self.unary_proxy(lab, h, op)),
                _ => (Rule::UnaryOp, self.unary_op(lab, op, operand)?),
            },
            Kind::Binary(op, left, right) => match (left.kind, right.kind) {
                (Kind::Proxy(h), _) => (Rule::LeftProxy, self.left_proxy(lab, h, op, right)),
                (_, Kind::Proxy(h)) => (Rule::RightProxy, self.right_proxy(lab, h, op, left)),
                _ => (Rule::BinaryOp, self.binary_op(lab, op, left, right)?),
            },
            Kind::If(test, e1, e2) => match test.kind {
                Kind::Proxy(h) => (Rule::TestProxy, self.test_proxy(lab, h, e1, e2)),
                Kind::Constant(Constant::Boolean(false)) => (Rule::IfFalse, self.if_false(e2)),
                _ => (Rule::IfTrue, self.if_true(e1)),
            },
            Kind::IsProxy(v) => match v.kind {
                Kind::Proxy(_) => (Rule::IsProxy, self.is_proxy(lab)),
                _ => (Rule::IsNotProxy, self.is_not_proxy(lab)),
            },
            _ => return Err(Outcome::Stuck),
        })
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<State<'a>> {
        self.run_watched(lab, term, fuel, None)
    }

    /// Like [`Rules::run`]. A run that its watcher stops counts as out of fuel.
    fn run_watched<'a>(
        &self,
        lab: &'a Lab,
        term: Term<'a>,
        fuel: u64,
        watcher: Option<Watcher<'_, 'a>>,
    ) -> Run<State<'a>> {
        let mut meter = Meter::start(lab, fuel);
        let mut heap = Heap::new(lab);
        let mut context = Context::EMPTY;
        meter.show_start(|f| write!(f, "{term}"));
        let result = reduce(self, lab, &mut meter, &mut heap, &mut context, term, watcher);
        heap.end(result, meter.steps(), Ok)
    }

    /// How many frames `E` has after `steps` steps.
    fn frames_after<'a>(&self, lab: &'a Lab, term: Term<'a>, steps: u64) -> usize {
        let mut meter = lab.quietly(|| Meter::start(lab, steps));
        let mut context = Context::EMPTY;
        _ = reduce(self, lab, &mut meter, &mut Heap::new(lab), &mut context, term, None);
        context.iter().count()
    }
}

/// Reduces `context[focus]` to a value. The search for each redex resumes at the last hole.
fn reduce<'a>(
    rules: &(impl Rules + ?Sized),
    lab: &'a Lab,
    meter: &mut Meter<'a, Rule>,
    heap: &mut Terms<'a>,
    context: &mut Context<'a>,
    mut focus: Term<'a>,
    mut watcher: Option<Watcher<'_, 'a>>,
) -> Reduct<'a> {
    let mut cycle = CycleDetector::default();
    loop {
        if focus.is_value() {
            let Some((frame, outer)) = context.pop() else { return Ok(focus) };
            focus = frame.fill(lab, focus);
            *context = outer;
            continue;
        }
        if let Some(hole) = rules.hole(focus.kind) {
            *context = context.push(lab, Frame { around: focus, hole });
            focus = focus.kind.child(hole).ok_or(Outcome::Stuck)?;
            continue;
        }

        meter.show_redex(|f| {
            let hole = Kind::Var(Name::HOLE).term(lab);
            write!(f, "{}", with_heap(plug(lab, *context, hole), heap))
        });
        let (rule, reduct) = rules.contract(lab, heap, focus.kind)?;
        focus = reduct;
        lab.fits(focus.size())?;
        meter.fire(rule, |f| write!(f, "{}", with_heap(plug(lab, *context, focus), heap)))?;

        if let Some(watch) = &mut watcher
            && !watch(plug(lab, *context, focus), heap)
        {
            return Err(Outcome::Unknown(Limit::Fuel));
        }
        let is_current = |saved: &Snapshot<'a>| {
            saved.focus == focus && saved.context == *context && saved.heap == *heap
        };
        let snapshot = || Snapshot { context: *context, focus, heap: heap.clone() };
        if cycle.repeats(meter.steps(), is_current, snapshot) {
            return Err(Outcome::Diverges);
        }
    }
}

/// An earlier state. A run that comes back to it diverges.
struct Snapshot<'a> {
    context: Context<'a>,
    focus: Term<'a>,
    heap: Terms<'a>,
}

impl<'a> Frame<'a> {
    fn fill(self, lab: &'a Lab, e: Term<'a>) -> Term<'a> {
        self.around.kind.with_child(lab, self.hole, e)
    }
}

/// `E[e]`.
fn plug<'a>(lab: &'a Lab, context: Context<'a>, e: Term<'a>) -> Term<'a> {
    context.iter().fold(e, |e, frame| frame.fill(lab, e))
}

/// No rule applies to `function v`. Says why, and which sugar or trap leads to such a call.
fn no_function(lab: &Lab, function: Term<'_>, v: Term<'_>) -> Outcome {
    lab.explain(|f| {
        let origin = match (function.kind, v.kind) {
            (Kind::Constant(Constant::Unit), Kind::Constant(Constant::Unit)) => {
                ", as when an assertion or a contract fails"
            }
            (Kind::Constant(Constant::Boolean(false)), _) => {
                ", as when a field or a trap is missing"
            }
            _ => "",
        };
        write!(f, "CALL: expected a function or a proxy, given {function}{origin}")
    });
    Outcome::Stuck
}

/// The side condition that `v` is a raw value.
fn raw(v: Term<'_>) -> Result<Raw<'_>, Outcome> {
    v.raw().ok_or(Outcome::Stuck)
}

fn string<'a>(lab: &'a Lab, text: &'static str) -> Term<'a> {
    Constant::String(text).term(lab)
}

/// `h.name v1 ... vn`.
fn trap<'a>(lab: &'a Lab, h: Term<'a>, name: &'static str, arguments: &[Term<'a>]) -> Term<'a> {
    arguments.iter().fold(h.field(lab, name), |function, argument| function.apply(lab, argument))
}
