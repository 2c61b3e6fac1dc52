//! `Γ ⊢ e : T`, for all five calculi (Figures 1, 11 and 17, and section 4.4).

use std::fmt::{self, Display};

use super::lookup::trimmed;
use super::{Binder, Direction, Kind, Member, Shape, Term, Type, Var};
use crate::{Lab, List, clipped, deep};

/// Types share parts, so a short program can have one too large to compare or print.
pub const MAX_TYPE_SIZE: usize = 200_000;

/// `Γ`, nearest binder first. A binder with no type makes its variable unusable.
pub type Scope<'a> = List<'a, Binder<'a>>;

pub struct TypeError<'a> {
    pub culprit: Term<'a>,
    pub problem: Problem<'a>,
}

pub enum Problem<'a> {
    Mismatch { expected: Type<'a>, found: Type<'a> },
    WrongShape { expected: &'static str, found: Type<'a> },
    Other(&'static str),
}

impl TypeError<'_> {
    pub fn message(&self) -> String {
        let show = |ty| clipped(ty, 300);
        match self.problem {
            Problem::Mismatch { expected, found } => {
                format!("type error: expected `{}`, found `{}`", show(expected), show(found))
            }
            Problem::WrongShape { expected, found } => {
                format!("type error: expected {expected}, found `{}`", show(found))
            }
            Problem::Other(what) => format!("type error: {what}"),
        }
    }
}

/// With the culprit, for an error that has no place in a text.
impl Display for TypeError<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, at `{}`", self.message(), clipped(self.culprit, 60))
    }
}

type Typed<'a, T> = Result<T, TypeError<'a>>;

pub struct Checker<'c, 'a> {
    pub lab: &'a Lab,
    /// `Σ`.
    pub members: &'c dyn Fn(Member) -> Option<Type<'a>>,
    /// Whether to give each `let` its type, which rebinding needs at run time.
    pub annotates: bool,
}

