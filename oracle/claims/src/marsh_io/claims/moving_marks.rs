//! Example S of section 5.2, in which marshalling copies a mark.

use std::sync::LazyLock;

use semoracle_machines::Lab;
use semoracle_machines::marsh_io::Program;

use super::{FUEL, MarshIo, Programs, printed};
use crate::rebind::{cite, parse_example};
use crate::{Claim, Discovery, Failure, Grade, Pass, Verdict};

const UNBOUND_PARAMETER: &str = "In example S, the second message lists the parameter g of t2, and t3 has no g outside its \
     mark to rebind it to.";

/// The first two threads. Each use of `x` prints it.
const SENDERS: &str = r#"
    channel outside: Marsh (unit → unit); channel inside: Marsh (unit → unit);
    t1: mark OuterLib in let x = "site 1" in mark InnerLib in let _ = print x in
        outside!marshal OuterLib
            (λ_:unit. let _ = print x in inside!marshal InnerLib (λ_:unit. print x))
  | t2: mark OuterLib in outside?(λg:Marsh (unit → unit). (unmarshal OuterLib g) ())"#;

static AS_PRINTED: LazyLock<Program<'static>> = LazyLock::new(|| {
    with_receiver(
        r#"let x = "site 3" in mark InnerLib in
           inside?(λg:Marsh (unit → unit). (unmarshal InnerLib g) ())"#,
    )
});

/// When `t2` marshals, its `g` is outside the copied mark, so `t3` needs a `g` outside its own.
static REPAIRED: LazyLock<Program<'static>> = LazyLock::new(|| {
    with_receiver(
        r#"inside?(λg:Marsh (unit → unit).
           let x = "site 3" in mark InnerLib in (unmarshal InnerLib g) ())"#,
    )
});

fn with_receiver(receiver: &str) -> Program<'static> {
    parse_example(&format!("{SENDERS} | t3: mark OuterLib in {receiver}"), Program::parse)
}

pub fn claims() -> Vec<Claim<MarshIo>> {
    vec![example_s_as_printed(), example_s()]
}

fn example_s_as_printed() -> Claim<MarshIo> {
    Claim::new::<Programs>("marsh-io/example-s-as-printed", |_, _| *AS_PRINTED, check)
        .states(
            cite("section 5.2, example S"),
            "The three uses of x see the definitions of t1, t1 and t3. We print x at each use, and \
             leave out here and the two sending functions.",
        )
        .graded(Grade::Error, Discovery::Fixed, UNBOUND_PARAMETER)
        .fails_with("the trace is not the paper's")
        .repaired_by("marsh-io/example-s")
        .fixed()
}

fn example_s() -> Claim<MarshIo> {
    Claim::new::<Programs>("marsh-io/example-s", |_, _| *REPAIRED, check)
        .states(
            cite("section 5.2, example S"),
            "The three uses of x see the definitions of t1, t1 and t3, if t3 also binds g outside \
             its mark InnerLib.",
        )
        .kills("reduction-label-is-open")
        .fixed()
}

fn check<'a>(m: &MarshIo, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let Some(traces) = m.reduction.run(lab, program, FUEL).answer else { return Ok(Pass::Trivial) };
    let stated = [r#""site 1""#, r#""site 1""#, r#""site 3""#];
    if traces.iter().all(|trace| printed(trace) == stated) {
        Ok(Pass::Nontrivial)
    } else {
        Err(Failure::new("the trace is not the paper's").with("reduction", traces))
    }
}
