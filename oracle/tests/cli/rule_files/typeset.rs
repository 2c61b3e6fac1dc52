//! `typeset`.

use std::fs;

use serde_json::Value;

use super::Desk;
use crate::harness::{items, project, text};

/// Its every text is markup in some format.
const MARKUP: &str = include_str!("../../fixtures/markup.sem");

const COUNTERS: &str = r#"format 1
calculus counters "Counting"
integer n
syntax e ::= n | succ e
           > e + e   @left
alias "plus" for +

function size(e) = n
  size(e1 + e2) = $(size(e1) + size(e2 + 0))
  size(_) = 1

judgment e --> e'   @out e'

  e1 --> e1'     e2 -->* e2'
  $(size(e1) <= 9)
  ---------------------------- both
  e1 plus e2 --> e1' + e2'

  ------------------------------- next
  succ n --> succ $(n*2) + $(n % 2)

theorem ends "It ends."
  e --> e'
  ========
  e' = n
  or e' --> e''

mutant stays "It stays."
  ------------ next
  succ n --> n
"#;

/// The figure or the part with this id.
fn find<'v>(document: &'v Value, id: &str) -> Option<&'v Value> {
    let figures = items(&document["figures"]);
    let parts = figures.iter().flat_map(|figure| items(&figure["parts"]));
    figures.iter().chain(parts).find(|it| it["id"] == id)
}

/// With `_` before a subscript, `^` before a superscript, and stars around an operator.
fn plain(formula: &Value) -> String {
    let token = |token: &Value| {
        let space = if token["space_before"] == "none" { "" } else { " " };
        let stars = if token["face"] == "operator" { "*" } else { "" };
        let script = |key, mark| token.get(key).map(|it| format!("{mark}{}", text(it)));
        let scripts = [script("subscript", '_'), script("superscript", '^')].into_iter().flatten();
        format!("{space}{stars}{}{stars}{}", text(&token["text"]), scripts.collect::<String>())
    };
    items(formula).iter().map(token).collect()
}

fn rows(figure: &Value) -> Vec<String> {
    let row = |row: &Value| {
        let cells = ["left", "sign", "right", "note"].map(|cell| plain(&row[cell]));
        cells.join(" ").trim().to_owned()
    };
    items(&figure["parts"]).iter().flat_map(|part| items(&part["rows"])).map(row).collect()
}

fn counters() -> Desk {
    let desk = Desk::new();
    desk.write("counters.sem", COUNTERS);
    desk
}

#[test]
fn figures_keep_the_lines_of_the_file_and_show_arithmetic_plainly() {
    let document = counters().run("typeset counters.sem --json").exits(0).json();
    let get = |id| find(&document, &format!("counters/{id}")).unwrap();
    let grammar = ["n  integers", "e ::= n | succ e", "| e *+* e left-associative"];
    assert_eq!(rows(get("grammar")), grammar);
    let clauses = ["size(e_1 *+* e_2) = size(e_1) + size(e_2 *+* 0)", "size(_) = 1"];
    assert_eq!(rows(get("function/size")), clauses);
    assert_eq!(rows(get("theorem/ends")), ["If e ⟶ e^′", "then e^′ = n", "or e^′ ⟶ e^′′"]);

    let both = &get("rule/both")["rule"];
    let line = |line| items(line).iter().map(plain).collect::<Vec<_>>();
    let premises: Vec<_> = items(&both["premises"]).iter().map(line).collect();
    assert_eq!(premises, [vec!["e_1 ⟶ e_1^′", "e_2 ⟶^* e_2^′"], vec!["size(e_1) ≤ 9"]]);
    assert_eq!(line(&both["conclusion"]), ["e_1 *+* e_2 ⟶ e_1^′ *+* e_2^′"]);
    let next = line(&get("rule/next")["rule"]["conclusion"]);
    assert_eq!(next, ["succ n ⟶ succ (n×2) *+* (n mod 2)"]);
    assert_eq!(items(&get("judgment/both")["parts"]).len(), 2);
}

#[test]
fn an_extension_shows_what_it_inherits_and_not_what_it_deletes() {
    let desk = counters();
    let more =
        "format 1\ncalculus more\nextends \"counters.sem\"\nsyntax e ::= … | [e]\ndelete both";
    desk.write("more.sem", more);
    let document = desk.run("typeset more.sem --json").exits(0).json();
    assert_eq!(rows(find(&document, "more/grammar").unwrap())[1..3], ["e ::= n | succ e", "| [e]"]);
    assert!(find(&document, "more/rule/next").is_some());
    assert!(find(&document, "more/rule/both").is_none());
}

#[test]
fn a_label_stands_over_its_arrow() {
    let desk = Desk::new();
    let steps = "judgment c --c1--> c'   @out c1, c'\n  heads --tails--> heads\n";
    desk.write("coins.sem", desk.read("coins.sem") + steps);
    desk.run("typeset coins.sem").exits(0).prints(r"\xrightarrow{\semkeyword{tails}}");
}

