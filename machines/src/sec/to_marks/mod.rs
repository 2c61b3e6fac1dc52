//! Stack inspection as continuation marks (section 4.7): one key for each permission.

pub mod mutants;

use super::embedding::{Embedding, name_of, temporary};
use super::{Answer, Kind, Permissions, Term};
use crate::marks::{self, Atom, Expr, Primitive};
use crate::{Lab, Run, deep, rules};

rules! {
    /// The cases of the translation that concern security.
    pub enum Rule in "marks" {
        Frame = "frame",
        Grant = "grant",
        Test = "test",
    }
}

pub struct Paper;

impl Rules for Paper {}

/// The marks `grant` and `no` are `true` and `false`.
pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut out = Embedding::new(lab);
        let translated = translate(self, &mut out, term.permissions(), term);
        out.run(translated, Rule::Test, fuel)
    }

    fn listing<'a>(&self, lab: &'a Lab, term: Term<'a>) -> Expr<'a> {
        translate(self, &mut Embedding::new(lab), term.permissions(), term)
    }

    /// A frame marks what it lacks with `no`.
    fn frame<'a>(
        &self,
        lab: &'a Lab,
        all: Permissions,
        r: Permissions,
        body: Expr<'a>,
    ) -> Expr<'a> {
        mark_each(lab, all - r, false, body)
    }

    /// A grant marks its permissions with `grant`.
    fn grant<'a>(&self, lab: &'a Lab, r: Permissions, body: Expr<'a>) -> Expr<'a> {
        mark_each(lab, r, true, body)
    }

    /// A permission is enabled if its newest mark is `grant`, or if it has none.
    fn is_enabled<'a>(&self, lab: &'a Lab, permission: Permissions) -> Expr<'a> {
        newest_mark(lab, permission, true)
    }
}

fn translate<'a>(
    rules: &(impl Rules + ?Sized),
    out: &mut Embedding<'a, Rule>,
    all: Permissions,
    term: Term<'a>,
) -> Expr<'a> {
    let lab = out.lab;
    let part = |out: &mut _, m| deep(|| translate(rules, out, all, m));
    match term.kind {
        Kind::Var(x) => marks::Kind::Var(x).expr(lab),
        Kind::Lambda(f) => {
            let body = part(out, f.body);
            out.function(term, f, &[], body)
        }
        Kind::Apply(m, n) => {
            let (operator, operand) = (part(out, m), part(out, n));
            out.call(operator, operand, &[])
        }
        Kind::Frame(r, m) => {
            out.meter.note(Rule::Frame);
            rules.frame(lab, all, r, part(out, m))
        }
        Kind::Grant(r, m) => {
            out.meter.note(Rule::Grant);
            rules.grant(lab, r, part(out, m))
        }
        Kind::Test(r, m, n) => {
            out.meter.note(Rule::Test);
            let (yes, no) = (part(out, m), part(out, n));
            out.decide(out.all(r.each().map(|one| rules.is_enabled(lab, one))), yes, no)
        }
        Kind::Fail => out.fail(),
    }
}

/// The newest mark for `permission`, or `default` if it has none:
/// `(let (t (c-c-m permission)) (if (null? t) default (car (cdr (car (car t))))))`.
fn newest_mark(lab: &Lab, permission: Permissions, default: bool) -> Expr<'_> {
    use marks::Kind::{Car, Ccm, Cdr, If, Var};
    let tables = Var(temporary()).expr(lab);
    let is_unmarked =
        marks::Kind::app(lab, &[Atom::Primitive(Primitive::IsNull).expr(lab), tables]);
    let entry = Car(Car(tables).expr(lab)).expr(lab);
    let mark = Car(Cdr(entry).expr(lab)).expr(lab);
    let newest = If(is_unmarked, Atom::Boolean(default).expr(lab), mark).expr(lab);
    marks::Kind::bind(lab, temporary(), Ccm(lab.copy(&[name_of(permission)])).expr(lab), newest)
}

fn mark_each<'a>(lab: &'a Lab, r: Permissions, is_granted: bool, body: Expr<'a>) -> Expr<'a> {
    let mark = Atom::Boolean(is_granted).expr(lab);
    r.each().fold(body, |body, one| marks::Kind::Wcm(name_of(one), mark, body).expr(lab))
}
