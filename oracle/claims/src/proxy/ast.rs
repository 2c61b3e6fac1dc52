//! Programs as nested arrays, as docs/ast.md lists them.

use semoracle_machines::proxy::{Constant, Kind, Term};

use crate::{Ast, ast};

pub fn term(e: Term<'_>) -> Ast {
    match e.kind {
        Kind::Var(x) => ast!["var", x],
        Kind::Constant(Constant::Number(n)) => ast!["number", n],
        Kind::Constant(Constant::String(text)) => ast!["string", text],
        Kind::Constant(Constant::Boolean(b)) => ast!["bool", b],
        Kind::Constant(Constant::Unit) => ast!["unit"],
        Kind::Lambda(x, body) => ast!["lambda", x, term(body)],
        Kind::Apply(function, argument) => ast!["app", term(function), term(argument)],
        Kind::If(test, yes, no) => ast!["if", term(test), term(yes), term(no)],
        Kind::Unary(op, e) => ast!["unary", op.spelling(), term(e)],
        Kind::Binary(op, left, right) => ast!["binary", op.spelling(), term(left), term(right)],
        Kind::Record(parts) => {
            Ast::node("record", parts.chunks(2).map(|f| ast!["field", term(f[0]), term(f[1])]))
        }
        Kind::Get(record, key) => ast!["get", term(record), term(key)],
        Kind::Set(record, key, value) => ast!["set", term(record), term(key), term(value)],
        Kind::Proxy(handler) => ast!["proxy", term(handler)],
        Kind::IsProxy(e) => ast!["isProxy", term(e)],
        // Only reduction makes this.
        Kind::Address(_) => Ast::default(),
    }
}
