//! What is unique about a term that waits at an `update` (the last sentence of Theorem 9).

use semoracle_machines::rebind::context::{Context, Frame, State};
use semoracle_machines::rebind::step::{Action, Step};
use semoracle_machines::rebind::{Binder, Kind, Shape, Term, Type, Values, alpha_equal};
use semoracle_machines::update::offers::Offers;
use semoracle_machines::update::{Patch, Program};
use semoracle_machines::{Lab, Name, deep, separated};

use super::{Programs, THREE_CASES, Update, any_program};
use crate::rebind::cite;
use crate::rebind::walk::{bounded, walk};
use crate::{Claim, Discovery, Failure, Grade, Pass, Verdict};

/// Checks `E₃.update`, which is also given whole.
type Check = for<'a> fn(&Update, &'a Lab, Term<'a>, Context<'a>) -> Result<(), Failure>;

pub fn as_printed() -> Claim<Update> {
    Claim::new::<Programs>(
        "update/theorem-9-uniqueness-as-printed",
        any_program,
        |m, lab, program| at_each_update(m, lab, program, has_one_triple),
    )
    .states(
        cite("Theorem 9, its last sentence"),
        "A term is in at most one way a context around the left-hand side of (upd-replace-ok).",
    )
    .graded(Grade::Slip, Discovery::Search, THREE_CASES)
    .fails_with("a term has more than one redex")
    .repaired_by("update/theorem-9-uniqueness")
    .cases(10_000)
}

pub fn repaired() -> Claim<Update> {
    Claim::new::<Programs>("update/theorem-9-uniqueness", any_program, |m, lab, program| {
        at_each_update(m, lab, program, has_one_target)
    })
    .states(
        cite("Theorem 9, its last sentence"),
        bounded(
            "For each identifier, a whole term matches (upd-replace-ok) in at most one way, and \
             the machine replaces that binding.",
        ),
    )
    .kills("reduction-replaces-outermost")
    .cases(10_000)
}

fn at_each_update<'a>(m: &Update, lab: &'a Lab, program: &Program<'a>, check: Check) -> Verdict {
    let mut offers = Offers::new(lab, program.updates);
    let mut is_tested = false;
    let step = |s: &mut _| m.reduction.step(lab, Values::Destruct, s, &mut offers);
    walk(lab, program.main.term, step, |at| {
        if !matches!(at.step, Step::Fired(_, Action::Update | Action::NullUpdate)) {
            return Ok(());
        }
        for (e3, e) in m.grammar.decompositions(lab, Values::Destruct, at.before) {
            if e.kind == Kind::Update {
                is_tested |= !e3.is_empty();
                check(m, lab, at.before, e3)?;
            }
        }
        Ok(())
    })?;
    Ok(Pass::when(is_tested))
}

/// Each way to see a context as `E₃.let x = u in E₃′` with no `xⱼ` in `hb(E₃′)`: the length of
/// `E₃′`, and `x`.
fn targets<'a>(frames: &[Frame<'a>]) -> Vec<(usize, &'a Binder<'a>)> {
    let mut all = Vec::new();
    for (inside, frame) in frames.iter().enumerate() {
        let Frame::Let(x, _) = *frame else { continue };
        let mut binders = frames[..inside].iter().filter_map(|frame| frame.binding());
        if x.var.name != Name::UNUSED && binders.all(|(y, _)| y.var.name != x.var.name) {
            all.push((inside, x));
        }
    }
    all
}

/// The left-hand side starts with any `E₃`, so it may start at any frame outside its `let`.
fn has_one_triple<'a>(
    _: &Update,
    lab: &'a Lab,
    term: Term<'a>,
    e3: Context<'a>,
) -> Result<(), Failure> {
    let frames = Vec::from_iter(e3.iter());
    let lengths = (1..=frames.len()).filter(|&length| !targets(&frames[..length]).is_empty());
    let side = |length| {
        State::within(Context::of(lab, &frames[..length]), Kind::Update.term(lab)).term(lab)
    };
    let sides = Vec::from_iter(lengths.map(side));
    if sides.len() <= 1 {
        return Ok(());
    }
    Err(Failure::new("a term has more than one redex")
        .with("term", term)
        .with("redexes", separated(&sides, "; ")))
}

/// Offers the machine a new value for each binder in turn.
fn has_one_target<'a>(
    m: &Update,
    lab: &'a Lab,
    term: Term<'a>,
    e3: Context<'a>,
) -> Result<(), Failure> {
    let frames = Vec::from_iter(e3.iter());
    let all = targets(&frames);
    let unit = Kind::Unit.term(lab);
    for (x, _) in frames.iter().filter_map(|frame| frame.binding()) {
        let Some(ty) = x.ty else { continue };
        let patch = Patch { name: x.var.name, term: inhabitant(lab, ty) };
        let matching = all.iter().filter(|(_, y)| y.var.name == patch.name && y.ty == x.ty);
        let expected = Vec::from_iter(matching.map(|&(inside, y)| {
            let mut replaced = frames.clone();
            replaced[inside] = Frame::Let(y, patch.term);
            State::within(Context::of(lab, &replaced), unit).term(lab)
        }));
        let found = m.reduction.replace(lab, State::within(e3, unit), patch).map(|s| s.term(lab));
        let agree = match (&expected[..], found) {
            ([], None) => true,
            (&[expected], Some(found)) => alpha_equal(expected, found),
            _ => false,
        };
        if !agree {
            return Err(Failure::new(
                "the machine does not replace the one binding that the rule allows",
            )
            .with("term", term)
            .with("update", format!("{} ⇐ {}", patch.name, patch.term))
            .with("by the grammar", separated(&expected, "; "))
            .with("by the machine", separated(found, "")));
        }
    }
    Ok(())
}

/// A closed value of the type, which a generated program is unlikely to hold.
fn inhabitant<'a>(lab: &'a Lab, ty: Type<'a>) -> Term<'a> {
    let kind = match ty.shape() {
        Shape::Int => Kind::Int(77),
        Shape::Product(a, b) => deep(|| Kind::Pair(inhabitant(lab, a), inhabitant(lab, b))),
        Shape::Function(takes, gives) => Kind::Lambda(
            Binder::new(lab, Name::UNUSED, Some(takes)),
            deep(|| inhabitant(lab, gives)),
        ),
        _ => Kind::Unit,
    };
    kind.term(lab)
}
