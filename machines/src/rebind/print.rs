//! Printing expressions. A tag is a subscript.

use std::fmt::{self, Display, Formatter};

use super::{Binder, Direction, Kind, Member, Node, Program, Var};
use crate::{Name, deep, separated};

impl Display for Var {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let subscript = |digit: char| char::from_u32('₀' as u32 + digit as u32 - '0' as u32);
        match self.tag {
            0 => self.name.fmt(f),
            tag => write!(
                f,
                "{}{}",
                self.name,
                tag.to_string().chars().filter_map(subscript).collect::<String>()
            ),
        }
    }
}

impl Display for Binder<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.ty {
            Some(ty) => write!(f, "{}:{ty}", self.var),
            None => self.var.fmt(f),
        }
    }
}

impl Display for Member {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.version {
            Some(version) => write!(f, "{}^{version}.{}", self.module, self.field),
            None => write!(f, "{}.{}", self.module, self.field),
        }
    }
}

impl Display for Node<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let zero = |z: &Binder<'_>| if z.is_zero { "₀" } else { "" };
        deep(|| match self.kind {
            Kind::Var(var) => var.fmt(f),
            Kind::Int(n) => n.fmt(f),
            Kind::Unit => f.write_str("()"),
            Kind::Pair(a, b) => write!(f, "({a}, {b})"),
            Kind::Project(side, a) => write!(f, "π{} {}", side.of(1, 2), a.atom()),
            Kind::Lambda(x, body) => write!(f, "λ{x}. {body}"),
            Kind::Apply(a, b) if matches!(a.kind, Kind::Apply(..)) => write!(f, "{a} {}", b.atom()),
            Kind::Apply(a, b) => write!(f, "{} {}", a.atom(), b.atom()),
            Kind::Let(z, bound, body) => write!(f, "let{} {z} = {bound} in {body}", zero(z)),
            Kind::Letrec(z, function, body) => {
                write!(f, "letrec{} {z} = {function} in {body}", zero(z))
            }
            Kind::Unrolled(z, function) => write!(f, "({function})^{z}"),
            Kind::Mark(mark, a) => write!(f, "mark {mark} in {a}"),
            Kind::Marshal(mark, a) => write!(f, "marshal {mark} {}", a.atom()),
            Kind::Marshalled(env, u) => {
                write!(f, "marshalled ({}) {}", separated(env, ", "), u.atom())
            }
            Kind::Unmarshal(mark, a) => write!(f, "unmarshal {mark} {}", a.atom()),
            Kind::String(name) | Kind::Channel(name, _) => name.fmt(f),
            Kind::Transfer(Direction::Output, a, b) => write!(f, "{}!{}", a.atom(), b.atom()),
            Kind::Transfer(Direction::Input, a, b) => write!(f, "{}?{}", a.atom(), b.atom()),
            Kind::Return(ty) => write!(f, "ret[{ty}]"),
            Kind::Update => f.write_str("update"),
            Kind::Member(member) => member.fmt(f),
        })
    }
}

impl Node<'_> {
    /// The term, in parentheses unless it can be an argument without them.
    pub fn atom(&self) -> impl Display {
        use Kind::*;
        fmt::from_fn(move |f| match self.kind {
            Var(_) | Int(0..) | Unit | Pair(..) | String(_) | Channel(..) | Return(_) | Update
            | Member(_) => self.fmt(f),
            _ => write!(f, "({self})"),
        })
    }
}

impl Display for Program<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_typed { "" } else { "untyped " }, self.term)
    }
}

/// Adds to "no `x` is bound" how to write a tag, if a `bound` name such as `x_1` was meant as one.
pub fn show_namesake(
    f: &mut Formatter<'_>,
    missing: Name,
    mut bound: impl Iterator<Item = Name>,
) -> fmt::Result {
    let stem = |name: Name| {
        name.to_string().trim_end_matches(|c: char| c.is_ascii_digit() || c == '_').to_owned()
    };
    let wanted = stem(missing);
    match bound.find(|&name| stem(name) == wanted) {
        Some(name) => {
            write!(f, "; `{name}` is another identifier, and a tag is written `{wanted}₁`")
        }
        None => Ok(()),
    }
}
