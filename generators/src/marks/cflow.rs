//! Programs with aspects.

use semoracle_machines::marks::cflow::Pointcut;
use semoracle_machines::marks::cflow::extended::{Aspect, Form, Source};
use semoracle_machines::marks::{Atom, Expr, Kind};
use semoracle_machines::{Lab, Name};

use super::parameters::with_parameters;
use super::{KEYS, PORTS, Reach, program};
use crate::Choices;

/// A program of `marks` in which most functions are procedures and most marks are calls of one,
/// mostly with up to three aspects. The other marks become parameters.
pub fn source<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Source<'a> {
    let is_large = choices.rarely(2 * Reach::FULL.rarity);
    let size = if is_large { choices.spread(4, Reach::FULL.width) } else { 0 };
    let is_wide = is_large && choices.chance(50);
    let idle = if is_wide { size } else { 0 };
    let nesting = if is_wide { 0 } else { size };
    let program = program(lab, choices);
    let mut rewrite = |kind| with_procedures(lab, choices, kind);
    let program = program.map(lab, |body| body.transform(lab, &mut rewrite));
    let count = choices.weighted(&[(5, 1), (3, 2), (1, 3)]);
    let aspect = |index| {
        let mut pointcut = pointcut(lab, choices, 3);
        // The first aspect that matches wins, so a late one matters only if those before are idle.
        if index < idle {
            pointcut = lab.alloc(Pointcut::And(&NEVER, pointcut));
        }
        for _ in 0..nesting {
            let forms = [Pointcut::Not(pointcut), Pointcut::Or(&NEVER, pointcut)];
            pointcut = lab.alloc(choices.pick(&forms));
        }
        Aspect { pointcut, advice: advice(lab, choices, Atom::Number(index as i64).expr(lab)) }
    };
    Source { aspects: lab.collect((0..idle + count).map(aspect)), program }
}

/// No generated procedure has this name.
const NEVER: Pointcut<'static> = Pointcut::Call(Name::letter('q'));

fn with_procedures<'a>(lab: &'a Lab, choices: &mut Choices<'_>, kind: Kind<'a>) -> Expr<'a> {
    match kind {
        Kind::Lambda(params, body) if choices.chance(70) => {
            Form::Procedure(choices.pick(&KEYS), params, body).expr(lab)
        }
        Kind::Wcm(p, _, body) if choices.chance(75) => within(lab, p, body),
        _ => with_parameters(lab, choices, kind),
    }
}

/// A call of a procedure named `p` that evaluates `body`.
fn within<'a>(lab: &'a Lab, p: Name, body: Expr<'a>) -> Expr<'a> {
    Kind::app(lab, &[Form::Procedure(p, &[], body).expr(lab)])
}

/// The constructors of [`Pointcut`].
#[derive(Clone, Copy)]
enum PointcutForm {
    Call,
    Cflow,
    Not,
    And,
    Or,
}

fn pointcut<'a>(lab: &'a Lab, choices: &mut Choices<'_>, height: u32) -> &'a Pointcut<'a> {
    let form = choices.weighted(&[
        (5 - height, PointcutForm::Call),
        (2 * height, PointcutForm::Cflow),
        (height, PointcutForm::Not),
        (height, PointcutForm::And),
        (height / 2, PointcutForm::Or),
    ]);
    let mut part = || pointcut(lab, choices, height - 1);
    lab.alloc(match form {
        PointcutForm::Call => Pointcut::Call(choices.pick(&KEYS)),
        PointcutForm::Cflow => Pointcut::Cflow(part()),
        PointcutForm::Not => Pointcut::Not(part()),
        PointcutForm::And => Pointcut::And(part(), part()),
        PointcutForm::Or => Pointcut::Or(part(), part()),
    })
}

/// When a piece of advice runs the body of its procedure.
#[derive(Clone, Copy)]
enum Proceeds {
    Never,
    AfterReport,
    BeforeReport,
    UnderParameterize,
    Twice,
    WithinProcedure,
}

/// Advice that shows `tag`, and that proceeds never, once or twice.
fn advice<'a>(lab: &'a Lab, choices: &mut Choices<'_>, tag: Expr<'a>) -> Expr<'a> {
    let proceed = Kind::app(lab, &[Kind::Var(Aspect::proceed()).expr(lab)]);
    let report = Kind::Output(PORTS[1], tag).expr(lab);
    let then = |first, second| Kind::bind(lab, Name::UNUSED, first, second);
    let proceeds = choices.weighted(&[
        (2, Proceeds::Never),
        (8, Proceeds::AfterReport),
        (2, Proceeds::BeforeReport),
        (2, Proceeds::UnderParameterize),
        (1, Proceeds::Twice),
        (1, Proceeds::WithinProcedure),
    ]);
    match proceeds {
        Proceeds::Never => report,
        Proceeds::AfterReport => then(report, proceed),
        Proceeds::BeforeReport => {
            let result = Name::letter('x');
            Kind::bind(lab, result, proceed, then(report, Kind::Var(result).expr(lab)))
        }
        Proceeds::UnderParameterize => {
            then(report, Form::Parameterize(choices.pick(&KEYS), tag, proceed).expr(lab))
        }
        Proceeds::Twice => then(proceed, then(report, proceed)),
        Proceeds::WithinProcedure => then(report, within(lab, choices.pick(&KEYS), proceed)),
    }
}
