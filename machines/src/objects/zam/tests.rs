use super::compile::Rules as _;
use super::unload::Rules as _;
use super::*;
use crate::objects::parse::{LEXICON, static_term};
use crate::objects::small_mutants;
use crate::objects::{Term, equality};
use crate::{Limit, Limits, List, Parser, RuleName, Variant};

fn term<'a>(lab: &'a Lab, source: &str) -> Term<'a> {
    Parser::parse(lab, &LEXICON, source, static_term).unwrap()
}

fn state<'a>(lab: &'a Lab, text: &str) -> State<'a> {
    Parser::parse(lab, &LEXICON, text, parse::state).unwrap()
}

fn load<'a>(lab: &'a Lab, source: &str) -> State<'a> {
    State::of(lab, compile::Paper.compile(lab, List::EMPTY, term(lab, source)).unwrap())
}

fn unloaded<'a>(lab: &'a Lab, state: &State<'a>) -> Result<String, Outcome> {
    unload::Paper.unload(lab, state).map(|config| config.to_string())
}

const SELECTING: &str = "(([select l, return], [ι2], [ι2, ι1, ◇], [([], [])]), \
                         [ι1 ↦ [], ι2 ↦ [l = ([cur [access 1, return]], [])]])";

#[test]
fn the_examples_of_section_3_2_compile_and_run() {
    let pair = "[fst = ς(s) [], snd = ς(s) [], swap = ς(s) let x = s.fst in let y = s.snd in \
                (s.fst ⇐ ς(t) y).snd ⇐ ς(t) x].fst";
    let examples = [
        (
            pair,
            "[object [fst = [object []], snd = [object []], swap = [access 1, select fst, \
             let [access 2, select snd, let [access 3, update(fst, [access 2]), \
             update(snd, [access 3])]]]], select fst]",
            "β Object, β Select, β Object, τ Return",
            "[ι2]",
        ),
        (
            "(λ(x) x)(λ(x) [])([])",
            "[pushmark, object [], cur [object [], return], cur [access 1, return], apply]",
            "τ Pushmark, β Object, τ Cur, τ Cur, β Apply, τ Access, β Function Return, β Object, \
             τ Function Return",
            "[ι2]",
        ),
        (
            "(λ(x) λ(y) λ(z) x)([])([])",
            "[pushmark, object [], object [], cur [grab, grab, access 3, return], apply]",
            "τ Pushmark, β Object, β Object, τ Cur, β Apply, β Grab, τ Grab",
            "[fun([access 3, return], [ι1, ι2])]",
        ),
    ];
    for (source, code, rules, args) in examples {
        let lab = Lab::tracing(Limits::RUN);
        let start = load(&lab, source);
        assert_eq!(listing(start.ops).to_string(), code);
        let end = Paper.run(&lab, &start, 100).answer.unwrap();
        assert_eq!(print::items(end.args).to_string(), args);
        let [trace] = &lab.take_traces()[..] else { panic!("only the machine leaves a trace") };
        assert_eq!(trace.steps.iter().map(|step| step.rule).collect::<Vec<_>>().join(", "), rules);
    }
}

#[test]
fn the_examples_of_section_3_4_unload() {
    let lab = Lab::tracing(Limits::RUN);
    let start = load(&lab, "(λ(x) λ(y) λ(z) x)([])([])");
    assert_eq!(unloaded(&lab, &start).unwrap(), "(λ(x1) λ(x2) λ(x3) x1)([])([])");
    let end = Paper.run(&lab, &start, 100).answer.unwrap();
    assert_eq!(unloaded(&lab, &end).unwrap(), "(λ(x1) ι2, [ι1 ↦ [], ι2 ↦ []])");
    assert_eq!(
        unloaded(&lab, &state(&lab, SELECTING)).unwrap(),
        "(ι2.l(ι1), [ι1 ↦ [], ι2 ↦ [l = ς(x1) λ(x2) x2]])"
    );
    let trace = lab.take_traces().pop().unwrap();
    let outermost = trace.steps.iter().filter(|step| step.depth == 0);
    assert_eq!(
        outermost.map(|step| (step.rule, &step.state[..])).take(3).collect::<Vec<_>>(),
        [
            ("u Select", "([return], [ι2], [ι2.l, ι1, ◇], [([], [])])"),
            ("u Function Return", "([], [ι2], [ι2.l(ι1)], [([], [])])"),
            ("u Return", "([], [], [ι2.l(ι1)], [])"),
        ]
    );
}

