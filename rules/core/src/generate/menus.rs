//! The weights of the ways to make a term, and how each form shares out its size. They are worked out
//! once, as a generator asks for them at every node.

use std::sync::OnceLock;

use super::demands::{Behaviour, Fit, Kind};
use super::plan::{ENDLESS, Plan, Shape, Way, classes_in};
use crate::language::{Class, Language, Part, SortKind};

pub const FLAVOURS: usize = 8;

/// Sizes from this one on have the same weights.
const LARGE: usize = 8;

/// So many sorts of names in one class are told apart by whether any is in scope.
const SCOPED_SORTS: usize = 2;

pub type MenuId = usize;

/// Each with the number of its way.
type Weights = Vec<(u32, u32)>;

/// The terms of a class that should come to some kinds of value. The first menus are the classes,
/// with no such demand.
pub struct Menu {
    pub class: Class,
    kinds: Vec<Kind>,
    /// The sorts of names that it has, and that want binding.
    pub scoped: Vec<Class>,
    /// By way: its parts, in the order in which they are made.
    pub parts: Vec<Vec<PartPlan>>,
    /// By flavour, and then by [`Situation::index`].
    weights: [OnceLock<Vec<Weights>>; FLAVOURS],
}

#[derive(Clone, Copy)]
pub struct PartPlan {
    pub at: usize,
    pub menu: MenuId,
    pub share: Share,
    pub is_binder: bool,
    pub is_sequence: bool,
    /// A bit for each binder of the form that it is in the scope of.
    pub within: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Share {
    /// A name in a place that takes nothing else.
    Name,
    Leaf,
    /// A little, as for a type in a term.
    Minor,
    /// With how many such parts are left, itself among them.
    Major(usize),
}

#[derive(Clone, Copy)]
pub struct Situation {
    pub size: usize,
    /// A bit for each of the menu's scoped sorts that has a name in scope.
    pub in_scope: usize,
    pub is_open: bool,
}

impl Situation {
    fn index(self) -> usize {
        (self.size.min(LARGE) << SCOPED_SORTS | self.in_scope) << 1 | usize::from(self.is_open)
    }

    fn all() -> impl Iterator<Item = Situation> {
        let indexes = 0..(LARGE + 1) << SCOPED_SORTS << 1;
        indexes.map(|it| Situation {
            size: it >> SCOPED_SORTS >> 1,
            in_scope: it >> 1 & ((1 << SCOPED_SORTS) - 1),
            is_open: it & 1 == 1,
        })
    }
}

/// Scales the weight of the alternative with this number, differently in each flavour but the first.
#[inline(always)]
pub fn flavoured(weight: u32, number: usize, flavour: usize) -> u32 {
    let bits =
        crate::name::mix(crate::name::mix(number as u32 + 1, flavour as u32), flavour as u32) >> 29;
    weight * if flavour == 0 { 4 } else { [1, 1, 4, 4, 4, 4, 8, 12][bits as usize] }
}

impl Plan {
    pub(super) fn add_menus(&mut self, language: &Language) {
        for class in 0..language.sorts.len() {
            self.menu(class, &[]);
        }
        let mut next = 0;
        while next < self.menus.len() {
            let ways = self.shapes[self.menus[next].class].clone();
            self.menus[next].parts =
                ways.iter().map(|way| self.part_plans(language, next, way)).collect();
            next += 1;
        }
    }

    fn menu(&mut self, class: Class, kinds: &[Kind]) -> MenuId {
        self.menus
            .iter()
            .position(|menu| menu.class == class && menu.kinds == kinds)
            .unwrap_or_else(|| {
                let scoped = self.shapes[class].iter().filter_map(|way| match way.shape {
                    Shape::Name(sort) if way.least_closed == ENDLESS => Some(sort),
                    _ => None,
                });
                let scoped = scoped.take(SCOPED_SORTS).collect();
                self.menus.push(Menu {
                    class,
                    kinds: kinds.to_vec(),
                    scoped,
                    parts: Vec::new(),
                    weights: Default::default(),
                });
                self.menus.len() - 1
            })
    }

