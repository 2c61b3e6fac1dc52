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
            for &x in term.free() {
                note(&mut target.variables, x);
            }
            term.walk(&mut |part| target.study(part.kind));
        }
        note(&mut target.keys, KEYS[0]);
        note(&mut target.arities, 1);
        target
    }

    fn study(&mut self, kind: Kind<'_>) {
        match kind {
            Kind::Atom(Atom::Number(n)) => {
                for near in [n, n.saturating_add(1), n.saturating_sub(1)] {
                    note(&mut self.atoms, Atom::Number(near));
                }
            }
            Kind::Atom(atom) => note(&mut self.atoms, atom),
            Kind::Wcm(key, ..) => note(&mut self.keys, key),
            Kind::Ccm(keys) => {
                for &key in keys {
                    note(&mut self.keys, key);
                }
            }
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
            let f = self.fresh('f');
            let thunk = Kind::Lambda(&[], body).expr(lab);
            let mut call = || contexts.marked(Kind::app(lab, &[Kind::Var(f).expr(lab)]));
            body = Kind::bind(lab, f, thunk, Kind::list(lab, &[call(), call()]));
        }
        for &x in &self.variables {
            let value = match self.calls.iter().find(|(f, _)| *f == x) {
                Some(&(_, arity)) if !contexts.choices.chance(10) => contexts.function(arity, 2),
                _ => contexts.value(2),
            };
            body = Kind::bind(lab, x, value, body);
        }
        body
    }

    fn fresh(&self, letter: char) -> Name {
        let name = Name::letter(letter);
        let is_taken = |x| self.variables.contains(&x);
        if is_taken(name) { name.fresh(is_taken) } else { name }
    }
}

/// What a context does with a value.
#[derive(Clone, Copy)]
enum Use {
    Return,
    Call,
    Car,
    Cdr,
    Twice,
}

/// A value that a context supplies.
#[derive(Clone, Copy)]
enum ValueForm {
    Atom,
    Function,
    Pair,
    Primitive,
}

/// What a function of the context gives back.
#[derive(Clone, Copy)]
enum Report {
    Value,
    Marks,
    Argument,
    CallOfArgument,
}

struct Contexts<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    target: &'c Target,
}

impl<'a> Contexts<'a, '_, '_> {
    /// `body` under some marks, in or out of tail position.
    fn marked(&mut self, mut body: Expr<'a>) -> Expr<'a> {
        let lab = self.lab;
        let count = self.choices.weighted(&[(3, 0), (3, 1), (2, 2)]);
        for _ in 0..count {
            if self.choices.chance(25) {
                let x = self.target.fresh('v');
                body = Kind::bind(lab, x, body, Kind::Var(x).expr(lab));
            }
            body = Kind::Wcm(self.choices.pick(&self.target.keys), self.atom(), body).expr(lab);
        }
        body
    }

    /// Takes the value of `subject` apart, or calls it, perhaps twice.
    fn uses(&mut self, subject: Expr<'a>, depth: usize) -> Expr<'a> {
        let lab = self.lab;
        let Some(depth) = depth.checked_sub(1) else { return subject };
        let forms =
            [(4, Use::Return), (6, Use::Call), (1, Use::Car), (1, Use::Cdr), (1, Use::Twice)];
        let used = match self.choices.weighted(&forms) {
            Use::Return => return subject,
            Use::Call => self.call(subject, 2),
            Use::Car => Kind::Car(subject).expr(lab),
            Use::Cdr => Kind::Cdr(subject).expr(lab),
            Use::Twice => {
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
        let forms = [
            (10, ValueForm::Atom),
            (8 * nested, ValueForm::Function),
            (3 * nested, ValueForm::Pair),
            (1, ValueForm::Primitive),
        ];
        match self.choices.weighted(&forms) {
            ValueForm::Atom => self.atom(),
            ValueForm::Function => {
                let arity = self.choices.pick(&self.target.arities);
                self.function(arity, depth - 1)
            }
            ValueForm::Pair => {
                Kind::Cons(self.value(depth - 1), self.value(depth - 1)).expr(self.lab)
            }
            ValueForm::Primitive => {
                Atom::Primitive(self.choices.pick(&Primitive::SPELLINGS).1).expr(self.lab)
            }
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
            let output = Kind::Output(PORTS[0], self.report(params, 0)).expr(lab);
            body = Kind::bind(lab, Name::UNUSED, output, body);
        }
        Kind::Lambda(params, body).expr(lab)
    }

    fn report(&mut self, params: &[Name], depth: usize) -> Expr<'a> {
        let has_params = u32::from(!params.is_empty());
        let forms = [
            (3, Report::Value),
            (4, Report::Marks),
            (3 * has_params, Report::Argument),
            (2 * has_params * depth as u32, Report::CallOfArgument),
        ];
        match self.choices.weighted(&forms) {
            Report::Value => self.value(depth),
            Report::Marks => Kind::Ccm(self.lab.copy(&self.target.keys)).expr(self.lab),
            Report::Argument => Kind::Var(self.choices.pick(params)).expr(self.lab),
            Report::CallOfArgument => {
                let param = Kind::Var(self.choices.pick(params)).expr(self.lab);
                self.call(param, depth - 1)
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
