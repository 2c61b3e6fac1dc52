//! Programs as nested arrays, as docs/ast.md lists them.

use semoracle_machines::multi::{Kind, Language, Term, Type};

use crate::{Ast, ast};

fn ty(t: Type<'_>) -> Ast {
    match t {
        Type::Nat | Type::Answer => ast!["nat"],
        Type::Arrow(&(takes, gives)) => ast!["->", ty(takes), ty(gives)],
    }
}

pub fn term(e: Term<'_>) -> Ast {
    match e.kind {
        Kind::Var(x) => ast!["var", x],
        Kind::Number(n) => ast!["int", n],
        Kind::Bottom => ast!["bottom"],
        Kind::Lambda(x, t, body) => ast!["lambda", x, t.map(ty), term(body)],
        Kind::Apply(function, argument) => ast!["app", term(function), term(argument)],
        Kind::Add(left, right) => ast!["+", term(left), term(right)],
        Kind::Boundary(Language::ByName, t, e) => ast!["NV", ty(t), term(e)],
        Kind::Boundary(Language::ByValue, t, e) => ast!["VN", ty(t), term(e)],
    }
}
