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

use semoracle_generators::Choices;
use semoracle_generators::objects::Probes;
use semoracle_machines::objects::parse::{self, LEXICON};
use semoracle_machines::objects::{Abs, Dialect, Kind, Method, Term};
use semoracle_machines::{Lab, Name, Parser};

use super::experiment::Parts;

const X: Name = Name::letter('x');
const L: Name = Name::letter('l');

#[derive(Clone, Copy)]
pub struct Schema {
    sides: [&'static str; 2],
    /// Each says that a variable is not free in a metavariable.
    conditions: &'static [(char, char)],
    dropped: Option<(char, char)>,
}

impl Display for Schema {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} ≈ {}", self.sides[0], self.sides[1])?;
        let mut conditions =
            self.conditions().zip(std::iter::once(", if").chain(std::iter::repeat(" and")));
        conditions.try_for_each(|((x, name), word)| write!(f, "{word} {x} is not free in {name}"))
    }
}

impl Schema {
    pub const fn new(sides: [&'static str; 2], conditions: &'static [(char, char)]) -> Schema {
        Schema { sides, conditions, dropped: None }
    }

    pub fn without(self, condition: (char, char)) -> Schema {
        Schema { dropped: Some(condition), ..self }
    }

    fn conditions(self) -> impl Iterator<Item = (char, char)> {
        self.conditions.iter().copied().filter(move |&condition| Some(condition) != self.dropped)
    }

    fn metavariables(self) -> impl Iterator<Item = char> {
        "ABCOR".chars().filter(move |&name| self.sides[0].contains(name))
    }

    /// Random terms for the metavariables, within the side conditions.
    pub fn parts<'a>(self, lab: &'a Lab, choices: &mut Choices<'_>, dialect: Dialect) -> Parts<'a> {
        let mut probes = Probes::new(lab, choices, dialect);
        let part = |name| {
            let conditions = self.conditions().filter(|(_, part)| *part == name);
            let atoms =
                probes.variables(&conditions.map(|(x, _)| Name::letter(x)).collect::<Vec<_>>());
            let mut draw = || {
                let depth = probes.choices.weighted(&[(2, 0), (5, 1), (3, 2)]);
                match name {
                    'O' => Kind::Object(probes.object(atoms, depth.min(1))).term(lab),
                    'R' => probes.reduction_context(atoms, 2),
                    _ => probes.term(atoms, depth),
                }
            };
            // A condition that is dropped should fail, and a binder should bind something.
            let wanted = match self.dropped {
                Some((x, part)) if part == name => Some(x),
                _ => {
                    "yx".chars().find(|x| self.sides[0].contains(&format!("let {x} = O in {name}")))
                }
            };
            let wanted =
                wanted.map(Name::letter).filter(|&x| atoms.iter().any(|atom| atom.mentions(x)));
            let first = draw();
            let mut tries = std::iter::once(first).chain((0..3).map(|_| draw()));
            (name, tries.find(|a| wanted.is_none_or(|x| a.mentions(x))).unwrap_or(first))
        };
        self.metavariables().map(part).collect()
    }

    /// Both sides, if `parts` meet the hypotheses.
    pub fn instance<'a>(self, lab: &'a Lab, parts: &Parts<'a>) -> Option<[Term<'a>; 2]> {
        let part = |name| parts.iter().find(|(known, _)| *known == name).map(|&(_, term)| term);
        let is_of_its_sort = |name| match (name, part(name)) {
            (_, None) => false,
            ('R', Some(context)) => context.is_reduction_context(),
            (_, Some(a)) => {
                !a.mentions(Name::HOLE) && (name != 'O' || matches!(a.kind, Kind::Object(_)))
            }
        };
        let holds = |(x, name)| part(name).is_some_and(|a| !a.mentions(Name::letter(x)));
        if !(self.metavariables().all(is_of_its_sort) && self.conditions().all(holds)) {
            return None;
        }
        let side = |text| Parser::parse(lab, &LEXICON, text, |p| p.open(parse::static_term)).ok();
        Some([fill(lab, side(self.sides[0])?, &part), fill(lab, side(self.sides[1])?, &part)])
    }
}

fn fill<'a>(lab: &'a Lab, schema: Term<'a>, part: &impl Fn(char) -> Option<Term<'a>>) -> Term<'a> {
    let capital = |a: Term<'a>| match a.kind {
        Kind::Var(name) => name.to_string().chars().next().filter(char::is_ascii_uppercase),
        _ => None,
    };
    let methods = || match part('O').map(|o| o.kind) {
        Some(Kind::Object(o)) => o.to_vec(),
        _ => Vec::new(),
    };
    let object = |methods: &[_]| Some(Kind::Object(lab.copy(methods)).term(lab));
    schema.replace(lab, &|a| match a.kind {
        Kind::Apply(head, argument) => match (capital(head)?, fill(lab, argument, part)) {
            ('R', a) => Some(part('R')?.plug(lab, a)),
            ('S', body) => Some(
                Abs { param: X, body }.instantiate(lab, Kind::Var(Name::letter('y')).term(lab)),
            ),
            (_, body) => {
                let (mut methods, method) =
                    (methods(), Method { label: L, code: Abs { param: X, body } });
                match methods.iter_mut().find(|method| method.label == L) {
                    Some(old) => *old = method,
                    None => methods.push(method),
                }
                object(&methods)
            }
        },
        _ if capital(a)? == 'P' => {
            let mut methods = methods();
            let first = methods.len().min(1);
            methods.rotate_left(first);
            object(&methods)
        }
        _ => part(capital(a)?),
    })
}
