//! What a fuzzer's bytes mean. docs/search.md is the reference.

use semoracle_generators::Choices;
use semoracle_machines::{Lab, Limits};

use super::claim::Standing;
use super::family::{Family, RunRequest};
use super::panics::guard;
use super::subject::Printed;
use super::suite::{ClaimRef, Suite};
use super::verdict::Failure;
use crate::input::Source;

const FUEL: u64 = 1_000;

/// One input of a fuzzer.
pub enum Artifact<'s, 'b> {
    /// The number of a calculus, then choices: of a claim, and of its case.
    Choices(&'s Family, &'b [u8]),
    /// The id of a claim on a line, then the text of a case.
    Case(ClaimRef<'s>, &'b [u8]),
    /// The name of a calculus on a line, then the text of a program.
    Program(&'s Family, &'b [u8]),
}

impl<'s, 'b> Artifact<'s, 'b> {
    pub fn read(suite: &'s Suite, bytes: &'b [u8]) -> Option<Artifact<'s, 'b>> {
        if let Some(end) = bytes.iter().position(|&byte| byte == b'\n') {
            let (name, text) = (&bytes[..end], &bytes[end + 1..]);
            if let Some(claim) = suite.claims().find(|claim| claim.info().id.as_bytes() == name) {
                return Some(Artifact::Case(claim, text));
            }
            if let Some(family) = suite.families.iter().find(|f| f.name.as_bytes() == name) {
                return Some(Artifact::Program(family, text));
            }
        }
        let (&number, choices) = bytes.split_first()?;
        let family = suite.families.get(usize::from(number))?;
        (!family.claims.is_empty()).then_some(Artifact::Choices(family, choices))
    }

    /// The term as far as it can be told, and the claim that it is a case of.
    pub fn describe(&self, lab: &Lab) -> (&'s str, String) {
        let lossy = |text| String::from_utf8_lossy(text).into_owned();
        match *self {
            Artifact::Choices(family, bytes) => {
                let mut choices = Choices::bytes(bytes);
                let claim = family.draw_claim(&mut choices);
                let case = claim.subject(None).print(lab, &mut choices);
                (&claim.info().id, case.unwrap_or_else(Printed::lost).text)
            }
            Artifact::Case(claim, text) => (&claim.info().id, lossy(text)),
            Artifact::Program(family, text) => (family.name, lossy(text)),
        }
    }

    /// Refusing a text is no failure, and neither is refuting a claim that is known to be false.
    pub fn check(&self, lab: &Lab) -> Result<(), Failure> {
        guard(|| match *self {
            Artifact::Choices(family, bytes) => {
                let mut choices = Choices::bytes(bytes);
                let claim = family.draw_claim(&mut choices);
                let case = claim.subject(None).print(lab, &mut choices);
                let case = case.ok_or_else(|| Failure::new("the generator panics"))?;
                prints_back(lab, claim, &case)?;
                check_text(lab, claim, &case.text)
            }
            Artifact::Case(claim, bytes) => {
                let Ok(source) = Source::from_bytes("input", bytes) else { return Ok(()) };
                if let Some(case) = claim.subject(None).reprint(lab, &source.text) {
                    prints_back(lab, claim, &case)?;
                }
                check_text(lab, claim, &source.text)
            }
            Artifact::Program(family, bytes) => {
                let Ok(source) = Source::from_bytes("input", bytes) else { return Ok(()) };
                let request = RunRequest { machine: None, mutant: None, fuel: FUEL };
                match family.code.execute(lab, &source.text, request) {
                    Ok(execution) => execution.failure.map_or(Ok(()), Err),
                    // The message is built as for a user, so that this is tested too.
                    Err(error) => {
                        source.error(error.span, &error.message);
                        Ok(())
                    }
                }
            }
        })
        .flatten()
    }
}

/// A parser may fill in types, so it is the second printing that must stay as it is.
fn prints_back(lab: &Lab, claim: ClaimRef<'_>, case: &Printed) -> Result<(), Failure> {
    let reprint = |case: &Printed| claim.subject(None).reprint(lab, &case.text);
    match reprint(case) {
        Some(again) if again.size == case.size && reprint(&again).as_ref() == Some(&again) => {
            Ok(())
        }
        again => Err(Failure::new("the printed case does not read back")
            .with("printed", &case.text)
            .with("read back", again.map_or("nothing".to_owned(), |again| again.text))),
    }
}

fn check_text(lab: &Lab, claim: ClaimRef<'_>, text: &str) -> Result<(), Failure> {
    match claim.subject(None).try_text(lab, text) {
        Ok(Err(failure)) if failure.0.is_panic || claim.info().expected == Standing::Holds => {
            Err(failure)
        }
        _ => Ok(()),
    }
}

impl Suite {
    /// The body of a fuzz target. `bytes` name a claim or a calculus, and give either the choices
    /// of a case or a text to parse. `replay` reads the same bytes from a file.
    ///
    /// # Panics
    ///
    /// If they refute a claim that should hold, or break a generator, parser or machine.
    ///
    /// ```
    /// semoracle::built_in().fuzz(b"objects/theorem-1\nclone([l = sigma(s) s]).l");
    /// ```
    pub fn fuzz(&self, bytes: &[u8]) {
        let Some(artifact) = Artifact::read(self, bytes) else { return };
        let lab = Lab::new(Limits::SEARCH);
        if let Err(failure) = artifact.check(&lab) {
            let (name, text) = artifact.describe(&lab);
            panic!("{name}: {}\n{text}", failure.kind());
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::search::{Origin, Strategy, Stream};

    #[test]
    fn generated_cases_read_back() {
        let (suite, mut lab) = (crate::built_in(), Lab::new(Limits::SEARCH));
        for claim in suite.claims() {
            let subject = claim.subject(None);
            let stream = Stream::new(&*subject, 1, claim.info(), Strategy::Random);
            for origin in (0..40).map(Origin::Random) {
                lab.reset();
                let case = stream.print(&lab, &origin).unwrap();
                assert!(
                    prints_back(&lab, claim, &case).is_ok(),
                    "{}: {}",
                    claim.info().id,
                    case.text
                );
            }
        }
    }

    #[test]
    fn so_does_a_context_that_expects_a_negative_number() {
        let (suite, mut lab) = (crate::built_in(), Lab::new(Limits::SEARCH));
        let claim = suite.claim("proxy/lemma-3").unwrap();
        let subject = claim.subject(None);
        let stream = Stream::new(&*subject, 1, claim.info(), Strategy::Random);
        let mut cases = (0..100_000).filter_map(|index| {
            lab.reset();
            stream.print(&lab, &Origin::Random(index))
        });
        // Only a context's last test compares inside an `if`; a `let b = -a` must not count.
        let is_negative = |text: &str| {
            let rest = text.rsplit_once("; if ").and_then(|(_, rest)| rest.split_once(" then "));
            rest.is_some_and(|(test, _)| test.contains(" = -"))
        };
        let case = cases.find(|case| is_negative(&case.text)).unwrap();
        assert!(prints_back(&lab, claim, &case).is_ok(), "{}", case.text);
    }
}
