//! HTML, Markdown, LaTeX and Graphviz.

use std::fs;
use std::path::Path;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::harness::{finish, line, listed, semoracle, text};

const PLANTED: &str = "objects/theorem-2 --mutant objects/clone-aliases --seed 1";

/// Markup for each format, which must stay text in all of them.
const HOSTILE: &str =
    r#""</script><img src=x onerror=document.title='owned'> ``` ]]> \input{none} $&#%_^~ 🦀""#;

fn path(folder: &TempDir, name: &str) -> String {
    folder.path().join(name).display().to_string()
}

/// A folder with a report in each format on every claim.
fn whole_report() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let [html, latex] = ["report.html", "report.tex"].map(|name| path(&folder, name));
    let status = line(&format!("check --cases 150 --seed 1 --html {html} --latex {latex}")).status;
    assert!(status <= 1);
    folder
}

/// The same for a result in which every text is hostile.
fn hostile_report() -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    let mut results = line("check proxy/lemma-1-as-printed --seed 1 --json").exits(0).json();
    let claim = &mut results["claims"][0];
    for key in
        ["/id", "/statement", "/citation", "/counterexample/kind", "/counterexample/reproduce"]
    {
        *claim.pointer_mut(key).unwrap() = HOSTILE.into();
    }
    let term = format!("(λx. x) {}", HOSTILE.replace('\\', "\\\\"));
    claim["counterexample"]["text"] = term.into();
    claim["counterexample"]["results"] = json!([{"machine": HOSTILE, "result": HOSTILE}]);
    fs::write(path(&folder, "results.json"), results.to_string()).unwrap();
    let flags = [("html", "html"), ("latex", "tex"), ("markdown", "md"), ("junit", "xml")];
    let flags =
        flags.map(|(flag, end)| format!("--{flag} {}", path(&folder, &format!("report.{end}"))));
    line(&format!("report {} {}", path(&folder, ""), flags.join(" "))).exits(0);
    folder
}

#[test]
fn markup_in_any_text_is_escaped() {
    let folder = hostile_report();
    let read = |name| fs::read_to_string(path(&folder, name)).unwrap();
    let html = read("report.html");
    let markdown = read("report.md");
    assert!(html.matches("</script>").count() == 1 && !html.contains("<img"));
    assert!(!read("report.xml").contains("<img") && !read("report.tex").contains("\\input"));
    let outside_fences: String = markdown.split("````").step_by(2).collect();
    assert!(!outside_fences.replace("\\<", "").contains('<'), "{markdown}");
}

#[test]
fn saved_results_and_campaigns_render_later() {
    let folder = tempfile::tempdir().unwrap();
    let [saved, night, direct, later] =
        ["saved", "night", "a.html", "b.html"].map(|n| path(&folder, n));
    line(&format!("check {PLANTED} --save {saved} --html {direct}")).exits(1);
    line(&format!("report {saved} --html {later}")).exits(0);
    assert!(fs::read(direct).unwrap() == fs::read(&later).unwrap());
    line(&format!("report {saved}")).exits(0).prints("```text\nclone([])\n```").prints("```diff");
    line(&format!("campaign --dir {night} {PLANTED} --cases 200")).exits(1);
    line(&format!("report {night} --html -"))
        .exits(0)
        .prints("Coverage over time")
        .prints("<polyline");
    line(&format!("report {}", path(&folder, ""))).refuses(&["neither a campaign"]);
    line(&format!("report {later}")).refuses(&["b.html:1:1"]);
    line(&format!("check --html {saved}")).refuses(&["cannot write"]);
}

#[test]
fn a_report_names_the_repair_and_marks_the_redex_and_the_parting() {
    let repaired = "check objects/theorem-2-as-printed objects/theorem-2 --cases 900 --seed 1";
    line(&format!("{repaired} --markdown -"))
        .exits(0)
        .prints("(objects/theorem-2: no counterexample in 900 cases.)");
    let planted =
        "check objects/theorem-1 --mutant objects/small-step-select-forgets-self --seed 1";
    line(&format!("{planted} --html -")).exits(1).prints("<mark>[l = ς(").prints("moment parting");
}

