//! What the CEKD machine keeps alive.

use semoracle_generators::marks::{program, tail_loop};
use semoracle_machines::marks::cekd::printed::AsPrinted;
use semoracle_machines::marks::cekd::{Config, Env, Frame, Rule, Rules, Value};
use semoracle_machines::marks::{Atom, Definition, Expr, Kind, Program};
use semoracle_machines::{Lab, Lexicon, LockStep, Name, Parsed, Parser, RuleName};

use super::FUEL;
use crate::marks::cases::{LEAVES, Programs};
use crate::marks::{Marks, UNRESTRICTED_MARK, cite};
use crate::{Case, Claim, Discovery, Failure, Grade, Pass, Side, Verdict};

const INVARIANT: &str = "Each environment binds only variables that are free in its expressions.";

pub fn claims() -> Vec<Claim<Marks>> {
    vec![
        Claim::new::<Programs>("marks/safe-for-space-as-printed", program, |_, lab, program| {
            safe_for_space(&AsPrinted, lab, *program)
        })
        .states(cite("section 3.2, with Figure 3.3"), INVARIANT)
        .graded(Grade::Slip, Discovery::Search, UNRESTRICTED_MARK)
        .fails_with("an environment binds a variable that is not free")
        .repaired_by("marks/safe-for-space"),
        Claim::new::<Programs>("marks/safe-for-space", program, |m: &Marks, lab, program| {
            safe_for_space(m.cekd, lab, *program)
        })
        .states(cite("section 3.2, with the w-c-m rule of appendix A.2"), INVARIANT)
        .kills("cekd-mark-keeps-environment"),
        Claim::new::<Loops>("marks/tail-marks-constant-space", tail_loop, constant_space)
            .states(
                cite("section 2.2"),
                "A loop that places marks in tail position enters each of 8 rounds with no frame, \
                 and with one mark for a key (our instance).",
            )
            .kills("cekd-mark-pushes-frame")
            .cases(10_000),
    ]
}

/// Every new environment is in the control, the top frame or a new closure, so those are checked.
fn safe_for_space<'a>(cekd: &dyn Rules, lab: &'a Lab, program: Program<'a>) -> Verdict {
    let mut config = Config::load(lab, program);
    let mut outputs = lab.vec();
    let mut has_called = false;
    let table = LockStep::new(lab, ["cekd"]);
    table.start([&config]);
    for step in 1..=FUEL {
        let (rule, next) = match cekd.step(lab, config, &mut outputs) {
            Ok(transition) => transition,
            Err(outcome) => return Ok(Pass::when(outcome.ended() && has_called)),
        };
        table.redex(0, &config.around_control());
        table.row([(rule.name(), &next)]);
        if let Some(x) = useless_binding(lab, next) {
            let failure = Failure::new("an environment binds a variable that is not free")
                .with("variable", x);
            return Err(failure.parting(
                step,
                Side::new("before", None, config),
                Side::new("cekd", Some(rule.name()), next),
            ));
        }
        if lab.has_room().is_err() {
            break;
        }
        config = next;
        has_called |= rule == Rule::Call;
    }
    Ok(Pass::Trivial)
}

fn useless_binding<'a>(lab: &'a Lab, config: Config<'a>) -> Option<Name> {
    let useless = |env: Env<'a>, exprs: &[Expr<'a>]| {
        env.0.iter().map(|&(x, _)| x).find(|x| exprs.iter().all(|expr| !expr.free().contains(x)))
    };
    let in_control = match config {
        Config::Expr(c, e, ..) => useless(e, &[c]),
        Config::Value(Value::Closure(f), ..) => {
            useless(f.env, &[Kind::Lambda(f.params, f.body).expr(lab)])
        }
        _ => None,
    };
    in_control.or_else(|| match config.kont()?.link?.frame {
        Frame::App(_, rest, e) => useless(e, rest),
        Frame::Cons1(c, e) | Frame::Wcm(_, c, e) => useless(e, &[c]),
        Frame::If(c1, c2, e) => useless(e, &[c1, c2]),
        Frame::Cons2(_) | Frame::Car | Frame::Cdr | Frame::Out(_) => None,
    })
}

/// Definitions of a function of one number, all of whose calls of itself are tail calls.
struct Loops;

impl Case for Loops {
    type Of<'a> = Definition<'a>;
    const LEXICON: Lexicon = Programs::LEXICON;
    const LEAVES: &'static [(&'static str, &'static str)] = LEAVES;
    const READABLE_SIZE: usize = Programs::READABLE_SIZE;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Definition<'a>> {
        let start = p.position();
        match *Programs::parse(p)?.0 {
            [only]
                if let Kind::Lambda([_], body) = only.body.kind
                    && recurs_in_tail_only(body, true) =>
            {
                Ok(only)
            }
            _ => Err(p.error(
                start,
                "expected one function of one argument that calls itself only in tail position",
            )),
        }
    }

    fn size(definition: &Definition<'_>) -> usize {
        definition.body.size()
    }
}

/// Whether each top-level name in `expr` is the operator of a tail call. `is_tail` says whether
/// `expr` itself is in tail position.
fn recurs_in_tail_only(expr: Expr<'_>, is_tail: bool) -> bool {
    let operands = |parts: &[Expr<'_>]| parts.iter().all(|part| recurs_in_tail_only(part, false));
    let in_tail = |part| recurs_in_tail_only(part, is_tail);
    semoracle_machines::deep(|| match expr.kind {
        Kind::Top(_) => false,
        Kind::App([operator, rest @ ..]) => match operator.kind {
            Kind::Top(_) => is_tail && operands(rest),
            Kind::Lambda(_, body) => in_tail(body) && operands(rest),
            _ => operands(&[operator]) && operands(rest),
        },
        Kind::If(test, yes, no) => operands(&[test]) && in_tail(yes) && in_tail(no),
        Kind::Wcm(_, mark, body) => operands(&[mark]) && in_tail(body),
        kind => {
            let mut all = true;
            kind.for_each_child(|part| all &= operands(&[part]));
            all
        }
    })
}

/// Each time that the function is entered, there must be no frame and at most one mark for a key.
fn constant_space<'a>(m: &Marks, lab: &'a Lab, function: &Definition<'a>) -> Verdict {
    const ROUNDS: i64 = 8;
    let Kind::Lambda(_, body) = function.body.kind else { return Ok(Pass::Discarded) };
    let call =
        Kind::app(lab, &[Kind::Top(function.name).expr(lab), Atom::Number(ROUNDS).expr(lab)]);
    let program = Program(lab.copy(&[*function, Definition { name: Program::main(), body: call }]));
    let mut config = Config::load(lab, program);
    let mut outputs = lab.vec();
    let mut marked_rounds = 0;
    for _ in 0..FUEL {
        let Ok((rule, next)) = m.cekd.step(lab, config, &mut outputs) else { break };
        config = next;
        let Config::Expr(c, _, k, _) = config else { continue };
        if rule == Rule::Call && std::ptr::eq(c, body) {
            let is_repeated = |(index, (key, _)): (usize, &(Name, _))| {
                Env(&k.marks.0[..index]).get(*key).is_some()
            };
            if k.depth() > 0 || k.marks.0.iter().enumerate().any(is_repeated) {
                return Err(Failure::new("the continuation grows from round to round")
                    .with("continuation", k));
            }
            marked_rounds += u32::from(!k.marks.0.is_empty());
        }
    }
    Ok(Pass::when(marked_rounds >= 3))
}
