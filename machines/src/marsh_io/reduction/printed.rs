//! The rules that are different in the paper.

use super::{Direction, Ending, Kind, Paper, Request, Rules, Term};

/// (comm) as printed, which wants a bare channel, a bare marshalled value and a bare `λ`.
pub struct AsPrinted;

impl Rules for AsPrinted {
    fn comm_request<'a>(
        &self,
        direction: Direction,
        channel: Term<'a>,
        operand: Term<'a>,
    ) -> Request<'a, Term<'a>> {
        match (channel.kind, operand.kind) {
            (Kind::Channel(..), Kind::Marshalled(..) | Kind::Lambda(..)) => {
                Paper.comm_request(direction, channel, operand)
            }
            _ => Request::Ends(Ending::Stuck),
        }
    }
}
