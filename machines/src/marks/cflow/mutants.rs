//! Planted bugs in the translation of aspects.

use super::extended::library::{Routine, in_new_frame};
use super::{OneCallPerMark, Paper, Rules, STACK, advised, stack};
use crate::marks::{Expr, Kind, parameters};
use crate::{Lab, Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "cflow-tail-call-hides-caller",
        about: "a mark holds only its own join point, as in section C.2",
        rules: &OneCallPerMark,
    },
    Variant {
        name: "cflow-skips-current-call",
        about: "cflow looks only under the current join point",
        rules: &SkipsCurrentCall,
    },
    Variant {
        name: "cflow-shares-key",
        about: "join points are marked under the key of parameters",
        rules: &SharesKey,
    },
    Variant {
        name: "cflow-call-pushes-frame",
        about: "the body of a procedure is not in tail position",
        rules: &CallPushesFrame,
    },
];

struct SkipsCurrentCall;

impl Rules for SkipsCurrentCall {
    fn cflow<'a>(&self, lab: &'a Lab, test: Expr<'a>) -> Expr<'a> {
        let test = Kind::Lambda(lab.copy(&[*STACK]), test).expr(lab);
        Routine::SomeTail.call(lab, &[test, Kind::Cdr(stack(lab)).expr(lab)])
    }
}

struct SharesKey;

impl Rules for SharesKey {
    fn enter<'a>(&self, lab: &'a Lab, p: Name, body: Expr<'a>) -> Expr<'a> {
        Kind::Wcm(parameters::key(), self.mark(lab, p), advised(lab, body)).expr(lab)
    }

    fn join_points<'a>(&self, lab: &'a Lab) -> Expr<'a> {
        Routine::FirstMark.on_marks(lab, parameters::key())
    }
}

struct CallPushesFrame;

impl Rules for CallPushesFrame {
    fn enter<'a>(&self, lab: &'a Lab, p: Name, body: Expr<'a>) -> Expr<'a> {
        in_new_frame(lab, Paper.enter(lab, p, body))
    }
}
