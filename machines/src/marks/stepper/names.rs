//! The names that annotation adds to a program.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::marks::{Atom, Expr, Kind, Program};
use crate::{Lab, Name};

/// What the source program must not use.
#[derive(Clone, Copy)]
pub struct Names<'a> {
    /// Both the key and the port.
    pub debug: Name,
    /// `t_dc`, spelled `t0`; then `t₁`, `t₂` and so on, as many as the widest form needs.
    pub(super) temporaries: &'a [Name],
}

impl<'a> Names<'a> {
    /// The dissertation's names, whether or not `program` uses them.
    pub fn standard(lab: &'a Lab, program: Program<'a>) -> Names<'a> {
        Names::avoiding(lab, program, |_| false)
    }

    /// Names for which `program` is clean.
    pub fn fresh(lab: &'a Lab, program: Program<'a>) -> Names<'a> {
        let mut used = HashSet::new();
        program.walk(|expr| match expr.kind {
            Kind::Lambda(names, _) | Kind::Ccm(names) => used.extend(names),
            Kind::Wcm(name, ..) | Kind::Output(name, _) => used.extend([name]),
            _ => {}
        });
        Names::avoiding(lab, program, |name| used.contains(&name))
    }

    fn avoiding(lab: &'a Lab, program: Program<'a>, is_used: impl Fn(Name) -> bool) -> Names<'a> {
        static DEBUG: LazyLock<Name> = LazyLock::new(|| Name::new("debug"));
        let mut width = 2;
        program.walk(|expr| {
            if let Kind::App(parts) = expr.kind {
                width = width.max(parts.len());
            }
        });
        let candidates = (0..).map(|number| Name::letter('t').numbered(number));
        let mut temporaries = lab.vec();
        temporaries.extend(candidates.filter(|&t| !is_used(t)).take(1 + width));
        let debug = if is_used(*DEBUG) { DEBUG.fresh(&is_used) } else { *DEBUG };
        Names { debug, temporaries: temporaries.into_bump_slice() }
    }
}

/// The keys of the `w-c-m`s of `program`, each once.
pub fn placed_keys<'a>(lab: &'a Lab, program: Program<'a>) -> &'a [Name] {
    let mut keys = lab.vec();
    let mut seen = HashSet::new();
    program.walk(|expr| match expr.kind {
        Kind::Wcm(key, ..) if seen.insert(key) => keys.push(key),
        _ => {}
    });
    keys.into_bump_slice()
}

macro_rules! tags {
    ($($tag:ident = $spelling:literal),+ $(,)?) => {
        /// The symbols that label quoted expressions, marks and breakpoints.
        #[derive(Clone, Copy, PartialEq)]
        pub enum Tag { $($tag),+ }

        static TAGS: LazyLock<Vec<(Tag, Name)>> =
            LazyLock::new(|| vec![$((Tag::$tag, Name::new($spelling))),+]);
    };
}

tags! {
    App = "app",
    Var = "var",
    Cons = "cons",
    Lambda = "lambda",
    TopVar = "topvar",
    Car = "car",
    Cdr = "cdr",
    If = "if",
    Wcm = "w-c-m",
    Ccm = "ccm",
    Output = "output",
    WcmFrame = "wcm",
    Out = "out",
    Outermost = "outermost",
    ExpStep = "expstep",
    ValStep = "valstep",
}

impl Tag {
    pub(super) fn expr(self, lab: &Lab) -> Expr<'_> {
        Atom::Symbol(TAGS[self as usize].1).expr(lab)
    }

    pub(super) fn of(symbol: Name) -> Option<Tag> {
        TAGS.iter().find(|&&(_, name)| name == symbol).map(|&(tag, _)| tag)
    }
}
