//! Example Q of section 5.2, with any code in place of the function that it sends.

use semoracle_generators::marsh_io::untrusted;
use semoracle_machines::marsh_io::{Event, Function, Program};
use semoracle_machines::rebind::parse::{Dialect, LEXICON, Reader};
use semoracle_machines::rebind::typing::Scope;
use semoracle_machines::rebind::{Binder, Term, Type};
use semoracle_machines::{Lab, Lexicon, Name, Parsed, Parser};

use super::{FUEL, MarshIo};
use crate::marsh_io::cases::LEAVES;
use crate::rebind::cases::rewrites;
use crate::rebind::cite;
use crate::{Case, Claim, Failure, Pass, Verdict};

const MARKS: [&str; 2] = ["TrustedAppLib", "UntrustedAppLib"];

/// The branch of Q for a sender that is not trusted. `guard` goes before its `unmarshal`.
fn example_q(code: Term<'_>, guard: &str) -> String {
    format!(
        r#"channel c: Marsh (unit → unit);
        t1: let here = "site 1" in mark AppLib in c!marshal AppLib (λ_:unit. let _ = {code} in ())
      | t2: let here = "site 2" in mark TrustedAppLib in
            let print = λs:string. let _ = print "sandboxed: " in print s in
            let here = "site 33" in mark UntrustedAppLib in
            c?(λg:Marsh (unit → unit). ({guard} unmarshal UntrustedAppLib g) ())"#
    )
}

pub fn claims() -> Vec<Claim<MarshIo>> {
    let claim = |id: &str, guard: &'static str| {
        Claim::new::<Code>(
            id,
            |lab, choices| untrusted(lab, choices, scope(lab), &MARKS.map(Name::new)),
            move |m, lab, code| is_confined(m, lab, code, guard),
        )
        .cases(5_000)
    };
    vec![
        claim("marsh-io/sandbox-as-printed", "").states(
            cite("section 5.2, example Q and footnote 3"),
            "Untrusted code reaches neither the real print nor the real here.",
        ),
        claim("marsh-io/sandbox", "mark TrustedAppLib in")
            .states(
                cite("section 5.2, footnote 3"),
                "It reaches neither once the mark TrustedAppLib is declared again around it.",
            )
            .kills("frames-takes-outermost-mark"),
    ]
}

/// What the sender's code may mention.
fn scope(lab: &Lab) -> Scope<'_> {
    Scope::of(
        lab,
        &[
            *Binder::new(lab, Name::new("here"), Some(Type::STRING)),
            Function::print(lab).binder(lab),
        ],
    )
}

/// An expression over `here` and `print`.
struct Code;

impl Case for Code {
    type Of<'a> = Term<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Term<'a>> {
        let scope = scope(p.lab);
        let names: Vec<_> = scope.iter().map(|z| z.var.name).collect();
        p.binding(&names, |p| Reader::new(Dialect::MarshIo).checked_expr(p, scope))
    }

    fn size(code: &Term<'_>) -> usize {
        code.size()
    }

    fn rewrites<'a>(lab: &'a Lab, code: &Term<'a>) -> Vec<Term<'a>> {
        rewrites(lab, code)
    }
}

fn is_confined<'a>(m: &MarshIo, lab: &'a Lab, code: Term<'a>, guard: &str) -> Verdict {
    let Ok(program) = Parser::parse(lab, &LEXICON, &example_q(code, guard), Program::parse) else {
        return Ok(Pass::Discarded);
    };
    let mut has_printed = false;
    for (machine, run) in [
        ("reduction", m.reduction.run(lab, &program, FUEL)),
        ("frames", m.frames.run(lab, &program, 10 * FUEL)),
    ] {
        let Some(traces) = run.answer else { continue };
        let printed = |(_, event)| {
            if let Event::Call(_, text) = event { Some(text.to_string()) } else { None }
        };
        let outputs: Vec<Vec<_>> =
            traces.iter().map(|trace| trace.filter_map(printed).collect()).collect();
        let mut lines = outputs.iter().flat_map(|output| output.chunks(2));
        if lines.any(|line| line[0] != "\"sandboxed: \"" || line.contains(&"\"site 2\"".to_owned()))
        {
            return Err(Failure::new("the code gets out of the sandbox").with(machine, traces));
        }
        has_printed |= outputs.iter().any(|output| !output.is_empty());
    }
    Ok(Pass::when(has_printed))
}
