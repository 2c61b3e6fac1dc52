//! The unloading machine (section 3.3), which turns a state back into a source configuration.
//!
//! It has the integer offsets of section 5.1. A rule that does not apply gives `Stuck`.

pub mod mutants;
mod state;
mod unloading;

pub use state::{Decompilation, Item, Stack, Terms};
pub use unloading::Unloading;

use std::fmt::Display;

use super::state::lookup;
use super::{Arg, Code, Env, Frame, Op, State, Value, listing};
use crate::objects::{Abs, Config, Kind, Method, Object, Selector, Store, Term, print};
use crate::{Lab, List, Name, Outcome, rules};

rules! {
    /// The u-transitions and the unloading relations.
    pub enum Rule in "unloader" {
        UAccess = "u Access",
        UObject = "u Object",
        UClone = "u Clone",
        USelect = "u Select",
        UUpdate = "u Update",
        ULet = "u Let",
        UReturn = "u Return",
        UCur = "u Cur",
        UFunctionReturn = "u Function Return",
        UGrab = "u Grab",
        UApply = "u Apply",
        UPushmark = "u Pushmark",
        Abstraction = "Unload Abstraction",
        Closure = "Unload Closure",
        ListEmpty = "Unload List Empty",
        ListLoc = "Unload List Loc",
        ListClosure = "Unload List Closure",
        ListMark = "Unload List Mark",
        Object = "Unload Object",
        Store = "Unload Store",
        Config = "Unload Config",
        UOffsetSelect = "u Offset Select",
        UOffsetUpdate = "u Offset Update",
    }
}

/// The conclusion of a rule, or why there is none.
pub type Derived<T> = Result<T, Outcome>;

/// The unloading machine as printed, where (u Apply) is read as needing an argument.
pub struct Paper;

impl Rules for Paper {}

/// The other reading of (u Apply), in which one term above the mark is enough.
pub struct LoneApply;

impl Rules for LoneApply {
    fn u_apply<'a>(&self, lab: &'a Lab, p: &mut Decompilation<'a>) -> Derived<Rule> {
        let call = p.pop_to_mark(|b, a| Kind::Apply(b, a).term(lab))?;
        p.push(lab, call)?;
        Ok(Rule::UApply)
    }
}

/// The rules of the unloading machine. A `u_` rule finds its instruction already taken off `p`.
pub trait Rules: Sync {
    /// `C ⇝ c`. Fails with `Stuck` if there is no such `c`, and with `Unknown` at a limit.
    fn unload<'a>(&self, lab: &'a Lab, state: &State<'a>) -> Result<Config<'a>, Outcome> {
        let mut u = Unloading::start(lab);
        u.meter.show_start(|f| state.fmt(f));
        self.unload_config(&mut u, state)
    }

    /// `p ⇝ a`: takes u-transitions until `p` is `([], e, [a], [])`.
    fn decompile<'a>(&self, u: &mut Unloading<'a>, mut p: Decompilation<'a>) -> Derived<Term<'a>> {
        while !(p.ops.is_empty() && p.returns.is_empty()) {
            let before = p;
            let rule = self.transition(u, &mut p)?;
            // If the rule has premises, they were shown last, and nothing is marked.
            u.meter.show_redex(|f| before.around_control().fmt(f));
            u.meter.fire(rule, |f| p.fmt(f))?;
        }
        let a = p.pop()?;
        if p.stack.is_empty() { Ok(a) } else { Err(Outcome::Stuck) }
    }

