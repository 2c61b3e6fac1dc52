//! Annotation of configurations (appendix A.1): where the annotated program is, when the source
//! program is in a given configuration. Only the proofs need it.

pub mod mutants;
pub mod printed;

use super::annotate::{Annotating, Form};
use super::evaluate_statically;
use super::names::Tag;
use crate::marks::cekd::{Closure, Config, Defined, Env, Frame, Kont, Topenv, Value};
use crate::marks::{Atom, Expr, Kind};
use crate::{Lab, List, Name, Outcome, deep};

/// An annotated frame, and the `debug` mark to go under it.
type Marked<'a> = Result<(Frame<'a>, Value<'a>), Outcome>;

/// The definitions as the proofs use them. Those of the appendix are in [`printed`].
pub struct Paper;

impl Rules for Paper {}

/// An error means that a mark has no static value.
pub trait Rules: Sync {
    /// `A_S`.
    fn config<'a>(&self, cx: &Annotating<'a>, s: Config<'a>) -> Result<Config<'a>, Outcome> {
        Ok(match s {
            Config::Expr(c, e, k, d) => {
                let idle = Value::Atom(Atom::Boolean(false));
                let marks = self.env(cx, k.marks).with(cx.lab, cx.names.debug, idle);
                let k = Kont { marks, ..self.continuation(cx, k, d)? };
                Config::Expr(cx.rules.expression(cx, c), self.env(cx, e), k, self.topenv(cx, d))
            }
            Config::Value(v, k, d) => {
                Config::Value(self.value(cx, v), self.continuation(cx, k, d)?, self.topenv(cx, d))
            }
            Config::Finished(defined) => Config::Finished(self.defined(cx, defined)),
            Config::Error => Config::Error,
        })
    }

