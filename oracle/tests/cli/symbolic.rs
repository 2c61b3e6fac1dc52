//! Symbolic execution, with and without Z3.

use semoracle::Choices;
use semoracle_machines::proxy::symbolic::{Condition, Tree, order, z3};

use crate::harness::{Output, command, finish};

const ARITHMETIC: &str = "let x = symbolicValue(); let y = symbolicValue();
    if x + y = 10 && x * 2 = y + 2 then (if x = 4 then 1 else 2) else 3";

fn run(program: &str, has_path: bool) -> Output {
    let mut command = command(&["run", "proxy", "--with", "symbolic", "-e", program]);
    if !has_path {
        command.env("PATH", "");
    }
    finish(&mut command, b"").exits(0)
}

fn conditions(index: u64) -> Vec<Condition<'static>> {
    let choices = &mut Choices::random(7, index);
    let count = choices.between(1, 8);
    let condition = |_| {
        let sides = [(); 2].map(|()| match choices.chance(30) {
            true => Tree::Number(choices.pick(&[0.0, 1.0, 1.5, -2.0])),
            false => Tree::Variable(choices.below(4)),
        });
        Condition { is_true: choices.chance(45), is_equality: choices.chance(30), sides }
    };
    (0..count).map(condition).collect()
}

#[test]
fn comparisons_need_nothing_installed() {
    run("let x = symbolicValue(); if x < 1 then (if 2 < x then 0 else 1) else 2", false)
        .prints("2 paths");
}

#[test]
fn arithmetic_says_that_it_needs_z3() {
    run(ARITHMETIC, false).prints("needs z3");
}

#[test]
fn the_embedded_procedure_decides_every_comparison_and_its_models_check() {
    let solutions: Vec<_> =
        (0..3000).map(|index| order::solve(&conditions(index)).unwrap()).collect();
    for (index, model) in (0..).zip(&solutions) {
        assert!(
            model
                .iter()
                .all(|model| conditions(index).iter().all(|condition| condition.holds_in(model)))
        );
    }
    assert!((500..2500).contains(&solutions.iter().flatten().count()));
}

#[test]
#[ignore = "needs z3"]
fn the_embedded_procedure_agrees_with_z3() {
    for index in 0..400 {
        let conditions = conditions(index);
        let (embedded, external) =
            (order::solve(&conditions).unwrap(), z3::solve(&conditions).unwrap());
        assert_eq!(embedded.is_some(), external.is_some(), "case {index}");
    }
}

#[test]
#[ignore = "needs z3"]
fn z3_solves_arithmetic() {
    run(ARITHMETIC, true)
        .prints("3 paths")
        .prints("as with x1 = 4, x2 = 6: 1")
        .prints("the machines agree");
}

#[test]
#[ignore = "needs z3"]
fn models_are_exact() {
    let huge = format!("1{}", "0".repeat(300));
    for (condition, model) in [
        (format!("x * 1{} = 1", "0".repeat(24)), format!("0.{}1: 1", "0".repeat(23))),
        (format!("x * {huge} * {huge} = 1"), format!("1/1{}: 1", "0".repeat(600))),
        ("x * 49 = -1".to_owned(), "-1/49: 1".to_owned()),
        ("0 < x && x * x = 2".to_owned(), "1.41421356237309504880…: 1".to_owned()),
    ] {
        run(&format!("let x = symbolicValue(); if {condition} then 1 else 2"), true)
            .prints(&format!("as with x1 = {model}"));
    }
}
