//! The algorithms of Figures 6 and 8 to 10 in our own code, and the smallest repairs of them.
//!
//! Each binds `m` to a module. The contracts on the figures' definitions are left out, because
//! section 3 gives them as documentation. Figure 9 leaves its solver open, and ours finds that
//! every condition can hold.

use semoracle_machines::proxy::extensions::Program;

use crate::proxy::cases::example;

pub const TAINT: &str = include_str!("taint.proxy");
pub const MEMBRANES: &str = include_str!("membranes.proxy");
pub const SYMBOLIC: &str = include_str!("symbolic.proxy");
pub const UNITS: &str = include_str!("units.proxy");

/// Pieces of a listing, each with what replaces it.
pub type Repair = &'static [(&'static str, &'static str)];

/// Figures 9 and 10 get the two traps that Figure 7 has.
pub const STAND_IN: Repair = &[(
    "proxy {",
    "proxy {geti: λrecord. record[entry], seti: λrecord,value. record[entry] := value,",
)];

/// A tainted index must still work, so only the table sees the stand-in.
pub const TAINT_STAND_IN: Repair = &[
    ("mark record[x]", "if record = known then record[entry] else mark record[x]"),
    (
        "record[x] := mark value",
        "if record = known then record[entry] := value else record[x] := mark value",
    ),
];

pub const TAINT_FUNCTIONS: Repair = &[("λx. known[x]", "λx. isProxy x && known[x]")];

pub const MEMBRANE_STAND_IN: Repair = &[
    ("let p = proxy", "let entry = {}; let p = proxy"),
    ("out (back record)[x]", "record[entry]"),
    ("(back record)[x] := back value", "record[entry] := value"),
];

pub const MEMBRANE_FUNCTIONS: Repair = &[
    ("twins[side][x] ||", "((isProxy x || isRecord x) && twins[side][x]) ||"),
    ("twins[side][x] := p", "(isProxy x || isRecord x) && (twins[side][x] := p)"),
];

/// The stand-in is also the operand, in place of a record or a function.
pub const MEMBRANE_OPERANDS: Repair = &[
    ("left: λop,other.", "left: λop,other. if !(isProxy x) then binaryOps[op] entry other else"),
    ("right: λop,other.", "right: λop,other. if !(isProxy x) then binaryOps[op] other entry else"),
];

pub const UNITS_ORDER: Repair = &[(
    "attach (inner.n inner.power (attach name power inner.rest))",
    "attach inner.name inner.power (attach name power inner.rest)",
)];

/// `listing` with its `repairs`, and then `client`.
pub fn program(listing: &str, repairs: &[Repair], client: &str) -> Program<'static> {
    let mut source = listing.to_owned();
    for (old, new) in repairs.concat() {
        assert!(source.contains(old), "the listing has no `{old}`");
        source = source.replace(old, new);
    }
    example(&format!("{source}{client} with identity"))
}
