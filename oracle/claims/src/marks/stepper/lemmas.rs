//! The lemmas of section 3.4, on arbitrary configurations and on those that programs reach.

use semoracle_generators::Choices;
use semoracle_generators::marks::{KEYS, config};
use semoracle_machines::marks::cekd::{Config, Env, Frame, Kont};
use semoracle_machines::marks::stepper::configs::{self, printed};
use semoracle_machines::marks::stepper::reconstruct::Reading;
use semoracle_machines::marks::stepper::{Annotated, Names};
use semoracle_machines::marks::{Expr, Program};
use semoracle_machines::{Lab, Name, Outcome, deep, separated};

use super::cases::awkward_program;
use super::simulation::{
    Checked, Simulation, Source, StartCheck, as_map, claim, config_claim, require_same, verdict,
};
use super::starts::{Start, Starts};
use crate::marks::{Marks, cite};
use crate::{Claim, Discovery, Failure, Grade, Pass, Side, Verdict};

const SIMULATION: &str =
    "For any keys, the annotation of a clean configuration runs to that of the next.";
const LOADING: &str = "The annotated program runs to the annotation of the first configuration.";
const CONTINUATION: &str = "R_K recovers a continuation from the marks of its annotation. \
    Only those that programs reach are tried, a restriction of ours.";

const MISPRINTED_FRAMES: &str = "In appendix A.1, A_K and W_K omit one temporary and some \
    annotations of parts, which the proof of Lemma 1 has.";
const KEPT_MARKS: &str =
    "Lemma 2 writes M for the marks of a value configuration, which section 3.2 says are empty.";
const UNSAVED_DEFINITION: &str = "As we read a damaged equation, A_D omits the current \
    definition from those that later ones save.";
const TWO_LABELS: &str = "In appendix A.1, A_K labels an output frame 'out, and R_K reads 'output.";
const UNUSED_BINDINGS: &str = "Lemma 6 says \"any K\", and needs the invariant of section 3.2 \
    that environments bind only free variables, which may be meant.";

