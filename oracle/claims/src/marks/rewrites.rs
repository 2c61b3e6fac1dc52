//! Simpler programs that no cut of the text gives. Each is only a candidate for the shrinker.

use semoracle_machines::marks::{Atom, Definition, Expr, Kind, Program};
use semoracle_machines::{Lab, Name, deep};

/// About how many nodes the rewrites of one kind may have in all. Each is printed.
pub const REWRITTEN_NODES: usize = 8_000;

/// A number this large may count the rounds of a loop.
const FEWEST_ROUNDS: i64 = 8;

pub fn all<'a>(lab: &'a Lab, program: Program<'a>) -> Vec<Program<'a>> {
    let mut all: Vec<_> = program.0.iter().map(|d| Program::of(lab, d.body)).collect();
    all.extend(inlined_definitions(lab, program));
    all.extend(narrower_definitions(lab, program));
    all.extend(each_edit(lab, program, |c| {
        inline_call(lab, c.kind).into_iter().chain(narrower(lab, c.kind)).collect()
    }));
    all.extend(shorter_rounds(lab, program));
    all
}

/// For each definition but the last: the others, with its body for its name.
fn inlined_definitions<'a>(lab: &'a Lab, program: Program<'a>) -> Vec<Program<'a>> {
    let without = |place: usize| {
        let Definition { name, body } = program.0[place];
        let others = lab.copy(&[&program.0[..place], &program.0[place + 1..]].concat());
        let mut inline =
            |kind: Kind<'a>| if kind == Kind::Top(name) { body } else { kind.expr(lab) };
        Program(others).map(lab, |expr| expr.transform(lab, &mut inline))
    };
    (0..program.0.len() - 1).take(REWRITTEN_NODES.div_ceil(program.size())).map(without).collect()
}

/// For each top-level function: the program without its last parameter, and that argument of its
/// calls.
fn narrower_definitions<'a>(lab: &'a Lab, program: Program<'a>) -> Vec<Program<'a>> {
    let mut all = Vec::new();
    for definition in program.0 {
        let Kind::Lambda([params @ .., _], body) = definition.body.kind else { continue };
        let function = Kind::Lambda(params, body).expr(lab);
        let mut shorten = |kind: Kind<'a>| match kind {
            Kind::App([parts @ .., _])
                if parts.first().is_some_and(|f| f.kind == Kind::Top(definition.name)) =>
            {
                Kind::App(parts).expr(lab)
            }
            _ => kind.expr(lab),
        };
        let narrowed = program.map(lab, |c| replace(lab, c, definition.body, function));
        all.push(narrowed.map(lab, |c| c.transform(lab, &mut shorten)));
    }
    all
}

/// With one form replaced by a part of it, and twice the rounds. A bug that needs many steps or
/// frames would otherwise keep every form that adds some to a loop.
fn shorter_rounds<'a>(lab: &'a Lab, program: Program<'a>) -> Vec<Program<'a>> {
    let mut double = |kind: Kind<'a>| match kind {
        Kind::Atom(Atom::Number(n @ FEWEST_ROUNDS..)) => {
            Atom::Number(n.saturating_mul(2)).expr(lab)
        }
        _ => kind.expr(lab),
    };
    let longer = program.map(lab, |c| c.transform(lab, &mut double));
    if longer == program || program.0.len() == 1 {
        return Vec::new();
    }
    each_edit(lab, longer, |c| {
        let mut parts = Vec::new();
        c.kind.for_each_child(|part| parts.push(part));
        parts
    })
}

/// The program with one node replaced, for each of the `replacements` of each node.
fn each_edit<'a>(
    lab: &'a Lab,
    program: Program<'a>,
    replacements: impl Fn(Expr<'a>) -> Vec<Expr<'a>>,
) -> Vec<Program<'a>> {
    let most = REWRITTEN_NODES.div_ceil(program.size());
    let mut all = Vec::new();
    program.walk(|old| {
        if all.len() < most {
            for new in replacements(old) {
                all.push(program.map(lab, |body| replace(lab, body, old, new)));
            }
        }
    });
    all
}

/// `expr` with `new` for the very node `old`.
fn replace<'a>(lab: &'a Lab, expr: Expr<'a>, old: Expr<'a>, new: Expr<'a>) -> Expr<'a> {
    if std::ptr::eq(expr, old) {
        return new;
    }
    deep(|| expr.kind.map(lab, |part| replace(lab, part, old, new))).expr(lab)
}

/// Capture does no harm: the result is only a candidate.
fn inline_call<'a>(lab: &'a Lab, kind: Kind<'a>) -> Option<Expr<'a>> {
    let Kind::App([operator, arguments @ ..]) = kind else { return None };
    let Kind::Lambda(params, body) = operator.kind else { return None };
    let argument = |x: Name| params.iter().zip(arguments).find(|(param, _)| **param == x);
    Some(body.transform(lab, &mut |kind| match kind {
        Kind::Var(x) if let Some((_, argument)) = argument(x) => argument,
        _ => kind.expr(lab),
    }))
}

/// A call of a `lambda`, without each unused parameter in turn and its argument.
fn narrower<'a>(lab: &'a Lab, kind: Kind<'a>) -> Vec<Expr<'a>> {
    let Kind::App([operator, arguments @ ..]) = kind else { return Vec::new() };
    let Kind::Lambda(params @ [_, _, ..], body) = operator.kind else { return Vec::new() };
    let places = 0..params.len().min(arguments.len());
    let without = |place: usize| {
        let params = lab.copy(&[&params[..place], &params[place + 1..]].concat());
        let function = [Kind::Lambda(params, body).expr(lab)];
        Kind::app(lab, &[&function, &arguments[..place], &arguments[place + 1..]].concat())
    };
    places.filter(|&place| !body.free().contains(&params[place])).map(without).collect()
}
