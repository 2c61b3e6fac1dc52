//! Section 4.6: the bounds in the proofs of Theorems 6 and 7.

use std::sync::LazyLock;

use semoracle_generators::Choices;
use semoracle_machines::sec::Program;
use semoracle_machines::sec::cesk::State;
use semoracle_machines::sec::parse::{self, LEXICON};
use semoracle_machines::{Lab, Parser, constant};

use super::{cite, shorter_fuel};
use crate::sec::Sec;
use crate::sec::cases::Programs;
use crate::sec::space::oracular;
use crate::sec::starts::{Start, Starts, any_start, program_start};
use crate::{Calculus, Case, Claim, Discovery, Failure, Grade, Pass, Verdict};

const SMALL_CONSTANT: &str = "The proof of Theorem 7 takes |𝒫| as its constant where it needs \
    |𝒫| + 1. Any constant will do, so the theorem stands.";

pub fn claims() -> Vec<Claim<Sec>> {
    vec![
        Claim::new::<Starts>("sec/theorem-6", any_start, theorem_6)
            .states(
                cite("Theorem 6, the first half of its proof"),
                "A run's peak space on CM is at most |𝒫| times that on FG. Ours: it may start \
                 anywhere, it ends, 𝒫 is not empty, and the program's size is left out.",
            )
            .kills("cm-denies-unused-permissions")
            .cases(20_000),
        Claim::new::<Programs>("sec/theorem-6.2", mutual_loop, grows_on_fg_only)
            .states(
                cite("Theorem 6, the second half of its proof"),
                "For 1,000 steps, the loop of section 4.3 grows on FG, and is flat on CM.",
            )
            .kills("cm-call-pushes-frame")
            .fixed(),
        Claim::new::<Starts>("sec/theorem-7-as-printed", program_start, |m, lab, start| {
            theorem_7(m, lab, start, 0)
        })
        .states(
            cite("the constant in the proof of Theorem 7"),
            "A CM configuration takes at most |𝒫| times its space with a security oracle.",
        )
        .graded(Grade::Slip, Discovery::Search, SMALL_CONSTANT)
        .fails_with("a configuration is outside the bound")
        .repaired_by("sec/theorem-7"),
        Claim::new::<Starts>("sec/theorem-7", any_start, |m, lab, start| {
            theorem_7(m, lab, start, 1)
        })
        .states(
            cite("Theorem 7, with |𝒫| + 1 as the constant of its proof"),
            "A CM configuration takes from 1 to |𝒫| + 1 times its space with a security oracle.",
        )
        .kills("cm-denies-unused-permissions")
        .cases(20_000),
    ]
}

fn theorem_6<'a>(m: &Sec, lab: &'a Lab, start: &Start<'a>) -> Verdict {
    let fuel = shorter_fuel(Starts::size(start));
    let first = start.on_fg(m, lab);
    let permissions = first.permissions.len();
    let fg = m.fg_profile(first, fuel);
    if permissions == 0 || !fg.has_ended {
        return Ok(Pass::Discarded);
    }
    let cm = m.cm_profile(start.on_cm(m, lab), fuel, State::space);
    if cm.peak() <= permissions * fg.peak() {
        return Ok(Pass::when(cm.spaces.len() > 6));
    }
    Err(Failure::new("CM takes more than the bound")
        .with("|𝒫|", permissions)
        .with("fg", fg.peak())
        .with("cm", cm.peak()))
}

/// The bound is `|𝒫| + slack` times the space with the oracle.
fn theorem_7<'a>(m: &Sec, lab: &'a Lab, start: &Start<'a>, slack: usize) -> Verdict {
    let first = start.on_cm(m, lab);
    let permissions = first.permissions.len();
    if permissions == 0 {
        return Ok(Pass::Discarded);
    }
    let mut verdict = Ok(Pass::Trivial);
    m.cm_profile(first, shorter_fuel(Starts::size(start)), |state| {
        let (real, ideal) = (state.space(), oracular(state));
        if verdict.is_ok() && !(ideal..=(permissions + slack) * ideal).contains(&real) {
            let failure =
                Failure::new("a configuration is outside the bound").with("configuration", state);
            verdict = Err(failure
                .with("|𝒫|", permissions)
                .with("space", real)
                .with("with the oracle", ideal));
        } else if verdict.is_ok() && real > ideal {
            verdict = Ok(Pass::Nontrivial);
        }
        real
    });
    verdict
}

fn mutual_loop<'a>(_: &'a Lab, _: &mut Choices<'_>) -> Program<'a> {
    static LOOP: LazyLock<Program<'static>> = LazyLock::new(|| {
        let parsed =
            constant(|lab| Parser::parse(lab, &LEXICON, Sec::SPACE_EXAMPLE, parse::program));
        parsed.expect("the loop is well formed")
    });
    *LOOP
}

/// Compares the peaks of successive stretches of the run.
fn grows_on_fg_only<'a>(m: &Sec, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    const STRETCH: usize = 100;
    let term = m.link(lab, program);
    let fuel = 10 * STRETCH as u64;
    let peaks = |spaces: Vec<usize>| -> Vec<_> {
        spaces.chunks_exact(STRETCH).filter_map(|s| s.iter().copied().max()).collect()
    };
    let fg = peaks(m.fg_profile(State::load(lab, term), fuel).spaces);
    let cm = peaks(m.cm_profile(State::load(lab, term), fuel, State::space).spaces);
    if cm.len() > 1 && fg.is_sorted_by(|a, b| a < b) && cm.iter().all(|&peak| peak == cm[0]) {
        return Ok(Pass::Nontrivial);
    }
    Err(Failure::new("the peaks are not rising on FG and level on CM")
        .with("fg", format!("{fg:?}"))
        .with("cm", format!("{cm:?}")))
}
