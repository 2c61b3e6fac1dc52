//! The rule that generates structural equivalence, `c ≡w d` (section 2.2).
//!
//! [`equivalent`](super::equality::equivalent) decides that relation, and shares no code with this.

pub mod mutants;

use super::{Abs, Config, Kind, Loc, Method, Object, Store, Term};
use crate::Lab;

/// Renaming as the paper gives it.
pub struct Paper;

impl Rules for Paper {}

/// `{new/old}`.
#[derive(Clone, Copy)]
pub struct Renaming {
    pub old: Loc,
    pub new: Loc,
}

impl Renaming {
    /// `{old/new}`.
    pub fn inverse(self) -> Renaming {
        Renaming { old: self.new, new: self.old }
    }
}

/// (Struct Rename), and the substitutions of its conclusion.
pub trait Rules: Sync {
    /// (Struct Rename): a location of the store becomes a fresh one. The caller keeps out of `w`.
    fn config<'a>(&self, lab: &'a Lab, c: &Config<'a>, by: Renaming) -> Option<Config<'a>> {
        if !c.store.has(by.old) || c.store.has(by.new) {
            return None;
        }
        let mut store = Store::new(lab);
        for (loc, o) in c.store.iter() {
            store.set(if loc == by.old { by.new } else { loc }, self.object(lab, o, by));
        }
        Some(Config { term: self.term(lab, c.term, by), store })
    }

    /// `o{new/old}`, for a stored object.
    fn object<'a>(&self, lab: &'a Lab, o: Object<'a>, by: Renaming) -> Object<'a> {
        let rename = |b: Abs<'a>| Abs { body: self.term(lab, b.body, by), ..b };
        lab.collect(o.iter().map(|m| Method { code: rename(m.code), ..*m }))
    }

    /// `a{new/old}`.
    fn term<'a>(&self, lab: &'a Lab, a: Term<'a>, by: Renaming) -> Term<'a> {
        a.replace(lab, &|part| (part.loc() == Some(by.old)).then(|| Kind::Loc(by.new).term(lab)))
    }
}
