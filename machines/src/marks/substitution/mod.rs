//! A substitution semantics with evaluation contexts, for the language of Figure 3.1.
//!
//! The dissertation defines that language by a machine. This semantics is ours: it has no
//! environments, and its marks are `w-c-m` expressions around the redex.

mod context;
pub mod mutants;
mod state;
#[cfg(test)]
mod tests;
mod values;

use context::{Context, Frame};
use state::{Redex, State};

use super::{Answer, Atom, Definition, Expr, Kind, Operand, Primitive, Program};
use crate::{CycleDetector, Lab, Meter, Name, Outcome, Run, deep, rules};

rules! {
    /// The reductions.
    pub enum Rule in "substitution" {
        Top = "top-level",
        Beta = "β",
        Delta = "δ",
        Car = "car",
        Cdr = "cdr",
        If = "if",
        Replace = "w-c-m replace",
        Return = "w-c-m return",
        Ccm = "c-c-m",
        Output = "output",
        Error = "error",
    }
}

/// Closed values for variables. Of two for one name, the later counts.
type Bindings<'a> = &'a [(Name, Expr<'a>)];

/// The semantics with no planted bug.
pub struct Paper;

impl Rules for Paper {}

/// The reductions. Each returns what replaces its redex, or `None` if the program is in error.
pub trait Rules: Sync {
    /// `f → v`, by the latest finished definition of `f`.
    fn reference<'a>(&self, defined: &[Definition<'a>], name: Name) -> Option<Expr<'a>> {
        defined.iter().rfind(|definition| definition.name == name).map(|found| found.body)
    }

    /// `((lambda (x ...) C) v ...) → C[v/x ...]`
    fn beta<'a>(
        &self,
        lab: &'a Lab,
        params: &[Name],
        body: Expr<'a>,
        arguments: &[Expr<'a>],
    ) -> Option<Expr<'a>> {
        if params.len() != arguments.len() {
            return None;
        }
        let bindings = params.iter().copied().zip(arguments.iter().copied());
        Some(self.substitute(lab, body, lab.collect(bindings)))
    }

    /// `C[v/x ...]`. The values are closed, so nothing is captured.
    fn substitute<'a>(&self, lab: &'a Lab, expr: Expr<'a>, bindings: Bindings<'a>) -> Expr<'a> {
        let value = |x: &Name| bindings.iter().rfind(|(name, _)| name == x).map(|&(_, v)| v);
        let bindings = match expr.kind {
            Kind::Var(x) => return value(&x).unwrap_or(expr),
            _ if !expr.free().iter().any(|x| value(x).is_some()) => return expr,
            Kind::Lambda(params, _) if params.iter().any(|x| value(x).is_some()) => {
                let mut visible = lab.vec();
                visible.extend(bindings.iter().filter(|(x, _)| !params.contains(x)).copied());
                visible.into_bump_slice()
            }
            _ => bindings,
        };
        let part = |part: Expr<'a>| match part.free() {
            [] => part,
            _ => self.substitute(lab, part, bindings),
        };
        deep(|| expr.kind.map(lab, part).expr(lab))
    }

    /// `(p v ...) → δ(p, v ...)`
    fn delta(&self, primitive: Primitive, arguments: &[Expr<'_>]) -> Result<Atom, Outcome> {
        primitive.apply(arguments.iter().map(|value| match value.kind {
            Kind::Atom(atom) => Operand::Atom(atom),
            Kind::Cons(..) => Operand::Pair,
            _ => Operand::Closure,
        }))
    }

    /// `(car (cons v₁ v₂)) → v₁`
    fn car<'a>(&self, pair: Expr<'a>) -> Option<Expr<'a>> {
        if let Kind::Cons(first, _) = pair.kind { Some(first) } else { None }
    }

    /// `(cdr (cons v₁ v₂)) → v₂`
    fn cdr<'a>(&self, pair: Expr<'a>) -> Option<Expr<'a>> {
        if let Kind::Cons(_, rest) = pair.kind { Some(rest) } else { None }
    }

    /// `(if true C₁ C₂) → C₁` and `(if false C₁ C₂) → C₂`
    fn branch<'a>(&self, test: Expr<'a>, yes: Expr<'a>, no: Expr<'a>) -> Option<Expr<'a>> {
        match test.kind {
            Kind::Atom(Atom::Boolean(test)) => Some(if test { yes } else { no }),
            _ => None,
        }
    }

    /// `(w-c-m k v₁ M[(w-c-m k v₂ C)]) → M[(w-c-m k v₂ C)]`, where `M` has only marks.
    /// Returns the new context of `C`.
    fn replace<'a>(&self, lab: &'a Lab, e: Context<'a>, key: Name, mark: Expr<'a>) -> Context<'a> {
        e.without(lab, key).push(lab, Frame::Mark(key, mark))
    }

    /// `E[(c-c-m k ...)] → E[(list t ...)]`, with a `t` for each table that has one of the keys.
    fn current_marks<'a>(&self, lab: &'a Lab, e: Context<'a>, keys: &[Name]) -> Expr<'a> {
        let mut tables = lab.vec();
        tables.extend(e.tables().filter_map(|table| restrict(lab, table, keys)));
        Kind::list(lab, &tables)
    }

    /// Applies the reduction for `redex`, whose context is that of `state`.
    #[inline(always)]
    fn contract<'a>(
        &self,
        lab: &'a Lab,
        state: &mut State<'a>,
        redex: Redex<'a>,
    ) -> Result<(Rule, Expr<'a>), Outcome> {
        let (rule, reduct) = match redex {
            Redex::Top(name) => (Rule::Top, self.reference(&state.defined, name)),
            Redex::App(parts) => match parts.split_first().map(|(head, rest)| (head.kind, rest)) {
                Some((Kind::Lambda(params, body), arguments)) => {
                    (Rule::Beta, self.beta(lab, params, body, arguments))
                }
                Some((Kind::Atom(Atom::Primitive(primitive)), arguments)) => {
                    (Rule::Delta, Some(self.delta(primitive, arguments)?.expr(lab)))
                }
                _ => return Err(Outcome::Error),
            },
            Redex::Car(pair) => (Rule::Car, self.car(pair)),
            Redex::Cdr(pair) => (Rule::Cdr, self.cdr(pair)),
            Redex::If(test, yes, no) => (Rule::If, self.branch(test, yes, no)),
            Redex::Replace(key, mark, body) => {
                state.context = self.replace(lab, state.context, key, mark);
                (Rule::Replace, Some(body))
            }
            Redex::Return(value) => (Rule::Return, Some(value)),
            Redex::Ccm(keys) => (Rule::Ccm, Some(self.current_marks(lab, state.context, keys))),
            Redex::Output(port, value) => {
                state.outputs.push((port, value));
                (Rule::Output, Some(Atom::Boolean(false).expr(lab)))
            }
        };
        Ok((rule, reduct.ok_or(Outcome::Error)?))
    }

    /// Takes one step and reports it, or says how the run ends.
    #[inline(always)]
    fn step<'a>(
        &self,
        lab: &'a Lab,
        state: &mut State<'a>,
        meter: &mut Meter<'a, Rule>,
    ) -> Result<(), Outcome> {
        let redex = state.refocus()?;
        meter.show_redex(|f| state.show_around(redex, f));
        let contracted = self.contract(lab, state, redex);
        if matches!(contracted, Err(Outcome::Error)) {
            meter.fire(Rule::Error, |f| f.write_str("error"))?;
        }
        let (rule, reduct) = contracted?;
        lab.fits(reduct.size())?;
        state.focus = reduct;
        meter.fire(rule, |f| state.show(f))?;
        match redex {
            Redex::Replace(..) | Redex::Return(_) => {}
            Redex::Output(port, v) => meter.checkpoint(rule, |f| write!(f, "output {port}: {v}")),
            _ => meter.checkpoint(rule, |f| write!(f, "{reduct}")),
        }
        Ok(())
    }

    /// Reduces each definition in turn to a value.
    fn run<'a>(&self, lab: &'a Lab, program: Program<'a>, fuel: u64) -> Run<Answer<'a>> {
        let mut meter = Meter::start(lab, fuel);
        let mut cycle = CycleDetector::default();
        let Some(mut state) = State::load(lab, program) else {
            return Run::new(Err(Outcome::Stuck), 0);
        };
        meter.show_start(|f| write!(f, "{program}"));
        let outcome = loop {
            if let Err(outcome) = self.step(lab, &mut state, &mut meter) {
                break outcome;
            }
            if cycle.repeats(meter.steps(), |saved| state.repeats(saved), || state.snapshot()) {
                break Outcome::Diverges;
            }
        };
        Run { outcome, steps: meter.steps(), answer: state.answer(outcome) }
            .unload(|answer| lab.fits(answer.size()).map(|()| answer))
    }
}

/// `(list (list 'k v) ...)` for those of `keys` that the innermost table has, if it has any.
fn restrict<'a>(lab: &'a Lab, table: Context<'a>, keys: &[Name]) -> Option<Expr<'a>> {
    let entry = |&key: &Name| {
        table.mark(key).map(|mark| Kind::list(lab, &[Atom::Symbol(key).expr(lab), mark]))
    };
    let mut entries = lab.vec();
    entries.extend(keys.iter().filter_map(entry));
    (!entries.is_empty()).then(|| Kind::list(lab, &entries))
}
