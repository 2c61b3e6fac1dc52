//! Sections 4 to 9: each extension, and every combination of them, against the native models.

use std::sync::LazyLock;

use semoracle_generators::Choices;
use semoracle_generators::proxy::{self as generate, Company};
use semoracle_machines::proxy::extensions::Extension::{self, *};
use semoracle_machines::proxy::extensions::Program;
use semoracle_machines::proxy::native::{self, Observation, Setup};
use semoracle_machines::proxy::transparency::asks_for_proxies;
use semoracle_machines::proxy::{Kind, Term};
use semoracle_machines::{Lab, Limit, Name, Outcome, deep};

use crate::proxy::answer::log;
use crate::proxy::cases::Programs;
use crate::proxy::{Proxy, cite};
use crate::{Claim, Discovery, Failure, Grade, Pass, Verdict};

/// The steps of a native model. A program with its extensions gets 500 times as many.
pub const NATIVE_FUEL: u64 = 20_000;

/// The clients of a claim about some extensions: most have only those, and are honest.
pub const MOSTLY_ALONE: Company = Company { others: 25, forgeries: 10 };

const IN_THE_PARTS: &str = "The taint of a complex number is in its two parts, and `isTainted` \
                            of the number is false; the paper does not say otherwise.";

/// What the paper promises of the clients of some extensions.
#[derive(Clone, Copy)]
struct Promise {
    id: &'static str,
    extensions: &'static [Extension],
    section: &'static str,
    statement: &'static str,
    kills: &'static str,
}

const PROMISES: [Promise; 9] = [
    Promise {
        id: "proxy/delay",
        extensions: &[Delay],
        section: "section 4",
        statement: "A thunk runs at most once, and only when needed. Pure ones that end give the \
                    results of eager code.",
        kills: "delay-forgets-result",
    },
    Promise {
        id: "proxy/contracts",
        extensions: &[Contracts],
        section: "section 5",
        statement: "A violation stops a program where a monitor does, and a program with none is \
                    unchanged.",
        kills: "contracts-skip-domain",
    },
    Promise {
        id: "proxy/taint",
        extensions: &[Taint],
        section: "section 6",
        statement: "Taint changes no value, and a value is tainted just when a taint-tracking \
                    machine says so.",
        kills: "taint-lost-on-the-right",
    },
    Promise {
        id: "proxy/complex",
        extensions: &[Complex],
        section: "section 7",
        statement: "Arithmetic agrees with num-complex.",
        kills: "complex-square-of-i-is-one",
    },
    Promise {
        id: "proxy/membranes",
        extensions: &[Membranes],
        section: "section 8",
        statement: "A membrane is transparent, keeps identity both ways, lets no raw reference \
                    through, and stops all once revoked.",
        kills: "membranes-result-is-raw",
    },
    Promise {
        id: "proxy/units",
        extensions: &[Units],
        section: "section 9",
        statement: "Arithmetic agrees with a vector of exponents, and a sum of different units \
                    is stuck.",
        kills: "units-add-anything",
    },
    Promise {
        id: "proxy/taint-delay",
        extensions: &[Taint, Delay],
        section: "section 1",
        statement: "Taint is tracked through delayed values.",
        kills: "taint-lost-on-the-right",
    },
    Promise {
        id: "proxy/taint-complex",
        extensions: &[Taint, Complex],
        section: "section 1",
        statement: "Taint is tracked through complex arithmetic, into the parts of its result.",
        kills: "taint-lost-on-the-right",
    },
    Promise {
        id: "proxy/membranes-complex",
        extensions: &[Membranes, Complex],
        section: "section 8",
        statement: "Complex numbers work through a membrane.",
        kills: "complex-square-of-i-is-one",
    },
];

pub fn claims() -> Vec<Claim<Proxy>> {
    let mut claims = Vec::from(PROMISES.map(is_kept));
    claims.extend([combinations(), forgeries(), taint_complex_as_printed()]);
    claims
}

fn is_kept(promise: Promise) -> Claim<Proxy> {
    Claim::new::<Programs>(
        promise.id,
        move |lab, choices| generate::client(lab, choices, promise.extensions, MOSTLY_ALONE),
        promised,
    )
    .aimed()
    .states(cite(&format!("{}, with our own modules", promise.section)), promise.statement)
    .kills(promise.kills)
    .cases(1_500)
}

