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
            let (r, scope) = (Name::letter('r'), List::EMPTY);
            let [first, second] =
                [(); 2].map(|()| contexts.calls(Kind::Var(r).term(lab), scope, 1));
            body = bind(lab, r, body, bind(lab, Name::UNUSED, first, second));
        }
        self.variables
            .iter()
            .fold(body, |body, &x| bind(lab, x, contexts.function(List::EMPTY, 2), body))
    }
}

fn lambda<'a>(lab: &'a Lab, param: Name, body: Term<'a>) -> Term<'a> {
    Kind::Lambda(Function { name: Name::UNUSED, param, body }).term(lab)
}

fn bind<'a>(lab: &'a Lab, x: Name, value: Term<'a>, body: Term<'a>) -> Term<'a> {
    Kind::Apply(lambda(lab, x, body), value).term(lab)
}

struct Contexts<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    target: &'c Target,
}

impl<'a> Contexts<'a, '_, '_> {
    /// `body` under some frames and grants.
    fn guarded(&mut self, body: Term<'a>) -> Term<'a> {
        (0..self.choices.weighted(&[(5, 0), (3, 1), (1, 2), (1, 3)])).fold(body, |body, _| {
            let held = self.target.permissions.iter().filter(|_| self.choices.chance(50));
            let held = held.fold(Permissions::NONE, |all, &one| all | one);
            if self.choices.chance(30) { Kind::Grant(held, body) } else { Kind::Frame(held, body) }
                .term(self.lab)
        })
    }

    fn calls(&mut self, subject: Term<'a>, scope: List<'a, Name>, depth: usize) -> Term<'a> {
        (0..self.choices.between(0, 2 * depth + 1)).fold(subject, |subject, _| {
            let argument = self.function(scope, depth);
            self.guarded(Kind::Apply(subject, argument).term(self.lab))
        })
    }

    fn function(&mut self, scope: List<'a, Name>, depth: usize) -> Term<'a> {
        let param = Name::letter(['x', 'y', 'z'][depth % 3]);
        lambda(self.lab, param, self.body(scope.push(self.lab, param), depth))
    }

    fn body(&mut self, scope: List<'a, Name>, depth: usize) -> Term<'a> {
        let (lab, nested) = (self.lab, u32::from(depth > 0));
        let index = self.choices.below(scope.iter().count());
        let (variable, fail) =
            (scope.iter().nth(index).map_or(Kind::Fail, Kind::Var).term(lab), Kind::Fail.term(lab));
        match self.choices.weighted(&[(5, 0), (2, 1), (4, 2), (3 * nested, 3), (2 * nested, 4)]) {
            0 => variable,
            1 => fail,
            2 => {
                let (yes, no) =
                    if self.choices.chance(50) { (fail, variable) } else { (variable, fail) };
                Kind::Test(self.choices.pick(&self.target.permissions), yes, no).term(lab)
            }
            3 => self.function(scope, depth - 1),
            _ => self.calls(variable, scope, depth - 1),
        }
    }
}
