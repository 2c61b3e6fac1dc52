//! A search gives one result, however it is split up.

use rayon::ThreadPoolBuilder;
use semoracle_engine::search::{Counts, Search, SearchState, Shard, Strategy};
use semoracle_machines::{Lab, Limits};

use crate::catalog;

const SEED: u64 = 3;

/// One claim whose enumeration follows a grammar, and one that walks its generator.
const CLAIMS: [&str; 2] = ["objects/theorem-3", "objects/proposition-9"];

#[test]
fn neither_threads_nor_pauses_change_a_search() {
    let catalog = catalog();
    let pool = ThreadPoolBuilder::new().num_threads(4).build().unwrap();
    for id in CLAIMS {
        let claim = catalog.claim(id).unwrap();
        let property = claim.property(None);
        for strategy in [Strategy::Mixed, Strategy::Enumerate, Strategy::Guided] {
            let search = Search::new(&*property, SEED, claim.info(), strategy);
            let mut whole = SearchState::default();
            let expected = search.run(&pool, &mut whole, 2_100, |_| true).counts;

            let mut paused = SearchState::default();
            let mut lab = Lab::new(Limits::SEARCH);
            let mut counts = Counts::default();
            for _ in 0..300 {
                counts.append(&search.advance(&mut lab, &mut paused, 7).counts);
            }
            assert_eq!((counts, paused.pairs()), (expected, whole.pairs()), "{id}, {strategy}");
            assert_eq!(whole.pairs() > 10, strategy != Strategy::Enumerate);
        }
    }
}

#[test]
fn shards_add_up_to_the_whole() {
    let catalog = catalog();
    let mut lab = Lab::new(Limits::SEARCH);
    for id in CLAIMS {
        let claim = catalog.claim(id).unwrap();
        let property = claim.property(None);
        for strategy in [Strategy::Random, Strategy::Enumerate] {
            let mut run = |shard, cases| {
                let search =
                    Search { shard, ..Search::new(&*property, SEED, claim.info(), strategy) };
                search.advance(&mut lab, &mut SearchState::default(), cases).counts
            };
            let mut sum = Counts::default();
            for index in 0..3 {
                sum.append(&run(Shard { index, count: 3 }, 300));
            }
            assert_eq!(sum, run(Shard::WHOLE, 900), "{id}, {strategy}");
        }
    }
}

#[test]
fn a_case_that_the_control_fails_too_is_passed_over() {
    let catalog = catalog();
    let mut lab = Lab::new(Limits::SEARCH);
    let claim = catalog.claim("objects/theorem-2").unwrap();
    let planted = claim.property(Some(catalog.mutant("objects/clone-aliases").unwrap()));
    let correct = claim.property(None);
    for (control, is_found) in [(&*correct, true), (&*planted, false)] {
        let search = Search::new(&*planted, SEED, claim.info(), Strategy::Random);
        let search = Search { control: Some(control), ..search };
        let tally = search.advance(&mut lab, &mut SearchState::default(), 2_000);
        assert_eq!(tally.counterexample.is_some(), is_found);
    }
}
