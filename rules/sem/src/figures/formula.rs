//! From the text of a term or a premise to tokens that know their type face.

use std::collections::HashSet;

use semoracle_engine::figures::{Face, Formula, Space, Token};

use super::arithmetic::{self, OPERATORS, Role, Surroundings};
use crate::document::{Document, extent};
use crate::signature::{Element, ElementKind, Signature};
use crate::text::Text;
use crate::text::lexer::{self, BUILT_IN, Kind, Words};
use crate::text::scan::{self, Piece};

/// Symbols that are typed in ASCII only for want of a key.
const DRAWN_IN_ASCII: [(&str, &str); 8] = [
    ("→", "->"),
    ("⟶", "-->"),
    ("←", "<-"),
    ("⇒", "=>"),
    ("⟹", "==>"),
    ("⇝", "~>"),
    ("⊢", "|-"),
    ("⊨", "|="),
];

pub struct Setter<'s> {
    signature: &'s Signature,
    /// The keywords and symbols of the calculus, and those of its judgments alone.
    own: HashSet<&'s str>,
    of_judgments: HashSet<&'s str>,
    /// Those of its own that would be taken for arithmetic, or for the bar between productions.
    operators: HashSet<&'s str>,
    /// Whether `--` starts the arrow of a judgment such as `P --a--> P'`, and is nothing else.
    has_labels: bool,
}

fn fixed<'s>(elements: impl Iterator<Item = &'s Element>) -> HashSet<&'s str> {
    let symbol = |element: &'s Element| match &element.kind {
        ElementKind::Fixed(symbol) => Some(symbol.as_str()),
        ElementKind::Many(_, _, separator) => separator.as_ref().map(|it| it.symbol.as_str()),
        ElementKind::One(..) => None,
    };
    elements.filter_map(symbol).collect()
}

impl<'s> Setter<'s> {
    pub fn new(signature: &'s Signature, document: &Document<'_>) -> Setter<'s> {
        let of_terms = fixed(signature.productions.iter().flatten().flat_map(|it| &it.elements));
        let relations = signature.relations.iter();
        let judgments = relations.clone().filter(|it| !it.is_function);
        let mut setter = Setter {
            signature,
            own: &of_terms | &fixed(relations.flat_map(|it| &it.elements)),
            of_judgments: fixed(judgments.flat_map(|it| &it.elements)),
            operators: HashSet::from(["|"]),
            has_labels: false,
        };
        setter.has_labels = setter.of_judgments.contains("--") && !of_terms.contains("--");
        for rule in document.relations.iter().flat_map(|it| &it.rules) {
            for text in [rule.premises, rule.conclusion] {
                for (token, role) in setter.tokens(text, Words::Metavariables) {
                    let operator = OPERATORS.into_iter().find(|it| *it == token.spelling);
                    setter.operators.extend(operator.filter(|_| role == Role::Arithmetic));
                }
            }
        }
        setter.operators.retain(|symbol| of_terms.contains(symbol));
        setter
    }

    /// A production, a form or the arguments of a mark. There must be a piece.
    pub fn pieces(&self, pieces: &[Piece<'_>]) -> Formula {
        joined(self.set(extent(pieces), Words::InProductions), Space::Word)
    }

    pub fn one_line(&self, text: Text<'_>) -> Formula {
        joined(self.lines(text), Space::Word)
    }

    pub fn lines(&self, text: Text<'_>) -> Vec<Formula> {
        self.set(text, Words::Metavariables)
    }

    pub fn is_metavariable(&self, word: &str) -> bool {
        self.signature.lexicon.class_of(word).is_some()
    }

    fn tokens(&self, text: Text<'_>, words: Words) -> Vec<(lexer::Token, Role)> {
        let tokens = self.signature.lexicon.tokens(text, words);
        let is_loose = |symbol: &str| {
            [",", ";", "=", "≠", "!=", "↦", "|->", ":="].contains(&symbol)
                || self.of_judgments.contains(self.closure(symbol).0)
                    && scan::nesting(symbol) == 0
                    && !OPERATORS.contains(&symbol)
        };
        let around = Surroundings { has_own_dollar: self.own.contains("$"), is_loose: &is_loose };
        let roles = arithmetic::roles(&tokens, &around);
        tokens.into_iter().zip(roles).collect()
    }

    fn set(&self, text: Text<'_>, words: Words) -> Vec<Formula> {
        let mut lines: Vec<Formula> = Vec::new();
        let mut gap = String::new();
        let mut end = text.start;
        for (token, role) in self.tokens(text, words) {
            gap.push_str(&text.all[end..token.bytes.start]);
            end = token.bytes.end;
            if role == Role::Hidden {
                continue;
            }
            let ends_label = self.has_labels && self.closure(&token.spelling).0 == "-->";
            let token = self.token(&token, role);
            match lines.last_mut().filter(|_| !gap.contains('\n')) {
                Some(line) => {
                    // `%` becomes a word, which needs spaces that the sign did not.
                    let is_mod = |it: &Token| it.face == Face::Prose && it.text == "mod";
                    let is_apart =
                        !gap.is_empty() || is_mod(&token) || line.last().is_some_and(is_mod);
                    let space_before = if is_apart { Space::Word } else { Space::None };
                    line.push(Token { space_before, ..token });
                    if ends_label {
                        raise_label(line);
                    }
                }
                None => lines.push(vec![token]),
            }
            gap.clear();
        }
        lines
    }

    fn token(&self, token: &lexer::Token, role: Role) -> Token {
        let text = token.spelling.as_str();
        match token.kind {
            Kind::Word if self.is_metavariable(text) => with_scripts(Face::Metavariable, text),
            Kind::Word => Token::new(Face::Prose, text),
            Kind::Literal | Kind::Asked => Token::new(Face::Literal, text),
            Kind::String => Token::new(Face::Literal, quoted(text)),
            Kind::Fixed if text.starts_with(scan::is_greek) && scan::word(text) == text.len() => {
                with_scripts(Face::Symbol, text)
            }
            Kind::Fixed if text.starts_with(char::is_alphabetic) => Token::new(Face::Keyword, text),
            Kind::Fixed if role == Role::Arithmetic && text == "%" => {
                Token::new(Face::Prose, "mod")
            }
            Kind::Fixed if role == Role::Arithmetic && text == "*" => Token::new(Face::Symbol, "×"),
            Kind::Fixed | Kind::Number | Kind::Unknown => self.symbol(text, role),
        }
    }

    fn symbol(&self, text: &str, role: Role) -> Token {
        let (text, superscript) = self.closure(text);
        let is_operator = role == Role::Term && self.operators.contains(text);
        let face = if is_operator { Face::Operator } else { Face::Symbol };
        let drawn = BUILT_IN.iter().chain(&DRAWN_IN_ASCII).find(|(_, ascii)| *ascii == text);
        let text = match drawn {
            Some((symbol, _)) if role == Role::Arithmetic || !self.keeps(text, symbol) => symbol,
            _ if text.contains(char::is_alphabetic) => return Token::new(Face::Keyword, text),
            _ => text,
        };
        Token { superscript: superscript.to_owned(), ..Token::new(face, text.replace('-', "−")) }
    }

    /// Whether `ascii` may mean something else than `symbol` here, as `<=` does if it is an arrow.
    fn keeps(&self, ascii: &str, symbol: &str) -> bool {
        self.own.contains(ascii) && (ascii == "<=" || ascii == ">=" || self.own.contains(symbol))
    }

    /// `⟶*` as its arrow and its star, and any other symbol as itself and nothing.
    fn closure<'t>(&self, symbol: &'t str) -> (&'t str, &'t str) {
        match symbol.strip_suffix(['*', '!']) {
            Some(arrow) if self.of_judgments.contains(arrow) && !self.own.contains(symbol) => {
                symbol.split_at(arrow.len())
            }
            _ => (symbol, ""),
        }
    }
}

