//! Configurations of the CEKD machine, whether or not a program reaches them.
//!
//! Every variable is bound, but an environment may bind more than its expressions use.

use semoracle_machines::marks::cekd::{Config, Env, Frame, Kont, Topenv, Value};
use semoracle_machines::marks::{Atom, Definition, Expr, Kind, Primitive};
use semoracle_machines::{Lab, List, Name};

use super::expressions::{Expressions, Scope, Shape, VARIABLES};
use super::{PORTS, Reach};
use crate::Choices;

const TOP_LEVEL: [Name; 3] = [Name::letter('f'), Name::letter('g'), Name::letter('h')];

/// An expression or value configuration.
pub fn config<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Config<'a> {
    let is_deep = choices.rarely(Reach::SHORT.rarity);
    let depth = if is_deep { choices.spread(4, Reach::SHORT.depth) } else { choices.below(4) };
    let current = choices.pick(&TOP_LEVEL);
    let top_level = List::of(lab, &[(current, Shape::Any)]);
    let scope = Scope { top_level, ..Scope::EMPTY };
    let mut configs = Configs { writer: Expressions::new(lab, choices), scope };
    let d = configs.topenv(current);
    let mut k = configs.marked(Kont::EMPTY);
    for _ in 0..depth {
        let frame = configs.frame();
        k = configs.marked(k.push(lab, frame));
    }
    if configs.writer.choices.chance(50) {
        return Config::Value(configs.value(2), k.unmarked(), d);
    }
    let e = configs.env(1);
    Config::Expr(configs.expr(e), e, k, d)
}

#[derive(Clone, Copy)]
enum FrameForm {
    App,
    Cons1,
    Cons2,
    Car,
    Cdr,
    If,
    Wcm,
    Out,
}

#[derive(Clone, Copy)]
enum ValueForm {
    Atom,
    Pair,
    Closure,
}

struct Configs<'a, 'c, 'r> {
    writer: Expressions<'a, 'c, 'r>,
    /// The top-level names.
    scope: Scope<'a>,
}

impl<'a> Configs<'a, '_, '_> {
    fn topenv(&mut self, current: Name) -> &'a Topenv<'a> {
        let lab = self.writer.lab;
        let mut defined = List::EMPTY;
        for _ in 0..self.writer.choices.below(3) {
            let name = self.writer.choices.pick(&TOP_LEVEL);
            defined = defined.push(lab, (name, self.value(1)));
            self.scope.top_level = self.scope.top_level.push(lab, (name, Shape::Any));
        }
        let count = self.writer.choices.below(3);
        let rest = lab.collect((0..count).map(|_| Definition {
            name: self.writer.choices.pick(&TOP_LEVEL),
            body: self.expr(Env::EMPTY),
        }));
        lab.alloc(Topenv { defined, current, rest })
    }

    fn marked(&mut self, mut k: Kont<'a>) -> Kont<'a> {
        for _ in 0..self.writer.choices.weighted(&[(3, 0), (2, 1), (1, 2)]) {
            k.marks = k.marks.with(self.writer.lab, self.writer.key(), self.value(1));
        }
        k
    }

    fn frame(&mut self) -> Frame<'a> {
        use FrameForm::*;
        let lab = self.writer.lab;
        let form = self.writer.choices.pick(&[Car, Cdr, Out, Cons1, Cons2, If, Wcm, App, App, App]);
        let e = self.env(1);
        match form {
            App => {
                let mut done = List::EMPTY;
                for _ in 0..self.writer.choices.below(4) {
                    done = done.push(lab, self.value(1));
                }
                let count = self.writer.choices.below(3);
                Frame::App(done, lab.collect((0..count).map(|_| self.expr(e))), e)
            }
            Cons1 => Frame::Cons1(self.expr(e), e),
            Cons2 => Frame::Cons2(self.value(1)),
            Car => Frame::Car,
            Cdr => Frame::Cdr,
            If => Frame::If(self.expr(e), self.expr(e), e),
            Wcm => Frame::Wcm(self.writer.key(), self.expr(e), e),
            Out => Frame::Out(self.writer.choices.pick(&PORTS)),
        }
    }

    fn value(&mut self, height: usize) -> Value<'a> {
        let lab = self.writer.lab;
        let nested = u32::from(height > 0);
        let forms =
            [(3, ValueForm::Atom), (nested, ValueForm::Pair), (2 * nested, ValueForm::Closure)];
        match self.writer.choices.weighted(&forms) {
            ValueForm::Atom => Value::Atom(self.writer.choices.pick(&[
                Atom::Number(0),
                Atom::Number(1),
                Atom::Boolean(true),
                Atom::Boolean(false),
                Atom::Null,
                Atom::Symbol(VARIABLES[0]),
                Atom::Primitive(Primitive::Add),
                Atom::Primitive(Primitive::IsPair),
            ])),
            ValueForm::Pair => Value::pair(lab, self.value(height - 1), self.value(height - 1)),
            ValueForm::Closure => {
                let e = self.env(height - 1);
                let shape = Shape::Function(self.writer.choices.below(4));
                let Kind::Lambda(params, body) = self.writer.literal(self.scope(e), shape, 4).kind
                else {
                    unreachable!("the literal of a function is a lambda")
                };
                Value::closure(lab, params, body, e)
            }
        }
    }

    fn env(&mut self, height: usize) -> Env<'a> {
        let mut e = Env::EMPTY;
        for x in VARIABLES {
            if self.writer.choices.chance(35) {
                e = e.with(self.writer.lab, x, self.value(height));
            }
        }
        e
    }

    fn expr(&mut self, e: Env<'a>) -> Expr<'a> {
        self.writer.operand(self.scope(e), Shape::Any, 5)
    }

    fn scope(&self, e: Env<'a>) -> Scope<'a> {
        Scope { lexical: VARIABLES.map(|x| e.get(x).map(|_| Shape::Any)), ..self.scope }
    }
}
