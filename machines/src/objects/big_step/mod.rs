//! The big-step substitution semantics, `c ⇓ d` (sections 2.3 and 5.1).
//!
//! Our copy of the paper lacks (Subst Value) and (Subst Object). They are rebuilt from Theorem 1:
//! a terminal configuration evaluates to itself, and an object as in (Red Object).

pub mod mutants;
#[cfg(test)]
mod tests;

use super::substitution::Indexing;
use super::{Abs, Config, Kind, Loc, Object, Selector, Store, Term, print};
use crate::{Lab, Meter, Outcome, RuleName, Run, rules};

rules! {
    /// The rules of section 2.3, then those of section 5.1.
    pub enum Rule in "big-step" {
        Value = "Subst Value",
        Object = "Subst Object",
        Select = "Subst Select",
        Update = "Subst Update",
        Clone = "Subst Clone",
        Let = "Subst Let",
        Appl = "Subst Appl",
        OffsetSelect = "Subst Offset Select",
        OffsetUpdate = "Subst Offset Update",
    }
}

/// The value in a conclusion, or why there is no derivation.
pub type Derived<'a> = Result<Term<'a>, Outcome>;

/// The semantics as the paper gives it.
pub struct Paper;

impl Rules for Paper {}

/// The evaluation relation. Each rule derives its premises from left to right.
pub trait Rules: Sync {
    /// (Subst Value): `(v, σ) ⇓ (v, σ)`.
    #[inline]
    fn value<'a>(&self, v: Term<'a>) -> Derived<'a> {
        Ok(v)
    }

    /// (Subst Object): `o` goes to a fresh location.
    #[inline]
    fn object<'a>(&self, d: &mut Derivation<'a>, o: Object<'a>) -> Derived<'a> {
        let fresh = d.store.alloc(o);
        Ok(d.reduce_to(Rule::Object, Kind::Loc(fresh).term(d.lab)))
    }

    /// (Subst Select): `a.ℓ` runs the method labelled `ℓ`, with the receiver as self.
    #[inline]
    fn select<'a>(&self, d: &mut Derivation<'a>, a: Term<'a>, label: Selector) -> Derived<'a> {
        let receiver = self.premise(d, a)?;
        let (_, o) = d.dereference(receiver)?;
        let j = label.position(o).ok_or(Outcome::Stuck)?;
        let body = d.substitute(Rule::Select, o[j].code, receiver)?;
        self.premise(d, body)
    }

    /// (Subst Update): `a.ℓ ⇐ ς(x) b` replaces the method labelled `ℓ` in place.
    #[inline]
    fn update<'a>(
        &self,
        d: &mut Derivation<'a>,
        a: Term<'a>,
        label: Selector,
        b: Abs<'a>,
    ) -> Derived<'a> {
        let receiver = self.premise(d, a)?;
        let (loc, o) = d.dereference(receiver)?;
        let j = label.position(o).ok_or(Outcome::Stuck)?;
        d.store.set_method(loc, o, j, b);
        Ok(d.reduce_to(Rule::Update, receiver))
    }

    /// (Subst Clone): `clone(a)` puts the same methods at a fresh location.
    #[inline]
    fn clone_object<'a>(&self, d: &mut Derivation<'a>, a: Term<'a>) -> Derived<'a> {
        let original = self.premise(d, a)?;
        let (_, o) = d.dereference(original)?;
        let fresh = d.store.alloc(o);
        Ok(d.reduce_to(Rule::Clone, Kind::Loc(fresh).term(d.lab)))
    }

    /// (Subst Let): `let x = a in b` runs `b` with the value of `a` for `x`.
    #[inline]
    fn let_in<'a>(&self, d: &mut Derivation<'a>, a: Term<'a>, b: Abs<'a>) -> Derived<'a> {
        let v = self.premise(d, a)?;
        let body = d.substitute(Rule::Let, b, v)?;
        self.premise(d, body)
    }

    /// (Subst Appl): `b(a)` evaluates the argument, then the function, then its body.
    #[inline]
    fn appl<'a>(&self, d: &mut Derivation<'a>, b: Term<'a>, a: Term<'a>) -> Derived<'a> {
        let u = self.premise(d, a)?;
        let Kind::Lambda(function) = self.premise(d, b)?.kind else { return Err(Outcome::Stuck) };
        let body = d.substitute(Rule::Appl, function, u)?;
        self.premise(d, body)
    }

    /// (Subst Offset Select): `a.j` runs method number `j`, with the receiver as self.
    #[inline]
    fn offset_select<'a>(&self, d: &mut Derivation<'a>, a: Term<'a>, j: u32) -> Derived<'a> {
        let receiver = self.premise(d, a)?;
        let (_, o) = d.dereference(receiver)?;
        let index = Selector::Offset(j).position(o).ok_or(Outcome::Stuck)?;
        let body = d.substitute(Rule::OffsetSelect, o[index].code, receiver)?;
        self.premise(d, body)
    }

    /// (Subst Offset Update): `a.j ⇐ ς(x) b` replaces method number `j`, which keeps its label.
    #[inline]
    fn offset_update<'a>(
        &self,
        d: &mut Derivation<'a>,
        a: Term<'a>,
        j: u32,
        b: Abs<'a>,
    ) -> Derived<'a> {
        let receiver = self.premise(d, a)?;
        let (loc, o) = d.dereference(receiver)?;
        let index = Selector::Offset(j).position(o).ok_or(Outcome::Stuck)?;
        d.store.set_method(loc, o, index, b);
        Ok(d.reduce_to(Rule::OffsetUpdate, receiver))
    }

    /// Whether `term` has the form in the conclusion of `rule`.
    #[inline(always)]
    fn matches(&self, rule: Rule, term: Term<'_>) -> bool {
        match rule {
            Rule::Value => term.is_value(),
            Rule::Object => matches!(term.kind, Kind::Object(_)),
            Rule::Select => matches!(term.kind, Kind::Select(_, Selector::Label(_))),
            Rule::Update => matches!(term.kind, Kind::Update(_, Selector::Label(_), _)),
            Rule::Clone => matches!(term.kind, Kind::Clone(_)),
            Rule::Let => matches!(term.kind, Kind::Let(..)),
            Rule::Appl => matches!(term.kind, Kind::Apply(..)),
            Rule::OffsetSelect => matches!(term.kind, Kind::Select(_, Selector::Offset(_))),
            Rule::OffsetUpdate => matches!(term.kind, Kind::Update(_, Selector::Offset(_), _)),
        }
    }

    /// Derives `(term, σ) ⇓ (v, σ')`, which turns the store of `d` from `σ` into `σ'`.
    fn derive<'a>(&self, d: &mut Derivation<'a>, term: Term<'a>) -> Derived<'a> {
        // The optimiser unrolls this search into one jump on the constructor.
        let mut matching = Rule::ALL.iter().copied().filter(|&rule| self.matches(rule, term));
        let rule = match d.prefer {
            Prefer::First => matching.next(),
            Prefer::Last => matching.next_back(),
        };
        let rule = rule.ok_or(Outcome::Stuck)?;
        d.meter.fire(rule, |f| write!(f, "({term}, {})", d.store))?;
        match (rule, term.kind) {
            (Rule::Value, _) => self.value(term),
            (Rule::Object, Kind::Object(o)) => self.object(d, o),
            (Rule::Select, Kind::Select(a, label)) => self.select(d, a, label),
            (Rule::Update, Kind::Update(a, label, b)) => self.update(d, a, label, b),
            (Rule::Clone, Kind::Clone(a)) => self.clone_object(d, a),
            (Rule::Let, Kind::Let(a, b)) => self.let_in(d, a, b),
            (Rule::Appl, Kind::Apply(b, a)) => self.appl(d, b, a),
            (Rule::OffsetSelect, Kind::Select(a, Selector::Offset(j))) => {
                self.offset_select(d, a, j)
            }
            (Rule::OffsetUpdate, Kind::Update(a, Selector::Offset(j), b)) => {
                self.offset_update(d, a, j, b)
            }
            _ => Err(Outcome::Stuck),
        }
    }

    /// Derives a premise, one level below the rule that needs it.
    #[inline(always)]
    fn premise<'a>(&self, d: &mut Derivation<'a>, term: Term<'a>) -> Derived<'a> {
        Meter::nested(d, |d| &mut d.meter, |d| self.derive(d, term))
    }

    /// Evaluates `start`, by the first rule that matches each goal. A program that diverges has no
    /// finite derivation, so it ends at a limit.
    fn run<'a>(&self, lab: &'a Lab, start: &Config<'a>, fuel: u64) -> Run<Config<'a>> {
        let _indexing = Indexing::if_large(lab, start.term);
        let mut d = Derivation::start(lab, start, fuel, Prefer::First);
        let value = self.derive(&mut d, start.term);
        d.conclude(value)
    }

    /// Like [`Rules::run`], by the last rule that matches. By Proposition 3 the two agree.
    fn run_reversed<'a>(&self, lab: &'a Lab, start: &Config<'a>, fuel: u64) -> Run<Config<'a>> {
        let _indexing = Indexing::if_large(lab, start.term);
        let mut d = Derivation::start(lab, start, fuel, Prefer::Last);
        let value = self.derive(&mut d, start.term);
        d.conclude(value)
    }
}

