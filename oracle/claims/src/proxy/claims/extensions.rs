//! Sections 4 to 9: each extension, and some pairs of them, against the native models.

use semoracle_generators::{Choices, proxy as generate};
use semoracle_machines::proxy::extensions::Extension::{self, *};
use semoracle_machines::proxy::extensions::Program;
use semoracle_machines::proxy::native::{self, Observation, Setup};
use semoracle_machines::proxy::transparency::asks_for_proxies;
use semoracle_machines::{Lab, Limit, Outcome};

use crate::proxy::answer::log;
use crate::proxy::cases::Programs;
use crate::proxy::{Proxy, cite};
use crate::{Claim, Failure, Pass, Verdict};

/// The steps of a native model. A program with its extensions gets 500 times as many.
pub const NATIVE_FUEL: u64 = 2_000;

/// The id, the extensions, the section, the statement, and a mutant.
type Row = (&'static str, &'static [Extension], &'static str, &'static str, &'static str);

#[rustfmt::skip]
const CLAIMS: [Row; 9] = [
    ("delay", &[Delay], "section 4", "A thunk runs at most once, and only when needed. Pure ones that end give the results of eager code.", "delay-forgets-result"),
    ("contracts", &[Contracts], "section 5", "A violation stops a program where a monitor does, and a program with none is unchanged.", "contracts-skip-domain"),
    ("taint", &[Taint], "section 6", "Taint changes no value, and a value is tainted just when a taint-tracking machine says so.", "taint-lost-on-the-right"),
    ("complex", &[Complex], "section 7", "Arithmetic agrees with num-complex.", "complex-square-of-i-is-one"),
    ("membranes", &[Membranes], "section 8", "A membrane is transparent, keeps identity both ways, lets no raw reference through, and stops all once revoked.", "membranes-result-is-raw"),
    ("units", &[Units], "section 9", "Arithmetic agrees with a vector of exponents, and a sum of different units is stuck.", "units-add-anything"),
    ("taint-delay", &[Taint, Delay], "section 1", "Taint is tracked through delayed values.", "taint-lost-on-the-right"),
    ("taint-complex", &[Taint, Complex], "section 1", "Taint is tracked through complex arithmetic, into the parts of its result.", "taint-lost-on-the-right"),
    ("membranes-complex", &[Membranes, Complex], "section 8", "Complex numbers work through a membrane.", "complex-square-of-i-is-one"),
];

pub fn claims() -> Vec<Claim<Proxy>> {
    let claim = |(id, used, section, statement, mutant): Row| {
        Claim::new::<Programs>(
            format!("proxy/{id}"),
            move |lab, choices| generate::client(lab, choices, used),
            promised,
        )
        .aimed()
        .states(cite(section), statement)
        .kills(mutant)
        .cases(3_000)
    };
    let whole = Claim::new::<Programs>(
        "proxy/taint-complex-as-printed",
        generate::tainted_arithmetic,
        |m, lab, program| {
            against_model(
                m,
                lab,
                program,
                &native::run(
                    lab,
                    program.term,
                    Setup { taints_whole: true, ..Setup::default() },
                    NATIVE_FUEL,
                ),
            )
        },
    )
    .aimed()
    .states(
        cite("section 1"),
        "A complex number that is computed from a tainted number is tainted.",
    );
    CLAIMS.map(claim).into_iter().chain([whole]).collect()
}

pub fn any_client<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let (_, used, ..) = choices.pick(&CLAIMS);
    generate::client(lab, choices, used)
}

fn promised<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let model = native::run(lab, program.term, Setup::default(), NATIVE_FUEL);
    let pass = against_model(m, lab, program, &model)?;
    unchanged(lab, program, &model).map(|()| pass)
}

fn against_model<'a>(
    m: &Proxy,
    lab: &'a Lab,
    program: &Program<'a>,
    model: &Observation,
) -> Verdict {
    if !model.outcome.ended() || !program.extensions.has(Log) || program.extensions.has(Symbolic) {
        return Ok(Pass::Discarded);
    }
    let run = m.cek.run_shallow(lab, m.library.link(lab, program), 500 * NATIVE_FUEL);
    let found = match (run.outcome, run.answer.as_ref().map(log)) {
        (_, Some(Some(text))) => text,
        (Outcome::Unknown(Limit::Fuel), _) => "",
        _ => return Ok(Pass::Trivial),
    };
    if (run.outcome, found) != (model.outcome, &model.log) {
        return Err(Failure::new("the extension and its model differ")
            .with("cek", shown(run.outcome, found))
            .with("model", shown(model.outcome, &model.log)));
    }
    Ok(Pass::when(model.is_exercised))
}

/// A program that ends with a value does the same with its extensions erased, if `isTainted` answers as before.
fn unchanged<'a>(lab: &'a Lab, program: &Program<'a>, model: &Observation) -> Result<(), Failure> {
    let setup = Setup { is_erased: true, taint_answers: &model.taint_answers, ..Setup::default() };
    let erased = native::run(lab, program.term, setup, NATIVE_FUEL);
    let applies = model.outcome == Outcome::Value
        && erased.outcome.ended()
        && !erased.has_impure_thunk
        && !asks_for_proxies(program.term);
    if !applies || (erased.outcome, &erased.log) == (model.outcome, &model.log) {
        return Ok(());
    }
    Err(Failure::new("the extension changes the program")
        .with("with it", shown(model.outcome, &model.log))
        .with("without", shown(erased.outcome, &erased.log)))
}

pub fn shown(outcome: Outcome, log: &str) -> String {
    format!("{outcome}, after logging `{}`", log.trim_end())
}
