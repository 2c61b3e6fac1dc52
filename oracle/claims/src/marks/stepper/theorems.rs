//! Non-interference and correctness (section 3.4).

use semoracle_machines::marks::Program;
use semoracle_machines::marks::cekd::printed::AsPrinted;
use semoracle_machines::marks::cekd::{Config, Value};
use semoracle_machines::marks::stepper::Annotated;
use semoracle_machines::marks::stepper::reconstruct::Reading;
use semoracle_machines::{Lab, Limit, LockStep, Name, Outcome, separated};

use super::simulation::{Checked, Simulation, as_map, claim, require_same};
use crate::marks::{Marks, UNRESTRICTED_MARK, cite};
use crate::{Claim, Discovery, Failure, Grade, Pass};

const CORRECTNESS: &str = "The values on the debug port reconstruct to the configurations \
    of the source program, in order (up to its 600th step, a bound of ours).";
const EXACT_ENVIRONMENTS: &str = "With the w-c-m rule as Figure 3.3 prints it, even the unused \
    bindings of each configuration are reconstructed.";
const MISCOUNT: &str = "Figure 3.21 lists one debug output between two definitions, where \
    Figure 3.17 and the text have two.";
const COUNTS: &str = "Each kind of transition gives the listed number of debug outputs.";

pub fn claims() -> Vec<Claim<Marks>> {
    vec![
        claim("marks/theorem-1", same_result)
            .states(
                cite("Theorem 1"),
                "The annotation of a clean program ends in the annotation of its result.",
            )
            .kills("annotate-loses-tail-position")
            .cases(2_000),
        claim("marks/theorem-2", same_output)
            .states(
                cite("Theorem 2"),
                "On every port but debug, the annotation of a clean program outputs the annotated \
                 values. Section 3.3 assumes cleanliness; the theorem does not repeat it.",
            )
            .kills("annotate-shares-port")
            .cases(1_000),
        claim("marks/theorem-3-as-printed", |m, lab, program| {
            same_steps(&Marks { cekd: &AsPrinted, ..m.clone() }, lab, program)
        })
        .states(cite("the w-c-m rule of Figure 3.3, as Theorem 3 needs it"), EXACT_ENVIRONMENTS)
        .graded(Grade::Slip, Discovery::Search, UNRESTRICTED_MARK)
        .fails_with("reconstruction differs from the source")
        .repaired_by("marks/theorem-3")
        .cases(2_000),
        claim("marks/theorem-3", same_steps)
            .states(cite("Theorem 3, with the w-c-m rule of appendix A.2"), CORRECTNESS)
            .kills("annotate-omits-keys")
            .cases(1_000),
        claim("marks/figure-3.21-as-printed", |m, lab, program| counts(m, lab, program, 1))
            .states(cite("Figure 3.21"), COUNTS)
            .graded(Grade::Slip, Discovery::Search, MISCOUNT)
            .fails_with("the number of debug outputs is wrong")
            .repaired_by("marks/figure-3.21")
            .cases(2_000),
        claim("marks/figure-3.21", |m, lab, program| counts(m, lab, program, 2))
            .states(cite("Figure 3.21, with two outputs between definitions"), COUNTS)
            .kills("annotate-skips-values")
            .cases(1_000),
    ]
}

/// Runs the annotated program on its own, with no help from the simulation lemma.
fn same_result<'a>(m: &Marks, lab: &'a Lab, program: Program<'a>) -> Checked {
    let both = Simulation::of(m, lab, program)?;
    let source_steps = both.source.configs.len() as u64 - 1;
    let result = both.source.result();
    // While the source runs on, the annotated program must last at least as long.
    let fuel = result.map_or(source_steps, |_| (source_steps + 1) * both.segment_fuel());
    let mut run = Annotated::start(lab, m.cekd, both.load(), fuel);
    let outcome = loop {
        if let Err(outcome) = run.step() {
            break outcome;
        }
    };
    match (result, outcome) {
        (_, Outcome::Unknown(Limit::Memory | Limit::Size | Limit::Number | Limit::Time))
        | (None, Outcome::Unknown(_)) => Ok(Pass::Trivial),
        (Some(result), _) if both.annotate(result)? == run.config => Ok(both.source.worth()),
        _ => Err(Failure::new("the results differ")
            .with("source", both.source.configs[source_steps as usize])
            .with("annotated", run.config)
            .into()),
    }
}

