//! The CEKD machine (Figures 3.3 and 3.4), which defines the calculus.
//!
//! The figures' rules have no names. Those of Figure 3.3 are named here after their expression,
//! and those of Figure 3.4 after their frame.

pub mod mutants;
mod print;
pub mod printed;
mod registers;
mod state;
pub mod unload;

pub use registers::Registers;
pub use state::{Closure, Config, Defined, Env, Frame, Kont, Link, Pair, Topenv, Value};

use super::{Atom, Expr, Kind, Primitive};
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

/// The labels of the transitions so far that are not τ: each port and value.
pub type Outputs<'a> = ArenaVec<'a, (Name, Value<'a>)>;

/// Where a run halted, and what it output on the way.
pub struct Halted<'a> {
    /// Empty after an error.
    pub defined: Defined<'a>,
    pub outputs: &'a [(Name, Value<'a>)],
}

/// The transition to `error` by `rule`, which cannot use `v`.
fn refuse<'a>(lab: &Lab, rule: Rule, expectation: &str, v: Value<'a>) -> Step<'a> {
    lab.explain(|f| write!(f, "{expectation}, given {v}"));
    (rule, Config::Error)
}

/// The machine of the figures, with the `w-c-m` rule of the appendix's evaluator.
pub struct Paper;

impl Rules for Paper {}

