//! Aspects with `cflow` pointcuts, as a translation into marks (appendix C).

pub mod extended;
pub mod mutants;
mod pointcut;

use std::sync::LazyLock;

pub use pointcut::Pointcut;

use super::{Atom, Definition, Expr, Kind, Primitive, Program};
use crate::{Lab, Name, deep};
use extended::library::{Routine, prepend};
use extended::{Aspect, Form, Source};

static KEY: LazyLock<Name> = LazyLock::new(|| Name::new("aop"));
/// The function that every procedure hands its body to.
static ADVISE: LazyLock<Name> = LazyLock::new(|| Name::new("%advise"));
/// The join point that a pointcut is tried on, and those under it.
static STACK: LazyLock<Name> = LazyLock::new(|| Name::new("%stack"));

/// The protocol of section C.3: each mark holds the whole stack of join points.
pub struct Paper;

impl Rules for Paper {}

/// The protocol of section C.2: each mark holds one join point, which a tail call overwrites.
pub struct OneCallPerMark;

impl Rules for OneCallPerMark {
    fn mark<'a>(&self, lab: &'a Lab, p: Name) -> Expr<'a> {
        Atom::Symbol(p).expr(lab)
    }

    fn join_points<'a>(&self, lab: &'a Lab) -> Expr<'a> {
        Routine::AllMarks.on_marks(lab, *KEY)
    }
}

/// The translation.
pub trait Rules: Sync {
    /// Weaves the aspects in. What is left is for [`super::parameters::Rules::translate`].
    fn translate<'a>(&self, lab: &'a Lab, source: Source<'a>) -> Program<'a> {
        let advise = Definition { name: *ADVISE, body: self.advise(lab, source.aspects) };
        let mut rewrite = |kind: Kind<'a>| match Form::of(kind) {
            Some(Form::Procedure(p, params, body)) => {
                Kind::Lambda(params, self.enter(lab, p, body)).expr(lab)
            }
            _ => kind.expr(lab),
        };
        prepend(lab, &[advise], source.program).map(lab, |body| body.transform(lab, &mut rewrite))
    }

    /// `(w-c-m aop MARK (%advise (lambda () body)))`.
    fn enter<'a>(&self, lab: &'a Lab, p: Name, body: Expr<'a>) -> Expr<'a> {
        let advised = advised(lab, body);
        Kind::Wcm(*KEY, self.mark(lab, p), advised).expr(lab)
    }

    /// The mark of a call of `p`.
    fn mark<'a>(&self, lab: &'a Lab, p: Name) -> Expr<'a> {
        Kind::Cons(Atom::Symbol(p).expr(lab), self.join_points(lab)).expr(lab)
    }

    /// The list of join points, the latest first.
    fn join_points<'a>(&self, lab: &'a Lab) -> Expr<'a> {
        Routine::FirstMark.on_marks(lab, *KEY)
    }

    /// `(lambda (proceed) (let (%stack JOIN-POINTS) (if P advice ... (proceed))))`.
    fn advise<'a>(&self, lab: &'a Lab, aspects: &[Aspect<'a>]) -> Expr<'a> {
        let unadvised = Kind::app(lab, &[Kind::Var(Aspect::proceed()).expr(lab)]);
        let choice = aspects.iter().rfold(unadvised, |otherwise, aspect| {
            Kind::If(self.pointcut(lab, aspect.pointcut), aspect.advice, otherwise).expr(lab)
        });
        let body = Kind::bind(lab, *STACK, self.join_points(lab), choice);
        Kind::Lambda(lab.copy(&[Aspect::proceed()]), body).expr(lab)
    }

    /// The test of whether `pointcut` picks the head of `%stack`.
    fn pointcut<'a>(&self, lab: &'a Lab, pointcut: &Pointcut<'_>) -> Expr<'a> {
        let test = |a| deep(|| self.pointcut(lab, a));
        let truth = |b| Atom::Boolean(b).expr(lab);
        match *pointcut {
            Pointcut::Call(p) => self.call(lab, p),
            Pointcut::Cflow(a) => self.cflow(lab, test(a)),
            Pointcut::Not(a) => Kind::If(test(a), truth(false), truth(true)).expr(lab),
            Pointcut::And(a, b) => Kind::If(test(a), test(b), truth(false)).expr(lab),
            Pointcut::Or(a, b) => Kind::If(test(a), truth(true), test(b)).expr(lab),
        }
    }

    /// `(call p)` picks a join point that is named `p`.
    fn call<'a>(&self, lab: &'a Lab, p: Name) -> Expr<'a> {
        let is_eq = Atom::Primitive(Primitive::IsEq).expr(lab);
        let latest = Kind::Car(stack(lab)).expr(lab);
        Kind::app(lab, &[is_eq, latest, Atom::Symbol(p).expr(lab)])
    }

    /// `(cflow P)` tries `test`, which is that of `P`, at this join point and at each one under it.
    fn cflow<'a>(&self, lab: &'a Lab, test: Expr<'a>) -> Expr<'a> {
        let test = Kind::Lambda(lab.copy(&[*STACK]), test).expr(lab);
        Routine::SomeTail.call(lab, &[test, stack(lab)])
    }
}

/// `(%advise (lambda () body))`.
fn advised<'a>(lab: &'a Lab, body: Expr<'a>) -> Expr<'a> {
    let proceed = Kind::Lambda(&[], body).expr(lab);
    Kind::app(lab, &[Kind::Top(*ADVISE).expr(lab), proceed])
}

fn stack(lab: &Lab) -> Expr<'_> {
    Kind::Var(*STACK).expr(lab)
}
