//! Whatever a file or a program is, loading and running it ends: with a result, an error or unknown.

use semoracle_choices::Choices;

use crate::mutants::SUMS;
use crate::support::{Calculus, calculus, file, load, refuses};

const NESTING: &str = "
name x
integer n
syntax e ::= x | n | [e] | ⟨e, e⟩ > e + e @left > λx. e @bind x in e
program e

function depth(e) = n
  depth([e]) = $(depth(e) + 1)
  depth(e + e') = $(depth(e) + 1)
  depth(_) = 0

machine itself gives e[`a` := 1]
  e = e
";

fn nested(open: &str, core: &str, close: &str, depth: usize) -> String {
    format!("{}{core}{}", open.repeat(depth), close.repeat(depth))
}

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn left_recursion_ends() {
    calculus("integer n\njudgment n ok\n  n ok\n  ---\n  n ok\n\n  ---\n  1 ok")
        .holds(&["1 ok"])
        .fails(&["2 ok"]);
}

#[test]
fn endless_functions_and_judgments_are_unknown() {
    calculus(&format!(
        "{NESTING}function same(e) = e'
  same(e) = same(e)
function deeper(e) = e'
  deeper(e) = [deeper(e)]
function wider(e) = e'
  wider(e) = wider(⟨e, e⟩)
judgment e liar
  not (e liar)
  ---
  e liar
judgment e forks
  [e] forks
  ---
  e forks

  e + 1 forks
  ---
  e forks"
    ))
    .unknown(&["same(1) = _", "deeper(1) = _", "wider(1) = _", "1 liar", "1 forks"]);
}

#[test]
fn a_term_that_doubles_until_it_cannot_be_printed_is_unknown() {
    calculus(
        "integer n
syntax e ::= n | ⟨e, e⟩
function grow(n, e) = e'
  grow(0, e) = e
  grow(n, e) = grow($(n - 1), ⟨e, e⟩)
program e
machine m gives grow(n, 0)
  e = n",
    )
    .runs(&[("1", "⟨0, 0⟩"), ("100", "unknown")]);
}

#[test]
fn a_deep_program_is_read_run_and_printed() {
    let it = calculus(NESTING);
    for (open, close) in [("[", "]"), ("", " + 2"), ("⟨2, ", "⟩"), ("λb. ", "")] {
        let values = it.execute(&nested(open, "a", close, 2000)).unwrap().results.remove(0).values;
        assert!(values == [nested(open, "1", close, 2000)], "{open}{close}");
    }
}

#[test]
fn a_program_that_is_too_deep_or_too_long_is_refused() {
    calculus(NESTING)
        .rejects(&nested("[", "1", "]", 50_001), &["deep"])
        .rejects(&nested("", "1", " + 1", 200_001), &["words and symbols"])
        .rejects(&"(".repeat(50_000), &["expected"]);
}

#[test]
fn a_very_ambiguous_program_is_refused() {
    let it = calculus("syntax e ::= nil | e e | e e e | e + e\nprogram e");
    it.rejects(&"nil ".repeat(30), &["readings"]).rejects(&"nil ".repeat(2000), &["readings"]);
}

#[test]
fn a_grammar_with_cycles_or_empty_terms_ends() {
    refuses("syntax e ::= nil\n  | e // error: itself");
    refuses("syntax e ::= box(e) // error: lead back");
    calculus("syntax a ::= one | b\nsyntax b ::= two | a\nprogram a").prints(&[("two", "two")]);
    calculus("syntax a ::= nil | a …\nprogram a").rejects("nil nil", &["readings"]);
}

#[test]
fn a_file_beyond_a_limit_is_refused() {
    let clause = |result: &str| format!("{NESTING}function f(e) = e'\n  f(e) = {result}");
    let rule = |premises: &str| format!("{NESTING}judgment e ok\n{premises}  ---\n  e ok");
    let root = |index: usize| {
        each(3, |place| ["q", "r", "s", "t", "u"][index / 5usize.pow(place as u32) % 5].into())
    };
    for (limit, body) in [
        ("100 sorts", each(101, |it| format!("name {}\n", root(it)))),
        ("productions", format!("syntax e ::= nil{}", each(1000, |it| format!(" | key{it}")))),
        ("30 levels", format!("syntax e ::= nil{}", each(30, |it| format!(" > key{it} e")))),
        ("30 metavariables", format!("syntax e ::= nil | big({})", "e ".repeat(31))),
        ("500 judgments", format!("integer n\n{}", each(501, |it| format!("judgment n ok{it}\n")))),
        (
            "500 theorems",
            format!("integer n\n{}", each(501, |it| format!("theorem t{it}\n  ===\n  1 = 1\n"))),
        ),
        ("3000 rules", format!("integer n\nexample\n{}", "  1 = 1\n".repeat(3001))),
        ("100 premises", rule(&"  e = e\n".repeat(101))),
        ("250 metavariables", rule(&each(90, |it| format!("  e = ⟨e{it}, ⟨e{it}', n{it}⟩⟩\n")))),
        ("200 deep", clause(&nested("[", "e", "]", 201))),
        ("deep", clause(&nested("depth(", "e", ")", 5000))),
        ("deep", clause(&format!("$({})", nested("1 + (", "1", ")", 5000)))),
        ("deep", rule(&format!("  {}\n", nested("not (", "e = e", ")", 5000)))),
        ("1000 deep", format!("{NESTING}example\n  {} = _", nested("[", "1", "]", 1001))),
    ] {
        let refused =
            load(&file(&body), &[]).err().unwrap_or_else(|| panic!("no limit of {limit}"));
        let message = &refused.problems[0].message;
        assert!(message.contains(limit), "{limit}: {message:.200}");
    }
}

#[test]
fn a_rule_and_an_example_may_be_nearly_as_deep_as_their_limits() {
    calculus(&format!("{NESTING}function f(e) = e'\n  f(e) = {}", nested("[", "e", "]", 190)))
        .holds(&[&format!("depth(f({})) = 1180", nested("[", "1", "]", 990))]);
}

#[test]
fn a_damaged_file_is_refused_at_places_within_it_or_else_runs() {
    let pieces = [
        "", "(", "]", "…", "□", "\"", "`", "\n", "\n\n", "   ", "@", "_", "e", "E", "$(", "λ", "|",
        "---",
    ];
    let whole: Vec<_> = file(SUMS).chars().map(String::from).collect();
    let mut refusals = 0;
    for index in 0..600 {
        let mut choices = Choices::random(1, index);
        let mut text = whole.clone();
        for _ in 0..=choices.below(2) {
            text[choices.below(whole.len())] = pieces[choices.below(pieces.len())].to_owned();
        }
        let text = text.concat();
        match load(&text, &[]) {
            Ok(file) => {
                let failure = Calculus::of(file).execute("1 + 2").ok().and_then(|it| it.failure);
                assert!(failure.is_none(), "{text}\n{failure:?}");
            }
            Err(refused) => {
                refusals += 1;
                assert!(!refused.problems.is_empty(), "{text}");
                assert!(
                    refused.problems.iter().all(|it| text.get(it.span.clone()).is_some()),
                    "{text}"
                );
            }
        }
    }
    assert!((200..600).contains(&refusals), "{refusals}");
}
