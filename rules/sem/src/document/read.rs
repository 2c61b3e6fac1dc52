//! Cuts a file into declarations, and reads the layout of each.

use semoracle_rules::model::{Ending, Fault};

use super::headers::{self, SORT_EXAMPLES, named, nothing_more};
use super::rules::{RuleText, after_bar, paragraphs, rules_in};
use super::{
    Document, MachineText, MutantText, RelationText, TheoremText, refuse_other_marks, split_marks,
};
use crate::text::scan::{self, Kind};
use crate::text::{Text, suggestion};

const FORMAT: &str = "1";

const OTHER_KEYWORDS: [&str; 12] = [
    "calculus", "extends", "alias", "function", "judgment", "program", "machine", "observer",
    "theorem", "example", "mutant", "delete",
];

/// Each starts in column 1, but for a first that is indented by mistake.
fn declarations(file: Text<'_>) -> Vec<Text<'_>> {
    let mut all: Vec<Text<'_>> = Vec::new();
    for line in file.lines().filter(|line| !line.is_empty()) {
        match all.last_mut() {
            Some(last) if line.as_str().starts_with(char::is_whitespace) => {
                last.end = line.trimmed().end
            }
            _ => all.push(line.trimmed()),
        }
    }
    all
}

/// The path after `extends`, with its place.
pub fn extended_path(file: Text<'_>) -> Option<(Text<'_>, String)> {
    let declaration =
        declarations(file).into_iter().find(|it| it.first_word().as_str() == "extends")?;
    let path = declaration.after(declaration.first_word());
    (scan::quoted(path.as_str()) == Some(path.as_str().len()))
        .then(|| (path, scan::unquoted(path.as_str())))
}

struct Reader<'t, 'f> {
    document: Document<'t>,
    /// The file with its comments.
    original: &'t str,
    faults: &'f mut Vec<Fault>,
    is_extension: bool,
}

pub fn read<'t>(file: Text<'t>, original: &'t str, faults: &mut Vec<Fault>) -> Document<'t> {
    let all = declarations(file);
    let mut reader =
        Reader { document: Document::default(), original, faults, is_extension: false };
    let start = all.first().map_or(file.at(0..0), |first| first.first_line());
    let version = start.after(start.first_word());
    if start.first_word().as_str() != "format" {
        reader.faults.push(
            start.fault("a rule file starts with its format").help("add the line `format 1`"),
        );
        return reader.document;
    }
    if version.as_str() != FORMAT {
        let message = format!(
            "this is format `{}`, and this version of semoracle reads format {FORMAT}",
            version.as_str()
        );
        reader.faults.push(start.fault(message));
        return reader.document;
    }
    reader.faults.extend(
        nothing_more(all[0].after(start))
            .map_err(|it| it.help("a declaration starts in column 1"))
            .err(),
    );
    for &declaration in &all[1..] {
        let result = reader.declaration(declaration);
        reader.faults.extend(result.err());
    }
    if reader.document.title.is_none() && reader.faults.is_empty() {
        reader.faults.push(
            start
                .fault("the calculus has no name")
                .help("add a line such as `calculus stlc \"A typed λ-calculus\"`"),
        );
    }
    reader.document
}

impl<'t> Reader<'t, '_> {
    fn declaration(&mut self, text: Text<'t>) -> Result<(), Fault> {
        let keyword = text.first_word();
        let header = text.first_line();
        let body = text.after(header);
        let again = || keyword.fault(format!("a file has one `{}`", keyword.as_str()));
        match keyword.as_str() {
            "format" => return Err(again()),
            "calculus" if self.document.title.is_some() => return Err(again()),
            "extends" if self.is_extension => return Err(again()),
            "program" if self.document.program.is_some() => return Err(again()),
            "calculus" => {
                let (name, about, rest) = named(text, keyword)?;
                self.document.title = Some((name, about));
                nothing_more(rest)?;
            }
            "extends" => {
                extended_path(text).ok_or_else(|| {
                    header
                        .fault("expected a path in quotes")
                        .help("write it as `extends \"base.sem\"`")
                })?;
                self.is_extension = true;
            }
            "alias" => match scan::pieces(text.after(keyword))[..] {
                [alias, word, meaning]
                    if word.is("for")
                        && alias.kind == Kind::Quoted
                        && !alias.spelling().is_empty() =>
                {
                    self.document.aliases.push((alias, meaning));
                }
                _ => {
                    return Err(header
                        .fault("expected a spelling and a symbol")
                        .help("write it as `alias \"->\" for →`"));
                }
            },
            "delete" => self.document.deletions.extend(deleted(text)?),
            "function" | "judgment" => self.relation(keyword, header, body)?,
            "program" => self.document.program = Some((header.after(keyword), body)),
            "machine" => self.document.machines.push(machine(keyword, header, body)?),
            "observer" => self.document.observers.push(machine(keyword, header, body)?),
            "theorem" => self.document.theorems.push(theorem(keyword, header, body)?),
            "example" if text.after(keyword).is_empty() => {
                return Err(keyword.fault("an example needs a premise under it"));
            }
            "example" => {
                let rest = header.after(keyword);
                let has_title = scan::quoted(rest.as_str()) == Some(rest.as_str().len());
                self.document.examples.extend(scan::separated(if has_title {
                    body
                } else {
                    text.after(keyword)
                }));
            }
            "mutant" => self.mutant(keyword, header, body)?,
            word if SORT_EXAMPLES.iter().any(|it| it.0 == word) => {
                self.document.sorts.push(headers::sort(text, keyword)?)
            }
            word => {
                let known = SORT_EXAMPLES.iter().map(|it| it.0).chain(OTHER_KEYWORDS);
                let help = match word {
                    "lemma" | "proposition" | "corollary" => "write `theorem`".to_owned(),
                    _ if word.starts_with(['#', '%', ';']) || word.starts_with("/*") => {
                        "a comment starts with `//`".to_owned()
                    }
                    _ => suggestion(word, known).unwrap_or(
                        "indent this line if it belongs to the declaration above".to_owned(),
                    ),
                };
                return Err(keyword
                    .fault(format!("no declaration starts with `{word}`"))
                    .help(help));
            }
        }
        Ok(())
    }

    fn rules(&mut self, paragraph: Text<'t>) -> Vec<RuleText<'t>> {
        rules_in(paragraph).unwrap_or_else(|fault| {
            self.faults.push(fault);
            Vec::new()
        })
    }

    fn relation(
        &mut self,
        keyword: Text<'t>,
        mut header: Text<'t>,
        mut body: Text<'t>,
    ) -> Result<(), Fault> {
        while body.as_str().starts_with('@')
            && scan::pieces(body.first_word())[0].kind == Kind::Mark
        {
            header = header.through(body.first_line());
            body = body.after(body.first_line());
        }
        let pieces = scan::pieces(header.after(keyword));
        let (form, marks) = split_marks(&pieces);
        let is_function = keyword.as_str() == "function";
        let (form, result) = match form {
            [form @ .., equals, result] if is_function && equals.is("=") && !form.is_empty() => {
                (form, Some(*result))
            }
            _ if is_function => {
                return Err(header
                    .fault("a function ends in `=` and the metavariable of its result")
                    .help("write it as `function size(e) = n`"));
            }
            [] => {
                return Err(header
                    .fault("expected the form of the judgment")
                    .help("write it as `judgment Γ ⊢ e : T   @out T`"));
            }
            form => (form, None),
        };
        refuse_other_marks(
            &marks,
            if is_function { &["@left", "@right", "@builtin"] } else { &["@out", "@table"] },
        )?;
        let rules =
            paragraphs(body, self.original).into_iter().flat_map(|it| self.rules(it)).collect();
        self.document.relations.push(RelationText { form: form.to_vec(), result, marks, rules });
        Ok(())
    }

    fn mutant(&mut self, keyword: Text<'t>, header: Text<'t>, body: Text<'t>) -> Result<(), Fault> {
        let (name, about, rest) = named(header, keyword)?;
        nothing_more(rest)?;
        let mut mutant =
            MutantText { name, about, rules: Vec::new(), sorts: Vec::new(), deletions: Vec::new() };
        for paragraph in paragraphs(body, self.original) {
            let first = paragraph.first_word();
            let has_bar = paragraph.lines().any(|line| after_bar(line, "-").is_some());
            match first.as_str() {
                "subset" | "context" if !has_bar => {
                    mutant.sorts.push(headers::sort(paragraph, first)?)
                }
                "delete" if !has_bar => {
                    for line in paragraph.lines().filter(|line| !line.is_empty()) {
                        mutant.deletions.extend(deleted(line)?);
                    }
                }
                "syntax" if !has_bar => {
                    return Err(
                        first.fault("a mutant keeps the syntax, so that its cases can be read")
                    );
                }
                _ => mutant.rules.extend(self.rules(paragraph)),
            }
        }
        if body.is_empty() {
            return Err(name
                .fault("this mutant changes nothing")
                .help("put the rules that it replaces under it, indented"));
        }
        self.document.mutants.push(mutant);
        Ok(())
    }
}

/// The names after `delete`.
fn deleted(text: Text<'_>) -> Result<Vec<Text<'_>>, Fault> {
    let rest = text.after(text.first_word());
    if text.first_word().as_str() != "delete" || rest.is_empty() {
        return Err(text.trimmed().fault("expected `delete` and a name"));
    }
    let names = rest.as_str().split(',').scan(rest.start, |next, name| {
        let start = std::mem::replace(next, *next + name.len() + 1);
        Some(rest.at(start..start + name.len()).trimmed())
    });
    Ok(names.collect())
}

fn machine<'t>(
    keyword: Text<'t>,
    header: Text<'t>,
    body: Text<'t>,
) -> Result<MachineText<'t>, Fault> {
    let (name, about, rest) = named(header, keyword)?;
    let gives = rest.after(rest.first_word());
    let gives = match rest.first_word().as_str() {
        "gives" if !gives.is_empty() => Some(gives),
        "" if keyword.as_str() == "observer" => None,
        _ => {
            let help = format!("write it as `{} {} gives v`", keyword.as_str(), name.as_str());
            return Err(header.fault("expected `gives` and a term").help(help));
        }
    };
    let mut parts = vec![(Ending::Value, body)];
    for line in body.lines() {
        let second = line.after(line.first_word()).first_word();
        let ending = match (line.first_word().as_str(), second.as_str()) {
            ("error", "when") => Ending::Error,
            ("unknown", "when") => Ending::Unmodelled,
            _ => continue,
        };
        let last = parts.len() - 1;
        parts[last].1 = parts[last].1.before(line);
        parts.push((ending, body.after(second)));
    }
    Ok(MachineText { name, about, gives, premises: parts.remove(0).1, endings: parts })
}