#[test]
fn each_format_goes_where_it_is_sent() {
    let desk = counters();
    let latex = desk.run("typeset counters.sem").exits(0).prints(r"\semkeyword{succ}").stdout;
    let html =
        desk.run("typeset counters.sem --html -").exits(0).prints("<var>e</var><sub>1</sub>");
    assert!(latex.starts_with(r"\documentclass") && html.stdout.starts_with("<!DOCTYPE"));
    assert_eq!(desk.run("typeset counters.sem --latex a.tex --html a.html").exits(0).stdout, "");
    assert_eq!([desk.read("a.tex"), desk.read("a.html")], [latex.clone(), html.stdout]);
    let macros = desk.run("typeset counters.sem --macros").exits(0).stdout;
    assert!(latex.contains(&macros) && !macros.contains("{document}"));
}

#[test]
fn bad_input_is_refused() {
    let desk = counters();
    desk.write("bad.sem", "format 1\nsintax e");
    desk.run("typeset bad.sem").refuses(&["bad.sem:2:1"]);
    desk.run("typeset missing.sem").refuses(&["missing.sem"]);
    desk.run("typeset counters").refuses(&["counters.sem"]);
    desk.run("typeset counters.sem --latex - --html -").refuses(&["only one"]);
    desk.run("typeset counters.sem --html .").refuses(&["cannot write"]);
}

#[test]
fn markup_stays_text() {
    let desk = Desk::new();
    desk.write("markup.sem", MARKUP);
    let latex = desk.run("typeset markup.sem").exits(0).stdout;
    assert!(!latex.contains(r"\input") && latex.matches(r"\end{document}").count() == 1);
    let html = desk.run("typeset markup.sem --html -").exits(0).prints("&lt;script&gt;").stdout;
    assert!(!html.contains("<script") && !html.contains("<img") && !html.contains("<b>bold"));
}

/// Gives its log.
#[track_caller]
fn compile(desk: &Desk, name: &str) -> String {
    let flags = "-interaction=nonstopmode -halt-on-error -no-shell-escape";
    desk.paste(&format!("pdflatex {flags} {name}.tex > /dev/null || (cat {name}.log; exit 1)"))
        .exits(0);
    String::from_utf8_lossy(&fs::read(desk.path(&format!("{name}.log"))).unwrap()).into_owned()
}

#[test]
#[ignore = "needs pdflatex"]
fn every_example_compiles_with_a_symbol_for_each_character_and_fits_the_page() {
    let desk = Desk::new();
    let entries = fs::read_dir(project().join("examples/rules")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let paths: Vec<_> = paths.filter(|it| it.extension().is_some_and(|end| end == "sem")).collect();
    assert!(!paths.is_empty());
    for path in paths {
        let path = path.display();
        desk.run(&format!("typeset '{path}' --latex all.tex")).exits(0);
        assert!(!desk.read("all.tex").contains("[U+"), "{path}");
        let log = compile(&desk, "all");
        assert!(!log.contains("Missing character") && !log.contains("Overfull"), "{path}\n{log}");
    }
}

#[test]
#[ignore = "needs pdflatex"]
fn a_paper_takes_single_figures_of_several_calculi_whatever_their_text() {
    let desk = counters();
    let long = format!("e{}", " + 1".repeat(150));
    let wide = format!("\njudgment e wide\n  {long} wide\nfunction f(e) = e'\n  f(e) = {long}\n");
    desk.write("counters.sem", format!("{COUNTERS}{wide}"));
    desk.write("markup.sem", MARKUP);
    for name in ["counters", "markup"] {
        desk.run(&format!("typeset {name}.sem --latex whole.tex")).exits(0);
        assert!(!compile(&desk, "whole").contains("Missing character"));
        desk.run(&format!("typeset {name}.sem --macros --latex {name}.tex")).exits(0);
    }
    let paper = |body: &str| {
        let preamble = r"\documentclass[twocolumn]{article}\input{counters}\input{markup}";
        desk.write("paper.tex", format!(r"{preamble}\begin{{document}}{body}\end{{document}}"));
    };
    paper(
        r"\begin{figure}\semfigure{counters/grammar/e}\semfigure{counters/judgment/both}\end{figure}
        \[\semfigure{märk_up/rule/β-2}\] \semfigure{märk_up/theorem/a_b.c}",
    );
    assert!(compile(&desk, "paper").contains("Output written"));
    paper(r"\semfigure{counters/rule/gone}");
    desk.paste("pdflatex -halt-on-error paper.tex").exits(1).prints("no figure counters/rule/gone");
}

#[test]
#[ignore = "needs pdflatex"]
fn any_character_compiles_in_a_description_and_in_a_string() {
    let all = ('!'..'\u{3020}').chain('𝐀'..'𝕬');
    let all: Vec<_> = all.filter(|c| !c.is_control() && !c.is_whitespace()).collect();
    let theorem = |(index, characters): (usize, &[char])| {
        let string = String::from_iter(characters).replace('\\', "\\\\").replace('"', "\\\"");
        format!("theorem t{index} \"{string}\"\n  ===\n  s = \"{string}\"\n")
    };
    let theorems: String = all.chunks(100).enumerate().map(theorem).collect();
    let desk = Desk::new();
    desk.write("all.sem", format!("format 1\ncalculus all\nstring s\n{theorems}"));
    desk.run("typeset all.sem --latex all.tex").exits(0);
    assert!(!compile(&desk, "all").contains("Missing character"));
}
