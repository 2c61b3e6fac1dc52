//! The translations against the direct semantics.

use std::collections::HashSet;

use semoracle_machines::marks::cflow::OneCallPerMark;
use semoracle_machines::marks::cflow::extended::{Form, Source, direct};
use semoracle_machines::marks::{Answer, Definition, Expr, Kind, Program};
use semoracle_machines::{Lab, Run, deep};

use super::{FUEL, translate};
use crate::marks::Marks;
use crate::{Pass, Runs, Verdict};

pub fn parameters<'a>(m: &Marks, lab: &'a Lab, source: &Source<'a>) -> Verdict {
    let mut bound = HashSet::new();
    let mut read = HashSet::new();
    source.for_each_form(|form| match form {
        Form::Parameterize(a, ..) => _ = bound.insert(a),
        Form::Parameter(a) => _ = read.insert(a),
        Form::Procedure(..) => {}
    });
    let ran = agree(m, lab, *source)? == Pass::Nontrivial;
    Ok(Pass::when(ran && !bound.is_disjoint(&read)))
}

pub fn cflow<'a>(m: &Marks, lab: &'a Lab, source: &Source<'a>) -> Verdict {
    let mut procedures = 0;
    source.for_each_form(|form| procedures += u32::from(matches!(form, Form::Procedure(..))));
    let ran = agree(m, lab, *source)? == Pass::Nontrivial;
    Ok(Pass::when(ran && procedures > 0 && !source.aspects.is_empty()))
}

/// Only runs that end count, so that the finding never rests on fuel.
pub fn cflow_as_printed<'a>(m: &Marks, lab: &'a Lab, source: &Source<'a>) -> Verdict {
    let m = &Marks { cflow: &OneCallPerMark, ..m.clone() };
    let both_end = lab.quietly(|| {
        direct::run(lab, *source, FUEL).0.outcome.ended()
            && m.run_cekd(lab, &translate(m, lab, *source), 10 * FUEL).outcome.ended()
    });
    if both_end { agree(m, lab, *source) } else { Ok(Pass::Trivial) }
}

fn agree<'a>(m: &Marks, lab: &'a Lab, source: Source<'a>) -> Verdict {
    let target = translate(m, lab, source);
    let direct = |fuel| direct::run(lab, source, fuel).0;
    let translated = |fuel| {
        m.run_cekd(lab, &target, fuel).unload(|answer| Ok(observe(lab, source.program, answer)))
    };
    Runs::of(
        FUEL,
        |run| step_bound(target, run),
        &[("direct", &direct), ("translated", &translated)],
    )
    .agree(Answer::eq)
}

/// For one direct step, the library walks at most one list of parameters or of join points. The
/// first is shorter than the program, and the second than the run.
fn step_bound<A>(target: Program<'_>, run: &Run<A>) -> u64 {
    const PER_ITEM: u64 = 64;
    (run.steps + 1).saturating_mul(PER_ITEM * (target.size() as u64 + run.steps))
}

/// Leaves out the definitions that translation added, and the code of functions.
fn observe<'a>(lab: &'a Lab, source: Program<'a>, answer: Answer<'a>) -> Answer<'a> {
    let own = &answer.definitions[answer.definitions.len().saturating_sub(source.0.len())..];
    Answer {
        definitions: lab.collect(own.iter().map(|d| Definition { body: data(lab, d.body), ..*d })),
        outputs: lab.collect(answer.outputs.iter().map(|&(port, v)| (port, data(lab, v)))),
    }
}

fn data<'a>(lab: &'a Lab, value: Expr<'a>) -> Expr<'a> {
    match value.kind {
        Kind::Lambda(..) => direct::opaque_function(lab),
        kind => deep(|| kind.map(lab, |part| data(lab, part))).expr(lab),
    }
}
