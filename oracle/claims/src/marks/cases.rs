//! What the claims range over.

use semoracle_machines::marks::parse::{self, EXPR, LEXICON};
use semoracle_machines::marks::{Definition, Expr, Kind, Program};
use semoracle_machines::{Lab, Lexicon, Name, Parsed, Parser};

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

    /// Each definition alone, each definition inlined, and each call of a `lambda` inlined.
    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        let mut all: Vec<_> = program.0.iter().map(|d| Program::of(lab, d.body)).collect();
        if let [Definition { name, body }, rest @ ..] = program.0
            && !rest.is_empty()
        {
            let mut inline =
                |kind: Kind<'a>| if kind == Kind::Top(*name) { body } else { kind.expr(lab) };
            all.push(Program(rest).map(lab, |expr| expr.transform(lab, &mut inline)));
        }
        for chosen in 0.. {
            let mut calls = 0;
            let mut inline = |kind: Kind<'a>| {
                let Some(inlined) = inline_call(lab, kind) else { return kind.expr(lab) };
                let is_chosen = calls == chosen;
                calls += 1;
                if is_chosen { inlined } else { kind.expr(lab) }
            };
            let rewritten = program.map(lab, |expr| expr.transform(lab, &mut inline));
            if calls <= chosen {
                break;
            }
            all.push(rewritten);
        }
        all
    }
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
