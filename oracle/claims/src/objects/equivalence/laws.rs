//! A claim for each law in each dialect, and for each equation that is no law.

use semoracle_machines::objects::Dialect;

use super::experiment::{Experiment, ONE_SIDED, Tests};
use super::law_table::{LAWS, NON_LAWS};
use super::schema::Schema;
use crate::Claim;
use crate::objects::Objects;
use crate::objects::claims::cite;

const CASES: u64 = 2_000;

/// A dialect, and what it adds to the id and the citation of a law.
struct Extension {
    dialect: Dialect,
    id: &'static str,
    citation: &'static str,
}

const EXTENSIONS: [Extension; 3] = [
    Extension { dialect: Dialect::CORE, id: "", citation: "" },
    Extension { dialect: Dialect::FUNCTIONS, id: "-functions", citation: ", with functions (4.6)" },
    Extension { dialect: Dialect::OFFSETS, id: "-offsets", citation: ", with offsets (5.1)" },
];

pub fn claims() -> Vec<Claim<Objects>> {
    let mut claims = Vec::new();
    for law in LAWS.iter() {
        for extension in EXTENSIONS {
            let name = format!("{}{}", law.name, extension.id);
            let source = format!("{}{}", law.source, extension.citation);
            let claim = equation(&name, &source, law.schema, extension.dialect);
            let fails = law.fails_in == Some(extension.dialect);
            claims.push(if fails { claim.fails_with(ONE_SIDED) } else { claim.kills(law.kills) });
        }
    }
    for law in LAWS.iter() {
        for &(x, part) in law.needs {
            let name = format!("{}-with-{x}-in-{}", law.name, part.to_ascii_lowercase());
            let weakened = law.schema.without((x, part));
            claims.push(equation(&name, law.source, weakened, Dialect::CORE).fails_with(ONE_SIDED));
        }
    }
    for non_law in NON_LAWS.iter() {
        let claim = equation(non_law.name, non_law.source, non_law.schema, Dialect::CORE);
        claims.push(claim.fails_with(ONE_SIDED));
    }
    claims
}

/// The claim that no test in `dialect` tells the sides of an instance of `schema` apart.
fn equation(name: &str, source: &str, schema: Schema, dialect: Dialect) -> Claim<Objects> {
    Claim::new::<Experiment>(
        format!("objects/{name}"),
        move |lab, choices| {
            let parts = schema.parts(lab, choices, dialect);
            let sides = schema.instance(lab, &parts).expect("the parts are drawn to fit");
            Experiment::aimed(lab, choices, parts, sides, dialect, Tests::Either)
        },
        move |m: &Objects, lab, case| {
            m.equate(lab, case, dialect, schema.instance(lab, &case.parts))
        },
    )
    .states(cite(source), format!("{schema}."))
    .cases(CASES)
}
