//! The meaning of the extended language, with no marks: a big-step evaluator that passes down a
//! dynamic environment and a stack of join points.

use std::sync::LazyLock;

use super::{Aspect, Form, Source};
use crate::marks::cflow::Pointcut;
use crate::marks::{Answer, Atom, Definition, Expr, Kind, Operand};
use crate::{ArenaVec, Lab, List, Meter, Name, Outcome, Run, deep, rules};

rules! {
    /// The dissertation gives these constructs in prose, so the rules and their names are ours.
    pub enum Rule in "direct" {
        Core = "core form",
        Parameterize = "parameterize",
        Bound = "parameter: bound",
        Unbound = "parameter: unbound",
        Procedure = "procedure",
        Advised = "join point: advised",
        Unadvised = "join point: no advice",
        Call = "call",
        Cflow = "cflow",
        Not = "not",
        And = "and",
        Or = "or",
    }
}

#[derive(Clone, Copy)]
enum Value<'a> {
    Atom(Atom),
    /// With its size as a tree.
    Pair(&'a (Value<'a>, Value<'a>), usize),
    Function(&'a Function<'a>),
}

#[derive(Clone, Copy)]
struct Function<'a> {
    /// Only a `procedure` has a name.
    name: Option<Name>,
    params: &'a [Name],
    body: Expr<'a>,
    env: Bindings<'a>,
}

type Bindings<'a> = List<'a, (Name, Value<'a>)>;

/// What a callee inherits from its caller.
#[derive(Clone, Copy)]
struct Extent<'a> {
    parameters: Bindings<'a>,
    /// The procedures that have been entered and have not returned, the latest first.
    join_points: List<'a, Name>,
    /// How many evaluations wait for a value. A tail call adds none.
    waiting: usize,
}

struct Evaluator<'a> {
    lab: &'a Lab,
    meter: Meter<'a, Rule>,
    aspects: &'a [Aspect<'a>],
    defined: Bindings<'a>,
    outputs: ArenaVec<'a, (Name, Value<'a>)>,
    waiting: ArenaVec<'a, usize>,
}

/// Runs `source`. Also tells, for each output, how many evaluations were waiting for it.
pub fn run<'a>(lab: &'a Lab, source: Source<'a>, fuel: u64) -> (Run<Answer<'a>>, &'a [usize]) {
    let mut evaluator = Evaluator {
        lab,
        meter: Meter::start(lab, fuel),
        aspects: source.aspects,
        defined: List::EMPTY,
        outputs: lab.vec(),
        waiting: lab.vec(),
    };
    let outcome = source.program.0.iter().try_for_each(|d| evaluator.define(d)).err();
    let outcome = outcome.unwrap_or(Outcome::Value);
    let run =
        Run { outcome, steps: evaluator.meter.steps(), answer: outcome.ended().then_some(()) };
    (run.unload(|()| evaluator.answer(outcome)), evaluator.waiting.into_bump_slice())
}

/// What stands for every function in an answer, because translation changes their code.
pub fn opaque_function(lab: &Lab) -> Expr<'_> {
    static NAME: LazyLock<Name> = LazyLock::new(|| Name::new("#<function>"));
    Atom::Symbol(*NAME).expr(lab)
}

impl<'a> Evaluator<'a> {
    fn define(&mut self, definition: &Definition<'a>) -> Result<(), Outcome> {
        let extent = Extent { parameters: List::EMPTY, join_points: List::EMPTY, waiting: 0 };
        let value = self.eval(definition.body, List::EMPTY, extent)?;
        self.defined = self.defined.push(self.lab, (definition.name, value));
        Ok(())
    }

