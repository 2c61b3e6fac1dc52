//! What `--strategy enumerate` walks.

use crate::Production;

/// Programs over two variables and two types.
pub const PROGRAMS: &[Production] = &[
    ('e', 1, "0"),
    ('e', 1, "↑"),
    ('e', 1, "$x"),
    ('e', 1, "(λ$x:$t. $e)"),
    ('e', 1, "($e $e)"),
    ('e', 1, "(NV[$t] $e)"),
    ('e', 1, "(VN[$t] $e)"),
    ('x', 0, "x"),
    ('x', 0, "y"),
    ('t', 0, "ℕ"),
    ('t', 0, "(ℕ → ℕ)"),
];
