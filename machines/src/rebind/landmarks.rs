//! Finding a binder that is far out in a context, without going all the way each time.
//!
//! A long search notes how far the binder was from some of the contexts that it passed. Contexts
//! share their outer frames and never change, so a later search can stop at one of those.

use super::Var;
use super::context::{Context, Frame};
use crate::{Lab, List};

/// A search past this many frames is long.
pub const NEAR: usize = 256;

/// Only this many of the latest searches are consulted.
const RECENT: usize = 256;

/// What the long searches so far have found, latest first.
#[derive(Clone, Copy)]
pub struct Landmarks<'a>(List<'a, Search<'a>>);

#[derive(Clone, Copy)]
struct Search<'a> {
    z: Var,
    binding: Frame<'a>,
    /// Innermost first, each with the number of its frames that are inside the binder.
    passed: &'a [(Context<'a>, usize)],
}

impl<'a> Landmarks<'a> {
    pub const NONE: Self = Landmarks(List::EMPTY);

    /// The nearest frame of `context` that binds `z`, and how many frames are inside it.
    #[cold]
    pub fn find(
        &mut self,
        lab: &'a Lab,
        context: Context<'a>,
        z: Var,
    ) -> Option<(usize, Frame<'a>)> {
        let earlier = self.0.iter().take(RECENT).find(|search| search.z == z);
        let mut rest = context;
        let mut walked = 0_usize;
        // Each with its distance from the hole, which at least doubles from one to the next.
        let mut passed = Vec::new();
        let (inside, binding, beyond) = loop {
            if let Some(search) = earlier
                && let Some(at) = search.passed.iter().position(|(known, _)| known.is(rest))
            {
                break (walked + search.passed[at].1, search.binding, &search.passed[at..]);
            }
            let (frame, outside) = rest.pop()?;
            if frame.binds(z) {
                break (walked, frame, &[][..]);
            }
            if walked.is_power_of_two() {
                passed.push((rest, walked));
            }
            rest = outside;
            walked += 1;
        };
        if walked > NEAR / 4 {
            for &(known, to_binder) in beyond {
                let distance = inside - to_binder;
                if passed.last().is_none_or(|&(_, previous)| distance >= 2 * previous) {
                    passed.push((known, distance));
                }
            }
            let passed = lab.collect(passed.iter().map(|&(known, at)| (known, inside - at)));
            self.0 = self.0.push(lab, Search { z, binding, passed });
        }
        Some((inside, binding))
    }
}
