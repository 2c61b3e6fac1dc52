//! The laws of sections 4.3, 4.6 and 5.1, and some equations that are no laws.
//!
//! The capitals in them are explained in [`schema`](super::schema).

use std::sync::LazyLock;

use semoracle_machines::objects::Dialect;
use semoracle_machines::{Lab, constant};

use super::schema::{NotFree, Schema};

/// The laws that hold in every dialect come first.
pub static LAWS: LazyLock<Vec<Law>> = LazyLock::new(|| constant(laws));

pub static NON_LAWS: LazyLock<Vec<NonLaw>> = LazyLock::new(|| constant(non_laws));

/// An equation that holds in the core calculus.
pub struct Law {
    pub name: &'static str,
    /// Where the paper has it.
    pub source: &'static str,
    pub schema: Schema,
    /// Side conditions without each of which it is expected to be refuted.
    pub needs: &'static [NotFree],
    /// A mutant of the small-step semantics that breaks it.
    pub kills: &'static str,
    /// Where the paper says that it fails.
    pub fails_in: Option<Dialect>,
}

/// An equation that looks like a law, and fails in the core calculus.
pub struct NonLaw {
    pub name: &'static str,
    /// Where the paper has the law that it looks like.
    pub source: &'static str,
    pub schema: Schema,
}

/// `pair(a, b)`, with `z` for self and `f` and `g` for `fst` and `snd`.
macro_rules! pair {
    ($a:literal, $b:literal $(, $suffix:literal)?) => {
        concat!(
            "[f = ς(z) ", $a, ", g = ς(z) ", $b, ", ",
            "swap = ς(s) let x = s.f in let y = s.g in (s.f ⇐ ς(t) y).g ⇐ ς(t) x]"
            $(, $suffix)?
        )
    };
}

const IN_PAIR: &[NotFree] = &[('z', 'A'), ('z', 'B')];

/// `(λ(x) B)(y)`, with an object for the function.
const ENCODED_CALL: &str =
    "let v = y in ([arg = ς(z) z.arg, val = ς(z) let x = z.arg in B].arg ⇐ ς(z) v).val";

