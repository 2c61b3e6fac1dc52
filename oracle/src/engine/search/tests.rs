use std::collections::HashSet;

use rayon::ThreadPoolBuilder;
use semoracle_generators::Enumeration;
use semoracle_machines::Limits;

use super::*;
use crate::engine::suite::ClaimRef;

fn stream<'s>(claim: ClaimRef<'_>, subject: &'s dyn Subject, strategy: Strategy) -> Stream<'s> {
    Stream::new(subject, 3, claim.info(), strategy)
}

#[test]
fn neither_threads_nor_pauses_change_a_search() {
    let suite = crate::built_in();
    let pool = ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    for id in ["objects/theorem-3", "objects/proposition-9"] {
        let claim = suite.claim(id).unwrap();
        let subject = claim.subject(None);
        for strategy in [Strategy::Mixed, Strategy::Enumerate, Strategy::Guided] {
            let stream = stream(claim, &*subject, strategy);
            let (mut whole, mut paused) = (Explorer::default(), Explorer::default());
            let budget = Budget { cases: 2_100, deadline: None };
            let expected = stream.search(&pool, &mut whole, &budget, |_| true).counts;
            let (mut lab, mut counts) = (Lab::new(Limits::SEARCH), Counts::default());
            (0..300).for_each(|_| counts.append(&stream.advance(&mut lab, &mut paused, 7).counts));
            assert_eq!((counts, paused.pairs()), (expected, whole.pairs()), "{id}, {strategy}");
            assert_eq!(whole.pairs() > 10, strategy.is_guided());
        }
    }
}

#[test]
fn shards_add_up_to_the_whole() {
    let (suite, mut lab) = (crate::built_in(), Lab::new(Limits::SEARCH));
    for id in ["objects/theorem-3", "objects/proposition-9"] {
        let claim = suite.claim(id).unwrap();
        let subject = claim.subject(None);
        for strategy in [Strategy::Random, Strategy::Enumerate] {
            let mut run = |shard, cases| {
                let stream = Stream { shard, ..stream(claim, &*subject, strategy) };
                stream.advance(&mut lab, &mut Explorer::default(), cases).counts
            };
            let mut sum = Counts::default();
            (0..3).for_each(|index| sum.append(&run(Shard { index, count: 3 }, 300)));
            assert_eq!(sum, run(Shard::WHOLE, 900), "{id}, {strategy}");
        }
    }
}

/// A grammar that is wrong about a form or a size would make "up to size N" a false report.
#[test]
fn every_grammar_gives_distinct_cases_of_the_sizes_that_it_states() {
    let (suite, mut lab) = (crate::built_in(), Lab::new(Limits::SEARCH));
    let mut grammars = HashSet::new();
    for claim in suite.claims() {
        let (subject, id) = (claim.subject(None), &claim.info().id);
        if subject.grammar().is_empty() || !grammars.insert(subject.grammar()) {
            continue;
        }
        let (texts, mut cases) = (Enumeration::of(subject.grammar()), HashSet::new());
        for (text, size) in (0..5_000).filter_map(|number| texts.text(number)) {
            lab.reset();
            let Some(case) = subject.reprint(&lab, &text) else { continue };
            assert_eq!(case.size, size, "{id}: {text}");
            assert!(cases.insert(case.text), "{id}: {text} comes twice");
        }
        assert!(cases.len() > 30, "{id} has only {} cases", cases.len());
    }
}

/// Shrinking, guidance and resuming all rest on this.
#[test]
fn every_generator_replays_its_record_to_the_same_case() {
    let (suite, mut lab) = (crate::built_in(), Lab::new(Limits::SEARCH));
    for claim in suite.claims() {
        let subject = claim.subject(None);
        let stream = stream(claim, &*subject, Strategy::Random);
        for origin in (0..40).map(Origin::Random) {
            lab.reset();
            let replayed = stream.print(&lab, &Origin::Record(stream.record(&origin)));
            assert_eq!(replayed, stream.print(&lab, &origin), "{}", claim.info().id);
        }
    }
}

#[test]
fn a_case_that_the_control_fails_too_is_passed_over() {
    let (suite, mut lab) = (crate::built_in(), Lab::new(Limits::SEARCH));
    let claim = suite.claim("objects/theorem-2").unwrap();
    let planted = claim.subject(Some(suite.mutant("objects/clone-aliases").unwrap()));
    let correct = claim.subject(None);
    for (control, is_found) in [(&*correct, true), (&*planted, false)] {
        let stream =
            Stream { control: Some(control), ..stream(claim, &*planted, Strategy::Random) };
        let tally = stream.advance(&mut lab, &mut Explorer::default(), 2_000);
        assert_eq!(tally.failure.is_some(), is_found);
    }
}
