//! Planted bugs in the small-step semantics.
//!
//! A bug in (Red Select) or (Red Update) is in the rule for offsets too.

use super::context::{Frame, Hole};
use super::{Paper, Rule, Rules};
use crate::objects::substitution::Rules as _;
use crate::objects::substitution::mutants::IgnoresShadowing;
use crate::objects::{Abs, Kind, Loc, Method, Object, Selector, Store, Term};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "small-step-left-to-right",
        about: "the function is reduced before its argument",
        rules: &LeftToRight,
    },
    Variant {
        name: "small-step-contexts-overlap",
        about: "R(a) is a context even when a is no value",
        rules: &ContextsOverlap,
    },
    Variant {
        name: "small-step-select-forgets-self",
        about: "(Red Select) does not substitute for self",
        rules: &SelectForgetsSelf,
    },
    Variant {
        name: "small-step-update-hits-first",
        about: "(Red Update) always replaces the first method",
        rules: &UpdateHitsFirst,
    },
    Variant {
        name: "small-step-clone-dangles",
        about: "(Red Clone) picks a fresh location and stores nothing there",
        rules: &CloneDangles,
    },
    Variant {
        name: "small-step-clone-aliases",
        about: "(Red Clone) gives the same location",
        rules: &CloneAliases,
    },
    Variant {
        name: "small-step-object-reuses-newest",
        about: "(Red Object) overwrites the newest object if the labels match",
        rules: &ObjectReusesNewest,
    },
    Variant {
        name: "small-step-update-copies",
        about: "(Red Update) changes a copy",
        rules: &UpdateCopies,
    },
    Variant {
        name: "small-step-update-shifts",
        about: "(Red Update) moves the old body to the next method",
        rules: &UpdateShifts,
    },
    Variant {
        name: "small-step-update-extends",
        about: "(Red Update) adds a method that is missing",
        rules: &UpdateExtends,
    },
    Variant {
        name: "small-step-let-ignores-shadowing",
        about: "(Red Let) substitutes under a binder of the same variable",
        rules: &LetIgnoresShadowing,
    },
    Variant {
        name: "small-step-let-clones",
        about: "(Red Let) binds a copy of an object",
        rules: &LetClones,
    },
    Variant {
        name: "small-step-select-takes-first",
        about: "(Red Select) always runs the first method",
        rules: &SelectTakesFirst,
    },
    Variant {
        name: "small-step-let-does-not-wait",
        about: "(Red Let) also substitutes a term that is no value",
        rules: &LetDoesNotWait,
    },
    Variant {
        name: "small-step-clone-needs-a-method",
        about: "(Red Clone) is stuck on an empty object",
        rules: &CloneNeedsAMethod,
    },
];

struct LeftToRight;

impl Rules for LeftToRight {
    fn holes<'a>(&self, term: Kind<'a>) -> [Option<Hole<'a>>; 2] {
        let Kind::Apply(b, a) = term else { return Paper.holes(term) };
        [Some((Frame::Function(a), b)), b.is_value().then_some((Frame::Argument(b), a))]
    }
}

struct ContextsOverlap;

impl Rules for ContextsOverlap {
    fn holes<'a>(&self, term: Kind<'a>) -> [Option<Hole<'a>>; 2] {
        let Kind::Apply(b, a) = term else { return Paper.holes(term) };
        [Some((Frame::Argument(b), a)), Some((Frame::Function(a), b))]
    }
}

struct SelectForgetsSelf;

impl Rules for SelectForgetsSelf {
    fn select<'a>(
        &self,
        _: &'a Lab,
        store: &Store<'a>,
        loc: Loc,
        at: Selector,
    ) -> Option<Term<'a>> {
        let o = store.get(loc)?;
        let j = at.position(o)?;
        Some(o[j].code.body)
    }

    fn offset_select<'a>(
        &self,
        lab: &'a Lab,
        store: &Store<'a>,
        loc: Loc,
        j: u32,
    ) -> Option<Term<'a>> {
        self.select(lab, store, loc, Selector::Offset(j))
    }
}

struct UpdateHitsFirst;

impl Rules for UpdateHitsFirst {
    fn update<'a>(&self, store: &mut Store<'a>, loc: Loc, at: Selector, b: Abs<'a>) -> Option<Loc> {
        let o = store.get(loc)?;
        at.position(o)?;
        store.set_method(loc, o, 0, b);
        Some(loc)
    }

    fn offset_update<'a>(
        &self,
        store: &mut Store<'a>,
        loc: Loc,
        j: u32,
        b: Abs<'a>,
    ) -> Option<Loc> {
        self.update(store, loc, Selector::Offset(j), b)
    }
}

struct CloneDangles;

impl Rules for CloneDangles {
    fn clone_object(&self, store: &mut Store<'_>, loc: Loc) -> Option<Loc> {
        store.get(loc).map(|_| Loc(store.extent() as u32))
    }
}