pub fn claims() -> Vec<Claim<Marks>> {
    vec![
        claim("marks/lemma-1-as-printed", |m, lab, p| {
            simulates(&with(m, &printed::Frames), lab, Start::Program(p))
        })
        .states(cite("A_K and W_K of appendix A.1, as Lemma 1 needs them"), SIMULATION)
        .graded(Grade::Slip, Discovery::Search, MISPRINTED_FRAMES)
        .fails_with("the annotated run misses the annotation of a configuration")
        .repaired_by("marks/lemma-1")
        .cases(2_000),
        config_claim("marks/lemma-1", simulates)
            .states(cite("Lemma 1, with the frames of its proof"), SIMULATION)
            .kills("configs-drop-frame-marks")
            .cases(1_000),
        claim("marks/lemma-2-as-printed", |m, lab, p| {
            quotes_converge(m, lab, Start::Program(p), |k| k)
        })
        .states(
            cite("the marks in Lemma 2"),
            "Q(C) is closed, and runs to a value in the same ⟨K, M⟩.",
        )
        .graded(Grade::Slip, Discovery::Search, KEPT_MARKS)
        .fails_with("a quoted expression does not arrive where it is said to")
        .repaired_by("marks/lemma-2")
        .cases(2_000),
        config_claim("marks/lemma-2", |m, lab, start| {
            quotes_converge(m, lab, start, Kont::unmarked)
        })
        .states(cite("Lemma 2, repaired"), "Q(C) is closed, and runs to a value in ⟨K, ∅⟩.")
        .kills("annotate-leaves-variables-unquoted")
        .cases(3_000),
        claim("marks/lemma-3", keeps_free_variables)
            .states(cite("Lemma 3"), "Annotation keeps the free variables of any expression.")
            .kills("annotate-saves-too-early")
            .cases(3_000),
        claim("marks/lemma-4-as-printed", |m, lab, p| {
            loads(&with(m, &printed::Definitions), lab, p)
        })
        .states(cite("A_D of appendix A.1, as Lemma 4 needs it"), LOADING)
        .graded(Grade::Reading, Discovery::Search, UNSAVED_DEFINITION)
        .fails_with("the annotated run misses the annotation of a configuration")
        .repaired_by("marks/lemma-4")
        .cases(2_000),
        claim("marks/lemma-4", loads)
            .states(cite("Lemma 4, with the current definition in A_D"), LOADING)
            .kills("configs-forget-current-definition")
            .cases(3_000),
        Claim::new::<Starts>("marks/lemma-5", awkward_start, stays_clean)
            .states(
                cite("Lemma 5, which our copy lacks, as Theorem 1 uses it"),
                "Loading and every transition preserve Clean.",
            )
            .kills("clean-skips-functions")
            .cases(15_000),
        claim("marks/lemma-6-as-printed", |m, lab, p| {
            recovers_continuation(&with(m, &printed::OutputLabel), lab, Start::Program(p), |_, k| k)
        })
        .states(cite("A_K of appendix A.1, as Lemma 6 needs it"), CONTINUATION)
        .graded(Grade::Slip, Discovery::Search, TWO_LABELS)
        .fails_with("reconstruction is undefined")
        .repaired_by("marks/lemma-6")
        .cases(2_000),
        claim("marks/lemma-6", |m, lab, p| {
            recovers_continuation(m, lab, Start::Program(p), |_, k| k)
        })
        .states(cite("Lemma 6, with one label for output frames"), CONTINUATION)
        .kills("reconstruct-swaps-branches")
        .cases(1_000),
        unreached_claim("marks/lemma-6-any-continuation-as-printed", |m, lab, start| {
            recovers_continuation(m, lab, start, |_, k| k)
        })
        .states(
            cite("Lemma 6, read without the invariant of section 3.2"),
            "R_K recovers any clean continuation, even bindings that its expressions do not use.",
        )
        .graded(Grade::Reading, Discovery::Search, UNUSED_BINDINGS)
        .fails_with("reconstruction differs from the source")
        .repaired_by("marks/lemma-6-any-continuation"),
        unreached_claim("marks/lemma-6-any-continuation", |m, lab, start| {
            recovers_continuation(m, lab, start, restricted)
        })
        .states(
            cite("Lemma 6, with the invariant of section 3.2"),
            "R_K recovers any clean continuation, but for its unused bindings.",
        )
        .kills("reconstruct-reverses-operands"),
        config_claim("marks/lemma-7", recovers_definitions)
            .states(cite("Lemma 7"), "R_D recovers the definitions from an annotated continuation.")
            .kills("reconstruct-skips-next-definition")
            .cases(1_500),
    ]
}

/// A claim whose cases are all arbitrary configurations.
fn unreached_claim(id: &str, check: StartCheck) -> Claim<Marks> {
    Claim::new::<Starts>(id, arbitrary_config, move |m, lab, start| verdict(check(m, lab, *start)))
        .aimed()
        .cases(1_500)
}

fn arbitrary_config<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Start<'a> {
    Start::at(lab, config(lab, choices))
}

fn awkward_start<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Start<'a> {
    if choices.chance(25) {
        return arbitrary_config(lab, choices);
    }
    Start::Program(awkward_program(lab, choices))
}

fn with(m: &Marks, configs: &'static dyn configs::Rules) -> Marks {
    Marks { configs, ..m.clone() }
}

