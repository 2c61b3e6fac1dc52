//! What the translations keep in the continuation.

use semoracle_machines::Lab;
use semoracle_machines::marks::cekd::{Config, Kont, Rule, Value};
use semoracle_machines::marks::cflow::extended::{Source, direct};
use semoracle_machines::marks::parameters;

use super::{FUEL, translate};
use crate::marks::Marks;
use crate::{Failure, Pass, Verdict};

/// The library takes many steps for one of the direct semantics.
const CEKD_FUEL: u64 = 4 * FUEL;

/// The value of a `parameterize` is computed under a `wcm` frame and an `app` frame.
const FRAMES_PER_OPERAND: usize = 2;

pub fn parameters<'a>(m: &Marks, lab: &'a Lab, source: &Source<'a>) -> Verdict {
    at_each_output(m, lab, *source, |k| {
        let mut tables = k.pairs().filter_map(|pair| pair.marks.get(parameters::key()));
        if tables.next().is_some_and(binds_a_name_twice) {
            return Err(Failure::new("a parameterization keeps a hidden binding"));
        }
        Ok(())
    })
}

/// Only frames are bounded: the mark grows by a name at each call.
pub fn cflow<'a>(m: &Marks, lab: &'a Lab, source: &Source<'a>) -> Verdict {
    at_each_output(m, lab, *source, |_| Ok(()))
}

/// At each output, every frame must be due to an evaluation that waits in the direct semantics.
/// So no chain of tail calls adds a frame. The continuation must also pass `inspect`.
fn at_each_output<'a>(
    m: &Marks,
    lab: &'a Lab,
    source: Source<'a>,
    inspect: impl Fn(Kont<'a>) -> Result<(), Failure>,
) -> Verdict {
    let (run, mut waiting) = direct::run(lab, source, FUEL);
    let target = translate(m, lab, source);
    let mut config = Config::load(lab, target);
    let mut outputs = lab.vec();
    let mut is_marked = false;
    for _ in 0..CEKD_FUEL {
        let Some((&allowed, later)) = waiting.split_first() else {
            return Ok(Pass::when(is_marked && run.outcome.ended()));
        };
        let before = config;
        let Ok((rule, next)) = m.cekd.step(lab, before, &mut outputs) else { break };
        config = next;
        if lab.has_room().is_err() {
            break;
        }
        if rule != Rule::Emit {
            continue;
        }
        // The transition drops the marks of the `output` expression, so look before it.
        let Some(link) = before.kont().and_then(|k| k.link) else { continue };
        let k = link.rest;
        if k.depth() > FRAMES_PER_OPERAND * allowed {
            let failure = Failure::new("the translation adds a frame in tail position");
            return Err(failure.with("evaluations waiting", allowed).with("continuation", k));
        }
        inspect(k).map_err(|failure| failure.with("continuation", k))?;
        is_marked |= k.pairs().any(|pair| !pair.marks.0.is_empty());
        waiting = later;
    }
    Ok(Pass::Trivial)
}

fn binds_a_name_twice(table: Value<'_>) -> bool {
    let pair = |value| if let Value::Pair(pair) = value { Some(pair) } else { None };
    let cells = std::iter::successors(pair(table), |cell| pair(cell.cdr));
    let names: Vec<_> = cells.filter_map(|cell| Some(pair(cell.car)?.car)).collect();
    names.iter().enumerate().any(|(index, name)| names[..index].contains(name))
}
