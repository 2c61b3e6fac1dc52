//! Tests of the code that all machines share, on which their agreement is blind.

use std::collections::BTreeMap;

use semoracle_generators::Choices;
use semoracle_machines::proxy::{Binary, Constant, Heap, Raw, Unary};
use semoracle_machines::{Lab, Limits};

use super::values;

/// The value of `program`, or nothing if it has none.
fn value(program: &str) -> String {
    values(None, program).concat()
}

const OPERANDS: [&str; 7] = ["6", "0", "\"b\"", "true", "false", "unit", "r"];

/// With `r` a record and `f` a function.
fn with_references(e: &str) -> String {
    value(&format!("let r = {{}}; let f = λx. x; {e}"))
}

#[test]
fn each_unary_operator_has_its_table() {
    // A column for each of the operands, and then one for a function. `_` is stuck.
    let rows = [
        "-6 0 _ _ _ _ _ _",
        "false false false false true false false false",
        "true true false false false false false false",
        "false false false true true false false false",
        "false false true false false false false false",
        "false false false false false false false true",
        "false false false false false false true false",
        r#""6" "0" "b" "true" "false" "unit" "<record>" "<function>""#,
    ];
    for (op, row) in Unary::ALL.iter().zip(rows) {
        for (operand, expected) in OPERANDS.iter().chain(&["f"]).zip(row.split(' ')) {
            let e = format!("{} {operand}", op.spelling());
            assert_eq!(with_references(&e), expected.replace('_', ""), "{e}");
        }
    }
}

#[test]
fn each_binary_operator_is_defined_only_where_it_should_be() {
    let all = || OPERANDS.into_iter().chain(["f"]);
    for (left, right) in all().flat_map(|left| all().map(move |right| (left, right))) {
        let numbers = left.parse::<i32>().ok().zip(right.parse::<i32>().ok());
        let are_strings = left == "\"b\"" && right == left;
        let are_equal = left == right && left != "f";
        for op in Binary::ALL.map(Binary::spelling) {
            let expected = match (op, numbers) {
                ("=", _) => are_equal.to_string(),
                ("!=", _) => (!are_equal).to_string(),
                ("+", Some((m, n))) => (m + n).to_string(),
                ("-", Some((m, n))) => (m - n).to_string(),
                ("*", Some((m, n))) => (m * n).to_string(),
                ("/", Some((m, n))) if n != 0 => (m / n).to_string(),
                ("<", Some((m, n))) => (m < n).to_string(),
                ("+", _) if are_strings => "\"bb\"".to_owned(),
                ("<", _) if are_strings => "false".to_owned(),
                _ => String::new(),
            };
            let e = format!("{left} {op} {right}");
            assert_eq!(with_references(&e), expected, "{e}");
        }
    }
}

#[test]
fn strings_have_an_order_and_numbers_are_doubles() {
    for (program, expected) in [
        (r#""a" + "b""#, r#""ab""#),
        (r#""ab" < "b""#, "true"),
        (r#""b" < "ab""#, "false"),
        ("{} = {}", "false"),
        ("1 / 4", "0.25"),
        ("toString (0 * -1)", r#""0""#),
        ("4294967295 + 2", "4294967297"),
        ("9007199254740992 + 1", "9007199254740992"),
    ] {
        assert_eq!(value(program), expected, "{program}");
    }
}

#[test]
fn the_heap_behaves_as_a_list_of_maps() {
    let key = |n: usize| match n % 3 {
        0 => Raw::Address(n as u32 / 3),
        _ => Raw::Constant(Constant::Number((n / 3 * 2 + n % 3 - 1) as f64)),
    };
    for index in 0..50 {
        let lab = Lab::new(Limits::SEARCH);
        let choices = &mut Choices::random(1, index);
        let keys = choices.spread(2, 200);
        let mut heap = Heap::new(&lab);
        let mut maps: Vec<BTreeMap<usize, usize>> = Vec::new();
        for stamp in 0..400 {
            if maps.is_empty() || choices.chance(20) {
                let fields: Vec<_> =
                    (0..choices.below(keys)).map(|place| (choices.below(keys), place)).collect();
                let fresh = heap.alloc(fields.iter().map(|&(n, value)| (Some(key(n)), value)));
                assert_eq!(fresh, Ok(maps.len() as u32));
                maps.push(fields.into_iter().collect());
            }
            let a = choices.below(maps.len());
            let n = choices.below(keys);
            assert_eq!(heap.get(Raw::Address(a as u32), key(n)), Ok(maps[a].get(&n).copied()));
            heap.set(Raw::Address(a as u32), key(n), stamp).unwrap();
            maps[a].insert(n, stamp);
        }
        let sizes = heap.records().iter().map(|record| record.len());
        assert!(sizes.eq(maps.iter().map(BTreeMap::len)));
    }
}

#[test]
fn substitution_reaches_every_form_and_stops_at_a_binder() {
    assert_eq!(
        value("(λx,y. if x x then -x + x[x] else {(x): proxy x}[isProxy x] := (λx. x y)) 1"),
        "λy. if 1 1 then -1 + 1[1] else {1: proxy 1}[isProxy 1] := (λx. x y)"
    );
}

#[test]
fn a_string_with_the_word_or_is_one_value() {
    assert_eq!(values(None, r#""this or that""#), [r#""this or that""#]);
}
