//! Closures, environments and stores.

use std::fmt::{self, Display, Formatter};

use crate::sec::{Function, Kind, Term};
use crate::{ArenaVec, Lab, Name, Outcome, deep, separated};

/// `⟨closure: λ f x. M, ρ⟩`.
#[derive(Clone, Copy, PartialEq)]
pub struct Closure<'a> {
    pub function: &'a Function<'a>,
    pub env: Env<'a>,
}

/// `ρ`. Each name occurs once.
#[derive(Clone, Copy, PartialEq)]
pub struct Env<'a>(pub &'a [(Name, Location)]);

/// A place in the store, counted from 0.
pub type Location = u32;

/// `σ`. A location that was collected is not used again.
#[derive(Clone, PartialEq)]
pub struct Store<'a>(ArenaVec<'a, Option<Closure<'a>>>);

impl Closure<'_> {
    pub fn space(self) -> usize {
        1 + self.env.len()
    }
}

impl<'a> Env<'a> {
    pub const EMPTY: Env<'a> = Env(&[]);

    /// `|dom(ρ)|`.
    pub(crate) fn len(self) -> usize {
        self.0.len()
    }
}

impl<'a> Store<'a> {
    #[inline]
    pub fn new(lab: &'a Lab) -> Self {
        Store(lab.vec())
    }

    /// The store with these cells.
    pub fn of(lab: &'a Lab, cells: &[Closure<'a>]) -> Self {
        let mut store = Store::new(lab);
        store.0.extend(cells.iter().copied().map(Some));
        store
    }

    /// `σ(α)`, unless it was collected.
    pub fn at(&self, location: Location) -> Option<Closure<'a>> {
        self.0[location as usize]
    }

    /// `σ(ρ(x))`.
    #[inline]
    pub fn get(&self, env: Env<'a>, x: Name) -> Option<Closure<'a>> {
        let &(_, location) = env.0.iter().find(|(y, _)| *y == x)?;
        self.0[location as usize]
    }

    /// `ρ[x ↦ α]`, with `V` at the fresh location `α`. A function with no name binds none.
    #[inline]
    pub fn bind(&mut self, lab: &'a Lab, env: Env<'a>, x: Name, v: Closure<'a>) -> Env<'a> {
        if x == Name::UNUSED {
            return env;
        }
        let binding = (x, self.0.len() as Location);
        self.0.push(Some(v));
        let place = env.0.iter().position(|(y, _)| *y == x).unwrap_or(env.len());
        let entry = |index| if index == place { binding } else { env.0[index] };
        Env(lab.collect((0..env.len().max(place + 1)).map(entry)))
    }

    /// Removes all that `roots` do not reach, and tells whether there was any.
    pub fn collect(&mut self, mut roots: Vec<Env<'a>>) -> bool {
        let mut is_live = vec![false; self.0.len()];
        while let Some(env) = roots.pop() {
            for &(_, location) in env.0 {
                let was_live = std::mem::replace(&mut is_live[location as usize], true);
                if !was_live && let Some(v) = self.0[location as usize] {
                    roots.push(v.env);
                }
            }
        }
        let mut has_removed = false;
        for (slot, is_live) in self.0.iter_mut().zip(is_live) {
            if !is_live {
                has_removed |= slot.take().is_some();
            }
        }
        has_removed
    }

    pub fn space(&self) -> usize {
        self.0.iter().flatten().map(|v| 1 + v.space()).sum()
    }

    /// `𝒰(V, σ)`.
    pub fn unload(&self, lab: &'a Lab, v: Closure<'a>) -> Result<Term<'a>, Outcome> {
        let mut finished = lab.vec();
        finished.resize(self.0.len(), None);
        self.unload_sharing(lab, v, &mut finished)
    }

    /// `finished` has the term of each location that has been unloaded already.
    fn unload_sharing(
        &self,
        lab: &'a Lab,
        v: Closure<'a>,
        finished: &mut [Option<Term<'a>>],
    ) -> Result<Term<'a>, Outcome> {
        let open = Kind::Lambda(*v.function).term(lab);
        let mut term = open;
        for &(x, location) in v.env.0.iter().filter(|(x, _)| open.free().may_contain(*x)) {
            let value = match finished[location as usize] {
                Some(value) => value,
                None => {
                    let stored = self.0[location as usize].ok_or(Outcome::Stuck)?;
                    deep(|| self.unload_sharing(lab, stored, finished))?
                }
            };
            finished[location as usize] = Some(value);
            term = term.substitute(lab, x, value);
            lab.fits(term.size())?;
            lab.has_room()?;
        }
        Ok(term)
    }
}

impl Display for Closure<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "⟨closure: {}, {}⟩", self.function, self.env)
    }
}

impl Display for Env<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let bindings =
            self.0.iter().map(|(x, at)| fmt::from_fn(move |f| write!(f, "{x} ↦ α{}", at + 1)));
        write!(f, "[{}]", separated(bindings, ", "))
    }
}

impl Display for Store<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let live = (1..).zip(self.0.iter()).filter_map(|(at, slot)| Some((at, (*slot)?)));
        let cells = live.map(|(at, v)| fmt::from_fn(move |f| write!(f, "α{at} ↦ {v}")));
        write!(f, "[{}]", separated(cells, ", "))
    }
}