fn theorem<'t>(
    keyword: Text<'t>,
    mut header: Text<'t>,
    mut body: Text<'t>,
) -> Result<TheoremText<'t>, Fault> {
    while body.as_str().starts_with('@') && scan::pieces(body.first_word())[0].kind == Kind::Mark {
        header = header.through(body.first_line());
        body = body.after(body.first_line());
    }
    let (name, about, rest) = named(header, keyword)?;
    let pieces = scan::pieces(rest);
    let (stray, marks) = split_marks(&pieces);
    if let Some(stray) = stray.first() {
        return Err(stray
            .text
            .fault("expected a description in quotes, or a mark such as `@refuted`"));
    }
    refuse_other_marks(&marks, &["@refuted", "@agree", "@cases", "@fuel"])?;
    let is_agreement = marks.iter().any(|mark| mark.name.as_str() == "@agree");
    let Some((bar, rest)) =
        body.lines().find_map(|line| Some((line.trimmed(), after_bar(line, "=═")?)))
    else {
        if is_agreement {
            return nothing_more(body).map(|()| TheoremText {
                name,
                about,
                marks,
                hypotheses: body,
                conclusion: None,
            });
        }
        let place =
            body.lines().find(|line| after_bar(*line, "-").is_some()).map_or(name, Text::trimmed);
        return Err(place
            .fault("a theorem needs a line of `===` between its hypotheses and its conclusion"));
    };
    nothing_more(if is_agreement { body } else { rest })?;
    if body.after(bar).is_empty() {
        return Err(bar.fault("this theorem has no conclusion"));
    }
    Ok(TheoremText {
        name,
        about,
        marks,
        hypotheses: body.before(bar),
        conclusion: Some(body.after(bar)),
    })
}
