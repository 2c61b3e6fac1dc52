//! What the engine takes for granted of every generator, grammar and parser.

use std::collections::HashSet;

use semoracle_engine::search::{Origin, Search, Strategy};
use semoracle_machines::{Lab, Limits};

use crate::catalog;

/// A grammar that is wrong about a form or a size would make "up to size N" a false report.
#[test]
fn every_grammar_gives_distinct_cases_of_the_sizes_that_it_states() {
    let catalog = catalog();
    let mut lab = Lab::new(Limits::SEARCH);
    let mut grammars = HashSet::new();
    for claim in catalog.claims() {
        let id = &claim.info().id;
        let property = claim.property(None);
        let Some(texts) = property.notation().enumeration() else { continue };
        if !grammars.insert(std::ptr::from_ref(texts)) {
            continue;
        }
        let mut cases = HashSet::new();
        for (text, size) in (0..5_000).filter_map(|number| texts.text(number)) {
            lab.reset();
            let Some(case) = property.notation().reprint(&lab, &text) else { continue };
            assert_eq!(case.size, size, "{id}: {text}");
            assert!(cases.insert(case.text), "{id}: {text} comes twice");
        }
        assert!(cases.len() > 30, "{id} has only {} cases", cases.len());
    }
}

/// Shrinking, guidance and resuming all rest on this.
#[test]
fn every_generator_replays_its_record_to_the_same_case() {
    for claim in catalog().claims() {
        let property = claim.property(None);
        let search = Search::new(&*property, 3, claim.info(), Strategy::Random);
        for origin in (0..40).map(Origin::Random) {
            let replayed = search.print(&Origin::Record(search.record(&origin)));
            assert_eq!(replayed, search.print(&origin), "{}", claim.info().id);
        }
    }
}

#[test]
fn generated_cases_read_back() {
    let mut lab = Lab::new(Limits::SEARCH);
    for claim in catalog().claims() {
        let property = claim.property(None);
        let search = Search::new(&*property, 1, claim.info(), Strategy::Random);
        for origin in (0..40).map(Origin::Random) {
            lab.reset();
            let case = search.print(&origin).unwrap();
            let reads_back = property.notation().reads_back(&lab, &case);
            assert!(reads_back.is_ok(), "{}: {}", claim.info().id, case.text);
        }
    }
}

#[test]
#[cfg(feature = "proxy")]
fn so_does_a_context_that_expects_a_negative_number() {
    let catalog = catalog();
    let claim = catalog.claim("proxy/lemma-3").unwrap();
    let property = claim.property(None);
    let search = Search::new(&*property, 1, claim.info(), Strategy::Random);
    let mut cases = (0..100_000).filter_map(|index| search.print(&Origin::Random(index)));
    // Only a context's last test compares inside an `if`; a `let b = -a` must not count.
    let is_negative = |text: &str| {
        let rest = text.rsplit_once("; if ").and_then(|(_, rest)| rest.split_once(" then "));
        rest.is_some_and(|(test, _)| test.contains(" = -"))
    };
    let case = cases.find(|case| is_negative(&case.text)).unwrap();
    let reads_back = property.notation().reads_back(&Lab::new(Limits::SEARCH), &case);
    assert!(reads_back.is_ok(), "{}", case.text);
}
