//! The CPS translations of Figures 2 and 5, from both languages into call by name.
//!
//! Our copy mixes up the subscripts of the wrappers, so they are named here by their result.

pub mod bridge;
mod build;
pub mod mutants;

pub use build::Builder;

use super::Language::{ByName, ByValue};
use super::{Embedding, Kind, Language, Node, Term, Type};
use crate::{Lab, Limit, Meter, Name, Outcome, deep, rules};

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
pub fn value_type<'a>(
    lab: &'a Lab,
    language: Language,
    ty: Type<'a>,
    answer: Type<'a>,
) -> Type<'a> {
    let Type::Arrow(&(takes, gives)) = ty else { return ty };
    deep(|| {
        let argument = match language {
            ByName => computation_type(lab, language, takes, answer),
            ByValue => value_type(lab, language, takes, answer),
        };
        argument.to(lab, computation_type(lab, language, gives, answer))
    })
}

/// Gives up on `e` if its translation would take far more memory than a run may.
pub fn fits(lab: &Lab, e: Term<'_>) -> Result<(), Outcome> {
    if translated_nodes(e) * size_of::<Node<'_>>() <= 2 * lab.limits().memory {
        return Ok(());
    }
    lab.explain(|f| f.write_str("the translation into CPS is too large"));
    Err(Outcome::Unknown(Limit::Memory))
}

/// About how many nodes `⟦e⟧` has. Their sets of free variables count too.
fn translated_nodes(e: Term<'_>) -> usize {
    let wrappers = if let Kind::Boundary(_, ty, _) = e.kind { 30 * arrows(ty) } else { 0 };
    let parts: usize = e.kind.children().map(|part| deep(|| translated_nodes(part))).sum();
    8 + e.free().len() / 2 + wrappers + parts
}

fn arrows(ty: Type<'_>) -> usize {
    let Type::Arrow(&(takes, gives)) = ty else { return 0 };
    deep(|| 1 + arrows(takes) + arrows(gives))
}

/// `τ1` and `τ2` of `τ1 → τ2`.
type Arrow<'a> = (Type<'a>, Type<'a>);

/// `⟦·⟧`, for the subterms of the term at hand.
type Translate<'t, 'a> = &'t dyn Fn(Term<'a>) -> Term<'a>;

