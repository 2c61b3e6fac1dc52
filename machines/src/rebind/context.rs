//! Reduction contexts, and a term kept as a context around its focus.

use super::landmarks::{Landmarks, NEAR};
use super::typing::Scope;
use super::{Binder, Direction, Kind, Side, Term, Values, Var};
use crate::{Lab, List, Name};

/// An atomic context: `A₁` up to `Message`, and then `A₂`.
#[derive(Clone, Copy, PartialEq)]
pub enum Frame<'a> {
    /// `(_, e)`
    First(Term<'a>),
    /// `(u, _)`
    Second(Term<'a>),
    Project(Side),
    /// `_ e`
    Operator(Term<'a>),
    /// `u _`
    Operand(Term<'a>),
    /// `let z = _ in e`
    Bound(&'a Binder<'a>, Term<'a>),
    Marshal(Name),
    Unmarshal(Name),
    /// `_!e` and `_?e`
    Channel(Direction, Term<'a>),
    /// `u!_` and `u?_`
    Message(Direction, Term<'a>),
    /// `let z = u in _`
    Let(&'a Binder<'a>, Term<'a>),
    Letrec(&'a Binder<'a>, Term<'a>),
    Mark(Name),
}

/// `E₃`, innermost frame first.
pub type Context<'a> = List<'a, Frame<'a>>;

/// A frame, and the term in its hole.
pub type Hole<'a> = (Frame<'a>, Term<'a>);

impl<'a> Frame<'a> {
    #[inline]
    pub fn fill(self, lab: &'a Lab, e: Term<'a>) -> Term<'a> {
        match self {
            Frame::First(second) => Kind::Pair(e, second),
            Frame::Second(first) => Kind::Pair(first, e),
            Frame::Project(side) => Kind::Project(side, e),
            Frame::Operator(argument) => Kind::Apply(e, argument),
            Frame::Operand(function) => Kind::Apply(function, e),
            Frame::Bound(z, body) => Kind::Let(z, e, body),
            Frame::Marshal(mark) => Kind::Marshal(mark, e),
            Frame::Unmarshal(mark) => Kind::Unmarshal(mark, e),
            Frame::Channel(direction, message) => Kind::Transfer(direction, e, message),
            Frame::Message(direction, channel) => Kind::Transfer(direction, channel, e),
            Frame::Let(z, bound) => Kind::Let(z, bound, e),
            Frame::Letrec(z, function) => Kind::Letrec(z, function, e),
            Frame::Mark(mark) => Kind::Mark(mark, e),
        }
        .term(lab)
    }

    /// What binds around the hole, and to which term.
    #[inline]
    pub fn binding(self) -> Option<(&'a Binder<'a>, Term<'a>)> {
        match self {
            Frame::Let(z, u) | Frame::Letrec(z, u) if z.var.name != Name::UNUSED => Some((z, u)),
            _ => None,
        }
    }

    #[inline]
    pub fn binds(self, var: Var) -> bool {
        matches!(self, Frame::Let(z, _) | Frame::Letrec(z, _) if z.var == var)
    }

    /// Whether this is an `A₂`.
    #[inline]
    pub fn is_binding_or_mark(self) -> bool {
        matches!(self, Frame::Let(..) | Frame::Letrec(..) | Frame::Mark(_))
    }
}

/// The parts of `e` that are evaluated, in order, each with the frame around it.
#[inline(always)]
pub fn evaluated_parts(e: Term<'_>) -> [Option<Hole<'_>>; 2] {
    let one = |frame, part| [Some((frame, part)), None];
    match e.kind {
        Kind::Pair(a, b) => [Some((Frame::First(b), a)), Some((Frame::Second(a), b))],
        Kind::Project(side, a) => one(Frame::Project(side), a),
        Kind::Apply(a, b) => [Some((Frame::Operator(b), a)), Some((Frame::Operand(a), b))],
        Kind::Let(z, a, body) => one(Frame::Bound(z, body), a),
        Kind::Marshal(mark, a) => one(Frame::Marshal(mark), a),
        Kind::Unmarshal(mark, a) => one(Frame::Unmarshal(mark), a),
        Kind::Transfer(way, a, b) => {
            [Some((Frame::Channel(way, b), a)), Some((Frame::Message(way, a), b))]
        }
        _ => [None, None],
    }
}

/// `e` as `A₂.e′`, given that what it binds is a value.
#[inline(always)]
pub fn under_binding(e: Term<'_>) -> Option<Hole<'_>> {
    match e.kind {
        Kind::Let(z, u, body) => Some((Frame::Let(z, u), body)),
        Kind::Letrec(z, function, body) => Some((Frame::Letrec(z, function), body)),
        Kind::Mark(mark, body) => Some((Frame::Mark(mark), body)),
        _ => None,
    }
}

/// The `w` of a value `E₂.w`.
#[inline]
pub fn head(mut u: Term<'_>) -> Term<'_> {
    while let Some((_, inner)) = under_binding(u) {
        u = inner;
    }
    u
}

/// `bindmark(frames).u`, for frames that come innermost first.
pub fn with_bindings<'a>(
    lab: &'a Lab,
    frames: impl Iterator<Item = Frame<'a>>,
    u: Term<'a>,
) -> Term<'a> {
    frames.filter(|frame| frame.is_binding_or_mark()).fold(u, |u, frame| frame.fill(lab, u))
}

/// `env(E₃)`, nearest binder first.
pub fn scope_of<'a>(lab: &'a Lab, context: Context<'a>) -> Scope<'a> {
    let mut binders = lab.vec();
    binders.extend(context.iter().filter_map(Frame::binding).map(|(z, _)| *z));
    List::of(lab, &binders)
}

/// `E₃.e`.
#[derive(Clone, Copy)]
pub struct State<'a> {
    pub focus: Term<'a>,
    pub context: Context<'a>,
    landmarks: Landmarks<'a>,
}

impl<'a> State<'a> {
    #[inline]
    pub fn of(term: Term<'a>) -> State<'a> {
        State::within(Context::EMPTY, term)
    }

    #[inline]
    pub fn within(context: Context<'a>, focus: Term<'a>) -> State<'a> {
        State { focus, context, landmarks: Landmarks::NONE }
    }

    pub fn term(&self, lab: &'a Lab) -> Term<'a> {
        self.context.iter().fold(self.focus, |e, frame| frame.fill(lab, e))
    }

    #[inline]
    pub fn descend(&mut self, lab: &'a Lab, (frame, part): Hole<'a>) {
        self.context = self.context.push(lab, frame);
        self.focus = part;
    }

    /// Moves the focus out by one frame. False at the top.
    #[inline]
    pub fn ascend(&mut self, lab: &'a Lab) -> bool {
        let Some((frame, outside)) = self.context.pop() else { return false };
        self.context = outside;
        self.focus = frame.fill(lab, self.focus);
        true
    }

    /// Moves the focus out by so many frames.
    #[inline]
    pub fn ascend_by(&mut self, lab: &'a Lab, frames: usize) {
        for _ in 0..frames {
            self.ascend(lab);
        }
    }

    /// Moves the focus to the next term that is no value, though all its evaluated parts are.
    /// False if the whole term is a value.
    #[inline]
    pub fn refocus(&mut self, lab: &'a Lab, values: Values) -> bool {
        while self.focus.is_value(values) {
            if !self.ascend(lab) {
                return false;
            }
        }
        let enters = |e: Term<'_>| match values {
            Values::Construct => false,
            Values::Annotated => e.kind.binder().is_some_and(|z| z.is_zero),
            Values::Redex | Values::Destruct => true,
        };
        loop {
            let unevaluated = evaluated_parts(self.focus)
                .into_iter()
                .flatten()
                .find(|(_, part)| !part.is_value(values));
            match unevaluated.or_else(|| under_binding(self.focus).filter(|_| enters(self.focus))) {
                Some(hole) => self.descend(lab, hole),
                None => return true,
            }
        }
    }

    /// Focuses on the `w` of the value `E₂.w`, with `E₂` in place of the old focus. The binders of
    /// `E₂` are α-converted away from `avoided`. Returns the length of `E₂`.
    #[inline]
    pub fn enter(&mut self, lab: &'a Lab, value: Term<'a>, avoided: &[Var]) -> usize {
        self.focus = value;
        let mut length = 0;
        while let Some(hole) = under_binding(self.focus) {
            if avoided.iter().any(|&var| hole.0.binds(var)) {
                self.focus = self.focus.renamed(lab, avoided.iter().copied());
            } else {
                self.descend(lab, hole);
                length += 1;
            }
        }
        length
    }

    /// The nearest frame that binds `z`, and how many frames are inside it.
    #[inline]
    pub fn binding_of(&mut self, lab: &'a Lab, z: Var) -> Option<(usize, Frame<'a>)> {
        let mut frames = self.context.iter().enumerate();
        let near = frames.find(|&(inside, frame)| frame.binds(z) || inside == NEAR)?;
        if near.0 < NEAR { Some(near) } else { self.landmarks.find(lab, self.context, z) }
    }

    /// If one of the `reach` innermost frames binds one of `avoided`, α-converts it and returns
    /// true. The focus is then on that binder, and the caller must look for its redex again.
    #[inline]
    pub fn rename_captor(&mut self, lab: &'a Lab, reach: usize, avoided: &[Var]) -> bool {
        if avoided.is_empty() {
            return false;
        }
        let is_out_of_reach =
            |&var: &Var| self.binding_of(lab, var).is_none_or(|(inside, _)| inside >= reach);
        if reach > NEAR && avoided.iter().all(is_out_of_reach) {
            return false;
        }
        let frames = self.context.iter().take(reach).enumerate();
        let captors = frames.filter(|(_, frame)| avoided.iter().any(|&var| frame.binds(var)));
        let Some((inside, _)) = captors.last() else { return false };
        self.ascend_by(lab, inside + 1);
        self.focus = self.focus.renamed(lab, avoided.iter().copied());
        true
    }
}