    fn part_plans(&mut self, language: &Language, menu: MenuId, way: &Way) -> Vec<PartPlan> {
        let Shape::Form(head, index) = way.shape else { return Vec::new() };
        let (class, inherited) = (self.menus[menu].class, self.menus[menu].kinds.clone());
        let parts = &language.productions[head as usize][index].parts;
        let cells = &language.forms[head as usize].cells;
        let Behaviour { demands, tails, .. } = self.behaviours[head as usize].clone();
        let is_branch =
            |part: &Part| classes_in(part).iter().any(|&own| self.is_branch(own, class));
        let can_grow = |part: &Part| !matches!(part, Part::One(own) if self.contains[*own] == 0);
        let has_branch = parts.iter().any(is_branch);
        let is_major: Vec<_> = parts
            .iter()
            .map(|part| if has_branch { is_branch(part) } else { can_grow(part) })
            .collect();
        let is_minor: Vec<_> = parts.iter().map(can_grow).collect();
        let binds = |at: &usize| cells.iter().any(|cell| cell.part == *at && cell.binds.is_some());
        let mut majors = is_major.iter().filter(|&&is| is).count() + 1;
        let order = (0..parts.len()).filter(binds).chain((0..parts.len()).filter(|at| !binds(at)));
        let plan = |at: usize| {
            let own = classes_in(&parts[at]).first().copied().unwrap_or(0);
            let kinds = if tails >> at & 1 == 1 {
                &inherited[..]
            } else {
                demands.get(at).map_or(&[][..], |it| it)
            };
            majors -= usize::from(is_major[at]);
            let share = match parts[at] {
                Part::One(_) if language.kind(own) == SortKind::Name => Share::Name,
                _ if is_major[at] => Share::Major(majors),
                _ if is_minor[at] => Share::Minor,
                _ => Share::Leaf,
            };
            let own_cells = || cells.iter().filter(|cell| cell.part == at);
            PartPlan {
                at,
                menu: if is_major[at] { self.menu(own, kinds) } else { own },
                share,
                is_sequence: !matches!(parts[at], Part::One(_)),
                is_binder: own_cells().any(|cell| cell.binds.is_some() && cell.column.is_none()),
                within: own_cells().fold(0, |within, cell| within | cell.within),
            }
        };
        order.map(plan).collect()
    }

    /// Only the ways whose weight is not 0. If there is none, the size is too small for any.
    #[inline]
    pub(super) fn weights(
        &self,
        menu: MenuId,
        flavour: usize,
        situation: Situation,
    ) -> &[(u32, u32)] {
        let menu = &self.menus[menu];
        let of = |situation| {
            let ways = self.shapes[menu.class].iter().enumerate();
            let weights = ways.map(|(index, way)| {
                (flavoured(self.weight(menu, way, situation), index, flavour), index as u32)
            });
            weights.filter(|(weight, _)| *weight > 0).collect()
        };
        &menu.weights[flavour].get_or_init(|| Situation::all().map(of).collect())[situation.index()]
    }

    fn weight(
        &self,
        menu: &Menu,
        way: &Way,
        Situation { size, in_scope, is_open }: Situation,
    ) -> u32 {
        let least = if in_scope == 0 && !is_open { way.least_closed } else { way.least };
        let plain = match way.shape {
            Shape::Name(sort) if way.least_closed == ENDLESS => {
                let place = menu.scoped.iter().position(|&it| it == sort);
                match place.is_some_and(|place| in_scope >> place & 1 == 1) {
                    true if size <= 2 => 48,
                    true => 1,
                    false => u32::from(is_open && size <= 2) * 4,
                }
            }
            _ if least == ENDLESS || size < least && size < LARGE => 0,
            _ if way.branches == 0 && size > way.least + 1 => 1,
            _ if size > 4 => 8 + 8 * way.branches.min(2) as u32,
            _ => 12,
        };
        let has_active = self.behaviours.iter().any(|it| it.is_active);
        let fit = match way.shape {
            // A large term that takes no step of its own wastes its size.
            Shape::Form(head, _) if menu.kinds.is_empty() => match self.behaviours[head as usize] {
                Behaviour { is_active: false, .. } if has_active && size >= LARGE => Fit::Maybe,
                Behaviour { tails: 1.., .. } => Fit::Surely,
                _ => Fit::Inherited,
            },
            _ if menu.kinds.is_empty() => Fit::Inherited,
            Shape::Form(head, _) => self.behaviours[head as usize].fit(head, &menu.kinds),
            Shape::Name(sort) if way.least_closed == ENDLESS && !menu.kinds.contains(&Kind::Class(sort)) => Fit::Inherited,
            _ if menu.kinds.iter().any(|kind| matches!(kind, Kind::Class(class) if self.shapes[*class].iter().any(|it| it.shape == way.shape))) => Fit::Surely,
            _ => Fit::Never,
        };
        plain * [1, 5, 32, 48][fit as usize]
    }
}
