//! Loads a calculus from a text, and checks tables of premises, programs and cases against it.

use std::fmt::Debug;

use semoracle_engine::Effort;
use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::Catalog;
use semoracle_engine::execution::{Execution, RunRequest};
use semoracle_engine::search::{SearchState, Strategy};
use semoracle_engine::under_test::ClaimUnderTest;
use semoracle_kernel::{Lab, Limits, Outcome, Parsed};
use semoracle_sem::{Problem, Refused, RuleFile, SourceFile, Truth};

pub const FUEL: u64 = 10_000;

/// A whole file: a calculus called `c`, with these declarations.
pub fn file(body: &str) -> String {
    format!("format 1\ncalculus c \"A test\"\n{body}\n")
}

/// Loads a whole file, which may extend the `others`, by their names.
pub fn load(text: &str, others: &[(&str, &str)]) -> Result<RuleFile, Refused> {
    let source = |name: &str, text: &str| SourceFile { name: name.into(), text: text.into() };
    semoracle_sem::load(source("main.sem", text), &mut |_, path| {
        let found = others.iter().find(|(name, _)| *name == path);
        found.map(|(name, text)| source(name, text)).ok_or("no such file".to_owned())
    })
}

pub fn line_of(files: &[SourceFile], problem: &Problem) -> usize {
    files[problem.file].text[..problem.span.start].matches('\n').count() + 1
}

fn listed(files: &[SourceFile], problems: &[Problem]) -> String {
    let show = |it: &Problem| {
        let line = files[it.file].text.lines().nth(line_of(files, it) - 1).unwrap_or_default();
        format!("\n{line:.200}\n    {:.300} {:?}", it.message, it.help)
    };
    problems.iter().map(show).collect()
}

#[track_caller]
pub fn accepted(loaded: Result<RuleFile, Refused>) -> RuleFile {
    match loaded {
        Ok(file) => file,
        Err(it) => panic!("the file is refused:{}", listed(&it.files, &it.problems)),
    }
}

/// The problems are on just the lines that end in `mark` and a part of their message or help.
#[track_caller]
fn assert_marked(files: &[SourceFile], problems: &[Problem], mark: &str) {
    let lines = files[0].text.lines().zip(1..);
    let marked: Vec<_> =
        lines.filter_map(|(line, number)| Some((number, line.split_once(mark)?.1))).collect();
    let fits = |it: &Problem, &(line, part): &(usize, &str)| {
        let said = format!("{} {}", it.message, it.help.as_deref().unwrap_or_default());
        it.file == 0 && line_of(files, it) == line && said.contains(part.trim())
    };
    assert!(
        problems.len() == marked.len() && problems.iter().zip(&marked).all(|(a, b)| fits(a, b)),
        "expected {marked:?}, found:{}",
        listed(files, problems)
    );
}

/// The whole file has an error on each line that ends in `// error: TEXT`, and on no other.
#[track_caller]
pub fn refuses_file(text: &str) {
    let Err(refused) = load(text, &[]) else { panic!("accepted:\n{text}") };
    assert_marked(&refused.files, &refused.problems, "// error:");
}

#[track_caller]
pub fn refuses(body: &str) {
    refuses_file(&file(body));
}

/// There is a warning on each line that ends in `// warning: TEXT`, and on no other.
#[track_caller]
pub fn warns(body: &str) {
    let file = accepted(load(&file(body), &[]));
    assert_marked(file.files(), file.warnings(), "// warning:");
}

/// Reports every row whose input does not give what is expected.
#[track_caller]
pub fn table<'t, E: Debug, T: Debug + PartialEq<E>>(
    rows: impl IntoIterator<Item = (&'t str, E)>,
    compute: impl Fn(&str) -> T,
) {
    let differs = |(input, expected): (&str, E)| {
        let found = compute(input);
        (found != expected)
            .then(|| format!("\n{input}\n    expected {expected:?}, found {found:?}"))
    };
    let wrong: String = rows.into_iter().filter_map(differs).collect();
    assert!(wrong.is_empty(), "{wrong}");
}

pub struct Calculus {
    pub file: RuleFile,
    pub catalog: Catalog,
}

#[track_caller]
pub fn calculus(body: &str) -> Calculus {
    Calculus::of(accepted(load(&file(body), &[])))
}

impl Calculus {
    pub fn of(file: RuleFile) -> Calculus {
        let catalog = Catalog { command: "test".to_owned(), calculi: vec![file.calculus()] };
        Calculus { file, catalog }
    }

    pub fn any(&self) -> &AnyCalculus {
        &self.catalog.calculi[0]
    }

    /// What becomes of a premise as an `example` of the file.
    pub fn truth(&self, premise: &str) -> String {
        let [main, others @ ..] = self.file.files() else { unreachable!() };
        let others: Vec<_> = others.iter().map(|it| (&*it.name, &*it.text)).collect();
        match load(&format!("{}\nexample\n  {premise}\n", main.text), &others) {
            Ok(file) => match file.examples().last().unwrap().truth {
                Truth::Holds => "holds".to_owned(),
                Truth::Fails => "fails".to_owned(),
                Truth::Unknown(_) => "unknown".to_owned(),
            },
            Err(refused) => format!("refused: {}", refused.problems[0].message),
        }
    }

