//! What rules can compute without a rule.

use semoracle_kernel::Limit;

use super::{Terms, entries};
use crate::language::Class;
use crate::model::{Operation, Test};
use crate::name::Name;
use crate::term::{Body, NOTHING, Term, head};

/// Why an operation has no result.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Undefined {
    /// There is none, as for a key that a map lacks.
    Truly,
    Past(Limit),
}

type Computed<'a> = Result<Term<'a>, Undefined>;

const LONGEST_TEXT: usize = 1 << 20;

impl<'a> Terms<'a> {
    /// Only the values of maps may have unknowns.
    #[inline]
    pub fn compute(&self, operation: Operation, given: &[Term<'a>]) -> Computed<'a> {
        let set = |members: &mut dyn Iterator<Item = Term<'a>>| {
            self.map_of(members.map(|member| (member, &NOTHING)))
        };
        let has = |map, (key, _): &(Term<'a>, Term<'a>)| self.lookup(map, key).is_some();
        Ok(match (operation, given) {
            (Operation::Lookup, &[map, key]) => self.lookup(map, key).ok_or(Undefined::Truly)?,
            (Operation::Update, &[map, key, value]) => self.update(map, key, value),
            (Operation::UpdateAll, &[map, keys, values])
                if keys.parts().len() == values.parts().len() =>
            {
                keys.parts()
                    .iter()
                    .zip(values.parts())
                    .fold(map, |map, (key, value)| self.update(map, key, value))
            }
            (Operation::Remove, &[map, key]) => self.remove(map, key),
            (Operation::Substitute, &[term, names, values]) => {
                self.substitute_checked(term, names, values)?
            }
            (Operation::SetOf, &[items]) => set(&mut items.parts().iter().copied()),
            (Operation::Union, &[left, right]) => {
                entries(right).fold(left, |map, (key, value)| self.update(map, key, value))
            }
            (Operation::Intersection, &[left, right]) => {
                self.map_of(entries(left).filter(|entry| has(right, entry)))
            }
            (Operation::Difference, &[left, right]) => {
                self.map_of(entries(left).filter(|entry| !has(right, entry)))
            }
            (Operation::Domain, &[map]) => set(&mut entries(map).map(|(key, _)| key)),
            (Operation::FreeNames(sort), &[term])
                if term.marks & self.language.marks_of(sort) == 0 =>
            {
                self.constant(head::EMPTY_MAP)
            }
            (Operation::FreeNames(sort), &[term]) => {
                set(&mut self.free_names(term, |name| name.sort() == sort).into_iter())
            }
            (Operation::Length, &[term]) => self.integer(match term.body {
                Body::Text(text) => text.chars().count(),
                _ if term.head == head::ENTRY => term.number(),
                _ => term.parts().len(),
            } as i64),
            (Operation::Spelling, &[name]) => {
                self.text(&name.name().ok_or(Undefined::Truly)?.to_string())
            }
            (Operation::Concatenate, &[left, right]) => match (left.body, right.body) {
                (Body::Text(left), Body::Text(right))
                    if left.len() + right.len() > LONGEST_TEXT =>
                {
                    return Err(Undefined::Past(Limit::Size));
                }
                (Body::Text(left), Body::Text(right)) => {
                    self.spend((left.len() + right.len()) as u64 / 16);
                    self.text(&[left, right].concat())
                }
                _ => return Err(Undefined::Truly),
            },
            (_, &[left, right]) => {
                let (left, right) = left.integer().zip(right.integer()).ok_or(Undefined::Truly)?;
                self.integer(arithmetic(operation, left, right)?)
            }
            _ => return Err(Undefined::Truly),
        })
    }

    /// A result that is of no sort, as when a term lands where only a name can be, is undefined.
    #[inline]
    fn substitute_checked(
        &self,
        term: Term<'a>,
        names: Term<'a>,
        values: Term<'a>,
    ) -> Computed<'a> {
        let result = match names.head {
            head::NAME => self.substitute(term, names, values),
            _ => self.substitute_at_once(term, names.parts(), values.parts())?,
        };
        if result.size as usize > self.lab.limits().size {
            return Err(Undefined::Past(Limit::Size));
        }
        let is_sorted = result.classes & term.classes & self.language.tables.carriers != 0;
        if is_sorted { Ok(result) } else { Err(Undefined::Truly) }
    }

