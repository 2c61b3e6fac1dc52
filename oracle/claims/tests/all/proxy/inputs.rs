//! Programs that are large, that go wrong, or that are spelled as in the paper.

use semoracle_engine::execution::{MachineResult, RunRequest};
use semoracle_machines::{Lab, Limit, Limits, Outcome, PRINTED_BYTES};

use crate::catalog;

/// What the defining machine gives, once all machines agree; or why the text is refused.
fn run(program: &str) -> Result<MachineResult, String> {
    let catalog = catalog();
    let semantics = catalog.calculus("proxy").unwrap().semantics_with(None);
    let request = RunRequest { machine: None, fuel: 1_000_000 };
    let execution = semantics.execute(&Lab::new(Limits::RUN), program, request);
    let mut execution = execution.map_err(|error| error.message)?;
    assert!(execution.failure.is_none());
    Ok(execution.results.remove(0))
}

#[test]
fn a_stuck_run_says_why() {
    for (program, cause) in [
        ("1 + true", "+: expected two numbers or two strings, given 1 and true"),
        ("1 / 0", "/: division by zero"),
        ("-unit", "-: expected a number, given unit"),
        ("5 1", "CALL: expected a function or a proxy, given 5"),
        ("(proxy {}) 1", "a trap is missing"),
        ("assert false", "an assertion"),
        ("true.a", "GET of \"a\": expected a record or a proxy, given true"),
        ("{}[λx. x] := 1", "SET: expected a constant or a record as the key"),
        ("{(proxy {}): 1}", "ALLOC: expected a constant or a record as the key, given a proxy"),
    ] {
        let result = run(program).unwrap();
        assert_eq!(result.outcome, Outcome::Stuck);
        assert!(result.causes[0].contains(cause), "{:?}", result.causes);
    }
}

#[test]
fn a_symbolic_test_is_no_cause() {
    assert!(run("if symbolicValue() < 1 then 1 else 2 with symbolic").unwrap().causes.is_empty());
}

#[test]
fn a_number_has_a_limit_of_its_own() {
    let outcome = run("letrec f = λn. f (n * n); f 2").unwrap().outcome;
    assert_eq!(outcome, Outcome::Unknown(Limit::Number));
}

#[test]
fn a_shared_string_is_printed_within_bounds() {
    let doubled = "let s = s + s; ".repeat(20);
    let program = format!("let s = \"a\"; {doubled} λ. {}s", "s; ".repeat(40));
    let result = run(&program).unwrap();
    assert!(result.values[0].len() <= PRINTED_BYTES + "…".len());
}

#[test]
fn a_record_grows_wide() {
    let program = "let r = {}; letrec go = λi. if i < 10000 then (r[i] := i; go (i + 1)) else 0;
        go 0; r[9000] := 1; r[9000] + r[31] + r[32]";
    assert_eq!(run(program).unwrap().values, ["64"]);
}

#[test]
fn a_far_variable_keeps_its_innermost_binding() {
    let program = format!("let x = 1; let x = 2; let z = 3; {}x", "let y = z; ".repeat(3_000));
    assert_eq!(run(&program).unwrap().values, ["2"]);
}

#[test]
fn the_papers_spelling_is_read_or_corrected() {
    for program in ["{ﬁrst: 1}.first", "(𝜆𝑥₁. x1) 1", "letrec ﬁx = 1; (1 ≠ 1) ∥ fix"]
    {
        assert_eq!(run(program).unwrap().values, ["1"]);
    }
    for (program, advice) in [
        ("λx. if (x) true false", "`if e then e else e`"),
        ("λx. proxy {\n call : λy. x y\n getr : λn. x[n]\n}", "`,` between the fields"),
        ("delay :: Thunk → Proxy = λf. f", "`module x = e"),
        ("1 ! = 2", "`!=`"),
        (r"\lambda x. x", "`λ`"),
    ] {
        assert!(run(program).unwrap_err().contains(advice), "{program}");
    }
}
