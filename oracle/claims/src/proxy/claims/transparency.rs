//! Appendix A: the identity proxy is transparent.

use semoracle_generators::Choices;
use semoracle_generators::proxy::{self as generate, Forms, Target};
use semoracle_machines::proxy::extensions::{Extension, Extensions, Program};
use semoracle_machines::proxy::transparency::{erase, wrapper};
use semoracle_machines::proxy::{Heap, Kind, Term};
use semoracle_machines::{Lab, Name, Outcome, Run};

use super::FUEL;
use crate::proxy::cases::{InContext, Programs};
use crate::proxy::contexts::keeps_to;
use crate::proxy::{Proxy, cite};
use crate::{Claim, Failure, Pass, Runs, Verdict};

/// How many steps of the unwrapped program Lemma 1 follows, and how many the other gets for each.
const WATCHED_STEPS: u64 = 30;
const STEPS_TO_MATCH: u64 = 400;

const LIMITED: &str = ", in programs with no isProxy and no computed key in a record literal";

pub fn claims() -> Vec<Claim<Proxy>> {
    let simulation = |id: &str, forms, merges_assignments| {
        Claim::new::<Programs>(
            format!("proxy/{id}"),
            move |lab, choices| generate::wrapped_program(lab, choices, forms),
            move |m, lab, program| lemma_1(m, lab, program, forms, merges_assignments),
        )
        .aimed()
        .cases(3_000)
    };
    let in_context = |id: &str, forms| {
        Claim::new::<InContext>(
            format!("proxy/{id}"),
            move |lab, choices| value_in_context(lab, choices, forms),
            move |m, lab, case| lemma_3(m, lab, case, forms),
        )
        .cases(4_000)
    };
    let (matched, equivalent) = (
        "Steps of the wrapped program match each step of a program",
        "No context tells a value from its identity proxy",
    );
    vec![
        simulation("lemma-1-as-printed", Forms::OPAQUE, false)
            .states(cite("Lemma 1"), format!("{matched}{LIMITED}.")),
        simulation("lemma-1", Forms::OPAQUE, true)
            .states(
                cite("Lemma 1, where (e; v); v is related to e; v"),
                format!("{matched}{LIMITED}."),
            )
            .kills("small-step-right-calls-left"),
        Claim::new::<Programs>(
            "proxy/lemma-2",
            |lab, choices| generate::wrapped_program(lab, choices, Forms::OPAQUE),
            lemma_2,
        )
        .aimed()
        .states(
            cite("Lemma 2"),
            format!("Identity proxies around subterms change no outcome{LIMITED}."),
        )
        .kills("identity-swaps-operands")
        .cases(10_000),
        in_context("lemma-3-as-printed", Forms::ALL)
            .states(cite("Lemma 3"), format!("{equivalent}.")),
        in_context("lemma-3-with-is-proxy", Forms { is_proxy: true, ..Forms::OPAQUE })
            .states(
                cite("Lemma 3"),
                format!("{equivalent}, if it has no computed key in a record literal."),
            )
            .expect_refuted(),
        in_context("lemma-3-with-computed-keys", Forms { computed_keys: true, ..Forms::OPAQUE })
            .states(cite("Lemma 3"), format!("{equivalent}, if it has no isProxy."))
            .expect_refuted(),
        in_context("lemma-3", Forms::OPAQUE)
            .states(cite("Lemma 3"), format!("{equivalent}{LIMITED}."))
            .kills("identity-swaps-operands"),
    ]
}

fn identity_proxy() -> Name {
    Name::new("identityProxy")
}

/// The program with the closed wrapper of appendix A, and with none, if it meets the hypotheses.
fn both_forms<'a>(lab: &'a Lab, program: &Program<'a>, forms: Forms) -> Option<[Term<'a>; 2]> {
    let wrapped = program.term.substitute(lab, identity_proxy(), wrapper());
    let plain = erase(lab, wrapped, &Heap::new(lab), false).value?;
    let is_unwrapped = !plain.has(&mut |kind| kind == wrapper().kind);
    (plain.free().is_empty() && is_unwrapped && keeps_to(forms, plain) && plain != wrapped)
        .then_some([plain, wrapped])
}

fn lemma_1<'a>(
    m: &Proxy,
    lab: &'a Lab,
    program: &Program<'a>,
    forms: Forms,
    merges_assignments: bool,
) -> Verdict {
    let Some([plain, wrapped]) = both_forms(lab, program, forms) else {
        return Ok(Pass::Discarded);
    };
    let mut states = Vec::new();
    m.small_step.run_watched(
        lab,
        plain,
        WATCHED_STEPS,
        Some(&mut |e, heap| {
            let fits = e.size() < 500;
            states.extend(fits.then(|| erase(lab, e, heap, merges_assignments)));
            fits
        }),
    );
    let (mut matched, mut waited) = (0, 0);
    let run = m.small_step.run_watched(
        lab,
        wrapped,
        u64::MAX,
        Some(&mut |e, heap| {
            let is_match = lab.has_room().is_ok()
                && states.get(matched) == Some(&erase(lab, e, heap, merges_assignments));
            (matched, waited) = if is_match { (matched + 1, 0) } else { (matched, waited + 1) };
            matched < states.len() && waited < STEPS_TO_MATCH
        }),
    );
    match states.get(matched) {
        None => Ok(Pass::when(matched >= 3)),
        Some(state) if run.outcome.ended() && lab.has_room().is_ok() => {
            Err(Failure::new("no state of the wrapped program is related to a reduct")
                .with("without proxies", plain)
                .with("its reduct", state))
        }
        Some(_) => Ok(Pass::Trivial),
    }
}

/// Any outcome counts here, and a constant result too.
fn lemma_2<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let Some([plain, _]) = both_forms(lab, program, Forms::OPAQUE) else {
        return Ok(Pass::Discarded);
    };
    let run = |e| {
        move |fuel| m.small_step.run(lab, e, fuel).unload(|state| Ok(state.value.unwrap_or(plain)))
    };
    let bound = |run: &Run<_>| 100 + (run.steps + 1).pow(2) * 20 * program.term.size() as u64;
    let runs = Runs::of(
        FUEL,
        bound,
        &[("without proxies", &run(plain)), ("with them", &run(m.library.link(lab, program)))],
    );
    runs.agree(|a, b| !matches!((a.kind, b.kind), (Kind::Constant(_), Kind::Constant(_))) || a == b)
}

fn sides<'a>(lab: &'a Lab, value: Term<'a>) -> [Program<'a>; 2] {
    let proxied = Kind::Var(identity_proxy()).term(lab).apply(lab, value);
    [value, proxied]
        .map(|term| Program { term, extensions: Extensions::of(&[Extension::Identity]) })
}

fn value_in_context<'a>(lab: &'a Lab, choices: &mut Choices<'_>, forms: Forms) -> InContext<'a> {
    let value = generate::value(lab, choices);
    InContext { value, context: Target::new(lab, sides(lab, value), forms).context(lab, choices) }
}

fn lemma_3<'a>(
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
        m.small_step.run(lab, m.library.link(lab, &program), 10 * FUEL).outcome
    };
    match sides(lab, value).map(outcome) {
        [Outcome::Unknown(_), _] | [_, Outcome::Unknown(_)] => Ok(Pass::Trivial),
        [plain, proxied] if plain.ended() == proxied.ended() => Ok(Pass::when(!plain.ended())),
        [plain, proxied] => Err(Failure::new("only one side converges")
            .with("the value", plain)
            .with("its proxy", proxied)),
    }
}
