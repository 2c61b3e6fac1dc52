//! Planted bugs in the compiler.

use super::{Op, Output, Paper, Rule, Rules, Scope};
use crate::objects::{Abs, Kind, Term};
use crate::{List, Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "compiler-left-to-right",
        about: "(Trans Apply) emits the arguments from the first to the last",
        rules: &LeftToRight,
    },
    Variant {
        name: "compiler-binds-outermost",
        about: "(Trans Var) takes the farthest binder of a name",
        rules: &BindsOutermost,
    },
    Variant {
        name: "compiler-params-reversed",
        about: "(Trans Function) gives the first parameter the lowest index",
        rules: &ParamsReversed,
    },
    Variant {
        name: "compiler-grab-at-top",
        about: "(Trans Function) starts with `grab` instead of building a closure with `cur`",
        rules: &GrabAtTop,
    },
    Variant {
        name: "compiler-function-past-27-parameters",
        about: "(Trans Function) emits no `grab` for a parameter after the 27th",
        rules: &FewGrabs,
    },
    Variant {
        name: "compiler-offset-past-17-bits",
        about: "(Trans Offset Select) keeps only the low 17 bits of an offset",
        rules: &NarrowOffsets,
    },
];

struct LeftToRight;

impl Rules for LeftToRight {
    fn trans_apply<'a>(&self, out: &mut Output<'a>, xs: Scope<'a>, mut a: Term<'a>) -> Option<()> {
        let mut arguments = List::EMPTY;
        while let Kind::Apply(function, argument) = a.kind {
            a = function;
            arguments = arguments.push(out.lab, argument);
        }
        out.ops.push(Op::Pushmark);
        for argument in arguments.iter() {
            self.emit(out, xs, argument)?;
        }
        self.emit(out, xs, a)?;
        out.conclude(Rule::Apply, Op::Apply)
    }
}

struct BindsOutermost;

impl Rules for BindsOutermost {
    fn trans_var<'a>(&self, out: &mut Output<'a>, xs: Scope<'a>, x: Name) -> Option<()> {
        let (j, _) = (1..).zip(xs.iter()).filter(|&(_, y)| y == x).last()?;
        out.conclude(Rule::Var, Op::Access(j))
    }
}

struct ParamsReversed;

impl Rules for ParamsReversed {
    fn trans_function<'a>(
        &self,
        out: &mut Output<'a>,
        xs: Scope<'a>,
        mut b: Abs<'a>,
    ) -> Option<()> {
        let lab = out.lab;
        let body = out.block(|out| {
            let mut params = List::of(lab, &[b.param]);
            while let Kind::Lambda(inner) = b.body.kind {
                out.ops.push(Op::Grab);
                params = params.push(lab, inner.param);
                b = inner;
            }
            self.emit(out, params.iter().fold(xs, |xs, x| xs.push(lab, x)), b.body)?;
            out.ops.push(Op::Return);
            Some(())
        })?;
        out.conclude(Rule::Function, Op::Cur(body))
    }
}

struct GrabAtTop;

impl Rules for GrabAtTop {
    fn trans_function<'a>(
        &self,
        out: &mut Output<'a>,
        mut xs: Scope<'a>,
        mut b: Abs<'a>,
    ) -> Option<()> {
        out.conclude(Rule::Function, Op::Grab)?;
        while let Kind::Lambda(inner) = b.body.kind {
            out.ops.push(Op::Grab);
            xs = xs.push(out.lab, b.param);
            b = inner;
        }
        self.emit(out, xs.push(out.lab, b.param), b.body)?;
        out.ops.push(Op::Return);
        Some(())
    }
}

struct FewGrabs;

impl Rules for FewGrabs {
    fn trans_function<'a>(
        &self,
        out: &mut Output<'a>,
        mut xs: Scope<'a>,
        mut b: Abs<'a>,
    ) -> Option<()> {
        let body = out.block(|out| {
            let mut parameters = 1;
            while let Kind::Lambda(inner) = b.body.kind {
                parameters += 1;
                if parameters <= 27 {
                    out.ops.push(Op::Grab);
                }
                xs = xs.push(out.lab, b.param);
                b = inner;
            }
            self.emit(out, xs.push(out.lab, b.param), b.body)?;
            out.ops.push(Op::Return);
            Some(())
        })?;
        out.conclude(Rule::Function, Op::Cur(body))
    }
}

struct NarrowOffsets;

impl Rules for NarrowOffsets {
    fn trans_offset_select<'a>(
        &self,
        out: &mut Output<'a>,
        xs: Scope<'a>,
        a: Term<'a>,
        j: u32,
    ) -> Option<()> {
        Paper.trans_offset_select(out, xs, a, j % (1 << 17))
    }
}
