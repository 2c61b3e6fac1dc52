//! Planted bugs in the translation into marks.

use super::{Paper, Rules, mark_each, newest_mark};
use crate::marks::Expr;
use crate::sec::Permissions;
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "marks-frame-grants",
        about: "a frame also marks what it has with grant",
        rules: &FrameGrants,
    },
    Variant {
        name: "marks-unmarked-is-denied",
        about: "a permission with no mark is not enabled",
        rules: &UnmarkedIsDenied,
    },
];

struct FrameGrants;

impl Rules for FrameGrants {
    fn frame<'a>(
        &self,
        lab: &'a Lab,
        all: Permissions,
        r: Permissions,
        body: Expr<'a>,
    ) -> Expr<'a> {
        Paper.frame(lab, all, r, mark_each(lab, r, true, body))
    }
}

struct UnmarkedIsDenied;

impl Rules for UnmarkedIsDenied {
    fn is_enabled<'a>(&self, lab: &'a Lab, permission: Permissions) -> Expr<'a> {
        newest_mark(lab, permission, false)
    }
}
