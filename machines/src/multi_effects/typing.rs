//! Simple types, which effects each language may use, and the monadic boundary of section 6.1.

use std::collections::HashSet;

use super::{Effect, Kind, Language, Operator, Setting, Term, Type};
use crate::multi::scope::Scope;
use crate::{Lab, Name, clipped, deep};

pub struct TypeError<'a> {
    pub culprit: Term<'a>,
    pub problem: String,
}

type Typed<'a, T> = Result<T, TypeError<'a>>;

fn fault<'a, T>(culprit: Term<'a>, problem: impl Into<String>) -> Typed<'a, T> {
    Err(TypeError { culprit, problem: problem.into() })
}

pub struct Checker<'a> {
    lab: &'a Lab,
    setting: Setting,
    language: Language,
    scope: Scope<Type<'a>>,
    /// The parts of function and `io` types that were found equal, so that none are compared twice.
    equal: HashSet<[*const (); 2]>,
}

impl<'a> Checker<'a> {
    pub fn new(lab: &'a Lab, setting: Setting, language: Language) -> Self {
        Checker { lab, setting, language, scope: Scope::default(), equal: HashSet::new() }
    }

    pub fn infer(mut self, e: Term<'a>) -> Typed<'a, Type<'a>> {
        self.type_of(e)
    }

    fn type_of(&mut self, e: Term<'a>) -> Typed<'a, Type<'a>> {
        deep(|| match *e {
            Kind::Var(x) => match self.scope.get(x) {
                Some(ty) => Ok(ty),
                None => fault(e, "a term of L must be closed"),
            },
            Kind::Int(_) => Ok(Type::Int),
            Kind::Unit => Ok(Type::Unit),
            Kind::Lambda(x, takes, body) => {
                let gives = self.type_under(x, takes, body)?;
                Ok(takes.to(self.lab, gives))
            }
            Kind::Let(x, bound, body) => {
                let ty = self.type_of(bound)?;
                self.type_under(x, ty, body)
            }
            Kind::Apply(function, argument) => {
                let Type::Function(&(takes, gives)) = self.type_of(function)? else {
                    return fault(function, "expected a function");
                };
                self.check(argument, takes)?;
                Ok(gives)
            }
            Kind::Add(left, right) => {
                self.check(left, Type::Int)?;
                self.check(right, Type::Int)?;
                Ok(Type::Int)
            }
            Kind::Prefix(Operator::Ref, content) => {
                self.needs(Effect::State, e)?;
                self.check(content, Type::Int)?;
                Ok(Type::Ref)
            }
            Kind::Prefix(Operator::Read, cell) => {
                self.needs(Effect::State, e)?;
                self.check(cell, Type::Ref)?;
                Ok(Type::Int)
            }
            Kind::Assign(cell, content) => {
                self.needs(Effect::State, e)?;
                self.check(cell, Type::Ref)?;
                self.check(content, Type::Int)?;
                Ok(Type::Unit)
            }
            Kind::Throw => {
                self.needs(Effect::Exceptions, e)?;
                Ok(Type::Unit)
            }
            Kind::Try(body, handler) => {
                self.needs(Effect::Exceptions, e)?;
                let ty = self.type_of(body)?;
                self.check(handler, ty)?;
                Ok(ty)
            }
            Kind::Prefix(Operator::Spawn, body) => {
                self.needs(Effect::Threads, e)?;
                self.check(body, Type::Unit)?;
                Ok(Type::Unit)
            }
            Kind::Prefix(Operator::Action, body) => {
                self.needs_k(e)?;
                let result = self.type_of(body)?;
                Ok(Type::Io(self.lab.alloc(result)))
            }
            Kind::Prefix(Operator::Perform, action) => {
                self.needs_k(e)?;
                let Type::Io(&result) = self.type_of(action)? else {
                    return fault(action, "expected an action");
                };
                Ok(result)
            }
            Kind::Prefix(Operator::Boundary, inner) => {
                self.needs_k(e)?;
                let ty = Checker::new(self.lab, self.setting, Language::L).infer(inner)?;
                if self.setting.repairs(Effect::State) && !may_enter(Language::K, ty) {
                    return fault(e, "a function that enters L must return an `io` type");
                }
                Ok(ty)
            }
        })
    }

    fn check(&mut self, e: Term<'a>, expected: Type<'a>) -> Typed<'a, ()> {
        let found = self.type_of(e)?;
        if self.are_equal(found, expected) {
            return Ok(());
        }
        let [expected, found] = [expected, found].map(|ty| clipped(ty, 300));
        fault(e, format!("expected `{expected}`, found `{found}`"))
    }

    fn needs(&self, effect: Effect, e: Term<'a>) -> Typed<'a, ()> {
        if !self.setting.gives(self.language, effect) {
            return fault(e, "this language lacks that effect");
        }
        Ok(())
    }

    fn needs_k(&self, e: Term<'a>) -> Typed<'a, ()> {
        if self.language != Language::K {
            return fault(e, "only K has this form");
        }
        Ok(())
    }

    fn type_under(&mut self, x: Name, ty: Type<'a>, body: Term<'a>) -> Typed<'a, Type<'a>> {
        self.scope.enter(x, ty);
        let typed = self.type_of(body);
        self.scope.leave(x);
        typed
    }

    /// Any difference ends the check, so a pair that was met before is equal.
    fn are_equal(&mut self, left: Type<'a>, right: Type<'a>) -> bool {
        deep(|| match (left, right) {
            (Type::Function(a), Type::Function(b)) => {
                !self.is_new(a, b) || self.are_equal(a.0, b.0) && self.are_equal(a.1, b.1)
            }
            (Type::Io(a), Type::Io(b)) => !self.is_new(a, b) || self.are_equal(*a, *b),
            _ => left == right,
        })
    }

    fn is_new<T>(&mut self, a: &T, b: &T) -> bool {
        !std::ptr::eq(a, b) && self.equal.insert([a, b].map(|part| std::ptr::from_ref(part).cast()))
    }
}

/// Whether a value of this type may cross the repaired boundary into `language`. The argument of
/// a function crosses the other way.
fn may_enter(language: Language, ty: Type<'_>) -> bool {
    let Type::Function(&(takes, gives)) = ty else { return true };
    let may_return = match language {
        Language::L => matches!(gives, Type::Io(_)),
        Language::K => deep(|| may_enter(Language::K, gives)),
    };
    may_return && deep(|| may_enter(language.other(), takes))
}