/// Which rule to take if several match.
#[derive(Clone, Copy)]
enum Prefer {
    First,
    Last,
}

/// A derivation under way. No rule reads a store after it has a successor, so one is enough.
pub struct Derivation<'a> {
    lab: &'a Lab,
    store: Store<'a>,
    meter: Meter<'a, Rule>,
    prefer: Prefer,
}

impl<'a> Derivation<'a> {
    #[inline]
    fn start(lab: &'a Lab, start: &Config<'a>, fuel: u64, prefer: Prefer) -> Self {
        Derivation { lab, store: start.store.clone(), meter: Meter::start(lab, fuel), prefer }
    }

    /// `ι` and `σ(ι)`, if `value` is a location in the store.
    #[inline]
    fn dereference(&self, value: Term<'a>) -> Result<(Loc, Object<'a>), Outcome> {
        let Kind::Loc(loc) = value.kind else { return Err(Outcome::Stuck) };
        Ok((loc, self.store.get(loc).ok_or(Outcome::Stuck)?))
    }

    /// `b{v/x}`, as the reduct of `rule`.
    #[inline]
    fn substitute(&self, rule: Rule, b: Abs<'a>, v: Term<'a>) -> Derived<'a> {
        let body = b.instantiate(self.lab, v);
        self.lab.fits(body.size())?;
        Ok(self.reduce_to(rule, body))
    }

    /// Marks where a small-step machine would reduce, so that traces can be lined up.
    #[inline]
    fn reduce_to(&self, rule: Rule, reduct: Term<'a>) -> Term<'a> {
        let Derivation { lab, store, meter, .. } = self;
        meter.checkpoint(rule, |f| write!(f, "{}", print::checkpoint(lab, reduct, store)));
        reduct
    }

    #[inline]
    fn conclude(self, value: Derived<'a>) -> Run<Config<'a>> {
        let answer = value.and_then(|term| {
            let answer = Config { term, store: self.store };
            self.lab.fits(answer.size()).map(|()| answer)
        });
        Run::new(answer, self.meter.steps())
    }
}
