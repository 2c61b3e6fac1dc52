//! Programs that are wide, deep or long-running.
//!
//! Each is large in one dimension, and has ordinary terms for its parts. The decision of every
//! `test` is observed, so tests are what make a distant frame or permission matter.

use std::sync::LazyLock;

use semoracle_machines::sec::{Component, Function, Kind, Permissions, Program, Term};
use semoracle_machines::{Lab, Name};

use super::{Scope, Terms};
use crate::Choices;
use crate::marks::Reach;

const X: Name = Name::letter('x');
const Y: Name = Name::letter('y');
const Z: Name = Name::letter('z');
const F: Name = Name::letter('f');

/// `a` to `z`, and then `p27` to `p64`.
static PERMISSIONS: LazyLock<Vec<Permissions>> = LazyLock::new(|| {
    let letters = ('a'..='z').map(String::from);
    let others = (27..=Reach::FULL.width).map(|number| format!("p{number}"));
    letters.chain(others).filter_map(|name| Permissions::named(&name)).collect()
});

#[derive(Clone, Copy)]
enum Dimension {
    Permissions,
    Components,
    Nesting,
    Recursion,
    Loop,
}

/// One form of a nest. Each evaluates the term inside it, and gives its value.
#[derive(Clone, Copy)]
enum Layer {
    Frame,
    Grant,
    Binding,
    Operand,
    Operator,
    Branch,
}

/// Writes the term inside a nest, given how many of `v1`, `v2`, ... are bound there.
type Core<'f, 'a, W> = &'f dyn Fn(&mut W, usize) -> Term<'a>;

/// Components, or else a closed term. Without `has_frames`, it is always components.
pub(super) fn program<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    reach: Reach,
    has_frames: bool,
) -> Program<'a> {
    let dimension = choices.weighted(&[
        (3, Dimension::Permissions),
        (2, Dimension::Components),
        (4, Dimension::Nesting),
        (1, Dimension::Recursion),
        (1, Dimension::Loop),
    ]);
    let size = match dimension {
        Dimension::Permissions | Dimension::Components => choices.spread(4, reach.width),
        Dimension::Nesting | Dimension::Recursion => choices.spread(8, reach.depth),
        Dimension::Loop => choices.spread(reach.rounds / 8, reach.rounds),
    };
    let has_frames = has_frames && !matches!(dimension, Dimension::Components);
    let mut terms = Terms { recursion: 0, failures: 0, ..Terms::new(lab, choices, has_frames) };
    let term = match dimension {
        Dimension::Permissions => {
            terms.widen(size);
            let depth = terms.choices.between(1, 4);
            terms.nest(0, depth, &Terms::report)
        }
        Dimension::Components => return terms.linked_components(size),
        Dimension::Nesting => terms.nest(0, size, &Terms::report),
        Dimension::Recursion => terms.nest(0, 2, &|terms, bound| terms.countdown(bound, size)),
        Dimension::Loop => terms.nest(0, 2, &|terms, bound| terms.iteration(bound, size)),
    };
    if has_frames {
        return Program::Term(term);
    }
    let sources = [terms.lambda(X, term), terms.identity()];
    let components = sources.map(|source| Component { permissions: terms.held(), source });
    Program::Components(lab.copy(&components))
}

fn numbered(number: usize) -> Name {
    Name::letter('v').numbered(number as u32)
}

impl<'a> Terms<'a, '_, '_> {
    /// From now on there are `width` permissions, and any of them may be one that varies.
    pub(super) fn widen(&mut self, width: usize) {
        let all = &PERMISSIONS[..width.min(PERMISSIONS.len())];
        self.varied = self.varied.map(|_| self.choices.pick(all));
        self.universe = self.varied.len();
        let others = all.iter().filter(|one| !self.varied.contains(one));
        self.background = others.fold(Permissions::NONE, |set, &one| set | one);
    }

