//! Forgeries work on the mutants, and the generator tries every combination of extensions.

use std::collections::HashSet;

use semoracle_generators::Choices;
use semoracle_generators::proxy::{Company, client};
use semoracle_machines::{Lab, Limits};

use super::values;

#[test]
fn a_forgery_succeeds_only_where_a_mutant_asks_the_proxy() {
    let forgeries = [
        ("keys-can-be-forged", "isTainted (proxy {geti: λr. {isTainted: true}}) with taint"),
        ("keys-can-be-forged", "isComplex (proxy {geti: λr. r[i]}) with complex"),
        (
            "keys-can-be-forged",
            "membrane (proxy {geti: λr. {isForeign: true, target: λ. 7}, left: λo,r. 0}) = 7
             = true with membranes",
        ),
        ("keys-can-be-forged", "let m = makeUnit \"m\"; m = proxy {geti: λr. r[m]} with units"),
        ("taint-asks-the-proxy", "isTainted (proxy {left: λo,r. true}) with taint"),
        ("complex-is-what-has-no-kind", "isComplex (proxy {unary: λo. false}) with complex"),
    ];
    for (mutant, program) in forgeries {
        assert_eq!(values(Some(mutant), program), ["true"], "{program}");
        assert_eq!(values(None, program), ["false"], "{program}");
    }
}

#[test]
fn clients_come_in_every_combination_of_seven_extensions() {
    let mut lab = Lab::new(Limits::SEARCH);
    let mut combinations = HashSet::new();
    for index in 0..2_000 {
        lab.reset();
        let company = Company { others: 100, forgeries: 0 };
        let text = client(&lab, &mut Choices::random(1, index), &[], company).to_string();
        combinations.insert(text.split_once(" with ").unwrap().1.to_owned());
    }
    assert_eq!(combinations.len(), 1 << 7);
}