    /// `⟨A_K(K, D), ∅⟩`, where `k` is `⟨K, M⟩`.
    fn continuation<'a>(
        &self,
        cx: &Annotating<'a>,
        k: Kont<'a>,
        d: &Topenv<'a>,
    ) -> Result<Kont<'a>, Outcome> {
        let Some(link) = k.link else {
            return Ok(push_marked(cx, Kont::EMPTY, self.outermost(cx, d)?));
        };
        let under = deep(|| self.continuation(cx, link.rest, d))?;
        let marks = self.env(cx, link.rest.marks);
        Ok(push_marked(cx, Kont { marks, ..under }, self.frame(cx, link.frame)?))
    }

    /// The case of `A_K` that matches `frame`.
    fn frame<'a>(&self, cx: &Annotating<'a>, frame: Frame<'a>) -> Marked<'a> {
        match frame {
            Frame::App(done, rest, e) => self.app_frame(cx, done, rest, e),
            Frame::Cons1(c, e) => self.cons_frame(cx, &[], &[c], e),
            Frame::Cons2(v) => self.cons_frame(cx, &[v], &[], Env::EMPTY),
            Frame::Car => self.car_frame(cx),
            Frame::Cdr => self.cdr_frame(cx),
            Frame::If(c1, c2, e) => self.if_frame(cx, c1, c2, e),
            Frame::Wcm(key, c, e) => self.wcm_frame(cx, key, c, e),
            Frame::Out(port) => self.out_frame(cx, port),
        }
    }

    /// The call has a temporary for each part: those done, the current one, and those to come.
    fn app_frame<'a>(
        &self,
        cx: &Annotating<'a>,
        done: List<'a, Value<'a>>,
        rest: &[Expr<'a>],
        e: Env<'a>,
    ) -> Marked<'a> {
        let values = done.reversed(cx.lab);
        let call = Kind::App(cx.first_temporaries(values.len() + 1 + rest.len()));
        let form = cx.rules.form(cx, Tag::App, &[], call);
        self.waiting(cx, form, values, rest, self.env(cx, e), List::EMPTY)
    }

    /// `cons1:` has an expression to come, and `cons2:` has a value.
    fn cons_frame<'a>(
        &self,
        cx: &Annotating<'a>,
        values: &[Value<'a>],
        rest: &[Expr<'a>],
        e: Env<'a>,
    ) -> Marked<'a> {
        let form = cx.rules.form(cx, Tag::Cons, &[], Kind::Cons(cx.t(1), cx.t(2)));
        self.waiting(cx, form, values, rest, self.env(cx, e), List::EMPTY)
    }

    fn car_frame<'a>(&self, cx: &Annotating<'a>) -> Marked<'a> {
        let form = cx.rules.form(cx, Tag::Car, &[], Kind::Car(cx.t(1)));
        self.waiting(cx, form, &[], &[], Env::EMPTY, List::EMPTY)
    }

    fn cdr_frame<'a>(&self, cx: &Annotating<'a>) -> Marked<'a> {
        let form = cx.rules.form(cx, Tag::Cdr, &[], Kind::Cdr(cx.t(1)));
        self.waiting(cx, form, &[], &[], Env::EMPTY, List::EMPTY)
    }

    /// Both branches are annotated by `E`.
    fn if_frame<'a>(
        &self,
        cx: &Annotating<'a>,
        c1: Expr<'a>,
        c2: Expr<'a>,
        e: Env<'a>,
    ) -> Marked<'a> {
        let last = Kind::If(cx.t(1), cx.rules.wrapped(cx, c1), cx.rules.wrapped(cx, c2));
        let form = cx.rules.form(cx, Tag::If, &[c1, c2], last);
        self.waiting(cx, form, &[], &[], self.env(cx, e), List::EMPTY)
    }

    /// The body is annotated by `E`.
    fn wcm_frame<'a>(&self, cx: &Annotating<'a>, key: Name, c: Expr<'a>, e: Env<'a>) -> Marked<'a> {
        let last = Kind::Wcm(key, cx.t(1), cx.rules.wrapped(cx, c));
        let form = cx.rules.form(cx, Tag::WcmFrame, &[cx.symbol(key), c], last);
        self.waiting(cx, form, &[], &[], self.env(cx, e), List::EMPTY)
    }

    /// The label is the one that `R_K` reads.
    fn out_frame<'a>(&self, cx: &Annotating<'a>, port: Name) -> Marked<'a> {
        let form = cx.rules.form(cx, Tag::Output, &[cx.symbol(port)], Kind::Output(port, cx.t(1)));
        self.waiting(cx, form, &[], &[], Env::EMPTY, List::EMPTY)
    }

    /// The case of `A_K` for `⟨⟩`.
    fn outermost<'a>(&self, cx: &Annotating<'a>, d: &Topenv<'a>) -> Marked<'a> {
        let saved = cx.rules.top_level(cx, names(cx.lab, d.defined));
        let form = cx.rules.outermost(cx, d.current, cx.rules.quote_definitions(cx, d.rest), saved);
        self.waiting(cx, form, &[], &[], Env::EMPTY, self.defined(cx, d.defined))
    }

    /// `W_K`: what is left of `W` while the operand after `values` is evaluated.
    fn waiting<'a>(
        &self,
        cx: &Annotating<'a>,
        form: Form<'a>,
        values: &[Value<'a>],
        rest: &[Expr<'a>],
        e: Env<'a>,
        defined: Defined<'a>,
    ) -> Marked<'a> {
        let mut e = e;
        for (&t, &v) in cx.names.temporaries[1..].iter().zip(values) {
            e = e.with(cx.lab, t, self.value(cx, v));
        }
        receiving_frame(cx, form, values.len(), rest, e, defined)
    }

    /// `A_V`.
    fn value<'a>(&self, cx: &Annotating<'a>, v: Value<'a>) -> Value<'a> {
        deep(|| match v {
            Value::Atom(_) => v,
            Value::Closure(&Closure { params, body, env, .. }) => {
                Value::closure(cx.lab, params, cx.rules.wrapped(cx, body), self.env(cx, env))
            }
            Value::Pair(p) => Value::pair(cx.lab, self.value(cx, p.car), self.value(cx, p.cdr)),
        })
    }

    /// `A_E`.
    fn env<'a>(&self, cx: &Annotating<'a>, e: Env<'a>) -> Env<'a> {
        Env(cx.lab.collect(e.0.iter().map(|&(x, v)| (x, self.value(cx, v)))))
    }

    /// `A_E`, for the top level.
    fn defined<'a>(&self, cx: &Annotating<'a>, defined: Defined<'a>) -> Defined<'a> {
        let oldest_first = defined.reversed(cx.lab).iter();
        oldest_first.fold(List::EMPTY, |all, &(f, v)| all.push(cx.lab, (f, self.value(cx, v))))
    }

    /// `A_D`. The current name is defined by the time that the later definitions run.
    fn topenv<'a>(&self, cx: &Annotating<'a>, d: &Topenv<'a>) -> &'a Topenv<'a> {
        let earlier = names(cx.lab, d.defined).push(cx.lab, d.current);
        let rest = cx.rules.definitions(cx, earlier, d.rest);
        cx.lab.alloc(Topenv { defined: self.defined(cx, d.defined), current: d.current, rest })
    }
}

/// `under` with the `debug` mark of an annotated frame, and then that frame.
fn push_marked<'a>(
    cx: &Annotating<'a>,
    under: Kont<'a>,
    (frame, mark): (Frame<'a>, Value<'a>),
) -> Kont<'a> {
    let marks = under.marks.with(cx.lab, cx.names.debug, mark);
    Kont { marks, ..under }.push(cx.lab, frame)
}

/// The frame of the `let` that binds the next temporary. `e` has the first `done` of them.
fn receiving_frame<'a>(
    cx: &Annotating<'a>,
    form: Form<'a>,
    done: usize,
    rest: &[Expr<'a>],
    e: Env<'a>,
    defined: Defined<'a>,
) -> Marked<'a> {
    let lab = cx.lab;
    let mark = cx.rules.mark(cx, form, done, rest);
    let (t, body) = cx.rules.receiver(cx, form, done, rest);
    let receiver = Value::closure(lab, lab.copy(&[t]), body, e.restrict(lab, &[body]));
    let frame = Frame::App(List::of(lab, &[receiver]), &[], Env::EMPTY);
    Ok((frame, evaluate_statically(lab, mark, e, defined)?))
}

fn names<'a>(lab: &'a Lab, defined: Defined<'a>) -> List<'a, Name> {
    defined.reversed(lab).iter().fold(List::EMPTY, |names, &(f, _)| names.push(lab, f))
}
