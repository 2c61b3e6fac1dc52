//! Lemmas 8 and 9: machines side by side, step for step.

use std::collections::HashSet;

use semoracle_machines::sec::cesk::{Closure, Config, Continuation, State, Step, Store};
use semoracle_machines::sec::cm;
use semoracle_machines::{Lab, LockStep, RuleName};

use super::{cite, shorter_fuel};
use crate::sec::Sec;
use crate::sec::starts::{Start, Starts, any_start, program_start};
use crate::{Case, Claim, Discovery, Failure, Grade, Pass, Side, Verdict};

const INVISIBLE: &str = "From any configuration, a machine takes the same other steps with or \
    without garbage collection. Ours collects all garbage at once, and reuses no location.";
const SIMULATES: &str = "Through 𝒯, a step of FG is no step or one step of CM.";
const SIMULATES_REPAIRED: &str = "Through 𝒯, a step of FG is no step or one step of CM, \
    up to the markset that a value is about to leave.";

const POPPED_MARK: &str = "When FG pops a frame or a grant, its image under 𝒯 loses a mark that \
    CM keeps, a case that Lemma 9 omits. No rule reads that mark.";

pub fn claims() -> Vec<Claim<Sec>> {
    vec![
        Claim::new::<Starts>("sec/lemma-8", any_start, lemma_8)
            .states(cite("Lemma 8"), INVISIBLE)
            .kills("fg-collects-live-data")
            .cases(20_000),
        Claim::new::<Starts>("sec/lemma-9-as-printed", program_start, |m, lab, start| {
            lemma_9(m, lab, start, |config| config)
        })
        .states(cite("Lemma 9"), SIMULATES)
        .graded(Grade::Error, Discovery::Search, POPPED_MARK)
        .fails_with("𝒯(C′) is neither 𝒯(C) nor its successor")
        .repaired_by("sec/lemma-9"),
        Claim::new::<Starts>("sec/lemma-9", any_start, |m, lab, start| {
            lemma_9(m, lab, start, without_dead_marks)
        })
        .states(cite("Lemma 9, repaired"), SIMULATES_REPAIRED)
        .kills("cm-frame-keeps-grants")
        .cases(20_000),
    ]
}

fn lemma_8<'a>(m: &Sec, lab: &'a Lab, start: &Start<'a>) -> Verdict {
    let fuel = shorter_fuel(Starts::size(start));
    let fg =
        collection_is_invisible(start.on_fg(m, lab), fuel, |s| m.fg.step(s), |s| m.fg.collect(s))?;
    let cm =
        collection_is_invisible(start.on_cm(m, lab), fuel, |s| m.cm.step(s), |s| m.cm.collect(s))?;
    // Otherwise a machine that never collects would pass on the strength of the other.
    Ok(Pass::when([fg, cm] == [Pass::Nontrivial; 2]))
}

fn collection_is_invisible<'a, R: RuleName + PartialEq, K: Continuation<'a>>(
    mut plain: State<'a, K>,
    fuel: u64,
    step: impl Fn(&mut State<'a, K>) -> Option<Step<'a, R, K>>,
    collect: impl Fn(&mut State<'a, K>) -> bool,
) -> Verdict {
    let mut collected = State { store: plain.store.clone(), ..plain };
    let mut has_collected = false;
    let table = LockStep::new(plain.lab, [R::set().machine(), "with collection"]);
    table.start([&plain, &collected]);
    let advance = |state: &mut State<'a, K>| {
        let Step { rule, next, .. } = step(state)?;
        state.config = next;
        Some(rule)
    };
    let result = |state: &State<'a, K>| match state.config {
        Config::Final(v) => Some((v, reachable(&state.store, v))),
        _ => None,
    };
    for number in 1..=fuel {
        table.redex(0, &plain.around_control());
        table.redex(1, &collected.around_control());
        has_collected |= collect(&mut collected);
        let (left, right) = (advance(&mut plain), advance(&mut collected));
        table.row([(left.map_or("", R::name), &plain), (right.map_or("", R::name), &collected)]);
        if left != right || left.is_none() && result(&plain) != result(&collected) {
            return Err(Failure::new("garbage collection changes the run").parting(
                number,
                Side::new(R::set().machine(), left.map(R::name), plain),
                Side::new("with collection", right.map(R::name), collected),
            ));
        }
        if left.is_none() {
            return Ok(Pass::when(has_collected));
        }
    }
    Ok(Pass::Trivial)
}

