//! What contexts know of the two expressions that they are aimed at.

use std::collections::HashSet;

use semoracle_machines::proxy::extensions::{Extensions, Program};
use semoracle_machines::proxy::{Constant, Kind, Term};
use semoracle_machines::{Lab, Name};

use super::Forms;

/// Constants that a context may use, whether or not the expressions have them.
const COMMON_CONSTANTS: [Constant<'static>; 4] =
    [Constant::Number(1.0), Constant::Number(0.0), Constant::FALSE, Constant::String("a")];

pub struct Target<'a> {
    pub(super) terms: [Term<'a>; 2],
    pub extensions: Extensions,
    pub forms: Forms,
    pub(super) constants: Vec<Constant<'a>>,
    /// The constants that the expressions use as indexes. There is at least one.
    pub(super) keys: Vec<Constant<'a>>,
    /// The free variables that a context must bind.
    pub(super) variables: Vec<Name>,
    /// Those, and the exports of the extensions.
    taken: Vec<Name>,
}

impl<'a> Target<'a> {
    pub fn new(lab: &'a Lab, [left, right]: [Program<'a>; 2], forms: Forms) -> Target<'a> {
        let both = left.term.apply(lab, right.term);
        let extensions = left.extensions.and(right.extensions);
        let mut constants = COMMON_CONSTANTS.to_vec();
        let mut keys = Vec::new();
        // A test that never holds visits every subexpression.
        both.has(&mut |kind| {
            match kind {
                Kind::Get(_, index) | Kind::Set(_, index, _) => keys.extend(constant(index.kind)),
                Kind::Record(parts) => {
                    for key in parts.iter().step_by(2) {
                        keys.extend(constant(key.kind));
                    }
                }
                _ => constants.extend(constant(kind)),
            }
            false
        });
        drop_repeats(&mut constants);
        drop_repeats(&mut keys);
        if keys.is_empty() {
            keys.push(Constant::String("a"));
        }
        let exports = extensions.exports();
        let variables: Vec<_> =
            both.free().iter().copied().filter(|x| !exports.contains(x)).collect();
        let taken = [&variables[..], &exports].concat();
        let terms = [left.term, right.term];
        Target { terms, extensions, forms, constants, keys, variables, taken }
    }

    /// The name at `index` among those that capture nothing.
    pub(super) fn fresh(&self, index: usize) -> Name {
        let letters = "tabcdefghjk".chars().map(Name::letter);
        let numbered = (1..).map(|number| Name::letter('v').numbered(number));
        let mut free = letters.chain(numbered).filter(|x| !self.taken.contains(x));
        free.nth(index).unwrap_or(Name::UNUSED)
    }
}

fn constant(kind: Kind<'_>) -> Option<Constant<'_>> {
    if let Kind::Constant(c) = kind { Some(c) } else { None }
}

fn drop_repeats(constants: &mut Vec<Constant<'_>>) {
    let mut seen = HashSet::with_capacity(constants.len());
    constants.retain(|&c| seen.insert(c));
}
