//! Telling values from other expressions without walking a long list at every step.

use std::collections::HashMap;
use std::hash::{BuildHasherDefault, Hasher};

use crate::deep;
use crate::marks::{Expr, Kind, Node};

/// Up to this size, walking a pair costs less than remembering it.
const SMALL: usize = 12;

/// Whether each large `cons` seen so far is a value, by its address in the arena.
#[derive(Default)]
pub struct Values<'a>(HashMap<*const Node<'a>, bool, BuildHasherDefault<AddressHasher>>);

impl<'a> Values<'a> {
    /// `v ::= atom | (lambda (x ...) C) | (cons v v)`
    #[inline(always)]
    pub fn contains(&mut self, expr: Expr<'a>) -> bool {
        match expr.kind {
            Kind::Atom(_) | Kind::Lambda(..) => true,
            Kind::Cons(first, rest) => self.contains_pair(expr, first, rest),
            _ => false,
        }
    }

    fn contains_pair(&mut self, pair: Expr<'a>, first: Expr<'a>, rest: Expr<'a>) -> bool {
        if pair.size() <= SMALL {
            return self.contains(first) && self.contains(rest);
        }
        if let Some(&known) = self.0.get(&std::ptr::from_ref(pair)) {
            return known;
        }
        let is_value = deep(|| self.contains(first) && self.contains(rest));
        self.0.insert(pair, is_value);
        is_value
    }
}

#[derive(Default)]
struct AddressHasher(u64);

impl Hasher for AddressHasher {
    fn write(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.write_usize(byte.into());
        }
    }

    #[inline]
    fn write_usize(&mut self, address: usize) {
        self.0 = (self.0 ^ address as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(26);
    }

    #[inline]
    fn finish(&self) -> u64 {
        self.0
    }
}
