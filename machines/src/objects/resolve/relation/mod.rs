//! The resolution relation `↔` (section 5.4), as a checker. Its rules fix the layout.

pub mod mutants;

use super::{Layout, Scope, layout};
use crate::objects::{Abs, Config, Kind, Object, Selector, Term};
use crate::{Lab, deep};

/// The layout `[]`, which says nothing.
const UNKNOWN: Layout<'static> = &[];

/// The relation as the paper gives it.
pub struct Paper;

impl Rules for Paper {}

/// The rules of `↔`.
pub trait Rules: Sync {
    /// The `A` with `(E, Σ) ⊢ a ↔ a′ : A`, if there is one.
    fn terms<'a>(
        &self,
        scope: Scope<'a, '_>,
        left: Term<'a>,
        right: Term<'a>,
    ) -> Option<Layout<'a>> {
        deep(|| match (left.kind, right.kind) {
            // (Layout x), (Layout ι)
            (Kind::Var(x), Kind::Var(y)) if x == y => Some(scope.of_leaf(left.kind)),
            (Kind::Loc(i), Kind::Loc(j)) if i == j => Some(scope.of_leaf(left.kind)),
            // (Layout Object)
            (Kind::Object(o), Kind::Object(p)) => self.objects(scope, o, p),
            // (Layout Select 1) to (Layout Select 3)
            (Kind::Select(a, p), Kind::Select(b, q)) => {
                let of_a = self.terms(scope, a, b)?;
                self.selectors(of_a, p, q).then_some(UNKNOWN)
            }
            // (Layout Update 1) to (Layout Update 3)
            (Kind::Update(a, p, m), Kind::Update(b, q, n)) => {
                let of_a = self.terms(scope, a, b)?;
                self.scopes(scope, of_a, m, n)?;
                self.selectors(of_a, p, q).then_some(of_a)
            }
            // (Layout Clone), (Layout Let)
            (Kind::Clone(a), Kind::Clone(b)) => self.terms(scope, a, b),
            (Kind::Let(a, m), Kind::Let(b, n)) => {
                let of_a = self.terms(scope, a, b)?;
                self.scopes(scope, of_a, m, n)
            }
            // The paper leaves functions out.
            (Kind::Lambda(m), Kind::Lambda(n)) => {
                self.scopes(scope, UNKNOWN, m, n)?;
                Some(UNKNOWN)
            }
            (Kind::Apply(f, a), Kind::Apply(g, b)) => {
                self.terms(scope, f, g)?;
                self.terms(scope, a, b)?;
                Some(UNKNOWN)
            }
            _ => None,
        })
    }

    /// (Layout Config) and (Layout Store), with the `Σ` of the left store.
    fn configs<'a>(&self, lab: &'a Lab, c: &Config<'a>, d: &Config<'a>) -> Option<Layout<'a>> {
        let scope = Scope::new(lab, Some(&c.store));
        let is_related =
            |(loc, o)| d.store.get(loc).and_then(|p| self.objects(scope, o, p)).is_some();
        let stores =
            c.store.iter().count() == d.store.iter().count() && c.store.iter().all(is_related);
        self.terms(scope, c.term, d.term).filter(|_| stores)
    }

    /// (Layout Object): self has the layout of the object.
    fn objects<'a>(
        &self,
        scope: Scope<'a, '_>,
        o: Object<'a>,
        p: Object<'a>,
    ) -> Option<Layout<'a>> {
        let of_self = layout(scope.lab, o);
        let methods =
            o.iter().zip(p).all(|(m, n)| self.scopes(scope, of_self, m.code, n.code).is_some());
        (methods && of_self == layout(scope.lab, p)).then_some(of_self)
    }

    /// The premise for the `(x) b` of any binder.
    fn scopes<'a>(
        &self,
        scope: Scope<'a, '_>,
        of_param: Layout<'a>,
        m: Abs<'a>,
        n: Abs<'a>,
    ) -> Option<Layout<'a>> {
        self.terms(scope.with(m.param, of_param), m.body, n.body).filter(|_| m.param == n.param)
    }

    /// A selector is related to itself, and a label of `layout` to its offset too.
    fn selectors(&self, layout: Layout<'_>, p: Selector, q: Selector) -> bool {
        match (p, q) {
            (Selector::Label(label), Selector::Offset(j)) => {
                layout.get((j as usize).wrapping_sub(1)) == Some(&label)
            }
            _ => p == q,
        }
    }
}
