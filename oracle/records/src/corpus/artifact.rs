//! What a fuzzer's bytes mean. docs/search.md is the reference.

use semoracle_choices::Choices;
use semoracle_engine::calculus::AnyCalculus;
use semoracle_engine::catalog::{Catalog, ClaimRef};
use semoracle_engine::claim::Standing;
use semoracle_engine::equivalence::Question;
use semoracle_engine::execution::RunRequest;
use semoracle_engine::notation::Printed;
use semoracle_engine::panics::guard;
use semoracle_engine::verdict::Failure;
use semoracle_kernel::Lab;

use crate::input::Source;

const FUEL: u64 = 1_000;
const CONTEXTS: u64 = 3;
const BETWEEN_TERMS: &str = "\n~\n";

/// One input of a fuzzer.
pub enum Artifact<'s, 'b> {
    /// The number of a calculus, then choices: of a claim, and of its case.
    Choices(&'s AnyCalculus, &'b [u8]),
    /// The id of a claim on a line, then the text of a case.
    Case(ClaimRef<'s>, &'b [u8]),
    /// The name of a calculus on a line, then the text of a program.
    Program(&'s AnyCalculus, &'b [u8]),
}

impl<'s, 'b> Artifact<'s, 'b> {
    pub fn read(catalog: &'s Catalog, bytes: &'b [u8]) -> Option<Artifact<'s, 'b>> {
        if let Some(end) = bytes.iter().position(|&byte| byte == b'\n') {
            let (name, text) = (&bytes[..end], &bytes[end + 1..]);
            if let Some(claim) = catalog.claims().find(|claim| claim.info().id.as_bytes() == name) {
                return Some(Artifact::Case(claim, text));
            }
            if let Some(calculus) = catalog.calculi.iter().find(|c| c.name.as_bytes() == name) {
                return Some(Artifact::Program(calculus, text));
            }
        }
        let (&number, choices) = bytes.split_first()?;
        let calculus = catalog.calculi.get(usize::from(number))?;
        (!calculus.claims.is_empty()).then_some(Artifact::Choices(calculus, choices))
    }

    /// The term as far as it can be told, and the claim that it is a case of.
    pub fn describe(&self, lab: &Lab) -> (&'s str, String) {
        let lossy = |text| String::from_utf8_lossy(text).into_owned();
        match *self {
            Artifact::Choices(calculus, bytes) => {
                let mut choices = Choices::bytes(bytes);
                let claim = calculus.draw_claim(&mut choices);
                let case = claim.property(None).print(lab, &mut choices);
                (&claim.info().id, case.unwrap_or_else(Printed::lost).text)
            }
            Artifact::Case(claim, text) => (&claim.info().id, lossy(text)),
            Artifact::Program(calculus, text) => (&calculus.name, lossy(text)),
        }
    }

    /// Refusing a text is no failure, and neither is refuting a claim that is known to be false.
    pub fn check(&self, lab: &Lab) -> Result<(), Failure> {
        guard(|| match *self {
            Artifact::Choices(calculus, bytes) => {
                let mut choices = Choices::bytes(bytes);
                let claim = calculus.draw_claim(&mut choices);
                let case = claim.property(None).print(lab, &mut choices);
                let case = case.ok_or_else(|| Failure::new("the generator panics"))?;
                claim.property(None).notation().reads_back(lab, &case)?;
                check_text(lab, claim, &case.text)
            }
            Artifact::Case(claim, bytes) => {
                let Ok(source) = Source::from_bytes("input", bytes) else { return Ok(()) };
                let property = claim.property(None);
                if let Some(case) = property.notation().reprint(lab, &source.text) {
                    property.notation().reads_back(lab, &case)?;
                }
                check_text(lab, claim, &source.text)
            }
            Artifact::Program(calculus, bytes) => {
                let Ok(source) = Source::from_bytes("input", bytes) else { return Ok(()) };
                check_equivalence(lab, calculus, &source.text)?;
                check_program(lab, calculus, &source)
            }
        })
        .flatten()
    }
}

/// Does what `run` does, and then what it does with `--trace` and `--dot`.
fn check_program(lab: &Lab, calculus: &AnyCalculus, source: &Source) -> Result<(), Failure> {
    let request = RunRequest { machine: None, fuel: FUEL };
    let run = |lab: &Lab| match calculus.semantics.execute(lab, &source.text, request) {
        Ok(execution) => execution.failure.map_or(Ok(true), Err),
        // The message is built as for a user, so that this is tested too.
        Err(error) => {
            source.error(error.span, &error.message);
            Ok(false)
        }
    };
    let is_program = run(lab)?;
    if is_program {
        let tracing = Lab::tracing(lab.limits());
        run(&tracing)?;
        _ = calculus.semantics.graph(&tracing, &source.text, request);
    }
    Ok(())
}

/// Does what `equiv` does, for a few contexts. A text without `BETWEEN_TERMS` is compared with itself.
fn check_equivalence(lab: &Lab, calculus: &AnyCalculus, text: &str) -> Result<(), Failure> {
    let Ok(kind) = calculus.context_kind(None) else { return Ok(()) };
    let (left, right) = text.split_once(BETWEEN_TERMS).unwrap_or((text, text));
    let terms = [left.to_owned(), right.to_owned()];
    let question = Question { terms, ty: None, kind: kind.to_owned(), fuel: FUEL };
    let Ok(comparison) = calculus.semantics.compare(question) else { return Ok(()) };
    for index in 0..CONTEXTS {
        if let (_, Err(failure)) = comparison.try_choices(lab, &mut Choices::random(0, index))
            && (failure.is_panic() || left == right)
        {
            return Err(failure);
        }
    }
    Ok(())
}

fn check_text(lab: &Lab, claim: ClaimRef<'_>, text: &str) -> Result<(), Failure> {
    match claim.property(None).try_text(lab, text) {
        Ok(Err(failure)) if failure.is_panic() || claim.info().expected == Standing::Holds => {
            Err(failure)
        }
        _ => Ok(()),
    }
}
