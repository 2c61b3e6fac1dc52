//! Tests of this paper's calculi alone.

use semoracle_engine::Effort;
use semoracle_engine::counterexample::Counterexample;
use semoracle_engine::execution::{MachineResult, RunRequest};
use semoracle_engine::search::{Search, SearchState, Strategy};
use semoracle_machines::multi::Language::ByName;
use semoracle_machines::multi_effects::machine::{Paper, Rules as _};
use semoracle_machines::{Lab, Limit, Limits, Name, Outcome, Parser, multi, multi_effects};

use crate::catalog;
use crate::redexes::{redexes, share_marked};

/// The redexes of a run in which every step has one.
fn all_redexes(calculus: &str, machine: &str, program: &str) -> Vec<String> {
    let marked = redexes(calculus, machine, program).into_iter();
    marked.map(|redex| redex.expect("the step has its redex marked")).collect()
}

#[test]
fn reduction_marks_the_redex_in_its_evaluation_context() {
    let program = "NV[ℕ] ((λx. x) (VN[ℕ] ((λy. y) 1)))";
    for calculus in ["multi1", "multi2"] {
        assert_eq!(
            all_redexes(calculus, "reduction", program),
            ["((λy. y) 1)", "(VN[ℕ] 1)", "((λx. x) 1)", "NV[ℕ] 1"]
        );
    }
}

#[test]
fn reduction_marks_the_bottom_that_discards_its_context() {
    assert_eq!(all_redexes("multi1", "reduction", "(λf. f 1) ↑ 2"), ["(λf. f 1) ↑", "↑"]);
}

#[test]
fn the_environment_machine_marks_its_code() {
    assert_eq!(all_redexes("multi1", "environment", "(λx. x) 1"), ["λx. x", "⟨λx. x⟩", "x", "1"]);
}

#[test]
fn the_environment_machine_marks_a_delayed_function() {
    let marked = all_redexes("multi2", "environment", "NV[ℕ] ((λf. 1) (VN[ℕ → ℕ] ↑))");
    assert_eq!(marked[4..], ["VN[ℕ → ℕ] ↑", "VN[ℕ → ℕ] (↑)", "⟨VN[ℕ → ℕ] ↑⟩", "1", "⟨1⟩"]);
}

#[test]
fn every_step_of_both_embeddings_has_its_redex_marked() {
    for calculus in ["multi1", "multi2"] {
        for machine in ["reduction", "environment"] {
            assert_eq!(share_marked(calculus, machine), 1.0, "{machine} of {calculus}");
        }
    }
}

/// Its trace shows no values, so a step that starts from one has nothing to mark.
#[test]
fn the_machine_for_effects_marks_each_term_that_it_evaluates() {
    let marked = redexes("multi-effects", "cek", "state: (λx:int. x) 1");
    assert_eq!(
        marked.iter().map(Option::as_deref).collect::<Vec<_>>(),
        [Some("λx:int. x"), None, Some("1"), None, Some("x"), None]
    );
    assert!(share_marked("multi-effects", "cek") > 0.5);
}

/// Both the reduction rules and the unloading of the environment machine use it.
#[test]
fn substitution_replaces_just_the_free_occurrences() {
    let lab = Lab::new(Limits::SEARCH);
    let read = |text| {
        Parser::parse(&lab, &multi::parse::LEXICON, text, |p| multi::parse::open_term(p, ByName))
    };
    for (before, after) in [
        ("x + y + x", "7 + y + 7"),
        ("(λx. x) x", "(λx. x) 7"),
        ("λy. f x (λx. y)", "λy. f 7 (λx. y)"),
        ("NV[ℕ] (VN[ℕ] x)", "NV[ℕ] (VN[ℕ] 7)"),
        ("NV[ℕ → ℕ] (λx. x)", "NV[ℕ → ℕ] (λx. x)"),
    ] {
        let x = Name::letter('x');
        let found = read(before).unwrap().substitute(&lab, x, read("7").unwrap());
        assert_eq!(found.to_string(), after);
        assert!(!found.free().contains(&x));
    }
}

