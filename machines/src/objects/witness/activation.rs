//! Stopping a program each time that the hole of its context is about to run.

use std::convert::Infallible;

use crate::objects::small_step::context::{Context, plug, with_hole};
use crate::objects::small_step::{self, Rules as _};
use crate::objects::{Abs, Config, Kind, Method, Object, Selector, Store, Term, Test};
use crate::{Lab, Name, Outcome, Run};

/// A select that no object answers. It stops the machine wherever the hole is about to run.
const PAUSE: Selector = Selector::Label(Name::HOLE);

/// A program that has stopped at a [`pause`].
pub(super) struct Activation<'a> {
    around: Context<'a>,
    /// The value of each variable that is free in the hole, as a method with that name.
    bindings: Object<'a>,
    store: Store<'a>,
}

impl<'a> Activation<'a> {
    /// Runs `c` to its next pause. It is `Stuck` if it ends anywhere else.
    pub fn next(lab: &'a Lab, c: &Config<'a>, fuel: u64) -> Result<Self, Outcome> {
        let paused = run(lab, c, fuel);
        let Config { term, store } = paused.answer.ok_or(paused.outcome)?;
        let (around, redex) = small_step::Paper.decompose(lab, term);
        let Kind::Select(record, PAUSE) = redex.kind else { return Err(Outcome::Stuck) };
        let loc = record.loc().ok_or(Outcome::Stuck)?;
        let bindings = store.get(loc).ok_or(Outcome::Stuck)?;
        Ok(Activation { around, bindings, store })
    }

    /// The CIU test whose hole is this pause, with `later` for every pause yet to be reached.
    pub fn as_test(&self, lab: &'a Lab, later: Term<'a>) -> Test<'a> {
        let term = bind(lab, self.bindings, with_hole(lab, self.around));
        let fill_method = |b: Abs<'a>| Abs { body: fill_pauses(lab, b.body, later), ..b };
        let Ok(store) = self.store.try_map(|b| Ok::<_, Infallible>(fill_method(b)));
        Test(Config { term: fill_pauses(lab, term, later), store })
    }

    /// The program that goes on with `a` for this pause alone.
    pub fn resume_with(self, lab: &'a Lab, a: Term<'a>) -> Config<'a> {
        Config { term: plug(lab, self.around, bind(lab, self.bindings, a)), store: self.store }
    }
}

/// Reduces `c`, and leaves no trace.
pub(super) fn run<'a>(lab: &'a Lab, c: &Config<'a>, fuel: u64) -> Run<Config<'a>> {
    lab.quietly(|| small_step::Paper.run(lab, c, fuel))
}

/// `[x = ς(_) x, ...].•`: it records what is substituted for the free variables of `terms`.
pub(super) fn pause<'a>(lab: &'a Lab, terms: [Term<'a>; 2]) -> Term<'a> {
    let variables = Kind::Apply(terms[0], terms[1]).term(lab).variables();
    let field =
        |&x| Method { label: x, code: Abs { param: Name::UNUSED, body: Kind::Var(x).term(lab) } };
    Kind::Select(Kind::Object(lab.collect(variables.iter().map(field))).term(lab), PAUSE).term(lab)
}

/// `a` under a `let` for each of `bindings`.
fn bind<'a>(lab: &'a Lab, bindings: Object<'a>, a: Term<'a>) -> Term<'a> {
    bindings
        .iter()
        .rfold(a, |body, m| Kind::Let(m.code.body, Abs { param: m.label, body }).term(lab))
}

/// `term` with `a` for every pause, under the bindings that the pause has recorded.
fn fill_pauses<'a>(lab: &'a Lab, term: Term<'a>, a: Term<'a>) -> Term<'a> {
    term.replace(lab, &|part| {
        let Kind::Select(record, PAUSE) = part.kind else { return None };
        let Kind::Object(bindings) = fill_pauses(lab, record, a).kind else { return None };
        Some(bind(lab, bindings, a))
    })
}
