//! Contexts aimed at two expressions.
//!
//! The paper observes only divergence. So a context does things that work on one of the
//! expressions, and loops if it gets the result that it gets from that one.

use semoracle_machines::proxy::cek::{self, Rules as _};
use semoracle_machines::proxy::extensions::{LIBRARY, Program};
use semoracle_machines::proxy::{Binary, Constant, Kind, Term, Unary};
use semoracle_machines::{Lab, List, Name};

use super::{Forms, Target};
use crate::Choices;

const FUEL: u64 = 2_000;

/// Each trap, and how many arguments it takes.
const TRAPS: [(&str, usize); 9] = [
    ("call", 1),
    ("getr", 1),
    ("geti", 1),
    ("setr", 2),
    ("seti", 2),
    ("unary", 1),
    ("left", 2),
    ("right", 2),
    ("test", 1),
];

/// The most fields in a record of a context.
const WIDEST_RECORD: usize = 8;

/// How often an operation is drawn again when the program gets stuck.
const RETRIES: usize = 5;

/// What a context does with one of its variables.
#[derive(Clone, Copy)]
enum Operation {
    Call,
    Get,
    Set,
    Binary,
    Unary,
    Test,
    GetAsIndex,
    SetAsIndex,
    IsProxy,
    ComputedKey,
}

#[derive(Clone, Copy)]
enum ValueForm {
    Constant,
    Variable,
    Function,
    Record,
    Proxy,
}

impl<'a> Target<'a> {
    pub fn context(&self, lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
        let guide = choices.pick(&self.terms);
        let trace = Kind::Var(self.fresh(0)).term(lab);
        Contexts { lab, choices, target: self, guide, trace }.context()
    }
}

/// `(λx. x x) (λx. x x)`.
fn omega(lab: &Lab) -> Term<'_> {
    let x = Name::letter('x');
    let variable = Kind::Var(x).term(lab);
    let half = Kind::Lambda(x, variable.apply(lab, variable)).term(lab);
    half.apply(lab, half)
}

/// The syntax has no negative numerals.
fn written<'a>(lab: &'a Lab, c: Constant<'a>) -> Term<'a> {
    match c {
        Constant::Number(n) if n < 0.0 => {
            Kind::Unary(Unary::Negate, Constant::Number(-n).term(lab)).term(lab)
        }
        _ => c.term(lab),
    }
}

/// A chain of `let`s, the last first.
type Bindings<'a> = List<'a, (Name, Term<'a>)>;

/// With no `ending`, the value of the last.
fn chain<'a>(lab: &'a Lab, bindings: Bindings<'a>, ending: Option<Term<'a>>) -> Term<'a> {
    let last = bindings.iter().next().map_or(Name::HOLE, |(x, _)| x);
    let mut rest = ending.unwrap_or_else(|| Kind::Var(last).term(lab));
    for (x, bound) in bindings.iter() {
        // What fills the hole may use any variable.
        let is_used = rest.free().contains(&x) || rest.free().contains(&Name::HOLE);
        rest = bound.bind(lab, if is_used { x } else { Name::UNUSED }, rest);
    }
    rest
}

struct Contexts<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    target: &'c Target<'a>,
    /// The expression that the context is made to work on.
    guide: Term<'a>,
    /// A record in which the context's functions note their calls.
    trace: Term<'a>,
}

