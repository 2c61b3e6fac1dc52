//! What the lemmas of the appendix range over: a term of λr′ with an environment.

use std::fmt::{self, Display};

use super::environment::{Entry, Environment, environment_of};
use crate::rebind::parse::{self, Dialect, Reader};
use crate::rebind::{Program, Term};
use crate::{Lab, Parsed, Parser, separated};

#[derive(Clone, Copy)]
pub enum Scoped<'a> {
    /// `ι[e]` under the empty environment, written as a program.
    Source(Program<'a>),
    /// `{x = v, y = y} a`. Nothing is asked of either part: each lemma has its own hypotheses.
    Annotated(&'a [Entry<'a>], Term<'a>),
}

impl<'a> Scoped<'a> {
    pub fn parse(p: &mut Parser<'a, '_>) -> Parsed<Scoped<'a>> {
        if !p.eat("{") {
            return parse::program(p, Dialect::Rebind).map(Scoped::Source);
        }
        let mut reader = Reader::annotated();
        Dialect::Rebind.open(p, |p| {
            let entries = p.list(",", "}", |p| {
                let var = Dialect::Rebind.new_variable(p)?;
                p.expect("=")?;
                Ok((var, reader.expr(p)?))
            })?;
            Ok(Scoped::Annotated(p.lab.copy(&entries), reader.expr(p)?))
        })
    }

    pub fn term(self) -> Term<'a> {
        match self {
            Scoped::Source(program) => program.term,
            Scoped::Annotated(_, a) => a,
        }
    }

    pub fn entries(self) -> &'a [Entry<'a>] {
        match self {
            Scoped::Source(_) => &[],
            Scoped::Annotated(entries, _) => entries,
        }
    }

    pub fn environment(self, lab: &'a Lab) -> Environment<'a> {
        environment_of(lab, self.entries())
    }

    pub fn size(self) -> usize {
        self.term().size() + self.entries().iter().map(|(_, v)| v.size()).sum::<usize>()
    }
}

impl Display for Scoped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Scoped::Source(program) => program.fmt(f),
            Scoped::Annotated(entries, a) => {
                let entries =
                    entries.iter().map(|(z, v)| fmt::from_fn(move |f| write!(f, "{z} = {v}")));
                write!(f, "{{{}}} {a}", separated(entries, ", "))
            }
        }
    }
}
