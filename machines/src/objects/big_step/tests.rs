use super::*;
use crate::objects::small_mutants;
use crate::objects::{equality::equivalent, parse};
use crate::{Limit, Limits, Parser};

const FUEL: u64 = 1_000;
const OMEGA: &str = "[l = ς(s) s.l].l";

fn read<'a>(lab: &'a Lab, text: &str) -> Config<'a> {
    Parser::parse(lab, &parse::LEXICON, text, parse::config).unwrap()
}

fn agree<'a>(start: &Config<'a>, left: &Run<Config<'a>>, right: &Run<Config<'a>>) -> bool {
    let mut answers = left.answer.iter().zip(&right.answer);
    left.outcome == right.outcome
        && answers.all(|(c, d)| equivalent(|loc| start.store.has(loc), c, d))
}

fn outcome(program: &str, limits: Limits, fuel: u64) -> Outcome {
    let lab = Lab::new(limits);
    Paper.run(&lab, &read(&lab, program), fuel).outcome
}

fn mutant(name: &str) -> &'static dyn Rules {
    mutants::ALL.iter().find(|variant| variant.name == name).unwrap().rules
}

#[test]
fn examples_evaluate_alike_whichever_rule_and_locations_are_preferred() {
    let swap = "swap = ς(s) let x = s.fst in let y = s.snd in (s.fst ⇐ ς(t) y).snd ⇐ ς(t) x";
    let pair = |a, b| format!("[fst = ς(s) {a}, snd = ς(s) {b}, {swap}]");
    let unswapped = format!("({}.swap, [ι1 ↦ [], ι2 ↦ []])", pair("ι1", "ι2"));
    let swapped = format!("(ι3, [ι1 ↦ [], ι2 ↦ [], ι3 ↦ {}])", pair("ι2", "ι1"));
    for (program, answer) in [
        (unswapped.as_str(), swapped.as_str()),
        ("λ(x) x.l", "λ(x) x.l"),
        ("(λ(x) λ(y) x)([])", "(λ(y) ι1, [ι1 ↦ []])"),
        ("clone([l = ς(s) s]).1 ⇐ ς(s) []", "(ι2, [ι1 ↦ [l = ς(s) s], ι2 ↦ [l = ς(s) []]])"),
        ("[l = ς(s) s, m = ς(s) s.m].1", "(ι1, [ι1 ↦ [l = ς(s) s, m = ς(s) s.m]])"),
    ] {
        let lab = Lab::new(Limits::SEARCH);
        let start = read(&lab, program);
        let expected = Run::new(Ok(read(&lab, answer)), 0);
        let scattered = Config { term: start.term, store: start.store.scattered() };
        assert!(agree(&start, &Paper.run(&lab, &start, FUEL), &expected), "{program}");
        assert!(agree(&start, &Paper.run_reversed(&lab, &scattered, FUEL), &expected), "{program}");
    }
}

#[test]
fn a_failed_side_condition_leaves_no_derivation() {
    for program in
        ["[].l", "[].l ⇐ ς(s) s", "[l = ς(s) s].2", "[].1 ⇐ ς(s) s", "clone(λ(x) x)", "[]([])"]
    {
        assert_eq!(outcome(program, Limits::SEARCH, FUEL), Outcome::Stuck, "{program}");
    }
}

#[test]
fn runs_end_at_each_limit() {
    let doubling = format!("let f = λ(x) x in {}f", "let f = λ(x) f(f) in ".repeat(20));
    assert_eq!(outcome(OMEGA, Limits::SEARCH, FUEL), Outcome::Unknown(Limit::Fuel));
    assert_eq!(outcome(OMEGA, Limits::SEARCH, u64::MAX), Outcome::Unknown(Limit::Depth));
    assert_eq!(outcome(&doubling, Limits::SEARCH, FUEL), Outcome::Unknown(Limit::Size));
}

#[test]
fn goals_are_traced_on_entry_and_checkpoints_at_the_reduction() {
    let lab = Lab::tracing(Limits::SEARCH);
    Paper.run(&lab, &read(&lab, "let x = [] in x"), FUEL);
    let trace = lab.take_traces().remove(0);
    let goals: Vec<_> = trace.steps.iter().map(|s| (s.depth, s.rule, s.state.as_str())).collect();
    let checkpoints: Vec<_> = trace.checkpoints.iter().map(|s| (s.rule, &*s.state)).collect();
    assert_eq!(
        goals,
        [
            (0, "Subst Let", "(let x = [] in x, [])"),
            (1, "Subst Object", "([], [])"),
            (1, "Subst Value", "(ι1, [ι1 ↦ []])"),
        ]
    );
    assert_eq!(checkpoints, [("Subst Object", "ι1\nι1 ↦ []"), ("Subst Let", "ι1\nι1 ↦ []")]);
}

#[test]
fn every_mutant_has_a_small_witness() {
    let witnesses = [
        ("big-step-left-to-right", "let x = [l = ς(s) λ(y) y] in x.l(x.l ⇐ ς(s) s)"),
        ("big-step-update-copies", "[l = ς(s) s].l ⇐ ς(s) s"),
        ("big-step-offset-from-zero", "[l = ς(s) s, m = ς(s) []].1"),
        ("big-step-let-drops-effects", "let x = [l = ς(s) s] in (x.l ⇐ ς(s) []); x"),
        ("big-step-objects-are-values", "[]"),
    ];
    assert!(
        small_mutants(mutants::ALL).map(|variant| variant.name).eq(witnesses.map(|(name, _)| name))
    );
    for (name, program) in witnesses {
        let lab = Lab::new(Limits::SEARCH);
        let start = read(&lab, program);
        let (right, wrong) = (Paper.run(&lab, &start, FUEL), mutant(name).run(&lab, &start, FUEL));
        assert!(start.size() <= 10 && right.outcome.ended() && wrong.outcome.ended(), "{name}");
        assert!(!agree(&start, &right, &wrong), "{name}");
    }
}

#[test]
fn overlapping_rules_make_the_two_orders_differ() {
    let lab = Lab::new(Limits::SEARCH);
    let start = read(&lab, "[]");
    let rules = mutant("big-step-objects-are-values");
    assert!(!agree(&start, &rules.run(&lab, &start, 1), &rules.run_reversed(&lab, &start, 1)));
}
