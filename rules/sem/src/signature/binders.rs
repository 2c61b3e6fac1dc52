//! What `@bind` says of a production.

use semoracle_rules::language::{Cell, Class, Form, SortKind, members};
use semoracle_rules::model::Fault;

use super::forms::Draft;
use super::{Element, ElementKind, Signature};
use crate::document::Mark;
use crate::text::scan::Piece;
use crate::text::suggestion;

/// A metavariable of a production, or of the items of one of its sequences.
#[derive(Clone)]
struct Spot {
    part: usize,
    column: Option<usize>,
    class: Class,
    word: String,
}

fn places(elements: &[Element]) -> impl Iterator<Item = (Class, &str)> {
    elements.iter().filter_map(|element| match &element.kind {
        ElementKind::Fixed(_) => None,
        ElementKind::One(class, word) | ElementKind::Many(class, word, _) => {
            Some((*class, word.as_str()))
        }
    })
}

fn spots(draft: &Draft<'_>, drafts: &[Draft<'_>]) -> Vec<Spot> {
    let mut spots = Vec::new();
    for (part, (class, word)) in places(&draft.elements).enumerate() {
        match drafts.iter().find(|item| word.is_empty() && item.owner == class) {
            Some(item) => {
                spots.extend(places(&item.elements).enumerate().map(|(column, (class, word))| {
                    Spot { part, column: Some(column), class, word: word.to_owned() }
                }))
            }
            None => spots.push(Spot { part, column: None, class, word: word.to_owned() }),
        }
    }
    spots
}

fn find(spots: &[Spot], piece: &Piece<'_>) -> Result<usize, Fault> {
    let word = piece.spelling();
    let mut found = (0..spots.len()).filter(|&spot| spots[spot].word == word);
    match (found.next(), found.next()) {
        (Some(spot), None) => Ok(spot),
        (Some(_), Some(_)) => Err(piece
            .text
            .fault(format!("the production has `{word}` more than once"))
            .help(format!("number them, as `{word}1` and `{word}2`"))),
        _ => {
            let help = suggestion(&word, spots.iter().map(|spot| spot.word.as_str()));
            Err(Fault {
                help,
                ..piece.text.fault(format!("the production has no metavariable `{word}`"))
            })
        }
    }
}

/// The spots before and after `in`.
fn sides(spots: &[Spot], mark: &Mark<'_>) -> Result<(Vec<usize>, Vec<usize>), Fault> {
    let all = |pieces: &[Piece<'_>]| -> Result<Vec<_>, _> {
        pieces.iter().filter(|it| !it.is(",")).map(|it| find(spots, it)).collect()
    };
    match mark.arguments.iter().position(|piece| piece.is("in")) {
        Some(at) if at > 0 && at + 1 < mark.arguments.len() => {
            Ok((all(&mark.arguments[..at])?, all(&mark.arguments[at + 1..])?))
        }
        _ => {
            Err(mark.name.fault("expected a name and its scope").help("write it as `@bind x in e`"))
        }
    }
}

impl Signature {
    pub(super) fn resolve_binders(
        &self,
        index: usize,
        drafts: &mut [Draft<'_>],
    ) -> Result<(), Fault> {
        let spots = spots(&drafts[index], drafts);
        let mut scopes = vec![Vec::new(); spots.len()];
        let mut sorts = vec![None; spots.len()];
        for mark in &drafts[index].binds {
            let (binders, scope) = sides(&spots, mark)?;
            for binder in binders {
                let no_name = || {
                    mark.name
                        .fault(format!("`{}` is no name, and has none to bind", spots[binder].word))
                };
                sorts[binder] =
                    Some(self.bound_sort(spots[binder].class, drafts).ok_or_else(no_name)?);
                scopes[binder].extend(&scope);
                if scope.contains(&binder) {
                    return Err(mark.name.fault("a name cannot be bound in itself"));
                }
            }
        }
        for (binder, sort) in sorts.into_iter().enumerate() {
            let Some(sort) = sort else { continue };
            let Spot { part, column, .. } = spots[binder];
            let scope: Vec<_> = scopes[binder].iter().map(|&spot: &usize| &spots[spot]).collect();
            // A name that is bound only within its own item is that item's business.
            let item = places(&drafts[index].elements)
                .nth(part)
                .and_then(|it| drafts.iter().position(|item| item.owner == it.0));
            match (column, item) {
                (Some(column), Some(item)) if scope.iter().all(|spot| spot.part == part) => {
                    let cells = (0..places(&drafts[item].elements).count())
                        .map(|part| (part, None))
                        .collect();
                    let scope: Vec<_> =
                        scope.iter().filter_map(|spot| Some((spot.column?, None))).collect();
                    add_binder(&mut drafts[item].form, cells, sort, (column, None), &scope);
                }
                _ => {
                    let cells = spots.iter().map(|spot| (spot.part, spot.column)).collect();
                    let scope: Vec<_> = scope.iter().map(|spot| (spot.part, spot.column)).collect();
                    add_binder(&mut drafts[index].form, cells, sort, (part, column), &scope);
                }
            }
        }
        Ok(())
    }

    /// The sort of names that a pattern binds: the one that it can be, or else the first in a production of it.
    fn bound_sort(&self, class: Class, drafts: &[Draft<'_>]) -> Option<Class> {
        let is_name = |class: &Class| self.language.kind(*class) == SortKind::Name;
        let included = self.language.included(self.language.carrier(class));
        let own = drafts.iter().filter(|draft| included >> draft.owner & 1 == 1);
        members(included)
            .find(is_name)
            .or_else(|| own.flat_map(|draft| places(&draft.elements)).map(|it| it.0).find(is_name))
    }
}

/// A part, and the column within its items if it is a sequence.
type Position = (usize, Option<usize>);

fn add_binder(
    form: &mut Form,
    all: Vec<Position>,
    sort: Class,
    binder: Position,
    scope: &[Position],
) {
    if form.cells.is_empty() {
        form.cells = all
            .into_iter()
            .map(|(part, column)| Cell { part, column, binds: None, within: 0 })
            .collect();
    }
    let number = form.binders.len().min(u32::BITS as usize - 1);
    form.binders.truncate(number);
    form.binders.push(sort);
    for cell in &mut form.cells {
        if (cell.part, cell.column) == binder {
            cell.binds = Some(number);
        }
        cell.within |= u32::from(scope.contains(&(cell.part, cell.column))) << number;
    }
}
