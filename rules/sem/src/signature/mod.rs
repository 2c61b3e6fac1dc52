//! How the terms and judgments of a rule file are written.

mod binders;
mod forms;
mod relations;
mod sorts;
mod suspects;

use semoracle_rules::language::{Class, Language, SortKind, members};
use semoracle_rules::model::{Fault, Place, Span, Stepping};
use semoracle_rules::term::Head;

use crate::document::Document;
use crate::text::lexer::Lexicon;

pub struct Signature {
    pub lexicon: Lexicon,
    /// Its subsets and contexts have no patterns yet.
    pub language: Language,
    /// By class: its own productions, and where it is declared.
    pub productions: Vec<Vec<Production>>,
    pub places: Vec<Span>,
    /// By class: the sorts that it includes, each with its level.
    pub inclusions: Vec<Vec<(Class, usize)>>,
    /// By class: the sort that the hole of a context is written as.
    pub holes: Vec<Option<Class>>,
    pub relations: Vec<RelationForm>,
}

/// One word, symbol or place of a production or a form.
#[derive(Clone, Debug, PartialEq)]
pub struct Element {
    pub kind: ElementKind,
    pub has_space_before: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ElementKind {
    Fixed(String),
    /// With its metavariable.
    One(Class, String),
    Many(Class, String, Option<Separator>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Separator {
    pub symbol: String,
    pub has_space_before: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Grouping {
    #[default]
    Unmarked,
    Left,
    Right,
}

#[derive(Clone, Debug)]
pub struct Production {
    pub head: Head,
    pub elements: Vec<Element>,
    pub level: usize,
    pub grouping: Grouping,
    pub text: String,
    pub span: Span,
}

pub struct RelationForm {
    pub name: String,
    pub elements: Vec<Element>,
    /// The last is the result, if it is a function.
    pub places: Vec<Place>,
    pub is_function: bool,
    pub grouping: Grouping,
    /// How it is repeated, and which element is its arrow.
    pub stepping: Option<(Stepping, usize)>,
}

/// A production as one of a sort, which may have it by inclusion.
#[derive(Clone, Copy)]
pub struct Reading<'s> {
    pub production: &'s Production,
    pub owner: Class,
    pub level: usize,
    pub grouping: Grouping,
    /// Whether it starts, or ends, with a term of the sort, so that levels decide what that is.
    pub is_left_open: bool,
    pub is_right_open: bool,
}

/// The loosest levels that may be open to the left, and to the right, of a term: one more than each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bounds {
    pub left: usize,
    pub right: usize,
}

impl Bounds {
    pub const NONE: Bounds = Bounds { left: usize::MAX, right: usize::MAX };
}

impl Element {
    pub fn class(&self) -> Option<Class> {
        match self.kind {
            ElementKind::Fixed(_) => None,
            ElementKind::One(class, _) | ElementKind::Many(class, ..) => Some(class),
        }
    }

    pub fn is(&self, symbol: &str) -> bool {
        matches!(&self.kind, ElementKind::Fixed(own) if own == symbol)
    }
}

impl Reading<'_> {
    pub fn fits(&self, bounds: Bounds) -> bool {
        (!self.is_left_open || self.level < bounds.left)
            && (!self.is_right_open || self.level < bounds.right)
    }
}

impl Signature {
    /// Adds to `faults` what is wrong, and to `warnings` what is suspect.
    pub fn of(
        document: &Document<'_>,
        faults: &mut Vec<Fault>,
        warnings: &mut Vec<Fault>,
    ) -> Option<Signature> {
        let mut signature = Signature {
            lexicon: Lexicon::new(),
            language: Language::default(),
            productions: vec![Vec::new()],
            places: vec![Span::default()],
            inclusions: vec![Vec::new()],
            holes: vec![None],
            relations: Vec::new(),
        };
        signature.declare_sorts(document, faults);
        if !faults.is_empty() {
            return None;
        }
        let forms = signature.add_productions(document, faults);
        for (relation, form) in document.relations.iter().zip(forms) {
            faults.extend(form.and_then(|form| signature.add_relation(relation, form)).err());
        }
        signature.add_closures();
        signature.add_aliases(document, faults);
        warnings.extend(suspects::misspelt_metavariables(&signature, document));
        faults.is_empty().then(|| {
            signature.language.keywords = signature.lexicon.keywords.clone();
            signature.language.close();
            signature
        })
    }