    #[track_caller]
    fn all(&self, premises: &[&str], truth: &str) -> &Self {
        table(premises.iter().map(|&premise| (premise, truth)), |premise| self.truth(premise));
        self
    }

    #[track_caller]
    pub fn holds(&self, premises: &[&str]) -> &Self {
        self.all(premises, "holds")
    }

    #[track_caller]
    pub fn fails(&self, premises: &[&str]) -> &Self {
        self.all(premises, "fails")
    }

    /// These are queries, which can be given less fuel than examples have.
    #[track_caller]
    pub fn unknown(&self, premises: &[&str]) -> &Self {
        self.solves(&premises.iter().map(|&premise| (premise, "unknown")).collect::<Vec<_>>())
    }

    /// The solutions of each query, sorted, with ` | ` between them and ` & ` between their terms.
    #[track_caller]
    pub fn solves(&self, rows: &[(&str, &str)]) -> &Self {
        table(rows.iter().copied(), |query| match self.file.query(query, FUEL) {
            Ok(found) => {
                let terms = |it: &semoracle_sem::Solution| {
                    it.unknowns.iter().map(|(_, term)| &**term).collect::<Vec<_>>().join(" & ")
                };
                let mut all: Vec<_> = found.solutions.iter().map(terms).collect();
                all.sort();
                all.extend(found.cut_short.map(|_| "unknown".to_owned()));
                if all.is_empty() { "none".to_owned() } else { all.join(" | ") }
            }
            Err(error) => format!("refused: {}", error.message),
        });
        self
    }

    pub fn execute(&self, program: &str) -> Parsed<Execution> {
        let request = RunRequest { machine: None, fuel: FUEL };
        self.any().semantics.execute(&Lab::new(Limits::RUN), program, request)
    }

    /// What the first machine makes of each program: its values, or else its outcome.
    #[track_caller]
    pub fn runs(&self, rows: &[(&str, &str)]) -> &Self {
        table(rows.iter().copied(), |program| match self.execute(program) {
            Ok(execution) => match execution.results[0].outcome {
                Outcome::Unknown(_) => "unknown".to_owned(),
                other => execution.results[0].value().unwrap_or(other.keyword().to_owned()),
            },
            Err(error) => format!("refused: {}", error.message),
        });
        self
    }

    /// How each program prints, which must then print as itself.
    #[track_caller]
    pub fn prints(&self, rows: &[(&str, &str)]) -> &Self {
        let print = |text: &str| {
            let printed = self.any().semantics.notation().reprint(&Lab::new(Limits::RUN), text);
            printed.map_or("refused".to_owned(), |it| it.text)
        };
        table(rows.iter().copied(), print);
        table(rows.iter().map(|&(_, printed)| (printed, printed)), print);
        self
    }

    /// The program cannot be read, and the message has each of the parts.
    #[track_caller]
    pub fn rejects(&self, program: &str, parts: &[&str]) -> &Self {
        let Err(error) = self.execute(program) else { panic!("accepted: {program:.200}") };
        assert!(parts.iter().all(|part| error.message.contains(part)), "{:.300}", error.message);
        self
    }

    /// What a claim makes of each case: `nontrivial`, `trivial`, `discarded`, `refuted` or `refused`.
    #[track_caller]
    pub fn judges(&self, claim: &str, rows: &[(&str, &str)]) -> &Self {
        let property = self.catalog.claim(&format!("c/{claim}")).unwrap().property(None);
        table(rows.iter().copied(), |case| match property.try_text(&Lab::new(Limits::RUN), case) {
            Ok(Ok(pass)) => format!("{pass:?}").to_lowercase(),
            Ok(Err(failure)) if failure.is_panic() => format!("{failure:?}"),
            Ok(Err(_)) => "refuted".to_owned(),
            Err(_) => "refused".to_owned(),
        });
        self
    }

    /// The shrunk counterexample among so many random cases, or else how many were nontrivial.
    pub fn search(&self, claim: &str, cases: u64) -> Result<u64, String> {
        let claim = self.catalog.claim(&format!("c/{claim}")).unwrap();
        let tested = ClaimUnderTest::new(&self.catalog, claim, None);
        let search = tested.search(1, Strategy::Random);
        let tally =
            search.advance(&mut Lab::new(Limits::SEARCH), &mut SearchState::default(), cases);
        match tally.counterexample {
            Some(found) => Err(search.shrink(found, Effort::Thorough).text),
            None => Ok(tally.counts.nontrivial),
        }
    }

    /// The claim survives a short search, in which a tenth of the cases or more exercise it.
    #[track_caller]
    pub fn survives(&self, claim: &str) -> &Self {
        let found = self.search(claim, 1000);
        assert!(matches!(found, Ok(100..)), "{claim}: {found:?}");
        self
    }
}
