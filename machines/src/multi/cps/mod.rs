//! The CPS translations of Figures 2 and 5, from both languages into call by name.
//!
//! Our copy mixes up the subscripts of the wrappers, so they are named here by their result.

pub mod bridge;
mod build;
pub mod mutants;

pub use build::Builder;

use super::Language::{ByName, ByValue};
use super::{Embedding, Kind, Language, Term, Type};
use crate::{Lab, Meter, deep, rules};

rules! {
    /// The cases of the wrappers.
    pub enum Rule in "cps" {
        Number = "W at ℕ",
        ToValue = "W from name to value",
        ToName = "W from value to name",
    }
}

/// `⟦τ⟧`, the type of a computation.
pub fn computation_type<'a>(
    lab: &'a Lab,
    language: Language,
    ty: Type<'a>,
    answer: Type<'a>,
) -> Type<'a> {
    value_type(lab, language, ty, answer).to(lab, answer).to(lab, answer)
}

/// `[τ]`, the type of a value.
fn value_type<'a>(lab: &'a Lab, language: Language, ty: Type<'a>, answer: Type<'a>) -> Type<'a> {
    let Type::Arrow(&(takes, gives)) = ty else { return ty };
    let argument = if language == ByName { computation_type } else { value_type };
    deep(|| {
        argument(lab, language, takes, answer)
            .to(lab, computation_type(lab, language, gives, answer))
    })
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// `⟦e⟧ (λI. I)`.
    fn program<'a>(&self, lab: &'a Lab, embedding: Embedding, e: Term<'a>) -> Term<'a> {
        let b = Builder::new(lab, e);
        b.call(self.translate(&b, embedding, ByName, e), [b.identity()])
    }

    /// `⟦e⟧`.
    fn translate<'a>(
        &self,
        b: &Builder<'a>,
        embedding: Embedding,
        language: Language,
        e: Term<'a>,
    ) -> Term<'a> {
        let cps = |e| deep(|| self.translate(b, embedding, language, e));
        match (e.kind, language) {
            (Kind::Var(_), ByName) => e,
            (Kind::Var(_) | Kind::Number(_), _) => b.unit(|| e),
            (Kind::Bottom, _) => self.bottom(b),
            (Kind::Lambda(x, _, body), _) => {
                b.unit(|| Kind::Lambda(x, None, cps(body)).term(b.lab))
            }
            (Kind::Apply(e1, e2), ByName) => {
                b.lambda('k', |k| b.call(cps(e1), [b.lambda('f', |f| b.call(f, [cps(e2), k]))]))
            }
            (Kind::Apply(e1, e2), ByValue) => b.lambda('k', |k| {
                b.call(
                    cps(e1),
                    [b.lambda('f', |f| b.call(cps(e2), [b.lambda('v', |v| b.call(f, [v, k]))]))],
                )
            }),
            (Kind::Add(e1, e2), _) => b.lambda('k', |k| {
                let sum = |m| b.lambda('n', |n| b.call(k, [Kind::Add(m, n).term(b.lab)]));
                b.call(cps(e1), [b.lambda('m', |m| b.call(cps(e2), [sum(m)]))])
            }),
            (Kind::Boundary(outer, ty, inner), _) => self.wrap(
                b,
                embedding,
                outer,
                ty,
                deep(|| self.translate(b, embedding, outer.other(), inner)),
            ),
        }
    }

    fn bottom<'a>(&self, b: &Builder<'a>) -> Term<'a> {
        b.lambda('k', |_| Kind::Bottom.term(b.lab))
    }

    /// `W c`, a computation of the language `outer`.
    fn wrap<'a>(
        &self,
        b: &Builder<'a>,
        embedding: Embedding,
        outer: Language,
        ty: Type<'a>,
        c: Term<'a>,
    ) -> Term<'a> {
        let (rule, wrapper) = match (ty, outer) {
            (Type::Arrow(&types), ByName) => (Rule::ToName, self.to_name(b, embedding, types)),
            (Type::Arrow(&types), ByValue) if self.delays(embedding) => {
                (Rule::ToValue, self.to_value_delayed(b, embedding, types))
            }
            (Type::Arrow(&types), ByValue) => (Rule::ToValue, self.to_value(b, embedding, types)),
            _ => (Rule::Number, b.identity()),
        };
        b.lab.quietly(|| Meter::start(b.lab, 0)).note(rule);
        b.call(wrapper, [c])
    }

    fn delays(&self, embedding: Embedding) -> bool {
        embedding == Embedding::Second
    }

    /// Figure 2: `λc. λk. c (λf. k (λx. W (f (W (λk′. k′ x)))))`.
    fn to_value<'a>(
        &self,
        b: &Builder<'a>,
        embedding: Embedding,
        (takes, gives): (Type<'a>, Type<'a>),
    ) -> Term<'a> {
        let wrap = |outer, ty, c| self.wrap(b, embedding, outer, ty, c);
        let function = |f| {
            b.lambda('x', |x| wrap(ByValue, gives, b.call(f, [wrap(ByName, takes, b.unit(|| x))])))
        };
        b.lambda('c', |c| {
            b.lambda('k', |k| b.call(c, [b.lambda('f', |f| b.call(k, [function(f)]))]))
        })
    }

    /// Figure 5: `λc. λk. k (λx. W (λk′. c (λf. f (W (λk″. k″ x)) k′)))`.
    fn to_value_delayed<'a>(
        &self,
        b: &Builder<'a>,
        embedding: Embedding,
        (takes, gives): (Type<'a>, Type<'a>),
    ) -> Term<'a> {
        let wrap = |outer, ty, c| self.wrap(b, embedding, outer, ty, c);
        let call = |c, x| {
            b.lambda('k', |k| {
                b.call(c, [b.lambda('f', |f| b.call(f, [wrap(ByName, takes, b.unit(|| x)), k]))])
            })
        };
        b.lambda('c', |c| b.unit(|| b.lambda('x', |x| wrap(ByValue, gives, call(c, x)))))
    }

    /// Both figures: `λc. λk. c (λf. k (λc′. λk′. W c′ (λx. W (f x) k′)))`.
    fn to_name<'a>(
        &self,
        b: &Builder<'a>,
        embedding: Embedding,
        (takes, gives): (Type<'a>, Type<'a>),
    ) -> Term<'a> {
        let wrap = |outer, ty, c| self.wrap(b, embedding, outer, ty, c);
        let call = |f, k| b.lambda('x', |x| b.call(wrap(ByName, gives, b.call(f, [x])), [k]));
        let function =
            |f| b.lambda('c', |c| b.lambda('k', |k| b.call(wrap(ByValue, takes, c), [call(f, k)])));
        b.lambda('c', |c| {
            b.lambda('k', |k| b.call(c, [b.lambda('f', |f| b.call(k, [function(f)]))]))
        })
    }
}
