//! From the text of a rule file, and of those that it extends, to compiled rules.
//!
//! Each stage reports all its faults, and the next runs only if there was none.

use std::sync::Arc;

use semoracle_rules::claims::{Mutant, Rules};
use semoracle_rules::model::{Fault, Goal};

use crate::document::{self, Document};
use crate::lower::{self, Scope};
use crate::parse::Parser;
use crate::signature::Signature;
use crate::text::lexer::Words;
use crate::text::{Text, without_comments};
use crate::{Loaded, Open, SourceFile, ambiguity};

const MOST_FILES: usize = 16;
const MOST_RULES: usize = 3_000;
const MOST_MUTANTS: usize = 500;
const MOST_THEOREMS: usize = 500;

/// Adds to `files` what the last of them extends, and so on. Gives them without their comments.
pub fn gather(files: &mut Vec<SourceFile>, open: Open<'_>) -> Result<Vec<String>, Fault> {
    let mut plain = Vec::new();
    loop {
        let last = plain.len();
        plain.push(without_comments(&files[last].text));
        let Some((place, path)) = document::extended_path(Text::whole(last, &plain[last])) else {
            return Ok(plain);
        };
        let base = open(&files[last].name, &path).map_err(|why| place.fault(why))?;
        if files.len() == MOST_FILES || files.iter().any(|known| known.text == base.text) {
            return Err(place.fault(format!(
                "these files extend each other in a circle, or are more than {MOST_FILES}"
            )));
        }
        files.push(base);
    }
}

fn stage<T>(value: T, faults: &mut Vec<Fault>) -> Result<T, Vec<Fault>> {
    if faults.is_empty() { Ok(value) } else { Err(std::mem::take(faults)) }
}

/// The declarations of the first file, with those that it inherits.
pub fn document<'t>(
    files: &'t [SourceFile],
    plain: &'t [String],
    faults: &mut Vec<Fault>,
) -> Document<'t> {
    let mut whole: Option<Document<'t>> = None;
    for (index, (file, plain)) in files.iter().zip(plain).enumerate().rev() {
        let own = document::read(Text::whole(index, plain), &file.text, faults);
        whole = Some(match whole {
            Some(base) => base.extended_by(own, faults),
            None => {
                faults.extend(own.deletions.iter().map(|name| {
                    name.fault("only a mutant, or a file that extends another, can delete")
                }));
                own
            }
        });
    }
    whole.unwrap_or_default()
}

fn refuse_excess(document: &Document<'_>) -> Option<Fault> {
    let rules =
        document.relations.iter().flat_map(|relation| &relation.rules).map(|rule| rule.place);
    let rules = rules
        .chain(document.examples.iter().copied())
        .chain(document.machines.iter().chain(&document.observers).map(|it| it.name));
    let past = |place: Option<Text<'_>>, most: usize, what: &str| {
        Some(place?.fault(format!("there are more than {most} {what}, which is the limit")))
    };
    (past(rules.into_iter().nth(MOST_RULES), MOST_RULES, "rules, examples and machines"))
        .or_else(|| {
            past(document.mutants.get(MOST_MUTANTS).map(|it| it.name), MOST_MUTANTS, "mutants")
        })
        .or_else(|| {
            past(document.theorems.get(MOST_THEOREMS).map(|it| it.name), MOST_THEOREMS, "theorems")
        })
}

/// Gives the warnings too.
pub fn load(files: &[SourceFile], plain: &[String]) -> Result<(Loaded, Vec<Fault>), Vec<Fault>> {
    let (mut faults, mut warnings) = (Vec::new(), Vec::new());
    let document = document(files, plain, &mut faults);
    faults.extend(refuse_excess(&document));
    stage((), &mut faults)?;
    let signature = Signature::of(&document, &mut faults, &mut warnings)
        .ok_or_else(|| std::mem::take(&mut faults))?;
    let parser = Arc::new(Parser::new(Arc::new(signature)));

    let model = lower::model(&parser, &document, &mut faults, &mut warnings);
    let examples: Vec<_> =
        document.examples.iter().map(|&text| example(&parser, text, &mut faults)).collect();
    let is_whole = faults.is_empty();
    let mut mutant_faults = Vec::new();
    let changed: Vec<_> = document
        .mutants
        .iter()
        .map(|it| lower::mutant(&parser, &document, &model, it, &mut mutant_faults))
        .collect();
    // A rule that could not be read is not there to replace, which is no fault of a mutant.
    faults.extend(
        mutant_faults
            .into_iter()
            .filter(|fault| is_whole || !fault.message.starts_with("there is no rule")),
    );
    let compiled = Rules::compile(model, parser.clone(), None);
    if let Err(more) = &compiled {
        let is_in_rule = |fault: &&Fault| {
            document.relations.iter().flat_map(|it| &it.rules).any(|rule| rule.covers(&fault.span))
        };
        faults.extend(more.iter().filter(|fault| is_whole || is_in_rule(fault)).cloned());
    }
    // A misspelt metavariable shows only where a rule cannot be read.
    if !faults.is_empty() {
        faults.extend(warnings.iter().filter(|it| it.message.contains("is a keyword")).cloned());
    }
    let (rules, more) = stage(compiled, &mut faults)??;
    warnings.extend(more);
    for (class, place) in parser
        .signature
        .places
        .iter()
        .enumerate()
        .skip(1)
        .filter(|(class, _)| !rules.is_inhabited(*class))
    {
        let name = rules.model().language.sort_name(class);
        faults.push(
            Fault::new(place, format!("`{name}` has no term"))
                .help("it needs a production that does not lead back to it"),
        );
    }
    faults.extend(rules.faults_of(&examples));
    let mut mutants = Vec::new();
    for ((model, part), text) in changed.into_iter().zip(&document.mutants) {
        match Rules::compile(model, parser.clone(), Some(&rules)) {
            Ok((rules, _)) => mutants.push(Mutant {
                name: text.name.as_str().to_owned(),
                about: text.about.clone(),
                part,
                rules,
            }),
            Err(more) => faults.extend(more),
        }
    }
    stage((), &mut faults)?;
    warnings.extend(ambiguity::warnings(&parser, &rules));
    let (name, about) =
        document.title.map(|(name, about)| (name.as_str().to_owned(), about)).unwrap_or_default();
    Ok((Loaded { name, about, parser, rules, mutants, examples }, warnings))
}

fn example(parser: &Parser, text: Text<'_>, faults: &mut Vec<Fault>) -> Goal {
    let mut scope = Scope::new(parser, Words::Names);
    let premises = scope.premises(text, faults);
    Goal { variables: scope.finish([], &premises), premises }
}
