//! Continuations with marksets, and the translation 𝒯 that gives them.

use std::fmt::{self, Display};

use crate::sec::cesk::{Closure, Config, Continuation, Env};
use crate::sec::{Permissions, Term, fg};
use crate::{Lab, separated};

/// `m`, as `m⁻¹(grant)` and `m⁻¹(no)`.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Markset {
    pub grant: Permissions,
    pub no: Permissions,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pending<'a> {
    Push(Term<'a>, Env<'a>),
    Call(Closure<'a>),
}

/// `⟨empty: m⟩` if there is no link; else `⟨push: M, ρ, κ, m⟩` or `⟨call: V, κ, m⟩`.
#[derive(Clone, Copy)]
pub struct Kont<'a> {
    pub link: Option<&'a (Pending<'a>, Kont<'a>)>,
    pub marks: Markset,
}

impl Markset {
    /// `m[R ↦ grant]`.
    #[inline]
    pub fn granting(self, r: Permissions) -> Markset {
        Markset { grant: self.grant | r, no: self.no - r }
    }

    /// `m[R ↦ no]`.
    #[inline]
    pub fn denying(self, r: Permissions) -> Markset {
        Markset { grant: self.grant - r, no: self.no | r }
    }
}

impl<'a> Kont<'a> {
    /// One link more, with the markset `∅`.
    #[inline]
    pub fn extend(self, lab: &'a Lab, pending: Pending<'a>) -> Kont<'a> {
        Kont { link: Some(lab.alloc((pending, self))), marks: Markset::default() }
    }

    /// This continuation and each one under it.
    #[inline]
    pub fn outward(self) -> impl Iterator<Item = Kont<'a>> {
        std::iter::successors(Some(self), |k| k.link.map(|&(_, rest)| rest))
    }

    /// `spaceₒ(κ)`, for which marksets are free.
    pub fn oracular_space(self) -> usize {
        let of_link = |k: Kont<'_>| match k.link {
            None => 1,
            Some((Pending::Push(_, env), _)) => 1 + env.len(),
            Some((Pending::Call(v), _)) => 1 + v.space(),
        };
        self.outward().map(of_link).sum()
    }

    /// `𝒯`, where `all` is 𝒫.
    pub fn translate(
        lab: &'a Lab,
        all: Permissions,
        config: Config<'a, fg::Kont<'a>>,
    ) -> Config<'a, Kont<'a>> {
        let kont = |fg::Kont(links): fg::Kont<'a>| {
            let mut inward = lab.vec();
            inward.extend(links.iter());
            inward.iter().rfold(Kont::EMPTY, |k, &link| match link {
                fg::Link::Push(m, env) => k.extend(lab, Pending::Push(m, env)),
                fg::Link::Call(v) => k.extend(lab, Pending::Call(v)),
                fg::Link::Frame(r) => Kont { marks: k.marks.denying(all - r), ..k },
                fg::Link::Grant(r) => Kont { marks: k.marks.granting(r), ..k },
            })
        };
        match config {
            Config::Term(m, env, k) => Config::Term(m, env, kont(k)),
            Config::Value(v, env, k) => Config::Value(v, env, kont(k)),
            Config::Final(v) => Config::Final(v),
            Config::Fail => Config::Fail,
        }
    }
}

impl<'a> Continuation<'a> for Kont<'a> {
    const EMPTY: Self =
        Kont { link: None, marks: Markset { grant: Permissions::NONE, no: Permissions::NONE } };

    fn environments(self) -> impl Iterator<Item = Env<'a>> {
        self.outward().filter_map(|k| k.link).map(|(pending, _)| match *pending {
            Pending::Push(_, env) | Pending::Call(Closure { env, .. }) => env,
        })
    }

    fn space(self) -> usize {
        self.oracular_space()
            + self.outward().map(|k| (k.marks.grant | k.marks.no).len()).sum::<usize>()
    }
}

impl PartialEq for Kont<'_> {
    fn eq(&self, other: &Self) -> bool {
        let own = |k: Self| (k.marks, k.link.map(|&(pending, _)| pending));
        self.outward().map(own).eq(other.outward().map(own))
    }
}

impl Display for Markset {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parts =
            [(self.grant, "grant"), (self.no, "no")].into_iter().filter(|(r, _)| !r.is_empty());
        write!(f, "[{}]", separated(parts.map(|(r, mark)| format!("{r} ↦ {mark}")), ", "))
    }
}

impl Display for Kont<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        crate::deep(|| match self.link {
            None => write!(f, "⟨empty: {}⟩", self.marks),
            Some((Pending::Push(m, env), k)) => {
                write!(f, "⟨push: {m}, {env}, {k}, {}⟩", self.marks)
            }
            Some((Pending::Call(v), k)) => write!(f, "⟨call: {v}, {k}, {}⟩", self.marks),
        })
    }
}
