//! The lemmas of section 3.4, on the expressions and configurations that programs reach.

use semoracle_generators::marks::KEYS;
use semoracle_machines::marks::cekd::{Config, Env, Kont};
use semoracle_machines::marks::stepper::configs::{self, printed};
use semoracle_machines::marks::stepper::reconstruct::Reading;
use semoracle_machines::marks::stepper::{Annotated, Names};
use semoracle_machines::marks::{Expr, Program};
use semoracle_machines::{Lab, Name, Outcome, separated};

use super::cases::awkward_program;
use super::simulation::{Checked, Simulation, Source, as_map, claim, require_same};
use crate::marks::cases::Programs;
use crate::marks::{Marks, cite};
use crate::{Claim, Failure, Pass, Side, Verdict};

const SIMULATION: &str =
    "For any keys, the annotation of a configuration runs to that of the next.";
const LOADING: &str = "The annotated program runs to the annotation of the first configuration.";
const CONTINUATION: &str = "R_K recovers a continuation from the marks of its annotation.";

pub fn claims() -> Vec<Claim<Marks>> {
    vec![
        claim("marks/lemma-1-as-printed", |m, lab, p| {
            simulates(&with(m, &printed::Frames), lab, p)
        })
        .states(cite("Lemma 1, with A_K and W_K of appendix A.1"), SIMULATION)
        .as_printed()
        .repaired_by("marks/lemma-1")
        .cases(2_000),
        claim("marks/lemma-1", simulates)
            .states(cite("Lemma 1, with the frames of its proof"), SIMULATION)
            .kills("configs-drop-frame-marks")
            .cases(500),
        claim("marks/lemma-2-as-printed", |m, lab, p| quotes_converge(m, lab, p, |k| k))
            .states(cite("Lemma 2"), "Q(C) is closed, and runs to a value in the same ⟨K, M⟩.")
            .as_printed()
            .repaired_by("marks/lemma-2")
            .cases(2_000),
        claim("marks/lemma-2", |m, lab, p| quotes_converge(m, lab, p, |k| k.unmarked()))
            .states(cite("Lemma 2, repaired"), "Q(C) is closed, and runs to a value in ⟨K, ∅⟩.")
            .kills("annotate-leaves-variables-unquoted")
            .cases(3_000),
        claim("marks/lemma-3", keeps_free_variables)
            .states(cite("Lemma 3"), "Annotation keeps the free variables of an expression.")
            .kills("annotate-saves-too-early")
            .cases(4_000),
        claim("marks/lemma-4-as-printed", |m, lab, p| {
            loads(&with(m, &printed::Definitions), lab, p)
        })
        .states(cite("Lemma 4, with A_D of appendix A.1"), LOADING)
        .as_printed()
        .repaired_by("marks/lemma-4")
        .cases(2_000),
        claim("marks/lemma-4", loads)
            .states(cite("Lemma 4, with the current definition in A_D"), LOADING)
            .kills("configs-forget-current-definition")
            .cases(4_000),
        Claim::new::<Programs>("marks/lemma-5", awkward_program, stays_clean)
            .states(cite("Lemma 5"), "Loading and every transition preserve Clean.")
            .kills("clean-skips-functions")
            .cases(15_000),
        claim("marks/lemma-6-as-printed", |m, lab, p| {
            recovers_continuation(&with(m, &printed::OutputLabel), lab, p)
        })
        .states(cite("Lemma 6, with A_K of appendix A.1"), CONTINUATION)
        .as_printed()
        .repaired_by("marks/lemma-6")
        .cases(2_000),
        claim("marks/lemma-6", recovers_continuation)
            .states(cite("Lemma 6, with one label for output frames"), CONTINUATION)
            .kills("reconstruct-swaps-branches")
            .cases(1_000),
        claim("marks/lemma-7", recovers_definitions)
            .states(cite("Lemma 7"), "R_D recovers the definitions from an annotated continuation.")
            .kills("reconstruct-skips-next-definition")
            .cases(1_000),
    ]
}

fn with(m: &Marks, configs: &'static dyn configs::Rules) -> Marks {
    Marks { configs, ..m.clone() }
}

/// The theorems use the program's own keys, so this takes two other sets.
fn simulates<'a>(m: &Marks, lab: &'a Lab, program: Program<'a>) -> Checked {
    let mut worth = Pass::Trivial;
    for keys in [&[], &KEYS[1..]] {
        let both = Simulation::with_keys(m, lab, program, keys)?;
        let mut start = both.annotate(both.source.configs[0])?;
        both.show(0, start, start);
        for n in 1..both.source.configs.len() {
            let segment = both.segment(start, n)?;
            segment.reached?;
            start = segment.target;
        }
        worth = both.source.worth();
    }
    Ok(worth)
}

/// `claimed` gives the continuation pair that the value is said to arrive in.
fn quotes_converge<'a>(
    m: &Marks,
    lab: &'a Lab,
    program: Program<'a>,
    claimed: fn(Kont<'a>) -> Kont<'a>,
) -> Checked {
    let both = Simulation::of(m, lab, program)?;
    let quote = |c| both.cx.rules.quote(&both.cx, c);
    if let Some(c) = find(program, |c| !quote(c).free().is_empty()) {
        let failure = Failure::new("a quoted expression has a free variable");
        return Err(failure.with("C", c).with("Q(C)", quote(c)).into());
    }
    for &config in &both.source.configs {
        let Config::Expr(c, e, k, d) = config else { continue };
        lab.has_room()?;
        let start = Config::Expr(quote(c), e, k, d);
        let last = lab.quietly(|| run_to_value(m, lab, start, k.depth()))?;
        if !matches!(last, Config::Value(_, end, top) if end == claimed(k) && top == d) {
            // The run that fails is repeated, so that it alone is traced.
            let last = run_to_value(m, lab, start, k.depth())?;
            let failure = Failure::new("a quoted expression does not arrive where it is said to");
            return Err(failure.with("from", start).with("to", last).into());
        }
    }
    Ok(both.source.worth())
}

