//! The reduction rules of Figure 1, section 2.1 and Figure 4, which define the calculi.

pub mod mutants;

use super::Language::{ByName, ByValue};
use super::{Embedding, Kind, Language, Term, Type};
use crate::{AnyRule, Lab, Limit, List, Meter, Name, Outcome, Run, rules};

rules! {
    pub enum Rule in "reduction" {
        BetaName = "β by name",
        BetaValue = "β by value",
        Bottom = "↑",
        Add = "+",
        NvNum = "NVNum",
        NvFun = "NVFun",
        VnNum = "VNNum",
        VnFun = "VNFun",
    }
}

rules! {
    /// The third rule of Figure 4, which [`Rules::run`] leaves out because it changes results.
    pub enum Overlap in "Figure 4" { Cancel = "NVVN" }
}

/// One production of `E`: a term, its language, and which of its children is the hole.
#[derive(Clone, Copy)]
struct Frame<'a>(Term<'a>, Language, usize);

impl<'a> Frame<'a> {
    fn fill(self, lab: &'a Lab, e: Term<'a>) -> Term<'a> {
        let mut children = 0..;
        self.0.kind.map(|old| if children.next() == Some(self.2) { e } else { old }).term(lab)
    }

    /// What is in the hole, and its language.
    fn inside(self) -> Option<(Term<'a>, Language)> {
        let Frame(term, language, index) = self;
        let crosses = matches!(term.kind, Kind::Boundary(..));
        Some((term.kind.children().nth(index)?, if crosses { language.other() } else { language }))
    }
}

