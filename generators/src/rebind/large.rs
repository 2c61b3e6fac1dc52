//! Expressions with one large part, for all five calculi.
//!
//! The large part computes a *key*, a number or a string that tells which of its many pieces was
//! read. The pieces are mostly *quiet*: they end and do not err, or few large cases would.

use semoracle_machines::Name;
use semoracle_machines::rebind::parse::Dialect;
use semoracle_machines::rebind::typing::Scope;
use semoracle_machines::rebind::{Binder, Kind, Shape, Side, Term, Type};

use super::tail::some_index;
use super::{Tail, Terms};

/// Makes an ordinary expression of the calculus, to go with the large part.
pub type Rest<'f, 'a, T> = &'f mut dyn FnMut(&mut T, Scope<'a>) -> Term<'a>;

/// How a binding of a large scope is made.
#[derive(Clone, Copy)]
enum Link {
    Let,
    Applied,
    Letrec,
    Ordinary,
}

/// A frame that passes on the value in its hole.
#[derive(Clone, Copy)]
enum Wrapper {
    First,
    Second,
    Let,
    Mark,
    /// `let z = _ in z`, which doubles the bindings of a value in λr.
    Bound,
    /// `(λz. z) _`, which does the same.
    Argument,
}

/// One binding of a large scope, and the mark before it.
struct Layer<'a> {
    mark: Option<Name>,
    link: Link,
    z: &'a Binder<'a>,
    bound: Term<'a>,
}