#[test]
fn checkpoints_show_what_each_redex_became() {
    let lab = Lab::tracing(Limits::RUN);
    Paper.run(&lab, &load(&lab, "let o = [] in (λ(x) λ(y) x)(o)(o)"), 100);
    let checkpoints = lab.take_traces().remove(0).checkpoints;
    let reducts: Vec<_> = checkpoints.iter().filter_map(|c| c.state.lines().next()).collect();
    assert_eq!(reducts, ["ι1", "(λ(x1) λ(x2) x1)(ι1)(ι1)", "λ(x1) ι1", "ι1"]);
}

#[test]
fn states_print_as_they_parse() {
    let every_form = "(([access 2, object [l = [], m = [grab]], select 2, update(l, [clone]), \
                      let [apply], pushmark], [fun([return], [ι7])], [◇], []), [])";
    let lab = Lab::new(Limits::RUN);
    for (text, size, dangles) in [(SELECTING, 11, false), (every_form, 12, true)] {
        let state = state(&lab, text);
        assert_eq!(state.to_string(), text);
        assert_eq!((state.size(), state.has_dangling_location()), (size, dangles));
    }
}

#[test]
fn a_stuck_state_is_left_as_it_was() {
    let lab = Lab::new(Limits::RUN);
    for text in [
        "(([return, clone], [], [ι1, ◇], [([], [])]), [])",
        "(([return], [], [ι1, ◇], []), [])",
        "(([grab], [], [◇], []), [])",
        "(([apply], [], [fun([], []), ◇], []), [])",
        "(([select 1], [], [ι1], []), [ι1 ↦ []])",
        "(([clone], [], [ι1], []), [])",
        "(([], [], [◇], []), [])",
    ] {
        let mut state = state(&lab, text);
        assert_eq!(Paper.step(&lab, &mut state, &mut Meter::start(&lab, 9)), Err(Outcome::Stuck));
        assert_eq!(state.to_string(), text);
    }
}

#[test]
fn even_an_unused_closure_must_unload() {
    let lab = Lab::new(Limits::RUN);
    let state = state(&lab, "(([], [fun([], [])], [ι1], []), [])");
    assert_eq!(unloaded(&lab, &state), Err(Outcome::Stuck));
}

#[test]
fn deep_terms_compile_print_parse_and_unload() {
    let n = 45_000;
    for source in [
        format!("[]{}", ".l".repeat(n)),
        format!("[]{}", "([])".repeat(n)),
        format!("{}[]{}", "[](".repeat(n / 2), ")".repeat(n / 2)),
        format!("{}x", "λ(x) ".repeat(n)),
        format!("{}x", "let x = [] in ".repeat(n)),
        format!("{}s{}", "[l = ς(s) ".repeat(n), "]".repeat(n)),
    ] {
        let lab = Lab::new(Limits::RUN);
        let start = state(&lab, &load(&lab, &source).to_string());
        assert!(start.size() >= n);
        let config = unload::Paper.unload(&lab, &start).unwrap();
        assert!(equality::alpha_equal(config.term, term(&lab, &source)));
    }
}

#[test]
fn shared_environments_are_unloaded_once() {
    let n = 10_000;
    for bound in ["λ(y) y", "λ(y) x", "x", "[l = ς(s) x]"] {
        let lab = Lab::new(Limits::RUN);
        let lets = format!("let x = {bound} in ").repeat(n);
        let mut state = load(&lab, &format!("let x = [] in {lets} x"));
        let mut meter = Meter::start(&lab, u64::MAX);
        while !state.ops.is_empty() {
            Paper.step(&lab, &mut state, &mut meter).unwrap();
        }
        assert_eq!(state.size(), Limits::RUN.size + 1);
        assert!(!state.has_dangling_location());
        assert!(unload::Paper.unload(&lab, &state).is_ok(), "{bound}");
    }
}

