//! Random well-typed terms of either language.

use semoracle_machines::multi::Language::{ByName, ByValue};
use semoracle_machines::multi::{Kind, Language, Term, Type};
use semoracle_machines::{Lab, List, Name};

use crate::Choices;

const VARIABLES: [Name; 3] = [Name::letter('x'), Name::letter('y'), Name::letter('f')];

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

pub type Scope<'a> = List<'a, (Name, Language, Type<'a>)>;

#[derive(Clone, Copy)]
enum Form {
    Literal,
    Variable,
    Apply,
    Bind,
    Boundary,
    Add,
}

pub struct Terms<'a, 'c, 'r> {
    lab: &'a Lab,
    pub choices: &'c mut Choices<'r>,
    features: Features,
    /// How many numerals there are to choose from. With none, each is `next_numeral`.
    pub numerals: usize,
    pub next_numeral: u64,
    /// How often, in percent, a leaf is `↑`, and a binder hides another.
    bottoms: u32,
    shadowing: u32,
    crossings: u32,
}

impl<'a, 'c, 'r> Terms<'a, 'c, 'r> {
    pub fn new(lab: &'a Lab, choices: &'c mut Choices<'r>, features: Features) -> Self {
        let (bottoms, shadowing) = (choices.swarm(&[15, 5, 35]), choices.swarm(&[10, 0, 50]));
        let crossings = choices.swarm(&[5, 2, 9]) * u32::from(features.boundaries);
        Terms {
            lab,
            choices,
            features,
            numerals: 0,
            next_numeral: 0,
            bottoms,
            shadowing,
            crossings,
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
        let (lab, is_nat) = (self.lab, ty == Type::Nat);
        let large = u32::from(size > 2);
        let forms = [
            (if is_nat { 1 - large } else { 4 }, Form::Literal),
            (6 * u32::from(!scope.is_empty()), Form::Variable),
            (3 * large, Form::Apply),
            (2 * large, Form::Bind),
            (self.crossings * u32::from(size > 1), Form::Boundary),
            (2 * large * u32::from(is_nat && self.features.addition), Form::Add),
        ];
        let share = self.choices.between(1, size.max(3) - 2);
        let rest = size.saturating_sub(share + 1);
        match self.choices.weighted(&forms) {
            Form::Variable if let Some(call) = self.call(language, scope, ty, size, Self::term) => {
                call
            }
            Form::Literal | Form::Variable => self.literal(language, scope, ty, size, Self::term),
            Form::Apply => {
                let takes = self.some_type(2);
                self.term(language, scope, takes.to(lab, ty), share.max(rest))
                    .apply(lab, self.term(language, scope, takes, share.min(rest)))
            }
            // A variable whose value is dropped shows which language evaluates it.
            Form::Bind => {
                let index = self.choices.below(scope.iter().count() + 1);
                let takes =
                    scope.iter().nth(index).map_or_else(|| self.some_type(2), |(_, _, ty)| ty);
                let (x, argument) = (self.binder(scope), self.term(language, scope, takes, share));
                Kind::Lambda(
                    x,
                    Some(takes),
                    self.term(language, scope.push(lab, (x, language, takes)), ty, rest),
                )
                .term(lab)
                .apply(lab, argument)
            }
            Form::Boundary => {
                Kind::Boundary(language, ty, self.term(language.other(), scope, ty, size - 1))
                    .term(lab)
            }
            Form::Add => Kind::Add(
                self.term(language, scope, ty, share),
                self.term(language, scope, ty, rest),
            )
            .term(lab),
        }
    }

    /// A call-by-name term with no redex. It need not be η-long.
    pub fn normal_form(&mut self, scope: Scope<'a>, ty: Type<'a>, size: usize) -> Term<'a> {
        let part: Part<'a, 'c, 'r> = |terms, _, scope, ty, size| terms.normal_form(scope, ty, size);
        if ty == Type::Nat && size > 2 && self.features.addition && self.choices.chance(25) {
            return Kind::Add(
                self.normal_form(scope, ty, size / 2),
                self.normal_form(scope, ty, size / 2),
            )
            .term(self.lab);
        }
        let calls = if ty != Type::Nat {
            30
        } else if size > 2 {
            100
        } else {
            40
        };
        let call = self.choices.chance(calls).then(|| self.call(ByName, scope, ty, size, part));
        call.flatten().unwrap_or_else(|| self.literal(ByName, scope, ty, size, part))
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
        match self.choices.weighted(&[
            (2, 0),
            (3, 1),
            (3 * u32::from(self.features.boundaries && ty != Type::Nat), 2),
        ]) {
            0 => self.term(language, scope, ty, size),
            1 => self.function(language, scope, ty, size),
            _ => Kind::Boundary(language, ty, self.function(language.other(), scope, ty, size))
                .term(self.lab),
        }
    }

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
                let x = self.binder(scope);
                Kind::Lambda(
                    x,
                    Some(takes),
                    part(
                        self,
                        language,
                        scope.push(self.lab, (x, language, takes)),
                        gives,
                        size.saturating_sub(1),
                    ),
                )
            }
            _ if self.numerals > 0 => {
                Kind::Number(self.choices.weighted(&[(4, 0), (1, self.numerals as u64 - 1)]))
            }
            _ => {
                self.next_numeral += 1;
                Kind::Number(self.next_numeral)
            }
        };
        kind.term(self.lab)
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
        let (lab, wanted) = (self.lab, ty.arguments().count());
        let is_visible = |index, x| scope.iter().position(|(y, ..)| y == x) == Some(index);
        let fitting = scope.iter().enumerate().filter_map(|(index, (x, own, of_x))| {
            let taken = of_x.arguments().count().checked_sub(wanted)?;
            let fits = is_visible(index, x)
                && taken <= size
                && of_x.arguments().skip(taken).eq(ty.arguments());
            fits.then_some((if size > 2 && taken > 0 { 4 } else { 1 }, (x, own, of_x, taken)))
        });
        let fitting: Vec<_> = fitting.collect();
        let (x, own, of_x, taken) =
            (!fitting.is_empty()).then(|| self.choices.weighted(&fitting))?;
        let variable = Kind::Var(x).term(lab);
        let head = if own == language {
            variable
        } else {
            Kind::Boundary(language, of_x, variable).term(lab)
        };
        let (left, large) = (size.saturating_sub(taken + 1), self.choices.below(taken.max(1)));
        Some(of_x.arguments().take(taken).enumerate().fold(head, |call, (index, takes)| {
            call.apply(
                lab,
                part(self, language, scope, takes, if index == large { left } else { left / 3 }),
            )
        }))
    }

    fn binder(&mut self, scope: Scope<'a>) -> Name {
        let unused = VARIABLES.into_iter().find(|&x| scope.iter().all(|(y, ..)| y != x));
        unused
            .filter(|_| !self.choices.chance(self.shadowing))
            .unwrap_or_else(|| self.choices.pick(&VARIABLES))
    }
}

/// How the parts of a term are drawn.
type Part<'a, 'c, 'r> =
    fn(&mut Terms<'a, 'c, 'r>, Language, Scope<'a>, Type<'a>, usize) -> Term<'a>;
