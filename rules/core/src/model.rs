//! Rules, theorems and machines as a front end hands them over.

use std::ops::Range;

use crate::language::{Class, Language};
use crate::name::Name;
use crate::term::Head;

/// Where something is written: the number of a file, and bytes of it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Span {
    pub file: usize,
    pub bytes: Range<usize>,
}

/// Something that is wrong with a model, or suspect.
#[derive(Clone, Debug, PartialEq)]
pub struct Fault {
    pub span: Span,
    pub message: String,
    pub help: Option<String>,
}

impl Fault {
    pub fn new(span: &Span, message: impl Into<String>) -> Fault {
        Fault { span: span.clone(), message: message.into(), help: None }
    }

    #[must_use]
    pub fn help(self, help: impl Into<String>) -> Fault {
        Fault { help: Some(help.into()), ..self }
    }
}

#[derive(Clone)]
pub struct Model {
    pub language: Language,
    pub relations: Vec<Relation>,
    /// One metavariable, the first, and what a generated program meets.
    pub program: Option<Goal>,
    pub machines: Vec<Machine>,
    /// What a context may see, for telling two terms apart.
    pub observers: Vec<Machine>,
    pub theorems: Vec<Theorem>,
}

pub type RelationId = usize;

/// A judgment or a function.
#[derive(Clone)]
pub struct Relation {
    pub name: String,
    pub kind: RelationKind,
    /// The last place of a function is its result.
    pub places: Vec<Place>,
    pub rules: Vec<Rule>,
    /// How one step leads to the next, if it is a judgment that can be repeated.
    pub stepping: Option<Stepping>,
    /// Whether it runs programs. Its cases come from the grammar, and its results are never open.
    pub is_evaluation: bool,
    /// Whether its goals are remembered, even if no rule is seen to need that.
    pub is_tabled: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RelationKind {
    Judgment,
    Function,
    /// The premises of a machine, which share one supply of fuel.
    Machine,
    /// Hypotheses, conclusions or examples. Each premise is run as if on its own.
    Goal,
}

#[derive(Clone, Copy, Debug)]
pub struct Place {
    pub class: Class,
    pub is_output: bool,
    pub is_sequence: bool,
}

/// Places of a judgment, by number. Those that are not listed stay the same from step to step.
#[derive(Clone, Debug, PartialEq)]
pub struct Stepping {
    pub before: Vec<usize>,
    pub after: Vec<usize>,
    pub labels: Vec<usize>,
}

#[derive(Clone)]
pub struct Rule {
    pub name: String,
    pub span: Span,
    pub variables: Vec<Variable>,
    pub premises: Vec<Premise>,
    /// A pattern for each place.
    pub conclusion: Vec<Pattern>,
}

#[derive(Clone, Debug)]
pub struct Variable {
    pub name: String,
    pub class: Class,
    /// 0 for a term, 1 for a sequence of terms, and so on.
    pub depth: usize,
    /// Its first occurrence.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Atom {
    Integer(i64),
    Name(Name),
    Text(&'static str),
}

#[derive(Clone, Debug, PartialEq)]
pub enum Pattern {
    Variable(usize),
    Anything,
    Atom(Atom),
    Form(Head, Vec<Pattern>),
    Sequence(Vec<Item>),
    /// A context, and what is in its hole.
    Plug(Box<Pattern>, Box<Pattern>),
    Compute(Operation, Vec<Pattern>),
    Call(RelationId, Vec<Pattern>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    pub pattern: Pattern,
    pub is_repeated: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    /// Of a map and a key.
    Lookup,
    /// Of a map, a key and a value.
    Update,
    /// Of a map, a sequence of keys and one of values.
    UpdateAll,
    /// Of a map and a key.
    Remove,
    /// Of a term, a name and a term; or of a term and two sequences of those.
    Substitute,
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    /// The set of the items of a sequence.
    SetOf,
    /// Of two maps or sets. Where both have a key, the second wins.
    Union,
    Intersection,
    Difference,
    /// The set of the keys of a map.
    Domain,
    /// The set of the free names of this sort.
    FreeNames(Class),
    /// Of a sequence, a map, a set or a string.
    Length,
    Concatenate,
    /// A name as a string.
    Spelling,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Test {
    Less,
    AtMost,
    Differ,
    /// Of a key and a map.
    Lacks,
    Subset,
}

#[derive(Clone, Debug)]
pub struct Premise {
    pub kind: PremiseKind,
    pub span: Span,
    /// As it is written, and where in that each metavariable is.
    pub text: String,
    pub mentions: Vec<(Range<usize>, usize)>,
}

#[derive(Clone, Debug)]
pub enum PremiseKind {
    Holds(RelationId, Vec<Pattern>),
    /// A pattern for each place of the judgment. That of a label is matched with all the labels.
    Steps(RelationId, Reach, Vec<Pattern>),
    Equal(Pattern, Pattern),
    Test(Test, Pattern, Pattern),
    /// A key and a map.
    Member(Pattern, Pattern),
    Fresh(usize),
    Not(Vec<Premise>),
    /// Every solution of the first premises meets the second.
    ForEach(Vec<Premise>, Vec<Premise>),
    /// Once for each item of the sequences in it.
    Repeat(Vec<Premise>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Reach {
    AnyState,
    /// Only the states to which no rule applies.
    LastStates,
}

#[derive(Clone, Default)]
pub struct Goal {
    pub variables: Vec<Variable>,
    pub premises: Vec<Premise>,
}

/// Its first metavariable is the program.
#[derive(Clone)]
pub struct Machine {
    pub name: String,
    pub about: String,
    pub span: Span,
    pub variables: Vec<Variable>,
    pub premises: Vec<Premise>,
    /// `None` if all that counts is whether it ends.
    pub gives: Option<(Pattern, Class)>,
    /// The ways to end with no result.
    pub endings: Vec<(Ending, Vec<Premise>)>,
}

/// As the first output of a machine's relation has it.
#[derive(Clone, Copy, PartialEq)]
pub enum Ending {
    Value,
    Error,
    Unmodelled,
}

#[derive(Clone)]
pub struct Theorem {
    pub name: String,
    pub about: String,
    pub span: Span,
    pub is_refuted: bool,
    pub cases: Option<u64>,
    pub fuel: Option<u64>,
    pub statement: Statement,
}

#[derive(Clone)]
pub enum Statement {
    /// The hypotheses, and the ways to conclude, over the same metavariables.
    Implies(Goal, Vec<Vec<Premise>>),
    /// These machines agree on every program.
    Agree(Vec<usize>),
}

impl Pattern {
    /// Visits this pattern and all within it, each with the number of repeats around it.
    pub fn visit<'p>(&'p self, depth: usize, visit: &mut impl FnMut(&'p Pattern, usize)) {
        visit(self, depth);
        match self {
            Pattern::Variable(_) | Pattern::Anything | Pattern::Atom(_) => {}
            Pattern::Form(_, parts) | Pattern::Compute(_, parts) | Pattern::Call(_, parts) => {
                for part in parts {
                    part.visit(depth, visit);
                }
            }
            Pattern::Sequence(items) => {
                for item in items {
                    item.pattern.visit(depth + usize::from(item.is_repeated), visit);
                }
            }
            Pattern::Plug(context, filling) => {
                context.visit(depth, visit);
                filling.visit(depth, visit);
            }
        }
    }

    pub fn any(&self, mut is_it: impl FnMut(&Pattern) -> bool) -> bool {
        let mut found = false;
        self.visit(0, &mut |pattern, _| found = found || is_it(pattern));
        found
    }

    /// Each occurrence of a metavariable, with the number of repeats around it.
    pub fn occurrences(&self) -> Vec<(usize, usize)> {
        let mut found = Vec::new();
        self.visit(0, &mut |pattern, depth| found.extend(pattern.variable().zip(Some(depth))));
        found
    }

    pub fn variable(&self) -> Option<usize> {
        match self {
            Pattern::Variable(index) => Some(*index),
            _ => None,
        }
    }

    pub fn is_computed(&self) -> bool {
        matches!(self, Pattern::Compute(..) | Pattern::Call(..))
    }

    /// The metavariables that matching this gives a value: those outside what is computed.
    pub fn matched_variables(&self, found: &mut Vec<usize>) {
        match self {
            Pattern::Variable(index) => found.push(*index),
            Pattern::Form(_, parts) => {
                for part in parts {
                    part.matched_variables(found);
                }
            }
            Pattern::Sequence(items) => {
                for item in items {
                    item.pattern.matched_variables(found);
                }
            }
            Pattern::Plug(context, filling) => {
                context.matched_variables(found);
                filling.matched_variables(found);
            }
            _ => {}
        }
    }
}

impl Premise {
    /// Like [`Pattern::visit`], for every pattern in it. The metavariable of `fresh` is no pattern.
    pub fn visit<'p>(&'p self, depth: usize, visit: &mut impl FnMut(&'p Pattern, usize)) {
        self.visit_premises(depth, &mut |premise, depth| match &premise.kind {
            PremiseKind::Holds(_, places) | PremiseKind::Steps(_, _, places) => {
                for place in places {
                    place.visit(depth, visit);
                }
            }
            PremiseKind::Equal(left, right)
            | PremiseKind::Test(_, left, right)
            | PremiseKind::Member(left, right) => {
                left.visit(depth, visit);
                right.visit(depth, visit);
            }
            _ => {}
        });
    }

    /// Visits this premise and all within it.
    pub fn visit_premises<'p>(&'p self, depth: usize, visit: &mut dyn FnMut(&'p Premise, usize)) {
        visit(self, depth);
        let (first, second, depth) = match &self.kind {
            PremiseKind::Not(inner) => (&inner[..], &[][..], depth),
            PremiseKind::ForEach(guard, body) => (&guard[..], &body[..], depth),
            PremiseKind::Repeat(inner) => (&inner[..], &[][..], depth + 1),
            _ => return,
        };
        for premise in first.iter().chain(second) {
            premise.visit_premises(depth, visit);
        }
    }

    /// Each occurrence of a metavariable, with the number of repeats around it.
    pub fn occurrences(&self) -> Vec<(usize, usize)> {
        let mut found = Vec::new();
        self.visit(0, &mut |pattern, depth| found.extend(pattern.variable().zip(Some(depth))));
        self.visit_premises(0, &mut |premise, depth| {
            if let PremiseKind::Fresh(variable) = premise.kind {
                found.push((variable, depth));
            }
        });
        found
    }

    /// The occurrences that are not inside a `not` or a `for each`.
    pub fn outer_variables(&self) -> Vec<usize> {
        match &self.kind {
            PremiseKind::Not(_) | PremiseKind::ForEach(..) => Vec::new(),
            PremiseKind::Repeat(inner) => inner.iter().flat_map(Premise::outer_variables).collect(),
            _ => self.occurrences().into_iter().map(|(variable, _)| variable).collect(),
        }
    }
}

impl Rule {
    pub fn visit<'p>(&'p self, visit: &mut impl FnMut(&'p Pattern, usize)) {
        for place in &self.conclusion {
            place.visit(0, visit);
        }
        for premise in &self.premises {
            premise.visit(0, visit);
        }
    }
}

impl Relation {
    pub fn inputs(&self) -> impl Iterator<Item = usize> {
        (0..self.places.len()).filter(|&place| !self.places[place].is_output)
    }

    pub fn outputs(&self) -> impl Iterator<Item = usize> {
        (0..self.places.len()).filter(|&place| self.places[place].is_output)
    }
}
