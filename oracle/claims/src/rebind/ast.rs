//! Programs as nested arrays, as docs/ast.md lists them.

use semoracle_machines::rebind::{Binder, Direction, Kind, Shape, Side, Term, Type};

use crate::{Ast, ast};

pub fn ty(t: Type<'_>) -> Ast {
    match t.shape() {
        Shape::Int => ast!["int"],
        Shape::Unit => ast!["unit"],
        Shape::String => ast!["string"],
        Shape::Product(first, second) => ast!["*", ty(first), ty(second)],
        Shape::Function(takes, gives) => ast!["->", ty(takes), ty(gives)],
        Shape::Marsh(t) => ast!["marsh", ty(t)],
        Shape::Chan(t) => ast!["chan", ty(t)],
    }
}

pub fn term(e: Term<'_>) -> Ast {
    let type_of = |x: &Binder<'_>| x.ty.map(ty);
    match e.kind {
        Kind::Var(x) => ast!["var", x.to_string()],
        Kind::Int(n) => ast!["int", n],
        Kind::Unit => ast!["unit"],
        Kind::Pair(first, second) => ast!["pair", term(first), term(second)],
        Kind::Project(Side::First, e) => ast!["fst", term(e)],
        Kind::Project(Side::Second, e) => ast!["snd", term(e)],
        Kind::Lambda(x, body) => ast!["lambda", x.var.to_string(), type_of(x), term(body)],
        Kind::Apply(function, argument) => ast!["app", term(function), term(argument)],
        Kind::Let(x, bound, body) => {
            ast!["let", x.var.to_string(), type_of(x), term(bound), term(body)]
        }
        Kind::Letrec(f, code, body) => {
            ast!["letrec", f.var.to_string(), type_of(f), term(code), term(body)]
        }
        Kind::Mark(mark, e) => ast!["mark", mark, term(e)],
        Kind::Marshal(mark, e) => ast!["marshal", mark, term(e)],
        Kind::Unmarshal(mark, e) => ast!["unmarshal", mark, term(e)],
        Kind::String(text) => ast!["string", text.to_string().trim_matches('"')],
        Kind::Channel(name, t) => ast!["channel", name, ty(t)],
        Kind::Transfer(Direction::Output, to, e) => ast!["send", term(to), term(e)],
        Kind::Transfer(Direction::Input, from, e) => ast!["receive", term(from), term(e)],
        Kind::Update => ast!["update"],
        Kind::Member(member) => ast!["member", member.module, member.version, member.field],
        // Only reduction makes these.
        Kind::Unrolled(..) | Kind::Marshalled(..) | Kind::Return(_) => Ast::default(),
    }
}
