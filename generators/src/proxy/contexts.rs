//! Contexts aimed at two expressions.
//!
//! The paper observes only divergence. So a context does things that work on one of the
//! expressions, and loops if it gets the result that it gets from that one.

use semoracle_machines::proxy::cek::{self, Rules as _};
use semoracle_machines::proxy::extensions::{Extensions, LIBRARY, Program};
use semoracle_machines::proxy::{Binary, Constant, Kind, Term, Unary};
use semoracle_machines::{Lab, List, Name};

use super::{Forms, omega};
use crate::Choices;

const FUEL: u64 = 2_000;
const TRAPS: [&str; 9] = ["call", "getr", "geti", "setr", "seti", "unary", "left", "right", "test"];

/// How often an operation is drawn again when the program gets stuck.
const RETRIES: usize = 5;

/// What contexts know of the expressions that they are for.
pub struct Target<'a> {
    terms: [Term<'a>; 2],
    pub extensions: Extensions,
    pub forms: Forms,
    constants: Vec<Constant<'a>>,
    keys: Vec<Constant<'a>>,
    variables: Vec<Name>,
    taken: Vec<Name>,
}

impl<'a> Target<'a> {
    pub fn new(lab: &'a Lab, [left, right]: [Program<'a>; 2], forms: Forms) -> Target<'a> {
        let (both, extensions) =
            (left.term.apply(lab, right.term), left.extensions.and(right.extensions));
        let (mut constants, mut keys) = (
            vec![
                Constant::Number(1.0),
                Constant::Number(0.0),
                Constant::FALSE,
                Constant::String("a"),
            ],
            Vec::new(),
        );
        both.has(&mut |kind| {
            let (set, found): (&mut Vec<_>, Vec<_>) = match kind {
                Kind::Get(_, index) | Kind::Set(_, index, _) => (&mut keys, vec![index.kind]),
                Kind::Record(parts) => {
                    (&mut keys, parts.iter().step_by(2).map(|key| key.kind).collect())
                }
                _ => (&mut constants, vec![kind]),
            };
            for kind in found {
                if let Kind::Constant(c) = kind
                    && !set.contains(&c)
                {
                    set.push(c);
                }
            }
            false
        });
        keys.extend(keys.is_empty().then_some(Constant::String("a")));
        let exports = extensions.exports();
        let variables: Vec<_> =
            both.free().iter().copied().filter(|x| !exports.contains(x)).collect();
        Target {
            terms: [left.term, right.term],
            extensions,
            forms,
            constants,
            keys,
            taken: [&variables[..], &exports].concat(),
            variables,
        }
    }

    pub fn context(&self, lab: &'a Lab, choices: &mut Choices<'_>) -> Term<'a> {
        let guide = choices.pick(&self.terms);
        let result = |bindings: Bindings<'a>| {
            let program = Program {
                term: chain(lab, bindings, None).substitute(lab, Name::HOLE, guide),
                extensions: self.extensions,
            };
            lab.quietly(|| cek::Paper.run_shallow(lab, LIBRARY.link(lab, &program), FUEL))
                .answer?
                .value
        };
        let mut contexts =
            Contexts { lab, choices, target: self, trace: Kind::Var(self.fresh(0)).term(lab) };
        let mut starts = (0..RETRIES).map(|_| contexts.start());
        let first = starts.next().unwrap_or(List::EMPTY);
        let mut bindings = std::iter::once(first)
            .chain(starts)
            .find(|&start| result(start).is_some())
            .unwrap_or(first);
        for _ in 0..contexts.choices.weighted(&[(1, 0), (4, 1), (3, 2), (2, 4), (1, 7)]) {
            let mut longer = (0..RETRIES).map(|_| {
                let operation = contexts.operation(bindings, 2);
                contexts.bind(bindings, operation)
            });
            bindings = longer.find(|&longer| result(longer).is_some()).unwrap_or(bindings);
        }
        if contexts.choices.chance(25) {
            bindings = contexts.bind(bindings, contexts.trace.field(lab, "text"));
        }
        let ending = match (result(bindings).map(|value| value.kind), bindings.iter().next()) {
            (Some(Kind::Constant(c)), Some((last, _))) => {
                let is_same =
                    Kind::Binary(Binary::Equal, Kind::Var(last).term(lab), written(lab, c))
                        .term(lab);
                Kind::If(is_same, omega(lab), Constant::Unit.term(lab)).term(lab)
            }
            _ => omega(lab),
        };
        chain(lab, bindings, Some(ending))
    }

    fn fresh(&self, index: usize) -> Name {
        let numbered = (1..).map(|number| Name::letter('v').numbered(number));
        "tabcdefghjk"
            .chars()
            .map(Name::letter)
            .chain(numbered)
            .filter(|x| !self.taken.contains(x))
            .nth(index)
            .unwrap_or(Name::UNUSED)
    }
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
    bindings.iter().fold(ending.unwrap_or_else(|| Kind::Var(last).term(lab)), |rest, (x, bound)| {
        bound.bind(
            lab,
            if rest.free().iter().any(|&y| y == x || y == Name::HOLE) { x } else { Name::UNUSED },
            rest,
        )
    })
}

