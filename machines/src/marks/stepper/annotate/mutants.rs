//! Planted bugs in annotation.

use super::{Annotating, Form, Paper, Rules, Tag};
use crate::marks::{Expr, Kind};
use crate::{Name, Variant, deep};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "annotate-keeps-stale-mark",
        about: "a tail expression does not overwrite the mark of its form",
        rules: &KeepsStaleMark,
    },
    Variant {
        name: "annotate-loses-tail-position",
        about: "what follows a breakpoint is not in tail position",
        rules: &LosesTailPosition,
    },
    Variant {
        name: "annotate-omits-keys",
        about: "a breakpoint does not collect the program's own marks",
        rules: &OmitsKeys,
    },
    Variant {
        name: "annotate-shares-port",
        about: "breakpoints write to the ordinary port j",
        rules: &SharesPort,
    },
    Variant {
        name: "annotate-skips-values",
        about: "there is no breakpoint after an operand",
        rules: &SkipsValues,
    },
    Variant {
        name: "annotate-saves-too-early",
        about: "a mark saves the operand that is yet to be evaluated",
        rules: &SavesTooEarly,
    },
    Variant {
        name: "annotate-leaves-variables-unquoted",
        about: "a variable is quoted as itself, like a constant",
        rules: &LeavesVariablesUnquoted,
    },
];

struct KeepsStaleMark;

impl Rules for KeepsStaleMark {
    fn wrapped<'a>(&self, cx: &Annotating<'a>, c: Expr<'a>) -> Expr<'a> {
        cx.wrapped.of(c, || {
            let bindings = self.bindings(cx, c.free(), cx.null);
            let step = cx.tagged(Tag::ExpStep, &[self.quote(cx, c), bindings]);
            self.breakpoint(cx, self.expression(cx, c), step)
        })
    }
}

struct LosesTailPosition;

impl Rules for LosesTailPosition {
    fn breakpoint<'a>(&self, cx: &Annotating<'a>, then: Expr<'a>, step: Expr<'a>) -> Expr<'a> {
        Paper.breakpoint(cx, Kind::bind(cx.lab, cx.names.temporaries[0], then, cx.t(0)), step)
    }
}

struct OmitsKeys;

impl Rules for OmitsKeys {
    fn breakpoint<'a>(&self, cx: &Annotating<'a>, then: Expr<'a>, step: Expr<'a>) -> Expr<'a> {
        let report = cx.list(&[step, Kind::Ccm(&cx.observed[..1]).expr(cx.lab)]);
        let output = Kind::Output(cx.names.debug, report).expr(cx.lab);
        Kind::bind(cx.lab, cx.names.temporaries[0], output, then)
    }
}

struct SharesPort;

impl Rules for SharesPort {
    fn breakpoint<'a>(&self, cx: &Annotating<'a>, then: Expr<'a>, step: Expr<'a>) -> Expr<'a> {
        let report = cx.list(&[step, Kind::Ccm(cx.observed).expr(cx.lab)]);
        let output = Kind::Output(Name::letter('j'), report).expr(cx.lab);
        Kind::bind(cx.lab, cx.names.temporaries[0], output, then)
    }
}

struct SkipsValues;

impl Rules for SkipsValues {
    fn receiver<'a>(
        &self,
        cx: &Annotating<'a>,
        form: Form<'a>,
        done: usize,
        rest: &[Expr<'a>],
    ) -> (Name, Expr<'a>) {
        let then = deep(|| self.operands(cx, form, done + 1, rest));
        (cx.names.temporaries[done + 1], then)
    }
}

struct SavesTooEarly;

impl Rules for SavesTooEarly {
    fn mark<'a>(
        &self,
        cx: &Annotating<'a>,
        form: Form<'a>,
        done: usize,
        rest: &[Expr<'a>],
    ) -> Expr<'a> {
        Paper.mark(cx, form, done + 1, rest)
    }
}

struct LeavesVariablesUnquoted;

impl Rules for LeavesVariablesUnquoted {
    fn quote_node<'a>(&self, cx: &Annotating<'a>, kind: Kind<'a>) -> Expr<'a> {
        if let Kind::Var(_) = kind {
            return kind.expr(cx.lab);
        }
        // `cx` remembers each quotation, so the correct rule finds the parts quoted wrongly.
        kind.for_each_child(|part| _ = self.quote(cx, part));
        Paper.quote_node(cx, kind)
    }
}