impl<'a> Terms<'a, '_, '_> {
    /// A pair of the key and of what `rest` makes, with a large part around or within it.
    pub(crate) fn large(
        &mut self,
        scope: Scope<'a>,
        tail: Tail,
        rest: Rest<'_, 'a, Self>,
    ) -> Term<'a> {
        let key = match tail {
            Tail::Bindings(count) | Tail::Items(count) => return self.bindings(scope, count, rest),
            Tail::Parameters(count) => return self.parameters(scope, count, rest),
            Tail::Frames(count) => self.frames(scope, count),
            Tail::Calls(count) => self.calls(scope, count),
            Tail::Components(count) => self.components(scope, count),
            Tail::Repetitions(count) | Tail::Rounds(count) => self.repetitions(scope, count),
        };
        Kind::Pair(key, rest(self, scope)).term(self.lab)
    }

    fn bindings(
        &mut self,
        mut scope: Scope<'a>,
        count: usize,
        rest: Rest<'_, 'a, Self>,
    ) -> Term<'a> {
        let lab = self.lab;
        let chosen = some_index(self.choices, count);
        let marked = if self.dialect.has_marks() { self.choices.pick(&[0, 5, 50]) } else { 0 };
        let may_recurse = u32::from(self.dialect != Dialect::Modules);
        let links =
            [(12, Link::Let), (2, Link::Applied), (may_recurse, Link::Letrec), (1, Link::Ordinary)];
        let mut layers = Vec::new();
        for index in 0..count {
            let link = if index == chosen { Link::Let } else { self.choices.weighted(&links) };
            let (z, bound) = match link {
                Link::Let | Link::Applied => self.keyed_binding(scope),
                Link::Letrec => {
                    let ty = self.key_function_type();
                    (self.numbered(ty), self.introduce(scope, ty, 0))
                }
                Link::Ordinary => {
                    let ty = self.choices.pick(&self.usual[..3]).1;
                    (self.binder(ty), self.introduce(scope, ty, 0))
                }
            };
            let is_marked = marked > 0 && self.choices.chance(marked);
            let mark = is_marked.then(|| Name::letter('k').numbered(index as u32));
            scope = scope.push(lab, *z);
            layers.push(Layer { mark, link, z, bound });
        }
        let marks = Vec::from_iter(layers.iter().filter_map(|layer| layer.mark));
        let key = self.read(scope, layers[chosen].z, &marks);
        let mut e = Kind::Pair(key, rest(self, scope)).term(lab);
        for Layer { mark, link, z, bound } in layers.into_iter().rev() {
            e = match link {
                Link::Let | Link::Ordinary => self.let_in(z, bound, e),
                Link::Applied => Kind::Apply(Kind::Lambda(z, e).term(lab), bound).term(lab),
                Link::Letrec => Kind::Letrec(z, bound, e).term(lab),
            };
            e = mark.map_or(e, |mark| Kind::Mark(mark, e).term(lab));
        }
        e
    }

    fn parameters(&mut self, scope: Scope<'a>, count: usize, rest: Rest<'_, 'a, Self>) -> Term<'a> {
        let lab = self.lab;
        let chosen = count - 1 - some_index(self.choices, count);
        let all = Vec::from_iter((0..count).map(|_| self.keyed_binding(scope)));
        let inner = all.iter().fold(scope, |scope, (x, _)| scope.push(lab, **x));
        let key = self.read(inner, all[chosen].0, &[]);
        let body = Kind::Pair(key, rest(self, inner)).term(lab);
        let function = all.iter().rfold(body, |body, (x, _)| Kind::Lambda(x, body).term(lab));
        all.iter()
            .fold(function, |function, (_, argument)| Kind::Apply(function, argument).term(lab))
    }

    fn frames(&mut self, scope: Scope<'a>, count: usize) -> Term<'a> {
        let lab = self.lab;
        let atom = self.atomic_type();
        let binding = self.choices.pick(&[0, 1, 4]);
        let marking = if self.dialect.has_marks() { binding } else { 0 };
        let size = self.choices.between(1, 8);
        let mut e = self.term(scope, atom, size);
        for _ in 0..count {
            let wrapper = match self.choices.rarely(count as u32) {
                true => self.choices.pick(&[Wrapper::Bound, Wrapper::Argument]),
                false => self.choices.weighted(&[
                    (4, Wrapper::First),
                    (4, Wrapper::Second),
                    (binding, Wrapper::Let),
                    (marking, Wrapper::Mark),
                ]),
            };
            let other = self.quiet(scope, atom);
            let z = self.numbered(atom);
            e = match wrapper {
                Wrapper::First => Kind::Project(Side::First, Kind::Pair(e, other).term(lab)),
                Wrapper::Second => Kind::Project(Side::Second, Kind::Pair(other, e).term(lab)),
                Wrapper::Let => self.let_in(z, other, e).kind,
                Wrapper::Mark => Kind::Mark(self.mark(), e),
                Wrapper::Bound => self.let_in(z, e, z.var.term(lab)).kind,
                Wrapper::Argument => Kind::Apply(Kind::Lambda(z, z.var.term(lab)).term(lab), e),
            }
            .term(lab);
        }
        e
    }

    fn calls(&mut self, scope: Scope<'a>, count: usize) -> Term<'a> {
        let lab = self.lab;
        let atom = self.atomic_type();
        let mut functions = vec![self.working_function(scope)];
        while functions.len() < count {
            let x = self.numbered(atom);
            let before = functions[functions.len() - 1].0;
            let mut body = self.call(before, x.var.term(lab));
            if self.choices.chance(70) {
                let pair = Kind::Pair(body, self.quiet(scope, atom)).term(lab);
                body = Kind::Project(Side::First, pair).term(lab);
            }
            functions.push(self.function_of(x, body));
        }
        let argument = self.quiet(scope, atom);
        let call = self.call(functions[count - 1].0, argument);
        functions.iter().rfold(call, |body, &(f, code)| self.let_in(f, code, body))
    }

    fn components(&mut self, scope: Scope<'a>, count: usize) -> Term<'a> {
        let lab = self.lab;
        let atom = self.atomic_type();
        // The first component is innermost, so it takes the most projections.
        let chosen = some_index(self.choices, count);
        let nested = self.choices.pick(&[Side::First, Side::Second]);
        let mut tuple = self.quiet(scope, atom);
        let mut ty = atom;
        for _ in 1..count {
            let next = self.quiet(scope, atom);
            tuple = nested.of(Kind::Pair(tuple, next), Kind::Pair(next, tuple)).term(lab);
            ty = nested.of(Shape::Product(ty, atom), Shape::Product(atom, ty)).ty(lab);
        }
        let z = self.numbered(ty);
        let mut key = z.var.term(lab);
        for _ in chosen + 1..count {
            key = Kind::Project(nested, key).term(lab);
        }
        if chosen > 0 {
            key = Kind::Project(nested.of(Side::Second, Side::First), key).term(lab);
        }
        self.let_in(z, tuple, key)
    }

    /// The `n`th function makes `2ⁿ` calls of the first, and the bits of `count` say which to call.
    /// No result is passed on, because λr would copy all the bindings that it carries.
    fn repetitions(&mut self, scope: Scope<'a>, count: usize) -> Term<'a> {
        let lab = self.lab;
        let atom = self.atomic_type();
        let mut functions = vec![self.working_function(scope)];
        for level in 0..count.ilog2() as usize {
            let x = self.numbered(atom);
            let other = self.quiet(scope.push(lab, *x), atom);
            let first = self.call(functions[level].0, other);
            let second = self.call(functions[level].0, x.var.term(lab));
            let body = self.after(first, second);
            functions.push(self.function_of(x, body));
        }
        let (z, bound) = self.keyed_binding(scope);
        let mut key = self.read(scope.push(lab, *z), z, &[]);
        for (level, &(f, _)) in functions.iter().enumerate() {
            if count >> level & 1 == 1 {
                let call = self.call(f, key);
                let argument = self.quiet(scope, atom);
                // The lowest bit's call takes the key, and comes last.
                let is_last = level == count.trailing_zeros() as usize;
                key = if is_last { call } else { self.after(self.call(f, argument), key) };
            }
        }
        // The last call's argument is read before the call, so it is read again after all of them.
        let again = self.read(scope.push(lab, *z), z, &[]);
        let body = if self.choices.chance(30) { key } else { self.after(key, again) };
        let body = functions.iter().rfold(body, |body, &(f, code)| self.let_in(f, code, body));
        self.let_in(z, bound, body)
    }

    /// The function at the bottom of a chain of calls, which gives back its argument or a constant.
    fn working_function(&mut self, scope: Scope<'a>) -> (&'a Binder<'a>, Term<'a>) {
        let lab = self.lab;
        let atom = self.atomic_type();
        let x = self.numbered(atom);
        let mut body = x.var.term(lab);
        for _ in 0..self.choices.below(4) {
            let side = if self.choices.chance(15) { Side::Second } else { Side::First };
            body =
                Kind::Project(side, Kind::Pair(body, self.quiet(scope, atom)).term(lab)).term(lab);
        }
        self.function_of(x, body)
    }

    fn function_of(&mut self, x: &'a Binder<'a>, body: Term<'a>) -> (&'a Binder<'a>, Term<'a>) {
        (self.numbered(self.key_function_type()), Kind::Lambda(x, body).term(self.lab))
    }

    fn call(&self, f: &Binder<'a>, argument: Term<'a>) -> Term<'a> {
        Kind::Apply(f.var.term(self.lab), argument).term(self.lab)
    }

    /// `second`, once `first` is evaluated.
    fn after(&self, first: Term<'a>, second: Term<'a>) -> Term<'a> {
        Kind::Project(Side::Second, Kind::Pair(first, second).term(self.lab)).term(self.lab)
    }

    /// The key that `z` holds, read in the way that the calculus is about.
    fn read(&mut self, scope: Scope<'a>, z: &'a Binder<'a>, marks: &[Name]) -> Term<'a> {
        let lab = self.lab;
        let ty = z.ty.unwrap_or(Type::UNIT);
        let variable = z.var.term(lab);
        self.read.push(*z);
        if self.dialect.has_updates() {
            let key = self.key_in(scope, variable, ty);
            return self.then(Kind::Update.term(lab), |_| key);
        }
        if !self.dialect.has_marks() {
            return self.key_in(scope, variable, ty);
        }
        // Whether `z` is copied or rebound depends on which side of the mark it is.
        let all = [self.marks, marks, &[Name::letter('k')]].concat();
        let from = all[all.len() - 1 - some_index(self.choices, all.len())];
        let here = Name::letter('k');
        let m = self.numbered(Shape::Marsh(ty).ty(lab));
        let unpacked = Kind::Unmarshal(here, m.var.term(lab)).term(lab);
        let key = Kind::Mark(here, self.key_in(scope, unpacked, ty)).term(lab);
        let hiding = self.quiet(scope, ty);
        let packed = Kind::Mark(here, Kind::Marshal(from, variable).term(lab)).term(lab);
        self.let_in(m, packed, self.let_in(z, hiding, key))
    }

    /// Takes `e` apart, down to a key.
    pub(crate) fn key_in(&mut self, scope: Scope<'a>, e: Term<'a>, ty: Type<'a>) -> Term<'a> {
        self.eliminate(scope, e, ty, 0).0
    }

    /// A binder that no other has, with a value that holds a key.
    pub(crate) fn keyed_binding(&mut self, scope: Scope<'a>) -> (&'a Binder<'a>, Term<'a>) {
        let atom = self.atomic_type();
        let pair = Shape::Product(atom, atom).ty(self.lab);
        let ty = self.choices.pick(&[atom, atom, pair, self.key_function_type()]);
        (self.numbered(ty), self.quiet(scope, ty))
    }

    /// Mostly the constructor of `ty` over constants, and now and then over variables.
    pub(crate) fn quiet(&mut self, scope: Scope<'a>, ty: Type<'a>) -> Term<'a> {
        if self.choices.chance(12) {
            return self.term(scope, ty, 1);
        }
        let members = std::mem::take(&mut self.members);
        let constant = self.introduce(Scope::EMPTY, ty, 0);
        self.members = members;
        constant
    }

    pub(crate) fn key_function_type(&self) -> Type<'a> {
        Shape::Function(self.atomic_type(), self.atomic_type()).ty(self.lab)
    }

    pub(crate) fn numbered(&mut self, ty: Type<'a>) -> &'a Binder<'a> {
        self.last_number += 1;
        Binder::new(self.lab, Name::letter('v').numbered(self.last_number), Some(ty))
    }
}
