//! Generators for the calculus of stack inspection.
//!
//! Every value is a function, so no closed term gets stuck and none needs a type.

mod configs;
mod contexts;
mod equations;
mod large;

pub use configs::config;
pub use contexts::Target;
pub use equations::Equation;

use semoracle_machines::sec::annotate::{Original, Rules as _, restrict_grants};
use semoracle_machines::sec::{Component, Function, Kind, Permissions, Program, Term};
use semoracle_machines::{Lab, Name};

use crate::Choices;
use crate::marks::Reach;

const VARIABLES: [Name; 4] =
    [Name::letter('x'), Name::letter('y'), Name::letter('z'), Name::letter('f')];

/// The kinds of program.
#[derive(Clone, Copy)]
enum Whole {
    ClosedTerm,
    LegalTerm,
    Components,
}

/// A closed term or a list of components, which is seldom large.
pub fn program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    any_program(lab, choices, Reach::FULL)
}

/// Like [`program`], for claims that inspect every state.
pub fn shorter_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    any_program(lab, choices, Reach::SHORT)
}

/// A closed term that satisfies the predicate ℬ.
pub fn legal_term<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    of_kind(lab, choices, Reach::FULL, Whole::LegalTerm)
}

/// Components that call one another.
pub fn components<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    of_kind(lab, choices, Reach::FULL, Whole::Components)
}

fn any_program<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach) -> Program<'a> {
    let kinds = [(5, Whole::ClosedTerm), (2, Whole::LegalTerm), (3, Whole::Components)];
    let whole = choices.weighted(&kinds);
    of_kind(lab, choices, reach, whole)
}

fn of_kind<'a>(lab: &'a Lab, choices: &mut Choices<'_>, reach: Reach, whole: Whole) -> Program<'a> {
    let has_frames = !matches!(whole, Whole::Components);
    let program = if choices.rarely(reach.rarity) {
        large::program(lab, choices, reach, has_frames)
    } else if has_frames {
        closed_term(lab, choices)
    } else {
        few_components(lab, choices)
    };
    match whole {
        Whole::LegalTerm => {
            Program::Term(restrict_grants(lab, Permissions::NONE, Original.link(lab, program)))
        }
        Whole::ClosedTerm | Whole::Components => program,
    }
}

/// A closed term with any frames and grants.
fn closed_term<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let budget = choices.between(5, 28);
    Program::Term(Terms::new(lab, choices, true).term(Scope::default(), budget))
}

/// Two or three components.
fn few_components<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
    let count = choices.weighted(&[(3, 2), (1, 3)]);
    let mut terms = Terms::new(lab, choices, false);
    Program::Components(lab.collect((0..count).map(|_| {
        let permissions = terms.held();
        let budget = terms.choices.between(3, 11);
        Component { permissions, source: terms.function(Scope::default(), budget) }
    })))
}

/// Which of [`VARIABLES`] are bound, as bits.
#[derive(Clone, Copy, Default)]
struct Scope(u8);

impl Scope {
    fn with(self, variable: usize) -> Scope {
        Scope(self.0 | 1 << variable)
    }

    fn has(self, variable: usize) -> bool {
        self.0 & 1 << variable != 0
    }
}

/// How many permissions a grant or a test has.
#[derive(Clone, Copy)]
enum Wanted {
    One,
    OneOrMore,
    None,
}

#[derive(Clone, Copy)]
enum Form {
    Function,
    Apply,
    Redex,
    Frame,
    Grant,
    Test,
}

struct Terms<'a, 'c, 'r> {
    lab: &'a Lab,
    choices: &'c mut Choices<'r>,
    forms: [(u32, Form); 6],
    has_frames: bool,
    /// The permissions that differ from one set to the next.
    varied: [Permissions; 3],
    /// How many of those are in use.
    universe: usize,
    /// In a wide case, the other permissions. Most frames have them all.
    background: Permissions,
    /// How often, in percent, a leaf is `fail`.
    failures: u32,
    /// How often, in percent, a function has a name.
    recursion: u32,
}

