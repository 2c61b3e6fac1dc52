//! Programs of λc, λr and λd, and the expressions that the four extensions build on.

pub mod annotated;
mod contexts;
mod large;
pub(crate) mod tail;
mod terms;
mod types;

use semoracle_machines::Lab;
use semoracle_machines::rebind::parse::Dialect;
use semoracle_machines::rebind::typing::{Checker, Scope};
use semoracle_machines::rebind::{Binder, Kind, Program, Shape, Side, Term, Type};

pub use contexts::Target;
pub use tail::{Reach, Tail};
pub use terms::Terms;

use crate::Choices;

/// The percentage of programs that are untyped, where both kinds will do.
pub const UNTYPED: u32 = 15;

/// A program, mostly well typed.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach) -> Program<'a> {
    let mut terms = Terms::of_program(lab, choices, Dialect::Rebind, reach, UNTYPED);
    let ty = terms.some_type();
    let term = terms.perhaps_large(Scope::EMPTY, |terms, scope| terms.computation(scope, ty));
    Program { term, is_typed: terms.noise == 0 }
}

/// A well-typed program of type `int`.
pub fn integer<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach) -> Program<'a> {
    let term = Terms::of_program(lab, choices, Dialect::Rebind, reach, 0).integer();
    Program { term, is_typed: true }
}

/// A well-typed program whose leading `λ`s, if any, stand for a `Γ`.
pub fn open<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let mut terms = Terms::of_program(lab, choices, Dialect::Rebind, Reach::Short, 0);
    let ty = terms.some_type();
    let assumptions = terms.choices.weighted(&[(14, 0), (4, 1), (1, 2), (1, 4)]);
    terms.assuming(assumptions, |terms, scope| {
        terms.perhaps_large(scope, |terms, scope| terms.computation(scope, ty))
    })
}

/// `let z = v in e` under a `Γ`, where `v` is a value of λc.
pub fn substitution<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let mut terms = Terms::new(lab, choices, Dialect::Rebind);
    let assumptions = terms.choices.below(4);
    terms.assuming(assumptions, |terms, scope| {
        let bound_type = terms.some_type();
        let v = terms.constructed(scope, bound_type);
        let ty = terms.some_type();
        terms.bind(scope, bound_type, v, |terms, scope| terms.computation(scope, ty))
    })
}

/// A value of λd under a `Γ`.
pub fn open_value<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let mut terms = Terms::new(lab, choices, Dialect::Rebind);
    let assumptions = terms.choices.below(4);
    let size = terms.choices.between(2, 24);
    let ty = terms.some_type();
    terms.assuming(assumptions, |terms, scope| terms.delayed_value(scope, ty, size))
}

/// `C[e]` and `C[e′]`, both of type `int`.
pub fn neighbours<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> [Program<'a>; 2] {
    let mut terms = Terms::of_program(lab, choices, Dialect::Rebind, Reach::Short, 0);
    let first = terms.integer();
    [first, terms.vary(Scope::EMPTY, first)].map(|term| Program { term, is_typed: true })
}

/// A form of the values of λr and λd.
#[derive(Clone, Copy)]
enum ValueForm {
    Constructor,
    Variable,
    Let,
    Letrec,
}

impl<'a> Terms<'a, '_, '_> {
    /// What `ordinary` makes, which in a large case is paired with the key of the large part.
    pub(crate) fn perhaps_large(
        &mut self,
        scope: Scope<'a>,
        mut ordinary: impl FnMut(&mut Self, Scope<'a>) -> Term<'a>,
    ) -> Term<'a> {
        match self.tail {
            Some(tail) => self.large(scope, tail, &mut ordinary),
            None => ordinary(self, scope),
        }
    }

