//! Planted bugs in the dynamic check.

use super::{Context, Layer, Paper, Rules, frames};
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

/// `OKₒ`, but it succeeds as soon as it has passed a layer that `is_last`.
fn ok_up_to(mut r: Permissions, mut e: Context<'_>, is_last: fn(Layer<'_>) -> bool) -> bool {
    while let Some((layer, outer)) = e.pop() {
        match layer {
            Layer::Frame(s) if !r.is_subset(s) => return false,
            Layer::Grant(s) => r = r - Paper.statically(s, outer),
            _ if is_last(layer) => break,
            _ => {}
        }
        e = outer;
    }
    true
}

struct StopsAtFrame;

impl Rules for StopsAtFrame {
    fn ok(&self, r: Permissions, e: Context<'_>) -> bool {
        ok_up_to(r, e, |layer| matches!(layer, Layer::Frame(_)))
    }
}

struct StopsAtCall;

impl Rules for StopsAtCall {
    fn ok(&self, r: Permissions, e: Context<'_>) -> bool {
        ok_up_to(r, e, |layer| matches!(layer, Layer::Operator(_) | Layer::Operand(_)))
    }
}

struct AnyPermissionWillDo;

impl Rules for AnyPermissionWillDo {
    fn ok(&self, r: Permissions, e: Context<'_>) -> bool {
        r.is_empty() || r.each().any(|one| Paper.ok(one, e))
    }
}
