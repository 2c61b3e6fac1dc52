//! The left-hand sides of the equations of appendix B.1, in random contexts.

use semoracle_machines::sec::annotate::{Original, Rules as _};
use semoracle_machines::sec::{Function, Kind, Permissions, Program, Term};
use semoracle_machines::{Lab, Name};

use super::{Scope, Terms, VARIABLES};
use crate::Choices;
use crate::marks::Reach;

#[derive(Clone, Copy)]
pub enum Equation {
    FrameFrameAppl,
    FrameFrame,
    FrameGrant,
    FrameGrantFrame,
    FrameTestThen,
    FrameTestElse,
    /// Lemma 1 of the appendix, whose left-hand side is what 𝒜ₒ makes of a component.
    Annotation,
}

impl Equation {
    /// A closed term with an instance of the left-hand side somewhere inside.
    pub fn in_context<'a>(self, lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        let is_large = choices.rarely(2 * Reach::FULL.rarity);
        let layers = if is_large { choices.spread(2, Reach::FULL.depth) } else { 0 };
        let width = if is_large { choices.spread(4, Reach::FULL.width) } else { 0 };
        let depth = choices.between(0, 5);
        let mut terms = Terms::new(lab, choices, true);
        // A context sees only whether the program ends, so tests must often guard a failure.
        terms.failures = 30;
        if !is_large {
            return Program::Term(terms.context(self, Scope::default(), depth));
        }
        terms.widen(width);
        let core = terms.context(self, Scope::default(), depth);
        Program::Term(terms.nest(0, layers, &|_, _| core))
    }
}

/// Where one layer of a context has its hole.
#[derive(Clone, Copy)]
enum Layer {
    Frame,
    Grant,
    Operator,
    Operand,
    /// In the body of an operator.
    CalledFunction,
    /// In the body of an operand.
    PassedFunction,
}

impl<'a> Terms<'a, '_, '_> {
    fn context(&mut self, equation: Equation, scope: Scope, depth: usize) -> Term<'a> {
        let Some(depth) = depth.checked_sub(1) else { return self.instance(equation, scope) };
        let lab = self.lab;
        let layers = [
            (4, Layer::Frame),
            (3, Layer::Grant),
            (1, Layer::Operator),
            (1, Layer::Operand),
            (2, Layer::CalledFunction),
            (1, Layer::PassedFunction),
        ];
        let kind = match self.choices.weighted(&layers) {
            Layer::Frame => Kind::Frame(self.held(), self.context(equation, scope, depth)),
            Layer::Grant => Kind::Grant(self.wanted(), self.context(equation, scope, depth)),
            Layer::Operator => {
                Kind::Apply(self.context(equation, scope, depth), self.function(scope, 4))
            }
            Layer::Operand => {
                Kind::Apply(self.function(scope, 5), self.context(equation, scope, depth))
            }
            Layer::CalledFunction => {
                Kind::Apply(self.binder(equation, scope, depth), self.function(scope, 6))
            }
            Layer::PassedFunction => {
                let binder = self.binder(equation, scope, depth);
                Kind::Apply(self.function(scope, 6), binder)
            }
        };
        kind.term(lab)
    }

    /// A function whose body has the instance.
    fn binder(&mut self, equation: Equation, scope: Scope, depth: usize) -> Term<'a> {
        let body = self.context(equation, scope.with(0), depth);
        Kind::Lambda(Function { name: Name::UNUSED, param: VARIABLES[0], body }).term(self.lab)
    }

    fn instance(&mut self, equation: Equation, scope: Scope) -> Term<'a> {
        let lab = self.lab;
        let r1 = self.held();
        let r2 = self.wanted();
        let r3 = self.held();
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
            Equation::Annotation => self.called_component(r1, r2, scope),
        }
    }

    /// A call of what 𝒜ₒ makes of a component that has `held`, and that grants `wanted`.
    fn called_component(
        &mut self,
        held: Permissions,
        wanted: Permissions,
        scope: Scope,
    ) -> Term<'a> {
        let lab = self.lab;
        let mut source = Terms { failures: self.failures, ..Terms::new(lab, self.choices, false) };
        let body = Kind::Grant(wanted, source.term(Scope::default().with(0), 7)).term(lab);
        let function = Kind::Lambda(Function { name: Name::UNUSED, param: VARIABLES[0], body });
        let component = Original.annotate(lab, held, function.term(lab));
        Kind::Apply(component, self.function(scope, 5)).term(lab)
    }
}
