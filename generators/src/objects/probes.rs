//! Small terms over given labels and variables, whose effects show in whether a program converges.

use semoracle_machines::objects::{Abs, Dialect, Kind, Method, Object, Selector, Term};
use semoracle_machines::{Lab, List, Name};

use super::shape::{LABELS, VARIABLES};
use crate::Choices;

/// The variables and locations that a term may use, newest first.
pub type Atoms<'a> = List<'a, Term<'a>>;

#[derive(Clone, Copy)]
enum Form {
    Atom,
    Literal,
    Operation,
    Let,
    /// A term that is stuck, so that running it shows.
    Poison,
}

#[derive(Clone, Copy)]
enum Operation {
    Select,
    Update,
    Clone,
    Call,
}

/// What a reduction context does with the value in its hole.
#[derive(Clone, Copy)]
enum Frame {
    Operation,
    Let,
    Argument,
    Function,
}

/// The settings of one case, and the source of its choices.
pub struct Probes<'a, 'c, 'r> {
    pub lab: &'a Lab,
    pub choices: &'c mut Choices<'r>,
    pub(super) dialect: Dialect,
    pub(super) labels: &'a [Name],
    /// How often, in percent, a literal is a function.
    pub(super) functions: u32,
    /// How often, in percent, an object lacks a label.
    gaps: u32,
    /// The weight of [`Form::Poison`].
    poison: u32,
}

impl<'a, 'c, 'r> Probes<'a, 'c, 'r> {
    pub fn new(lab: &'a Lab, choices: &'c mut Choices<'r>, dialect: Dialect) -> Self {
        Probes {
            lab,
            dialect,
            labels: &LABELS[..choices.weighted(&[(5, 2), (1, 3)])],
            functions: if dialect.functions { choices.swarm(&[15, 5, 30, 60]) } else { 0 },
            gaps: choices.swarm(&[3, 0, 10, 40]),
            poison: choices.swarm(&[2, 1, 5]),
            choices,
        }
    }

