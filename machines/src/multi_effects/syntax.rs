//! The terms and types that L and K share.

use crate::{Lab, Name, deep};

#[derive(Clone, Copy, PartialEq)]
pub enum Language {
    L,
    K,
}

/// What K has and L lacks. Both have the effects before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Effect {
    State,
    Exceptions,
    Threads,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Setting {
    pub effect: Effect,
    /// Whether the boundary has the repair that the paper proposes.
    pub is_repaired: bool,
}

#[derive(Clone, Copy)]
pub enum Type<'a> {
    Int,
    Unit,
    /// A cell that holds an `int`.
    Ref,
    Function(&'a (Type<'a>, Type<'a>)),
    /// A suspended computation of K.
    Io(&'a Type<'a>),
}

pub type Term<'a> = &'a Kind<'a>;

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Var(Name),
    Int(i64),
    Unit,
    Throw,
    Lambda(Name, Type<'a>, Term<'a>),
    /// With [`Name::UNUSED`], `a; b`.
    Let(Name, Term<'a>, Term<'a>),
    Apply(Term<'a>, Term<'a>),
    Add(Term<'a>, Term<'a>),
    Assign(Term<'a>, Term<'a>),
    Try(Term<'a>, Term<'a>),
    Prefix(Operator, Term<'a>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Operator {
    Ref,
    Read,
    Spawn,
    Action,
    Perform,
    /// A closed term of L, in K.
    Boundary,
}

/// A closed term of K.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub setting: Setting,
    pub term: Term<'a>,
}

impl Language {
    pub fn other(self) -> Language {
        if self == Language::L { Language::K } else { Language::L }
    }
}

impl Effect {
    /// In the order of the variants.
    pub const SPELLINGS: [(&'static str, Effect); 3] = [
        ("state", Effect::State),
        ("exceptions", Effect::Exceptions),
        ("threads", Effect::Threads),
    ];
}

impl Operator {
    /// In the order of the variants.
    pub const SPELLINGS: [(&'static str, Operator); 6] = [
        ("ref", Self::Ref),
        ("!", Self::Read),
        ("spawn", Self::Spawn),
        ("action", Self::Action),
        ("perform", Self::Perform),
        ("KL", Self::Boundary),
    ];
}

impl Setting {
    /// Whether `language` has `effect`.
    pub fn gives(self, language: Language, effect: Effect) -> bool {
        effect < self.effect || effect == self.effect && language == Language::K
    }

    /// Whether the boundary has the repair for `effect`.
    pub fn repairs(self, effect: Effect) -> bool {
        self.is_repaired && self.effect == effect
    }
}

impl<'a> Type<'a> {
    pub fn to(self, lab: &'a Lab, result: Type<'a>) -> Type<'a> {
        Type::Function(lab.alloc((self, result)))
    }
}

impl PartialEq for Type<'_> {
    fn eq(&self, other: &Self) -> bool {
        deep(|| match (self, other) {
            (Type::Function(a), Type::Function(b)) => a == b,
            (Type::Io(a), Type::Io(b)) => a == b,
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        })
    }
}

impl<'a> Kind<'a> {
    /// The same constructor over new subterms, which `part` gives from left to right.
    pub fn map(self, mut part: impl FnMut(Term<'a>) -> Term<'a>) -> Kind<'a> {
        deep(|| match self {
            Kind::Var(_) | Kind::Int(_) | Kind::Unit | Kind::Throw => self,
            Kind::Lambda(x, ty, body) => Kind::Lambda(x, ty, part(body)),
            Kind::Let(x, a, b) => Kind::Let(x, part(a), part(b)),
            Kind::Apply(a, b) => Kind::Apply(part(a), part(b)),
            Kind::Add(a, b) => Kind::Add(part(a), part(b)),
            Kind::Assign(a, b) => Kind::Assign(part(a), part(b)),
            Kind::Try(a, b) => Kind::Try(part(a), part(b)),
            Kind::Prefix(operator, a) => Kind::Prefix(operator, part(a)),
        })
    }

    pub fn children(self) -> Vec<Term<'a>> {
        let mut children = Vec::new();
        self.map(|part| {
            children.push(part);
            part
        });
        children
    }

    pub fn size(&self) -> usize {
        let mut size = 1;
        self.map(|part| {
            size += part.size();
            part
        });
        size
    }

    /// `perform (action self)`, which has the same type, but not in L.
    pub fn only_in_k(&'a self, lab: &'a Lab) -> Term<'a> {
        lab.alloc(Kind::Prefix(Operator::Perform, lab.alloc(Kind::Prefix(Operator::Action, self))))
    }

    /// `C[e]`, where this is `C`.
    pub fn plug(&self, lab: &'a Lab, e: Term<'a>) -> Term<'a> {
        if let Kind::Var(Name::HOLE) = self {
            e
        } else {
            lab.alloc(self.map(|part| part.plug(lab, e)))
        }
    }
}
