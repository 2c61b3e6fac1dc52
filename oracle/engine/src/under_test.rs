//! A claim together with the machines that it is tested on.

use std::sync::Arc;

use crate::calculus::AnyCalculus;
use crate::catalog::{Catalog, ClaimRef, MutantRef};
use crate::claim::ClaimInfo;
use crate::counterexample::Counterexample;
use crate::peer::{Nobody, Peer};
use crate::property::AnyProperty;
use crate::search::{Search, Strategy};
use crate::semantics::AnySemantics;

/// The machines are the correct ones or a mutant's, and for `diff` an external one too.
pub struct ClaimUnderTest<'c> {
    pub calculus: &'c AnyCalculus,
    pub info: ClaimInfo,
    /// Our machines.
    pub semantics: Arc<dyn AnySemantics>,
    pub property: Box<dyn AnyProperty>,
    /// If there is an external implementation: the same runs of our machine, without asking it.
    pub without_external: Option<Box<dyn AnyProperty>>,
    /// The command that checks a case again, up to the case.
    replay: String,
}

impl<'c> ClaimUnderTest<'c> {
    pub fn new(catalog: &Catalog, claim: ClaimRef<'c>, mutant: Option<MutantRef<'_>>) -> Self {
        let info = claim.info().clone();
        let flags = format!("{} --claim {}", loading(claim.calculus), quoted(&info.id));
        ClaimUnderTest {
            calculus: claim.calculus,
            semantics: claim.calculus.semantics_with(mutant),
            property: claim.property(mutant),
            without_external: None,
            replay: format!("{} replay{flags}{}", catalog.command, planting(mutant)),
            info,
        }
    }

    /// The claim that `peer`, which `command` starts, agrees with the defining machine.
    pub fn external(
        catalog: &Catalog,
        calculus: &'c AnyCalculus,
        mutant: Option<MutantRef<'_>>,
        command: &str,
        peer: Arc<dyn Peer>,
    ) -> Self {
        let name = &calculus.name;
        let against = |peer| calculus.semantics_with(mutant).against(name, peer);
        let flags = format!("--external {}{}", quoted(command), planting(mutant));
        ClaimUnderTest {
            calculus,
            info: ClaimInfo::external(name),
            semantics: calculus.semantics_with(mutant),
            property: against(peer),
            without_external: Some(against(Arc::new(Nobody))),
            replay: format!(
                "{} diff{} {} {flags}",
                catalog.command,
                loading(calculus),
                quoted(name)
            ),
        }
    }

    /// The property that `peer` agrees with our defining machine.
    pub fn against(&self, peer: Arc<dyn Peer>) -> Box<dyn AnyProperty> {
        self.semantics.clone().against(&self.calculus.name, peer)
    }

    pub fn search(&self, seed: u64, strategy: Strategy) -> Search<'_> {
        let search = Search::new(&*self.property, seed, &self.info, strategy);
        Search { rule_sets: &self.calculus.rule_sets, ..search }
    }

    /// Makes a counterexample ready to show: with where the machines part, and how to reproduce it.
    pub fn explain(&self, mut counterexample: Counterexample) -> Counterexample {
        counterexample.explain(&*self.property);
        let why = &counterexample.explanation;
        let after = |program: &str| format!(" --after {}", quoted(program));
        let earlier = match why.repeated() {
            Some((program, times)) => format!("{} --times {times}", after(program)),
            None => why.after.iter().map(|program| after(program)).collect(),
        };
        let case = quoted(&counterexample.text);
        counterexample.reproduce = format!("{}{earlier} -e {case}", self.replay);
        counterexample
    }
}

/// The flag by which a command knows the ids of `calculus`, after a space, if it needs one.
pub fn loading(calculus: &AnyCalculus) -> String {
    let path = calculus.source.as_ref().and_then(|source| source.path.as_deref());
    path.map(|path| format!(" --rules {}", quoted_path(path))).unwrap_or_default()
}

/// `path` as one word of a command, which is not taken for a flag.
pub fn quoted_path(path: &str) -> String {
    if path.starts_with('-') { quoted(&format!("./{path}")) } else { quoted(path) }
}

fn planting(mutant: Option<MutantRef<'_>>) -> String {
    mutant.map(|mutant| format!(" --mutant {}", quoted(&mutant.id))).unwrap_or_default()
}

/// `text` as one word of a POSIX shell command.
pub fn quoted(text: &str) -> String {
    shlex::try_quote(&text.replace('\0', "")).unwrap_or_default().into_owned()
}
