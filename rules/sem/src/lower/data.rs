//! Programs and cases, which go straight to terms.

use semoracle_kernel::{MAX_NESTING, deep};
use semoracle_rules::language::Class;
use semoracle_rules::model::{Fault, Operation};
use semoracle_rules::term::Term;
use semoracle_rules::terms::Terms;

use super::patterns::atom;
use crate::parse::{Action, Parse, TreeId};

/// The map that a row of updates starts from, and each pair with whether `…` follows it.
pub fn updates(parse: &Parse<'_>, mut map: TreeId) -> (TreeId, Vec<(TreeId, bool)>) {
    let mut pairs = Vec::new();
    while let (Action::Operator("↦"), &[before, list]) =
        (&parse.tree(map).action, &parse.tree(map).parts[..])
    {
        pairs.extend(parse.items(list).into_iter().rev());
        map = before;
    }
    pairs.reverse();
    (map, pairs)
}

/// The term of a parse, which must be in `class` if that is given.
pub fn term<'a>(
    terms: &Terms<'a>,
    parse: &Parse<'_>,
    class: Option<Class>,
) -> Result<Term<'a>, Fault> {
    if parse.forest.height(parse.root) > MAX_NESTING {
        return Err(parse
            .text
            .first_word()
            .fault(format!("this nests more than {MAX_NESTING} deep, which is the limit")));
    }
    let mut misfit = None;
    let term = build(terms, parse, parse.root, &mut misfit)?;
    match class.filter(|&class| !term.is_in(class)) {
        None => Ok(term),
        Some(class) => {
            let message = match misfit {
                Some(_) => "a part of this is not in the subset that its place needs".to_owned(),
                None => format!("this is not a term of {}", terms.language.sort_name(class)),
            };
            Err(parse.text_of(misfit.unwrap_or(parse.root)).fault(message))
        }
    }
}

/// `misfit` gets the first form that is of no sort.
fn build<'a>(
    terms: &Terms<'a>,
    parse: &Parse<'_>,
    id: TreeId,
    misfit: &mut Option<TreeId>,
) -> Result<Term<'a>, Fault> {
    if let Some(atom) = atom(parse, id)? {
        return Ok(terms.atom(atom));
    }
    let mut all = |ids: &[TreeId]| -> Result<Vec<_>, Fault> {
        deep(|| ids.iter().map(|&id| build(terms, parse, id, misfit)).collect())
    };
    let tree = parse.tree(id);
    Ok(match tree.action {
        Action::String => terms.text(&parse.token(id).spelling),
        Action::Form(head) => {
            let form = terms.form(head, &all(&tree.parts)?);
            if form.classes == 1 && !form.has_hole() {
                misfit.get_or_insert(id);
            }
            form
        }
        Action::Operator("↦") => {
            let (first, pairs) = updates(parse, id);
            let mut map = all(&[first])?[0];
            for (pair, _) in pairs {
                let sides = all(&parse.tree(pair).parts)?;
                map = terms.update(map, sides[0], sides[1]);
            }
            map
        }
        Action::Operator(_) => terms
            .compute(Operation::SetOf, &all(&tree.parts)?)
            .map_err(|_| parse.text_of(id).fault("expected a set"))?,
        _ => terms.sequence(&all(&parse
            .items(id)
            .into_iter()
            .map(|(item, _)| item)
            .collect::<Vec<_>>())?),
    })
}
