//! The data of the CEKD machine (Figure 3.2).

use crate::marks::{Atom, Definition, Expr, Operand, Program};
use crate::{Lab, List, Name, deep};

/// `S`.
#[derive(Clone, Copy, PartialEq)]
pub enum Config<'a> {
    /// `⟨C, E, ⟨K, M⟩, D⟩`
    Expr(Expr<'a>, Env<'a>, Kont<'a>, &'a Topenv<'a>),
    /// `⟨V, ⟨K, M⟩, D⟩`
    Value(Value<'a>, Kont<'a>, &'a Topenv<'a>),
    /// `⟨E⟩`
    Finished(Defined<'a>),
    Error,
}

/// `V`.
#[derive(Clone, Copy, PartialEq)]
pub enum Value<'a> {
    Atom(Atom),
    Pair(&'a Pair<'a>),
    Closure(&'a Closure<'a>),
}

#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub car: Value<'a>,
    pub cdr: Value<'a>,
    size: u32,
}

#[derive(Clone, Copy)]
pub struct Closure<'a> {
    pub params: &'a [Name],
    pub body: Expr<'a>,
    pub env: Env<'a>,
    size: u32,
}

/// `E`, and also `M`: a finite map. Each name occurs once, and the order does not matter.
#[derive(Clone, Copy)]
pub struct Env<'a>(pub &'a [(Name, Value<'a>)]);

/// `⟨K, M⟩`. `K` is `⟨⟩` if there is no link.
#[derive(Clone, Copy, PartialEq)]
pub struct Kont<'a> {
    pub link: Option<&'a Link<'a>>,
    pub marks: Env<'a>,
}

/// A `K` that is not empty: a frame, and the `⟨K, M⟩` under it.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub frame: Frame<'a>,
    pub rest: Kont<'a>,
    depth: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Frame<'a> {
    /// The values so far, the latest first; and the expressions still to come.
    App(List<'a, Value<'a>>, &'a [Expr<'a>], Env<'a>),
    Cons1(Expr<'a>, Env<'a>),
    Cons2(Value<'a>),
    Car,
    Cdr,
    If(Expr<'a>, Expr<'a>, Env<'a>),
    Wcm(Name, Expr<'a>, Env<'a>),
    Out(Name),
}

/// The top-level values, the latest first. A later one hides an earlier one of the same name.
pub type Defined<'a> = List<'a, (Name, Value<'a>)>;

/// `D`.
#[derive(Clone, Copy, PartialEq)]
pub struct Topenv<'a> {
    pub defined: Defined<'a>,
    pub current: Name,
    pub rest: &'a [Definition<'a>],
}

impl<'a> Config<'a> {
    /// `L(P)`.
    #[inline]
    pub fn load(lab: &'a Lab, program: Program<'a>) -> Config<'a> {
        Config::begin(lab, List::EMPTY, program.0)
    }

    /// Starts on the first of `definitions`, or finishes if there is none.
    #[inline]
    pub fn begin(
        lab: &'a Lab,
        defined: Defined<'a>,
        definitions: &'a [Definition<'a>],
    ) -> Config<'a> {
        let Some((first, rest)) = definitions.split_first() else {
            return Config::Finished(defined);
        };
        let top = lab.alloc(Topenv { defined, current: first.name, rest });
        Config::Expr(first.body, Env::EMPTY, Kont::EMPTY, top)
    }

    /// The continuation pair, unless the machine has halted.
    #[inline]
    pub fn kont(&self) -> Option<Kont<'a>> {
        match *self {
            Config::Expr(_, _, kont, _) | Config::Value(_, kont, _) => Some(kont),
            Config::Finished(_) | Config::Error => None,
        }
    }
}

impl<'a> Value<'a> {
    pub const NULL: Value<'a> = Value::Atom(Atom::Null);

    #[inline]
    pub fn pair(lab: &'a Lab, car: Value<'a>, cdr: Value<'a>) -> Value<'a> {
        let size = (1 + car.size() + cdr.size()).try_into().unwrap_or(u32::MAX);
        Value::Pair(lab.alloc(Pair { car, cdr, size }))
    }

    #[inline]
    pub fn closure(lab: &'a Lab, params: &'a [Name], body: Expr<'a>, env: Env<'a>) -> Value<'a> {
        let captured: usize = env.0.iter().map(|(_, value)| value.size()).sum();
        let size = (1 + body.size() + captured).try_into().unwrap_or(u32::MAX);
        Value::Closure(lab.alloc(Closure { params, body, env, size }))
    }

