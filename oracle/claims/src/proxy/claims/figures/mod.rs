//! Figures 6 and 8 to 10, each run on one client as it is printed, and on another once repaired.

mod listings;

use std::sync::OnceLock;

use listings::*;
use semoracle_machines::proxy::extensions::Program;
use semoracle_machines::{Lab, Limit, Outcome};

use crate::proxy::cases::Programs;
use crate::proxy::{Proxy, cite};
use crate::{Claim, Discovery, Failure, Grade, Pass, Verdict};

/// Once repaired, each listing takes a small part of this for what it fails at.
const FUEL: u64 = 3_000;

/// Calls keep nesting if the second half of a run adds at least this many frames.
const MORE_FRAMES: usize = 20;

/// The kinds of failure that are findings.
const NO_VALUE: &str = "the program gives no value";
const NESTS: &str = "the program's calls keep nesting";

const TABLE: &str = "Figures 6 and 8 to 10 use a new proxy as an index of a table, which fires \
                     that proxy's own `seti` trap, or finds none.";
const FUNCTIONS: &str =
    "Figures 6 and 8 look each value up in a table, but a function cannot be an index.";
const OPERANDS: &str = "Once the tables of Figure 8 are repaired, the two sides of a membrane \
                        hand a comparison of their records back and forth without end.";
const ORDER: &str = "In our copy of Figure 10, the call that keeps units in order has misplaced \
                     brackets and reads a field that no entry has.";
const MIXED: &str = "Figure 9 takes a complex operand for a constant only if `isNum` is true of \
                     it, which Figure 7 leaves open.";

/// A listing, the repairs that it already has, and a client.
struct Example {
    listing: &'static str,
    repairs: &'static [Repair],
    client: &'static str,
    parsed: OnceLock<Program<'static>>,
}

impl Example {
    const fn new(listing: &'static str, repairs: &'static [Repair], client: &'static str) -> Self {
        Example { listing, repairs, client, parsed: OnceLock::new() }
    }

    fn program(&self) -> Program<'static> {
        *self.parsed.get_or_init(|| program(self.listing, self.repairs, self.client))
    }
}

struct Fault {
    id: &'static str,
    figure: &'static str,
    /// What the client does, which should work.
    action: &'static str,
    grade: Grade,
    cause: &'static str,
    /// How the client fails.
    kind: &'static str,
    repaired_by: &'static str,
    example: Example,
}

