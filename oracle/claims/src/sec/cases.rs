//! What the claims range over.

use semoracle_machines::sec::annotate::{self, Rules as _};
use semoracle_machines::sec::parse::{self, LEXICON, TERM};
use semoracle_machines::sec::reduction::{self, Rules as _, plug};
use semoracle_machines::sec::{Kind, Permissions, Program, Term};
use semoracle_machines::{Lab, Lexicon, Parsed, Parser, deep};

use crate::marks::REWRITTEN_NODES;
use crate::{Case, Production};

pub struct Programs;

impl Case for Programs {
    type Of<'a> = Program<'a>;
    const LEXICON: Lexicon = LEXICON;
    const GRAMMAR: &'static [Production] = super::grammar::PROGRAMS;
    const LEAVES: &'static [(&'static str, &'static str)] =
        &[(TERM, "fail"), (TERM, "λ x. x"), (TERM, "{}[•]"), (TERM, "grant {a} in •")];
    const READABLE_SIZE: usize = 15;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        parse::program(p)
    }

    fn size(program: &Program<'_>) -> usize {
        program.size()
    }

    fn rewrites<'a>(lab: &'a Lab, program: &Program<'a>) -> Vec<Program<'a>> {
        let term = annotate::Paper.link(lab, *program);
        let mut all = inlinings(lab, term);
        let steps = REWRITTEN_NODES.div_ceil(term.size()).min(20) as u64;
        reduction::Paper
            .run_watched(lab, term, steps, &mut |e, redex| all.push(plug(lab, e, redex.term(lab))));
        all.push(without_operators(lab, term));
        all.extend(lone_tests(lab, term));
        all.into_iter().chain([term]).map(Program::Term).collect()
    }
}

/// For each permission, a test of it in a frame of all the others. Any cut of `term` could lose a
/// permission, which a bug that needs many would not survive.
fn lone_tests<'a>(lab: &'a Lab, term: Term<'a>) -> impl Iterator<Item = Term<'a>> {
    let all = term.permissions();
    let fail = Kind::Fail.term(lab);
    all.each()
        .map(move |one| Kind::Frame(all - one, Kind::Test(one, fail, fail).term(lab)).term(lab))
}

/// `term` with an empty grant for each `λ` that waits for an operand, which keeps its depth.
fn without_operators<'a>(lab: &'a Lab, term: Term<'a>) -> Term<'a> {
    let is_value = |term: Term<'_>| matches!(term.kind, Kind::Lambda(_) | Kind::Var(_));
    let kind = match term.kind {
        Kind::Apply(m, n) if is_value(m) && !is_value(n) => Kind::Grant(Permissions::NONE, n),
        kind => kind,
    };
    deep(|| kind.map(|part| without_operators(lab, part))).term(lab)
}

/// `term` with one call of a `λ` inlined. Capture does no harm: each is only a candidate.
pub fn inlinings<'a>(lab: &'a Lab, term: Term<'a>) -> Vec<Term<'a>> {
    let mut all = Vec::new();
    if let Kind::Apply(m, n) = term.kind
        && let Kind::Lambda(f) = m.kind
    {
        all.push(f.body.substitute(lab, f.param, n));
    }
    term.kind.for_each_child(|child| {
        let with = |new| {
            term.kind.map(|part| if std::ptr::eq(part, child) { new } else { part }).term(lab)
        };
        all.extend(deep(|| inlinings(lab, child)).into_iter().map(with));
    });
    all.truncate(REWRITTEN_NODES.div_ceil(term.size()));
    all
}
