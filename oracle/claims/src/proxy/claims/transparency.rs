//! Appendix A: the identity proxy is transparent.

use semoracle_generators::Choices;
use semoracle_generators::proxy::{self as generate, Forms, Target};
use semoracle_machines::proxy::extensions::{Extension, Extensions, Program};
use semoracle_machines::proxy::small_step::Terms;
use semoracle_machines::proxy::transparency::{Relation, erase, wrapper};
use semoracle_machines::proxy::{Heap, Kind, Term};
use semoracle_machines::{Lab, Name, Outcome, Run};

use super::FUEL;
use crate::proxy::cases::{InContext, Programs};
use crate::proxy::contexts::keeps_to;
use crate::proxy::{Proxy, cite};
use crate::{Claim, Discovery, Failure, Grade, Pass, Runs, Verdict};

/// How Lemmas 2 and 3 fail without our restriction.
const ONE_CONVERGES: &str = "only one side converges";

/// How many steps of the unwrapped program Lemma 1 follows, and how many the other gets for each.
const WATCHED_STEPS: u64 = 30;
const STEPS_TO_MATCH: u64 = 400;

/// Lemma 1 stops following a program at a state with this many nodes.
const LARGEST_WATCHED: usize = 500;

const MATCHED: &str = "Each step of a program is matched by steps of it with identity proxies, \
                       as far as we follow it, which is 30 steps";
const EQUIVALENT: &str = "No context tells a value from its identity proxy";
const UNCHANGED: &str =
    "A program converges just when it does with identity proxies around subterms";
const LIMITED: &str =
    ". Ours is the restriction to programs with no isProxy and no computed key in a record literal";

const VISIBLE: &str = "`isProxy`, and a key in a record literal, tell a value from its identity \
                       proxy; the appendix excludes neither.";
const REPEATED: &str = "An assignment through an identity proxy and then another proxy leaves a \
                        state that Figure 14 does not relate; results are not affected.";

pub fn claims() -> Vec<Claim<Proxy>> {
    vec![
        lemma_1_as_printed(),
        lemma_1(),
        lemma_2_as_printed(),
        lemma_2(),
        lemma_3_as_printed(),
        lemma_3_with_is_proxy(),
        lemma_3_with_computed_keys(),
        lemma_3(),
    ]
}

fn lemma_1_as_printed() -> Claim<Proxy> {
    simulation("proxy/lemma-1-as-printed", Relation::AsPrinted)
        .states(cite("Lemma 1"), format!("{MATCHED}{LIMITED}."))
        .graded(Grade::Error, Discovery::Search, REPEATED)
        .fails_with("no state of the wrapped program is related to a reduct")
        .repaired_by("proxy/lemma-1")
}

fn lemma_1() -> Claim<Proxy> {
    simulation("proxy/lemma-1", Relation::MergingAssignments)
        .states(cite("Lemma 1, where (e; v); v is related to e; v"), format!("{MATCHED}{LIMITED}."))
        .kills("small-step-right-calls-left")
}

fn lemma_2_as_printed() -> Claim<Proxy> {
    Claim::new::<Programs>("proxy/lemma-2-as-printed", proxy_in_context, equally_convergent)
        .aimed()
        .states(cite("Lemma 2"), format!("{UNCHANGED}."))
        .graded(Grade::Error, Discovery::Search, VISIBLE)
        .fails_with(ONE_CONVERGES)
        .repaired_by("proxy/lemma-2")
        .cases(4_000)
}

fn lemma_2() -> Claim<Proxy> {
    let statement = format!("{UNCHANGED}, and ends alike{LIMITED}.");
    Claim::new::<Programs>("proxy/lemma-2", either_program, same_outcome)
        .aimed()
        .states(cite("Lemma 2"), statement)
        .kills("identity-swaps-operands")
        .cases(10_000)
}

