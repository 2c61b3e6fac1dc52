//! Cuts a term into tokens, by the words and symbols of one calculus.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use semoracle_rules::language::Class;

use super::{Text, scan};

/// The symbols that every rule file has, each with its spelling in ASCII.
pub const BUILT_IN: [(&str, &str); 12] = [
    ("□", "\\hole"),
    ("∅", "\\empty"),
    ("↦", "|->"),
    ("∈", "\\in"),
    ("∉", "\\notin"),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("∪", "\\cup"),
    ("∩", "\\cap"),
    ("⊆", "\\subseteq"),
    ("…", "..."),
];

const PUNCTUATION: [&str; 19] = [
    "(", ")", "[", "]", "{", "}", ",", ":=", "\\", "=", "$", "_", "+", "-", "*", "/", "%", "<", ">",
];

#[derive(Clone, Default)]
pub struct Lexicon {
    pub roots: HashMap<String, Class>,
    pub keywords: HashSet<String>,
    /// By first character, the longest first.
    symbols: HashMap<char, Vec<String>>,
    /// Other spellings that a file gives its words and symbols.
    aliases: HashMap<String, String>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    /// A keyword or a symbol.
    Fixed,
    Word,
    /// A word in backquotes.
    Literal,
    /// A word after `?`, in a query.
    Asked,
    Number,
    String,
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub spelling: String,
    /// In the whole file.
    pub bytes: Range<usize>,
}

/// What the words of a text are.
#[derive(Clone, Copy, PartialEq)]
pub enum Words {
    Metavariables,
    /// The same, and a symbol may be quoted.
    InProductions,
    /// The same, in the patterns of this context `E`, where `E[e]` is a production and plugs nothing.
    InContext(Class),
    Names,
    /// Names, but for those that have the root of a sort that is no sort of names.
    Unknowns,
    /// The same, but such a word is a name wherever it can be.
    NamesOrUnknowns,
}

impl Words {
    pub fn are_metavariables(self) -> bool {
        matches!(self, Words::Metavariables | Words::InProductions | Words::InContext(_))
    }
}

impl Lexicon {
    pub fn new() -> Lexicon {
        let mut lexicon = Lexicon::default();
        for symbol in
            BUILT_IN.iter().flat_map(|(symbol, ascii)| [symbol, ascii]).chain(&PUNCTUATION)
        {
            lexicon.add(symbol);
        }
        lexicon
    }

    /// Adds a keyword or a symbol. A number needs no entry.
    pub fn add(&mut self, spelling: &str) {
        let Some(first) = spelling.chars().next() else { return };
        if scan::word(spelling) == spelling.len() {
            self.keywords.insert(spelling.to_owned());
        } else if scan::digits(spelling) < spelling.len() && !self.has(spelling) {
            let alike = self.symbols.entry(first).or_default();
            alike.push(spelling.to_owned());
            alike.sort_by_key(|symbol| std::cmp::Reverse(symbol.len()));
        }
    }

    pub fn add_alias(&mut self, alias: &str, meaning: &str) {
        self.add(alias);
        self.aliases.insert(alias.to_owned(), meaning.to_owned());
    }

    pub fn has(&self, spelling: &str) -> bool {
        self.keywords.contains(spelling) || self.longest_symbol(spelling) == Some(spelling)
    }

    pub fn meaning(&self, spelling: String) -> String {
        self.aliases.get(&spelling).cloned().unwrap_or(spelling)
    }

    /// The class of a word that is a root, and then digits or primes.
    pub fn class_of(&self, word: &str) -> Option<Class> {
        let shortest = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'').len();
        let longest = word.len().min(shortest + 8);
        (shortest..=longest).rev().find_map(|length| self.roots.get(&word[..length]).copied())
    }

    /// A symbol that ends in a letter is not the start of a longer word.
    pub fn longest_symbol(&self, text: &str) -> Option<&str> {
        let fits = |symbol: &&String| {
            let is_in_word = |rest: &str| {
                symbol.ends_with(char::is_alphabetic)
                    && rest.starts_with(|c: char| c.is_alphanumeric() && !scan::is_greek(c))
            };
            text.strip_prefix(symbol.as_str()).is_some_and(|rest| !is_in_word(rest))
        };
        self.symbols.get(&text.chars().next()?)?.iter().find(fits).map(String::as_str)
    }

    pub fn tokens(&self, text: Text<'_>, words: Words) -> Vec<Token> {
        let mut tokens: Vec<Token> = Vec::new();
        let mut at = text.start;
        loop {
            let rest = text.all[at..text.end].trim_start();
            let start = text.end - rest.len();
            if rest.is_empty() {
                return tokens;
            }
            let follows_operand = tokens.last().is_some_and(|last| {
                let is_word = last.kind != Kind::Fixed || scan::word(&last.spelling) > 0;
                start == at && (is_word || scan::nesting(&last.spelling) < 0)
            });
            let (kind, length, spelling) = self.token(rest, words, follows_operand);
            at = start + length;
            let spelling = if kind == Kind::Fixed { self.meaning(spelling) } else { spelling };
            tokens.push(Token { kind, spelling, bytes: start..at });
        }
    }

    fn token(&self, rest: &str, words: Words, follows_operand: bool) -> (Kind, usize, String) {
        let verbatim = |kind, length: usize| (kind, length, rest[..length].to_owned());
        let first = rest.ceil_char_boundary(1);
        let (word, next_word) = (scan::word(rest), scan::word(&rest[first..]));
        let symbol = self.longest_symbol(rest).map_or(0, str::len);
        if symbol > word.max(1) {
            return verbatim(Kind::Fixed, symbol);
        }
        if word > 0 {
            let spelling = scan::plain_word(&rest[..word]);
            let is_keyword = self.keywords.contains(&spelling);
            if !is_keyword
                && rest.starts_with(scan::is_greek)
                && self.keywords.contains(&rest[..first])
            {
                return verbatim(Kind::Fixed, first);
            }
            return (if is_keyword { Kind::Fixed } else { Kind::Word }, word, spelling);
        }
        let inner = || scan::plain_word(&rest[first..first + next_word]);
        let is_query = matches!(words, Words::Unknowns | Words::NamesOrUnknowns);
        match rest.as_bytes()[0] {
            b'0'..=b'9' => verbatim(Kind::Number, scan::digits(rest)),
            b'-' if !follows_operand && scan::digits(&rest[1..]) > 0 => {
                verbatim(Kind::Number, 1 + scan::digits(&rest[1..]))
            }
            b'`' if next_word > 0 && rest[1 + next_word..].starts_with('`') => {
                (Kind::Literal, next_word + 2, inner())
            }
            b'?' if is_query && symbol == 0 && next_word > 0 => {
                (Kind::Asked, next_word + 1, inner())
            }
            b'"' if let Some(length) = scan::quoted(rest) => {
                let text = scan::unquoted(&rest[..length]);
                (
                    if matches!(words, Words::InProductions | Words::InContext(_))
                        && self.has(&text)
                    {
                        Kind::Fixed
                    } else {
                        Kind::String
                    },
                    length,
                    text,
                )
            }
            _ if symbol > 0 => verbatim(Kind::Fixed, symbol),
            _ => verbatim(Kind::Unknown, first),
        }
    }

    /// Whether two tokens with nothing between them would be read as something else.
    pub fn would_merge(&self, left: &str, right: &str) -> bool {
        let joined = [left, right].concat();
        let tokens = self.tokens(Text::whole(0, &joined), Words::Names);
        tokens.len() != 2
            || tokens[0].bytes.end != left.len()
            || left.ends_with('/') && right.starts_with('/')
    }
}
