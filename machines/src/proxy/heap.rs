//! Heaps, for every machine's kind of value, and the states that runs end in.

use super::{Constant, Raw, Term};
use crate::{ArenaVec, Lab, Outcome, Run};

/// All terms of a last state together may be about this many times as large as one term may.
const TERMS_IN_A_STATE: usize = 16;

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
        let record = self.records[address(record)?];
        let key = index(key)?;
        Ok(record.iter().find(|(known, _)| *known == key).map(|&(_, value)| value))
    }

    /// `H[a, i := v]`. The record is copied, because earlier states may share it.
    pub fn set(&mut self, record: Raw<'a>, key: Raw<'a>, value: V) -> Result<(), Outcome> {
        let record = &mut self.records[address(record)?];
        let key = index(key)?;
        let position = record.iter().position(|(known, _)| *known == key).unwrap_or(record.len());
        let fields = (0..record.len().max(position + 1))
            .map(|index| if index == position { (key, value) } else { record[index] });
        *record = self.lab.collect(fields);
        Ok(())
    }

    /// The field called `name` of the first record that has one. Extensions keep their state so.
    pub fn find(&self, name: &str) -> Option<V> {
        let is_named = |key| matches!(key, Raw::Constant(Constant::String(known)) if known == name);
        let mut fields = self.records.iter().flat_map(|record| record.iter());
        fields.find(|&&(key, _)| is_named(key)).map(|&(_, value)| value)
    }

    /// The run that took `steps` to `result`, with each value as the term that `unload` gives.
    pub fn end(
        &self,
        result: Result<V, Outcome>,
        steps: u64,
        unload: impl FnMut(V) -> Result<Term<'a>, Outcome>,
    ) -> Run<State<'a>> {
        let outcome = result.err().unwrap_or(Outcome::Value);
        let last_heap = outcome.ended().then_some(self);
        Run { outcome, steps, answer: last_heap }.unload(|heap| heap.state(result.ok(), unload))
    }

    fn state(
        &self,
        value: Option<V>,
        mut unload: impl FnMut(V) -> Result<Term<'a>, Outcome>,
    ) -> Result<State<'a>, Outcome> {
        let mut total_size = 0;
        let mut unload_within_limit = |value| {
            let term = unload(value)?;
            total_size += term.size();
            self.lab.fits(total_size / TERMS_IN_A_STATE + term.size())?;
            Ok(term)
        };
        let mut heap = Heap::new(self.lab);
        for record in self.records() {
            let fields = record.iter().map(|&(key, value)| Ok((key, unload_within_limit(value)?)));
            heap.records.push(self.lab.try_collect(fields)?);
        }
        let value = value.map(unload_within_limit).transpose()?;
        Ok(State { value, heap })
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
