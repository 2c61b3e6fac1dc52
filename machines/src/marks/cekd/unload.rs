//! From the machine's values back to closed expressions.

use super::{Closure, Config, Env, Frame, Halted, Rule, Value};
use crate::marks::{Answer, Definition, Expr, Kind};
use crate::{Lab, Meter, Name, Outcome, deep};

impl<'a> Halted<'a> {
    pub fn answer(&self, lab: &'a Lab) -> Result<Answer<'a>, Outcome> {
        let mut total = 0;
        let mut unload = |v: Value<'a>| {
            lab.fits(total + v.size())?;
            let expr = value(lab, v);
            total += expr.size();
            lab.fits(total).map(|()| expr)
        };
        let mut definitions = lab.vec();
        for (name, v) in self.defined.iter() {
            definitions.push(Definition { name, body: unload(v)? });
        }
        definitions.reverse();
        let outputs =
            lab.try_collect(self.outputs.iter().map(|&(port, v)| unload(v).map(|v| (port, v))))?;
        Ok(Answer { definitions: definitions.into_bump_slice(), outputs })
    }
}

/// The closed expression that stands for `v`. It takes time in proportion to `v.size()`.
pub fn value<'a>(lab: &'a Lab, v: Value<'a>) -> Expr<'a> {
    match v {
        Value::Atom(atom) => atom.expr(lab),
        Value::Pair(pair) => {
            deep(|| Kind::Cons(value(lab, pair.car), value(lab, pair.cdr))).expr(lab)
        }
        Value::Closure(&Closure { params, body, env, .. }) => {
            deep(|| close(lab, Kind::Lambda(params, body).expr(lab), env))
        }
    }
}

/// `expr`, with the values of `env` for its free variables.
pub fn close<'a>(lab: &'a Lab, expr: Expr<'a>, env: Env<'a>) -> Expr<'a> {
    replace(lab, expr, lab.collect(env.0.iter().map(|&(x, v)| (x, value(lab, v)))))
}

fn replace<'a>(lab: &'a Lab, expr: Expr<'a>, values: &[(Name, Expr<'a>)]) -> Expr<'a> {
    let is_free = |(x, _): &&(Name, _)| expr.free().contains(x);
    let Some(&(_, first)) = values.iter().find(is_free) else { return expr };
    let values = match expr.kind {
        Kind::Var(_) => return first,
        Kind::Lambda(..) => lab.copy(&values.iter().filter(is_free).copied().collect::<Vec<_>>()),
        _ => values,
    };
    deep(|| expr.kind.map(lab, |part| replace(lab, part, values))).expr(lab)
}

/// Reports a transition that a substitution semantics takes too, as what its redex became.
#[cold]
pub(super) fn checkpoint<'a>(
    lab: &'a Lab,
    meter: &Meter<'a, Rule>,
    rule: Rule,
    before: Config<'a>,
    after: Config<'a>,
) {
    use Rule::*;
    if !matches!(rule, Top | Ccm | Call | Delta | CarPair | CdrPair | IfTrue | IfFalse | Emit) {
        return;
    }
    let show = |f: &mut std::fmt::Formatter<'_>| match (before, after) {
        (Config::Value(v, k, _), _)
            if let Some(Frame::Out(port)) = k.link.map(|link| link.frame) =>
        {
            write!(f, "output {port}: {}", value(lab, v))
        }
        (_, Config::Value(v, ..)) if lab.fits(v.size()).is_ok() => write!(f, "{}", value(lab, v)),
        (_, Config::Expr(c, e, ..)) => write!(f, "{}", close(lab, c, e)),
        _ => f.write_str("(too large to show)"),
    };
    meter.checkpoint(rule, show);
}
