//! Types for open terms of `rebind`, whose free variables have none written.

use super::lookup::trimmed;
use super::{Kind, Shape, Term, Type, Var};
use crate::unify::{Known, Slot, Unifier};
use crate::{Lab, List, deep};

/// Inference gives up on a type with more nodes.
const LARGEST_TYPE: usize = 1_000;

/// A part of a term whose type does not fit its place.
pub struct Mismatch<'a> {
    pub culprit: Term<'a>,
    pub expected: Slot,
    pub found: Slot,
}

pub struct Inference<'a> {
    lab: &'a Lab,
    pub types: Unifier,
    pub free: Vec<(Var, Slot)>,
}

impl<'a> Inference<'a> {
    pub fn new(lab: &'a Lab) -> Self {
        Inference { lab, types: Unifier::default(), free: Vec::new() }
    }

    /// The type of `e`, or the part of it that does not fit.
    pub fn infer(
        &mut self,
        scope: List<'a, (Var, Slot)>,
        e: Term<'a>,
    ) -> Result<Slot, Mismatch<'a>> {
        let lab = self.lab;
        let scope = trimmed(lab, scope, e, |&(x, _)| x);
        deep(|| {
            Ok(match e.kind {
                Kind::Var(x) => {
                    match scope.iter().chain(self.free.iter().copied()).find(|(y, _)| *y == x) {
                        Some((_, slot)) => slot,
                        None => {
                            let slot = self.types.unknown();
                            self.free.push((x, slot));
                            slot
                        }
                    }
                }
                Kind::Unit => self.written(Some(Type::UNIT)),
                Kind::Pair(a, b) => {
                    let product = Known::Binary("*", self.infer(scope, a)?, self.infer(scope, b)?);
                    self.types.add(product)
                }
                Kind::Project(side, a) => {
                    let (first, second) = (self.types.unknown(), self.types.unknown());
                    self.check(scope, a, Known::Binary("*", first, second))?;
                    side.of(first, second)
                }
                Kind::Lambda(x, body) => {
                    let takes = self.written(x.ty);
                    let gives = self.infer(scope.push(lab, (x.var, takes)), body)?;
                    self.types.add(Known::Binary("→", takes, gives))
                }
                Kind::Apply(function, argument) => {
                    let (takes, gives) = (self.types.unknown(), self.types.unknown());
                    self.check(scope, function, Known::Binary("→", takes, gives))?;
                    self.equate(scope, argument, takes)?;
                    gives
                }
                Kind::Let(z, bound, body) | Kind::Letrec(z, bound, body) => {
                    let slot = self.written(z.ty);
                    let inner = scope.push(lab, (z.var, slot));
                    let is_recursive = matches!(e.kind, Kind::Letrec(..));
                    self.equate(if is_recursive { inner } else { scope }, bound, slot)?;
                    self.infer(inner, body)?
                }
                _ => self.written(Some(Type::INT)),
            })
        })
    }

    fn check(
        &mut self,
        scope: List<'a, (Var, Slot)>,
        e: Term<'a>,
        expected: Known,
    ) -> Result<(), Mismatch<'a>> {
        let expected = self.types.add(expected);
        self.equate(scope, e, expected)
    }

    pub fn equate(
        &mut self,
        scope: List<'a, (Var, Slot)>,
        e: Term<'a>,
        expected: Slot,
    ) -> Result<(), Mismatch<'a>> {
        let found = self.infer(scope, e)?;
        if self.types.unify(expected, found) {
            Ok(())
        } else {
            Err(Mismatch { culprit: e, expected, found })
        }
    }

    pub fn written(&mut self, ty: Option<Type<'a>>) -> Slot {
        let known = deep(|| match ty.map(Type::shape) {
            None => Known::Nothing,
            Some(Shape::Unit) => Known::Base("unit"),
            Some(Shape::Product(a, b)) => {
                Known::Binary("*", self.written(Some(a)), self.written(Some(b)))
            }
            Some(Shape::Function(a, b)) => {
                Known::Binary("→", self.written(Some(a)), self.written(Some(b)))
            }
            Some(_) => Known::Base("int"),
        });
        self.types.add(known)
    }

    /// With `int` for whatever is left open. `None` if it is infinite or huge.
    pub fn solved(&self, slot: Slot) -> Option<Type<'a>> {
        self.types.fold(slot, &mut { LARGEST_TYPE }, &|known, parts| match (known, parts) {
            (Known::Binary("*", ..), Some((a, b))) => Shape::Product(a, b).ty(self.lab),
            (_, Some((a, b))) => Shape::Function(a, b).ty(self.lab),
            (Known::Base("unit"), _) => Type::UNIT,
            _ => Type::INT,
        })
    }
}
