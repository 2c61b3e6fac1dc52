//! Bad, odd and huge input.

use crate::harness::{Output, command, finish, line, listed, semoracle};

fn run(calculus: &str, program: impl AsRef<[u8]>) -> Output {
    finish(&mut command(&["run", calculus]), program.as_ref())
}

/// A calculus, a faulty program, where the fault is, and a part of the message.
const FAULTS: &[(&str, &str, &str, &str)] = &[
    ("objects", "[l = ς(s) s]\n  .l ⇐ ]", ":2:8", "expected `ς`"),
    ("objects", "λ(x)\nx(y)", ":2:3", "unbound variable `y`"),
    ("objects", "[l = ς(s) s, l = ς(s) s]", ":1:14", "duplicate label `l`"),
    ("objects", "[].0", ":1:4", "offsets start at 1"),
    ("objects", "(ι2, [ι1 ↦ []])", ":1:2", "not in the store"),
    ("marks", "(define f\n  (lambda (x) y))", ":2:15", "unbound variable `y`"),
    ("marks", "(lambda (x x) x)", ":1:12", "duplicate parameter `x`"),
    ("marks", "(if true 1)", ":1:11", "expected an expression"),
    ("marks", "(+ 1 2", ":1:7", "expected `)`"),
    ("marks", "(+ 1 99999999999999999999)", ":1:6", "64 bits"),
    ("sec", "λ f x.\n f y", ":2:4", "unbound variable `y`"),
    ("sec", "test {a} then fail", ":1:19", "expected `else`"),
    ("sec", "component {a} λ x. {}[x]", ":1:20", "cannot contain a frame"),
    ("sec", "component {a} fail", ":1:15", "must be a λ"),
    ("rebind", "let f = λx:int. x in\nf (1, 2)", ":2:3", "expected `int`, found `int * int`"),
    ("rebind", "π1 (λx:int. y)", ":1:13", "unbound variable `y`"),
    ("rebind", "π1 5", ":1:4", "expected a pair type `T * T`, found `int`"),
    ("rebind", "letrec f:int → int = 5 in f", ":1:20", "must bind a λ"),
    ("marsh", "mark M in unmarshal M 5", ":1:23", "expected a type `Marsh T`, found `int`"),
    ("marsh-io", "channel c: int; 0", ":1:12", "carries only a type `Marsh T`"),
    ("marsh-io", "t: 1 | t: 2", ":1:8", "declared twice"),
    ("marsh-io", "t: print 1", ":1:10", "expected `string`, found `int`"),
    ("update", "update updates {x = 1}", ":1:19", "expected `⇐`"),
    (
        "modules",
        "modules {module M^0 = {z:int = ()}} in 0",
        ":1:32",
        "expected `int`, found `unit`",
    ),
    ("modules", "modules {module M^0 = {}, module M^0 = {}} in 0", ":1:34", "duplicate module"),
    ("modules", "modules {module M^0 = {}} in M.z", ":1:30", "no such module member"),
    ("multi1", "λx:ℕ.\n x 1", ":2:2", "expected `? → ?`, found `ℕ`"),
    ("multi1", "λx:ℕ. NV[ℕ] x", ":1:13", "does not belong in call-by-value code"),
    ("multi2", "VN[ℕ] 1", ":1:1", "does not belong in call-by-name code"),
    ("multi2", "1 + 2", ":1:3", "--with-addition"),
    ("multi2", "λx. x x", ":1:1", "infinite type"),
    ("multi-effects", "state: KL (ref 0)", ":1:12", "lacks that effect"),
    ("multi-effects", "state repaired: KL (λf:int → int. 0)", ":1:17", "must return an `io` type"),
    ("proxy", "let x = 1;\nx + y", ":2:5", "unbound variable `y`"),
    ("proxy", "let x = 1; x := 2", ":1:12", "can be assigned"),
    ("proxy", "delay 1 with dely", ":1:14", "the extensions are: identity, log, delay"),
    ("proxy", "private x :: 1 → 2 = 3", ":1:16", "--with contracts"),
    ("proxy", "module x = 1; x = 2", ":1:15", "defined twice"),
];