    /// Those of `x`, `y` and `z` that are not `excluded`.
    pub fn variables(&self, excluded: &[Name]) -> Atoms<'a> {
        let allowed = VARIABLES.iter().rev().filter(|x| !excluded.contains(x));
        allowed.fold(List::EMPTY, |atoms, &x| self.with(atoms, x))
    }

    pub fn with(&self, atoms: Atoms<'a>, x: Name) -> Atoms<'a> {
        atoms.push(self.lab, Kind::Var(x).term(self.lab))
    }

    pub fn term(&mut self, atoms: Atoms<'a>, depth: usize) -> Term<'a> {
        let nested = u32::from(depth > 0);
        let forms = [
            (6, Form::Atom),
            (3 * nested, Form::Literal),
            (9 * nested, Form::Operation),
            (3 * nested, Form::Let),
            (self.poison.min(4 - 3 * nested), Form::Poison),
        ];
        match self.choices.weighted(&forms) {
            Form::Atom => self.atom(atoms),
            Form::Literal => self.literal(atoms, depth - 1),
            Form::Operation => {
                let subject = if self.choices.chance(25) {
                    self.term(atoms, depth - 1)
                } else {
                    self.atom(atoms)
                };
                self.operation(subject, atoms, depth - 1)
            }
            Form::Let => Kind::Let(self.term(atoms, depth - 1), self.abstraction(atoms, depth - 1))
                .term(self.lab),
            Form::Poison => self.stuck(),
        }
    }

    pub(super) fn stuck(&self) -> Term<'a> {
        Kind::Select(Kind::Object(&[]).term(self.lab), Selector::Label(self.labels[0]))
            .term(self.lab)
    }

    pub(super) fn atom(&mut self, atoms: Atoms<'a>) -> Term<'a> {
        let count = atoms.iter().count();
        // One past the last stands for `[]`.
        let is_any = count == 0 || self.choices.chance(10);
        let index = if is_any { count } else { self.choices.below(count) };
        atoms.iter().nth(index).unwrap_or_else(|| Kind::Object(&[]).term(self.lab))
    }

    /// A select, an update, a clone or a call of `subject`.
    pub(super) fn operation(
        &mut self,
        subject: Term<'a>,
        atoms: Atoms<'a>,
        depth: usize,
    ) -> Term<'a> {
        let operations = [
            (50, Operation::Select),
            (35, Operation::Update),
            (8, Operation::Clone),
            (2 * self.functions, Operation::Call),
        ];
        let kind = match self.choices.weighted(&operations) {
            Operation::Select => Kind::Select(subject, self.selector()),
            Operation::Update => {
                Kind::Update(subject, self.selector(), self.abstraction(atoms, depth))
            }
            Operation::Clone => Kind::Clone(subject),
            Operation::Call if self.choices.chance(40) => {
                Kind::Apply(subject, self.literal(atoms, depth))
            }
            Operation::Call => Kind::Apply(subject, self.term(atoms, depth)),
        };
        kind.term(self.lab)
    }

    pub fn literal(&mut self, atoms: Atoms<'a>, depth: usize) -> Term<'a> {
        let kind = match self.dialect.functions && self.choices.chance(self.functions) {
            true if self.choices.chance(15) => self.wearing_function(),
            true => Kind::Lambda(self.abstraction(atoms, depth + 1)),
            false => Kind::Object(self.object(atoms, depth)),
        };
        kind.term(self.lab)
    }

    /// Most of the labels, in any rotation.
    pub fn object(&mut self, atoms: Atoms<'a>, depth: usize) -> Object<'a> {
        let mut methods = self.lab.vec();
        let first = self.choices.below(self.labels.len());
        // On average few methods go deeper, however many there are, so that nesting dies out.
        let deeper = (120 / self.labels.len() as u32).min(20);
        for &label in self.labels[first..].iter().chain(&self.labels[..first]) {
            if !self.choices.chance(self.gaps) {
                let depth = depth + usize::from(depth == 0 && self.choices.chance(deeper));
                let code = if self.choices.chance(6) {
                    self.wearing_method(label)
                } else {
                    self.abstraction(atoms, depth)
                };
                methods.push(Method { label, code });
            }
        }
        methods.into_bump_slice()
    }

    pub(super) fn abstraction(&mut self, atoms: Atoms<'a>, depth: usize) -> Abs<'a> {
        let param =
            self.choices.pick(&[Name::letter('s'), VARIABLES[0], VARIABLES[1], VARIABLES[2]]);
        Abs { param, body: self.term(self.with(atoms, param), depth) }
    }

    /// A method that works only once or twice, and so counts its calls.
    fn wearing_method(&mut self, label: Name) -> Abs<'a> {
        let lab = self.lab;
        let param = Name::letter('s');
        let calls = self.choices.between(1, 2);
        let mut method = Abs { param, body: self.stuck() };
        for _ in 0..calls {
            let update = Kind::Update(Kind::Var(param).term(lab), Selector::Label(label), method);
            method = Abs { param, body: update.term(lab) };
        }
        method
    }

    /// A function that does likewise.
    fn wearing_function(&mut self) -> Kind<'a> {
        let lab = self.lab;
        let label = self.labels[0];
        let param = Name::letter('s');
        let counter = Kind::Object(lab.copy(&[Method { label, code: self.wearing_method(label) }]));
        let call = Kind::Select(Kind::Var(param).term(lab), Selector::Label(label)).term(lab);
        Kind::Let(
            counter.term(lab),
            Abs { param, body: Kind::Lambda(Abs { param: VARIABLES[0], body: call }).term(lab) },
        )
    }

    fn value(&mut self, atoms: Atoms<'a>) -> Term<'a> {
        match self.atom(atoms) {
            atom if matches!(atom.kind, Kind::Object(_)) || self.choices.chance(40) => {
                Kind::Lambda(self.abstraction(atoms, 1)).term(self.lab)
            }
            atom => atom,
        }
    }

    fn selector(&mut self) -> Selector {
        let index = self.choices.below(self.labels.len());
        match self.dialect.offsets && self.choices.chance(30) {
            true => Selector::Offset(index as u32 + 1),
            false => Selector::Label(self.labels[index]),
        }
    }

    /// A static reduction context of up to `frames` frames.
    pub fn reduction_context(&mut self, atoms: Atoms<'a>, frames: usize) -> Term<'a> {
        let mut context = Kind::Var(Name::HOLE).term(self.lab);
        for _ in 0..self.choices.between(0, frames) {
            context = self.frame(context, atoms);
        }
        context
    }

    /// One frame of a reduction context, around `inner`.
    fn frame(&mut self, inner: Term<'a>, atoms: Atoms<'a>) -> Term<'a> {
        let lab = self.lab;
        let frames = [
            (40, Frame::Operation),
            (50, Frame::Let),
            (self.functions, Frame::Argument),
            (self.functions, Frame::Function),
        ];
        match self.choices.weighted(&frames) {
            Frame::Operation => {
                let operation = self.operation(inner, atoms, 1);
                match operation.kind {
                    // `R(a)` is a reduction context only if `a` is a value.
                    Kind::Apply(..) => Kind::Apply(inner, self.value(atoms)).term(lab),
                    _ => operation,
                }
            }
            Frame::Let => Kind::Let(inner, self.abstraction(atoms, 2)).term(lab),
            Frame::Argument => {
                let function = Kind::Lambda(self.abstraction(atoms, 1)).term(lab);
                Kind::Apply(function, inner).term(lab)
            }
            Frame::Function => Kind::Apply(inner, self.value(atoms)).term(lab),
        }
    }
}