/// The endings of a program of `multi-effects`, or `None` if it is refused.
fn endings(text: &str) -> Option<String> {
    use multi_effects::parse::{LEXICON, program};
    let lab = Lab::new(Limits::SEARCH);
    let program = Parser::parse(&lab, &LEXICON, text, program).ok()?;
    Some(Paper.run(&lab, &program, 20_000).answer.unwrap().to_string())
}

/// The interpreter follows only the two schedules in which no thread is interrupted.
#[test]
fn the_scheduler_interleaves_every_access() {
    let with_cell =
        |setting, rest| endings(&format!("{setting}: let a = ref 0 in {rest}")).unwrap();
    assert_eq!(with_cell("threads", "spawn (a := !a + 1); a := !a + 2; !a"), "1 or 2 or 3");
    assert_eq!(
        with_cell("threads", "spawn (a := 1; a := 10); !a + !a"),
        "0 or 1 or 2 or 10 or 11 or 20"
    );
    let reads_in_l = "spawn (a := 1); KL (λa:ref. !a + !a) a";
    assert_eq!(with_cell("threads", reads_in_l), "0 or 1 or 2");
    assert_eq!(with_cell("threads repaired", reads_in_l), "0 or 2");
}

/// (abort) ends one thread, which is the whole program only because no setting has it with `spawn`.
#[test]
fn no_program_can_both_spawn_and_abort() {
    let throws = "KL (λf:unit → unit. f ()) (λu:unit. throw)";
    assert_eq!(endings(&format!("exceptions repaired: try {throws} catch ()")).unwrap(), "aborted");
    assert_eq!(endings(&format!("exceptions repaired: spawn ({throws}); 1")), None);
    assert_eq!(endings(&format!("threads repaired: spawn ({throws}); 1")).unwrap(), "1");
}

/// The first case that kills a mutant, shrunk with `effort` if there is one.
fn witness(name: &str, effort: Option<Effort>) -> Counterexample {
    let catalog = catalog();
    let mutant = catalog.mutant(&format!("multi/{name}")).unwrap();
    let mut claims = mutant.calculus.claim_refs();
    let claim = claims.find(|claim| claim.info().id.contains("-agree")).unwrap();
    let planted = claim.property(Some(mutant));
    let correct = claim.property(None);
    let search = Search::new(&*planted, 1, claim.info(), Strategy::Random);
    let search = Search { control: Some(&*correct), ..search };
    let lab = &mut Lab::new(Limits::SEARCH);
    let tally = search.advance(lab, &mut SearchState::default(), 10 * claim.info().default_cases);
    let first = tally.counterexample.expect("the mutant is killed");
    match effort {
        Some(effort) => search.shrink(first, effort),
        None => first,
    }
}

/// For a mutant whose witness takes seconds to shrink.
fn is_killed(name: &str) {
    witness(name, None);
}

/// Kills a mutant, and expects a witness of about `least` nodes.
fn shrinks_to(name: &str, least: usize) {
    let witness = witness(name, Some(Effort::Least));
    assert!(witness.size <= least + 2, "{} nodes: {}", witness.size, witness.text);
}

#[test]
fn a_far_variable_is_reached() {
    is_killed("environment-variable-past-99-bindings");
}

/// A hundred bindings `(λx. •) 0` around the first one's variable.
#[test]
#[ignore = "shrinking it takes seconds"]
fn a_far_variable_shrinks() {
    shrinks_to("environment-variable-past-99-bindings", 3 * 100 + 1);
}

/// `(λt. t (t (t (t (t (λx. x))))) 0) (λf. λx. f (f (f x)))` is the least loop that we know.
#[test]
fn a_long_run_shrinks() {
    shrinks_to("reduction-gives-up-past-367-steps", 25);
}

/// `(NV[τ] (λx. λy. ↑)) ↑`, as types do not count.
#[test]
fn a_wide_function_shrinks() {
    shrinks_to("environment-call-foreign-past-4-arguments", 6);
}

/// `NV[ℕ] n`.
#[test]
fn a_large_number_shrinks() {
    shrinks_to("environment-leave-past-52-bits", 2);
}

/// `let a = ref 0 in spawn (... (spawn (a := 1))); !a`.
#[test]
fn many_threads_shrink() {
    shrinks_to("effects-spawn-past-11-threads", 11 + 9);
}

#[test]
fn a_far_variable_among_effects_is_reached() {
    is_killed("effects-variable-past-74-bindings");
}

