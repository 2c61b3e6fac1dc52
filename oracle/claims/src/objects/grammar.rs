//! What `--strategy enumerate` walks.

use crate::Production;

/// Programs over two variables, two labels and two offsets.
pub const PROGRAMS: &[Production] = &[
    ('a', 1, "$x"),
    ('a', 1, "[]"),
    ('a', 1, "[$l = ς($x) $a]"),
    ('a', 1, "[l = ς($x) $a, m = ς($x) $a]"),
    ('a', 1, "[m = ς($x) $a, l = ς($x) $a]"),
    ('a', 1, "$a.$s"),
    ('a', 1, "($a.$s ⇐ ς($x) $a)"),
    ('a', 1, "clone($a)"),
    ('a', 1, "(let $x = $a in $a)"),
    ('a', 1, "(λ($x) $a)"),
    ('a', 1, "$a($a)"),
    ('x', 0, "x"),
    ('x', 0, "y"),
    ('l', 0, "l"),
    ('l', 0, "m"),
    ('s', 0, "$l"),
    ('s', 0, "1"),
    ('s', 0, "2"),
];
