//! Example Q of section 5.2, with any code in place of the function that it sends.

use std::sync::LazyLock;

use semoracle_generators::marsh_io::untrusted;
use semoracle_machines::marsh_io::{Function, Program};
use semoracle_machines::rebind::parse::{Dialect, LEXICON, Reader};
use semoracle_machines::rebind::typing::{Checker, Scope};
use semoracle_machines::rebind::{Binder, Kind, Term, Type, Var};
use semoracle_machines::{Lab, Lexicon, Name, Parsed, Parser, constant};

use super::{FUEL, MarshIo, printed};
use crate::marsh_io::cases::LEAVES;
use crate::rebind::cases::rewrites;
use crate::rebind::{cite, parse_example};
use crate::{Case, Claim, Discovery, Failure, Grade, Pass, Verdict};

const TRUSTED_MARK: &str = "Code in the sandbox of example Q can unmarshal against the trusted mark, as the paper's \
     footnote 3 points out.";

const MARKS: [&str; 2] = ["TrustedAppLib", "UntrustedAppLib"];

/// The variable that stands for the sender's code in the text of the example.
const HOLE: Name = Name::letter('h');

static AS_PRINTED: LazyLock<ExampleQ> = LazyLock::new(|| ExampleQ::guarded_by(""));
static REPAIRED: LazyLock<ExampleQ> =
    LazyLock::new(|| ExampleQ::guarded_by("mark TrustedAppLib in"));

/// The branch of Q for a sender that is not trusted. The sender has a hole for its code.
struct ExampleQ(Program<'static>);

impl ExampleQ {
    /// `guard` goes before the receiver's `unmarshal`.
    fn guarded_by(guard: &str) -> ExampleQ {
        // A hole has no type, so the sender is checked once the hole is filled.
        let text = format!(
            r#"untyped channel c: Marsh (unit → unit);
            t1: let here = "site 1" in mark AppLib in c!marshal AppLib (λ_:unit. let _ = h in ())
          | t2: let here = "site 2" in mark TrustedAppLib in
                let print = λs:string. let _ = print "sandboxed: " in print s in
                let here = "site 33" in mark UntrustedAppLib in
                c?(λg:Marsh (unit → unit). ({guard} unmarshal UntrustedAppLib g) ())"#
        );
        let program = parse_example(&text, |p| p.binding(&[HOLE], Program::parse));
        constant(|lab| {
            let (name, receiver) = program.threads[1];
            let receiver = annotated(lab, &program, receiver).expect("the receiver has a type");
            let threads = lab.copy(&[program.threads[0], (name, receiver)]);
            ExampleQ(Program { threads, is_typed: true, ..program })
        })
    }

    /// The configuration that sends `code`, if that is well typed.
    fn sending<'a>(&self, lab: &'a Lab, code: Term<'a>) -> Option<Program<'a>> {
        let program: Program<'a> = self.0;
        let (name, sender) = program.threads[0];
        let hole = Kind::Var(Var::of(HOLE));
        let sender = sender.transform(&mut |kind| if kind == hole { code } else { kind.term(lab) });
        let sender = annotated(lab, &program, sender)?;
        Some(Program { threads: lab.copy(&[(name, sender), program.threads[1]]), ..program })
    }
}

/// A thread of `program` with the types of its `let`s filled in, which rebinding needs.
fn annotated<'a>(lab: &'a Lab, program: &Program<'a>, thread: Term<'a>) -> Option<Term<'a>> {
    let (_, thread) = Checker::annotating(lab).infer(program.scope(lab), thread).ok()?;
    Some(thread)
}

pub fn claims() -> Vec<Claim<MarshIo>> {
    vec![sandbox_as_printed(), sandbox()]
}

fn sandbox_as_printed() -> Claim<MarshIo> {
    confinement("marsh-io/sandbox-as-printed", &AS_PRINTED)
        .states(
            cite("section 5.2, example Q and footnote 3"),
            "Untrusted code reaches neither the real print nor the real here. The footnote says \
             that this needs one more mark.",
        )
        .graded(Grade::Remark, Discovery::Aimed, TRUSTED_MARK)
        .fails_with("the code gets out of the sandbox")
        .repaired_by("marsh-io/sandbox")
}

fn sandbox() -> Claim<MarshIo> {
    confinement("marsh-io/sandbox", &REPAIRED)
        .states(
            cite("section 5.2, footnote 3"),
            "Untrusted code reaches neither the real print nor the real here, once the mark \
             TrustedAppLib is declared again around it.",
        )
        .kills("frames-takes-outermost-mark")
}

fn confinement(id: &str, example: &'static LazyLock<ExampleQ>) -> Claim<MarshIo> {
    Claim::new::<Code>(
        id,
        |lab, choices| untrusted(lab, choices, scope(lab), &MARKS.map(Name::new)),
        move |m, lab, code| is_confined(m, lab, code, example),
    )
    .cases(5_000)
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

fn is_confined<'a>(m: &MarshIo, lab: &'a Lab, code: Term<'a>, example: &ExampleQ) -> Verdict {
    let Some(program) = example.sending(lab, code) else {
        return Ok(Pass::Discarded);
    };
    let mut has_printed = false;
    for (machine, run) in [
        ("reduction", m.reduction.run(lab, &program, FUEL)),
        ("frames", m.frames.run(lab, &program, 10 * FUEL)),
    ] {
        let Some(traces) = run.answer else { continue };
        let outputs: Vec<_> = traces.iter().map(printed).collect();
        // The sandbox's `print` makes two calls: one with a prefix, and one with the text.
        let mut lines = outputs.iter().flat_map(|output| output.chunks(2));
        if lines.any(|line| line[0] != "\"sandboxed: \"" || line.contains(&"\"site 2\"".to_owned()))
        {
            return Err(Failure::new("the code gets out of the sandbox").with(machine, traces));
        }
        has_printed |= outputs.iter().any(|output| !output.is_empty());
    }
    Ok(Pass::when(has_printed))
}