/// Runs from `start` until a value comes back to a continuation of `depth` frames, or the machine
/// halts. Gives the last configuration.
fn run_to_value<'a>(
    m: &Marks,
    lab: &'a Lab,
    start: Config<'a>,
    depth: usize,
) -> Result<Config<'a>, Outcome> {
    let mut run = Annotated::start(lab, m.cekd, start, u64::MAX);
    loop {
        match run.step() {
            Err(limit @ Outcome::Unknown(_)) => return Err(limit),
            Err(_) => return Ok(run.config),
            Ok(()) => {}
        }
        if matches!(run.config, Config::Value(_, k, _) if k.depth() == depth) {
            return Ok(run.config);
        }
    }
}

fn keeps_free_variables<'a>(m: &Marks, lab: &'a Lab, program: Program<'a>) -> Checked {
    let cx = Simulation::of(m, lab, program)?.cx;
    let after = |c| cx.rules.expression(&cx, c).free();
    let same = |a: &[Name], b: &[Name]| a.len() == b.len() && a.iter().all(|x| b.contains(x));
    match find(program, |c| !same(c.free(), after(c))) {
        None => Ok(Pass::when(find(program, |c| c.size() > 1 && !c.free().is_empty()).is_some())),
        Some(c) => Err(Failure::new("the free variables differ")
            .with("C", c)
            .with("fv(C)", format_args!("{{{}}}", separated(c.free(), ", ")))
            .with("fv(A_C(C))", format_args!("{{{}}}", separated(after(c), ", ")))
            .into()),
    }
}

fn find<'a>(program: Program<'a>, is_wanted: impl Fn(Expr<'a>) -> bool) -> Option<Expr<'a>> {
    let mut found = None;
    program.walk(|c| {
        if found.is_none() && is_wanted(c) {
            found = Some(c);
        }
    });
    found
}

fn loads<'a>(m: &Marks, lab: &'a Lab, program: Program<'a>) -> Checked {
    let both = Simulation::of(m, lab, program)?;
    both.segment(both.load(), 0)?.reached?;
    Ok(Pass::when(program.size() >= 3))
}

/// A run that starts unclean may become clean, and must then stay so.
fn stays_clean<'a>(m: &Marks, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let names = Names::standard(lab, *program);
    let source = Source::run(lab, m.cekd, *program);
    let mut was_clean = m.clean.definitions(names, program.0);
    let mut clean_steps = 0;
    for (n, &config) in source.configs.iter().enumerate() {
        let is_clean = m.clean.config(names, config);
        if was_clean && !is_clean {
            let before = match n.checked_sub(1) {
                Some(previous) => Side::new("clean", None, source.configs[previous]),
                None => Side::new("clean", None, program),
            };
            let after = Side::new("not clean", None, config);
            return Err(Failure::new("cleanliness is lost").parting(n as u64 + 1, before, after));
        }
        clean_steps += usize::from(was_clean);
        was_clean = is_clean;
    }
    Ok(if clean_steps >= 3 { source.worth() } else { Pass::Trivial })
}

fn recovers_continuation<'a>(m: &Marks, lab: &'a Lab, program: Program<'a>) -> Checked {
    let both = Simulation::of(m, lab, program)?;
    for (n, &config) in both.source.configs.iter().enumerate() {
        // Each continuation of a run that ends receives a value.
        let Config::Value(_, k, d) = config else { continue };
        lab.has_room()?;
        let annotated = m.configs.continuation(&both.cx, k, d)?;
        let under = annotated.link.map_or(Kont::EMPTY, |link| link.rest);
        let tables = m.cekd.project(lab, both.cx.observed, under);
        let reading = Reading::new(lab, both.cx.names.debug);
        require_same(n, k.unmarked(), m.reconstruct.continuation(&reading, tables))?;
    }
    Ok(both.source.worth())
}

/// The arbitrary `M` is in turn empty, the source's table, and a copy of the table under it.
fn recovers_definitions<'a>(m: &Marks, lab: &'a Lab, program: Program<'a>) -> Checked {
    let both = Simulation::of(m, lab, program)?;
    for (n, &config) in both.source.configs.iter().enumerate() {
        let Config::Expr(_, _, k, d) = config else { continue };
        lab.has_room()?;
        let annotated = m.configs.continuation(&both.cx, k, d)?;
        let under = annotated.link.map_or(Env::EMPTY, |link| link.rest.marks);
        for marks in [Env::EMPTY, k.marks, under] {
            let tables = m.cekd.project(lab, both.cx.observed, Kont { marks, ..annotated });
            let reading = Reading::new(lab, both.cx.names.debug);
            require_same(n, as_map(lab, d), m.reconstruct.topenv(&reading, tables))?;
        }
    }
    Ok(Pass::when(both.source.result().is_some() && program.0.len() > 1))
}
