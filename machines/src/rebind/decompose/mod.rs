//! Every way in which a term is a value, an error or the left-hand side of a rule.
//!
//! This reads Figures 2, 4, 6, 8 and 14 as relations, with a grammar of contexts of its own.

pub mod mutants;
pub mod printed;
mod shapes;

use shapes::{bind_context, head};

use super::context::{Context, Frame, Hole};
use super::{Binder, Kind, Term, Values, Var};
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

/// Where contexts are built, and the grammar of values: that of λr or that of λd.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    lab: &'a Lab,
    values: Values,
}

pub trait Rules: Sync {
    /// The atomic contexts: each way to see `e` as `A₁.e′` or `A₂.e′`. The hole may be in a second
    /// part, or under a binding, only if the first part is a value.
    fn atomic_contexts<'a>(&self, values: Values, e: Term<'a>) -> [Option<Hole<'a>>; 2] {
        shapes::atomic_contexts(values, e)
    }

    /// (inst) and (instrec) want `E₃.z` under the binder of `z`, where `z ∉ hb(E₃)`.
    fn matches_inst(&self, z: Var, e3: Context<'_>, e: Term<'_>) -> bool {
        e.kind == Kind::Var(z) && !binds(e3, z)
    }

    /// (inst-1) and (instrec-1) want `E₃.R.E₂.z` there, where `z ∉ hb(E₃, E₂)`.
    fn matches_inst_1<'a>(
        &self,
        setting: Setting<'a>,
        z: Var,
        e3: Context<'a>,
        e: Term<'a>,
    ) -> bool {
        let Some((_, u)) = setting.destructed(e) else { return false };
        head(u).kind == Kind::Var(z) && !binds(setting.bindings(e3, u), z)
    }

    /// (ungrab-err3): `rebind` is undefined at the nearest mark.
    fn matches_ungrab_err3<'a>(
        &self,
        lab: &'a Lab,
        e3: Context<'a>,
        mark: Name,
        gamma: &[Binder<'a>],
    ) -> bool {
        let Some((_, outside)) = split_at_marks(e3, mark).next() else { return false };
        !can_rebind(lab, gamma, outside)
    }

    /// Every `E₃` and `e′` with `e = E₃.e′`.
    fn decompositions<'a>(
        &self,
        lab: &'a Lab,
        values: Values,
        e: Term<'a>,
    ) -> Vec<(Context<'a>, Term<'a>)> {
        Matcher { rules: self, setting: Setting { lab, values } }.decompositions(e)
    }

    /// Every class that `e` is in, under the redex-time or the destruct-time `values`.
    fn classify<'a>(&self, lab: &'a Lab, values: Values, e: Term<'a>) -> Vec<Class> {
        let matcher = Matcher { rules: self, setting: Setting { lab, values } };
        let mut classes = Vec::new();
        if e.is_value(values) {
            classes.push(Class::Value);
        }
        for (e3, inner) in matcher.decompositions(e) {
            classes.extend(matcher.instantiation_from_outside(inner));
            classes.extend(matcher.destruction(e3, inner));
            matcher.global_rules(e3, inner, &mut classes);
        }
        classes
    }
}

/// `z ∈ hb(E)`.
fn binds(e: Context<'_>, z: Var) -> bool {
    e.iter().any(|frame| frame.binds(z))
}

/// Whether `rebind(Γ, env(E₃))` is defined.
fn can_rebind<'a>(lab: &'a Lab, gamma: &[Binder<'a>], e3: Context<'a>) -> bool {
    rebind(lab, gamma, typed_binders(lab, &[], e3)).is_some()
}

impl<'a> Setting<'a> {
    /// `e` as `R.u`.
    fn destructed(self, e: Term<'a>) -> Option<Hole<'a>> {
        shapes::destruct_context(self.values, e)
    }

    /// The `E₂` of a value, inside `outer`.
    fn bindings(self, mut outer: Context<'a>, mut u: Term<'a>) -> Context<'a> {
        while let Some((frame, inner)) = bind_context(u) {
            outer = outer.push(self.lab, frame);
            u = inner;
        }
        outer
    }
}

