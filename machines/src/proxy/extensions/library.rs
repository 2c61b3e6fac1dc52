//! Parsing the modules of the extensions, and linking a program with them.

use std::sync::{LazyLock, OnceLock};

use super::{Extension, Extensions, MODULES, Program};
use crate::proxy::parse::{self, LEXICON};
use crate::proxy::{Kind, Term};
use crate::{Lab, Name, Parser, constant};

/// The modules of all extensions, perhaps with one piece of source replaced.
pub struct Library {
    edit: Option<Edit>,
    modules: [OnceLock<Term<'static>>; MODULES.len()],
}

#[derive(Clone, Copy)]
struct Edit {
    extension: Extension,
    old: &'static str,
    new: &'static str,
}

pub static LIBRARY: Library = Library::new(None);

/// The variable for the record that a module gives. No source can spell it.
static MODULE: LazyLock<Name> = LazyLock::new(|| Name::new("<module>"));

/// The variable that tells the symbolic extension which branches to take.
pub fn decisions() -> Name {
    Name::new("decisions")
}

impl Library {
    const fn new(edit: Option<Edit>) -> Library {
        Library { edit, modules: [const { OnceLock::new() }; MODULES.len()] }
    }

    pub(super) const fn edited(
        extension: Extension,
        old: &'static str,
        new: &'static str,
    ) -> Library {
        Library::new(Some(Edit { extension, old, new }))
    }

    /// One expression that runs the modules, then the program. Only `decisions` can be free in it.
    pub fn link<'a>(&self, lab: &'a Lab, program: &Program<'a>) -> Term<'a> {
        if program.extensions == Extensions::default() {
            return program.term;
        }
        // Any module may use the exports of `identity`.
        let needed = program.extensions.and(Extensions::of(&[Extension::Identity]));
        let mut linked = program.term;
        for extension in needed.iter().rev() {
            let used = linked.free();
            for (&x, name) in extension.variables().iter().zip(extension.module().exports) {
                if used.contains(&x) {
                    let export = Kind::Var(*MODULE).term(lab).field(lab, name);
                    linked = export.bind(lab, x, linked);
                }
            }
            linked = self.module(extension).bind(lab, *MODULE, linked);
        }
        linked
    }

    /// Each module is parsed once. An edited library shares those that it does not change.
    fn module(&self, extension: Extension) -> Term<'static> {
        let source = extension.module().source;
        let parsed = &self.modules[extension as usize];
        match self.edit {
            None => parsed.get_or_init(|| parse_module(source)),
            Some(edit) if edit.extension == extension => {
                parsed.get_or_init(|| parse_module(&source.replace(edit.old, edit.new)))
            }
            Some(_) => LIBRARY.module(extension),
        }
    }
}

fn parse_module(source: &str) -> Term<'static> {
    let scope = [Extension::Identity.variables(), &[decisions()]].concat();
    constant(|lab| Parser::parse(lab, &LEXICON, source, |p| p.binding(&scope, parse::expr)))
        .unwrap_or_else(|error| panic!("an extension does not parse: {error}"))
}
