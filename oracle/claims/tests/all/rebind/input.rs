//! The paper's own spelling, the causes that `run` gives, and very large programs.

use semoracle_engine::execution::{MachineResult, RunRequest};
use semoracle_machines::{Lab, Limits, Outcome, PRINTED_BYTES};

use crate::catalog;

/// What the defining machine gives, once all machines agree; or else the syntax error.
fn run(calculus: &str, program: &str) -> Result<MachineResult, String> {
    let catalog = catalog();
    let semantics = &catalog.calculus(calculus).unwrap().semantics;
    let request = RunRequest { machine: None, fuel: 100_000 };
    let execution = semantics.execute(&Lab::new(Limits::RUN), program, request);
    let mut execution = execution.map_err(|error| error.message)?;
    assert!(execution.failure.is_none(), "the machines differ on {program}");
    Ok(execution.results.remove(0))
}

fn value(calculus: &str, program: &str) -> String {
    run(calculus, program).unwrap().value().unwrap()
}

#[test]
fn a_subscript_is_a_tag() {
    let updated = "let x₁ = 5 in let y₁ = (4, 6) in let z₁ = update in π1 y₁ updates {y ⇐ (x₁, 6)}";
    assert_eq!(value("update", updated), "5");
    let rebound = "let y₁ = 6 in mark M in let x₁ = marshal M y₁ in \
                   let y₂ = 7 in mark N in (y₁, unmarshal N x₁)";
    assert_eq!(value("marsh", rebound), "(6, 7)");
    assert_eq!(value("marsh-io", r#"t₁: print₀ "site 1""#), "()");
    let distinct = "let x = 0 in let x₁ = 1 in let x1 = 2 in let x₀ = 3 in (x, (x₁, (x1, x₀)))";
    assert_eq!(value("rebind", distinct), "(0, (1, (2, 3)))");
    assert_eq!(run("rebind", "untyped λx₁:int. x₂").err().unwrap(), "unbound variable `x₂`");
}

#[test]
fn pasted_spellings_are_read() {
    for projection in ["π₁", "π_1", "π 1", "𝜋1", r"\pi_1"] {
        assert_eq!(value("rebind", &format!("{projection}(3, 4)")), "3");
    }
    assert_eq!(value("rebind", r"(𝜆𝑥:int. x) ((\lambda ﬁ:int. fi) 1)"), "1");
    assert_eq!(value("update", "let x = 1 in let _ = update in x updates {x ← 2}"), "2");
    assert_eq!(value("modules", "modules {module M¹ = {z:int = 3}} in (M¹.z, M^1.z)"), "(3, 3)");
}

#[test]
fn other_spellings_get_a_hint() {
    for (program, hint) in [
        (r"λf:int \rightarrow int. f", "write `→`"),
        ("let rec f:int → int = λx:int. x in f", "write `letrec`"),
        ("π(1, 2)", "write `π1` or `π2`"),
    ] {
        let error = run("rebind", program).err().unwrap();
        assert!(error.contains(hint), "{error}");
    }
}

#[test]
fn errors_and_refusals_say_why() {
    let module = "modules {module M^1 = {z:int = 3}} in let _ = update in M.z updates";
    for (calculus, program, cause) in [
        ("rebind", "untyped π2 5", "π2: expected a pair, given 5"),
        ("marsh", "untyped 5 6", "application: expected a function, given 5"),
        ("marsh", "marshal M 1", "marshal: no `mark M`"),
        ("marsh", "untyped unmarshal M 1", "expected a marshalled value, given 1"),
        ("marsh", "mark N in unmarshal N (let y = 1 in mark M in marshal M y)", "no `y` is bound"),
        ("marsh-io", "untyped 1!2", "comm: expected a channel, given 1"),
        ("marsh-io", "channel c: Marsh int; mark M in c!marshal M 1", "no thread receives"),
        ("update", "let y_1 = 1 in update updates {y ⇐ 2}", "a tag is written `y₁`"),
        ("update", "let y = 1 in update updates {y ⇐ w}", "no `w` is bound outside"),
        ("update", "let y = 1 in update updates {y ⇐ ()}", "expected `int`, found `unit`"),
        ("update", "letrec f:int → int = λx:int. x in update updates {f ⇐ 1}", "a `letrec` binds"),
        ("modules", "untyped M.z", "`M.z`: there is no such module member"),
        ("modules", &format!("{module} {{module M^0 = {{}}}}"), "`M^0` is no newer"),
        ("modules", &format!("{module} {{module M^2 = {{}}}}"), "member, at `M.z`"),
    ] {
        let causes = run(calculus, program).unwrap().causes;
        assert!(causes.iter().any(|given| given.contains(cause)), "{program}: {causes:?}");
    }
}

#[test]
fn a_long_environment_keeps_the_nearest_binding_of_each_variable() {
    let lets = String::from_iter((0..1_000).map(|i| format!("let y{} = (x, {i}) in ", i % 300)));
    let program = format!("let x = 1 in let x = 2 in {lets} (y0, y299)");
    for calculus in ["rebind", "marsh", "update", "modules"] {
        assert_eq!(value(calculus, &program), "((2, 900), (2, 899))");
    }
}

#[test]
fn a_far_binding_is_found_as_the_context_grows_shrinks_and_hides_it() {
    let calls = format!("{}0{}", "π1 (f (".repeat(400), "), 0)".repeat(400));
    let lets = "let _ = f 0 in ".repeat(400);
    let program = format!(
        "let x = 1 in let f = λy:int. x in {lets} let x = 2 in {lets} let a = f 0 in \
         let f = λy:int. x in let x = 3 in {lets} (a, {calls})"
    );
    for calculus in ["rebind", "marsh"] {
        assert_eq!(value(calculus, &program), "(1, 2)");
    }
}

#[test]
fn a_cycle_is_found_under_a_deep_context_that_repeats_itself() {
    let calls = "(λx:int. x) (".repeat(500);
    let program = format!("{calls}letrec f:int → int = λx:int. f x in f 0{}", ")".repeat(500));
    let catalog = catalog();
    let semantics = &catalog.calculus("rebind").unwrap().semantics;
    let request = RunRequest { machine: Some(0), fuel: 1_000 };
    let execution = semantics.execute(&Lab::new(Limits::RUN), &program, request).unwrap();
    assert_eq!(execution.results[0].outcome, Outcome::Diverges);
}

#[test]
fn a_shared_value_is_cut_when_it_is_printed() {
    let name = "n".repeat(100_000);
    let program = format!("let x = λ{name}:int. 0 in {} x", "let x = (x, x) in ".repeat(9));
    for calculus in ["marsh", "marsh-io", "update", "modules"] {
        assert!(value(calculus, &program).len() <= PRINTED_BYTES + "…".len());
    }
}
