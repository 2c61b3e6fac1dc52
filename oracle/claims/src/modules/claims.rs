//! Soundness across updates, and the examples of section 7.

use std::cell::Cell;

use semoracle_generators::modules::typed;
use semoracle_machines::modules::reduction::Loaded;
use semoracle_machines::modules::{Module, Program, type_of_program};
use semoracle_machines::rebind::parse::LEXICON;
use semoracle_machines::rebind::step::Step;
use semoracle_machines::rebind::{Ending, Kind};
use semoracle_machines::{Lab, Parser};

use super::{Modules, Programs};
use crate::rebind::walk::{Transition, walk};
use crate::rebind::{FUEL, cite};
use crate::{Claim, Failure, Pass, Verdict};

/// The update of 7.2, with the annotations that the syntax requires.
const AS_PRINTED_7_2: &str = "modules {module M^0 = {f:unit → int = λx:unit. let y:unit = update in M.z, z:int = 3}} in M.f ()
    updates {module M^1 = {z:int * int = (5, 5)}}";

/// The same change of type, when no loaded module reads `M.z`.
const REPAIRED_7_2: &str = "modules {module M^0 = {f:unit → unit = λx:unit. update, z:int = 3}} in let y:unit = M^0.f () in M.z
    updates {module M^1 = {z:int * int = (5, 5)}}";

/// Figures 18 and 19 cut down to `loop` and `handle`, with numbers for the queue and the log.
/// `•` is how the old `loop` names `handle`.
const SERVER: &str = "modules {module Server^1 = {
        handle:int → int = λq:int. let _:unit = update in q,
        loop:int → int = λq:int. Server.loop (•.handle q)}} in Server.loop 7
    updates {module Server^2 = {
        handle:int * int → int * int = λp:int * int. p,
        loop:int → int = λq:int. Server^2.loop' (0, q),
        loop':int * int → int = λp:int * int. π2 (Server.handle p)}}";

pub fn all() -> Vec<Claim<Modules>> {
    let example = |id: &str, text: &'static str, handler: &'static str, value: &'static str| {
        Claim::new::<Programs>(
            format!("modules/example-{id}"),
            move |lab, _| {
                Parser::parse(lab, &LEXICON, &text.replace('•', handler), Program::parse)
                    .expect("the example parses")
            },
            move |m, lab, program| is_updated(m, lab, program, value),
        )
        .fixed()
    };
    vec![
        Claim::machines_agree("modules/machines-agree", FUEL)
            .states(cite("Figure 16"), "Both machines load the same updates and give the same value.")
            .kills("environment-last-in-text-wins")
            .cases(30_000),
        Claim::new::<Programs>("modules/preservation", typed, preservation)
            .states(cite("section 7.2"), "A step preserves the program's type, and an update leaves the program with some type.")
            .kills("reduction-skips-old-modules")
            .cases(10_000),
        Claim::new::<Programs>("modules/progress", typed, |m, lab, program| along(m, lab, program, |_, at| progress(at)))
            .states(cite("section 7.2"), "A well-typed program never gets stuck, whatever updates it is offered.")
            .kills("reduction-skips-expression")
            .cases(20_000),
        example("7.2-as-printed", AS_PRINTED_7_2, "", "(5, 5)").states(cite("section 7.2"), "The update that makes M.z a pair is loaded, and the result is (5, 5)."),
        example("7.2", REPAIRED_7_2, "", "(5, 5)")
            .states(cite("section 7.2"), "It is loaded if only the running expression reads M.z.")
            .kills("reduction-unver-takes-oldest"),
        example("7.4-as-printed", SERVER, "Server", "7").states(cite("section 7.4.2"), "The update that changes the type of Server.handle is loaded."),
        example("7.4", SERVER, "Server^1", "7")
            .states(cite("section 7.4.2"), "It is loaded if the old loop calls the old handle by its version.")
            .kills("reduction-unver-takes-oldest"),
    ]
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
    let (mut loaded, modules) = (Loaded::of(lab, *program), Cell::new(program.modules));
    let step = |s: &mut _| {
        let step = m.reduction.step(lab, &mut loaded, s);
        modules.set(loaded.modules);
        step
    };
    let pass = walk(lab, program.main.term, step, |at| check(modules.get(), at))?;
    Ok(if loaded.offers.applied.contains(&true) { pass } else { Pass::Trivial })
}

fn preservation<'a>(m: &Modules, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let before = Cell::new(type_of_program(lab, program.modules, program.main.term).ok());
    along(m, lab, program, |modules, at| {
        let ty = type_of_program(lab, modules, at.after).map_err(|error| {
            at.failure("a step leaves the program ill typed").with("problem", error.message())
        })?;
        let is_update = matches!(at.step, Step::Fired(rule) if rule.name() == "update");
        if before.replace(Some(ty)) == Some(ty) || is_update {
            Ok(())
        } else {
            Err(at.failure("a step changes the type"))
        }
    })
}

fn progress(at: Transition<'_>) -> Result<(), Failure> {
    match at.step {
        Step::Fired(_) | Step::Ends(Ending::Value(_), _) => Ok(()),
        _ => Err(Failure::new("a well-typed program gets stuck").with("term", at.before)),
    }
}

/// Every update is loaded, and the result is `value`.
fn is_updated<'a>(m: &Modules, lab: &'a Lab, program: &Program<'a>, value: &str) -> Verdict {
    let (mut loaded, mut result) = (Loaded::of(lab, *program), None);
    let step = |s: &mut _| m.reduction.step(lab, &mut loaded, s);
    walk(lab, program.main.term, step, |at| {
        result = matches!(at.step, Step::Ends(Ending::Value(_), _)).then_some(at.after);
        Ok(())
    })?;
    if let Some(index) = loaded.offers.applied.iter().position(|is_applied| !is_applied) {
        let all = [loaded.modules, program.updates[index]].concat();
        let error = type_of_program(lab, &all, Kind::Unit.term(lab)).err();
        let failure = Failure::new("(update) rejects the new module");
        return Err(error.iter().fold(failure, |failure, error| {
            failure.with("in an old module", error.culprit).with("problem", error.message())
        }));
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
