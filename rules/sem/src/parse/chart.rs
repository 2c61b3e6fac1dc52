//! Earley's algorithm, with one token of lookahead, and links from which every reading can be had.

use foldhash::HashMap;

use super::grammar::{END, Grammar, Symbol};

/// A parse gives up once it has this many items and links, and this many more for each token.
const LEAST_WORK: usize = 1_500_000;
const WORK_PER_TOKEN: usize = 100;

pub const NONE: u32 = u32::MAX;

/// A rule that has been followed up to `dot`, from the token `start` to the token `end`.
#[derive(Clone, Copy)]
pub struct Item {
    pub rule: u32,
    pub dot: u32,
    pub start: u32,
    pub end: u32,
    pub first_link: u32,
    /// The next item that waits for the same nonterminal here, or that completes the same phrase.
    pub next: u32,
}

/// One way to come to an item: the item before its last symbol, and the phrase of that symbol.
#[derive(Clone, Copy)]
pub struct Link {
    pub before: u32,
    pub phrase: u32,
    pub next: u32,
}

pub struct Chart<'g> {
    pub grammar: &'g Grammar,
    pub items: Vec<Item>,
    pub links: Vec<Link>,
    /// A phrase is a nonterminal over some tokens. This has the first item that completes each.
    pub phrases: Vec<u32>,
    /// By token and nonterminal: the first item that waits for it there.
    waiting: HashMap<(u32, u32), u32>,
    /// Of the present token: its items by position and start, and its phrases by nonterminal and start.
    item_ids: HashMap<(u32, u32), u32>,
    phrase_ids: HashMap<(u32, u32), u32>,
    here: u32,
    length: u32,
    /// The first item of the present token.
    pub first_here: usize,
}

impl<'g> Chart<'g> {
    /// `input` has the terminals that each token can be. If it `is_prefix`, anything may follow it.
    /// An error has the token at which the work ran out.
    pub fn of(
        grammar: &'g Grammar,
        start: usize,
        input: &[Vec<usize>],
        is_prefix: bool,
    ) -> Result<Chart<'g>, usize> {
        let (items, links, phrases, waiting, item_ids, phrase_ids) = Default::default();
        let length = input.len() as u32;
        let mut chart = Chart {
            grammar,
            items,
            links,
            phrases,
            waiting,
            item_ids,
            phrase_ids,
            here: 0,
            length,
            first_here: 0,
        };
        let end = [END];
        let ahead =
            |at: usize| input.get(at).map(Vec::as_slice).or((!is_prefix).then_some(&end[..]));
        chart.waiting.insert((0, start as u32), NONE);
        chart.predict(start, ahead(0));
        for at in 0..=input.len() {
            let mut scanned = Vec::new();
            let mut next = chart.first_here;
            while next < chart.items.len() {
                if chart.items.len() + chart.links.len() > LEAST_WORK + WORK_PER_TOKEN * at {
                    return Err(at);
                }
                if chart.process(next as u32, ahead(at)) {
                    scanned.push(next as u32);
                }
                next += 1;
            }
            if at == input.len() || scanned.is_empty() {
                break;
            }
            chart.here += 1;
            chart.first_here = chart.items.len();
            chart.item_ids.clear();
            chart.phrase_ids.clear();
            for item in scanned {
                chart.advance(item, NONE, ahead(at + 1));
            }
        }
        Ok(chart)
    }

    /// The token at which no reading goes on.
    pub fn reached(&self) -> usize {
        self.here as usize
    }

    /// The phrase of the whole input.
    pub fn whole(&self, start: usize) -> Option<u32> {
        self.phrase_ids.get(&(start as u32, 0)).copied().filter(|_| self.here == self.length)
    }

    #[inline]
    fn can_go_on(&self, position: usize, ahead: Option<&[usize]>) -> bool {
        ahead.is_none_or(|terminals| {
            terminals.iter().any(|&terminal| self.grammar.can_go_on(position, terminal))
        })
    }

    fn predict(&mut self, nonterminal: usize, ahead: Option<&[usize]>) {
        for &rule in &self.grammar.rules_of[nonterminal] {
            if self.can_go_on(self.grammar.rules[rule].first_position, ahead) {
                self.items.push(Item {
                    rule: rule as u32,
                    dot: 0,
                    start: self.here,
                    end: self.here,
                    first_link: NONE,
                    next: NONE,
                });
            }
        }
    }

    /// Gives whether the item takes the next token.
    fn process(&mut self, id: u32, ahead: Option<&[usize]>) -> bool {
        let item = self.items[id as usize];
        let rule = &self.grammar.rules[item.rule as usize];
        match rule.symbols.get(item.dot as usize) {
            Some(Symbol::Terminal(_)) => return true,
            Some(&Symbol::Nonterminal(wanted)) => {
                match self.waiting.insert((self.here, wanted as u32), id) {
                    Some(earlier) => self.items[id as usize].next = earlier,
                    None => self.predict(wanted, ahead),
                }
                if let Some(&empty) = self.phrase_ids.get(&(wanted as u32, self.here)) {
                    self.advance(id, empty, ahead);
                }
            }
            None => self.complete(id, rule.left as u32, item.start, ahead),
        }
        false
    }

    fn complete(&mut self, id: u32, nonterminal: u32, start: u32, ahead: Option<&[usize]>) {
        if let Some(&phrase) = self.phrase_ids.get(&(nonterminal, start)) {
            self.items[id as usize].next =
                std::mem::replace(&mut self.phrases[phrase as usize], id);
            return;
        }
        let phrase = self.phrases.len() as u32;
        self.phrases.push(id);
        self.phrase_ids.insert((nonterminal, start), phrase);
        let mut waiting = self.waiting.get(&(start, nonterminal)).copied().unwrap_or(NONE);
        while waiting != NONE {
            self.advance(waiting, phrase, ahead);
            waiting = self.items[waiting as usize].next;
        }
    }

    fn advance(&mut self, before: u32, phrase: u32, ahead: Option<&[usize]>) {
        let item = self.items[before as usize];
        let position =
            self.grammar.rules[item.rule as usize].first_position + item.dot as usize + 1;
        if !self.can_go_on(position, ahead) {
            return;
        }
        let id = *self.item_ids.entry((position as u32, item.start)).or_insert_with(|| {
            self.items.push(Item {
                dot: item.dot + 1,
                end: self.here,
                first_link: NONE,
                next: NONE,
                ..item
            });
            self.items.len() as u32 - 1
        });
        let next =
            std::mem::replace(&mut self.items[id as usize].first_link, self.links.len() as u32);
        self.links.push(Link { before, phrase, next });
    }
}