static FAULTS: [Fault; 9] = [
    Fault {
        id: "proxy/taint-as-printed",
        figure: "Figure 6",
        action: "Tainting a number",
        grade: Grade::Error,
        cause: TABLE,
        kind: NESTS,
        repaired_by: "proxy/taint",
        example: Example::new(TAINT, &[], "m.mark 1"),
    },
    Fault {
        id: "proxy/taint-functions-as-printed",
        figure: "Figure 6",
        action: "Asking whether a function is tainted",
        grade: Grade::Error,
        cause: FUNCTIONS,
        kind: NO_VALUE,
        repaired_by: "proxy/taint-functions",
        example: Example::new(TAINT, &[], "m.isMarked (λx. x)"),
    },
    Fault {
        id: "proxy/membranes-as-printed",
        figure: "Figure 8",
        action: "Passing a record through a membrane",
        grade: Grade::Error,
        cause: TABLE,
        kind: NESTS,
        repaired_by: "proxy/membranes",
        example: Example::new(MEMBRANES, &[], "m.pass {}"),
    },
    Fault {
        id: "proxy/membranes-functions-as-printed",
        figure: "Figure 8",
        action: "Passing a function through a membrane",
        grade: Grade::Error,
        cause: FUNCTIONS,
        kind: NO_VALUE,
        repaired_by: "proxy/membranes-functions",
        example: Example::new(MEMBRANES, &[], "m.pass (λx. x)"),
    },
    Fault {
        id: "proxy/membranes-operands-as-printed",
        figure: "Figure 8, with our repair of its tables",
        action: "Comparing a record from each side of a membrane",
        grade: Grade::Error,
        cause: OPERANDS,
        kind: NESTS,
        repaired_by: "proxy/membranes-operands",
        example: Example::new(MEMBRANES, &[MEMBRANE_STAND_IN], "m.pass {} = {}"),
    },
    Fault {
        id: "proxy/symbolic-as-printed",
        figure: "Figure 9",
        action: "Making a symbolic value",
        grade: Grade::Error,
        cause: TABLE,
        kind: NO_VALUE,
        repaired_by: "proxy/symbolic",
        example: Example::new(SYMBOLIC, &[], "m.input()"),
    },
    Fault {
        id: "proxy/units-as-printed",
        figure: "Figure 10",
        action: "Making a unit",
        grade: Grade::Error,
        cause: TABLE,
        kind: NO_VALUE,
        repaired_by: "proxy/units",
        example: Example::new(UNITS, &[], "m.one \"meter\""),
    },
    Fault {
        id: "proxy/units-order-as-printed",
        figure: "Figure 10, with our repair of its table",
        action: "Dividing meters by seconds",
        grade: Grade::Reading,
        cause: ORDER,
        kind: NO_VALUE,
        repaired_by: "proxy/units-order",
        example: Example::new(UNITS, &[STAND_IN], "m.one \"meter\" / m.one \"second\""),
    },
    Fault {
        id: "proxy/symbolic-complex-as-printed",
        figure: "section 10, with our repair of the table of Figure 9",
        action: "Multiplying a symbolic value by i, of which we take isNum to be false,",
        grade: Grade::Reading,
        cause: MIXED,
        kind: NO_VALUE,
        repaired_by: "proxy/symbolic-complex",
        example: Example::new(SYMBOLIC, &[STAND_IN], "m.input() * i with complex"),
    },
];

struct Repaired {
    id: &'static str,
    figure: &'static str,
    statement: &'static str,
    kills: &'static str,
    example: Example,
}