impl<'a> Contexts<'a, '_, '_> {
    fn context(&mut self) -> Term<'a> {
        let mut bindings = self.working_start();
        let operations = self.choices.weighted(&[(1, 0), (4, 1), (3, 2), (2, 4), (1, 7)]);
        for _ in 0..operations {
            bindings = self.with_working_operation(bindings);
        }
        if self.choices.chance(25) {
            bindings = self.bind(bindings, self.trace.field(self.lab, "text"));
        }
        chain(self.lab, bindings, Some(self.ending(bindings)))
    }

    /// The value of the last binding, with the guide in the hole.
    fn result(&self, bindings: Bindings<'a>) -> Option<Term<'a>> {
        let lab = self.lab;
        let term = chain(lab, bindings, None).substitute(lab, Name::HOLE, self.guide);
        let linked = LIBRARY.link(lab, &Program { term, extensions: self.target.extensions });
        let run = lab.quietly(|| cek::Paper.run_shallow(lab, linked, FUEL));
        run.answer?.value
    }

    /// A start that gives a value, or else the first that was tried.
    fn working_start(&mut self) -> Bindings<'a> {
        let mut first = None;
        for _ in 0..RETRIES {
            let start = self.start();
            if self.result(start).is_some() {
                return start;
            }
            first = first.or(Some(start));
        }
        first.unwrap_or(List::EMPTY)
    }

    /// `bindings` with one more that gives a value, if one is found.
    fn with_working_operation(&mut self, bindings: Bindings<'a>) -> Bindings<'a> {
        for _ in 0..RETRIES {
            let operation = self.operation(bindings, 2);
            let longer = self.bind(bindings, operation);
            if self.result(longer).is_some() {
                return longer;
            }
        }
        bindings
    }

    /// Loops if the last binding has the constant that it has with the guide, or always if that
    /// is no constant.
    fn ending(&self, bindings: Bindings<'a>) -> Term<'a> {
        let lab = self.lab;
        if let Some(result) = self.result(bindings)
            && let Kind::Constant(c) = result.kind
            && let Some((last, _)) = bindings.iter().next()
        {
            let is_same = Kind::Binary(Binary::Equal, Kind::Var(last).term(lab), written(lab, c));
            return Kind::If(is_same.term(lab), omega(lab), Constant::Unit.term(lab)).term(lab);
        }
        omega(lab)
    }

    /// Binds the trace, the free variables of the target, and then the hole.
    fn start(&mut self) -> Bindings<'a> {
        let lab = self.lab;
        let field = ["text", ""].map(|text| Constant::String(text).term(lab));
        let trace = Kind::Record(lab.copy(&field)).term(lab);
        let mut bindings = List::of(lab, &[(self.target.fresh(0), trace)]);
        for &x in &self.target.variables {
            bindings = bindings.push(lab, (x, self.value(bindings, 2)));
        }
        self.bind(bindings, Kind::Var(Name::HOLE).term(lab))
    }

    fn bind(&self, bindings: Bindings<'a>, e: Term<'a>) -> Bindings<'a> {
        bindings.push(self.lab, (self.target.fresh(bindings.iter().count()), e))
    }

    /// Mostly the newest variable, and never the trace.
    fn subject(&mut self, bindings: Bindings<'a>) -> Term<'a> {
        let count = bindings.iter().count() - 1;
        let index =
            if count > 0 && self.choices.chance(55) { self.choices.below(count) } else { 0 };
        match bindings.iter().take(count).nth(index) {
            Some((x, _)) => Kind::Var(x).term(self.lab),
            None => Constant::Unit.term(self.lab),
        }
    }

    fn operation(&mut self, bindings: Bindings<'a>, depth: usize) -> Term<'a> {
        let lab = self.lab;
        let subject = self.subject(bindings);
        let key = self.choices.pick(&self.target.keys).term(lab);
        let other = self.value(bindings, depth);
        let [left, right] =
            if self.choices.chance(50) { [other, subject] } else { [subject, other] };
        let Forms { is_proxy, computed_keys } = self.target.forms;
        let forms = [
            (10, Operation::Call),
            (6, Operation::Get),
            (3, Operation::Set),
            (3, Operation::Binary),
            (2, Operation::Unary),
            (1, Operation::Test),
            (1, Operation::GetAsIndex),
            (1, Operation::SetAsIndex),
            (u32::from(is_proxy), Operation::IsProxy),
            (u32::from(computed_keys), Operation::ComputedKey),
        ];
        let kind = match self.choices.weighted(&forms) {
            Operation::Call => Kind::Apply(subject, other),
            Operation::Get => Kind::Get(subject, key),
            Operation::Set => Kind::Set(subject, key, other),
            Operation::Binary => Kind::Binary(self.choices.pick(&Binary::ALL), left, right),
            Operation::Unary => Kind::Unary(self.choices.pick(&Unary::ALL), subject),
            Operation::Test => Kind::If(subject, key, Constant::Unit.term(lab)),
            Operation::GetAsIndex => Kind::Get(self.record(bindings, 0), subject),
            Operation::SetAsIndex => Kind::Set(self.trace, subject, key),
            Operation::IsProxy => Kind::IsProxy(subject),
            Operation::ComputedKey => Kind::Record(lab.copy(&[subject, key])),
        };
        kind.term(lab)
    }

    fn value(&mut self, bindings: Bindings<'a>, depth: usize) -> Term<'a> {
        let nested = u32::from(depth > 0);
        let forms = [
            (6, ValueForm::Constant),
            (3, ValueForm::Variable),
            (5 * nested, ValueForm::Function),
            (4 * nested, ValueForm::Record),
            (2 * nested, ValueForm::Proxy),
        ];
        match self.choices.weighted(&forms) {
            ValueForm::Constant => self.choices.pick(&self.target.constants).term(self.lab),
            ValueForm::Variable => self.subject(bindings),
            ValueForm::Function => self.function(bindings, depth - 1),
            ValueForm::Record => self.record(bindings, depth - 1),
            ValueForm::Proxy => self.proxy(bindings),
        }
    }

    /// A proxy with every trap, each of which notes its name.
    fn proxy(&mut self, bindings: Bindings<'a>) -> Term<'a> {
        let lab = self.lab;
        let fields = TRAPS.map(|(name, arguments)| {
            let name = Constant::String(name).term(lab);
            let result =
                if arguments == 2 { self.function(bindings, 0) } else { self.value(bindings, 0) };
            [name, Kind::Lambda(Name::UNUSED, self.noted(name, result)).term(lab)]
        });
        let handler = Kind::Record(lab.copy(fields.as_flattened())).term(lab);
        Kind::Proxy(handler).term(lab)
    }

    fn record(&mut self, bindings: Bindings<'a>, depth: usize) -> Term<'a> {
        let keys = self.target.keys.iter().take(WIDEST_RECORD);
        let fields: Vec<_> =
            keys.flat_map(|key| [key.term(self.lab), self.value(bindings, depth)]).collect();
        Kind::Record(self.lab.copy(&fields)).term(self.lab)
    }

    fn function(&mut self, bindings: Bindings<'a>, depth: usize) -> Term<'a> {
        let lab = self.lab;
        let x = self.target.fresh(bindings.iter().count());
        // Only the names of `inner` are used, so the trace stands in for the argument.
        let inner = bindings.push(lab, (x, self.trace));
        let mut body = if depth > 0 && self.choices.chance(35) {
            self.operation(inner, depth - 1)
        } else {
            self.value(inner, depth)
        };
        if self.choices.chance(50) {
            let note = if self.choices.chance(50) {
                Kind::Unary(Unary::ToString, Kind::Var(x).term(lab)).term(lab)
            } else {
                Constant::String(self.choices.pick(&["f", "g"])).term(lab)
            };
            body = self.noted(note, body);
        }
        Kind::Lambda(x, body).term(lab)
    }

    /// `t.text := t.text + note; rest`, where `t` is the trace.
    fn noted(&self, note: Term<'a>, rest: Term<'a>) -> Term<'a> {
        let lab = self.lab;
        let longer = Kind::Binary(Binary::Add, self.trace.field(lab, "text"), note).term(lab);
        Kind::Set(self.trace, Constant::String("text").term(lab), longer).term(lab).then(lab, rest)
    }
}
