//! Simple types, which effects each language may use, and the monadic boundary of section 6.1.

use super::{Effect, Kind, Language, Operator, Setting, Term, Type};
use crate::{Lab, List, Name, clipped, deep};

pub struct TypeError<'a> {
    pub culprit: Term<'a>,
    pub problem: String,
}

type Typed<'a, T> = Result<T, TypeError<'a>>;

fn fault<'a, T>(culprit: Term<'a>, problem: impl Into<String>) -> Typed<'a, T> {
    Err(TypeError { culprit, problem: problem.into() })
}

#[derive(Clone, Copy)]
pub struct Checker<'a> {
    lab: &'a Lab,
    setting: Setting,
    language: Language,
    scope: List<'a, (Name, Type<'a>)>,
}

impl<'a> Checker<'a> {
    pub fn new(lab: &'a Lab, setting: Setting, language: Language) -> Self {
        Checker { lab, setting, language, scope: List::EMPTY }
    }

    pub fn infer(self, e: Term<'a>) -> Typed<'a, Type<'a>> {
        deep(|| match *e {
            Kind::Var(x) => match self.scope.iter().find(|(y, _)| *y == x) {
                Some((_, ty)) => Ok(ty),
                None => fault(e, "a term of L must be closed"),
            },
            Kind::Int(_) => Ok(Type::Int),
            Kind::Unit => Ok(Type::Unit),
            Kind::Lambda(x, takes, body) => {
                let gives = self.with(x, takes).infer(body)?;
                Ok(takes.to(self.lab, gives))
            }
            Kind::Let(x, bound, body) => {
                let ty = self.infer(bound)?;
                self.with(x, ty).infer(body)
            }
            Kind::Apply(function, argument) => {
                let Type::Function(&(takes, gives)) = self.infer(function)? else {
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
                let ty = self.infer(body)?;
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
                let result = self.infer(body)?;
                Ok(Type::Io(self.lab.alloc(result)))
            }
            Kind::Prefix(Operator::Perform, action) => {
                self.needs_k(e)?;
                let Type::Io(&result) = self.infer(action)? else {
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

    fn check(self, e: Term<'a>, expected: Type<'a>) -> Typed<'a, ()> {
        let found = self.infer(e)?;
        if found == expected {
            return Ok(());
        }
        let [expected, found] = [expected, found].map(|ty| clipped(ty, 300));
        fault(e, format!("expected `{expected}`, found `{found}`"))
    }

    fn needs(self, effect: Effect, e: Term<'a>) -> Typed<'a, ()> {
        if !self.setting.gives(self.language, effect) {
            return fault(e, "this language lacks that effect");
        }
        Ok(())
    }

    fn needs_k(self, e: Term<'a>) -> Typed<'a, ()> {
        if self.language != Language::K {
            return fault(e, "only K has this form");
        }
        Ok(())
    }

    fn with(self, x: Name, ty: Type<'a>) -> Self {
        Checker { scope: self.scope.push(self.lab, (x, ty)), ..self }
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
