//! Fournet and Gordon's semantics, which checks each grant as it runs (appendix B.1).
//!
//! The appendix defines it as the reduction semantics with `OKₒ` in place of `OK`.

pub mod mutants;

use super::reduction::{self, Context, Layer};
use super::{Answer, Permissions, Term};
use crate::{Lab, Run, rules};

rules! {
    /// The rules of [`reduction::Rule`], counted apart.
    pub enum Rule in "original" {
        Beta = "β",
        Frame = "frame",
        Grant = "grant",
        TestThen = "test: then",
        TestElse = "test: else",
        Fail = "fail",
    }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// `OKₒ⟨R, E⟩`.
    fn ok(&self, mut r: Permissions, mut e: Context<'_>) -> bool {
        while let Some((layer, outer)) = e.pop() {
            match layer {
                _ if r.is_empty() => break,
                Layer::Frame(s) if !r.is_subset(s) => return false,
                Layer::Grant(s) if !(r & s).is_empty() => r = r - self.statically(s, outer),
                _ => {}
            }
            e = outer;
        }
        true
    }

    /// `Static⟨R, E⟩`: the part of `R` that the nearest frame has.
    fn statically(&self, r: Permissions, e: Context<'_>) -> Permissions {
        frames(e).next().map_or(r, |s| r & s)
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        reduction::reduce::<Rule>(&Dynamic(self), lab, term, fuel, |_, _| {})
    }
}

fn frames(e: Context<'_>) -> impl Iterator<Item = Permissions> {
    e.iter().filter_map(|layer| if let Layer::Frame(s) = layer { Some(s) } else { None })
}

/// The reduction semantics, with the `OKₒ` of `R`.
struct Dynamic<'r, R: ?Sized>(&'r R);

impl<R: Rules + ?Sized> reduction::Rules for Dynamic<'_, R> {
    fn ok(&self, r: Permissions, e: Context<'_>) -> bool {
        self.0.ok(r, e)
    }
}
