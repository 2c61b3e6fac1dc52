//! The search for a bijection between the locations of two stores.
//!
//! What the terms reach is matched without choice. Matching the garbage is graph isomorphism.

use super::Matcher;
use super::colours::Colours;
use crate::deep;
use crate::objects::{Loc, Store};

/// Past this many tried pairs the stores count as different, which a person then gets to see.
const MAX_WORK: usize = 20_000_000;

/// A partial bijection between the domains of two stores.
pub(super) struct Renaming<'s, 'a> {
    left: &'s Store<'a>,
    right: &'s Store<'a>,
    forward: Vec<Option<Loc>>,
    taken: Vec<bool>,
    /// In the order that they were made, so that they can be followed and undone.
    pairs: Vec<(Loc, Loc)>,
    work_left: usize,
}

impl Matcher for Renaming<'_, '_> {
    const IS_REFLEXIVE: bool = false;

    fn locations(&mut self, left: Loc, right: Loc) -> bool {
        match (self.left.get(left), self.right.get(right)) {
            (Some(_), Some(_)) => {}
            (o, p) => return o.is_none() && p.is_none() && left == right,
        }
        let image = &mut self.forward[left.0 as usize];
        let taken = &mut self.taken[right.0 as usize];
        if image.is_none() && !*taken {
            *image = Some(right);
            *taken = true;
            self.pairs.push((left, right));
        }
        *image == Some(right)
    }
}

impl<'s, 'a> Renaming<'s, 'a> {
    pub fn between(left: &'s Store<'a>, right: &'s Store<'a>) -> Self {
        Renaming {
            left,
            right,
            forward: vec![None; left.extent()],
            taken: vec![false; right.extent()],
            pairs: Vec::new(),
            work_left: MAX_WORK,
        }
    }

    /// Matches the objects of every pair from `next` on, and of the pairs that those lead to.
    pub fn follow(&mut self, mut next: usize) -> bool {
        while let Some(&(left, right)) = self.pairs.get(next) {
            match (self.left.get(left), self.right.get(right)) {
                (Some(o), Some(p)) if self.objects(o, p, None) => next += 1,
                _ => return false,
            }
        }
        true
    }

    /// Finds partners for the locations that nothing matched so far reaches.
    pub fn match_garbage(&mut self) -> bool {
        self.match_greedily(|_, _| true) || self.search()
    }

    /// Tries each partner of one location. Colours rule out the partners that cannot lead to a
    /// match, without which objects that look alike take exponential time.
    fn search(&mut self) -> bool {
        let right_store = self.right;
        let Some(left) = self.unmatched().next() else { return true };
        let colours = Colours::refined((self.left, self.right), &self.pairs);
        self.work_left = self.work_left.saturating_sub(colours.work());
        if !colours.are_balanced() || self.work_left == 0 {
            return false;
        }
        self.match_greedily(|left, right| colours.are_alike(left, right))
            || right_store.iter().any(|(right, _)| {
                colours.are_alike(left, right) && self.attempt(left, right, |r| deep(|| r.search()))
            })
    }

    /// Gives each location the first partner that fits. Changes nothing if it fails.
    fn match_greedily(&mut self, may_pair: impl Fn(Loc, Loc) -> bool) -> bool {
        let made = self.pairs.len();
        let right_store = self.right;
        let matched = self.unmatched().collect::<Vec<_>>().into_iter().all(|left| {
            self.forward[left.0 as usize].is_some()
                || (right_store.iter())
                    .any(|(right, _)| may_pair(left, right) && self.attempt(left, right, |_| true))
        });
        self.keep_if(matched, made)
    }

    /// Pairs two locations and all that they reach, and keeps that if the `rest` succeeds.
    fn attempt(&mut self, left: Loc, right: Loc, rest: impl FnOnce(&mut Self) -> bool) -> bool {
        let made = self.pairs.len();
        self.work_left = self.work_left.saturating_sub(1);
        let matched =
            self.work_left > 0 && self.locations(left, right) && self.follow(made) && rest(self);
        self.keep_if(matched, made)
    }

    /// Undoes all pairs but the first `made`, unless they `matched`.
    fn keep_if(&mut self, matched: bool, made: usize) -> bool {
        if !matched {
            for (left, right) in self.pairs.drain(made..) {
                self.forward[left.0 as usize] = None;
                self.taken[right.0 as usize] = false;
            }
        }
        matched
    }

    fn unmatched(&self) -> impl Iterator<Item = Loc> {
        self.left.iter().map(|(loc, _)| loc).filter(|loc| self.forward[loc.0 as usize].is_none())
    }
}
