//! The theorems of section 4.

use std::cell::Cell;

use semoracle_generators::Choices;
use semoracle_generators::marsh::{program, typed, without_marshalling};
use semoracle_generators::rebind::Reach;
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
use crate::rebind::cite;
use crate::rebind::fuel::fuel_of;
use crate::rebind::walk::{Transition, bounded, walk};
use crate::{Calculus, Claim, Discovery, Failure, Grade, Pass, Runs, Verdict, compare_machines};

const UNIQUE: &str = "A closed expression is a value, an err, an err′ or one redex in one context.";
const EXCLUSIVE: &str =
    "The classes of Theorem 6 exclude one another, also (ungrab-err3) and (unmarshal).";

const ARGUMENT_CONTEXT: &str = "As we read a damaged line, Figure 6 evaluates an argument only after a bare λ, where Figures \
     2 and 10 do so after any value.";
const ANY_MARK: &str = "As we read a damaged line, (ungrab-err3) takes any enclosing mark of the \
                        name, where (unmarshal) takes the nearest.";

pub fn all() -> Vec<Claim<Marsh>> {
    vec![
        machines_agree(),
        extends_destruct_time(),
        theorem_6_as_printed(),
        theorem_6(),
        ungrab_err3_as_printed(),
        ungrab_err3(),
        theorem_4_1(),
        theorem_4_2(),
    ]
}

fn machines_agree() -> Claim<Marsh> {
    Claim::new::<Cases>("marsh/machines-agree", Marsh::generate, |m, lab, program| {
        compare_machines(m, lab, program, fuel_of(program.term), &[])
    })
    .states(
        cite("section 4.6"),
        "Linked frames, whose transitions are ours, give the value, the error and the \
             rebindings of the reduction semantics.",
    )
    .kills("frames-attaches-at-top")
}

fn extends_destruct_time() -> Claim<Marsh> {
    Claim::new::<Cases>("marsh/extends-destruct-time", without_marshalling, ignores_marks)
        .states(
            cite("section 4.3"),
            "Without marshalling, marks change nothing: both machines agree with λd.",
        )
        .kills("frames-letrec-is-let")
        .cases(20_000)
}

fn theorem_6_as_printed() -> Claim<Marsh> {
    // A well-typed witness says more, and there is one.
    Claim::new::<Cases>("marsh/theorem-6-as-printed", typed, |m, lab, program| {
        decomposition(m, lab, program, &Figure6)
    })
    .states(cite("Theorem 6, with the contexts of Figure 6"), UNIQUE)
    .graded(Grade::Reading, Discovery::Search, ARGUMENT_CONTEXT)
    .fails_with("a term is in none of the classes")
    .repaired_by("marsh/theorem-6")
    .cases(10_000)
}

fn theorem_6() -> Claim<Marsh> {
    Claim::new::<Cases>("marsh/theorem-6", any_program, |m, lab, program| {
        decomposition(m, lab, program, &decompose::Paper)
    })
    .states(cite("Theorem 6"), bounded(UNIQUE))
    .kills("reduction-takes-outermost-mark")
    .cases(10_000)
}

fn ungrab_err3_as_printed() -> Claim<Marsh> {
    Claim::new::<Cases>("marsh/ungrab-err3-as-printed", typed, |m, lab, program| {
        decomposition(m, lab, program, &Figure8)
    })
    .states(cite("Theorem 6 and Figure 8"), EXCLUSIVE)
    .graded(Grade::Reading, Discovery::Search, ANY_MARK)
    .fails_with("a term is in more than one class")
    .repaired_by("marsh/ungrab-err3")
    .cases(10_000)
}

fn ungrab_err3() -> Claim<Marsh> {
    Claim::new::<Cases>("marsh/ungrab-err3", any_program, |m, lab, program| {
        decomposition(m, lab, program, &decompose::Paper)
    })
    .states(cite("Theorem 6 and Figure 8"), bounded(EXCLUSIVE))
    .kills("reduction-rebind-ignores-types")
    .cases(10_000)
}

fn theorem_4_1() -> Claim<Marsh> {
    Claim::new::<Cases>("marsh/theorem-4.1", typed, |m: &Marsh, lab, program| {
        m.walk_typed(lab, program, |ty, at| at.preserves(lab, Scope::EMPTY, ty))
    })
    .states(cite("Theorem 4.1"), bounded("Reduction preserves the type."))
    .kills("reduction-marshal-copies-nothing")
    .cases(10_000)
}

fn theorem_4_2() -> Claim<Marsh> {
    Claim::new::<Cases>("marsh/theorem-4.2", typed, |m: &Marsh, lab, program| {
        m.walk_typed(lab, program, |_, at| at.is_safe())
    })
    .states(
        cite("Theorem 4.2"),
        bounded("A well-typed program never reaches err, though it may reach err′."),
    )
    .kills("reduction-marshal-copies-nothing")
    .cases(20_000)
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
        match type_of(lab, program.term) {
            Ok(ty) if program.is_typed => self.walk(lab, program.term, |at| check(ty, at)),
            _ => Ok(Pass::Discarded),
        }
    }
}

fn decomposition<'a>(
    m: &Marsh,
    lab: &'a Lab,
    program: &Program<'a>,
    grammar: &dyn decompose::Rules,
) -> Verdict {
    m.walk(lab, program.term, |at| {
        at.is_unique(&grammar.classify(lab, Values::Destruct, at.before))
    })
}

fn ignores_marks<'a>(m: &Marsh, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let marshals = Cell::new(false);
    let unmarked = |term: Term<'a>| {
        term.transform(&mut |kind| {
            marshals.set(marshals.get() || matches!(kind, Kind::Marshal(..) | Kind::Unmarshal(..)));
            if let Kind::Mark(_, body) = kind { body } else { kind.term(lab) }
        })
    };
    let marked = program.term;
    let plain = unmarked(marked);
    if marshals.get() {
        return Ok(Pass::Discarded);
    }
    let runs = Runs::of(
        fuel_of(marked),
        |run| Marsh::step_bound(program, run),
        &[
            ("destruct-time", &|fuel| destruct::Paper.run(lab, plain, fuel)),
            ("reduction", &|fuel| m.reduction.run(lab, marked, fuel)),
            ("frames", &|fuel| m.frames.run(lab, marked, fuel)),
        ],
    );
    runs.agree(|left, right| left.is_like(right, |a, b| alpha_equal(unmarked(a), unmarked(b))))
}

fn any_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    program(lab, choices, Reach::Short)
}
