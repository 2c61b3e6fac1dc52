//! Programs, which end with a `with` clause for each extension that they use.

use std::fmt::{self, Display};

use super::{Extension, Extensions, MODULES};
use crate::proxy::{Term, parse};
use crate::{Parsed, Parser, Role, SyntaxError, TokenKind};

/// An expression whose free variables its extensions export.
#[derive(Clone, Copy)]
pub struct Program<'a> {
    pub term: Term<'a>,
    pub extensions: Extensions,
}

impl<'a> Program<'a> {
    pub fn plain(term: Term<'a>) -> Program<'a> {
        Program { term, extensions: Extensions::default() }
    }

    /// `e with taint with delay`.
    pub fn parse(p: &mut Parser<'a, '_>) -> Parsed<Program<'a>> {
        // A misspelt extension explains an unbound variable, so it is reported first.
        reject_unknown_extensions(p)?;
        let extensions = extensions_ahead(p);
        let term = p.binding(&extensions.exports(), parse::expr)?;
        while p.at("with") {
            let start = p.position();
            p.advance();
            p.name("an extension")?;
            p.mark(Role::Optional, start);
        }
        Ok(Program { term, extensions })
    }
}

/// Looks ahead for the clauses, because they bind variables of the expression before them.
fn extensions_ahead(p: &Parser<'_, '_>) -> Extensions {
    let mut extensions = Vec::new();
    for [keyword, name] in p.ahead().array_windows() {
        if keyword.kind == TokenKind::Symbol("with")
            && let Some(extension) = Extension::named(p.text_of(name))
        {
            extensions.push(extension);
        }
    }
    Extensions::of(&extensions)
}

fn reject_unknown_extensions(p: &Parser<'_, '_>) -> Parsed<()> {
    for [before, keyword, name] in p.ahead().array_windows() {
        // After a dot, `with` is the name of a field.
        let is_clause = before.kind != TokenKind::Symbol(".")
            && keyword.kind == TokenKind::Symbol("with")
            && name.kind == TokenKind::Name;
        if is_clause && Extension::named(p.text_of(name)).is_none() {
            let known = MODULES.map(|module| module.extension.name()).join(", ");
            return Err(SyntaxError::new(
                name.span.clone(),
                format!("the extensions are: {known}"),
            ));
        }
    }
    Ok(())
}

impl Display for Program<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.term.fmt(f)?;
        for extension in self.extensions.iter() {
            write!(f, " with {}", extension.name())?;
        }
        Ok(())
    }
}
