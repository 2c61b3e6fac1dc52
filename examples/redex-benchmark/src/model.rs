//! The simply typed λ-calculus with lists of integers: its typing and its reduction relation.

use semoracle::{Lab, List, Meter, Name, deep, rules};

use crate::syntax::Constant::{self, *};
use crate::syntax::Kind::{self, *};
use crate::syntax::TypeKind::{self, Arrow, IntList};
use crate::syntax::{Term, Type};

rules! {
    pub enum Typing in "typing" {
        Const = "constant",
        Var = "variable",
        Abs = "λ",
        App = "application",
    }
}

rules! {
    pub enum Reduction in "reduction" {
        Beta = "βv",
        Hd = "hd",
        Tl = "tl",
        Error = "error",
        Plus = "+",
    }
}

pub type Env<'a> = List<'a, (Name, Type<'a>)>;

/// What a term reduces to; `None` is the error.
pub type Reduct<'a> = Option<Term<'a>>;

pub const INT: Type<'static> = &TypeKind::Int;

/// The model with no bug.
pub struct Correct;

impl Rules for Correct {}

pub trait Rules: Sync {
    fn type_of_constant(&self, constant: Constant) -> Type<'static> {
        match constant {
            Int(_) => INT,
            Nil => &IntList,
            Cons => &Arrow(INT, &Arrow(&IntList, &IntList)),
            Hd => &Arrow(&IntList, INT),
            Tl => &Arrow(&IntList, &IntList),
            Plus => &Arrow(INT, &Arrow(INT, INT)),
        }
    }

    fn look_up<'a>(&self, env: Env<'a>, x: Name) -> Option<Type<'a>> {
        env.iter().find(|&(y, _)| y == x).map(|(_, ty)| ty)
    }

    fn type_of_application<'a>(
        &self,
        takes: Type<'a>,
        gives: Type<'a>,
        argument: Type<'a>,
    ) -> Option<Type<'a>> {
        (argument == takes).then_some(gives)
    }

    fn type_in<'a>(
        &self,
        lab: &'a Lab,
        meter: &Meter<'a, Typing>,
        env: Env<'a>,
        term: Term<'a>,
    ) -> Option<Type<'a>> {
        let premise = |env, part| deep(|| self.type_in(lab, meter, env, part));
        let (rule, ty) = match *term {
            Const(constant) => (Typing::Const, self.type_of_constant(constant)),
            Var(x) => (Typing::Var, self.look_up(env, x)?),
            Lambda(x, ty, body) => {
                let gives = premise(env.push(lab, (x, ty)), body)?;
                (Typing::Abs, lab.alloc(Arrow(ty, gives)))
            }
            App(m, n) => {
                let Arrow(takes, gives) = premise(env, m)? else { return None };
                let argument = premise(env, n)?;
                (Typing::App, self.type_of_application(takes, gives, argument)?)
            }
        };
        meter.note(rule);
        Some(ty)
    }

    fn type_of<'a>(&self, lab: &'a Lab, term: Term<'a>) -> Option<Type<'a>> {
        self.type_in(lab, &Meter::start(lab, 0), List::EMPTY, term)
    }

    fn is_value(&self, term: Term<'_>) -> bool {
        deep(|| match term {
            Const(_) | Lambda(..) => true,
            App(Const(Cons | Plus), v) => self.is_value(v),
            _ => self.as_pair(term).is_some() && self.pairs_are_values(),
        })
    }

    fn pairs_are_values(&self) -> bool {
        true
    }

    /// The two values in `((cons v) v)`.
    fn as_pair<'a>(&self, term: Term<'a>) -> Option<(Term<'a>, Term<'a>)> {
        let App(App(Const(Cons), head), tail) = *term else { return None };
        (self.is_value(head) && self.is_value(tail)).then_some((head, tail))
    }

    /// Whether `(function E)` is an evaluation context.
    fn evaluates_argument(&self, function: Term<'_>) -> bool {
        self.is_value(function)
    }

    fn hd<'a>(&self, list: Term<'a>) -> Option<Term<'a>> {
        self.as_pair(list).map(|(head, _)| head)
    }

    fn tl<'a>(&self, list: Term<'a>) -> Option<Term<'a>> {
        self.as_pair(list).map(|(_, tail)| tail)
    }

    fn contract<'a>(
        &self,
        lab: &'a Lab,
        m: Term<'a>,
        n: Term<'a>,
    ) -> Option<(Reduction, Reduct<'a>)> {
        Some(match (*m, *n) {
            (Lambda(x, _, body), _) if self.is_value(n) => {
                (Reduction::Beta, Some(self.substitute(lab, body, x, n)))
            }
            (Const(Hd | Tl), Const(Nil)) => (Reduction::Error, None),
            (Const(Hd), _) => (Reduction::Hd, Some(self.hd(n)?)),
            (Const(Tl), _) => (Reduction::Tl, Some(self.tl(n)?)),
            (App(Const(Plus), Const(Int(a))), Const(Int(b))) => {
                (Reduction::Plus, Some(lab.alloc(Const(Int(a.wrapping_add(b))))))
            }
            _ => return None,
        })
    }

    /// Every way in which `term` is a redex in an evaluation context.
    fn successors<'a>(&self, lab: &'a Lab, term: Term<'a>) -> Vec<(Reduction, Reduct<'a>)> {
        let App(m, n) = *term else { return Vec::new() };
        let within = |part, plug: &dyn Fn(Term<'a>) -> Kind<'a>| {
            let mut all = deep(|| self.successors(lab, part));
            for (_, reduct) in &mut all {
                *reduct = reduct.map(|new| lab.alloc(plug(new)));
            }
            all
        };
        let mut all = within(m, &|m| App(m, n));
        if self.evaluates_argument(m) {
            all.extend(within(n, &|n| App(m, n)));
        }
        all.extend(self.contract(lab, m, n));
        all
    }

    /// Whether substitution for `x` replaces the variable `y`.
    fn replaces(&self, x: Name, y: Name) -> bool {
        x == y
    }

    /// The new name of the binder `y`. Redex's own model leaves out `with`, and so can capture.
    fn fresh(&self, x: Name, y: Name, body: Term<'_>, with: Term<'_>) -> Name {
        y.fresh(|z| z == x || z == y || body.mentions(z) || with.mentions(z))
    }

    fn rename<'a>(&self, lab: &'a Lab, body: Term<'a>, old: Name, new: Name) -> Term<'a> {
        replace(lab, body, old, new)
    }

    fn reapply<'a>(&self, function: Term<'a>, argument: Term<'a>) -> Kind<'a> {
        App(function, argument)
    }

    fn substitute<'a>(&self, lab: &'a Lab, term: Term<'a>, x: Name, with: Term<'a>) -> Term<'a> {
        let inside = |part| deep(|| self.substitute(lab, part, x, with));
        match *term {
            Var(y) if self.replaces(x, y) => with,
            Lambda(y, ty, body) if y != x => {
                let new = self.fresh(x, y, body, with);
                lab.alloc(Lambda(new, ty, inside(self.rename(lab, body, y, new))))
            }
            App(m, n) => lab.alloc(self.reapply(inside(m), inside(n))),
            _ => term,
        }
    }
}

/// `term` with `new` for every `old`, binders included.
pub fn replace<'a>(lab: &'a Lab, term: Term<'a>, old: Name, new: Name) -> Term<'a> {
    let name = |x| if x == old { new } else { x };
    let inside = |part| deep(|| replace(lab, part, old, new));
    lab.alloc(match *term {
        Const(_) => *term,
        Var(x) => Var(name(x)),
        Lambda(x, ty, body) => Lambda(name(x), ty, inside(body)),
        App(m, n) => App(inside(m), inside(n)),
    })
}
