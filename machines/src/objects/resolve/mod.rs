//! Static resolution of labels to offsets (section 5.2).
//!
//! The paper leaves functions out. Here nothing is known of a parameter or of a call's result.

pub mod mutants;
pub mod relation;

use super::{Abs, Config, Kind, Method, Object, Selector, Store, Term};
use crate::{Lab, List, Meter, Name, deep, rules};

rules! {
    /// What happens to a select or an update by label.
    pub enum Rule in "resolve" {
        SelectResolved = "select resolved",
        SelectKept = "select kept",
        UpdateResolved = "update resolved",
        UpdateKept = "update kept",
    }
}

/// `A`: the labels of an object, in order. Empty if nothing is known.
pub type Layout<'a> = &'a [Name];

/// `E`, and the store whose layouts are `Σ`.
#[derive(Clone, Copy)]
pub struct Scope<'a, 's> {
    pub lab: &'a Lab,
    variables: List<'a, (Name, Layout<'a>)>,
    store: Option<&'s Store<'a>>,
}

impl<'a, 's> Scope<'a, 's> {
    /// Every variable has the layout `[]`.
    pub fn new(lab: &'a Lab, store: Option<&'s Store<'a>>) -> Self {
        Scope { lab, variables: List::EMPTY, store }
    }

    pub fn with(self, x: Name, layout: Layout<'a>) -> Self {
        Scope { variables: self.variables.push(self.lab, (x, layout)), ..self }
    }

    /// `E(x)` or `Σ(ι)`.
    fn of_leaf(self, leaf: Kind<'a>) -> Layout<'a> {
        match leaf {
            Kind::Var(x) => {
                self.variables.iter().find(|(y, _)| *y == x).map_or(&[], |(_, layout)| layout)
            }
            Kind::Loc(loc) => {
                layout(self.lab, self.store.and_then(|store| store.get(loc)).unwrap_or_default())
            }
            _ => &[],
        }
    }
}

pub fn layout<'a>(lab: &'a Lab, o: Object<'a>) -> Layout<'a> {
    lab.collect(o.iter().map(|method| method.label))
}

/// How many selects and updates of `term` go by label.
pub fn labelled_accesses(term: Term<'_>) -> usize {
    let mut count = 0;
    term.walk(&mut |a| {
        count += usize::from(matches!(
            a.kind,
            Kind::Select(_, Selector::Label(_)) | Kind::Update(_, Selector::Label(_), _)
        ));
    });
    count
}

/// `(a′, A)`: the outermost constructor of a resolved term, and the term's layout.
pub type Resolved<'a> = (Kind<'a>, Layout<'a>);

/// Resolution as the paper gives it.
pub struct Paper;

impl Rules for Paper {}

/// The clauses of `resolve`.
pub trait Rules: Sync {
    /// `resolve(E, a)`.
    fn resolve<'a>(&self, scope: Scope<'a, '_>, term: Term<'a>) -> (Term<'a>, Layout<'a>) {
        let (kind, layout) = deep(|| match term.kind {
            Kind::Var(_) | Kind::Loc(_) => (term.kind, scope.of_leaf(term.kind)),
            Kind::Object(o) => (Kind::Object(self.object(scope, o)), layout(scope.lab, o)),
            Kind::Select(a, p) => self.select(scope, a, p),
            Kind::Update(a, p, b) => self.update(scope, a, p, b),
            Kind::Clone(a) => self.clone_object(scope, a),
            Kind::Let(a, b) => self.let_in(scope, a, b),
            Kind::Lambda(b) => self.function(scope, b),
            Kind::Apply(b, a) => self.apply(scope, b, a),
        });
        (kind.term(scope.lab), layout)
    }

