//! Planted bugs in the rules of Figure 16.

use super::{Module, Rules, Update, maxversion, type_of_program};
use crate::modules::type_with_bodies;
use crate::rebind::{Kind, Member, Term};
use crate::{Lab, Variant};

pub const ALL: &[Variant<dyn Rules>] = &[
    Variant {
        name: "reduction-ver-takes-newest",
        about: "Mⁿ.z is read as M.z",
        rules: &VerTakesNewest,
    },
    Variant {
        name: "reduction-unver-takes-oldest",
        about: "M.z stays with the first version of M",
        rules: &UnverTakesOldest,
    },
    Variant {
        name: "reduction-reloads-a-version",
        about: "(update) accepts the newest version number again",
        rules: &ReloadsAVersion,
    },
    Variant {
        name: "reduction-skips-old-modules",
        about: "(update) does not check the modules that are loaded already",
        rules: &SkipsOldModules,
    },
    Variant {
        name: "reduction-skips-expression",
        about: "(update) does not check the running expression",
        rules: &SkipsExpression,
    },
];

struct VerTakesNewest;

impl Rules for VerTakesNewest {
    fn version(&self, ms: &[Module<'_>], z: Member) -> Option<u32> {
        maxversion(z.module, ms)
    }
}

struct UnverTakesOldest;

impl Rules for UnverTakesOldest {
    fn version(&self, ms: &[Module<'_>], z: Member) -> Option<u32> {
        z.version.or_else(|| {
            ms.iter().filter(|module| module.name == z.module).map(|module| module.version).min()
        })
    }
}

struct ReloadsAVersion;

impl Rules for ReloadsAVersion {
    fn is_newer(&self, version: u32, newest: u32) -> bool {
        version >= newest
    }
}

struct SkipsOldModules;

impl Rules for SkipsOldModules {
    fn is_well_typed<'a>(
        &self,
        lab: &'a Lab,
        all: &[Module<'a>],
        new: Update<'a>,
        e: Term<'a>,
    ) -> bool {
        type_with_bodies(lab, all, new, e).is_ok()
    }
}

struct SkipsExpression;

impl Rules for SkipsExpression {
    fn is_well_typed<'a>(
        &self,
        lab: &'a Lab,
        all: &[Module<'a>],
        _: Update<'a>,
        _: Term<'a>,
    ) -> bool {
        type_of_program(lab, all, Kind::Unit.term(lab)).is_ok()
    }
}
