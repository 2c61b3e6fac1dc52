//! Theorems, their cases and the search for counterexamples.

use semoracle_engine::claim::Standing;

use crate::support::{calculus, refuses};

const THEOREMS: &str = r#"
name x
integer n
syntax e ::= x | n | ⟨e, e⟩
map M from x to n

judgment M ⊢ e has n   @out n
  ---
  M ⊢ n has n

  ---
  M ⊢ x has M(x)

  M ⊢ e1 has n
  ---
  M ⊢ ⟨e1, e2⟩ has n

  M ⊢ e2 has n
  ---
  M ⊢ ⟨e1, e2⟩ has n

judgment n climbs
  $(n + 1) climbs
  ---
  n climbs

theorem positive "Every leaf is positive." @refuted
  M ⊢ e has n
  ===========
  $(n > 0)

theorem some-positive @refuted @cases 50
  M ⊢ e has n
  ===
  M ⊢ e has n'   $(n' > 0)

theorem shapes
  ∅ ⊢ e has n
  ===
  e = n
  or e = ⟨e1, _⟩   ∅ ⊢ e1 has n
  or e = ⟨_, e2⟩
  ∅ ⊢ e2 has n

theorem no-pairs @refuted
  for all e
  ===
  not (e = ⟨_, ⟨_, _⟩⟩)

theorem endless-conclusion @fuel 50
  $(n > 0)
  ===
  n climbs

theorem endless-hypothesis
  n climbs
  ===
  1 = 2

theorem fixed
  ===
  ∅ ⊢ ⟨1, 2⟩ has n
"#;

#[test]
fn a_theorem_is_a_claim_with_its_marks() {
    let it = calculus(THEOREMS);
    let info = |id| it.catalog.claim(id).unwrap().info();
    assert_eq!((it.file.name(), &*it.any().about), ("c", "A test"));
    assert_eq!(info("c/positive").statement, "Every leaf is positive.");
    let marks =
        ["c/shapes", "c/some-positive"].map(|id| (info(id).expected, info(id).default_cases));
    assert_eq!(marks, [(Standing::Holds, 20_000), (Standing::Refuted, 50)]);
}

#[test]
fn a_case_is_a_counterexample_if_some_solution_fails_the_conclusion() {
    calculus(THEOREMS).judges(
        "positive",
        &[
            ("e = ⟨1, 2⟩   M = ∅", "nontrivial"),
            ("e = ⟨1, ⟨0, 2⟩⟩   M = ∅", "refuted"),
            ("M = ∅[a ↦ 0]\ne = a", "refuted"),
            ("e = a   M = ∅", "discarded"),
        ],
    );
}

#[test]
fn a_case_gives_just_the_metavariables_that_no_hypothesis_computes() {
    let cases = ["e = 1", "e = 1   M = ∅   n = 1", "e = 1   e = 1   M = ∅", "e = ∅   M = ∅", "1"];
    calculus(THEOREMS).judges("positive", &cases.map(|it| (it, "refused")));
}

#[test]
fn a_metavariable_that_is_only_below_the_line_is_existential() {
    calculus(THEOREMS).judges(
        "some-positive",
        &[("e = ⟨0, 2⟩   M = ∅", "nontrivial"), ("e = ⟨0, -2⟩   M = ∅", "refuted")],
    );
}

#[test]
fn any_of_the_ways_to_conclude_will_do() {
    let cases = ["e = 1", "e = ⟨1, a⟩", "e = ⟨a, 1⟩"];
    calculus(THEOREMS).judges("shapes", &cases.map(|it| (it, "nontrivial"))).survives("shapes");
}

#[test]
fn what_is_unknown_is_never_a_counterexample() {
    calculus(THEOREMS)
        .judges("endless-conclusion", &[("n = 1", "trivial")])
        .judges("endless-hypothesis", &[("n = 1", "trivial")]);
}

#[test]
fn a_search_finds_a_counterexample_and_shrinks_it() {
    let it = calculus(THEOREMS);
    assert_eq!(it.search("positive", 1000), Err("M = ∅   e = 0".to_owned()));
    let found = it.search("no-pairs", 1000).unwrap_err();
    assert_eq!(found.matches('⟨').count(), 2, "{found}");
    it.judges("no-pairs", &[(&found, "refuted")]);
}

#[test]
fn a_theorem_without_hypotheses_has_one_case() {
    let it = calculus(THEOREMS);
    assert_eq!(it.catalog.claim("c/fixed").unwrap().info().default_cases, 1);
    assert_eq!(it.search("fixed", 1), Ok(1));
}

#[test]
fn fuel_bounds_each_run_of_a_search() {
    let with = |mark: &str| {
        let rules =
            "integer n\nfunction count(n) = n'\n  count(0) = 0\n  count(n) = count($(n - 1))";
        calculus(&format!("{rules}\ntheorem far {mark}\n  $(n > 0)\n  ===\n  count(500) = n"))
    };
    assert_eq!(with("@fuel 20").search("far", 50), Ok(0));
    assert!(with("@fuel 2000").search("far", 50).is_err());
}

#[test]
fn a_theorem_needs_a_line_a_conclusion_and_a_name_of_its_own() {
    refuses("integer n\ntheorem t // error: ===\n  $(n > 0)");
    refuses("integer n\ntheorem t\n  $(n > 0)\n  === // error: no conclusion");
    refuses("theorem t\n  ===\n  1 = 1\ntheorem t // error: taken\n  ===\n  1 = 1\ninteger n");
    refuses("integer n\ntheorem t @cases 0 // error: a number\n  ===\n  1 = 1");
}