/// The translations as the paper gives them.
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
            (Kind::Var(_) | Kind::Number(_), _) => self.value(b, e),
            (Kind::Bottom, _) => self.bottom(b),
            (Kind::Lambda(x, _, body), _) => self.abstraction(b, &cps, x, body),
            (Kind::Apply(e1, e2), ByName) => self.call_by_name(b, &cps, e1, e2),
            (Kind::Apply(e1, e2), ByValue) => self.call_by_value(b, &cps, e1, e2),
            (Kind::Add(e1, e2), _) => self.sum(b, &cps, e1, e2),
            (Kind::Boundary(outer, ty, inner), _) => {
                let computation = deep(|| self.translate(b, embedding, outer.other(), inner));
                self.wrap(b, embedding, outer, ty, computation)
            }
        }
    }

    /// `⟦v⟧ = λk. k v`, for a numeral or a call-by-value variable.
    fn value<'a>(&self, b: &Builder<'a>, v: Term<'a>) -> Term<'a> {
        b.unit(|| v)
    }

    /// `⟦↑⟧ = λk. ↑`.
    fn bottom<'a>(&self, b: &Builder<'a>) -> Term<'a> {
        b.lambda('k', |_| Kind::Bottom.term(b.lab))
    }

    /// `⟦λx. e⟧ = λk. k (λx. ⟦e⟧)`.
    fn abstraction<'a>(
        &self,
        b: &Builder<'a>,
        cps: Translate<'_, 'a>,
        x: Name,
        e: Term<'a>,
    ) -> Term<'a> {
        b.unit(|| Kind::Lambda(x, None, cps(e)).term(b.lab))
    }

    /// `⟦e1 e2⟧ = λk. ⟦e1⟧ (λf. f ⟦e2⟧ k)`.
    fn call_by_name<'a>(
        &self,
        b: &Builder<'a>,
        cps: Translate<'_, 'a>,
        e1: Term<'a>,
        e2: Term<'a>,
    ) -> Term<'a> {
        b.lambda('k', |k| b.bind(cps(e1), 'f', |f| b.call(f, [cps(e2), k])))
    }

    /// `⟦e1 e2⟧ = λk. ⟦e1⟧ (λf. ⟦e2⟧ (λv. f v k))`.
    fn call_by_value<'a>(
        &self,
        b: &Builder<'a>,
        cps: Translate<'_, 'a>,
        e1: Term<'a>,
        e2: Term<'a>,
    ) -> Term<'a> {
        b.lambda('k', |k| b.bind(cps(e1), 'f', |f| b.bind(cps(e2), 'v', |v| b.call(f, [v, k]))))
    }

    /// `⟦e1 + e2⟧ = λk. ⟦e1⟧ (λm. ⟦e2⟧ (λn. k (m + n)))`.
    fn sum<'a>(
        &self,
        b: &Builder<'a>,
        cps: Translate<'_, 'a>,
        e1: Term<'a>,
        e2: Term<'a>,
    ) -> Term<'a> {
        let answer = |k, m, n| b.call(k, [Kind::Add(m, n).term(b.lab)]);
        b.lambda('k', |k| b.bind(cps(e1), 'm', |m| b.bind(cps(e2), 'n', |n| answer(k, m, n))))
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
            (Type::Arrow(&types), ByValue) if embedding == Embedding::Second => {
                (Rule::ToValue, self.to_value_delayed(b, embedding, types))
            }
            (Type::Arrow(&types), ByValue) => (Rule::ToValue, self.to_value(b, embedding, types)),
            _ => (Rule::Number, b.identity()),
        };
        // A translation takes no steps, but its cases count as covered.
        b.lab.quietly(|| Meter::start(b.lab, 0)).note(rule);
        b.call(wrapper, [c])
    }

    /// Figure 2: `λc. λk. c (λf. k (λx. W (f (W (λk′. k′ x)))))`.
    fn to_value<'a>(
        &self,
        b: &Builder<'a>,
        embedding: Embedding,
        (takes, gives): Arrow<'a>,
    ) -> Term<'a> {
        let wrap = |outer, ty, c| self.wrap(b, embedding, outer, ty, c);
        let argument = |x| wrap(ByName, takes, b.unit(|| x));
        let function = |f| b.lambda('x', |x| wrap(ByValue, gives, b.call(f, [argument(x)])));
        b.lambda('c', |c| b.lambda('k', |k| b.bind(c, 'f', |f| b.call(k, [function(f)]))))
    }

    /// Figure 5: `λc. λk. k (λx. W (λk′. c (λf. f (W (λk″. k″ x)) k′)))`.
    fn to_value_delayed<'a>(
        &self,
        b: &Builder<'a>,
        embedding: Embedding,
        (takes, gives): Arrow<'a>,
    ) -> Term<'a> {
        let wrap = |outer, ty, c| self.wrap(b, embedding, outer, ty, c);
        let argument = |x| wrap(ByName, takes, b.unit(|| x));
        let call = |c, x| b.lambda('k', |k| b.bind(c, 'f', |f| b.call(f, [argument(x), k])));
        b.lambda('c', |c| b.unit(|| b.lambda('x', |x| wrap(ByValue, gives, call(c, x)))))
    }

    /// Both figures: `λc. λk. c (λf. k (λc′. λk′. W c′ (λx. W (f x) k′)))`.
    fn to_name<'a>(
        &self,
        b: &Builder<'a>,
        embedding: Embedding,
        (takes, gives): Arrow<'a>,
    ) -> Term<'a> {
        let wrap = |outer, ty, c| self.wrap(b, embedding, outer, ty, c);
        let call = |f, x, k| b.call(wrap(ByName, gives, b.call(f, [x])), [k]);
        let body =
            |f, c| b.lambda('k', |k| b.bind(wrap(ByValue, takes, c), 'x', |x| call(f, x, k)));
        let function = |f| b.lambda('c', |c| body(f, c));
        b.lambda('c', |c| b.lambda('k', |k| b.bind(c, 'f', |f| b.call(k, [function(f)]))))
    }
}