#[test]
fn an_exponential_term_is_a_limit() {
    let lab = Lab::new(Limits::RUN);
    let source = format!("let f = [] in {} f", "let f = λ(x) f(f) in ".repeat(100));
    let end = Paper.run(&lab, &load(&lab, &source), 1_000).answer.unwrap();
    assert_eq!(unloaded(&lab, &end), Err(Outcome::Unknown(Limit::Size)));
}

/// The source term after each transition, up to the names of binders, and how the run ends.
fn observe(
    compiler: &dyn compile::Rules,
    machine: &dyn Rules,
    unloader: &dyn unload::Rules,
    source: &str,
) -> Vec<String> {
    let lab = Lab::new(Limits::SEARCH);
    let a = term(&lab, source);
    assert!(a.size() <= 10);
    let mut state = State::of(&lab, compiler.compile(&lab, List::EMPTY, a).unwrap());
    let mut meter = Meter::start(&lab, 100);
    let mut seen = Vec::new();
    loop {
        seen.push(match unloader.unload(&lab, &state) {
            // A checkpoint renames binders, which would capture a stray variable.
            Ok(c) if !c.term.is_scoped_by(&lab, List::EMPTY) => format!("open: {}", c.term),
            Ok(c) => crate::objects::print::checkpoint(&lab, c.term, &c.store).to_string(),
            Err(outcome) => outcome.to_string(),
        });
        if let Err(outcome) = machine.step(&lab, &mut state, &mut meter) {
            seen.dedup();
            seen.push(outcome.to_string());
            return seen;
        }
    }
}

fn assert_witnessed<R: ?Sized>(
    mutants: &[Variant<R>],
    witnesses: &[&str],
    observe_with: impl Fn(&R, &str) -> Vec<String>,
) {
    assert_eq!(small_mutants(mutants).count(), witnesses.len());
    for (mutant, source) in small_mutants(mutants).zip(witnesses) {
        let expected = observe(&compile::Paper, &Paper, &unload::Paper, source);
        assert_ne!(observe_with(mutant.rules, source), expected, "{}", mutant.name);
    }
}

#[test]
fn every_mutant_has_a_witness() {
    let reads_after_return = "let x = λ(z) z in x(let y = [] in y)";
    assert_witnessed(
        mutants::ALL,
        &[
            "let x = [] in x",
            "(λ(x) λ(y) x)([])",
            "clone([])",
            "let o = [l = ς(s) s] in (o.l ⇐ ς(s) o).l",
            "let x = [] in x",
            reads_after_return,
            "(λ(x) x)(λ(y) y)([])",
        ],
        |machine, source| observe(&compile::Paper, machine, &unload::Paper, source),
    );
    assert_witnessed(
        compile::mutants::ALL,
        &["(λ(x) λ(y) x)([])(λ(z) z)", "λ(x) λ(x) x", "λ(x) λ(y) x", "λ(x) x"],
        |compiler, source| observe(compiler, &Paper, &unload::Paper, source),
    );
    assert_witnessed(
        unload::mutants::ALL,
        &[
            "(λ(x) x)([])",
            "λ(x) λ(y) x",
            reads_after_return,
            "(λ(x) x).l",
            "(λ(x) x)([])((λ(y) y)([]))",
            "[l = ς(s) s]",
            "[l = ς(s) s].l.l",
        ],
        |unloader, source| observe(&compile::Paper, &Paper, unloader, source),
    );
}

#[test]
fn beta_rules_are_those_named_so() {
    assert!(Rule::ALL.iter().all(|rule| rule.is_beta() == rule.name().starts_with('β')));
}
