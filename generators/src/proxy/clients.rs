//! Clients of the extensions: programs that use them, and log what they see.

use semoracle_machines::proxy::extensions::Extension::{Complex, Log, Membranes, Symbolic, Taint};
use semoracle_machines::proxy::{Binary, Constant, Kind, Term, Unary};
use semoracle_machines::{List, Name};

use super::terms::{Scope, Shape, Terms, parts};

/// One client in so many has an expression of the tail. It costs little next to the modules.
const TAIL: u32 = 6;

#[derive(Clone, Copy)]
enum Statement {
    Report,
    Assign,
    /// Uses a record as an index, which shows its identity.
    IndexByRecord,
}

/// What a report logs, given the shape of a variable.
#[derive(Clone, Copy)]
enum Reported {
    /// What calls and look-ups lead to in the end.
    LastPart,
    Boolean,
    AnyPart,
}

/// What is asked of a record or a function.
#[derive(Clone, Copy)]
enum Question {
    EqualsItself,
    EqualsAnother,
    IsTrue,
    IsProxy,
}

impl<'a> Terms<'a, '_, '_> {
    /// Some definitions, and then some statements about them.
    pub fn client(&mut self) -> Term<'a> {
        let lab = self.lab;
        let mut scope = Scope::EMPTY;
        let mut bindings = Vec::new();
        if self.choices.rarely(TAIL) {
            let x = Name::letter('t');
            bindings.push((x, self.tail(scope)));
            bindings.push((Name::UNUSED, self.logged(Kind::Var(x).term(lab))));
            scope = scope.push(lab, (x, Shape::Number));
        }
        let definitions = self.choices.between(1, 3);
        for x in ['a', 'b', 'c'].map(Name::letter).into_iter().take(definitions) {
            let size = self.choices.between(1, 8);
            let shape = self.defined_shape();
            bindings.push((x, self.definition(scope, shape, size)));
            scope = scope.push(lab, (x, shape));
        }
        // Each comparison of symbolic complex numbers makes four paths of one.
        let most = if self.has(Symbolic) && self.has(Complex) { 1 } else { 4 };
        for _ in 0..self.choices.between(1, most) {
            let revokes = self.has(Membranes) && !self.has(Symbolic) && self.choices.chance(15);
            let size = self.choices.between(2, 10);
            let statement = if revokes {
                self.call("revoke", Constant::Unit.term(lab))
            } else {
                self.statement(scope, size)
            };
            bindings.push((Name::UNUSED, statement));
        }
        let last = self.report(scope, 6);
        bindings.iter().rfold(last, |rest, &(x, bound)| bound.bind(lab, x, rest))
    }

    fn defined_shape(&mut self) -> Shape<'a> {
        let shape = self.shape(2);
        if self.has(Symbolic) {
            return Shape::Number;
        }
        // Constants cross a membrane as they are, so a shallow shape often gets another level.
        let deepens = self.has(Membranes) && parts(shape).count() < 3 && self.choices.chance(60);
        if !deepens {
            shape
        } else if self.choices.chance(50) {
            Shape::Record(self.lab.alloc(shape))
        } else {
            Shape::Function(self.lab.alloc((shape, shape)))
        }
    }

    fn definition(&mut self, scope: Scope<'a>, shape: Shape<'a>, size: usize) -> Term<'a> {
        if self.has(Symbolic) {
            let mut input = self.input();
            if self.has(Membranes) && self.choices.chance(50) {
                input = self.call("membrane", input);
            }
            self.wrap(scope, input, shape, 0)
        } else if self.has(Membranes) && (scope.is_empty() || self.choices.chance(30)) {
            let inside = self.term(List::EMPTY, shape, size + 2);
            self.call("membrane", inside)
        } else {
            self.term(scope, shape, size)
        }
    }

    fn input(&mut self) -> Term<'a> {
        let lab = self.lab;
        let input = self.call("symbolicValue", Constant::Unit.term(lab));
        if self.has(Complex) && !self.choices.chance(20) {
            let i = self.export("i");
            let [left, right] = if self.choices.chance(50) { [i, input] } else { [input, i] };
            let imaginary = Kind::Binary(Binary::Multiply, left, right).term(lab);
            Kind::Binary(Binary::Add, input, imaginary).term(lab)
        } else {
            input
        }
    }

    /// An expression that is run for its effect.
    pub fn statement(&mut self, scope: Scope<'a>, size: usize) -> Term<'a> {
        let lab = self.lab;
        let shape = self.shape_in(scope);
        let record_shape = parts(shape).find(|part| matches!(part, Shape::Record(_)));
        let form = self.choices.weighted(&[
            (5, Statement::Report),
            (3, Statement::Assign),
            (2 * u32::from(self.has(Membranes)), Statement::IndexByRecord),
        ]);
        match (form, record_shape) {
            (Statement::Assign, Some(record_shape @ Shape::Record(&field))) => {
                let record = self.term(scope, record_shape, 2);
                let key = self.term(scope, Shape::Key, 1);
                let stored = self.term(scope, field, size / 2);
                Kind::Set(record, key, stored).term(lab)
            }
            (Statement::IndexByRecord, Some(record_shape)) => {
                let written = self.term(scope, record_shape, 2);
                let written_at = self.term(scope, record_shape, 2);
                let set = Kind::Set(written, written_at, self.number()).term(lab);
                let read = self.term(scope, record_shape, 2);
                let read_at = self.term(scope, record_shape, 2);
                let get = Kind::Get(read, read_at).term(lab);
                set.then(lab, self.logged(get))
            }
            _ if self.has(Log) => self.report(scope, size),
            _ => self.term(scope, shape, size),
        }
    }

    /// Logs something.
    fn report(&mut self, scope: Scope<'a>, size: usize) -> Term<'a> {
        let shapes: Vec<_> = parts(self.shape_in(scope)).collect();
        if self.has(Membranes) && !self.has(Symbolic) && self.choices.chance(50) {
            // All but the last part are records or functions.
            let references = &shapes[..shapes.len().max(2) - 1];
            let reference = self.choices.pick(references);
            let asked = self.question(scope, reference);
            return self.logged(asked);
        }
        // Only equality shows what a symbolic complex number is, and few random terms ask for it.
        if self.has(Symbolic)
            && self.has(Complex)
            && self.choices.chance(50)
            && let Some(number) = self.used(scope, Shape::Number, 2)
        {
            let other = self.term(scope, Shape::Number, size / 3);
            return self.logged(Kind::Binary(Binary::Equal, number, other).term(self.lab));
        }
        let forms = [(3, Reported::LastPart), (2, Reported::Boolean), (1, Reported::AnyPart)];
        let shape = match self.choices.weighted(&forms) {
            _ if self.has(Symbolic) => Shape::Boolean,
            Reported::LastPart => shapes[shapes.len() - 1],
            Reported::Boolean => Shape::Boolean,
            Reported::AnyPart => self.choices.pick(&shapes),
        };
        let e = self.term(scope, shape, size);
        self.logged(e)
    }

    fn logged(&mut self, e: Term<'a>) -> Term<'a> {
        if self.has(Taint) { self.report_with_taint(e) } else { self.call("log", e) }
    }

    /// Logs `!` if `e` is tainted, and then its value.
    fn report_with_taint(&mut self, mut e: Term<'a>) -> Term<'a> {
        let lab = self.lab;
        // A complex number keeps its taint in its parts, and its text has that of both.
        if self.has(Complex) && !self.choices.chance(30) {
            e = Kind::Unary(Unary::ToString, e).term(lab);
        }
        let x = Name::letter('v');
        let v = Kind::Var(x).term(lab);
        let [tainted, clean] = ["!", ""].map(|text| Constant::String(text).term(lab));
        let mark = Kind::If(self.call("isTainted", v), tainted, clean).term(lab);
        let log_value = self.call("log", self.call("untaint", v));
        e.bind(lab, x, self.call("log", mark).then(lab, log_value))
    }

    fn question(&mut self, scope: Scope<'a>, shape: Shape<'a>) -> Term<'a> {
        let e = self.used(scope, shape, 2).unwrap_or_else(|| self.literal(scope, shape, 1));
        let forms = [
            (2, Question::EqualsItself),
            (1, Question::EqualsAnother),
            (1, Question::IsTrue),
            (3 * u32::from(self.forms.is_proxy), Question::IsProxy),
        ];
        let kind = match self.choices.weighted(&forms) {
            Question::EqualsItself => Kind::Binary(Binary::Equal, e, e),
            Question::EqualsAnother => Kind::Binary(Binary::Equal, e, self.term(scope, shape, 2)),
            Question::IsTrue => Kind::If(e, self.number(), self.number()),
            Question::IsProxy => Kind::IsProxy(e),
        };
        kind.term(self.lab)
    }
}
