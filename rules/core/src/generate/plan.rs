//! What the generators work out once about a model.

use super::demands::{Behaviour, behaviours};
use super::menus::Menu;
use crate::language::{ANYTHING, Class, Classes, Language, Part, SortKind, members};
use crate::model::{
    Atom, Model, Operation, Pattern, Premise, PremiseKind, Relation, RelationId, RelationKind, Rule,
};
use crate::term::{Head, head};

/// The least size of a class that has no term.
pub const ENDLESS: usize = 1 << 20;

pub struct Plan {
    /// By class: the ways to make a term of it, the smallest first.
    pub(super) shapes: Vec<Vec<Way>>,
    /// By class: the classes that its terms can have parts of, at any depth.
    pub(super) contains: Vec<Classes>,
    /// By head.
    pub(super) behaviours: Vec<Behaviour>,
    pub(super) menus: Vec<Menu>,
    /// The integers and strings that rules mention.
    pub(super) integers: Vec<i64>,
    pub(super) texts: Vec<&'static str>,
    pub(super) relations: Vec<RelationPlan>,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Way {
    pub shape: Shape,
    /// The least size of a term, and of one with no free name.
    pub least: usize,
    pub least_closed: usize,
    /// How many of its parts can be as large as the whole.
    pub branches: usize,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    Name(Class),
    Integer {
        is_natural: bool,
    },
    Text,
    Literal(Atom),
    Map {
        key: Class,
        value: Option<Class>,
    },
    /// With the number of the production among those of its head.
    Form(Head, usize),
}

pub struct RelationPlan {
    /// By relation: whether that can lead back to this one.
    pub is_partner: Vec<bool>,
    /// By rule: how many of its premises lead back to this relation.
    pub branches: Vec<usize>,
    /// By rule: whether it has a `…`, and whether all those premises are under one.
    pub has_repeat: Vec<bool>,
    pub may_be_leaf: Vec<bool>,
    /// By place: whether some rule looks into it.
    pub is_inspected: Vec<bool>,
    /// Whether its inputs are best made by the grammar, as its rules say little of their shape.
    pub is_run_forwards: bool,
}

impl Plan {
    pub fn of(model: &Model) -> Plan {
        let language = &model.language;
        let mut plan = Plan {
            shapes: (0..language.sorts.len()).map(|class| ways(language, class)).collect(),
            contains: Vec::new(),
            behaviours: behaviours(model),
            menus: Vec::new(),
            integers: Vec::new(),
            texts: vec!["", "a", "b", "ab"],
            relations: relation_plans(model),
        };
        plan.find_parts(language);
        plan.find_sizes(language);
        plan.read_rules(model);
        plan.add_menus(language);
        plan
    }

    /// Whether the class has a term.
    pub fn is_inhabited(&self, class: Class) -> bool {
        self.least(class, false) < ENDLESS
    }

    pub(super) fn least(&self, class: Class, is_closed: bool) -> usize {
        let sizes = self.shapes[class]
            .iter()
            .map(|way| if is_closed { way.least_closed } else { way.least });
        sizes.min().unwrap_or(ENDLESS)
    }

    fn find_parts(&mut self, language: &Language) {
        let direct = |way: &Way| match way.shape {
            Shape::Form(head, index) => {
                let parts = &language.productions[head as usize][index].parts;
                parts.iter().flat_map(classes_in).fold(0, |sum: Classes, class| sum | 1 << class)
            }
            Shape::Map { key, value } => 1 << key | 1 << value.unwrap_or(key),
            _ => 0,
        };
        self.contains = self
            .shapes
            .iter()
            .map(|ways| ways.iter().fold(0, |sum, way| sum | direct(way)))
            .collect();
        for middle in 0..self.contains.len() {
            let within = self.contains[middle];
            for classes in self.contains.iter_mut().filter(|classes| **classes >> middle & 1 == 1) {
                *classes |= within;
            }
        }
    }

    /// Whether a part of this class can hold all that a term of `owner` can.
    #[inline]
    pub(super) fn is_branch(&self, part: Class, owner: Class) -> bool {
        part == owner
            || self.contains[owner] & !self.contains[part] == 0 && self.contains[part] != 0
    }

