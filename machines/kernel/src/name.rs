//! Interned names, and a one-word summary of the names free in a term.

use std::collections::HashMap;
use std::fmt;
use std::sync::{LazyLock, PoisonError, RwLock};

/// A variable, label or other identifier, in one word.
///
/// A letter with an optional number (`x`, `x12`) is encoded directly, so generators and renaming
/// never take a lock. Other spellings go through a global table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

const LETTER_BITS: u32 = 5;
const INTERNED: u32 = 1 << 31;
const MAX_NUMBER: u32 = (INTERNED >> LETTER_BITS) - 2;

#[derive(Default)]
struct Table {
    spellings: Vec<&'static str>,
    indexes: HashMap<&'static str, u32>,
}

static TABLE: LazyLock<RwLock<Table>> = LazyLock::new(RwLock::default);

impl Name {
    /// `_`, the binder that no variable refers to.
    pub const UNUSED: Name = Name(26);

    /// `•`, the hole of a context, which is a variable in scope under [`Lexicon::with_hole`](crate::Lexicon::with_hole).
    pub const HOLE: Name = Name(27);

    /// The name spelled with one lower-case ASCII letter.
    pub const fn letter(letter: char) -> Name {
        assert!(letter.is_ascii_lowercase());
        Name(letter as u32 - 'a' as u32)
    }

    /// The name with this spelling.
    pub fn new(spelling: &str) -> Name {
        Self::encode(spelling).unwrap_or_else(|| Self::intern(spelling))
    }

    /// This name's initial followed by `number`: `x` and 2 give `x2`.
    pub fn numbered(self, number: u32) -> Name {
        assert!(number <= MAX_NUMBER, "name number {number} is out of range");
        let initial = match self.interned() {
            Some(spelling) => spelling.chars().next().filter(char::is_ascii_lowercase),
            None => Some(self.initial()).filter(char::is_ascii_lowercase),
        };
        Name(Name::letter(initial.unwrap_or('x')).0 | (number + 1) << LETTER_BITS)
    }

    /// Whether [`Name::numbered`] can give this name.
    pub fn is_numbered(self) -> bool {
        self.0 & INTERNED == 0 && self.0 >> LETTER_BITS != 0
    }

    /// The first numbered variant of this name that is not `taken`.
    pub fn fresh(self, mut taken: impl FnMut(Name) -> bool) -> Name {
        let mut number = 1;
        while taken(self.numbered(number)) {
            number += 1;
        }
        self.numbered(number)
    }

    fn encode(spelling: &str) -> Option<Name> {
        match spelling {
            "_" => return Some(Name::UNUSED),
            "•" => return Some(Name::HOLE),
            _ => {}
        }
        let initial = Name::letter(spelling.chars().next().filter(char::is_ascii_lowercase)?);
        let digits = &spelling[1..];
        if digits.is_empty() {
            return Some(initial);
        }
        let plain = digits == "0" || digits.starts_with(|c| matches!(c, '1'..='9'));
        let number = digits.parse().ok().filter(|&number| plain && number <= MAX_NUMBER)?;
        Some(initial.numbered(number))
    }

    fn intern(spelling: &str) -> Name {
        let known = |table: &Table| table.indexes.get(spelling).map(|index| Name(INTERNED | index));
        if let Some(name) = known(&TABLE.read().unwrap_or_else(PoisonError::into_inner)) {
            return name;
        }
        let mut table = TABLE.write().unwrap_or_else(PoisonError::into_inner);
        known(&table).unwrap_or_else(|| {
            let index = table.spellings.len() as u32;
            let spelling: &'static str = String::leak(spelling.to_owned());
            table.spellings.push(spelling);
            table.indexes.insert(spelling, index);
            Name(INTERNED | index)
        })
    }

    fn interned(self) -> Option<&'static str> {
        (self.0 & INTERNED != 0).then(|| {
            let table = TABLE.read().unwrap_or_else(PoisonError::into_inner);
            table.spellings[(self.0 & !INTERNED) as usize]
        })
    }

    fn initial(self) -> char {
        match self.0 % (1 << LETTER_BITS) {
            letter @ 0..26 => char::from(b'a' + letter as u8),
            26 => '_',
            _ => '•',
        }
    }
}

impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.interned(), self.0 >> LETTER_BITS) {
            (Some(spelling), _) => f.write_str(spelling),
            (None, 0) => write!(f, "{}", self.initial()),
            (None, number) => write!(f, "{}{}", self.initial(), number - 1),
        }
    }
}

impl fmt::Debug for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The names that may be free in a term: exact for single letters, an over-estimate for the rest.
///
/// Terms cache this so that substitution skips the subterms that it cannot change.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct FreeNames(u32);

impl FreeNames {
    /// No name is free.
    pub const NONE: FreeNames = FreeNames(0);
    /// Longer names share this bit, so no binder may clear it.
    const SHARED: u32 = 1 << 31;

    /// Just `name`.
    #[inline]
    pub fn of(name: Name) -> FreeNames {
        FreeNames(1 << name.0.min(31))
    }

    /// What is left under a binder of `name`.
    #[inline]
    pub fn without(self, name: Name) -> FreeNames {
        FreeNames(self.0 & (!Self::of(name).0 | Self::SHARED))
    }

    /// False only if `name` is certainly not free.
    #[inline]
    pub fn may_contain(self, name: Name) -> bool {
        self.0 & Self::of(name).0 != 0
    }
}

impl std::ops::BitOr for FreeNames {
    type Output = FreeNames;

    #[inline]
    fn bitor(self, other: FreeNames) -> FreeNames {
        FreeNames(self.0 | other.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn distinct_spellings_give_distinct_names_that_print_back() {
        let spellings = ["x", "_", "x0", "x1", "x01", "x+1", "x'", "fst", "ℓ", "X", "x99999999999"];
        for a in spellings {
            assert_eq!(Name::new(a).to_string(), a);
            for b in spellings {
                assert_eq!(Name::new(a) == Name::new(b), a == b);
            }
        }
    }

    #[test]
    fn a_fresh_name_avoids_the_taken_ones() {
        let taken = [Name::new("f1"), Name::new("f2")];
        assert_eq!(Name::new("fst").fresh(|name| taken.contains(&name)), Name::new("f3"));
    }

    #[test]
    fn binding_one_long_name_does_not_hide_another() {
        let (left, right) = (Name::new("left"), Name::new("right"));
        assert!(FreeNames::of(left).without(right).may_contain(left));
        let x = Name::letter('x');
        assert_eq!(FreeNames::of(x).without(x), FreeNames::NONE);
    }
}
