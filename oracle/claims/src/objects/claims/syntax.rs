//! What every other claim relies on: printing, parsing and substitution.

use std::fmt::{self, Display};

use semoracle_generators::Choices;
use semoracle_generators::objects::open_term;
use semoracle_machines::objects::equality::equivalent;
use semoracle_machines::objects::parse::{LEXICON, static_term};
use semoracle_machines::objects::{Abs, Kind, Selector, Term};
use semoracle_machines::{Lab, Lexicon, List, Name, Parsed, Parser, deep};

use crate::objects::cases::LEAVES;
use crate::objects::input::{Input, Inputs};
use crate::objects::{Objects, rewrites};
use crate::{Case, Claim, Failure, Pass, Verdict};

pub fn claims() -> Vec<Claim<Objects>> {
    vec![
        Claim::new::<Inputs>(
            "objects/print-parse",
            |lab, choices| Input::generate(lab, choices),
            print_parse,
        )
        .states("A property of semoracle", "Printing and then parsing is the identity.")
        .kills("printer-drops-parentheses")
        .cases(10_000),
        Claim::new::<Substitutions>("objects/substitution", substitution, agrees_with_nameless)
            .states(
                "A property of semoracle",
                "Substitution on open terms agrees with a nameless version.",
            )
            .kills("substitution-captures"),
    ]
}

fn print_parse<'a>(m: &Objects, lab: &'a Lab, input: &Input<'a>) -> Verdict {
    let text = match input {
        Input::Source(c) if c.store.is_empty() => {
            fmt::from_fn(|f| m.printer.print(f, c.term)).to_string()
        }
        _ => input.to_string(),
    };
    let failure = |kind| Failure::new(kind).with("printed", &text);
    let parsed = Parser::parse(lab, &LEXICON, &text, Inputs::parse);
    let parsed =
        parsed.map_err(|error| failure("the printed text does not parse").with("parser", error))?;
    // Equal text shows that the names survive, and equal unloadings that the trees do.
    let is_same_tree = match (m.config_of(lab, input), m.config_of(lab, &parsed)) {
        (Ok(before), Ok(after)) => equivalent(|_| true, &before, &after),
        (before, after) => before.err() == after.err(),
    };
    if is_same_tree && parsed.to_string() == input.to_string() {
        return Ok(Pass::when(input.size() >= 3));
    }
    Err(failure("the printed text parses to something else").with("parsed", parsed))
}

/// `b{a/x}`, written `(b, x ↦ a)`.
struct Substitution<'a> {
    target: Abs<'a>,
    with: Term<'a>,
}

impl Display for Substitution<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "({}, {} ↦ {})", self.target.body, self.target.param, self.with)
    }
}

struct Substitutions;

impl Case for Substitutions {
    type Of<'a> = Substitution<'a>;
    const LEXICON: Lexicon = LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Substitution<'a>> {
        p.open(|p| {
            p.expect("(")?;
            let body = static_term(p)?;
            p.expect(",")?;
            let param = p.variable()?;
            p.expect("↦")?;
            let with = static_term(p)?;
            p.expect(")")?;
            Ok(Substitution { target: Abs { param, body }, with })
        })
    }

    fn size(case: &Substitution<'_>) -> usize {
        case.target.body.size() + case.with.size()
    }

    fn rewrites<'a>(lab: &'a Lab, case: &Substitution<'a>) -> Vec<Substitution<'a>> {
        let bodies = rewrites::of(lab, case.target.body).into_iter();
        bodies.map(|body| Substitution { target: Abs { body, ..case.target }, ..*case }).collect()
    }
}

fn substitution<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Substitution<'a> {
    let [x, y, z] = ['x', 'y', 'z'].map(Name::letter);
    let mut body = open_term(lab, choices, 30);
    if choices.chance(30) {
        // Renaming makes up numbered names, so some must be free already.
        let numbered = Kind::Var(choices.pick(&[x, y]).numbered(1)).term(lab);
        body = Abs { param: z, body }.instantiate(lab, numbered);
    }
    Substitution {
        target: Abs { param: choices.pick(&[x, y]), body },
        with: open_term(lab, choices, 6),
    }
}

fn agrees_with_nameless<'a>(m: &Objects, lab: &'a Lab, case: &Substitution<'a>) -> Verdict {
    let Substitution { target: Abs { param, body }, with } = *case;
    let replacement = nameless(lab, with);
    let before = nameless(lab, body);
    let spliced = before.iter().flat_map(|symbol| match symbol {
        Symbol::Free(x) if *x == param => &replacement[..],
        _ => std::slice::from_ref(symbol),
    });
    let result = m.substitution.substitute(lab, body, param, with);
    if spliced.eq(&nameless(lab, result)) {
        return Ok(Pass::when(before.contains(&Symbol::Free(param))));
    }
    Err(Failure::new("the result binds its variables differently").with("substitution", result))
}

/// A term in prefix order, with indexes for bound variables. Nothing can be captured, so
/// substitution is splicing.
#[derive(Clone, Copy, PartialEq)]
enum Symbol {
    Free(Name),
    Bound(usize),
    Label(Name),
    Selector(Selector),
    Constructor(&'static str),
}

fn nameless<'a>(lab: &'a Lab, term: Term<'a>) -> Vec<Symbol> {
    fn emit<'a>(lab: &'a Lab, term: Term<'a>, scope: List<'a, Name>, out: &mut Vec<Symbol>) {
        use Symbol::*;
        match term.kind {
            Kind::Var(x) => out.push(scope.iter().position(|y| y == x).map_or(Free(x), Bound)),
            Kind::Loc(_) => out.push(Constructor("location")),
            Kind::Object(o) => {
                out.extend(o.iter().map(|m| Label(m.label)).chain([Constructor("object")]))
            }
            Kind::Select(_, at) => out.extend([Constructor("select"), Selector(at)]),
            Kind::Update(_, at, _) => out.extend([Constructor("update"), Selector(at)]),
            Kind::Clone(_) => out.push(Constructor("clone")),
            Kind::Let(..) => out.push(Constructor("let")),
            Kind::Lambda(_) => out.push(Constructor("λ")),
            Kind::Apply(..) => out.push(Constructor("apply")),
        }
        term.kind.for_each_child(|binder, child| {
            deep(|| emit(lab, child, binder.map_or(scope, |x| scope.push(lab, x)), out));
        });
    }
    let mut symbols = Vec::new();
    emit(lab, term, List::EMPTY, &mut symbols);
    symbols
}
