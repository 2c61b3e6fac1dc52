//! The rule of Figure 14, over λd or, for comparison, over λc or λr.

pub mod mutants;

use super::offers::Offers;
use super::{Patch, Program};
use crate::rebind::construct::{self, Rules as _};
use crate::rebind::context::{Context, Frame, State, scope_of};
use crate::rebind::destruct::{self, Rules as _};
use crate::rebind::redex::{self, Rules as _};
use crate::rebind::step::{self, Step};
use crate::rebind::typing::Checker;
use crate::rebind::{Answer, Kind, Term, Type, Values, Var};
use crate::{Lab, Name, Run, rules};

rules! {
    pub enum Rule in "reduction" { ReplaceOk = "upd-replace-ok", Null = "null update" }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// `strategy` names the calculus that takes the other steps.
    fn run<'a>(
        &self,
        lab: &'a Lab,
        strategy: Values,
        program: Program<'a>,
        fuel: u64,
    ) -> Run<Answer<'a>> {
        let (mut offers, state) = (Offers::new(lab, program.updates), State::of(program.main.term));
        let step = |s: &mut State<'a>| Ok(self.step(lab, strategy, s, &mut offers));
        let run = match strategy {
            Values::Construct => step::run::<_, construct::Rule>(lab, state, fuel, step),
            Values::Redex => step::run::<_, redex::Rule>(lab, state, fuel, step),
            _ => step::run::<_, Rule>(lab, state, fuel, step),
        };
        offers.report(run)
    }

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
        let replaced = offers.take(|patch| self.replace(lab, *s, patch?));
        *s = replaced.unwrap_or(*s);
        Step::by(if replaced.is_some() { Rule::ReplaceOk } else { Rule::Null })
    }

    /// (upd-replace-ok), from `E₃.let x:T = u in E₃′.()` to `E₃.let x:T = S(e) in E₃′.()`.
    fn replace<'a>(&self, lab: &'a Lab, mut s: State<'a>, patch: Patch<'a>) -> Option<State<'a>> {
        let whole = s.context;
        (0..self.target(whole, patch.name)?).for_each(|_| _ = s.ascend(lab));
        let (Frame::Let(x, _), outside) = s.context.pop()? else { return None };
        let visible = self.visible(whole, outside);
        let e = self.check(lab, visible, self.link(lab, visible, patch.term)?, x.ty?)?;
        Some(State { context: outside, focus: Kind::Let(x, e, s.focus).term(lab) })
    }

    /// `∀j. xⱼ ∉ hb(E₃′)`: how many frames are inside the nearest binder of the identifier.
    fn target(&self, context: Context<'_>, name: Name) -> Option<usize> {
        context.iter().position(|frame| binds_identifier(frame, name))
    }

    /// The new expression sees the binders outside the one that it replaces.
    fn visible<'a>(&self, _whole: Context<'a>, outside: Context<'a>) -> Context<'a> {
        outside
    }

    /// `S(e)`, where `S = rebind(fv(e), hb(E₃))`.
    fn link<'a>(&self, lab: &'a Lab, context: Context<'a>, e: Term<'a>) -> Option<Term<'a>> {
        let rebound = |&z: &Var| {
            let nearest =
                context.iter().filter_map(Frame::binding).find(|(y, _)| y.var.name == z.name);
            nearest.map(|(y, _)| (z, y.var.term(lab))).ok_or(())
        };
        Some(e.substitute(lab, lab.try_collect(e.free().iter().map(rebound)).ok()?))
    }

    /// `env(E₃) ⊢ S(e) : T`.
    fn check<'a>(
        &self,
        lab: &'a Lab,
        context: Context<'a>,
        e: Term<'a>,
        ty: Type<'a>,
    ) -> Option<Term<'a>> {
        Checker::annotating(lab).check(scope_of(lab, context), e, ty).ok()
    }
}

fn binds_identifier(frame: Frame<'_>, name: Name) -> bool {
    frame.binding().is_some_and(|(x, _)| x.var.name == name)
}
