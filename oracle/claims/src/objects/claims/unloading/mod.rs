//! Section 3.5: the lemmas about the unloading machine, over any code and any open terms.

mod case;
mod lemmas;
mod states;

use semoracle_generators::Choices;
use semoracle_generators::objects::{Holes, open_term};
use semoracle_machines::objects::Term;
use semoracle_machines::objects::zam::unload::{Decompilation, Terms};
use semoracle_machines::{Lab, List};

use super::cite;
use crate::objects::Objects;
use crate::{Claim, Discovery, Grade, Pass, Verdict};
use case::Unloadable;
use lemmas::Checked;
use states::{Stop, Unloader};

const CASES: u64 = 5_000;

const RETURN_IS_LAST: &str = "Lemma 9 sets aside grab but not return, whose unloading rule also \
                              depends on the code that follows it.";
const SECOND_HOLE: &str = "Lemma 16 and Proposition 7 keep the hole • out of the environment, but \
                           do not say that it is in no other term of the stack.";

/// The check of a lemma at one state, with a term for the lemmas that speak of one.
type Check = for<'a> fn(Unloader<'_, 'a>, Decompilation<'a>, Term<'a>) -> Checked;

pub fn claims() -> Vec<Claim<Objects>> {
    vec![
        lemma("objects/lemma-7", Holes::Nowhere, lemmas::lemma_7)
            .states(
                cite("Lemma 7"),
                "States that differ only in their terms take u-transitions to states that do \
                 too.",
            )
            .kills("unloader-select-refuses-functions"),
        lemma("objects/lemma-8", Holes::Nowhere, lemmas::lemma_8)
            .states(
                cite("Lemma 8"),
                "If a state unloads, so does any that differs from it only in its terms.",
            )
            .kills("unloader-select-refuses-functions"),
        lemma("objects/lemma-9-as-printed", Holes::Nowhere, lemmas::lemma_9_as_printed)
            .states(
                cite("Lemma 9"),
                "A u-transition is the same over longer stacks. Unless it is for a grab, it is \
                 also the same whatever code follows.",
            )
            .graded(Grade::Error, Discovery::Search, RETURN_IS_LAST)
            .fails_with("the code that follows changes a transition")
            .repaired_by("objects/lemma-9"),
        lemma("objects/lemma-9", Holes::Nowhere, lemmas::lemma_9)
            .states(
                cite("Lemma 9, repaired"),
                "A u-transition is the same over longer stacks. Unless it is for a grab or (our \
                 restriction) a return, it is also the same whatever code follows.",
            )
            .kills("unloader-apply-clears-stack"),
        Claim::new::<Unloadable>("objects/lemma-11", open_code, lemma_11)
            .states(
                cite("Lemma 11"),
                "The code of an open term unloads to that term, with the terms of the environment \
                 for its variables.",
            )
            .kills("compiler-binds-outermost")
            .cases(CASES),
        lemma("objects/lemma-12", Holes::Nowhere, lemmas::lemma_12)
            .states(
                cite("Lemma 12"),
                "Substitution in both states of a u-transition gives a u-transition.",
            )
            .kills("unloader-select-refuses-functions"),
        lemma("objects/lemma-13", Holes::Nowhere, lemmas::lemma_13)
            .states(
                cite("Lemma 13"),
                "Neither a u-transition nor the unloading of a closure makes a new variable \
                 free.",
            )
            .kills("unloader-forgets-binder"),
        lemma("objects/lemma-14", Holes::Nowhere, lemmas::lemma_14)
            .states(cite("Lemma 14"), "A u-transition does not change what a state unloads to.")
            .kills("unloader-ignores-frames"),
        lemma("objects/lemma-16-as-printed", Holes::Anywhere, lemmas::lemma_16_as_printed)
            .states(
                cite("Lemma 16, if • may occur in any term"),
                "If the stack has a reduction context with only values and marks below it, and \
                 the environment has no •, that is so after a u-transition too.",
            )
            .graded(Grade::Reading, Discovery::Aimed, SECOND_HOLE)
            .fails_with("a transition leaves no reduction context")
            .repaired_by("objects/lemma-16"),
        lemma("objects/lemma-16", Holes::InContext, lemmas::lemma_16)
            .states(
                cite("Lemma 16"),
                "If the stack has a reduction context with only values and marks below it, and \
                 no other term has a • (our reading), that is so after a u-transition too.",
            )
            .kills("unloader-apply-reversed"),
        lemma(
            "objects/proposition-7-as-printed",
            Holes::Anywhere,
            lemmas::proposition_7_as_printed,
        )
        .states(
            cite("Proposition 7, if • may occur in any term"),
            "A term on top of values and marks is unloaded into a reduction context that \
                 does not depend on it, if the environment has no •.",
        )
        .graded(Grade::Reading, Discovery::Aimed, SECOND_HOLE)
        .fails_with("the top of the stack is in no reduction context")
        .repaired_by("objects/proposition-7"),
        lemma("objects/proposition-7", Holes::Nowhere, lemmas::proposition_7)
            .states(
                cite("Proposition 7"),
                "A term on top of values and marks is unloaded into a reduction context that \
                 does not depend on it, if neither the environment nor (our reading) those \
                 values have a •.",
            )
            .kills("unloader-apply-reversed"),
    ]
}

/// The claim that `check` passes at the state of a case, and at each that transitions lead to.
fn lemma(id: &str, holes: Holes, check: Check) -> Claim<Objects> {
    Claim::new::<Unloadable>(
        id,
        move |lab, choices| Unloadable::generate(lab, choices, holes),
        move |machines, lab, case| {
            verdict(along_transitions(Unloader { machines, lab }, case, check))
        },
    )
    .cases(CASES)
}

fn along_transitions<'a>(u: Unloader<'_, 'a>, case: &Unloadable<'a>, check: Check) -> Checked {
    let mut is_exercised = false;
    let mut next = Some(case.state);
    while let Some(p) = next {
        is_exercised |= check(u, p, case.term)?;
        next = u.step(p)?;
    }
    Ok(is_exercised)
}

fn verdict(checked: Checked) -> Verdict {
    match checked {
        Ok(is_exercised) => Ok(Pass::when(is_exercised)),
        Err(Stop::AtLimit) => Ok(Pass::Trivial),
        Err(Stop::Failed(failure)) => Err(failure),
    }
}

/// An open term, and an environment with a term for each of its variables.
fn open_code<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Unloadable<'a> {
    let a = open_term(lab, choices, 30);
    let terms: Vec<_> = a.variables().iter().map(|_| open_term(lab, choices, 4)).collect();
    let env = Terms { list: List::of(lab, &terms), variables: 0 };
    Unloadable::new(
        lab,
        Decompilation { ops: &[], env, stack: List::EMPTY, returns: List::EMPTY },
        a,
    )
}

fn lemma_11<'a>(machines: &Objects, lab: &'a Lab, case: &Unloadable<'a>) -> Verdict {
    verdict(lemmas::lemma_11(Unloader { machines, lab }, case.state, case.term))
}
