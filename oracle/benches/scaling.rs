//! The cost of a step on programs of ten times the usual size, over that on usual ones.
//!
//! A large program runs ten usual ones in turn, nested to the left and to the right. It takes the
//! same steps as they do, so only the size of the term and of its context differs.

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

use semoracle::calculi::*;
use semoracle::{Calculus, Case, Choices, Lab, Limits, Outcome, Parser, Program, Sample};

const PARTS: usize = 10;
const LARGE_PROGRAMS: usize = 100;
const ROUNDS: usize = 9;
const FUEL: u64 = 1_000_000;

/// Substitution visits the term, so a step may cost as much more as the term is larger.
const LINEAR: f64 = PARTS as f64;

/// A step of any other machine takes constant time. The rest is room for caches and noise.
const CONSTANT: f64 = 2.0;

fn parse<'a, C: Calculus>(lab: &'a Lab, text: &str) -> Option<Program<'a, C>> {
    Parser::parse(lab, &C::Program::LEXICON, text, C::Program::parse).ok()
}

/// Nanoseconds for a step, at best, and the mean size, over the programs that a machine ends.
fn cost<C: Calculus>(machine: usize, texts: &[String]) -> (f64, usize) {
    let machines = C::default();
    let machine = &C::MACHINES[machine];
    let mut lab = Lab::new(Limits::RUN);
    let mut seconds = 0.0;
    let mut steps = 0;
    let mut size = 0;
    for text in texts {
        lab.reset();
        let Some(program) = parse::<C>(&lab, text) else { continue };
        let time = |_| {
            let started = Instant::now();
            black_box(machine.run(&machines, &lab, &program, FUEL));
            started.elapsed().as_secs_f64()
        };
        seconds += (0..ROUNDS).map(time).fold(f64::MAX, f64::min);
        steps += machine.run(&machines, &lab, &program, FUEL).steps;
        size += C::Program::size(&program);
    }
    (1e9 * seconds / steps as f64, size / texts.len())
}

/// `then` runs `A` and then `B`. `substituting` names the machines that substitute.
fn measure<C: Calculus>(then: &str, ending: &str, substituting: &[&str]) -> bool {
    let join = |a: &str, b: &str| then.replace('A', "\0").replace('B', b).replace('\0', a);
    let is_fit = |text: &String| {
        let lab = Lab::new(Limits::RUN);
        let run = |program| C::MACHINES[0].run(&C::default(), &lab, &program, 1_000).outcome;
        parse::<C>(&lab, &(join(text, text) + ending)).map(run) == Some(Outcome::Value)
    };
    let generated = (0..).map(|n| Sample::<C>::draw(Choices::random(1, n)).text().to_owned());
    let parts: Vec<_> = generated.filter(is_fit).take(PARTS * LARGE_PROGRAMS).collect();
    let nest = |parts: &[String]| {
        let add = |whole: String, (index, part): (usize, &String)| match index % 2 {
            0 => join(&whole, part),
            _ => join(part, &whole),
        };
        parts[1..].iter().enumerate().fold(parts[0].clone(), add) + ending
    };
    let large: Vec<_> = parts.chunks(PARTS).map(nest).collect();
    let usual: Vec<_> = parts.iter().map(|part| format!("{part}{ending}")).collect();
    let rows = C::MACHINES.iter().enumerate().map(|(index, machine)| {
        let [(before, small), (after, big)] = [&usual, &large].map(|texts| cost::<C>(index, texts));
        let name = format!("{} {}", C::NAME, machine.name());
        let ratio = after / before;
        let bound = if substituting.contains(&machine.name()) { LINEAR } else { CONSTANT };
        let verdict = if ratio <= bound { "ok" } else { "MISSED" };
        println!("{name:26} {small:5} {big:5} {before:8.0} {after:8.0} {ratio:6.2}  <= {bound:2} {verdict}");
        ratio <= bound
    });
    rows.filter(|is_met| !is_met).count() == 0
}

fn main() -> ExitCode {
    println!("{:26} {:>11} {:>17} {:>6}", "machine", "nodes", "ns a step", "ratio");
    let bind = "let u = (A) in B";
    let by_name = ["construct-time", "redex-time", "destruct-time"];
    let results = [
        measure::<Objects>(bind, "", &["small-step", "big-step"]),
        measure::<Marks>("((lambda (u) B) A)", "", &["substitution"]),
        measure::<Sec>("(λ u. B) (A)", "", &["reduction", "original"]),
        measure::<Rebind>(bind, "", &by_name),
        measure::<Marsh>(bind, "", &["reduction"]),
        measure::<Multi2>("(A) + (B)", " with addition", &["reduction", "cps"]),
        measure::<Proxy>("(λu. B) (A)", "", &["small-step"]),
    ];
    let is_report = std::env::args().any(|argument| argument == "--report-only");
    ExitCode::from(u8::from(results.contains(&false) && !is_report))
}
