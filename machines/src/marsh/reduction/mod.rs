//! The reduction semantics of λmarsh (Figures 6 and 8), with the argument context of Figure 2.

pub mod mutants;

use super::rebinding::{rebind, split_at_marks, typed_binders};
use crate::rebind::context::{Context, State, head, with_bindings};
use crate::rebind::destruct::Rules as _;
use crate::rebind::step::{self, Step};
use crate::rebind::{Answer, Binder, Kind, Term, Var, destruct};
use crate::{Lab, Name, Run, rules};

rules! {
    /// The rules that are not those of λd.
    pub enum Rule in "reduction" {
        Marshal = "marshal",
        Unmarshal = "unmarshal",
        GrabErr = "grab-err",
        UngrabErr1 = "ungrab-err1",
        UngrabErr2 = "ungrab-err2",
        UngrabErr3 = "ungrab-err3",
    }
}

/// What stays the same through a run, and what it counts.
pub struct Site<'a> {
    pub lab: &'a Lab,
    /// `Γ_lib`.
    pub library: &'a [Binder<'a>],
    pub rebindings: u32,
}

impl<'a> Site<'a> {
    pub fn new(lab: &'a Lab, library: &'a [Binder<'a>]) -> Site<'a> {
        Site { lab, library, rebindings: 0 }
    }
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut site = Site::new(lab, &[]);
        let run = step::run::<_, Rule>(lab, State::of(term), fuel, |s| Ok(self.step(&mut site, s)));
        run.unload(|answer| Ok(Answer { rebindings: site.rebindings, ..answer }))
    }

    fn step<'a>(&self, site: &mut Site<'a>, s: &mut State<'a>) -> Step<'a> {
        loop {
            let step = destruct::Paper.step(site.lab, s);
            let Step::Foreign(redex) = step else { return step };
            match redex.kind {
                Kind::Marshal(mark, u) => return self.marshal(site, s, mark, u),
                Kind::Unmarshal(mark, u) => match self.unmarshal(site, s, mark, u) {
                    Some(step) => return step,
                    None => continue,
                },
                _ => return step,
            }
        }
    }

    /// (marshal): the bindings inside the mark are copied, and those outside it are listed.
    fn marshal<'a>(&self, site: &Site<'a>, s: &mut State<'a>, mark: Name, u: Term<'a>) -> Step<'a> {
        let Some((inside, outside)) = self.find_mark(s.context, mark) else {
            return Step::err_prime(Rule::GrabErr);
        };
        let packed = self.pack(site.lab, s.context, inside, u);
        s.focus =
            Kind::Marshalled(typed_binders(site.lab, site.library, outside), packed).term(site.lab);
        Step::by(Rule::Marshal)
    }

    /// `bindmark(E₃′).u`.
    fn pack<'a>(&self, lab: &'a Lab, context: Context<'a>, inside: usize, u: Term<'a>) -> Term<'a> {
        with_bindings(lab, context.iter().take(inside), u)
    }

    /// (unmarshal). `None` if `dhb` first took an α-conversion.
    fn unmarshal<'a>(
        &self,
        site: &mut Site<'a>,
        s: &mut State<'a>,
        mark: Name,
        value: Term<'a>,
    ) -> Option<Step<'a>> {
        let lab = site.lab;
        let Kind::Marshalled(gamma, u) = head(value).kind else {
            return Some(Step::err(Rule::UngrabErr1));
        };
        let Some((inside, outside)) = self.find_mark(s.context, mark) else {
            return Some(Step::err_prime(Rule::UngrabErr2));
        };
        let Some(substitution) = self.rebind(lab, gamma, typed_binders(lab, site.library, outside))
        else {
            return Some(Step::err_prime(Rule::UngrabErr3));
        };
        let rebound = u.substitute(lab, substitution);
        if s.rename_captor(lab, self.must_not_capture(inside), rebound.free()) {
            return None;
        }
        s.focus = rebound;
        site.rebindings += u32::from(!u.free().is_empty());
        Some(Step::by(Rule::Unmarshal))
    }

    /// "mark M not around _ in E₃′": the mark is the nearest one.
    fn find_mark<'a>(&self, context: Context<'a>, mark: Name) -> Option<(usize, Context<'a>)> {
        split_at_marks(context, mark).next()
    }

    fn rebind<'a>(
        &self,
        lab: &'a Lab,
        gamma: &[Binder<'a>],
        l: &[Binder<'a>],
    ) -> Option<&'a [(Var, Term<'a>)]> {
        rebind(lab, gamma, l)
    }

    /// `dhb(E₃′, hb(E₃))`: no frame inside the mark may capture a rebound variable.
    fn must_not_capture(&self, frames_inside: usize) -> usize {
        frames_inside
    }
}