/// The theorems use the program's own keys, so this takes two other sets.
fn simulates<'a>(m: &Marks, lab: &'a Lab, source: Start<'a>) -> Checked {
    let mut worth = Pass::Trivial;
    for keys in [&[], &KEYS[1..]] {
        let both = Simulation::with_keys(m, lab, source, keys)?.if_clean()?;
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
    source: Start<'a>,
    claimed: fn(Kont<'a>) -> Kont<'a>,
) -> Checked {
    let both = Simulation::starting(m, lab, source)?;
    let quote = |c| both.cx.rules.quote(&both.cx, c);
    if let Some(c) = find(source.code(), |c| !quote(c).free().is_empty()) {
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
    let cx = Simulation::starting(m, lab, Start::Program(program))?.cx;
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
    let both = Simulation::starting(m, lab, Start::Program(program))?;
    both.segment(both.load(), 0)?.reached?;
    Ok(Pass::when(program.size() >= 3))
}

/// A run that starts unclean may become clean, and must then stay so.
fn stays_clean<'a>(m: &Marks, lab: &'a Lab, start: &Start<'a>) -> Verdict {
    let names = Names::standard(lab, start.code());
    let source = Source::run(lab, m.cekd, *start);
    let mut was_clean = match *start {
        Start::Program(program) => m.clean.definitions(names, program.0),
        Start::Config(config, _) => m.clean.config(names, config),
    };
    let mut clean_steps = 0;
    for (n, &config) in source.configs.iter().enumerate() {
        let is_clean = m.clean.config(names, config);
        if was_clean && !is_clean {
            let before = match n.checked_sub(1) {
                Some(previous) => Side::new("clean", None, source.configs[previous]),
                None => Side::new("clean", None, start),
            };
            let after = Side::new("not clean", None, config);
            return Err(Failure::new("cleanliness is lost").parting(n as u64 + 1, before, after));
        }
        clean_steps += usize::from(was_clean);
        was_clean = is_clean;
    }
    Ok(if clean_steps >= 3 { source.worth() } else { Pass::Trivial })
}

/// `claimed` gives what is said to be recovered of a continuation.
fn recovers_continuation<'a>(
    m: &Marks,
    lab: &'a Lab,
    start: Start<'a>,
    claimed: fn(&'a Lab, Kont<'a>) -> Kont<'a>,
) -> Checked {
    let both = Simulation::starting(m, lab, start)?.if_clean()?;
    for (n, &config) in both.source.configs.iter().enumerate() {
        // Each continuation of a run that ends receives a value.
        let Config::Value(_, k, d) = config else { continue };
        lab.has_room()?;
        let annotated = m.configs.continuation(&both.cx, k, d)?;
        let under = annotated.link.map_or(Kont::EMPTY, |link| link.rest);
        let tables = m.cekd.project(lab, both.cx.observed, under);
        let reading = Reading::new(lab, both.cx.names.debug);
        require_same(n, claimed(lab, k.unmarked()), m.reconstruct.continuation(&reading, tables))?;
    }
    Ok(both.source.worth())
}

/// `k`, with the environment of each frame restricted to the free variables of its expressions.
fn restricted<'a>(lab: &'a Lab, k: Kont<'a>) -> Kont<'a> {
    let Some(link) = k.link else { return k };
    let frame = match link.frame {
        Frame::App(done, rest, e) => Frame::App(done, rest, e.restrict(lab, rest)),
        Frame::Cons1(c, e) => Frame::Cons1(c, e.restrict(lab, &[c])),
        Frame::If(c1, c2, e) => Frame::If(c1, c2, e.restrict(lab, &[c1, c2])),
        Frame::Wcm(key, c, e) => Frame::Wcm(key, c, e.restrict(lab, &[c])),
        frame @ (Frame::Cons2(_) | Frame::Car | Frame::Cdr | Frame::Out(_)) => frame,
    };
    Kont { marks: k.marks, ..deep(|| restricted(lab, link.rest)).push(lab, frame) }
}

/// The arbitrary `M` is in turn empty, the source's table, and a copy of the table under it.
fn recovers_definitions<'a>(m: &Marks, lab: &'a Lab, start: Start<'a>) -> Checked {
    let both = Simulation::starting(m, lab, start)?.if_clean()?;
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
    let has_run = both.source.result().is_some() || both.source.worth() == Pass::Nontrivial;
    Ok(Pass::when(has_run && start.code().0.len() > 1))
}
