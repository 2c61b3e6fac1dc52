//! The CEKD machine (Figures 3.3 and 3.4), which defines the calculus.
//!
//! The figures' rules have no names. Those of Figure 3.3 are named here after their expression,
//! and those of Figure 3.4 after their frame.

pub mod mutants;
mod print;
pub mod printed;
mod state;
pub mod unload;

pub use state::{Closure, Config, Defined, Env, Frame, Kont, Link, Pair, Topenv, Value};

use super::{Atom, Expr, Kind};
use crate::{ArenaVec, CycleDetector, Lab, List, Meter, Name, Outcome, Run, rules};

rules! {
    /// The transitions of Figure 3.3, then those of Figure 3.4.
    pub enum Rule in "cekd" {
        Constant = "constant",
        App = "app",
        Lambda = "lambda",
        Var = "variable",
        Top = "top-level",
        TopError = "top-level error",
        Cons = "cons",
        Car = "car",
        Cdr = "cdr",
        If = "if",
        Wcm = "w-c-m",
        Ccm = "c-c-m",
        Output = "output",
        Argument = "app: next",
        Call = "app: closure",
        Delta = "app: primitive",
        CallError = "app: error",
        Cons1 = "cons1:",
        Cons2 = "cons2:",
        CarPair = "car: pair",
        CarError = "car: error",
        CdrPair = "cdr: pair",
        CdrError = "cdr: error",
        IfTrue = "if: true",
        IfFalse = "if: false",
        IfError = "if: error",
        Mark = "wcm:",
        Emit = "out:",
        Define = "next definition",
        Finish = "finish",
    }
}

/// A transition, and where it leads.
pub type Step<'a> = (Rule, Config<'a>);

/// The `D` register.
type Top<'a> = &'a Topenv<'a>;

/// The labels of the transitions so far that are not τ: each port and value.
pub type Outputs<'a> = ArenaVec<'a, (Name, Value<'a>)>;

/// Where a run halted, and what it output on the way.
pub struct Halted<'a> {
    /// Empty after an error.
    pub defined: Defined<'a>,
    pub outputs: &'a [(Name, Value<'a>)],
}

/// The machine of the figures, with the `w-c-m` rule of the appendix's evaluator.
pub struct Paper;

impl Rules for Paper {}

