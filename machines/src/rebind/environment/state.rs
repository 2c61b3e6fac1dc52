//! The states of the environment machine, and reading them back as terms.

use std::fmt::{self, Display};

use crate::rebind::context::Frame;
use crate::rebind::driver::Configuration;
use crate::rebind::{Kind, Side, Term, Var};
use crate::{Lab, List, Name, Outcome, deep, separated};

#[derive(Clone, Copy)]
pub enum Value<'a> {
    /// A constant or a `λ`.
    Closure(Term<'a>, Env<'a>),
    /// The function that this `letrec` binds.
    Recursive(Term<'a>, Env<'a>),
    Pair(&'a Pair<'a>),
}

#[derive(Clone, Copy)]
pub struct Pair<'a> {
    pub first: Value<'a>,
    pub second: Value<'a>,
    /// The number of pairs in it, counted as a tree.
    pairs: usize,
}

pub type Env<'a> = List<'a, (Var, Value<'a>)>;

#[derive(Clone, Copy)]
pub enum Control<'a> {
    Eval(Term<'a>, Env<'a>),
    Return(Value<'a>),
}

/// What is to be done with a value.
#[derive(Clone, Copy)]
pub enum Pending<'a> {
    Second(Term<'a>, Env<'a>),
    Pair(Value<'a>),
    Project(Side),
    Argument(Term<'a>, Env<'a>),
    Call(Value<'a>),
    /// The body of this `let`.
    Body(Term<'a>, Env<'a>),
}

#[derive(Clone, Copy)]
pub struct Machine<'a> {
    pub control: Control<'a>,
    pub stack: List<'a, Pending<'a>>,
}

#[inline]
pub(super) fn lookup(env: Env<'_>, z: Var) -> Option<Value<'_>> {
    env.iter().find(|&(known, _)| known == z).map(|(_, v)| v)
}

impl<'a> Value<'a> {
    #[inline]
    pub(super) fn pair(lab: &'a Lab, first: Value<'a>, second: Value<'a>) -> Value<'a> {
        let pairs = first.pairs().saturating_add(second.pairs()).saturating_add(1);
        Value::Pair(lab.alloc(Pair { first, second, pairs }))
    }

    fn pairs(self) -> usize {
        if let Value::Pair(pair) = self { pair.pairs } else { 0 }
    }

    pub fn read_back(self, lab: &'a Lab) -> Result<Term<'a>, Outcome> {
        lab.fits(self.pairs())?;
        deep(|| match self {
            Value::Closure(code, env) => close(lab, code, env),
            Value::Recursive(letrec, env) => match letrec.kind {
                Kind::Letrec(z, function, _) => close(lab, function.unrolling(lab, z), env),
                _ => Err(Outcome::Stuck),
            },
            Value::Pair(Pair { first, second, .. }) => {
                Ok(Kind::Pair(first.read_back(lab)?, second.read_back(lab)?).term(lab))
            }
        })
    }
}

fn close<'a>(lab: &'a Lab, e: Term<'a>, env: Env<'a>) -> Result<Term<'a>, Outcome> {
    lab.has_room()?;
    let binding = |&z| -> Result<_, Outcome> {
        let value = lookup(env, z).ok_or(Outcome::Stuck)?;
        Ok((z, value.read_back(lab)?))
    };
    let closed = e.substitute(lab, lab.try_collect(e.free().iter().map(binding))?);
    lab.fits(closed.size())?;
    Ok(closed)
}

impl<'a> Machine<'a> {
    pub fn of(term: Term<'a>) -> Machine<'a> {
        Machine { control: Control::Eval(term, Env::EMPTY), stack: List::EMPTY }
    }

    /// The closed term that is still to be computed, with `focus` in place of the control.
    pub fn read_back_around(&self, lab: &'a Lab, focus: Term<'a>) -> Result<Term<'a>, Outcome> {
        self.stack.iter().try_fold(focus, |inner, pending| {
            let frame = match pending {
                Pending::Second(e, env) => Frame::First(close(lab, e, env)?),
                Pending::Pair(v) => Frame::Second(v.read_back(lab)?),
                Pending::Project(side) => Frame::Project(side),
                Pending::Argument(e, env) => Frame::Operator(close(lab, e, env)?),
                Pending::Call(v) => Frame::Operand(v.read_back(lab)?),
                Pending::Body(e, env) => {
                    let around = e.kind.map(|is_body, part| if is_body { part } else { inner });
                    return close(lab, around.term(lab), env);
                }
            };
            Ok(frame.fill(lab, inner))
        })
    }

    fn show_stack(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for pending in self.stack.iter() {
            match pending {
                Pending::Second(e, _) => write!(f, " ▸ (_, {e})")?,
                Pending::Pair(v) => write!(f, " ▸ ({v}, _)")?,
                Pending::Project(side) => write!(f, " ▸ π{} _", side.of(1, 2))?,
                Pending::Argument(e, _) => write!(f, " ▸ _ ({e})")?,
                Pending::Call(v) => write!(f, " ▸ {v} _")?,
                Pending::Body(e, _) if let Kind::Let(z, _, body) = e.kind => {
                    write!(f, " ▸ let {z} = _ in {body}")?;
                }
                Pending::Body(..) => {}
            }
        }
        Ok(())
    }
}

impl<'a> Configuration<'a> for Machine<'a> {
    fn show(&self, _: &'a Lab, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.control {
            Control::Eval(e, env) => write!(f, "⟨{e}, {}⟩", bindings(e, env))?,
            Control::Return(v) => v.fmt(f)?,
        }
        self.show_stack(f)
    }

    fn show_around_redex(&self, _: &'a Lab, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.control {
            Control::Eval(e, env) => write!(f, "⟨{}, {}⟩", Name::HOLE, bindings(e, env))?,
            Control::Return(_) => Name::HOLE.fmt(f)?,
        }
        self.show_stack(f)
    }

    fn projected(&self, lab: &'a Lab) -> Option<Term<'a>> {
        if let Control::Return(v) = self.control { v.read_back(lab).ok() } else { None }
    }
}

/// The part of `env` that `e` uses.
fn bindings<'a>(e: Term<'a>, env: Env<'a>) -> impl Display {
    let used = e.free().iter().filter_map(move |&z| {
        lookup(env, z).map(|v| fmt::from_fn(move |f| write!(f, "{z} ↦ {v}")))
    });
    fmt::from_fn(move |f| write!(f, "[{}]", separated(used.clone(), ", ")))
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| match *self {
            Value::Closure(code, _) if code.kind.binder().is_none() => code.fmt(f),
            Value::Closure(code, env) => write!(f, "⟨{code}, {}⟩", bindings(code, env)),
            Value::Recursive(letrec, _) => match letrec.kind.binder() {
                Some(z) => write!(f, "⟨rec {}⟩", z.var),
                None => Ok(()),
            },
            Value::Pair(Pair { first, second, .. }) => write!(f, "({first}, {second})"),
        })
    }
}
