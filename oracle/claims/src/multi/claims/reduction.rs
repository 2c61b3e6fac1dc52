//! Soundness and determinism, over every path of the reduction relation.

use semoracle_generators::multi as generate;
use semoracle_machines::multi::typing::has_type;
use semoracle_machines::multi::{Kind, Language, Program, Signature, Term};
use semoracle_machines::{AnyRule, Lab, Limits};

use super::{causes, modest_program};
use crate::multi::cases::Programs;
use crate::multi::{Multi, cite};
use crate::{Claim, Discovery, Failure, Grade, Pass, Side, Verdict};

/// How many terms of a reduction graph are inspected.
const EXPLORED: usize = 160;

pub fn claims<const IS_SECOND: bool>() -> Vec<Claim<Multi<IS_SECOND>>> {
    let mut claims = vec![soundness(), determinism()];
    if IS_SECOND {
        claims.push(determinism_as_printed());
    }
    claims
}

fn soundness<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    Claim::new::<Programs>(
        either("multi/theorem-2.1", "multi/soundness-2"),
        modest_program,
        is_sound,
    )
    .states(
        cite(either("Theorem 2.1", "Figure 4, for which it states no such theorem")),
        "Every reduct keeps its type, and only a value or ↑ has no reduct. We follow each \
             program through at most 160 terms.",
    )
    .kills(either("reduction-wrapper-swaps-types", "reduction-wrapper-drops-boundary"))
    .cases(10_000)
}

fn determinism<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    let either = Multi::<IS_SECOND>::either;
    let id = either("multi/determinism", "multi/determinism-2");
    Claim::new::<Programs>(id, modest_program, has_one_path)
        .states(
            cite(either("section 2.1", "Figure 4, without its third rule")),
            "A term has at most one reduct, and the machine takes as many steps as that path has.",
        )
        .kills(either("reduction-contexts-overlap", "reduction-boundary-may-force"))
        .cases(20_000)
}

fn determinism_as_printed<const IS_SECOND: bool>() -> Claim<Multi<IS_SECOND>> {
    Claim::new::<Programs>("multi/determinism-2-as-printed", generate::with_overlap, has_one_result)
        .states(
            cite("Figure 4, of which it does not claim this"),
            "A program of type ℕ has one result, whichever rule is used where two overlap.",
        )
        .graded(Grade::Remark, Discovery::Aimed, causes::RULES_OVERLAP)
        .fails_with("the program has two results")
        .repaired_by("multi/determinism-2")
}

type Reducts<'a> = [(AnyRule, Term<'a>)];

impl<const IS_SECOND: bool> Multi<IS_SECOND> {
    /// Has `inspect` look at each term that `start` reaches, with the number of its next
    /// step and its reducts. If `cancels`, those are by the third rule of Figure 4 too. Gives
    /// the number of terms, or `None` if there are too many to inspect.
    fn explore<'a>(
        &self,
        lab: &'a Lab,
        start: Term<'a>,
        cancels: bool,
        mut inspect: impl FnMut(u64, Term<'a>, &Reducts<'a>) -> Result<(), Failure>,
    ) -> Result<Option<usize>, Failure> {
        let mut pending = vec![(1, start)];
        let mut seen = vec![start];
        let mut nodes = 0;
        while let Some((step, e)) = pending.pop() {
            // However large one term may be, all together get no more than they do in a search.
            nodes += e.size();
            let is_too_much = step > 1 && nodes > EXPLORED * Limits::SEARCH.size;
            if seen.len() > EXPLORED || is_too_much || lab.fits(e.size()).is_err() {
                return Ok(None);
            }
            let reducts = self.reduction.successors(lab, Self::EMBEDDING, cancels, e);
            inspect(step, e, &reducts)?;
            for (_, reduct) in reducts {
                if !seen.contains(&reduct) {
                    seen.push(reduct);
                    pending.push((step + 1, reduct));
                }
            }
        }
        Ok(Some(seen.len()))
    }

    /// The ends of the paths from `start`, by all the rules as printed. `None` if there are too
    /// many to follow.
    pub(super) fn results<'a>(&self, lab: &'a Lab, start: Term<'a>) -> Option<Vec<Term<'a>>> {
        let mut ends = Vec::new();
        let explored = self.explore(lab, start, IS_SECOND, |_, e, reducts| {
            if reducts.is_empty() && is_result(e) {
                ends.push(e);
            }
            Ok(())
        });
        explored.ok()?.map(|_| ends)
    }
}

/// What a graph of so many terms is worth.
fn worth(explored: Option<usize>) -> Pass {
    Pass::when(explored.is_some_and(|terms| terms > 3))
}

fn is_result(e: Term<'_>) -> bool {
    e.is_value() || e.kind == Kind::Bottom
}

/// Whether a sum in `e` may need more than 64 bits, which is our limit and not the paper's.
fn may_overflow(e: Term<'_>) -> bool {
    e.has(&mut |kind| matches!(kind, Kind::Number(n) if n > u64::MAX / 2))
}

fn is_sound<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Verdict {
    let Signature { ty, .. } = Signature::of(lab, Language::ByName, &[program.term], None)
        .map_err(|problem| Failure::new("the program is not well typed").with("typing", problem))?;
    let explored = m.explore(lab, program.term, IS_SECOND, |step, e, reducts| {
        if reducts.is_empty() && !is_result(e) && !may_overflow(e) {
            return Err(Failure::new("a well-typed term is stuck").with("term", e));
        }
        for (rule, reduct) in reducts {
            if !has_type(lab, Language::ByName, reduct, ty) {
                return Err(Failure::new("a reduct loses its type").with("type", ty).parting(
                    step,
                    Side::new("before", None, e),
                    Side::new("after", Some(rule.name()), reduct),
                ));
            }
        }
        Ok(())
    })?;
    Ok(worth(explored))
}

fn has_one_path<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Verdict {
    let mut length = 0;
    let explored = m.explore(lab, program.term, false, |step, e, reducts| {
        length += reducts.len() as u64;
        let [(one_rule, one), (other_rule, other), ..] = reducts else { return Ok(()) };
        Err(Failure::new("a term has two reducts").with("term", e).parting(
            step,
            Side::new("one reduct", Some(one_rule.name()), one),
            Side::new("another", Some(other_rule.name()), other),
        ))
    })?;
    let pass = worth(explored);
    let run = m.reduce(lab, program.term, length + 1);
    if pass == Pass::Nontrivial && run.outcome.ended() && run.steps != length {
        let failure = Failure::new("the machine does not take the steps of the one path");
        return Err(failure.with("path", length).with("reduction", run.steps));
    }
    Ok(pass)
}

fn has_one_result<'a, const IS_SECOND: bool>(
    m: &Multi<IS_SECOND>,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Verdict {
    match m.results(lab, program.term).unwrap_or_default()[..] {
        _ if !program.is_ground => Ok(Pass::Discarded),
        [one, other, ..] => Err(Failure::new("the program has two results")
            .with("one path", one)
            .with("another", other)),
        ref ends => Ok(Pass::when(!ends.is_empty())),
    }
}
