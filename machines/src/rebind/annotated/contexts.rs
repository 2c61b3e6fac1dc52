//! The reduction contexts of λr′, and the translations of a context, frame by frame.

use super::environment::Environment;
use super::relations::is_plain;
use super::translations::{Rules, unannotated};
use crate::rebind::context::{Context, Frame, Hole, State, evaluated_parts, under_binding};
use crate::rebind::{Kind, Term, Values, Var};
use crate::{Lab, Name};

/// Each way to see `a` as `A₁.a′` or `A₂.a′`, in λr′ or in λr.
pub fn atomic_contexts(values: Values, a: Term<'_>) -> [Option<Hole<'_>>; 2] {
    let [first, second] = evaluated_parts(a);
    let is_first_done = first.is_none_or(|(_, part)| part.is_value(values));
    let is_zero = a.kind.binder().is_some_and(|z| z.is_zero);
    let body = under_binding(a).filter(|_| is_zero || values != Values::Annotated);
    [first.filter(|_| !is_zero), second.or(body).filter(|_| is_first_done)]
}

/// Every `E₃` and `a′` with `a = E₃.a′`.
pub fn decompositions<'a>(lab: &'a Lab, values: Values, a: Term<'a>) -> Vec<State<'a>> {
    let mut all = vec![State::of(a)];
    let mut next = 0;
    while let Some(&State { context, focus, .. }) = all.get(next) {
        for (frame, part) in atomic_contexts(values, focus).into_iter().flatten() {
            all.push(State::within(context.push(lab, frame), part));
        }
        next += 1;
    }
    all
}

/// The context as a term, with the variable `•` in its hole.
pub fn as_term<'a>(lab: &'a Lab, context: Context<'a>) -> Term<'a> {
    State::within(context, Var::of(Name::HOLE).term(lab)).term(lab)
}

/// Whether these frames make a reduction context of λc or of λr.
pub fn is_reduction_context(values: Values, context: Context<'_>) -> bool {
    context.iter().all(|frame| match frame {
        Frame::Second(u) | Frame::Operand(u) => u.is_value(values),
        Frame::Let(_, u) | Frame::Letrec(_, u) => values == Values::Redex && u.is_value(values),
        _ => true,
    })
}

/// `wf[E₃]`.
pub fn is_well_formed(rules: &dyn Rules, e3: Context<'_>) -> bool {
    e3.iter().all(|frame| match frame {
        Frame::First(a) | Frame::Second(a) | Frame::Operator(a) | Frame::Operand(a) => {
            rules.is_well_formed(a)
        }
        Frame::Let(_, u) => rules.is_well_formed(u),
        Frame::Bound(_, a) | Frame::Letrec(_, a) => is_plain(a),
        _ => true,
    })
}

/// `ε[E₃]`.
pub fn erase<'a>(rules: &dyn Rules, lab: &'a Lab, e3: Context<'a>) -> Context<'a> {
    let mut erased = Context::EMPTY;
    for &frame in e3.reversed(lab) {
        let frame = match frame {
            Frame::Let(z, u) => Frame::Let(unannotated(lab, z), rules.erase(lab, u)),
            Frame::Letrec(z, u) => Frame::Letrec(unannotated(lab, z), rules.erase(lab, u)),
            Frame::Bound(z, body) => Frame::Bound(z, rules.erase(lab, body)),
            _ => with_part(frame, |part| rules.erase(lab, part)),
        };
        erased = erased.push(lab, frame);
    }
    erased
}

/// `⟦E₃⟧Φ` (Figure A3), and `Φ, ℰc[E₃]Φ` (Definition 8). The binders of `E₃` must be distinct.
pub fn image<'a>(
    rules: &dyn Rules,
    lab: &'a Lab,
    e3: Context<'a>,
    mut phi: Environment<'a>,
) -> (Context<'a>, Environment<'a>) {
    let mut image = Context::EMPTY;
    for &frame in e3.reversed(lab) {
        match frame {
            Frame::Let(z, u) => phi = phi.push(lab, (z.var, rules.image(lab, u, phi))),
            Frame::Letrec(z, function) => {
                let mu = function.unrolling(lab, unannotated(lab, z));
                phi = phi.push(lab, (z.var, rules.image(lab, mu, phi)));
            }
            Frame::Bound(z, body) => {
                let inner = phi.push(lab, (z.var, Kind::Var(z.var).term(lab)));
                image = image.push(lab, Frame::Bound(z, rules.image(lab, body, inner)));
            }
            _ => image = image.push(lab, with_part(frame, |part| rules.image(lab, part, phi))),
        }
    }
    (image, phi)
}

/// A frame with no binder, with its other part translated.
fn with_part<'a>(frame: Frame<'a>, translate: impl Fn(Term<'a>) -> Term<'a>) -> Frame<'a> {
    match frame {
        Frame::First(a) => Frame::First(translate(a)),
        Frame::Second(u) => Frame::Second(translate(u)),
        Frame::Operator(a) => Frame::Operator(translate(a)),
        Frame::Operand(u) => Frame::Operand(translate(u)),
        _ => frame,
    }
}
