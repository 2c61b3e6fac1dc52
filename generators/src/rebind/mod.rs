//! Programs of λc, λr and λd, and the expressions that the four extensions build on.

mod contexts;
mod terms;
mod types;

use semoracle_machines::Lab;
use semoracle_machines::rebind::parse::Dialect;
use semoracle_machines::rebind::typing::{Checker, Scope};
use semoracle_machines::rebind::{Binder, Kind, Program, Shape, Side, Term, Type};

pub use contexts::Target;
pub use terms::Terms;

use crate::Choices;

/// The percentage of programs that are untyped, where both kinds will do.
pub const UNTYPED: u32 = 15;

/// A program, mostly well typed.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let is_typed = !choices.chance(UNTYPED);
    let mut terms = Terms::new(lab, choices, Dialect::Rebind).with_noise(!is_typed);
    let ty = terms.some_type();
    Program { term: terms.computation(Scope::EMPTY, ty), is_typed }
}

/// A well-typed program of type `int`.
pub fn integer<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    Program {
        term: Terms::new(lab, choices, Dialect::Rebind).computation(Scope::EMPTY, Type::INT),
        is_typed: true,
    }
}

/// A well-typed program whose leading `λ`s, if any, stand for a `Γ`.
pub fn open<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let mut terms = Terms::new(lab, choices, Dialect::Rebind);
    let ty = terms.some_type();
    let assumed = terms.some_type();
    let gamma = if terms.choices.chance(30) { Some(terms.binder(assumed)) } else { None };
    let body = terms.computation(Scope::of(lab, gamma.copied().as_slice()), ty);
    Program { term: gamma.map_or(body, |x| Kind::Lambda(x, body).term(lab)), is_typed: true }
}

/// `C[e]` and `C[e′]`, both of type `int`.
pub fn neighbours<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> [Program<'a>; 2] {
    let mut terms = Terms::new(lab, choices, Dialect::Rebind);
    let first = terms.computation(Scope::EMPTY, Type::INT);
    [first, terms.vary(Scope::EMPTY, first)].map(|term| Program { term, is_typed: true })
}

impl<'a> Terms<'a, '_, '_> {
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
