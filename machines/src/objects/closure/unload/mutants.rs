//! Planted bugs in unloading.

use super::{Rule, Rules, Scope, Unloaded, Unloader};
use crate::objects::closure::{Closure, state};
use crate::objects::{Kind, Method, Object, Term};
use crate::{Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "closure-unloader-ignores-shadowing",
        about: "a variable of the stack is replaced even under a binder of the same name",
        rules: &IgnoresShadowing,
    },
    Variant {
        name: "closure-unloader-leaves-variables",
        about: "a stored method is unloaded without its stack",
        rules: &LeavesVariables,
    },
    Variant {
        name: "closure-unloader-function-keeps-variables",
        about: "(Value Fun) does not substitute the stack",
        rules: &FunctionKeepsVariables,
    },
];

struct IgnoresShadowing;

impl Rules for IgnoresShadowing {
    fn variable<'a>(&self, u: &mut Unloader<'a>, scope: Scope<'a>, x: Name) -> Unloaded<Term<'a>> {
        let stays = u.is_bound(scope, x) && state::lookup(scope.stack, x).is_none();
        if stays { u.build(Kind::Var(x)) } else { self.binding(u, scope, x) }
    }
}

struct LeavesVariables;

impl Rules for LeavesVariables {
    fn object<'a>(&self, u: &mut Unloader<'a>, o: Object<'a, Closure<'a>>) -> Unloaded<Object<'a>> {
        u.fire(Rule::ObjectUnload)?;
        Ok(u.lab.collect(o.iter().map(|m| Method { label: m.label, code: m.code.abs })))
    }
}

struct FunctionKeepsVariables;

impl Rules for FunctionKeepsVariables {
    fn value_fun<'a>(&self, u: &mut Unloader<'a>, function: Closure<'a>) -> Unloaded<Term<'a>> {
        u.fire(Rule::ValueFun)?;
        u.build(Kind::Lambda(function.abs))
    }
}
