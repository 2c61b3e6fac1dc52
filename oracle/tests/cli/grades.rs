//! Every output says how much a failure as printed matters, and leads with the errors.

use std::fs;

use crate::harness::{items, line, project, text};

/// Three errors, one of which two claims share, and a slip.
const CLAIMS: &str = "objects/lemma-17-as-printed objects/lemma-21-as-printed \
                      marks/theorem-3-as-printed objects/theorem-2-as-printed \
                      sec/automaton-as-printed";

#[test]
fn every_claim_as_printed_has_a_grade_an_origin_and_a_cause_and_no_other_has() {
    let list = line("list claims --json").exits(0).json();
    for claim in items(&list["claims"]) {
        if text(&claim["id"]).ends_with("-as-printed") {
            assert!(["error", "slip", "reading", "remark"].contains(&text(&claim["grade"])));
            assert!(["search", "aimed", "fixed"].contains(&text(&claim["origin"])));
            assert!(text(&claim["cause"]).ends_with('.'), "{claim}");
        } else {
            assert!(claim.get("grade").is_none(), "{claim}");
        }
    }
}

#[test]
fn every_format_counts_by_cause_and_puts_errors_before_slips() {
    let folder = tempfile::tempdir().unwrap();
    let path = |format: &str| folder.path().join(format);
    let formats = ["html", "markdown", "latex", "junit"];
    let flags = formats.map(|format| format!("--{format} {}", path(format).display())).join(" ");
    let terminal = line(&format!("check {CLAIMS} --seed 1 {flags}")).exits(0).stdout;
    let [html, markdown, latex, junit] = formats.map(|f| fs::read_to_string(path(f)).unwrap());

    // The slip comes before the last error in the order of the claims.
    for document in [&terminal, &html, &markdown, &latex] {
        assert!(document.contains("3 errors") && document.contains("1 slip"), "{document}");
        let last_error = document.rfind("error (the paper states it").unwrap();
        assert!(last_error < document.find("slip (a misprint").unwrap(), "{document}");
    }
    assert_eq!(junit.matches(r#"name="grade" value="error""#).count(), 4);
    assert!(junit.contains(r#"name="errors as printed, by cause" value="2""#));

    assert!(!html.contains("<blockquote") && !html.to_lowercase().contains("false as printed"));
    assert!(!markdown.contains("\n> ") && !latex.contains("begin{quote}"));
}

#[test]
fn results_that_were_stored_without_grades_get_them() {
    let stored = project().join("oracle/tests/fixtures/release-1/saved/results.json");
    assert!(!fs::read_to_string(&stored).unwrap().contains("\"grade\""));
    line(&format!("report {}", stored.display())).exits(0).prints("Counted by cause");
}
