//! Every built-in generator under proptest, quickcheck and `arbitrary`.

use arbitrary::{Arbitrary, Unstructured};
use proptest::prelude::any;
use proptest::test_runner::{Config, TestCaseError, TestError, TestRunner};
use quickcheck::Gen;
use semoracle::calculi::*;
use semoracle::{Calculus, ClaimCase, Lab, Limits, Sample, compare_machines};

macro_rules! for_every_calculus {
    ($test:ident) => {
        for_every_calculus!($test: Objects Marks Sec Rebind Marsh MarshIo Update Modules Multi1 Multi2 MultiEffects Proxy)
    };
    ($test:ident: $($calculus:ty)*) => {
        assert_eq!([$($test::<$calculus>()),*].len(), crate::harness::listed("calculi").len())
    };
}

fn runner(cases: u32) -> TestRunner {
    let config =
        Config { cases, failure_persistence: None, max_shrink_iters: 2_000, ..Config::default() };
    TestRunner::new_with_rng(config, TestRunner::deterministic().new_rng())
}

fn machines_agree<C: Calculus>(sample: &Sample<C>) -> bool {
    let lab = Lab::new(Limits::SEARCH);
    let program = sample.program(&lab);
    assert_eq!(program.to_string(), sample.text());
    compare_machines(&C::default(), &lab, &program, 300, &[]).is_ok()
}

fn is_as_expected<C: Calculus>(case: &ClaimCase<C>) -> bool {
    !case.should_hold() || case.check().is_ok()
}

#[test]
fn proptest_drives_and_shrinks_every_generator() {
    fn test<C: Calculus>() {
        let require = |holds| if holds { Ok(()) } else { Err(TestCaseError::fail("no")) };
        runner(50).run(&any::<Sample<C>>(), |program| require(machines_agree(&program))).unwrap();
        runner(100).run(&any::<ClaimCase<C>>(), |case| require(is_as_expected(&case))).unwrap();
        let Err(TestError::Fail(_, shrunk)) =
            runner(200).run(&any::<Sample<C>>(), |program| require(program.size() < 15))
        else {
            panic!("{} has only small programs", C::NAME);
        };
        assert!(shrunk.size() >= 15 && shrunk.simpler().all(|s| s.size() < 15), "{shrunk:?}");
    }
    for_every_calculus!(test);
}

#[test]
fn quickcheck_drives_and_shrinks_every_generator() {
    use quickcheck::Arbitrary;

    fn test<C: Calculus>() {
        let random = &mut Gen::from_size_and_seed(100, 1);
        assert!((0..100).all(|_| is_as_expected(&<ClaimCase<C> as Arbitrary>::arbitrary(random))));
        let programs: Vec<Sample<C>> = (0..50).map(|_| Arbitrary::arbitrary(random)).collect();
        assert!(programs.iter().all(machines_agree));
        let largest = programs.into_iter().max_by_key(Sample::size).unwrap();
        let path: Vec<_> = std::iter::successors(Some(largest), |s| s.shrink().next()).collect();
        assert!(2 * path[path.len() - 1].size() <= path[0].size(), "{path:?}");
    }
    for_every_calculus!(test);
}

#[test]
fn empty_all_zero_and_all_one_bytes_give_every_generator_a_finite_term() {
    fn test<C: Calculus>() {
        for tail in [vec![], vec![0; 4096], vec![0xFF; 4096]] {
            let program = Sample::<C>::arbitrary_take_rest(Unstructured::new(&tail)).unwrap();
            assert!(machines_agree(&program), "{program:?}");
            assert!(Sample::<C>::arbitrary(&mut Unstructured::new(&tail)).unwrap().size() > 0);
            for claim in 0..C::claims().len() {
                let bytes = [&[claim as u8], &tail[..]].concat();
                let case = ClaimCase::<C>::arbitrary_take_rest(Unstructured::new(&bytes)).unwrap();
                assert!(is_as_expected(&case), "{case:?}");
            }
        }
    }
    for_every_calculus!(test);
}

#[test]
#[should_panic = "counterexample (2 nodes):\n    clone([])"]
fn a_claim_as_a_test_fails_with_its_counterexample() {
    let arguments = ["check", "objects/theorem-2", "--mutant=objects/clone-aliases", "--seed=1"];
    semoracle::built_in().assert(&arguments);
}
