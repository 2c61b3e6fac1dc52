//! Sets of permissions, as bits.

use std::fmt::{self, Display};
use std::ops::{BitAnd, BitOr, Sub};
use std::sync::{Mutex, PoisonError};

use crate::separated;

/// `R`. The letters `a` to `z` have fixed bits, and other names take the rest as they turn up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Permissions(u128);

const LETTERS: usize = 26;

static OTHER_NAMES: Mutex<Vec<String>> = Mutex::new(Vec::new());

impl Permissions {
    pub const NONE: Permissions = Permissions(0);

    /// How many permissions may have a name that is not a letter.
    pub const MAX_NAMES: usize = u128::BITS as usize - LETTERS;

    /// The set that has `a` if bit 0 is set, `b` if bit 1 is, and so on.
    pub const fn letters(bits: u16) -> Permissions {
        Permissions(bits as u128)
    }

    /// The set of one permission; `None` past [`Self::MAX_NAMES`].
    pub fn named(name: &str) -> Option<Permissions> {
        if let [letter @ b'a'..=b'z'] = name.as_bytes() {
            return Some(Permissions(1 << (letter - b'a')));
        }
        let mut names = OTHER_NAMES.lock().unwrap_or_else(PoisonError::into_inner);
        let index = names.iter().position(|known| known == name).unwrap_or(names.len());
        if index == names.len() && index < Self::MAX_NAMES {
            names.push(name.to_owned());
        }
        (index < Self::MAX_NAMES).then(|| Permissions(1 << (LETTERS + index)))
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    #[inline]
    pub fn is_subset(self, other: Permissions) -> bool {
        (self - other).is_empty()
    }

    #[inline]
    pub fn len(self) -> usize {
        self.0.count_ones() as usize
    }

    /// Each member, as a set of its own.
    #[inline]
    pub fn each(self) -> impl Iterator<Item = Permissions> + Clone {
        let nonzero = |bits: u128| (bits != 0).then_some(bits);
        let rests = std::iter::successors(nonzero(self.0), move |bits| nonzero(bits & (bits - 1)));
        rests.map(|bits| Permissions(bits & bits.wrapping_neg()))
    }

    /// The name of the first member.
    pub fn name(self) -> String {
        match self.index().checked_sub(LETTERS) {
            None => char::from(b'a' + self.index() as u8).to_string(),
            Some(index) => {
                OTHER_NAMES.lock().unwrap_or_else(PoisonError::into_inner)[index].clone()
            }
        }
    }

    /// A small number that stands for the first member.
    #[inline]
    pub fn index(self) -> usize {
        self.0.trailing_zeros() as usize
    }
}

impl BitOr for Permissions {
    type Output = Permissions;

    #[inline]
    fn bitor(self, other: Permissions) -> Permissions {
        Permissions(self.0 | other.0)
    }
}

impl BitAnd for Permissions {
    type Output = Permissions;

    #[inline]
    fn bitand(self, other: Permissions) -> Permissions {
        Permissions(self.0 & other.0)
    }
}

impl Sub for Permissions {
    type Output = Permissions;

    #[inline]
    fn sub(self, other: Permissions) -> Permissions {
        Permissions(self.0 & !other.0)
    }
}

impl Display for Permissions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut names: Vec<_> = self.each().map(Permissions::name).collect();
        names.sort_unstable();
        write!(f, "{{{}}}", separated(&names, ", "))
    }
}
