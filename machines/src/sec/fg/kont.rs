//! Continuations, with a link for each frame and grant.

use std::fmt::{self, Display};

use crate::sec::cesk::{Closure, Continuation, Env};
use crate::sec::{Permissions, Term};
use crate::{Lab, List};

#[derive(Clone, Copy)]
pub enum Link<'a> {
    Push(Term<'a>, Env<'a>),
    Call(Closure<'a>),
    Frame(Permissions),
    Grant(Permissions),
}

/// `κ`, innermost link first.
#[derive(Clone, Copy)]
pub struct Kont<'a>(pub List<'a, Link<'a>>);

impl<'a> Kont<'a> {
    /// One link more.
    #[inline]
    pub fn extend(self, lab: &'a Lab, link: Link<'a>) -> Kont<'a> {
        Kont(self.0.push(lab, link))
    }
}

impl<'a> Continuation<'a> for Kont<'a> {
    const EMPTY: Self = Kont(List::EMPTY);

    fn environments(self) -> impl Iterator<Item = Env<'a>> {
        self.0.iter().filter_map(|link| match link {
            Link::Push(_, env) | Link::Call(Closure { env, .. }) => Some(env),
            Link::Frame(_) | Link::Grant(_) => None,
        })
    }

    fn space(self) -> usize {
        let of_link = |link| match link {
            Link::Push(_, env) => 1 + Env::len(env),
            Link::Call(v) => 1 + v.space(),
            Link::Frame(r) | Link::Grant(r) => 1 + r.len(),
        };
        1 + self.0.iter().map(of_link).sum::<usize>()
    }
}

impl Display for Kont<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for link in self.0.iter() {
            match link {
                Link::Push(m, env) => write!(f, "⟨push: {m}, {env}, "),
                Link::Call(v) => write!(f, "⟨call: {v}, "),
                Link::Frame(r) => write!(f, "⟨frame: {r}, "),
                Link::Grant(r) => write!(f, "⟨grant: {r}, "),
            }?;
        }
        write!(f, "⟨⟩{}", "⟩".repeat(self.0.iter().count()))
    }
}
