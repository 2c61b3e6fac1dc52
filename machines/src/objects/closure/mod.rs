//! The big-step closure semantics, `C ⇓ D` (section 2.4, with the offsets of section 5.1).

mod equality;
mod inspect;
pub mod load;
mod machine;
pub mod mutants;
pub mod parse;
mod print;
mod state;
#[cfg(test)]
mod tests;
pub mod unload;

pub use machine::Machine;
pub use state::{Closure, Initial, Stack, Terminal, Value};

use super::{Abs, Kind, Loc, Method, Object, Selector, Term};
use crate::Outcome::Stuck;
use crate::{Lab, Name, Outcome, Run, rules};

rules! {
    /// The rules of `C ⇓ D`.
    pub enum Rule in "closure" {
        Var = "Closure x",
        Value = "Closure Value",
        Object = "Closure Object",
        Select = "Closure Select",
        Update = "Closure Update",
        Clone = "Closure Clone",
        Let = "Closure Let",
        Appl = "Closure Appl",
        OffsetSelect = "Closure Offset Select",
        OffsetUpdate = "Closure Offset Update",
    }
}

/// The value that a goal evaluates to. The store is in the [`Machine`].
pub type Derived<'a> = Result<Value<'a>, Outcome>;

/// The semantics as the paper gives it.
pub struct Paper;

impl Rules for Paper {}

/// The rules of `C ⇓ D`.
pub trait Rules: Sync {
    /// Finds the `D` with `start ⇓ D`. The run is stuck if there is no derivation.
    fn run<'a>(&self, lab: &'a Lab, start: &Initial<'a>, fuel: u64) -> Run<Terminal<'a>> {
        let mut m = Machine::start(lab, start, fuel);
        let result = self.eval(&mut m, start.stack, start.term);
        m.finish(result)
    }

