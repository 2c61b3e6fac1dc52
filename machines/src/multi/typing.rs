//! The typing rules of Figure 1 and section 2.1. `↑` has every type, so they need inference.

use super::scope::Scope;
use super::{Kind, Language, Term, Type};
use crate::unify::{Known, Slot, Unifier};
use crate::{Lab, Name, clipped, deep};

/// Inference gives up on writing out a type with more nodes.
pub(super) const LARGEST_TYPE: usize = 1_000;

pub struct TypeError<'a> {
    pub culprit: Term<'a>,
    pub problem: String,
}

type Typed<'a, T> = Result<T, TypeError<'a>>;

/// A variable belongs to the language of its binder.
#[derive(Clone, Copy)]
pub struct Entry {
    pub name: Name,
    pub language: Language,
    pub slot: Slot,
}

pub struct Typing<'a> {
    lab: &'a Lab,
    scope: Scope<Entry>,
    pub types: Unifier,
    /// The free variables so far. Each belongs to the language of its first use.
    pub free: Vec<Entry>,
}

/// Whether `e` is closed and has type `ty`.
pub fn has_type<'a>(lab: &'a Lab, language: Language, e: Term<'a>, ty: Type<'a>) -> bool {
    let mut typing = Typing::new(lab);
    let expected = typing.written(ty);
    e.free().is_empty() && typing.check(language, e, expected).is_ok()
}

impl<'a> Typing<'a> {
    pub fn new(lab: &'a Lab) -> Self {
        Typing { lab, scope: Scope::default(), types: Unifier::default(), free: Vec::new() }
    }

    pub fn of(&mut self, language: Language, e: Term<'a>) -> Typed<'a, Slot> {
        let slot = self.types.unknown();
        self.check(language, e, slot)?;
        Ok(slot)
    }

    pub fn check(&mut self, language: Language, e: Term<'a>, expected: Slot) -> Typed<'a, ()> {
        self.expect(language, e, expected)?;
        if self.types.is_finite() {
            Ok(())
        } else {
            Err(TypeError { culprit: e, problem: "this needs an infinite type".to_owned() })
        }
    }

    fn expect(&mut self, language: Language, e: Term<'a>, expected: Slot) -> Typed<'a, ()> {
        let found = deep(|| self.infer(language, e))?;
        self.unify(e, expected, found)
    }

    /// What `function` takes and gives. New unknowns are made only where they are needed, as each
    /// lengthens the way to a type.
    fn arrow(&mut self, language: Language, function: Term<'a>) -> Typed<'a, (Slot, Slot)> {
        let found = deep(|| self.infer(language, function))?;
        if let Known::Binary(_, takes, gives) = self.types.get(found) {
            return Ok((takes, gives));
        }
        let takes = self.types.unknown();
        let gives = self.types.unknown();
        let arrow = self.types.add(Known::Binary("→", takes, gives));
        self.unify(function, arrow, found)?;
        Ok((takes, gives))
    }

    fn unify(&mut self, e: Term<'a>, expected: Slot, found: Slot) -> Typed<'a, ()> {
        if self.types.unify(expected, found) {
            return Ok(());
        }
        let [expected, found] = [expected, found].map(|slot| clipped(self.types.show(slot), 300));
        Err(TypeError { culprit: e, problem: format!("expected `{expected}`, found `{found}`") })
    }

    fn infer(&mut self, language: Language, e: Term<'a>) -> Typed<'a, Slot> {
        let misplaced = |what: &str| {
            let place = if language == Language::ByName { "name" } else { "value" };
            Err(TypeError {
                culprit: e,
                problem: format!("{what} does not belong in call-by-{place} code"),
            })
        };
        Ok(match e.kind {
            Kind::Var(x) => {
                let entry = self.look_up(language, x);
                if entry.language != language {
                    return misplaced("this variable");
                }
                entry.slot
            }
            Kind::Number(_) => self.written(Type::Nat),
            Kind::Bottom => self.types.unknown(),
            Kind::Lambda(x, ty, body) => {
                let takes = self.written_or_unknown(ty);
                self.scope.enter(x, Entry { name: x, language, slot: takes });
                let gives = deep(|| self.infer(language, body));
                self.scope.leave(x);
                self.types.add(Known::Binary("→", takes, gives?))
            }
            Kind::Apply(function, argument) => {
                let (takes, gives) = self.arrow(language, function)?;
                self.expect(language, argument, takes)?;
                gives
            }
            Kind::Add(a, b) => {
                let nat = self.written(Type::Nat);
                self.expect(language, a, nat)?;
                self.expect(language, b, nat)?;
                nat
            }
            Kind::Boundary(outer, ..) if outer != language => return misplaced("this boundary"),
            Kind::Boundary(_, ty, inner) => {
                let slot = self.written(ty);
                self.expect(language.other(), inner, slot)?;
                slot
            }
        })
    }

    fn look_up(&mut self, language: Language, x: Name) -> Entry {
        let as_free = || self.free.iter().copied().find(|entry| entry.name == x);
        if let Some(entry) = self.scope.get(x).or_else(as_free) {
            return entry;
        }
        let entry = Entry { name: x, language, slot: self.types.unknown() };
        self.free.push(entry);
        entry
    }

    pub fn written_or_unknown(&mut self, ty: Option<Type<'a>>) -> Slot {
        match ty {
            Some(ty) => self.written(ty),
            None => self.types.unknown(),
        }
    }

    pub fn written(&mut self, ty: Type<'a>) -> Slot {
        let known = match ty {
            Type::Nat => Known::Base("ℕ"),
            Type::Answer => Known::Base("σ"),
            Type::Arrow(&(takes, gives)) => {
                deep(|| Known::Binary("→", self.written(takes), self.written(gives)))
            }
        };
        self.types.add(known)
    }

    /// With `ℕ` for whatever is left open. `None` if it is huge.
    pub fn solved(&self, slot: Slot) -> Option<Type<'a>> {
        let build = |_, parts: Option<(Type<'a>, Type<'a>)>| {
            parts.map_or(Type::Nat, |(takes, gives)| takes.to(self.lab, gives))
        };
        let mut nodes_left = LARGEST_TYPE;
        self.types.fold(slot, &mut nodes_left, &build)
    }
}
