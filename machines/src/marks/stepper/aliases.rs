//! Renaming the parameters that would change the meaning of a step once it is printed.

use std::collections::{HashMap, HashSet};

use crate::marks::{Atom, Expr, Kind, Primitive, Program};
use crate::{Lab, Name, deep};

/// In text, a parameter hides a top-level name or a primitive that is substituted under it.
/// This has another name for each parameter of a program that might.
pub struct Aliases(HashMap<Name, Name>);

impl Aliases {
    pub fn of(program: Program<'_>) -> Aliases {
        let primitives = Primitive::SPELLINGS.iter().map(|(spelling, _)| Name::new(spelling));
        let globals: Vec<_> = program.0.iter().map(|d| d.name).chain(primitives).collect();
        let mut params = HashSet::new();
        program.walk(|expr| {
            if let Kind::Lambda(names, _) = expr.kind {
                params.extend(names.iter().copied());
            }
        });
        let taken: HashSet<_> = params.iter().chain(&globals).collect();
        let unused = (1..).map(|n| Name::letter('x').numbered(n)).filter(|x| !taken.contains(x));
        Aliases(globals.iter().copied().filter(|x| params.contains(x)).zip(unused).collect())
    }

    /// Renames just the parameters that would hide something.
    pub fn apply<'a>(&self, lab: &'a Lab, program: Program<'a>) -> Program<'a> {
        if self.0.is_empty() {
            return program;
        }
        let mut uses = HashMap::new();
        program.map(lab, |body| self.unhide(lab, body, &mut uses))
    }

    /// `uses` counts the occurrences so far of each top-level name and primitive.
    fn unhide<'a>(&self, lab: &'a Lab, c: Expr<'a>, uses: &mut HashMap<Name, usize>) -> Expr<'a> {
        match c.kind {
            Kind::Top(f) => *uses.entry(f).or_default() += 1,
            Kind::Atom(Atom::Primitive(p)) => {
                *uses.entry(Name::new(p.spelling())).or_default() += 1
            }
            Kind::Lambda(params, body) => {
                let before = lab.collect(params.iter().map(|x| uses.get(x).copied()));
                let params = lab.copy(params);
                let mut body = deep(|| self.unhide(lab, body, uses));
                for (x, before) in params.iter_mut().zip(before) {
                    let hides_a_use = uses.get(x) != before.as_ref();
                    if hides_a_use && let Some(&alias) = self.0.get(x) {
                        body = rename(lab, body, *x, alias);
                        *x = alias;
                    }
                }
                return Kind::Lambda(params, body).expr(lab);
            }
            _ => {}
        }
        deep(|| c.kind.map(lab, |part| self.unhide(lab, part, uses))).expr(lab)
    }
}

fn rename<'a>(lab: &'a Lab, c: Expr<'a>, old: Name, new: Name) -> Expr<'a> {
    match c.kind {
        _ if !c.free().contains(&old) => c,
        Kind::Var(_) => Kind::Var(new).expr(lab),
        kind => deep(|| kind.map(lab, |part| rename(lab, part, old, new))).expr(lab),
    }
}
