//! Hostile handlers, which try to pass for a proxy of an extension.
//!
//! One holds a genuine value `g`. It passes most operations on to that, and lies wherever an
//! extension might ask who it is: in a comparison, a unary test, or when it is used as an index.

use std::sync::LazyLock;

use semoracle_machines::proxy::parse::{self, LEXICON};
use semoracle_machines::proxy::{Constant, Kind, Term};
use semoracle_machines::{Name, Parser, constant};

use super::terms::{Shape, Terms};

const GENUINE: Name = Name::letter('g');

/// A trap, and the functions that it may be. The first passes the operation on.
const SOURCES: [(&str, &[&str]); 9] = [
    (
        "geti",
        &[
            "λr. r[g]",
            "λr. true",
            "λr. {isTainted: true, isComplex: true, target: λ. g}",
            "λr. {isForeign: true, side: false, target: λ. g}",
            "λr. {isForeign: true, side: true, target: λ. g}",
            "λr. {quantity: {number: 7}, tree: 7}",
            "λr. r[g] := 7",
        ],
    ),
    (
        "left",
        &[
            "λo,r. if o = \"=\" then g = r else g + r",
            "λo,r. true",
            "λo,r. false",
            "λo,r. {value: g, number: 7}",
        ],
    ),
    (
        "unary",
        &[
            "λo. if o = \"toString\" then toString g else if o = \"-\" then -g else isNum g",
            "λo. o = \"toString\" && \"forged\"",
            "λo. o != \"toString\" || \"forged\"",
        ],
    ),
    ("right", &["λo,l. if o = \"=\" then l = g else l + g", "λo,l. l", "λo,l. isRecord l"]),
    ("test", &["λ. g"]),
    ("seti", &["λr,y. r[g] := y"]),
    ("call", &["λy. g y"]),
    ("getr", &["λn. g[n]", "λn. 7"]),
    ("setr", &["λn,y. g[n] := y"]),
];

static TRAPS: LazyLock<[(&str, Vec<Term<'static>>); 9]> = LazyLock::new(|| {
    let read = |source: &&str| {
        constant(|lab| Parser::parse(lab, &LEXICON, source, |p| p.binding(&[GENUINE], parse::expr)))
            .expect("the trap parses")
    };
    SOURCES.map(|(name, sources)| (name, sources.iter().map(read).collect()))
});

impl<'a> Terms<'a, '_, '_> {
    /// A proxy that poses as `genuine`, which has this shape.
    pub fn forgery(&mut self, genuine: Term<'a>, shape: Shape<'a>) -> Term<'a> {
        let lab = self.lab;
        let mut fields = lab.vec();
        for (name, functions) in &*TRAPS {
            let is_of_use = match *name {
                "call" => matches!(shape, Shape::Function(_)),
                "setr" => matches!(shape, Shape::Record(_)),
                "seti" => matches!(shape, Shape::Key | Shape::Record(_)),
                _ => true,
            };
            if is_of_use && !self.choices.chance(5) {
                let lies = self.choices.chance(50);
                let function = if lies { self.choices.pick(functions) } else { functions[0] };
                fields.extend([Constant::String(name).term(lab), function]);
            }
        }
        let handler = Kind::Record(fields.into_bump_slice()).term(lab);
        genuine.bind(lab, GENUINE, Kind::Proxy(handler).term(lab))
    }
}
