//! Equations with metavariables, and their instances.
//!
//! A side is a term in which some capitals have a meaning:
//!
//! | form | meaning |
//! |---|---|
//! | `A`, `B`, `C` | any static term |
//! | `O`, `P` | an object, and the same with its first method last |
//! | `O(b)` | that object with `ς(x) b` for its method `l` |
//! | `R(a)` | `a` in a static reduction context |
//! | `S(b)` | `b{y/x}` |

use std::fmt::{self, Display};
use std::sync::LazyLock;

use semoracle_generators::Choices;
use semoracle_generators::objects::Probes;
use semoracle_machines::objects::{Abs, Dialect, Kind, Method, Term};
use semoracle_machines::{Lab, Name};

use super::experiment::{Parts, part};
use super::read;

const X: Name = Name::letter('x');
const Y: Name = Name::letter('y');
const L: Name = Name::letter('l');

/// The capitals that get a term of their own, in the order that they are drawn.
const METAVARIABLES: [char; 5] = ['A', 'B', 'C', 'O', 'R'];

/// How often a part is drawn again when it lacks a variable that it should mention.
const RETRIES: usize = 3;

/// Each capital that has a meaning, with the variable that it is read as.
static CAPITALS: LazyLock<[(char, Name); 7]> = LazyLock::new(|| {
    ['A', 'B', 'C', 'O', 'P', 'R', 'S'].map(|letter| (letter, Name::new(&letter.to_string())))
});

/// A side condition: the variable is not free in the metavariable.
pub type NotFree = (char, char);

/// An equation and its side conditions.
#[derive(Clone, Copy)]
pub struct Schema {
    texts: [&'static str; 2],
    sides: [Term<'static>; 2],
    metavariables: &'static [char],
    conditions: &'static [NotFree],
    dropped: Option<NotFree>,
}

impl Display for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ≈ {}", self.texts[0], self.texts[1])?;
        for (index, (x, name)) in self.conditions().enumerate() {
            let word = if index == 0 { ", if" } else { " and" };
            write!(f, "{word} {x} is not free in {name}")?;
        }
        Ok(())
    }
}

impl Schema {
    /// Reads both sides. The left one must mention every metavariable.
    pub fn new(
        lab: &'static Lab,
        texts: [&'static str; 2],
        conditions: &'static [NotFree],
    ) -> Schema {
        let sides = texts.map(|text| read(lab, text));
        let mut metavariables = METAVARIABLES.to_vec();
        metavariables.retain(|&name| texts[0].contains(name));
        Schema { texts, sides, metavariables: lab.copy(&metavariables), conditions, dropped: None }
    }

    pub fn without(self, condition: NotFree) -> Schema {
        Schema { dropped: Some(condition), ..self }
    }

    fn conditions(self) -> impl Iterator<Item = NotFree> {
        self.conditions.iter().copied().filter(move |&condition| Some(condition) != self.dropped)
    }

    /// Random terms for the metavariables, within the side conditions.
    pub fn parts<'a>(self, lab: &'a Lab, choices: &mut Choices<'_>, dialect: Dialect) -> Parts<'a> {
        let mut probes = Probes::new(lab, choices, dialect);
        self.metavariables.iter().map(|&name| (name, self.draw(&mut probes, name))).collect()
    }

    /// A term for the metavariable `name`.
    fn draw<'a>(self, probes: &mut Probes<'a, '_, '_>, name: char) -> Term<'a> {
        let conditions = self.conditions().filter(|&(_, part)| part == name);
        let excluded: Vec<_> = conditions.map(|(x, _)| Name::letter(x)).collect();
        let atoms = probes.variables(&excluded);
        let mut draw = || {
            let depth = probes.choices.weighted(&[(2, 0), (5, 1), (3, 2)]);
            match name {
                'O' => Kind::Object(probes.object(atoms, depth.min(1))).term(probes.lab),
                'R' => probes.reduction_context(atoms, 2),
                _ => probes.term(atoms, depth),
            }
        };
        let first = draw();
        if let Some(x) = self.wanted_in(name)
            && !excluded.contains(&x)
            && !first.mentions(x)
        {
            return (0..RETRIES).map(|_| draw()).find(|a| a.mentions(x)).unwrap_or(first);
        }
        first
    }

    /// A variable that makes an instance more telling if the part for `name` mentions it: that of a
    /// dropped condition, which then fails, or else the `x` of `let x = O in name`.
    fn wanted_in(self, name: char) -> Option<Name> {
        if let Some((x, part)) = self.dropped
            && part == name
        {
            return Some(Name::letter(x));
        }
        let mut rest = self.sides[0];
        while let Kind::Let(bound, Abs { param, body }) = rest.kind {
            let head = if let Kind::Apply(head, _) = body.kind { head } else { body };
            if capital(bound) == Some('O') && capital(head) == Some(name) {
                return Some(param);
            }
            rest = body;
        }
        None
    }

    /// Both sides, if `parts` meet the hypotheses.
    pub fn instance<'a>(self, lab: &'a Lab, parts: &Parts<'a>) -> Option<[Term<'a>; 2]> {
        for &name in self.metavariables {
            if !is_of_sort(part(parts, name)?, name) {
                return None;
            }
        }
        for (x, name) in self.conditions() {
            if part(parts, name)?.mentions(Name::letter(x)) {
                return None;
            }
        }
        Some(self.sides.map(|side| fill(lab, side, parts)))
    }
}

