//! Turns the patterns of subsets and contexts into productions and steps.

use std::collections::HashMap;

use super::contexts::MOST_CONTEXTS;
use super::{ANYTHING, Class, ContextId, Language, MOST_CLASSES, Part, RowItem, SortKind, Step};
use crate::model::{Item, Pattern, Variable};
use crate::term::head;

const LONGEST_ROW: usize = 100;

/// Adds patterns to a language. An error says what is wrong with the pattern.
pub struct Patterns<'l> {
    language: &'l mut Language,
    /// The context that is just the hole.
    hole: ContextId,
    /// What has to wait until all steps are known.
    postponed: Vec<Postponed>,
    composed: HashMap<(ContextId, ContextId), ContextId>,
    plugged: HashMap<(ContextId, Class), Class>,
}

enum Postponed {
    /// The first context has the second, with the third in its hole.
    Compose(ContextId, ContextId, ContextId),
    /// The first class has the context, with the second class in its hole.
    Plug(Class, ContextId, Class),
}

type Added<T = ()> = Result<T, String>;

impl<'l> Patterns<'l> {
    pub fn new(language: &'l mut Language) -> Patterns<'l> {
        let hole = language.contexts.add();
        language.contexts.all[hole].may_be_empty = true;
        let (composed, plugged) = Default::default();
        Patterns { language, hole, postponed: Vec::new(), composed, plugged }
    }

    pub fn add(&mut self, class: Class, pattern: &Pattern, variables: &[Variable]) -> Added {
        match self.language.kind(class) {
            SortKind::Context { id, .. } if self.holes(pattern, variables) == 1 => {
                self.add_to_context(id, pattern, variables)
            }
            SortKind::Context { .. } => Err("this needs exactly one `□` or context".to_owned()),
            _ => self.add_to_class(class, pattern, variables),
        }
    }

    pub fn finish(mut self) -> Added {
        let hole = self.new_class()?;
        self.language.add_production(hole, head::HOLE, Vec::new());
        for class in 0..self.language.sorts.len() {
            if let SortKind::Context { id, .. } = self.language.kind(class) {
                self.plugged.insert((id, hole), class);
                self.postponed.push(Postponed::Plug(class, id, hole));
            }
        }
        // Plugging reads the steps that composing adds, so it goes last.
        self.postponed.sort_by_key(|work| matches!(work, Postponed::Plug(..)));
        for work in std::mem::take(&mut self.postponed) {
            match work {
                Postponed::Compose(id, outer, inner) => self.compose(id, outer, inner)?,
                Postponed::Plug(class, context, filling) => self.plug(class, context, filling)?,
            }
        }
        let plugged_with_hole = self.plugged.iter().filter(|((_, filling), _)| *filling == hole);
        self.language.with_holes = plugged_with_hole.fold(0, |all, (_, class)| all | 1 << class);
        Ok(())
    }

    fn context_of(&self, pattern: &Pattern, variables: &[Variable]) -> Option<ContextId> {
        match pattern {
            Pattern::Form(head::HOLE, _) => Some(self.hole),
            Pattern::Variable(index) => match self.language.kind(variables[*index].class) {
                SortKind::Context { id, .. } => Some(id),
                _ => None,
            },
            _ => None,
        }
    }

    fn holes(&self, pattern: &Pattern, variables: &[Variable]) -> usize {
        match pattern {
            _ if self.context_of(pattern, variables).is_some() => 1,
            Pattern::Form(head, parts) => {
                let captured = self.language.forms[*head as usize].captured;
                let open = parts.iter().enumerate().filter(|(at, _)| captured >> at & 1 == 0);
                open.map(|(_, part)| self.holes(part, variables)).sum()
            }
            Pattern::Sequence(items) => {
                let count = |item: &Item| {
                    self.holes(&item.pattern, variables) * (1 + usize::from(item.is_repeated))
                };
                items.iter().map(count).sum()
            }
            Pattern::Plug(_, filling) => self.holes(filling, variables),
            _ => 0,
        }
    }

    fn new_class(&mut self) -> Added<Class> {
        if self.language.sorts.len() >= MOST_CLASSES {
            return Err(format!(
                "there are more than {MOST_CLASSES} sorts, subsets and nested parts of their \
                 patterns, which is the limit"
            ));
        }
        Ok(self.language.add_sort(Vec::new(), SortKind::Unnamed))
    }

    fn new_context(&mut self) -> Added<ContextId> {
        if self.language.contexts.all.len() >= MOST_CONTEXTS {
            return Err(format!(
                "there are more than {MOST_CONTEXTS} contexts and nested parts of them, which is \
                 the limit; a context cannot be plugged within itself"
            ));
        }
        Ok(self.language.contexts.add())
    }

    fn add_to_class(&mut self, class: Class, pattern: &Pattern, variables: &[Variable]) -> Added {
        match pattern {
            Pattern::Variable(index) => {
                self.language.sorts[class].includes.push(variables[*index].class);
            }
            Pattern::Anything => {
                let carrier = self.language.carrier(class);
                self.language.sorts[class].includes.push(carrier);
            }
            Pattern::Atom(atom) => self.language.sorts[class].literals.push(*atom),
            Pattern::Form(head, parts) => {
                let parts = parts.iter().map(|part| self.part(part, variables));
                let parts = parts.collect::<Added<_>>()?;
                self.language.add_production(class, *head, parts);
            }
            Pattern::Plug(context, filling) => {
                let context = self.context_of(context, variables).ok_or("this is no context")?;
                let filling = self.class_of(filling, variables)?;
                self.postponed.push(Postponed::Plug(class, context, filling));
            }
            _ => return Err("a pattern here cannot compute anything".to_owned()),
        }
        Ok(())
    }

    fn class_of(&mut self, pattern: &Pattern, variables: &[Variable]) -> Added<Class> {
        match pattern {
            Pattern::Variable(index) => Ok(variables[*index].class),
            Pattern::Anything => Ok(ANYTHING),
            _ => {
                let class = self.new_class()?;
                self.add_to_class(class, pattern, variables)?;
                Ok(class)
            }
        }
    }

    fn part(&mut self, pattern: &Pattern, variables: &[Variable]) -> Added<Part> {
        let Pattern::Sequence(items) = pattern else {
            return self.class_of(pattern, variables).map(Part::One);
        };
        let row = self.row(items, variables)?;
        Ok(match row[..] {
            [RowItem { class, is_repeated: true }] => Part::Many(class),
            _ => Part::Row(row),
        })
    }

    fn row(&mut self, items: &[Item], variables: &[Variable]) -> Added<Vec<RowItem>> {
        if items.len() > LONGEST_ROW / 2 {
            return Err(format!("a sequence here may have {} items", LONGEST_ROW / 2));
        }
        let item = |item: &Item| {
            let class = self.class_of(&item.pattern, variables)?;
            Ok(RowItem { class, is_repeated: item.is_repeated })
        };
        items.iter().map(item).collect()
    }

    fn add_to_context(
        &mut self,
        id: ContextId,
        pattern: &Pattern,
        variables: &[Variable],
    ) -> Added {
        if let Some(included) = self.context_of(pattern, variables) {
            self.language.contexts.all[id].includes.push(included);
            return Ok(());
        }
        match pattern {
            Pattern::Form(head, parts) => {
                let captured = self.language.forms[*head as usize].captured;
                let has_hole =
                    |at: &usize| captured >> at & 1 == 0 && self.holes(&parts[*at], variables) == 1;
                let part = (0..parts.len()).find(has_hole).unwrap_or(0);
                let mut others = vec![Part::One(ANYTHING); parts.len()];
                for at in (0..parts.len()).filter(|&at| at != part) {
                    others[at] = self.part(&parts[at], variables)?;
                }
                let (inner, around) = match &parts[part] {
                    Pattern::Sequence(items) => {
                        let has_hole = |item: &Item| self.holes(&item.pattern, variables) == 1;
                        let at = items.iter().position(has_hole).unwrap_or(0);
                        let before = self.row(&items[..at], variables)?;
                        let after = self.row(&items[at + 1..], variables)?;
                        (&items[at].pattern, Some((before, after)))
                    }
                    inner => (inner, None),
                };
                let inner = self.inner_context(inner, variables)?;
                let step = Step { head: *head, part, inner, others, around };
                self.language.contexts.all[id].steps.push(step);
            }
            Pattern::Plug(outer, inner) => {
                let outer = self.context_of(outer, variables).ok_or("this is no context")?;
                if outer == id {
                    return Err("a context cannot be plugged within itself".to_owned());
                }
                let inner = self.inner_context(inner, variables)?;
                self.postponed.push(Postponed::Compose(id, outer, inner));
            }
            _ => return Err("a pattern here cannot compute anything".to_owned()),
        }
        Ok(())
    }

    fn inner_context(&mut self, pattern: &Pattern, variables: &[Variable]) -> Added<ContextId> {
        if let Some(known) = self.context_of(pattern, variables) {
            return Ok(known);
        }
        let id = self.new_context()?;
        self.add_to_context(id, pattern, variables)?;
        Ok(id)
    }

    /// Whether a context may be just the hole, and all its steps.
    fn flattened(&self, id: ContextId) -> (bool, Vec<Step>) {
        let contexts = &self.language.contexts;
        let included: Vec<_> = contexts.included(id).iter().map(|&id| &contexts.all[id]).collect();
        let steps = included.iter().flat_map(|context| context.steps.iter().cloned());
        (included.iter().any(|context| context.may_be_empty), steps.collect())
    }

    fn compose(&mut self, id: ContextId, outer: ContextId, inner: ContextId) -> Added {
        let (may_be_empty, steps) = self.flattened(outer);
        if may_be_empty {
            self.language.contexts.all[id].includes.push(inner);
        }
        for step in steps {
            let composed = match self.composed.get(&(step.inner, inner)) {
                Some(&known) => known,
                None => {
                    let composed = self.new_context()?;
                    self.composed.insert((step.inner, inner), composed);
                    self.compose(composed, step.inner, inner)?;
                    composed
                }
            };
            self.language.contexts.all[id].steps.push(Step { inner: composed, ..step });
        }
        Ok(())
    }

    fn plug(&mut self, class: Class, context: ContextId, filling: Class) -> Added {
        let (may_be_empty, steps) = self.flattened(context);
        if may_be_empty {
            self.language.sorts[class].includes.push(filling);
        }
        for Step { head, part, inner, mut others, around } in steps {
            let plugged = match self.plugged.get(&(inner, filling)) {
                _ if inner == self.hole => filling,
                Some(&known) => known,
                None => {
                    let plugged = self.new_class()?;
                    self.plugged.insert((inner, filling), plugged);
                    self.plug(plugged, inner, filling)?;
                    plugged
                }
            };
            others[part] = match around {
                Some((before, after)) => {
                    let item = RowItem { class: plugged, is_repeated: false };
                    Part::Row([before, vec![item], after].concat())
                }
                None => Part::One(plugged),
            };
            self.language.add_production(class, head, others);
        }
        Ok(())
    }
}
