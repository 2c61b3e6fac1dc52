//! Well-typed contexts for two terms of one type.

use semoracle_machines::rebind::{Binder, Kind, Shape, Side, Term, Type, Var};
use semoracle_machines::{Lab, List, Name, deep};

use crate::Choices;

/// After this many values, the rest of a context calls nothing, and is as small as its types.
const MOST_VALUES: usize = 500;

/// What contexts know of the terms that they are for.
pub struct Target<'a> {
    pub ty: Type<'a>,
    pub variables: Vec<(Var, Type<'a>)>,
}

/// Expressions that a value may be made from.
type Sources<'a> = List<'a, (Term<'a>, Type<'a>)>;

impl<'a> Target<'a> {
    pub fn context(&self, lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
        // Numbers can only be passed on, so a new one at each place shows the most.
        let mut contexts = Contexts { lab, choices, next_number: 100, next_name: 0, values: 0 };
        let body = contexts.observe(List::EMPTY, Var::of(Name::HOLE).term(lab), self.ty, 3);
        self.variables.iter().fold(body, |body, &(x, ty)| {
            let binder = lab.alloc(Binder { var: x, ty: None, is_zero: false });
            Kind::Let(binder, contexts.value(List::EMPTY, ty, 3), body).term(lab)
        })
    }
}

struct Contexts<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    next_number: i64,
    next_name: u32,
    values: usize,
}

impl<'a> Contexts<'a, '_, '_> {
    /// Calls the functions in `subject`, some of them twice, and gathers the results.
    fn observe(
        &mut self,
        sources: Sources<'a>,
        subject: Term<'a>,
        ty: Type<'a>,
        depth: usize,
    ) -> Term<'a> {
        let lab = self.lab;
        match ty.shape() {
            Shape::Function(..) | Shape::Product(..) if depth > 0 && self.choices.chance(20) => {
                let z = self.binder(ty);
                let variable = z.var.term(lab);
                let sources = sources.push(lab, (variable, ty));
                let a = self.observe(sources, variable, ty, depth - 1);
                let b = self.observe(sources, variable, ty, depth - 1);
                Kind::Let(z, subject, Kind::Pair(a, b).term(lab)).term(lab)
            }
            Shape::Function(..) | Shape::Product(..) if !self.choices.chance(10) => {
                let (part, ty) = self.eliminate(sources, subject, ty, depth);
                self.observe(sources, part, ty, depth)
            }
            _ => subject,
        }
    }

    fn eliminate(
        &mut self,
        sources: Sources<'a>,
        subject: Term<'a>,
        ty: Type<'a>,
        depth: usize,
    ) -> (Term<'a>, Type<'a>) {
        match ty.shape() {
            Shape::Function(takes, gives) => {
                (Kind::Apply(subject, self.value(sources, takes, depth)).term(self.lab), gives)
            }
            Shape::Product(first, second) => {
                let side = self.choices.pick(&[Side::First, Side::Second]);
                (Kind::Project(side, subject).term(self.lab), side.of(first, second))
            }
            _ => (subject, ty),
        }
    }

    fn value(&mut self, sources: Sources<'a>, ty: Type<'a>, depth: usize) -> Term<'a> {
        self.values += 1;
        let depth = if self.values > MOST_VALUES { 0 } else { depth };
        deep(|| self.new_value(sources, ty, depth))
    }

    fn new_value(&mut self, sources: Sources<'a>, ty: Type<'a>, depth: usize) -> Term<'a> {
        let lab = self.lab;
        if depth > 0 && !sources.is_empty() && self.choices.chance(70) {
            let index = self.choices.below(sources.iter().count());
            let (mut source, mut found) =
                sources.iter().nth(index).unwrap_or((Kind::Unit.term(lab), Type::UNIT));
            while found != ty && found.size() > 1 {
                (source, found) = self.eliminate(sources, source, found, depth - 1);
            }
            if found == ty && !self.choices.chance(15) {
                return source;
            }
            // It may diverge, which shows even if its value is of no use.
            if matches!(source.kind, Kind::Apply(..)) {
                return Kind::Let(
                    Binder::new(lab, Name::UNUSED, None),
                    source,
                    self.value(sources, ty, depth - 1),
                )
                .term(lab);
            }
        }
        let kind = match ty.shape() {
            Shape::Product(a, b) => {
                Kind::Pair(self.value(sources, a, depth), self.value(sources, b, depth))
            }
            Shape::Function(takes, _) if self.choices.chance(15) => {
                let f = self.binder(ty);
                let x = self.binder(takes);
                let again = Kind::Apply(f.var.term(lab), x.var.term(lab)).term(lab);
                Kind::Letrec(f, Kind::Lambda(x, again).term(lab), f.var.term(lab))
            }
            Shape::Function(takes, gives) => {
                let x = self.binder(takes);
                Kind::Lambda(
                    x,
                    self.value(sources.push(lab, (x.var.term(lab), takes)), gives, depth),
                )
            }
            Shape::Int => {
                self.next_number += 1;
                Kind::Int(self.next_number)
            }
            _ => Kind::Unit,
        };
        kind.term(lab)
    }

    fn binder(&mut self, ty: Type<'a>) -> &'a Binder<'a> {
        self.next_name += 1;
        Binder::new(self.lab, Name::letter('v').numbered(self.next_name), Some(ty))
    }
}
