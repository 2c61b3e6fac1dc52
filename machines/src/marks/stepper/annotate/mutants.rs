//! Planted bugs in annotation.

use super::{Annotating, Paper, Rules};
use crate::marks::{Expr, Kind};
use crate::{Name, Variant};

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
    fn overwrite_mark<'a>(&self, _: &Annotating<'a>, body: Expr<'a>) -> Expr<'a> {
        body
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
    fn observed<'a>(&self, cx: &Annotating<'a>) -> &'a [Name] {
        &cx.observed[..1]
    }
}

struct SharesPort;

impl Rules for SharesPort {
    fn port(&self, _: &Annotating<'_>) -> Name {
        Name::letter('j')
    }
}

struct SkipsValues;

impl Rules for SkipsValues {
    fn value_breakpoint<'a>(&self, _: &Annotating<'a>, then: Expr<'a>, _: Expr<'a>) -> Expr<'a> {
        then
    }
}

struct SavesTooEarly;

impl Rules for SavesTooEarly {
    fn saved<'a>(&self, cx: &Annotating<'a>, done: usize) -> Expr<'a> {
        Paper.saved(cx, done + 1)
    }
}

struct LeavesVariablesUnquoted;

impl Rules for LeavesVariablesUnquoted {
    fn quote_variable<'a>(&self, cx: &Annotating<'a>, x: Name) -> Expr<'a> {
        Kind::Var(x).expr(cx.lab)
    }
}
