//! Campaigns on a rule file that is edited between runs.

use serde_json::{Value, json};

use super::{Desk, SUMS, replaced, unsound};
use crate::harness::{items, text};

const RESUME: &str = "campaign --rules sums.sem sums/preservation --seed 1";

impl Desk {
    #[track_caller]
    fn campaign(&self, flags: &str, status: i32) -> Value {
        self.run(&format!("{RESUME} {flags} --json")).exits(status).json()
    }
}

fn fates(summary: &Value) -> Vec<&str> {
    items(&summary["rechecked"]).iter().map(|finding| text(&finding["fate"])).collect()
}

#[test]
fn old_counts_are_kept_apart_and_come_back_with_their_rules() {
    let desk = Desk::new();
    desk.campaign("--dir night --cases 500", 0);
    assert_eq!(desk.campaign("--dir night --cases 200", 0)["cases"], 500);

    desk.write("sums.sem", replaced(SUMS, "$(n1 + n2)", "$(n2 + n1)"));
    let edited = desk.campaign("--dir night --cases 200", 0);
    assert_eq!([&edited["cases"], &edited["set_aside"][0]["cases"]], [200, 500]);
    let cases = |folder| {
        desk.run(&format!("report {folder} --json")).exits(0).json()["claims"][0]["cases"].clone()
    };
    assert_eq!([cases("night"), cases(text(&edited["set_aside"][0]["kept_in"]))], [200, 500]);
    assert_eq!(desk.campaign("--dir night --cases 200", 0)["set_aside"], json!([]));

    desk.write("sums.sem", SUMS);
    assert_eq!(desk.campaign("--dir night --cases 200", 0)["cases"], 500);
}

#[test]
fn old_findings_are_checked_again() {
    let desk = Desk::new();
    desk.write("sums.sem", unsound());
    desk.campaign("--dir night --cases 2000", 1);

    // With no cases to search, a finding can only be an old one.
    desk.write("sums.sem", unsound() + "// A remark\n");
    let remarked = desk.campaign("--dir night --cases 0", 1);
    assert_eq!(fates(&remarked), ["still-failing"]);
    desk.paste(text(&remarked["findings"][0]["reproduce"])).exits(1);

    desk.write("sums.sem", SUMS);
    assert!(desk.run("replay night").exits(0).stderr.contains("has changed"));
    desk.run(&format!("{RESUME} --dir night --cases 300"))
        .exits(0)
        .prints("sums/preservation: mended");
    assert_eq!(fates(&desk.campaign("--dir night --cases 300", 0)), [""; 0]);

    desk.write("sums.sem", unsound() + "// The bug is back\n");
    assert_eq!(items(&desk.campaign("--dir night --cases 0", 1)["findings"]).len(), 1);
}

#[test]
fn a_finding_whose_claim_or_syntax_is_gone_is_not_called_mended() {
    let desk = Desk::new();
    desk.write("sums.sem", unsound());
    desk.campaign("--dir night --cases 2000", 1);
    desk.write("sums.sem", SUMS.replace("if ", "when ? "));
    assert_eq!(fates(&desk.campaign("--dir night --cases 300", 0)), ["unreadable"]);
    desk.write("sums.sem", replaced(SUMS, "theorem preservation", "theorem renamed"));
    let renamed = desk.run("campaign sums.sem --dir night --cases 300 --json").exits(0).json();
    assert_eq!(fates(&renamed), ["not-checked"]);
}

#[test]
fn an_edit_leaves_other_calculi_alone() {
    let desk = Desk::new();
    desk.campaign("objects/lemma-10 --dir night --cases 500", 0);
    desk.write("sums.sem", format!("{SUMS}// A remark\n"));
    assert_eq!(desk.campaign("--dir night --cases 200", 0)["cases"], 700);
}

#[test]
fn a_file_does_not_inherit_the_counts_of_a_calculus_that_it_shadows() {
    let desk = Desk::new();
    desk.run("campaign objects/lemma-10 --dir night --cases 500").exits(0);
    let shadow = replaced(SUMS, "calculus sums", "calculus objects");
    desk.write("mine.sem", replaced(&shadow, "theorem progress", "theorem lemma-10"));
    let resume = "campaign objects/lemma-10 --dir night --cases 200 --json";
    assert_eq!(desk.run(&format!("{resume} --rules mine.sem")).exits(0).json()["cases"], 200);
    assert_eq!(desk.run(resume).exits(0).json()["set_aside"][0]["cases"], 200);
}

#[test]
fn counts_are_not_trusted_once_the_stored_rules_are_damaged() {
    let desk = Desk::new();
    desk.campaign("--dir night --cases 500", 0);
    desk.write("night/sources.json", "{");
    let resumed = desk.campaign("--dir night --cases 200", 0);
    assert_eq!((&resumed["cases"], items(&resumed["damaged"]).len()), (&json!(200), 1));
}

#[test]
fn a_moved_file_keeps_its_counts_and_its_findings_follow_it() {
    let desk = Desk::new();
    desk.write("sums.sem", unsound());
    desk.campaign("--dir night --cases 2000", 1);
    desk.paste("mv sums.sem moved.sem").exits(0);
    let resume = "campaign --rules moved.sem sums/preservation --dir night --cases 0 --json";
    let resumed = desk.run(resume).exits(1).json();
    assert_eq!(resumed["cases"], 2000);
    desk.paste(text(&resumed["findings"][0]["reproduce"])).exits(1);
}

#[test]
fn a_campaign_needs_its_file_no_longer() {
    let desk = Desk::new();
    desk.write("sums.sem", unsound());
    desk.campaign("--dir part-0 --shard 0/2 --cases 1000", 1);
    desk.campaign("--dir part-1 --shard 1/2 --cases 1000", 1);
    desk.remove("sums.sem");
    let merged = desk.run("merge part-0 part-1 --dir whole --json").exits(1).json();
    assert_eq!(merged["cases"], 2000);
    assert_ne!(desk.run("report whole --json").exits(0).json()["rules"], json!([]));
    desk.run("replay whole").exits(1).prints("(t-if)");
    desk.run(&format!("replay whole/{}", text(&merged["findings"][0]["file"]))).exits(1);
    desk.run("promote whole --corpus corpus").exits(0).prints("added corpus/sums/preservation");
}

#[test]
fn merge_does_not_add_up_the_counts_of_different_rules() {
    let desk = Desk::new();
    desk.write("sums.sem", unsound());
    desk.campaign("--dir part-0 --shard 0/2 --cases 1000", 1);
    desk.write("sums.sem", SUMS);
    desk.campaign("--dir part-1 --shard 1/2 --cases 300", 0);
    desk.run("merge part-0 part-1 --dir whole")
        .refuses(&["different rules of sums", "--rules FILE"]);
    assert!(!desk.path("whole").exists());
    desk.run("merge part-0 --dir part-1").refuses(&["different rules of sums"]);

    for (inputs, output) in [("part-0 part-1", "whole"), ("part-1 part-0", "again")] {
        let merge = format!("merge {inputs} --dir {output} --rules sums.sem --json");
        let merged = desk.run(&merge).exits(0).json();
        assert_eq!((&merged["cases"], &merged["missing_shards"]), (&json!(300), &json!([0])));
        assert_eq!(fates(&merged), ["mended"]);
    }
    assert_eq!(desk.run("report part-0 --json").exits(0).json()["claims"][0]["cases"], 1000);
}
