//! Section 4.6: the bounds in the proofs of Theorems 6 and 7.

use std::sync::LazyLock;

use semoracle_generators::Choices;
use semoracle_generators::sec::program;
use semoracle_machines::sec::Program;
use semoracle_machines::sec::cesk::State;
use semoracle_machines::sec::parse::{self, LEXICON};
use semoracle_machines::{Lab, Parser, constant};

use super::{FUEL, cite};
use crate::sec::Sec;
use crate::sec::cases::Programs;
use crate::sec::space::oracular;
use crate::{Calculus, Claim, Failure, Pass, Verdict};

pub fn claims() -> Vec<Claim<Sec>> {
    vec![
        Claim::new::<Programs>("sec/theorem-6", program, theorem_6)
            .states(
                cite("Theorem 6, first half"),
                "A program's peak space on CM is at most |𝒫| times that on FG.",
            )
            .kills("cm-denies-unused-permissions")
            .cases(20_000),
        Claim::new::<Programs>("sec/theorem-6.2", mutual_loop, grows_on_fg_only)
            .states(
                cite("Theorem 6, second half"),
                "The loop of section 4.3 grows on FG, and is flat on CM.",
            )
            .kills("cm-call-pushes-frame")
            .fixed(),
        Claim::new::<Programs>("sec/theorem-7-as-printed", program, |m, lab, program| {
            theorem_7(m, lab, program, 0)
        })
        .states(
            cite("the bound in the proof of Theorem 7"),
            "A CM configuration takes at most |𝒫| times its space with a security oracle.",
        )
        .as_printed()
        .repaired_by("sec/theorem-7"),
        Claim::new::<Programs>("sec/theorem-7", program, |m, lab, program| {
            theorem_7(m, lab, program, 1)
        })
        .states(
            cite("Theorem 7, with its bound repaired"),
            "A CM configuration takes from 1 to |𝒫| + 1 times its space with a security oracle.",
        )
        .kills("cm-denies-unused-permissions")
        .cases(20_000),
    ]
}

fn theorem_6<'a>(m: &Sec, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let term = m.link(lab, program);
    let permissions = term.permissions().len();
    let fg = m.fg_profile(lab, term, FUEL);
    if permissions == 0 || !fg.has_ended {
        return Ok(Pass::Discarded);
    }
    let cm = m.cm_profile(lab, term, FUEL, State::space);
    if cm.peak() <= permissions * fg.peak() {
        return Ok(Pass::when(cm.spaces.len() > 6));
    }
    Err(Failure::new("CM takes more than the bound")
        .with("|𝒫|", permissions)
        .with("fg", fg.peak())
        .with("cm", cm.peak()))
}

/// The bound is `|𝒫| + slack` times the space with the oracle.
fn theorem_7<'a>(m: &Sec, lab: &'a Lab, program: &Program<'a>, slack: usize) -> Verdict {
    let term = m.link(lab, program);
    let permissions = term.permissions().len();
    if permissions == 0 {
        return Ok(Pass::Discarded);
    }
    let mut verdict = Ok(Pass::Trivial);
    m.cm_profile(lab, term, FUEL, |state| {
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
    let fg = peaks(m.fg_profile(lab, term, fuel).spaces);
    let cm = peaks(m.cm_profile(lab, term, fuel, State::space).spaces);
    if cm.len() > 1 && fg.is_sorted_by(|a, b| a < b) && cm.iter().all(|&peak| peak == cm[0]) {
        return Ok(Pass::Nontrivial);
    }
    Err(Failure::new("the peaks are not rising on FG and level on CM")
        .with("fg", format!("{fg:?}"))
        .with("cm", format!("{cm:?}")))
}
