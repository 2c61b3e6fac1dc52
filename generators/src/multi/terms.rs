//! Random well-typed terms of either language.

use semoracle_machines::multi::Language::{ByName, ByValue};
use semoracle_machines::multi::{Kind, Language, Term, Type, Variable};
use semoracle_machines::{Lab, List, Name, deep};

use crate::Choices;

const VARIABLES: [Name; 3] = [Name::letter('x'), Name::letter('y'), Name::letter('f')];

/// After so many parts, each further one is `↑`. A function of hundreds of arguments would
/// otherwise multiply the parts at each call.
const MOST_PARTS: usize = 10_000;

/// What a term may have besides the forms of Λn.
#[derive(Clone, Copy)]
pub struct Features {
    pub boundaries: bool,
    pub addition: bool,
}

impl Features {
    pub const ALL: Features = Features { boundaries: true, addition: true };
    pub const BOUNDARIES: Features = Features { boundaries: true, addition: false };
}

pub type Scope<'a> = List<'a, Variable<'a>>;

#[derive(Clone, Copy)]
enum Form {
    Literal,
    Variable,
    Apply,
    Bind,
    Boundary,
    Add,
}

/// The forms of an argument that a context passes.
#[derive(Clone, Copy)]
enum Argument {
    Any,
    Function,
    ForeignFunction,
}

/// Which numerals terms get.
#[derive(Clone, Copy)]
pub enum Numerals {
    /// Each is new, and this was the last. A result then shows which numeral reached it.
    After(u64),
    /// So few that two terms often agree.
    ZeroOrOne,
}

/// A variable that has the wanted type once it is applied to so many arguments.
#[derive(Clone, Copy)]
struct Head<'a> {
    variable: Variable<'a>,
    arguments: usize,
}

pub struct Terms<'a, 'c, 'r> {
    lab: &'a Lab,
    pub choices: &'c mut Choices<'r>,
    pub features: Features,
    pub numerals: Numerals,
    /// How often, in percent, a leaf is `↑`.
    pub bottoms: u32,
    /// How often, in percent, a binder may hide another.
    shadowing: u32,
    /// The weight of a boundary among the forms.
    crossings: u32,
    parts_left: usize,
}

impl<'a, 'c, 'r> Terms<'a, 'c, 'r> {
    pub fn new(lab: &'a Lab, choices: &'c mut Choices<'r>, features: Features) -> Self {
        let bottoms = choices.swarm(&[15, 5, 35]);
        let shadowing = choices.swarm(&[10, 0, 50]);
        let crossings = choices.swarm(&[5, 2, 9]) * u32::from(features.boundaries);
        let numerals = Numerals::After(0);
        Terms {
            lab,
            choices,
            features,
            numerals,
            bottoms,
            shadowing,
            crossings,
            parts_left: MOST_PARTS,
        }
    }

