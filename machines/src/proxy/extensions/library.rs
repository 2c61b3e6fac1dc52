//! Parsing the modules of the extensions, and linking a program with them.

use std::sync::{LazyLock, OnceLock};

use super::{Extension, Extensions, MODULES, Program};
use crate::proxy::parse::{self, LEXICON};
use crate::proxy::{Kind, Term};
use crate::{Lab, Name, Parser, constant, deep};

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

/// What `identity` gives to the other modules and to no program: each field, and its variable.
static INTERNALS: LazyLock<[(&str, Name); 5]> = LazyLock::new(|| {
    ["prefix", "infix", "keyOf", "keyed", "through"].map(|name| (name, Name::new(name)))
});

/// The variable for the function that makes a program's own proxies. No source can spell it.
static OWN_PROXY: LazyLock<Name> = LazyLock::new(|| Name::new("<proxy>"));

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
        if program.extensions.read_keys() {
            linked = with_keys(lab, linked);
        }
        for extension in needed.iter().rev() {
            let used = linked.free();
            for (name, x) in fields(extension) {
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
            Some(edit) if edit.extension == extension => parsed.get_or_init(|| {
                assert!(source.contains(edit.old), "no module has `{}`", edit.old);
                parse_module(&source.replace(edit.old, edit.new))
            }),
            Some(_) => LIBRARY.module(extension),
        }
    }
}

/// Each field of a module that later code may use, with the variable that stands for it.
fn fields(extension: Extension) -> Vec<(&'static str, Name)> {
    let names = extension.module().exports.iter().copied();
    let mut fields: Vec<_> = names.zip(extension.variables().iter().copied()).collect();
    if extension == Extension::Identity {
        fields.extend(*INTERNALS);
        fields.push(("ownProxy", *OWN_PROXY));
    }
    fields
}

/// `e`, in which each `proxy h` also gives its proxy a key, so that `h` cannot make one up.
fn with_keys<'a>(lab: &'a Lab, e: Term<'a>) -> Term<'a> {
    let mut is_changed = false;
    let kind = e.kind.map(lab, |part| {
        let new = deep(|| with_keys(lab, part));
        is_changed |= !std::ptr::eq(new, part);
        new
    });
    match kind {
        Kind::Proxy(handler) => Kind::Var(*OWN_PROXY).term(lab).apply(lab, handler),
        _ if is_changed => kind.term(lab),
        _ => e,
    }
}

fn parse_module(source: &str) -> Term<'static> {
    let mut scope: Vec<_> = fields(Extension::Identity).into_iter().map(|(_, x)| x).collect();
    scope.push(decisions());
    constant(|lab| Parser::parse(lab, &LEXICON, source, |p| p.binding(&scope, parse::expr)))
        .unwrap_or_else(|error| panic!("an extension does not parse: {error}"))
}
