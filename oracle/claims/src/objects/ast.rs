//! Programs as nested arrays, as docs/ast.md lists them.

use semoracle_machines::objects::{Config, Kind, Object, Selector, Term};

use crate::{Ast, ast};

/// A lone term, unless there is a store.
pub fn config(c: &Config<'_>) -> Ast {
    let store = c.store.iter().map(|(loc, o)| Ast::list([Ast::from(loc.0 + 1), object(o)]));
    if c.store.is_empty() { term(c.term) } else { ast!["config", term(c.term), Ast::list(store)] }
}

fn object(o: Object<'_>) -> Ast {
    Ast::node("object", o.iter().map(|m| ast!["method", m.label, m.code.param, term(m.code.body)]))
}

fn term(a: Term<'_>) -> Ast {
    let selector = |selector| match selector {
        Selector::Label(label) => Ast::from(label),
        Selector::Offset(offset) => offset.into(),
    };
    match a.kind {
        Kind::Var(x) => ast!["var", x],
        Kind::Loc(loc) => ast!["location", loc.0 + 1],
        Kind::Object(o) => object(o),
        Kind::Select(a, at) => ast!["select", term(a), selector(at)],
        Kind::Update(a, at, b) => ast!["update", term(a), selector(at), b.param, term(b.body)],
        Kind::Clone(a) => ast!["clone", term(a)],
        Kind::Let(a, b) => ast!["let", b.param, term(a), term(b.body)],
        Kind::Lambda(b) => ast!["lambda", b.param, term(b.body)],
        Kind::Apply(b, a) => ast!["app", term(b), term(a)],
    }
}
