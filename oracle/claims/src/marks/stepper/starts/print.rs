//! Printing configurations so that they read back.

use std::fmt::{self, Display, Formatter};

use semoracle_machines::marks::cekd::{Config, Env, Frame, Kont, Topenv, Value};
use semoracle_machines::{deep, separated};

use super::Start;

impl Display for Start<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match *self {
            Start::Config(Config::Expr(c, e, k, d), _) => {
                write!(f, "{} {} {} {c}", topenv(d), kont(k), env(e))
            }
            Start::Config(Config::Value(v, k, d), _) => {
                write!(f, "{} {} {}", topenv(d), kont(k), value(v))
            }
            Start::Config(halted, _) => halted.fmt(f),
            Start::Program(program) => program.fmt(f),
        }
    }
}

fn topenv(d: &Topenv<'_>) -> String {
    let defined = d.defined.iter().map(|(name, v)| format!("(define {name} {})", value(v)));
    format!("{} (define {}) [{}]", backwards(defined), d.current, separated(d.rest, " "))
}

fn kont(k: Kont<'_>) -> String {
    let mut layers = Vec::new();
    for pair in k.pairs() {
        let marks = pair.marks.0.iter().rev();
        layers.extend(marks.map(|&(key, v)| format!("(w-c-m {key} {})", value(v))));
        layers.extend(pair.link.map(|link| frame(link.frame)));
    }
    backwards(layers.into_iter())
}

fn frame(frame: Frame<'_>) -> String {
    match frame {
        Frame::App(done, rest, e) => {
            let done = backwards(done.iter().map(|v| value(v).to_string()));
            format!("(app {done} {} [{}])", env(e), separated(rest, " "))
        }
        Frame::Cons1(c, e) => format!("(cons1 {} {c})", env(e)),
        Frame::Cons2(v) => format!("(cons2 {})", value(v)),
        Frame::Car => "(car)".to_owned(),
        Frame::Cdr => "(cdr)".to_owned(),
        Frame::If(c1, c2, e) => format!("(if {} {c1} {c2})", env(e)),
        Frame::Wcm(key, c, e) => format!("(wcm {key} {} {c})", env(e)),
        Frame::Out(port) => format!("(out {port})"),
    }
}

fn value(v: Value<'_>) -> impl Display {
    fmt::from_fn(move |f| {
        deep(|| match v {
            Value::Atom(atom) => atom.fmt(f),
            Value::Pair(pair) => write!(f, "(pair {} {})", value(pair.car), value(pair.cdr)),
            Value::Closure(c) => {
                write!(f, "(clo {} (lambda ({}) {}))", env(c.env), separated(c.params, " "), c.body)
            }
        })
    })
}

fn env(e: Env<'_>) -> String {
    let bindings: Vec<_> = e.0.iter().map(|&(x, v)| format!("({x} {})", value(v))).collect();
    format!("[{}]", bindings.join(" "))
}

/// The items in brackets, the last first.
fn backwards(items: impl Iterator<Item = String>) -> String {
    let mut items: Vec<_> = items.collect();
    items.reverse();
    format!("[{}]", items.join(" "))
}