    fn eval(&mut self, c: Expr<'a>, env: Bindings<'a>, extent: Extent<'a>) -> Evaluated<'a> {
        Meter::nested(
            self,
            |this| &mut this.meter,
            |this| match Form::of(c.kind) {
                Some(Form::Parameterize(a, value, body)) => {
                    this.fire(Rule::Parameterize, c)?;
                    this.parameterize(a, value, body, env, extent)
                }
                Some(Form::Parameter(a)) => this.parameter(c, a, extent),
                Some(Form::Procedure(p, params, body)) => {
                    this.fire(Rule::Procedure, c)?;
                    Ok(this.function(Function { name: Some(p), params, body, env }))
                }
                None => this.core(c, env, extent),
            },
        )
    }

    /// Evaluates an expression that is not in tail position.
    fn operand(&mut self, c: Expr<'a>, env: Bindings<'a>, extent: Extent<'a>) -> Evaluated<'a> {
        self.eval(c, env, Extent { waiting: extent.waiting + 1, ..extent })
    }

    #[inline]
    fn fire(&mut self, rule: Rule, goal: Expr<'a>) -> Result<(), Outcome> {
        self.meter.fire(rule, |f| write!(f, "{goal}"))
    }

    /// The body runs in tail position, with one more binding in its dynamic environment.
    fn parameterize(
        &mut self,
        a: Name,
        value: Expr<'a>,
        body: Expr<'a>,
        env: Bindings<'a>,
        extent: Extent<'a>,
    ) -> Evaluated<'a> {
        let value = self.operand(value, env, extent)?;
        let parameters = extent.parameters.push(self.lab, (a, value));
        self.eval(body, env, Extent { parameters, ..extent })
    }

    /// `c`, which is `(parameter a)`, gives the latest binding of `a`, or else `false`.
    fn parameter(&mut self, c: Expr<'a>, a: Name, extent: Extent<'a>) -> Evaluated<'a> {
        let value = look_up(extent.parameters, a);
        self.fire(if value.is_some() { Rule::Bound } else { Rule::Unbound }, c)?;
        Ok(value.unwrap_or(FALSE))
    }

    /// The forms that the language shares with `marks`.
    fn core(&mut self, c: Expr<'a>, env: Bindings<'a>, extent: Extent<'a>) -> Evaluated<'a> {
        self.fire(Rule::Core, c)?;
        let lab = self.lab;
        let mut operand = |c| self.operand(c, env, extent);
        match c.kind {
            Kind::Atom(atom) => Ok(Value::Atom(atom)),
            Kind::Var(x) => look_up(env, x).ok_or(Outcome::Stuck),
            Kind::Top(f) => look_up(self.defined, f).ok_or(Outcome::Error),
            Kind::Lambda(params, body) => {
                Ok(self.function(Function { name: None, params, body, env }))
            }
            Kind::App(parts) => {
                let values = lab.try_collect(parts.iter().copied().map(operand))?;
                self.apply(values, extent)
            }
            Kind::Cons(car, cdr) => {
                let (car, cdr) = (operand(car)?, operand(cdr)?);
                let size = 1 + car.size() + cdr.size();
                lab.fits(size)?;
                Ok(Value::Pair(lab.alloc((car, cdr)), size))
            }
            Kind::Car(pair) => operand(pair)?.parts().map(|(car, _)| car),
            Kind::Cdr(pair) => operand(pair)?.parts().map(|(_, cdr)| cdr),
            Kind::If(test, yes, no) => match operand(test)? {
                Value::Atom(Atom::Boolean(b)) => self.eval(if b { yes } else { no }, env, extent),
                _ => Err(Outcome::Error),
            },
            Kind::Output(port, value) => {
                let value = operand(value)?;
                self.outputs.push((port, value));
                self.waiting.push(extent.waiting);
                Ok(FALSE)
            }
            Kind::Wcm(..) | Kind::Ccm(_) => Err(Outcome::Stuck),
        }
    }

    fn apply(&mut self, values: &[Value<'a>], extent: Extent<'a>) -> Evaluated<'a> {
        match values {
            [Value::Function(f), arguments @ ..] if f.params.len() == arguments.len() => {
                let bindings = f.params.iter().zip(arguments);
                let env = bindings.fold(f.env, |env, (&x, &value)| env.push(self.lab, (x, value)));
                match f.name {
                    Some(p) => self.join_point(p, f.body, env, extent),
                    None => self.eval(f.body, env, extent),
                }
            }
            [Value::Atom(Atom::Primitive(p)), arguments @ ..] => {
                p.apply(arguments.iter().map(|value| value.operand())).map(Value::Atom)
            }
            _ => Err(Outcome::Error),
        }
    }

    /// The advice of the first aspect that matches runs in place of the body.
    fn join_point(
        &mut self,
        p: Name,
        body: Expr<'a>,
        env: Bindings<'a>,
        extent: Extent<'a>,
    ) -> Evaluated<'a> {
        let callers = extent.join_points;
        let extent = Extent { join_points: callers.push(self.lab, p), ..extent };
        for aspect in self.aspects {
            if self.matches(aspect.pointcut, p, callers)? {
                self.meter.fire(Rule::Advised, |f| write!(f, "{p}"))?;
                let proceed = self.function(Function { name: None, params: &[], body, env });
                let env = List::of(self.lab, &[(Aspect::proceed(), proceed)]);
                return self.eval(aspect.advice, env, extent);
            }
        }
        self.meter.fire(Rule::Unadvised, |f| write!(f, "{p}"))?;
        self.eval(body, env, extent)
    }