/// Whether the metavariable `name` may stand for `a`.
fn is_of_sort(a: Term<'_>, name: char) -> bool {
    match name {
        'R' => a.is_reduction_context(),
        'O' => matches!(a.kind, Kind::Object(_)) && !a.mentions(Name::HOLE),
        _ => !a.mentions(Name::HOLE),
    }
}

/// The capital that `a` is, if it is one.
fn capital(a: Term<'_>) -> Option<char> {
    let Kind::Var(x) = a.kind else { return None };
    CAPITALS.iter().find(|&&(_, name)| name == x).map(|&(letter, _)| letter)
}

/// `side` with each form of the table above replaced by what it means.
fn fill<'a>(lab: &'a Lab, side: Term<'a>, parts: &Parts<'a>) -> Term<'a> {
    side.replace(lab, &|a| {
        let Kind::Apply(head, argument) = a.kind else {
            return match capital(a)? {
                'P' => Some(rotated_object(lab, parts)),
                name => part(parts, name),
            };
        };
        let name = capital(head)?;
        let body = fill(lab, argument, parts);
        match name {
            'R' => Some(part(parts, 'R')?.plug(lab, body)),
            'S' => Some(Abs { param: X, body }.instantiate(lab, Kind::Var(Y).term(lab))),
            _ => Some(object_with(lab, parts, body)),
        }
    })
}

/// `O(body)`.
fn object_with<'a>(lab: &'a Lab, parts: &Parts<'a>, body: Term<'a>) -> Term<'a> {
    let mut methods = methods_of_object(parts);
    let new = Method { label: L, code: Abs { param: X, body } };
    match methods.iter_mut().find(|method| method.label == L) {
        Some(old) => *old = new,
        None => methods.push(new),
    }
    Kind::Object(lab.copy(&methods)).term(lab)
}

/// `P`.
fn rotated_object<'a>(lab: &'a Lab, parts: &Parts<'a>) -> Term<'a> {
    let mut methods = methods_of_object(parts);
    if !methods.is_empty() {
        methods.rotate_left(1);
    }
    Kind::Object(lab.copy(&methods)).term(lab)
}

fn methods_of_object<'a>(parts: &Parts<'a>) -> Vec<Method<Abs<'a>>> {
    match part(parts, 'O').map(|o| o.kind) {
        Some(Kind::Object(o)) => o.to_vec(),
        _ => Vec::new(),
    }
}
