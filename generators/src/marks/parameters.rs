//! Programs with parameters.

use semoracle_machines::marks::cflow::extended::{Form, Source};
use semoracle_machines::marks::{Expr, Kind};
use semoracle_machines::{Lab, Name};

use super::{KEYS, PORTS, program};
use crate::Choices;

/// A program of `marks` that binds parameters where it placed marks, and reads them where it read
/// marks.
pub fn source<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Source<'a> {
    let program = program(lab, choices);
    let mut rewrite = |kind| with_parameters(lab, choices, kind);
    Source { aspects: &[], program: program.map(lab, |body| body.transform(lab, &mut rewrite)) }
}

/// One node with no marks. It has the same shape of value as `kind`.
pub(super) fn with_parameters<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    kind: Kind<'a>,
) -> Expr<'a> {
    let read = |a| Form::Parameter(a).expr(lab);
    match kind {
        Kind::Wcm(a, value, body) => Form::Parameterize(a, value, body).expr(lab),
        Kind::Ccm(keys) => {
            let value = read(if keys.is_empty() { KEYS[0] } else { choices.pick(keys) });
            if choices.chance(50) { Kind::Output(PORTS[0], value).expr(lab) } else { value }
        }
        // Most values are thrown away, so many functions report what they see.
        Kind::Lambda(params, body) if choices.chance(30) => {
            let report = Kind::Output(PORTS[0], read(choices.pick(&KEYS[..2]))).expr(lab);
            Kind::Lambda(params, Kind::bind(lab, Name::UNUSED, report, body)).expr(lab)
        }
        _ => kind.expr(lab),
    }
}
