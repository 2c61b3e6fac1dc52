//! Planted bugs in the unloading machine.

use super::{Decompilation, Derived, Rule, Rules, Stack, Terms, Unloading};
use crate::objects::zam::Code;
use crate::objects::{Abs, Kind};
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