fn lemma_3_as_printed() -> Claim<Proxy> {
    in_contexts("proxy/lemma-3-as-printed", Forms::ALL)
        .states(cite("Lemma 3"), format!("{EQUIVALENT}."))
        .graded(Grade::Error, Discovery::Search, VISIBLE)
        .fails_with(ONE_CONVERGES)
        .repaired_by("proxy/lemma-3")
}

fn lemma_3_with_is_proxy() -> Claim<Proxy> {
    let statement = format!("{EQUIVALENT}, if it has no computed key in a record literal.");
    in_contexts("proxy/lemma-3-with-is-proxy", Forms { is_proxy: true, ..Forms::OPAQUE })
        .states(cite("Lemma 3"), statement)
        .fails_with(ONE_CONVERGES)
}

fn lemma_3_with_computed_keys() -> Claim<Proxy> {
    in_contexts("proxy/lemma-3-with-computed-keys", Forms { computed_keys: true, ..Forms::OPAQUE })
        .states(cite("Lemma 3"), format!("{EQUIVALENT}, if it has no isProxy."))
        .fails_with(ONE_CONVERGES)
}

fn lemma_3() -> Claim<Proxy> {
    in_contexts("proxy/lemma-3", Forms::OPAQUE)
        .states(cite("Lemma 3"), format!("{EQUIVALENT}{LIMITED}."))
        .kills("identity-swaps-operands")
}

fn simulation(id: &str, relation: Relation) -> Claim<Proxy> {
    Claim::new::<Programs>(id, wrapped_program, move |m, lab, program| {
        steps_match(m, lab, program, relation)
    })
    .aimed()
    .cases(3_000)
}

fn in_contexts(id: &str, forms: Forms) -> Claim<Proxy> {
    Claim::new::<InContext>(
        id,
        move |lab, choices| value_in_context(lab, choices, forms),
        move |m, lab, case| converge_alike(m, lab, case, forms),
    )
    .cases(4_000)
}

fn wrapped_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    generate::wrapped_program(lab, choices, Forms::OPAQUE)
}

/// `C[identityProxy v]`. Few ordinary programs diverge, and most of these do.
fn plugged<'a>(lab: &'a Lab, choices: &mut Choices<'_>, forms: Forms) -> Program<'a> {
    let InContext { value, context } = value_in_context(lab, choices, forms);
    let [_, proxied] = sides(lab, value);
    Program { term: context.substitute(lab, Name::HOLE, proxied.term), ..proxied }
}

fn proxy_in_context<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    plugged(lab, choices, Forms::ALL)
}

fn either_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    if choices.chance(10) {
        plugged(lab, choices, Forms::OPAQUE)
    } else {
        wrapped_program(lab, choices)
    }
}

fn identity_proxy() -> Name {
    Name::new("identityProxy")
}

/// The program with no wrapper, and with the closed one of appendix A, if it keeps to `forms`.
fn both_forms<'a>(lab: &'a Lab, program: &Program<'a>, forms: Forms) -> Option<[Term<'a>; 2]> {
    let wrapped = program.term.substitute(lab, identity_proxy(), wrapper());
    let plain = erase(lab, wrapped, &Heap::new(lab), Relation::AsPrinted).value?;
    let is_unwrapped = !plain.has(&mut |kind| kind == wrapper().kind);
    let is_closed = plain.free().is_empty();
    let applies = is_closed && is_unwrapped && keeps_to(forms, plain);
    applies.then_some([plain, wrapped])
}