impl<'a> Checker<'_, 'a> {
    pub fn new(lab: &'a Lab) -> Self {
        Checker { lab, members: &|_| None, annotates: false }
    }

    /// A checker that fills in the type of each `let`.
    pub fn annotating(lab: &'a Lab) -> Self {
        Checker { annotates: true, ..Checker::new(lab) }
    }

    /// The type of `e`, and `e` with its annotations.
    pub fn infer(&self, scope: Scope<'a>, e: Term<'a>) -> Typed<'a, (Type<'a>, Term<'a>)> {
        let scope = trimmed(self.lab, scope, e, |binder| binder.var);
        let (ty, kind) = deep(|| self.rule(scope, e))?;
        if ty.size() > MAX_TYPE_SIZE {
            return Err(TypeError {
                culprit: e,
                problem: Problem::Other("its type has over 200,000 nodes, which is the limit"),
            });
        }
        Ok((ty, if self.annotates { kind.term(self.lab) } else { e }))
    }

    pub fn check(&self, scope: Scope<'a>, e: Term<'a>, expected: Type<'a>) -> Typed<'a, Term<'a>> {
        match self.infer(scope, e)? {
            (found, annotated) if found == expected => Ok(annotated),
            (found, _) => {
                Err(TypeError { culprit: e, problem: Problem::Mismatch { expected, found } })
            }
        }
    }

    /// Infers the type of `e`, and takes it apart with `parts`.
    fn shaped<T>(
        &self,
        scope: Scope<'a>,
        e: Term<'a>,
        expected: &'static str,
        parts: impl Fn(Shape<'a>) -> Option<T>,
    ) -> Typed<'a, (T, Term<'a>)> {
        let (found, annotated) = self.infer(scope, e)?;
        let parts = parts(found.shape())
            .ok_or(TypeError { culprit: e, problem: Problem::WrongShape { expected, found } })?;
        Ok((parts, annotated))
    }

    fn rule(&self, scope: Scope<'a>, e: Term<'a>) -> Typed<'a, (Type<'a>, Kind<'a>)> {
        let lab = self.lab;
        let required = |ty: Option<Type<'a>>, what| {
            ty.ok_or(TypeError { culprit: e, problem: Problem::Other(what) })
        };
        let of_var =
            |var: Var| scope.iter().find(|binder| binder.var == var).and_then(|binder| binder.ty);
        let function = |shape| if let Shape::Function(a, b) = shape { Some((a, b)) } else { None };
        Ok(match e.kind {
            Kind::Var(var) => (required(of_var(var), "this variable is not in scope")?, e.kind),
            Kind::Int(_) => (Type::INT, e.kind),
            Kind::Unit | Kind::Update => (Type::UNIT, e.kind),
            Kind::Pair(a, b) => {
                let (first, a) = self.infer(scope, a)?;
                let (second, b) = self.infer(scope, b)?;
                (Shape::Product(first, second).ty(lab), Kind::Pair(a, b))
            }
            Kind::Project(side, a) => {
                let part = |shape| {
                    if let Shape::Product(a, b) = shape { Some(side.of(a, b)) } else { None }
                };
                let (ty, a) = self.shaped(scope, a, "a pair type `T * T`", part)?;
                (ty, Kind::Project(side, a))
            }
            Kind::Lambda(x, body) => {
                let (result, body) = self.infer(scope.push(lab, *x), body)?;
                (
                    Shape::Function(required(x.ty, "the parameter has no type")?, result).ty(lab),
                    Kind::Lambda(x, body),
                )
            }
            Kind::Apply(a, b) => {
                let ((takes, gives), a) =
                    self.shaped(scope, a, "a function type `T → T`", function)?;
                (gives, Kind::Apply(a, self.check(scope, b, takes)?))
            }
            Kind::Let(z, bound, body) => {
                let (ty, bound) = match z.ty {
                    Some(ty) => (ty, self.check(scope, bound, ty)?),
                    None => self.infer(scope, bound)?,
                };
                let z = lab.alloc(Binder { ty: Some(ty), ..*z });
                let (result, body) = self.infer(scope.push(lab, *z), body)?;
                (result, Kind::Let(z, bound, body))
            }
            Kind::Letrec(z, f, body) => {
                let inner = scope.push(lab, *z);
                let f = self.check(inner, f, required(z.ty, "the function has no type")?)?;
                let (result, body) = self.infer(inner, body)?;
                (result, Kind::Letrec(z, f, body))
            }
            Kind::Unrolled(_, f) => (self.infer(scope, f)?.0, e.kind),
            Kind::Mark(mark, a) => {
                let (ty, a) = self.infer(scope, a)?;
                (ty, Kind::Mark(mark, a))
            }
            Kind::Marshal(mark, a) => {
                let (ty, a) = self.infer(scope, a)?;
                (Shape::Marsh(ty).ty(lab), Kind::Marshal(mark, a))
            }
            Kind::Marshalled(own, u) => {
                let own = own.iter().fold(Scope::EMPTY, |scope, binder| scope.push(lab, *binder));
                (Shape::Marsh(self.infer(own, u)?.0).ty(lab), e.kind)
            }
            Kind::Unmarshal(mark, a) => {
                let content = |shape| if let Shape::Marsh(ty) = shape { Some(ty) } else { None };
                let (ty, a) = self.shaped(scope, a, "a type `Marsh T`", content)?;
                (ty, Kind::Unmarshal(mark, a))
            }
            Kind::String(_) => (Type::STRING, e.kind),
            Kind::Channel(_, ty) | Kind::Return(ty) => (ty, e.kind),
            Kind::Transfer(direction, channel, b) => {
                let carried = |shape| if let Shape::Chan(ty) = shape { Some(ty) } else { None };
                let (message, channel) = self.shaped(scope, channel, "a type `Chan T`", carried)?;
                let (ty, b) = match direction {
                    Direction::Output => (Type::UNIT, self.check(scope, b, message)?),
                    Direction::Input => {
                        let ((takes, gives), annotated) =
                            self.shaped(scope, b, "a function type `T → T`", function)?;
                        if takes != message {
                            let expected = Shape::Function(message, gives).ty(lab);
                            let found = Shape::Function(takes, gives).ty(lab);
                            let problem = Problem::Mismatch { expected, found };
                            return Err(TypeError { culprit: b, problem });
                        }
                        (gives, annotated)
                    }
                };
                (ty, Kind::Transfer(direction, channel, b))
            }
            Kind::Member(member) => {
                (required((self.members)(member), "there is no such module member")?, e.kind)
            }
        })
    }
}

/// `T` such that `⊢ e : T`.
pub fn type_of<'a>(lab: &'a Lab, e: Term<'a>) -> Typed<'a, Type<'a>> {
    Checker::new(lab).infer(Scope::EMPTY, e).map(|(ty, _)| ty)
}