    /// Whether terms can be written as ones of this class, and not only as ones of its carrier.
    pub fn is_sort(&self, class: Class) -> bool {
        !matches!(
            self.language.kind(class),
            SortKind::Subset { .. } | SortKind::Context { .. } | SortKind::Unnamed
        )
    }

    pub fn sorts(&self) -> impl Iterator<Item = Class> + Clone {
        (0..self.productions.len()).filter(|&class| self.is_sort(class))
    }

    /// The sort, and the sorts whose terms it has unwrapped.
    pub fn included(&self, sort: Class) -> Vec<Class> {
        let mut all = vec![sort];
        let mut next = 0;
        while let Some(&one) = all.get(next) {
            let carriers =
                members(self.language.included(one)).map(|class| self.language.carrier(class));
            let new: Vec<_> = carriers.filter(|class| !all.contains(class)).collect();
            all.extend(new);
            next += 1;
        }
        all
    }

    /// The productions of a sort, and of those that it includes.
    pub fn readings(&self, sort: Class) -> Vec<Reading<'_>> {
        let is_own = |element: Option<&Element>| {
            matches!(element.map(|it| &it.kind), Some(ElementKind::One(class, _)) if self.language.carrier(*class) == sort
                && !matches!(self.language.kind(*class), SortKind::Context { .. }))
        };
        let own_levels = self.productions[sort]
            .iter()
            .map(|it| it.level)
            .chain(self.inclusions[sort].iter().map(|it| it.1));
        let loosest = own_levels.max().unwrap_or(0) + 1;
        let mut readings = Vec::new();
        for owner in self.included(sort) {
            let ways = self.inclusions[sort]
                .iter()
                .filter(|it| self.included(self.language.carrier(it.0)).contains(&owner));
            // The first level is where atoms go, so a binder that is included there reaches as far as it can.
            let included_at =
                ways.map(|it| it.1).next().filter(|&level| level > 0).unwrap_or(loosest);
            readings.extend(self.productions[owner].iter().map(|production| Reading {
                production,
                owner,
                level: if owner == sort { production.level } else { included_at },
                grouping: production.grouping,
                is_left_open: is_own(production.elements.first()),
                is_right_open: is_own(production.elements.last()),
            }));
        }
        readings
    }

    /// The bounds of the element at `index` of a reading that is within `outer`. Where a level has
    /// no mark, a parser allows either grouping and a printer neither.
    pub fn bounds_within(
        &self,
        reading: &Reading<'_>,
        index: usize,
        outer: Bounds,
        is_printing: bool,
    ) -> Bounds {
        let elements = &reading.production.elements;
        let ElementKind::One(class, _) = elements[index].kind else { return Bounds::NONE };
        let (is_first, is_last) = (index == 0, index == elements.len() - 1);
        let (level, outer) = match () {
            () if is_first && reading.is_left_open || is_last && reading.is_right_open => {
                (reading.level, outer)
            }
            () if self.language.carrier(class) == reading.owner => {
                (reading.production.level, Bounds::NONE)
            }
            () => return Bounds::NONE,
        };
        let bound = |side| {
            let is_free =
                reading.grouping == side || reading.grouping == Grouping::Unmarked && !is_printing;
            level + usize::from(is_free)
        };
        match (is_first, is_last) {
            (true, _) => Bounds { left: outer.left, right: bound(Grouping::Left) },
            (_, true) if is_printing => {
                Bounds { left: bound(Grouping::Right), right: outer.right.min(level + 1) }
            }
            (_, true) => Bounds { left: bound(Grouping::Right), right: outer.right },
            _ => Bounds::NONE,
        }
    }
}
