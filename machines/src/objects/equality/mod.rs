//! Equality up to the names of bound variables and of fresh locations (section 2.2).

mod colours;
mod renaming;

use renaming::Renaming;

use super::{Abs, Config, Kind, Loc, Object, Store, Term};
use crate::{FreeNames, Name};

/// Whether `a` and `b` differ only in the names of bound variables.
pub fn alpha_equal<'a>(a: Term<'a>, b: Term<'a>) -> bool {
    SameLocations.terms(a, b, None)
}

/// Whether two stores have the same domain and α-equal objects.
pub fn same_store<'a>(left: &Store<'a>, right: &Store<'a>) -> bool {
    left.extent() == right.extent()
        && (0..left.extent() as u32).map(Loc).all(|loc| match (left.get(loc), right.get(loc)) {
            (Some(a), Some(b)) => std::ptr::eq(a, b) || SameLocations.objects(a, b, None),
            (a, b) => a.is_none() && b.is_none(),
        })
}

/// `c ≡w d`, structural equivalence: one is the other with the locations outside the set `w`
/// renamed. Garbage counts.
pub fn equivalent<'a>(w: impl Fn(Loc) -> bool, c: &Config<'a>, d: &Config<'a>) -> bool {
    if alpha_equal(c.term, d.term) && same_store(&c.store, &d.store) {
        return true;
    }
    let mut renaming = Renaming::between(&c.store, &d.store);
    c.size() == d.size()
        && c.store.iter().count() == d.store.iter().count()
        && c.store.iter().all(|(loc, _)| !w(loc) || renaming.locations(loc, loc))
        && renaming.terms(c.term, d.term, None)
        && renaming.follow(0)
        && renaming.match_garbage()
}

/// The variables bound on the way down two terms, innermost first.
struct Binders<'b> {
    left: Name,
    right: Name,
    outer: Option<&'b Binders<'b>>,
}

/// A walk over two terms in step. Implementors say when two locations match.
trait Matcher {
    /// Whether a closed term matches itself.
    const IS_REFLEXIVE: bool;

    fn locations(&mut self, left: Loc, right: Loc) -> bool;

    #[inline]
    fn terms<'a>(&mut self, a: Term<'a>, b: Term<'a>, bound: Option<&Binders<'_>>) -> bool {
        if Self::IS_REFLEXIVE && std::ptr::eq(a, b) && a.free() == FreeNames::NONE {
            return true;
        }
        match (a.kind, b.kind) {
            (Kind::Var(x), Kind::Var(y)) => std::iter::successors(bound, |binders| binders.outer)
                .find(|binders| binders.left == x || binders.right == y)
                .map_or(x == y, |binders| binders.left == x && binders.right == y),
            (Kind::Loc(left), Kind::Loc(right)) => self.locations(left, right),
            _ => a.size() == b.size() && a.descend(|| self.parts(a.kind, b.kind, bound)),
        }
    }

    #[inline]
    fn parts<'a>(&mut self, a: Kind<'a>, b: Kind<'a>, bound: Option<&Binders<'_>>) -> bool {
        match (a, b) {
            (Kind::Object(o), Kind::Object(p)) => self.objects(o, p, bound),
            (Kind::Select(a, s), Kind::Select(b, t)) => s == t && self.terms(a, b, bound),
            (Kind::Update(a, s, m), Kind::Update(b, t, n)) => {
                s == t && self.terms(a, b, bound) && self.scopes(m, n, bound)
            }
            (Kind::Clone(a), Kind::Clone(b)) => self.terms(a, b, bound),
            (Kind::Let(a, m), Kind::Let(b, n)) => {
                self.terms(a, b, bound) && self.scopes(m, n, bound)
            }
            (Kind::Lambda(m), Kind::Lambda(n)) => self.scopes(m, n, bound),
            (Kind::Apply(f, a), Kind::Apply(g, b)) => {
                self.terms(f, g, bound) && self.terms(a, b, bound)
            }
            _ => false,
        }
    }

    #[inline]
    fn scopes<'a>(&mut self, m: Abs<'a>, n: Abs<'a>, outer: Option<&Binders<'_>>) -> bool {
        self.terms(m.body, n.body, Some(&Binders { left: m.param, right: n.param, outer }))
    }

    #[inline]
    fn objects<'a>(&mut self, o: Object<'a>, p: Object<'a>, bound: Option<&Binders<'_>>) -> bool {
        o.len() == p.len()
            && o.iter()
                .zip(p)
                .all(|(m, n)| m.label == n.label && self.scopes(m.code, n.code, bound))
    }
}

struct SameLocations;

impl Matcher for SameLocations {
    const IS_REFLEXIVE: bool = true;

    #[inline]
    fn locations(&mut self, left: Loc, right: Loc) -> bool {
        left == right
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::objects::parse;
    use crate::{Lab, Limits, Parser};

    fn are_equivalent(w: &str, c: &str, d: &str) -> bool {
        let lab = Lab::new(Limits::RUN);
        let read = |text| Parser::parse(&lab, &parse::LEXICON, text, parse::config).unwrap();
        let forwards = equivalent(|loc| read(w).store.has(loc), &read(c), &read(d));
        assert_eq!(forwards, equivalent(|loc| read(w).store.has(loc), &read(d), &read(c)));
        forwards
    }

    #[test]
    fn bound_variables_may_be_renamed_but_not_confused() {
        assert!(are_equivalent("[]", "λ(x) λ(y) x", "λ(y) λ(x) y"));
        assert!(!are_equivalent("[]", "λ(x) λ(y) x", "λ(x) λ(x) x"));
    }

    #[test]
    fn only_locations_outside_w_may_be_renamed() {
        let (c, d) = ("(ι1, [ι1 ↦ [], ι2 ↦ []])", "(ι2, [ι1 ↦ [], ι2 ↦ []])");
        assert!(are_equivalent("[]", c, d));
        assert!(!are_equivalent("(ι1, [ι1 ↦ []])", c, d));
    }

    #[test]
    fn aliasing_and_the_order_of_methods_count() {
        let store = "[ι1 ↦ [], ι2 ↦ []]";
        assert!(!are_equivalent(
            "[]",
            &format!("(ι1(ι1), {store})"),
            &format!("(ι1(ι2), {store})")
        ));
        assert!(!are_equivalent("[]", "[l = ς(s) s, m = ς(s) s]", "[m = ς(s) s, l = ς(s) s]"));
    }

    #[test]
    fn garbage_is_matched_by_backtracking() {
        let c = "([], [ι1 ↦ [], ι2 ↦ [], ι3 ↦ [l = ς(s) ι1]])";
        assert!(are_equivalent("[]", c, "([], [ι1 ↦ [], ι2 ↦ [l = ς(s) ι7], ι7 ↦ []])"));
        assert!(!are_equivalent("[]", c, "([], [ι1 ↦ [], ι2 ↦ [l = ς(s) ι2], ι7 ↦ []])"));
    }
}
