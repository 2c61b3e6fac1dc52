//! Every way in which a term is a value, an error or the left-hand side of a rule.
//!
//! This reads Figures 2, 4, 6, 8 and 14 as relations, and shares no search with the machines.

pub mod mutants;
pub mod printed;

use super::context::{Context, Frame, Hole, evaluated_parts, head, under_binding};
use super::{Kind, Term, Values, Var};
use crate::marsh::rebinding::{rebind, split_at_marks, typed_binders};
use crate::{Lab, Name};

/// One of the cases that Theorems 1, 6 and 9 say exclude one another. Each has its rule's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    Value,
    Err(&'static str),
    ErrPrime(&'static str),
    /// One triple `(E₃, e′, rn)`.
    Redex(&'static str),
    /// `E₃.update`, and whether some update could replace a `let` of `E₃`.
    Waiting {
        has_let: bool,
    },
}

/// The grammar, with the argument context of Figures 2 and 10 and a repaired (ungrab-err3).
pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// Whether the hole may be after `part`, which is in `frame`: whether that is a value.
    fn may_pass(&self, _frame: Frame<'_>, part: Term<'_>, values: Values) -> bool {
        part.is_value(values)
    }

    /// `z ∉ hb(E)`.
    fn is_visible(&self, z: Var, e: Context<'_>) -> bool {
        !e.iter().any(|frame| frame.binds(z))
    }

    /// How many of the enclosing marks, from the nearest on, (ungrab-err3) may pick.
    fn marks_that_may_fail(&self) -> usize {
        1
    }

    /// Every class that `e` is in, under the redex-time or the destruct-time `values`.
    fn classify<'a>(&self, lab: &'a Lab, values: Values, e: Term<'a>) -> Vec<Class> {
        let matcher = Matcher { rules: self, lab, values };
        let mut classes = Vec::from_iter(e.is_value(values).then_some(Class::Value));
        for (e3, inner) in matcher.decompositions(e) {
            classes.extend(matcher.instantiation_from_outside(inner));
            classes.extend(matcher.destruction(e3, inner));
            matcher.marshalling(e3, inner, &mut classes);
        }
        classes
    }
}

struct Matcher<'r, 'a, R: ?Sized> {
    rules: &'r R,
    lab: &'a Lab,
    values: Values,
}

impl<'a, R: Rules + ?Sized> Matcher<'_, 'a, R> {
    /// Every `E₃` and `e′` with `e = E₃.e′`.
    fn decompositions(&self, e: Term<'a>) -> Vec<(Context<'a>, Term<'a>)> {
        let mut all = vec![(Context::EMPTY, e)];
        let mut next = 0;
        while let Some(&(e3, inner)) = all.get(next) {
            let [first, second] = evaluated_parts(inner);
            let is_past_first =
                first.is_none_or(|(frame, part)| self.rules.may_pass(frame, part, self.values));
            let later = second.or(under_binding(inner)).filter(|_| is_past_first);
            all.extend(
                first
                    .into_iter()
                    .chain(later)
                    .map(|(frame, part)| (e3.push(self.lab, frame), part)),
            );
            next += 1;
        }
        all
    }

    /// `e` as `R.u`.
    fn destructed(&self, e: Term<'a>) -> Option<Hole<'a>> {
        let [first, second] = evaluated_parts(e);
        let are_values =
            [first, second].iter().flatten().all(|(_, part)| part.is_value(self.values));
        first.filter(|(r, _)| {
            are_values && matches!(r, Frame::Project(_) | Frame::Operator(_) | Frame::Unmarshal(_))
        })
    }

    /// The `E₂` of a value, inside `outer`.
    fn bindings(&self, mut outer: Context<'a>, mut u: Term<'a>) -> Context<'a> {
        while let Some((frame, inner)) = under_binding(u) {
            (outer, u) = (outer.push(self.lab, frame), inner);
        }
        outer
    }

    /// (inst), (instrec), (inst-1) and (instrec-1), whose left-hand sides start at the binder.
    fn instantiation_from_outside(&self, e: Term<'a>) -> Option<Class> {
        let (frame, body) = under_binding(e)?;
        let (z, u) = frame.binding()?;
        let is_use = |(e3, inner): (Context<'a>, Term<'a>)| match self.values {
            Values::Destruct => self.destructed(inner).is_some_and(|(_, value)| {
                head(value).kind == Kind::Var(z.var)
                    && self.rules.is_visible(z.var, self.bindings(e3, value))
            }),
            _ => inner.kind == Kind::Var(z.var) && self.rules.is_visible(z.var, e3),
        };
        let names = if self.values == Values::Destruct {
            ["inst-1", "instrec-1"]
        } else {
            ["inst", "instrec"]
        };
        let matches = u.is_value(self.values) && self.decompositions(body).into_iter().any(is_use);
        matches.then_some(Class::Redex(names[usize::from(matches!(frame, Frame::Letrec(..)))]))
    }

    /// The rules and errors whose left-hand side is `R.E₂.w`, but for those of a marshalled `w`.
    fn destruction(&self, e3: Context<'a>, e: Term<'a>) -> Option<Class> {
        let (r, u) = self.destructed(e)?;
        Some(match (r, head(u).kind) {
            (Frame::Project(_), Kind::Pair(..)) => Class::Redex("proj"),
            (Frame::Operator(_), Kind::Lambda(..)) => Class::Redex("app"),
            (Frame::Unmarshal(_), Kind::Marshalled(..)) => return None,
            (_, Kind::Var(z))
                if let Some(binder) =
                    self.bindings(Context::EMPTY, u).iter().find(|frame| frame.binds(z)) =>
            {
                Class::Redex(if matches!(binder, Frame::Let(..)) { "inst-2" } else { "instrec-2" })
            }
            (_, Kind::Var(z)) if e3.iter().any(|frame| frame.binds(z)) => return None,
            (Frame::Project(_), _) => Class::Err("proj-err"),
            (Frame::Operator(_), _) => Class::Err("app-err"),
            _ => Class::Err("ungrab-err1"),
        })
    }

    /// The global rules and their errors.
    fn marshalling(&self, e3: Context<'a>, e: Term<'a>, classes: &mut Vec<Class>) {
        let outsides = |mark: Name| split_at_marks(e3, mark).map(|(_, outside)| outside);
        match e.kind {
            Kind::Marshal(mark, u) if u.is_value(self.values) => {
                classes.push(if outsides(mark).next().is_some() {
                    Class::Redex("marshal")
                } else {
                    Class::ErrPrime("grab-err")
                });
            }
            Kind::Unmarshal(mark, u)
                if u.is_value(self.values)
                    && let Kind::Marshalled(gamma, _) = head(u).kind =>
            {
                let is_defined = |outside| {
                    rebind(self.lab, gamma, typed_binders(self.lab, &[], outside)).is_some()
                };
                match outsides(mark).next() {
                    None => classes.push(Class::ErrPrime("ungrab-err2")),
                    Some(nearest) => {
                        classes.extend(is_defined(nearest).then_some(Class::Redex("unmarshal")))
                    }
                }
                let mut candidates = outsides(mark).take(self.rules.marks_that_may_fail());
                classes.extend(
                    candidates
                        .any(|outside| !is_defined(outside))
                        .then_some(Class::ErrPrime("ungrab-err3")),
                );
            }
            Kind::Update => classes.push(Class::Waiting {
                has_let: e3.iter().any(|frame| matches!(frame, Frame::Let(..))),
            }),
            _ => {}
        }
    }
}
