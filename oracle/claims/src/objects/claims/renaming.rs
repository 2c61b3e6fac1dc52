//! Section 2.2: structural equivalence, built by its rule and judged by our comparison.

use semoracle_generators::objects::config;
use semoracle_machines::Lab;
use semoracle_machines::objects::equality::equivalent;
use semoracle_machines::objects::rename::Renaming;
use semoracle_machines::objects::{Config, Loc};

use super::cite;
use super::reduction::{along_reductions, reducts};
use crate::objects::Objects;
use crate::objects::cases::Configs;
use crate::{Claim, Failure, Verdict};

const CASES: u64 = 3_000;

pub fn claims() -> Vec<Claim<Objects>> {
    vec![
        Claim::new::<Configs>("objects/lemma-2", config, lemma_2)
            .states(
                cite("Lemma 2"),
                "Renamings of locations can be undone, so structural equivalence is symmetric.",
            )
            .kills("rename-skips-stored-methods")
            .cases(CASES),
        Claim::new::<Configs>("objects/lemma-3", config, lemma_3)
            .states(
                cite("Lemma 3"),
                "Structurally equivalent configurations are both terminal, or both stuck, or have \
                 equivalent reducts.",
            )
            .kills("small-step-object-reuses-newest")
            .cases(CASES),
    ]
}

/// A set `w`, and renamings that move every other location of a store.
struct Shuffle {
    kept: Vec<Loc>,
    renamings: Vec<Renaming>,
}

impl Shuffle {
    /// Keeps every third location, from one that depends on `step`. The first of the others becomes
    /// a new one, and each later one takes the place that was just left.
    fn of(c: &Config<'_>, step: u64) -> Shuffle {
        let mut shuffle = Shuffle { kept: Vec::new(), renamings: Vec::new() };
        let mut new = Loc(c.store.extent() as u32 + 1);
        for (old, _) in c.store.iter() {
            if (u64::from(old.0) + step).is_multiple_of(3) {
                shuffle.kept.push(old);
            } else {
                shuffle.renamings.push(Renaming { old, new });
                new = old;
            }
        }
        shuffle
    }

    /// `c ≡w d`.
    fn relates<'a>(&self, c: &Config<'a>, d: &Config<'a>) -> bool {
        equivalent(|loc| self.kept.contains(&loc), c, d)
    }
}

fn renamed<'a>(
    m: &Objects,
    lab: &'a Lab,
    start: &Config<'a>,
    renamings: impl Iterator<Item = Renaming>,
) -> Result<Config<'a>, Failure> {
    let mut c = start.clone();
    for renaming in renamings {
        let next = m.renaming.config(lab, &c, renaming).filter(|d| d.is_well_formed(lab));
        c = next.ok_or_else(|| Failure::new("a renaming is not well formed").with("of", &c))?;
    }
    Ok(c)
}

fn lemma_2<'a>(m: &Objects, lab: &'a Lab, start: &Config<'a>) -> Verdict {
    along_reductions(m, lab, start, |step, c, _| {
        let shuffle = Shuffle::of(c, step);
        let d = renamed(m, lab, c, shuffle.renamings.iter().copied())?;
        let back = renamed(m, lab, &d, shuffle.renamings.iter().rev().map(|by| by.inverse()))?;
        let failure = |kind| Failure::new(kind).with("configuration", c).with("renamed", &d);
        if !equivalent(|_| true, c, &back) {
            return Err(failure("the inverse renamings do not lead back"));
        }
        if !shuffle.relates(c, &d) || !shuffle.relates(&d, c) {
            return Err(failure("the comparison tells a configuration from its renaming"));
        }
        Ok(())
    })
}

fn lemma_3<'a>(m: &Objects, lab: &'a Lab, start: &Config<'a>) -> Verdict {
    along_reductions(m, lab, start, |step, c, of_c| {
        let shuffle = Shuffle::of(c, step);
        let d = renamed(m, lab, c, shuffle.renamings.iter().copied())?;
        let of_d = reducts(m, lab, &d);
        let failure = |kind| Failure::new(kind).with("configuration", c).with("renamed", &d);
        if c.term.is_value() != d.term.is_value() || of_c.is_empty() != of_d.is_empty() {
            return Err(failure("only one is terminal, or only one is stuck"));
        }
        for (_, reduct) in of_c {
            if !of_d.iter().any(|(_, other)| shuffle.relates(reduct, other)) {
                return Err(failure("a reduct has no equivalent").with("reduct", reduct));
            }
        }
        Ok(())
    })
}
