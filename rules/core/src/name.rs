//! Names of variables, labels and locations.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::fmt;
use std::sync::{LazyLock, Mutex, PoisonError};

use crate::language::Class;

/// A spelling less its last digits, in one sort of names. Each is kept once.
#[derive(Debug)]
struct Stem {
    sort: Class,
    text: &'static str,
    hash: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct Name {
    stem: &'static Stem,
    /// One more than the number at its end, or 0 if it has none.
    suffix: u32,
    /// Tells apart the names that were made by matching a binder. It is 0 for all others.
    serial: u32,
}

impl Name {
    pub fn new(sort: Class, word: &str) -> Name {
        let letters = word.trim_end_matches(|c: char| c.is_ascii_digit());
        let digits = &word[letters.len()..];
        let is_plain = digits.len() < 9 && (digits == "0" || !digits.starts_with('0'));
        match digits.parse::<u32>() {
            Ok(number) if is_plain => Name::of_stem(sort, letters).numbered(number),
            _ => Name::of_stem(sort, word),
        }
    }

    fn of_stem(sort: Class, text: &str) -> Name {
        type Stems = HashMap<(Class, &'static str), &'static Stem>;
        static STEMS: LazyLock<Mutex<Stems>> = LazyLock::new(Mutex::default);
        let text = semoracle_kernel::intern(text);
        let mut stems = STEMS.lock().unwrap_or_else(PoisonError::into_inner);
        let stem = stems.entry((sort, text)).or_insert_with(|| {
            let hash = text.bytes().fold(sort as u32, |hash, byte| mix(hash, byte.into()));
            Box::leak(Box::new(Stem { sort, text, hash }))
        });
        Name { stem, suffix: 0, serial: 0 }
    }

    pub fn sort(self) -> Class {
        self.stem.sort
    }

    /// The same stem with `number` after it.
    pub fn numbered(self, number: u32) -> Name {
        Name { stem: self.stem, suffix: number.saturating_add(1), serial: 0 }
    }

    /// A name that differs from all others, and remembers this spelling.
    pub(crate) fn made(self, serial: u32) -> Name {
        Name { serial, ..self }
    }

    pub fn is_made(self) -> bool {
        self.serial > 0
    }

    pub(crate) fn suffix(self) -> u32 {
        self.suffix
    }

    pub(crate) fn serial(self) -> u32 {
        self.serial
    }

    /// The name that it was made from.
    pub fn original(self) -> Name {
        Name { serial: 0, ..self }
    }

    /// The same in every process. Names that are numbered in a row get numbers in a row.
    pub(crate) fn code(self) -> u32 {
        (self.stem.hash >> 8).wrapping_add(self.suffix).wrapping_add(self.serial)
    }
}

#[inline(always)]
pub(crate) fn mix(hash: u32, next: u32) -> u32 {
    (hash.rotate_left(13) ^ next).wrapping_mul(0x9E37_79B1)
}

impl PartialEq for Name {
    #[inline]
    fn eq(&self, other: &Name) -> bool {
        std::ptr::eq(self.stem, other.stem)
            && (self.suffix, self.serial) == (other.suffix, other.serial)
    }
}

impl Eq for Name {}

impl std::hash::Hash for Name {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        state.write_u32(self.code());
    }
}

impl Ord for Name {
    #[inline]
    fn cmp(&self, other: &Name) -> Ordering {
        let stems = match std::ptr::eq(self.stem, other.stem) {
            true => Ordering::Equal,
            false => (self.stem.text, self.stem.sort).cmp(&(other.stem.text, other.stem.sort)),
        };
        stems.then((self.suffix, self.serial).cmp(&(other.suffix, other.serial)))
    }
}

impl PartialOrd for Name {
    fn partial_cmp(&self, other: &Name) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// A made name prints as its original, so terms are tidied before they are shown.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.stem.text)?;
        self.suffix.checked_sub(1).map_or(Ok(()), |number| write!(f, "{number}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_prints_as_it_was_spelled() {
        for word in ["x", "x0", "x007", "l12", "x1'", "a12345678901234567890"] {
            assert_eq!(Name::new(1, word).to_string(), word);
        }
    }

    #[test]
    fn names_are_ordered_by_number_and_differ_by_sort() {
        assert!(Name::new(1, "l2") < Name::new(1, "l10"));
        assert_eq!(Name::new(1, "l").numbered(3), Name::new(1, "l3"));
        assert_ne!(Name::new(1, "l"), Name::new(2, "l"));
    }
}
