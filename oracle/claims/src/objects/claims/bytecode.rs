//! Section 3.5: the compiler and the abstract machine against reduction.

use semoracle_generators::Choices;
use semoracle_generators::objects::tail::{closure_config, program, short_closure_config};
use semoracle_generators::objects::{machine_state, state_with_lone_applies};
use semoracle_machines::objects::closure::Initial;
use semoracle_machines::objects::equality::{alpha_equal, equivalent};
use semoracle_machines::objects::zam::{Op, State, listing, unload};
use semoracle_machines::objects::{Config, Store, Term};
use semoracle_machines::{Lab, List, Meter, Outcome, RuleName};

use super::lock_step::{lemma_17, lemma_19, lemma_20, lemma_21};
use super::{FUEL, cite, fuel, untranslated};
use crate::objects::cases::{ClosureConfigs, Programs, States};
use crate::objects::translate::compiled_state;
use crate::objects::{Objects, step_bound};
use crate::{Claim, Discovery, Failure, Grade, Pass, Runs, Side, Verdict};

const UNREACHABLE: &str = "Section 3.5 speaks of every machine state that unloads, but some that \
                           compiled code never reaches do not act like their source.";
const LONE_APPLY: &str = "If (u Apply) may take a function with no argument, a state can unload to \
                          a term that reduces while the machine is stuck.";

pub fn claims() -> Vec<Claim<Objects>> {
    vec![
        Claim::new::<ClosureConfigs>("objects/lemma-10", closure_config, lemma_10)
            .states(
                cite("Lemma 10"),
                "Compiled code has no grab at its top level, and (our addition, for Lemma 9) no \
                 return.",
            )
            .kills("compiler-grab-at-top"),
        Claim::new::<Programs>("objects/proposition-6", program, proposition_6)
            .states(cite("Proposition 6"), "A compiled program unloads to itself.")
            .kills("unloader-reuses-name"),
        Claim::new::<States>("objects/lemma-17-as-printed", machine_state, lemma_17)
            .graded(Grade::Error, Discovery::Search, UNREACHABLE)
            .fails_with("a β step is no reduction")
            .repaired_by("objects/lemma-17")
            .states(
                cite("Lemma 17"),
                "From any state that unloads, a τ step keeps the unloading, and a β step is one \
                 reduction.",
            ),
        Claim::new::<ClosureConfigs>("objects/lemma-17", short_closure_config, lemma_17_repaired)
            .states(
                cite("Lemma 17, repaired"),
                "From a state that compiled code reaches (our restriction), a τ step keeps the \
                 unloading, and a β step is one reduction.",
            )
            .kills("unloader-return-keeps-env")
            .cases(10_000),
        Claim::new::<States>("objects/lemma-18", any_state, lemma_18)
            .states(
                cite("Lemma 18"),
                "τ steps come to an end: each shortens the return stack, or else the code.",
            )
            .kills("zam-return-keeps-frame"),
        Claim::new::<States>("objects/lemma-19-as-printed", machine_state, lemma_19)
            .graded(Grade::Error, Discovery::Search, UNREACHABLE)
            .fails_with("the source is a value, but the state is not terminal")
            .repaired_by("objects/lemma-19")
            .states(
                cite("Lemma 19"),
                "Any state that unloads to a value and has no τ step is terminal.",
            ),
        Claim::new::<ClosureConfigs>("objects/lemma-19", short_closure_config, lemma_19_repaired)
            .states(
                cite("Lemma 19, repaired"),
                "A state that compiled code reaches (our restriction) is terminal if it unloads to \
                 a value and has no τ step.",
            )
            .kills("zam-grab-ignores-mark")
            .cases(5_000),
        Claim::new::<States>(
            "objects/lemma-20-as-printed",
            state_with_lone_applies,
            lemma_20_as_printed,
        )
        .graded(Grade::Reading, Discovery::Aimed, LONE_APPLY)
        .fails_with("the machine stops, but the source reduces")
        .repaired_by("objects/lemma-20")
        .states(
            cite("Lemma 20, if (u Apply) needs no argument"),
            "A state with no transition unloads to a configuration with no reduction.",
        ),
        Claim::new::<States>("objects/lemma-20", any_state, lemma_20)
            .states(
                cite("Lemma 20"),
                "A state with no transition unloads to a configuration with no reduction. We read \
                 (u Apply) as needing an argument.",
            )
            .kills("zam-return-never-applies")
            .cases(10_000),
        Claim::new::<States>("objects/lemma-21-as-printed", machine_state, lemma_21)
            .graded(Grade::Error, Discovery::Search, UNREACHABLE)
            .fails_with("the next β step does not match the reduction")
            .repaired_by("objects/lemma-21")
            .states(
                cite("Lemma 21"),
                "From any state that unloads, τ steps and one β step match each reduction.",
            ),
        Claim::new::<ClosureConfigs>("objects/lemma-21", short_closure_config, lemma_21_repaired)
            .states(
                cite("Lemma 21, repaired"),
                "From a state that compiled code reaches (our restriction), τ steps and one β \
                 step match each reduction.",
            )
            .kills("zam-grab-ignores-mark")
            .cases(10_000),
        Claim::new::<States>("objects/lemma-22-as-printed", machine_state, lemma_22)
            .graded(Grade::Error, Discovery::Search, UNREACHABLE)
            .fails_with("the outcomes differ")
            .fails_with("the results differ")
            .fails_with("one machine ends and another does not")
            .repaired_by("objects/lemma-22")
            .states(
                cite("Lemma 22"),
                "Any state that unloads runs to a terminal state just when its source converges, \
                 and that state unloads to the result.",
            ),
        Claim::new::<ClosureConfigs>("objects/lemma-22", closure_config, lemma_22_repaired)
            .states(
                cite("Lemma 22, repaired"),
                "A compiled configuration (our restriction) runs to a terminal state just when its \
                 source converges, and that state unloads to the result.",
            )
            .kills("zam-update-captures-old-env")
            .cases(20_000),
        Claim::new::<Programs>("objects/theorem-3", program, theorem_3)
            .states(
                cite("Theorem 3"),
                "A compiled program ends in a state that unloads to the value and store that it \
                 reduces to.",
            )
            .kills("compiler-left-to-right")
            .cases(100_000),
    ]
}

