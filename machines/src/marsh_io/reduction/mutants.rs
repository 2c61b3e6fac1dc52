//! Planted bugs in the rules of Figure 10.

use super::{Function, Paper, Request, Rules, Site, State, Step, head};
use crate::rebind::{Direction, Ending, Kind, Term, collapse};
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
    Variant {
        name: "reduction-library-past-6-functions",
        about: "marshalling knows only the first 6 functions of the library",
        rules: &ShortLibrary,
    },
];

struct MarshalOmitsLibrary;

impl Rules for MarshalOmitsLibrary {
    fn silent_step<'a>(&self, site: &mut Site<'a>, s: &mut State<'a>) -> Step<'a> {
        Paper.silent_step(&mut Site::new(site.lab, &[]), s)
    }
}

struct OutputGivesMessage;

impl Rules for OutputGivesMessage {
    fn comm_output<'a>(&self, _: &'a Lab, s: &mut State<'a>) {
        if let Kind::Transfer(_, _, message) = s.focus.kind {
            s.focus = message;
        }
    }
}

struct InputDropsBindings;

impl Rules for InputDropsBindings {
    fn comm_input<'a>(&self, lab: &'a Lab, s: &mut State<'a>, u: Term<'a>, message: Term<'a>) {
        Paper.comm_input(lab, s, head(u), message);
    }
}

struct LabelIsOpen;

impl Rules for LabelIsOpen {
    fn lib_app_label<'a>(
        &self,
        lab: &'a Lab,
        _: &State<'a>,
        u: Term<'a>,
    ) -> Result<Term<'a>, Outcome> {
        collapse(lab, u)
    }
}

struct RetHasArgumentType;

impl Rules for RetHasArgumentType {
    fn lib_app<'a>(&self, lab: &'a Lab, s: &mut State<'a>, function: &Function<'a>) {
        s.focus = Kind::Return(function.takes).term(lab);
    }
}

struct InputWantsBareLambda;

impl Rules for InputWantsBareLambda {
    fn comm_request<'a>(
        &self,
        direction: Direction,
        channel: Term<'a>,
        operand: Term<'a>,
    ) -> Request<'a, Term<'a>> {
        let is_lambda = |u: Term<'_>| matches!(u.kind, Kind::Lambda(..));
        if is_lambda(head(operand)) && !is_lambda(operand) {
            return Request::Ends(Ending::Stuck);
        }
        Paper.comm_request(direction, channel, operand)
    }
}

struct ShortLibrary;

impl Rules for ShortLibrary {
    fn silent_step<'a>(&self, site: &mut Site<'a>, s: &mut State<'a>) -> Step<'a> {
        site.library = &site.library[..site.library.len().min(6)];
        Paper.silent_step(site, s)
    }
}