    fn substitute_at_once(
        &self,
        mut term: Term<'a>,
        names: &[Term<'a>],
        values: &[Term<'a>],
    ) -> Computed<'a> {
        if names.len() != values.len() {
            return Err(Undefined::Truly);
        }
        // By way of new names, so that no value is substituted into. The last of equal names wins.
        let mut pairs = Vec::new();
        for (name, value) in names.iter().zip(values).rev() {
            let new = self.new_name(name.name().ok_or(Undefined::Truly)?);
            term = self.substitute(term, name, new);
            pairs.push((new, value));
        }
        Ok(pairs.into_iter().fold(term, |term, (new, value)| self.substitute(term, new, value)))
    }

    #[inline]
    pub(crate) fn test(&self, test: Test, left: Term<'a>, right: Term<'a>) -> bool {
        let numbers = left.integer().zip(right.integer());
        match test {
            Test::Less => numbers.is_some_and(|(left, right)| left < right),
            Test::AtMost => numbers.is_some_and(|(left, right)| left <= right),
            Test::Differ => !self.equal(left, right),
            Test::Lacks => self.lookup(right, left).is_none(),
            Test::Subset => entries(left).all(|(key, value)| {
                self.lookup(right, key).is_some_and(|other| self.equal(value, other))
            }),
        }
    }

    /// The first of `l1`, `l2`, … that is free in none of `known`.
    pub(crate) fn fresh(&self, sort: Class, first: Name, known: &[Term<'a>]) -> Term<'a> {
        let ready = &self.language.tables.names[sort];
        let marks = known.iter().fold(0, |marks, term| marks | term.marks);
        let start = known.iter().map(|term| self.numbered_keys(term, first)).max().unwrap_or(0);
        for number in start + 1.. {
            let name = first.numbered(number);
            let node = match ready.get(number as usize - 1) {
                Some(node) if node.name() == Some(name) => node,
                _ => self.name(name),
            };
            if marks & node.marks == 0 || !known.iter().any(|term| self.is_free(node, term)) {
                return node;
            }
        }
        &NOTHING
    }

    /// `n` if the keys of this map are just `l1` to `ln`, as those of a store mostly are.
    fn numbered_keys(&self, map: Term<'a>, first: Name) -> u32 {
        let end = |side: usize| {
            let mut entry = map;
            while entry.parts()[side].head == head::ENTRY {
                entry = entry.parts()[side];
            }
            entry.parts()[0].name()
        };
        let count = map.number() as u32;
        let is_numbered = map.head == head::ENTRY
            && !map.has_made_name()
            && end(2) == Some(first.numbered(1))
            && end(3) == Some(first.numbered(count));
        if is_numbered { count } else { 0 }
    }
}

/// Division rounds down, and a remainder has the sign of the divisor.
fn arithmetic(operation: Operation, left: i64, right: i64) -> Result<i64, Undefined> {
    let (left, right) = (i128::from(left), i128::from(right));
    let quotient = || match right {
        0 => Err(Undefined::Truly),
        1.. => Ok(left.div_euclid(right)),
        _ => Ok((-left).div_euclid(-right)),
    };
    let result = match operation {
        Operation::Add => left + right,
        Operation::Subtract => left - right,
        Operation::Multiply => left * right,
        Operation::Divide => quotient()?,
        Operation::Remainder => left - right * quotient()?,
        _ => return Err(Undefined::Truly),
    };
    result.try_into().map_err(|_| Undefined::Past(Limit::Number))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn division_rounds_down() {
        for (left, right, quotient, rest) in
            [(7, 2, 3, 1), (-7, 2, -4, 1), (7, -2, -4, -1), (-7, -2, 3, -1)]
        {
            assert_eq!(arithmetic(Operation::Divide, left, right), Ok(quotient));
            assert_eq!(arithmetic(Operation::Remainder, left, right), Ok(rest));
        }
        assert_eq!(arithmetic(Operation::Divide, 1, 0), Err(Undefined::Truly));
        assert_eq!(
            arithmetic(Operation::Divide, i64::MIN, -1),
            Err(Undefined::Past(Limit::Number))
        );
    }
}
