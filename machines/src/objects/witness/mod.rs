//! Theorem 4, made effective: turning a CIU test into a context, and a context into a CIU test.

pub mod mutants;

use std::collections::HashSet;

use super::small_step::context::{Context, plug};
use super::small_step::{self, Rules as _};
use super::{Abs, Config, Kind, Loc, Method, Object, Selector, Store, Term, Test};
use crate::{Lab, Name, Outcome};

/// How many times a context may run its hole before the search for a test gives up.
const ACTIVATIONS: usize = 40;

/// A select that no object answers. It stops the machine wherever the hole is about to run.
const PAUSE: Selector = Selector::Label(Name::HOLE);

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// The static context of Proposition 14's proof, which builds the store and then runs `test`.
    fn context<'a>(&self, lab: &'a Lab, test: &Test<'a>) -> Term<'a> {
        let Config { term, store } = &test.0;
        let names = location_names(lab, &test.0);
        let name = |loc: Loc| Kind::Var(names[loc.0 as usize]).term(lab);
        let static_term = |a: Term<'a>| a.replace(lab, &|part| part.loc().map(name));
        let objects: Vec<_> = store.iter().collect();
        let filled = objects.iter().rfold(static_term(term), |rest, &(loc, o)| {
            let install = |a, m: &Method<Abs<'a>>| {
                let code = Abs { body: static_term(m.code.body), ..m.code };
                Kind::Update(a, Selector::Label(m.label), code).term(lab)
            };
            let updates = self.installed(o).iter().fold(name(loc), install);
            Kind::Let(updates, Abs { param: Name::UNUSED, body: rest }).term(lab)
        });
        objects.iter().rfold(filled, |body, &(loc, o)| {
            Kind::Let(blank(lab, o), Abs { param: names[loc.0 as usize], body }).term(lab)
        })
    }

    /// The methods that the context puts into a blank object.
    fn installed<'a>(&self, o: Object<'a>) -> Object<'a> {
        o
    }

    /// From a context in which `good` converges and `bad` does not, a CIU test that does the same.
    ///
    /// The hole runs `good` the first k times and `bad` after that. For some k, one more `good`
    /// makes the difference, and the state at that moment is the test.
    fn test<'a>(
        &self,
        lab: &'a Lab,
        context: Term<'a>,
        [good, bad]: [Term<'a>; 2],
        fuel: u64,
    ) -> Result<Test<'a>, Outcome> {
        let run = |c: &Config<'a>| lab.quietly(|| small_step::Paper.run(lab, c, fuel));
        let mut c = Config::of(lab, context.plug(lab, pause(lab, [good, bad])));
        for _ in 0..ACTIVATIONS {
            let paused = run(&c);
            let Config { term, store } = paused.answer.ok_or(paused.outcome)?;
            let (around, bindings) = paused_at(lab, term, &store).ok_or(Outcome::Stuck)?;
            let hole = plug(lab, around, Kind::Var(Name::HOLE).term(lab));
            let test = Test(resume(
                lab,
                &Config { term: bind(lab, bindings, hole), store: store.clone() },
                bad,
            ));
            if self.is_turning_point(run(&test.of(lab, good)).outcome)? {
                return Ok(test);
            }
            c = Config { term: plug(lab, around, bind(lab, bindings, good)), store };
        }
        Err(Outcome::Unknown(crate::Limit::Fuel))
    }

    fn is_turning_point(&self, with_one_more: Outcome) -> Result<bool, Outcome> {
        match with_one_more {
            Outcome::Unknown(_) => Err(with_one_more),
            _ => Ok(with_one_more == Outcome::Value),
        }
    }
}

/// A variable for each location, which the test neither binds nor mentions.
fn location_names<'a>(lab: &'a Lab, c: &Config<'a>) -> Vec<Name> {
    let mut taken = HashSet::new();
    for term in c.store.iter().map(|(_, o)| Kind::Object(o).term(lab)).chain([c.term]) {
        term.walk(&mut |a| a.kind.for_each_child(|binder, _| taken.extend(binder)));
    }
    let fresh = (1..).map(|number| Name::letter('z').numbered(number));
    fresh.filter(|z| !taken.contains(z)).take(c.store.extent()).collect()
}

/// `ω`: the labels of `o`, with methods that loop.
fn blank<'a>(lab: &'a Lab, o: Object<'a>) -> Term<'a> {
    let x = Name::letter('x');
    let looping = |label| Abs {
        param: x,
        body: Kind::Select(Kind::Var(x).term(lab), Selector::Label(label)).term(lab),
    };
    Kind::Object(lab.collect(o.iter().map(|m| Method { code: looping(m.label), ..*m }))).term(lab)
}

/// `[x = ς(_) x, ...].•`: it records what is substituted for the free variables of `terms`.
fn pause<'a>(lab: &'a Lab, terms: [Term<'a>; 2]) -> Term<'a> {
    let variables = Kind::Apply(terms[0], terms[1]).term(lab).variables();
    let field =
        |&x| Method { label: x, code: Abs { param: Name::UNUSED, body: Kind::Var(x).term(lab) } };
    Kind::Select(Kind::Object(lab.collect(variables.iter().map(field))).term(lab), PAUSE).term(lab)
}

fn bind<'a>(lab: &'a Lab, bindings: Object<'a>, a: Term<'a>) -> Term<'a> {
    bindings
        .iter()
        .rfold(a, |body, m| Kind::Let(m.code.body, Abs { param: m.label, body }).term(lab))
}

/// The context of the pause that `term` is stuck at, and its bindings.
fn paused_at<'a>(
    lab: &'a Lab,
    mut term: Term<'a>,
    store: &Store<'a>,
) -> Option<(Context<'a>, Object<'a>)> {
    let mut around = Context::EMPTY;
    while let Some((frame, a)) =
        small_step::Paper.holes(term.kind).into_iter().flatten().find(|(_, a)| !a.is_value())
    {
        (around, term) = (around.push(lab, frame), a);
    }
    let Kind::Select(a, PAUSE) = term.kind else { return None };
    Some((around, store.get(a.loc()?)?))
}

/// `c` with `a` for every pause that has not been reached.
fn resume<'a>(lab: &'a Lab, c: &Config<'a>, a: Term<'a>) -> Config<'a> {
    fn fill<'a>(lab: &'a Lab, term: Term<'a>, a: Term<'a>) -> Term<'a> {
        term.replace(lab, &|part| match part.kind {
            Kind::Select(fields, PAUSE)
                if let Kind::Object(bindings) = fill(lab, fields, a).kind =>
            {
                Some(bind(lab, bindings, a))
            }
            _ => None,
        })
    }
    let Ok(store) = c
        .store
        .try_map(|b| Ok::<_, std::convert::Infallible>(Abs { body: fill(lab, b.body, a), ..b }));
    Config { term: fill(lab, c.term, a), store }
}
