//! The reduction semantics of λmarsh (Figures 6 and 8), with the argument context of Figure 2.

pub mod mutants;

use super::rebinding::{rebind, show_misfit, split_at_marks, typed_binders};
use crate::rebind::context::{Context, State, head, with_bindings};
use crate::rebind::destruct::Rules as _;
use crate::rebind::step::{Attempt, Step};
use crate::rebind::{Answer, Binder, Kind, Term, Values, Var, destruct, driver};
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
    /// A context as `E₃.mark M.E₃′`, with no `mark M` around the hole of `E₃′`: the length of
    /// `E₃′`, and `E₃`.
    fn split_at_mark<'a>(&self, context: Context<'a>, mark: Name) -> Option<(usize, Context<'a>)> {
        split_at_marks(context, mark).next()
    }

    /// `bindmark(E₃′).u` (Figure 7), where `E₃′` is the `inside` innermost frames of `context`.
    fn bindmark<'a>(
        &self,
        lab: &'a Lab,
        context: Context<'a>,
        inside: usize,
        u: Term<'a>,
    ) -> Term<'a> {
        with_bindings(lab, context.iter().take(inside), u)
    }

    /// `rebind(Γ, L)` (Figure 7).
    fn rebind<'a>(
        &self,
        lab: &'a Lab,
        gamma: &[Binder<'a>],
        l: &[Binder<'a>],
    ) -> Option<&'a [(Var, Term<'a>)]> {
        rebind(lab, gamma, l)
    }

    /// (marshal): the bindings inside the mark are copied, and those outside it are listed.
    fn marshal<'a>(&self, site: &Site<'a>, s: &mut State<'a>, mark: Name, u: Term<'a>) -> Step<'a> {
        let lab = site.lab;
        let Some((inside, outside)) = self.split_at_mark(s.context, mark) else {
            lab.explain(|f| write!(f, "marshal: no `mark {mark}` is around it"));
            return Step::err_prime(Rule::GrabErr);
        };
        let packed = self.bindmark(lab, s.context, inside, u);
        let gamma = typed_binders(lab, site.library, outside);
        s.reduce_to(Rule::Marshal, Kind::Marshalled(gamma, packed).term(lab))
    }

    /// (unmarshal): the variables that a value lists are rebound to the binders outside the mark.
    fn unmarshal<'a>(
        &self,
        site: &mut Site<'a>,
        s: &mut State<'a>,
        mark: Name,
        value: Term<'a>,
    ) -> Attempt<'a> {
        let lab = site.lab;
        let Kind::Marshalled(gamma, u) = head(value).kind else {
            let given = head(value);
            lab.explain(|f| write!(f, "unmarshal: expected a marshalled value, given {given}"));
            return Attempt::Done(Step::err(Rule::UngrabErr1));
        };
        let Some((inside, outside)) = self.split_at_mark(s.context, mark) else {
            lab.explain(|f| write!(f, "unmarshal: no `mark {mark}` is around it"));
            return Attempt::Done(Step::err_prime(Rule::UngrabErr2));
        };
        let binders = typed_binders(lab, site.library, outside);
        let Some(substitution) = self.rebind(lab, gamma, binders) else {
            lab.explain(|f| show_misfit(f, gamma, binders, mark));
            return Attempt::Done(Step::err_prime(Rule::UngrabErr3));
        };
        let rebound = u.substitute(lab, substitution);
        // `dhb(E₃′, hb(E₃))`: no frame inside the mark may capture a rebound variable.
        if s.rename_captor(lab, inside, rebound.free()) {
            return Attempt::Renamed;
        }
        site.rebindings += u32::from(!u.free().is_empty());
        Attempt::Done(s.reduce_to(Rule::Unmarshal, rebound))
    }

    fn step<'a>(&self, site: &mut Site<'a>, s: &mut State<'a>) -> Step<'a> {
        loop {
            let step = destruct::Paper.step(site.lab, s);
            let Step::Foreign(redex) = step else { return step };
            match redex.kind {
                Kind::Marshal(mark, u) => return self.marshal(site, s, mark, u),
                Kind::Unmarshal(mark, u) => match self.unmarshal(site, s, mark, u) {
                    Attempt::Done(step) => return step,
                    Attempt::Renamed => continue,
                },
                _ => return step,
            }
        }
    }

    fn run<'a>(&self, lab: &'a Lab, term: Term<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut site = Site::new(lab, &[]);
        let step = |s: &mut State<'a>| Ok(self.step(&mut site, s));
        let run = driver::reduce::<Rule>(lab, Values::Destruct, term, fuel, step);
        run.unload(|answer| Ok(Answer { rebindings: site.rebindings, ..answer }))
    }
}
