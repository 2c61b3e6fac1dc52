//! Random terms of a class, whose variables are mostly bound.

use semoracle_kernel::deep;

use super::Generator;
use super::plan::{ENDLESS, Shape, Wanted, Way};
use crate::language::{Class, Part, RowItem, SortKind};
use crate::term::{Head, NOTHING, Term, head};

/// Labels, and names that nothing binds, mostly come from this many.
const FEW_NAMES: usize = 3;

/// Ways past this many are chosen among in a second draw.
const WAYS_AT_ONCE: usize = 32;

impl<'a> Generator<'a, '_, '_> {
    /// A term of about `size` nodes.
    pub fn term(&mut self, class: Class, size: usize) -> Term<'a> {
        self.term_like(class, size, None)
    }

    fn term_like(&mut self, class: Class, size: usize, head: Option<Head>) -> Term<'a> {
        if let Some(guest) = self.take_guest(class, size as isize) {
            return guest;
        }
        let ways = &self.plan.shapes[class];
        let wanted = head.and_then(|head| {
            ways.iter().find(|way| {
                matches!(way.shape, Shape::Form(own, _) if own == head) && way.least <= size
            })
        });
        let Some(way) = wanted.or_else(|| self.choose_way(ways, size)) else { return &NOTHING };
        match way.shape {
            Shape::Name(sort) if self.is_binding => self.binder_name(sort),
            Shape::Name(sort) => self.used_name(sort),
            Shape::Integer { is_natural } => self.integer(is_natural),
            Shape::Text => self.solver.terms.text(self.choices.pick(&self.plan.texts)),
            Shape::Literal(atom) => self.solver.terms.atom(atom),
            Shape::Map { key, value } => self.map(key, value, size),
            Shape::Form(head, index) if size < 48 => self.form(class, head, index, size),
            Shape::Form(head, index) => deep(|| self.form(class, head, index, size)),
        }
    }

    fn has_name(&self, sort: Class) -> bool {
        self.is_binding || self.scope.iter().rev().chain(&self.keys).any(|name| name.is_in(sort))
    }

    fn choose_way(&mut self, mut ways: &'a [Way], size: usize) -> Option<&'a Way> {
        let all = ways;
        if ways.len() <= 1 {
            return ways.first();
        }
        if ways.len() > WAYS_AT_ONCE && size > 1 {
            ways = &ways[self.choices.below(ways.len() - WAYS_AT_ONCE + 1)..];
        }
        let is_closed = !self.is_open && self.scope.is_empty() && self.keys.is_empty();
        let mut weights = [(0, 0); WAYS_AT_ONCE];
        let mut total = 0;
        for ((index, way), weight) in ways.iter().enumerate().zip(&mut weights) {
            let plain = match way.shape {
                Shape::Name(sort) if way.least_closed == ENDLESS => match self.has_name(sort) {
                    true if size <= 2 => 48,
                    true => 1,
                    false => u32::from(self.is_open && size <= 2) * 4,
                },
                _ if size < if is_closed { way.least_closed } else { way.least } => 0,
                _ if way.branches == 0 && size > way.least + 1 => 1,
                _ if size > 4 => 8 + 8 * way.branches.min(2) as u32,
                _ => 12,
            };
            *weight = (self.flavoured(plain, index), index as u8);
            total += plain;
        }
        if total == 0 {
            // Nothing fits, so take what is smallest, and closed if that can be.
            return all.iter().min_by_key(|way| (way.least_closed, way.least));
        }
        Some(&ways[usize::from(self.choices.weighted(&weights[..ways.len().min(WAYS_AT_ONCE)]))])
    }

    fn form(&mut self, class: Class, head: Head, index: usize, size: usize) -> Term<'a> {
        let language = self.solver.terms.language;
        let wanted = &language.productions[head as usize][index].parts;
        if wanted.is_empty() {
            return self.solver.terms.constant(head);
        }
        let cells = &language.forms[head as usize].cells;
        let parts = self.solver.terms.lab.filled(wanted.len(), &NOTHING);
        let is_branch = |part: &Part| match part {
            Part::One(own) | Part::Many(own) => self.plan.is_branch(*own, class),
            Part::Row(_) => true,
        };
        let can_grow =
            |part: &Part| !matches!(part, Part::One(own) if self.plan.contains[*own] == 0);
        let has_branch = wanted.iter().any(is_branch);
        let growing = wanted
            .iter()
            .enumerate()
            .filter(|(_, part)| if has_branch { is_branch(part) } else { can_grow(part) });
        let mut growing = growing.fold(0u64, |bits, (at, _)| bits | 1 << at);
        let mut left = size.saturating_sub(1);
        let binds = |at: usize| cells.iter().any(|cell| cell.part == at && cell.binds.is_some());
        let binders = (0..wanted.len()).filter(|&at| binds(at));
        for at in binders.chain((0..wanted.len()).filter(|&at| !binds(at))) {
            let share = match growing.count_ones() as usize {
                _ if growing >> at & 1 == 0 && can_grow(&wanted[at]) => self.minor_size(size),
                _ if growing >> at & 1 == 0 => 0,
                1 => left,
                count => (1 + self.choices.below((2 * left / count).max(2) - 1)).min(left),
            };
            growing &= !(1 << at);
            let (scope, was_binding) = (self.scope.len(), self.is_binding);
            for cell in cells.iter().filter(|cell| cell.part == at) {
                self.is_binding |= cell.binds.is_some() && cell.column.is_none();
                self.enter_scope(head, cell.within, parts);
            }
            parts[at] = self.part(&wanted[at], share, self.plan.wanted[head as usize].get(at));
            self.scope.truncate(scope);
            self.is_binding = was_binding;
            if share > 0 {
                left = left.saturating_sub(parts[at].size as usize);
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

    fn part(&mut self, part: &Part, size: usize, wanted: Option<&Vec<Wanted>>) -> Term<'a> {
        match *part {
            Part::One(class) => self.one_part(class, size, wanted.map_or(&[], |wanted| wanted)),
            Part::Many(class) => self.row(&[RowItem { class, is_repeated: true }], size),
            Part::Row(ref row) => self.row(row, size),
        }
    }

    /// Now and then it is what a rule of evaluation looks for, which makes a redex.
    fn one_part(&mut self, class: Class, size: usize, wanted: &[Wanted]) -> Term<'a> {
        let language = self.solver.terms.language;
        if language.kind(class) == SortKind::Name {
            return if self.is_binding { self.binder_name(class) } else { self.used_name(class) };
        }
        let is_plain = |wanted: &Wanted| *wanted == Wanted::Class(class);
        if wanted.iter().all(is_plain) || !self.choices.chance(40) {
            return self.term(class, size);
        }
        match self.choices.pick(wanted) {
            Wanted::Head(head) => self.term_like(class, size, Some(head)),
            Wanted::Class(narrower)
                if language.is_within(narrower, class)
                    && self.plan.least(narrower, true) <= size =>
            {
                self.term(narrower, size)
            }
            Wanted::Class(_) => self.term(class, size),
        }
    }

    pub(super) fn length(&mut self, size: usize) -> usize {
        let length = self.choices.weighted(&[(2, 0), (4, 1), (6, 2), (5, 3), (1, 4 + size / 8)]);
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
                    (12, 0),
                    (6, 1),
                    (3, 2),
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
            (24, Kind::Small),
            (4, Kind::Negative),
            (mentioned.len().min(4) as u32, Kind::Mentioned),
            (3, Kind::Large),
        ];
        let number = match self.choices.weighted(&kinds) {
            Kind::Small => self.choices.below(4) as i64,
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
            return (0..4).any(|_| {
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