/// The traces agree up to every configuration if they agree on each segment.
fn same_output<'a>(m: &Marks, lab: &'a Lab, program: Program<'a>) -> Checked {
    let both = Simulation::of(m, lab, program)?;
    let worth = both.follow(|n, segment| {
        segment.reached?;
        let annotate = |&(port, v)| (port, m.configs.value(&both.cx, v));
        let expected = both.source.outputs[n].iter().map(annotate);
        let found =
            segment.outputs.iter().copied().filter(|(port, _)| *port != both.cx.names.debug);
        if expected.clone().eq(found.clone()) {
            return Ok(());
        }
        Err(Failure::new("the outputs differ")
            .with("on the way to", both.source.configs[n])
            .with("source, annotated", shown(expected))
            .with("annotated run", shown(found))
            .into())
    })?;
    let has_output = both.source.outputs.iter().any(|output| !output.is_empty());
    Ok(Pass::when(worth == Pass::Nontrivial && has_output))
}

fn shown<'a>(outputs: impl Iterator<Item = (Name, Value<'a>)> + Clone) -> impl std::fmt::Display {
    let each = outputs.map(|(port, v)| std::fmt::from_fn(move |f| write!(f, "{port}: {v}")));
    std::fmt::from_fn(move |f| write!(f, "⟨{}⟩", separated(each.clone(), ", ")))
}

fn same_steps<'a>(m: &Marks, lab: &'a Lab, program: Program<'a>) -> Checked {
    let both = Simulation::of(m, lab, program)?;
    let debug = both.cx.names.debug;
    let configs = &both.source.configs;
    let mut count = 0;
    let table = LockStep::new(lab, ["source", "reconstructed"]);
    both.follow(|n, segment| {
        for &(_, output) in segment.outputs.iter().filter(|(port, _)| *port == debug) {
            if let Some(&config) = configs[..=n].get(count) {
                let reconstructed = m.reconstruct.config(&Reading::new(lab, debug), output);
                let config = with_map(lab, config);
                if let Ok(reconstructed) = &reconstructed {
                    table.row([("", &config), ("", reconstructed)]);
                }
                require_same(count, config, reconstructed)?;
            }
            count += 1;
        }
        segment.reached?;
        let expected = n + usize::from(matches!(configs[n], Config::Expr(..)));
        require_count(configs[n], expected, count)
    })
}

fn with_map<'a>(lab: &'a Lab, config: Config<'a>) -> Config<'a> {
    match config {
        Config::Expr(c, e, k, d) => Config::Expr(c, e, k, as_map(lab, d)),
        Config::Value(v, k, d) => Config::Value(v, k, as_map(lab, d)),
        halted => halted,
    }
}

/// Checks the number of debug outputs that Figure 3.21 lists for each kind of transition.
fn counts<'a>(
    m: &Marks,
    lab: &'a Lab,
    program: Program<'a>,
    between_definitions: usize,
) -> Checked {
    let both = Simulation::of(m, lab, program)?;
    both.follow(|n, segment| {
        segment.reached?;
        let &[.., before, after] = &both.source.configs[..=n] else { return Ok(()) };
        let expected = match (before, after) {
            (Config::Expr(..), Config::Expr(..)) => 1,
            (Config::Expr(..), _) => 0,
            (Config::Value(_, k, _), Config::Expr(..)) if k.link.is_none() => between_definitions,
            (_, Config::Expr(..)) => 2,
            _ => 1,
        };
        let found = segment.outputs.iter().filter(|(port, _)| *port == both.cx.names.debug);
        require_count(after, expected, found.count())
    })
}

fn require_count(target: Config<'_>, expected: usize, found: usize) -> Checked<()> {
    if expected == found {
        return Ok(());
    }
    let failure =
        Failure::new("the number of debug outputs is wrong").with("on the way to", target);
    Err(failure.with("expected", expected).with("found", found).into())
}
