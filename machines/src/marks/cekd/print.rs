//! Configurations in the notation of Figure 3.2, with values as expressions where they can be.

use std::fmt::{self, Display, Formatter};

use super::{Config, Defined, Env, Frame, Kont, Topenv, Value};
use crate::{Name, deep, separated};

impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        deep(|| match self {
            Value::Atom(atom) => atom.fmt(f),
            Value::Pair(pair) => write!(f, "⟨pair: {}, {}⟩", pair.car, pair.cdr),
            Value::Closure(c) => {
                write!(f, "⟨clo: ⟨{}⟩, {}, {}⟩", separated(c.params, ", "), c.body, c.env)
            }
        })
    }
}

fn bindings(f: &mut Formatter<'_>, entries: &[(Name, Value<'_>)]) -> fmt::Result {
    let shown = entries.iter().map(|(x, v)| fmt::from_fn(move |f| write!(f, "{x} ↦ {v}")));
    if entries.is_empty() { f.write_str("∅") } else { write!(f, "[{}]", separated(shown, ", ")) }
}

fn oldest_first<T: Copy>(list: crate::List<'_, T>) -> Vec<T> {
    let mut items: Vec<_> = list.iter().collect();
    items.reverse();
    items
}

fn defined(defined: Defined<'_>) -> impl Display {
    fmt::from_fn(move |f| bindings(f, &oldest_first(defined)))
}

/// By name, so that equal environments print alike.
impl Display for Env<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let mut entries = self.0.to_vec();
        entries.sort_by_cached_key(|(x, _)| x.to_string());
        bindings(f, &entries)
    }
}

impl Display for Frame<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Frame::App(done, rest, e) => {
                let done = separated(oldest_first(done), ", ");
                write!(f, "app: ⟨{done}⟩, ⟨{}⟩, {e},", separated(rest, ", "))
            }
            Frame::Cons1(c, e) => write!(f, "cons1: {c}, {e},"),
            Frame::Cons2(v) => write!(f, "cons2: {v},"),
            Frame::Car => f.write_str("car:"),
            Frame::Cdr => f.write_str("cdr:"),
            Frame::If(c1, c2, e) => write!(f, "if: {c1}, {c2}, {e},"),
            Frame::Wcm(key, c, e) => write!(f, "wcm: {key}, {c}, {e},"),
            Frame::Out(port) => write!(f, "out: {port},"),
        }
    }
}

impl Display for Kont<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self.link {
            None => write!(f, "⟨⟨⟩, {}⟩", self.marks),
            Some(link) => deep(|| write!(f, "⟨⟨{} {}⟩, {}⟩", link.frame, link.rest, self.marks)),
        }
    }
}

impl Display for Topenv<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write!(f, "⟨{}, {}, ⟨{}⟩⟩", defined(self.defined), self.current, separated(self.rest, " "))
    }
}

impl Config<'_> {
    /// The configuration as it prints, with `•` for its expression or value.
    pub fn around_control(self) -> impl Display {
        fmt::from_fn(move |f| match self {
            Config::Expr(_, e, k, d) => write!(f, "⟨{}, {e}, {k}, {d}⟩", Name::HOLE),
            Config::Value(_, k, d) => write!(f, "⟨{}, {k}, {d}⟩", Name::HOLE),
            Config::Finished(_) | Config::Error => self.fmt(f),
        })
    }
}

impl Display for Config<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Config::Expr(c, e, k, d) => write!(f, "⟨{c}, {e}, {k}, {d}⟩"),
            Config::Value(v, k, d) => write!(f, "⟨{v}, {k}, {d}⟩"),
            Config::Finished(all) => write!(f, "⟨{}⟩", defined(all)),
            Config::Error => f.write_str("⟨error⟩"),
        }
    }
}
