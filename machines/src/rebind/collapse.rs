//! `⟦u⟧`: a value with its bindings substituted out (sections 3.2 and 5.1).

use super::lookup::trimmed;
use super::{Kind, Term, Values, Var};
use crate::{Lab, List, Outcome, deep};

/// Marks go too, as in the results and the labels of the paper's examples.
pub fn collapse<'a>(lab: &'a Lab, u: Term<'a>) -> Result<Term<'a>, Outcome> {
    under(lab, u, List::EMPTY)
}

fn under<'a>(
    lab: &'a Lab,
    u: Term<'a>,
    bindings: List<'a, (Var, Term<'a>)>,
) -> Result<Term<'a>, Outcome> {
    if u.is_value(Values::Construct) && u.free().is_empty() {
        return Ok(u);
    }
    let bindings = trimmed(lab, bindings, u, |&(z, _)| z);
    let collapsed = deep(|| {
        Ok(match u.kind {
            Kind::Pair(a, b) => {
                Kind::Pair(under(lab, a, bindings)?, under(lab, b, bindings)?).term(lab)
            }
            Kind::Let(z, _, body) if !body.free().contains(&z.var) => under(lab, body, bindings)?,
            Kind::Let(z, bound, body) => {
                under(lab, body, bindings.push(lab, (z.var, under(lab, bound, bindings)?)))?
            }
            // Only a broken machine binds anything else, and unrolling that would never end.
            Kind::Letrec(_, bound, _) if !matches!(bound.kind, Kind::Lambda(..)) => {
                return Err(Outcome::Stuck);
            }
            Kind::Letrec(z, function, body) => {
                let unrolled = under(lab, function.unrolling(lab, z), bindings)?;
                under(lab, body, bindings.push(lab, (z.var, unrolled)))?
            }
            Kind::Mark(_, body) => under(lab, body, bindings)?,
            _ => {
                let binding = |&z| {
                    bindings
                        .iter()
                        .find(|&(known, _)| known == z)
                        .unwrap_or_else(|| (z, z.term(lab)))
                };
                u.substitute(lab, lab.collect(u.free().iter().map(binding)))
            }
        })
    })?;
    lab.has_room()?;
    Ok(collapsed)
}
