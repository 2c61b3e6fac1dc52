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
use crate::rebind::fuel::{fuel, is_recursive};
use crate::rebind::walk::LARGEST;
use crate::{Calculus, Claim, Discovery, Failure, Grade, Pass, Verdict, compare_machines};

/// The steps of a small example, and the least that any program gets for all its threads together.
const FUEL: u64 = 400;

const EXPLICIT: &str = "Reduction brings the operands of a well-typed ! or ? to the explicit channel, marshalled \
     value and λ that (comm) wants, unless the thread errs or loops.";
const BARE_OPERANDS: &str = "(comm) wants a bare channel, marshalled value and λ, but a value keeps the bindings around \
     it, and no rule removes them.";

pub fn all() -> Vec<Claim<MarshIo>> {
    let soundness =
        vec![machines_agree(), preservation(), partial_safety(), comm_as_printed(), comm()];
    [soundness, sandbox::claims(), moving_marks::claims()].into_iter().flatten().collect()
}

fn machines_agree() -> Claim<MarshIo> {
    Claim::new::<Programs>("marsh-io/machines-agree", MarshIo::generate, |m, lab, program| {
        compare_machines(m, lab, program, fuel_of(program), &[])
    })
    .states(
        cite("Figure 10"),
        "Both machines have the same set of traces, over every interleaving.",
    )
    .kills("frames-one-queue")
    .cases(30_000)
}

fn preservation() -> Claim<MarshIo> {
    Claim::new::<Programs>("marsh-io/preservation", typed, keeps_types)
        .states(
            cite("section 5.1"),
            "Every transition preserves the type of each thread. The paper expects this, and does \
             not state it.",
        )
        .kills("reduction-output-gives-message")
        .cases(10_000)
}

fn partial_safety() -> Claim<MarshIo> {
    Claim::new::<Programs>("marsh-io/partial-safety", typed, |m: &MarshIo, lab, program| {
        never_ends(m.reduction, lab, program, Ending::Err)
    })
    .states(
        cite("section 5.1"),
        "No thread of a well-typed configuration reaches err. The paper expects this, and does \
         not state it.",
    )
    .kills("reduction-input-drops-bindings")
    .cases(20_000)
}

fn comm_as_printed() -> Claim<MarshIo> {
    Claim::new::<Programs>("marsh-io/comm-as-printed", typed, |_, lab, program| {
        never_ends(&AsPrinted, lab, program, Ending::Stuck)
    })
    .states(cite("section 5.1, on the destruct contexts of (comm)"), EXPLICIT)
    .graded(Grade::Error, Discovery::Aimed, BARE_OPERANDS)
    .fails_with("a well-typed thread ends in stuck")
    .repaired_by("marsh-io/comm")
}

fn comm() -> Claim<MarshIo> {
    Claim::new::<Programs>("marsh-io/comm", typed, |m: &MarshIo, lab, program| {
        never_ends(m.reduction, lab, program, Ending::Stuck)
    })
    .states(
        cite("section 5.1, on the destruct contexts of (comm)"),
        "A well-typed thread never stops at a ! or ? that (comm) cannot match, once (comm) looks \
         through bindings.",
    )
    .kills("reduction-input-wants-bare-lambda")
    .cases(20_000)
}

fn fuel_of(program: &Program<'_>) -> u64 {
    let recurses = program.threads.iter().any(|&(_, e)| is_recursive(e));
    FUEL.max(fuel(recurses, program.size(), 0))
}

fn keeps_types<'a>(m: &MarshIo, lab: &'a Lab, program: &Program<'a>) -> Verdict {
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
