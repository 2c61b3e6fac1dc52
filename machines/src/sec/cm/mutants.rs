//! Planted bugs in the CM machine.

use super::{Closure, Kont, Markset, Pending, Rules};
use crate::sec::{Function, Kind, Permissions};
use crate::{Lab, Name, Variant};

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
];

struct FrameOverwritesTable;

impl Rules for FrameOverwritesTable {
    fn frame(&self, marks: Markset, r: Permissions, all: Permissions) -> Markset {
        Markset { grant: marks.grant & r, no: all - r }
    }
}

struct FrameKeepsGrants;

impl Rules for FrameKeepsGrants {
    fn frame(&self, marks: Markset, r: Permissions, all: Permissions) -> Markset {
        marks.denying(all - r - marks.grant)
    }
}

struct OperandInheritsMarks;

impl Rules for OperandInheritsMarks {
    fn operand_marks(&self, of_operator: Markset) -> Markset {
        of_operator
    }
}

struct DeniesUnusedPermissions;

impl Rules for DeniesUnusedPermissions {
    fn frame(&self, marks: Markset, r: Permissions, all: Permissions) -> Markset {
        marks.denying((all | Permissions::letters(u16::MAX)) - r)
    }
}

struct CallPushesFrame;

impl Rules for CallPushesFrame {
    fn callee_kont<'a>(&self, lab: &'a Lab, callee: Closure<'a>, k: Kont<'a>) -> Kont<'a> {
        let result = Name::letter('r');
        if callee.function.param == result {
            return k;
        }
        let function = lab.alloc(Function {
            name: Name::UNUSED,
            param: result,
            body: Kind::Var(result).term(lab),
        });
        k.extend(lab, Pending::Call(Closure { function, env: crate::sec::cesk::Env::EMPTY }))
    }
}
