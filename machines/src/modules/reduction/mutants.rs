//! Planted bugs in the rules of Figure 16.

use super::{Module, Paper, Rules, Update, is_newer, maxversion, member, type_of_program};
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
    fn ver<'a>(&self, ms: &[Module<'a>], z: Member, _: u32) -> Option<Term<'a>> {
        self.unver(ms, z)
    }
}

struct UnverTakesOldest;

impl Rules for UnverTakesOldest {
    fn unver<'a>(&self, ms: &[Module<'a>], z: Member) -> Option<Term<'a>> {
        let named = ms.iter().filter(|module| module.name == z.module);
        let oldest = named.map(|module| module.version).min()?;
        member(ms, z, oldest)
    }
}

struct ReloadsAVersion;

impl Rules for ReloadsAVersion {
    fn update<'a>(
        &self,
        lab: &'a Lab,
        ms: &'a [Module<'a>],
        new: Update<'a>,
        e: Term<'a>,
    ) -> Option<&'a [Module<'a>]> {
        let is_no_older = |module: &Module<'a>| {
            maxversion(module.name, ms).is_none_or(|newest| module.version >= newest)
        };
        if new.is_empty() || !new.iter().all(is_no_older) {
            return None;
        }
        let all = lab.copy(&[ms, new].concat());
        type_of_program(lab, all, e).ok()?;
        Some(all)
    }
}

struct SkipsOldModules;

impl Rules for SkipsOldModules {
    fn update<'a>(
        &self,
        lab: &'a Lab,
        ms: &'a [Module<'a>],
        new: Update<'a>,
        e: Term<'a>,
    ) -> Option<&'a [Module<'a>]> {
        if new.is_empty() || !new.iter().all(|module| is_newer(module, ms)) {
            return None;
        }
        let all = lab.copy(&[ms, new].concat());
        type_with_bodies(lab, all, new, e).ok()?;
        Some(all)
    }
}

struct SkipsExpression;

impl Rules for SkipsExpression {
    fn update<'a>(
        &self,
        lab: &'a Lab,
        ms: &'a [Module<'a>],
        new: Update<'a>,
        _: Term<'a>,
    ) -> Option<&'a [Module<'a>]> {
        Paper.update(lab, ms, new, Kind::Unit.term(lab))
    }
}
