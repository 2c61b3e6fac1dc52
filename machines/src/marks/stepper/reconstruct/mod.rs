//! Reconstruction (appendix A.1): from a value on the `debug` port to a source configuration.
//!
//! It sees the value alone. `Stuck` means that the value is not one that annotation makes.

pub mod mutants;
mod reading;

pub use reading::Reading;
use reading::{fields, symbol, tagged, uncons};

use super::evaluate_statically;
use super::names::Tag;
use crate::marks::cekd::{Closure, Config, Env, Frame, Kont, Topenv, Value};
use crate::marks::{Atom, Definition, Expr, Kind};
use crate::{List, Name, Outcome, deep, rules};

rules! {
    /// The cases of `Reconstruct`, then those of `R_K`.
    pub enum Rule in "reconstruct" {
        ValStep = "valstep",
        ExpStep = "expstep",
        App = "app",
        Cons1 = "cons1",
        Cons2 = "cons2",
        Car = "car",
        Cdr = "cdr",
        If = "if",
        Wcm = "wcm",
        Output = "output",
        Outermost = "outermost",
    }
}

type Read<T> = Result<T, Outcome>;

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// `Reconstruct`.
    fn config<'a>(&self, cx: &Reading<'a>, output: Value<'a>) -> Read<Config<'a>> {
        let [step, tables] = fields(output)?;
        match tagged(step)? {
            (Tag::ValStep, contents) => self.value_step(cx, contents, tables),
            (Tag::ExpStep, contents) => self.expression_step(cx, contents, tables),
            _ => Err(Outcome::Stuck),
        }
    }

    /// A `valstep` holds the value, and every table stands for a frame.
    fn value_step<'a>(
        &self,
        cx: &Reading<'a>,
        contents: Value<'a>,
        tables: Value<'a>,
    ) -> Read<Config<'a>> {
        cx.meter.note(Rule::ValStep);
        let [v] = fields(contents)?;
        let k = self.continuation(cx, tables)?;
        let d = self.topenv(cx, tables)?;
        Ok(Config::Value(self.value(cx, v)?, k, d))
    }

    /// An `expstep` holds the expression and its bindings. The innermost table stands for no
    /// frame: its `debug` mark is `false`, and its other marks are `M`.
    fn expression_step<'a>(
        &self,
        cx: &Reading<'a>,
        contents: Value<'a>,
        tables: Value<'a>,
    ) -> Read<Config<'a>> {
        cx.meter.note(Rule::ExpStep);
        let [c, e] = fields(contents)?;
        let (innermost, tables) = uncons(tables)?;
        let (Value::Atom(Atom::Boolean(false)), marks) = cx.split(innermost)? else {
            return Err(Outcome::Stuck);
        };
        let k = Kont { marks: self.env(cx, marks)?, ..self.continuation(cx, tables)? };
        Ok(Config::Expr(self.unquote(cx, c)?, self.env(cx, e)?, k, self.topenv(cx, tables)?))
    }

    /// `⟨R_K(tables), ∅⟩`.
    fn continuation<'a>(&self, cx: &Reading<'a>, tables: Value<'a>) -> Read<Kont<'a>> {
        let (&outermost, inner) = cx.items(tables)?.split_last().ok_or(Outcome::Stuck)?;
        cx.outermost(outermost)?;
        cx.meter.note(Rule::Outermost);
        let mut k = Kont::EMPTY;
        for &table in inner.iter().rev() {
            let (mark, marks) = cx.split(table)?;
            k.marks = self.env(cx, marks)?;
            k = k.push(cx.lab, self.frame(cx, mark)?);
        }
        Ok(k)
    }

    /// The cases of `R_K` for a frame.
    fn frame<'a>(&self, cx: &Reading<'a>, mark: Value<'a>) -> Read<Frame<'a>> {
        let (label, rest) = tagged(mark)?;
        let [values, bindings, operands, tails] = fields(rest)?;
        let e = self.env(cx, bindings)?;
        let q = |c| self.unquote(cx, c);
        let (rule, frame) = match (label, cx.items(values)?, cx.items(operands)?, cx.items(tails)?)
        {
            (Tag::App, values, _, []) => {
                let rest = self.unquote_all(cx, operands)?;
                let mut done = List::EMPTY;
                for &v in values {
                    done = done.push(cx.lab, self.value(cx, v)?);
                }
                (Rule::App, Frame::App(done, rest, e))
            }
            (Tag::Cons, [], &[c], []) => (Rule::Cons1, Frame::Cons1(q(c)?, e)),
            (Tag::Cons, &[v], [], []) => (Rule::Cons2, Frame::Cons2(self.value(cx, v)?)),
            (Tag::Car, [], [], []) => (Rule::Car, Frame::Car),
            (Tag::Cdr, [], [], []) => (Rule::Cdr, Frame::Cdr),
            (Tag::If, [], [], &[c1, c2]) => (Rule::If, Frame::If(q(c1)?, q(c2)?, e)),
            (Tag::WcmFrame, [], [], &[key, c]) => (Rule::Wcm, Frame::Wcm(symbol(key)?, q(c)?, e)),
            (Tag::Output, [], [], &[port]) => (Rule::Output, Frame::Out(symbol(port)?)),
            _ => return Err(Outcome::Stuck),
        };
        cx.meter.note(rule);
        Ok(frame)
    }

    /// `R_D`. A name that is defined twice is listed twice, both times with its latest value.
    fn topenv<'a>(&self, cx: &Reading<'a>, tables: Value<'a>) -> Read<&'a Topenv<'a>> {
        let &outermost = cx.items(tables)?.last().ok_or(Outcome::Stuck)?;
        let (bindings, tails) = cx.outermost(outermost)?;
        let (current, later) = uncons(tails)?;
        let defined = List::of(cx.lab, self.env(cx, bindings)?.0);
        let current = self.name(cx, current)?;
        Ok(cx.lab.alloc(Topenv { defined, current, rest: self.definitions(cx, later)? }))
    }

    /// `Q_D⁻¹` of each.
    fn definitions<'a>(&self, cx: &Reading<'a>, all: Value<'a>) -> Read<&'a [Definition<'a>]> {
        cx.each(all, |definition| {
            let (Tag::Cons, rest) = tagged(definition)? else { return Err(Outcome::Stuck) };
            let [f, c] = fields(rest)?;
            Ok(Definition { name: symbol(f)?, body: self.unquote(cx, c)? })
        })
    }

    /// `R_E`.
    fn env<'a>(&self, cx: &Reading<'a>, bindings: Value<'a>) -> Read<Env<'a>> {
        let binding = |entry| {
            let [x, v] = fields(entry)?;
            Ok((self.name(cx, x)?, self.value(cx, v)?))
        };
        cx.each(bindings, binding).map(Env)
    }

    /// A variable is quoted; a key is a bare symbol.
    fn name<'a>(&self, cx: &Reading<'a>, quoted: Value<'a>) -> Read<Name> {
        match self.unquote(cx, quoted)?.kind {
            Kind::Var(name) | Kind::Top(name) | Kind::Atom(Atom::Symbol(name)) => Ok(name),
            _ => Err(Outcome::Stuck),
        }
    }

    /// `A_V⁻¹`.
    fn value<'a>(&self, cx: &Reading<'a>, v: Value<'a>) -> Read<Value<'a>> {
        cx.count_node()?;
        deep(|| match v {
            Value::Atom(_) => Ok(v),
            Value::Pair(p) => {
                Ok(Value::pair(cx.lab, self.value(cx, p.car)?, self.value(cx, p.cdr)?))
            }
            Value::Closure(&Closure { params, body, env, .. }) => {
                let captured = env.0.iter().map(|&(x, v)| self.value(cx, v).map(|v| (x, v)));
                let env = Env(cx.lab.try_collect(captured)?);
                Ok(Value::closure(cx.lab, params, self.unwrap(cx, body)?, env))
            }
        })
    }

    /// `E⁻¹`. The breakpoint of `E[C]` holds `Q[C]`.
    fn unwrap<'a>(&self, cx: &Reading<'a>, wrapped: Expr<'a>) -> Read<Expr<'a>> {
        if let Kind::Wcm(_, _, breakpoint) = wrapped.kind
            && let Kind::App([_, output]) = breakpoint.kind
            && let Kind::Output(_, report) = output.kind
            && let Kind::Cons(step, _) = report.kind
            && let Kind::Cons(_, after_tag) = step.kind
            && let Kind::Cons(quoted, _) = after_tag.kind
        {
            return self.unquote(cx, evaluate_statically(cx.lab, quoted, Env::EMPTY, List::EMPTY)?);
        }
        Err(Outcome::Stuck)
    }

    /// `Q⁻¹`.
    fn unquote<'a>(&self, cx: &Reading<'a>, quoted: Value<'a>) -> Read<Expr<'a>> {
        cx.count_node()?;
        if let Value::Atom(atom) = quoted {
            return Ok(atom.expr(cx.lab));
        }
        let (tag, rest) = tagged(quoted)?;
        let q = |c| deep(|| self.unquote(cx, c));
        let kind = match (tag, cx.items(rest)?) {
            (Tag::App, [_, ..]) => Kind::App(self.unquote_all(cx, rest)?),
            (Tag::Lambda, &[params, c]) => Kind::Lambda(cx.each(params, symbol)?, q(c)?),
            (Tag::Var, &[x]) => Kind::Var(symbol(x)?),
            (Tag::TopVar, &[f]) => Kind::Top(symbol(f)?),
            (Tag::Cons, &[c1, c2]) => Kind::Cons(q(c1)?, q(c2)?),
            (Tag::Car, &[c]) => Kind::Car(q(c)?),
            (Tag::Cdr, &[c]) => Kind::Cdr(q(c)?),
            (Tag::If, &[c1, c2, c3]) => Kind::If(q(c1)?, q(c2)?, q(c3)?),
            (Tag::Wcm, &[key, c1, c2]) => Kind::Wcm(symbol(key)?, q(c1)?, q(c2)?),
            (Tag::Ccm, _) => Kind::Ccm(cx.each(rest, symbol)?),
            (Tag::Output, &[port, c]) => Kind::Output(symbol(port)?, q(c)?),
            _ => return Err(Outcome::Stuck),
        };
        Ok(kind.expr(cx.lab))
    }

    fn unquote_all<'a>(&self, cx: &Reading<'a>, list: Value<'a>) -> Read<&'a [Expr<'a>]> {
        cx.each(list, |c| deep(|| self.unquote(cx, c)))
    }
}
