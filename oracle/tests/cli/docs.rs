//! The manual names everything that there is, and what it shows works.

use std::collections::HashSet;
use std::fs;
use std::path::Path;
use std::process::Command;

use walkdir::WalkDir;

use crate::harness::{finish, items, line, listed, project, text};

/// A command with one of these words needs more than Rust.
const TOOLS: [&str; 5] = ["racket", "python3", "jvm", "pdflatex", "dot -T"];

fn read(path: &str) -> String {
    fs::read_to_string(project().join(path)).unwrap()
}

/// The README and each page of the manual, with its path.
fn pages() -> Vec<(std::path::PathBuf, String)> {
    let paths = WalkDir::new(project().join("docs")).into_iter().flatten().map(|e| e.into_path());
    let paths = paths.filter(|path| path.extension().is_some_and(|end| end == "md"));
    let page = |path| (fs::read_to_string(&path).unwrap(), path);
    paths.chain([project().join("README.md")]).map(page).map(|(text, path)| (path, text)).collect()
}

fn blocks<'p>(page: &'p str, language: &str) -> Vec<&'p str> {
    let fenced = page.split("```").skip(1).step_by(2);
    fenced.filter_map(|block| block.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// A command goes on over the lines that are indented.
fn commands(block: &str) -> Vec<String> {
    let joined = block.replace("\n ", "\0");
    joined.lines().filter(|l| !l.is_empty()).map(|l| l.replace('\0', "\n ")).collect()
}

/// A block that is marked `text FILE` goes at the end of that file, and `diff FILE` edits it.
fn edit(folder: &Path, mark: &str, block: &str) {
    let Some((language, file)) = mark.split_once(' ') else { return };
    let path = folder.join(file);
    let old = fs::read_to_string(&path).unwrap_or_default();
    let without = |sign: char| -> String {
        block.split_inclusive('\n').filter(|l| !l.starts_with(sign)).map(|l| &l[1..]).collect()
    };
    let new = match language {
        "diff" => old.replacen(&without('+'), &without('-'), 1),
        _ => format!("{old}{block}"),
    };
    assert_ne!(old, new, "{mark}\n{block}");
    fs::write(path, new).unwrap();
}

/// Follows a page in an empty folder that has `ci`. Searches are cut short.
fn run_all(page: &str, is_wanted: impl Fn(&str) -> bool) {
    let folder = tempfile::tempdir().unwrap();
    std::os::unix::fs::symlink(project().join("ci"), folder.path().join("ci")).unwrap();
    let binaries = Path::new(env!("CARGO_BIN_EXE_semoracle")).parent().unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let fenced = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    // This is lazy, so a file is edited after the commands before its block have run.
    let all = fenced.flat_map(|(mark, block)| {
        edit(folder.path(), mark, block);
        if mark == "sh" { commands(block) } else { Vec::new() }
    });
    for command in all.filter(|command| is_wanted(command)) {
        let short = ["8h", "1h", "10m"].iter().fold(command.clone(), |command, time| {
            command.replace(&format!("--time {time}"), "--time 1s")
        });
        let mut shell = Command::new("bash");
        shell.args(["-o", "pipefail", "-c", &short]).env("PATH", &path).env("HOME", folder.path());
        let output = finish(shell.current_dir(folder.path()), b"");
        let expected = i32::from(command.contains("exits 1"));
        assert_eq!(output.status, expected, "{command}\n{}{}", output.stdout, output.stderr);
    }
}

fn is_ours(command: &str) -> bool {
    command.split(['|', '&']).any(|part| part.trim().starts_with("semoracle "))
}

fn needs_tools(command: &str) -> bool {
    TOOLS.iter().any(|tool| command.contains(tool))
}

#[test]
fn every_command_in_the_manual_ends_as_it_says() {
    for (_, page) in pages() {
        run_all(&page, |c| is_ours(c) && !needs_tools(c));
    }
}

#[test]
#[ignore = "needs racket, python3, a JDK, pdflatex and graphviz"]
fn so_does_every_command_that_needs_other_tools() {
    for (_, page) in pages() {
        run_all(&page, |c| is_ours(c) && needs_tools(c));
    }
}

/// Builds, benchmarks and clusters are too much for a test, so CI runs those.
#[test]
fn every_other_command_in_the_manual_is_one_that_ci_runs() {
    let ci = [".ci/run", "ci/install", "ci/slurm/exercise", ".github/workflows/pull-request.yml"]
        .map(read)
        .concat();
    for (path, page) in pages() {
        let is_other = |c: &String| !is_ours(c);
        for command in blocks(&page, "sh").into_iter().flat_map(commands).filter(is_other) {
            let words: Vec<_> = command.split(' ').collect();
            let script =
                words.iter().find(|word| word.starts_with("ci/") || word.starts_with(".ci/"));
            let name = script
                .map_or_else(|| words[..2].join(" "), |s| s.rsplit('/').next().unwrap().into());
            assert!(ci.contains(&name), "{}: {command}", path.display());
        }
    }
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    for (path, page) in pages() {
        let prose: String = page.split('`').step_by(2).collect();
        for link in prose.split("](").skip(1).filter_map(|rest| rest.split(')').next()) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            assert!(target.exists(), "{}: {link}", path.display());
            let has_heading = |text: String| {
                let slug = |line: &str| {
                    line.trim_matches(['#', ' ']).to_lowercase().replace(',', "").replace(' ', "-")
                };
                text.lines().any(|line| line.starts_with('#') && slug(line) == anchor)
            };
            let is_found = anchor.is_empty() || fs::read_to_string(target).is_ok_and(has_heading);
            assert!(is_found, "{}: {link}", path.display());
        }
    }
}

