//! The names by which a paper asks for one figure.

use std::collections::HashSet;

pub struct Ids<'c> {
    calculus: &'c str,
    taken: HashSet<String>,
}

impl<'c> Ids<'c> {
    pub fn new(calculus: &'c str) -> Ids<'c> {
        Ids { calculus, taken: HashSet::new() }
    }

    /// `CALCULUS/kind/name`, with a number after it if that is taken. `name` may be empty.
    pub fn add(&mut self, kind: &str, name: &str) -> String {
        let is_plain = |c: char| c.is_alphanumeric() || "_.".contains(c);
        let words: Vec<_> = name.split(|c| !is_plain(c)).filter(|word| !word.is_empty()).collect();
        let slash = if words.is_empty() { "" } else { "/" };
        let wanted = format!("{}/{kind}{slash}{}", self.calculus, words.join("-"));
        let mut id = wanted.clone();
        let mut number = 1;
        while !self.taken.insert(id.clone()) {
            number += 1;
            id = format!("{wanted}-{number}");
        }
        id
    }
}