/// The cells that `v` depends on, in the order of a search. A store may have cycles, so `v` need
/// not unload.
fn reachable<'a>(store: &Store<'a>, v: Closure<'a>) -> Vec<Option<Closure<'a>>> {
    let mut cells = Vec::new();
    let mut seen = HashSet::new();
    let mut pending = v.env.0.to_vec();
    while let Some((_, location)) = pending.pop() {
        if seen.insert(location) {
            let cell = store.at(location);
            pending.extend(cell.iter().flat_map(|v| v.env.0));
            cells.push(cell);
        }
    }
    cells
}

type CmConfig<'a> = Config<'a, cm::Kont<'a>>;

/// No rule reads the top markset of a value configuration.
fn without_dead_marks(config: CmConfig<'_>) -> CmConfig<'_> {
    match config {
        Config::Value(v, env, k) => {
            Config::Value(v, env, cm::Kont { marks: cm::Markset::default(), ..k })
        }
        _ => config,
    }
}

/// `view` gives the part of a CM configuration that is compared.
fn lemma_9<'a>(
    m: &Sec,
    lab: &'a Lab,
    start: &Start<'a>,
    view: fn(CmConfig<'a>) -> CmConfig<'a>,
) -> Verdict {
    let mut fg = start.on_fg(m, lab);
    let mut cm = start.on_cm(m, lab);
    let mut has_paused = false;
    let table = LockStep::new(lab, ["fg", "𝒯(C′)", "cm"]);
    table.start([&fg, &cm, &cm]);
    for number in 1..=shorter_fuel(Starts::size(start)) {
        table.redex(0, &fg.around_control());
        let last_shown = cm.config;
        // Each step is checked from 𝒯(C) itself, as the lemma says.
        cm.config = cm::Kont::translate(lab, fg.permissions, fg.config);
        let Some(Step { rule, next, .. }) = m.fg.step(&mut fg) else {
            return match m.cm.step(&mut cm) {
                None => Ok(Pass::when(has_paused)),
                Some(_) => Err(Failure::new("FG stops and CM does not").with("fg", fg)),
            };
        };
        fg.config = next;
        let before = cm.config;
        let image = cm::Kont::translate(lab, fg.permissions, next);
        let pauses = view(image) == view(before) && fg.store == cm.store;
        if lab.is_tracing() && !pauses {
            let shown = cm::State { config: last_shown, store: cm.store.clone(), ..cm };
            table.redex(2, &shown.around_control());
        }
        let cm_step = if pauses { None } else { m.cm.step(&mut cm) };
        cm.config = cm_step.map_or(before, |step| step.next);
        has_paused |= pauses;
        if lab.is_tracing() {
            let image = cm::State { config: image, store: fg.store.clone(), ..cm };
            let by = cm_step.map_or("", |step| step.rule.name());
            table.row([(rule.name(), &fg), ("", &image), (by, &cm)]);
        }
        if view(image) != view(cm.config) || fg.store != cm.store {
            let image = cm::State { config: image, store: fg.store, ..cm };
            return Err(Failure::new("𝒯(C′) is neither 𝒯(C) nor its successor")
                .with("𝒯(C)", cm::State { config: before, store: cm.store.clone(), ..cm })
                .parting(
                    number,
                    Side::new("𝒯(C′)", Some(rule.name()), image),
                    Side::new("cm", cm_step.map(|step| step.rule.name()), cm),
                ));
        }
    }
    Ok(Pass::Trivial)
}
