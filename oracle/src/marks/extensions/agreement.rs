//! The translations against the direct semantics.

use std::collections::HashSet;

use semoracle_machines::marks::cflow::OneCallPerMark;
use semoracle_machines::marks::cflow::extended::{Form, Source, direct};
use semoracle_machines::marks::{Answer, Definition, Expr, Kind, Program};
use semoracle_machines::{Lab, Run, deep};

use super::{FUEL, Parts};
use crate::marks::Marks;
use crate::{Pass, Runs, Verdict};

pub fn parameters<'a>(m: &Marks, lab: &'a Lab, source: &Source<'a>) -> Verdict {
    let (mut bound, mut read) = (HashSet::new(), HashSet::new());
    source.for_each_form(|form| match form {
        Form::Parameterize(a, ..) => _ = bound.insert(a),
        Form::Parameter(a) => _ = read.insert(a),
        Form::Procedure(..) => {}
    });
    let ran = agree(m, m.extensions, lab, *source)? == Pass::Nontrivial;
    Ok(Pass::when(ran && !bound.is_disjoint(&read)))
}

pub fn cflow<'a>(m: &Marks, lab: &'a Lab, source: &Source<'a>) -> Verdict {
    let mut procedures = 0;
    source.for_each_form(|form| procedures += u32::from(matches!(form, Form::Procedure(..))));
    let ran = agree(m, m.extensions, lab, *source)? == Pass::Nontrivial;
    Ok(Pass::when(ran && procedures > 0 && !source.aspects.is_empty()))
}

pub fn cflow_as_printed<'a>(m: &Marks, lab: &'a Lab, source: &Source<'a>) -> Verdict {
    agree(m, Parts { cflow: &OneCallPerMark, ..m.extensions }, lab, *source)
}

fn agree<'a>(m: &Marks, parts: Parts, lab: &'a Lab, source: Source<'a>) -> Verdict {
    let target = parts.translate(lab, source);
    let direct = |fuel| direct::run(lab, source, fuel).0;
    let translated = |fuel| {
        m.run_cekd(lab, target, fuel).unload(|answer| Ok(observe(lab, source.program, answer)))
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

#[cfg(test)]
mod tests {
    use semoracle_machines::Limits;

    use super::super::Sources;
    use super::*;
    use crate::engine::case::read;

    /// A corpus case shows only that two answers agree, so this pins what they are.
    fn answer(text: &str) -> String {
        let lab = Lab::new(Limits::SEARCH);
        let source = read::<Sources>(&lab, text).unwrap();
        direct::run(&lab, source, FUEL).0.answer.unwrap().to_string()
    }

    #[test]
    fn a_parameter_has_dynamic_extent() {
        assert_eq!(answer("(parameterize ([a 13]) (+ 3 4))"), "7");
        let text = "(let (f (parameterize ([a 1]) (lambda () (parameter a))))
            (list (parameterize ([a 2]) (f)) (f)))";
        assert_eq!(answer(text), "(2 false)");
    }

    #[test]
    fn a_tail_call_stays_in_the_flow_of_its_caller() {
        let text = "(around (and (call m) (cflow (call p))) (+ 10 (proceed)))
            (let (m (procedure m (lambda () 1))) (list ((procedure p (lambda () (m)))) (m)))";
        assert_eq!(answer(text), "(11 1)");
    }
}
