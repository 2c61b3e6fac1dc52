//! What `--strategy enumerate` walks.

use crate::Production;

/// Expressions over two variables and two keys, with calls of up to two arguments.
pub const PROGRAMS: &[Production] = &[
    ('c', 1, "0"),
    ('c', 1, "1"),
    ('c', 1, "null"),
    ('c', 1, "true"),
    ('c', 1, "false"),
    ('c', 1, "$x"),
    ('c', 1, "$p"),
    ('c', 1, "(c-c-m $k)"),
    ('c', 1, "(c-c-m k l)"),
    ('c', 1, "(lambda () $c)"),
    ('c', 1, "(lambda ($x) $c)"),
    ('c', 1, "(lambda (x y) $c)"),
    ('c', 1, "($c)"),
    ('c', 1, "($c $c)"),
    ('c', 1, "($c $c $c)"),
    ('c', 1, "(if $c $c $c)"),
    ('c', 1, "(cons $c $c)"),
    ('c', 1, "(car $c)"),
    ('c', 1, "(cdr $c)"),
    ('c', 1, "(w-c-m $k $c $c)"),
    ('c', 1, "(output j $c)"),
    ('p', 0, "+"),
    ('p', 0, "null?"),
    ('x', 0, "x"),
    ('x', 0, "y"),
    ('k', 0, "k"),
    ('k', 0, "l"),
];
