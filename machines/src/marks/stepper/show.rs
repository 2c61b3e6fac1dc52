//! Configurations as whole programs (section 3.6).

use std::collections::HashMap;

use crate::marks::cekd::unload::{close, value};
use crate::marks::cekd::{Config, Frame, Kont};
use crate::marks::{Definition, Expr, Kind, Program};
use crate::{Lab, Name, Outcome};

/// Whether the transition from `config` is a reduction, and not just a search for the next one.
/// Marks that are overwritten, or that a value leaves behind, count as reduced.
pub fn reduces(config: Config<'_>) -> bool {
    match config {
        Config::Expr(c, _, k, _) => match c.kind {
            Kind::Top(_) | Kind::Ccm(_) => true,
            Kind::Atom(_) | Kind::Var(_) | Kind::Lambda(..) => !k.marks.0.is_empty(),
            _ => false,
        },
        Config::Value(_, k, _) => k.link.is_some_and(|link| match link.frame {
            Frame::App(_, rest, _) => rest.is_empty(),
            Frame::Cons1(..) => false,
            Frame::Cons2(_) => !link.rest.marks.0.is_empty(),
            Frame::Wcm(key, ..) => link.rest.marks.get(key).is_some(),
            Frame::Car | Frame::Cdr | Frame::If(..) | Frame::Out(_) => true,
        }),
        Config::Finished(_) | Config::Error => false,
    }
}

/// The order in which marks were placed. A table has none, but nested `w-c-m`s must keep theirs.
#[derive(Default)]
pub struct Nesting {
    /// By depth and key.
    placed_at: HashMap<(usize, Name), usize>,
    clock: usize,
}

impl Nesting {
    /// Takes note of the next configuration of the run.
    pub fn observe(&mut self, config: Config<'_>) {
        if let Config::Value(_, Kont { link: Some(link), .. }, _) = config
            && let Frame::Wcm(key, ..) = link.frame
        {
            self.clock += 1;
            self.placed_at.insert((link.rest.depth(), key), self.clock);
        }
    }

    /// The definitions `finished`, then the one that `config` is evaluating and those to come.
    pub fn program<'a>(
        &self,
        lab: &'a Lab,
        finished: &[Definition<'a>],
        config: Config<'a>,
    ) -> Result<Program<'a>, Outcome> {
        let (focus, k, d) = match config {
            Config::Expr(c, e, k, d) => (close(lab, c, e), k, d),
            Config::Value(v, k, d) => (value(lab, v), k, d),
            Config::Finished(_) | Config::Error => return Err(Outcome::Stuck),
        };
        let body = k.pairs().fold(focus, |inner, pair| {
            let marked = self.marked(lab, pair, inner);
            pair.link.map_or(marked, |link| plug(lab, link.frame, marked))
        });
        Ok(Program(lab.copy(&[finished, &[Definition { name: d.current, body }], d.rest].concat())))
    }

    fn marked<'a>(&self, lab: &'a Lab, k: Kont<'a>, inner: Expr<'a>) -> Expr<'a> {
        let marks = lab.copy(k.marks.0);
        marks.sort_by_key(|&(key, _)| self.placed_at.get(&(k.depth(), key)));
        marks.iter().rfold(inner, |body, &(key, v)| Kind::Wcm(key, value(lab, v), body).expr(lab))
    }
}

fn plug<'a>(lab: &'a Lab, frame: Frame<'a>, hole: Expr<'a>) -> Expr<'a> {
    let kind = match frame {
        Frame::App(done, rest, e) => {
            let mut parts = lab.vec();
            parts.extend(done.iter().map(|v| value(lab, v)));
            parts.reverse();
            parts.push(hole);
            parts.extend(rest.iter().map(|c| close(lab, c, e.restrict(lab, &[c]))));
            Kind::App(parts.into_bump_slice())
        }
        Frame::Cons1(c, e) => Kind::Cons(hole, close(lab, c, e)),
        Frame::Cons2(v) => Kind::Cons(value(lab, v), hole),
        Frame::Car => Kind::Car(hole),
        Frame::Cdr => Kind::Cdr(hole),
        Frame::If(c1, c2, e) => Kind::If(hole, close(lab, c1, e), close(lab, c2, e)),
        Frame::Wcm(key, c, e) => Kind::Wcm(key, hole, close(lab, c, e)),
        Frame::Out(port) => Kind::Output(port, hole),
    };
    kind.expr(lab)
}
