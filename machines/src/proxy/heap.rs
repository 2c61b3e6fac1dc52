//! Heaps, for every machine's kind of value, and the states that runs end in.

use super::{Constant, Raw, Term};
use crate::{ArenaVec, Lab, Outcome, Run};

/// The fields of a record, in the order in which they were first set.
pub type Record<'a, V> = &'a [(Raw<'a>, V)];

#[derive(Clone)]
pub struct Heap<'a, V> {
    lab: &'a Lab,
    records: ArenaVec<'a, Record<'a, V>>,
}

/// `H, v`; or, if the run is stuck, just `H`.
#[derive(Clone, PartialEq)]
pub struct State<'a> {
    pub value: Option<Term<'a>>,
    pub heap: Heap<'a, Term<'a>>,
}

impl<'a, V: Copy> Heap<'a, V> {
    pub fn new(lab: &'a Lab) -> Self {
        Heap { lab, records: lab.vec() }
    }

    pub fn records(&self) -> &[Record<'a, V>] {
        &self.records
    }

    /// A new record. Of two equal keys, the later counts. A key must be an index.
    pub fn alloc(
        &mut self,
        fields: impl Iterator<Item = (Option<Raw<'a>>, V)>,
    ) -> Result<u32, Outcome> {
        let mut record = self.lab.vec::<(Raw<'a>, V)>();
        for (key, value) in fields {
            let key = index(key.ok_or(Outcome::Stuck)?)?;
            match record.iter_mut().find(|(known, _)| *known == key) {
                Some(field) => field.1 = value,
                None => record.push((key, value)),
            }
        }
        self.records.push(record.into_bump_slice());
        Ok(self.records.len() as u32 - 1)
    }

    /// `H(a)(i)`, if it is defined. Stuck unless these are an address and an index.
    pub fn get(&self, record: Raw<'a>, key: Raw<'a>) -> Result<Option<V>, Outcome> {
        let (record, key) = (self.records[address(record)?], index(key)?);
        Ok(record.iter().find(|(known, _)| *known == key).map(|&(_, value)| value))
    }

    pub fn set(&mut self, record: Raw<'a>, key: Raw<'a>, value: V) -> Result<(), Outcome> {
        let (record, key) = (&mut self.records[address(record)?], index(key)?);
        let position = record.iter().position(|(known, _)| *known == key).unwrap_or(record.len());
        let fields = (0..record.len().max(position + 1))
            .map(|index| if index == position { (key, value) } else { record[index] });
        *record = self.lab.collect(fields);
        Ok(())
    }

    /// The field called `name` of the first record that has one. Extensions keep their state so.
    pub fn find(&self, name: &str) -> Option<V> {
        let mut fields = self.records.iter().flat_map(|record| record.iter());
        fields
            .find(
                |(key, _)| matches!(key, Raw::Constant(Constant::String(known)) if *known == name),
            )
            .map(|&(_, value)| value)
    }

    /// The run that took `steps` to `result`, with each value as the term that `unload` gives.
    pub fn end(
        &self,
        result: Result<V, Outcome>,
        steps: u64,
        mut unload: impl FnMut(V) -> Result<Term<'a>, Outcome>,
    ) -> Run<State<'a>> {
        let outcome = result.err().unwrap_or(Outcome::Value);
        Run { outcome, steps, answer: outcome.ended().then_some(()) }.unload(|()| {
            let (mut heap, mut size) = (Heap::new(self.lab), 0);
            let mut unload = |value| {
                let term = unload(value)?;
                size += term.size();
                self.lab.fits(size / 16 + term.size()).map(|()| term)
            };
            for record in self.records() {
                heap.records.push(
                    self.lab.try_collect(
                        record.iter().map(|&(key, value)| Ok((key, unload(value)?))),
                    )?,
                );
            }
            Ok(State { value: result.ok().map(unload).transpose()?, heap })
        })
    }
}

impl<V: Copy + PartialEq> PartialEq for Heap<'_, V> {
    fn eq(&self, other: &Self) -> bool {
        self.records.len() == other.records.len()
            && self.records.iter().zip(&other.records).all(|(a, b)| std::ptr::eq(*a, *b) || a == b)
    }
}

fn address(record: Raw<'_>) -> Result<usize, Outcome> {
    if let Raw::Address(a) = record { Ok(a as usize) } else { Err(Outcome::Stuck) }
}

fn index(key: Raw<'_>) -> Result<Raw<'_>, Outcome> {
    if key == Raw::Function { Err(Outcome::Stuck) } else { Ok(key) }
}
