//! Terms, programs and answers (section 4.2).

use super::Permissions;
use crate::{ArenaVec, FreeNames, Lab, Meter, Name, RuleName, deep};

/// A term, in the arena.
pub type Term<'a> = &'a Node<'a>;

/// A term's constructor, with what is cached about it. Built by [`Kind::term`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub kind: Kind<'a>,
    size: u32,
    free: FreeNames,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind<'a> {
    Var(Name),
    Apply(Term<'a>, Term<'a>),
    Lambda(Function<'a>),
    /// `grant R in M`
    Grant(Permissions, Term<'a>),
    /// `test R then M else N`
    Test(Permissions, Term<'a>, Term<'a>),
    Fail,
    /// `R[M]`
    Frame(Permissions, Term<'a>),
}

/// `λ f x. M`. Without a name, `f` is [`Name::UNUSED`]. If both are the same, `x` hides `f`.
#[derive(Clone, Copy, PartialEq)]
pub struct Function<'a> {
    pub name: Name,
    pub param: Name,
    pub body: Term<'a>,
}

/// `⟨R, λ f x. M⟩`, where `M` has no frame.
#[derive(Clone, Copy)]
pub struct Component<'a> {
    pub permissions: Permissions,
    pub source: Term<'a>,
}

#[derive(Clone, Copy)]
pub enum Program<'a> {
    /// A closed term of the target language.
    Term(Term<'a>),
    /// One or more components. The first is applied to the rest.
    Components(&'a [Component<'a>]),
}

/// What can be observed of a run.
#[derive(Clone, Copy, PartialEq)]
pub struct Answer<'a> {
    /// A closed `λ`, or `fail`.
    pub result: Term<'a>,
    /// Whether each `test` succeeded, in order.
    pub decisions: &'a [bool],
}

/// The decisions of a run so far. They are the checkpoints at which machines are lined up.
pub struct Decisions<'a>(ArenaVec<'a, bool>);

impl<'a> Decisions<'a> {
    #[inline]
    pub fn new(lab: &'a Lab) -> Self {
        Decisions(lab.vec())
    }

    #[inline]
    pub fn record<R: RuleName>(&mut self, meter: &Meter<'a, R>, rule: R, succeeded: bool) {
        self.0.push(succeeded);
        meter.checkpoint(rule, |f| {
            write!(f, "test {} {}", self.0.len(), if succeeded { "succeeds" } else { "fails" })
        });
    }

    #[inline]
    pub fn answer(self, result: Term<'a>) -> Answer<'a> {
        Answer { result, decisions: self.0.into_bump_slice() }
    }
}

impl<'a> Kind<'a> {
    /// Builds the term.
    #[inline(always)]
    pub fn term(self, lab: &'a Lab) -> Term<'a> {
        let mut size = 1_u32;
        let mut free = FreeNames::NONE;
        self.for_each_child(|child| {
            size = size.saturating_add(child.size);
            free = free | child.free;
        });
        match self {
            Kind::Var(x) => free = FreeNames::of(x),
            Kind::Lambda(f) => free = free.without(f.name).without(f.param),
            _ => {}
        }
        lab.alloc(Node { kind: self, size, free })
    }

    /// Visits each immediate subterm, from left to right.
    #[inline(always)]
    pub fn for_each_child(self, mut visit: impl FnMut(Term<'a>)) {
        match self {
            Kind::Var(_) | Kind::Fail => {}
            Kind::Lambda(Function { body: m, .. }) | Kind::Grant(_, m) | Kind::Frame(_, m) => {
                visit(m)
            }
            Kind::Apply(m, n) | Kind::Test(_, m, n) => {
                visit(m);
                visit(n);
            }
        }
    }

    /// The same constructor over new subterms, which `part` gives from left to right.
    #[inline(always)]
    pub fn map(self, mut part: impl FnMut(Term<'a>) -> Term<'a>) -> Kind<'a> {
        match self {
            Kind::Var(_) | Kind::Fail => self,
            Kind::Apply(m, n) => Kind::Apply(part(m), part(n)),
            Kind::Lambda(f) => Kind::Lambda(Function { body: part(f.body), ..f }),
            Kind::Grant(r, m) => Kind::Grant(r, part(m)),
            Kind::Test(r, m, n) => Kind::Test(r, part(m), part(n)),
            Kind::Frame(r, m) => Kind::Frame(r, part(m)),
        }
    }
}

impl<'a> Node<'a> {
    /// The number of constructors, counted as a tree.
    #[inline]
    pub fn size(&self) -> usize {
        self.size as usize
    }

    /// An over-estimate of the free variables.
    #[inline]
    pub fn free(&self) -> FreeNames {
        self.free
    }

    /// `[value/x]self`, for a closed `value`.
    pub fn substitute(&'a self, lab: &'a Lab, x: Name, value: Term<'a>) -> Term<'a> {
        match self.kind {
            _ if !self.free.may_contain(x) => self,
            Kind::Var(y) if y == x => value,
            Kind::Var(_) => self,
            Kind::Lambda(f) if f.name == x || f.param == x => self,
            kind => {
                // For a name of several characters, `free` does not tell whether there is work.
                let mut has_changed = false;
                let kind = kind.map(|part| {
                    let new = deep(|| part.substitute(lab, x, value));
                    has_changed |= !std::ptr::eq(new, part);
                    new
                });
                if has_changed { kind.term(lab) } else { self }
            }
        }
    }

    /// The free variables, each once.
    pub fn variables(&self) -> Vec<Name> {
        let mut names = Vec::new();
        match self.kind {
            Kind::Var(x) => names.push(x),
            kind => deep(|| {
                kind.for_each_child(|child| {
                    for x in child.variables() {
                        if !names.contains(&x) {
                            names.push(x);
                        }
                    }
                })
            }),
        }
        if let Kind::Lambda(f) = self.kind {
            names.retain(|&x| x != f.name && x != f.param);
        }
        names
    }

    /// `C[term]`, where this is `C`.
    pub fn plug(&'a self, lab: &'a Lab, term: Term<'a>) -> Term<'a> {
        self.substitute(lab, Name::HOLE, term)
    }

    /// Every permission that occurs. Those of a whole program are the set 𝒫.
    pub fn permissions(&self) -> Permissions {
        let mut all = match self.kind {
            Kind::Var(_) | Kind::Fail => return Permissions::NONE,
            Kind::Grant(r, _) | Kind::Test(r, ..) | Kind::Frame(r, _) => r,
            _ => Permissions::NONE,
        };
        deep(|| self.kind.for_each_child(|child| all = all | child.permissions()));
        all
    }
}

/// Names count. No machine renames, because only closed values are ever substituted.
impl PartialEq for Node<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other) || self.size == other.size && deep(|| self.kind == other.kind)
    }
}

impl Program<'_> {
    /// The constructors as written, before any annotation.
    pub fn size(&self) -> usize {
        match self {
            Program::Term(term) => term.size(),
            Program::Components(all) => all.iter().map(|component| component.source.size()).sum(),
        }
    }
}
