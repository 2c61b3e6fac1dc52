//! Reading and printing programs and cases, for the core.

use semoracle_engine::Ast;
use semoracle_kernel::{Parsed, SyntaxError, Token, TokenKind, deep, intern};
use semoracle_rules::claims::{Concrete, Style};
use semoracle_rules::language::Class;
use semoracle_rules::model::{Fault, RelationId, Variable};
use semoracle_rules::term::{Body, Term, head};
use semoracle_rules::terms::{Terms, entries};

use crate::lower::data;
use crate::parse::{Parser, Start};
use crate::print::{Care, Printer};
use crate::signature::Bounds;
use crate::text::lexer::{Kind, Words};
use crate::text::{Text, scan, without_comments};

/// A longer text is not read again to see whether it needs more parentheses.
const MOST_VERIFIED_BYTES: usize = 200_000;

pub fn syntax_error(fault: Fault) -> SyntaxError {
    let help = fault.help.map(|help| format!("; {help}")).unwrap_or_default();
    SyntaxError::new(fault.span.bytes, fault.message + &help)
}

impl Parser {
    fn read_term<'a>(
        &self,
        terms: &Terms<'a>,
        text: Text<'_>,
        class: Class,
        is_sequence: bool,
    ) -> Result<Term<'a>, Fault> {
        let parse = self
            .parse_data(text, if is_sequence { Start::Terms(class) } else { Start::Term(class) })?;
        data::term(terms, &parse, Some(class))
    }

    fn read_context<'a>(
        &self,
        terms: &Terms<'a>,
        text: Text<'_>,
        class: Class,
    ) -> Result<Term<'a>, Fault> {
        let parse = self.parse_data(text, Start::Term(class))?;
        let term = data::term(terms, &parse, None)?;
        match term.has_hole() {
            true => Ok(term),
            false => Err(text.fault("a context needs a `□`")),
        }
    }

    fn read_named<'a>(
        &self,
        terms: &Terms<'a>,
        text: Text<'_>,
        variables: &[Variable],
    ) -> Result<Vec<Term<'a>>, Fault> {
        let example =
            variables.iter().map(|it| format!("{} = …", it.name)).collect::<Vec<_>>().join("   ");
        let help =
            format!("a case of this theorem is `{example}`, with three spaces between the parts");
        let mut given = vec![None; variables.len()];
        let mut parts: Vec<(usize, Text<'_>)> = Vec::new();
        for part in scan::separated(text) {
            let word = part.at(part.start..part.start + scan::word(part.as_str()));
            let variable =
                variables.iter().position(|it| it.name == scan::plain_word(word.as_str()));
            let rest = part.after(word);
            match (variable.filter(|_| rest.as_str().starts_with('=')), parts.last_mut()) {
                (Some(variable), _) => parts.push((variable, rest.at(rest.start + 1..rest.end))),
                (None, Some((_, last))) if !rest.as_str().starts_with('=') || word.is_empty() => {
                    last.end = part.end
                }
                (None, _) => {
                    return Err(part
                        .first_word()
                        .fault("expected a metavariable of the case, and `=`")
                        .help(help));
                }
            }
        }
        for (index, text) in parts {
            let Variable { name, class, depth, .. } = &variables[index];
            if given[index].replace(self.read_term(terms, text, *class, *depth > 0)?).is_some() {
                return Err(text.trimmed().fault(format!("`{name}` is given twice")));
            }
        }
        let missing = |it: &Variable| {
            text.at(text.end..text.end).fault(format!("the case lacks `{}`", it.name)).help(&help)
        };
        given
            .into_iter()
            .zip(variables)
            .map(|(term, variable)| term.ok_or_else(|| missing(variable)))
            .collect()
    }

    pub fn printed(
        &self,
        terms: &Terms<'_>,
        term: Term<'_>,
        class: Class,
        care: Care,
        bounds: Bounds,
    ) -> String {
        let mut printer = Printer::new(&self.signature, terms.language, care);
        printer.term(term, class, bounds);
        printer.text
    }

    fn reads_back<'a>(&self, terms: &Terms<'a>, text: &str, term: Term<'a>, class: Class) -> bool {
        let start =
            if term.head == head::SEQUENCE { Start::Terms(class) } else { Start::Term(class) };
        let is_named = class > 0 && class < self.signature.productions.len();
        let read =
            || data::term(terms, &self.parse_data(Text::whole(0, text), start).ok()?, None).ok();
        !is_named
            || text.len() > MOST_VERIFIED_BYTES
            || read().is_some_and(|read| terms.equal(read, term))
    }

    fn ast_of(
        printer: &mut Printer<'_>,
        language: &semoracle_rules::language::Language,
        term: Term<'_>,
        class: Class,
    ) -> Ast {
        let sort = language.carrier(class);
        deep(|| match (term.body, term.head) {
            (Body::Integer(number), _) => number.into(),
            (Body::Name(name), _) => name.to_string().into(),
            (Body::Text(text), _) => Ast::node("string", [text.into()]),
            (_, head::SEQUENCE) => Ast::node(
                "sequence",
                term.parts().iter().map(|item| Self::ast_of(printer, language, item, class)),
            ),
            (_, head::EMPTY_MAP | head::ENTRY) => {
                let (key_class, value_class) = printer.map_classes(term, sort);
                let entry = |(key, value)| {
                    let key = Self::ast_of(printer, language, key, key_class);
                    Ast::list([
                        key,
                        value_class
                            .map(|class| Self::ast_of(printer, language, value, class))
                            .into(),
                    ])
                };
                Ast::node("map", entries(term).map(entry))
            }
            _ => match printer.reading(term, sort) {
                Some(reading) => {
                    let parts = reading
                        .production
                        .elements
                        .iter()
                        .filter_map(|it| it.class())
                        .zip(term.parts());
                    Ast::node(
                        &reading.production.text,
                        parts.map(|(class, part)| Self::ast_of(printer, language, part, class)),
                    )
                }
                None => Ast::node("□", []),
            },
        })
    }
}

