//! What the claims range over.

use semoracle_machines::marks::parse::{self, EXPR, LEXICON};
use semoracle_machines::marks::{Definition, Expr, Kind, Program};
use semoracle_machines::{Lab, Lexicon, Name, Parsed, Parser, deep};

use crate::{Case, Production};

pub const LEAVES: &[(&str, &str)] =
    &[(EXPR, "0"), (EXPR, "true"), (EXPR, "(c-c-m k)"), (EXPR, "(car •)"), (EXPR, "(output j •)")];

pub struct Programs;

impl Case for Programs {
    type Of<'a> = Program<'a>;
    const LEXICON: Lexicon = LEXICON;
    const GRAMMAR: &'static [Production] = super::grammar::PROGRAMS;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = 15;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        parse::program(p)
    }

    fn size(program: &Program<'_>) -> usize {
        program.size()
    }

    /// Each definition alone, the first one inlined, and each call of a `lambda` inlined or with
    /// one parameter less.
    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        let mut all: Vec<_> = program.0.iter().map(|d| Program::of(lab, d.body)).collect();
        if let [Definition { name, body }, rest @ ..] = program.0
            && !rest.is_empty()
        {
            let mut inline =
                |kind: Kind<'a>| if kind == Kind::Top(*name) { body } else { kind.expr(lab) };
            all.push(Program(rest).map(lab, |expr| expr.transform(lab, &mut inline)));
        }
        let mut edits = Vec::new();
        program.walk(|call| {
            let simpler = inline_call(lab, call.kind).into_iter().chain(narrower(lab, call.kind));
            edits.extend(simpler.map(|new| (call, new)));
        });
        for &(old, new) in edits.iter().take(REWRITTEN_NODES.div_ceil(program.size())) {
            all.push(program.map(lab, |body| replace(lab, body, old, new)));
        }
        all
    }
}

/// About how many nodes the rewrites of one case may have in all. Each is printed.
pub const REWRITTEN_NODES: usize = 8_000;

/// `expr` with `new` for the very node `old`.
fn replace<'a>(lab: &'a Lab, expr: Expr<'a>, old: Expr<'a>, new: Expr<'a>) -> Expr<'a> {
    if std::ptr::eq(expr, old) {
        return new;
    }
    deep(|| expr.kind.map(lab, |part| replace(lab, part, old, new))).expr(lab)
}

/// Capture does no harm: the result is only a candidate.
fn inline_call<'a>(lab: &'a Lab, kind: Kind<'a>) -> Option<Expr<'a>> {
    let Kind::App([operator, arguments @ ..]) = kind else { return None };
    let Kind::Lambda(params, body) = operator.kind else { return None };
    let argument = |x: Name| params.iter().zip(arguments).find(|(param, _)| **param == x);
    Some(body.transform(lab, &mut |kind| match kind {
        Kind::Var(x) if let Some((_, argument)) = argument(x) => argument,
        _ => kind.expr(lab),
    }))
}

/// A call of a `lambda`, without each unused parameter in turn and its argument.
fn narrower<'a>(lab: &'a Lab, kind: Kind<'a>) -> Vec<Expr<'a>> {
    let Kind::App([operator, arguments @ ..]) = kind else { return Vec::new() };
    let Kind::Lambda(params @ [_, _, ..], body) = operator.kind else { return Vec::new() };
    let places = 0..params.len().min(arguments.len());
    let without = |place: usize| {
        let params = lab.copy(&[&params[..place], &params[place + 1..]].concat());
        let function = [Kind::Lambda(params, body).expr(lab)];
        Kind::app(lab, &[&function, &arguments[..place], &arguments[place + 1..]].concat())
    };
    places.filter(|&place| !body.free().contains(&params[place])).map(without).collect()
}