#[test]
fn the_tutorial_shows_its_whole_crate() {
    let page = read("docs/tutorial.md");
    let source = read("examples/tutorial/src/main.rs");
    assert_eq!(blocks(&page, "rust").join("\n"), source);
}

#[test]
fn every_claim_is_on_the_page_of_its_calculus() {
    let pages = pages().into_iter().filter(|(path, _)| path.parent().unwrap().ends_with("calculi"));
    let manual: String = pages.map(|(_, page)| page).collect();
    for id in listed("claims") {
        let (_, name) = id.split_once('/').unwrap();
        // A law of `objects` is listed once for its three dialects.
        let name = name.trim_end_matches("-functions").trim_end_matches("-offsets");
        assert!(
            manual.contains(&format!("`{name}`")) || manual.contains(&format!("`{id}`")),
            "{id}"
        );
    }
}

#[test]
fn the_findings_page_has_each_false_statement_with_a_witness_from_the_corpus() {
    let page = read("docs/findings.md");
    let corpus = line("replay --json").exits(0).json();
    let sections: Vec<_> = page.split("\n### ").skip(1).collect();
    let ids: Vec<_> =
        listed("claims").into_iter().filter(|id| id.ends_with("-as-printed")).collect();
    assert_eq!(sections.len(), ids.len());
    for id in ids {
        let section =
            sections.iter().find(|section| section.contains(&format!("- **Claim:** `{id}`")));
        let witness = blocks(section.unwrap_or_else(|| panic!("{id} has no section")), "text")[0];
        let witnesses =
            items(&corpus["cases"]).iter().filter(|c| c["claim"] == id && c["failure"].is_object());
        assert!(witnesses.into_iter().any(|case| text(&case["text"]) == witness.trim()), "{id}");
    }
}

#[test]
fn the_findings_page_and_the_readme_have_the_grades_of_the_code() {
    let page = read("docs/findings.md");
    let readme = read("README.md").replace('\n', " ");
    let list = line("list claims --json").exits(0).json();
    assert!(!page.contains("\n> "), "a paraphrase is set as a quotation");
    for grade in ["error", "slip", "reading", "remark"] {
        let claims: Vec<_> =
            items(&list["claims"]).iter().filter(|c| c["grade"] == grade).collect();
        let causes: HashSet<_> = claims.iter().map(|claim| text(&claim["cause"])).collect();
        let row = page.lines().find(|row| row.starts_with(&format!("| `{grade}` |"))).unwrap();
        assert!(row.ends_with(&format!("| {} | {} |", causes.len(), claims.len())), "{row}");
        assert!(readme.contains(&format!("{} {grade}s", causes.len())), "{grade}");
        for claim in claims {
            let id = text(&claim["id"]);
            let origin = text(&claim["origin"]);
            let lines = format!("`{id}`\n- **Grade:** `{grade}`. **Origin:** `{origin}`.");
            assert!(page.contains(&lines), "{id}");
            assert!(page.contains(&text(&claim["cause"]).replace('|', "\\|")), "{id}");
        }
    }
}

#[test]
fn the_table_of_statements_has_every_numbered_claim_and_no_other() {
    let page = read("docs/statements.md");
    let ids = listed("claims");
    let named: Vec<_> =
        page.split('`').skip(1).step_by(2).filter(|word| word.contains('/')).collect();
    let covers = |name: &str, id: &str| {
        id.strip_prefix(name).is_some_and(|rest| !rest.starts_with(char::is_numeric))
    };
    for name in &named {
        assert!(ids.iter().any(|id| covers(name, id)), "{name} is no claim");
    }
    for id in ids
        .iter()
        .filter(|id| ["/theorem-", "/lemma-", "/proposition-"].iter().any(|kind| id.contains(kind)))
    {
        assert!(named.iter().any(|name| covers(name, id)), "{id} is missing");
    }
}
