//! Printing terms and configurations in the paper's notation.

pub mod mutants;

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::{self, Display, Formatter};

use super::{Abs, Config, Kind, Loc, Method, Node, Selector, Store, Term};
use crate::{Lab, Name, deep, separated};

/// A chain of more nodes than this is printed without recursion.
const LONG_CHAIN: usize = 64;

/// The printer as it should be.
pub struct Paper;

impl Rules for Paper {}

/// The decisions of the printer.
pub trait Rules: Sync {
    /// Prints `term` where something follows it. A term that ends in a binder's scope would swallow
    /// that, so it gets parentheses.
    fn print_operand(&self, f: &mut Formatter<'_>, term: Term<'_>) -> fmt::Result {
        match term.kind {
            Kind::Update(..) | Kind::Let(..) | Kind::Lambda(_) => {
                write!(f, "({})", fmt::from_fn(|f| self.print(f, term)))
            }
            _ => self.print(f, term),
        }
    }

    /// Prints `term` where nothing can follow it.
    fn print(&self, f: &mut Formatter<'_>, term: Term<'_>) -> fmt::Result {
        let last = |term| fmt::from_fn(move |f| self.print(f, term));
        let first = |term| fmt::from_fn(move |f| self.print_operand(f, term));
        let method = |b: Abs<'_>, f: &mut Formatter<'_>| {
            write!(f, "ς({}) ", b.param)?;
            self.print(f, b.body)
        };
        deep(|| match term.kind {
            Kind::Var(x) => x.fmt(f),
            Kind::Loc(loc) => loc.fmt(f),
            Kind::Object(o) => object(o, |&b, f| method(b, f)).fmt(f),
            Kind::Select(..) | Kind::Apply(..) if term.size() > LONG_CHAIN => {
                self.print_chain(f, term)
            }
            Kind::Select(a, selector) => write!(f, "{}.{selector}", first(a)),
            Kind::Update(a, selector, b) => {
                write!(f, "{}.{selector} ⇐ ", first(a))?;
                method(b, f)
            }
            Kind::Clone(a) => write!(f, "clone({})", last(a)),
            Kind::Let(a, b) if b.param == Name::UNUSED => {
                write!(f, "{}; {}", first(a), last(b.body))
            }
            Kind::Let(a, b) => write!(f, "let {} = {} in {}", b.param, last(a), last(b.body)),
            Kind::Lambda(b) => write!(f, "λ({}) {}", b.param, last(b.body)),
            Kind::Apply(b, a) => write!(f, "{}({})", first(b), last(a)),
        })
    }

    /// Prints a chain of selects and calls in a loop. Its first byte is at its deepest level, so
    /// recursion would be costly even where the text is clipped.
    fn print_chain(&self, f: &mut Formatter<'_>, mut term: Term<'_>) -> fmt::Result {
        let mut links = Vec::new();
        while let Kind::Select(a, _) | Kind::Apply(a, _) = term.kind {
            links.push(term);
            term = a;
        }
        self.print_operand(f, term)?;
        for link in links.into_iter().rev() {
            if let Kind::Select(_, selector) = link.kind {
                write!(f, ".{selector}")?;
            } else if let Kind::Apply(_, a) = link.kind {
                write!(f, "({})", fmt::from_fn(|f| self.print(f, a)))?;
            }
        }
        Ok(())
    }
}

/// `[ℓ = code, ...]`.
pub fn object<C>(
    methods: &[Method<C>],
    code: impl Fn(&C, &mut Formatter<'_>) -> fmt::Result,
) -> impl Display {
    fmt::from_fn(move |f| {
        let code = &code;
        let methods = methods.iter().map(|m| {
            fmt::from_fn(move |f| write!(f, "{} = ", m.label).and_then(|()| code(&m.code, f)))
        });
        write!(f, "[{}]", separated(methods, ", "))
    })
}

/// What the machines show at each reduction: what the redex became, and the store.
///
/// Bound variables are named by depth, so machines that agree print the same text.
pub fn checkpoint<'a>(lab: &'a Lab, reduct: Term<'a>, store: &Store<'a>) -> impl Display {
    fmt::from_fn(move |f| {
        if lab.fits(reduct.size() + store.size(|b| b.body.size())).is_err() {
            return f.write_str("(too large to show)");
        }
        let rename = |term| with_canonical_names(lab, term, &RefCell::default(), 1);
        write!(f, "{}", rename(reduct))?;
        for (loc, o) in store.iter() {
            write!(f, "\n{loc} ↦ {}", rename(Kind::Object(o).term(lab)))?;
        }
        Ok(())
    })
}

fn with_canonical_names<'a>(
    lab: &'a Lab,
    term: Term<'a>,
    renamed: &RefCell<HashMap<Name, Name>>,
    depth: u32,
) -> Term<'a> {
    if let Kind::Var(x) = term.kind {
        let new = renamed.borrow().get(&x).copied().unwrap_or(x);
        return Kind::Var(new).term(lab);
    }
    let param = Name::letter('x').numbered(depth);
    let under = |b: Abs<'a>| {
        let outer = renamed.borrow_mut().insert(b.param, param).unwrap_or(b.param);
        let body = with_canonical_names(lab, b.body, renamed, depth + 1);
        renamed.borrow_mut().insert(b.param, outer);
        Abs { param, body }
    };
    deep(|| term.kind.map(lab, |a| with_canonical_names(lab, a, renamed, depth), under)).term(lab)
}

impl Display for Node<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        Paper.print(f, self)
    }
}

/// As a method: `ς(x) b`.
impl Display for Abs<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "ς({}) {}", self.param, self.body)
    }
}

impl Display for Loc {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "ι{}", self.0 + 1)
    }
}

impl Display for Selector {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Selector::Label(label) => label.fmt(f),
            Selector::Offset(offset) => offset.fmt(f),
        }
    }
}

/// `[ι1 ↦ [ℓ = code, ...], ...]`.
impl<C: Copy + Display> Display for Store<'_, C> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let entries = self
            .iter()
            .map(|(loc, o)| fmt::from_fn(move |f| write!(f, "{loc} ↦ {}", object(o, C::fmt))));
        write!(f, "[{}]", separated(entries, ", "))
    }
}

/// `(a, σ)`, or just `a` if the store is empty.
impl Display for Config<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.store.is_empty() {
            true => self.term.fmt(f),
            false => write!(f, "({}, {})", self.term, self.store),
        }
    }
}
