//! Lemma 29 and Propositions 12 and 13, with the laws as the known equivalences.
//!
//! A case has two more parts than its law. `L` is `[].j`, where `j` is the number of the law, and
//! `K` is the context that both sides go into.

use semoracle_generators::Choices;
use semoracle_generators::objects::{Probes, Target};
use semoracle_machines::objects::{Abs, Config, Dialect, Kind, Method, Selector, Term, Test};
use semoracle_machines::{Lab, Name};

use super::experiment::{Experiment, Parts, Tests, part};
use super::law_table::{LAWS, Law};
use crate::objects::Objects;
use crate::objects::claims::cite;
use crate::{Claim, Verdict};

const CASES: u64 = 10_000;

/// What `K` may be.
#[derive(Clone, Copy, PartialEq)]
enum Surroundings {
    ReductionContext,
    AnyContext,
    /// A context that closes both sides, which then run with no test around them.
    Program,
}

/// The constructors that put their hole under a binder.
#[derive(Clone, Copy)]
enum Binder {
    Let,
    Object,
    Update,
    Lambda,
}

pub fn claims() -> Vec<Claim<Objects>> {
    vec![
        claim("objects/lemma-29", Surroundings::ReductionContext).states(
            cite("Lemma 29"),
            "Equivalent terms (here, the sides of a law) stay equivalent in a static reduction \
             context.",
        ),
        claim("objects/proposition-12", Surroundings::AnyContext).states(
            cite("Proposition 12"),
            "Equivalent terms (here, the sides of a law) stay equivalent under every constructor.",
        ),
        claim("objects/proposition-13", Surroundings::Program)
            .states(
                cite("Proposition 13"),
                "Of two equivalent programs (here, the sides of a law in a context that closes \
                 them), both converge or neither does.",
            )
            .cases(5_000),
    ]
}

fn claim(id: &str, surroundings: Surroundings) -> Claim<Objects> {
    Claim::new::<Experiment>(
        id,
        move |lab, choices| generate(lab, choices, surroundings),
        move |m, lab, case| check(m, lab, case, surroundings),
    )
    .kills("small-step-select-takes-first")
    .cases(CASES)
}

fn check<'a>(
    m: &Objects,
    lab: &'a Lab,
    case: &Experiment<'a>,
    surroundings: Surroundings,
) -> Verdict {
    let is_allowed = match surroundings {
        Surroundings::ReductionContext => case.part('K').is_some_and(|k| k.is_reduction_context()),
        Surroundings::AnyContext => true,
        Surroundings::Program => case.test.0.size() == 1,
    };
    let sides = sides_in_context(lab, &case.parts).filter(|_| is_allowed && case.test.is_ciu());
    m.equate(lab, case, Dialect::FULL, sides)
}

/// The laws that hold in every dialect.
fn universal_laws() -> &'static [Law] {
    &LAWS[..LAWS.partition_point(|law| law.fails_in.is_none())]
}

/// Both sides of the law `L`, each in the context `K`.
fn sides_in_context<'a>(lab: &'a Lab, parts: &Parts<'a>) -> Option<[Term<'a>; 2]> {
    let Kind::Select(_, Selector::Offset(number)) = part(parts, 'L')?.kind else { return None };
    let context = part(parts, 'K')?;
    let law = universal_laws().get(number as usize - 1)?;
    let sides = law.schema.instance(lab, parts)?;
    Some(sides.map(|side| context.plug(lab, side)))
}

fn generate<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    surroundings: Surroundings,
) -> Experiment<'a> {
    let laws = universal_laws();
    let index = choices.below(laws.len());
    let mut parts = laws[index].schema.parts(lab, choices, Dialect::FULL);
    let context = if surroundings == Surroundings::Program {
        let sides = laws[index].schema.instance(lab, &parts).expect("the parts are drawn to fit");
        Target::new(lab, sides, Dialect::FULL).context(lab, choices)
    } else {
        context(lab, choices, surroundings)
    };
    let number = Kind::Select(Kind::Object(&[]).term(lab), Selector::Offset(index as u32 + 1));
    parts.extend([('L', number.term(lab)), ('K', context)]);
    if surroundings == Surroundings::Program {
        return Experiment { parts, test: Test(Config::of(lab, Kind::Var(Name::HOLE).term(lab))) };
    }
    let sides = sides_in_context(lab, &parts).expect("the parts are drawn to fit");
    Experiment::aimed(lab, choices, parts, sides, Dialect::FULL, Tests::Ciu)
}

/// A reduction context, which goes under one or two binders if any context will do.
fn context<'a>(lab: &'a Lab, choices: &mut Choices<'_>, surroundings: Surroundings) -> Term<'a> {
    let mut probes = Probes::new(lab, choices, Dialect::FULL);
    let atoms = probes.variables(&[]);
    let mut context = probes.reduction_context(atoms, 2);
    if surroundings == Surroundings::ReductionContext {
        return context;
    }
    let label = Name::letter('l');
    let binders = [Binder::Let, Binder::Object, Binder::Update, Binder::Lambda];
    for _ in 0..probes.choices.between(1, 2) {
        let param = Name::letter(probes.choices.pick(&['x', 'y', 'z']));
        let code = Abs { param, body: context };
        let kind = match probes.choices.pick(&binders) {
            Binder::Let => Kind::Let(probes.term(atoms, 1), code),
            Binder::Object => Kind::Object(lab.copy(&[Method { label, code }])),
            Binder::Update => Kind::Update(probes.term(atoms, 1), Selector::Label(label), code),
            Binder::Lambda => Kind::Lambda(code),
        };
        context = kind.term(lab);
    }
    context
}
