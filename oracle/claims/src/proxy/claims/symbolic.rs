//! Section 10: symbolic execution, with the embedded decision procedure alone.

use std::sync::LazyLock;

use semoracle_generators::proxy::{self as generate, Company};
use semoracle_machines::proxy::extensions::Extension::{Complex, Symbolic};
use semoracle_machines::proxy::extensions::Program;
use semoracle_machines::proxy::native::{self, Setup};
use semoracle_machines::proxy::symbolic::{Input, Path, explore, order};
use semoracle_machines::proxy::transparency::asks_for_proxies;
use semoracle_machines::proxy::{Constant, Kind};
use semoracle_machines::{Lab, Name, Outcome, separated};

use super::extensions::{MOSTLY_ALONE, NATIVE_FUEL, shown};
use crate::proxy::answer::log;
use crate::proxy::cases::{Programs, example};
use crate::proxy::{Proxy, cite};
use crate::{Claim, Failure, Pass, Verdict};

/// Inputs that some path must cover, with ties and without.
const SAMPLES: [[f64; 6]; 4] = [
    [0.0; 6],
    [1.0, 2.0, 0.5, 0.0, 3.0, 1.0],
    [3.0, 1.0, 1.0, 1.0, 0.0, 2.0],
    [0.0, 1.0, -1.0, 2.0, 0.0, 1.0],
];

/// Which of the first three inputs are `false`, in further samples.
const FALSES: [[bool; 3]; 4] =
    [[true, false, false], [false, true, false], [true, true, false], [true, true, true]];

const SORT: &str = "let v = {0: symbolicValue(), 1: symbolicValue(), 2: symbolicValue()};
    let order = λj. if v[j + 1] < v[j]
      then (let t = v[j]; v[j] := v[j + 1]; v[j + 1] := t; log j)
      else unit;
    order 0; order 1; order 0;
    log (!(v[1] < v[0]) && !(v[2] < v[1])) with log with symbolic";

const DRIVEN: &str = "Each path's condition has a model that drives a concrete run down that path, \
                      and the paths cover our sample inputs. An input is a number or false. \
                      Symbolic indexes and texts, isProxy and revocation are left out.";

pub fn claims() -> Vec<Claim<Proxy>> {
    vec![symbolic(), symbolic_complex(), symbolic_combinations(), symbolic_sort()]
}

fn symbolic() -> Claim<Proxy> {
    Claim::new::<Programs>(
        "proxy/symbolic",
        |lab, choices| {
            generate::client(lab, choices, &[Symbolic], Company { others: 0, ..MOSTLY_ALONE })
        },
        paths_are_right,
    )
    .aimed()
    .states(cite("section 10, with our own module"), DRIVEN)
    .kills("symbolic-swaps-operands")
    .cases(1_000)
}

fn symbolic_complex() -> Claim<Proxy> {
    Claim::new::<Programs>(
        "proxy/symbolic-complex",
        |lab, choices| {
            generate::client(
                lab,
                choices,
                &[Symbolic, Complex],
                Company { others: 0, forgeries: 0 },
            )
        },
        paths_are_right,
    )
    .aimed()
    .states(cite("section 10, for symbolic complex numbers, with our own modules"), DRIVEN)
    .kills("complex-real-factor-skips-img")
    .cases(100)
}

fn symbolic_combinations() -> Claim<Proxy> {
    Claim::new::<Programs>(
        "proxy/symbolic-combinations",
        |lab, choices| {
            generate::client(lab, choices, &[Symbolic], Company { others: 100, forgeries: 20 })
        },
        paths_are_right,
    )
    .aimed()
    .states(cite("section 10, with any of our other modules"), DRIVEN)
    .kills("symbolic-test-takes-one-path")
    .cases(400)
}

fn symbolic_sort() -> Claim<Proxy> {
    static PROGRAM: LazyLock<Program<'static>> = LazyLock::new(|| example(SORT));
    let statement = "Sorting three values takes exactly six paths, and each ends sorted.";
    Claim::new::<Programs>("proxy/symbolic-sort", |_, _| *PROGRAM, has_six_sorted_paths)
        .states(cite("section 10"), statement)
        .kills("symbolic-not-is-ignored")
        .fixed()
}