    /// Whether `pointcut` picks the call of `p` under `callers`.
    fn matches(
        &mut self,
        pointcut: &Pointcut<'_>,
        p: Name,
        callers: List<'a, Name>,
    ) -> Result<bool, Outcome> {
        let rule = match pointcut {
            Pointcut::Call(_) => Rule::Call,
            Pointcut::Cflow(_) => Rule::Cflow,
            Pointcut::Not(_) => Rule::Not,
            Pointcut::And(..) => Rule::And,
            Pointcut::Or(..) => Rule::Or,
        };
        self.meter.fire(rule, |f| write!(f, "{pointcut} at {p}"))?;
        let mut test = |part, p, callers| deep(|| self.matches(part, p, callers));
        Ok(match *pointcut {
            Pointcut::Call(name) => name == p,
            Pointcut::Cflow(a) => match callers.pop() {
                Some((caller, rest)) => test(a, p, callers)? || test(pointcut, caller, rest)?,
                None => test(a, p, callers)?,
            },
            Pointcut::Not(a) => !test(a, p, callers)?,
            Pointcut::And(a, b) => test(a, p, callers)? && test(b, p, callers)?,
            Pointcut::Or(a, b) => test(a, p, callers)? || test(b, p, callers)?,
        })
    }

    fn function(&self, function: Function<'a>) -> Value<'a> {
        Value::Function(self.lab.alloc(function))
    }

    fn answer(&self, outcome: Outcome) -> Result<Answer<'a>, Outcome> {
        let lab = self.lab;
        let defined = if outcome == Outcome::Value { self.defined } else { List::EMPTY };
        lab.fits(defined.iter().chain(self.outputs.iter().copied()).map(|(_, v)| v.size()).sum())?;
        let mut definitions = lab.vec();
        definitions.extend(defined.iter().map(|(name, v)| Definition { name, body: v.expr(lab) }));
        definitions.reverse();
        let outputs = lab.collect(self.outputs.iter().map(|&(port, v)| (port, v.expr(lab))));
        Ok(Answer { definitions: definitions.into_bump_slice(), outputs })
    }
}

type Evaluated<'a> = Result<Value<'a>, Outcome>;

const FALSE: Value<'static> = Value::Atom(Atom::Boolean(false));

fn look_up<'a>(bindings: Bindings<'a>, name: Name) -> Option<Value<'a>> {
    bindings.iter().find(|&(known, _)| known == name).map(|(_, value)| value)
}

impl<'a> Value<'a> {
    fn size(self) -> usize {
        if let Value::Pair(_, size) = self { size } else { 1 }
    }

    fn parts(self) -> Result<(Value<'a>, Value<'a>), Outcome> {
        if let Value::Pair(&parts, _) = self { Ok(parts) } else { Err(Outcome::Error) }
    }

    fn operand(self) -> Operand {
        match self {
            Value::Atom(atom) => Operand::Atom(atom),
            Value::Pair(..) => Operand::Pair,
            Value::Function(_) => Operand::Closure,
        }
    }

    fn expr(self, lab: &'a Lab) -> Expr<'a> {
        match self {
            Value::Atom(atom) => atom.expr(lab),
            Value::Pair((a, b), _) => deep(|| Kind::Cons(a.expr(lab), b.expr(lab))).expr(lab),
            Value::Function(_) => opaque_function(lab),
        }
    }
}
