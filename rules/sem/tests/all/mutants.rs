//! Planted bugs.

use semoracle_engine::execution::RunRequest;
use semoracle_engine::hunt::Hunt;
use semoracle_engine::search::Strategy;
use semoracle_kernel::{Lab, Limits};

use crate::support::{FUEL, calculus, refuses, table};

pub const SUMS: &str = "
integer n
syntax e ::= n > e + e @left
subset v of e ::= n
context E of e ::= □ | E + e | v + E

function add(n1, n2) = n
  --- plus
  add(n1, n2) = $(n1 + n2)

judgment e ⟶ e'   @out e'
  --- sum
  E[n1 + n2] ⟶ E[add(n1, n2)]

judgment e ⇓ n   @out n
  --- number
  n ⇓ n

  e1 ⇓ n1   e2 ⇓ n2
  --- both
  e1 + e2 ⇓ $(n1 + n2)

program e

machine small gives v
  e ⟶! v

theorem sound
  e ⇓ n
  ===
  e ⟶! v   v = n
";

const MUTANTS: &str = r#"
mutant keeps-left "A judgment's rule."
  --- sum
  E[n1 + n2] ⟶ E[n1]

mutant multiplies "A function's clause."
  --- plus
  add(n1, n2) = $(n1 * n2)

mutant special "A new clause."
  --- one @new
  add(1, n) = 0

mutant no-sum "A deletion."
  delete sum

mutant no-right "A context."
  context E of e ::= □ | E + e

mutant only-zero "A subset."
  subset v of e ::= 0

mutant two-changes "Both apply."
  --- plus
  add(n1, n2) = $(n1 - n2)

  --- sum
  E[n1 + n2] ⟶ E[add(n2, n1)]
"#;

#[test]
fn a_mutant_replaces_adds_or_deletes_and_leaves_the_original_alone() {
    let it = calculus(&format!("{SUMS}{MUTANTS}"));
    let rows = [
        ("c/keeps-left", "1"),
        ("c/multiplies", "10"),
        ("c/special", "0"),
        ("c/no-sum", "stuck"),
        ("c/no-right", "stuck"),
        ("c/only-zero", "stuck"),
        ("c/two-changes", "2"),
    ];
    table(rows, |id| {
        let request = RunRequest { machine: None, fuel: FUEL };
        let semantics = &it.catalog.mutant(id).unwrap().semantics;
        let execution = semantics.execute(&Lab::new(Limits::RUN), "1 + (2 + 5)", request).unwrap();
        execution.results[0].value().unwrap_or(execution.results[0].outcome.keyword().to_owned())
    });
    it.runs(&[("1 + (2 + 5)", "8")]).survives("sound");
}

#[test]
fn each_mutant_is_killed_by_a_case_that_the_original_passes() {
    let it = calculus(&format!("{SUMS}{MUTANTS}"));
    assert_eq!(it.catalog.mutants().count(), 7);
    for mutant in it.catalog.mutants() {
        let hunt = Hunt { mutant, seed: 1, strategy: Strategy::Mixed };
        let (kill, _) = hunt.run(&mut Lab::new(Limits::SEARCH), Some(5000));
        let case = kill.unwrap_or_else(|| panic!("{} survives", mutant.id)).counterexample.text;
        assert!(case.matches('+').count() <= 2, "{}: {case}", mutant.id);
        it.judges("sound", &[(&case, "nontrivial")]);
    }
}

#[test]
fn a_mutant_must_change_something_that_is_there() {
    for mutant in [
        "mutant m // error: changes nothing",
        "mutant m\n  --- summ // error: no rule `summ`\n  e ⟶ e",
        "mutant m\n  --- // error: needs the name\n  e ⟶ e",
        "mutant m\n  --- sum @new // error: already\n  e ⟶ e",
        "mutant m\n  delete product // error: product",
        "mutant m\n  syntax e ::= n // error: keeps the syntax",
        "mutant m\n  --- sum\n  e ⟶ e' // error: nothing determines",
        "mutant m\n  delete sum\nmutant m // error: taken\n  delete both",
    ] {
        refuses(&format!("{SUMS}{mutant}"));
    }
}