fn paths_are_right<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    // Both tell a symbolic value, which is a proxy, from the constant that it stands for.
    if asks_for_proxies(program.term) || program.term.free().contains(&Name::new("revoke")) {
        return Ok(Pass::Discarded);
    }
    let paths = checked_paths(m, lab, program)?;
    Ok(Pass::when(paths.len() > 1))
}

fn has_six_sorted_paths<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let paths = checked_paths(m, lab, program)?;
    let is_sorted = |path: &&Path<'a>| log(&path.end).is_some_and(|text| text.ends_with("true "));
    let sorted = paths.iter().filter(is_sorted).count();
    if paths.len() != 6 || sorted != 6 {
        return Err(Failure::new("there are not six sorted paths")
            .with("paths", paths.len())
            .with("sorted", sorted));
    }
    Ok(Pass::Nontrivial)
}

/// The paths, each checked; none if they cannot all be found.
fn checked_paths<'a>(
    m: &Proxy,
    lab: &'a Lab,
    program: &Program<'a>,
) -> Result<Vec<Path<'a>>, Failure> {
    let run = explore(lab, m.library.link(lab, program), order::solve, |e| {
        m.cek.run_shallow(lab, e, 10 * NATIVE_FUEL)
    });
    let paths = run.answer.unwrap_or_default();
    if paths.is_empty() || paths.iter().any(|path| has_flag(path, "(is index)")) {
        return Ok(Vec::new());
    }
    for path in &paths {
        follows(lab, program, path, &path.model)?;
    }
    // A run that has seen the text of a symbolic value may part from the concrete one.
    let is_shown = paths.iter().any(|path| has_flag(path, "(is shown)"));
    for inputs in &samples() {
        let covering: Vec<_> = paths
            .iter()
            .filter(|path| path.conditions.iter().all(|condition| condition.holds_in(inputs)))
            .collect();
        // An input that is `false` where an operator needs a number has no path.
        let is_excused = || is_shown || !gives_a_value(lab, program, inputs);
        if covering.is_empty() && inputs.contains(&None) && is_excused() {
            continue;
        }
        let [path] = covering[..] else {
            return Err(Failure::new("some inputs are not on exactly one path")
                .with("inputs", shown_inputs(inputs))
                .with("paths", covering.len()));
        };
        follows(lab, program, path, inputs)?;
    }
    Ok(paths)
}

fn samples() -> Vec<[Input; 6]> {
    let mut samples = Vec::from(SAMPLES.map(|numbers| numbers.map(Some)));
    for (numbers, falses) in SAMPLES.iter().zip(FALSES) {
        let input = |index| (falses.get(index) != Some(&true)).then_some(numbers[index]);
        samples.push(std::array::from_fn(input));
    }
    samples
}

fn shown_inputs(inputs: &[Input]) -> String {
    let constants = inputs.iter().map(|input| input.map_or(Constant::FALSE, Constant::Number));
    separated(constants, ", ").to_string()
}

/// Whether the module noted that a symbolic value was used in this way.
fn has_flag(path: &Path<'_>, name: &str) -> bool {
    let flag = path.end.heap.find(name);
    flag.is_some_and(|e| e.kind != Kind::Constant(Constant::FALSE))
}

fn gives_a_value<'a>(lab: &'a Lab, program: &Program<'a>, inputs: &[Input]) -> bool {
    let setup = Setup { inputs, ..Setup::default() };
    native::run(lab, program.term, setup, NATIVE_FUEL).outcome == Outcome::Value
}

/// A concrete run on `inputs` ends as `path` does, having logged the same.
fn follows<'a>(
    lab: &'a Lab,
    program: &Program<'a>,
    path: &Path<'a>,
    inputs: &[Input],
) -> Result<(), Failure> {
    let setup = Setup { inputs, ..Setup::default() };
    let concrete = native::run(lab, program.term, setup, NATIVE_FUEL);
    let Some(logged) = log(&path.end) else { return Ok(()) };
    // The text of a symbolic value is not that of its input.
    let is_comparable = concrete.outcome.ended() && !has_flag(path, "(is shown)");
    if is_comparable && (path.outcome, logged) != (concrete.outcome, &concrete.log) {
        return Err(Failure::new("a concrete run leaves its path")
            .with("path", path)
            .with("inputs", shown_inputs(inputs))
            .with("symbolic", shown(path.outcome, logged))
            .with("concrete", shown(concrete.outcome, &concrete.log)));
    }
    Ok(())
}
