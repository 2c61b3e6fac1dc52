//! What the claims range over, and the rewrites that shrink a typed expression.

use std::fmt::{self, Display};

use semoracle_machines::rebind::annotated::Scoped;
use semoracle_machines::rebind::parse::{self, Dialect, EXPR, LEXICON, TYPE};
use semoracle_machines::rebind::{Binder, Kind, Program, Term};
use semoracle_machines::{Lab, Lexicon, Name, Parsed, Parser, deep};

use crate::{Case, Production};

pub type RebindPrograms = Programs<false>;
pub type MarshPrograms = Programs<true>;

pub const LEAVES: &[(&str, &str)] =
    &[(EXPR, "0"), (EXPR, "()"), (EXPR, "1"), (EXPR, "(0, 0)"), (TYPE, "int"), (TYPE, "unit")];

/// The size that these calculi shrink every planted bug's witness to.
pub const READABLE_SIZE: usize = 18;

/// A larger term has too many single rewrites to print them all.
const LARGEST_REWRITTEN: usize = 120;

pub struct Programs<const HAS_MARKS: bool>;

impl<const HAS_MARKS: bool> Case for Programs<HAS_MARKS> {
    type Of<'a> = Program<'a>;
    const LEXICON: Lexicon = LEXICON;
    const GRAMMAR: &'static [Production] =
        if HAS_MARKS { super::grammar::MARSH } else { super::grammar::REBIND };
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = READABLE_SIZE;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        parse::program(p, if HAS_MARKS { Dialect::Marsh } else { Dialect::Rebind })
    }

    fn size(program: &Program<'_>) -> usize {
        program.term.size()
    }

    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        simpler_programs(lab, *program).collect()
    }
}

/// Terms of λr′ with environments.
pub struct States;

impl Case for States {
    type Of<'a> = Scoped<'a>;
    const LEXICON: Lexicon = LEXICON;
    const GRAMMAR: &'static [Production] = super::grammar::REBIND;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = READABLE_SIZE;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Scoped<'a>> {
        Scoped::parse(p)
    }

    fn size(case: &Scoped<'_>) -> usize {
        case.size()
    }

    fn rewrites<'a>(lab: &'a Lab, case: &Scoped<'a>) -> Vec<Scoped<'a>> {
        match *case {
            Scoped::Source(program) => simpler_programs(lab, program).map(Scoped::Source).collect(),
            Scoped::Annotated(entries, a) => {
                rewrites(lab, a).into_iter().map(|a| Scoped::Annotated(entries, a)).collect()
            }
        }
    }
}

/// `C[e] | C[e′]`.
pub struct Neighbours<'a>(pub [Program<'a>; 2]);

impl Display for Neighbours<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} | {}", self.0[0], self.0[1])
    }
}

impl Case for Neighbours<'static> {
    type Of<'a> = Neighbours<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = READABLE_SIZE;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Neighbours<'a>> {
        let first = parse::program(p, Dialect::Rebind)?;
        p.expect("|")?;
        Ok(Neighbours([first, parse::program(p, Dialect::Rebind)?]))
    }

    fn size(case: &Neighbours<'_>) -> usize {
        case.0.iter().map(|program| program.term.size()).sum()
    }
}

pub fn simpler_programs<'a>(
    lab: &'a Lab,
    program: Program<'a>,
) -> impl Iterator<Item = Program<'a>> {
    rewrites(lab, program.term).into_iter().map(move |term| Program { term, ..program })
}

/// Simpler expressions. Their `let`s have no types, so an edit may change what a variable holds.
pub fn rewrites<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    let untyped = e.transform(&mut |kind| match kind {
        Kind::Let(z, bound, body) => {
            Kind::Let(lab.alloc(Binder { ty: None, ..*z }), bound, body).term(lab)
        }
        _ => kind.term(lab),
    });
    let mut all = everywhere(lab, untyped);
    if e.size() <= LARGEST_REWRITTEN {
        all.extend(anywhere(lab, untyped));
    }
    all
}

/// Edits of all the bindings at once, for a witness that needs many of them and little of each.
fn everywhere<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    let zero = Kind::Int(0).term(lab);
    let emptied = e.transform(&mut |kind| match kind {
        Kind::Let(z, _, body) | Kind::Letrec(z, _, body) if !body.free().contains(&z.var) => {
            Kind::Let(lab.alloc(Binder { ty: None, ..*z }), zero, body).term(lab)
        }
        _ => kind.term(lab),
    });
    let applied = e.transform(&mut |kind| match kind {
        Kind::Apply(function, argument) => {
            as_let(lab, function, argument).unwrap_or(kind.term(lab))
        }
        _ => kind.term(lab),
    });
    let unmarked = e.transform(&mut |kind| match kind {
        Kind::Mark(mark, body) if mark.is_numbered() => body,
        _ => kind.term(lab),
    });
    vec![emptied, applied, unmarked]
}

/// `(let … in λx. e) a` as `let … in let x = a in e`.
fn as_let<'a>(lab: &'a Lab, function: Term<'a>, argument: Term<'a>) -> Option<Term<'a>> {
    let kind = match function.kind {
        Kind::Lambda(x, body) => Kind::Let(lab.alloc(Binder { ty: None, ..*x }), argument, body),
        Kind::Let(z, bound, body) => Kind::Let(z, bound, deep(|| as_let(lab, body, argument))?),
        _ => return None,
    };
    Some(kind.term(lab))
}

fn anywhere<'a>(lab: &'a Lab, e: Term<'a>) -> Vec<Term<'a>> {
    let mut all = vec![Kind::Int(0).term(lab)];
    match e.kind {
        Kind::Let(z, bound, body) => {
            all.push(body.substitute(lab, &[(z.var, bound)]));
            // Out of the way of a destructor, a binding can often go.
            if let Kind::Let(y, first, second) = bound.kind {
                all.push(Kind::Let(y, first, Kind::Let(z, second, body).term(lab)).term(lab));
            }
        }
        Kind::Letrec(z, function, body) => all.push(Kind::Let(z, function, body).term(lab)),
        Kind::Apply(function, argument) if let Kind::Lambda(x, body) = function.kind => {
            all.push(Kind::Let(lab.alloc(Binder { ty: None, ..*x }), argument, body).term(lab));
        }
        _ => {}
    }
    e.kind.for_each_child(|_, child| {
        // A mark is the smallest frame, for a witness that needs depth. Other calculi refuse it.
        if e.size() > child.size() + 1 {
            all.push(Kind::Mark(Name::letter('n'), child).term(lab));
        }
        let with = |new| {
            e.kind.map(|_, part| if std::ptr::eq(part, child) { new } else { part }).term(lab)
        };
        all.push(child);
        all.extend(deep(|| anywhere(lab, child)).into_iter().map(with));
    });
    all
}
