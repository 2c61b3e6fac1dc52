//! A model with one planted bug.

use semoracle_rules::model::{Fault, Model};

use super::{model, relations};
use crate::document::{Document, MutantText};
use crate::parse::Parser;
use crate::text::{Text, suggestion};

/// Gives the changed model, and the name of the first judgment, function or subset that changes.
pub fn mutant(
    parser: &Parser,
    document: &Document<'_>,
    original: &Model,
    text: &MutantText<'_>,
    faults: &mut Vec<Fault>,
) -> (Model, String) {
    let mut model = original.clone();
    let mut parts = Vec::new();
    let no_such_rule = |place: Text<'_>, name: &str, otherwise: &str| {
        let known =
            original.relations.iter().flat_map(|it| &it.rules).map(|rule| rule.name.as_str());
        let help =
            suggestion(name, known.filter(|known| *known != name)).unwrap_or(otherwise.to_owned());
        place.fault(format!("there is no rule `{name}` of this form to change")).help(help)
    };
    let mut replaced = Vec::new();
    for rule_text in &text.rules {
        let Some((id, rule)) = relations::rule(parser, rule_text, None, faults) else { continue };
        let rules = &mut model.relations[id].rules;
        match rules.iter().position(|known| known.name == rule.name) {
            Some(_) if rule_text.is_new => faults
                .push(rule_text.place.fault(format!("there is a rule `{}` already", rule.name))),
            Some(at) if replaced.contains(&(id, rule.name.clone())) => rules.insert(at + 1, rule),
            Some(at) => {
                replaced.push((id, rule.name.clone()));
                rules.retain(|known| known.name != rule.name);
                rules.insert(at, rule);
            }
            // First, so that a new clause of a function is not hidden by an old one.
            None if rule_text.is_new => rules.insert(0, rule),
            None if rule_text.name.is_none() => faults.push(
                rule_text
                    .place
                    .fault("a rule of a mutant needs the name of the one that it replaces")
                    .help("give both a bar and a name"),
            ),
            None => faults.push(no_such_rule(
                rule_text.place,
                &rule.name,
                "to add a rule, write `@new` after its name",
            )),
        }
        parts.push(model.relations[id].name.clone());
    }
    for &place in &text.deletions {
        let name = place.on_one_line();
        let owners: Vec<_> = model
            .relations
            .iter_mut()
            .filter(|it| it.rules.iter().any(|rule| rule.name == name))
            .collect();
        faults.extend(
            owners
                .is_empty()
                .then(|| no_such_rule(place, &name, "write the name after the rule's bar")),
        );
        for relation in owners {
            relation.rules.retain(|rule| rule.name != name);
            parts.push(relation.name.clone());
        }
    }
    if !text.sorts.is_empty() {
        let mut sorts = document.sorts.clone();
        for new in &text.sorts {
            match sorts.iter_mut().find(|old| old.is_changed_by(new)) {
                Some(old) => old.change(new.clone()),
                None => {
                    faults.push(new.roots[0].fault("there is no such subset or context to change"))
                }
            }
            parts.push(new.roots[0].as_str().to_owned());
        }
        model.language = model::language(parser, &sorts, faults);
    }
    model::finish(&mut model);
    (model, parts.into_iter().next().unwrap_or_default())
}
