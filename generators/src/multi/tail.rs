//! The few programs that are far wider, deeper or longer-running than the rest.
//!
//! Their parts are random terms. Those rarely have `↑`, which would end most large runs early.

use semoracle_machines::multi::Language::{ByName, ByValue};
use semoracle_machines::multi::{Kind, Language, Program, Term, Type, Variable};
use semoracle_machines::{Lab, List, Name, deep};

use super::cross;
use super::terms::{Features, Numerals, Terms};
use crate::Choices;

/// How often a program is large, and how large it may be.
#[derive(Clone, Copy)]
pub struct Tail {
    pub(super) once_in: u32,
    most_parameters: usize,
    most_layers: usize,
    has_loops: bool,
}

impl Tail {
    /// For checks that only run a program.
    pub const LONG: Tail =
        Tail { once_in: 45, most_parameters: 64, most_layers: 200, has_loops: true };
    /// For checks that inspect every state, or that run a translation by substitution.
    pub const SHORT: Tail =
        Tail { once_in: 25, most_parameters: 20, most_layers: 40, has_loops: false };
}

/// About how many steps of `reduction` a loop takes.
const FEWEST_STEPS: usize = 500;
const MOST_STEPS: usize = 4_000;

/// A loop over functions builds a closure in each round, and more would not fit a search.
const MOST_ROTATIONS: usize = 250;

#[derive(Clone, Copy)]
enum Shape {
    LargeNumerals,
    Wide,
    Deep,
    Loop,
}

/// One level of a deep term, around the rest `•`.
#[derive(Clone, Copy)]
enum Layer {
    /// `NV[ℕ] •` or `VN[ℕ] •`.
    Boundary,
    /// `(λv. •) e`.
    Binding,
    /// `(λp0 ... pn. pi) e0 ... • ... en`.
    Argument,
    /// `• + e` or `e + •`.
    Sum,
}

pub fn program<'a>(
    lab: &'a Lab,
    choices: &mut Choices<'_>,
    features: Features,
    tail: Tail,
) -> Program<'a> {
    let shape = choices.weighted(&[
        (3, Shape::LargeNumerals),
        (3, Shape::Wide),
        (4, Shape::Deep),
        (u32::from(tail.has_loops), Shape::Loop),
    ]);
    let size = match shape {
        Shape::LargeNumerals => choices.between(8, 64),
        Shape::Wide => choices.spread(8, tail.most_parameters),
        Shape::Deep => choices.spread(25, tail.most_layers),
        Shape::Loop => choices.spread(FEWEST_STEPS, MOST_STEPS),
    };
    let mut terms = Terms::new(lab, choices, features);
    terms.bottoms = 0;
    let mut large = Large { lab, terms, variables: Vec::new() };
    let language = large.language();
    let term = match shape {
        Shape::LargeNumerals => large.with_numerals_of(language, size),
        Shape::Wide => large.wide(language, size),
        Shape::Deep => large.deep(language, size, None),
        Shape::Loop => large.long_running(language, size),
    };
    Program::ground(cross(lab, language, ByName, Type::Nat, term))
}

/// Each of its terms has type `ℕ`, unless it is said to have another.
struct Large<'a, 'c, 'r> {
    lab: &'a Lab,
    terms: Terms<'a, 'c, 'r>,
    /// What the layers so far bind, from the outside in.
    variables: Vec<Variable<'a>>,
}