    /// In each method of an object, self has the layout of that object.
    fn object<'a>(&self, scope: Scope<'a, '_>, o: Object<'a>) -> Object<'a> {
        let of_self = layout(scope.lab, o);
        let methods = o.iter().map(|m| Method { code: self.under(scope, of_self, m.code).0, ..*m });
        scope.lab.collect(methods)
    }

    /// `a.p`: nothing is known of what a method returns.
    fn select<'a>(&self, scope: Scope<'a, '_>, a: Term<'a>, p: Selector) -> Resolved<'a> {
        let (a, of_a) = self.resolve(scope, a);
        let p = self.selector(scope.lab, of_a, p, Access::Select);
        (Kind::Select(a, p), &[])
    }

    /// `a.p ⇐ ς(x) b`: both self and the result have the layout of `a`.
    fn update<'a>(
        &self,
        scope: Scope<'a, '_>,
        a: Term<'a>,
        p: Selector,
        b: Abs<'a>,
    ) -> Resolved<'a> {
        let (a, of_a) = self.resolve(scope, a);
        let p = self.selector(scope.lab, of_a, p, Access::Update);
        let (b, _) = self.under(scope, of_a, b);
        (Kind::Update(a, p, b), of_a)
    }

    /// `clone(a)` has the layout of `a`.
    fn clone_object<'a>(&self, scope: Scope<'a, '_>, a: Term<'a>) -> Resolved<'a> {
        let (a, of_a) = self.resolve(scope, a);
        (Kind::Clone(a), of_a)
    }

    /// `let x = a in b` has the layout of `b`, in which `x` has that of `a`.
    fn let_in<'a>(&self, scope: Scope<'a, '_>, a: Term<'a>, b: Abs<'a>) -> Resolved<'a> {
        let (a, of_a) = self.resolve(scope, a);
        let (b, of_b) = self.under(scope, of_a, b);
        (Kind::Let(a, b), of_b)
    }

    /// `λ(x) b`: nothing is known of the parameter.
    fn function<'a>(&self, scope: Scope<'a, '_>, b: Abs<'a>) -> Resolved<'a> {
        let (b, _) = self.under(scope, &[], b);
        (Kind::Lambda(b), &[])
    }

    /// `b(a)`: nothing is known of the result.
    fn apply<'a>(&self, scope: Scope<'a, '_>, b: Term<'a>, a: Term<'a>) -> Resolved<'a> {
        let (b, _) = self.resolve(scope, b);
        let (a, _) = self.resolve(scope, a);
        (Kind::Apply(b, a), &[])
    }

    /// `resolve((x ↦ A) :: E, b)`, for the `(x) b` of any binder.
    fn under<'a>(
        &self,
        scope: Scope<'a, '_>,
        of_param: Layout<'a>,
        b: Abs<'a>,
    ) -> (Abs<'a>, Layout<'a>) {
        let (body, layout) = self.resolve(scope.with(b.param, of_param), b.body);
        (Abs { body, ..b }, layout)
    }

    /// The label `ℓj` of a known layout becomes the offset `j`. Any other selector stays.
    fn selector(&self, lab: &Lab, layout: Layout<'_>, p: Selector, access: Access) -> Selector {
        let Selector::Label(label) = p else { return p };
        let index = layout.iter().position(|&known| known == label);
        access.note(lab, index.is_some());
        index.map_or(p, |index| Selector::Offset(index as u32 + 1))
    }

    /// The term and every stored method, resolved under the layouts of the store.
    fn config<'a>(&self, lab: &'a Lab, c: &Config<'a>) -> Config<'a> {
        let scope = Scope::new(lab, Some(&c.store));
        let mut store = c.store.clone();
        for (loc, o) in c.store.iter() {
            store.set(loc, self.object(scope, o));
        }
        Config { term: self.resolve(scope, c.term).0, store }
    }
}

/// What a selector is part of.
#[derive(Clone, Copy)]
pub enum Access {
    Select,
    Update,
}

impl Access {
    /// Counts one access by label for coverage.
    fn note(self, lab: &Lab, is_resolved: bool) {
        let rule = match (self, is_resolved) {
            (Access::Select, true) => Rule::SelectResolved,
            (Access::Select, false) => Rule::SelectKept,
            (Access::Update, true) => Rule::UpdateResolved,
            (Access::Update, false) => Rule::UpdateKept,
        };
        lab.quietly(|| Meter::start(lab, 0)).note(rule);
    }
}
