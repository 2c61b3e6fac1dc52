//! The six equations of appendix B.1, and the lemma that they prove, under the dynamic check.

use semoracle_generators::sec::Equation::{self, *};
use semoracle_machines::sec::Kind::{Apply, Frame, Grant, Lambda, Test};
use semoracle_machines::sec::{Function, Permissions, Program, Term};
use semoracle_machines::{Lab, deep};

use super::{cite, fuel};
use crate::sec::Sec;
use crate::sec::cases::Programs;
use crate::{Calculus, Claim, Pass, Runs, Verdict};

struct Statement {
    equation: Equation,
    id: &'static str,
    /// The equation's name in the appendix.
    name: &'static str,
    text: &'static str,
    /// A mutant that breaks it.
    mutant: &'static str,
}

const EQUATIONS: [Statement; 6] = [
    Statement {
        equation: FrameFrameAppl,
        id: "sec/equation-frame-frame-appl",
        name: "Frame Frame Appl",
        text: "R1[R2[e1 e2]] ≡ R1[R2[R1[R2[e1]] R1[R2[e2]]]]",
        mutant: "original-stops-at-call",
    },
    Statement {
        equation: FrameFrame,
        id: "sec/equation-frame-frame",
        name: "Frame Frame",
        text: "If R1 ⊇ R2, then R1[R2[e]] ≡ R2[e]",
        mutant: "original-asks-outermost-frame",
    },
    Statement {
        equation: FrameGrant,
        id: "sec/equation-frame-grant",
        name: "Frame Grant",
        text: "R1[grant R2 in e] ≡ R1[grant R1 ∩ R2 in e]",
        mutant: "original-trusts-grants",
    },
    Statement {
        equation: FrameGrantFrame,
        id: "sec/equation-frame-grant-frame",
        name: "Frame Grant Frame",
        text: "If R1 ⊇ R2, then R1[grant R2 in R3[e]] ≡ R1[R3[grant R2 in e]]",
        mutant: "original-trusts-grants",
    },
    Statement {
        equation: FrameTestThen,
        id: "sec/equation-frame-test-then",
        name: "Frame Test Then",
        text: "If R1 ⊇ R2, then R1[test R2 then e1 else e2] ≡ test R2 then R1[e1] else R1[e2]",
        mutant: "original-stops-at-frame",
    },
    Statement {
        equation: FrameTestElse,
        id: "sec/equation-frame-test-else",
        name: "Frame Test Else",
        text: "Unless R1 ⊇ R2, R1[test R2 then e1 else e2] ≡ R1[e2]",
        mutant: "original-any-permission-will-do",
    },
];

pub fn claims() -> Vec<Claim<Sec>> {
    let claim = |Statement { equation, id, name, text, mutant }| {
        Claim::new::<Programs>(
            id,
            move |lab, choices| equation.in_context(lab, choices),
            move |m, lab, program| check(m, lab, program, equation),
        )
        .aimed()
        .states(cite(&format!("appendix B.1, ({name})")), format!("{text}."))
        .kills(mutant)
        .cases(30_000)
    };
    let lemma = Claim::new::<Programs>(
        "sec/proposition-1.1-in-context",
        |lab, choices| Annotation.in_context(lab, choices),
        |m, lab, program| check(m, lab, program, Annotation),
    )
    .aimed()
    .states(
        cite("Proposition 1, lemma 1"),
        "Under the dynamic check, what 𝒜 and 𝒜ₒ make of a component end alike in any context.",
    )
    .kills("original-trusts-grants")
    .cases(20_000);
    EQUATIONS.map(claim).into_iter().chain([lemma]).collect()
}

/// The right-hand side, if `term` is an instance of the left-hand side.
fn right_side<'a>(m: &Sec, lab: &'a Lab, equation: Equation, term: Term<'a>) -> Option<Term<'a>> {
    if let Annotation = equation {
        return annotated_anew(m, lab, term);
    }
    let frame = |r, e| Frame(r, e).term(lab);
    let Frame(r1, inner) = term.kind else { return None };
    Some(match (equation, inner.kind) {
        (FrameFrameAppl, Frame(r2, e)) if let Apply(e1, e2) = e.kind => {
            let framed = |e| frame(r1, frame(r2, e));
            framed(Apply(framed(e1), framed(e2)).term(lab))
        }
        (FrameFrame, Frame(r2, _)) if r2.is_subset(r1) => inner,
        (FrameGrant, Grant(r2, e)) => frame(r1, Grant(r1 & r2, e).term(lab)),
        (FrameGrantFrame, Grant(r2, body))
            if r2.is_subset(r1)
                && let Frame(r3, e) = body.kind =>
        {
            frame(r1, frame(r3, Grant(r2, e).term(lab)))
        }
        (FrameTestThen, Test(r2, e1, e2)) if r2.is_subset(r1) => {
            Test(r2, frame(r1, e1), frame(r1, e2)).term(lab)
        }
        (FrameTestElse, Test(r2, _, e2)) if !r2.is_subset(r1) => frame(r1, e2),
        _ => return None,
    })
}

/// What 𝒜 makes of a component, if `term` is what 𝒜ₒ makes of it.
fn annotated_anew<'a>(m: &Sec, lab: &'a Lab, term: Term<'a>) -> Option<Term<'a>> {
    let Lambda(f) = term.kind else { return None };
    let Frame(r, _) = f.body.kind else { return None };
    let source = source(lab, r, term).filter(|source| source.variables().is_empty())?;
    Some(m.annotator.annotate(lab, r, source))
}

/// `term` without its frames, if each function has the frame `r` and there are no others.
fn source<'a>(lab: &'a Lab, r: Permissions, term: Term<'a>) -> Option<Term<'a>> {
    let kind = match term.kind {
        Lambda(f) => match f.body.kind {
            Frame(s, body) if s == r => Lambda(Function { body, ..f }),
            _ => return None,
        },
        Frame(..) => return None,
        kind => kind,
    };
    let mut is_whole = true;
    let kind = kind.map(|part| {
        let stripped = deep(|| source(lab, r, part));
        is_whole &= stripped.is_some();
        stripped.unwrap_or(part)
    });
    is_whole.then(|| kind.term(lab))
}

/// Rewrites each outermost instance. What surrounds them is the context.
fn rewrite<'a>(m: &Sec, lab: &'a Lab, equation: Equation, term: Term<'a>) -> Term<'a> {
    let inside = || deep(|| term.kind.map(|part| rewrite(m, lab, equation, part))).term(lab);
    right_side(m, lab, equation, term).unwrap_or_else(inside)
}

/// A context observes only how a program ends: with a value, in `fail`, or not at all.
fn check<'a>(m: &Sec, lab: &'a Lab, program: &Program<'a>, equation: Equation) -> Verdict {
    let Program::Term(left) = *program else { return Ok(Pass::Discarded) };
    let right = rewrite(m, lab, equation, left);
    if right == left {
        return Ok(Pass::Discarded);
    }
    let run = |term| move |fuel| m.original.run(lab, term, fuel);
    let runs = Runs::of(
        fuel(left.size()),
        |run| Sec::step_bound(program, run),
        &[("as written", &run(left)), ("rewritten", &run(right))],
    );
    runs.agree(|_, _| true).map_err(|failure| failure.with("the rewritten term", right))
}
