//! What `--strategy enumerate` walks.

use crate::Production;

/// Programs over two variables, with records of at most one field.
pub const PROGRAMS: &[Production] = &[
    ('e', 1, "0"),
    ('e', 1, "true"),
    ('e', 1, "unit"),
    ('e', 1, "\"call\""),
    ('e', 1, "$x"),
    ('e', 1, "{}"),
    ('e', 1, "(λ$x. $e)"),
    ('e', 1, "($e $e)"),
    ('e', 1, "(if $e then $e else $e)"),
    ('e', 1, "(!$e)"),
    ('e', 1, "(isNum $e)"),
    ('e', 1, "($e + $e)"),
    ('e', 1, "($e = $e)"),
    ('e', 1, "{($e): $e}"),
    ('e', 1, "$e[$e]"),
    ('e', 1, "($e[$e] := $e)"),
    ('e', 1, "(proxy $e)"),
    ('e', 1, "(isProxy $e)"),
    ('x', 0, "x"),
    ('x', 0, "y"),
];
