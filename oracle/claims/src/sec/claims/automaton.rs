//! Section 4.5: for one permission, OK recognises a regular language.

use semoracle_generators::sec::{program, shorter_program};
use semoracle_machines::Lab;
use semoracle_machines::sec::reduction::{Context, Layer};
use semoracle_machines::sec::{Kind, Permissions, Program};

use super::{cite, fuel};
use crate::sec::Sec;
use crate::sec::cases::Programs;
use crate::{Claim, Discovery, Failure, Grade, Pass, Verdict};

const NEEDS_A_GRANT: &str = "The regular expression of section 4.5 needs a grant, but OK also \
    accepts a context in which every frame has the permission.";

pub fn claims() -> Vec<Claim<Sec>> {
    vec![
        Claim::new::<Programs>("sec/automaton-as-printed", shorter_program, |m, lab, program| {
            check(m, lab, program, false)
        })
        .states(cite("section 4.5"), "OK accepts a context exactly when its word matches Σ*gy*.")
        .graded(Grade::Error, Discovery::Search, NEEDS_A_GRANT)
        .fails_with("OK and the automaton differ")
        .repaired_by("sec/automaton"),
        Claim::new::<Programs>("sec/automaton", program, |m, lab, program| {
            check(m, lab, program, true)
        })
        .states(
            cite("section 4.5, repaired"),
            "OK accepts a context exactly when its word matches y* or Σ*gy*.",
        )
        .kills("reduction-ignores-grants"),
    ]
}

/// The frames with (y) and without (n) the permission, and its grants (g), outermost first.
fn word(permission: Permissions, e: Context<'_>) -> String {
    let letter = |layer| match layer {
        Layer::Frame(r) => Some(if permission.is_subset(r) { 'y' } else { 'n' }),
        Layer::Grant(r) if permission.is_subset(r) => Some('g'),
        _ => None,
    };
    e.iter().filter_map(letter).collect::<String>().chars().rev().collect()
}

/// The two-state automaton of Figure 4.2. The repair is its start state.
fn accepts(word: &str, starts_accepting: bool) -> bool {
    word.chars().fold(starts_accepting, |is_accepting, letter| match letter {
        'g' => true,
        'y' => is_accepting,
        _ => false,
    })
}

/// Compares OK with the automaton at every `test`.
fn check<'a>(m: &Sec, lab: &'a Lab, program: &Program<'a>, starts_accepting: bool) -> Verdict {
    let mut verdict = Ok(Pass::Trivial);
    m.reduction.run_watched(lab, m.link(lab, program), fuel(program.size()), &mut |e, redex| {
        let Kind::Test(r, ..) = redex else { return };
        for permission in r.each() {
            if verdict.is_err() {
                return;
            }
            let word = word(permission, e);
            let ok = m.reduction.ok(permission, e);
            let accepts = accepts(&word, starts_accepting);
            if accepts != ok {
                verdict = Err(Failure::new("OK and the automaton differ")
                    .with("permission", permission)
                    .with("word", if word.is_empty() { "ε" } else { &word })
                    .with("OK", ok)
                    .with("automaton", accepts));
            } else if !word.is_empty() {
                verdict = Ok(Pass::Nontrivial);
            }
        }
    });
    verdict
}
