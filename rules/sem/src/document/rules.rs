//! The layout of rules: paragraphs, bars and clauses.

use semoracle_rules::model::Fault;

use crate::text::{Text, scan};

#[derive(Clone)]
pub struct RuleText<'t> {
    pub name: Option<String>,
    /// Whether a mutant adds it, and replaces none.
    pub is_new: bool,
    /// Its bar, or its conclusion if it has none.
    pub place: Text<'t>,
    pub premises: Text<'t>,
    pub conclusion: Text<'t>,
}

/// The runs of lines that blank lines set apart. A line with only a comment is not blank.
pub fn paragraphs<'t>(body: Text<'t>, original: &str) -> Vec<Text<'t>> {
    let mut paragraphs: Vec<Text<'t>> = Vec::new();
    let mut is_open = false;
    for line in body.lines() {
        match paragraphs.last_mut() {
            _ if line.is_empty() => is_open &= !original[line.start..line.end].trim().is_empty(),
            Some(last) if is_open => last.end = line.trimmed().end,
            _ => {
                paragraphs.push(line.trimmed());
                is_open = true;
            }
        }
    }
    paragraphs
}

/// What follows three or more of `signs` at the start of `line`, if it is such a bar.
pub fn after_bar<'t>(line: Text<'t>, signs: &str) -> Option<Text<'t>> {
    let line = line.trimmed();
    let rest = line.as_str().trim_start_matches(|c| signs.contains(c));
    let length = line.as_str()[..line.as_str().len() - rest.len()].chars().count();
    (length >= 3 && !rest.starts_with('>'))
        .then(|| line.at(line.end - rest.len()..line.end).trimmed())
}

const DASHES: &str = "-─—–";

pub fn rules_in(paragraph: Text<'_>) -> Result<Vec<RuleText<'_>>, Fault> {
    let mut bars =
        paragraph.lines().filter_map(|line| Some((line.trimmed(), after_bar(line, DASHES)?)));
    let Some((bar, label)) = bars.next() else { return clauses(paragraph) };
    if let Some((second, _)) = bars.next() {
        return Err(second.fault("a rule has one bar").help("set rules apart by a blank line"));
    }
    let conclusion = paragraph.after(bar);
    if conclusion.is_empty() {
        return Err(bar
            .fault("this rule has no conclusion")
            .help("put it right under the bar, with no blank line"));
    }
    let label = label.on_one_line();
    let name = label.strip_suffix("@new").unwrap_or(&label).trim();
    let inner = |open, close| name.strip_prefix(open)?.strip_suffix(close);
    let bare = inner('(', ')').or(inner('[', ']')).unwrap_or(name).trim();
    Ok(vec![RuleText {
        name: (!bare.is_empty()).then(|| bare.to_owned()),
        is_new: name.len() < label.len(),
        place: bar,
        premises: paragraph.before(bar),
        conclusion,
    }])
}

/// One a line. A clause goes on in the next line at its `=`, or further indented within a bracket.
fn clauses(paragraph: Text<'_>) -> Result<Vec<RuleText<'_>>, Fault> {
    let mut clauses: Vec<Text<'_>> = Vec::new();
    let mut depth = 0;
    for line in paragraph.lines().map(Text::trimmed).filter(|line| !line.is_empty()) {
        if after_bar(line, "=").is_some()
            || line.as_str().starts_with("-- ")
            || line.as_str() == "--"
        {
            return Err(line
                .fault("the bar of a rule is three dashes or more")
                .help("write `---`"));
        }
        let goes_on = |last: &&mut Text<'_>| {
            let is_cut = last.as_str().ends_with('=') || line.as_str().starts_with("= ");
            is_cut || depth > 0 && line.indent() > last.indent()
        };
        match clauses.last_mut().filter(goes_on) {
            Some(last) => last.end = line.end,
            None => {
                clauses.push(line);
                depth = 0;
            }
        }
        depth += scan::pieces(line)
            .iter()
            .map(|piece| scan::nesting(piece.text.as_str()))
            .sum::<isize>();
    }
    let rule = |conclusion| RuleText {
        name: None,
        is_new: false,
        place: conclusion,
        premises: paragraph.at(0..0),
        conclusion,
    };
    Ok(clauses.into_iter().map(rule).collect())
}

impl RuleText<'_> {
    pub fn covers(&self, span: &semoracle_rules::model::Span) -> bool {
        let start = if self.premises.is_empty() { self.place.start } else { self.premises.start };
        span.file == self.place.file && (start..self.conclusion.end).contains(&span.bytes.start)
    }
}