    fn find_sizes(&mut self, language: &Language) {
        loop {
            let sized = |class: Class| self.shapes[class].iter().map(move |way| (class, *way));
            let new: Vec<Vec<Way>> = (0..self.shapes.len())
                .map(|class| {
                    sized(class).map(|(class, way)| self.sized(language, class, way)).collect()
                })
                .collect();
            if new == std::mem::replace(&mut self.shapes, new.clone()) {
                break;
            }
        }
        for ways in &mut self.shapes {
            ways.retain(|way| way.least < ENDLESS);
            ways.sort_by_key(|way| (way.least, way.branches));
        }
    }

    fn sized(&self, language: &Language, class: Class, way: Way) -> Way {
        let Shape::Form(head, index) = way.shape else { return way };
        let form = &language.forms[head as usize];
        let parts = &language.productions[head as usize][index].parts;
        let total = |is_closed: bool| {
            let least = |(at, part): (usize, &Part)| {
                let is_bound = form
                    .cells
                    .iter()
                    .any(|it| it.part == at && (it.within != 0 || it.binds.is_some()));
                let least = |class| match language.kind(class) {
                    SortKind::Name => 0,
                    _ => self.least(class, is_closed && !is_bound),
                };
                match part {
                    Part::One(class) => least(*class),
                    Part::Many(_) => 0,
                    Part::Row(row) => {
                        row.iter().filter(|it| !it.is_repeated).map(|it| least(it.class)).sum()
                    }
                }
            };
            (1 + parts.iter().enumerate().map(least).sum::<usize>()).min(ENDLESS)
        };
        let branches =
            parts.iter().flat_map(classes_in).filter(|&part| self.is_branch(part, class)).count();
        Way { least: total(false), least_closed: total(true), branches, ..way }
    }