    /// `depth` layers around `core`. Only about three frames or grants of a nest are random. The
    /// others change no decision, so that a test depends on layers that are far away.
    pub(super) fn nest(
        &mut self,
        bound: usize,
        depth: usize,
        core: Core<'_, 'a, Self>,
    ) -> Term<'a> {
        let layers = [
            (self.choices.swarm(&[2, 1, 30]), Layer::Binding),
            (self.choices.swarm(&[8, 8, 40]) * u32::from(self.has_frames), Layer::Frame),
            (4, Layer::Grant),
            (self.choices.swarm(&[2, 1, 20]), Layer::Operand),
            (1, Layer::Operator),
            (1, Layer::Branch),
        ];
        let first = self.choices.between(0, depth.min(1));
        self.layers(bound, depth, &layers, (300 / depth.max(3)) as u32, first, core)
    }

    /// The outermost `first` layers are random, and so are `percent` in a hundred of the others.
    fn layers(
        &mut self,
        bound: usize,
        depth: usize,
        layers: &[(u32, Layer)],
        percent: u32,
        first: usize,
        core: Core<'_, 'a, Self>,
    ) -> Term<'a> {
        let Some(depth) = depth.checked_sub(1) else { return core(self, bound) };
        let lab = self.lab;
        let layer = self.choices.weighted(layers);
        let is_random = first > 0 || self.choices.chance(percent);
        let set = match layer {
            Layer::Frame if is_random => self.held(),
            Layer::Frame => self.subset((1 << self.universe) - 1) | self.background,
            Layer::Grant if !is_random => Permissions::NONE,
            _ => self.wanted(),
        };
        let bound = bound + usize::from(matches!(layer, Layer::Binding));
        let inner = self.layers(bound, depth, layers, percent, first.saturating_sub(1), core);
        match layer {
            Layer::Frame => Kind::Frame(set, inner).term(lab),
            Layer::Grant => Kind::Grant(set, inner).term(lab),
            Layer::Binding => {
                let value = self.function(Scope::default(), 4);
                self.apply(self.lambda(numbered(bound), inner), value)
            }
            Layer::Operand => self.apply(self.identity(), inner),
            Layer::Operator => {
                let constant = self.lambda(X, self.lambda(Y, self.var(X)));
                self.apply(self.apply(constant, inner), self.identity())
            }
            Layer::Branch => Kind::Test(Permissions::NONE, inner, Kind::Fail.term(lab)).term(lab),
        }
    }

    /// Some tests, and then an ordinary term or a function that holds some of the variables.
    fn report(&mut self, bound: usize) -> Term<'a> {
        let mut result = self.term(Scope::default(), 8);
        if bound > 0 && self.choices.chance(80) {
            for _ in 0..self.choices.between(1, 3) {
                let variable = numbered(self.choices.between(1, bound));
                result = self.apply(result, self.var(variable));
            }
            result = self.lambda(X, result);
        }
        for _ in 0..self.choices.between(1, 3) {
            result = self.tested(result);
        }
        result
    }

    /// `term`, after a test that changes no value.
    fn tested(&mut self, term: Term<'a>) -> Term<'a> {
        let test = Kind::Test(self.wanted(), self.identity(), self.identity());
        self.apply(test.term(self.lab), term)
    }

    /// A linker that takes `width - 1` components, and calls back and forth through some of them.
    fn linked_components(&mut self, width: usize) -> Program<'a> {
        let mut body = self.report(width - 1);
        for _ in 0..self.choices.between(1, 4) {
            let callee = numbered(self.choices.between(1, width - 1));
            body = self.apply(self.var(callee), self.lambda(Y, body));
        }
        let linker = (1..width).rfold(body, |body, number| self.lambda(numbered(number), body));
        let mut all = vec![Component { permissions: self.held(), source: linker }];
        for _ in 1..width {
            let mut body = self.apply(self.var(X), self.identity());
            if self.choices.chance(50) {
                body = self.tested(body);
            }
            if self.choices.chance(50) {
                body = Kind::Grant(self.wanted(), body).term(self.lab);
            }
            all.push(Component { permissions: self.held(), source: self.lambda(X, body) });
        }
        Program::Components(self.lab.copy(&all))
    }

    /// A named function that recurs `rounds` times, down a numeral. The numeral of zero calls its
    /// first argument, and any other calls its second with the numeral before.
    fn countdown(&mut self, bound: usize, rounds: usize) -> Term<'a> {
        let numeral = |body| self.lambda(X, self.lambda(Y, body));
        let mut count = numeral(self.apply(self.var(X), self.var(X)));
        for _ in 0..rounds {
            count = numeral(self.apply(self.var(Y), count));
        }
        let last = self.report(bound);
        let again = self.round(bound, self.apply(self.var(F), self.var(Z)));
        let body = self.apply(self.apply(self.var(Z), self.lambda(X, last)), self.lambda(Z, again));
        self.apply(Kind::Lambda(Function { name: F, param: Z, body }).term(self.lab), count)
    }

    /// A function that is applied about `rounds` times in a row, by the product of two Church
    /// numerals.
    fn iteration(&mut self, bound: usize, rounds: usize) -> Term<'a> {
        let body = self.round(bound, self.var(Z));
        let mut function = self.lambda(Z, body);
        for factor in [rounds.isqrt(), rounds / rounds.isqrt()] {
            let calls = (0..factor).fold(self.var(X), |x, _| self.apply(self.var(F), x));
            function = self.apply(self.lambda(F, self.lambda(X, calls)), function);
        }
        let first = self.report(bound);
        self.apply(function, first)
    }

    /// A few layers and perhaps a test, around `next`.
    fn round(&mut self, bound: usize, next: Term<'a>) -> Term<'a> {
        let next = if self.choices.chance(60) { self.tested(next) } else { next };
        let depth = self.choices.between(1, 3);
        self.nest(bound, depth, &|_, _| next)
    }

    fn var(&self, x: Name) -> Term<'a> {
        Kind::Var(x).term(self.lab)
    }

    fn apply(&self, m: Term<'a>, n: Term<'a>) -> Term<'a> {
        Kind::Apply(m, n).term(self.lab)
    }

    fn lambda(&self, param: Name, body: Term<'a>) -> Term<'a> {
        Kind::Lambda(Function { name: Name::UNUSED, param, body }).term(self.lab)
    }

    fn identity(&self) -> Term<'a> {
        self.lambda(X, self.var(X))
    }
}
