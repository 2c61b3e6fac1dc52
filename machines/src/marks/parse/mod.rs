//! Parsing expressions and programs, in the dissertation's notation or in Racket's.

mod library;
mod racket;
mod reader;
mod words;

use std::collections::HashSet;

use reader::Hidden;
use words::Word;
pub(super) use words::is_numeral;

use super::{Atom, Definition, Expr, Kind, Primitive, Program};
use crate::sets::MAX_VARIABLES;
use crate::{Lexicon, Name, Parsed, Parser, Role, SyntaxError, Token, TokenKind, clipped};

pub const LEXICON: Lexicon = Lexicon::new(&[
    "(", ")", "[", "]", "'", "#;", "define", "lambda", "let", "begin", "cons", "list", "car",
    "cdr", "if", "w-c-m", "c-c-m", "output", "null", "true", "false",
])
.aliases(&[("λ", "lambda"), ("\\", "lambda"), ("#t", "true"), ("#f", "false")])
.comment(";")
.name_characters("+-*/=<>?!");

/// The sort of the phrases that are expressions.
pub const EXPR: &str = "expression";

/// Parses a form that extends the language, from its first word up to its closing parenthesis.
/// It gives `None`, and consumes nothing, if the form is not one of its own.
pub type Extension = for<'a, 't> fn(&Grammar, &mut Parser<'a, 't>) -> Parsed<Option<Expr<'a>>>;

/// What a parse needs besides the lexical scope.
pub struct Grammar {
    top_level: HashSet<Name>,
    /// The names of the text that end in `*`, as those that the parser makes up do.
    starred: HashSet<String>,
    hidden: Hidden,
    extension: Extension,
}

/// Definitions and expressions.
pub fn program<'a>(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
    read(p, |grammar, p| grammar.program(p))
}

/// An expression in which every name is in scope, but for primitives and Racket's operators.
pub fn open_expr<'a>(p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
    read(p, |grammar, p| {
        let mut variables = HashSet::new();
        let mut is_operator = false;
        for token in p.ahead() {
            if token.kind == TokenKind::Name
                && let Some(word) = grammar.word_at(p, token)
            {
                let is_rackets = library::has(word) || racket::FORMS.contains(&word);
                let is_keyword = is_operator && (is_rackets || word == "else");
                if primitive(word).is_none() && !is_keyword {
                    variables.insert(Name::new(word));
                }
            }
            is_operator = token.kind == TokenKind::Symbol("(");
        }
        p.binding(&Vec::from_iter(variables), |p| grammar.expr(p))
    })
}

/// Parses all that is left of the text, with Racket's lexical syntax.
fn read<'a, T>(
    p: &mut Parser<'a, '_>,
    parse: impl FnOnce(&Grammar, &mut Parser<'a, '_>) -> Parsed<T>,
) -> Parsed<T> {
    let text = p.text();
    let (masked, hidden) = reader::mask(text)?;
    if masked == text && hidden.words.is_empty() {
        return parse(&Grammar::of(p, |_, _| Ok(None)), p);
    }
    let is_hole = |token: &Token| token.kind == TokenKind::Name && p.text_of(token) == "•";
    let lexicon = if p.ahead().iter().any(is_hole) { LEXICON.with_hole() } else { LEXICON };
    // An error is passed out as a result, so that its advice comes from the text as it was typed.
    let parsed = Parser::parse(p.lab, &lexicon, &masked, |p| {
        let grammar = Grammar::with(p, hidden, |_, _| Ok(None));
        let parsed = parse(&grammar, p).and_then(|parsed| match p.peek() {
            TokenKind::End => Ok(parsed),
            _ => Err(grammar.unexpected(p, "the end of the input")),
        });
        skip_to_end(p);
        Ok(parsed)
    })??;
    skip_to_end(p);
    Ok(parsed)
}

fn skip_to_end(p: &mut Parser<'_, '_>) {
    while p.peek() != TokenKind::End {
        p.advance();
    }
}

impl Grammar {
    /// Looks ahead for the names that are defined, because a reference may come first.
    pub fn of(p: &Parser<'_, '_>, extension: Extension) -> Grammar {
        Grammar::with(p, Hidden::default(), extension)
    }

    fn with(p: &Parser<'_, '_>, hidden: Hidden, extension: Extension) -> Grammar {
        let mut g =
            Grammar { top_level: HashSet::new(), starred: HashSet::new(), hidden, extension };
        let words = p.ahead().iter().filter_map(|token| g.word_at(p, token));
        g.starred = words.filter(|word| word.ends_with('*')).map(str::to_owned).collect();
        let is_opening = |token: &Token| token.kind == TokenKind::Symbol("(");
        for (index, pair) in p.ahead().windows(2).enumerate() {
            let is_quoted = index > 0 && p.ahead()[index - 1].kind == TokenKind::Symbol("'");
            if is_opening(&pair[0])
                && pair[1].kind == TokenKind::Symbol("define")
                && !is_quoted
                && let Some(token) = p.ahead()[index + 2..].iter().find(|token| !is_opening(token))
                && let Some(word) = g.word_at(p, token)
            {
                g.top_level.insert(g.variable_named(word));
            }
        }
        g
    }

