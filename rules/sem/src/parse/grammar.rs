//! A context-free grammar whose rules say what tree they build.

use foldhash::HashMap;
use semoracle_rules::language::Class;
use semoracle_rules::model::RelationId;
use semoracle_rules::term::Head;

use crate::signature::{Bounds, Grouping};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    Fixed(String),
    Variable(Class),
    /// The metavariable of a context, in the pattern of a context.
    Inner(Class),
    /// A word with the root of this sort of names, or with none.
    Name(Class),
    AnyName,
    Number,
    Negative,
    String,
    End,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Nonterminal {
    Term(Class, Bounds),
    /// A term that ends in no term of its own sort, with its bound to the left.
    Closed(Class, usize),
    Atom(Class),
    Variable(Class),
    /// With the separator.
    List(Class, Option<String>),
    Items(Class, Option<String>),
    /// Of a substitution, or of an update of this map.
    Pair(Option<Class>),
    Pairs(Option<Class>),
    Sum,
    Product,
    Factor,
    Negative,
    AnyTerm,
    Premise,
    Premises,
    /// With commas between them, and whether they must be of names.
    Variables(bool),
    Conclusion(Option<RelationId>),
    /// A built-in symbol, in either of its spellings.
    Spelled(&'static str),
}

impl Nonterminal {
    pub fn top(sort: Class) -> Nonterminal {
        Nonterminal::Term(sort, Bounds::NONE)
    }
}

/// What a rule makes of the trees of its nonterminals.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    /// The only one.
    Pass,
    /// The only one, in parentheses.
    Group,
    /// No tree at all.
    Skip,
    Variable,
    Wildcard,
    Name(Class),
    Number,
    String,
    Form(Head),
    Plug,
    Call(RelationId),
    /// A list of no item or one; a list and one more item; a list whose last item is repeated.
    List,
    Append,
    Repeated,
    Pair,
    /// Something built in, by its main symbol.
    Operator(&'static str),
    Holds(RelationId),
    /// With whether it goes on until no rule applies.
    Steps(RelationId, bool),
    /// A term, with the sort that it was read as.
    Sorted(Class),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Symbol {
    Terminal(usize),
    Nonterminal(usize),
}

/// Of several readings of a text, those that cost least are taken.
#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub fixed: u32,
    /// For each token of the first part, and of the last.
    pub per_first: u32,
    pub per_last: u32,
    /// That of a function, which makes its other grouping costly.
    pub grouping: Grouping,
}

pub struct Rule {
    pub left: usize,
    pub symbols: Vec<Symbol>,
    pub action: Action,
    pub cost: Cost,
    /// The number of its first position, among those of all rules.
    pub first_position: usize,
}

#[derive(Default)]
pub struct Grammar {
    pub rules: Vec<Rule>,
    /// By nonterminal.
    pub rules_of: Vec<Vec<usize>>,
    pub nonterminals: Vec<Nonterminal>,
    pub terminals: Vec<Terminal>,
    nonterminal_ids: HashMap<Nonterminal, usize>,
    terminal_ids: HashMap<Terminal, usize>,
    /// By position in a rule: a bit for each terminal that can come next.
    ahead: Vec<u64>,
    words: usize,
}

/// The terminal after the last token.
pub const END: usize = 0;

impl Grammar {
    pub fn new() -> Grammar {
        let mut grammar = Grammar::default();
        grammar.add_terminal(Terminal::End);
        grammar
    }

    pub fn add_terminal(&mut self, terminal: Terminal) -> Symbol {
        Symbol::Terminal(*self.terminal_ids.entry(terminal).or_insert_with_key(|terminal| {
            self.terminals.push(terminal.clone());
            self.terminals.len() - 1
        }))
    }

    pub fn add_nonterminal(&mut self, nonterminal: Nonterminal) -> usize {
        *self.nonterminal_ids.entry(nonterminal).or_insert_with_key(|nonterminal| {
            self.nonterminals.push(nonterminal.clone());
            self.rules_of.push(Vec::new());
            self.nonterminals.len() - 1
        })
    }

    pub fn add_rule(&mut self, left: usize, symbols: Vec<Symbol>, action: Action, cost: Cost) {
        let first_position =
            self.rules.last().map_or(0, |last| last.first_position + last.symbols.len() + 1);
        self.rules_of[left].push(self.rules.len());
        self.rules.push(Rule { left, symbols, action, cost, first_position });
    }

    /// Every start of a parse is a nonterminal of the grammar.
    pub fn id(&self, nonterminal: &Nonterminal) -> usize {
        self.nonterminal_ids[nonterminal]
    }

    pub fn terminal(&self, terminal: &Terminal) -> Option<usize> {
        self.terminal_ids.get(terminal).copied()
    }

    #[inline]
    pub fn can_go_on(&self, position: usize, terminal: usize) -> bool {
        self.ahead[position * self.words + terminal / 64] >> (terminal % 64) & 1 == 1
    }

    /// Works out what can come next at each position. The first `starts` nonterminals can end a text.
    pub fn finish(&mut self, starts: usize) {
        let words = self.terminals.len().div_ceil(64);
        let mut first = Sets { bits: vec![0; self.nonterminals.len() * words], words };
        let mut follow = Sets { bits: first.bits.clone(), words };
        let mut may_be_empty = vec![false; self.nonterminals.len()];
        let mut next = vec![0; words];
        let prepend =
            |next: &mut [u64], symbol: Symbol, first: &Sets, may_be_empty: &[bool]| match symbol {
                Symbol::Terminal(terminal) => {
                    next.fill(0);
                    next[terminal / 64] = 1 << (terminal % 64);
                }
                Symbol::Nonterminal(id) => {
                    for (word, own) in next.iter_mut().zip(first.get(id)) {
                        *word = own | if may_be_empty[id] { *word } else { 0 };
                    }
                }
            };
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            for rule in self.rules.iter().rev() {
                next.fill(0);
                for &symbol in rule.symbols.iter().rev() {
                    prepend(&mut next, symbol, &first, &may_be_empty);
                }
                let is_empty = rule
                    .symbols
                    .iter()
                    .all(|it| matches!(it, Symbol::Nonterminal(id) if may_be_empty[*id]));
                has_changed |= first.add(rule.left, &next)
                    | (is_empty && !std::mem::replace(&mut may_be_empty[rule.left], true));
            }
        }
        for start in 0..starts {
            follow.bits[start * words] |= 1 << END;
        }
        let positions =
            self.rules.last().map_or(0, |last| last.first_position + last.symbols.len() + 1);
        let mut ahead = Sets { bits: vec![0; positions * words], words };
        has_changed = true;
        while std::mem::take(&mut has_changed) {
            for rule in &self.rules {
                next.copy_from_slice(follow.get(rule.left));
                ahead.add(rule.first_position + rule.symbols.len(), &next);
                for (dot, &symbol) in rule.symbols.iter().enumerate().rev() {
                    if let Symbol::Nonterminal(id) = symbol {
                        has_changed |= follow.add(id, &next);
                    }
                    prepend(&mut next, symbol, &first, &may_be_empty);
                    ahead.add(rule.first_position + dot, &next);
                }
            }
        }
        (self.ahead, self.words) = (ahead.bits, words);
    }
}

/// Sets of terminals, side by side.
struct Sets {
    bits: Vec<u64>,
    words: usize,
}

impl Sets {
    fn get(&self, index: usize) -> &[u64] {
        &self.bits[index * self.words..][..self.words]
    }

    /// Gives whether anything was new.
    fn add(&mut self, index: usize, more: &[u64]) -> bool {
        let mut has_changed = false;
        for (word, more) in self.bits[index * self.words..].iter_mut().zip(more) {
            has_changed |= more & !*word != 0;
            *word |= more;
        }
        has_changed
    }
}
