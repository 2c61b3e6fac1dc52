//! Times the machines of `examples/rules/objects.sem` against those that are written in Rust.
//!
//! Both get the same programs: those of the built-in generator that end within the limits of both.
//! Reading is not timed.

use std::process::ExitCode;
use std::time::{Duration, Instant};

use semoracle_choices::Choices;
use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::execution::{DEFAULT_FUEL, RunRequest};
use semoracle_kernel::{Lab, Limits, Outcome};
use semoracle_sem::{RuleFile, SourceFile};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples/rules/objects.sem");
const PROGRAMS: u64 = if cfg!(debug_assertions) { 200 } else { 10_000 };
const RUNS_OF_EACH: u32 = 3;
const FUEL: u64 = 2_000;

const MOST_TIMES_SLOWER: f64 = 5.0;
const MOST_SECONDS_FOR_500_LINES: f64 = 0.2;

fn load(text: &str) -> RuleFile {
    let file = SourceFile { name: PATH.to_owned(), text: text.to_owned() };
    let loaded = semoracle_sem::load(file, &mut |_, path| Err(format!("{path} is not at hand")));
    loaded.unwrap_or_else(|refused| panic!("{:?}", refused.problems))
}

/// The total times of both calculi, and the number of programs.
fn times(calculi: [&AnyCalculus; 2], machine: &str) -> ([Duration; 2], u64) {
    let mut lab = Lab::new(Limits::RUN);
    let (mut totals, mut count) = ([Duration::ZERO; 2], 0);
    for index in 0..PROGRAMS {
        lab.reset();
        let program = calculi[0].semantics.generate(&lab, &mut Choices::random(1, index)).text;
        let mut time = |calculus: &AnyCalculus, fuel| {
            lab.reset();
            let request = RunRequest { machine: calculus.machine(machine).ok(), fuel };
            calculus
                .semantics
                .time(&lab, &program, request, RUNS_OF_EACH)
                .expect("both read every program")
        };
        let (by_hand, outcome) = time(calculi[0], FUEL);
        if !outcome.ended() {
            continue;
        }
        let (by_rules, same) = time(calculi[1], DEFAULT_FUEL);
        // The rules copy each closure that they unload, which can take them past a limit.
        if matches!(same, Outcome::Unknown(_)) {
            continue;
        }
        assert_eq!(outcome, same, "{machine} on {program}");
        totals[0] += by_hand;
        totals[1] += by_rules;
        count += 1;
    }
    (totals, count)
}

fn main() -> ExitCode {
    let text = std::fs::read_to_string(PATH).expect("the example is in the repository");
    let started = Instant::now();
    let by_rules = load(&text).calculus();
    let seconds = started.elapsed().as_secs_f64();
    let lines = text.lines().count();
    println!(
        "load: {seconds:.3} s for {lines} lines (at most {MOST_SECONDS_FOR_500_LINES} for 500)"
    );
    let mut is_met = seconds * 500.0 / lines as f64 <= MOST_SECONDS_FOR_500_LINES;

    let by_hand = AnyCalculus::of::<semoracle_claims::Objects>();
    for machine in ["small-step", "big-step", "zam"] {
        let (totals, count) = times([&by_hand, &by_rules], machine);
        let [hand, rules] =
            totals.map(|it| it.as_secs_f64() * 1e6 / (count * u64::from(RUNS_OF_EACH)) as f64);
        let ratio = rules / hand;
        println!(
            "{machine}: {rules:.2} µs a program against {hand:.2}, {ratio:.1} times (at most {MOST_TIMES_SLOWER}), on {count} programs"
        );
        is_met &= ratio <= MOST_TIMES_SLOWER;
    }
    ExitCode::from(u8::from(!is_met && !std::env::args().any(|flag| flag == "--report-only")))
}