    /// A last expression is defined as `main`, and any other as `_`.
    pub fn program<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        let mut definitions = Vec::new();
        while definitions.is_empty() || p.peek() != TokenKind::End {
            let start = p.position();
            if p.at("(") && p.ahead()[1].kind == TokenKind::Symbol("define") {
                p.advance();
                p.advance();
                let (name, body) = self.definition(p)?;
                definitions.push(Definition { name, body });
                p.mark(Role::Optional, start);
            } else {
                let body = self.expr(p)?;
                let name = if p.peek() == TokenKind::End { Program::main() } else { Name::UNUSED };
                definitions.push(Definition { name, body });
            }
        }
        Ok(Program(p.lab.copy(&definitions)))
    }

    /// What follows `define`: `f C)`, `(f x ...) C ...)`, or `((f x ...) y ...) C ...)` and so on.
    fn definition<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<(Name, Expr<'a>)> {
        let mut levels = 0;
        while p.eat("(") {
            levels += 1;
        }
        let name = self.binder(p, "a name to define")?;
        if levels == 0 {
            let body = self.expr(p)?;
            return p.expect(")").map(|()| (name, body));
        }
        Ok((name, self.function(p, levels)?))
    }

    /// So many lists of parameters, each already open, and then a body.
    fn function<'a>(&self, p: &mut Parser<'a, '_>, levels: usize) -> Parsed<Expr<'a>> {
        let start = p.position();
        let mut seen = HashSet::new();
        let params = p.list("", ")", |p| {
            let start = p.position();
            let x = self.binder(p, "a variable")?;
            if seen.insert(x) || x == Name::UNUSED { Ok(x) } else { Err(duplicate(p, start, x)) }
        })?;
        if seen.len() > MAX_VARIABLES {
            return Err(too_many(p, start));
        }
        let body = p.binding(&params, |p| match levels {
            1 => self.body(p),
            _ => p.phrase("parameters", |p| self.function(p, levels - 1)),
        })?;
        limited(p, start, Kind::Lambda(p.lab.copy(&params), body).expr(p.lab))
    }

    pub fn expr<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        p.phrase(EXPR, |p| {
            let start = p.position();
            let expr = if p.eat("(") { self.form(p)? } else { self.leaf(p)? };
            limited(p, start, expr)
        })
    }

    fn leaf<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        match self.literal(p)? {
            Some(atom) => Ok(atom.expr(p.lab)),
            None if p.eat("'") => self.datum(p),
            None => self.reference(p),
        }
    }

    /// Consumes a number, `#t` or `#f`, if one is next.
    fn literal(&self, p: &mut Parser<'_, '_>) -> Parsed<Option<Atom>> {
        let atom = match (self.hidden_word(p), p.peek_text()) {
            (Some(&Word::Integer(n)), _) => Atom::Number(n),
            (Some(&Word::Boolean(b)), _) => Atom::Boolean(b),
            (_, "#t") => Atom::Boolean(true),
            (_, "#f") => Atom::Boolean(false),
            (_, text) if words::is_numeral(text) => {
                let too_large = |_| SyntaxError::new(p.ahead()[0].span.clone(), words::TOO_LARGE);
                Atom::Number(text.parse().map_err(too_large)?)
            }
            _ => return Ok(None),
        };
        p.advance();
        Ok(Some(atom))
    }

    /// A lexical variable hides a top-level one, which hides a primitive or a constant.
    fn reference<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        let lab = p.lab;
        if p.eat_word("•") {
            return Ok(Kind::Var(Name::HOLE).expr(lab));
        }
        let Some(word) = self.word(p) else { return Err(self.unexpected(p, "an expression")) };
        let name = self.variable_named(word);
        if p.is_bound(name) {
            consume_name(p, "a variable");
            return Ok(Kind::Var(name).expr(lab));
        }
        if self.top_level.contains(&name) {
            consume_name(p, "a name to define");
            return Ok(Kind::Top(name).expr(lab));
        }
        let expr = match (word, primitive(word)) {
            (_, Some(primitive)) => Atom::Primitive(primitive).expr(lab),
            ("null", _) => Atom::Null.expr(lab),
            ("true" | "false", _) => Atom::Boolean(word == "true").expr(lab),
            _ => library::get(word).ok_or_else(|| unbound(p, word))?,
        };
        p.advance();
        Ok(expr)
    }

    /// What follows an opening parenthesis.
    fn form<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        let lab = p.lab;
        if let Some(expr) = (self.extension)(self, p)? {
            return Ok(expr);
        }
        let word = self.word(p).filter(|word| !self.is_bound(p, word)).unwrap_or_default();
        let is_variadic = matches!(word, ">" | "<=" | ">=")
            || self.hidden.is_racket && matches!(word, "+" | "-" | "*" | "=" | "<");
        if is_variadic {
            return self.variadic(p, word);
        }
        if racket::FORMS.contains(&word) {
            p.advance();
            return self.racket_form(p, word);
        }
        if !is_keyword(word) || matches!(word, "null" | "true" | "false") {
            if p.at(")") {
                return Err(p.unexpected("an expression"));
            }
            return Ok(Kind::app(lab, &self.rest(p)?));
        }
        let start = p.position();
        p.advance();
        let kind = match word {
            "cons" => Kind::Cons(self.expr(p)?, self.expr(p)?),
            "car" => Kind::Car(self.expr(p)?),
            "cdr" => Kind::Cdr(self.expr(p)?),
            "if" if self.hidden.is_racket => {
                racket::branch(lab, self.expr(p)?, self.expr(p)?, self.expr(p)?).kind
            }
            "if" => Kind::If(self.expr(p)?, self.expr(p)?, self.expr(p)?),
            "w-c-m" => Kind::Wcm(self.label(p, "a key")?, self.expr(p)?, self.expr(p)?),
            "output" => Kind::Output(self.label(p, "a port")?, self.expr(p)?),
            "c-c-m" => {
                let keys = p.list("", ")", |p| self.label(p, "a key"))?;
                return Ok(Kind::Ccm(lab.copy(&keys)).expr(lab));
            }
            "list" => return Ok(Kind::list(lab, &self.rest(p)?)),
            "begin" => return self.body(p),
            "let" => return self.let_form(p),
            "define" => return Err(p.error(start, "an inner `define` is outside the calculus")),
            _ if p.eat("(") => return self.function(p, 1),
            _ => return Err(self.unexpected(p, "`(`, as rest parameters are outside the calculus")),
        };
        p.expect(")")?;
        Ok(kind.expr(lab))
    }

    /// One or more expressions in sequence, up to and including the closing parenthesis.
    fn body<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Expr<'a>> {
        let lab = p.lab;
        let first = self.expr(p)?;
        if p.eat(")") {
            return Ok(first);
        }
        let sequence = |then, first| Kind::bind(lab, Name::UNUSED, first, then);
        let rest = self.rest(p)?.into_iter().rev();
        Ok(rest.chain([first]).reduce(sequence).unwrap_or(first))
    }

    /// Expressions, up to and including the closing parenthesis.
    pub fn rest<'a>(&self, p: &mut Parser<'a, '_>) -> Parsed<Vec<Expr<'a>>> {
        let start = p.position();
        let mut free = HashSet::new();
        p.list("", ")", |p| {
            if p.peek() == TokenKind::End {
                return Err(p.unexpected("`)`"));
            }
            let item = self.expr(p)?;
            free.extend(item.free().iter().copied());
            if free.len() > MAX_VARIABLES { Err(too_many(p, start)) } else { Ok(item) }
        })
    }

    /// A key or a port. The dissertation writes them with and without a quote.
    pub fn label(&self, p: &mut Parser<'_, '_>, what: &'static str) -> Parsed<Name> {
        p.eat("'");
        if words::is_numeral(p.peek_text()) {
            return Ok(Name::new(p.advance()));
        }
        self.symbol(p, what)
    }

    fn binder(&self, p: &mut Parser<'_, '_>, what: &'static str) -> Parsed<Name> {
        if self.hidden_word(p).is_none() && p.peek() == TokenKind::Name {
            return p.name(what);
        }
        let Some(word) = self.word(p) else { return Err(self.unexpected(p, what)) };
        let name = self.variable_named(word);
        consume_name(p, what);
        Ok(name)
    }

    /// A program may bind a keyword. That variable is renamed, so that the program can be printed.
    fn variable_named(&self, word: &str) -> Name {
        if is_keyword(word) { self.fresh(&format!("{word}-var")) } else { Name::new(word) }
    }

    /// A name that the text does not have.
    fn fresh(&self, stem: &str) -> Name {
        let mut spelling = format!("{stem}*");
        while self.starred.contains(&spelling) {
            spelling.push('*');
        }
        Name::new(&spelling)
    }

    fn is_bound(&self, p: &Parser<'_, '_>, word: &str) -> bool {
        let name = self.variable_named(word);
        p.is_bound(name) || self.top_level.contains(&name)
    }

    fn eat_unbound(&self, p: &mut Parser<'_, '_>, word: &str) -> bool {
        p.peek_text() == word && !self.is_bound(p, word) && p.eat_word(word)
    }

    fn hidden_word(&self, p: &Parser<'_, '_>) -> Option<&Word> {
        self.hidden.words.get(&p.position())
    }

    /// The next token, if it is a symbol to Racket.
    fn word<'w, 't: 'w>(&'w self, p: &Parser<'_, 't>) -> Option<&'w str> {
        self.word_at(p, &p.ahead()[0])
    }

    fn word_at<'w, 't: 'w>(&'w self, p: &Parser<'_, 't>, token: &Token) -> Option<&'w str> {
        let text = p.text_of(token);
        match (self.hidden.words.get(&token.span.start), token.kind) {
            (Some(Word::Symbol(word)), _) => Some(word),
            (None, TokenKind::Name) if !words::is_numeral(text) && text != "•" => Some(text),
            (None, TokenKind::Symbol(_)) if is_keyword(text) => Some(text),
            (None, TokenKind::Symbol("lambda")) => Some("lambda"),
            _ => None,
        }
    }

    /// Like [`Parser::unexpected`], which would show a mask.
    fn unexpected(&self, p: &Parser<'_, '_>, wanted: &str) -> SyntaxError {
        let found = match self.hidden_word(p) {
            None => return p.unexpected(wanted),
            Some(Word::Dot) => "a dot, which is outside the calculus unless quoted".to_owned(),
            Some(Word::Symbol(word)) => format!("`{}`", clipped(word, 60)),
            Some(_) => "a constant".to_owned(),
        };
        SyntaxError::new(p.ahead()[0].span.clone(), format!("expected {wanted}, found {found}"))
    }
}

