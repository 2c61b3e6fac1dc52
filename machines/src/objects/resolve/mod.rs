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

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    /// `resolve(E, a)`.
    fn resolve<'a>(&self, scope: Scope<'a, '_>, term: Term<'a>) -> (Term<'a>, Layout<'a>) {
        let lab = scope.lab;
        let (kind, layout) = deep(|| match term.kind {
            Kind::Var(_) | Kind::Loc(_) => (term.kind, scope.of_leaf(term.kind)),
            Kind::Object(o) => (Kind::Object(self.object(scope, o)), layout(lab, o)),
            Kind::Select(a, p) => {
                let (a, of_a) = self.resolve(scope, a);
                let p = self.access(lab, of_a, p, [Rule::SelectResolved, Rule::SelectKept]);
                (Kind::Select(a, p), self.selected(of_a))
            }
            Kind::Update(a, p, b) => {
                let (a, of_a) = self.resolve(scope, a);
                let p = self.access(lab, of_a, p, [Rule::UpdateResolved, Rule::UpdateKept]);
                let (b, of_b) = self.under(scope, of_a, b);
                (Kind::Update(a, p, b), self.updated(of_a, of_b))
            }
            Kind::Clone(a) => {
                let (a, of_a) = self.resolve(scope, a);
                (Kind::Clone(a), of_a)
            }
            Kind::Let(a, b) => {
                let (a, of_a) = self.resolve(scope, a);
                let (b, of_b) = self.under(scope, of_a, b);
                (Kind::Let(a, b), self.bound(of_a, of_b))
            }
            Kind::Lambda(b) => (Kind::Lambda(self.under(scope, &[], b).0), &[][..]),
            Kind::Apply(b, a) => {
                (Kind::Apply(self.resolve(scope, b).0, self.resolve(scope, a).0), &[][..])
            }
        });
        (kind.term(lab), layout)
    }

    /// Self has the layout of the object.
    fn object<'a>(&self, scope: Scope<'a, '_>, o: Object<'a>) -> Object<'a> {
        let of_self = layout(scope.lab, o);
        scope
            .lab
            .collect(o.iter().map(|m| Method { code: self.under(scope, of_self, m.code).0, ..*m }))
    }

    fn under<'a>(
        &self,
        scope: Scope<'a, '_>,
        of_param: Layout<'a>,
        b: Abs<'a>,
    ) -> (Abs<'a>, Layout<'a>) {
        let (body, layout) = self.resolve(self.extend(scope, b.param, of_param), b.body);
        (Abs { body, ..b }, layout)
    }

    fn extend<'a, 's>(&self, scope: Scope<'a, 's>, x: Name, layout: Layout<'a>) -> Scope<'a, 's> {
        scope.with(x, layout)
    }

    fn access(
        &self,
        lab: &Lab,
        layout: Layout<'_>,
        p: Selector,
        [resolved, kept]: [Rule; 2],
    ) -> Selector {
        let Selector::Label(label) = p else { return p };
        let offset = self.offset(layout, label);
        lab.quietly(|| Meter::start(lab, 0)).note(if offset.is_some() { resolved } else { kept });
        offset.map_or(p, |j| Selector::Offset(j as u32))
    }

    /// `j`, where `label` is `ℓj`.
    fn offset(&self, layout: Layout<'_>, label: Name) -> Option<usize> {
        layout.iter().position(|&known| known == label).map(|index| index + 1)
    }

    /// The layout of `a.p`.
    fn selected<'a>(&self, _of_a: Layout<'a>) -> Layout<'a> {
        &[]
    }

    /// The layout of `a.p ⇐ ς(x) b`.
    fn updated<'a>(&self, of_a: Layout<'a>, _of_b: Layout<'a>) -> Layout<'a> {
        of_a
    }

    /// The layout of `let x = a in b`.
    fn bound<'a>(&self, _of_a: Layout<'a>, of_b: Layout<'a>) -> Layout<'a> {
        of_b
    }

    /// The term and every stored method, resolved under the layouts of the store.
    fn config<'a>(&self, lab: &'a Lab, c: &Config<'a>) -> Config<'a> {
        let (scope, mut store) = (Scope::new(lab, Some(&c.store)), c.store.clone());
        c.store.iter().for_each(|(loc, o)| store.set(loc, self.object(scope, o)));
        Config { term: self.resolve(scope, c.term).0, store }
    }
}