    fn integer(&mut self) -> Term<'a> {
        let term =
            self.perhaps_large(Scope::EMPTY, |this, scope| this.computation(scope, Type::INT));
        if self.tail.is_none() {
            return term;
        }
        let side = self.choices.weighted(&[(3, Side::First), (1, Side::Second)]);
        Kind::Project(side, term).term(self.lab)
    }

    /// `body` under so many `λ`s.
    fn assuming(
        &mut self,
        count: usize,
        body: impl FnOnce(&mut Self, Scope<'a>) -> Term<'a>,
    ) -> Program<'a> {
        let lab = self.lab;
        let mut gamma = Scope::EMPTY;
        for _ in 0..count {
            let ty = self.some_type();
            gamma = gamma.push(lab, *self.binder(ty));
        }
        let body = body(self, gamma);
        let term = gamma.iter().fold(body, |body, x| Kind::Lambda(lab.alloc(x), body).term(lab));
        Program { term, is_typed: true }
    }

    /// A value of λc.
    fn constructed(&mut self, scope: Scope<'a>, ty: Type<'a>) -> Term<'a> {
        if let Shape::Product(a, b) = ty.shape() {
            return Kind::Pair(self.constructed(scope, a), self.constructed(scope, b))
                .term(self.lab);
        }
        let size = self.choices.below(5);
        self.introduce(scope, ty, size)
    }

    /// A value of λd, which may have bindings and variables.
    fn delayed_value(&mut self, scope: Scope<'a>, ty: Type<'a>, size: usize) -> Term<'a> {
        let lab = self.lab;
        let binds = u32::from(size > 1);
        let form = self.choices.weighted(&[
            (3, ValueForm::Constructor),
            (if ty.size() > 1 { 2 } else { 1 }, ValueForm::Variable),
            (5 * binds, ValueForm::Let),
            (3 * binds, ValueForm::Letrec),
        ]);
        let (left, right) = self.split(size.saturating_sub(1));
        match (form, ty.shape()) {
            (ValueForm::Let, _) => {
                let bound_type = self.some_type();
                let bound = self.delayed_value(scope, bound_type, left);
                self.bind(scope, bound_type, bound, |this, scope| {
                    this.delayed_value(scope, ty, right)
                })
            }
            (ValueForm::Letrec, _) => {
                let own = self.function_type();
                let z = self.binder(own);
                let inner = scope.push(lab, *z);
                let function = self.introduce(inner, own, left.min(4));
                Kind::Letrec(z, function, self.delayed_value(inner, ty, right)).term(lab)
            }
            (ValueForm::Variable, _)
                if let Some((z, _)) = self.source(scope, |found| found == ty) =>
            {
                z
            }
            (_, Shape::Product(a, b)) => {
                Kind::Pair(self.delayed_value(scope, a, left), self.delayed_value(scope, b, right))
                    .term(lab)
            }
            _ => self.introduce(scope, ty, left.min(4)),
        }
    }

    /// An expression that has work to do before it is a value.
    pub fn computation(&mut self, scope: Scope<'a>, ty: Type<'a>) -> Term<'a> {
        let size = self.choices.between(4, 30);
        let bound_type = self.some_type();
        let bound = self.term(scope, bound_type, size / 4);
        self.bind(scope, bound_type, bound, |this, scope| {
            if this.choices.chance(50) {
                return this.use_variable(scope, ty, size);
            }
            let takes = this.some_type();
            let function = this.term(scope, Shape::Function(takes, ty).ty(this.lab), size / 2 + 2);
            Kind::Apply(function, this.term(scope, takes, size / 4)).term(this.lab)
        })
    }

    /// `e` with another expression of the same type in place of one of its parts.
    fn vary(&mut self, scope: Scope<'a>, e: Term<'a>) -> Term<'a> {
        let lab = self.lab;
        let type_of = |e| Checker::new(lab).infer(scope, e).ok().map(|(ty, _)| ty);
        if e.size() == 1 || e.size() < 8 && self.choices.chance(40) {
            return type_of(e).map_or(e, |ty| self.term(scope, ty, e.size()));
        }
        let binder = match e.kind {
            Kind::Let(z, bound, _) => Some(Binder { ty: type_of(bound), ..*z }),
            kind => kind.binder().copied(),
        };
        // The function of a `letrec` must stay a λ.
        let side = match e.kind {
            Kind::Letrec(..) => Side::Second,
            _ => self.choices.pick(&[Side::First, Side::Second]),
        };
        let has_one_part = matches!(e.kind, Kind::Project(..) | Kind::Lambda(..));
        let chosen = if has_one_part { Side::First } else { side };
        let mut current = Side::First;
        let varied = e.kind.map(|is_under, part| {
            let is_chosen = current == chosen;
            current = Side::Second;
            let scope = binder.filter(|_| is_under).map_or(scope, |z| scope.push(lab, z));
            if is_chosen { self.vary(scope, part) } else { part }
        });
        varied.term(lab)
    }
}
