//! JUnit XML: a suite for each calculus and for its examples, and a test for each claim or example.

use std::time::Duration;

use quick_junit::{NonSuccessKind, Property, TestCase, TestCaseStatus, TestSuite};
use semoracle_engine::flaw::Grade;
use semoracle_records::campaign::gaps::Gap;
use semoracle_records::results::{Causes, ClaimResult, ExampleResult, ExampleVerdict};

use crate::Report;
use crate::terminal::{self, colourless};

pub fn render(report: &Report<'_>) -> String {
    let mut document = quick_junit::Report::new(report.background.command);
    let examples = report.results.examples.as_ref().map_or(&[][..], |examples| &examples.details);
    for examples in examples.chunk_by(|a, b| a.calculus == b.calculus) {
        let mut suite = TestSuite::new(format!("{} examples", examples[0].calculus));
        suite.add_test_cases(examples.iter().map(example));
        document.add_test_suite(suite);
    }
    for claims in report.results.claims.chunk_by(|a, b| a.calculus == b.calculus) {
        let mut suite = TestSuite::new(&claims[0].calculus);
        suite.add_property(Property::new("seed", report.results.seed.to_string()));
        let errors = Causes::of(claims).with(Grade::Error).count();
        if errors > 0 {
            suite.add_property(Property::new("errors as printed, by cause", errors.to_string()));
        }
        let mut claims: Vec<_> = claims.iter().collect();
        claims.sort_by_key(|result| result.rank());
        suite.add_test_cases(claims.into_iter().map(|result| test(report, result)));
        document.add_test_suite(suite);
    }
    if !report.gaps.is_empty() {
        let mut suite = TestSuite::new("campaign");
        suite.add_test_cases(report.gaps.iter().map(gap));
        document.add_test_suite(suite);
    }
    document.to_string().unwrap_or_default().replace(|c| !is_xml(c), "\u{FFFD}")
}

/// XML 1.0 has no way to write any other character.
fn is_xml(c: char) -> bool {
    matches!(c, '\t' | '\n' | '\r' | ' '..='\u{FFFD}' | '\u{10000}'..)
}

fn example(example: &ExampleResult) -> TestCase {
    let mut status = match example.verdict {
        ExampleVerdict::Passed => TestCaseStatus::success(),
        ExampleVerdict::Failed => TestCaseStatus::non_success(NonSuccessKind::Failure),
        ExampleVerdict::Skipped => TestCaseStatus::skipped(),
    };
    status.set_message(example.verdict_in_words());
    status.set_description(colourless(|out| terminal::example(out, example)));
    let mut test = TestCase::new(format!("{}: {}", example.place(), example.text), status);
    test.set_classname(format!("{} examples", example.calculus));
    test
}

fn gap(gap: &Gap) -> TestCase {
    let mut status = match gap.fails {
        true => TestCaseStatus::non_success(NonSuccessKind::Failure),
        false => TestCaseStatus::skipped(),
    };
    status.set_message(&gap.message);
    let mut test = TestCase::new(&gap.message, status);
    test.set_classname("campaign");
    test
}

fn test(report: &Report<'_>, result: &ClaimResult) -> TestCase {
    let mut status = match result.as_expected {
        true => TestCaseStatus::success(),
        false if report.is_pending(result) => TestCaseStatus::skipped(),
        false => TestCaseStatus::non_success(NonSuccessKind::Failure),
    };
    let details = colourless(|out| terminal::details(out, result)).trim().to_owned();
    status.set_message(result.verdict_in_words()).set_description(&details);
    let mut test = TestCase::new(&result.claim.id, status);
    if let Some(flaw) = result.shown_flaw() {
        test.add_property(Property::new("grade", flaw.grade.name()));
    }
    test.set_classname(&result.calculus);
    test.set_time(Duration::try_from_secs_f64(result.seconds).unwrap_or_default());
    if result.as_expected && result.counterexample.is_some() {
        test.set_system_out(details);
    }
    test
}
