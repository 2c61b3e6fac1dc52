//! Where a run starts: at a program, or at a configuration that no program need reach.

mod parse;
mod print;

use semoracle_generators::Choices;
use semoracle_generators::marks::config;
use semoracle_machines::marks::cekd::{Config, Env, Frame, Value};
use semoracle_machines::marks::{Atom, Definition, Expr, Kind, Program};
use semoracle_machines::{Lab, Lexicon, Limits, Parsed, Parser, deep};

use super::cases::mostly_clean_program;
use crate::marks::cases::Programs;
use crate::{Case, Production};

#[derive(Clone, Copy)]
pub enum Start<'a> {
    Program(Program<'a>),
    /// An expression or value configuration, with its [`code`].
    Config(Config<'a>, Program<'a>),
}

impl<'a> Start<'a> {
    pub fn at(lab: &'a Lab, config: Config<'a>) -> Start<'a> {
        Start::Config(config, code(lab, config))
    }

    pub fn config(self, lab: &'a Lab) -> Config<'a> {
        match self {
            Start::Program(program) => Config::load(lab, program),
            Start::Config(config, _) => config,
        }
    }

    /// A program with every expression, key and width of application that the run can meet.
    pub fn code(self) -> Program<'a> {
        match self {
            Start::Program(code) | Start::Config(_, code) => code,
        }
    }
}

/// Mostly a configuration, because those are cheap to check.
pub fn any_start<'a>(lab: &'a Lab, choices: &mut Choices<'_>) -> Start<'a> {
    if choices.chance(60) {
        Start::at(lab, config(lab, choices))
    } else {
        Start::Program(mostly_clean_program(lab, choices))
    }
}

pub struct Starts;

impl Case for Starts {
    type Of<'a> = Start<'a>;
    const LEXICON: Lexicon = Programs::LEXICON;
    const GRAMMAR: &'static [Production] = Programs::GRAMMAR;
    const LEAVES: &'static [(&'static str, &'static str)] = Programs::LEAVES;
    const READABLE_SIZE: usize = Programs::READABLE_SIZE;

    fn parse<'a>(p: &mut Parser<'a, '_>) -> Parsed<Start<'a>> {
        if !p.at("[") {
            return Programs::parse(p).map(Start::Program);
        }
        let position = p.position();
        let start = Start::at(p.lab, parse::config(p)?);
        if start.code().size() > Limits::SEARCH.size {
            return Err(p.error(position, "this configuration is too large"));
        }
        Ok(start)
    }

    fn size(start: &Start<'_>) -> usize {
        start.code().size()
    }

    fn rewrites<'a>(lab: &'a Lab, start: &Start<'a>) -> Vec<Start<'a>> {
        let Start::Program(program) = start else { return Vec::new() };
        Programs::rewrites(lab, program).into_iter().map(Start::Program).collect()
    }
}

/// The configuration as a program, in which each environment is a nest of `let`s.
fn code<'a>(lab: &'a Lab, config: Config<'a>) -> Program<'a> {
    let (mut body, k, d) = match config {
        Config::Expr(c, e, k, d) => (in_env(lab, e, c), k, d),
        Config::Value(v, k, d) => (of_value(lab, v), k, d),
        Config::Finished(_) | Config::Error => return Program::of(lab, Atom::Null.expr(lab)),
    };
    for pair in k.pairs() {
        for &(key, v) in pair.marks.0 {
            body = Kind::Wcm(key, of_value(lab, v), body).expr(lab);
        }
        if let Some(link) = pair.link {
            body = of_frame(lab, link.frame, body);
        }
    }
    let mut all = lab.vec();
    all.extend(d.defined.iter().map(|(name, v)| Definition { name, body: of_value(lab, v) }));
    all.push(Definition { name: d.current, body });
    all.extend_from_slice(d.rest);
    Program(all.into_bump_slice())
}

fn of_frame<'a>(lab: &'a Lab, frame: Frame<'a>, hole: Expr<'a>) -> Expr<'a> {
    let (kind, e) = match frame {
        Frame::App(done, rest, e) => {
            let mut parts = lab.vec();
            parts.extend(done.iter().map(|v| of_value(lab, v)));
            parts.push(hole);
            parts.extend_from_slice(rest);
            (Kind::App(parts.into_bump_slice()), e)
        }
        Frame::Cons1(c, e) => (Kind::Cons(hole, c), e),
        Frame::Cons2(v) => (Kind::Cons(of_value(lab, v), hole), Env::EMPTY),
        Frame::Car => (Kind::Car(hole), Env::EMPTY),
        Frame::Cdr => (Kind::Cdr(hole), Env::EMPTY),
        Frame::If(c1, c2, e) => (Kind::If(hole, c1, c2), e),
        Frame::Wcm(key, c, e) => (Kind::Wcm(key, hole, c), e),
        Frame::Out(port) => (Kind::Output(port, hole), Env::EMPTY),
    };
    in_env(lab, e, kind.expr(lab))
}

fn of_value<'a>(lab: &'a Lab, v: Value<'a>) -> Expr<'a> {
    deep(|| match v {
        Value::Atom(atom) => atom.expr(lab),
        Value::Pair(pair) => Kind::Cons(of_value(lab, pair.car), of_value(lab, pair.cdr)).expr(lab),
        Value::Closure(f) => in_env(lab, f.env, Kind::Lambda(f.params, f.body).expr(lab)),
    })
}

fn in_env<'a>(lab: &'a Lab, e: Env<'a>, c: Expr<'a>) -> Expr<'a> {
    e.0.iter().fold(c, |body, &(x, v)| Kind::bind(lab, x, of_value(lab, v), body))
}