    pub fn some_type(&mut self, depth: usize) -> Type<'a> {
        if depth == 0 || !self.choices.chance(30 + 15 * depth as u32) {
            return Type::Nat;
        }
        self.some_type(depth - 1).to(self.lab, self.some_type(depth - 1))
    }

    pub fn term(
        &mut self,
        language: Language,
        scope: Scope<'a>,
        ty: Type<'a>,
        size: usize,
    ) -> Term<'a> {
        if self.parts_left == 0 {
            return Kind::Bottom.term(self.lab);
        }
        self.parts_left -= 1;
        deep(|| self.any_form(language, scope, ty, size))
    }

    fn any_form(
        &mut self,
        language: Language,
        scope: Scope<'a>,
        ty: Type<'a>,
        size: usize,
    ) -> Term<'a> {
        let lab = self.lab;
        let is_nat = ty == Type::Nat;
        let large = u32::from(size > 2);
        let forms = [
            (if is_nat { 1 - large } else { 4 }, Form::Literal),
            (6 * u32::from(!scope.is_empty()), Form::Variable),
            (3 * large, Form::Apply),
            (2 * large, Form::Bind),
            (self.crossings * u32::from(size > 1), Form::Boundary),
            (2 * large * u32::from(is_nat && self.features.addition), Form::Add),
        ];
        // The sizes of the two parts, for a form that has two.
        let share = self.choices.between(1, size.max(3) - 2);
        let rest = size.saturating_sub(share + 1);
        match self.choices.weighted(&forms) {
            Form::Variable if let Some(call) = self.call(language, scope, ty, size, Self::term) => {
                call
            }
            Form::Literal | Form::Variable => self.literal(language, scope, ty, size, Self::term),
            Form::Apply => {
                let takes = self.some_type(2);
                let function = self.term(language, scope, takes.to(lab, ty), share.max(rest));
                let argument = self.term(language, scope, takes, share.min(rest));
                function.apply(lab, argument)
            }
            // A variable whose value is dropped shows which language evaluates it.
            Form::Bind => {
                let index = self.choices.below(scope.iter().count() + 1);
                let takes = match scope.iter().nth(index) {
                    Some(variable) => variable.ty,
                    None => self.some_type(2),
                };
                let x = Variable { name: self.binder(scope), language, ty: takes };
                let argument = self.term(language, scope, takes, share);
                let body = self.term(language, scope.push(lab, x), ty, rest);
                Kind::Lambda(x.name, Some(takes), body).term(lab).apply(lab, argument)
            }
            Form::Boundary => {
                let inner = self.term(language.other(), scope, ty, size - 1);
                Kind::Boundary(language, ty, inner).term(lab)
            }
            Form::Add => {
                let left = self.term(language, scope, ty, share);
                let right = self.term(language, scope, ty, rest);
                Kind::Add(left, right).term(lab)
            }
        }
    }

    /// A call-by-name term with no redex. It need not be η-long.
    pub fn normal_form(&mut self, scope: Scope<'a>, ty: Type<'a>, size: usize) -> Term<'a> {
        let part: Part<'a, 'c, 'r> = |terms, _, scope, ty, size| terms.normal_form(scope, ty, size);
        if ty == Type::Nat && size > 2 && self.features.addition && self.choices.chance(25) {
            let left = self.normal_form(scope, ty, size / 2);
            let right = self.normal_form(scope, ty, size / 2);
            return Kind::Add(left, right).term(self.lab);
        }
        let percent_calls = match ty {
            Type::Nat if size > 2 => 100,
            Type::Nat => 40,
            _ => 30,
        };
        if self.choices.chance(percent_calls)
            && let Some(call) = self.call(ByName, scope, ty, size, part)
        {
            return call;
        }
        self.literal(ByName, scope, ty, size, part)
    }

    /// `e`, applied until it has type `ℕ`.
    pub fn saturate(
        &mut self,
        language: Language,
        scope: Scope<'a>,
        e: Term<'a>,
        ty: Type<'a>,
        size: usize,
    ) -> Term<'a> {
        let share = size / ty.arguments().count().max(1);
        ty.arguments()
            .fold(e, |e, takes| e.apply(self.lab, self.argument(language, scope, takes, share)))
    }

    /// Often a plain function of either language, which is what tells most terms apart.
    pub fn argument(
        &mut self,
        language: Language,
        scope: Scope<'a>,
        ty: Type<'a>,
        size: usize,
    ) -> Term<'a> {
        let size = self.choices.between(1, size.max(1));
        let may_cross = self.features.boundaries && ty != Type::Nat;
        let forms = [
            (2, Argument::Any),
            (3, Argument::Function),
            (3 * u32::from(may_cross), Argument::ForeignFunction),
        ];
        match self.choices.weighted(&forms) {
            Argument::Any => self.term(language, scope, ty, size),
            Argument::Function => self.function(language, scope, ty, size),
            Argument::ForeignFunction => {
                let inner = self.function(language.other(), scope, ty, size);
                Kind::Boundary(language, ty, inner).term(self.lab)
            }
        }
    }

    /// Mostly a term that starts with a `λ` for each of its arguments.
    fn function(
        &mut self,
        language: Language,
        scope: Scope<'a>,
        ty: Type<'a>,
        size: usize,
    ) -> Term<'a> {
        match ty {
            Type::Arrow(_) => self.literal(language, scope, ty, size + 1, Self::function),
            _ if scope.is_empty() || self.choices.chance(20) => {
                self.literal(language, scope, ty, size, Self::term)
            }
            _ => self.term(language, scope, ty, size),
        }
    }

    /// `↑`, an abstraction or a numeral.
    fn literal(
        &mut self,
        language: Language,
        scope: Scope<'a>,
        ty: Type<'a>,
        size: usize,
        part: Part<'a, 'c, 'r>,
    ) -> Term<'a> {
        // In call by value, `↑` soon ends the run.
        let bottoms = self.bottoms / if language == ByValue { 3 } else { 1 };
        let kind = match ty {
            _ if size <= 2 && self.choices.chance(bottoms) => Kind::Bottom,
            Type::Arrow(&(takes, gives)) => {
                let x = Variable { name: self.binder(scope), language, ty: takes };
                let scope = scope.push(self.lab, x);
                let body = part(self, language, scope, gives, size.saturating_sub(1));
                Kind::Lambda(x.name, Some(takes), body)
            }
            _ => Kind::Number(self.numeral()),
        };
        kind.term(self.lab)
    }

    fn numeral(&mut self) -> u64 {
        match self.numerals {
            Numerals::After(last) => {
                let next = last.saturating_add(1);
                self.numerals = Numerals::After(next);
                next
            }
            Numerals::ZeroOrOne => self.choices.weighted(&[(4, 0), (1, 1)]),
        }
    }

    /// A variable, applied until it has type `ty`.
    fn call(
        &mut self,
        language: Language,
        scope: Scope<'a>,
        ty: Type<'a>,
        size: usize,
        part: Part<'a, 'c, 'r>,
    ) -> Option<Term<'a>> {
        let lab = self.lab;
        let heads = heads(scope, ty, size);
        if heads.is_empty() {
            return None;
        }
        let Head { variable, arguments } = self.choices.weighted(&heads);
        let mut call = Kind::Var(variable.name).term(lab);
        if variable.language != language {
            call = Kind::Boundary(language, variable.ty, call).term(lab);
        }
        // One argument gets all the size that is left, and each other a third of that.
        let spare = size.saturating_sub(arguments + 1);
        let largest = self.choices.below(arguments.max(1));
        for (index, takes) in variable.ty.arguments().take(arguments).enumerate() {
            let size = if index == largest { spare } else { spare / 3 };
            call = call.apply(lab, part(self, language, scope, takes, size));
        }
        Some(call)
    }

    /// Mostly a name that is not in scope, while there is one.
    fn binder(&mut self, scope: Scope<'a>) -> Name {
        let unused = VARIABLES.into_iter().find(|&x| scope.iter().all(|y| y.name != x));
        match unused {
            Some(x) if !self.choices.chance(self.shadowing) => x,
            _ => self.choices.pick(&VARIABLES),
        }
    }
}

/// The variables that a term of this type and size can start with, each with its weight.
fn heads<'a>(scope: Scope<'a>, ty: Type<'a>, size: usize) -> Vec<(u32, Head<'a>)> {
    let arity = ty.arguments().count();
    let mut heads = Vec::new();
    for (index, variable) in scope.iter().enumerate() {
        if scope.iter().take(index).any(|inner| inner.name == variable.name) {
            continue;
        }
        let Some(arguments) = variable.ty.arguments().count().checked_sub(arity) else { continue };
        if arguments > size {
            continue;
        }
        if variable.ty.arguments().skip(arguments).eq(ty.arguments()) {
            let weight = if size > 2 && arguments > 0 { 4 } else { 1 };
            heads.push((weight, Head { variable, arguments }));
        }
    }
    heads
}

/// How the parts of a term are drawn.
type Part<'a, 'c, 'r> =
    fn(&mut Terms<'a, 'c, 'r>, Language, Scope<'a>, Type<'a>, usize) -> Term<'a>;
