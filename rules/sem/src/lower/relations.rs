//! Judgments and functions, with their rules.

use semoracle_rules::language::{Class, SortKind};
use semoracle_rules::model::{
    Fault, Item, Operation, Pattern, Relation, RelationId, RelationKind, Rule, Variable,
};

use super::Scope;
use crate::document::{Mark, RelationText, RuleText};
use crate::parse::Parser;
use crate::signature::RelationForm;
use crate::text::lexer::Words;

pub fn rule(
    parser: &Parser,
    text: &RuleText<'_>,
    of: Option<RelationId>,
    faults: &mut Vec<Fault>,
) -> Option<(RelationId, Rule)> {
    let mut scope = Scope::new(parser, Words::Metavariables);
    let known = faults.len();
    let premises = scope.premises(text.premises, faults);
    let (relation, conclusion) = scope
        .conclusion(text.conclusion, of)
        .map_err(|fault| faults.push(advised(parser, text, fault)))
        .ok()?;
    let name = text.name.clone().unwrap_or_else(|| format!("line {}", text.place.line_number()));
    let variables = scope.finish(&conclusion, &premises);
    (faults.len() == known).then(|| {
        (relation, Rule { name, span: text.place.span(), variables, premises, conclusion })
    })
}

/// A conclusion that fits another form is under the wrong declaration, or lacks its bar.
fn advised(parser: &Parser, text: &RuleText<'_>, fault: Fault) -> Fault {
    match Scope::new(parser, Words::Metavariables).conclusion(text.conclusion, None) {
        Ok((other, _)) => text
            .conclusion
            .fault(format!(
                "this is of the form `{}`, and not of the one that it is declared under",
                parser.signature.relations[other].name
            ))
            .help("move the rule; or, if this is a premise, leave no blank line before the bar"),
        Err(_) => fault,
    }
}

pub fn relation(
    parser: &Parser,
    id: RelationId,
    text: &RelationText<'_>,
    faults: &mut Vec<Fault>,
    warnings: &mut Vec<Fault>,
) -> Relation {
    let form = &parser.signature.relations[id];
    let mut rules: Vec<Rule> = Vec::new();
    for (_, rule) in text.rules.iter().filter_map(|it| rule(parser, it, Some(id), faults)) {
        if rules.iter().any(|known| known.name == rule.name) {
            warnings.push(
                Fault::new(&rule.span, format!("an earlier rule is called `{}` too", rule.name))
                    .help("a mutant would replace both"),
            );
        }
        rules.push(rule);
    }
    match text.mark("@builtin").map(|mark| built_in(parser, form, mark)) {
        Some(Ok(_)) if !text.rules.is_empty() => {
            faults.push(text.rules[0].place.fault("a function that is `@builtin` has no clauses"))
        }
        Some(Ok(rule)) => rules.push(rule),
        Some(Err(fault)) => faults.push(fault),
        None if text.rules.is_empty() => warnings
            .push(text.text().fault("this has no rules").help("put them under it, indented")),
        None => {}
    }
    Relation {
        name: form.name.clone(),
        kind: if form.is_function { RelationKind::Function } else { RelationKind::Judgment },
        places: form.places.clone(),
        rules,
        stepping: form.stepping.as_ref().map(|it| it.0.clone()),
        is_evaluation: form.has_arrow() && !is_about_types(parser, form),
        is_tabled: text.mark("@table").is_some(),
    }
}

/// Whether another judgment computes its states from terms of other sorts, as typing does.
fn is_about_types(parser: &Parser, form: &RelationForm) -> bool {
    let others = parser.signature.relations.iter().filter(|it| !it.is_function && !it.has_arrow());
    let computed: Vec<_> = others
        .flat_map(|it| {
            let is_input =
                |class| it.places.iter().any(|place| !place.is_output && place.class == class);
            it.places
                .iter()
                .filter(move |place| place.is_output && !is_input(place.class))
                .map(|place| place.class)
        })
        .collect();
    form.stepping
        .iter()
        .flat_map(|it| &it.0.before)
        .all(|&place| computed.contains(&form.places[place].class))
}

/// The one clause of a function that gives an operation the file's own notation.
fn built_in(parser: &Parser, form: &RelationForm, mark: &Mark<'_>) -> Result<Rule, Fault> {
    let language = &parser.signature.language;
    let kind = |class: Class| language.kind(language.carrier(class));
    let (inputs, result) = form.places.split_at(form.places.len() - 1);
    let is_map = |class| matches!(kind(class), SortKind::Map { .. });
    let name = mark.arguments.iter().map(|it| it.spelling()).collect::<Vec<_>>().join(" ");
    let operation = match (name.as_str(), inputs, kind(result[0].class)) {
        ("free", [_], SortKind::Map { key, value: None }) if kind(key) == SortKind::Name => {
            Operation::FreeNames(language.carrier(key))
        }
        ("keys", [map], SortKind::Map { value: None, .. }) if is_map(map.class) => {
            Operation::Domain
        }
        ("length", [it], SortKind::Integer | SortKind::Natural)
            if it.is_sequence || is_map(it.class) || kind(it.class) == SortKind::Text =>
        {
            Operation::Length
        }
        ("spelling", [name], SortKind::Text) if kind(name.class) == SortKind::Name => {
            Operation::Spelling
        }
        ("join", [_, _], SortKind::Text) => Operation::Concatenate,
        _ => {
            return Err(mark.name.fault("no built-in function has this name and these sorts").help(
                "`free` and `keys` give a set, of a term's names or a map's keys; `length` measures a sequence, map, set or string; \
                 `join` takes two strings; `spelling` gives that of a name",
            ));
        }
    };
    let span = mark.name.span();
    let variable = |place: &semoracle_rules::model::Place| Variable {
        name: language.sort_name(place.class).to_owned(),
        class: place.class,
        depth: usize::from(place.is_sequence),
        span: span.clone(),
    };
    let whole = |index: usize| match inputs[index].is_sequence {
        true => {
            Pattern::Sequence(vec![Item { pattern: Pattern::Variable(index), is_repeated: true }])
        }
        false => Pattern::Variable(index),
    };
    let mut conclusion: Vec<_> = (0..inputs.len()).map(whole).collect();
    conclusion.push(Pattern::Compute(operation, conclusion.clone()));
    Ok(Rule {
        name,
        variables: inputs.iter().map(variable).collect(),
        span,
        premises: Vec::new(),
        conclusion,
    })
}
