//! The bookkeeping of one unloading: its limits, and which variables are bound where.

use std::collections::HashMap;

use super::{Rule, Unloaded};
use crate::objects::closure::Stack;
use crate::objects::{Config, Kind, Term};
use crate::{FreeNames, Lab, Meter, Name};

/// An unloading in progress.
pub struct Unloader<'a> {
    pub lab: &'a Lab,
    meter: Meter<'a, Rule>,
    /// Constructors so far. Checking them as they come stops an exponential result early.
    size: usize,
    bodies_opened: usize,
    /// For each long name, the body that has its innermost binder.
    long_binders: HashMap<Name, usize>,
}

/// A place within the body of a closure.
#[derive(Clone, Copy)]
pub struct Scope<'a> {
    pub stack: Stack<'a>,
    /// Which body this is in, by the order in which they were opened.
    body: usize,
    /// The one-letter names bound since the top of the body. A list of them would make deep terms
    /// take quadratic time.
    letters: FreeNames,
}

impl<'a> Unloader<'a> {
    /// Unloads a configuration by `rule`. Rules are counted, but leave no trace.
    #[inline]
    pub(super) fn run(
        lab: &'a Lab,
        rule: Rule,
        premises: impl FnOnce(&mut Self) -> Unloaded<Config<'a>>,
    ) -> Unloaded<Config<'a>> {
        // At most two rules fire for each constructor, so the limit on size comes first.
        let fuel = (lab.limits().size as u64).saturating_mul(4);
        let meter = lab.quietly(|| Meter::start(lab, fuel));
        let mut u =
            Unloader { lab, meter, size: 0, bodies_opened: 0, long_binders: HashMap::new() };
        u.fire(rule)?;
        let config = premises(&mut u)?;
        lab.fits(config.size()).map(|()| config)
    }

    #[inline]
    pub(super) fn fire(&mut self, rule: Rule) -> Unloaded<()> {
        self.meter.fire(rule, |_| Ok(()))
    }

    #[inline(always)]
    pub(super) fn nested<T>(&mut self, f: impl FnOnce(&mut Self) -> Unloaded<T>) -> Unloaded<T> {
        Meter::nested(self, |u| &mut u.meter, f)
    }

    /// Counts `constructors` more of the result.
    #[inline]
    pub(super) fn grow(&mut self, constructors: usize) -> Unloaded<()> {
        self.size = self.size.saturating_add(constructors);
        self.lab.fits(self.size)
    }

    /// Builds and counts one constructor of the result.
    #[inline]
    pub(super) fn build(&mut self, kind: Kind<'a>) -> Unloaded<Term<'a>> {
        self.grow(1).map(|()| kind.term(self.lab))
    }

    /// The top of a body that is closed over `stack`.
    #[inline]
    pub(super) fn open(&mut self, stack: Stack<'a>) -> Scope<'a> {
        self.bodies_opened += 1;
        Scope { stack, body: self.bodies_opened, letters: FreeNames::NONE }
    }

    /// Runs `f` under a binder of `x`.
    #[inline]
    pub(super) fn binding<T>(
        &mut self,
        scope: Scope<'a>,
        x: Name,
        f: impl FnOnce(&mut Self, Scope<'a>) -> T,
    ) -> T {
        if is_letter(x) {
            return f(self, Scope { letters: scope.letters | FreeNames::of(x), ..scope });
        }
        let outer = self.long_binders.insert(x, scope.body);
        let result = f(self, scope);
        match outer {
            Some(body) => self.long_binders.insert(x, body),
            None => self.long_binders.remove(&x),
        };
        result
    }

    /// Whether a binder within the body of `scope` binds `x`.
    #[inline]
    pub(super) fn is_bound(&self, scope: Scope<'a>, x: Name) -> bool {
        match is_letter(x) {
            true => scope.letters.may_contain(x),
            false => self.long_binders.get(&x) == Some(&scope.body),
        }
    }
}

/// Whether [`FreeNames`] is exact about `x`.
#[inline]
fn is_letter(x: Name) -> bool {
    FreeNames::of(x).without(x) == FreeNames::NONE
}
