//! The cheapest readings of a chart. Equal trees are one, so two ways to the same term are no ambiguity.

use std::ops::Range;

use foldhash::HashMap;
use semoracle_kernel::deep;

use super::chart::{Chart, NONE};
use super::grammar::{Action, Cost};
use crate::signature::Grouping;

pub type TreeId = usize;

/// The cost of grouping a function against its mark.
const AGAINST_MARK: u64 = 1 << 32;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Tree {
    pub action: Action,
    pub parts: Vec<TreeId>,
    /// The first token, if it has no parts.
    token: Option<u32>,
}

#[derive(Default)]
pub struct Forest {
    /// Each with its tokens, and its height.
    trees: Vec<(Tree, Range<usize>, usize)>,
    ids: HashMap<Tree, TreeId>,
}

impl Forest {
    pub fn get(&self, id: TreeId) -> &Tree {
        &self.trees[id].0
    }

    pub fn tokens(&self, id: TreeId) -> Range<usize> {
        self.trees[id].1.clone()
    }

    /// The items of a list count as one level.
    pub fn height(&self, id: TreeId) -> usize {
        self.trees[id].2
    }

    fn add(&mut self, action: &Action, parts: Vec<TreeId>, tokens: Range<usize>) -> TreeId {
        let level = usize::from(!matches!(
            action,
            Action::Append | Action::Repeated | Action::Operator("↦")
        ));
        let height = parts
            .iter()
            .enumerate()
            .map(|(at, &part)| self.height(part) + level.max(at.min(1)))
            .max()
            .unwrap_or(0);
        let token = parts.is_empty().then_some(tokens.start as u32);
        *self.ids.entry(Tree { action: action.clone(), parts, token }).or_insert_with_key(|tree| {
            self.trees.push((tree.clone(), tokens, height));
            self.trees.len() - 1
        })
    }
}

/// A tree as a part of a rule. Its tokens include any parentheses around it.
#[derive(Clone, Copy, PartialEq)]
struct Part {
    tree: TreeId,
    length: u32,
    is_grouped: bool,
}

/// Up to two different values of the least cost.
#[derive(Clone)]
struct Best<T> {
    cost: u64,
    values: Vec<T>,
}

impl<T> Best<T> {
    fn none() -> Best<T> {
        Best { cost: u64::MAX, values: Vec::new() }
    }

    fn offer(&mut self, cost: u64, value: T, is_same: impl Fn(&T, &T) -> bool) {
        if cost < self.cost {
            *self = Best { cost, values: vec![value] };
        } else if cost == self.cost && self.values.len() < 2 && !is_same(&self.values[0], &value) {
            self.values.push(value);
        }
    }
}

struct Reader<'c> {
    chart: &'c Chart<'c>,
    forest: Forest,
    phrases: HashMap<u32, Best<Option<Part>>>,
    prefixes: HashMap<u32, Best<Vec<Part>>>,
}

pub fn readings(chart: &Chart<'_>, whole: u32) -> (Forest, Vec<TreeId>) {
    let mut reader = Reader {
        chart,
        forest: Forest::default(),
        phrases: HashMap::default(),
        prefixes: HashMap::default(),
    };
    let best = reader.phrase(whole);
    (reader.forest, best.values.iter().flatten().map(|part| part.tree).collect())
}

impl Reader<'_> {
    fn phrase(&mut self, id: u32) -> Best<Option<Part>> {
        if let Some(known) = self.phrases.get(&id) {
            return known.clone();
        }
        // A phrase that is met within itself adds no reading.
        self.phrases.insert(id, Best::none());
        let mut best = Best::none();
        let mut next = self.chart.phrases[id as usize];
        while let Some(&item) = self.chart.items.get(next as usize) {
            let rule = &self.chart.grammar.rules[item.rule as usize];
            let prefixes = deep(|| self.prefix(next));
            let length = item.end - item.start;
            for parts in prefixes.values {
                let cost = prefixes.cost + u64::from(rule.cost.fixed);
                let part = match rule.action {
                    Action::Skip => None,
                    Action::Pass => parts.first().map(|&part| Part { length, ..part }),
                    Action::Group => {
                        parts.first().map(|&part| Part { length, is_grouped: true, ..part })
                    }
                    ref action => {
                        let parts = parts.iter().map(|part| part.tree).collect();
                        let tree =
                            self.forest.add(action, parts, item.start as usize..item.end as usize);
                        Some(Part { tree, length, is_grouped: false })
                    }
                };
                best.offer(cost, part, |one, other| {
                    one.map(|it| it.tree) == other.map(|it| it.tree)
                });
            }
            next = item.next;
        }
        self.phrases.insert(id, best.clone());
        best
    }

    fn against_mark(&self, action: &Action, cost: Cost, parts: &[Part]) -> u64 {
        let wrong_side = match cost.grouping {
            Grouping::Unmarked => None,
            Grouping::Left => parts.last(),
            Grouping::Right => parts.first(),
        };
        let is_against = wrong_side
            .is_some_and(|part| !part.is_grouped && self.forest.get(part.tree).action == *action);
        if is_against { AGAINST_MARK } else { 0 }
    }

    /// The trees of an item's symbols up to its dot.
    fn prefix(&mut self, id: u32) -> Best<Vec<Part>> {
        let item = self.chart.items[id as usize];
        if item.dot == 0 {
            return Best { cost: 0, values: vec![Vec::new()] };
        }
        if let Some(known) = self.prefixes.get(&id) {
            return known.clone();
        }
        let rule = &self.chart.grammar.rules[item.rule as usize];
        let is_whole = item.dot as usize == rule.symbols.len();
        let mut best = Best::none();
        let mut next = item.first_link;
        while let Some(&link) = self.chart.links.get(next as usize) {
            let before = self.prefix(link.before);
            let last = if link.phrase == NONE {
                Best { cost: 0, values: vec![None] }
            } else {
                self.phrase(link.phrase)
            };
            for (before_parts, last_part) in
                before.values.iter().flat_map(|it| last.values.iter().map(move |last| (it, last)))
            {
                let parts: Vec<_> = before_parts.iter().copied().chain(*last_part).collect();
                let per_token = u32::from(item.dot == 1) * rule.cost.per_first
                    + u32::from(is_whole) * rule.cost.per_last;
                let mut cost = before.cost
                    + last.cost
                    + u64::from(per_token) * u64::from(last_part.map_or(0, |it| it.length));
                if is_whole {
                    cost += self.against_mark(&rule.action, rule.cost, &parts);
                }
                best.offer(cost, parts, |one, other| {
                    one.iter().map(|it| it.tree).eq(other.iter().map(|it| it.tree))
                });
            }
            next = link.next;
        }
        if !is_whole {
            self.prefixes.insert(id, best.clone());
        }
        best
    }
}