fn any_state<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> State<'a> {
    if choices.chance(50) { compiled_state(lab, choices) } else { machine_state(lab, choices) }
}

fn does_not_compile() -> Failure {
    Failure::new("a well-scoped static term does not compile")
}

/// Checks a lemma from the state that `c` compiles to, which must unload.
fn compiled<'a>(
    m: &Objects,
    lab: &'a Lab,
    c: &Initial<'a>,
    lemma: fn(&Objects, &'a Lab, &State<'a>) -> Verdict,
) -> Verdict {
    let state = m.compile_config(lab, c).map_err(|_| does_not_compile())?;
    match lemma(m, lab, &state)? {
        Pass::Discarded => Err(Failure::new("compiled code does not unload").with("state", state)),
        pass => Ok(pass),
    }
}

fn lemma_10<'a>(m: &Objects, lab: &'a Lab, c: &Initial<'a>) -> Verdict {
    let state = m.compile_config(lab, c).map_err(|_| does_not_compile())?;
    let methods = state.store.iter().flat_map(|(_, object)| object).map(|method| method.code.ops);
    match methods
        .chain([state.ops])
        .find(|ops| ops.iter().any(|op| matches!(op, Op::Grab | Op::Return)))
    {
        Some(ops) => {
            Err(Failure::new("there is a grab or a return at the top level")
                .with("code", listing(ops)))
        }
        None => Ok(Pass::when(state.ops.iter().any(|op| matches!(op, Op::Cur(_))))),
    }
}

