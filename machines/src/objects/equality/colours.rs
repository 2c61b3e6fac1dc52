//! Colour refinement: locations that an isomorphism could pair get the same colour.

use std::collections::HashSet;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};

use super::Matcher;
use crate::objects::{Loc, Object, Store};

/// Colours only prune a search, so they need not be the finest possible.
const MAX_ROUNDS: usize = 32;

/// A colour for each location of two stores, the left one first.
pub(super) struct Colours {
    colours: Vec<u64>,
    left_extent: usize,
    work: usize,
}

/// An occurrence of one location in the object at another. Both are indexes of colours.
struct Pointer {
    from: usize,
    /// How many locations occur before it in the object.
    place: usize,
    to: usize,
}

impl Colours {
    /// Each of `pairs` starts with a colour of its own, and the rest with that of their shape.
    pub fn refined<'a>((left, right): (&Store<'a>, &Store<'a>), pairs: &[(Loc, Loc)]) -> Colours {
        let left_extent = left.extent();
        let mut colours = vec![0; left_extent + right.extent()];
        let mut shapes = Vec::new();
        let mut pointers = Vec::new();
        for (offset, store) in [(0, left), (left_extent, right)] {
            for (loc, object) in store.iter() {
                let from = offset + loc.0 as usize;
                colours[from] = hash(("shape", shape_number(&mut shapes, object)));
                for (place, to) in locations_in(object).into_iter().enumerate() {
                    if store.has(to) {
                        pointers.push(Pointer { from, place, to: offset + to.0 as usize });
                    }
                }
            }
        }
        for (number, (left, right)) in pairs.iter().enumerate() {
            colours[left.0 as usize] = hash(("pair", number));
            colours[left_extent + right.0 as usize] = hash(("pair", number));
        }
        let mut work = colours.len() * shapes.len();
        // Each round mixes the colours of a location's neighbours into its own, until that tells
        // no more locations apart. A sum does not depend on the order of the pointers.
        for _ in 0..MAX_ROUNDS {
            let mut next = colours.clone();
            for &Pointer { from, place, to } in &pointers {
                next[from] = next[from].wrapping_add(hash(("to", place, colours[to])));
                next[to] = next[to].wrapping_add(hash(("from", place, colours[from])));
            }
            work += colours.len() + pointers.len();
            if distinct(&next) == distinct(&colours) {
                break;
            }
            colours = next;
        }
        Colours { colours, left_extent, work }
    }

    pub fn are_alike(&self, left: Loc, right: Loc) -> bool {
        self.colours[left.0 as usize] == self.colours[self.left_extent + right.0 as usize]
    }

    /// Whether both stores have as many locations of each colour.
    pub fn are_balanced(&self) -> bool {
        let sorted = |colours: &[u64]| {
            let mut used: Vec<_> = colours.iter().copied().filter(|&colour| colour != 0).collect();
            used.sort_unstable();
            used
        };
        let (left, right) = self.colours.split_at(self.left_extent);
        sorted(left) == sorted(right)
    }

    /// About how many steps the colouring took.
    pub fn work(&self) -> usize {
        self.work
    }
}

/// Each occurrence of a location in `object`, from left to right.
fn locations_in(object: Object<'_>) -> Vec<Loc> {
    let mut locations = Vec::new();
    for method in object {
        method.code.body.for_each_loc(&mut |loc| locations.push(loc));
    }
    locations
}

/// Numbers objects by what they are when all locations count as one.
fn shape_number<'a>(shapes: &mut Vec<Object<'a>>, object: Object<'a>) -> usize {
    if let Some(number) = shapes.iter().position(|shape| AnyLocations.objects(shape, object, None))
    {
        return number;
    }
    shapes.push(object);
    shapes.len() - 1
}

struct AnyLocations;

impl Matcher for AnyLocations {
    const IS_REFLEXIVE: bool = true;

    fn locations(&mut self, _: Loc, _: Loc) -> bool {
        true
    }
}

fn distinct(colours: &[u64]) -> usize {
    colours.iter().collect::<HashSet<_>>().len()
}

fn hash(value: impl Hash) -> u64 {
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