fn combinations() -> Claim<Proxy> {
    let statement = "Any of the extensions together do what their models do. Complex numbers \
                     with units are left out, as section 7 allows.";
    Claim::new::<Programs>("proxy/combinations", any_client, promised)
        .aimed()
        .states(cite("section 1, with our own modules"), statement)
        .kills("membranes-index-is-opaque")
        .cases(3_000)
}

fn forgeries() -> Claim<Proxy> {
    let statement = "No extension takes a program's own proxy for one of its own, whatever the \
                     handler answers. The paper does not claim this.";
    Claim::new::<Programs>("proxy/forgeries", hostile_client, promised)
        .aimed()
        .states(cite("section 2.3, with our own modules"), statement)
        .kills("keys-can-be-forged")
        .cases(2_500)
}

fn taint_complex_as_printed() -> Claim<Proxy> {
    let statement = "isTainted is true of a complex number that is computed from a tainted \
                     number. That is our sense of tracking taint through complex numbers.";
    Claim::new::<Programs>(
        "proxy/taint-complex-as-printed",
        generate::tainted_arithmetic,
        taints_whole,
    )
    .aimed()
    .states(cite("section 1"), statement)
    .graded(Grade::Remark, Discovery::Aimed, IN_THE_PARTS)
    .fails_with("the extension and its model differ")
    .repaired_by("proxy/taint-complex")
}

pub fn any_client<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    generate::client(lab, choices, &[], Company { others: 100, forgeries: 10 })
}

fn hostile_client<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let target = choices.pick(&[Taint, Membranes, Complex, Units]);
    generate::client(lab, choices, &[target], Company { others: 25, forgeries: 100 })
}

fn taints_whole<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let setup = Setup { taints_whole: true, ..Setup::default() };
    let model = native::run(lab, program.term, setup, NATIVE_FUEL);
    against_model(m, lab, program, &model)
}

fn promised<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let model = native::run(lab, program.term, Setup::default(), NATIVE_FUEL);
    let pass = against_model(m, lab, program, &model)?;
    unchanged(lab, program, &model)?;
    Ok(pass)
}

/// On `cek`, the program ends as its model did, having logged the same.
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
        // The model ended, so a run that goes on for so much longer differs from it.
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

/// A program that ends with a value does the same with its extensions erased, if `isTainted`
/// answers as before. A reference that the two sides share would get past the membrane.
fn unchanged<'a>(lab: &'a Lab, program: &Program<'a>, model: &Observation) -> Result<(), Failure> {
    let setup = Setup { is_erased: true, taint_answers: &model.taint_answers, ..Setup::default() };
    let erased = native::run(lab, program.term, setup, NATIVE_FUEL);
    let applies = model.outcome == Outcome::Value
        && erased.outcome.ended()
        && !(model.is_impure || erased.is_impure)
        && is_sealed(program.term, &program.extensions.exports())
        && !asks_for_proxies(program.term);
    if !applies || (erased.outcome, &erased.log) == (model.outcome, &model.log) {
        return Ok(());
    }
    Err(Failure::new("the extension changes the program")
        .with("with it", shown(model.outcome, &model.log))
        .with("without", shown(erased.outcome, &erased.log)))
}

/// Whether each use of `membrane` in `e` applies it to something with only `exports` free.
fn is_sealed(e: Term<'_>, exports: &[Name]) -> bool {
    static MEMBRANE: LazyLock<Name> = LazyLock::new(|| Name::new("membrane"));
    match e.kind {
        _ if !e.free().contains(&MEMBRANE) => true,
        Kind::Var(_) => false,
        Kind::Apply(function, inside) if function.kind == Kind::Var(*MEMBRANE) => {
            inside.free().iter().all(|x| exports.contains(x)) && deep(|| is_sealed(inside, exports))
        }
        kind => deep(|| kind.children().all(|child| is_sealed(child, exports))),
    }
}

pub fn shown(outcome: Outcome, log: &str) -> String {
    format!("{outcome}, after logging `{}`", log.trim_end())
}