fn proposition_6<'a>(m: &Objects, lab: &'a Lab, a: &Term<'a>) -> Verdict {
    let ops = m.compiler.compile(lab, List::EMPTY, a).ok_or_else(does_not_compile)?;
    let failure = |kind| Failure::new(kind).with("code", listing(ops));
    match m.unloader.unload(lab, &State::of(lab, ops)) {
        Ok(c) if c.store.is_empty() && alpha_equal(c.term, a) => Ok(Pass::when(a.size() >= 3)),
        Ok(c) => Err(failure("the code unloads to another term").with("unloaded", c)),
        Err(outcome) => untranslated(outcome, || failure("compiled code does not unload")),
    }
}

fn lemma_17_repaired<'a>(m: &Objects, lab: &'a Lab, c: &Initial<'a>) -> Verdict {
    compiled(m, lab, c, lemma_17)
}

fn lemma_19_repaired<'a>(m: &Objects, lab: &'a Lab, c: &Initial<'a>) -> Verdict {
    compiled(m, lab, c, lemma_19)
}

fn lemma_20_as_printed<'a>(m: &Objects, lab: &'a Lab, state: &State<'a>) -> Verdict {
    lemma_20(&Objects { unloader: &unload::LoneApply, ..*m }, lab, state)
}

fn lemma_21_repaired<'a>(m: &Objects, lab: &'a Lab, c: &Initial<'a>) -> Verdict {
    compiled(m, lab, c, lemma_21)
}

fn lemma_18<'a>(m: &Objects, lab: &'a Lab, start: &State<'a>) -> Verdict {
    let measure = |state: &State<'a>| (state.returns.iter().count(), state.ops.len());
    let mut state = start.clone();
    let mut meter = Meter::start(lab, FUEL);
    let mut silent_steps = 0;
    loop {
        // A τ step leaves the store alone, so it need not be copied at each step.
        let before = State { store: Store::new(lab), ..state };
        match m.zam.step(lab, &mut state, &mut meter) {
            Ok(rule) if rule.is_beta() => {}
            Ok(_) if measure(&state) < measure(&before) => silent_steps += 1,
            Ok(rule) => {
                let before =
                    Side::new("before", None, State { store: state.store.clone(), ..before });
                let failure = Failure::new("a τ step does not lower the measure");
                return Err(failure.parting(
                    meter.steps(),
                    before,
                    Side::new("zam", Some(rule.name()), state),
                ));
            }
            Err(outcome) => return Ok(Pass::when(outcome.ended() && silent_steps >= 3)),
        }
    }
}

fn lemma_22<'a>(m: &Objects, lab: &'a Lab, state: &State<'a>) -> Verdict {
    let c = match lab.quietly(|| m.unloader.unload(lab, state)) {
        Ok(c) => c,
        Err(Outcome::Unknown(_)) => return Ok(Pass::Trivial),
        Err(_) => return Ok(Pass::Discarded),
    };
    let small = |fuel| m.small_step.run(lab, &c, fuel);
    let zam = |fuel| m.execute_and_unload(lab, state, fuel);
    let bound = |run: &_| step_bound(c.size() + state.size(), run);
    let runs = Runs::of(fuel::of(&c), bound, &[("small-step", &small), ("zam", &zam)]);
    // The lemma does not tell going wrong from diverging.
    if runs.get(0).outcome != Outcome::Value && runs.get(1).outcome != Outcome::Value {
        return Ok(Pass::Trivial);
    }
    runs.agree(|left, right| equivalent(|loc| c.store.has(loc), left, right))
}

fn lemma_22_repaired<'a>(m: &Objects, lab: &'a Lab, c: &Initial<'a>) -> Verdict {
    compiled(m, lab, c, lemma_22)
}

fn theorem_3<'a>(m: &Objects, lab: &'a Lab, a: &Term<'a>) -> Verdict {
    let ops = m.compiler.compile(lab, List::EMPTY, a).ok_or_else(does_not_compile)?;
    let c = Config::of(lab, a);
    let small = |fuel| m.small_step.run(lab, &c, fuel);
    let zam = |fuel| m.execute_and_unload(lab, &State::of(lab, ops), fuel);
    Runs::of(
        fuel::of(&c),
        |run| step_bound(a.size(), run),
        &[("small-step", &small), ("zam", &zam)],
    )
    .agree(|left, right| equivalent(|_| false, left, right))
}