#[test]
fn a_check_in_lock_step_shows_what_it_compares_and_marks_the_step_that_it_names() {
    for (claim, heading) in [
        ("objects/lemma-17", "zam, unloaded"),
        ("marks/safe-for-space", "cekd"),
        ("marks/theorem-3", "reconstructed"),
        ("marks/lemma-1", "end of the annotated run"),
        ("sec/lemma-9", "𝒯(C′)"),
        ("rebind/lemma-43", "redex-time"),
    ] {
        let page = line(&format!("check {claim}-as-printed --seed 1 --html -")).exits(0);
        let (_, rest) = page.stdout.split_once("They part at step ").unwrap();
        let step = rest.split_once(':').unwrap().0.to_owned();
        page.prints(&format!(r#"<th scope="col">{heading}</th>"#))
            .prints(&format!(r#">{step}<span title="the first difference">"#));
    }
}

#[test]
fn a_reduction_graph_has_every_path() {
    let ends = |calculus, program| {
        let dot = semoracle(&["run", calculus, "--dot", "-e", program]).exits(0).stdout;
        dot.matches("peripheries=2").count()
    };
    assert_eq!(ends("objects", "clone([])"), 1);
    assert_eq!(ends("objects", "[l = sigma(s) s.l].l"), 0);
    assert_eq!(ends("multi2", "(NV[ℕ → ℕ] (VN[ℕ → ℕ] (λx. 0))) ↑"), 2);
    assert_eq!(ends("multi-effects", "threads: let a = ref 0 in spawn (a := 1); !a"), 2);
    assert_eq!(ends("marsh-io", r#"t1: print "a" | t2: print "b""#), 6);
}

fn succeeds(command: &mut Command, input: &str) -> String {
    finish(command, input.as_bytes()).exits(0).stdout
}

/// What `script`, a function body, returns on the page in a window of this width.
fn in_chromium(folder: &TempDir, width: u32, script: &str) -> Value {
    let page = fs::read_to_string(path(folder, "report.html")).unwrap();
    let probe = format!(
        "<script>const result = (() => {{ {script} }})();
        document.documentElement.textContent = '@@' + JSON.stringify(result) + '@@';</script></body>"
    );
    fs::write(path(folder, "probe.html"), page.replace("</body>", &probe)).unwrap();
    let mut chromium = Command::new("chromium");
    chromium.args([
        "--headless",
        "--no-sandbox",
        "--disable-gpu",
        "--disable-background-networking",
    ]);
    chromium.arg(format!("--user-data-dir={}", path(folder, "profile")));
    chromium.args([&format!("--window-size={width},900"), "--dump-dom"]);
    let dom = succeeds(chromium.arg(format!("file://{}", path(folder, "probe.html"))), "");
    serde_json::from_str(dom.split("@@").nth(1).unwrap()).unwrap()
}

fn compiles(folder: &Path) {
    let mut pdflatex = Command::new("pdflatex");
    pdflatex.args(["-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex"]);
    succeeds(pdflatex.current_dir(folder), "");
    assert!(folder.join("report.pdf").is_file());
}

#[test]
#[ignore = "needs chromium and pdflatex"]
fn a_whole_report_works_in_a_browser_and_compiles() {
    let folder = whole_report();
    let script = "
        const all = (selector) => [...document.querySelectorAll(selector)];
        const stepper = all('.stepper').find((one) => one.querySelectorAll('.moment').length > 3);
        const rows = [...stepper.querySelectorAll('.moment')];
        const press = (key) => {
            stepper.dispatchEvent(new KeyboardEvent('keydown', { key }));
            return rows.findIndex((row) => row.hasAttribute('aria-current'));
        };
        return {
            steps: ['Home', 'ArrowRight', 'ArrowRight', 'ArrowLeft'].map(press),
            papers: all('.paper').length,
            claims: all('.claim').length,
            plots: all('.plot polyline').length,
            brokenLinks: all('a').filter((a) => !document.getElementById(a.hash.slice(1))).length,
            fetched: all('[src], link').length + performance.getEntriesByType('resource').length,
            overflows: document.documentElement.scrollWidth > innerWidth,
        };";
    let expected = json!({
        "steps": [0, 1, 2, 1], "papers": 5, "claims": listed("claims").len(), "plots": 3,
        "brokenLinks": 0, "fetched": 0, "overflows": false,
    });
    for width in [1280, 390] {
        assert_eq!(in_chromium(&folder, width, script), expected);
    }
    compiles(folder.path());
}

#[test]
#[ignore = "needs chromium and pdflatex"]
fn markup_stays_text_in_a_browser_and_in_latex() {
    let folder = hostile_report();
    let script = "return [document.title, document.images.length, document.scripts.length,
        document.querySelector('.term').textContent.includes('<' + '/script><img src=x')];";
    assert_eq!(in_chromium(&folder, 1280, script), json!(["semoracle report", 0, 2, true]));
    compiles(folder.path());
}

#[test]
#[ignore = "needs graphviz"]
fn graphviz_reads_the_graph_of_a_program_of_every_calculus() {
    let program = |calculus: &str| {
        let suite = line(&format!("generate {calculus} --count 1 --seed 1 --json")).json();
        text(&suite["programs"][0]["program"]).to_owned()
    };
    let mut programs: Vec<_> = listed("calculi").into_iter().map(|c| (program(&c), c)).collect();
    programs.push((r#"(λx. x) "\"]; evil [label=\"\\""#.to_owned(), "proxy".to_owned()));
    for (program, calculus) in programs {
        let dot = semoracle(&["run", &calculus, "--dot", "-e", &program]).exits(0).stdout;
        let plain = succeeds(Command::new("dot").arg("-Tplain"), &dot);
        assert!(plain.contains("\nnode s0 ") && !plain.contains("\nnode evil"), "{dot}");
    }
}
