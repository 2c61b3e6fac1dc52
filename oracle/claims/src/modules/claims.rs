//! Soundness across updates, and the examples of section 7.

use std::cell::Cell;
use std::sync::LazyLock;

use semoracle_generators::modules::typed;
use semoracle_machines::Lab;
use semoracle_machines::modules::reduction::Loaded;
use semoracle_machines::modules::{Module, Program, type_of_program};
use semoracle_machines::rebind::step::{Action, Step};
use semoracle_machines::rebind::{Ending, Kind};

use super::{Modules, Programs};
use crate::rebind::fuel::{fuel, has_part};
use crate::rebind::walk::{Transition, bounded, walk};
use crate::rebind::{cite, parse_example};
use crate::{Calculus, Claim, Discovery, Failure, Grade, Pass, Verdict, compare_machines};

const OLD_MODULES: &str = "(update) checks the old modules again, so it refuses an example that changes the type of a \
     member that old code reads without a version.";

type Example = LazyLock<Program<'static>>;

/// The update of 7.2, with the annotations that the syntax requires.
static AS_PRINTED_7_2: Example = LazyLock::new(|| {
    let text = "modules {module M^0 = {
            f:unit → int = λx:unit. let y:unit = update in M.z, z:int = 3}} in M.f ()
        updates {module M^1 = {z:int * int = (5, 5)}}";
    parse_example(text, Program::parse)
});

/// The same change of type, when no loaded module reads `M.z`.
static REPAIRED_7_2: Example = LazyLock::new(|| {
    let text = "modules {module M^0 = {
            f:unit → unit = λx:unit. update, z:int = 3}} in let y:unit = M^0.f () in M.z
        updates {module M^1 = {z:int * int = (5, 5)}}";
    parse_example(text, Program::parse)
});

