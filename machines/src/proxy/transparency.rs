//! The identity proxy of appendix A, and the simulation relation of Figure 14.

use std::sync::LazyLock;

use super::parse::{self, LEXICON};
use super::small_step::Terms;
use super::{Binary, Constant, Heap, Kind, Raw, State, Term, Unary};
use crate::{Lab, Limits, Name, Parser, deep};

/// The field by which a handler of the meta-heap `G` is known, and which holds its target.
const TARGET: &str = "(target)";

/// `λx. proxy HRx`. It picks an operator by tests, so the handler is all that it allocates.
pub fn wrapper<'a>() -> Term<'a> {
    static WRAPPER: LazyLock<Term<'static>> = LazyLock::new(|| {
        let choose = |op: &str, result: String| format!("if o = \"{op}\" then {result} else ");
        let unary: String =
            Unary::ALL.map(|op| choose(op.spelling(), format!("{} x", op.spelling()))).concat();
        let binary = |a, b| {
            Binary::ALL
                .map(|op| choose(op.spelling(), format!("{a} {} {b}", op.spelling())))
                .concat()
        };
        let text = format!(
            "λx. proxy {{\"{TARGET}\": x, call: λy. x y, getr: λy. x[y], geti: λy. y[x], setr: λy,z. x[y] := z,
            seti: λy,z. y[x] := z, unary: λo. {unary} unit, left: λo,y. {} unit, right: λo,y. {} unit, test: λ. x}}",
            binary("x", "y"),
            binary("y", "x"),
        );
        Parser::parse(Box::leak(Box::new(Lab::new(Limits::RUN))), &LEXICON, &text, parse::expr)
            .expect("the wrapper parses")
    });
    *WRAPPER
}

/// Whether `e` has one of the two forms that can tell a value from its identity proxy.
pub fn asks_for_proxies(e: Term<'_>) -> bool {
    e.has(&mut |kind| matches!(kind, Kind::IsProxy(_)))
}

pub fn has_computed_keys(e: Term<'_>) -> bool {
    e.has(&mut |kind| matches!(kind, Kind::Record(parts) if parts.iter().step_by(2).any(|key| !matches!(key.kind, Kind::Constant(_)))))
}

/// The state with no identity proxy that `H + G, e` is related to.
///
/// An assignment through two proxies leaves `(e; v); v`, which Figure 14 does not relate to
/// `e; v`. With `merges_assignments`, it is.
pub fn erase<'a>(
    lab: &'a Lab,
    e: Term<'a>,
    heap: &Terms<'a>,
    merges_assignments: bool,
) -> State<'a> {
    let key = Raw::Constant(Constant::String(TARGET));
    let targets: Vec<_> = heap
        .records()
        .iter()
        .map(|record| record.first().filter(|field| field.0 == key).map(|field| field.1))
        .collect();
    let eraser = Eraser { lab, targets, merges_assignments };
    let mut erased = Heap::new(lab);
    for (record, _) in
        heap.records().iter().zip(&eraser.targets).filter(|(_, target)| target.is_none())
    {
        let key =
            |key| if let Raw::Address(a) = key { Raw::Address(eraser.address(a)) } else { key };
        _ = erased
            .alloc(record.iter().map(|&(index, value)| (Some(key(index)), eraser.term(value))));
    }
    State { value: Some(eraser.term(e)), heap: erased }
}

struct Eraser<'a> {
    lab: &'a Lab,
    /// For each address of `G`, the target of its proxy.
    targets: Vec<Option<Term<'a>>>,
    merges_assignments: bool,
}

impl<'a> Eraser<'a> {
    fn address(&self, a: u32) -> u32 {
        self.targets[..a as usize].iter().filter(|target| target.is_none()).count() as u32
    }

    fn term(&self, e: Term<'a>) -> Term<'a> {
        let kind = deep(|| match e.kind {
            Kind::Apply(function, wrapped) if std::ptr::eq(function, wrapper()) => {
                self.term(wrapped).kind
            }
            Kind::Proxy(h)
                if let Kind::Address(a) = h.kind
                    && let Some(target) = self.targets[a as usize] =>
            {
                self.term(target).kind
            }
            Kind::Address(a) => Kind::Address(self.address(a)),
            kind => kind.map(self.lab, |part| self.term(part)),
        });
        match kind {
            Kind::Apply(outer, first)
                if self.merges_assignments
                    && let (Kind::Lambda(Name::UNUSED, v), Kind::Apply(inner, _)) =
                        (outer.kind, first.kind)
                    && v.is_value()
                    && outer == inner =>
            {
                first
            }
            _ => kind.term(self.lab),
        }
    }
}
