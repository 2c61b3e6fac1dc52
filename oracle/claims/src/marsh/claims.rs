//! The theorems of section 4.

use std::cell::Cell;

use semoracle_generators::marsh::{program, typed, without_marshalling};
use semoracle_machines::Lab;
use semoracle_machines::marsh::reduction::Site;
use semoracle_machines::rebind::decompose::{
    self,
    printed::{Figure6, Figure8},
};
use semoracle_machines::rebind::destruct::{self, Rules as _};
use semoracle_machines::rebind::typing::{Scope, type_of};
use semoracle_machines::rebind::{Kind, Program, Term, Type, Values, alpha_equal};

use super::Marsh;
use crate::rebind::cases::MarshPrograms as Cases;
use crate::rebind::walk::{Transition, walk};
use crate::rebind::{FUEL, cite};
use crate::{Calculus, Claim, Failure, Pass, Runs, Verdict};

pub fn all() -> Vec<Claim<Marsh>> {
    let decomposition =
        |id: &str, grammar: &'static dyn decompose::Rules, citation: &str, statement: &str| {
            // A well-typed witness says more, and both statements have one.
            let generate = if id.ends_with("-as-printed") { typed } else { program };
            Claim::new::<Cases>(format!("marsh/{id}"), generate, move |m: &Marsh, lab, program| {
                m.walk(lab, program.term, |at| {
                    at.is_unique(&grammar.classify(lab, Values::Destruct, at.before))
                })
            })
            .states(cite(citation), statement)
            .cases(10_000)
        };
    let unique = "A closed expression is a value, an err, an err′ or one redex in one context.";
    let exclusive = "No expression is both an err′ by (ungrab-err3) and a redex of (unmarshal).";
    vec![
        Claim::machines_agree("marsh/machines-agree", FUEL)
            .states(cite("section 4.6"), "Linked frames give the value, the error and the rebindings of the reduction semantics.")
            .kills("frames-attaches-at-top"),
        Claim::new::<Cases>("marsh/extends-destruct-time", without_marshalling, extends_destruct_time)
            .states(cite("section 4.3"), "Without marshalling, marks change nothing: both machines agree with λd.")
            .kills("frames-letrec-is-let")
            .cases(20_000),
        decomposition("theorem-6-as-printed", &Figure6, "Theorem 6", unique),
        decomposition("theorem-6", &decompose::Paper, "Theorem 6", unique).kills("reduction-takes-outermost-mark"),
        decomposition("ungrab-err3-as-printed", &Figure8, "Theorem 6 and Figure 8", exclusive),
        decomposition("ungrab-err3", &decompose::Paper, "Theorem 6 and Figure 8", exclusive).kills("reduction-rebind-ignores-types"),
        Claim::new::<Cases>("marsh/theorem-4.1", typed, |m: &Marsh, lab, program| m.walk_typed(lab, program, |ty, at| at.preserves(lab, Scope::EMPTY, ty)))
            .states(cite("Theorem 4.1"), "Reduction preserves the type.")
            .kills("reduction-marshal-copies-nothing")
            .cases(10_000),
        Claim::new::<Cases>("marsh/theorem-4.2", typed, |m: &Marsh, lab, program| m.walk_typed(lab, program, |_, at| at.is_safe()))
            .states(cite("Theorem 4.2"), "A well-typed program never reaches err, though it may reach err′.")
            .kills("reduction-marshal-copies-nothing")
            .cases(20_000),
    ]
}

impl Marsh {
    fn walk<'a>(
        &self,
        lab: &'a Lab,
        term: Term<'a>,
        check: impl Fn(Transition<'a>) -> Result<(), Failure>,
    ) -> Verdict {
        let mut site = Site::new(lab, &[]);
        walk(lab, term, |s| self.reduction.step(&mut site, s), check)
    }

    fn walk_typed<'a>(
        &self,
        lab: &'a Lab,
        program: &Program<'a>,
        check: impl Fn(Type<'a>, Transition<'a>) -> Result<(), Failure>,
    ) -> Verdict {
        let ty = type_of(lab, program.term).ok().filter(|_| program.is_typed);
        ty.map_or(Ok(Pass::Discarded), |ty| self.walk(lab, program.term, |at| check(ty, at)))
    }
}

fn extends_destruct_time<'a>(m: &Marsh, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let marshals = Cell::new(false);
    let unmarked = |term: Term<'a>| {
        term.transform(&mut |kind| {
            marshals.set(marshals.get() || matches!(kind, Kind::Marshal(..) | Kind::Unmarshal(..)));
            if let Kind::Mark(_, body) = kind { body } else { kind.term(lab) }
        })
    };
    let (marked, plain) = (program.term, unmarked(program.term));
    if marshals.get() {
        return Ok(Pass::Discarded);
    }
    let runs = Runs::of(
        FUEL,
        |run| Marsh::step_bound(program, run),
        &[
            ("destruct-time", &|fuel| destruct::Paper.run(lab, plain, fuel)),
            ("reduction", &|fuel| m.reduction.run(lab, marked, fuel)),
            ("frames", &|fuel| m.frames.run(lab, marked, fuel)),
        ],
    );
    runs.agree(|left, right| left.is_like(right, |a, b| alpha_equal(unmarked(a), unmarked(b))))
}