    fn read_rules(&mut self, model: &Model) {
        for relation in &model.relations {
            for rule in &relation.rules {
                rule.visit(&mut |pattern, _| match *pattern {
                    Pattern::Atom(Atom::Integer(number)) if !self.integers.contains(&number) => {
                        self.integers.push(number)
                    }
                    Pattern::Atom(Atom::Text(text)) if !self.texts.contains(&text) => {
                        self.texts.push(text)
                    }
                    _ => {}
                });
            }
        }
    }
}

pub(super) fn classes_in(part: &Part) -> Vec<Class> {
    match part {
        Part::One(class) | Part::Many(class) => vec![*class],
        Part::Row(row) => row.iter().map(|item| item.class).collect(),
    }
}

fn ways(language: &Language, class: Class) -> Vec<Way> {
    let included = language.included(class);
    let mut shapes = Vec::new();
    for one in members(included) {
        shapes.extend(match language.kind(one) {
            SortKind::Name => Some(Shape::Name(one)),
            SortKind::Integer => Some(Shape::Integer { is_natural: false }),
            SortKind::Natural => Some(Shape::Integer { is_natural: true }),
            SortKind::Text => Some(Shape::Text),
            SortKind::Map { key, value } => Some(Shape::Map { key, value }),
            _ if one == ANYTHING => Some(Shape::Literal(Atom::Integer(0))),
            _ => None,
        });
        shapes.extend(language.sorts[one].literals.iter().map(|&atom| Shape::Literal(atom)));
    }
    for (head, productions) in (0..).zip(&language.productions) {
        let own = productions.iter().enumerate().filter(|(_, it)| included >> it.owner & 1 == 1);
        let is_form = head >= head::FIRST_FORM || head == head::HOLE;
        shapes.extend(own.filter(|_| is_form).map(|(index, _)| Shape::Form(head, index)));
    }
    let needs_scope = language.tables.bound | language.allocated;
    let way = |shape| {
        let (least, least_closed) = match shape {
            Shape::Form(..) => (ENDLESS, ENDLESS),
            Shape::Name(sort) if needs_scope >> sort & 1 == 1 => (1, ENDLESS),
            _ => (1, 1),
        };
        Way {
            shape,
            least,
            least_closed,
            branches: usize::from(matches!(shape, Shape::Map { .. })),
        }
    };
    shapes.into_iter().map(way).collect()
}

fn relation_plans(model: &Model) -> Vec<RelationPlan> {
    let called = |rule: &Rule| {
        let mut called: Vec<RelationId> = Vec::new();
        for premise in &rule.premises {
            premise.visit_premises(0, &mut |premise, _| {
                if let PremiseKind::Holds(relation, _) = premise.kind {
                    called.push(relation);
                }
            });
        }
        rule.visit(&mut |pattern, _| {
            if let Pattern::Call(function, _) = pattern {
                called.push(*function);
            }
        });
        called
    };
    let calls: Vec<Vec<Vec<RelationId>>> = model
        .relations
        .iter()
        .map(|relation| relation.rules.iter().map(called).collect())
        .collect();
    let reached = |start: RelationId| {
        let mut is_reached = vec![false; calls.len()];
        let mut waiting = vec![start];
        while let Some(next) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[next], true) {
                waiting.extend(calls[next].iter().flatten());
            }
        }
        is_reached
    };
    let reaches: Vec<_> = (0..calls.len()).map(reached).collect();
    let plan = |(id, relation): (RelationId, &Relation)| {
        let is_partner: Vec<_> = reaches.iter().map(|reached| reached[id]).collect();
        // A premise about a term that is looked up adds nothing to the term that is being made.
        let is_about_a_part = |rule: &Rule, called: RelationId, places: &[Pattern]| {
            let mut parts = Vec::new();
            for place in &rule.conclusion {
                place.matched_variables(&mut parts);
            }
            let is_map = |variable: usize| {
                matches!(model.language.kind(rule.variables[variable].class), SortKind::Map { .. })
            };
            let mut given =
                model.relations[called].inputs().flat_map(|at| places[at].occurrences());
            given.any(|(variable, _)| parts.contains(&variable) && !is_map(variable))
        };
        let branches = relation.rules.iter().zip(&calls[id]).map(|(rule, called)| {
            let is_aside = |it: &&Premise| matches!(&it.kind, PremiseKind::Holds(called, places) if is_partner[*called] && !is_about_a_part(rule, *called, places));
            called.iter().filter(|&&it| is_partner[it]).count() - rule.premises.iter().filter(is_aside).count()
        });
        let is_inspected = |place: usize| {
            let is_only_stored = |rule: &Rule| {
                let own = &rule.conclusion[place];
                let is_operand = |it: &Pattern| match it {
                    Pattern::Compute(Operation::Update, given) => given[..2].contains(own),
                    Pattern::Compute(_, given) => given.contains(own),
                    _ => false,
                };
                own.variable().is_some() && !rule.conclusion.iter().any(|it| it.any(is_operand))
            };
            relation.rules.len() > 1 || !relation.rules.iter().all(is_only_stored)
        };
        let takes_whole =
            |rule: &Rule| relation.inputs().all(|at| rule.conclusion[at].variable().is_some());
        let only_computes = calls[id].iter().all(Vec::is_empty)
            && relation.rules.iter().all(|rule| takes_whole(rule) && rule.premises.is_empty());
        let is_opaque = relation.kind == RelationKind::Function
            && relation.rules.iter().all(|rule| matches!(rule.conclusion.last(), Some(Pattern::Compute(it, _)) if *it != Operation::Update));
        let has_repeat = |rule: &Rule| {
            let mut has_repeat = false;
            rule.visit(&mut |_, depth| has_repeat |= depth > 0);
            has_repeat
        };
        let may_be_leaf =
            |rule: &Rule| {
                !rule.premises.iter().any(
                    |it| matches!(it.kind, PremiseKind::Holds(called, _) if is_partner[called]),
                ) && has_repeat(rule)
            };
        let measures = relation.kind == RelationKind::Function
            && relation.places.last().is_some_and(|result| {
                match model.language.kind(result.class) {
                    SortKind::Map { value, .. } => value.is_none(),
                    kind => matches!(kind, SortKind::Integer | SortKind::Natural | SortKind::Text),
                }
            });
        RelationPlan {
            is_run_forwards: relation.is_evaluation || measures || only_computes && is_opaque,
            branches: branches.collect(),
            has_repeat: relation.rules.iter().map(has_repeat).collect(),
            may_be_leaf: relation.rules.iter().map(may_be_leaf).collect(),
            is_inspected: (0..relation.places.len()).map(is_inspected).collect(),
            is_partner,
        }
    };
    model.relations.iter().enumerate().map(plan).collect()
}
