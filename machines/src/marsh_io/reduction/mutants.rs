//! Planted bugs in the rules of Figure 10.

use super::{Function, Paper, Rules, State, head};
use crate::rebind::{Binder, Kind, Term, collapse};
use crate::{Lab, Outcome, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "reduction-marshal-omits-library",
        about: "a marshalled value does not list the library, so a binder captures its calls",
        rules: &MarshalOmitsLibrary,
    },
    Variant {
        name: "reduction-output-gives-message",
        about: "(comm) leaves the message with the sender, not ()",
        rules: &OutputGivesMessage,
    },
    Variant {
        name: "reduction-input-drops-bindings",
        about: "(comm) forgets the bindings around the receiver's function",
        rules: &InputDropsBindings,
    },
    Variant {
        name: "reduction-label-is-open",
        about: "(lib-app) does not close its argument with the bindings around it",
        rules: &LabelIsOpen,
    },
    Variant {
        name: "reduction-ret-has-argument-type",
        about: "(lib-app) waits for a value of the argument's type",
        rules: &RetHasArgumentType,
    },
    Variant {
        name: "reduction-input-wants-bare-lambda",
        about: "(comm) does not look through the bindings around a λ",
        rules: &InputWantsBareLambda,
    },
];

struct MarshalOmitsLibrary;

impl Rules for MarshalOmitsLibrary {
    fn library<'a>(&self, _: &'a [Binder<'a>]) -> &'a [Binder<'a>] {
        &[]
    }
}

struct OutputGivesMessage;

impl Rules for OutputGivesMessage {
    fn sent<'a>(&self, _: &'a Lab, message: Term<'a>) -> Term<'a> {
        message
    }
}

struct InputDropsBindings;

impl Rules for InputDropsBindings {
    fn received<'a>(&self, lab: &'a Lab, function: Term<'a>, message: Term<'a>) -> Term<'a> {
        Paper.received(lab, head(function), message)
    }
}

struct LabelIsOpen;

impl Rules for LabelIsOpen {
    fn argument<'a>(&self, lab: &'a Lab, _: &State<'a>, u: Term<'a>) -> Result<Term<'a>, Outcome> {
        collapse(lab, u)
    }
}

struct RetHasArgumentType;

impl Rules for RetHasArgumentType {
    fn placeholder<'a>(&self, function: &Function<'a>) -> Kind<'a> {
        Kind::Return(function.takes)
    }
}

struct InputWantsBareLambda;

impl Rules for InputWantsBareLambda {
    fn may_communicate(&self, _: Term<'_>, operand: Term<'_>) -> bool {
        matches!(operand.kind, Kind::Lambda(..)) || !matches!(head(operand).kind, Kind::Lambda(..))
    }
}
