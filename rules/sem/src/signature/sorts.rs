//! Declares the sorts and their metavariables.

use semoracle_rules::language::{Class, MOST_CLASSES, SortKind};
use semoracle_rules::model::Fault;

use super::Signature;
use crate::document::{Document, SortText, SortTextKind};
use crate::text::{Text, scan, suggestion};

/// Patterns need classes of their own besides.
const MOST_SORTS: usize = MOST_CLASSES - 28;

impl Signature {
    pub(super) fn add_sort(
        &mut self,
        roots: Vec<String>,
        kind: SortKind,
        place: Text<'_>,
    ) -> Result<Class, Fault> {
        if self.productions.len() > MOST_SORTS {
            return Err(
                place.fault(format!("there are more than {MOST_SORTS} sorts, which is the limit"))
            );
        }
        self.productions.push(Vec::new());
        self.inclusions.push(Vec::new());
        self.holes.push(None);
        self.places.push(place.span());
        Ok(self.language.add_sort(roots, kind))
    }

    /// The class of the `n`th sort of the document is `n + 1`.
    pub(super) fn declare_sorts(&mut self, document: &Document<'_>, faults: &mut Vec<Fault>) {
        for sort in &document.sorts {
            let roots: Vec<_> =
                sort.roots.iter().map(|root| scan::plain_word(root.as_str())).collect();
            let class = match self.add_sort(roots.clone(), SortKind::Unnamed, sort.roots[0]) {
                Ok(class) => class,
                Err(fault) => return faults.push(fault),
            };
            for (root, place) in roots.into_iter().zip(&sort.roots) {
                if self.lexicon.roots.insert(root, class).is_some() {
                    let message =
                        format!("`{}` is the metavariable of another sort already", place.as_str());
                    faults.push(
                        place
                            .fault(message)
                            .help("choose another letter, or merge the two declarations"),
                    );
                }
            }
            if !sort.inherited.is_empty() {
                faults.push(
                    sort.roots[0].fault("there is no such sort to add to").help(
                        "a lone `…` stands for the productions in a file that this one extends",
                    ),
                );
            }
        }
        for (class, sort) in (1..).zip(&document.sorts) {
            match self.kind_of(class, sort) {
                Ok(kind) => self.language.sorts[class].kind = kind,
                Err(fault) => faults.push(fault),
            }
        }
        for (class, sort) in (1..).zip(&document.sorts) {
            let parent = |&class: &Class| match self.language.kind(class) {
                SortKind::Subset { of } | SortKind::Context { of, .. } => Some(of),
                _ => None,
            };
            if std::iter::successors(Some(class), parent).nth(MOST_CLASSES).is_some() {
                faults.push(
                    sort.roots[0].fault(format!(
                        "`{}` is declared in terms of itself",
                        sort.roots[0].as_str()
                    )),
                );
            }
        }
    }

    fn kind_of(&mut self, class: Class, sort: &SortText<'_>) -> Result<SortKind, Fault> {
        Ok(match sort.kind {
            SortTextKind::Name => SortKind::Name,
            SortTextKind::Integer => SortKind::Integer,
            SortTextKind::Natural => SortKind::Natural,
            SortTextKind::String => SortKind::Text,
            SortTextKind::Syntax => SortKind::Syntax,
            SortTextKind::Subset { of } => SortKind::Subset { of: self.class_of(of)? },
            SortTextKind::Context { of, hole } => {
                self.holes[class] = Some(self.class_of(hole.unwrap_or(of))?);
                SortKind::Context { id: self.language.contexts.add(), of: self.class_of(of)? }
            }
            SortTextKind::Map { key, value } => SortKind::Map {
                key: self.class_of(key)?,
                value: value.map(|it| self.class_of(it)).transpose()?,
            },
        })
    }

    pub fn class_of(&self, word: Text<'_>) -> Result<Class, Fault> {
        self.lexicon.class_of(&scan::plain_word(word.as_str())).ok_or_else(|| {
            let help = suggestion(word.as_str(), self.lexicon.roots.keys().map(String::as_str));
            let help = help.unwrap_or_else(|| {
                "declare its sort with `syntax`, `name` or `integer`".to_owned()
            });
            match word.is_empty() {
                true => word.fault("expected a metavariable"),
                false => word.fault(format!("`{}` is no metavariable", word.as_str())).help(help),
            }
        })
    }

    pub(super) fn add_aliases(&mut self, document: &Document<'_>, faults: &mut Vec<Fault>) {
        for (place, meaning) in &document.aliases {
            let (alias, symbol) = (place.spelling(), meaning.spelling());
            let elements = self.productions.iter().flatten().flat_map(|it| &it.elements);
            let is_taken = elements
                .chain(self.relations.iter().flat_map(|it| &it.elements))
                .any(|it| it.is(&alias));
            if !self.lexicon.has(&symbol) {
                faults.push(meaning.text.fault(format!("no production or form has `{symbol}`")));
            } else if is_taken
                || self.lexicon.class_of(&alias).is_some()
                || alias.contains(char::is_whitespace)
            {
                faults.push(place.text.fault(format!(
                    "`{alias}` cannot be another spelling: it has a space, or a meaning already"
                )));
            } else {
                self.lexicon.add_alias(&alias, &symbol);
                for suffix in ["*", "!"]
                    .into_iter()
                    .filter(|suffix| self.lexicon.has(&format!("{symbol}{suffix}")))
                    .collect::<Vec<_>>()
                {
                    self.lexicon
                        .add_alias(&format!("{alias}{suffix}"), &format!("{symbol}{suffix}"));
                }
            }
        }
    }
}
