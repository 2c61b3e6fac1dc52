//! A whole document.

use semoracle_rules::language::{Language, Patterns};
use semoracle_rules::model::{
    Fault, Goal, Machine, Model, Pattern, Premise, PremiseKind, Statement, Theorem,
};

use super::{Scope, relations};
use crate::document::{Document, MachineText, Mark, SortText, SortTextKind, TheoremText, extent};
use crate::parse::{Parser, Start};
use crate::text::lexer::Words;
use crate::text::{Text, scan, suggestion};

const AGREEMENT: &str = "machines-agree";

/// What is wrong is left out, and added to `faults`.
pub fn model(
    parser: &Parser,
    document: &Document<'_>,
    faults: &mut Vec<Fault>,
    warnings: &mut Vec<Fault>,
) -> Model {
    let language = language(parser, &document.sorts, faults);
    let relation = |(id, text)| relations::relation(parser, id, text, faults, warnings);
    let relations = document.relations.iter().enumerate().map(relation).collect();
    let mut model = Model {
        language,
        relations,
        program: None,
        machines: Vec::new(),
        observers: Vec::new(),
        theorems: Vec::new(),
    };
    if let Some((variable, premises)) = document.program
        && let Some(mut scope) = with_program(parser, variable, faults)
    {
        let premises = scope.premises(premises, faults);
        model.program =
            Some(Goal { variables: scope.finish([&Pattern::Variable(0)], &premises), premises });
    }
    for (texts, machines) in
        [(&document.machines, &mut model.machines), (&document.observers, &mut model.observers)]
    {
        refuse_twins(texts.iter().map(|it| it.name), faults);
        machines.extend(texts.iter().filter_map(|text| machine(parser, document, text, faults)));
    }
    refuse_twins(document.theorems.iter().map(|it| it.name), faults);
    refuse_twins(document.mutants.iter().map(|it| it.name), faults);
    model.theorems = document
        .theorems
        .iter()
        .filter_map(|text| theorem(parser, document, text, faults))
        .collect();
    if let [first, _, ..] = &document.machines[..]
        && model.theorems.iter().all(|it| it.name != AGREEMENT)
    {
        model.theorems.push(Theorem {
            name: AGREEMENT.to_owned(),
            about: "On a program that meets its premises, all machines give the same results, or are all stuck.".to_owned(),
            span: first.name.span(),
            is_refuted: false,
            cases: None,
            fuel: None,
            statement: Statement::Agree((0..document.machines.len()).collect()),
        });
    }
    finish(&mut model);
    model
}

fn refuse_twins<'t>(names: impl Iterator<Item = Text<'t>>, faults: &mut Vec<Fault>) {
    let mut seen = std::collections::HashSet::new();
    for name in names.filter(|name| !seen.insert(name.as_str())) {
        faults.push(name.fault(format!("the name `{}` is taken", name.as_str())));
    }
}

/// The language of the signature, with the patterns of its subsets and contexts. It is not closed.
pub fn language(parser: &Parser, sorts: &[SortText<'_>], faults: &mut Vec<Fault>) -> Language {
    let mut language = parser.signature.language.clone();
    let mut patterns = Patterns::new(&mut language);
    let mut last = None;
    for (class, sort) in (1..).zip(sorts).filter(|(_, it)| {
        matches!(it.kind, SortTextKind::Subset { .. } | SortTextKind::Context { .. })
    }) {
        for text in sort.levels.iter().flatten().map(|pieces| extent(pieces)) {
            let mut scope = Scope::new(
                parser,
                if parser.signature.holes[class].is_some() {
                    Words::InContext(class)
                } else {
                    Words::InProductions
                },
            );
            let pattern = scope.term(text, class);
            let is_stray = |it: &Pattern| {
                matches!(sort.kind, SortTextKind::Subset { .. }) && scope.has_hole(it)
            };
            let added = pattern.and_then(|pattern| match is_stray(&pattern) {
                true => Err(text
                    .fault("a subset has whole terms, and this has a hole")
                    .help("declare it with `context`")),
                false => patterns
                    .add(class, &pattern, &scope.variables)
                    .map_err(|message| text.fault(message)),
            });
            faults.extend(added.err());
        }
        last = Some(sort.roots[0]);
    }
    if let (Err(message), Some(last)) = (patterns.finish(), last) {
        faults.push(last.fault(message));
    }
    language
}

/// Notes what the rules say of the language and of each other, and closes the language.
pub fn finish(model: &mut Model) {
    let mut evaluations = Vec::new();
    let mut note =
        |premises: &[Premise], variables: &[semoracle_rules::model::Variable], is_machine: bool| {
            for premise in premises {
                premise.visit_premises(0, &mut |premise, _| match premise.kind {
                    PremiseKind::Fresh(variable) => {
                        model.language.allocated |= 1 << variables[variable].class
                    }
                    PremiseKind::Holds(relation, _) if is_machine => evaluations.push(relation),
                    PremiseKind::Steps(relation, ..) => evaluations.push(relation),
                    _ => {}
                });
            }
        };
    for rule in model.relations.iter().flat_map(|relation| &relation.rules) {
        note(&rule.premises, &rule.variables, false);
    }
    for machine in model.machines.iter().chain(&model.observers) {
        note(&machine.premises, &machine.variables, true);
    }
    let of_programs = model.program.iter().flat_map(|program| &program.premises);
    let typings: Vec<_> = of_programs
        .filter_map(|it| if let PremiseKind::Holds(id, _) = it.kind { Some(id) } else { None })
        .collect();
    for relation in evaluations.into_iter().filter(|relation| !typings.contains(relation)) {
        model.relations[relation].is_evaluation = true;
    }
    model.language.close();
}

/// A scope whose first metavariable is the program.
fn with_program<'p>(
    parser: &'p Parser,
    variable: Text<'_>,
    faults: &mut Vec<Fault>,
) -> Option<Scope<'p>> {
    let mut scope = Scope::new(parser, Words::Metavariables);
    let added = parser
        .signature
        .class_of(variable)
        .and_then(|class| scope.variable(&scan::plain_word(variable.as_str()), class, variable));
    added.map_err(|fault| faults.push(fault)).ok().map(|_| scope)
}

