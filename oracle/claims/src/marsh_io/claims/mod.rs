//! Agreement, and the soundness results that section 5.1 expects to carry over.

mod moving_marks;
mod sandbox;

use semoracle_generators::marsh_io::typed;
use semoracle_machines::marsh_io::reduction::{Rules, printed::AsPrinted};
use semoracle_machines::marsh_io::{Event, Program};
use semoracle_machines::rebind::typing::Checker;
use semoracle_machines::rebind::{Ending, Kind};
use semoracle_machines::{Lab, Name};

use super::{MarshIo, Programs};
use crate::rebind::cite;
use crate::rebind::walk::LARGEST;
use crate::{Claim, Failure, Pass, Verdict};

/// The steps that the first machine of a claim gets, for all threads together.
const FUEL: u64 = 400;

const PROGRESS: &str = "A well-typed thread ends with a value or err′, or waits on a channel in a \
                        way that (comm) matches.";

pub fn all() -> Vec<Claim<MarshIo>> {
    [soundness(), sandbox::claims(), moving_marks::claims()].into_iter().flatten().collect()
}

fn soundness() -> Vec<Claim<MarshIo>> {
    vec![
        Claim::machines_agree("marsh-io/machines-agree", FUEL)
            .states(
                cite("Figure 10"),
                "Both machines have the same set of traces, over every interleaving.",
            )
            .kills("frames-one-queue")
            .cases(20_000),
        Claim::new::<Programs>("marsh-io/preservation", typed, preservation)
            .states(cite("section 5.1"), "Every transition preserves the type of each thread.")
            .kills("reduction-output-gives-message")
            .cases(10_000),
        Claim::new::<Programs>("marsh-io/partial-safety", typed, |m: &MarshIo, lab, program| {
            never_ends(m.reduction, lab, program, Ending::Err)
        })
        .states(cite("section 5.1"), "No thread of a well-typed configuration reaches err.")
        .kills("reduction-input-drops-bindings")
        .cases(20_000),
        Claim::new::<Programs>("marsh-io/comm-as-printed", typed, |_, lab, program| {
            never_ends(&AsPrinted, lab, program, Ending::Stuck)
        })
        .states(cite("Figure 10, (comm)"), PROGRESS)
        .as_printed()
        .repaired_by("marsh-io/comm"),
        Claim::new::<Programs>("marsh-io/comm", typed, |m: &MarshIo, lab, program| {
            never_ends(m.reduction, lab, program, Ending::Stuck)
        })
        .states(cite("Figure 10, (comm)"), PROGRESS)
        .kills("reduction-input-wants-bare-lambda")
        .cases(20_000),
    ]
}

fn preservation<'a>(m: &MarshIo, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let checker = Checker::new(lab);
    let scope = program.scope(lab);
    let types: Result<Vec<_>, _> =
        program.threads.iter().map(|&(_, e)| checker.infer(scope, e).map(|(ty, _)| ty)).collect();
    let Some(types) = types.ok().filter(|_| program.is_typed) else { return Ok(Pass::Discarded) };
    let mut failure = None;
    let mut has_acted = false;
    let run = m.reduction.run_watched(lab, program, FUEL, &mut |thread, s| {
        has_acted |= matches!(s.focus.kind, Kind::Return(_) | Kind::Apply(..));
        let term = s.term(lab);
        if failure.is_none()
            && term.size() <= LARGEST
            && let Err(error) = checker.check(scope, term, types[thread])
        {
            let name = program.threads[thread].0.to_string();
            failure = Some(
                Failure::new("a transition does not preserve the type")
                    .with(&name, term)
                    .with("problem", error.message()),
            );
        }
    });
    if let Some(failure) = failure {
        return Err(failure);
    }
    Ok(Pass::when(has_acted && run.outcome.ended() && run.steps >= 3))
}

fn never_ends<'a>(
    rules: &dyn Rules,
    lab: &'a Lab,
    program: &Program<'a>,
    banned: Ending<'a>,
) -> Verdict {
    if !program.is_typed {
        return Ok(Pass::Discarded);
    }
    let run = rules.run(lab, program, FUEL);
    let Some(traces) = run.answer else { return Ok(Pass::Trivial) };
    let does_end_so = traces.iter().flatten().any(
        |(_, event)| matches!(event, Event::Ends(ending) if ending.is_like(banned, |_, _| true)),
    );
    if does_end_so {
        let kind = format!("a well-typed thread ends in {}", banned.outcome());
        return Err(Failure::new(kind).with("traces", traces));
    }
    Ok(Pass::when(run.steps >= 3))
}

/// The argument of each library call in a trace.
fn printed<'a>(trace: impl Iterator<Item = (Name, Event<'a>)>) -> Vec<String> {
    let argument = |(_, event)| match event {
        Event::Call(_, text) => Some(text.to_string()),
        _ => None,
    };
    trace.filter_map(argument).collect()
}
