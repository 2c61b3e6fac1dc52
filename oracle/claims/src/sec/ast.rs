//! Programs as nested arrays, as docs/ast.md lists them.

use semoracle_machines::sec::{Kind, Permissions, Term};

use crate::{Ast, ast};

pub fn term(m: Term<'_>) -> Ast {
    let set = |r: Permissions| Ast::list(r.each().map(Permissions::name));
    match m.kind {
        Kind::Var(x) => ast!["var", x],
        Kind::Apply(m, n) => ast!["app", term(m), term(n)],
        Kind::Lambda(f) => ast!["lambda", f.name, f.param, term(f.body)],
        Kind::Grant(r, m) => ast!["grant", set(r), term(m)],
        Kind::Test(r, m, n) => ast!["test", set(r), term(m), term(n)],
        Kind::Fail => ast!["fail"],
        Kind::Frame(r, m) => ast!["frame", set(r), term(m)],
    }
}
