//! The predicate `Clean` (section 3.3): the stepper's key, port and temporaries are not in use.

pub mod mutants;

use super::Names;
use crate::marks::cekd::{Config, Defined, Env, Frame, Kont, Topenv, Value};
use crate::marks::{Definition, Expr, Kind};
use crate::{Name, deep};

pub struct Paper;

impl Rules for Paper {}

pub trait Rules: Sync {
    fn definitions(&self, names: Names<'_>, definitions: &[Definition<'_>]) -> bool {
        definitions.iter().all(|definition| self.expr(names, definition.body))
    }

    fn expr(&self, names: Names<'_>, c: Expr<'_>) -> bool {
        let mut is_clean = match c.kind {
            Kind::Lambda(params, body) => return self.function(names, params, body),
            Kind::Var(x) => !names.temporaries.contains(&x),
            Kind::Wcm(label, ..) | Kind::Output(label, _) => label != names.debug,
            Kind::Ccm(keys) => !keys.contains(&names.debug),
            _ => true,
        };
        c.kind.for_each_child(|part| is_clean = is_clean && deep(|| self.expr(names, part)));
        is_clean
    }

    /// A `lambda`, or the code of a closure.
    fn function(&self, names: Names<'_>, params: &[Name], body: Expr<'_>) -> bool {
        !params.iter().any(|x| names.temporaries.contains(x)) && deep(|| self.expr(names, body))
    }

    fn config(&self, names: Names<'_>, s: Config<'_>) -> bool {
        let rest = |k, d: &Topenv<'_>| {
            self.continuation(names, k)
                && self.defined(names, d.defined)
                && self.definitions(names, d.rest)
        };
        match s {
            Config::Expr(c, e, k, d) => self.expr(names, c) && self.env(names, e) && rest(k, d),
            Config::Value(v, k, d) => self.value(names, v) && rest(k, d),
            Config::Finished(defined) => self.defined(names, defined),
            Config::Error => true,
        }
    }

    fn continuation(&self, names: Names<'_>, k: Kont<'_>) -> bool {
        k.pairs().all(|pair| {
            pair.marks.0.iter().all(|&(key, v)| key != names.debug && self.value(names, v))
                && pair.link.is_none_or(|link| self.frame(names, link.frame))
        })
    }

    fn frame(&self, names: Names<'_>, frame: Frame<'_>) -> bool {
        let code =
            |exprs: &[Expr<'_>], e| exprs.iter().all(|c| self.expr(names, c)) && self.env(names, e);
        match frame {
            Frame::App(done, rest, e) => done.iter().all(|v| self.value(names, v)) && code(rest, e),
            Frame::Cons1(c, e) => code(&[c], e),
            Frame::Cons2(v) => self.value(names, v),
            Frame::Car | Frame::Cdr => true,
            Frame::If(c1, c2, e) => code(&[c1, c2], e),
            Frame::Wcm(key, c, e) => key != names.debug && code(&[c], e),
            Frame::Out(port) => port != names.debug,
        }
    }

    fn value(&self, names: Names<'_>, v: Value<'_>) -> bool {
        deep(|| match v {
            Value::Atom(_) => true,
            Value::Pair(pair) => self.value(names, pair.car) && self.value(names, pair.cdr),
            Value::Closure(f) => self.function(names, f.params, f.body) && self.env(names, f.env),
        })
    }

    fn env(&self, names: Names<'_>, e: Env<'_>) -> bool {
        e.0.iter().all(|&(x, v)| !names.temporaries.contains(&x) && self.value(names, v))
    }

    fn defined(&self, names: Names<'_>, defined: Defined<'_>) -> bool {
        defined.iter().all(|(_, v)| self.value(names, v))
    }
}