/// Seventy-five bindings `let x = 0 in •` around the first one's variable.
#[test]
#[ignore = "shrinking it takes seconds"]
fn a_far_variable_among_effects_shrinks() {
    shrinks_to("effects-variable-past-74-bindings", 2 * 75 + 1);
}

/// `let a = ref 0 in KL (λk:int → io int. k 0) (λb:int. a := 1; action 0); !a`.
#[test]
fn a_call_that_should_wait_shrinks() {
    shrinks_to("effects-monad-calls-at-once", 19);
}

const REQUEST: RunRequest = RunRequest { machine: None, fuel: 1_000_000 };

/// What the defining machine gives, once all machines agree; or why the text is refused.
fn run(calculus: &str, program: &str) -> Result<MachineResult, String> {
    let catalog = catalog();
    let semantics = catalog.calculus(calculus).unwrap().semantics_with(None);
    let execution = semantics.execute(&Lab::new(Limits::RUN), program, REQUEST);
    let mut execution = execution.map_err(|error| error.message)?;
    assert!(execution.failure.is_none());
    Ok(execution.results.remove(0))
}

#[test]
fn a_run_with_no_value_says_why() {
    let past = Outcome::Unknown(Limit::Number);
    for (calculus, program, outcome, cause) in [
        ("multi1", "NV[ℕ] ↑", Outcome::Error, "in call-by-value code"),
        ("multi2", "18446744073709551615 + 1 with addition", past, "does not fit in 64 bits"),
        ("multi-effects", "state: 9223372036854775807 + 1", past, "does not fit in 64 bits"),
        ("multi-effects", "exceptions: throw", Outcome::Error, "nothing catches"),
    ] {
        let result = run(calculus, program).unwrap();
        assert_eq!(result.outcome, outcome);
        assert!(result.causes[0].contains(cause), "{:?}", result.causes);
    }
}

#[test]
fn the_papers_spelling_is_read_or_corrected() {
    for program in
        ["(NV^ℕ ((λf. 12) (VN^{ℕ→ℕ} λx. ↑)))", "(NVℕ ((𝜆𝑓. 12) (VNℕ→ℕ ↑)))", "NV N ((λx₁. x1) 12)"]
    {
        assert_eq!(run("multi2", program).unwrap().values, ["12"]);
    }
    for (program, advice) in
        [("NVN 12", "`NV[ℕ]`"), (r"\lambda x. x", "`λ`"), (r"(\mathbf{NV} 1)", "`NV`")]
    {
        assert!(run("multi2", program).unwrap_err().contains(advice), "{program}");
    }
}

#[test]
fn far_variables_and_many_threads_give_their_values() {
    let far = format!("(λx. λk1. {}x{}) 7 0", "(λy. ".repeat(3_000), ") k1".repeat(3_000));
    assert_eq!(run("multi2", &far).unwrap().values, ["7"]);
    let threads = format!("threads: let a = ref 7 in {}!a", "spawn (); ".repeat(3_000));
    assert_eq!(run("multi-effects", &threads).unwrap().values, ["7"]);
}

#[test]
fn a_graph_of_large_states_is_a_path_that_is_cut_off() {
    let catalog = catalog();
    let semantics = catalog.calculus("multi2").unwrap().semantics_with(None);
    let program = "(λx. x) ".repeat(20_000) + "1";
    let graph = semantics.graph(&Lab::new(Limits::RUN), &program, REQUEST).unwrap();
    assert!(graph.is_cut && graph.states.len() < 100);
    assert!(graph.steps.iter().all(|(from, _, to)| from + 1 == *to));
}

#[test]
fn contexts_for_a_wide_function_are_bounded() {
    use multi::{Signature, parse};
    use semoracle_generators::{Choices, multi as generate};
    let lab = Lab::new(Limits::RUN);
    let text = "λx. ".repeat(450) + "1";
    let term = Parser::parse(&lab, &parse::LEXICON, &text, |p| parse::open_term(p, ByName));
    let signature = Signature::of(&lab, ByName, &[term.unwrap()], None).unwrap();
    for index in 0..8 {
        let choices = &mut Choices::random(1, index);
        let context = generate::context(&lab, choices, &signature, generate::Features::ALL);
        assert!(context.size() < 100_000);
    }
}
