//! Programs as nested arrays, as docs/ast.md lists them.

use semoracle_machines::marks::{Atom, Expr, Kind, Program};
use semoracle_machines::{Name, deep};

use crate::{Ast, ast};

pub fn program(program: Program<'_>) -> Ast {
    Ast::node("program", program.0.iter().map(|d| ast!["define", d.name, expr(d.body)]))
}

fn expr(c: Expr<'_>) -> Ast {
    let names = |names: &[Name]| Ast::list(names.iter().copied());
    match c.kind {
        Kind::Atom(Atom::Number(n)) => ast!["int", n],
        Kind::Atom(Atom::Symbol(x)) => ast!["symbol", x],
        Kind::Atom(Atom::Primitive(p)) => ast!["primitive", p.spelling()],
        Kind::Atom(Atom::Null) => ast!["null"],
        Kind::Atom(Atom::Boolean(b)) => ast!["bool", b],
        Kind::Var(x) => ast!["var", x],
        Kind::Top(f) => ast!["top", f],
        Kind::Lambda(params, body) => ast!["lambda", names(params), expr(body)],
        Kind::App(parts) => Ast::node("app", parts.iter().map(|part| deep(|| expr(part)))),
        Kind::Cons(first, rest) => ast!["cons", expr(first), expr(rest)],
        Kind::Car(pair) => ast!["car", expr(pair)],
        Kind::Cdr(pair) => ast!["cdr", expr(pair)],
        Kind::If(test, yes, no) => ast!["if", expr(test), expr(yes), expr(no)],
        Kind::Wcm(key, mark, body) => ast!["w-c-m", key, expr(mark), expr(body)],
        Kind::Ccm(keys) => ast!["c-c-m", names(keys)],
        Kind::Output(port, c) => ast!["output", port, expr(c)],
    }
}