struct Matcher<'r, 'a, R: ?Sized> {
    rules: &'r R,
    setting: Setting<'a>,
}

impl<'a, R: Rules + ?Sized> Matcher<'_, 'a, R> {
    /// Every `E₃` and `e′` with `e = E₃.e′`.
    fn decompositions(&self, e: Term<'a>) -> Vec<(Context<'a>, Term<'a>)> {
        let Setting { lab, values } = self.setting;
        let mut all = vec![(Context::EMPTY, e)];
        let mut next = 0;
        while let Some(&(e3, inner)) = all.get(next) {
            for (frame, part) in self.rules.atomic_contexts(values, inner).into_iter().flatten() {
                all.push((e3.push(lab, frame), part));
            }
            next += 1;
        }
        all
    }

    /// (inst), (instrec), (inst-1) and (instrec-1), whose left-hand sides start at the binder.
    fn instantiation_from_outside(&self, e: Term<'a>) -> Option<Class> {
        let values = self.setting.values;
        let (frame, body) = bind_context(e)?;
        let (z, u) = frame.binding()?;
        if !u.is_value(values) {
            return None;
        }
        let is_use = |(e3, inner)| match values {
            Values::Destruct => self.rules.matches_inst_1(self.setting, z.var, e3, inner),
            _ => self.rules.matches_inst(z.var, e3, inner),
        };
        if !self.decompositions(body).into_iter().any(is_use) {
            return None;
        }
        Some(Class::Redex(match (values, frame) {
            (Values::Destruct, Frame::Letrec(..)) => "instrec-1",
            (Values::Destruct, _) => "inst-1",
            (_, Frame::Letrec(..)) => "instrec",
            _ => "inst",
        }))
    }

    /// The rules and errors whose left-hand side is `R.E₂.w`, but for those of a marshalled `w`.
    fn destruction(&self, e3: Context<'a>, e: Term<'a>) -> Option<Class> {
        let (r, u) = self.setting.destructed(e)?;
        let w = head(u);
        if let Kind::Var(z) = w.kind {
            let e2 = self.setting.bindings(Context::EMPTY, u);
            match e2.iter().find(|frame| frame.binds(z)) {
                Some(Frame::Let(..)) => return Some(Class::Redex("inst-2")),
                Some(_) => return Some(Class::Redex("instrec-2")),
                None if binds(e3, z) => return None,
                None => {}
            }
        }
        Some(match (r, w.kind) {
            (Frame::Project(_), Kind::Pair(..)) => Class::Redex("proj"),
            (Frame::Operator(_), Kind::Lambda(..)) => Class::Redex("app"),
            (Frame::Unmarshal(_), Kind::Marshalled(..)) => return None,
            (Frame::Project(_), _) => Class::Err("proj-err"),
            (Frame::Operator(_), _) => Class::Err("app-err"),
            _ => Class::Err("ungrab-err1"),
        })
    }

    /// The rules that look at all of `E₃`, and their errors.
    fn global_rules(&self, e3: Context<'a>, e: Term<'a>, classes: &mut Vec<Class>) {
        let Setting { lab, values } = self.setting;
        match e.kind {
            Kind::Marshal(mark, u) if u.is_value(values) => match split_at_marks(e3, mark).next() {
                Some(_) => classes.push(Class::Redex("marshal")),
                None => classes.push(Class::ErrPrime("grab-err")),
            },
            Kind::Unmarshal(mark, u) if u.is_value(values) => {
                let Kind::Marshalled(gamma, _) = head(u).kind else { return };
                match split_at_marks(e3, mark).next() {
                    Some((_, outside)) if can_rebind(lab, gamma, outside) => {
                        classes.push(Class::Redex("unmarshal"));
                    }
                    Some(_) => {}
                    None => classes.push(Class::ErrPrime("ungrab-err2")),
                }
                if self.rules.matches_ungrab_err3(lab, e3, mark, gamma) {
                    classes.push(Class::ErrPrime("ungrab-err3"));
                }
            }
            Kind::Update => {
                let has_let = e3.iter().any(|frame| matches!(frame, Frame::Let(..)));
                classes.push(Class::Waiting { has_let });
            }
            _ => {}
        }
    }
}
