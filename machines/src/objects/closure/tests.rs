use super::unload::Rules as _;
use super::*;
use crate::objects::Config;
use crate::objects::equality::{alpha_equal, equivalent, same_store};
use crate::objects::parse::{LEXICON, config};
use crate::objects::small_mutants;
use crate::{Limit, Limits, Parsed, Parser, RuleName};

const FUEL: u64 = 10_000_000;

fn read<'a, 't, T>(lab: &'a Lab, text: &'t str, parse: fn(&mut Parser<'a, 't>) -> Parsed<T>) -> T {
    Parser::parse(lab, &LEXICON, text, parse).unwrap()
}

fn run<'a>(lab: &'a Lab, rules: &dyn Rules, program: &str) -> Run<Terminal<'a>> {
    rules.run(lab, &load::initial(lab, &read(lab, program, config)), FUEL)
}

fn observe<'a>(
    lab: &'a Lab,
    rules: &dyn Rules,
    unloader: &dyn unload::Rules,
    program: &str,
) -> Run<Config<'a>> {
    run(lab, rules, program).unload(|end| unloader.terminal(lab, &end))
}

fn result(program: &str) -> String {
    let lab = Lab::new(Limits::RUN);
    let run = observe(&lab, &Paper, &unload::Paper, program);
    run.answer.map_or(run.outcome.to_string(), |c| c.to_string())
}

fn same<'a>(c: &Config<'a>, d: &Config<'a>) -> bool {
    alpha_equal(c.term, d.term) && same_store(&c.store, &d.store)
}

#[test]
fn worked_examples() {
    for (program, expected) in [
        ("(λ(x) λ(y) x)(λ(z) z)", "λ(y) λ(z) z"),
        ("let x = [] in λ(y) x(λ(x) x)", "(λ(y) ι1(λ(x) x), [ι1 ↦ []])"),
        ("let ab = [] in let f = λ(y) ab in λ(ab) f(ab)", "(λ(ab) (λ(y) ι1)(ab), [ι1 ↦ []])"),
        ("let ab = [] in λ(y) (λ(ab) ab)(ab)", "(λ(y) (λ(ab) ab)(ι1), [ι1 ↦ []])"),
        ("([l = ς(s) s]; λ(x) x)([])", "(ι1, [ι1 ↦ [], ι2 ↦ [l = ς(s) s]])"),
        (
            "let x = [l = ς(s) s] in clone(x).1 ⇐ ς(s) x",
            "(ι2, [ι1 ↦ [l = ς(s) s], ι2 ↦ [l = ς(s) ι1]])",
        ),
        ("[l = ς(s) s.m, m = ς(s) s].1", "(ι1, [ι1 ↦ [l = ς(s) s.m, m = ς(s) s]])"),
        ("[l = ς(s) s.l].l", "unknown (the derivation grew too deep)"),
    ] {
        assert_eq!(result(program), expected, "{program}");
    }
    for stuck in ["[].l", "[].1", "[].l ⇐ ς(s) s", "[].1 ⇐ ς(s) s", "[]([])", "clone(λ(x) x)"]
    {
        assert_eq!(result(stuck), "stuck", "{stuck}");
    }
}

#[test]
fn a_pair_swaps_its_components() {
    let swap = "swap = ς(s) let x = s.fst in let y = s.snd in (s.fst ⇐ ς(t) y).snd ⇐ ς(t) x";
    let pair = |a, b| format!("[fst = ς(t) {a}, snd = ς(t) {b}, {swap}]");
    assert_eq!(
        result(&format!("({}.swap, [ι1 ↦ [], ι2 ↦ []])", pair("ι1", "ι2"))),
        format!("(ι3, [ι1 ↦ [], ι2 ↦ [], ι3 ↦ {}])", pair("ι2", "ι1"))
    );
}

#[test]
fn unloading_undoes_loading() {
    let lab = Lab::new(Limits::RUN);
    let c = read(&lab, "(λ(v1) ι1(λ(v2) ι3)(ι1), [ι1 ↦ [l = ς(v1) ι3(v1)], ι3 ↦ []])", config);
    let start = load::initial(&lab, &c);
    assert_eq!(print::bindings(start.stack).to_string(), "[v4 ↦ ι3, v3 ↦ ι1]");
    assert!(same(&c, &unload::Paper.initial(&lab, &start).unwrap()));
    assert!(same(&c, &unload::Paper.terminal(&lab, &load::terminal(&lab, &c).unwrap()).unwrap()));
    assert!(load::terminal(&lab, &read(&lab, "[]", config)).is_none());
}

