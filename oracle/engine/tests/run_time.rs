//! A calculus of which nothing is known when the program is compiled.
//!
//! A program is a row of words. `addN` adds N to every sum so far, and `fork` lets each sum stay or
//! double, so a run has a set of answers. Each word is a rule.

use std::collections::BTreeSet;
use std::fmt::{self, Display};
use std::ops::Range;
use std::sync::Arc;

use semoracle_choices::{Choices, Enumeration, Form};
use semoracle_engine::calculus::{AnyCalculus, AnyClaim, AnyMutant};
use semoracle_engine::catalog::Catalog;
use semoracle_engine::claim::ClaimInfo;
use semoracle_engine::execution::RunRequest;
use semoracle_engine::hunt::Hunt;
use semoracle_engine::notation::{Notation, Outline, Syntax};
use semoracle_engine::peer::{Judge, Peer, Reply, Request};
use semoracle_engine::property::{AnyProperty, Property};
use semoracle_engine::search::{Exhausted, SearchState, Strategy};
use semoracle_engine::semantics::{MachineInfo, Semantics};
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_engine::verdict::{Failure, Pass, Verdict};
use semoracle_kernel::{
    Lab, Limits, Meter, Parsed, Phrase, Role, RuleSet, Run, SyntaxError, Token, TokenKind,
    separated,
};

/// Far more than the built-in calculi have together.
const RULES: usize = 5_000;
const FORK: usize = 0;

struct Words {
    rules: &'static RuleSet,
    enumeration: Enumeration,
}

/// Rules by index. It borrows their names from the notation.
struct Program<'a>(&'a Words, Vec<usize>);

impl Display for Program<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        separated(self.1.iter().map(|&rule| self.0.rules.names()[rule]), " ").fmt(f)
    }
}

fn spans(text: &str) -> impl Iterator<Item = Range<usize>> {
    text.split_whitespace().map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        start..start + word.len()
    })
}

impl Syntax for Words {
    fn tokens(&self, text: &str) -> Vec<Token> {
        let words = spans(text).map(|span| Token::new(TokenKind::Name, span));
        words.chain([Token::new(TokenKind::End, 0..0)]).collect()
    }

    fn outline(&self, _: &Lab, text: &str) -> Option<Outline> {
        let phrases = spans(text).map(|span| Phrase::new(Role::Optional, span)).collect();
        Some(Outline { phrases, rewrites: Vec::new() })
    }

    fn enumeration(&self) -> Option<&Enumeration> {
        Some(&self.enumeration)
    }

    fn leaves(&self, _: &str) -> Vec<&str> {
        Vec::new()
    }

    fn readable_size(&self) -> usize {
        2
    }
}

impl Notation for Words {
    type Case<'a> = Program<'a>;

    fn read<'a>(&'a self, _: &'a Lab, text: &str) -> Parsed<Program<'a>> {
        let rule = |span: Range<usize>| {
            let index = self.rules.names().iter().position(|name| *name == &text[span.clone()]);
            index.ok_or_else(|| SyntaxError::new(span, "no such word"))
        };
        Ok(Program(self, spans(text).map(rule).collect::<Parsed<_>>()?))
    }

    fn size(&self, program: &Program<'_>) -> usize {
        program.1.len()
    }
}

struct Sums(BTreeSet<usize>);

impl Display for Sums {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)
    }
}

struct Adder {
    words: Arc<Words>,
    machines: Vec<MachineInfo>,
    /// The bug: `fork` forgets that a sum may stay.
    always_doubles: bool,
}

impl Semantics for Adder {
    type Notation = Words;
    type Answer<'a> = Sums;

    fn notation(&self) -> &Words {
        &self.words
    }

    fn machines(&self) -> &[MachineInfo] {
        &self.machines
    }

    fn generate<'a>(&'a self, _: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        let length = choices.below(8);
        let word = |_| if choices.chance(20) { FORK } else { choices.below(RULES) };
        Program(&self.words, (0..length).map(word).collect())
    }

    fn run<'a>(&'a self, _: usize, lab: &'a Lab, program: &Program<'a>, fuel: u64) -> Run<Sums> {
        let rules = self.words.rules;
        let mut meter = Meter::of_set(lab, rules, fuel);
        let mut sums = BTreeSet::from([0]);
        for &word in &program.1 {
            let next = |&sum: &usize| match word {
                FORK if self.always_doubles => vec![2 * sum],
                FORK => vec![sum, 2 * sum],
                number => vec![sum + number],
            };
            sums = sums.iter().flat_map(next).collect();
            if let Err(outcome) =
                meter.fire_any(rules.rule(word).unwrap(), |f| write!(f, "{sums:?}"))
            {
                return Run::new(Err(outcome), meter.steps());
            }
        }
        Run::new(Ok(Sums(sums)), meter.steps())
    }

    fn values(&self, sums: &Sums) -> Vec<String> {
        sums.0.iter().map(usize::to_string).collect()
    }

    fn is_ground(&self, _: &str) -> bool {
        true
    }

    fn same_answer<'a>(&'a self, _: &Program<'a>, left: &Sums, right: &Sums) -> bool {
        left.0 == right.0
    }

    fn step_bound<'a>(&'a self, program: &Program<'a>, _: &Run<Sums>) -> u64 {
        program.1.len() as u64
    }
}

/// The plain sum of the numbers is among the answers.
struct MayJustAdd(Arc<Adder>);

impl Property for MayJustAdd {
    type Notation = Words;

    fn notation(&self) -> &Words {
        &self.0.words
    }