impl<'a, 'c, 'r> Terms<'a, 'c, 'r> {
    fn new(lab: &'a Lab, choices: &'c mut Choices<'r>, has_frames: bool) -> Self {
        let mut weight = |base: u32| base * choices.swarm(&[2, 2, 2, 1, 4]);
        let forms = [
            (1, Form::Function),
            (weight(2), Form::Apply),
            (weight(2), Form::Redex),
            (weight(4) * u32::from(has_frames), Form::Frame),
            (weight(2), Form::Grant),
            (weight(2), Form::Test),
        ];
        Terms {
            lab,
            forms,
            has_frames,
            varied: [1, 2, 4].map(Permissions::letters),
            background: Permissions::NONE,
            universe: choices.weighted(&[(3, 1), (4, 2), (2, 3)]),
            failures: choices.swarm(&[0, 0, 3, 10]),
            recursion: choices.swarm(&[0, 0, 0, 30]),
            choices,
        }
    }

    fn term(&mut self, scope: Scope, budget: usize) -> Term<'a> {
        if budget <= 2 {
            return self.leaf(scope);
        }
        let kind = match self.choices.weighted(&self.forms) {
            Form::Function => return self.function(scope, budget),
            Form::Apply => {
                let share = self.choices.between(1, budget - 2);
                Kind::Apply(self.term(scope, share), self.term(scope, budget - 1 - share))
            }
            Form::Redex => {
                let share = self.choices.between(1, budget - 2);
                Kind::Apply(self.function(scope, budget - 1 - share), self.function(scope, share))
            }
            Form::Frame => Kind::Frame(self.held(), self.term(scope, budget - 1)),
            Form::Grant => Kind::Grant(self.wanted(), self.term(scope, budget - 1)),
            Form::Test => self.test(scope, budget),
        };
        kind.term(self.lab)
    }

    fn test(&mut self, scope: Scope, budget: usize) -> Kind<'a> {
        let share = self.choices.between(1, budget.max(3) - 2);
        Kind::Test(
            self.wanted(),
            self.term(scope, share),
            self.term(scope, budget.saturating_sub(1 + share)),
        )
    }

    fn leaf(&mut self, scope: Scope) -> Term<'a> {
        if self.choices.chance(self.failures) {
            return Kind::Fail.term(self.lab);
        }
        let first = self.choices.below(VARIABLES.len());
        match (first..VARIABLES.len()).chain(0..first).find(|&index| scope.has(index)) {
            Some(index) => Kind::Var(VARIABLES[index]).term(self.lab),
            None => self.function(scope, 2),
        }
    }

    fn function(&mut self, scope: Scope, budget: usize) -> Term<'a> {
        let param = self.choices.below(3);
        let mut inner = scope.with(param);
        let mut name = Name::UNUSED;
        if self.choices.chance(self.recursion) {
            // Mostly `f`, but also `x`, which a parameter may hide.
            let variable = self.choices.pick(&[3, 3, 0]);
            inner = inner.with(variable);
            name = VARIABLES[variable];
        }
        let body = self.term(inner, budget.saturating_sub(1));
        Kind::Lambda(Function { name, param: VARIABLES[param], body }).term(self.lab)
    }

    /// The permissions of a frame or a component.
    fn held(&mut self) -> Permissions {
        let bits = self.choices.below(1 << self.universe);
        self.subset(bits) | self.background_in(80)
    }

    /// The varied permissions whose places are set in `bits`.
    fn subset(&self, bits: usize) -> Permissions {
        let members = (0..self.universe).filter(|place| bits & 1 << place != 0);
        members.fold(Permissions::NONE, |set, place| set | self.varied[place])
    }

    /// The background, `percent` times in a hundred.
    fn background_in(&mut self, percent: u32) -> Permissions {
        let is_in = !self.background.is_empty() && self.choices.chance(percent);
        if is_in { self.background } else { Permissions::NONE }
    }

    /// The permissions of a grant or a test, which are seldom none.
    fn wanted(&mut self) -> Permissions {
        let one = self.varied[self.choices.below(self.universe)] | self.background_in(20);
        match self.choices.weighted(&[(14, Wanted::One), (5, Wanted::OneOrMore), (1, Wanted::None)])
        {
            Wanted::One => one,
            Wanted::OneOrMore => one | self.held(),
            Wanted::None => Permissions::NONE,
        }
    }
}
