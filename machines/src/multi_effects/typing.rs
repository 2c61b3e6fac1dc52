//! Simple types, which effects each language may use, and the monadic boundary of section 6.1.

use super::{Effect, Kind, Language, Operator, Setting, Term, Type};
use crate::{Lab, List, Name, clipped, deep};

/// The term at fault, and what is wrong.
pub type TypeError<'a> = (Term<'a>, String);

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

    pub fn infer(self, e: Term<'a>) -> Result<Type<'a>, TypeError<'a>> {
        let fault = |problem: &str| (e, problem.to_owned());
        let needs = |effect| {
            self.setting
                .gives(self.language, effect)
                .then_some(())
                .ok_or_else(|| fault("this language lacks that effect"))
        };
        let only_in_k = || {
            (self.language == Language::K)
                .then_some(())
                .ok_or_else(|| fault("only K has this form"))
        };
        deep(|| match *e {
            Kind::Var(x) => self
                .scope
                .iter()
                .find(|(y, _)| *y == x)
                .map(|(_, ty)| ty)
                .ok_or_else(|| fault("a term of L must be closed")),
            Kind::Int(_) => Ok(Type::Int),
            Kind::Unit => Ok(Type::Unit),
            Kind::Lambda(x, ty, body) => Ok(ty.to(self.lab, self.with(x, ty).infer(body)?)),
            Kind::Let(x, a, b) => self.with(x, self.infer(a)?).infer(b),
            Kind::Apply(function, argument) => match self.infer(function)? {
                Type::Function(&(takes, gives)) => self.check(argument, takes).map(|_| gives),
                _ => Err((function, "expected a function".to_owned())),
            },
            Kind::Add(a, b) => self.check(a, Type::Int).and_then(|_| self.check(b, Type::Int)),
            Kind::Prefix(Operator::Ref, a) => {
                needs(Effect::State).and_then(|()| self.check(a, Type::Int)).map(|_| Type::Ref)
            }
            Kind::Prefix(Operator::Read, a) => {
                needs(Effect::State).and_then(|()| self.check(a, Type::Ref)).map(|_| Type::Int)
            }
            Kind::Assign(a, b) => needs(Effect::State)
                .and_then(|()| self.check(a, Type::Ref))
                .and_then(|_| self.check(b, Type::Int))
                .map(|_| Type::Unit),
            Kind::Throw => needs(Effect::Exceptions).map(|()| Type::Unit),
            Kind::Try(a, b) => {
                needs(Effect::Exceptions).and_then(|()| self.check(b, self.infer(a)?))
            }
            Kind::Prefix(Operator::Spawn, a) => {
                needs(Effect::Threads).and_then(|()| self.check(a, Type::Unit))
            }
            Kind::Prefix(Operator::Action, a) => {
                only_in_k().and_then(|()| Ok(Type::Io(self.lab.alloc(self.infer(a)?))))
            }
            Kind::Prefix(Operator::Perform, a) => match only_in_k().and_then(|()| self.infer(a))? {
                Type::Io(&result) => Ok(result),
                _ => Err((a, "expected an action".to_owned())),
            },
            Kind::Prefix(Operator::Boundary, a) => {
                let ty = only_in_k()
                    .and_then(|()| Checker::new(self.lab, self.setting, Language::L).infer(a))?;
                let is_legal = !self.setting.repairs(Effect::State) || is_monadic(ty, false);
                is_legal
                    .then_some(ty)
                    .ok_or_else(|| fault("a function that enters L must return an `io` type"))
            }
        })
    }

    fn check(self, e: Term<'a>, expected: Type<'a>) -> Result<Type<'a>, TypeError<'a>> {
        match self.infer(e)? {
            found if found == expected => Ok(found),
            found => Err((
                e,
                format!("expected `{}`, found `{}`", clipped(expected, 300), clipped(found, 300)),
            )),
        }
    }

    fn with(self, x: Name, ty: Type<'a>) -> Self {
        Checker { scope: self.scope.push(self.lab, (x, ty)), ..self }
    }
}

/// Whether a value of this type may cross the repaired boundary.
fn is_monadic(ty: Type<'_>, enters_l: bool) -> bool {
    let Type::Function(&(takes, gives)) = ty else { return true };
    deep(|| {
        is_monadic(takes, !enters_l)
            && if enters_l { matches!(gives, Type::Io(_)) } else { is_monadic(gives, false) }
    })
}