    fn generate<'a>(&'a self, lab: &'a Lab, choices: &mut Choices<'_>) -> Program<'a> {
        self.0.generate(lab, choices)
    }

    fn check<'a>(&'a self, lab: &'a Lab, program: &Program<'a>) -> Verdict {
        let sums = self.0.run(0, lab, program, 100).answer.unwrap();
        match sums.0.contains(&program.1.iter().sum()) {
            true => Ok(Pass::when(sums.0.len() > 1)),
            false => Err(Failure::new("the plain sum is missing").with("sums", sums)),
        }
    }
}

fn load(name: &str) -> Catalog {
    let mut names: Vec<_> = (0..RULES).map(|number| format!("add{number}")).collect();
    names[FORK] = "fork".to_owned();
    let row = |word: &String| Form {
        sort: 0,
        nodes: 1,
        texts: vec![format!("{word} "), String::new()],
        holes: vec![0],
    };
    let mut forms: Vec<_> = names[..3].iter().map(row).collect();
    forms.push(Form { sort: 0, nodes: 0, texts: vec![String::new()], holes: Vec::new() });
    let rules = RuleSet::intern(name, &names);
    let words = Arc::new(Words { rules, enumeration: Enumeration::new(forms).unwrap() });
    let machines = vec![MachineInfo { name: name.to_owned(), about: String::new() }];
    let [correct, planted] = [false, true].map(|always_doubles| {
        Arc::new(Adder { words: words.clone(), machines: machines.clone(), always_doubles })
    });

    let mut calculus = AnyCalculus::new(name, "sums", correct.clone());
    calculus.rule_sets.push(rules);
    calculus.mutants.push(AnyMutant {
        id: format!("{name}/always-doubles"),
        name: "always-doubles".to_owned(),
        about: String::new(),
        part: name.to_owned(),
        semantics: planted.clone(),
    });
    let property = move |mutant: Option<usize>| -> Box<dyn AnyProperty> {
        Box::new(MayJustAdd(mutant.map_or(&correct, |_| &planted).clone()))
    };
    let info = ClaimInfo::new(format!("{name}/may-just-add"));
    calculus.claims.push(AnyClaim { info, property: Box::new(property) });
    Catalog { command: "test".to_owned(), calculi: vec![calculus] }
}

#[test]
fn its_claim_is_searched_and_every_rule_is_counted() {
    let catalog = load("adder");
    let tested = ClaimUnderTest::new(&catalog, catalog.claim("adder/may-just-add").unwrap(), None);
    let mut state = SearchState::default();
    let mut lab = Lab::new(Limits::SEARCH);
    let tally = tested.search(1, Strategy::Mixed).advance(&mut lab, &mut state, 40_000);
    assert!(tally.counterexample.is_none() && tally.counts.nontrivial > 10_000);
    assert_eq!(tally.rule_counts.iter().filter(|&&count| count > 0).count(), RULES);
    assert!(state.pairs() > RULES);
}

#[test]
fn its_grammar_is_enumerated() {
    let catalog = load("adder");
    let tested = ClaimUnderTest::new(&catalog, catalog.claim("adder/may-just-add").unwrap(), None);
    let search = tested.search(1, Strategy::Enumerate);
    let mut state = SearchState::default();
    search.advance(&mut Lab::new(Limits::SEARCH), &mut state, 1 + 3 + 9 + 27);
    assert!(matches!(search.exhausted(&state), Some(Exhausted::Size(3))));
}

#[test]
fn its_mutant_is_killed_and_the_witness_is_shrunk() {
    let catalog = load("adder");
    let mutant = catalog.mutant("adder/always-doubles").unwrap();
    let hunt = Hunt { mutant, seed: 1, strategy: Strategy::Random };
    let (kill, _) = hunt.run(&mut Lab::new(Limits::SEARCH), None);
    assert_eq!(kill.unwrap().counterexample.text, "add1 fork");
}

#[test]
fn a_run_has_a_set_of_values() {
    let catalog = load("adder");
    let request = RunRequest { machine: None, fuel: 10 };
    let lab = Lab::tracing(Limits::RUN);
    let execution =
        catalog.calculi[0].semantics.execute(&lab, "add3 fork add4999", request).unwrap();
    assert_eq!(execution.results[0].values, ["5002", "5005"]);
    assert_eq!(execution.results[0].value().unwrap(), "5002 or 5005");
    assert_eq!(execution.traces[0].steps[2].rule, "add4999");
}

#[test]
fn a_peer_may_give_any_of_the_values_and_no_other() {
    struct Says(&'static str);

    impl Peer for Says {
        fn test(&self, _: &Request, judge: Judge<'_>) -> Verdict {
            judge(&Reply {
                outcome: "value".to_owned(),
                value: Some(self.0.to_owned()),
                output: None,
            })
        }
    }

    let catalog = load("adder");
    for (value, agrees) in [("3", true), ("6 or 3", true), ("4", false), ("3 or 4", false)] {
        let property = catalog.calculi[0].semantics.clone().against("adder", Arc::new(Says(value)));
        let verdict = property.try_text(&Lab::new(Limits::RUN), "add3 fork").unwrap();
        assert_eq!(verdict.is_ok(), agrees, "{value}");
    }
}

#[test]
fn loading_again_makes_no_new_rules() {
    let rules = |name| load(name).calculi[0].rule_sets[0];
    assert!(std::ptr::eq(rules("adder"), rules("adder")));
    assert!(!std::ptr::eq(rules("adder"), rules("other")));
}
