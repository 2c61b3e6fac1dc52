//! What the rules of evaluation demand of the parts of a form, and which forms can meet that.
//!
//! This is a rough typing for calculi that have none. If the only rule for `a.l` takes `ι.l`, then the
//! part `a` should come to a `ι`. A form that steps to one surely does, a `let` does if its body does, and
//! a `λ` never will. Programs that heed this run for a while before they are stuck.

use crate::language::{Class, Language, SortKind};
use crate::model::{Model, Operation, Pattern, Rule};
use crate::term::Head;

/// A kind of value.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Head(Head),
    Class(Class),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Fit {
    Never,
    Maybe,
    /// If its last parts do.
    Inherited,
    Surely,
}

#[derive(Clone, Default)]
pub struct Behaviour {
    /// By part: the kinds that some rule looks for there. It is empty if any will do.
    pub demands: Vec<Vec<Kind>>,
    /// A bit for each part that the form can step to.
    pub tails: u64,
    /// The kinds that it steps to, with `None` for one that cannot be told.
    results: Vec<Option<Kind>>,
    /// Whether some rule looks at it as a whole, and not only as a part of another.
    pub is_active: bool,
}

/// By head.
pub fn behaviours(model: &Model) -> Vec<Behaviour> {
    let mut all = vec![Behaviour::default(); model.language.forms.len()];
    for relation in model.relations.iter().filter(|it| it.is_evaluation) {
        let Some(stepping) = &relation.stepping else { continue };
        for rule in &relation.rules {
            for (&before, &after) in stepping.before.iter().zip(&stepping.after) {
                if let Some((redex, reduct)) =
                    rewritten(&rule.conclusion[before], &rule.conclusion[after])
                {
                    note(&mut all, &model.language, rule, redex, reduct);
                }
            }
        }
    }
    all
}

/// The innermost patterns outside which a rule changes no term.
fn rewritten<'p>(before: &'p Pattern, after: &'p Pattern) -> Option<(&'p Pattern, &'p Pattern)> {
    match (before, after) {
        _ if before == after => None,
        (Pattern::Plug(context, redex), Pattern::Plug(same, reduct)) if context == same => {
            rewritten(redex, reduct)
        }
        (Pattern::Form(head, parts), Pattern::Form(same, others)) if head == same => {
            let changes: Vec<_> =
                parts.iter().zip(others).filter_map(|(one, other)| rewritten(one, other)).collect();
            changes
                .iter()
                .find(|(redex, _)| matches!(redex, Pattern::Form(..)))
                .or(changes.last())
                .copied()
        }
        _ => Some((before, after)),
    }
}

/// The kind of a pattern, if that is narrower than all values.
fn kind_of(language: &Language, rule: &Rule, pattern: &Pattern) -> Option<Kind> {
    match pattern {
        Pattern::Form(head, _) => Some(Kind::Head(*head)),
        Pattern::Variable(variable) => {
            let class = rule.variables[*variable].class;
            let is_leaf = matches!(
                language.kind(class),
                SortKind::Name | SortKind::Integer | SortKind::Natural | SortKind::Text
            );
            is_leaf.then_some(Kind::Class(class))
        }
        Pattern::Atom(atom) => {
            let classes = crate::language::members(language.atom(*atom).classes);
            classes
                .into_iter()
                .find(|&class| {
                    !matches!(
                        language.kind(class),
                        SortKind::Unnamed | SortKind::Syntax | SortKind::Subset { .. }
                    )
                })
                .map(Kind::Class)
        }
        Pattern::Compute(
            Operation::Add
            | Operation::Subtract
            | Operation::Multiply
            | Operation::Divide
            | Operation::Remainder,
            _,
        ) => (0..language.sorts.len())
            .find(|&class| matches!(language.kind(class), SortKind::Integer | SortKind::Natural))
            .map(Kind::Class),
        _ => None,
    }
}

fn note(
    all: &mut [Behaviour],
    language: &Language,
    rule: &Rule,
    redex: &Pattern,
    reduct: &Pattern,
) {
    let result = kind_of(language, rule, reduct);
    let Pattern::Form(head, parts) = redex else {
        // A subset that steps as a whole, as an object does to its location.
        let class = redex.variable().map(|it| rule.variables[it].class);
        let class = class.filter(|&class| matches!(language.kind(class), SortKind::Subset { .. }));
        for (head, behaviour) in (0..).zip(all) {
            if class.is_some_and(|class| language.ways(class, head).next().is_some())
                && result.is_some()
            {
                behaviour.results.push(result);
            }
        }
        return;
    };
    let behaviour = &mut all[*head as usize];
    behaviour.is_active = true;
    behaviour.demands.resize(parts.len(), Vec::new());
    for (demands, part) in behaviour.demands.iter_mut().zip(parts) {
        demands.extend(kind_of(language, rule, part).filter(|kind| !demands.contains(kind)));
    }
    let mut tail = reduct;
    while let Pattern::Compute(Operation::Substitute, given) = tail {
        tail = &given[0];
    }
    match parts.iter().position(|part| part == tail).filter(|_| result.is_none()) {
        Some(part) => behaviour.tails |= 1 << part,
        // A big step's result is a metavariable of values, which tells nothing.
        None if result.is_none() && rule.premises.len() > 1 => {}
        None => behaviour.results.push(result),
    }
}

impl Behaviour {
    /// Whether the form with this head, which behaves so, comes to one of `kinds`.
    pub fn fit(&self, head: Head, kinds: &[Kind]) -> Fit {
        let is_wanted = |result: &Option<Kind>| result.is_some_and(|kind| kinds.contains(&kind));
        match () {
            () if kinds.contains(&Kind::Head(head)) => Fit::Surely,
            () if self.tails != 0 => Fit::Inherited,
            () if self.results.is_empty() => {
                if self.is_active {
                    Fit::Maybe
                } else {
                    Fit::Never
                }
            }
            () if self.results.iter().all(is_wanted) => Fit::Surely,
            () if self.results.iter().any(|result| result.is_none() || is_wanted(result)) => {
                Fit::Maybe
            }
            () => Fit::Never,
        }
    }
}