/// Figures 18 and 19 cut down to `loop` and `handle`, with numbers for the queue and the log.
/// `•` is how the old `loop` names `handle`.
const SERVER: &str = "modules {module Server^1 = {
        handle:int → int = λq:int. let _:unit = update in q,
        loop:int → int = λq:int. Server.loop (•.handle q)}} in Server.loop 7
    updates {module Server^2 = {
        handle:int * int → int * int = λp:int * int. p,
        loop:int → int = λq:int. Server^2.loop' (0, q),
        loop':int * int → int = λp:int * int. π2 (Server.handle p)}}";

static AS_PRINTED_7_4: Example =
    LazyLock::new(|| parse_example(&SERVER.replace('•', "Server"), Program::parse));
static REPAIRED_7_4: Example =
    LazyLock::new(|| parse_example(&SERVER.replace('•', "Server^1"), Program::parse));

pub fn all() -> Vec<Claim<Modules>> {
    vec![
        machines_agree(),
        preservation(),
        progress(),
        example_7_2_as_printed(),
        example_7_2(),
        example_7_4_as_printed(),
        example_7_4(),
    ]
}

fn machines_agree() -> Claim<Modules> {
    Claim::new::<Programs>("modules/machines-agree", Modules::generate, |m, lab, program| {
        compare_machines(m, lab, program, fuel_of(program), &[])
    })
    .states(cite("Figure 16"), "Both machines load the same updates and give the same value.")
    .kills("environment-last-in-text-wins")
    .cases(40_000)
}

fn preservation() -> Claim<Modules> {
    Claim::new::<Programs>("modules/preservation", typed, keeps_a_type)
        .states(
            cite("section 7.2"),
            bounded(
                "A step preserves the program's type, and an update leaves the program with some \
             type.",
            ),
        )
        .kills("reduction-skips-old-modules")
        .cases(10_000)
}

fn progress() -> Claim<Modules> {
    Claim::new::<Programs>("modules/progress", typed, |m, lab, program| {
        along(m, lab, program, |_, at| is_not_stuck(at))
    })
    .states(
        cite("section 7.2"),
        bounded("A well-typed program never gets stuck, whatever updates it is offered."),
    )
    .kills("reduction-skips-expression")
    .cases(20_000)
}

fn example_7_2_as_printed() -> Claim<Modules> {
    example("modules/example-7.2-as-printed", &AS_PRINTED_7_2, "(5, 5)")
        .states(
            cite("section 7.2"),
            "The update that makes M.z a pair is loaded, and the result is (5, 5). The type \
             annotations are ours.",
        )
        .graded(Grade::Error, Discovery::Fixed, OLD_MODULES)
        .fails_with("(update) rejects the new module")
        .repaired_by("modules/example-7.2")
}

fn example_7_2() -> Claim<Modules> {
    example("modules/example-7.2", &REPAIRED_7_2, "(5, 5)")
        .states(
            cite("section 7.2"),
            "The update that makes M.z a pair is loaded, if only the running expression reads M.z.",
        )
        .kills("reduction-unver-takes-oldest")
}

fn example_7_4_as_printed() -> Claim<Modules> {
    example("modules/example-7.4-as-printed", &AS_PRINTED_7_4, "7")
        .states(
            cite("section 7.4.2"),
            "The update that changes the type of Server.handle is loaded. We cut the figures down \
             to loop and handle.",
        )
        .graded(Grade::Error, Discovery::Fixed, OLD_MODULES)
        .fails_with("(update) rejects the new module")
        .repaired_by("modules/example-7.4")
}

fn example_7_4() -> Claim<Modules> {
    example("modules/example-7.4", &REPAIRED_7_4, "7")
        .states(
            cite("section 7.4.2"),
            "The update that changes the type of Server.handle is loaded, if the old loop calls \
             the old handle by its version.",
        )
        .kills("reduction-unver-takes-oldest")
}

fn example(id: &str, program: &'static Example, value: &'static str) -> Claim<Modules> {
    Claim::new::<Programs>(
        id,
        move |_, _| **program,
        move |m, lab, program| is_updated(m, lab, program, value),
    )
    .fixed()
}

/// A program can recurse only through a member that mentions a member which may hold a function.
fn fuel_of(program: &Program<'_>) -> u64 {
    let modules = program.modules.iter().chain(program.updates.iter().copied().flatten());
    let fields = modules.flat_map(|module| module.fields);
    let is_compound = |name| fields.clone().any(|field| field.name == name && field.ty.size() > 1);
    let is_call = |kind| matches!(kind, Kind::Member(z) if is_compound(z.field));
    let recurses = fields.clone().any(|field| has_part(field.value, &is_call));
    fuel(recurses, program.size(), program.updates.len())
}

/// Shows `check` each transition, with the modules after it. A case is nontrivial only if an update
/// took effect.
fn along<'a>(
    m: &Modules,
    lab: &'a Lab,
    program: &Program<'a>,
    check: impl Fn(&[Module<'a>], Transition<'a>) -> Result<(), Failure>,
) -> Verdict {
    if type_of_program(lab, program.modules, program.main.term).is_err() {
        return Ok(Pass::Discarded);
    }
    let mut loaded = Loaded::of(lab, *program);
    let modules = Cell::new(program.modules);
    let step = |s: &mut _| {
        let step = m.reduction.step(lab, &mut loaded, s);
        modules.set(loaded.modules);
        step
    };
    let pass = walk(lab, program.main.term, step, |at| check(modules.get(), at))?;
    Ok(if loaded.offers.applied.contains(&true) { pass } else { Pass::Trivial })
}

fn keeps_a_type<'a>(m: &Modules, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let before = Cell::new(type_of_program(lab, program.modules, program.main.term).ok());
    along(m, lab, program, |modules, at| {
        let ty = type_of_program(lab, modules, at.after).map_err(|error| {
            at.failure("a step leaves the program ill typed").with("problem", error.message())
        })?;
        let is_update = matches!(at.step, Step::Fired(_, Action::Update));
        if before.replace(Some(ty)) == Some(ty) || is_update {
            Ok(())
        } else {
            Err(at.failure("a step changes the type"))
        }
    })
}

fn is_not_stuck(at: Transition<'_>) -> Result<(), Failure> {
    match at.step {
        Step::Fired(..) | Step::Ends(Ending::Value(_), _) => Ok(()),
        _ => Err(Failure::new("a well-typed program gets stuck").with("term", at.before)),
    }
}

/// Every update is loaded, and the result is `value`.
fn is_updated<'a>(m: &Modules, lab: &'a Lab, program: &Program<'a>, value: &str) -> Verdict {
    let mut loaded = Loaded::of(lab, *program);
    let mut result = None;
    let step = |s: &mut _| m.reduction.step(lab, &mut loaded, s);
    walk(lab, program.main.term, step, |at| {
        result = matches!(at.step, Step::Ends(Ending::Value(_), _)).then_some(at.after);
        Ok(())
    })?;
    if let Some(index) = loaded.offers.applied.iter().position(|is_applied| !is_applied) {
        let all = [loaded.modules, program.updates[index]].concat();
        let mut failure = Failure::new("(update) rejects the new module");
        if let Err(error) = type_of_program(lab, &all, Kind::Unit.term(lab)) {
            failure =
                failure.with("in an old module", error.culprit).with("problem", error.message());
        }
        return Err(failure);
    }
    let found = result.map_or("no value".to_owned(), ToString::to_string);
    if found == value {
        Ok(Pass::Nontrivial)
    } else {
        Err(Failure::new("the result is not the paper's")
            .with("reduction", found)
            .with("expected", value))
    }
}
