//! The paper's own spelling, the causes that `run` gives, and very large programs.

use semoracle_engine::execution::{MachineResult, RunRequest};
use semoracle_generators::Choices;
use semoracle_generators::objects::Target;
use semoracle_machines::objects::{Dialect, Term, parse};
use semoracle_machines::{Lab, Limits, Outcome, Parser};

/// What the defining machine gives, once all machines agree; or else the syntax error.
fn run(program: &str) -> Result<MachineResult, String> {
    let catalog = crate::catalog();
    let semantics = &catalog.calculus("objects").unwrap().semantics;
    let request = RunRequest { machine: None, fuel: 100_000 };
    let execution = semantics.execute(&Lab::new(Limits::RUN), program, request);
    let mut execution = execution.map_err(|error| error.message)?;
    assert!(execution.failure.is_none(), "the machines differ on {program}");
    Ok(execution.results.remove(0))
}

fn value(program: &str) -> String {
    run(program).unwrap().value().unwrap()
}

fn read<'a>(lab: &'a Lab, text: &str) -> Term<'a> {
    Parser::parse(lab, &parse::LEXICON, text, parse::static_term).unwrap()
}

#[test]
fn pasted_spellings_are_read() {
    assert_eq!(value("[ﬁrst = ς(s) s].first"), "ι1");
    assert_eq!(value(r"[ℓ₁ = 𝜍(𝑠) s].l1 \Leftarrow \varsigma(s) \lambda(x) x"), "ι1");
    for location in ["ι₁₂", "ι_12", "ι 12", "𝜄12", r"\iota_12"] {
        assert_eq!(value(&format!("({location}.l, [{location} ↦ [l = ς(s) ι12]])")), "ι12");
    }
    assert!(run("[l = σ(s) s]").err().unwrap().contains("write `ς`"));
}

#[test]
fn a_stuck_program_says_why() {
    for (program, cause) in [
        ("[l = ς(s) s, m = ς(s) s].k", "select: ι1 has no method k; it has l, m"),
        ("[l = ς(s) s].2", "select: ι1 has no method 2; its last offset is 1"),
        ("[].l ⇐ ς(s) s", "update: ι1 has no method l; it is empty"),
        ("(λ(x) x).l", "select: expected an object, given λ(x) x"),
        ("clone(λ(x) x)", "clone: expected an object, given λ(x) x"),
        ("[]([])", "application: expected a function, given ι2"),
    ] {
        let result = run(program).unwrap();
        assert_eq!(result.outcome, Outcome::Stuck);
        assert_eq!(result.causes, [cause]);
    }
}

#[test]
fn a_long_chain_of_bindings_keeps_near_and_far_variables() {
    let mut program = "let x0 = [] in let x1 = [] in ".to_owned();
    for i in 2..3_000 {
        let used = if i % 500 == 0 { i - 400 } else { i - 2 };
        program += &format!("let x{i} = x{used} in ");
    }
    assert_eq!(value(&format!("{program}λ(y) x2999(x2998)(x1500)")), "λ(y) ι2(ι1)(ι1)");
}

#[test]
fn a_long_chain_of_selects_and_calls_prints_as_it_is_written() {
    let text = format!("(λ(x) x){}", ".l([].m).2".repeat(1_000));
    assert_eq!(read(&Lab::new(Limits::RUN), &text).to_string(), text);
}

#[test]
fn contexts_for_a_wide_object_are_small() {
    let lab = Lab::new(Limits::RUN);
    for width in [16, 60, 2_000] {
        let methods = Vec::from_iter((0..width).map(|i| format!("l{i} = ς(s) s")));
        let object = read(&lab, &format!("[{}]", methods.join(", ")));
        let target = Target::new(&lab, [object; 2], Dialect::FULL);
        for index in 0..100 {
            assert!(target.context(&lab, &mut Choices::random(1, index)).size() < 5_000);
        }
    }
}
