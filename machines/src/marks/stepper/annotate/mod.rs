//! Annotation of programs and expressions (appendix A.1).
//!
//! Our copy lacks `A_C` and `W`. They are rebuilt from the proof of Lemma 1, with marks in the
//! shape that Figure 3.9 gives and `R_K` reads.

mod context;
pub mod mutants;

pub use context::Annotating;

use super::names::Tag;
use crate::marks::{Atom, Definition, Expr, Kind, Program};
use crate::{List, Name, deep, rules};

rules! {
    /// `Annotate`, then the cases of `A_C`.
    pub enum Rule in "annotate" {
        Definition = "definition",
        Leaf = "leaf",
        Lambda = "lambda",
        App = "app",
        Cons = "cons",
        Car = "car",
        Cdr = "cdr",
        If = "if",
        Wcm = "w-c-m",
        Output = "output",
    }
}

/// The arguments of `W` that stay the same from one operand to the next.
#[derive(Clone, Copy)]
pub struct Form<'a> {
    label: Tag,
    /// The source expressions that wait for the last operand.
    tails: &'a [Expr<'a>],
    /// The list of them, quoted.
    quoted_tails: Expr<'a>,
    /// The list of bindings of the top-level variables to save.
    top_level: Expr<'a>,
    /// What runs once every operand is in its temporary.
    last: Expr<'a>,
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// `Annotate`.
    fn program<'a>(&self, cx: &Annotating<'a>, program: Program<'a>) -> Program<'a> {
        Program(self.definitions(cx, List::EMPTY, program.0))
    }

    /// Annotates `definitions`, which follow those of the names `earlier`, the latest first.
    fn definitions<'a>(
        &self,
        cx: &Annotating<'a>,
        earlier: List<'a, Name>,
        definitions: &[Definition<'a>],
    ) -> &'a [Definition<'a>] {
        let mut saved = self.top_level(cx, earlier);
        let mut later = self.quote_definitions(cx, definitions);
        cx.lab.collect(definitions.iter().map(|&Definition { name, body }| {
            cx.meter.note(Rule::Definition);
            if let Kind::Cons(_, rest) = later.kind {
                later = rest;
            }
            let body = self.operands(cx, self.outermost(cx, name, later, saved), 0, &[body]);
            saved = cx.cons(self.binding(cx, Kind::Top(name)), saved);
            Definition { name, body }
        }))
    }

    /// The form around the definition of `f`. Neighbours share the lists `later` and `top_level`.
    fn outermost<'a>(
        &self,
        cx: &Annotating<'a>,
        f: Name,
        later: Expr<'a>,
        top_level: Expr<'a>,
    ) -> Form<'a> {
        let quoted_tails = cx.cons(self.quote_node(cx, Kind::Top(f)), later);
        Form { label: Tag::Outermost, tails: &[], quoted_tails, top_level, last: cx.t(1) }
    }

    /// Any other form.
    fn form<'a>(
        &self,
        cx: &Annotating<'a>,
        label: Tag,
        tails: &[Expr<'a>],
        last: Kind<'a>,
    ) -> Form<'a> {
        let tails = cx.lab.copy(tails);
        let quoted_tails = self.quote_all(cx, tails);
        Form { label, tails, quoted_tails, top_level: cx.null, last: last.expr(cx.lab) }
    }

    /// `A_C`.
    fn expression<'a>(&self, cx: &Annotating<'a>, c: Expr<'a>) -> Expr<'a> {
        let w = |label, operands: &[_], tails: &[_], last| {
            self.operands(cx, self.form(cx, label, tails, last), 0, operands)
        };
        let e = |c| self.wrapped(cx, c);
        let (rule, annotated) = match c.kind {
            Kind::Atom(_) | Kind::Var(_) | Kind::Top(_) | Kind::Ccm(_) => (Rule::Leaf, c),
            Kind::Lambda(params, body) => {
                (Rule::Lambda, Kind::Lambda(params, e(body)).expr(cx.lab))
            }
            Kind::App(parts) => {
                (Rule::App, w(Tag::App, parts, &[], Kind::App(cx.first_temporaries(parts.len()))))
            }
            Kind::Cons(c1, c2) => {
                (Rule::Cons, w(Tag::Cons, &[c1, c2], &[], Kind::Cons(cx.t(1), cx.t(2))))
            }
            Kind::Car(c1) => (Rule::Car, w(Tag::Car, &[c1], &[], Kind::Car(cx.t(1)))),
            Kind::Cdr(c1) => (Rule::Cdr, w(Tag::Cdr, &[c1], &[], Kind::Cdr(cx.t(1)))),
            Kind::If(c1, c2, c3) => {
                (Rule::If, w(Tag::If, &[c1], &[c2, c3], Kind::If(cx.t(1), e(c2), e(c3))))
            }
            Kind::Wcm(key, c1, c2) => {
                let last = Kind::Wcm(key, cx.t(1), e(c2));
                (Rule::Wcm, w(Tag::WcmFrame, &[c1], &[cx.symbol(key), c2], last))
            }
            Kind::Output(port, c1) => {
                let last = Kind::Output(port, cx.t(1));
                (Rule::Output, w(Tag::Output, &[c1], &[cx.symbol(port)], last))
            }
        };
        cx.meter.note(rule);
        annotated
    }

    /// `W`: evaluates `operands` into the temporaries after the first `done`, each under a mark.
    fn operands<'a>(
        &self,
        cx: &Annotating<'a>,
        form: Form<'a>,
        done: usize,
        operands: &[Expr<'a>],
    ) -> Expr<'a> {
        let Some((c, rest)) = operands.split_first() else { return form.last };
        let (t, then) = self.receiver(cx, form, done, rest);
        let body = Kind::bind(cx.lab, t, self.wrapped(cx, c), then);
        Kind::Wcm(cx.names.debug, self.mark(cx, form, done, rest), body).expr(cx.lab)
    }

    /// The temporary for an operand, and what follows once it is bound.
    fn receiver<'a>(
        &self,
        cx: &Annotating<'a>,
        form: Form<'a>,
        done: usize,
        rest: &[Expr<'a>],
    ) -> (Name, Expr<'a>) {
        let then = deep(|| self.operands(cx, form, done + 1, rest));
        let step = cx.tagged(Tag::ValStep, &[cx.t(done + 1)]);
        (cx.names.temporaries[done + 1], self.breakpoint(cx, then, step))
    }

    /// The `kont-val` of Figure 3.9.
    fn mark<'a>(
        &self,
        cx: &Annotating<'a>,
        form: Form<'a>,
        done: usize,
        rest: &[Expr<'a>],
    ) -> Expr<'a> {
        let mut free = cx.lab.vec();
        for &x in rest.iter().chain(form.tails).flat_map(|c| c.free()) {
            if !free.contains(&x) {
                free.push(x);
            }
        }
        let values = cx.list(cx.first_temporaries(done));
        let bindings = self.bindings(cx, &free, form.top_level);
        cx.tagged(form.label, &[values, bindings, self.quote_all(cx, rest), form.quoted_tails])
    }

    /// `E`: `A_C` after a breakpoint that shows the expression and its variables.
    fn wrapped<'a>(&self, cx: &Annotating<'a>, c: Expr<'a>) -> Expr<'a> {
        cx.wrapped.of(c, || {
            let bindings = self.bindings(cx, c.free(), cx.null);
            let step = cx.tagged(Tag::ExpStep, &[self.quote(cx, c), bindings]);
            let body = self.breakpoint(cx, self.expression(cx, c), step);
            // A tail expression must not find the mark of the form that it came from.
            Kind::Wcm(cx.names.debug, Atom::Boolean(false).expr(cx.lab), body).expr(cx.lab)
        })
    }

    /// `B`: outputs `step` with the current marks, and goes on with `then` in tail position.
    fn breakpoint<'a>(&self, cx: &Annotating<'a>, then: Expr<'a>, step: Expr<'a>) -> Expr<'a> {
        let report = cx.list(&[step, Kind::Ccm(cx.observed).expr(cx.lab)]);
        let output = Kind::Output(cx.names.debug, report).expr(cx.lab);
        Kind::bind(cx.lab, cx.names.temporaries[0], output, then)
    }

    /// `(list Q[x] x)`.
    fn binding<'a>(&self, cx: &Annotating<'a>, variable: Kind<'a>) -> Expr<'a> {
        cx.list(&[self.quote_node(cx, variable), variable.expr(cx.lab)])
    }

    fn bindings<'a>(&self, cx: &Annotating<'a>, variables: &[Name], rest: Expr<'a>) -> Expr<'a> {
        variables.iter().rfold(rest, |rest, &x| cx.cons(self.binding(cx, Kind::Var(x)), rest))
    }

    fn top_level<'a>(&self, cx: &Annotating<'a>, names: List<'a, Name>) -> Expr<'a> {
        let mut bindings = cx.lab.vec();
        bindings.extend(names.iter().map(|f| self.binding(cx, Kind::Top(f))));
        cx.list(&bindings)
    }

    /// `Q`.
    fn quote<'a>(&self, cx: &Annotating<'a>, c: Expr<'a>) -> Expr<'a> {
        cx.quoted.of(c, || self.quote_node(cx, c.kind))
    }

    /// The cases of `Q`.
    fn quote_node<'a>(&self, cx: &Annotating<'a>, kind: Kind<'a>) -> Expr<'a> {
        let q = |c| self.quote(cx, c);
        let symbols = |names: &[Name]| cx.list(cx.lab.collect(names.iter().map(|&x| cx.symbol(x))));
        match kind {
            Kind::Atom(atom) => atom.expr(cx.lab),
            Kind::App(parts) => cx.cons(Tag::App.expr(cx.lab), self.quote_all(cx, parts)),
            Kind::Lambda(params, body) => cx.tagged(Tag::Lambda, &[symbols(params), q(body)]),
            Kind::Var(x) => cx.tagged(Tag::Var, &[cx.symbol(x)]),
            Kind::Top(f) => cx.tagged(Tag::TopVar, &[cx.symbol(f)]),
            Kind::Cons(c1, c2) => cx.tagged(Tag::Cons, &[q(c1), q(c2)]),
            Kind::Car(c) => cx.tagged(Tag::Car, &[q(c)]),
            Kind::Cdr(c) => cx.tagged(Tag::Cdr, &[q(c)]),
            Kind::If(c1, c2, c3) => cx.tagged(Tag::If, &[q(c1), q(c2), q(c3)]),
            Kind::Wcm(key, c1, c2) => cx.tagged(Tag::Wcm, &[cx.symbol(key), q(c1), q(c2)]),
            Kind::Ccm(keys) => cx.cons(Tag::Ccm.expr(cx.lab), symbols(keys)),
            Kind::Output(port, c) => cx.tagged(Tag::Output, &[cx.symbol(port), q(c)]),
        }
    }

    fn quote_all<'a>(&self, cx: &Annotating<'a>, exprs: &[Expr<'a>]) -> Expr<'a> {
        exprs.iter().rfold(cx.null, |rest, c| cx.cons(self.quote(cx, c), rest))
    }

    /// The list of `Q_D` of each.
    fn quote_definitions<'a>(&self, cx: &Annotating<'a>, all: &[Definition<'a>]) -> Expr<'a> {
        all.iter().rfold(cx.null, |rest, d| {
            cx.cons(cx.tagged(Tag::Cons, &[cx.symbol(d.name), self.quote(cx, d.body)]), rest)
        })
    }
}
