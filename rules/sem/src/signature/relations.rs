//! The forms of judgments and functions, and which judgments are steps.

use semoracle_rules::model::{Fault, Place, Stepping};

use super::forms::grouping;
use super::{Element, ElementKind, RelationForm, Signature};
use crate::document::RelationText;
use crate::text::{scan, suggestion};

const MOST_RELATIONS: usize = 500;

impl Signature {
    pub(super) fn add_relation(
        &mut self,
        relation: &RelationText<'_>,
        elements: Vec<Element>,
    ) -> Result<(), Fault> {
        let text = relation.text();
        if !elements.iter().any(|element| element.class().is_none()) && elements.len() < 2 {
            return Err(text.fault("a form needs a word or a symbol of its own"));
        }
        if self.relations.len() == MOST_RELATIONS {
            return Err(text.fault(format!(
                "there are more than {MOST_RELATIONS} judgments and functions, which is the limit"
            )));
        }
        let mut words = Vec::new();
        let mut places = Vec::new();
        for element in &elements {
            if let ElementKind::One(class, word) | ElementKind::Many(class, word, _) = &element.kind
            {
                // An item is named by any of its metavariables.
                let item = self.productions[*class]
                    .iter()
                    .filter(|_| word.is_empty())
                    .flat_map(|it| &it.elements);
                let inner = item.filter_map(|it| {
                    if let ElementKind::One(_, word) = &it.kind {
                        Some(word.as_str())
                    } else {
                        None
                    }
                });
                words.push(inner.chain([word.as_str()]).collect::<Vec<_>>());
                places.push(Place {
                    class: *class,
                    is_output: false,
                    is_sequence: matches!(element.kind, ElementKind::Many(..)),
                });
            }
        }
        for mark in relation.marks.iter().filter(|mark| mark.name.as_str() == "@out") {
            if mark.arguments.is_empty() {
                return Err(mark
                    .name
                    .fault("expected the metavariables that the judgment computes"));
            }
            for output in mark.arguments.iter().filter(|piece| !piece.is(",")) {
                let word = output.spelling();
                let mut found =
                    (0..words.len()).filter(|&place| words[place].contains(&word.as_str()));
                match (found.next(), found.next()) {
                    (Some(place), None) => places[place].is_output = true,
                    (Some(_), _) => {
                        let help = format!("tell them apart, as `{word}` and `{word}'`");
                        return Err(output
                            .text
                            .fault(format!("the form has `{word}` more than once"))
                            .help(help));
                    }
                    _ => {
                        let fault =
                            output.text.fault(format!("the form has no metavariable `{word}`"));
                        return Err(Fault {
                            help: suggestion(&word, words.iter().flatten().copied()),
                            ..fault
                        });
                    }
                }
            }
        }
        if let Some(result) = relation.result {
            places.push(Place {
                class: self.class_of(result.text)?,
                is_output: true,
                is_sequence: false,
            });
        }
        let is_function = relation.result.is_some();
        let is_same = |one: &Element, other: &Element| {
            one.class() == other.class() && (one.class().is_some() || one.kind == other.kind)
        };
        let has_form = |known: &RelationForm| {
            known.is_function == is_function
                && known.elements.len() == elements.len()
                && known.elements.iter().zip(&elements).all(|(one, other)| is_same(one, other))
        };
        if self.relations.iter().any(has_form) {
            return Err(text
                .fault("this form is declared already")
                .help("put all its rules under one declaration"));
        }
        let stepping = (0..elements.len())
            .filter(|_| !is_function)
            .find_map(|at| Some((self.stepping(&elements, &places, at)?, at)));
        let (name, grouping) = (text.on_one_line(), grouping(&relation.marks)?);
        self.relations.push(RelationForm {
            name,
            elements,
            places,
            is_function,
            grouping,
            stepping,
        });
        Ok(())
    }

    /// How the judgment leads from state to state, if the element at `arrow` can be its arrow.
    fn stepping(&self, elements: &[Element], places: &[Place], arrow: usize) -> Option<Stepping> {
        let ElementKind::Fixed(symbol) = &elements[arrow].kind else { return None };
        if scan::nesting(symbol) != 0
            || [",", ";", ":", ".", "=", "/", "|", "⊢", "|-"].contains(&symbol.as_str())
        {
            return None;
        }
        let split = elements[..arrow].iter().filter_map(Element::class).count();
        let has_outputs = places.iter().any(|place| place.is_output);
        let shape =
            |place: usize| (self.language.carrier(places[place].class), places[place].is_sequence);
        let mut stepping = Stepping { before: Vec::new(), after: Vec::new(), labels: Vec::new() };
        for after in
            (split..places.len()).rev().filter(|&place| places[place].is_output || !has_outputs)
        {
            let is_free =
                |before: &usize| !places[*before].is_output && !stepping.before.contains(before);
            match (0..split).rev().filter(is_free).find(|&before| shape(before) == shape(after)) {
                Some(before) => {
                    stepping.before.insert(0, before);
                    stepping.after.insert(0, after);
                }
                None if places[after].is_output => stepping.labels.insert(0, after),
                None => return None,
            }
        }
        stepping.labels.splice(0..0, (0..split).filter(|&place| places[place].is_output));
        let has_plain_labels = stepping.labels.iter().all(|&place| !places[place].is_sequence);
        (stepping.after.first() == Some(&split) && has_plain_labels).then_some(stepping)
    }

    /// Adds `⟶*` and `⟶!` for each arrow.
    pub(super) fn add_closures(&mut self) {
        for relation in &self.relations {
            if let Some((_, arrow)) = relation.stepping
                && let ElementKind::Fixed(symbol) = &relation.elements[arrow].kind
            {
                self.lexicon.add(&format!("{symbol}*"));
                self.lexicon.add(&format!("{symbol}!"));
            }
        }
    }
}

impl RelationForm {
    /// Whether it looks like a step of evaluation, and not like subtyping or elaboration.
    pub fn has_arrow(&self) -> bool {
        let Some((stepping, arrow)) = &self.stepping else { return false };
        let ElementKind::Fixed(symbol) = &self.elements[*arrow].kind else { return false };
        let is_arrow = |c| matches!(c, '←'..='⇿' | '⟰'..='⟿' | '⤀'..='⥿');
        (symbol.contains(is_arrow) || symbol.len() > 1 && symbol.ends_with('>') && symbol != ":>")
            && stepping.labels.iter().all(|label| label < &stepping.after[0])
    }
}
