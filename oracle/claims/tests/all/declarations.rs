//! The built-in claims say what they are, and their ids agree with that.

use semoracle_claims::*;
use semoracle_engine::flaw::Discovery;
use semoracle_engine::typed::Calculus;

fn declares_what_its_ids_suggest<C: Calculus>() {
    let claims = C::claims();
    for claim in claims.iter().map(|claim| claim.info()) {
        let id = &claim.id;
        assert_eq!(claim.is_as_printed, id.ends_with("-as-printed"), "{id}");
        assert_eq!(claim.flaw.is_some(), claim.is_as_printed, "{id} has no grade");
        if let Some(flaw) = &claim.flaw {
            assert_eq!(flaw.origin == Discovery::Fixed, claim.is_fixed, "{id}");
            let mut all = claims.iter().filter_map(|other| other.info().flaw.as_ref());
            assert!(
                all.all(|other| other.cause != flaw.cause || other.grade == flaw.grade),
                "{id}"
            );
        }
        let is_pinned = !claim.expected_kinds.is_empty();
        assert!(is_pinned || !claim.is_as_printed, "{id} names no kind of failure");
        let plain_id = id.strip_suffix("-as-printed").or(id.strip_suffix("-naive"));
        assert_eq!(claim.repair.as_ref().map(|repair| &*repair.claim), plain_id, "{id}");
    }
}

#[test]
fn a_claim_declares_that_it_is_as_printed_and_what_repairs_it() {
    #[cfg(feature = "objects")]
    declares_what_its_ids_suggest::<Objects>();
    #[cfg(feature = "marks")]
    {
        declares_what_its_ids_suggest::<Marks>();
        declares_what_its_ids_suggest::<Sec>();
    }
    #[cfg(feature = "rebind")]
    {
        declares_what_its_ids_suggest::<Rebind>();
        declares_what_its_ids_suggest::<Marsh>();
        declares_what_its_ids_suggest::<MarshIo>();
        declares_what_its_ids_suggest::<Update>();
        declares_what_its_ids_suggest::<Modules>();
    }
    #[cfg(feature = "multi")]
    {
        declares_what_its_ids_suggest::<Multi1>();
        declares_what_its_ids_suggest::<Multi2>();
        declares_what_its_ids_suggest::<MultiEffects>();
    }
    #[cfg(feature = "proxy")]
    declares_what_its_ids_suggest::<Proxy>();
}
