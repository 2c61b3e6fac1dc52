//! Security-passing style (section 4.9, after Wallach, Appel and Felten).
//!
//! The section gives no rules. Here every function takes one more boolean for each permission,
//! which says whether its caller has that permission enabled. The result uses no marks.

pub mod mutants;

use super::embedding::{Embedding, name_of};
use super::{Answer, Function, Kind, Permissions, Term};
use crate::marks::{self, Atom, Expr};
use crate::{Lab, Name, Run, deep, rules};

rules! {
    /// The cases of the translation that concern security.
    pub enum Rule in "security-passing" {
        Call = "call",
        Frame = "frame",
        Grant = "grant",
        Test = "test",
    }
}

/// What is known of the security context at a point of the text. The rest is up to the caller.
#[derive(Clone, Copy, Default)]
pub struct Known {
    enabled: Permissions,
    disabled: Permissions,
}

impl Known {
    /// The boolean that says whether `permission` is enabled: a constant, or else the caller's.
    fn is_enabled(self, lab: &Lab, permission: Permissions) -> Expr<'_> {
        if permission.is_subset(self.enabled | self.disabled) {
            Atom::Boolean(permission.is_subset(self.enabled)).expr(lab)
        } else {
            marks::Kind::Var(name_of(permission)).expr(lab)
        }
    }
}

/// The translation of one program, under way.
pub struct Translation<'a> {
    out: Embedding<'a, Rule>,
    /// 𝒫.
    all: Permissions,
    /// The parameter for each permission of 𝒫.
    params: &'a [Name],
}

impl<'a> Translation<'a> {
    fn of(lab: &'a Lab, program: Term<'a>) -> Self {
        let all = program.permissions();
        let mut params = lab.vec();
        params.extend(all.each().map(name_of));
        Translation { out: Embedding::new(lab), all, params: params.into_bump_slice() }
    }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// A program starts with every permission enabled.
    fn program<'a>(&self, t: &mut Translation<'a>, term: Term<'a>) -> Expr<'a> {
        let known = Known { enabled: t.all, disabled: Permissions::NONE };
        self.term(t, known, term)
    }

    /// The case that matches `term`.
    fn term<'a>(&self, t: &mut Translation<'a>, known: Known, term: Term<'a>) -> Expr<'a> {
        deep(|| match term.kind {
            Kind::Var(x) => marks::Kind::Var(x).expr(t.out.lab),
            Kind::Lambda(f) => self.function(t, term, f),
            Kind::Apply(m, n) => self.call(t, known, m, n),
            Kind::Frame(r, m) => self.frame(t, known, r, m),
            Kind::Grant(r, m) => self.grant(t, known, r, m),
            Kind::Test(r, m, n) => self.test(t, known, r, m, n),
            Kind::Fail => t.out.fail(),
        })
    }

    /// A body knows nothing: its context is that of each call, not that of its definition.
    fn function<'a>(&self, t: &mut Translation<'a>, source: Term<'a>, f: Function<'a>) -> Expr<'a> {
        let body = self.term(t, Known::default(), f.body);
        t.out.function(source, f, t.params, body)
    }

    /// A call passes on whether each permission is enabled.
    fn call<'a>(
        &self,
        t: &mut Translation<'a>,
        known: Known,
        m: Term<'a>,
        n: Term<'a>,
    ) -> Expr<'a> {
        t.out.meter.note(Rule::Call);
        let lab = t.out.lab;
        let operator = self.term(t, known, m);
        let operand = self.term(t, known, n);
        let mut context = lab.vec();
        context.extend(t.all.each().map(|permission| known.is_enabled(lab, permission)));
        t.out.call(operator, operand, &context)
    }

    /// A frame disables what it lacks.
    fn frame<'a>(
        &self,
        t: &mut Translation<'a>,
        known: Known,
        r: Permissions,
        m: Term<'a>,
    ) -> Expr<'a> {
        t.out.meter.note(Rule::Frame);
        let lacks = t.all - r;
        self.term(t, Known { enabled: known.enabled - lacks, disabled: known.disabled | lacks }, m)
    }

    /// A grant enables its permissions.
    fn grant<'a>(
        &self,
        t: &mut Translation<'a>,
        known: Known,
        r: Permissions,
        m: Term<'a>,
    ) -> Expr<'a> {
        t.out.meter.note(Rule::Grant);
        self.term(t, Known { enabled: known.enabled | r, disabled: known.disabled - r }, m)
    }

    /// A test succeeds if each of its permissions is enabled.
    fn test<'a>(
        &self,
        t: &mut Translation<'a>,
        known: Known,
        r: Permissions,
        m: Term<'a>,
        n: Term<'a>,
    ) -> Expr<'a> {
        t.out.meter.note(Rule::Test);
        let (yes, no) = (self.term(t, known, m), self.term(t, known, n));
        let enabled = r.each().map(|permission| known.is_enabled(t.out.lab, permission));
        t.out.decide(t.out.all(enabled), yes, no)
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut translation = Translation::of(lab, term);
        let translated = self.program(&mut translation, term);
        translation.out.run(translated, Rule::Test, fuel)
    }

    fn listing<'a>(&self, lab: &'a Lab, term: Term<'a>) -> Expr<'a> {
        self.program(&mut Translation::of(lab, term), term)
    }
}
