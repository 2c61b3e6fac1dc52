//! Example S of section 5.2, in which marshalling copies a mark.

use semoracle_machines::marsh_io::{Event, Program};
use semoracle_machines::rebind::parse::LEXICON;
use semoracle_machines::{Lab, Parser};

use super::{FUEL, MarshIo, Programs};
use crate::rebind::cite;
use crate::{Claim, Failure, Pass, Verdict};

/// The first two threads. Each use of `x` prints it.
const SENDERS: &str = r#"channel outside: Marsh (unit → unit); channel inside: Marsh (unit → unit);
    t1: mark OuterLib in let x = "site 1" in mark InnerLib in let _ = print x in
        outside!marshal OuterLib (λ_:unit. let _ = print x in inside!marshal InnerLib (λ_:unit. print x))
  | t2: mark OuterLib in outside?(λg:Marsh (unit → unit). (unmarshal OuterLib g) ())"#;

const AS_PRINTED: &str = r#"let x = "site 3" in mark InnerLib in inside?(λg:Marsh (unit → unit). (unmarshal InnerLib g) ())"#;

/// When `t2` marshals, its `g` is outside the copied mark, so `t3` needs a `g` outside its own.
const REPAIRED: &str = r#"inside?(λg:Marsh (unit → unit). let x = "site 3" in mark InnerLib in (unmarshal InnerLib g) ())"#;

pub fn claims() -> Vec<Claim<MarshIo>> {
    let claim = |id: &str, receiver: &'static str| {
        let text = move || format!("{SENDERS} | t3: mark OuterLib in {receiver}");
        Claim::new::<Programs>(
            id,
            move |lab, _| {
                Parser::parse(lab, &LEXICON, &text(), Program::parse).expect("the example parses")
            },
            check,
        )
        .fixed()
    };
    vec![
        claim("marsh-io/example-s-as-printed", AS_PRINTED).states(
            cite("section 5.2, example S"),
            "The three uses of x see the definitions of t1, t1 and t3.",
        ),
        claim("marsh-io/example-s", REPAIRED)
            .states(
                cite("section 5.2, example S"),
                "They do if t3 also binds g outside its mark InnerLib.",
            )
            .kills("reduction-label-is-open"),
    ]
}

fn check<'a>(m: &MarshIo, lab: &'a Lab, program: &Program<'a>) -> Verdict {
    let Some(traces) = m.reduction.run(lab, program, FUEL).answer else { return Ok(Pass::Trivial) };
    let printed =
        |(_, event)| if let Event::Call(_, text) = event { Some(text.to_string()) } else { None };
    let is_as_stated = traces
        .iter()
        .all(|trace| trace.filter_map(printed).eq(["\"site 1\"", "\"site 1\"", "\"site 3\""]));
    if is_as_stated {
        Ok(Pass::Nontrivial)
    } else {
        Err(Failure::new("the trace is not the paper's").with("reduction", traces))
    }
}