/// The wrapped program passes, in order, through a state related to each state of the plain one.
fn steps_match<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>, relation: Relation) -> Verdict {
    let Some([plain, wrapped]) = both_forms(lab, program, Forms::OPAQUE) else {
        return Ok(Pass::Discarded);
    };
    let mut states = Vec::new();
    let mut keep_state = |e: Term<'a>, heap: &Terms<'a>| {
        let fits = e.size() < LARGEST_WATCHED;
        if fits {
            states.push(erase(lab, e, heap, relation));
        }
        fits
    };
    m.small_step.run_watched(lab, plain, WATCHED_STEPS, Some(&mut keep_state));

    let mut matched = 0;
    let mut waited = 0;
    let mut match_state = |e: Term<'a>, heap: &Terms<'a>| {
        if lab.has_room().is_ok() && states.get(matched) == Some(&erase(lab, e, heap, relation)) {
            matched += 1;
            waited = 0;
        } else {
            waited += 1;
        }
        matched < states.len() && waited < STEPS_TO_MATCH
    };
    let run = m.small_step.run_watched(lab, wrapped, u64::MAX, Some(&mut match_state));
    match states.get(matched) {
        None => Ok(Pass::when(matched >= 3 && plain != wrapped)),
        Some(state) if run.outcome.ended() && lab.has_room().is_ok() => {
            Err(Failure::new("no state of the wrapped program is related to a reduct")
                .with("without proxies", plain)
                .with("its reduct", state))
        }
        Some(_) => Ok(Pass::Trivial),
    }
}

/// Only convergence counts here, as in the paper.
fn equally_convergent<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let Some(forms) = both_forms(lab, program, Forms::ALL) else { return Ok(Pass::Discarded) };
    converge_together(forms.map(|e| m.small_step.run(lab, e, FUEL).outcome))
}

/// Any outcome counts here, and a constant result too.
fn same_outcome<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let Some([plain, wrapped]) = both_forms(lab, program, Forms::OPAQUE) else {
        return Ok(Pass::Discarded);
    };
    // A stuck run has no value, so `plain` stands in for one.
    let run = |e| {
        move |fuel| m.small_step.run(lab, e, fuel).unload(|state| Ok(state.value.unwrap_or(plain)))
    };
    let bound = |run: &Run<_>| 100 + (run.steps + 1).pow(2) * 20 * program.term.size() as u64;
    let runs = Runs::of(
        FUEL,
        bound,
        &[("without proxies", &run(plain)), ("with them", &run(m.library.link(lab, program)))],
    );
    let pass = runs.agree(|a, b| match (a.kind, b.kind) {
        (Kind::Constant(c), Kind::Constant(d)) => c == d,
        _ => true,
    })?;
    let both_diverge = [0, 1].iter().all(|&side| runs.get(side).outcome == Outcome::Diverges);
    Ok(Pass::when(plain != wrapped && (pass == Pass::Nontrivial || both_diverge)))
}

/// `value`, and its identity proxy.
fn sides<'a>(lab: &'a Lab, value: Term<'a>) -> [Program<'a>; 2] {
    let proxied = Kind::Var(identity_proxy()).term(lab).apply(lab, value);
    [value, proxied]
        .map(|term| Program { term, extensions: Extensions::of(&[Extension::Identity]) })
}

fn value_in_context<'a>(lab: &'a Lab, choices: &mut Choices<'_>, forms: Forms) -> InContext<'a> {
    let value = generate::value(lab, choices);
    InContext { value, context: Target::new(lab, sides(lab, value), forms).context(lab, choices) }
}

fn converge_alike<'a>(
    m: &Proxy,
    lab: &'a Lab,
    &InContext { value, context }: &InContext<'a>,
    forms: Forms,
) -> Verdict {
    if !(value.free().is_empty() && keeps_to(forms, value) && keeps_to(forms, context)) {
        return Ok(Pass::Discarded);
    }
    let outcome = |side: Program<'a>| {
        let program = Program { term: context.substitute(lab, Name::HOLE, side.term), ..side };
        m.small_step.run(lab, m.library.link(lab, &program), FUEL).outcome
    };
    converge_together(sides(lab, value).map(outcome))
}

/// A stuck run converges, as appendix A defines it.
fn converge_together(outcomes: [Outcome; 2]) -> Verdict {
    match outcomes {
        [Outcome::Unknown(_), _] | [_, Outcome::Unknown(_)] => Ok(Pass::Trivial),
        [plain, proxied] if plain.ended() == proxied.ended() => Ok(Pass::when(!plain.ended())),
        [plain, proxied] => {
            Err(Failure::new(ONE_CONVERGES).with("the value", plain).with("its proxy", proxied))
        }
    }
}
