//! The unloading relations, `φ ⇝ ψ`, which turn stacks into substitutions (section 2.4).
//!
//! A stack is unloaded on demand, as its variables are met. A binding that no body mentions is
//! therefore never checked, and costs nothing however large its value is.

pub mod mutants;
mod unloader;

pub use unloader::{Scope, Unloader};

use super::{Closure, Initial, Terminal, Value, state};
use crate::Outcome::Stuck;
use crate::objects::{Abs, Config, Kind, Loc, Method, Object, Store, Term};
use crate::{FreeNames, Lab, Name, Outcome, rules};

rules! {
    /// The rules of `φ ⇝ ψ`.
    pub enum Rule in "closure-unloader" {
        ValueLoc = "Value ι",
        ValueFun = "Value Fun",
        StackObject = "Stack Object",
        ObjectUnload = "Object Unload",
        StoreUnload = "Store Unload",
        ConfigInitial = "Config Initial",
        ConfigTerminal = "Config Terminal",
    }
}

/// Stuck if a side condition fails, and unknown at a limit.
pub type Unloaded<T> = Result<T, Outcome>;

/// Unloading as the paper gives it.
pub struct Paper;

impl Rules for Paper {}

/// The rules of `φ ⇝ ψ`. As in the paper, none of them refuses a dangling location.
pub trait Rules: Sync {
    /// `V ⇝ v`.
    fn value<'a>(&self, u: &mut Unloader<'a>, value: Value<'a>) -> Unloaded<Term<'a>> {
        match value {
            Value::Loc(loc) => self.value_loc(u, loc),
            Value::Function(function) => self.value_fun(u, function),
        }
    }

    /// (Value ι): a location stays.
    fn value_loc<'a>(&self, u: &mut Unloader<'a>, loc: Loc) -> Unloaded<Term<'a>> {
        u.fire(Rule::ValueLoc)?;
        u.build(Kind::Loc(loc))
    }

    /// (Value Fun): a function has its stack substituted.
    fn value_fun<'a>(&self, u: &mut Unloader<'a>, function: Closure<'a>) -> Unloaded<Term<'a>> {
        u.fire(Rule::ValueFun)?;
        let abs = self.closure(u, function)?;
        u.build(Kind::Lambda(abs))
    }

    /// (Stack Object): the substitution sends `x` to the unloading of `S(x)`, which must exist.
    fn binding<'a>(&self, u: &mut Unloader<'a>, scope: Scope<'a>, x: Name) -> Unloaded<Term<'a>> {
        let value = state::lookup(scope.stack, x).ok_or(Stuck)?;
        u.fire(Rule::StackObject)?;
        self.value(u, value)
    }

    /// (Object Unload): each method has its own stack substituted.
    fn object<'a>(&self, u: &mut Unloader<'a>, o: Object<'a, Closure<'a>>) -> Unloaded<Object<'a>> {
        u.fire(Rule::ObjectUnload)?;
        u.grow(1)?;
        u.lab.try_collect(
            o.iter().map(|m| Ok(Method { label: m.label, code: self.closure(u, m.code)? })),
        )
    }

    /// (Store Unload): each object is unloaded, and keeps its location.
    fn store<'a>(
        &self,
        u: &mut Unloader<'a>,
        store: &Store<'a, Closure<'a>>,
    ) -> Unloaded<Store<'a>> {
        u.fire(Rule::StoreUnload)?;
        let mut unloaded = Store::new(u.lab);
        for (loc, object) in store.iter() {
            unloaded.set(loc, self.object(u, object)?);
        }
        Ok(unloaded)
    }

    /// (Config Initial): `((S, a), Σ) ⇝ (a{s}, σ)`.
    fn initial<'a>(&self, lab: &'a Lab, c: &Initial<'a>) -> Result<Config<'a>, Outcome> {
        Unloader::run(lab, Rule::ConfigInitial, |u| {
            let scope = u.open(c.stack);
            let term = self.substitute(u, scope, c.term)?;
            let store = self.store(u, &c.store)?;
            Ok(Config { term, store })
        })
    }

    /// (Config Terminal): `(V, Σ) ⇝ (v, σ)`.
    fn terminal<'a>(&self, lab: &'a Lab, c: &Terminal<'a>) -> Result<Config<'a>, Outcome> {
        Unloader::run(lab, Rule::ConfigTerminal, |u| {
            let term = self.value(u, c.value)?;
            let store = self.store(u, &c.store)?;
            Ok(Config { term, store })
        })
    }

    /// `(x) b{s}`, for the closure of `(x) b` over a stack that unloads to `s`.
    fn closure<'a>(&self, u: &mut Unloader<'a>, closure: Closure<'a>) -> Unloaded<Abs<'a>> {
        let scope = u.open(closure.stack);
        self.under_binder(u, scope, closure.abs)
    }

    /// `a{s}`, if `a` is static and has no free variable outside the stack.
    fn substitute<'a>(
        &self,
        u: &mut Unloader<'a>,
        scope: Scope<'a>,
        term: Term<'a>,
    ) -> Unloaded<Term<'a>> {
        if term.free() == FreeNames::NONE {
            u.grow(term.size())?;
            let mut is_static = true;
            term.for_each_loc(&mut |_| is_static = false);
            return if is_static { Ok(term) } else { Err(Stuck) };
        }
        u.nested(|u| {
            let part = |u: &mut _, a| self.substitute(u, scope, a);
            let abs = |u: &mut _, b| self.under_binder(u, scope, b);
            let kind = match term.kind {
                Kind::Var(x) => return self.variable(u, scope, x),
                Kind::Loc(_) => return Err(Stuck),
                Kind::Object(o) => Kind::Object(u.lab.try_collect(
                    o.iter().map(|m| abs(u, m.code).map(|code| Method { code, ..*m })),
                )?),
                Kind::Select(a, selector) => Kind::Select(part(u, a)?, selector),
                Kind::Update(a, selector, b) => Kind::Update(part(u, a)?, selector, abs(u, b)?),
                Kind::Clone(a) => Kind::Clone(part(u, a)?),
                Kind::Let(a, b) => Kind::Let(part(u, a)?, abs(u, b)?),
                Kind::Lambda(b) => Kind::Lambda(abs(u, b)?),
                Kind::Apply(b, a) => Kind::Apply(part(u, b)?, part(u, a)?),
            };
            u.build(kind)
        })
    }

    /// Unloaded values are closed, so no binder has to be renamed.
    fn under_binder<'a>(
        &self,
        u: &mut Unloader<'a>,
        scope: Scope<'a>,
        b: Abs<'a>,
    ) -> Unloaded<Abs<'a>> {
        let body = u.binding(scope, b.param, |u, inner| self.substitute(u, inner, b.body))?;
        Ok(Abs { body, ..b })
    }

    /// A binder within the body hides the stack, which stands for `x ∉ dom(S)`.
    fn variable<'a>(&self, u: &mut Unloader<'a>, scope: Scope<'a>, x: Name) -> Unloaded<Term<'a>> {
        if u.is_bound(scope, x) { u.build(Kind::Var(x)) } else { self.binding(u, scope, x) }
    }
}
