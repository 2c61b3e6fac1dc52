//! Figures 6, 8, 9 and 10 record each new proxy in a table, which fires that proxy's own traps.
//!
//! Each program here has only the part of a figure that is needed to show it.

use std::sync::LazyLock;

use semoracle_machines::proxy::extensions::Program;
use semoracle_machines::{Lab, Outcome};

use crate::proxy::cases::{Programs, example};
use crate::proxy::{Proxy, cite};
use crate::{Claim, Failure, Pass, Verdict};

/// The working extensions take under 200 steps for the same.
const FUEL: u64 = 3_000;

const TAINT: &str = "let known = {};
    letrec mark = λx. if known[x] then x else (
      let p = proxy {geti: λr. mark r[x], seti: λr,y. r[x] := mark y};
      known[p] := {}; p);
    mark 1";

const MEMBRANES: &str = "let known = {};
    letrec pass = λx. known[x] || (
      let p = proxy {
        seti: λr,y. (pass r)[x] := y, setr: λn,y. x[pass n] := y,
        geti: λr. (pass r)[x], getr: λn. x[pass n], test: λ. true};
      known[x] := p; known[p] := x; p);
    pass {}";

const SYMBOLIC: &str = "let known = {};
    known[proxy {left: λo,r. 0, right: λo,l. 0, unary: λo. 0, test: λ. true}] := {}";

const UNITS: &str = "let known = {};
    known[proxy {left: λo,r. 1, right: λo,l. 1, unary: λo. 1, test: λ. 1}] := {index: 1}";

const SYMBOLIC_COMPLEX: &str = "proxy {left: λo,r. assert (isNum r || isBool r)} + i with complex";

struct Listing {
    id: &'static str,
    /// The claim about the working extension.
    repair: &'static str,
    figure: &'static str,
    /// What the program does, which should work.
    action: &'static str,
    program: LazyLock<Program<'static>>,
}

static LISTINGS: [Listing; 5] = [
    Listing {
        id: "proxy/taint-as-printed",
        repair: "proxy/taint",
        figure: "Figure 6",
        action: "Tainting a number",
        program: LazyLock::new(|| example(TAINT)),
    },
    Listing {
        id: "proxy/membranes-as-printed",
        repair: "proxy/membranes",
        figure: "Figure 8",
        action: "Passing a record through a membrane",
        program: LazyLock::new(|| example(MEMBRANES)),
    },
    Listing {
        id: "proxy/symbolic-as-printed",
        repair: "proxy/symbolic",
        figure: "Figure 9",
        action: "Making a symbolic value",
        program: LazyLock::new(|| example(SYMBOLIC)),
    },
    Listing {
        id: "proxy/units-as-printed",
        repair: "proxy/units",
        figure: "Figure 10",
        action: "Making a unit",
        program: LazyLock::new(|| example(UNITS)),
    },
    Listing {
        id: "proxy/symbolic-complex-as-printed",
        repair: "proxy/symbolic-complex",
        figure: "section 10, with Figure 9's left trap",
        action: "Adding a complex number to a symbolic one",
        program: LazyLock::new(|| example(SYMBOLIC_COMPLEX)),
    },
];

pub fn claims() -> Vec<Claim<Proxy>> {
    LISTINGS.iter().map(gives_a_value).collect()
}

fn gives_a_value(listing: &'static Listing) -> Claim<Proxy> {
    let statement = format!("{} gives a value, within {FUEL} steps.", listing.action);
    Claim::new::<Programs>(listing.id, move |_, _| *listing.program, ends)
        .states(cite(listing.figure), statement)
        .as_printed()
        .repaired_by(listing.repair)
        .fixed()
}

fn ends<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    match m.small_step.run(lab, m.library.link(lab, program), FUEL).outcome {
        Outcome::Value => Ok(Pass::Nontrivial),
        outcome => Err(Failure::new("the program gives no value").with("small-step", outcome)),
    }
}
