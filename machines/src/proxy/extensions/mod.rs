//! The extensions, which are modules written in the calculus, and programs that use them.

pub mod mutants;

use std::fmt::{self, Display};
use std::sync::OnceLock;

use super::parse::{self, LEXICON};
use super::{Kind, Term};
use crate::{Lab, Limits, Name, Parsed, Parser, Role, TokenKind};

#[derive(Clone, Copy, PartialEq)]
pub enum Extension {
    Identity,
    Log,
    Delay,
    Contracts,
    Taint,
    Complex,
    Membranes,
    Units,
    Symbolic,
}

/// Each extension's names, the first of which is printed, its source, and what it exports.
const TABLE: [(Extension, &[&str], &str, &str); 9] = [
    (
        Extension::Identity,
        &["identity"],
        include_str!("identity.proxy"),
        "identityProxy forwardingTo unaryOps binaryOps",
    ),
    (Extension::Log, &["log"], include_str!("log.proxy"), "log"),
    (Extension::Delay, &["delay", "lazy"], include_str!("delay.proxy"), "delay"),
    (
        Extension::Contracts,
        &["contracts", "contract"],
        include_str!("contracts.proxy"),
        "Flatc Functionc Recordc Mapc Any Bool Num String NumOrBool Unit Thunk UnaryOp BinaryOp Proxy",
    ),
    (
        Extension::Taint,
        &["taint"],
        include_str!("taint.proxy"),
        "taint isTainted untaint Tainted Untainted",
    ),
    (
        Extension::Complex,
        &["complex"],
        include_str!("complex.proxy"),
        "i makeComplex isComplex Complex",
    ),
    (
        Extension::Membranes,
        &["membranes", "membrane"],
        include_str!("membranes.proxy"),
        "membrane revoke",
    ),
    (Extension::Units, &["units"], include_str!("units.proxy"), "makeUnit UNum"),
    (Extension::Symbolic, &["symbolic"], include_str!("symbolic.proxy"), "symbolicValue"),
];

impl Extension {
    fn exports(self) -> impl Iterator<Item = &'static str> + Clone {
        TABLE[self as usize].3.split(' ')
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Extensions(u16);

impl Extensions {
    pub fn of(extensions: &[Extension]) -> Extensions {
        Extensions(extensions.iter().fold(0, |bits, &extension| bits | 1 << extension as u16))
    }

    pub fn has(self, extension: Extension) -> bool {
        self.0 & 1 << extension as u16 != 0
    }

    pub fn and(self, other: Extensions) -> Extensions {
        Extensions(self.0 | other.0)
    }

    fn iter(self) -> impl DoubleEndedIterator<Item = Extension> {
        TABLE.iter().map(|row| row.0).filter(move |&extension| self.has(extension))
    }

    pub fn exports(self) -> Vec<Name> {
        self.iter().flat_map(Extension::exports).map(Name::new).collect()
    }
}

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
        let named = |name| TABLE.iter().find(|row| row.1.contains(&name)).map(|row| row.0);
        let clauses = p.ahead().windows(2).filter(|pair| pair[0].kind == TokenKind::Symbol("with"));
        let extensions = Extensions::of(
            &clauses.filter_map(|pair| named(p.text_of(&pair[1]))).collect::<Vec<_>>(),
        );
        // A misspelt extension explains an unbound variable, so it is reported first.
        let mut clauses = p.ahead().windows(3).filter(|next| {
            next[1].kind == TokenKind::Symbol("with") && next[0].kind != TokenKind::Symbol(".")
        });
        if let Some(next) = clauses
            .find(|next| next[2].kind == TokenKind::Name && named(p.text_of(&next[2])).is_none())
        {
            let names: Vec<_> = TABLE.iter().map(|row| row.1[0]).collect();
            return Err(crate::SyntaxError::new(
                next[2].span.clone(),
                format!("the extensions are: {}", names.join(", ")),
            ));
        }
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

impl Display for Program<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.term.fmt(f)?;
        self.extensions
            .iter()
            .try_for_each(|extension| write!(f, " with {}", TABLE[extension as usize].1[0]))
    }
}

/// The modules of all extensions, perhaps with one piece of source replaced.
pub struct Library {
    edit: Option<(Extension, &'static str, &'static str)>,
    modules: [OnceLock<Term<'static>>; TABLE.len()],
}

pub static LIBRARY: Library =
    Library { edit: None, modules: [const { OnceLock::new() }; TABLE.len()] };

/// The variable that tells the symbolic extension which branches to take.
pub fn decisions() -> Name {
    Name::new("decisions")
}

impl Library {
    const fn edited(extension: Extension, old: &'static str, new: &'static str) -> Library {
        Library {
            edit: Some((extension, old, new)),
            modules: [const { OnceLock::new() }; TABLE.len()],
        }
    }

    /// One expression that runs the modules and then the program. Only `decisions` can be free in it.
    pub fn link<'a>(&self, lab: &'a Lab, program: &Program<'a>) -> Term<'a> {
        if program.extensions == Extensions::default() {
            return program.term;
        }
        // No source can spell this variable.
        let module = Name::new("<module>");
        program.extensions.and(Extensions::of(&[Extension::Identity])).iter().rfold(
            program.term,
            |rest, extension| {
                let used = extension
                    .exports()
                    .map(|name| (Name::new(name), name))
                    .filter(|(x, _)| rest.free().contains(x));
                let imports = used.fold(rest, |rest, (x, name)| {
                    Kind::Var(module).term(lab).field(lab, name).bind(lab, x, rest)
                });
                self.module(extension).bind(lab, module, imports)
            },
        )
    }

    /// Each module is parsed once, into an arena that lives as long as the process.
    fn module(&self, extension: Extension) -> Term<'static> {
        if self.edit.is_some_and(|(edited, ..)| edited != extension) {
            return LIBRARY.module(extension);
        }
        self.modules[extension as usize].get_or_init(|| {
            let source = TABLE[extension as usize].2;
            let text =
                self.edit.map_or(source.to_owned(), |(_, old, new)| source.replace(old, new));
            let scope =
                [Extensions::of(&[Extension::Identity]).exports(), vec![decisions()]].concat();
            let module =
                Parser::parse(Box::leak(Box::new(Lab::new(Limits::RUN))), &LEXICON, &text, |p| {
                    p.binding(&scope, parse::expr)
                });
            module.unwrap_or_else(|error| panic!("an extension does not parse: {error}"))
        })
    }
}
