//! Rule names at run time, and variants of a machine.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{LazyLock, Mutex, OnceLock, PoisonError};

use crate::intern;

/// The slot that stands for the start of a run.
pub(crate) const NO_RULE: usize = 0;

/// The named rules of one machine, translation or judgment. Declared by [`rules!`](crate::rules).
#[derive(Debug)]
pub struct RuleSet {
    machine: &'static str,
    names: &'static [&'static str],
    first_slot: OnceLock<usize>,
}

impl RuleSet {
    #[doc(hidden)]
    pub const fn new(machine: &'static str, names: &'static [&'static str]) -> RuleSet {
        RuleSet { machine, names, first_slot: OnceLock::new() }
    }

    /// The set with these names, made at run time. Equal sets are one, and are kept once.
    #[doc(hidden)]
    pub fn intern(machine: &str, names: &[impl AsRef<str>]) -> &'static RuleSet {
        type Sets = HashMap<(&'static str, Vec<&'static str>), &'static RuleSet>;
        static SETS: LazyLock<Mutex<Sets>> = LazyLock::new(Mutex::default);
        let names = names.iter().map(|name| intern(name.as_ref())).collect();
        let mut sets = SETS.lock().unwrap_or_else(PoisonError::into_inner);
        sets.entry((intern(machine), names)).or_insert_with_key(|(machine, names)| {
            Box::leak(Box::new(RuleSet::new(machine, names.clone().leak())))
        })
    }

    /// The rule at `index`, if there is one.
    #[doc(hidden)]
    pub fn rule(&'static self, index: usize) -> Option<AnyRule> {
        (index < self.names.len()).then_some(AnyRule { set: self, index })
    }

    /// The name of the machine.
    pub fn machine(&self) -> &'static str {
        self.machine
    }

    /// The names of its rules.
    pub fn names(&self) -> &'static [&'static str] {
        self.names
    }

    /// Where the counters of these rules are in every lab.
    #[doc(hidden)]
    #[inline]
    pub fn slots(&self) -> Range<usize> {
        static NEXT: AtomicUsize = AtomicUsize::new(NO_RULE + 1);
        let claim = || NEXT.fetch_add(self.names.len(), Ordering::Relaxed);
        let first = *self.first_slot.get_or_init(claim);
        first..first + self.names.len()
    }
}

/// An enum of rules. Implemented by [`rules!`](crate::rules).
pub trait RuleName: Copy + 'static {
    /// Every rule, in the order of declaration.
    const ALL: &'static [Self];

    /// The set that these rules make up.
    fn set() -> &'static RuleSet;

    /// This rule's place in the set.
    fn index(self) -> usize;

    /// This rule's name in the paper.
    fn name(self) -> &'static str {
        Self::set().names[self.index()]
    }
}

/// A rule of any set, for machines that extend other machines.
#[derive(Clone, Copy, Debug)]
pub struct AnyRule {
    set: &'static RuleSet,
    index: usize,
}

impl AnyRule {
    /// Its name in the paper.
    pub fn name(self) -> &'static str {
        self.set.names[self.index]
    }

    #[inline]
    pub(crate) fn slot(self) -> usize {
        self.set.slots().start + self.index
    }
}

impl<R: RuleName> From<R> for AnyRule {
    #[inline]
    fn from(rule: R) -> AnyRule {
        AnyRule { set: R::set(), index: rule.index() }
    }
}

/// Declares the rules of a machine as an enum, each with its name in the paper.
///
/// ```
/// # use semoracle_kernel as semoracle;
/// use semoracle::{RuleName, rules};
///
/// rules! {
///     /// The rules of Figure 1.
///     pub enum Rule in "small-step" { Beta = "β", Delta = "δ" }
/// }
/// assert_eq!(Rule::Delta.name(), "δ");
/// ```
#[macro_export]
macro_rules! rules {
    ($(#[$meta:meta])* $vis:vis enum $rules:ident in $machine:literal {
        $($(#[$rule_meta:meta])* $rule:ident = $name:literal),+ $(,)?
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        $vis enum $rules { $($(#[$rule_meta])* #[doc = $name] $rule),+ }

        impl $crate::RuleName for $rules {
            const ALL: &'static [Self] = &[$(Self::$rule),+];

            #[inline]
            fn set() -> &'static $crate::RuleSet {
                static SET: $crate::RuleSet = $crate::RuleSet::new($machine, &[$($name),+]);
                &SET
            }

            #[inline]
            fn index(self) -> usize {
                self as usize
            }
        }
    };
}

/// A machine with one rule replaced.
///
/// A machine is a trait with one provided method per rule, and a variant is a unit struct that
/// overrides one of them. Calls between rules are static, so variants cost the original nothing.
pub struct Variant<R: ?Sized + 'static> {
    /// A short name, unique in its calculus.
    pub name: &'static str,
    /// What is different, in one line.
    pub about: &'static str,
    /// The machine.
    pub rules: &'static R,
}
