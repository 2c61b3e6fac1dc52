//! Nests of forms that evaluate the expression inside them, and keep its value in sight.

use semoracle_machines::Name;
use semoracle_machines::marks::{Atom, Expr, Kind};

use super::PORTS;
use super::expressions::{Expressions, Scope, Shape, VARIABLES, numbered};

/// Where a nest may put the expression inside it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Position {
    Tail,
    Any,
}

/// One form of a nest. The first five keep tail position.
#[derive(Clone, Copy)]
enum Layer {
    Mark,
    Binding,
    Thunk,
    Branch,
    Begin,
    First,
    Rest,
    Project,
    Operand,
    Output,
}

/// Writes the expression inside a nest, in the scope that it has there.
type Core<'f, 'a, W> = &'f dyn Fn(&mut W, Scope<'a>) -> Expr<'a>;

impl<'a> Expressions<'a, '_, '_> {
    /// `depth` layers around `core`. Some nests are mostly marks, bindings or frames.
    pub(super) fn nest(
        &mut self,
        scope: Scope<'a>,
        depth: usize,
        position: Position,
        core: Core<'_, 'a, Self>,
    ) -> Expr<'a> {
        let frames = self.choices.swarm(&[2, 1, 12]) * u32::from(position == Position::Any);
        let layers = [
            (self.choices.swarm(&[12, 4, 40]), Layer::Mark),
            (self.choices.swarm(&[2, 2, 0, 60]), Layer::Binding),
            (1, Layer::Thunk),
            (1, Layer::Branch),
            (1, Layer::Begin),
            (2 * frames, Layer::First),
            (2 * frames, Layer::Rest),
            (frames, Layer::Project),
            (frames, Layer::Operand),
            (frames / 2, Layer::Output),
        ];
        self.layers(scope, depth, &layers, core)
    }

    fn layers(
        &mut self,
        scope: Scope<'a>,
        depth: usize,
        layers: &[(u32, Layer)],
        core: Core<'_, 'a, Self>,
    ) -> Expr<'a> {
        let Some(depth) = depth.checked_sub(1) else { return core(self, scope) };
        let lab = self.lab;
        let layer = self.choices.weighted(layers);
        let key = self.key();
        let other = self.filler(scope);
        let count = scope.numbered + usize::from(matches!(layer, Layer::Binding));
        let inner = self.layers(Scope { numbered: count, ..scope }, depth, layers, core);
        let z = VARIABLES[2];
        match layer {
            Layer::Mark => Kind::Wcm(key, other, inner).expr(lab),
            Layer::Binding => Kind::bind(lab, numbered('v', count), other, inner),
            Layer::Thunk => Kind::app(lab, &[Kind::Lambda(&[], inner).expr(lab)]),
            Layer::Branch => Kind::If(Atom::Boolean(false).expr(lab), other, inner).expr(lab),
            Layer::Begin => Kind::bind(lab, Name::UNUSED, other, inner),
            Layer::First => Kind::Cons(inner, other).expr(lab),
            Layer::Rest => Kind::Cons(other, inner).expr(lab),
            Layer::Project => Kind::Cdr(Kind::Cons(other, inner).expr(lab)).expr(lab),
            Layer::Operand => Kind::bind(lab, z, inner, Kind::Var(z).expr(lab)),
            Layer::Output => Kind::Output(PORTS[0], inner).expr(lab),
        }
    }

    /// An expression with a small value. Marks that held all earlier marks would double in size
    /// with each frame.
    pub(super) fn filler(&mut self, scope: Scope<'a>) -> Expr<'a> {
        if self.choices.chance(25) {
            return self.operand(scope, Shape::Number, 4);
        }
        let number = self.choices.below(100);
        self.number(number as i64)
    }

    pub(super) fn number(&self, number: i64) -> Expr<'a> {
        Atom::Number(number).expr(self.lab)
    }
}
