//! Simplifications for the shrinker that cutting text cannot give. They need not keep the meaning.

use std::cell::Cell;

use semoracle_machines::objects::{Abs, Config, Kind, Loc, Object, Store, Term};
use semoracle_machines::{Lab, deep};

/// `term` with one binding inlined, or one select or update of a literal carried out.
pub fn of<'a>(lab: &'a Lab, term: Term<'a>) -> Vec<Term<'a>> {
    let mut all = Vec::from_iter(at_root(lab, term));
    let mut position = 0;
    term.kind.for_each_child(|_, child| {
        let simpler = deep(|| of(lab, child)).into_iter();
        all.extend(simpler.map(|new| with_child(lab, term, position, new)));
        position += 1;
    });
    all
}

fn at_root<'a>(lab: &'a Lab, term: Term<'a>) -> Option<Term<'a>> {
    Some(match term.kind {
        Kind::Let(a, b) => b.instantiate(lab, a),
        Kind::Apply(b, a) => Kind::Let(a, b.function()?).term(lab),
        Kind::Select(a, at) => {
            let Kind::Object(o) = a.kind else { return None };
            o[at.position(o)?].code.instantiate(lab, Kind::Object(&[]).term(lab))
        }
        Kind::Update(a, at, b) => {
            let Kind::Object(o) = a.kind else { return None };
            let updated = lab.copy(o);
            updated[at.position(o)?].code = b;
            Kind::Object(updated).term(lab)
        }
        _ => return None,
    })
}

fn with_child<'a>(lab: &'a Lab, term: Term<'a>, position: usize, new: Term<'a>) -> Term<'a> {
    let next = Cell::new(0);
    let pick = |old| if next.replace(next.get() + 1) == position { new } else { old };
    term.kind.map(lab, pick, |b| Abs { body: pick(b.body), ..b }).term(lab)
}

/// For each location: `c` with the object written out in its place, and `c` with that location
/// renumbered to the first.
pub fn without_location<'a>(lab: &'a Lab, c: &Config<'a>) -> impl Iterator<Item = Config<'a>> {
    let all = c.store.iter().flat_map(move |(loc, object)| {
        let empty = Kind::Object(&[]).term(lab);
        let literal = replace(lab, Kind::Object(object).term(lab), loc, empty);
        let first = Kind::Loc(Loc(0)).term(lab);
        let mut renumbered = rewire(lab, c, loc, first);
        let moved = object_of(replace(lab, Kind::Object(object).term(lab), loc, first));
        renumbered.store.set(Loc(0), moved);
        [rewire(lab, c, loc, literal), renumbered]
    });
    all.collect::<Vec<_>>().into_iter()
}

/// `c` without `loc`, and with `new` wherever it was mentioned.
fn rewire<'a>(lab: &'a Lab, c: &Config<'a>, loc: Loc, new: Term<'a>) -> Config<'a> {
    let mut store = Store::new(lab);
    for (other, object) in c.store.iter().filter(|&(other, _)| other != loc) {
        store.set(other, object_of(replace(lab, Kind::Object(object).term(lab), loc, new)));
    }
    Config { term: replace(lab, c.term, loc, new), store }
}

fn object_of(literal: Term<'_>) -> Object<'_> {
    if let Kind::Object(object) = literal.kind { object } else { &[] }
}

fn replace<'a>(lab: &'a Lab, term: Term<'a>, loc: Loc, new: Term<'a>) -> Term<'a> {
    term.replace(lab, &|a| (a.loc() == Some(loc)).then_some(new))
}
