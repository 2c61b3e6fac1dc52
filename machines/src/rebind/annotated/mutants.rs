//! Planted bugs in λr′.

use super::{Contraction, Paper, Rule, Rules, State, untagged, zeroed};
use crate::rebind::{Binder, Kind, Term, Var};
use crate::{Lab, Name, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant { name: "annotated-app-binds-one", about: "(app) makes a let₁", rules: &AppBindsOne },
    Variant {
        name: "annotated-instrec-untagged",
        about: "(instrec) does not tag its function",
        rules: &InstrecUntagged,
    },
    Variant {
        name: "annotated-tag-is-captured",
        about: "the side conditions overlook the tag of a function",
        rules: &TagIsCaptured,
    },
    Variant {
        name: "annotated-inst-zeroes-bodies",
        about: "(inst) also marks the lets under a λ",
        rules: &InstZeroesBodies,
    },
    Variant {
        name: "annotated-inst-copies-binding",
        about: "(inst) copies a whole let, variable and all",
        rules: &InstCopiesBinding,
    },
    Variant {
        name: "annotated-zerorec-idles",
        about: "(zerorec) leaves the annotation as it is",
        rules: &ZerorecIdles,
    },
    Variant {
        name: "annotated-tags-with-parameter",
        about: "(instrec) tags a function with x, not with z",
        rules: &TagsWithParameter,
    },
];

struct AppBindsOne;

impl Rules for AppBindsOne {
    fn app<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        function: Term<'a>,
        u: Term<'a>,
    ) -> Contraction {
        s.enter(lab, function, u.free());
        let Kind::Lambda(x, body) = untagged(s.focus).kind else { return Contraction::Stuck };
        s.focus = Kind::Let(x, u, body).term(lab);
        Contraction::By(Rule::App)
    }
}

struct InstrecUntagged;

impl Rules for InstrecUntagged {
    fn instrec<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        inside: usize,
        _: Var,
        function: Term<'a>,
    ) -> Contraction {
        if s.rename_captor(lab, inside, function.free()) {
            return Contraction::Renamed;
        }
        s.focus = function;
        Contraction::By(Rule::Instrec)
    }
}

struct TagIsCaptured;

impl Rules for TagIsCaptured {
    fn inst<'a>(&self, lab: &'a Lab, s: &mut State<'a>, inside: usize, u: Term<'a>) -> Contraction {
        if s.rename_captor(lab, inside + 1, untagged(u).free()) {
            return Contraction::Renamed;
        }
        s.focus = u;
        Contraction::By(Rule::Inst)
    }

    fn instrec<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        inside: usize,
        z: Var,
        function: Term<'a>,
    ) -> Contraction {
        if s.rename_captor(lab, inside, function.free()) {
            return Contraction::Renamed;
        }
        s.focus = Kind::Unrolled(z.term(lab), function).term(lab);
        Contraction::By(Rule::Instrec)
    }
}

struct InstZeroesBodies;

impl Rules for InstZeroesBodies {
    fn inst<'a>(&self, lab: &'a Lab, s: &mut State<'a>, inside: usize, u: Term<'a>) -> Contraction {
        let all_zero = u.transform(&mut |kind| match kind {
            Kind::Let(z, ..) => kind.with_binder(zeroed(lab, z)).term(lab),
            _ => kind.term(lab),
        });
        Paper.inst(lab, s, inside, all_zero)
    }
}

struct InstCopiesBinding;

impl Rules for InstCopiesBinding {
    fn inst<'a>(&self, lab: &'a Lab, s: &mut State<'a>, inside: usize, u: Term<'a>) -> Contraction {
        let z = zeroed(lab, Binder::new(lab, Name::letter('z'), None));
        Paper.inst(lab, s, inside, Kind::Let(z, u, z.var.term(lab)).term(lab))
    }
}

struct ZerorecIdles;

impl Rules for ZerorecIdles {
    fn zerorec<'a>(&self, _: &'a Lab, _: &mut State<'a>, _: &Binder<'a>) -> Contraction {
        Contraction::By(Rule::Zerorec)
    }
}

struct TagsWithParameter;

impl Rules for TagsWithParameter {
    fn instrec<'a>(
        &self,
        lab: &'a Lab,
        s: &mut State<'a>,
        inside: usize,
        z: Var,
        function: Term<'a>,
    ) -> Contraction {
        let parameter = function.kind.binder().map_or(z, |x| x.var);
        Paper.instrec(lab, s, inside, parameter, function)
    }
}
