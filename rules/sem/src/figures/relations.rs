//! Judgments and functions, with their rules and clauses.

use semoracle_engine::figures::{
    Content, Figure, FigureKind, Formula, Heading, Part, Row, Rule, Space, Token,
};

use super::formula::{Setter, joined, shares_line, sign};
use super::ids::Ids;
use crate::document::{RelationText, RuleText};
use crate::text::Text;
use crate::text::scan::{self, Kind};

pub fn figure(setter: &Setter<'_>, relation: &RelationText<'_>, ids: &mut Ids<'_>) -> Figure {
    let form = setter.pieces(&relation.form);
    let first_rule = relation.rules.iter().find_map(|rule| rule.name.as_deref()).unwrap_or("");
    let (kind, id, form) = match relation.result {
        None => (FigureKind::Judgment, ids.add("judgment", first_rule), form),
        Some(result) => {
            let name = keyword(setter, relation).unwrap_or(first_rule);
            let form = joined([form, sign("="), setter.pieces(&[result])], Space::Word);
            (FigureKind::Function, ids.add("function", name), form)
        }
    };
    let part = |rule: &RuleText<'_>| {
        let has_bar = rule.place.start != rule.conclusion.start;
        let content = match kind {
            FigureKind::Function if !has_bar => Content::Rows(vec![clause(setter, rule)]),
            _ => Content::Rule(inference(setter, rule)),
        };
        Part { id: rule.name.as_ref().map(|name| ids.add("rule", name)), content }
    };
    let parts = relation.rules.iter().map(part).collect();
    Figure { id, kind, heading: Heading::Form { form, remark: remark(relation).to_owned() }, parts }
}

/// The first of its form.
fn keyword<'t>(setter: &Setter<'_>, relation: &RelationText<'t>) -> Option<&'t str> {
    let words = relation.form.iter().filter(|it| matches!(it.kind, Kind::Word | Kind::Quoted));
    let mut words = words.map(|word| word.text.as_str());
    words.find(|word| !setter.is_metavariable(&scan::plain_word(word)))
}

fn remark(relation: &RelationText<'_>) -> &'static str {
    let operation = relation.mark("@builtin").and_then(|mark| mark.arguments.first());
    match operation.map(|name| name.text.as_str()) {
        Some("free") => "the free names of a term",
        Some("keys") => "the keys of a map",
        Some("length") => "the length",
        Some("join") => "two strings, joined",
        Some(_) => "built in",
        None if relation.result.is_some() && relation.rules.len() > 1 => {
            "the first clause that applies gives the result"
        }
        None => "",
    }
}

fn clause(setter: &Setter<'_>, rule: &RuleText<'_>) -> Row {
    let whole = setter.one_line(rule.conclusion);
    let mut depth = 0;
    let is_outer_equals = |token: &Token| {
        depth += scan::nesting(&token.text);
        depth == 0 && token.text == "="
    };
    let Some(at) = whole.iter().position(is_outer_equals) else {
        return Row { right: whole, ..Row::default() };
    };
    let mut right = whole[at + 1..].to_vec();
    if let Some(first) = right.first_mut() {
        first.space_before = Space::None;
    }
    Row { left: whole[..at].to_vec(), sign: sign("="), right, note: Formula::new() }
}

fn inference(setter: &Setter<'_>, rule: &RuleText<'_>) -> Rule {
    Rule {
        name: rule.name.clone(),
        premises: premises(setter, rule.premises),
        conclusion: setter.lines(rule.conclusion),
    }
}

fn premises(setter: &Setter<'_>, text: Text<'_>) -> Vec<Vec<Formula>> {
    let mut lines: Vec<Vec<Formula>> = Vec::new();
    for neighbours in scan::separated(text).chunk_by(|&one, &next| shares_line(one, next)) {
        let mut line = Vec::new();
        for &premise in neighbours {
            // A premise goes on in the next line while a bracket is open.
            for (index, part) in setter.lines(premise).into_iter().enumerate() {
                if index > 0 {
                    lines.push(std::mem::take(&mut line));
                }
                line.push(part);
            }
        }
        lines.push(line);
    }
    lines
}
