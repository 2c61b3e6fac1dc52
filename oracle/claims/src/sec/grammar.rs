//! What `--strategy enumerate` walks.

use crate::Production;

/// Terms over three variables and three sets of permissions.
pub const PROGRAMS: &[Production] = &[
    ('m', 1, "f"),
    ('m', 1, "$x"),
    ('m', 1, "fail"),
    ('m', 1, "(λ f $x. $m)"),
    ('m', 1, "($m $m)"),
    ('m', 1, "$r[$m]"),
    ('m', 1, "(grant $r in $m)"),
    ('m', 1, "(test $r then $m else $m)"),
    ('x', 0, "x"),
    ('x', 0, "y"),
    ('r', 0, "{}"),
    ('r', 0, "{a}"),
    ('r', 0, "{a, b}"),
];
