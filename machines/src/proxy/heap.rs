//! Heaps, for every machine's kind of value, and the states that runs end in.

use std::collections::HashMap;

use super::primitives::SHOWN_BYTES;
use super::{Constant, Raw, Term};
use crate::{ArenaVec, Lab, Outcome, Run, clipped};

const KEY: &str = "expected a constant or a record as the key";

/// All terms of a last state together may be about this many times as large as one term may.
const TERMS_IN_A_STATE: usize = 16;

/// So many fields of a record are searched in order. Later ones are looked up.
const FIRST_FIELDS: usize = 32;

/// The fields of a record, in the order in which they were first set.
pub type Record<'a, V> = ArenaVec<'a, (Raw<'a>, V)>;

#[derive(Clone)]
pub struct Heap<'a, V> {
    lab: &'a Lab,
    records: Vec<Record<'a, V>>,
    /// For an address and a key, the place of a field that is not among the first.
    later_fields: HashMap<(usize, Raw<'a>), usize>,
}

/// `H, v`; or, if the run is stuck, just `H`.
#[derive(Clone, PartialEq)]
pub struct State<'a> {
    pub value: Option<Term<'a>>,
    pub heap: Heap<'a, Term<'a>>,
}

impl<'a, V: Copy> Heap<'a, V> {
    pub fn new(lab: &'a Lab) -> Self {
        Heap { lab, records: Vec::new(), later_fields: HashMap::new() }
    }

    pub fn records(&self) -> &[Record<'a, V>] {
        &self.records
    }

    /// A new record. Of two equal keys, the later counts. A key must be an index.
    pub fn alloc(
        &mut self,
        fields: impl Iterator<Item = (Option<Raw<'a>>, V)>,
    ) -> Result<u32, Outcome> {
        let mut record = self.lab.vec();
        record.reserve_exact(fields.size_hint().0);
        let fresh = self.records.len();
        self.records.push(record);
        for (key, value) in fields {
            let Some(key) = key.filter(|&key| key != Raw::Function) else {
                let given = if key.is_some() { "a function" } else { "a proxy" };
                self.lab.explain(|f| write!(f, "ALLOC: {KEY}, given {given}"));
                self.records.pop();
                self.later_fields.retain(|&(a, _), _| a != fresh);
                return Err(Outcome::Stuck);
            };
            self.write(fresh, key, value);
        }
        Ok(fresh as u32)
    }

    /// `H(a)(i)`, if it is defined. Stuck unless these are an address and an index.
    pub fn get(&self, record: Raw<'a>, key: Raw<'a>) -> Result<Option<V>, Outcome> {
        let a = self.address("GET", record, key)?;
        Ok(self.place(a, key).map(|place| self.records[a][place].1))
    }

    /// `H[a, i := v]`.
    pub fn set(&mut self, record: Raw<'a>, key: Raw<'a>, value: V) -> Result<(), Outcome> {
        let a = self.address("SET", record, key)?;
        self.write(a, key, value);
        Ok(())
    }

    /// The side conditions of `rule`: `record` is an address, and `key` is an index.
    #[inline]
    fn address(&self, rule: &str, record: Raw<'a>, key: Raw<'a>) -> Result<usize, Outcome> {
        match (record, key) {
            (Raw::Address(_), Raw::Function) => {
                self.lab.explain(|f| write!(f, "{rule}: {KEY}, given a function"));
            }
            (Raw::Address(a), _) => return Ok(a as usize),
            _ => self.lab.explain(|f| {
                let key = clipped(key, SHOWN_BYTES);
                write!(f, "{rule} of {key}: expected a record or a proxy, given {record}")
            }),
        }
        Err(Outcome::Stuck)
    }

    /// Where the record at `a` has `key`.
    #[inline]
    fn place(&self, a: usize, key: Raw<'a>) -> Option<usize> {
        let record = &self.records[a];
        match record.iter().take(FIRST_FIELDS).position(|(known, _)| *known == key) {
            None if record.len() > FIRST_FIELDS => self.later_fields.get(&(a, key)).copied(),
            place => place,
        }
    }

    fn write(&mut self, a: usize, key: Raw<'a>, value: V) {
        if let Some(place) = self.place(a, key) {
            self.records[a][place].1 = value;
            return;
        }
        let record = &mut self.records[a];
        if record.len() >= FIRST_FIELDS {
            self.later_fields.insert((a, key), record.len());
        }
        record.push((key, value));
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
        let mut unload_within_limit = |key_size: usize, value| {
            let term = unload(value)?;
            total_size += key_size + term.size();
            self.lab.fits(total_size / TERMS_IN_A_STATE + term.size())?;
            Ok(term)
        };
        let mut records = Vec::with_capacity(self.records.len());
        for record in self.records() {
            let mut fields = self.lab.vec();
            fields.reserve_exact(record.len());
            for &(key, value) in record {
                let key_size = if let Raw::Constant(c) = key { c.size() - 1 } else { 0 };
                fields.push((key, unload_within_limit(key_size as usize, value)?));
            }
            records.push(fields);
        }
        let heap = Heap { lab: self.lab, records, later_fields: self.later_fields.clone() };
        let value = value.map(|value| unload_within_limit(0, value)).transpose()?;
        Ok(State { value, heap })
    }
}

impl<V: Copy + PartialEq> PartialEq for Heap<'_, V> {
    fn eq(&self, other: &Self) -> bool {
        self.records == other.records
    }
}