/// The transitions. In each, `r` holds the `⟨K, M⟩` and the `D` of the figure's rule.
pub trait Rules: Sync {
    /// A constant is its own value.
    #[inline]
    fn constant<'a>(&self, r: Registers<'a>, atom: Atom) -> Step<'a> {
        (Rule::Constant, r.give(Value::Atom(atom)))
    }

    /// An application starts with its operator.
    #[inline]
    fn app<'a>(
        &self,
        r: Registers<'a>,
        c1: Expr<'a>,
        rest: &'a [Expr<'a>],
        e: Env<'a>,
    ) -> Step<'a> {
        let frame = Frame::App(List::EMPTY, rest, e.restrict(r.lab, rest));
        (Rule::App, r.push(frame).evaluate(c1, e))
    }

    /// A function captures its free variables, and no others. `c` is `(lambda params body)`.
    #[inline]
    fn lambda<'a>(
        &self,
        r: Registers<'a>,
        c: Expr<'a>,
        params: &'a [Name],
        body: Expr<'a>,
        e: Env<'a>,
    ) -> Step<'a> {
        let captured = e.restrict(r.lab, &[c]);
        (Rule::Lambda, r.give(Value::closure(r.lab, params, body, captured)))
    }

    /// A variable gives `E(x)`.
    #[inline]
    fn variable<'a>(&self, r: Registers<'a>, x: Name, e: Env<'a>) -> Result<Step<'a>, Outcome> {
        let v = e.get(x).ok_or(Outcome::Stuck)?;
        Ok((Rule::Var, r.give(v)))
    }

    /// A top-level name gives `E′(f)`. It is an error before its definition has run.
    #[inline]
    fn top_level<'a>(&self, r: Registers<'a>, f: Name) -> Step<'a> {
        match r.d.defined.iter().find(|&(name, _)| name == f) {
            Some((_, v)) => (Rule::Top, r.give(v)),
            None => {
                r.lab.explain(|out| write!(out, "{f}: used before its definition has run"));
                (Rule::TopError, Config::Error)
            }
        }
    }

    /// A `cons` starts with its first part.
    #[inline]
    fn cons<'a>(&self, r: Registers<'a>, c1: Expr<'a>, c2: Expr<'a>, e: Env<'a>) -> Step<'a> {
        let frame = Frame::Cons1(c2, e.restrict(r.lab, &[c2]));
        (Rule::Cons, r.push(frame).evaluate(c1, e))
    }

    /// A `car` waits for its pair.
    #[inline]
    fn car<'a>(&self, r: Registers<'a>, c1: Expr<'a>, e: Env<'a>) -> Step<'a> {
        (Rule::Car, r.push(Frame::Car).evaluate(c1, e))
    }

    /// A `cdr` waits for its pair.
    #[inline]
    fn cdr<'a>(&self, r: Registers<'a>, c1: Expr<'a>, e: Env<'a>) -> Step<'a> {
        (Rule::Cdr, r.push(Frame::Cdr).evaluate(c1, e))
    }

    /// An `if` starts with its test.
    #[inline]
    fn conditional<'a>(
        &self,
        r: Registers<'a>,
        c1: Expr<'a>,
        c2: Expr<'a>,
        c3: Expr<'a>,
        e: Env<'a>,
    ) -> Step<'a> {
        let frame = Frame::If(c2, c3, e.restrict(r.lab, &[c2, c3]));
        (Rule::If, r.push(frame).evaluate(c1, e))
    }

    /// A `w-c-m` starts with its mark, in an environment that is restricted as in appendix A.2.
    #[inline]
    fn wcm<'a>(
        &self,
        r: Registers<'a>,
        key: Name,
        c1: Expr<'a>,
        c2: Expr<'a>,
        e: Env<'a>,
    ) -> Step<'a> {
        let frame = Frame::Wcm(key, c2, e.restrict(r.lab, &[c2]));
        (Rule::Wcm, r.push(frame).evaluate(c1, e))
    }

    /// A `c-c-m` gives the marks that the continuation has for its keys.
    #[inline]
    fn ccm<'a>(&self, r: Registers<'a>, keys: &[Name]) -> Step<'a> {
        (Rule::Ccm, r.give(self.project(r.lab, keys, r.k)))
    }

    /// An `output` waits for its value.
    #[inline]
    fn output<'a>(&self, r: Registers<'a>, port: Name, c1: Expr<'a>, e: Env<'a>) -> Step<'a> {
        (Rule::Output, r.push(Frame::Out(port)).evaluate(c1, e))
    }

    /// π: for each mark table that has one of `keys`, from the innermost on, its entries.
    fn project<'a>(&self, lab: &'a Lab, keys: &[Name], k: Kont<'a>) -> Value<'a> {
        let mut tables = lab.vec();
        for pair in k.pairs().filter(|pair| !pair.marks.0.is_empty()) {
            let entries = self.entries(lab, keys, pair.marks);
            if entries != Value::NULL {
                tables.push(entries);
            }
        }
        Value::list(lab, &tables)
    }

    /// φ: `(list 'k V)` for each of `keys` that `marks` has.
    fn entries<'a>(&self, lab: &'a Lab, keys: &[Name], marks: Env<'a>) -> Value<'a> {
        let mut entries = Value::NULL;
        for &key in keys.iter().rev() {
            if let Some(v) = marks.get(key) {
                let entry = Value::list(lab, &[Value::Atom(Atom::Symbol(key)), v]);
                entries = Value::pair(lab, entry, entries);
            }
        }
        entries
    }

    /// `app:` with parts to come goes on to the next one, which is `c1`.
    #[inline]
    fn next_argument<'a>(
        &self,
        r: Registers<'a>,
        done: List<'a, Value<'a>>,
        c1: Expr<'a>,
        rest: &'a [Expr<'a>],
        e: Env<'a>,
    ) -> Step<'a> {
        let frame = Frame::App(done, rest, e.restrict(r.lab, rest));
        (Rule::Argument, r.push(frame).evaluate(c1, e))
    }

    /// `app:` of a closure runs its body in the very continuation of the call, marks and all.
    #[inline]
    fn call<'a>(
        &self,
        r: Registers<'a>,
        f: &Closure<'a>,
        arguments: &[Value<'a>],
    ) -> Result<Step<'a>, Outcome> {
        if f.params.len() != arguments.len() {
            let (expected, given) = (f.params.len(), arguments.len());
            let plural = if expected == 1 { "" } else { "s" };
            r.lab.explain(|f| {
                write!(f, "application: expected {expected} argument{plural}, given {given}")
            });
            return Ok((Rule::CallError, Config::Error));
        }
        let binding = |&x: &Name| match f.params.iter().rposition(|&param| param == x) {
            Some(index) => Ok((x, arguments[index])),
            None => f.env.get(x).map(|v| (x, v)).ok_or(Outcome::Stuck),
        };
        let e = Env(r.lab.try_collect(f.body.free().iter().map(binding))?);
        Ok((Rule::Call, Config::Expr(f.body, e, r.k, r.d)))
    }

    /// `app:` of a primitive gives what δ does.
    #[inline]
    fn delta<'a>(
        &self,
        r: Registers<'a>,
        p: Primitive,
        arguments: &[Value<'a>],
    ) -> Result<Step<'a>, Outcome> {
        let result = p.apply(arguments.iter().map(|v| v.operand()));
        match result.inspect_err(|&outcome| r.lab.explain(|f| p.explain(f, outcome, arguments))) {
            Ok(atom) => Ok((Rule::Delta, r.give(Value::Atom(atom)))),
            Err(Outcome::Error) => Ok((Rule::CallError, Config::Error)),
            Err(limit) => Err(limit),
        }
    }

    /// `cons1:` keeps the first part, and goes on to the second.
    #[inline]
    fn cons1_frame<'a>(
        &self,
        r: Registers<'a>,
        v1: Value<'a>,
        c2: Expr<'a>,
        e: Env<'a>,
    ) -> Step<'a> {
        (Rule::Cons1, r.push(Frame::Cons2(v1)).evaluate(c2, e))
    }

    /// `cons2:` makes the pair.
    #[inline]
    fn cons2_frame<'a>(&self, r: Registers<'a>, v1: Value<'a>, v2: Value<'a>) -> Step<'a> {
        (Rule::Cons2, r.give(Value::pair(r.lab, v1, v2)))
    }

    /// `car:` takes only a pair.
    #[inline]
    fn car_frame<'a>(&self, r: Registers<'a>, v: Value<'a>) -> Step<'a> {
        let Value::Pair(pair) = v else {
            return refuse(r.lab, Rule::CarError, "car: expected a pair", v);
        };
        (Rule::CarPair, r.give(pair.car))
    }

    /// `cdr:` takes only a pair.
    #[inline]
    fn cdr_frame<'a>(&self, r: Registers<'a>, v: Value<'a>) -> Step<'a> {
        let Value::Pair(pair) = v else {
            return refuse(r.lab, Rule::CdrError, "cdr: expected a pair", v);
        };
        (Rule::CdrPair, r.give(pair.cdr))
    }

    /// `if:` takes only a boolean, and its branch is in tail position.
    #[inline]
    fn if_frame<'a>(
        &self,
        r: Registers<'a>,
        v: Value<'a>,
        c1: Expr<'a>,
        c2: Expr<'a>,
        e: Env<'a>,
    ) -> Step<'a> {
        match v {
            Value::Atom(Atom::Boolean(true)) => (Rule::IfTrue, r.evaluate(c1, e)),
            Value::Atom(Atom::Boolean(false)) => (Rule::IfFalse, r.evaluate(c2, e)),
            _ => refuse(r.lab, Rule::IfError, "if: without `#lang racket`, expected a boolean", v),
        }
    }

    /// `wcm:` runs the body in `⟨K, M[key ↦ V]⟩`.
    #[inline]
    fn wcm_frame<'a>(
        &self,
        r: Registers<'a>,
        key: Name,
        v: Value<'a>,
        c: Expr<'a>,
        e: Env<'a>,
    ) -> Step<'a> {
        let k = Kont { marks: r.k.marks.with(r.lab, key, v), ..r.k };
        (Rule::Mark, Registers { k, ..r }.evaluate(c, e))
    }

    /// `out:` labels the transition with its port and value, and gives `false`.
    #[inline]
    fn out_frame<'a>(
        &self,
        r: Registers<'a>,
        port: Name,
        v: Value<'a>,
        outputs: &mut Outputs<'a>,
    ) -> Step<'a> {
        outputs.push((port, v));
        (Rule::Emit, r.give(Value::Atom(Atom::Boolean(false))))
    }

    /// `⟨⟩` ends a definition. The next one starts, if there is one.
    #[inline]
    fn end_definition<'a>(&self, lab: &'a Lab, v: Value<'a>, d: &Topenv<'a>) -> Step<'a> {
        let rule = if d.rest.is_empty() { Rule::Finish } else { Rule::Define };
        let defined = d.defined.push(lab, (d.current, v));
        (rule, Config::begin(lab, defined, d.rest))
    }

    /// The rule of Figure 3.3 that matches `c`.
    #[inline(always)]
    fn expression<'a>(
        &self,
        r: Registers<'a>,
        c: Expr<'a>,
        e: Env<'a>,
    ) -> Result<Step<'a>, Outcome> {
        Ok(match c.kind {
            Kind::Atom(atom) => self.constant(r, atom),
            Kind::App([]) => return Err(Outcome::Stuck),
            Kind::App([c1, rest @ ..]) => self.app(r, c1, rest, e),
            Kind::Lambda(params, body) => self.lambda(r, c, params, body, e),
            Kind::Var(x) => self.variable(r, x, e)?,
            Kind::Top(f) => self.top_level(r, f),
            Kind::Cons(c1, c2) => self.cons(r, c1, c2, e),
            Kind::Car(c1) => self.car(r, c1, e),
            Kind::Cdr(c1) => self.cdr(r, c1, e),
            Kind::If(c1, c2, c3) => self.conditional(r, c1, c2, c3, e),
            Kind::Wcm(key, c1, c2) => self.wcm(r, key, c1, c2, e),
            Kind::Ccm(keys) => self.ccm(r, keys),
            Kind::Output(port, c1) => self.output(r, port, c1, e),
        })
    }

    /// The rule of Figure 3.4 that matches the innermost frame of `top`.
    #[inline(always)]
    fn value<'a>(
        &self,
        lab: &'a Lab,
        v: Value<'a>,
        top: Kont<'a>,
        d: &'a Topenv<'a>,
        outputs: &mut Outputs<'a>,
    ) -> Result<Step<'a>, Outcome> {
        let Some(link) = top.link else { return Ok(self.end_definition(lab, v, d)) };
        let r = Registers { lab, k: link.rest, d };
        Ok(match link.frame {
            Frame::App(done, [c1, rest @ ..], e) => {
                self.next_argument(r, done.push(lab, v), c1, rest, e)
            }
            Frame::App(done, [], _) => match done.push(lab, v).reversed(lab) {
                [Value::Closure(f), arguments @ ..] => self.call(r, f, arguments)?,
                [Value::Atom(Atom::Primitive(p)), arguments @ ..] => {
                    self.delta(r, *p, arguments)?
                }
                [f, ..] => refuse(lab, Rule::CallError, "application: expected a function", *f),
                [] => return Err(Outcome::Stuck),
            },
            Frame::Cons1(c2, e) => self.cons1_frame(r, v, c2, e),
            Frame::Cons2(v1) => self.cons2_frame(r, v1, v),
            Frame::Car => self.car_frame(r, v),
            Frame::Cdr => self.cdr_frame(r, v),
            Frame::If(c1, c2, e) => self.if_frame(r, v, c1, c2, e),
            Frame::Wcm(key, c, e) => self.wcm_frame(r, key, v, c, e),
            Frame::Out(port) => self.out_frame(r, port, v, outputs),
        })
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
            Config::Expr(c, e, k, d) => self.expression(Registers { lab, k, d }, c, e),
            Config::Value(v, k, d) => {
                lab.fits(v.size())?;
                self.value(lab, v, k, d, outputs)
            }
            Config::Finished(_) => Err(Outcome::Value),
            Config::Error => Err(Outcome::Error),
        }
    }

    /// Runs from `start` until the machine halts.
    fn run<'a>(&self, lab: &'a Lab, start: Config<'a>, fuel: u64) -> Run<Halted<'a>> {
        let mut config = start;
        let mut outputs = lab.vec();
        let mut meter = Meter::start(lab, fuel);
        let mut cycle = CycleDetector::default();
        meter.show_start(|f| write!(f, "{config}"));
        let outcome = loop {
            let before = config;
            let (rule, next) = match self.step(lab, before, &mut outputs) {
                Ok(step) => step,
                Err(outcome) => break outcome,
            };
            config = next;
            meter.show_redex(|f| write!(f, "{}", before.around_control()));
            if let Err(limit) = meter.fire(rule, |f| write!(f, "{config}")) {
                break limit;
            }
            if lab.is_tracing() {
                unload::checkpoint(lab, &meter, rule, before, config);
            }
            // Every loop passes through a call, so only those states are compared.
            let repeats = |saved: &Config<'a>| {
                saved.kont().map(Kont::depth) == config.kont().map(Kont::depth) && *saved == config
            };
            if rule == Rule::Call && cycle.repeats(meter.steps(), repeats, || config) {
                break Outcome::Diverges;
            }
        };
        let defined = if let Config::Finished(defined) = config { defined } else { List::EMPTY };
        let halted = Halted { defined, outputs: outputs.into_bump_slice() };
        Run { outcome, steps: meter.steps(), answer: outcome.ended().then_some(halted) }
    }
}