fn machine(
    parser: &Parser,
    document: &Document<'_>,
    text: &MachineText<'_>,
    faults: &mut Vec<Fault>,
) -> Option<Machine> {
    let Some((variable, _)) = document.program else {
        faults.push(
            text.name
                .fault("there is no `program` for this to run")
                .help("add a line such as `program e`"),
        );
        return None;
    };
    let mut scope = with_program(parser, variable, &mut Vec::new())?;
    let premises = scope.premises(text.premises, faults);
    let endings: Vec<_> = text
        .endings
        .iter()
        .map(|&(ending, premises)| (ending, scope.premises(premises, faults)))
        .collect();
    let gives = text
        .gives
        .map(|gives| scope.any_term(gives))
        .transpose()
        .map_err(|fault| faults.push(fault))
        .ok()?;
    let patterns = gives.iter().map(|it| &it.0).chain([&Pattern::Variable(0)]);
    let variables =
        scope.finish(patterns, premises.iter().chain(endings.iter().flat_map(|it| &it.1)));
    let (name, about, span) = (text.name.as_str().to_owned(), text.about.clone(), text.name.span());
    Some(Machine { name, about, span, variables, premises, gives, endings })
}

fn theorem(
    parser: &Parser,
    document: &Document<'_>,
    text: &TheoremText<'_>,
    faults: &mut Vec<Fault>,
) -> Option<Theorem> {
    let mark = |name: &str| text.marks.iter().find(|mark| mark.name.as_str() == name);
    let [cases, fuel] = ["@cases", "@fuel"]
        .map(|name| mark(name).and_then(|it| number(it).map_err(|fault| faults.push(fault)).ok()));
    let statement = match (text.conclusion, mark("@agree")) {
        (Some(conclusion), _) => {
            let mut scope = Scope::new(parser, Words::Metavariables);
            let premises = scope.premises(text.hypotheses, faults);
            let ways: Vec<_> = alternatives(parser, conclusion)
                .into_iter()
                .map(|way| scope.premises(way, faults))
                .collect();
            let variables = scope.finish([], premises.iter().chain(ways.iter().flatten()));
            Statement::Implies(Goal { variables, premises }, ways)
        }
        (None, mark) => {
            Statement::Agree(agreeing(document, mark?).map_err(|fault| faults.push(fault)).ok()?)
        }
    };
    let (name, about, span) = (text.name.as_str().to_owned(), text.about.clone(), text.name.span());
    Some(Theorem {
        name,
        about,
        span,
        is_refuted: mark("@refuted").is_some(),
        cases,
        fuel,
        statement,
    })
}

fn number(mark: &Mark<'_>) -> Result<u64, Fault> {
    match mark.arguments[..] {
        [only] if let Ok(number @ 1..=1_000_000_000) = only.text.as_str().parse() => Ok(number),
        _ => Err(mark.name.fault("expected a number from 1 to 1000000000")),
    }
}

fn agreeing(document: &Document<'_>, mark: &Mark<'_>) -> Result<Vec<usize>, Fault> {
    let known = || document.machines.iter().map(|machine| machine.name.as_str());
    let index = |name: Text<'_>| {
        known().position(|known| known == name.as_str()).ok_or_else(|| Fault {
            help: suggestion(name.as_str(), known()),
            ..name.fault(format!("there is no machine `{}`", name.as_str()))
        })
    };
    let names =
        mark.arguments.split(|piece| piece.is(",")).filter(|name| !name.is_empty()).map(extent);
    let machines: Vec<_> = names.map(index).collect::<Result<_, _>>()?;
    match machines.len() {
        0 | 1 => Err(mark
            .name
            .fault("expected two machines or more")
            .help("write it as `@agree small-step, big-step`")),
        _ => Ok(machines),
    }
}

/// Cuts a conclusion at each line that starts with `or`, unless a premise itself starts with that word.
fn alternatives<'t>(parser: &Parser, conclusion: Text<'t>) -> Vec<Text<'t>> {
    let is_premise = |text: Text<'_>| {
        scan::separated(text)
            .first()
            .is_some_and(|&first| parser.parse(first, Start::Premise, Words::Metavariables).is_ok())
    };
    let mut ways = vec![conclusion];
    for line in conclusion.lines().skip(1) {
        let Some(or) =
            scan::pieces(line).first().filter(|first| first.is("or")).map(|first| first.text)
        else {
            continue;
        };
        if is_premise(conclusion.after(or))
            || !is_premise(conclusion.at(or.start..conclusion.end))
                && !conclusion.after(or).is_empty()
        {
            let last = ways.len() - 1;
            ways[last] = ways[last].before(or);
            ways.push(conclusion.after(or));
        }
    }
    ways
}
