//! The identity proxy of appendix A, and the simulation relation of Figure 14.

use std::sync::LazyLock;

use super::heap::Record;
use super::parse::{self, LEXICON};
use super::small_step::Terms;
use super::{Binary, Constant, Heap, Kind, Raw, State, Term, Unary};
use crate::{Lab, Name, Parser, constant, deep};

/// The field by which a handler of the meta-heap `G` is known, and which holds its target.
const TARGET: &str = "(target)";

/// `λx. proxy HRx`. It picks an operator by tests, so the handler is all that it allocates.
pub fn wrapper<'a>() -> Term<'a> {
    static WRAPPER: LazyLock<Term<'static>> = LazyLock::new(|| {
        constant(|lab| Parser::parse(lab, &LEXICON, &wrapper_source(), parse::expr))
            .expect("the wrapper parses")
    });
    *WRAPPER
}

fn wrapper_source() -> String {
    let case = |op: &str, left: &str, right: &str| {
        format!("if o = \"{op}\" then {left} {op} {right} else ")
    };
    let unary = Unary::ALL.map(|op| case(op.spelling(), "", "x")).concat();
    let left = Binary::ALL.map(|op| case(op.spelling(), "x", "y")).concat();
    let right = Binary::ALL.map(|op| case(op.spelling(), "y", "x")).concat();
    format!(
        "λx. proxy {{
            \"{TARGET}\": x,
            call: λy. x y,
            getr: λy. x[y],
            geti: λy. y[x],
            setr: λy,z. x[y] := z,
            seti: λy,z. y[x] := z,
            unary: λo. {unary} unit,
            left: λo,y. {left} unit,
            right: λo,y. {right} unit,
            test: λ. x
        }}"
    )
}

/// Whether `e` has one of the two forms that can tell a value from its identity proxy.
pub fn asks_for_proxies(e: Term<'_>) -> bool {
    e.has(&mut |kind| matches!(kind, Kind::IsProxy(_)))
}

/// Whether `e` has the other: a record literal with a key that is no constant.
pub fn has_computed_keys(e: Term<'_>) -> bool {
    let is_computed = |key: &Term<'_>| !matches!(key.kind, Kind::Constant(_));
    e.has(&mut |kind| match kind {
        Kind::Record(parts) => parts.iter().step_by(2).any(is_computed),
        _ => false,
    })
}

/// Which states count as related.
#[derive(Clone, Copy, PartialEq)]
pub enum Relation {
    /// Those of Figure 14.
    AsPrinted,
    /// Also `(e; v); v`, which an assignment through two proxies leaves, and `e; v`.
    MergingAssignments,
}

/// The state with no identity proxy that `H + G, e` is related to.
pub fn erase<'a>(lab: &'a Lab, e: Term<'a>, heap: &Terms<'a>, relation: Relation) -> State<'a> {
    let targets = heap.records().iter().map(target_of).collect();
    let eraser = Eraser { lab, targets, relation };
    let mut erased = Heap::new(lab);
    for (record, target) in heap.records().iter().zip(&eraser.targets) {
        if target.is_none() {
            let fields =
                record.iter().map(|&(key, value)| (Some(eraser.key(key)), eraser.term(value)));
            // This cannot fail: the keys come from a heap, so each is an index.
            _ = erased.alloc(fields);
        }
    }
    State { value: Some(eraser.term(e)), heap: erased }
}

/// The target of an identity proxy, if `record` is the handler of one.
fn target_of<'a>(record: &Record<'a, Term<'a>>) -> Option<Term<'a>> {
    let &(key, target) = record.first()?;
    (key == Raw::Constant(Constant::String(TARGET))).then_some(target)
}

struct Eraser<'a> {
    lab: &'a Lab,
    /// For each address of `G`, the target of its proxy.
    targets: Vec<Option<Term<'a>>>,
    relation: Relation,
}

impl<'a> Eraser<'a> {
    /// Where the record at `a` is, once the handlers before it are gone.
    fn address(&self, a: u32) -> u32 {
        self.targets[..a as usize].iter().filter(|target| target.is_none()).count() as u32
    }

    fn key(&self, key: Raw<'a>) -> Raw<'a> {
        match key {
            Raw::Address(a) => Raw::Address(self.address(a)),
            _ => key,
        }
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
        if self.relation == Relation::MergingAssignments
            && let Some(merged) = without_repeated_value(kind)
        {
            return merged;
        }
        kind.term(self.lab)
    }
}

/// `e; v`, if `kind` is `(e; v); v`.
fn without_repeated_value(kind: Kind<'_>) -> Option<Term<'_>> {
    let Kind::Apply(outer, first) = kind else { return None };
    let Kind::Lambda(Name::UNUSED, v) = outer.kind else { return None };
    let Kind::Apply(inner, _) = first.kind else { return None };
    (v.is_value() && outer == inner).then_some(first)
}