impl<'a> Large<'a, '_, '_> {
    /// An ordinary term, whose numerals are on both sides of the largest that has so many bits.
    fn with_numerals_of(&mut self, language: Language, bits: usize) -> Term<'a> {
        let largest = u64::MAX >> (64 - bits);
        self.terms.numerals = Numerals::After(largest - self.terms.choices.below(4) as u64);
        let size = self.terms.choices.between(4, 30);
        self.terms.term(language, List::EMPTY, Type::Nat, size)
    }

    /// A call of a function that uses any one of its parameters. One argument may be `↑`.
    fn wide(&mut self, language: Language, width: usize) -> Term<'a> {
        let used = self.terms.choices.below(width);
        let failing = self.terms.choices.chance(40).then(|| self.terms.choices.below(width));
        let types: Vec<_> = (0..width).map(|_| self.small_type()).collect();
        let mut call = self.projection(language, &types, used);
        for (index, &ty) in types.iter().enumerate() {
            let argument = if failing == Some(index) {
                Kind::Bottom.term(self.lab)
            } else {
                self.small_term(language, ty)
            };
            call = call.apply(self.lab, argument);
        }
        call
    }

    /// `λp0 ... pn. pi ...`, which may cross a boundary or two on its way to `language`.
    fn projection(&mut self, language: Language, types: &[Type<'a>], used: usize) -> Term<'a> {
        let lab = self.lab;
        let home = self.language();
        let parameter = |index: usize| Name::letter('p').numbered(index as u32);
        let variable = Variable { name: parameter(used), language: home, ty: types[used] };
        let mut function = self.use_of(home, variable);
        let mut ty = Type::Nat;
        for (index, &takes) in types.iter().enumerate().rev() {
            function = Kind::Lambda(parameter(index), Some(takes), function).term(lab);
            ty = takes.to(lab, ty);
        }
        let detour = if self.terms.choices.chance(25) { home.other() } else { home };
        cross(lab, detour, language, ty, cross(lab, home, detour, ty, function))
    }

    /// Layers around a use of `core`, or else of any variable that they bind. One kind of layer is
    /// often by far the commonest, so that it alone gets deep.
    fn deep(&mut self, language: Language, depth: usize, core: Option<Variable<'a>>) -> Term<'a> {
        let mut layers = [
            (1, Layer::Boundary),
            (1, Layer::Binding),
            (1, Layer::Argument),
            (u32::from(self.terms.features.addition), Layer::Sum),
        ];
        let commonest = self.terms.choices.weighted(&[(2, 0), (3, 1), (1, 2), (1, 3)]);
        layers[commonest].0 *= self.terms.choices.pick(&[40, 40, 2]);
        self.layers(language, depth, &layers, core)
    }

    fn layers(
        &mut self,
        language: Language,
        depth: usize,
        layers: &[(u32, Layer)],
        core: Option<Variable<'a>>,
    ) -> Term<'a> {
        let lab = self.lab;
        if depth == 0 {
            return match core.or_else(|| self.some_variable()) {
                Some(variable) => self.use_of(language, variable),
                None => self.small_term(language, Type::Nat),
            };
        }
        let rest =
            |large: &mut Self, language| deep(|| large.layers(language, depth - 1, layers, core));
        match self.terms.choices.weighted(layers) {
            Layer::Boundary => {
                Kind::Boundary(language, Type::Nat, rest(self, language.other())).term(lab)
            }
            Layer::Binding => {
                let name = Name::letter('v').numbered(self.variables.len() as u32);
                let ty = self.small_type();
                let bound = self.small_term(language, ty);
                self.variables.push(Variable { name, language, ty });
                let body = rest(self, language);
                self.variables.pop();
                Kind::Lambda(name, Some(ty), body).term(lab).apply(lab, bound)
            }
            Layer::Argument => {
                let width = self.terms.choices.weighted(&[(3, 1), (1, 2)]);
                let used = self.terms.choices.below(width);
                let mut call = self.projection(language, &[Type::Nat; 2][..width], used);
                for index in 0..width {
                    let argument = if index == used {
                        rest(self, language)
                    } else {
                        self.small_term(language, Type::Nat)
                    };
                    call = call.apply(lab, argument);
                }
                call
            }
            Layer::Sum => {
                let other = self.small_term(language, Type::Nat);
                let inner = rest(self, language);
                let is_first = self.terms.choices.chance(50);
                if is_first { Kind::Add(inner, other) } else { Kind::Add(other, inner) }.term(lab)
            }
        }
    }

    /// A step function, iterated by Church numerals. Its state is a number, or a function whose
    /// arguments it rotates, so that the result depends on the number of rounds.
    fn long_running(&mut self, language: Language, steps: usize) -> Term<'a> {
        let lab = self.lab;
        let arity = self.terms.choices.weighted(&[(4, 0), (1, 2), (1, 3)]);
        let ty = (0..arity).fold(Type::Nat, |gives, _| Type::Nat.to(lab, gives));
        let state = Variable { name: Name::letter('s'), language, ty };
        let (body, most_rounds) = if arity == 0 {
            let depth = self.terms.choices.below(4);
            (self.deep(language, depth, Some(state)), steps)
        } else {
            (rotation(lab, state.name, arity), MOST_ROTATIONS)
        };
        let rounds = (steps / (2 + body.size() / 2)).clamp(1, most_rounds);
        let step = Kind::Lambda(state.name, Some(ty), body).term(lab);
        let iterated = self.iterate(step, ty, rounds);
        let start = self.small_term(language, ty);
        self.terms.saturate(language, List::EMPTY, iterated.apply(lab, start), ty, 2 * arity)
    }

    /// `(λt. m (t (... (t step)))) n`, of type `ty → ty`, where the numerals make about `rounds`.
    fn iterate(&mut self, step: Term<'a>, ty: Type<'a>, rounds: usize) -> Term<'a> {
        let lab = self.lab;
        let base = self.terms.choices.between(2, 5);
        let exponent = rounds.ilog(base);
        let t = Name::letter('t');
        let power = (0..exponent).fold(step, |f, _| Kind::Var(t).term(lab).apply(lab, f));
        let body = church_numeral(lab, ty, rounds / base.pow(exponent)).apply(lab, power);
        Kind::Lambda(t, None, body).term(lab).apply(lab, church_numeral(lab, ty, base))
    }

    /// `variable`, applied to all its arguments.
    fn use_of(&mut self, language: Language, variable: Variable<'a>) -> Term<'a> {
        let x = Kind::Var(variable.name).term(self.lab);
        let x = cross(self.lab, variable.language, language, variable.ty, x);
        self.terms.saturate(language, List::EMPTY, x, variable.ty, 2)
    }

    /// Any variable of the layers, and often the one that is furthest out.
    fn some_variable(&mut self) -> Option<Variable<'a>> {
        let &outermost = self.variables.first()?;
        let is_any = self.terms.choices.chance(50);
        Some(if is_any { self.terms.choices.pick(&self.variables) } else { outermost })
    }

    fn small_term(&mut self, language: Language, ty: Type<'a>) -> Term<'a> {
        let size = self.terms.choices.weighted(&[(12, 1), (2, 3), (1, 6)]);
        let visible = if size > 1 { self.some_variable() } else { None };
        self.terms.term(language, List::of(self.lab, visible.as_slice()), ty, size)
    }

    fn small_type(&mut self) -> Type<'a> {
        if self.terms.choices.chance(15) { self.terms.some_type(2) } else { Type::Nat }
    }

    fn language(&mut self) -> Language {
        self.terms.choices.pick(&[ByName, ByValue])
    }
}

/// `λf. λx. f (... (f x))`.
fn church_numeral<'a>(lab: &'a Lab, ty: Type<'a>, count: usize) -> Term<'a> {
    let f = Name::letter('f');
    let x = Name::letter('x');
    let body = (0..count).fold(Kind::Var(x).term(lab), |e, _| Kind::Var(f).term(lab).apply(lab, e));
    Kind::Lambda(f, Some(ty.to(lab, ty)), Kind::Lambda(x, Some(ty), body).term(lab)).term(lab)
}

/// `λp0 ... pn. function p1 ... pn p0`.
fn rotation(lab: &Lab, function: Name, arity: usize) -> Term<'_> {
    let parameter = |index: usize| Name::letter('p').numbered((index % arity) as u32);
    let arguments = (1..=arity).map(|index| Kind::Var(parameter(index)).term(lab));
    let call = arguments.fold(Kind::Var(function).term(lab), |call, x| call.apply(lab, x));
    (0..arity).rfold(call, |e, index| Kind::Lambda(parameter(index), Some(Type::Nat), e).term(lab))
}
