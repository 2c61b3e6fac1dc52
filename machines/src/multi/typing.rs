//! The typing rules of Figure 1 and section 2.1. `↑` has every type, so they need inference.

use super::{Kind, Language, Term, Type};
use crate::unify::{Known, Slot, Unifier};
use crate::{Lab, List, Name, clipped, deep};

/// Inference gives up on writing out a type with more nodes.
const LARGEST_TYPE: usize = 1_000;

pub struct TypeError<'a> {
    pub culprit: Term<'a>,
    pub problem: String,
}

type Typed<'a, T> = Result<T, TypeError<'a>>;

/// A variable belongs to the language of its binder.
type Entry = (Name, Language, Slot);

pub struct Typing<'a> {
    lab: &'a Lab,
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
        Typing { lab, types: Unifier::default(), free: Vec::new() }
    }

    pub fn of(&mut self, language: Language, e: Term<'a>) -> Typed<'a, Slot> {
        let slot = self.types.unknown();
        self.check(language, e, slot).map(|()| slot)
    }

    pub fn check(&mut self, language: Language, e: Term<'a>, expected: Slot) -> Typed<'a, ()> {
        self.expect(language, List::EMPTY, e, expected)?;
        if self.types.is_finite() {
            Ok(())
        } else {
            Err(TypeError { culprit: e, problem: "this needs an infinite type".to_owned() })
        }
    }

    fn expect(
        &mut self,
        language: Language,
        scope: List<'a, Entry>,
        e: Term<'a>,
        expected: Slot,
    ) -> Typed<'a, ()> {
        let found = deep(|| self.infer(language, scope, e))?;
        if self.types.unify(expected, found) {
            return Ok(());
        }
        let [expected, found] = [expected, found].map(|slot| clipped(self.types.show(slot), 300));
        Err(TypeError { culprit: e, problem: format!("expected `{expected}`, found `{found}`") })
    }

    fn infer(
        &mut self,
        language: Language,
        scope: List<'a, Entry>,
        e: Term<'a>,
    ) -> Typed<'a, Slot> {
        let misplaced = |what: &str| {
            let place = if language == Language::ByName { "name" } else { "value" };
            Err(TypeError {
                culprit: e,
                problem: format!("{what} does not belong in call-by-{place} code"),
            })
        };
        Ok(match e.kind {
            Kind::Var(x) => match self.look_up(language, scope, x) {
                (_, own, slot) if own == language => slot,
                _ => return misplaced("this variable"),
            },
            Kind::Number(_) => self.written(Type::Nat),
            Kind::Bottom => self.types.unknown(),
            Kind::Lambda(x, ty, body) => {
                let takes = match ty {
                    Some(ty) => self.written(ty),
                    None => self.types.unknown(),
                };
                let gives = deep(|| {
                    self.infer(language, scope.push(self.lab, (x, language, takes)), body)
                })?;
                self.types.add(Known::Binary("→", takes, gives))
            }
            Kind::Apply(function, argument) => {
                let (takes, gives) = (self.types.unknown(), self.types.unknown());
                let arrow = self.types.add(Known::Binary("→", takes, gives));
                self.expect(language, scope, function, arrow)?;
                self.expect(language, scope, argument, takes).map(|()| gives)?
            }
            Kind::Add(a, b) => {
                let nat = self.written(Type::Nat);
                self.expect(language, scope, a, nat)?;
                self.expect(language, scope, b, nat).map(|()| nat)?
            }
            Kind::Boundary(outer, ..) if outer != language => return misplaced("this boundary"),
            Kind::Boundary(_, ty, inner) => {
                let slot = self.written(ty);
                self.expect(language.other(), scope, inner, slot).map(|()| slot)?
            }
        })
    }

    fn look_up(&mut self, language: Language, scope: List<'a, Entry>, x: Name) -> Entry {
        let known = scope.iter().chain(self.free.iter().copied()).find(|entry| entry.0 == x);
        known.unwrap_or_else(|| {
            let entry = (x, language, self.types.unknown());
            self.free.push(entry);
            entry
        })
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
        self.types.fold(slot, &mut { LARGEST_TYPE }, &build)
    }
}

/// The type that some terms share, and the types of their free variables.
#[derive(Clone)]
pub struct Signature<'a> {
    pub language: Language,
    pub ty: Type<'a>,
    pub variables: Vec<(Name, Language, Type<'a>)>,
}

impl<'a> Signature<'a> {
    /// With `ℕ` for whatever the terms and `ty` leave open.
    pub fn of(
        lab: &'a Lab,
        language: Language,
        terms: &[Term<'a>],
        ty: Option<Type<'a>>,
    ) -> Result<Signature<'a>, String> {
        let mut typing = Typing::new(lab);
        let common = match ty {
            Some(ty) => typing.written(ty),
            None => typing.types.unknown(),
        };
        for (term, which) in terms.iter().zip(["first", "second"]) {
            typing.check(language, term, common).map_err(|error| {
                format!(
                    "the types differ: at `{}` in the {which} term, {}",
                    clipped(error.culprit, 60),
                    error.problem
                )
            })?;
        }
        let solved = |slot| {
            typing
                .solved(slot)
                .ok_or_else(|| format!("a type has over {LARGEST_TYPE} nodes, which is the limit"))
        };
        let variables =
            typing.free.iter().map(|&(x, language, slot)| Ok((x, language, solved(slot)?)));
        Ok(Signature {
            language,
            ty: solved(common)?,
            variables: variables.collect::<Result<_, String>>()?,
        })
    }

    /// A term whose only typing is this one.
    pub fn stand_in(&self, lab: &'a Lab) -> Term<'a> {
        let cross = |outer: Language, ty, e| Kind::Boundary(outer, ty, e).term(lab);
        let (outer, inner) = (self.language, self.language.other());
        let bottom = cross(outer, self.ty, Kind::Bottom.term(lab));
        self.variables.iter().fold(bottom, |rest, &(x, language, ty)| {
            let x = Kind::Var(x).term(lab);
            let x = if language == inner { x } else { cross(inner, ty, x) };
            Kind::Lambda(Name::UNUSED, None, rest).term(lab).apply(lab, cross(outer, ty, x))
        })
    }

    /// `λx1 ... xn. e` over the free variables, and its type. `None` if one is of the other language.
    pub fn lift(&self, lab: &'a Lab, e: Term<'a>) -> Option<(Term<'a>, Type<'a>)> {
        self.variables.iter().try_rfold((e, self.ty), |(body, gives), &(x, language, takes)| {
            (language == self.language)
                .then(|| (Kind::Lambda(x, Some(takes), body).term(lab), takes.to(lab, gives)))
        })
    }
}
