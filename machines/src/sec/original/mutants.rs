//! Planted bugs in the dynamic check.

use super::{Context, Layer, Rules, frames};
use crate::Variant;
use crate::sec::Permissions;

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "original-trusts-grants",
        about: "a grant is not cut down to its frame",
        rules: &TrustsGrants,
    },
    Variant {
        name: "original-asks-outermost-frame",
        about: "Static takes the outermost frame, not the nearest",
        rules: &AsksOutermostFrame,
    },
    Variant {
        name: "original-stops-at-frame",
        about: "the walk ends at the first frame that has the permissions",
        rules: &StopsAtFrame,
    },
    Variant {
        name: "original-stops-at-call",
        about: "the walk ends at the first pending application",
        rules: &StopsAtCall,
    },
    Variant {
        name: "original-any-permission-will-do",
        about: "a frame passes if it has one of the permissions",
        rules: &AnyPermissionWillDo,
    },
];

struct TrustsGrants;

impl Rules for TrustsGrants {
    fn statically(&self, r: Permissions, _: Context<'_>) -> Permissions {
        r
    }
}

struct AsksOutermostFrame;

impl Rules for AsksOutermostFrame {
    fn statically(&self, r: Permissions, e: Context<'_>) -> Permissions {
        frames(e).last().map_or(r, |s| r & s)
    }
}

struct StopsAtFrame;

impl Rules for StopsAtFrame {
    fn ends_walk(&self, layer: Layer<'_>) -> bool {
        matches!(layer, Layer::Frame(_))
    }
}

struct StopsAtCall;

impl Rules for StopsAtCall {
    fn ends_walk(&self, layer: Layer<'_>) -> bool {
        matches!(layer, Layer::Operator(_) | Layer::Operand(_))
    }
}

struct AnyPermissionWillDo;

impl Rules for AnyPermissionWillDo {
    fn ok(&self, r: Permissions, e: Context<'_>) -> bool {
        r.is_empty() || r.each().any(|one| super::Paper.ok(one, e))
    }
}
