//! Contexts that use the permissions and free variables of two terms.

use semoracle_machines::sec::{Function, Kind, Permissions, Term};
use semoracle_machines::{Lab, List, Name};

use crate::Choices;

/// What contexts know of the terms that they are for.
pub struct Target {
    permissions: Vec<Permissions>,
    variables: Vec<Name>,
}

impl Target {
    pub fn new(lab: &Lab, [left, right]: &[Term<'_>; 2]) -> Target {
        let both = Kind::Apply(left, right).term(lab);
        // One that the terms may not mention tells whether they drop permissions.
        let permissions = both.permissions() | Permissions::letters(1 << 15);
        Target { permissions: permissions.each().collect(), variables: both.variables() }
    }

    pub fn context<'a>(&self, lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
        let mut contexts = Contexts { lab, choices, target: self };
        let hole = contexts.guarded(Kind::Var(Name::HOLE).term(lab));
        let mut body = contexts.calls(hole, List::EMPTY, 2);
        if contexts.choices.chance(20) {
            let r = Name::letter('r');
            let first = contexts.calls(Kind::Var(r).term(lab), List::EMPTY, 1);
            let second = contexts.calls(Kind::Var(r).term(lab), List::EMPTY, 1);
            body = bind(lab, r, body, bind(lab, Name::UNUSED, first, second));
        }
        for &x in &self.variables {
            body = bind(lab, x, contexts.function(List::EMPTY, 2), body);
        }
        body
    }
}

fn lambda<'a>(lab: &'a Lab, param: Name, body: Term<'a>) -> Term<'a> {
    Kind::Lambda(Function { name: Name::UNUSED, param, body }).term(lab)
}

fn bind<'a>(lab: &'a Lab, x: Name, value: Term<'a>, body: Term<'a>) -> Term<'a> {
    Kind::Apply(lambda(lab, x, body), value).term(lab)
}

/// The body of a function that a context supplies.
#[derive(Clone, Copy)]
enum Body {
    Variable,
    Fail,
    Test,
    Function,
    Calls,
}

struct Contexts<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    target: &'c Target,
}

impl<'a> Contexts<'a, '_, '_> {
    /// `body` under some frames and grants.
    fn guarded(&mut self, mut body: Term<'a>) -> Term<'a> {
        let count = self.choices.weighted(&[(5, 0), (3, 1), (1, 2), (1, 3)]);
        for _ in 0..count {
            let mut held = Permissions::NONE;
            for &permission in &self.target.permissions {
                if self.choices.chance(50) {
                    held = held | permission;
                }
            }
            let guard = if self.choices.chance(30) { Kind::Grant } else { Kind::Frame };
            body = guard(held, body).term(self.lab);
        }
        body
    }

    /// `subject`, applied to some functions, one after another.
    fn calls(&mut self, mut subject: Term<'a>, scope: List<'a, Name>, depth: usize) -> Term<'a> {
        for _ in 0..self.choices.between(0, 2 * depth + 1) {
            let argument = self.function(scope, depth);
            subject = self.guarded(Kind::Apply(subject, argument).term(self.lab));
        }
        subject
    }

    fn function(&mut self, scope: List<'a, Name>, depth: usize) -> Term<'a> {
        let param = Name::letter(['x', 'y', 'z'][depth % 3]);
        lambda(self.lab, param, self.body(scope.push(self.lab, param), depth))
    }

    fn body(&mut self, scope: List<'a, Name>, depth: usize) -> Term<'a> {
        let lab = self.lab;
        let nested = u32::from(depth > 0);
        let index = self.choices.below(scope.iter().count());
        let variable = scope.iter().nth(index).map_or(Kind::Fail, Kind::Var).term(lab);
        let fail = Kind::Fail.term(lab);
        let forms = [
            (5, Body::Variable),
            (2, Body::Fail),
            (4, Body::Test),
            (3 * nested, Body::Function),
            (2 * nested, Body::Calls),
        ];
        match self.choices.weighted(&forms) {
            Body::Variable => variable,
            Body::Fail => fail,
            Body::Test => {
                let (yes, no) =
                    if self.choices.chance(50) { (fail, variable) } else { (variable, fail) };
                Kind::Test(self.choices.pick(&self.target.permissions), yes, no).term(lab)
            }
            Body::Function => self.function(scope, depth - 1),
            Body::Calls => self.calls(variable, scope, depth - 1),
        }
    }
}
