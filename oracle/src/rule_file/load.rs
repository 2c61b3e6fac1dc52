//! From texts to a rule file, or to a message with all of their problems.

use std::collections::BTreeMap;
use std::sync::Arc;

use semoracle_engine::explanation::Explanation;
use semoracle_engine::panics::guard;
use semoracle_engine::source::{RuleSource, RuleText};
use semoracle_records::input::{BadInput, Source};
use semoracle_sem::{Problem, Refused, SourceFile};

use super::RuleFile;

/// Given the name of a file and the path after its `extends`: that file, or why not.
pub type Open<'o> = &'o mut dyn FnMut(&str, &str) -> Result<Source, String>;

/// `path` is where `main` can be read again.
pub fn load(main: Source, path: Option<String>, open: Open<'_>) -> Result<RuleFile, BadInput> {
    let kept = |source: &Source| RuleText {
        name: source.name.clone(),
        text: source.text.clone(),
        extends: BTreeMap::new(),
    };
    let mut files = vec![kept(&main)];
    let mut open_and_keep = |from: &str, path: &str| {
        let source = open(from, path)?;
        if let Some(from) = files.iter_mut().find(|file| file.name == from) {
            from.extends.insert(path.to_owned(), source.name.clone());
        }
        if files.iter().all(|file| file.name != source.name) {
            files.push(kept(&source));
        }
        Ok(SourceFile { name: source.name, text: source.text })
    };
    let Source { name, text } = main;
    let main = SourceFile { name: name.clone(), text };
    let rules =
        guarded(&name, || semoracle_sem::load(main, &mut open_and_keep))?.map_err(refusal)?;
    let source = RuleSource { calculus: rules.name().to_owned(), path, files };
    Ok(RuleFile { rules, source: Arc::new(source) })
}

pub fn stored(source: &RuleSource) -> Result<RuleFile, BadInput> {
    let copy = |file: &RuleText| Source { name: file.name.clone(), text: file.text.clone() };
    let named = |name: &str| source.files.iter().find(|file| file.name == name);
    let mut open = |from: &str, path: &str| {
        let file = named(from).and_then(|from| named(from.extends.get(path)?));
        file.map(copy).ok_or_else(|| "no copy of it is stored".to_owned())
    };
    let missing =
        || BadInput::new(format!("the stored rules are not those of {}", source.calculus));
    let main = source.files.first().ok_or_else(missing)?;
    let file = load(copy(main), source.path.clone(), &mut open)?;
    if file.name() == source.calculus { Ok(file) } else { Err(missing()) }
}

/// No file may end the process, so a panic becomes an error like any other.
pub fn guarded<T>(name: &str, work: impl FnOnce() -> T) -> Result<T, BadInput> {
    guard(work).map_err(|failure| {
        let Explanation { kind, results, .. } = failure.into();
        let message = results.first().map_or("", |panic| &panic.result);
        BadInput::new(format!("{name} has met a bug in semoracle: {kind}: {message}"))
    })
}

fn refusal(Refused { files, problems }: Refused) -> BadInput {
    let error = |source: &Source, problem: &Problem| {
        source.error_with_help(problem.span.clone(), &problem.message, problem.help.as_deref()).0
    };
    BadInput(messages(&files, &problems, error).join("\n\n"))
}

pub fn warnings(files: &[SourceFile], problems: &[Problem]) -> Vec<String> {
    let warning = |source: &Source, problem: &Problem| {
        source.warning(problem.span.clone(), &problem.message, problem.help.as_deref())
    };
    messages(files, problems, warning)
}

fn messages(
    files: &[SourceFile],
    problems: &[Problem],
    show: impl Fn(&Source, &Problem) -> String,
) -> Vec<String> {
    let source = |file: &SourceFile| Source { name: file.name.clone(), text: file.text.clone() };
    let sources: Vec<_> = files.iter().map(source).collect();
    problems.iter().map(|problem| show(&sources[problem.file], problem)).collect()
}