fn laws(lab: &'static Lab) -> Vec<Law> {
    let schema = |sides, conditions| Schema::new(lab, sides, conditions);
    vec![
        Law {
            name: "proposition-8.1",
            source: "Proposition 8.1",
            schema: schema(["let x = y in B", "S(B)"], &[]),
            needs: &[],
            kills: "small-step-let-clones",
            fails_in: None,
        },
        Law {
            name: "proposition-8.2",
            source: "Proposition 8.2",
            schema: schema(["let x = A in R(x)", "R(A)"], &[('x', 'R')]),
            needs: &[('x', 'R')],
            kills: "small-step-let-clones",
            fails_in: None,
        },
        Law {
            name: "equation-17",
            source: "equation 17",
            schema: schema(["let x = A in let x = B in C", "let x = (let x = A in B) in C"], &[]),
            needs: &[],
            kills: "small-step-let-ignores-shadowing",
            fails_in: None,
        },
        Law {
            name: "proposition-9",
            source: "Proposition 9",
            schema: schema(["let x = A.l ⇐ ς(x) B in R(x.l)", "let x = A.l ⇐ ς(x) B in R(B)"], &[]),
            needs: &[],
            kills: "small-step-select-takes-first",
            fails_in: None,
        },
        Law {
            name: "proposition-10.1",
            source: "Proposition 10.1",
            schema: schema(["let x = O(B) in R(x.l)", "let x = O(B) in R(B)"], &[]),
            needs: &[],
            kills: "small-step-select-takes-first",
            fails_in: None,
        },
        Law {
            name: "proposition-10.2",
            source: "Proposition 10.2",
            schema: schema(["O(B).l", "let x = O(B) in B"], &[]),
            needs: &[],
            kills: "small-step-select-takes-first",
            fails_in: None,
        },
        Law {
            name: "proposition-10.3",
            source: "Proposition 10.3",
            schema: schema(["O(A).l ⇐ ς(x) B", "O(B)"], &[]),
            needs: &[],
            kills: "small-step-update-hits-first",
            fails_in: None,
        },
        Law {
            name: "proposition-10.4",
            source: "Proposition 10.4",
            schema: schema(["clone(O)", "O"], &[]),
            needs: &[],
            kills: "small-step-clone-dangles",
            fails_in: None,
        },
        Law {
            name: "proposition-10.5",
            source: "Proposition 10.5",
            schema: schema(["let x = O in R(clone(x))", "let x = O in R(O)"], &[('x', 'O')]),
            needs: &[('x', 'O')],
            kills: "small-step-clone-dangles",
            fails_in: None,
        },
        Law {
            name: "proposition-10.6",
            source: "Proposition 10.6",
            schema: schema(["let x = O in B", "B"], &[('x', 'B')]),
            needs: &[('x', 'B')],
            kills: "small-step-object-reuses-newest",
            fails_in: None,
        },
        Law {
            name: "proposition-10.7",
            source: "Proposition 10.7",
            schema: schema(
                ["let x = A in let y = O in B", "let y = O in let x = A in B"],
                &[('x', 'O'), ('y', 'A')],
            ),
            needs: &[('x', 'O'), ('y', 'A')],
            kills: "small-step-object-reuses-newest",
            fails_in: None,
        },
        Law {
            name: "proposition-11.1",
            source: "Proposition 11.1",
            schema: schema(["let x = A.l ⇐ ς(x) B in R(x)", "let x = A in R(x.l ⇐ ς(x) B)"], &[]),
            needs: &[],
            kills: "small-step-let-clones",
            fails_in: None,
        },
        Law {
            name: "proposition-11.2",
            source: "Proposition 11.2",
            schema: schema(["(A.l ⇐ ς(x) B).l ⇐ ς(y) C", "A.l ⇐ ς(y) C"], &[]),
            needs: &[],
            kills: "small-step-update-shifts",
            fails_in: None,
        },
        Law {
            name: "proposition-11.3",
            source: "Proposition 11.3",
            schema: schema(
                ["(y.l ⇐ ς(x) B); (z.m ⇐ ς(x) C); A", "(z.m ⇐ ς(x) C); (y.l ⇐ ς(x) B); A"],
                &[],
            ),
            needs: &[],
            kills: "small-step-update-shifts",
            fails_in: None,
        },
        Law {
            name: "proposition-11.4",
            source: "Proposition 11.4",
            schema: schema(
                ["clone(y.l ⇐ ς(x) B)", "let z = clone(y) in (y.l ⇐ ς(x) B); z.l ⇐ ς(x) B"],
                &[('z', 'B')],
            ),
            needs: &[('z', 'B')],
            kills: "small-step-clone-dangles",
            fails_in: None,
        },
        Law {
            name: "pair-fst",
            source: "section 4.3, Example 1",
            schema: schema([pair!("A", "B", ".f"), "A"], IN_PAIR),
            needs: &[('z', 'A')],
            kills: "small-step-object-reuses-newest",
            fails_in: None,
        },
        Law {
            name: "pair-snd",
            source: "section 4.3, Example 1",
            schema: schema([pair!("A", "B", ".g"), "B"], IN_PAIR),
            needs: &[('z', 'B')],
            kills: "small-step-select-takes-first",
            fails_in: None,
        },
        Law {
            name: "pair-swap",
            source: "section 4.3, Example 1",
            schema: schema([pair!("x", "y", ".swap"), pair!("y", "x")], &[]),
            needs: &[],
            kills: "small-step-update-hits-first",
            fails_in: None,
        },
        Law {
            name: "pair-swap-terms",
            source: "section 4.3, Example 1",
            schema: schema(
                [pair!("A", "B", ".swap"), concat!("let x = A in let y = B in ", pair!("y", "x"))],
                &[('z', 'A'), ('z', 'B'), ('x', 'B')],
            ),
            needs: &[('x', 'B')],
            kills: "small-step-update-hits-first",
            fails_in: None,
        },
        Law {
            name: "equation-19",
            source: "equation 19",
            schema: schema([ENCODED_CALL, "S(B)"], &[('z', 'B')]),
            needs: &[('z', 'B')],
            kills: "small-step-select-takes-first",
            fails_in: None,
        },
        Law {
            name: "equation-21",
            source: "equation 21",
            schema: schema(["let x = [] in [l = ς(s) x]", "[l = ς(s) []]"], &[]),
            needs: &[],
            kills: "small-step-object-reuses-newest",
            fails_in: None,
        },
        Law {
            name: "unused-clone",
            source: "section 4.6",
            schema: schema(["let y = clone(z) in []", "[]"], &[]),
            needs: &[],
            kills: "small-step-clone-needs-a-method",
            fails_in: Some(Dialect::FUNCTIONS),
        },
        Law {
            name: "method-order",
            source: "section 5.1",
            schema: schema(["O", "P"], &[]),
            needs: &[],
            kills: "small-step-select-takes-first",
            fails_in: Some(Dialect::OFFSETS),
        },
    ]
}

fn non_laws(lab: &'static Lab) -> Vec<NonLaw> {
    let schema = |sides, conditions| Schema::new(lab, sides, conditions);
    vec![
        NonLaw {
            name: "proposition-11.3-with-one-label",
            source: "Proposition 11.3",
            schema: schema(
                ["(y.l ⇐ ς(x) B); (z.l ⇐ ς(x) C); A", "(z.l ⇐ ς(x) C); (y.l ⇐ ς(x) B); A"],
                &[],
            ),
        },
        NonLaw {
            name: "pair-swap-unevaluated",
            source: "section 4.3, Example 1",
            schema: schema([pair!("A", "B", ".swap"), pair!("B", "A")], IN_PAIR),
        },
    ]
}
