//! Planted bugs in the CM machine.

use super::{Closure, Config, Env, Kont, Markset, Paper, Pending, Rule, Rules, State, Step};
use crate::sec::{Function, Kind, Permissions, Term};
use crate::{Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "cm-frame-overwrites-table",
        about: "a frame forgets what earlier frames lacked",
        rules: &FrameOverwritesTable,
    },
    Variant {
        name: "cm-frame-keeps-grants",
        about: "a frame does not undo an earlier grant",
        rules: &FrameKeepsGrants,
    },
    Variant {
        name: "cm-operand-inherits-marks",
        about: "an operand starts with the marks that its operator left",
        rules: &OperandInheritsMarks,
    },
    Variant {
        name: "cm-denies-unused-permissions",
        about: "a frame also records permissions that the program lacks",
        rules: &DeniesUnusedPermissions,
    },
    Variant {
        name: "cm-call-pushes-frame",
        about: "every call returns through a frame of its own",
        rules: &CallPushesFrame,
    },
    Variant {
        name: "cm-markset-past-31-permissions",
        about: "a markset has room for 31 permissions, and a frame denies no others",
        rules: &NarrowMarkset,
    },
];

struct FrameOverwritesTable;

impl Rules for FrameOverwritesTable {
    fn frame<'a>(
        &self,
        s: &State<'a>,
        r: Permissions,
        m: Term<'a>,
        env: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        let marks = Markset { grant: k.marks.grant & r, no: s.permissions - r };
        Step::new(Rule::Frame, Config::Term(m, env, Kont { marks, ..k }))
    }
}

struct FrameKeepsGrants;

impl Rules for FrameKeepsGrants {
    fn frame<'a>(
        &self,
        s: &State<'a>,
        r: Permissions,
        m: Term<'a>,
        env: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        let marks = k.marks.denying(s.permissions - r - k.marks.grant);
        Step::new(Rule::Frame, Config::Term(m, env, Kont { marks, ..k }))
    }
}

struct OperandInheritsMarks;

impl Rules for OperandInheritsMarks {
    fn push<'a>(
        &self,
        s: &State<'a>,
        v: Closure<'a>,
        m: Term<'a>,
        saved: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        let mut k = k.extend(s.lab, Pending::Call(v));
        if let Config::Value(_, _, of_operator) = s.config {
            k.marks = of_operator.marks;
        }
        Step::new(Rule::Push, Config::Term(m, saved, k))
    }
}

struct DeniesUnusedPermissions;

impl Rules for DeniesUnusedPermissions {
    fn frame<'a>(
        &self,
        s: &State<'a>,
        r: Permissions,
        m: Term<'a>,
        env: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        let marks = k.marks.denying((s.permissions | Permissions::letters(u16::MAX)) - r);
        Step::new(Rule::Frame, Config::Term(m, env, Kont { marks, ..k }))
    }
}

struct CallPushesFrame;

impl Rules for CallPushesFrame {
    fn call<'a>(&self, s: &mut State<'a>, f: Closure<'a>, v: Closure<'a>, k: Kont<'a>) -> Step<'a> {
        let result = Name::letter('r');
        // The added frame calls `λ r. r`, which must not add another.
        if f.function.param == result {
            return Paper.call(s, f, v, k);
        }
        let body = Kind::Var(result).term(s.lab);
        let function = s.lab.alloc(Function { name: Name::UNUSED, param: result, body });
        let k = k.extend(s.lab, Pending::Call(Closure { function, env: Env::EMPTY }));
        Paper.call(s, f, v, k)
    }
}

struct NarrowMarkset;

impl Rules for NarrowMarkset {
    fn frame<'a>(
        &self,
        s: &State<'a>,
        r: Permissions,
        m: Term<'a>,
        env: Env<'a>,
        k: Kont<'a>,
    ) -> Step<'a> {
        const ROOM: usize = 31;
        let as_if_held = s.permissions.each().skip(ROOM).fold(r, |all, one| all | one);
        Paper.frame(s, as_if_held, m, env, k)
    }
}