impl Concrete for Parser {
    fn tokens(&self, text: &str) -> Vec<Token> {
        let text = without_comments(text);
        let token = |token: crate::text::lexer::Token| {
            let kind = match token.kind {
                Kind::Fixed => TokenKind::Symbol(intern(&token.spelling)),
                Kind::Word | Kind::Literal | Kind::Asked => TokenKind::Name,
                Kind::Number => TokenKind::Number,
                Kind::String => TokenKind::String,
                Kind::Unknown => TokenKind::Unknown,
            };
            Token::new(kind, token.bytes)
        };
        let tokens = self
            .signature
            .lexicon
            .tokens(Text::whole(0, &text), Words::Names)
            .into_iter()
            .map(token);
        tokens.chain([Token::new(TokenKind::End, text.len()..text.len())]).collect()
    }

    fn read<'a>(
        &self,
        terms: &Terms<'a>,
        text: &str,
        class: Class,
        is_context: bool,
    ) -> Parsed<Term<'a>> {
        let text = without_comments(text);
        let text = Text::whole(0, &text);
        if is_context {
            self.read_context(terms, text, class)
        } else {
            self.read_term(terms, text, class, false)
        }
        .map_err(syntax_error)
    }

    fn read_case<'a>(
        &self,
        terms: &Terms<'a>,
        text: &str,
        variables: &[Variable],
    ) -> Parsed<Vec<Term<'a>>> {
        self.read_named(terms, Text::whole(0, &without_comments(text)), variables)
            .map_err(syntax_error)
    }

    fn print<'a>(&self, terms: &Terms<'a>, term: Term<'a>, class: Class, style: Style) -> String {
        let bounds =
            if style == Style::Operand { Bounds { left: 0, right: 0 } } else { Bounds::NONE };
        let text = self.printed(terms, term, class, Care::Levels, bounds);
        match style != Style::Exact
            || term.parts().is_empty()
            || self.reads_back(terms, &text, term, class)
        {
            true => text,
            false => self.printed(terms, term, class, Care::All, bounds),
        }
    }

    fn print_case<'a>(
        &self,
        terms: &Terms<'a>,
        case: &[Term<'a>],
        variables: &[Variable],
    ) -> String {
        let part = |(term, it): (&Term<'a>, &Variable)| {
            format!("{} = {}", it.name, self.print(terms, term, it.class, Style::Exact))
        };
        case.iter().zip(variables).map(part).collect::<Vec<_>>().join("   ")
    }

    fn print_judgment<'a>(
        &self,
        terms: &Terms<'a>,
        relation: RelationId,
        places: &[Option<Term<'a>>],
    ) -> String {
        let Some(form) = self.signature.relations.get(relation) else { return String::new() };
        let mut printer = Printer::new(&self.signature, terms.language, Care::Levels);
        let mut places = places.iter().copied();
        for element in &form.elements {
            printer.element(element, element.class().and_then(|_| places.next()?), Bounds::NONE);
        }
        if let Some((Some(result), place)) = places.next().zip(form.places.last()) {
            printer.spaced("=");
            printer.term(result, place.class, Bounds::NONE);
        }
        printer.text
    }

    fn ast<'a>(&self, terms: &Terms<'a>, term: Term<'a>, class: Class) -> Ast {
        Parser::ast_of(
            &mut Printer::new(&self.signature, terms.language, Care::Bare),
            terms.language,
            term,
            class,
        )
    }
}