fn is_keyword(word: &str) -> bool {
    const KEYWORDS: [&str; 16] = [
        "define", "lambda", "λ", "let", "begin", "cons", "list", "car", "cdr", "if", "w-c-m",
        "c-c-m", "output", "null", "true", "false",
    ];
    KEYWORDS.contains(&word)
}

fn primitive(word: &str) -> Option<Primitive> {
    Primitive::SPELLINGS.iter().find(|(known, _)| *known == word).map(|&(_, primitive)| primitive)
}

fn consume_name(p: &mut Parser<'_, '_>, what: &'static str) {
    let start = p.position();
    p.advance();
    p.mark(Role::Name(what), start);
}

/// Consumes an opening bracket, and gives the one that closes it.
fn open(p: &mut Parser<'_, '_>) -> Parsed<&'static str> {
    if p.eat("[") { Ok("]") } else { p.expect("(").map(|()| ")") }
}

/// Why `word`, which is next, is no expression.
fn unbound(p: &Parser<'_, '_>, word: &str) -> SyntaxError {
    let shown = clipped(word, 60);
    let message = match word.chars().find(|c| !c.is_ascii_graphic() && !c.is_alphanumeric()) {
        _ if is_keyword(word) || racket::FORMS.contains(&word) => {
            format!("expected an expression, found `{word}`, which can only start a form")
        }
        _ if library::is_outside(word) => {
            format!("unbound variable `{word}`: Racket's `{word}` is outside the calculus")
        }
        Some(c) => format!("unbound variable `{shown}`, which has U+{:04X}", u32::from(c)),
        None => format!("unbound variable `{shown}`"),
    };
    SyntaxError::new(p.ahead()[0].span.clone(), message)
}

fn limited<'a>(p: &Parser<'_, '_>, start: usize, expr: Expr<'a>) -> Parsed<Expr<'a>> {
    if expr.free().len() > MAX_VARIABLES { Err(too_many(p, start)) } else { Ok(expr) }
}

fn distinct(p: &Parser<'_, '_>, start: usize, params: &[Name]) -> Parsed<()> {
    let mut seen = HashSet::new();
    match params.iter().find(|&&x| !seen.insert(x) && x != Name::UNUSED) {
        Some(&x) => Err(duplicate(p, start, x)),
        None if seen.len() > MAX_VARIABLES => Err(too_many(p, start)),
        None => Ok(()),
    }
}

fn duplicate(p: &Parser<'_, '_>, start: usize, x: Name) -> SyntaxError {
    p.error(start, format!("duplicate parameter `{}`", clipped(x, 60)))
}

fn too_many(p: &Parser<'_, '_>, start: usize) -> SyntaxError {
    p.error(
        start,
        format!("more than {MAX_VARIABLES} variables in one expression, which is the limit"),
    )
}
