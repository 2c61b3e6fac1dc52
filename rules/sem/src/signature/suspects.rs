//! Keywords that were probably meant as metavariables.

use semoracle_rules::model::Fault;

use super::Signature;
use crate::document::{Document, SortTextKind, split_marks};
use crate::text::scan::{Kind, Piece, is_greek};
use crate::text::suggestion;

pub fn misspelt_metavariables(signature: &Signature, document: &Document<'_>) -> Vec<Fault> {
    let sorts = document.sorts.iter().filter(|sort| matches!(sort.kind, SortTextKind::Syntax));
    let productions =
        sorts.flat_map(|sort| sort.levels.iter().flatten()).map(|pieces| split_marks(pieces).0);
    let mut warned = Vec::new();
    let mut warnings = Vec::new();
    for pieces in productions.chain(document.relations.iter().map(|relation| &relation.form[..])) {
        for (index, piece) in
            pieces.iter().enumerate().filter(|(_, piece)| piece.kind == Kind::Word)
        {
            let word = piece.spelling();
            if signature.lexicon.class_of(&word).is_some()
                || warned.contains(&word)
                || !is_suspect(signature, pieces, index)
            {
                continue;
            }
            let mut roots: Vec<_> = signature.lexicon.roots.keys().map(String::as_str).collect();
            roots.sort_unstable();
            let stem = word
                .split('_')
                .next()
                .unwrap_or(&word)
                .trim_end_matches(|c: char| !c.is_alphabetic());
            let fix = suggestion(stem, roots).unwrap_or_else(|| "declare its sort.".to_owned());
            let help = format!("{fix} If it is meant as a keyword, put it in quotes here");
            warnings.push(
                piece
                    .text
                    .fault(format!("`{word}` is a keyword, as no sort has it as a metavariable"))
                    .help(help),
            );
            warned.push(word);
        }
    }
    warnings
}

fn is_suspect(signature: &Signature, pieces: &[Piece<'_>], index: usize) -> bool {
    let word = pieces[index].spelling();
    let stem = word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '\'');
    let roots = &signature.lexicon.roots;
    let is_called = pieces.get(index + 1).is_some_and(|next| {
        crate::text::scan::nesting(next.text.as_str()) > 0 && !next.has_space_before
    });
    let is_twice = pieces.iter().filter(|other| other.spelling() == word).count() > 1;
    let mut letters = stem.chars();
    match (letters.next(), letters.next()) {
        _ if is_called => false,
        (Some(letter), None) if is_greek(letter) => {
            is_twice || index > 0 && index + 1 == pieces.len()
        }
        (Some(letter), None) => letter.is_lowercase() || index > 0 || is_twice || stem != word,
        _ => {
            word.split_once('_')
                .is_some_and(|(root, rest)| roots.contains_key(root) && rest.len() <= 2)
                || roots.keys().any(|root| root.len() > 3 && strsim::osa_distance(root, stem) == 1)
                || roots.keys().any(|root| stem == root.repeat(2) && word != "tt" && word != "ff")
        }
    }
}
