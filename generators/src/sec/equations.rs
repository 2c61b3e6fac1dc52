//! The left-hand sides of the equations of appendix B.1, in random contexts.

use semoracle_machines::sec::{Function, Kind, Program, Term};
use semoracle_machines::{Lab, Name};

use super::{Scope, Terms, VARIABLES};
use crate::Choices;

#[derive(Clone, Copy)]
pub enum Equation {
    FrameFrameAppl,
    FrameFrame,
    FrameGrant,
    FrameGrantFrame,
    FrameTestThen,
    FrameTestElse,
}

impl Equation {
    /// A closed term with an instance of the left-hand side somewhere inside.
    pub fn in_context<'a>(self, lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        let depth = choices.between(0, 5);
        let mut terms = Terms::new(lab, choices, true);
        // A context sees only whether the program ends, so tests must often guard a failure.
        terms.failures = 30;
        Program::Term(terms.context(self, Scope::default(), depth))
    }
}

impl<'a> Terms<'a, '_, '_> {
    fn context(&mut self, equation: Equation, scope: Scope, depth: usize) -> Term<'a> {
        let Some(depth) = depth.checked_sub(1) else { return self.instance(equation, scope) };
        let lab = self.lab;
        let kind = match self.choices.weighted(&[(4, 0), (3, 1), (1, 2), (1, 3), (2, 4), (1, 5)]) {
            0 => Kind::Frame(self.held(), self.context(equation, scope, depth)),
            1 => Kind::Grant(self.wanted(), self.context(equation, scope, depth)),
            2 => Kind::Apply(self.context(equation, scope, depth), self.function(scope, 4)),
            3 => Kind::Apply(self.function(scope, 5), self.context(equation, scope, depth)),
            form => {
                let body = self.context(equation, Scope(scope.0 | 1), depth);
                let binder =
                    Kind::Lambda(Function { name: Name::UNUSED, param: VARIABLES[0], body })
                        .term(lab);
                let other = self.function(scope, 6);
                if form == 4 { Kind::Apply(binder, other) } else { Kind::Apply(other, binder) }
            }
        };
        kind.term(lab)
    }

    fn instance(&mut self, equation: Equation, scope: Scope) -> Term<'a> {
        let lab = self.lab;
        let (r1, r2, r3) = (self.held(), self.wanted(), self.held());
        let frame = |r, m| Kind::Frame(r, m).term(lab);
        let grant = |r, m| Kind::Grant(r, m).term(lab);
        let mut e = || {
            let budget = self.choices.between(1, 7);
            if self.choices.chance(40) {
                self.test(scope, budget).term(lab)
            } else {
                self.term(scope, budget)
            }
        };
        match equation {
            Equation::FrameFrameAppl => frame(r1, frame(r3, Kind::Apply(e(), e()).term(lab))),
            Equation::FrameFrame => frame(r1 | r3, frame(r3, e())),
            Equation::FrameGrant => frame(r1, grant(r2, e())),
            Equation::FrameGrantFrame => frame(r1 | r2, grant(r2, frame(r3, e()))),
            Equation::FrameTestThen => frame(r1 | r2, Kind::Test(r2, e(), e()).term(lab)),
            Equation::FrameTestElse => frame(r1 - r3, Kind::Test(r2 | r3, e(), e()).term(lab)),
        }
    }
}