#[test]
fn unloading_refuses_free_variables_and_locations_in_terms_but_not_dangling_ones() {
    let lab = Lab::new(Limits::RUN);
    for kind in [Kind::Var(Name::letter('x')), Kind::Loc(Loc(0))] {
        let start = Initial::of(&lab, Kind::Clone(kind.term(&lab)).term(&lab));
        assert_eq!(unload::Paper.initial(&lab, &start).err(), Some(Stuck));
        assert_eq!(Paper.run(&lab, &start, FUEL).outcome, Stuck);
    }
    let dangling = read(&lab, "(([f ↦ ([x ↦ ι1], λ(y) x)], f), [])", parse::initial);
    assert!(dangling.has_dangling_location());
    assert_eq!(unload::Paper.initial(&lab, &dangling).unwrap().to_string(), "λ(y) ι1");
}

#[test]
fn printing_undoes_parsing() {
    let lab = Lab::new(Limits::RUN);
    let text = "(([x ↦ ι1, _ ↦ ι1, x ↦ ([y ↦ ι1], λ(z) y)], x.l), [ι1 ↦ [l = ([y ↦ ι1], ς(s) y)]])";
    let start = read(&lab, text, parse::initial);
    assert_eq!((start.to_string().as_str(), start.size()), (text, 10));
    assert!(!start.has_dangling_location());
    for bad in ["(([], x), [])", "(([], ι1), [ι1 ↦ []])", "(([x ↦ ι1, f ↦ ([], λ(y) x)], f), [])"]
    {
        assert!(Parser::parse(&lab, &LEXICON, bad, parse::initial).is_err(), "{bad}");
    }
}

#[test]
fn terminal_configurations_are_equal_up_to_names_only() {
    let lab = Lab::new(Limits::RUN);
    let end = |value: &str| read(&lab, &format!("({value}, [])"), parse::terminal);
    let original = end("([x ↦ ι1, y ↦ ι1], λ(z) x(z))");
    assert!(original.same_as(&end("([y ↦ ι1, y ↦ ι1], λ(x) y(x))")));
    for other in [
        "([x ↦ ι1, y ↦ ι1], λ(z) y(z))",
        "([x ↦ ι1, y ↦ ι2], λ(z) x(z))",
        "([x ↦ ι1, y ↦ ι1], λ(x) x(x))",
        "([x ↦ ι1], λ(z) x(z))",
    ] {
        assert!(!original.same_as(&end(other)) && !end(other).same_as(&original), "{other}");
    }
}

#[test]
fn a_difference_in_any_one_part_makes_terminal_configurations_unequal() {
    let lab = Lab::new(Limits::RUN);
    let end = |text: &str| read(&lab, text, parse::terminal);
    let differ = |left: &str, right: &str| {
        assert!(end(left).same_as(&end(left)), "{left}");
        assert!(!end(left).same_as(&end(right)) && !end(right).same_as(&end(left)), "{right}");
    };
    let function = |body: &str| format!("(([], λ(x) λ(y) {body}), [])");
    for (body, others) in [
        ("x.l", &["y.l", "x.m"][..]),
        ("x.l ⇐ ς(s) s", &["y.l ⇐ ς(s) s", "x.m ⇐ ς(s) s", "x.l ⇐ ς(s) x"]),
        ("let z = x in z", &["let z = y in z", "let z = x in y"]),
        ("x(x)", &["y(x)", "x(y)"]),
        ("[l = ς(s) s]", &["[m = ς(s) s]", "[l = ς(s) x]", "[l = ς(s) s, m = ς(s) s]"]),
    ] {
        for other in others {
            differ(&function(body), &function(other));
        }
    }
    for other in ["(ι2, [ι1 ↦ []])", "(ι1, [ι2 ↦ []])", "(ι1, [ι1 ↦ [l = ([], ς(s) s)]])"]
    {
        differ("(ι1, [ι1 ↦ []])", other);
    }
}

