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
        let ((frame, mark), under) = match k.link {
            None => (self.outermost(cx, d)?, Kont::EMPTY),
            Some(link) => {
                let under = deep(|| self.continuation(cx, link.rest, d))?;
                let marks = self.frame_marks(cx, link.rest.marks);
                (self.frame(cx, link.frame)?, Kont { marks, ..under })
            }
        };
        let marks = under.marks.with(cx.lab, cx.names.debug, mark);
        Ok(Kont { marks, ..under }.push(cx.lab, frame))
    }

    fn frame_marks<'a>(&self, cx: &Annotating<'a>, marks: Env<'a>) -> Env<'a> {
        self.env(cx, marks)
    }

    /// The cases of `A_K` for a frame.
    fn frame<'a>(&self, cx: &Annotating<'a>, frame: Frame<'a>) -> Marked<'a> {
        let w = |label, values: &[_], rest: &[_], tails: &[_], last, e| {
            let form = cx.rules.form(cx, label, tails, last);
            self.waiting(cx, form, values, rest, self.env(cx, e), List::EMPTY)
        };
        let (t1, t2, tail) = (cx.t(1), cx.t(2), |c| self.tail(cx, c));
        match frame {
            Frame::App(done, rest, e) => {
                let values = reversed(cx.lab, done);
                let call = Kind::App(cx.first_temporaries(self.width(values.len(), rest.len())));
                w(Tag::App, values, rest, &[], call, e)
            }
            Frame::Cons1(c, e) => w(Tag::Cons, &[], &[c], &[], Kind::Cons(t1, t2), e),
            Frame::Cons2(v) => w(Tag::Cons, &[v], &[], &[], Kind::Cons(t1, t2), Env::EMPTY),
            Frame::Car => w(Tag::Car, &[], &[], &[], Kind::Car(t1), Env::EMPTY),
            Frame::Cdr => w(Tag::Cdr, &[], &[], &[], Kind::Cdr(t1), Env::EMPTY),
            Frame::If(c1, c2, e) => {
                w(Tag::If, &[], &[], &[c1, c2], Kind::If(t1, tail(c1), tail(c2)), e)
            }
            Frame::Wcm(key, c, e) => {
                w(Tag::WcmFrame, &[], &[], &[cx.symbol(key), c], Kind::Wcm(key, t1, tail(c)), e)
            }
            Frame::Out(port) => {
                let last = Kind::Output(port, t1);
                w(self.output_label(), &[], &[], &[cx.symbol(port)], last, Env::EMPTY)
            }
        }
    }

    /// The parts of an application: those done, the one being evaluated, and those to come.
    fn width(&self, done: usize, to_come: usize) -> usize {
        done + 1 + to_come
    }

    fn tail<'a>(&self, cx: &Annotating<'a>, c: Expr<'a>) -> Expr<'a> {
        cx.rules.wrapped(cx, c)
    }

    fn output_label(&self) -> Tag {
        Tag::Output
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
        let (lab, temporaries) = (cx.lab, cx.names.temporaries[1..].iter());
        let e = temporaries.zip(values).fold(e, |e, (&t, &v)| e.with(lab, t, self.saved(cx, v)));
        let mark = cx.rules.mark(cx, form, values.len(), rest);
        let (t, body) = cx.rules.receiver(cx, form, values.len(), rest);
        let receiver = Value::closure(lab, lab.copy(&[t]), body, e.restrict(lab, &[body]));
        let frame = Frame::App(List::of(lab, &[receiver]), &[], Env::EMPTY);
        Ok((frame, evaluate_statically(lab, mark, e, defined)?))
    }

    /// What a temporary holds.
    fn saved<'a>(&self, cx: &Annotating<'a>, v: Value<'a>) -> Value<'a> {
        self.value(cx, v)
    }

    /// `A_V`.
    fn value<'a>(&self, cx: &Annotating<'a>, v: Value<'a>) -> Value<'a> {
        deep(|| match v {
            Value::Atom(_) => v,
            Value::Closure(&Closure { params, body, env, .. }) => {
                Value::closure(cx.lab, params, cx.rules.wrapped(cx, body), self.captured(cx, env))
            }
            Value::Pair(p) => Value::pair(cx.lab, self.value(cx, p.car), self.value(cx, p.cdr)),
        })
    }

    fn captured<'a>(&self, cx: &Annotating<'a>, e: Env<'a>) -> Env<'a> {
        self.env(cx, e)
    }

    /// `A_E`.
    fn env<'a>(&self, cx: &Annotating<'a>, e: Env<'a>) -> Env<'a> {
        Env(cx.lab.collect(e.0.iter().map(|&(x, v)| (x, self.value(cx, v)))))
    }

    /// `A_E`, for the top level.
    fn defined<'a>(&self, cx: &Annotating<'a>, defined: Defined<'a>) -> Defined<'a> {
        let oldest_first = reversed(cx.lab, defined).iter();
        oldest_first.fold(List::EMPTY, |all, &(f, v)| all.push(cx.lab, (f, self.value(cx, v))))
    }

    /// `A_D`.
    fn topenv<'a>(&self, cx: &Annotating<'a>, d: &Topenv<'a>) -> &'a Topenv<'a> {
        let rest = cx.rules.definitions(cx, self.earlier(cx.lab, d), d.rest);
        cx.lab.alloc(Topenv { defined: self.defined(cx, d.defined), current: d.current, rest })
    }

    /// The names that are defined when the next definition starts.
    fn earlier<'a>(&self, lab: &'a Lab, d: &Topenv<'a>) -> List<'a, Name> {
        names(lab, d.defined).push(lab, d.current)
    }
}

fn reversed<'a, T: Copy>(lab: &'a Lab, list: List<'a, T>) -> &'a [T] {
    let mut items = lab.vec();
    items.extend(list.iter());
    items.reverse();
    items.into_bump_slice()
}

fn names<'a>(lab: &'a Lab, defined: Defined<'a>) -> List<'a, Name> {
    reversed(lab, defined).iter().fold(List::EMPTY, |names, &(f, _)| names.push(lab, f))
}