    /// Tries the rule for the next instruction.
    #[inline]
    fn transition<'a>(&self, u: &mut Unloading<'a>, p: &mut Decompilation<'a>) -> Derived<Rule> {
        let Some((&op, ops)) = p.ops.split_first() else { return self.u_return(u, p) };
        p.ops = ops;
        match op {
            Op::Access(j) => self.u_access(u.lab, p, j),
            Op::Object(methods) => self.u_object(u, p, methods),
            Op::Clone => self.u_clone(u.lab, p),
            Op::Select(label @ Selector::Label(_)) => self.u_select(u.lab, p, label),
            Op::Update(label @ Selector::Label(_), body) => self.u_update(u, p, label, body),
            Op::Let(body) => self.u_let(u, p, body),
            Op::Cur(body) => self.u_cur(u, p, body),
            Op::Return if ops.is_empty() => self.u_function_return(u.lab, p),
            Op::Return => Err(Outcome::Stuck),
            Op::Grab => self.u_grab(u, p),
            Op::Apply => self.u_apply(u.lab, p),
            Op::Pushmark => self.u_pushmark(u.lab, p),
            Op::Select(Selector::Offset(j)) => self.u_offset_select(u.lab, p, j),
            Op::Update(Selector::Offset(j), body) => self.u_offset_update(u, p, j, body),
        }
    }

    /// (u Access): pushes term `j` of the environment.
    fn u_access<'a>(&self, lab: &'a Lab, p: &mut Decompilation<'a>, j: u32) -> Derived<Rule> {
        let a = lookup(p.env.list, j).ok_or(Outcome::Stuck)?;
        p.push(lab, a)?;
        Ok(Rule::UAccess)
    }

    /// (u Object): pushes an object literal.
    fn u_object<'a>(
        &self,
        u: &mut Unloading<'a>,
        p: &mut Decompilation<'a>,
        methods: Object<'a, Code<'a>>,
    ) -> Derived<Rule> {
        let lab = u.lab;
        let o = lab.try_collect(methods.iter().map(|m| {
            self.unload_abstraction(u, m.code, p.env).map(|code| Method { label: m.label, code })
        }))?;
        p.push(lab, Kind::Object(o).term(lab))?;
        Ok(Rule::UObject)
    }

    /// (u Clone): `a` becomes `clone(a)`.
    fn u_clone<'a>(&self, lab: &'a Lab, p: &mut Decompilation<'a>) -> Derived<Rule> {
        let a = p.pop()?;
        p.push(lab, Kind::Clone(a).term(lab))?;
        Ok(Rule::UClone)
    }

    /// (u Select): `a` becomes `a.ℓ`.
    fn u_select<'a>(
        &self,
        lab: &'a Lab,
        p: &mut Decompilation<'a>,
        label: Selector,
    ) -> Derived<Rule> {
        let a = p.pop()?;
        p.push(lab, Kind::Select(a, label).term(lab))?;
        Ok(Rule::USelect)
    }

    /// (u Update): `a` becomes `a.ℓ ⇐ ς(x) b`.
    fn u_update<'a>(
        &self,
        u: &mut Unloading<'a>,
        p: &mut Decompilation<'a>,
        label: Selector,
        body: Code<'a>,
    ) -> Derived<Rule> {
        let a = p.pop()?;
        let b = self.unload_abstraction(u, body, p.env)?;
        p.push(u.lab, Kind::Update(a, label, b).term(u.lab))?;
        Ok(Rule::UUpdate)
    }

    /// (u Let): `a` becomes `let x = a in b`.
    fn u_let<'a>(
        &self,
        u: &mut Unloading<'a>,
        p: &mut Decompilation<'a>,
        body: Code<'a>,
    ) -> Derived<Rule> {
        let a = p.pop()?;
        let b = self.unload_abstraction(u, body, p.env)?;
        p.push(u.lab, Kind::Let(a, b).term(u.lab))?;
        Ok(Rule::ULet)
    }

    /// (u Return): goes on in the latest frame, with its environment unloaded.
    fn u_return<'a>(&self, u: &mut Unloading<'a>, p: &mut Decompilation<'a>) -> Derived<Rule> {
        let (caller, returns) = p.returns.pop().ok_or(Outcome::Stuck)?;
        let env = u.nested(|u| self.unload_env(u, caller.env))?;
        p.ops = caller.ops;
        p.env = env;
        p.returns = returns;
        Ok(Rule::UReturn)
    }

    /// (u Cur): pushes a function.
    fn u_cur<'a>(
        &self,
        u: &mut Unloading<'a>,
        p: &mut Decompilation<'a>,
        body: Code<'a>,
    ) -> Derived<Rule> {
        let function = self.unload_closure(u, body, p.env)?;
        p.push(u.lab, function)?;
        Ok(Rule::UCur)
    }

    /// (u Function Return): the result is applied to the terms between it and the mark.
    fn u_function_return<'a>(&self, lab: &'a Lab, p: &mut Decompilation<'a>) -> Derived<Rule> {
        let call = p.pop_to_mark(|b, a| Kind::Apply(b, a).term(lab))?;
        p.push(lab, call)?;
        Ok(Rule::UFunctionReturn)
    }

    /// (u Grab): the rest of the code is a function, which is then returned.
    fn u_grab<'a>(&self, u: &mut Unloading<'a>, p: &mut Decompilation<'a>) -> Derived<Rule> {
        let function = self.unload_closure(u, p.ops, p.env)?;
        p.push(u.lab, function)?;
        p.ops = &[Op::Return];
        Ok(Rule::UGrab)
    }

    /// (u Apply): the term on top is applied to the terms between it and the mark.
    ///
    /// There must be at least one of those, as in (β Apply).
    fn u_apply<'a>(&self, lab: &'a Lab, p: &mut Decompilation<'a>) -> Derived<Rule> {
        let b = p.pop()?;
        let a = p.pop()?;
        p.push(lab, Kind::Apply(b, a).term(lab))?;
        let call = p.pop_to_mark(|b, a| Kind::Apply(b, a).term(lab))?;
        p.push(lab, call)?;
        Ok(Rule::UApply)
    }

    /// (u Pushmark): pushes a mark.
    fn u_pushmark<'a>(&self, lab: &'a Lab, p: &mut Decompilation<'a>) -> Derived<Rule> {
        p.stack = p.stack.push(lab, Item::Mark);
        Ok(Rule::UPushmark)
    }

    /// (Unload Abstraction): the code of a method or a `let` runs on an empty stack.
    fn unload_abstraction<'a>(
        &self,
        u: &mut Unloading<'a>,
        ops: Code<'a>,
        e: Terms<'a>,
    ) -> Derived<Abs<'a>> {
        let b = self.under_binder(u, ops, e, List::EMPTY)?;
        u.meter.fire(Rule::Abstraction, |f| {
            write!(f, "({}, {e}) ⇝ ({}) {}", listing(ops), b.param, b.body)
        })?;
        Ok(b)
    }

    /// (Unload Closure): the code of a function runs on a mark.
    fn unload_closure<'a>(
        &self,
        u: &mut Unloading<'a>,
        ops: Code<'a>,
        e: Terms<'a>,
    ) -> Derived<Term<'a>> {
        let b = self.under_binder(u, ops, e, List::of(u.lab, &[Item::Mark]))?;
        let function = Kind::Lambda(b).term(u.lab);
        u.meter.fire(Rule::Closure, |f| write!(f, "fun({}, {e}) ⇝ {function}", listing(ops)))?;
        Ok(function)
    }

    /// The premise of the two rules above: `(ops, x :: e, stack, []) ⇝ b`, where `x ∉ fv(e)`.
    #[inline]
    fn under_binder<'a>(
        &self,
        u: &mut Unloading<'a>,
        ops: Code<'a>,
        e: Terms<'a>,
        stack: Stack<'a>,
    ) -> Derived<Abs<'a>> {
        // The numbered variables of `e` are `x1` to `xn`.
        let param = Name::letter('x').numbered(e.variables + 1);
        let p = Decompilation { ops, env: e.bind(u.lab, param), stack, returns: List::EMPTY };
        Ok(Abs { param, body: u.nested(|u| self.decompile(u, p))? })
    }

    /// (Unload List Empty), and the rules for values, on an environment.
    fn unload_env<'a>(&self, u: &mut Unloading<'a>, env: Env<'a>) -> Derived<Terms<'a>> {
        Ok(Terms { list: u.map_env(env, |u, value| self.unload_value(u, value))?, variables: 0 })
    }

    /// (Unload List Loc), (Unload List Closure): the head of a list.
    fn unload_value<'a>(&self, u: &mut Unloading<'a>, value: Value<'a>) -> Derived<Term<'a>> {
        let (rule, term) = match value {
            Value::Loc(loc) => (Rule::ListLoc, Kind::Loc(loc).term(u.lab)),
            Value::Fun(Frame { ops, env }) => {
                let e = u.nested(|u| self.unload_env(u, env))?;
                (Rule::ListClosure, self.unload_closure(u, ops, e)?)
            }
        };
        u.meter.fire(rule, |f| write!(f, "{value} ⇝ {term}"))?;
        Ok(term)
    }

    /// (Unload List Mark), and the rules for values, on an argument stack.
    fn unload_args<'a>(
        &self,
        u: &mut Unloading<'a>,
        args: List<'a, Arg<'a>>,
    ) -> Derived<Stack<'a>> {
        let mut items = u.lab.vec();
        for arg in args.iter() {
            items.push(match arg {
                Arg::Value(value) => Item::Term(self.unload_value(u, value)?),
                Arg::Mark => {
                    u.meter.fire(Rule::ListMark, |f| f.write_str("◇ ⇝ ◇"))?;
                    Item::Mark
                }
            });
        }
        u.meter.note(Rule::ListEmpty);
        Ok(List::of(u.lab, &items))
    }

    /// (Unload Object): each method is unloaded in its own environment.
    fn unload_object<'a>(
        &self,
        u: &mut Unloading<'a>,
        object: Object<'a, Frame<'a>>,
    ) -> Derived<Object<'a>> {
        let lab = u.lab;
        let o = lab.try_collect(object.iter().map(|m| {
            let e = self.unload_env(u, m.code.env)?;
            self.unload_abstraction(u, m.code.ops, e).map(|code| Method { label: m.label, code })
        }))?;
        u.meter.fire(Rule::Object, |f| print::object(o, Abs::fmt).fmt(f))?;
        Ok(o)
    }

    /// (Unload Store): every object, reachable or not, at its own location.
    fn unload_store<'a>(
        &self,
        u: &mut Unloading<'a>,
        store: &Store<'a, Frame<'a>>,
    ) -> Derived<Store<'a>> {
        let mut unloaded = Store::new(u.lab);
        for (loc, object) in store.iter() {
            unloaded.set(loc, self.unload_object(u, object)?);
        }
        u.meter.fire(Rule::Store, |f| unloaded.fmt(f))?;
        Ok(unloaded)
    }

    /// (Unload Config): unloads the store, the environment and the stack, then runs the code.
    fn unload_config<'a>(&self, u: &mut Unloading<'a>, state: &State<'a>) -> Derived<Config<'a>> {
        let store = u.nested(|u| self.unload_store(u, &state.store))?;
        let env = u.nested(|u| self.unload_env(u, state.env))?;
        let stack = u.nested(|u| self.unload_args(u, state.args))?;
        let p = Decompilation { ops: state.ops, env, stack, returns: state.returns };
        let config = Config { term: self.decompile(u, p)?, store };
        u.lab.fits(config.size())?;
        u.meter.fire(Rule::Config, |f| config.fmt(f))?;
        Ok(config)
    }

    /// (u Offset Select): `a` becomes `a.j`.
    fn u_offset_select<'a>(
        &self,
        lab: &'a Lab,
        p: &mut Decompilation<'a>,
        j: u32,
    ) -> Derived<Rule> {
        let a = p.pop()?;
        p.push(lab, Kind::Select(a, Selector::Offset(j)).term(lab))?;
        Ok(Rule::UOffsetSelect)
    }

    /// (u Offset Update): `a` becomes `a.j ⇐ ς(x) b`.
    fn u_offset_update<'a>(
        &self,
        u: &mut Unloading<'a>,
        p: &mut Decompilation<'a>,
        j: u32,
        body: Code<'a>,
    ) -> Derived<Rule> {
        let a = p.pop()?;
        let b = self.unload_abstraction(u, body, p.env)?;
        p.push(u.lab, Kind::Update(a, Selector::Offset(j), b).term(u.lab))?;
        Ok(Rule::UOffsetUpdate)
    }
}
