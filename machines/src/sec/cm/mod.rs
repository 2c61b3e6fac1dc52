//! The CM machine (Figure 4.3), which keeps frames and grants in a table on each continuation.

mod kont;
pub mod mutants;

pub use kont::{Kont, Markset, Pending};

use super::cesk::{self, Closure, Config};
use super::{Answer, Kind, Permissions, Term};
use crate::{Lab, Run, rules};

rules! {
    /// The transitions, named after the term or the continuation that they match.
    pub enum Rule in "cm" {
        Lambda = "λ",
        Var = "variable",
        Apply = "application",
        Frame = "frame",
        Grant = "grant",
        TestThen = "test: then",
        TestElse = "test: else",
        Fail = "fail",
        Finish = "empty:",
        Push = "push:",
        Call = "call:",
    }
}

pub type State<'a> = cesk::State<'a, Kont<'a>>;
pub type Step<'a> = cesk::Step<'a, Rule, Kont<'a>>;

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// `Eval_cm`.
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        State::load(lab, term).run(fuel, |state| self.step(state))
    }

    /// Any transition but garbage collection. It updates the store, and returns the rest.
    #[inline]
    fn step<'a>(&self, s: &mut State<'a>) -> Option<Step<'a>> {
        match s.config {
            Config::Term(term, env, k) => {
                let go = |rule, m, k| Some((rule, None, Config::Term(m, env, k)));
                let give = |rule, v| Some((rule, None, Config::Value(v, env, k)));
                match &term.kind {
                    Kind::Lambda(function) => give(Rule::Lambda, Closure { function, env }),
                    Kind::Var(x) => give(Rule::Var, s.store.get(env, *x)?),
                    Kind::Apply(m, n) => go(Rule::Apply, m, k.extend(s.lab, Pending::Push(n, env))),
                    Kind::Frame(r, m) => go(
                        Rule::Frame,
                        m,
                        Kont { marks: self.frame(k.marks, *r, s.permissions), ..k },
                    ),
                    Kind::Grant(r, m) => {
                        go(Rule::Grant, m, Kont { marks: k.marks.granting(*r), ..k })
                    }
                    Kind::Test(r, m, n) => Some(match self.ok(*r, k) {
                        true => (Rule::TestThen, Some(true), Config::Term(m, env, k)),
                        false => (Rule::TestElse, Some(false), Config::Term(n, env, k)),
                    }),
                    Kind::Fail => Some((Rule::Fail, None, Config::Fail)),
                }
            }
            Config::Value(v, _, top) => Some(match top.link {
                None => (Rule::Finish, None, Config::Final(v)),
                Some(&(Pending::Push(m, env), k)) => {
                    let marks = self.operand_marks(top.marks);
                    (
                        Rule::Push,
                        None,
                        Config::Term(m, env, Kont { marks, ..k.extend(s.lab, Pending::Call(v)) }),
                    )
                }
                Some(&(Pending::Call(f), k)) => {
                    let with_self = s.store.bind(s.lab, f.env, f.function.name, f);
                    let env = s.store.bind(s.lab, with_self, f.function.param, v);
                    (
                        Rule::Call,
                        None,
                        Config::Term(f.function.body, env, self.callee_kont(s.lab, f, k)),
                    )
                }
            }),
            Config::Final(_) | Config::Fail => None,
        }
    }

    /// The rule for garbage collection, taken as far as it goes. Tells whether it applied.
    fn collect(&self, s: &mut State<'_>) -> bool {
        s.roots().is_some_and(|roots| s.store.collect(roots))
    }

    /// `m[R̄ ↦ no]`: a frame records what it lacks.
    #[inline]
    fn frame(&self, marks: Markset, r: Permissions, all: Permissions) -> Markset {
        marks.denying(all - r)
    }

    /// The operand starts with `∅`, whatever the operator left.
    #[inline]
    fn operand_marks(&self, _of_operator: Markset) -> Markset {
        Markset::default()
    }

    /// A body runs in the continuation of its call, so a tail call takes no space.
    #[inline]
    fn callee_kont<'a>(&self, _: &'a Lab, _callee: Closure<'a>, k: Kont<'a>) -> Kont<'a> {
        k
    }

    /// `OK_cm⟨R, κ⟩`.
    fn ok(&self, mut r: Permissions, k: Kont<'_>) -> bool {
        for Kont { marks, .. } in k.outward() {
            if r.is_empty() || !(r & marks.no).is_empty() {
                return r.is_empty();
            }
            r = r - marks.grant;
        }
        true
    }
}
