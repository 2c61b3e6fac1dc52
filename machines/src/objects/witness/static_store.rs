//! Static terms that build a store, with a variable for each of its locations.

use std::collections::HashSet;

use crate::objects::{Abs, Config, Kind, Loc, Method, Object, Selector, Term};
use crate::{Lab, Name};

/// The store of a configuration, and the variables that stand for its locations.
pub(super) struct StaticStore<'a> {
    lab: &'a Lab,
    names: Vec<Name>,
    pub objects: Vec<(Loc, Object<'a>)>,
}

impl<'a> StaticStore<'a> {
    pub fn of(lab: &'a Lab, c: &Config<'a>) -> Self {
        StaticStore { lab, names: location_names(lab, c), objects: c.store.iter().collect() }
    }

    /// `a` with a variable for each location.
    pub fn without_locations(&self, a: Term<'a>) -> Term<'a> {
        a.replace(self.lab, &|part| part.loc().map(|loc| self.variable(loc)))
    }

    /// Updates the object for `loc` with each of `methods`, and goes on with `rest`.
    pub fn install(&self, loc: Loc, methods: Object<'a>, rest: Term<'a>) -> Term<'a> {
        let mut updated = self.variable(loc);
        for m in methods {
            let code = Abs { body: self.without_locations(m.code.body), ..m.code };
            updated = Kind::Update(updated, Selector::Label(m.label), code).term(self.lab);
        }
        Kind::Let(updated, Abs { param: Name::UNUSED, body: rest }).term(self.lab)
    }

    /// Binds the variable of each location to a blank object, around `body`.
    pub fn allocate(&self, mut body: Term<'a>) -> Term<'a> {
        for &(loc, o) in self.objects.iter().rev() {
            let param = self.names[loc.0 as usize];
            body = Kind::Let(blank(self.lab, o), Abs { param, body }).term(self.lab);
        }
        body
    }

    fn variable(&self, loc: Loc) -> Term<'a> {
        Kind::Var(self.names[loc.0 as usize]).term(self.lab)
    }
}

/// A variable for each location, which the test neither binds nor mentions.
fn location_names<'a>(lab: &'a Lab, c: &Config<'a>) -> Vec<Name> {
    let mut taken = HashSet::new();
    for term in c.store.iter().map(|(_, o)| Kind::Object(o).term(lab)).chain([c.term]) {
        term.walk(&mut |a| a.kind.for_each_child(|binder, _| taken.extend(binder)));
    }
    let fresh = (1..).map(|number| Name::letter('z').numbered(number));
    fresh.filter(|z| !taken.contains(z)).take(c.store.extent()).collect()
}

/// `ω`: the labels of `o`, with methods that loop.
fn blank<'a>(lab: &'a Lab, o: Object<'a>) -> Term<'a> {
    let x = Name::letter('x');
    let looping = |label| Abs {
        param: x,
        body: Kind::Select(Kind::Var(x).term(lab), Selector::Label(label)).term(lab),
    };
    Kind::Object(lab.collect(o.iter().map(|m| Method { code: looping(m.label), ..*m }))).term(lab)
}