fn plug<'a>(lab: &'a Lab, context: List<'a, Frame<'a>>, e: Term<'a>) -> Term<'a> {
    context.iter().fold(e, |e, frame| frame.fill(lab, e))
}

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// Whether the first and the second child of `e` are holes of evaluation contexts.
    fn holes(&self, embedding: Embedding, language: Language, e: Kind<'_>) -> [bool; 2] {
        match e {
            Kind::Apply(function, _) => [true, self.reduces_argument(language, function)],
            Kind::Add(left, _) => [true, left.is_value()],
            Kind::Boundary(ByValue, Type::Arrow(_), _) => [self.forces_functions(embedding), false],
            Kind::Boundary(..) => [true, false],
            _ => [false, false],
        }
    }

    /// `(v E)`, which only Λv has.
    fn reduces_argument(&self, language: Language, function: Term<'_>) -> bool {
        language == ByValue && function.is_value()
    }

    /// `VN[τ1 → τ2] E`, which only the first embedding has.
    fn forces_functions(&self, embedding: Embedding) -> bool {
        embedding == Embedding::First
    }

    fn contract<'a>(
        &self,
        lab: &'a Lab,
        embedding: Embedding,
        language: Language,
        redex: Kind<'a>,
    ) -> Result<(Rule, Term<'a>), Outcome> {
        let by_name = |by_name, by_value| if language == ByName { by_name } else { by_value };
        Ok(match redex {
            Kind::Apply(function, e)
                if let Kind::Lambda(x, _, body) = function.kind
                    && self.may_bind(language, e) =>
            {
                (by_name(Rule::BetaName, Rule::BetaValue), self.substitute(lab, body, x, e))
            }
            Kind::Add(a, b) if let (Kind::Number(m), Kind::Number(n)) = (a.kind, b.kind) => (
                Rule::Add,
                Kind::Number(m.checked_add(n).ok_or(Outcome::Unknown(Limit::Size))?).term(lab),
            ),
            Kind::Boundary(_, Type::Nat, n) if matches!(n.kind, Kind::Number(_)) => {
                (by_name(Rule::NvNum, Rule::VnNum), n)
            }
            Kind::Boundary(_, Type::Arrow(&types), e) if self.may_wrap(embedding, language, e) => {
                (by_name(Rule::NvFun, Rule::VnFun), self.wrap(lab, language, types, e))
            }
            _ => return Err(Outcome::Stuck),
        })
    }

    fn may_bind(&self, language: Language, argument: Term<'_>) -> bool {
        language == ByName || argument.is_value()
    }

    fn substitute<'a>(&self, lab: &'a Lab, body: Term<'a>, x: Name, e: Term<'a>) -> Term<'a> {
        body.substitute(lab, x, e)
    }

    fn may_wrap(&self, embedding: Embedding, outer: Language, e: Term<'_>) -> bool {
        e.is_value() || outer == ByValue && !self.forces_functions(embedding)
    }

    /// `λx. NV[τ2] (e (VN[τ1] x))`, or its mirror image.
    fn wrap<'a>(
        &self,
        lab: &'a Lab,
        outer: Language,
        (takes, gives): (Type<'a>, Type<'a>),
        e: Term<'a>,
    ) -> Term<'a> {
        let x = Name::letter('x');
        let argument = Kind::Boundary(outer.other(), takes, Kind::Var(x).term(lab)).term(lab);
        Kind::Lambda(x, Some(takes), Kind::Boundary(outer, gives, e.apply(lab, argument)).term(lab))
            .term(lab)
    }

    /// Reduces a call-by-name term. A step resumes its search at the last hole.
    fn run<'a>(
        &self,
        lab: &'a Lab,
        embedding: Embedding,
        term: Term<'a>,
        fuel: u64,
    ) -> Run<Term<'a>> {
        let mut meter = Meter::start(lab, fuel);
        meter.show_start(|f| write!(f, "{term}"));
        let (mut context, mut focus, mut language) = (List::<Frame<'a>>::EMPTY, term, ByName);
        let mut reduce = || loop {
            let holes = self.holes(embedding, language, focus.kind);
            let frames =
                (0..2).filter(|&index| holes[index]).map(|index| Frame(focus, language, index));
            let unevaluated = frames
                .filter_map(|frame| Some((frame, frame.inside()?)))
                .find(|(_, (e, _))| !e.is_value());
            if let Some((frame, inside)) = unevaluated {
                (context, (focus, language)) = (context.push(lab, frame), inside);
            } else if focus.is_value() {
                let Some((frame, outer)) = context.pop() else { return Ok(focus) };
                (context, focus, language) = (outer, frame.fill(lab, focus), frame.1);
            } else if focus.kind == Kind::Bottom {
                if !context.is_empty() {
                    meter.fire(Rule::Bottom, |f| f.write_str("↑"))?;
                }
                return Err(Outcome::Error);
            } else {
                let (rule, reduct) = self.contract(lab, embedding, language, focus.kind)?;
                lab.fits(reduct.size())?;
                meter.fire(rule, |f| write!(f, "{}", plug(lab, context, reduct)))?;
                focus = reduct;
            }
        };
        let result = reduce();
        Run::new(result, meter.steps())
    }

    /// Every reduct of a call-by-name term: each decomposition, with each rule. If `cancels`, that
    /// includes `NV[τ] (VN[τ] e) ↦ e`.
    fn successors<'a>(
        &self,
        lab: &'a Lab,
        embedding: Embedding,
        cancels: bool,
        term: Term<'a>,
    ) -> Vec<(AnyRule, Term<'a>)> {
        let mut successors = Vec::<(AnyRule, _)>::new();
        let mut decompositions = vec![(List::EMPTY, term, ByName)];
        while let Some((context, e, language)) = decompositions.pop() {
            match e.kind {
                Kind::Bottom if !context.is_empty() => successors.push((Rule::Bottom.into(), e)),
                Kind::Boundary(ByName, Type::Arrow(_), inner)
                    if cancels && let Kind::Boundary(ByValue, _, e) = inner.kind =>
                {
                    successors.push((Overlap::Cancel.into(), plug(lab, context, e)));
                }
                _ => {}
            }
            let contracted = self.contract(lab, embedding, language, e.kind);
            successors
                .extend(contracted.map(|(rule, reduct)| (rule.into(), plug(lab, context, reduct))));
            let holes = self.holes(embedding, language, e.kind);
            for frame in (0..2).filter(|&index| holes[index]).map(|index| Frame(e, language, index))
            {
                decompositions.extend(
                    frame.inside().map(|(e, language)| (context.push(lab, frame), e, language)),
                );
            }
        }
        let meter = lab.quietly(|| Meter::<Rule>::start(lab, 0));
        successors.iter().for_each(|&(rule, _)| meter.note_any(rule));
        successors
    }
}
