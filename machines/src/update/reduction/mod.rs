//! The rule of Figure 14, over λd or, for comparison, over λc or λr.

pub mod mutants;

use super::offers::Offers;
use super::{Patch, Program};
use crate::rebind::construct::{self, Rules as _};
use crate::rebind::context::{Context, Frame, State, scope_of};
use crate::rebind::destruct::{self, Rules as _};
use crate::rebind::redex::{self, Rules as _};
use crate::rebind::step::{Action, Step};
use crate::rebind::typing::Checker;
use crate::rebind::{Answer, Binder, Kind, Term, Type, Values, Var, driver, show_namesake};
use crate::{Lab, Name, Run, rules};

rules! {
    pub enum Rule in "reduction" { ReplaceOk = "upd-replace-ok", Null = "null update" }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// (upd-replace-ok): `E₃.let x:T = u in E₃′.()` becomes `E₃.let x:T = S(e) in E₃′.()`.
    ///
    /// The binder is the nearest of its identifier (`∀j. xⱼ ∉ hb(E₃′)`), and is that of a `let`.
    /// `S = rebind(fv(e), hb(E₃))` is defined, and `env(E₃) ⊢ S(e) : T`.
    fn replace<'a>(&self, lab: &'a Lab, s: State<'a>, patch: Patch<'a>) -> Option<State<'a>> {
        let Some(inside) = binders_of(s.context, patch.name).next() else {
            refuse_unbound(lab, s.context, patch.name, "around the `update`");
            return None;
        };
        let target = Target::around(lab, s, inside)?;
        let e = rebind(lab, target.outside, patch.term)?;
        let e = check(lab, target.outside, e, target.ty)?;
        Some(target.bound_to(lab, e))
    }

    /// `strategy` names the calculus that takes the other steps.
    fn step<'a>(
        &self,
        lab: &'a Lab,
        strategy: Values,
        s: &mut State<'a>,
        offers: &mut Offers<'a, Option<Patch<'a>>>,
    ) -> Step<'a> {
        let step = match strategy {
            Values::Construct => construct::Paper.step(lab, s),
            Values::Redex => redex::Paper.step(lab, s),
            _ => destruct::Paper.step(lab, s),
        };
        if !matches!(step, Step::Foreign(redex) if redex.kind == Kind::Update) {
            return step;
        }
        s.focus = Kind::Unit.term(lab);
        match offers.take(|patch| self.replace(lab, *s, patch?)) {
            Some(replaced) => {
                *s = replaced;
                Step::doing(Action::Update, Rule::ReplaceOk)
            }
            None => Step::doing(Action::NullUpdate, Rule::Null),
        }
    }

    fn run<'a>(
        &self,
        lab: &'a Lab,
        strategy: Values,
        program: Program<'a>,
        fuel: u64,
    ) -> Run<Answer<'a>> {
        let term = program.main.term;
        let mut offers = Offers::new(lab, program.updates);
        let step = |s: &mut State<'a>| Ok(self.step(lab, strategy, s, &mut offers));
        // A trace goes by the name of its rule set.
        let run = match strategy {
            Values::Construct => driver::reduce::<construct::Rule>(lab, strategy, term, fuel, step),
            Values::Redex => driver::reduce::<redex::Rule>(lab, strategy, term, fuel, step),
            _ => driver::reduce::<Rule>(lab, strategy, term, fuel, step),
        };
        offers.report(run)
    }
}

/// `E₃.let x:T = _ in body`: the binding that an update replaces.
struct Target<'a> {
    outside: Context<'a>,
    x: &'a Binder<'a>,
    ty: Type<'a>,
    body: Term<'a>,
}

impl<'a> Target<'a> {
    /// The frame that has `inside` frames within it, if that is a `let` with a type.
    fn around(lab: &'a Lab, mut s: State<'a>, inside: usize) -> Option<Target<'a>> {
        s.ascend_by(lab, inside);
        let (frame, outside) = s.context.pop()?;
        let (x, _) = frame.binding()?;
        let name = x.var.name;
        if !matches!(frame, Frame::Let(..)) {
            lab.explain(|f| write!(f, "update refused: a `letrec` binds `{name}`, and no `let`"));
            return None;
        }
        let Some(ty) = x.ty else {
            lab.explain(|f| write!(f, "update refused: the `let` of `{name}` has no type"));
            return None;
        };
        Some(Target { outside, x, ty, body: s.focus })
    }

    fn bound_to(self, lab: &'a Lab, e: Term<'a>) -> State<'a> {
        State::within(self.outside, Kind::Let(self.x, e, self.body).term(lab))
    }
}

/// For each binder of the identifier, nearest first: how many frames are inside it.
fn binders_of(context: Context<'_>, name: Name) -> impl Iterator<Item = usize> {
    context.iter().enumerate().filter_map(move |(inside, frame)| {
        let (x, _) = frame.binding()?;
        (x.var.name == name).then_some(inside)
    })
}

/// `S(e)`, where `S = rebind(fv(e), hb(E₃))`.
fn rebind<'a>(lab: &'a Lab, e3: Context<'a>, e: Term<'a>) -> Option<Term<'a>> {
    let rebound = |&z: &Var| {
        let nearest = e3.iter().filter_map(Frame::binding).find(|(y, _)| y.var.name == z.name);
        nearest.map(|(y, _)| (z, y.var.term(lab))).ok_or(z.name)
    };
    let substitution = lab
        .try_collect(e.free().iter().map(rebound))
        .inspect_err(|&name| refuse_unbound(lab, e3, name, "outside the binding to be replaced"))
        .ok()?;
    Some(e.substitute(lab, substitution))
}

/// `env(E₃) ⊢ e : T`. Gives `e` with the types of its `let`s filled in.
fn check<'a>(lab: &'a Lab, e3: Context<'a>, e: Term<'a>, ty: Type<'a>) -> Option<Term<'a>> {
    Checker::annotating(lab)
        .check(scope_of(lab, e3), e, ty)
        .inspect_err(|error| lab.explain(|f| write!(f, "update refused: {error}")))
        .ok()
}

fn refuse_unbound(lab: &Lab, context: Context<'_>, name: Name, place: &str) {
    lab.explain(|f| {
        write!(f, "update refused: no `{name}` is bound {place}")?;
        show_namesake(f, name, context.iter().filter_map(Frame::binding).map(|(y, _)| y.var.name))
    });
}