struct CloneAliases;

impl Rules for CloneAliases {
    fn clone_object(&self, store: &mut Store<'_>, loc: Loc) -> Option<Loc> {
        store.get(loc).map(|_| loc)
    }
}

struct ObjectReusesNewest;

impl Rules for ObjectReusesNewest {
    fn object<'a>(&self, store: &mut Store<'a>, o: Object<'a>) -> Option<Loc> {
        let labels = |o: Object<'a>| o.iter().map(|method| method.label);
        let newest = Loc(store.extent().saturating_sub(1) as u32);
        if !store.get(newest).is_some_and(|old| labels(old).eq(labels(o))) {
            return Some(store.alloc(o));
        }
        store.set(newest, o);
        Some(newest)
    }
}

struct UpdateCopies;

impl Rules for UpdateCopies {
    fn update<'a>(&self, store: &mut Store<'a>, loc: Loc, at: Selector, b: Abs<'a>) -> Option<Loc> {
        let o = store.get(loc)?;
        at.position(o)?;
        let copy = self.clone_object(store, loc)?;
        Paper.update(store, copy, at, b)
    }

    fn offset_update<'a>(
        &self,
        store: &mut Store<'a>,
        loc: Loc,
        j: u32,
        b: Abs<'a>,
    ) -> Option<Loc> {
        self.update(store, loc, Selector::Offset(j), b)
    }
}

struct UpdateShifts;

impl Rules for UpdateShifts {
    fn update<'a>(&self, store: &mut Store<'a>, loc: Loc, at: Selector, b: Abs<'a>) -> Option<Loc> {
        let o = store.get(loc)?;
        let index = at.position(o)?;
        store.set_method(loc, o, (index + 1) % o.len(), o[index].code);
        Paper.update(store, loc, at, b)
    }

    fn offset_update<'a>(
        &self,
        store: &mut Store<'a>,
        loc: Loc,
        j: u32,
        b: Abs<'a>,
    ) -> Option<Loc> {
        self.update(store, loc, Selector::Offset(j), b)
    }
}

struct UpdateExtends;

impl Rules for UpdateExtends {
    fn contract<'a>(
        &self,
        lab: &'a Lab,
        store: &mut Store<'a>,
        redex: Kind<'a>,
    ) -> Option<(Rule, Term<'a>)> {
        if let Kind::Update(a, at @ Selector::Label(label), code) = redex
            && let Some(loc) = a.loc()
            && let Some(o) = store.get(loc)
            && at.position(o).is_none()
        {
            store.set(loc, lab.copy(&[o, &[Method { label, code }]].concat()));
        }
        Paper.contract(lab, store, redex)
    }
}

struct LetIgnoresShadowing;

impl Rules for LetIgnoresShadowing {
    fn bind<'a>(&self, lab: &'a Lab, v: Term<'a>, b: Abs<'a>) -> Option<Term<'a>> {
        v.is_value().then(|| IgnoresShadowing.substitute(lab, b.body, b.param, v))
    }
}

struct LetClones;

impl Rules for LetClones {
    fn contract<'a>(
        &self,
        lab: &'a Lab,
        store: &mut Store<'a>,
        redex: Kind<'a>,
    ) -> Option<(Rule, Term<'a>)> {
        let redex = match redex {
            Kind::Let(v, b) if let Some(loc) = v.loc() => {
                Kind::Let(Kind::Loc(self.clone_object(store, loc)?).term(lab), b)
            }
            _ => redex,
        };
        Paper.contract(lab, store, redex)
    }
}

struct SelectTakesFirst;

impl Rules for SelectTakesFirst {
    fn select<'a>(
        &self,
        lab: &'a Lab,
        store: &Store<'a>,
        loc: Loc,
        at: Selector,
    ) -> Option<Term<'a>> {
        let o = store.get(loc)?;
        at.position(o)?;
        Paper.offset_select(lab, store, loc, 1)
    }

    fn offset_select<'a>(
        &self,
        lab: &'a Lab,
        store: &Store<'a>,
        loc: Loc,
        j: u32,
    ) -> Option<Term<'a>> {
        self.select(lab, store, loc, Selector::Offset(j))
    }
}

struct LetDoesNotWait;

impl Rules for LetDoesNotWait {
    fn bind<'a>(&self, lab: &'a Lab, a: Term<'a>, b: Abs<'a>) -> Option<Term<'a>> {
        Some(b.instantiate(lab, a))
    }
}

struct CloneNeedsAMethod;

impl Rules for CloneNeedsAMethod {
    fn clone_object(&self, store: &mut Store<'_>, loc: Loc) -> Option<Loc> {
        store.get(loc).filter(|o| !o.is_empty()).map(|o| store.alloc(o))
    }
}
