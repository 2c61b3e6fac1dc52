//! Why a text has no reading, or two.

use std::ops::Range;

use semoracle_kernel::clipped;
use semoracle_rules::language::SortKind;
use semoracle_rules::model::Fault;

use super::chart::Chart;
use super::grammar::{Grammar, Nonterminal, Symbol, Terminal};
use super::trees::{Forest, TreeId};
use crate::signature::Signature;
use crate::text::lexer::{Kind, Token, Words};
use crate::text::{Text, suggestion};

const MOST_EXPECTED: usize = 6;
const READING_BYTES: usize = 200;

pub struct Failure<'f> {
    pub signature: &'f Signature,
    pub grammar: &'f Grammar,
    pub text: Text<'f>,
    pub tokens: &'f [Token],
    pub words: Words,
}

pub fn text_of<'t>(text: Text<'t>, tokens: &[Token], range: Range<usize>) -> Text<'t> {
    let end_of_text = tokens.last().map_or(text.start, |last| last.bytes.end);
    let start = tokens.get(range.start).map_or(end_of_text, |first| first.bytes.start);
    text.at(start..tokens.get(range).and_then(<[Token]>::last).map_or(start, |last| last.bytes.end))
}

impl Failure<'_> {
    fn place(&self, at: usize) -> Text<'_> {
        text_of(self.text, self.tokens, at..at + 1)
    }

    pub fn too_costly(&self, at: usize) -> Fault {
        self.place(at)
            .fault("this has too many readings to go through")
            .help("add parentheses, or levels and `@left` or `@right`")
    }

    pub fn unexpected(&self, start: usize, input: &[Vec<usize>], at: usize) -> Fault {
        let fault = self.mismatch(start, input, at);
        Fault { help: self.habit(at).map(str::to_owned).or(fault.help), ..fault }
    }

    /// Advice, if the text follows a habit of papers that rule files write otherwise.
    fn habit(&self, at: usize) -> Option<&'static str> {
        let spelling = |back: usize| {
            at.checked_sub(back).and_then(|at| self.tokens.get(at)).map_or("", |it| &it.spelling)
        };
        let Signature { lexicon, language, .. } = self.signature;
        let class =
            |back: usize| lexicon.class_of(spelling(back)).map(|class| language.kind(class));
        let is_near = |symbol: &str| {
            self.tokens.iter().skip(at.saturating_sub(2)).take(7).any(|it| it.spelling == symbol)
        };
        Some(match spelling(0) {
            "," if matches!(class(1), Some(SortKind::Map { .. })) => {
                "write `Γ[x ↦ T]`, or declare `function Γ, x:T = Γ'` with that as its clause"
            }
            ":" if class(1) == Some(SortKind::Name) && is_near("∈") => {
                "for what a map has at a key, write `Γ(x) = T`"
            }
            _ if is_near("{") && is_near("↦") => "a map is written `∅[x ↦ v]`",
            _ if is_near("[")
                && (is_near("/") || is_near("↦") && class(3) == Some(SortKind::Syntax)) =>
            {
                "a substitution is written `e[x := v]`"
            }
            "\\" | "-" | "|"
                if !lexicon.has(&format!(
                    "{}{}",
                    spelling(0),
                    self.tokens.get(at + 1)?.spelling
                )) && self.tokens[at + 1].bytes.start == self.tokens[at].bytes.end =>
            {
                "to type a symbol in ASCII, declare an alias, such as `alias \"->\" for →`"
            }
            _ if self.words == Words::Names
                && self.grammar.terminal(&Terminal::Fixed("fresh".to_owned())).is_some()
                && class(0).is_some_and(|it| it != SortKind::Name) =>
            {
                "the words of an example are names, as in a program; write `_` for any term"
            }
            _ => return None,
        })
    }

    fn mismatch(&self, start: usize, input: &[Vec<usize>], at: usize) -> Fault {
        let expected = self.expected(start, &input[..at]);
        let Some(token) = self.tokens.get(at) else {
            let help = (self.words == Words::Metavariables)
                .then(|| "three spaces or a line end start the next premise".to_owned());
            let is_cut = !self.text.all[self.text.end..].trim_start_matches(' ').starts_with('\n')
                && self.text.end < self.text.all.len();
            return Fault {
                help: help.filter(|_| is_cut),
                ..self.place(at).fault(format!("expected {expected}, found the end"))
            };
        };
        let place = self.place(at);
        let found = clipped(place.as_str(), 60);
        let Signature { lexicon, language, .. } = self.signature;
        let is_rule = self.words.are_metavariables();
        let keywords = lexicon.keywords.iter().map(String::as_str);
        match (token.kind, lexicon.class_of(&token.spelling)) {
            (Kind::Unknown, _) => {
                let code = found.chars().next().map_or(0, u32::from);
                let help = look_alike(&found).map_or(format!("expected {expected}"), |plain| {
                    format!("did you mean `{plain}`?")
                });
                place
                    .fault(format!("no production or form has `{found}` (U+{code:04X})"))
                    .help(help)
            }
            (Kind::Word, None) if is_rule => {
                let stem = token.spelling.replace('_', "");
                let help = match lexicon.class_of(&stem) {
                    Some(_) => format!("did you mean `{stem}`?"),
                    None if self.tokens[..at].iter().any(|it| it.spelling == "…") => "write a sequence as `e, …`".to_owned(),
                    None => suggestion(&token.spelling, keywords.chain(lexicon.roots.keys().map(String::as_str)))
                        .unwrap_or(format!("declare its sort, or write a literal name in backquotes, as `` `{found}` ``")),
                };
                place.fault(format!("`{found}` is no metavariable and no keyword")).help(help)
            }
            (Kind::Word, Some(class)) if is_rule || language.kind(class) == SortKind::Name => {
                let fault = place.fault(format!(
                    "expected {expected}, found `{found}`, which is of the sort {}",
                    language.sort_name(class)
                ));
                Fault { help: self.missing_gap(start, input, at), ..fault }
            }
            _ => {
                let before = at.checked_sub(1).map(|before| &self.tokens[before]);
                let words = [Some(token), before]
                    .into_iter()
                    .flatten()
                    .filter(|it| it.kind == Kind::Word && !is_rule);
                let misspelt = words
                    .filter(|it| it.spelling.len() > 2)
                    .find_map(|it| suggestion(&it.spelling, keywords.clone()));
                let help = self.missing_gap(start, input, at).or(misspelt);
                Fault { help, ..place.fault(format!("expected {expected}, found `{found}`")) }
            }
        }
    }

    /// Advice, if the text is two premises with too little space between them.
    fn missing_gap(&self, start: usize, input: &[Vec<usize>], at: usize) -> Option<String> {
        let is_whole = |input: &[Vec<usize>]| {
            Chart::of(self.grammar, start, input, false).is_ok_and(|it| it.whole(start).is_some())
        };
        let is_premise =
            self.grammar.nonterminals[start] == Nonterminal::Premise && input.len() < 200;
        let splits = is_premise
            && (at.saturating_sub(6)..=at)
                .any(|at| is_whole(&input[..at]) && is_whole(&input[at..]));
        splits.then(|| "put three spaces between two premises".to_owned())
    }

    fn expected(&self, start: usize, before: &[Vec<usize>]) -> String {
        let Ok(chart) = Chart::of(self.grammar, start, before, true) else {
            return "something else".to_owned();
        };
        let begun = chart.items[chart.first_here..].iter().filter(|item| item.dot > 0);
        let mut begun: Vec<_> = begun
            .filter_map(|item| {
                Some((
                    item.start,
                    self.grammar.rules[item.rule as usize].symbols.get(item.dot as usize)?,
                ))
            })
            .collect();
        // What the outermost phrase needs comes first.
        begun.sort_by_key(|(start, _)| *start);
        let mut all: Vec<String> = Vec::new();
        let first = before.is_empty().then_some(Symbol::Nonterminal(start));
        for text in
            begun.into_iter().map(|it| it.1).chain(&first).map(|symbol| self.described(*symbol))
        {
            if !all.contains(&text) {
                all.push(text);
            }
        }
        all.truncate(MOST_EXPECTED);
        all.extend(chart.whole(start).map(|_| "the end".to_owned()));
        match all.split_last() {
            Some((last, [])) => last.clone(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
            None => "the end".to_owned(),
        }
    }

    fn described(&self, symbol: Symbol) -> String {
        let nonterminal = match symbol {
            Symbol::Terminal(terminal) => match &self.grammar.terminals[terminal] {
                Terminal::Fixed(spelling) => return format!("`{spelling}`"),
                _ => return "a term".to_owned(),
            },
            Symbol::Nonterminal(id) => &self.grammar.nonterminals[id],
        };
        match nonterminal {
            Nonterminal::Term(sort, _)
            | Nonterminal::Closed(sort, _)
            | Nonterminal::List(sort, _)
            | Nonterminal::Variable(sort) => {
                match self.signature.language.sorts[*sort].roots.first() {
                    Some(root) => format!("a term of the sort {root}"),
                    None => "an item".to_owned(),
                }
            }
            Nonterminal::Spelled(symbol) => format!("`{symbol}`"),
            Nonterminal::Sum
            | Nonterminal::Product
            | Nonterminal::Factor
            | Nonterminal::Negative => "an integer".to_owned(),
            Nonterminal::Premise | Nonterminal::Premises => "a premise".to_owned(),
            Nonterminal::Conclusion(Some(relation)) => {
                format!("the form `{}`", self.signature.relations[*relation].name)
            }
            Nonterminal::Conclusion(None) => "a judgment or a clause".to_owned(),
            Nonterminal::Variables(false) => "a metavariable".to_owned(),
            Nonterminal::Variables(true) | Nonterminal::Pairs(None) => "a name".to_owned(),
            Nonterminal::Pairs(_) => "a key".to_owned(),
            _ => "a term".to_owned(),
        }
    }

    pub fn ambiguous(&self, forest: &Forest, mut one: TreeId, mut other: TreeId) -> Fault {
        loop {
            let (left, right) = (forest.get(one), forest.get(other));
            let mut differing =
                left.parts.iter().zip(&right.parts).filter(|(left, right)| left != right);
            match (differing.next(), differing.next()) {
                (Some((&inner, &rival)), None)
                    if left.action == right.action
                        && forest.tokens(inner) == forest.tokens(rival) =>
                {
                    (one, other) = (inner, rival);
                }
                _ => break,
            }
        }
        let place = text_of(self.text, self.tokens, forest.tokens(one));
        let [one, other] =
            [one, other].map(|tree| clipped(self.parenthesised(forest, tree), READING_BYTES));
        if one == other {
            let help = "two productions or forms fit it; write one of them differently";
            return place.fault(format!("`{one}` has two readings")).help(help);
        }
        place
            .fault(format!("this has two readings: `{one}` and `{other}`"))
            .help("add parentheses, or levels and `@left` or `@right`")
    }

    /// The text of a tree, with parentheses around the parts that have none.
    fn parenthesised(&self, forest: &Forest, tree: TreeId) -> String {
        let mut brackets = Vec::new();
        let mut waiting = forest.get(tree).parts.clone();
        while let Some(part) = waiting.pop().filter(|_| brackets.len() < READING_BYTES) {
            let tokens = forest.tokens(part);
            let spelling = |at: Option<usize>| {
                at.and_then(|at| self.tokens.get(at)).map_or("", |it| &it.spelling)
            };
            let has_own =
                spelling(tokens.start.checked_sub(1)) == "(" && spelling(Some(tokens.end)) == ")";
            if tokens.len() > 1 && !has_own && tokens != forest.tokens(tree) {
                let text = text_of(self.text, self.tokens, tokens);
                brackets.extend([(text.start, '('), (text.end, ')')]);
            }
            waiting.extend(&forest.get(part).parts);
        }
        let whole = text_of(self.text, self.tokens, forest.tokens(tree));
        let mut text = whole.as_str().to_owned();
        brackets.sort_by_key(|&(at, bracket)| std::cmp::Reverse((at, bracket == '(')));
        for (at, bracket) in
            brackets.into_iter().filter(|(at, _)| (whole.start..=whole.end).contains(at))
        {
            text.insert(at - whole.start, bracket);
        }
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

/// What a character that comes from a word processor or a PDF was probably typed as.
fn look_alike(character: &str) -> Option<&'static str> {
    Some(match character {
        "‘" | "’" | "´" => "'",
        "“" | "”" | "„" => "\"",
        "‐" | "‑" | "–" | "—" | "−" => "-",
        "∗" => "*",
        "Ø" | "⌀" => "∅",
        "∖" => "\\",
        "◻" | "☐" | "▢" => "□",
        "⟼" => "↦",
        "→" => "⟶",
        "⟶" => "→",
        _ => return None,
    })
}
