//! Contexts that use the keys, constants, arities and free variables of two expressions.

use semoracle_machines::marks::{Atom, Expr, Kind, Primitive};
use semoracle_machines::{Lab, Name};

use super::{KEYS, PORTS};
use crate::Choices;

/// What contexts know of the expressions that they are for.
pub struct Target {
    keys: Vec<Name>,
    atoms: Vec<Atom>,
    arities: Vec<usize>,
    variables: Vec<Name>,
    /// The free variables that are called, with how many arguments.
    calls: Vec<(Name, usize)>,
}

fn note<T: PartialEq>(set: &mut Vec<T>, item: T) {
    if !set.contains(&item) {
        set.push(item);
    }
}

impl Target {
    pub fn new(terms: &[Expr<'_>; 2]) -> Target {
        let atoms = vec![
            Atom::Number(0),
            Atom::Number(1),
            Atom::Boolean(false),
            Atom::Boolean(true),
            Atom::Null,
        ];
        let mut target = Target {
            keys: Vec::new(),
            atoms,
            arities: Vec::new(),
            variables: Vec::new(),
            calls: Vec::new(),
        };
        for term in terms {
            term.free().iter().for_each(|&x| note(&mut target.variables, x));
            term.walk(&mut |part| target.study(part.kind));
        }
        note(&mut target.keys, KEYS[0]);
        note(&mut target.arities, 1);
        target
    }

    fn study(&mut self, kind: Kind<'_>) {
        match kind {
            Kind::Atom(Atom::Number(n)) => [n, n.saturating_add(1), n.saturating_sub(1)]
                .into_iter()
                .for_each(|n| note(&mut self.atoms, Atom::Number(n))),
            Kind::Atom(atom) => note(&mut self.atoms, atom),
            Kind::Wcm(key, ..) => note(&mut self.keys, key),
            Kind::Ccm(keys) => keys.iter().for_each(|&key| note(&mut self.keys, key)),
            Kind::Lambda(params, _) => note(&mut self.arities, params.len()),
            Kind::App([operator, arguments @ ..]) => {
                note(&mut self.arities, arguments.len());
                if let Kind::Var(f) = operator.kind {
                    note(&mut self.calls, (f, arguments.len()));
                }
            }
            _ => {}
        }
    }

    pub fn context<'a>(&self, lab: &'a Lab, choices: &mut Choices<'_>) -> Expr<'a> {
        let mut contexts = Contexts { lab, choices, target: self };
        let hole = contexts.marked(Kind::Var(Name::HOLE).expr(lab));
        let mut body = contexts.uses(hole, 5);
        if contexts.choices.chance(25) {
            let (f, result) = (self.fresh('f'), Kind::Lambda(&[], body).expr(lab));
            let mut call = || contexts.marked(Kind::app(lab, &[Kind::Var(f).expr(lab)]));
            body = Kind::bind(lab, f, result, Kind::list(lab, &[call(), call()]));
        }
        self.variables.iter().fold(body, |body, &x| {
            let value = match self.calls.iter().find(|(f, _)| *f == x) {
                Some(&(_, arity)) if !contexts.choices.chance(10) => contexts.function(arity, 2),
                _ => contexts.value(2),
            };
            Kind::bind(lab, x, value, body)
        })
    }

    fn fresh(&self, letter: char) -> Name {
        let (name, is_taken) = (Name::letter(letter), |x| self.variables.contains(&x));
        if is_taken(name) { name.fresh(is_taken) } else { name }
    }
}

struct Contexts<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    target: &'c Target,
}

impl<'a> Contexts<'a, '_, '_> {
    /// `body` under some marks, in or out of tail position.
    fn marked(&mut self, body: Expr<'a>) -> Expr<'a> {
        (0..self.choices.weighted(&[(3, 0), (3, 1), (2, 2)])).fold(body, |body, _| {
            let x = self.target.fresh('v');
            let body = if self.choices.chance(25) {
                Kind::bind(self.lab, x, body, Kind::Var(x).expr(self.lab))
            } else {
                body
            };
            Kind::Wcm(self.choices.pick(&self.target.keys), self.atom(), body).expr(self.lab)
        })
    }

    /// Takes the value of `subject` apart, or calls it, perhaps twice.
    fn uses(&mut self, subject: Expr<'a>, depth: usize) -> Expr<'a> {
        let (lab, Some(depth)) = (self.lab, depth.checked_sub(1)) else { return subject };
        let used = match self.choices.weighted(&[(4, 0), (6, 1), (1, 2), (1, 3), (1, 4)]) {
            0 => return subject,
            1 => self.call(subject, 2),
            2 => Kind::Car(subject).expr(lab),
            3 => Kind::Cdr(subject).expr(lab),
            _ => {
                let r = Kind::Var(Name::letter('r')).expr(lab);
                let both = [self.uses(r, depth.min(2)), self.uses(r, depth.min(2))];
                return Kind::bind(lab, Name::letter('r'), subject, Kind::list(lab, &both));
            }
        };
        self.uses(used, depth)
    }

    fn atom(&mut self) -> Expr<'a> {
        self.choices.pick(&self.target.atoms).expr(self.lab)
    }

    fn value(&mut self, depth: usize) -> Expr<'a> {
        let nested = u32::from(depth > 0);
        match self.choices.weighted(&[(10, 0), (8 * nested, 1), (3 * nested, 2), (1, 3)]) {
            0 => self.atom(),
            1 => {
                let arity = self.choices.pick(&self.target.arities);
                self.function(arity, depth - 1)
            }
            2 => Kind::Cons(self.value(depth - 1), self.value(depth - 1)).expr(self.lab),
            _ => Atom::Primitive(self.choices.pick(&Primitive::SPELLINGS).1).expr(self.lab),
        }
    }

    /// A function that may report its marks or its arguments, by its result or by output.
    fn function(&mut self, arity: usize, depth: usize) -> Expr<'a> {
        let lab = self.lab;
        let params =
            lab.collect((0..arity as u32).map(|index| Name::letter('a').numbered(index + 1)));
        let report = self.report(params, depth);
        let mut body = self.marked(report);
        if self.choices.chance(40) {
            body = Kind::bind(
                lab,
                Name::UNUSED,
                Kind::Output(PORTS[0], self.report(params, 0)).expr(lab),
                body,
            );
        }
        Kind::Lambda(params, body).expr(lab)
    }

    fn report(&mut self, params: &[Name], depth: usize) -> Expr<'a> {
        let has_params = u32::from(!params.is_empty());
        match self.choices.weighted(&[
            (3, 0),
            (4, 1),
            (3 * has_params, 2),
            (2 * has_params * depth as u32, 3),
        ]) {
            0 => self.value(depth),
            1 => Kind::Ccm(self.lab.copy(&self.target.keys)).expr(self.lab),
            form => {
                let param = Kind::Var(self.choices.pick(params)).expr(self.lab);
                if form == 2 { param } else { self.call(param, depth - 1) }
            }
        }
    }

    fn call(&mut self, function: Expr<'a>, depth: usize) -> Expr<'a> {
        let arity = self.choices.pick(&self.target.arities);
        let parts: Vec<_> =
            std::iter::once(function).chain((0..arity).map(|_| self.value(depth))).collect();
        self.marked(Kind::app(self.lab, &parts))
    }
}