/// Each client is stuck unless all that it asserts is true.
static REPAIRED: [Repaired; 8] = [
    Repaired {
        id: "proxy/taint-functions",
        figure: "Figure 6, with only proxies looked up",
        statement: "A function is not tainted.",
        kills: "small-step-raw-is-proxy",
        example: Example::new(TAINT, &[TAINT_FUNCTIONS], "assert !(m.isMarked (λx. x))"),
    },
    Repaired {
        id: "proxy/membranes-functions",
        figure: "Figure 8, with a stand-in as index, and with no function looked up",
        statement: "One function of ours can be called through a membrane.",
        kills: "small-step-raw-is-proxy",
        example: Example::new(
            MEMBRANES,
            &[MEMBRANE_STAND_IN, MEMBRANE_FUNCTIONS],
            "assert (m.pass (λx. x + 1) 2 = 3)",
        ),
    },
    Repaired {
        id: "proxy/membranes-operands",
        figure: "Figure 8, with a stand-in as index and as operand",
        statement: "A record from each side of a membrane can be compared, and they differ.",
        kills: "small-step-raw-is-proxy",
        example: Example::new(
            MEMBRANES,
            &[MEMBRANE_STAND_IN, MEMBRANE_OPERANDS],
            "assert (m.pass {} != {})",
        ),
    },
    Repaired {
        id: "proxy/units-order",
        figure: "Figure 10, with the stand-in traps of Figure 7 and the ordering call mended",
        statement: "Meters can be divided by seconds.",
        kills: "small-step-right-calls-left",
        example: Example::new(
            UNITS,
            &[STAND_IN, UNITS_ORDER],
            "assert (toString (m.one \"meter\" / m.one \"second\") = \"1 meter^1 second^-1\")",
        ),
    },
    Repaired {
        id: "proxy/figure-6",
        figure: "Figure 6, with stand-in traps, and with only proxies looked up",
        statement: "In one client of ours, taint passes through operators, calls and indexes, \
                    and can be removed.",
        kills: "small-step-right-calls-left",
        example: Example::new(
            TAINT,
            &[TAINT_STAND_IN, TAINT_FUNCTIONS],
            "let has = λx,value. assert (m.isMarked x && m.unmark x = value);
             has (5 - m.mark 1) 4; has (m.mark (λx. x + 1) 2) 3; has {a: 7}[m.mark \"a\"] 7;
             assert !(m.isMarked 1 || m.isMarked (λx. x))",
        ),
    },
    Repaired {
        id: "proxy/figure-8",
        figure: "Figure 8, with a stand-in as index and operand, and with no function looked up",
        statement: "In one client of ours, records and functions cross, keep their identity, and \
                    come home unwrapped.",
        kills: "small-step-raw-is-proxy",
        example: Example::new(
            MEMBRANES,
            &[MEMBRANE_STAND_IN, MEMBRANE_FUNCTIONS, MEMBRANE_OPERANDS],
            "let r = {}; let far = m.pass {inner: {}, same: λx. x};
             assert (isProxy far.inner && far.inner = far.inner && far != r && r != far);
             assert (far.same r = r && !(isProxy (far.same r)));
             r[far] := 1; assert (r[far] = 1)",
        ),
    },
    Repaired {
        id: "proxy/figure-9",
        figure: "Figure 9, with the stand-in traps of Figure 7",
        statement: "In one client of ours, operators build a tree, and a test adds it to the path.",
        kills: "small-step-right-calls-left",
        example: Example::new(
            SYMBOLIC,
            &[STAND_IN],
            "assert (1 + 2 * m.input()); let tree = m.path.first.a;
             assert (tree.op = \"+\" && tree.a.constant = 1 && tree.b.op = \"*\")",
        ),
    },
    Repaired {
        id: "proxy/figure-10",
        figure: "Figure 10, with the stand-in traps of Figure 7 and the ordering call mended",
        statement: "The acceleration of section 9 has its units, and can be added to itself.",
        kills: "small-step-right-calls-left",
        example: Example::new(
            UNITS,
            &[STAND_IN, UNITS_ORDER],
            "let second = m.one \"second\"; let g = 9.81 * m.one \"meter\" / second / second;
             assert (toString (g + g) = \"19.62 meter^1 second^-2\")",
        ),
    },
];

pub fn claims() -> Vec<Claim<Proxy>> {
    FAULTS.iter().map(as_printed).chain(REPAIRED.iter().map(repaired)).collect()
}

fn as_printed(fault: &'static Fault) -> Claim<Proxy> {
    let statement = format!(
        "{} gives a value. The code follows the figure but is ours, as is the bound of {FUEL} \
         steps.",
        fault.action
    );
    Claim::new::<Programs>(fault.id, move |_, _| fault.example.program(), gives_a_value)
        .states(cite(fault.figure), statement)
        .graded(fault.grade, Discovery::Fixed, fault.cause)
        .fails_with(fault.kind)
        .repaired_by(fault.repaired_by)
        .fixed()
}

fn repaired(repaired: &'static Repaired) -> Claim<Proxy> {
    Claim::new::<Programs>(repaired.id, move |_, _| repaired.example.program(), gives_a_value)
        .states(cite(repaired.figure), repaired.statement)
        .kills(repaired.kills)
        .fixed()
}

fn gives_a_value<'a>(m: &Proxy, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let linked = m.library.link(lab, program);
    let outcome = m.small_step.run(lab, linked, FUEL).outcome;
    if outcome == Outcome::Unknown(Limit::Fuel) {
        let [halfway, last] = [FUEL / 2, FUEL].map(|n| m.small_step.frames_after(lab, linked, n));
        if last >= halfway + MORE_FRAMES {
            return Err(Failure::new(NESTS)
                .with("small-step", outcome)
                .with("frames halfway", halfway)
                .with("frames at the end", last));
        }
    }
    let kind = match outcome {
        Outcome::Value => return Ok(Pass::Nontrivial),
        Outcome::Unknown(_) => "the program reaches a limit",
        _ => NO_VALUE,
    };
    Err(Failure::new(kind).with("small-step", outcome))
}