    /// The chain of pairs that holds `items`.
    #[inline]
    pub fn list(lab: &'a Lab, items: &[Value<'a>]) -> Value<'a> {
        items.iter().rfold(Value::NULL, |rest, &item| Value::pair(lab, item, rest))
    }

    /// Constructors, counted as a tree. Values share parts, so this bounds the cost of comparing.
    #[inline]
    pub fn size(self) -> usize {
        match self {
            Value::Atom(_) => 1,
            Value::Pair(pair) => pair.size as usize,
            Value::Closure(closure) => closure.size as usize,
        }
    }

    #[inline]
    pub fn operand(self) -> Operand {
        match self {
            Value::Atom(atom) => Operand::Atom(atom),
            Value::Pair(_) => Operand::Pair,
            Value::Closure(_) => Operand::Closure,
        }
    }
}

impl<'a> Env<'a> {
    pub const EMPTY: Env<'a> = Env(&[]);

    #[inline]
    pub fn get(self, name: Name) -> Option<Value<'a>> {
        self.0.iter().find(|(known, _)| *known == name).map(|&(_, value)| value)
    }

    /// `E[name ↦ value]`.
    #[inline]
    pub fn with(self, lab: &'a Lab, name: Name, value: Value<'a>) -> Env<'a> {
        let place = self.0.iter().position(|(known, _)| *known == name).unwrap_or(self.0.len());
        let entry = |index| if index == place { (name, value) } else { self.0[index] };
        Env(lab.collect((0..self.0.len().max(place + 1)).map(entry)))
    }

    /// `E|fv(exprs)`.
    #[inline(always)]
    pub fn restrict(self, lab: &'a Lab, exprs: &[Expr<'a>]) -> Env<'a> {
        let is_needed = |(x, _): &&(Name, _)| exprs.iter().any(|expr| expr.free().contains(x));
        match self.0.iter().filter(is_needed).count() {
            0 => Env::EMPTY,
            count if count == self.0.len() => self,
            count => {
                let mut kept = lab.vec();
                kept.reserve_exact(count);
                kept.extend(self.0.iter().filter(is_needed).copied());
                Env(kept.into_bump_slice())
            }
        }
    }
}

impl<'a> Kont<'a> {
    /// `⟨⟨⟩, ∅⟩`.
    pub const EMPTY: Kont<'a> = Kont { link: None, marks: Env::EMPTY };

    /// `⟨⟨frame, ⟨K, M⟩⟩, ∅⟩`.
    #[inline]
    pub fn push(self, lab: &'a Lab, frame: Frame<'a>) -> Kont<'a> {
        let link = lab.alloc(Link { frame, rest: self, depth: self.depth() as u32 + 1 });
        Kont { link: Some(link), marks: Env::EMPTY }
    }

    /// `⟨K, ∅⟩`.
    #[inline]
    pub fn unmarked(self) -> Kont<'a> {
        Kont { marks: Env::EMPTY, ..self }
    }

    /// The number of frames.
    #[inline]
    pub fn depth(self) -> usize {
        self.link.map_or(0, |link| link.depth as usize)
    }

    /// This pair and every one under it, innermost first.
    #[inline]
    pub fn pairs(self) -> impl Iterator<Item = Kont<'a>> + Clone {
        std::iter::successors(Some(self), |kont| kont.link.map(|link| link.rest))
    }
}

impl PartialEq for Pair<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || self.size == other.size && deep(|| self.car == other.car && self.cdr == other.cdr)
    }
}

impl PartialEq for Closure<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || (self.size, self.params, self.body) == (other.size, other.params, other.body)
                && deep(|| self.env == other.env)
    }
}

impl PartialEq for Env<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0.len() == other.0.len()
            && self.0.iter().all(|&(x, value)| other.get(x) == Some(value))
    }
}

impl PartialEq for Link<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || self.depth == other.depth
                && self.frame == other.frame
                && deep(|| self.rest == other.rest)
    }
}
