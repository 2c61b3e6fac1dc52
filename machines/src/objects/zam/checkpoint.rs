//! What the machine shows after a β-transition, in the notation that all machines share.

use std::fmt::{self, Display, Formatter};

use super::unload::{Paper, Rules as _};
use super::{Arg, Rule, State};
use crate::objects::print;
use crate::{Lab, List, Outcome};

/// Prints the term that the redex became, and the store, given the `state` that `rule` led to.
pub(super) fn show<'a>(
    f: &mut Formatter<'_>,
    lab: &'a Lab,
    rule: Rule,
    state: &State<'a>,
) -> fmt::Result {
    match Paper.unload(lab, &reduct(lab, rule, state)) {
        Ok(config) => print::checkpoint(lab, config.term, &config.store).fmt(f),
        Err(Outcome::Unknown(_)) => f.write_str("(too large to show)"),
        Err(_) => f.write_str("(does not unload)"),
    }
}

/// `state` without what belongs to the reduction context.
fn reduct<'a>(lab: &'a Lab, rule: Rule, state: &State<'a>) -> State<'a> {
    let entered = State { args: List::EMPTY, returns: List::EMPTY, ..state.clone() };
    match rule {
        Rule::BetaSelect | Rule::BetaOffsetSelect | Rule::BetaLet => entered,
        Rule::BetaApply | Rule::BetaGrab | Rule::BetaFunctionReturn => {
            State { args: List::of(lab, &[Arg::Mark]), ..entered }
        }
        _ => {
            let top = state.args.pop().map(|(top, _)| top);
            State { ops: &[], env: List::EMPTY, args: List::of(lab, top.as_slice()), ..entered }
        }
    }
}