/// The transitions. In each, `k` is the pair `⟨K, M⟩` of the figure's rule.
pub trait Rules: Sync {
    /// Runs from `start` until the machine halts.
    fn run<'a>(&self, lab: &'a Lab, start: Config<'a>, fuel: u64) -> Run<Halted<'a>> {
        let (mut config, mut outputs) = (start, lab.vec());
        let (mut meter, mut cycle) = (Meter::start(lab, fuel), CycleDetector::default());
        meter.show_start(|f| write!(f, "{config}"));
        let outcome = loop {
            let before = config;
            let fired = self.step(lab, before, &mut outputs).and_then(|(rule, next)| {
                config = next;
                meter.fire(rule, |f| write!(f, "{config}")).map(|()| rule)
            });
            match fired {
                Ok(rule) if lab.is_tracing() => {
                    unload::checkpoint(lab, &meter, rule, before, config)
                }
                Ok(_) => {}
                Err(outcome) => break outcome,
            }
            // Every loop passes through a call, so only those states are compared.
            let repeats = |saved: &Config<'a>| {
                saved.kont().map(Kont::depth) == config.kont().map(Kont::depth) && *saved == config
            };
            if fired == Ok(Rule::Call) && cycle.repeats(meter.steps(), repeats, || config) {
                break Outcome::Diverges;
            }
        };
        let defined = if let Config::Finished(defined) = config { defined } else { List::EMPTY };
        let halted = Halted { defined, outputs: outputs.into_bump_slice() };
        Run { outcome, steps: meter.steps(), answer: outcome.ended().then_some(halted) }
    }

    /// One transition. If there is none, the error says why.
    #[inline(always)]
    fn step<'a>(
        &self,
        lab: &'a Lab,
        config: Config<'a>,
        outputs: &mut Outputs<'a>,
    ) -> Result<Step<'a>, Outcome> {
        match config {
            Config::Expr(c, e, k, d) => self.expression(lab, c, e, k, d),
            Config::Value(v, k, d) => {
                lab.fits(v.size())?;
                self.value(lab, v, k, d, outputs)
            }
            Config::Finished(_) => Err(Outcome::Value),
            Config::Error => Err(Outcome::Error),
        }
    }

    /// Figure 3.3.
    #[inline(always)]
    fn expression<'a>(
        &self,
        lab: &'a Lab,
        c: Expr<'a>,
        e: Env<'a>,
        k: Kont<'a>,
        d: Top<'a>,
    ) -> Result<Step<'a>, Outcome> {
        let give = |v| Config::Value(v, k.unmarked(), d);
        let descend = |c1, frame| Config::Expr(c1, e.restrict(lab, &[c1]), k.push(lab, frame), d);
        Ok(match c.kind {
            Kind::Atom(atom) => (Rule::Constant, give(Value::Atom(atom))),
            Kind::App(parts) => {
                let (first, rest) = parts.split_first().ok_or(Outcome::Stuck)?;
                (Rule::App, descend(first, Frame::App(List::EMPTY, rest, e.restrict(lab, rest))))
            }
            Kind::Lambda(params, body) => {
                (Rule::Lambda, give(Value::closure(lab, params, body, e.restrict(lab, &[c]))))
            }
            Kind::Var(x) => (Rule::Var, give(e.get(x).ok_or(Outcome::Stuck)?)),
            Kind::Top(f) => match self.top_level(d, f) {
                Some(v) => (Rule::Top, give(v)),
                None => (Rule::TopError, Config::Error),
            },
            Kind::Cons(c1, c2) => {
                (Rule::Cons, descend(c1, Frame::Cons1(c2, e.restrict(lab, &[c2]))))
            }
            Kind::Car(c1) => (Rule::Car, descend(c1, Frame::Car)),
            Kind::Cdr(c1) => (Rule::Cdr, descend(c1, Frame::Cdr)),
            Kind::If(c1, c2, c3) => {
                (Rule::If, descend(c1, Frame::If(c2, c3, e.restrict(lab, &[c2, c3]))))
            }
            Kind::Wcm(key, c1, c2) => {
                let frame = Frame::Wcm(key, c2, e.restrict(lab, &[c2]));
                (
                    Rule::Wcm,
                    Config::Expr(c1, self.mark_environment(lab, e, c1), k.push(lab, frame), d),
                )
            }
            Kind::Ccm(keys) => (Rule::Ccm, give(self.project(lab, keys, k))),
            Kind::Output(port, c1) => (Rule::Output, descend(c1, Frame::Out(port))),
        })
    }

    /// `E′(f)`.
    #[inline]
    fn top_level<'a>(&self, d: Top<'a>, f: Name) -> Option<Value<'a>> {
        d.defined.iter().find(|&(name, _)| name == f).map(|(_, v)| v)
    }

    /// The environment of a mark expression. Figure 3.3 does not restrict it.
    #[inline]
    fn mark_environment<'a>(&self, lab: &'a Lab, e: Env<'a>, c1: Expr<'a>) -> Env<'a> {
        e.restrict(lab, &[c1])
    }

    /// π: for each mark table that has one of `keys`, from the innermost on, its entries.
    fn project<'a>(&self, lab: &'a Lab, keys: &[Name], k: Kont<'a>) -> Value<'a> {
        let mut tables = lab.vec();
        let marked = k.pairs().filter(|pair| !pair.marks.0.is_empty());
        tables.extend(
            marked.map(|pair| self.entries(lab, keys, pair.marks)).filter(|&v| v != Value::NULL),
        );
        Value::list(lab, &tables)
    }

    /// φ: `(list 'k V)` for each of `keys` that `marks` has.
    fn entries<'a>(&self, lab: &'a Lab, keys: &[Name], marks: Env<'a>) -> Value<'a> {
        let entry =
            |&key| Some(Value::list(lab, &[Value::Atom(Atom::Symbol(key)), marks.get(key)?]));
        keys.iter()
            .filter_map(entry)
            .rfold(Value::NULL, |rest, entry| Value::pair(lab, entry, rest))
    }

    /// Figure 3.4.
    #[inline(always)]
    fn value<'a>(
        &self,
        lab: &'a Lab,
        v: Value<'a>,
        top: Kont<'a>,
        d: Top<'a>,
        outputs: &mut Outputs<'a>,
    ) -> Result<Step<'a>, Outcome> {
        let Some(&Link { frame, rest: k, .. }) = top.link else {
            let rule = if d.rest.is_empty() { Rule::Finish } else { Rule::Define };
            return Ok((rule, Config::begin(lab, d.defined.push(lab, (d.current, v)), d.rest)));
        };
        let give = |v| Config::Value(v, k.unmarked(), d);
        let go = |c, e: Env<'a>, k| Config::Expr(c, e.restrict(lab, &[c]), k, d);
        Ok(match (frame, v) {
            (Frame::App(done, [c1, rest @ ..], e), _) => {
                let frame = Frame::App(done.push(lab, v), rest, e.restrict(lab, rest));
                (Rule::Argument, go(c1, e, k.push(lab, frame)))
            }
            (Frame::App(done, [], _), _) => self.apply(lab, done.push(lab, v), k, d)?,
            (Frame::Cons1(c, e), _) => (Rule::Cons1, go(c, e, k.push(lab, Frame::Cons2(v)))),
            (Frame::Cons2(v1), _) => (Rule::Cons2, give(Value::pair(lab, v1, v))),
            (Frame::Car, Value::Pair(pair)) => (Rule::CarPair, give(pair.car)),
            (Frame::Car, _) => (Rule::CarError, Config::Error),
            (Frame::Cdr, Value::Pair(pair)) => (Rule::CdrPair, give(pair.cdr)),
            (Frame::Cdr, _) => (Rule::CdrError, Config::Error),
            (Frame::If(c1, c2, e), _) => match self.truth(v) {
                Some(true) => (Rule::IfTrue, go(c1, e, k)),
                Some(false) => (Rule::IfFalse, go(c2, e, k)),
                None => (Rule::IfError, Config::Error),
            },
            (Frame::Wcm(key, c, e), _) => (Rule::Mark, go(c, e, self.mark(lab, k, key, v))),
            (Frame::Out(port), _) => {
                outputs.push((port, v));
                (Rule::Emit, give(Value::Atom(Atom::Boolean(false))))
            }
        })
    }

    /// The last rule for `app`. The operator is at the end of `values`.
    #[inline]
    fn apply<'a>(
        &self,
        lab: &'a Lab,
        values: List<'a, Value<'a>>,
        k: Kont<'a>,
        d: Top<'a>,
    ) -> Result<Step<'a>, Outcome> {
        let mut in_order = lab.vec();
        in_order.extend(values.iter());
        in_order.reverse();
        Ok(match in_order[..] {
            [Value::Closure(f), ref arguments @ ..] if f.params.len() == arguments.len() => {
                let bound =
                    |x| f.params.iter().rposition(|&param| param == x).map(|i| arguments[i]);
                let binding = |&x| bound(x).or(f.env.get(x)).map(|v| (x, v)).ok_or(Outcome::Stuck);
                let e = Env(lab.try_collect(f.body.free().iter().map(binding))?);
                (Rule::Call, Config::Expr(f.body, e, self.call_continuation(lab, k), d))
            }
            [Value::Atom(Atom::Primitive(p)), ref arguments @ ..] => {
                match p.apply(arguments.iter().map(|v| v.operand())) {
                    Ok(atom) => (Rule::Delta, Config::Value(Value::Atom(atom), k.unmarked(), d)),
                    Err(Outcome::Error) => (Rule::CallError, Config::Error),
                    Err(limit) => return Err(limit),
                }
            }
            _ => (Rule::CallError, Config::Error),
        })
    }

    /// A body runs in the very continuation of its call, marks and all.
    #[inline]
    fn call_continuation<'a>(&self, _: &'a Lab, k: Kont<'a>) -> Kont<'a> {
        k
    }

    /// Only a boolean may be tested.
    #[inline]
    fn truth(&self, v: Value<'_>) -> Option<bool> {
        if let Value::Atom(Atom::Boolean(truth)) = v { Some(truth) } else { None }
    }

    /// `⟨K, M[key ↦ V]⟩`.
    #[inline]
    fn mark<'a>(&self, lab: &'a Lab, k: Kont<'a>, key: Name, v: Value<'a>) -> Kont<'a> {
        Kont { marks: k.marks.with(lab, key, v), ..k }
    }
}
