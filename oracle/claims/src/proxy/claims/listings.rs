//! Figures 6, 8, 9 and 10 record each new proxy in a table, which fires that proxy's own traps.
//!
//! Each program here has only the part of a figure that is needed to show it.

use semoracle_machines::proxy::extensions::Program;
use semoracle_machines::proxy::parse::LEXICON;
use semoracle_machines::{Lab, Outcome, Parser};

use crate::proxy::cases::Programs;
use crate::proxy::{Proxy, cite};
use crate::{Claim, Failure, Pass, Verdict};

/// The working extensions take under 200 steps for the same.
const FUEL: u64 = 3_000;

/// The id of the working extension, the figure, what should work, and the program.
const LISTINGS: [(&str, &str, &str, &str); 5] = [
    (
        "taint",
        "Figure 6",
        "Tainting a number",
        "let known = {};
        letrec mark = λx. if known[x] then x else (
          let p = proxy {geti: λr. mark r[x], seti: λr,y. r[x] := mark y};
          known[p] := {}; p);
        mark 1",
    ),
    (
        "membranes",
        "Figure 8",
        "Passing a record through a membrane",
        "let known = {};
        letrec pass = λx. known[x] || (
          let p = proxy {seti: λr,y. (pass r)[x] := y, setr: λn,y. x[pass n] := y, geti: λr. (pass r)[x], getr: λn. x[pass n], test: λ. true};
          known[x] := p; known[p] := x; p);
        pass {}",
    ),
    ("symbolic", "Figure 9", "Making a symbolic value", "let known = {}; known[proxy {left: λo,r. 0, right: λo,l. 0, unary: λo. 0, test: λ. true}] := {}"),
    ("units", "Figure 10", "Making a unit", "let known = {}; known[proxy {left: λo,r. 1, right: λo,l. 1, unary: λo. 1, test: λ. 1}] := {index: 1}"),
    (
        "symbolic-complex",
        "section 10, with Figure 9's left trap",
        "Adding a complex number to a symbolic one",
        "proxy {left: λo,r. assert (isNum r || isBool r)} + i with complex",
    ),
];

pub fn claims() -> Vec<Claim<Proxy>> {
    let claim = |(id, figure, action, text): (&str, &str, &str, &'static str)| {
        Claim::new::<Programs>(
            format!("proxy/{id}-as-printed"),
            move |lab, _| {
                Parser::parse(lab, &LEXICON, text, Program::parse).expect("the example parses")
            },
            ends,
        )
        .states(cite(figure), format!("{action} gives a value, within {FUEL} steps."))
        .fixed()
    };
    LISTINGS.map(claim).into()
}

fn ends<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    match m.small_step.run(lab, m.library.link(lab, program), FUEL).outcome {
        Outcome::Value => Ok(Pass::Nontrivial),
        outcome => Err(Failure::new("the program gives no value").with("small-step", outcome)),
    }
}