#[test]
fn checkpoints_show_each_reduction_unloaded() {
    let lab = Lab::tracing(Limits::RUN);
    run(&lab, &Paper, "let x = [] in λ(y) x");
    let [trace] = &lab.take_traces()[..] else { panic!("unloading must leave no trace") };
    let shown: Vec<_> = trace.checkpoints.iter().map(|c| (c.rule, c.state.as_str())).collect();
    assert_eq!(
        shown,
        [(Rule::Object.name(), "ι1\nι1 ↦ []"), (Rule::Let.name(), "λ(x1) ι1\nι1 ↦ []")]
    );
    assert_eq!(trace.steps[2].state, "(([x ↦ ι1], λ(y) x), [ι1 ↦ []])");
}

#[test]
fn deep_inputs_do_not_overflow() {
    let lab = Lab::new(Limits::RUN);
    let lets: String = (1..=10_000).map(|n| format!("let x{n} = λ(y) x{} in ", n - 1)).collect();
    let lambdas: String = (1..=10_000).map(|n| format!("λ(x{n}) ")).collect();
    for body in [format!("{lets}x10000"), format!("{lambdas}x0(x1)")] {
        let end = observe(&lab, &Paper, &unload::Paper, &format!("let x0 = [] in {body}"));
        assert!(end.answer.unwrap().size() > 10_000);
    }
    let text = format!("({}ι1{}, [])", "([x ↦ ".repeat(10_000), "], λ(y) x)".repeat(10_000));
    let end = read(&lab, &text, parse::terminal);
    assert_eq!((end.to_string(), end.size()), (text.clone(), 20_001));
    assert!(end.same_as(&read(&lab, &text, parse::terminal)));
}

#[test]
fn shared_stacks_are_never_unfolded_without_bound() {
    let lab = Lab::new(Limits::SEARCH);
    let doubling = format!("let f = [] in {}", "let f = λ(x) f(f) in ".repeat(100));
    let end = |body| run(&lab, &Paper, &format!("{doubling}{body}")).answer.unwrap();
    assert_eq!(unload::Paper.terminal(&lab, &end("f")).err(), Some(Outcome::Unknown(Limit::Size)));
    assert!(unload::Paper.terminal(&lab, &end("λ(x) x")).is_ok());
    assert!(end("f").size() > Limits::RUN.size);
    assert!(end("f").same_as(&end("f")));
    let Terminal { value: Value::Function(Closure { stack, abs }), store } = end("f") else {
        panic!("`f` is a function")
    };
    assert!(!Initial { stack, term: abs.body, store }.has_dangling_location());
}

#[test]
fn every_mutant_has_a_small_witness() {
    let witness = |name| match name {
        "clone-aliases" => "clone([])",
        "closure-update-keeps-old-stack" => "let x = [] in let x = [l = ς(s) s] in x.l ⇐ ς(s) x",
        "closure-dynamic-scope" => "(λ(x) λ(y) x)([])([])",
        "closure-lookup-oldest" => "let x = [] in let x = λ(y) y in x",
        "closure-update-adds-method" => "[].l ⇐ ς(s) s",
        "closure-select-forgets-self" => "[l = ς(s) s].l",
        "closure-unloader-ignores-shadowing" => "let x = [] in λ(x) x",
        "closure-unloader-leaves-variables" => "let x = [] in [l = ς(s) x]",
        "closure-unloader-function-keeps-variables" => "let x = [] in λ(y) x",
        _ => panic!("{name} has no witness"),
    };
    let lab = Lab::new(Limits::SEARCH);
    let check = |name, rules: &dyn Rules, unloader: &dyn unload::Rules| {
        let program = witness(name);
        assert!(read(&lab, program, config).size() <= 10, "{name}");
        let truth = observe(&lab, &Paper, &unload::Paper, program);
        let mutant = observe(&lab, rules, unloader, program);
        let differs = match (&truth.answer, &mutant.answer) {
            (Some(c), Some(d)) => !equivalent(|_| false, c, d),
            _ => truth.outcome != mutant.outcome,
        };
        assert!(differs && truth.outcome.ended() && mutant.outcome.ended(), "{name}");
    };
    for mutant in small_mutants(mutants::ALL) {
        check(mutant.name, mutant.rules, &unload::Paper);
    }
    for mutant in unload::mutants::ALL {
        check(mutant.name, &Paper, mutant.rules);
    }
}
