//! Which classes a term is in, and which classes have all the terms of another.

use super::{ANYTHING, Class, Classes, Language, Part, Production, RowItem, SortKind, members};
use crate::model::Atom;
use crate::term::{Head, Term};

impl Language {
    /// The classes of a node with this head and these parts.
    #[inline]
    pub(crate) fn classes_of(&self, head: Head, parts: &[Term<'_>]) -> Classes {
        Language::classes_by(&self.productions[head as usize], parts)
    }

    /// The same, where no part has a hole, so that no production of a context can fit.
    #[inline(always)]
    pub(crate) fn classes_of_whole(&self, head: Head, parts: &[Term<'_>]) -> Classes {
        Language::classes_by(&self.tables.whole_productions[head as usize], parts)
    }

    #[inline(always)]
    fn classes_by(productions: &[Production], parts: &[Term<'_>]) -> Classes {
        let mut classes = 1 << ANYTHING;
        for production in productions {
            if production.parts.iter().zip(parts).all(|(part, term)| part.admits(term)) {
                classes |= production.classes;
            }
        }
        classes
    }

    pub fn supersets(&self, class: Class) -> Classes {
        self.tables.supersets[class]
    }

    pub fn is_within(&self, class: Class, other: Class) -> bool {
        self.supersets(class) >> other & 1 == 1
    }

    /// Whether the classes may have a term in common.
    pub fn may_overlap(&self, left: Class, right: Class) -> bool {
        self.tables.overlaps[left] >> right & 1 == 1
    }

    /// Whether two sorts have more in common than one constant, such as `unit`, or one sort of names.
    pub fn share_much(&self, left: Class, right: Class) -> bool {
        let is_shared = |head: &Head| {
            let overlaps = |one| {
                self.ways(right, *head)
                    .any(|other| self.can_meet(one, other, &self.tables.overlaps))
            };
            *head >= crate::term::head::FIRST_FORM && self.ways(left, *head).any(overlaps)
        };
        let forms = (0..self.forms.len() as Head).filter(is_shared).count();
        let is_name = |class: &Class| self.kind(*class) == SortKind::Name;
        let names = members(self.included(left) & self.included(right)).filter(is_name).count();
        forms + names > 1 || self.has_integers(left) && self.has_integers(right)
    }

    /// The subsets in a production count as their sorts, as they may have no patterns yet.
    fn can_meet(&self, one: &Production, other: &Production, overlaps: &[Classes]) -> bool {
        one.parts.iter().zip(&other.parts).all(|parts| match parts {
            (Part::One(one), Part::One(other)) => {
                overlaps[self.carrier(*one)] >> self.carrier(*other) & 1 == 1
            }
            _ => true,
        })
    }

    fn all_overlaps(&self) -> Vec<Classes> {
        let tables = &self.tables;
        let mut overlaps = vec![0; self.sorts.len()];
        let meet = |overlaps: &mut Vec<Classes>, one: Classes, other: Classes| {
            for class in members(one) {
                overlaps[class] |= other;
            }
        };
        let literals = tables.literals.iter().map(|&(atom, _)| self.atom(atom).classes);
        for together in tables
            .declared
            .iter()
            .copied()
            .chain(literals)
            .chain([tables.integers | tables.naturals, tables.texts])
        {
            meet(&mut overlaps, together, together);
        }
        loop {
            let before = overlaps.clone();
            for alike in &self.productions {
                for one in alike {
                    let others = alike.iter().filter(|other| self.can_meet(one, other, &before));
                    meet(
                        &mut overlaps,
                        one.classes,
                        others.fold(0, |all, other| all | other.classes),
                    );
                }
            }
            if overlaps == before {
                return overlaps;
            }
        }
    }

    /// How many terms the class has, if they are all constants.
    pub(crate) fn constants_only(&self, class: Class) -> Option<usize> {
        let included = self.included(class);
        let is_plain = |one| matches!(self.kind(one), SortKind::Syntax | SortKind::Subset { .. });
        let own = self
            .productions
            .iter()
            .filter_map(|all| all.iter().find(|it| included >> it.owner & 1 == 1));
        let literals: usize = members(included).map(|one| self.sorts[one].literals.len()).sum();
        (members(included).all(is_plain) && own.clone().all(|it| it.parts.is_empty()))
            .then(|| own.count() + literals)
    }

    /// Whether the class has some integer.
    pub fn has_integers(&self, class: Class) -> bool {
        let is_in = |classes: Classes| classes >> class & 1 == 1;
        is_in(self.tables.integers | self.tables.naturals)
            || self
                .tables
                .literals
                .iter()
                .any(|&(atom, classes)| matches!(atom, Atom::Integer(_)) && is_in(classes))
    }

    /// The class, and those that it includes unwrapped.
    pub fn included(&self, class: Class) -> Classes {
        let mut included: Classes = 1 << class;
        loop {
            let more = members(included).flat_map(|one| &self.sorts[one].includes);
            let wider = more.fold(included, |sum, one| sum | 1 << one);
            if wider == std::mem::replace(&mut included, wider) {
                return included;
            }
        }
    }

    /// The productions by which a node with this head can be in `class`.
    pub(crate) fn ways(&self, class: Class, head: Head) -> impl Iterator<Item = &Production> {
        self.productions[head as usize].iter().filter(move |one| one.classes >> class & 1 == 1)
    }

    pub(super) fn close_classes(&mut self) {
        let declared = self.declared_supersets();
        for production in self.productions.iter_mut().flatten() {
            production.classes = declared[production.owner];
        }
        let is_whole = |production: &&Production| self.with_holes >> production.owner & 1 == 0;
        self.tables.whole_productions = self
            .productions
            .iter()
            .map(|all| all.iter().filter(is_whole).cloned().collect())
            .collect();
        let of_kind = |kind| {
            let sorts = self.sorts.iter().zip(&declared).filter(|(sort, _)| sort.kind == kind);
            sorts.fold(0, |sum, (_, classes)| sum | classes)
        };
        self.tables.integers = of_kind(SortKind::Integer);
        self.tables.naturals = of_kind(SortKind::Natural);
        self.tables.texts = of_kind(SortKind::Text);
        let mut literals: Vec<(Atom, Classes)> = Vec::new();
        for (sort, classes) in self.sorts.iter().zip(&declared) {
            for &atom in &sort.literals {
                match literals.iter_mut().find(|(known, _)| *known == atom) {
                    Some((_, known)) => *known |= classes,
                    None => literals.push((atom, *classes)),
                }
            }
        }
        self.tables.literals = literals;
        let carriers = (0..self.sorts.len()).filter(|&class| {
            !matches!(self.kind(class), SortKind::Subset { .. } | SortKind::Unnamed)
        });
        self.tables.carriers = carriers.fold(0, |sum, class| sum | 1 << class);
        self.tables.declared = declared;
        self.tables.supersets = self.all_supersets();
        self.tables.overlaps = self.all_overlaps();
    }

    fn declared_supersets(&self) -> Vec<Classes> {
        let mut sets: Vec<Classes> =
            (0..self.sorts.len()).map(|class| 1 << class | 1 << ANYTHING).collect();
        for (class, sort) in self.sorts.iter().enumerate() {
            for &included in &sort.includes {
                sets[included] |= 1 << class;
            }
            if let SortKind::Subset { of } = sort.kind {
                sets[class] |= 1 << of;
            }
        }
        for middle in 0..sets.len() {
            let above = sets[middle];
            for set in sets.iter_mut().filter(|set| **set >> middle & 1 == 1) {
                *set |= above;
            }
        }
        sets
    }

    /// Assumes that each class is within every other, and drops what a term contradicts.
    fn all_supersets(&self) -> Vec<Classes> {
        let tables = &self.tables;
        let all = Classes::MAX >> (super::MOST_CLASSES - self.sorts.len());
        let mut sets = vec![all; self.sorts.len()];
        let narrow = |sets: &mut Vec<Classes>, classes: Classes, to: Classes| {
            for class in members(classes) {
                sets[class] &= to | tables.declared[class];
            }
        };
        for (class, sort) in self.sorts.iter().enumerate() {
            let own = tables.declared[class];
            match sort.kind {
                SortKind::Name => narrow(&mut sets, own, own),
                SortKind::Integer => narrow(&mut sets, own, tables.integers),
                SortKind::Natural => narrow(&mut sets, own, tables.integers | tables.naturals),
                SortKind::Text => narrow(&mut sets, own, tables.texts),
                _ => {}
            }
            for &atom in &sort.literals {
                narrow(&mut sets, own, self.atom(atom).classes);
            }
        }
        sets[ANYTHING] = 1 << ANYTHING;
        loop {
            let before = sets.clone();
            for alike in &self.productions {
                for production in alike {
                    let covering = alike.iter().filter(|other| {
                        let mut pairs = production.parts.iter().zip(&other.parts);
                        pairs.all(|(own, other)| own.is_within(other, &before))
                    });
                    let covered = covering.fold(0, |sum, other| sum | other.classes);
                    narrow(&mut sets, production.classes, covered);
                }
            }
            if sets == before {
                return sets;
            }
        }
    }
}

impl Part {
    #[inline(always)]
    pub(crate) fn admits(&self, term: Term<'_>) -> bool {
        match self {
            Part::One(class) | Part::Many(class) => term.is_in(*class),
            Part::Row(row) => fits_row(row, term.parts()),
        }
    }

    /// The classes that it, or each of its items, is sure to be in.
    pub(crate) fn sure_classes(&self, supersets: &[Classes]) -> Classes {
        match self {
            Part::One(class) | Part::Many(class) => supersets[*class],
            Part::Row(row) => {
                row.iter().fold(Classes::MAX, |sum, item| sum & supersets[item.class])
            }
        }
    }

    fn is_within(&self, other: &Part, supersets: &[Classes]) -> bool {
        match other {
            Part::One(class) | Part::Many(class) => self.sure_classes(supersets) >> class & 1 == 1,
            Part::Row(_) => self == other,
        }
    }
}

impl Language {
    pub(crate) fn sure_classes(&self, part: &Part) -> Classes {
        part.sure_classes(&self.tables.supersets)
    }
}

/// Follows all ways through `row` at once. Bit `i` of a state says that `i` items of it are done.
pub(crate) fn fits_row(row: &[RowItem], terms: &[Term<'_>]) -> bool {
    let skip_repeats = |mut state: u128| {
        for (index, item) in row.iter().enumerate() {
            state |= (state >> index & u128::from(item.is_repeated)) << (index + 1);
        }
        state
    };
    let mut state = skip_repeats(1);
    for term in terms {
        let mut next = 0;
        for (index, item) in row.iter().enumerate() {
            if state >> index & 1 == 1 && term.is_in(item.class) {
                next |= 1 << (index + usize::from(!item.is_repeated));
            }
        }
        state = skip_repeats(next);
    }
    state >> row.len() & 1 == 1
}
