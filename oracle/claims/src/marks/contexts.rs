//! Contexts for `equiv`. They see the output, errors, and all of a value but its functions.

use semoracle_generators::Choices;
use semoracle_generators::marks::Target;
use semoracle_machines::marks::parse::{self, LEXICON};
use semoracle_machines::marks::{Answer, Atom, Datum, Expr, Kind, Program};
use semoracle_machines::{Lab, Lexicon, Name, PRINTED_BYTES, Parsed, Parser, Run, deep};

use super::Marks;
use super::cases::{LEAVES, Programs};
use crate::{Case, Contexts};

pub struct OpenExpressions;

impl Case for OpenExpressions {
    type Of<'a> = Expr<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        parse::open_expr(p)
    }

    fn size(expr: &Expr<'_>) -> usize {
        expr.size()
    }

    fn rewrites<'a>(lab: &'a Lab, expr: &Expr<'a>) -> Vec<Expr<'a>> {
        Programs::rewrites(lab, &Program::of(lab, expr))
            .iter()
            .map(|program| program.0[0].body)
            .collect()
    }
}

impl Contexts for Marks {
    type Terms = OpenExpressions;
    type Type<'a> = ();
    type Aim<'a> = Target;

    fn aim<'a>(
        _: &'a Lab,
        terms: &[Expr<'a>; 2],
        _: Option<()>,
        _: &str,
    ) -> Result<Target, String> {
        Ok(Target::new(terms))
    }

    fn context<'a>(lab: &'a Lab, choices: &mut Choices<'_>, target: &Target) -> Expr<'a> {
        target.context(lab, choices)
    }

    fn plug<'a>(
        lab: &'a Lab,
        _: &Target,
        context: &Expr<'a>,
        term: &Expr<'a>,
    ) -> Option<Program<'a>> {
        let body = context.transform(lab, &mut |kind| {
            if kind == Kind::Var(Name::HOLE) { term } else { kind.expr(lab) }
        });
        body.free().is_empty().then(|| Program::of(lab, body))
    }

    fn observe(run: &Run<Answer<'_>>) -> String {
        let mut seen = run.outcome.to_string();
        if let Some(answer) = &run.answer {
            if let Some(Datum(value)) = answer.value() {
                describe(&mut seen, " ", value);
            }
            for (port, value) in answer.outputs {
                describe(&mut seen, &format!(", output {port}: "), value);
            }
        }
        seen
    }
}

fn describe(text: &mut String, before: &str, value: Expr<'_>) {
    if text.len() > PRINTED_BYTES {
        return;
    }
    text.push_str(before);
    match value.kind {
        Kind::Lambda(..) | Kind::Atom(Atom::Primitive(_)) => text.push_str("<function>"),
        Kind::Cons(first, mut rest) => {
            deep(|| describe(text, "(", first));
            while let Kind::Cons(item, tail) = rest.kind {
                deep(|| describe(text, " ", item));
                rest = tail;
            }
            if rest.kind != Kind::Atom(Atom::Null) {
                describe(text, " . ", rest);
            }
            text.push(')');
        }
        _ => text.push_str(&Datum(value).to_string()),
    }
}