/// Makes one labelled arrow of the `--a-->` that `line` ends in.
fn raise_label(line: &mut Formula) {
    let is_shaft = |token: &Token| token.face == Face::Symbol && token.text == "−−";
    let Some(shaft) = line.iter().rposition(is_shaft) else { return };
    let head = line.pop().map(|head| head.superscript).unwrap_or_default();
    let label = line.split_off(shaft + 1);
    line[shaft] = Token { text: "⟶".to_owned(), superscript: head, label, ..line[shaft].clone() };
}

/// Final digits, and what follows a `_`, go down, and primes go up.
fn with_scripts(face: Face, word: &str) -> Token {
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
    let (primes, digits): (String, String) = word[stem.len()..].chars().partition(|&c| c == '\'');
    let (root, label) = stem.split_once('_').filter(|it| !it.1.is_empty()).unwrap_or((stem, ""));
    Token {
        subscript: format!("{label}{digits}"),
        superscript: primes.replace('\'', "′"),
        ..Token::new(face, root)
    }
}

fn quoted(string: &str) -> String {
    format!("\"{}\"", string.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n"))
}

pub fn prose(words: &str) -> Formula {
    vec![Token::new(Face::Prose, words)]
}

pub fn sign(symbol: &str) -> Formula {
    vec![Token::new(Face::Symbol, symbol)]
}

pub fn joined(parts: impl IntoIterator<Item = Formula>, space: Space) -> Formula {
    let mut whole = Formula::new();
    for mut part in parts {
        if let Some(first) = part.first_mut().filter(|_| !whole.is_empty()) {
            first.space_before = space;
        }
        whole.append(&mut part);
    }
    whole
}

/// With `separator` between them, and a wide space on each side of it.
pub fn separated(parts: impl IntoIterator<Item = Formula>, separator: &Formula) -> Formula {
    joined(parts.into_iter().flat_map(|part| [separator.clone(), part]).skip(1), Space::Wide)
}

/// With commas between them.
pub fn listed(parts: impl IntoIterator<Item = Formula>) -> Formula {
    let mut list = joined(parts.into_iter().map(|part| [part, sign(",")].concat()), Space::Word);
    list.pop();
    list
}

/// Whether `next` starts on the line where `before` ends.
pub fn shares_line(before: Text<'_>, next: Text<'_>) -> bool {
    let gap = before.all.get(before.end..next.start).filter(|_| before.file == next.file);
    gap.is_some_and(|gap| !gap.contains('\n'))
}
