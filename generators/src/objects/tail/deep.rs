//! Carriers with many bindings in scope, many frames, or many cells in the store.

use semoracle_machines::Name;
use semoracle_machines::objects::Term;

use super::builder::{Builder, L, M, S, X, Y};

/// The variable that holds the parcel.
const V: Name = Name::letter('v');
/// The latest cell of a chain.
const C: Name = Name::letter('c');

/// A stored method holds all that is inside it, so nesting large ones would fill the store.
const LARGEST_STORED: usize = 40;

#[derive(Clone, Copy)]
enum Binder {
    Let,
    Call,
    /// The self of a method that is selected at once.
    Method,
}

/// A term with the same value as the parcel inside it, or with a copy of that.
#[derive(Clone, Copy)]
enum Frame {
    Clone,
    Let,
    Select,
    Update,
    Argument,
    Function,
    Method,
}

/// How a cell gets the parcel from the cell before it.
#[derive(Clone, Copy)]
enum Link {
    /// It gives that cell, which takes another select.
    Pointer,
    TailCall,
    Call,
}

impl<'a> Builder<'a, '_, '_> {
    /// `depth` nested binders, of which one binds the parcel, around a use of that variable.
    pub fn bindings(&mut self, depth: usize, parcel: Term<'a>) -> Term<'a> {
        let distance = self.place(depth);
        let is_numbered = self.choices.chance(20);
        let others = self.choices.swarm(&[1, 0, 4]);
        let mut body = self.var(V);
        for level in 0..depth {
            if level == distance {
                body = self.let_in(V, parcel, body);
                continue;
            }
            // Further out, the parcel's variable may be bound again, as it is then hidden.
            let hidden = if level > distance { V } else { Name::UNUSED };
            let x = match is_numbered {
                true => X.numbered((depth - level) as u32),
                false => self.choices.pick(&[X, Y, hidden]),
            };
            let binders = [(6, Binder::Let), (others, Binder::Call), (others, Binder::Method)];
            body = match self.choices.weighted(&binders) {
                Binder::Let => {
                    let decoy = self.decoy();
                    self.let_in(x, decoy, body)
                }
                Binder::Call => {
                    let decoy = self.decoy();
                    self.apply(self.lambda(x, body), decoy)
                }
                Binder::Method if body.size() < LARGEST_STORED => {
                    self.select(self.object(&[(L, body)]), L)
                }
                Binder::Method => self.then(self.object(&[]), body),
            };
        }
        body
    }

    /// `depth` frames around the parcel. One of them may drop it for a parcel of its own, which
    /// it keeps in a variable while the frames inside it run.
    pub fn frames(&mut self, depth: usize, parcel: Term<'a>) -> Term<'a> {
        let keeper = self.choices.chance(30).then(|| self.place(depth));
        let mut weight = || self.choices.swarm(&[1, 0, 1, 6]);
        let frames = [
            (1, Frame::Clone),
            (weight(), Frame::Let),
            (weight(), Frame::Select),
            (weight(), Frame::Update),
            (weight(), Frame::Argument),
            (weight(), Frame::Function),
            (weight(), Frame::Method),
        ];
        let mut inner = parcel;
        for level in 0..depth {
            if keeper == Some(level) {
                inner = self.let_in(V, parcel, self.then(inner, self.var(V)));
                continue;
            }
            inner = match self.choices.weighted(&frames) {
                Frame::Clone => self.clone_of(inner),
                Frame::Select => self.select(inner, M),
                Frame::Update => self.update(inner, M, self.var(S)),
                Frame::Argument => self.apply(self.lambda(X, self.var(X)), inner),
                Frame::Function => {
                    let decoy = self.decoy();
                    self.apply(self.let_in(X, inner, self.lambda(Y, self.var(X))), decoy)
                }
                Frame::Method if inner.size() < LARGEST_STORED => {
                    self.select(self.object(&[(L, inner)]), L)
                }
                Frame::Let | Frame::Method => self.awaited(inner),
            };
        }
        inner
    }

    /// A chain of `length` objects, which is followed from its last cell to the parcel.
    pub fn cells(&mut self, length: usize, parcel: Term<'a>) -> Term<'a> {
        let mut weight = || self.choices.swarm(&[1, 0, 8]);
        let links = [(1, Link::Pointer), (weight(), Link::TailCall), (weight(), Link::Call)];
        let links: Vec<_> = (0..length).map(|_| self.choices.weighted(&links)).collect();
        let mut chain = self.select(self.var(C), L);
        for link in &links {
            if matches!(link, Link::Pointer) {
                chain = self.select(chain, L);
            }
        }
        for link in links {
            let body = match link {
                Link::Pointer => self.var(C),
                Link::TailCall => self.select(self.var(C), L),
                Link::Call => self.awaited(self.select(self.var(C), L)),
            };
            chain = self.let_in(C, self.object(&[(L, body)]), chain);
        }
        self.let_in(C, self.object(&[(L, parcel)]), chain)
    }
}
