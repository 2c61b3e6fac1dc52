//! Configuration annotation as appendix A.1 prints it, one group of slips at a time.

use super::{
    Annotating, Defined, Env, Form, Marked, Rules, Tag, Topenv, Value, names, receiving_frame,
};
use crate::marks::{Expr, Kind};
use crate::{List, Name};

/// `A_K` calls one temporary too few and leaves tail expressions unannotated, and `W_K` leaves
/// the values of its temporaries unannotated.
pub struct Frames;

impl Rules for Frames {
    fn app_frame<'a>(
        &self,
        cx: &Annotating<'a>,
        done: List<'a, Value<'a>>,
        rest: &[Expr<'a>],
        e: Env<'a>,
    ) -> Marked<'a> {
        let values = done.reversed(cx.lab);
        let call = Kind::App(cx.first_temporaries(values.len() + rest.len()));
        let form = cx.rules.form(cx, Tag::App, &[], call);
        self.waiting(cx, form, values, rest, self.env(cx, e), List::EMPTY)
    }

    fn if_frame<'a>(
        &self,
        cx: &Annotating<'a>,
        c1: Expr<'a>,
        c2: Expr<'a>,
        e: Env<'a>,
    ) -> Marked<'a> {
        let form = cx.rules.form(cx, Tag::If, &[c1, c2], Kind::If(cx.t(1), c1, c2));
        self.waiting(cx, form, &[], &[], self.env(cx, e), List::EMPTY)
    }

    fn wcm_frame<'a>(&self, cx: &Annotating<'a>, key: Name, c: Expr<'a>, e: Env<'a>) -> Marked<'a> {
        let last = Kind::Wcm(key, cx.t(1), c);
        let form = cx.rules.form(cx, Tag::WcmFrame, &[cx.symbol(key), c], last);
        self.waiting(cx, form, &[], &[], self.env(cx, e), List::EMPTY)
    }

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
            e = e.with(cx.lab, t, v);
        }
        receiving_frame(cx, form, values.len(), rest, e, defined)
    }
}

/// `A_K` writes `'out` where `R_K` reads `'output`.
pub struct OutputLabel;

impl Rules for OutputLabel {
    fn out_frame<'a>(&self, cx: &Annotating<'a>, port: Name) -> Marked<'a> {
        let form = cx.rules.form(cx, Tag::Out, &[cx.symbol(port)], Kind::Output(port, cx.t(1)));
        self.waiting(cx, form, &[], &[], Env::EMPTY, List::EMPTY)
    }
}

/// `A_D` omits the current definition from those that a later one saves.
pub struct Definitions;

impl Rules for Definitions {
    fn topenv<'a>(&self, cx: &Annotating<'a>, d: &Topenv<'a>) -> &'a Topenv<'a> {
        let rest = cx.rules.definitions(cx, names(cx.lab, d.defined), d.rest);
        cx.lab.alloc(Topenv { defined: self.defined(cx, d.defined), current: d.current, rest })
    }
}