struct Contexts<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    target: &'c Target<'a>,
    /// A record in which the context's functions note their calls.
    trace: Term<'a>,
}

impl<'a> Contexts<'a, '_, '_> {
    fn start(&mut self) -> Bindings<'a> {
        let lab = self.lab;
        let trace =
            Kind::Record(lab.copy(&["text", ""].map(|text| Constant::String(text).term(lab))))
                .term(lab);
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
        bindings
            .iter()
            .take(count)
            .nth(index)
            .map_or(Constant::Unit.term(self.lab), |(x, _)| Kind::Var(x).term(self.lab))
    }

    fn operation(&mut self, bindings: Bindings<'a>, depth: usize) -> Term<'a> {
        let (lab, subject, Forms { is_proxy, computed_keys }) =
            (self.lab, self.subject(bindings), self.target.forms);
        let (key, other) =
            (self.choices.pick(&self.target.keys).term(lab), self.value(bindings, depth));
        let [left, right] =
            if self.choices.chance(50) { [other, subject] } else { [subject, other] };
        let forms = [
            (10, 0),
            (6, 1),
            (3, 2),
            (3, 3),
            (2, 4),
            (1, 5),
            (1, 6),
            (1, 7),
            (u32::from(is_proxy), 8),
            (u32::from(computed_keys), 9),
        ];
        let kind = match self.choices.weighted(&forms) {
            0 => Kind::Apply(subject, other),
            1 => Kind::Get(subject, key),
            2 => Kind::Set(subject, key, other),
            3 => Kind::Binary(self.choices.pick(&Binary::ALL), left, right),
            4 => Kind::Unary(self.choices.pick(&Unary::ALL), subject),
            5 => Kind::If(subject, key, Constant::Unit.term(lab)),
            6 => Kind::Get(self.record(bindings, 0), subject),
            7 => Kind::Set(self.trace, subject, key),
            8 => Kind::IsProxy(subject),
            _ => Kind::Record(lab.copy(&[subject, key])),
        };
        kind.term(lab)
    }

    fn value(&mut self, bindings: Bindings<'a>, depth: usize) -> Term<'a> {
        let (lab, nested) = (self.lab, u32::from(depth > 0));
        match self.choices.weighted(&[
            (6, 0),
            (3, 1),
            (5 * nested, 2),
            (4 * nested, 3),
            (2 * nested, 4),
        ]) {
            0 => self.choices.pick(&self.target.constants).term(lab),
            1 => self.subject(bindings),
            2 => self.function(bindings, depth - 1),
            3 => self.record(bindings, depth - 1),
            _ => {
                let trap = |name: &'static str| {
                    let result = if matches!(name, "setr" | "seti" | "left" | "right") {
                        self.function(bindings, 0)
                    } else {
                        self.value(bindings, 0)
                    };
                    [
                        Constant::String(name).term(lab),
                        Kind::Lambda(
                            Name::UNUSED,
                            self.noted(Constant::String(name).term(lab), result),
                        )
                        .term(lab),
                    ]
                };
                Kind::Proxy(Kind::Record(lab.copy(TRAPS.map(trap).as_flattened())).term(lab))
                    .term(lab)
            }
        }
    }

    fn record(&mut self, bindings: Bindings<'a>, depth: usize) -> Term<'a> {
        let keys = self.target.keys.iter().take(8);
        let fields: Vec<_> =
            keys.flat_map(|key| [key.term(self.lab), self.value(bindings, depth)]).collect();
        Kind::Record(self.lab.copy(&fields)).term(self.lab)
    }

    fn function(&mut self, bindings: Bindings<'a>, depth: usize) -> Term<'a> {
        let (lab, x) = (self.lab, self.target.fresh(bindings.iter().count()));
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

    fn noted(&self, note: Term<'a>, rest: Term<'a>) -> Term<'a> {
        let lab = self.lab;
        let longer = Kind::Binary(Binary::Add, self.trace.field(lab, "text"), note).term(lab);
        Kind::Set(self.trace, Constant::String("text").term(lab), longer).term(lab).then(lab, rest)
    }
}
