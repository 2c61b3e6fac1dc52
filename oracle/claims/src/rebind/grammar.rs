//! What `--strategy enumerate` walks.

use crate::Production;

/// Expressions over two variables and two types.
pub const REBIND: &[Production] = MARSH.split_at(MARSH.len() - MARK_FORMS).0;

/// How many productions at the end of `MARSH` are about marks.
const MARK_FORMS: usize = 5;

/// The same with two marks.
pub const MARSH: &[Production] = &[
    ('e', 1, "0"),
    ('e', 1, "()"),
    ('e', 1, "$x"),
    ('e', 1, "($e, $e)"),
    ('e', 1, "(π1 $e)"),
    ('e', 1, "(π2 $e)"),
    ('e', 1, "(λ$x:$t. $e)"),
    ('e', 1, "($e $e)"),
    ('e', 1, "(let $x = $e in $e)"),
    ('e', 2, "(letrec y:int → int = λx:int. $e in $e)"),
    ('x', 0, "x"),
    ('x', 0, "y"),
    ('t', 0, "int"),
    ('t', 0, "(int → int)"),
    ('e', 1, "(mark $m in $e)"),
    ('e', 1, "(marshal $m $e)"),
    ('e', 1, "(unmarshal $m $e)"),
    ('m', 0, "M"),
    ('m', 0, "N"),
];
