//! `equiv`.

use serde_json::Value;

use crate::harness::{Output, items, line, semoracle, text};

fn equiv(calculus: &str, [left, right]: [&str; 2], flags: &str) -> Output {
    let words = ["equiv", calculus, left, right, "--seed", "1", "--json"].into_iter();
    semoracle(&words.chain(flags.split_whitespace()).collect::<Vec<_>>())
}

fn outcome(calculus: &str, program: &Value) -> Value {
    let report = semoracle(&["run", calculus, "-e", text(program), "--json"]).exits(0).json();
    report["results"][0]["outcome"].clone()
}

/// A calculus, two terms that differ, flags, and the size of a smallest context.
const DIFFERENT: &[(&str, [&str; 2], &str, u64)] = &[
    ("objects", ["let x = [l = ς(s) s] in [m = ς(s) x]", "[m = ς(s) [l = ς(s) s]]"], "", 11),
    ("objects", ["f(x); f(x)", "f(x)"], "", 11),
    ("objects", ["x.first; y.second", "y.second; x.first"], "--contexts core", 8),
    ("marks", ["(f)", "(let (y (f)) y)"], "", 10),
    ("marks", ["(lambda (g) (begin (g 1) 0))", "(lambda (g) (begin (g 1) (g 1) 0))"], "", 5),
    ("sec", ["grant {a} in f x", "f x"], "", 12),
    ("rebind", ["let _ = f 0 in 1", "1"], "", 8),
    ("rebind", ["λx:int. λy:int. x", "λx:int. λy:int. y"], "--type int→int→int", 5),
    ("multi1", ["↑", "λx:ℕ. ↑"], "", 6),
    ("multi2", ["λf. f 0", "λf. f (f 0 ↑)"], "", 8),
    ("multi2", ["λf. f 0", "λf. f (f 0)"], "--contexts pure --with-addition", 6),
    ("multi2", ["NV[ℕ] x", "0"], "", 7),
    ("proxy", ["x", "identityProxy x"], "--with identity", 18),
    ("proxy", ["f 1; f 1", "f 1"], "--contexts opaque", 40),
];

const ALIKE: &[(&str, [&str; 2], &str)] = &[
    ("objects", ["let y = clone(z) in []", "[]"], "--contexts core"),
    ("objects", ["[].l", "[l = ς(s) s.l].l"], ""),
    ("marks", ["(w-c-m k 1 (w-c-m k 2 (f)))", "(w-c-m k 2 (f))"], ""),
    ("marks", ["(lambda (x) x)", "(lambda (y) ((lambda () y)))"], ""),
    ("sec", ["{a, b}[{a}[f x]]", "{a}[f x]"], ""),
    ("rebind", ["(π1 p, π2 p)", "p"], ""),
    ("multi1", ["↑", "λx:ℕ. ↑"], "--contexts pure"),
    ("multi2", ["↑", "λx:ℕ. ↑"], ""),
    ("proxy", ["x", "identityProxy x"], "--with identity --contexts opaque"),
];

#[test]
fn a_context_is_found_and_shrunk_and_its_programs_run() {
    for &(calculus, terms, flags, size) in DIFFERENT {
        let report = equiv(calculus, terms, flags).exits(1).json();
        assert_eq!(report["distinguished"], true);
        assert!(report["size"].as_u64().unwrap() <= size, "{report:#}");
        let [left, right] = items(&report["results"]) else { panic!("{report:#}") };
        assert_ne!(left["observation"], right["observation"]);
        for side in [left, right] {
            assert_eq!(outcome(calculus, &side["program"]), side["outcome"]);
        }
    }
}

#[test]
fn equivalent_terms_are_not_told_apart() {
    for &(calculus, terms, flags) in ALIKE {
        let report = equiv(calculus, terms, &format!("--cases 3000 {flags}")).exits(0).json();
        assert_eq!((&report["distinguished"], &report["tried"]), (&false.into(), &3000.into()));
        assert!(report["conclusive"].as_u64().unwrap() > 2000, "{report:#}");
    }
}

#[test]
fn running_out_of_fuel_is_not_divergence() {
    line("equiv objects [] '[l = ς(s) clone(s).l].l' --cases 30").exits(3);
    line("equiv objects [] '[].l' --fuel 0 --cases 30").exits(3).prints("inconclusive");
    line("equiv objects [] '[l = ς(s) s.l].l'").exits(1);
}

#[test]
fn pure_equivalence_is_decided_only_where_it_can_be() {
    let decided = |terms, flags| equiv("multi2", terms, flags).exits(0).json()["decided"] == true;
    assert!(decided(["λf. f 0", "λf. f (f 0 ↑)"], "--contexts pure --cases 10"));
    assert!(!decided(["λf. f (λx. x)", "λf. f (λy. y)"], "--contexts pure --cases 10"));
    assert!(!decided(["0", "0"], "--contexts pure --cases 10 --with-addition"));
}

#[test]
fn terms_that_cannot_be_compared_are_refused() {
    equiv("rebind", ["1", "()"], "").refuses(&["types differ", "`unit`", "`int`"]);
    equiv("rebind", ["π2 (1, ())", "1"], "").refuses(&["types differ", "`unit`", "`int`"]);
    equiv("rebind", ["π1 1", "1"], "").refuses(&["<first term>:1:4", "type error"]);
    equiv("multi1", ["1", "1"], "--type ℕ→ℕ").refuses(&["types differ"]);
    equiv("multi1", ["1", "1"], "--type int").refuses(&["<--type>:1:1", "expected a type"]);
    equiv("objects", ["[]", "[]"], "--type int").refuses(&["objects has no types"]);
    equiv("objects", ["[]", "(lambda (x) 1)"], "").refuses(&["<second term>:1:13"]);
    equiv("objects", ["•", "[]"], "").refuses(&["<first term>:1:1"]);
    equiv("objects", ["[]", "[]"], "--contexts pure").refuses(&["full, core"]);
    equiv("marsh", ["1", "1"], "").refuses(&["no contexts for marsh"]);
    equiv("objects", [&format!("x{}", ".l".repeat(2000)), "x"], "").refuses(&["1000 nodes"]);
}

#[test]
fn the_gold_standard_fails_on_a_pair_of_twelve_nodes() {
    let report = line("check multi/theorem-4.3-as-printed --seed 5 --json").exits(0).json();
    assert!(report["claims"][0]["counterexample"]["size"].as_u64().unwrap() <= 12, "{report:#}");
}

#[test]
fn a_trace_reports_the_share_of_labels_that_resolve() {
    line("run objects --trace -e '[l = ς(s) s].l.l'")
        .exits(0)
        .prints("[l = ς(s) s].1.l")
        .prints("1 of 2");
}
