//! Marks under different keys do not interfere (section 2.1).

use semoracle_generators::marks::program;
use semoracle_machines::marks::{Answer, Atom, Definition, Expr, Kind, Program};
use semoracle_machines::{Lab, Name};

use super::FUEL;
use crate::marks::cases::Programs;
use crate::marks::{Marks, cite};
use crate::{Calculus, Claim, Pass, Runs, Verdict};

pub fn claim() -> Claim<Marks> {
    Claim::new::<Programs>("marks/keys-do-not-interfere", program, check)
        .states(
            cite("section 2.1"),
            "Wrapping every expression in a mark under an unused key changes no result \
             (our wording).",
        )
        .kills("cekd-mark-clears-other-keys")
        .cases(20_000)
}

fn check<'a>(m: &Marks, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let mut placed = Vec::new();
    let mut read = Vec::new();
    program.walk(|expr| match expr.kind {
        Kind::Wcm(key, ..) => placed.push(key),
        Kind::Ccm(keys) => read.extend_from_slice(keys),
        _ => {}
    });
    let unused = Name::letter('k').fresh(|key| placed.contains(&key) || read.contains(&key));
    let mut wrap =
        |kind: Kind<'a>| Kind::Wcm(unused, Atom::Null.expr(lab), kind.expr(lab)).expr(lab);
    let wrapped = program.map(lab, |body| body.transform(lab, &mut wrap));
    let plain = |fuel| m.run_cekd(lab, program, fuel);
    let marked =
        |fuel| m.run_cekd(lab, &wrapped, fuel).unload(|answer| Ok(without(lab, unused, answer)));
    let runs = Runs::of(
        FUEL,
        |run| Marks::step_bound(&wrapped, run),
        &[("as written", &plain), ("with other marks", &marked)],
    );
    let has_run = runs.agree(Answer::eq)? == Pass::Nontrivial;
    Ok(Pass::when(has_run && placed.iter().any(|key| read.contains(key))))
}

/// Takes the added marks out of the functions in an answer.
fn without<'a>(lab: &'a Lab, unused: Name, answer: Answer<'a>) -> Answer<'a> {
    let strip = |expr: Expr<'a>| {
        expr.transform(lab, &mut |kind| match kind {
            Kind::Wcm(key, _, body) if key == unused => body,
            _ => kind.expr(lab),
        })
    };
    Answer {
        definitions: lab
            .collect(answer.definitions.iter().map(|d| Definition { body: strip(d.body), ..*d })),
        outputs: lab.collect(answer.outputs.iter().map(|&(port, value)| (port, strip(value)))),
    }
}
