//! The theorems and the example of section 6.

mod uniqueness;

use std::sync::LazyLock;

use semoracle_generators::Choices;
use semoracle_generators::rebind::Reach;
use semoracle_generators::update::{program, typed};
use semoracle_machines::Lab;
use semoracle_machines::rebind::decompose::Class;
use semoracle_machines::rebind::typing::{Scope, type_of};
use semoracle_machines::rebind::{Type, Values};
use semoracle_machines::update::Program;
use semoracle_machines::update::offers::Offers;

use super::{Programs, Update};
use crate::rebind::fuel::{FUEL, fuel, is_recursive};
use crate::rebind::walk::{Transition, bounded, walk};
use crate::rebind::{cite, parse_example};
use crate::{Calculus, Claim, Discovery, Failure, Grade, Pass, Verdict, compare_machines};

const THREE_CASES: &str = "Theorem 9 keeps the three cases of Theorem 1, which do not fit an update: its rule needs a \
     let, and takes the whole term.";

static EXAMPLE: LazyLock<Program<'static>> = LazyLock::new(|| {
    let text = "let f = λy:int * int. (π2 y, π1 y) in
        let w = λg:int * int → int * int. let _ = update in g (5, 6) in
        let y = f (3, 4) in let z = w f in (y, z)
        updates {f ⇐ λp:int * int. p}";
    parse_example(text, Program::parse)
});

pub fn all() -> Vec<Claim<Update>> {
    vec![
        machines_agree(),
        theorem_9_as_printed(),
        theorem_9(),
        uniqueness::as_printed(),
        uniqueness::repaired(),
        theorem_10(),
        theorem_11(),
        example_6_2(),
    ]
}

fn machines_agree() -> Claim<Update> {
    Claim::new::<Programs>("update/machines-agree", Update::generate, |m, lab, program| {
        compare_machines(m, lab, program, fuel_of(program), &[])
    })
    .states(cite("Figure 14"), "Both machines apply the same updates and give the same value.")
    .kills("frames-follows-pointers-early")
}

fn theorem_9_as_printed() -> Claim<Update> {
    Claim::new::<Programs>("update/theorem-9-as-printed", any_program, |m, lab, program| {
        decomposition(m, lab, program, |class| *class != Class::Waiting { has_let: false })
    })
    .states(
        cite("Theorem 9"),
        "A closed expression is a value, an error or one redex in one context.",
    )
    .graded(Grade::Slip, Discovery::Search, THREE_CASES)
    .fails_with("a term is in none of the classes")
    .repaired_by("update/theorem-9")
}

fn theorem_9() -> Claim<Update> {
    Claim::new::<Programs>("update/theorem-9", any_program, |m, lab, program| {
        decomposition(m, lab, program, |_| true)
    })
    .states(
        cite("Theorem 9"),
        bounded(
            "A closed expression is a value, an error, one redex in one context, or waits at \
         one update.",
        ),
    )
    .kills("grammar-pairs-in-any-order")
    .cases(10_000)
}

fn theorem_10() -> Claim<Update> {
    Claim::new::<Programs>("update/theorem-10", typed, |m: &Update, lab, program| {
        m.walk_typed(lab, program, |ty, at| at.preserves(lab, Scope::EMPTY, ty))
    })
    .states(cite("Theorem 10"), bounded("An update preserves the type, as every other step does."))
    .kills("reduction-links-at-update")
    .cases(10_000)
}

fn theorem_11() -> Claim<Update> {
    Claim::new::<Programs>("update/theorem-11", typed, |m: &Update, lab, program| {
        m.walk_typed(lab, program, |_, at| at.is_safe())
    })
    .states(
        cite("Theorem 11"),
        bounded("A well-typed program never reaches err, whatever updates it is offered."),
    )
    .kills("reduction-accepts-any-type")
    .cases(20_000)
}

fn example_6_2() -> Claim<Update> {
    Claim::new::<Programs>("update/example-6.2", |_, _| *EXAMPLE, example)
        .states(
            cite("section 6.2"),
            "The call through g sees the update under λd, and misses it under λc and λr.",
        )
        .kills("frames-follows-pointers-early")
        .fixed()
}

fn fuel_of(program: &Program<'_>) -> u64 {
    let patches = program.updates.iter().flatten().map(|patch| patch.term);
    let recurses = patches.chain([program.main.term]).any(is_recursive);
    fuel(recurses, program.size(), program.updates.len())
}

impl Update {
    /// A case is nontrivial only if an update took effect.
    fn walk<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        check: impl Fn(Transition<'a>) -> Result<(), Failure>,
    ) -> Verdict {
        let mut offers = Offers::new(lab, program.updates);
        let pass = walk(
            lab,
            program.main.term,
            |s| self.reduction.step(lab, Values::Destruct, s, &mut offers),
            check,
        )?;
        Ok(if offers.applied.contains(&true) { pass } else { Pass::Trivial })
    }

    fn walk_typed<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        check: impl Fn(Type<'a>, Transition<'a>) -> Result<(), Failure>,
    ) -> Verdict {
        match type_of(lab, program.main.term) {
            Ok(ty) if program.main.is_typed => self.walk(lab, program, |at| check(ty, at)),
            _ => Ok(Pass::Discarded),
        }
    }
}

/// As printed, waiting counts only as the left-hand side of (upd-replace-ok), which needs a `let`.
fn decomposition<'a>(
    m: &Update,
    lab: &'a Lab,
    program: &Program<'a>,
    counts: fn(&Class) -> bool,
) -> Verdict {
    m.walk(lab, program, |at| {
        let mut classes = m.grammar.classify(lab, Values::Destruct, at.before);
        classes.retain(counts);
        at.is_unique(&classes)
    })
}

fn example<'a>(m: &Update, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let updated = "((4, 3), (5, 6))";
    let missed = "((4, 3), (6, 5))";
    for (machine, expected) in Update::MACHINES.iter().zip([updated, updated, missed, missed]) {
        let found = machine
            .run(m, lab, program, FUEL)
            .answer
            .as_ref()
            .map_or("no value".to_owned(), Update::value);
        if found != expected {
            return Err(Failure::new("the result is not the paper's")
                .with(machine.name(), found)
                .with("expected", expected));
        }
    }
    Ok(Pass::Nontrivial)
}

fn any_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    program(lab, choices, Reach::Short)
}
