//! The rules that are different in the paper.

use super::{Kind, Rules, Term};

/// (comm) as printed, which wants a bare channel, a bare marshalled value and a bare `λ`.
pub struct AsPrinted;

impl Rules for AsPrinted {
    fn may_communicate(&self, channel: Term<'_>, operand: Term<'_>) -> bool {
        matches!(
            (channel.kind, operand.kind),
            (Kind::Channel(..), Kind::Marshalled(..) | Kind::Lambda(..))
        )
    }
}
