//! The extensions, which are modules written in the calculus, and programs that use them.

mod library;
pub mod mutants;
mod program;

use std::sync::LazyLock;

pub use library::{LIBRARY, Library, decisions};
pub use program::Program;

use crate::Name;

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

struct Module {
    extension: Extension,
    /// What may follow `with`. The first is printed.
    names: &'static [&'static str],
    source: &'static str,
    exports: &'static [&'static str],
}

/// In the order of [`Extension`], which is also the order in which they are linked.
const MODULES: [Module; 9] = [
    Module {
        extension: Extension::Identity,
        names: &["identity"],
        source: concat!(include_str!("identity.proxy"), ";\n", include_str!("keys.proxy")),
        exports: &["identityProxy", "forwardingTo", "unaryOps", "binaryOps"],
    },
    Module {
        extension: Extension::Log,
        names: &["log"],
        source: include_str!("log.proxy"),
        exports: &["log"],
    },
    Module {
        extension: Extension::Delay,
        names: &["delay", "lazy"],
        source: include_str!("delay.proxy"),
        exports: &["delay"],
    },
    Module {
        extension: Extension::Contracts,
        names: &["contracts", "contract"],
        source: include_str!("contracts.proxy"),
        exports: &[
            "Flatc",
            "Functionc",
            "Recordc",
            "Mapc",
            "Any",
            "Bool",
            "Num",
            "String",
            "NumOrBool",
            "Unit",
            "Thunk",
            "UnaryOp",
            "BinaryOp",
            "Proxy",
        ],
    },
    Module {
        extension: Extension::Taint,
        names: &["taint"],
        source: include_str!("taint.proxy"),
        exports: &["taint", "isTainted", "untaint", "Tainted", "Untainted"],
    },
    Module {
        extension: Extension::Complex,
        names: &["complex"],
        source: include_str!("complex.proxy"),
        exports: &["i", "makeComplex", "isComplex", "Complex"],
    },
    Module {
        extension: Extension::Membranes,
        names: &["membranes", "membrane"],
        source: include_str!("membranes.proxy"),
        exports: &["membrane", "revoke"],
    },
    Module {
        extension: Extension::Units,
        names: &["units"],
        source: include_str!("units.proxy"),
        exports: &["makeUnit", "UNum"],
    },
    Module {
        extension: Extension::Symbolic,
        names: &["symbolic"],
        source: include_str!("symbolic.proxy"),
        exports: &["symbolicValue"],
    },
];

impl Extension {
    fn named(name: &str) -> Option<Extension> {
        MODULES.iter().find(|module| module.names.contains(&name)).map(|module| module.extension)
    }

    fn module(self) -> &'static Module {
        &MODULES[self as usize]
    }

    fn name(self) -> &'static str {
        self.module().names[0]
    }

    /// The variable for each export. Interning a name takes a lock, so it is done once.
    fn variables(self) -> &'static [Name] {
        static VARIABLES: LazyLock<[Vec<Name>; MODULES.len()]> = LazyLock::new(|| {
            MODULES.map(|module| module.exports.iter().copied().map(Name::new).collect())
        });
        &VARIABLES[self as usize]
    }
}

/// A set of extensions, with a bit for each.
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

    /// Whether one of them reads the keys of proxies that it is given.
    fn read_keys(self) -> bool {
        use Extension::*;
        [Taint, Complex, Membranes, Units, Symbolic].into_iter().any(|reader| self.has(reader))
    }

    fn iter(self) -> impl DoubleEndedIterator<Item = Extension> {
        MODULES.iter().map(|module| module.extension).filter(move |&extension| self.has(extension))
    }

    pub fn exports(self) -> Vec<Name> {
        self.iter().flat_map(Extension::variables).copied().collect()
    }
}
