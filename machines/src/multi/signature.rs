//! `Γ ⊢ τ`: what a context must know of the terms that fill its hole.

use super::typing::{LARGEST_TYPE, Typing};
use super::{Kind, Language, Term, Type};
use crate::{Lab, Name, clipped};

/// A variable, which may be used only in the language of its binder.
#[derive(Clone, Copy)]
pub struct Variable<'a> {
    pub name: Name,
    pub language: Language,
    pub ty: Type<'a>,
}

/// The type that some terms share, and the types of their free variables.
#[derive(Clone)]
pub struct Signature<'a> {
    pub language: Language,
    pub ty: Type<'a>,
    pub variables: Vec<Variable<'a>>,
}

impl<'a> Signature<'a> {
    /// The signature of one or two terms, with `ℕ` for whatever they and `ty` leave open.
    pub fn of(
        lab: &'a Lab,
        language: Language,
        terms: &[Term<'a>],
        ty: Option<Type<'a>>,
    ) -> Result<Signature<'a>, String> {
        let mut typing = Typing::new(lab);
        let common = typing.written_or_unknown(ty);
        for (term, which) in terms.iter().zip(["first", "second"]) {
            if let Err(error) = typing.check(language, term, common) {
                let culprit = clipped(error.culprit, 60);
                return Err(format!(
                    "the types differ: at `{culprit}` in the {which} term, {}",
                    error.problem
                ));
            }
        }
        let too_large = || format!("a type has over {LARGEST_TYPE} nodes, which is the limit");
        let ty = typing.solved(common).ok_or_else(too_large)?;
        let mut variables = Vec::new();
        for entry in &typing.free {
            let ty = typing.solved(entry.slot).ok_or_else(too_large)?;
            variables.push(Variable { name: entry.name, language: entry.language, ty });
        }
        Ok(Signature { language, ty, variables })
    }

    /// A term whose only typing is this one. A boundary states a type, so it puts one around `↑`
    /// and around each variable.
    pub fn stand_in(&self, lab: &'a Lab) -> Term<'a> {
        let cross = |outer: Language, ty, e| Kind::Boundary(outer, ty, e).term(lab);
        let (outer, inner) = (self.language, self.language.other());
        let mut term = cross(outer, self.ty, Kind::Bottom.term(lab));
        for &Variable { name, language, ty } in &self.variables {
            let x = Kind::Var(name).term(lab);
            let x = if language == inner { x } else { cross(inner, ty, x) };
            term = Kind::Lambda(Name::UNUSED, None, term).term(lab).apply(lab, cross(outer, ty, x));
        }
        term
    }

    /// `λx1 ... xn. e` over the free variables, and its type. `None` if one of them is of the
    /// other language.
    pub fn lift(&self, lab: &'a Lab, e: Term<'a>) -> Option<(Term<'a>, Type<'a>)> {
        let mut lifted = e;
        let mut ty = self.ty;
        for variable in self.variables.iter().rev() {
            if variable.language != self.language {
                return None;
            }
            lifted = Kind::Lambda(variable.name, Some(variable.ty), lifted).term(lab);
            ty = variable.ty.to(lab, ty);
        }
        Some((lifted, ty))
    }
}
