//! A rule file as a `#[test]`, and as a strategy of proptest.

use proptest::test_runner::{Config, TestCaseError, TestError, TestRunner};
use semoracle::{Choices, Outcome, RuleFile, RuleSample, RuleSamples};

use super::{COINS, Desk, SUMS, replaced, unsound};

fn load(text: &str) -> RuleFile {
    RuleFile::from_text("test.sem", text).unwrap()
}

/// The sample to which proptest shrinks one that `is_bad`.
fn shrunk(samples: &RuleSamples, is_bad: impl Fn(&RuleSample) -> bool) -> RuleSample {
    let config = Config { cases: 5_000, failure_persistence: None, ..Config::default() };
    let rng = proptest::test_runner::TestRng::deterministic_rng(config.rng_algorithm);
    let test = |sample| if is_bad(&sample) { Err(TestCaseError::fail("bad")) } else { Ok(()) };
    match TestRunner::new_with_rng(config, rng).run(samples, test) {
        Err(TestError::Fail(_, sample)) => sample,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_sound_file_passes_alone_and_in_a_suite() {
    let rules = RuleFile::read(Desk::new().path("sums.sem")).unwrap();
    assert_eq!(rules.claims(), ["sums/preservation", "sums/progress"]);
    assert_eq!(rules.warnings(), [""; 0]);
    rules.assert(&["check", "--seed=1", "--cases=300"]);
    rules.assert(&["test"]);
    let suite = semoracle::built_in().with_rules(rules);
    suite.assert(&["check", "sums", "objects/lemma-10", "--seed=1", "--cases=300"]);
}

#[test]
#[should_panic(expected = "(t-if)")]
fn an_unsound_file_panics_with_the_derivation() {
    load(&unsound()).assert(&["check", "--seed=1"]);
}

#[test]
#[should_panic(expected = "example does not hold")]
fn so_does_one_with_a_false_example() {
    load(&replaced(SUMS, "⟶! 6", "⟶! 7")).assert(&["check", "--seed=1", "--cases=300"]);
}

#[test]
fn a_file_takes_the_place_of_a_calculus_and_its_corpus() {
    let rules = load(&replaced(SUMS, "calculus sums", "calculus objects"));
    let suite = semoracle::built_in().with_rules(rules);
    suite.assert(&["run", "objects", "-e", "1 + 2"]);
    suite.assert(&["replay"]);
}

#[test]
fn errors_are_plain_text() {
    let errors = [
        (RuleFile::read("absent.sem").err(), "cannot read absent.sem"),
        (RuleFile::from_text("a.sem", &replaced(COINS, "syntax", "sintax")).err(), "a.sem:3:1"),
        (
            RuleFile::from_text("a.sem", &format!("{COINS}extends \"b.sem\"\n")).err(),
            "cannot extend",
        ),
        (load(COINS).programs().err(), "no machine"),
        (load(COINS).run("heads").err(), "no machine"),
        (load(SUMS).run("1 +").err(), "<program>:1:"),
        (load(SUMS).cases("sums/progres").err(), "`sums/progress`"),
        (load(&replaced(SUMS, "⟶! 6", "⟶! 7")).check_examples().err(), "does not hold"),
    ];
    for (error, part) in errors {
        let message = error.unwrap_or_else(|| panic!("{part}")).to_string();
        assert!(message.contains(part) && !message.contains('\x1b'), "{message}");
    }
}

#[test]
fn programs_meet_their_premises_and_shrink() {
    let rules = load(SUMS);
    let programs = rules.programs().unwrap();
    for index in 0..50 {
        let program = programs.draw(Choices::random(1, index));
        assert_ne!(rules.run(program.text()).unwrap().outcome, Outcome::Stuck, "{program:?}");
        assert!(program.check().is_ok());
    }
    assert_eq!(rules.run("1 + 2").unwrap().answer.unwrap(), "3");
    let smallest = shrunk(&programs, |program| program.text().contains("if"));
    assert!(smallest.size() <= 6, "{smallest:?}");
}

#[test]
fn a_case_that_refutes_its_claim_shrinks() {
    let cases = load(&unsound()).cases("sums/preservation").unwrap();
    let smallest = shrunk(&cases, |case| case.check().is_err());
    assert!(smallest.text().contains("if") && smallest.size() <= 8, "{smallest:?}");
}
