//! Random terms of a class, whose variables are mostly bound.

use semoracle_kernel::deep;

use super::Generator;
use super::menus::{MenuId, PartPlan, Share, Situation};
use super::plan::Shape;
use crate::language::{Class, Part, RowItem, SortKind};
use crate::term::{Head, NOTHING, Term, head};

/// Labels, and names that nothing binds, mostly come from this many.
const FEW_NAMES: usize = 3;

impl<'a> Generator<'a, '_, '_> {
    /// A term of about `size` nodes. A class is a menu too.
    pub fn term(&mut self, menu: MenuId, size: usize) -> Term<'a> {
        let class = self.plan.menus[menu].class;
        if let Some(guest) = self.take_guest(class, size as isize) {
            return guest;
        }
        let Some(way) = self.choose_way(menu, size) else { return &NOTHING };
        let parts = &self.plan.menus[menu].parts[way];
        // Whatever demands a record or an object is about to look into it.
        let is_demanded = menu != class;
        let size = if is_demanded && parts.iter().any(|part| part.is_sequence) {
            size.max(3)
        } else {
            size
        };
        match self.plan.shapes[class][way].shape {
            Shape::Name(sort) => self.name(sort),
            Shape::Integer { is_natural } => self.integer(is_natural),
            Shape::Text => self.solver.terms.text(self.choices.pick(&self.plan.texts)),
            Shape::Literal(atom) => self.solver.terms.atom(atom),
            Shape::Map { key, value } => self.map(key, value, size),
            Shape::Form(head, _) if parts.is_empty() => self.solver.terms.constant(head),
            Shape::Form(head, index) if size < 48 => self.form(head, index, parts, size),
            Shape::Form(head, index) => deep(|| self.form(head, index, parts, size)),
        }
    }

    #[inline]
    fn name(&mut self, sort: Class) -> Term<'a> {
        if self.is_binding { self.binder_name(sort) } else { self.used_name(sort) }
    }

    #[inline]
    fn choose_way(&mut self, id: MenuId, size: usize) -> Option<usize> {
        let menu = &self.plan.menus[id];
        let ways = &self.plan.shapes[menu.class];
        if ways.len() <= 1 {
            return ways.first().map(|_| 0);
        }
        let mut in_scope = 0;
        for (place, &sort) in menu.scoped.iter().enumerate() {
            let has_name = self.is_binding
                || self.model.language.tables.bound >> sort & 1 == 1
                    && self.scope.iter().any(|it| it.is_in(sort))
                || self.keys.iter().any(|it| it.is_in(sort));
            in_scope |= usize::from(has_name) << place;
        }
        match self.plan.weights(
            id,
            self.flavour,
            Situation { size: size.max(1), in_scope, is_open: self.is_open },
        ) {
            // Nothing fits, so take what is smallest, and closed if that can be.
            [] => (0..ways.len()).min_by_key(|&way| (ways[way].least_closed, ways[way].least)),
            weights => Some(self.choices.weighted(weights) as usize),
        }
    }

    fn form(&mut self, head: Head, index: usize, plans: &'a [PartPlan], size: usize) -> Term<'a> {
        let wanted = &self.solver.terms.language.productions[head as usize][index].parts;
        let parts = self.solver.terms.lab.filled(wanted.len(), &NOTHING);
        let mut left = size.saturating_sub(1);
        for plan in plans {
            let (scope, was_binding) = (self.scope.len(), self.is_binding);
            self.is_binding |= plan.is_binder;
            if plan.within != 0 {
                self.enter_scope(head, plan.within, parts);
            }
            let share = match plan.share {
                Share::Name | Share::Leaf => 0,
                Share::Minor => self.minor_size(size),
                Share::Major(1) => left,
                Share::Major(count) => {
                    (1 + self.choices.below((2 * left / count).max(2) - 1)).min(left)
                }
            };
            parts[plan.at] = match wanted[plan.at] {
                Part::One(sort) if plan.share == Share::Name => self.name(sort),
                Part::One(_) => self.term(plan.menu, share),
                Part::Many(class) => self.row(&[RowItem { class, is_repeated: true }], share),
                Part::Row(ref row) => self.row(row, share),
            };
            self.scope.truncate(scope);
            self.is_binding = was_binding;
            if share > 0 {
                left = left.saturating_sub(parts[plan.at].size as usize);
            }
        }
        self.solver.terms.form_of(head, parts)
    }

    /// Adds the names of these binders of a form to the scope.
    pub(super) fn enter_scope(&mut self, head: Head, binders: u32, parts: &[Term<'a>]) {
        let form = &self.solver.terms.language.forms[head as usize];
        for cell in &form.cells {
            let Some(binder) = cell.binds.filter(|binder| binders >> binder & 1 == 1) else {
                continue;
            };
            match (cell.column, self.solver.resolve(parts[cell.part])) {
                (None, name) if name.head == head::NAME => self.scope.push(name),
                (None, names) => {
                    self.scope.extend(crate::terms::names_in(names, form.binders[binder]))
                }
                (Some(column), items) => {
                    let names = items.parts().iter().filter_map(|item| item.parts().get(column));
                    self.scope.extend(names.filter(|name| name.head == head::NAME));
                }
            }
        }
    }

    /// The size of a part that is no branch, such as a type in a term.
    pub(super) fn minor_size(&mut self, whole: usize) -> usize {
        self.choices.weighted(&[(12, 1), (2, 2), (5, 3), (2, 5), (1, 7.max(whole / 4))])
    }

    pub(super) fn length(&mut self, size: usize) -> usize {
        let length = self.choices.weighted(&[(1, 0), (4, 1), (7, 2), (5, 3), (1, 4 + size / 8)]);
        length.min(size.max(usize::from(self.is_binding) * 2))
    }

    fn row(&mut self, row: &[RowItem], size: usize) -> Term<'a> {
        let mut classes = self.solver.terms.lab.vec();
        for item in row {
            let count = if item.is_repeated { self.length(size / row.len()) } else { 1 };
            classes.extend(std::iter::repeat_n(item.class, count));
        }
        let items = self.solver.terms.lab.filled(classes.len(), &NOTHING);
        let (scope, mut left) = (self.scope.len(), size);
        for (index, item) in items.iter_mut().enumerate() {
            self.next_label = Some(index);
            *item = self.term(classes[index], (left / (classes.len() - index)).max(1));
            left = left.saturating_sub(item.size as usize);
            // So that the next binder of the row takes another name.
            self.scope
                .extend(Some(*item).filter(|item| self.is_binding && item.head == head::NAME));
        }
        self.scope.truncate(scope);
        self.next_label = None;
        self.solver.terms.sequence_of(items)
    }

    pub(super) fn nested_sequence(&mut self, class: Class, depth: usize, size: usize) -> Term<'a> {
        if depth == 0 {
            return self.term(class, size);
        }
        let length = self.length(size);
        let items: Vec<_> =
            (0..length).map(|_| self.nested_sequence(class, depth - 1, size / length)).collect();
        self.solver.terms.sequence(&items)
    }

    /// The keys come first, so that values can refer to any of them.
    fn map(&mut self, key: Class, value: Option<Class>, size: usize) -> Term<'a> {
        let length = self.length(size);
        let language = self.solver.terms.language;
        let mut keys = Vec::new();
        for index in 0..length {
            let new =
                match language.tables.names[key].get(index).filter(|_| !self.choices.chance(15)) {
                    Some(name) => name,
                    None => self.term(key, 1),
                };
            self.keys.extend(Some(new).filter(|new| new.head == head::NAME));
            keys.push(new);
        }
        let mut entry = |key| {
            (key, value.map_or(&NOTHING, |class| self.term(class, (size / length).max(2) - 1)))
        };
        let entries: Vec<_> = keys.into_iter().map(&mut entry).collect();
        self.solver.terms.map_of(entries)
    }

    /// Mostly one that hides no other, but not always: capture needs that.
    pub(super) fn binder_name(&mut self, sort: Class) -> Term<'a> {
        let names = &self.solver.terms.language.tables.names[sort];
        let is_unused = |name: &Term<'a>| {
            !self.scope.iter().chain(&self.keys).any(|used| used.name() == name.name())
        };
        let invited =
            self.guest.iter().flat_map(|(_, names)| names).copied().filter(|name| name.is_in(sort));
        let unused = invited.chain(names).find(is_unused);
        if self.scope.is_empty() && self.keys.is_empty() && !self.is_open
            || !self.choices.chance(12)
        {
            let numbered = || {
                Some(
                    self.solver
                        .terms
                        .name(names[0].name()?.numbered(self.scope.len() as u32 + 100)),
                )
            };
            return unused.or_else(numbered).unwrap_or(&names[0]);
        }
        &names[self.choices.below(FEW_NAMES)]
    }

    pub(super) fn used_name(&mut self, sort: Class) -> Term<'a> {
        let language = self.solver.terms.language;
        let names = &language.tables.names[sort];
        let bound = || self.scope.iter().rev().chain(&self.keys).filter(|name| name.is_in(sort));
        let count = bound().count();
        let needs_scope = (language.tables.bound | language.allocated) >> sort & 1 == 1;
        if count > 0 && !((self.is_open || !needs_scope) && self.choices.chance(20)) {
            let index = self.choices.below(count);
            return bound().nth(index).map_or(&names[0], |name| name);
        }
        match self.next_label.take().filter(|_| !self.choices.chance(10)) {
            Some(index) => names.get(index).unwrap_or_else(|| {
                names[0].name().map_or(&names[0], |first| {
                    self.solver.terms.name(first.numbered(index as u32 + 1))
                })
            }),
            None => {
                &names[self.choices.weighted(&[
                    (14, 0),
                    (5, 1),
                    (2, 2),
                    (u32::from(self.is_open), 4),
                ])]
            }
        }
    }

    fn integer(&mut self, is_natural: bool) -> Term<'a> {
        #[derive(Clone, Copy)]
        enum Kind {
            Small,
            Negative,
            Mentioned,
            Large,
        }
        let mentioned = &self.plan.integers;
        let kinds = [
            (40, Kind::Small),
            (4, Kind::Negative),
            (mentioned.len().min(4) as u32, Kind::Mentioned),
            (3, Kind::Large),
        ];
        let number = match self.choices.weighted(&kinds) {
            Kind::Small => self.choices.weighted(&[(3, 0), (7, 1), (3, 2), (1, 3)]),
            Kind::Negative => -1 - self.choices.below(3) as i64,
            Kind::Mentioned => {
                self.choices.pick(mentioned).saturating_add(self.choices.pick(&[0, 1, -1]))
            }
            Kind::Large => self.choices.spread(4, 1_024) as i64,
        };
        self.solver.terms.integer(if is_natural { number.saturating_abs() } else { number })
    }

    /// Gives each unknown in `term` a value from the grammar, and says whether they all fit.
    pub fn fill(&mut self, term: Term<'a>, size: Option<usize>) -> bool {
        let term = self.solver.walk(term);
        if !term.is_open() {
            return true;
        }
        if term.head == head::UNKNOWN {
            let (class, is_sequence) = self.solver.range_of(term);
            return (0..8).any(|attempt| {
                // A name that does not fit is mostly one that must differ from the usual few.
                self.next_label = self.next_label.or((attempt > 0).then_some(attempt));
                let trail = self.solver.trail();
                let size = size.unwrap_or_else(|| self.minor_size(0));
                let value = match self.solver.terms.language.kind(class) {
                    SortKind::Name if !is_sequence => self.used_name(class),
                    _ => self.nested_sequence(class, usize::from(is_sequence), size),
                };
                let fits = self.solver.unify(term, value);
                if !fits {
                    self.solver.undo(trail);
                }
                fits
            });
        }
        let size = size
            .map(|size| size.div_ceil(term.parts().iter().filter(|part| part.is_open()).count()));
        let cells = &self.solver.terms.language.forms[term.head as usize].cells;
        term.parts().iter().enumerate().all(|(at, part)| {
            let scope = self.scope.len();
            for cell in cells.iter().filter(|cell| cell.part == at) {
                self.enter_scope(term.head, cell.within, term.parts());
            }
            if term.head == head::SEQUENCE {
                self.next_label = Some(at);
            }
            let fits = self.solver.has_work_left() && deep(|| self.fill(part, size));
            self.scope.truncate(scope);
            fits
        })
    }
}
