//! Section 10: symbolic execution, with the embedded decision procedure alone.

use semoracle_generators::proxy as generate;
use semoracle_machines::proxy::extensions::Extension::{Complex, Symbolic};
use semoracle_machines::proxy::extensions::Program;
use semoracle_machines::proxy::native::{self, Setup};
use semoracle_machines::proxy::parse::LEXICON;
use semoracle_machines::proxy::symbolic::{Path, explore, order};
use semoracle_machines::{Lab, Parser};

use super::extensions::{NATIVE_FUEL, shown};
use crate::proxy::answer::log;
use crate::proxy::cases::Programs;
use crate::proxy::{Proxy, cite};
use crate::{Claim, Failure, Pass, Verdict};

/// Inputs that some path must cover, with ties and without.
const SAMPLES: [[f64; 6]; 4] = [
    [0.0; 6],
    [1.0, 2.0, 0.5, 0.0, 3.0, 1.0],
    [3.0, 1.0, 1.0, 1.0, 0.0, 2.0],
    [0.0, 1.0, -1.0, 2.0, 0.0, 1.0],
];

const SORT: &str = "let v = {0: symbolicValue(), 1: symbolicValue(), 2: symbolicValue()};
    let order = λj. if v[j + 1] < v[j] then (let t = v[j]; v[j] := v[j + 1]; v[j + 1] := t; log j) else unit;
    order 0; order 1; order 0;
    log (!(v[1] < v[0]) && !(v[2] < v[1])) with log with symbolic";

pub fn claims() -> Vec<Claim<Proxy>> {
    let driven = "Each path's condition has a model that drives a concrete run down that path, and the paths cover all inputs.";
    vec![
        Claim::new::<Programs>(
            "proxy/symbolic",
            |lab, choices| generate::client(lab, choices, &[Symbolic]),
            |m, lab, program| paths(m, lab, program).map(passed),
        )
        .aimed()
        .states(cite("section 10"), driven)
        .kills("symbolic-swaps-operands")
        .cases(1_500),
        Claim::new::<Programs>(
            "proxy/symbolic-complex",
            |lab, choices| generate::client(lab, choices, &[Symbolic, Complex]),
            |m, lab, program| paths(m, lab, program).map(passed),
        )
        .aimed()
        .states(cite("section 10, for symbolic complex numbers"), driven)
        .kills("complex-real-factor-skips-img")
        .cases(150),
        Claim::new::<Programs>(
            "proxy/symbolic-sort",
            |lab, _| {
                Parser::parse(lab, &LEXICON, SORT, Program::parse).expect("the example parses")
            },
            sort,
        )
        .states(
            cite("section 10"),
            "Sorting three values takes exactly six paths, and each ends sorted.",
        )
        .kills("symbolic-not-is-ignored")
        .fixed(),
    ]
}

fn passed(paths: Vec<Path<'_>>) -> Pass {
    Pass::when(paths.len() > 1)
}

/// The paths, each checked; none if they cannot all be found.
fn paths<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Result<Vec<Path<'a>>, Failure> {
    let run = explore(lab, m.library.link(lab, program), order::solve, |e| {
        m.cek.run_shallow(lab, e, 100 * NATIVE_FUEL)
    });
    let paths = run.answer.unwrap_or_default();
    let follows = |path: &Path<'a>, inputs: &[f64]| {
        let (concrete, logged) = (
            native::run(lab, program.term, Setup { inputs, ..Setup::default() }, NATIVE_FUEL),
            log(&path.end),
        );
        match logged.filter(|logged| concrete.outcome.ended() && !logged.contains("<symbolic>")) {
            Some(logged) if (path.outcome, logged) != (concrete.outcome, &concrete.log) => {
                Err(Failure::new("a concrete run leaves its path")
                    .with("path", path)
                    .with("inputs", format_args!("{inputs:?}"))
                    .with("symbolic", shown(path.outcome, logged))
                    .with("concrete", shown(concrete.outcome, &concrete.log)))
            }
            _ => Ok(()),
        }
    };
    paths.iter().try_for_each(|path| follows(path, &path.model))?;
    for inputs in SAMPLES.iter().filter(|_| !paths.is_empty()) {
        let covering: Vec<_> = paths
            .iter()
            .filter(|path| path.conditions.iter().all(|condition| condition.holds_in(inputs)))
            .collect();
        let [path] = covering[..] else {
            return Err(Failure::new("some inputs are not on exactly one path")
                .with("inputs", format_args!("{inputs:?}"))
                .with("paths", covering.len()));
        };
        follows(path, inputs)?;
    }
    Ok(paths)
}

fn sort<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let paths = paths(m, lab, program)?;
    let sorted = paths
        .iter()
        .filter(|path| log(&path.end).is_some_and(|text| text.ends_with("true ")))
        .count();
    if (paths.len(), sorted) == (6, 6) {
        Ok(Pass::Nontrivial)
    } else {
        Err(Failure::new("there are not six sorted paths")
            .with("paths", paths.len())
            .with("sorted", sorted))
    }
}