    /// Derives `((S, a), Σ) ⇓ (V, Σ')` by the one rule that fits `a`.
    fn eval<'a>(&self, m: &mut Machine<'a>, s: Stack<'a>, term: Term<'a>) -> Derived<'a> {
        use Selector::{Label, Offset};
        let goal = (s, term);
        match term.kind {
            Kind::Var(x) => m.axiom(Rule::Var, goal, |_| self.var(s, x)),
            Kind::Lambda(b) => m.axiom(Rule::Value, goal, |_| self.value(s, b)),
            Kind::Object(o) => m.axiom(Rule::Object, goal, |m| self.object(m, s, o)),
            Kind::Select(a, Label(l)) => m.rule(Rule::Select, goal, |m| self.select(m, s, a, l)),
            Kind::Update(a, Label(l), b) => {
                m.rule(Rule::Update, goal, |m| self.update(m, s, a, l, b))
            }
            Kind::Clone(a) => m.rule(Rule::Clone, goal, |m| self.clone_of(m, s, a)),
            Kind::Let(a, b) => m.rule(Rule::Let, goal, |m| self.let_in(m, s, a, b)),
            Kind::Apply(b, a) => m.rule(Rule::Appl, goal, |m| self.appl(m, s, b, a)),
            Kind::Select(a, Offset(j)) => {
                m.rule(Rule::OffsetSelect, goal, |m| self.offset_select(m, s, a, j))
            }
            Kind::Update(a, Offset(j), b) => {
                m.rule(Rule::OffsetUpdate, goal, |m| self.offset_update(m, s, a, j, b))
            }
            // Locations belong in stacks, so no rule evaluates one.
            Kind::Loc(_) => Err(Stuck),
        }
    }

    /// (Closure x): a variable gives what the stack binds it to.
    fn var<'a>(&self, s: Stack<'a>, x: Name) -> Derived<'a> {
        state::lookup(s, x).ok_or(Stuck)
    }

    /// (Closure Value): a function captures the stack.
    fn value<'a>(&self, s: Stack<'a>, b: Abs<'a>) -> Derived<'a> {
        Ok(Value::Function(Closure { stack: s, abs: b }))
    }

    /// (Closure Object): every method captures the stack, and the object gets a fresh location.
    fn object<'a>(&self, m: &mut Machine<'a>, s: Stack<'a>, o: Object<'a>) -> Derived<'a> {
        let close =
            |&Method { label, code }| Method { label, code: Closure { stack: s, abs: code } };
        let loc = m.store.alloc(m.lab.collect(o.iter().map(close)));
        Ok(m.reduced_to(Rule::Object, loc))
    }

    /// (Closure Select): the method runs in its own stack, with self bound to the receiver.
    fn select<'a>(&self, m: &mut Machine<'a>, s: Stack<'a>, a: Term<'a>, l: Name) -> Derived<'a> {
        let (loc, o) = self.receiver(m, s, a)?;
        let index = Selector::Label(l).position(o).ok_or(Stuck)?;
        self.enter(m, Rule::Select, o[index].code, Value::Loc(loc))
    }

    /// (Closure Update): the new method captures the current stack and replaces the old one.
    fn update<'a>(
        &self,
        m: &mut Machine<'a>,
        s: Stack<'a>,
        a: Term<'a>,
        l: Name,
        b: Abs<'a>,
    ) -> Derived<'a> {
        let (loc, o) = self.receiver(m, s, a)?;
        let index = Selector::Label(l).position(o).ok_or(Stuck)?;
        m.store.set_method(loc, o, index, Closure { stack: s, abs: b });
        Ok(m.reduced_to(Rule::Update, loc))
    }

    /// (Closure Clone): the same methods, at a fresh location.
    fn clone_of<'a>(&self, m: &mut Machine<'a>, s: Stack<'a>, a: Term<'a>) -> Derived<'a> {
        let (_, o) = self.receiver(m, s, a)?;
        let copy = m.store.alloc(o);
        Ok(m.reduced_to(Rule::Clone, copy))
    }

    /// (Closure Let): the body runs in the current stack, with the value of `a` on top.
    fn let_in<'a>(
        &self,
        m: &mut Machine<'a>,
        s: Stack<'a>,
        a: Term<'a>,
        b: Abs<'a>,
    ) -> Derived<'a> {
        let bound = self.eval(m, s, a)?;
        self.enter(m, Rule::Let, Closure { stack: s, abs: b }, bound)
    }

    /// (Closure Appl): the argument, then the function, then its body in the stack it captured.
    fn appl<'a>(&self, m: &mut Machine<'a>, s: Stack<'a>, b: Term<'a>, a: Term<'a>) -> Derived<'a> {
        let argument = self.eval(m, s, a)?;
        let Value::Function(function) = self.eval(m, s, b)? else { return Err(Stuck) };
        self.enter(m, Rule::Appl, function, argument)
    }

    /// (Closure Offset Select): a select of the `j`th method.
    fn offset_select<'a>(
        &self,
        m: &mut Machine<'a>,
        s: Stack<'a>,
        a: Term<'a>,
        j: u32,
    ) -> Derived<'a> {
        let (loc, o) = self.receiver(m, s, a)?;
        let index = Selector::Offset(j).position(o).ok_or(Stuck)?;
        self.enter(m, Rule::OffsetSelect, o[index].code, Value::Loc(loc))
    }

    /// (Closure Offset Update): an update of the `j`th method, which keeps its label.
    fn offset_update<'a>(
        &self,
        m: &mut Machine<'a>,
        s: Stack<'a>,
        a: Term<'a>,
        j: u32,
        b: Abs<'a>,
    ) -> Derived<'a> {
        let (loc, o) = self.receiver(m, s, a)?;
        let index = Selector::Offset(j).position(o).ok_or(Stuck)?;
        m.store.set_method(loc, o, index, Closure { stack: s, abs: b });
        Ok(m.reduced_to(Rule::OffsetUpdate, loc))
    }

    /// The premises `((S, a), Σ) ⇓ (ι, Σ')` and `Σ'(ι) = O`.
    #[inline]
    fn receiver<'a>(
        &self,
        m: &mut Machine<'a>,
        s: Stack<'a>,
        a: Term<'a>,
    ) -> Result<(Loc, Object<'a, Closure<'a>>), Outcome> {
        let Value::Loc(loc) = self.eval(m, s, a)? else { return Err(Stuck) };
        let o = m.store.get(loc).ok_or(Stuck)?;
        Ok((loc, o))
    }

    /// The last premise of `rule`: `(((x ↦ V) :: S, b), Σ) ⇓ D`.
    #[inline]
    fn enter<'a>(
        &self,
        m: &mut Machine<'a>,
        rule: Rule,
        code: Closure<'a>,
        bound: Value<'a>,
    ) -> Derived<'a> {
        let extended = code.stack.push(m.lab, (code.abs.param, bound));
        m.entering(rule, extended, code.abs.body);
        self.eval(m, extended, code.abs.body)
    }
}
