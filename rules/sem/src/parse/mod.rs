//! Parsing by the grammar of a rule file.

mod chart;
mod errors;
mod grammar;
mod premises;
mod productions;
mod trees;

use std::sync::Arc;

use semoracle_rules::language::{Class, SortKind};
use semoracle_rules::model::{Fault, RelationId};

pub use grammar::Action;
pub use trees::{Forest, Tree, TreeId};

use crate::signature::Signature;
use crate::text::Text;
use crate::text::lexer::{Kind, Token, Words};
use grammar::{Grammar, Nonterminal, Terminal};

/// The most tokens of one term or premise.
const MOST_TOKENS: usize = 400_000;

/// What a text should be.
#[derive(Clone, Copy)]
pub enum Start {
    Term(Class),
    /// Terms with commas between them.
    Terms(Class),
    AnyTerm,
    Premise,
    /// That of a rule of this relation, or of any.
    Conclusion(Option<RelationId>),
}

pub struct Parser {
    pub signature: Arc<Signature>,
    /// That of rules, and that of programs and cases, which compute nothing.
    of_rules: Grammar,
    of_data: Grammar,
}

/// The one reading of a text.
pub struct Parse<'t> {
    pub text: Text<'t>,
    pub tokens: Vec<Token>,
    pub forest: Forest,
    pub root: TreeId,
}

pub struct Refusal {
    pub fault: Fault,
    pub is_ambiguous: bool,
}

impl From<Refusal> for Fault {
    fn from(refusal: Refusal) -> Fault {
        refusal.fault
    }
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Refusal {
        Refusal { fault, is_ambiguous: false }
    }
}

impl Parser {
    pub fn new(signature: Arc<Signature>) -> Parser {
        let [of_rules, of_data] =
            [true, false].map(|computes| productions::grammar(&signature, computes));
        Parser { signature, of_rules, of_data }
    }

    pub fn parse<'t>(
        &self,
        text: Text<'t>,
        start: Start,
        words: Words,
    ) -> Result<Parse<'t>, Refusal> {
        self.parse_by(&self.of_rules, text, start, words)
    }

    pub fn parse_data<'t>(&self, text: Text<'t>, start: Start) -> Result<Parse<'t>, Refusal> {
        self.parse_by(&self.of_data, text, start, Words::Names)
    }

    fn parse_by<'t>(
        &self,
        grammar: &Grammar,
        text: Text<'t>,
        start: Start,
        words: Words,
    ) -> Result<Parse<'t>, Refusal> {
        let tokens = self.signature.lexicon.tokens(text, words);
        if let Some(token) = tokens.get(MOST_TOKENS) {
            Err(text
                .at(token.bytes.clone())
                .fault(format!("a term may have {MOST_TOKENS} words and symbols")))?;
        }
        let carrier = |class| self.signature.language.carrier(class);
        let start = grammar.id(&match start {
            Start::Term(class) => Nonterminal::top(carrier(class)),
            Start::Terms(class) => Nonterminal::List(carrier(class), Some(",".to_owned())),
            Start::AnyTerm => Nonterminal::AnyTerm,
            Start::Premise => Nonterminal::Premise,
            Start::Conclusion(relation) => Nonterminal::Conclusion(relation),
        });
        let input: Vec<_> =
            tokens.iter().map(|token| self.terminals(grammar, token, words)).collect();
        let failure =
            errors::Failure { signature: &self.signature, grammar, text, tokens: &tokens, words };
        let chart =
            chart::Chart::of(grammar, start, &input, false).map_err(|at| failure.too_costly(at))?;
        let Some(whole) = chart.whole(start) else {
            return Err(failure.unexpected(start, &input, chart.reached()).into());
        };
        let (forest, readings) = trees::readings(&chart, whole);
        match readings[..] {
            [root] => Ok(Parse { text, tokens, forest, root }),
            [one, other, ..] => {
                Err(Refusal { fault: failure.ambiguous(&forest, one, other), is_ambiguous: true })
            }
            [] => Err(failure.too_costly(0).into()),
        }
    }

    /// All that a token can be.
    fn terminals(&self, grammar: &Grammar, token: &Token, words: Words) -> Vec<usize> {
        let Signature { lexicon, language, .. } = &*self.signature;
        let class = lexicon.class_of(&token.spelling);
        let name_sort = class.filter(|&class| language.kind(class) == SortKind::Name);
        let name = name_sort.map_or(Terminal::AnyName, Terminal::Name);
        let fixed = || Terminal::Fixed(token.spelling.clone());
        let unknown = class.filter(|_| name_sort.is_none());
        let all = match (token.kind, words) {
            (Kind::Fixed, _) => vec![fixed()],
            (Kind::Word, Words::InContext(class))
                if Some(class) == lexicon.class_of(&token.spelling) =>
            {
                vec![Terminal::Variable(class), Terminal::Inner(class)]
            }
            (Kind::Word, Words::InContext(_) | Words::Metavariables | Words::InProductions) => {
                class.map(Terminal::Variable).into_iter().chain([fixed()]).collect()
            }
            (Kind::Word, Words::Unknowns) if let Some(class) = unknown => {
                vec![Terminal::Variable(class)]
            }
            (Kind::Word, Words::NamesOrUnknowns) if let Some(class) = unknown => {
                vec![Terminal::Variable(class), name]
            }
            (Kind::Word, _) => vec![name, fixed()],
            (Kind::Literal, _) => vec![name, Terminal::AnyName],
            (Kind::Asked, _) => class.map(Terminal::Variable).into_iter().collect(),
            (Kind::Number, _) if token.spelling.starts_with('-') => vec![Terminal::Negative],
            (Kind::Number, _) => vec![Terminal::Number, fixed()],
            (Kind::String, _) => vec![Terminal::String],
            (Kind::Unknown, _) => Vec::new(),
        };
        all.iter().filter_map(|terminal| grammar.terminal(terminal)).collect()
    }
}

impl<'t> Parse<'t> {
    pub fn tree(&self, id: TreeId) -> &Tree {
        self.forest.get(id)
    }

    pub fn text_of(&self, id: TreeId) -> Text<'t> {
        errors::text_of(self.text, &self.tokens, self.forest.tokens(id))
    }

    /// The token of a leaf.
    pub fn token(&self, id: TreeId) -> &Token {
        &self.tokens[self.forest.tokens(id).start]
    }

    /// The items of a list, each with whether `…` follows it.
    pub fn items(&self, mut list: TreeId) -> Vec<(TreeId, bool)> {
        let mut items = Vec::new();
        let mut is_repeated = false;
        loop {
            match (&self.tree(list).action, &self.tree(list).parts[..]) {
                (Action::Repeated, &[before]) => (list, is_repeated) = (before, true),
                (Action::Append, &[before, last]) => {
                    items.push((last, std::mem::take(&mut is_repeated)));
                    list = before;
                }
                (_, first) => {
                    items.extend(first.iter().map(|&first| (first, is_repeated)));
                    items.reverse();
                    return items;
                }
            }
        }
    }
}
