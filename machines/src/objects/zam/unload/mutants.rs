//! Planted bugs in the unloading machine.

use super::{Decompilation, Derived, Paper, Rule, Rules, Stack, Terms, Unloading};
use crate::objects::zam::Code;
use crate::objects::{Abs, Kind, Selector, Term};
use crate::{Lab, List, Name, Outcome, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "unloader-apply-reversed",
        about: "(u Apply) swaps each function with its argument",
        rules: &ApplyReversed,
    },
    Variant {
        name: "unloader-reuses-name",
        about: "every binder gets the same name, so inner ones capture",
        rules: &ReusesName,
    },
    Variant {
        name: "unloader-return-keeps-env",
        about: "(u Return) does not switch to the frame's environment",
        rules: &ReturnKeepsEnv,
    },
    Variant {
        name: "unloader-select-refuses-functions",
        about: "(u Select) does not apply to a function",
        rules: &SelectRefusesFunctions,
    },
    Variant {
        name: "unloader-apply-clears-stack",
        about: "(u Apply) drops what is below the mark",
        rules: &ApplyClearsStack,
    },
    Variant {
        name: "unloader-forgets-binder",
        about: "(Unload Abstraction) leaves its variable free",
        rules: &ForgetsBinder,
    },
    Variant {
        name: "unloader-ignores-frames",
        about: "unloading ends with the current code, whatever is on the return stack",
        rules: &IgnoresFrames,
    },
];

struct ApplyReversed;

impl Rules for ApplyReversed {
    fn u_apply<'a>(&self, lab: &'a Lab, p: &mut Decompilation<'a>) -> Derived<Rule> {
        let call = p.pop_to_mark(|b, a| Kind::Apply(a, b).term(lab))?;
        p.push(lab, call)?;
        Ok(Rule::UApply)
    }
}

struct ReusesName;

impl Rules for ReusesName {
    fn under_binder<'a>(
        &self,
        u: &mut Unloading<'a>,
        ops: Code<'a>,
        e: Terms<'a>,
        stack: Stack<'a>,
    ) -> Derived<Abs<'a>> {
        let param = Name::letter('x').numbered(1);
        let p = Decompilation { ops, env: e.bind(u.lab, param), stack, returns: List::EMPTY };
        Ok(Abs { param, body: u.nested(|u| self.decompile(u, p))? })
    }
}

struct ReturnKeepsEnv;

impl Rules for ReturnKeepsEnv {
    fn u_return<'a>(&self, _: &mut Unloading<'a>, p: &mut Decompilation<'a>) -> Derived<Rule> {
        let (caller, returns) = p.returns.pop().ok_or(Outcome::Stuck)?;
        p.ops = caller.ops;
        p.returns = returns;
        Ok(Rule::UReturn)
    }
}

struct SelectRefusesFunctions;

impl Rules for SelectRefusesFunctions {
    fn u_select<'a>(
        &self,
        lab: &'a Lab,
        p: &mut Decompilation<'a>,
        label: Selector,
    ) -> Derived<Rule> {
        let a = p.pop()?;
        if a.function().is_some() {
            return Err(Outcome::Stuck);
        }
        p.push(lab, Kind::Select(a, label).term(lab))?;
        Ok(Rule::USelect)
    }
}

struct ApplyClearsStack;

impl Rules for ApplyClearsStack {
    fn u_apply<'a>(&self, lab: &'a Lab, p: &mut Decompilation<'a>) -> Derived<Rule> {
        Paper.u_apply(lab, p)?;
        let call = p.pop()?;
        p.stack = List::EMPTY;
        p.push(lab, call)?;
        Ok(Rule::UApply)
    }
}

struct ForgetsBinder;

impl Rules for ForgetsBinder {
    fn unload_abstraction<'a>(
        &self,
        u: &mut Unloading<'a>,
        ops: Code<'a>,
        e: Terms<'a>,
    ) -> Derived<Abs<'a>> {
        Ok(Abs { param: Name::UNUSED, ..Paper.unload_abstraction(u, ops, e)? })
    }
}

struct IgnoresFrames;

impl Rules for IgnoresFrames {
    fn decompile<'a>(&self, u: &mut Unloading<'a>, p: Decompilation<'a>) -> Derived<Term<'a>> {
        Paper.decompile(u, Decompilation { returns: List::EMPTY, ..p })
    }
}