/// A calculus, and a program that nests as deeply as wanted: before, opening, core, closing, after.
const NESTINGS: &[(&str, [&str; 5])] = &[
    ("objects", ["", "(", "[]", ")", ""]),
    ("objects", ["", "clone(", "[]", ")", ""]),
    ("objects", ["", "[l = ς(s) ", "s", "]", ".l"]),
    ("objects", ["", "", "[l = ς(s) s]", ".l", ""]),
    ("objects", ["(", "λ(x) ", "x", "", ")([])"]),
    ("objects", ["let y = [] in ", "let x = y in ", "x", "", ""]),
    ("objects", ["", "(λ(x) x)(", "[].l", ")", ""]),
    ("marks", ["", "(+ 1 ", "0", ")", ""]),
    ("marks", ["", "(cons 1 ", "2", ")", ""]),
    ("marks", ["", "(list ", "", ")", ""]),
    ("marks", ["(let (y 1) ", "(let (x y) ", "x", ")", ")"]),
    ("marks", ["", "(w-c-m k 1 ", "(c-c-m k)", ")", ""]),
    ("marks", ["", "(lambda (x) ", "x", ")", ""]),
    ("sec", ["", "{a}[", "test {a} then λ x. x else fail", "]", ""]),
    ("sec", ["", "grant {a} in ", "fail", "", ""]),
    ("sec", ["", "", "(λ x. x)", " (λ x. x)", ""]),
    ("sec", ["component {a} ", "λ x. ", "x", "", ""]),
    ("rebind", ["", "(1, ", "2", ")", ""]),
    ("rebind", ["let y = 1 in ", "let x = y in ", "x", "", ""]),
    ("rebind", ["", "(λx:int. x) (", "0", ")", ""]),
    ("rebind", ["λx:", "int → ", "int", "", ". x"]),
    ("marsh", ["", "mark M in ", "unmarshal M (marshal M 0)", "", ""]),
    ("marsh", ["mark M in ", "marshal M (", "0", ")", ""]),
    ("marsh-io", ["", "let x = \"a\" in ", "print x", "", ""]),
    ("update", ["let y = 1 in ", "let x = y in ", "(update, x)", "", " updates {y ⇐ 2}"]),
    ("modules", ["", "(1, ", "update", ")", " updates {module M^0 = {}}"]),
    ("multi1", ["", "NV[ℕ] (VN[ℕ] (", "0", "))", ""]),
    ("multi1", ["", "(λx:ℕ. x) (", "0", ")", ""]),
    ("multi2", ["", "λx. ", "x", "", ""]),
    ("multi2", ["NV[", "ℕ → ", "ℕ", "", "] ↑"]),
    ("multi2", ["", "1 + ", "0", "", " with addition"]),
    ("multi-effects", ["state: let x = ref 0 in ", "x := 1; ", "!x", "", ""]),
    ("proxy", ["", "(1 + ", "0", ")", ""]),
    ("proxy", ["", "{a: ", "0", "}", ""]),
    ("proxy", ["let y = 1; ", "let x = y; ", "x", "", ""]),
    ("proxy", ["(", "proxy ", "{}", "", ") 1"]),
    ("proxy", ["-", "(identityProxy ", "1", ")", " with identity"]),
];

fn nested([before, opening, core, closing, after]: [&str; 5], depth: usize) -> String {
    [before, &opening.repeat(depth), core, &closing.repeat(depth), after].concat()
}

#[test]
fn a_fault_is_shown_with_its_place_and_an_excerpt() {
    let calculi = listed("calculi");
    let built = FAULTS.iter().filter(|fault| calculi.iter().any(|name| name == fault.0));
    for (calculus, program, place, message) in built {
        let line: usize = place.split(':').nth(1).unwrap().parse().unwrap();
        let excerpt = program.lines().nth(line - 1).unwrap();
        run(calculus, program).refuses(&[&format!("<stdin>{place}"), message, excerpt]);
    }
}

#[test]
fn every_calculus_is_in_these_tables_and_refuses_nonsense() {
    for calculus in listed("calculi") {
        assert!(FAULTS.iter().any(|fault| fault.0 == calculus), "{calculus} has no faults");
        assert!(NESTINGS.iter().any(|nesting| nesting.0 == calculus), "{calculus} has no nestings");
        run(&calculus, "").refuses(&["<stdin>:1:1"]);
        run(&calculus, "\n §").refuses(&["<stdin>:2:2", "U+00A7"]);
    }
}

#[test]
fn deep_programs_run_and_deeper_ones_are_refused() {
    let calculi = listed("calculi");
    let built = NESTINGS.iter().filter(|nesting| calculi.iter().any(|name| name == nesting.0));
    for &(calculus, shape) in built {
        run(calculus, nested(shape, 10_000)).exits(0);
        run(calculus, nested(shape, 60_000)).refuses(&["50000 levels"]);
    }
}

#[test]
fn a_huge_input_is_refused() {
    run("objects", " ".repeat(5 << 20)).refuses(&["4 MiB"]);
}

#[test]
fn a_term_that_grows_exponentially_is_cut_off() {
    let doubling = "let f = λ(x) f(f(x)) in ".repeat(80);
    run("objects", format!("let f = λ(x) x in {doubling} f")).exits(0).prints("too large");
}

#[test]
fn an_unknown_name_gets_a_suggestion() {
    line("check objects/theorem1").refuses(&["did you mean `objects/theorem-1`"]);
    line("run object -e []").refuses(&["did you mean `objects`"]);
    line("run objects -e [] --machine zm").refuses(&["did you mean `zam`"]);
    line("check --mutant clone-aliases").refuses(&["clone-aliases`?"]);
    semoracle(&["run", "objects", "no-such-file"]).refuses(&["no-such-file"]);
}

#[test]
fn the_way_a_file_was_saved_does_not_matter() {
    let clean = "// a comment\n[l = ς(s) s]\n  .l ⇐ ς(s) []\n";
    let messy = format!("\u{FEFF}{}", clean.replace('\n', "\r\n").replace(' ', "\u{A0}"));
    let utf_16: Vec<_> = messy.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let expected = run("objects", clean).exits(0).stdout;
    assert_eq!(run("objects", &messy).exits(0).stdout, expected);
    assert_eq!(run("objects", utf_16).exits(0).stdout, expected);
    run("objects", b"[] // caf\xE9").refuses(&["<stdin>:1:10", "UTF-8"]);
}

#[test]
fn what_a_pdf_pastes_is_named() {
    run("marks", "(w–c–m k 1 2)").refuses(&[":1:3", "U+2013", "typographic dash"]);
    run("marks", "(cons ’a null)").refuses(&["U+2019", "typographic quote"]);
    run("marks", "(deﬁne f 1)").refuses(&["ligature"]);
    run("proxy", "“a” + 1").refuses(&["U+201C", "write `\"`"]);
    run("marks", "(𝜆 (x) x)").refuses(&["mathematical font"]);
    run("rebind", "𝜆x:int. x").exits(0);
    run("proxy", "\"it’s – fine\" // “quoted”").exits(0);
}
