//! Programs as nested arrays, as docs/ast.md lists them.

use semoracle_machines::multi_effects::{Effect, Kind, Operator, Program, Term, Type};

use crate::{Ast, ast};

pub fn program(program: &Program<'_>) -> Ast {
    let effect = match program.setting.effect {
        Effect::State => "state",
        Effect::Exceptions => "exceptions",
        Effect::Threads => "threads",
    };
    ast!["program", effect, program.setting.is_repaired, term(program.term)]
}

fn ty(t: Type<'_>) -> Ast {
    match t {
        Type::Int => ast!["int"],
        Type::Unit => ast!["unit"],
        Type::Ref => ast!["ref"],
        Type::Function(&(takes, gives)) => ast!["->", ty(takes), ty(gives)],
        Type::Io(&t) => ast!["io", ty(t)],
    }
}

fn term(e: Term<'_>) -> Ast {
    match *e {
        Kind::Var(x) => ast!["var", x],
        Kind::Int(n) => ast!["int", n],
        Kind::Unit => ast!["unit"],
        Kind::Throw => ast!["throw"],
        Kind::Lambda(x, t, body) => ast!["lambda", x, ty(t), term(body)],
        Kind::Let(x, bound, body) => ast!["let", x, term(bound), term(body)],
        Kind::Apply(function, argument) => ast!["app", term(function), term(argument)],
        Kind::Add(left, right) => ast!["+", term(left), term(right)],
        Kind::Assign(cell, value) => ast![":=", term(cell), term(value)],
        Kind::Try(body, handler) => ast!["try", term(body), term(handler)],
        Kind::Prefix(Operator::Ref, e) => ast!["ref", term(e)],
        Kind::Prefix(Operator::Read, e) => ast!["!", term(e)],
        Kind::Prefix(Operator::Spawn, e) => ast!["spawn", term(e)],
        Kind::Prefix(Operator::Action, e) => ast!["action", term(e)],
        Kind::Prefix(Operator::Perform, e) => ast!["perform", term(e)],
        Kind::Prefix(Operator::Boundary, e) => ast!["KL", term(e)],
    }
}
