//! Planted bugs in the closure semantics.

use super::{Closure, Derived, Machine, Rule, Rules, Stack, Value};
use crate::Outcome::Stuck;
use crate::objects::{Abs, Method, Selector, Term};
use crate::{Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "clone-aliases",
        about: "(Closure Clone) gives the original, not a copy",
        rules: &CloneAliases,
    },
    Variant {
        name: "closure-update-keeps-old-stack",
        about: "an updated method keeps the stack of the method that it replaces",
        rules: &UpdateKeepsOldStack,
    },
    Variant {
        name: "closure-dynamic-scope",
        about: "a function's body runs in the caller's stack",
        rules: &DynamicScope,
    },
    Variant {
        name: "closure-lookup-oldest",
        about: "a variable gives its oldest binding, not its newest",
        rules: &LookupOldest,
    },
    Variant {
        name: "closure-update-adds-method",
        about: "an update of a missing label extends the object",
        rules: &UpdateAddsMethod,
    },
    Variant {
        name: "closure-select-forgets-self",
        about: "a method runs without a binding for self",
        rules: &SelectForgetsSelf,
    },
    Variant {
        name: "closure-lookup-past-118-bindings",
        about: "(Closure x) searches only the newest 118 bindings",
        rules: &LookupGivesUp,
    },
];

struct CloneAliases;

impl Rules for CloneAliases {
    fn clone_of<'a>(&self, m: &mut Machine<'a>, s: Stack<'a>, a: Term<'a>) -> Derived<'a> {
        let (loc, _) = self.receiver(m, s, a)?;
        Ok(m.reduced_to(Rule::Clone, loc))
    }
}

struct UpdateKeepsOldStack;

impl Rules for UpdateKeepsOldStack {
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
        m.store.set_method(loc, o, index, Closure { abs: b, ..o[index].code });
        Ok(m.reduced_to(Rule::Update, loc))
    }
}

struct DynamicScope;

impl Rules for DynamicScope {
    fn appl<'a>(&self, m: &mut Machine<'a>, s: Stack<'a>, b: Term<'a>, a: Term<'a>) -> Derived<'a> {
        let argument = self.eval(m, s, a)?;
        let Value::Function(function) = self.eval(m, s, b)? else { return Err(Stuck) };
        self.enter(m, Rule::Appl, Closure { stack: s, ..function }, argument)
    }
}

struct LookupOldest;

impl Rules for LookupOldest {
    fn var<'a>(&self, s: Stack<'a>, x: Name) -> Derived<'a> {
        s.iter().filter(|&(y, _)| y == x).last().map(|(_, value)| value).ok_or(Stuck)
    }
}

struct UpdateAddsMethod;

impl Rules for UpdateAddsMethod {
    fn update<'a>(
        &self,
        m: &mut Machine<'a>,
        s: Stack<'a>,
        a: Term<'a>,
        l: Name,
        b: Abs<'a>,
    ) -> Derived<'a> {
        let (loc, o) = self.receiver(m, s, a)?;
        let code = Closure { stack: s, abs: b };
        match Selector::Label(l).position(o) {
            Some(index) => m.store.set_method(loc, o, index, code),
            None => {
                let mut extended = m.lab.vec();
                extended.extend(o.iter().copied().chain([Method { label: l, code }]));
                m.store.set(loc, extended.into_bump_slice());
            }
        }
        Ok(m.reduced_to(Rule::Update, loc))
    }
}

struct SelectForgetsSelf;

impl Rules for SelectForgetsSelf {
    fn select<'a>(&self, m: &mut Machine<'a>, s: Stack<'a>, a: Term<'a>, l: Name) -> Derived<'a> {
        let (_, o) = self.receiver(m, s, a)?;
        let index = Selector::Label(l).position(o).ok_or(Stuck)?;
        let Closure { stack, abs } = o[index].code;
        m.entering(Rule::Select, stack, abs.body);
        self.eval(m, stack, abs.body)
    }
}

struct LookupGivesUp;

impl Rules for LookupGivesUp {
    fn var<'a>(&self, s: Stack<'a>, x: Name) -> Derived<'a> {
        s.iter().take(118).find(|&(y, _)| y == x).map(|(_, value)| value).ok_or(Stuck)
    }
}
