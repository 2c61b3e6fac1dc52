//! Security-passing style (section 4.9, after Wallach, Appel and Felten).
//!
//! The section gives no rules. Here every function takes one more boolean for each permission,
//! which says whether its caller has that permission enabled. The result uses no marks.

pub mod mutants;

use super::embedding::{Embedding, name_of};
use super::{Answer, Kind, Permissions, Term};
use crate::marks::{self, Atom, Expr};
use crate::{Lab, Name, Run, deep, rules};

rules! {
    /// The cases of the translation that concern security.
    pub enum Rule in "security-passing" { Call = "call", Frame = "frame", Grant = "grant", Test = "test" }
}

/// What is known of the security context at a point of the text. The rest is up to the caller.
#[derive(Clone, Copy, Default)]
pub struct Known {
    enabled: Permissions,
    disabled: Permissions,
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        let (translated, out) = Translator::whole(self, lab, term);
        out.run(translated, Rule::Test, fuel)
    }

    fn listing<'a>(&self, lab: &'a Lab, term: Term<'a>) -> Expr<'a> {
        Translator::whole(self, lab, term).0
    }

    /// A body knows nothing: its context is that of each call, not that of its definition.
    fn in_function(&self, _around: Known) -> Known {
        Known::default()
    }

    /// A frame disables what it lacks.
    fn in_frame(&self, known: Known, lacks: Permissions) -> Known {
        Known { enabled: known.enabled - lacks, disabled: known.disabled | lacks }
    }

    /// A grant enables its permissions.
    fn in_grant(&self, known: Known, r: Permissions) -> Known {
        Known { enabled: known.enabled | r, disabled: known.disabled - r }
    }
}

struct Translator<'r, 'a, R: ?Sized> {
    rules: &'r R,
    out: Embedding<'a, Rule>,
    all: Permissions,
    params: &'a [Name],
}

impl<'r, 'a, R: Rules + ?Sized> Translator<'r, 'a, R> {
    fn whole(rules: &'r R, lab: &'a Lab, term: Term<'a>) -> (Expr<'a>, Embedding<'a, Rule>) {
        let (all, mut params) = (term.permissions(), lab.vec());
        params.extend(all.each().map(name_of));
        let mut translator =
            Translator { rules, out: Embedding::new(lab), all, params: params.into_bump_slice() };
        (translator.term(Known { enabled: all, disabled: Permissions::NONE }, term), translator.out)
    }

    fn term(&mut self, known: Known, term: Term<'a>) -> Expr<'a> {
        let (lab, rules) = (self.out.lab, self.rules);
        let is_enabled = |one: Permissions| match one.is_subset(known.enabled | known.disabled) {
            true => Atom::Boolean(one.is_subset(known.enabled)).expr(lab),
            false => marks::Kind::Var(name_of(one)).expr(lab),
        };
        deep(|| match term.kind {
            Kind::Var(x) => marks::Kind::Var(x).expr(lab),
            Kind::Lambda(f) => {
                let body = self.term(rules.in_function(known), f.body);
                self.out.function(term, f, self.params, body)
            }
            Kind::Apply(m, n) => {
                self.out.meter.note(Rule::Call);
                let (operator, operand, mut context) =
                    (self.term(known, m), self.term(known, n), lab.vec());
                context.extend(self.all.each().map(is_enabled));
                self.out.call(operator, operand, &context)
            }
            Kind::Frame(r, m) => {
                self.out.meter.note(Rule::Frame);
                self.term(rules.in_frame(known, self.all - r), m)
            }
            Kind::Grant(r, m) => {
                self.out.meter.note(Rule::Grant);
                self.term(rules.in_grant(known, r), m)
            }
            Kind::Test(r, m, n) => {
                self.out.meter.note(Rule::Test);
                let (yes, no) = (self.term(known, m), self.term(known, n));
                self.out.decide(self.out.all(r.each().map(is_enabled)), yes, no)
            }
            Kind::Fail => self.out.fail(),
        })
    }
}
