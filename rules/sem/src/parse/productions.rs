//! The grammar of terms.
//!
//! Levels are built into the nonterminals, so that a long chain of operators is parsed in linear time.
//! Where levels say nothing, costs do: the file's own forms win over those that are built in, and what
//! applies to the shortest term before it costs by the length of that term.

use semoracle_rules::language::{Class, SortKind};
use semoracle_rules::model::Atom;
use semoracle_rules::term::head;

use super::grammar::{Action, Cost, Grammar, Nonterminal, Symbol, Terminal};
use crate::signature::{Bounds, Element, ElementKind, Reading, Signature};
use crate::text::lexer::BUILT_IN;

/// The cost of a term whose sort only overlaps the one that is wanted.
const DOUBTFUL: u32 = 10_000;

/// The cost of a prefix form as the last operand of a tighter one, so that `a - b` is not `a (-b)`.
const LOOSE_OPERAND: u32 = 3;

/// A word is a name before it is an unknown. Both count for more than any choice of a name's sort.
const VARIABLE: u32 = 200;

pub struct Builder<'s> {
    pub signature: &'s Signature,
    pub grammar: Grammar,
    /// Whether terms may have metavariables, calls and operations.
    pub computes: bool,
    /// The nonterminal whose rules are being added.
    left: usize,
    readings: Vec<Vec<Reading<'s>>>,
}

pub fn fixed(cost: u32) -> Cost {
    Cost { fixed: cost, ..Cost::default() }
}

const SHORTEST_FIRST: Cost =
    Cost { fixed: 1, per_first: 4, per_last: 0, grouping: crate::signature::Grouping::Unmarked };

/// Whether a production is like `(f e …)`, whose parentheses are its own even around one term.
fn is_list(elements: &[Element]) -> bool {
    matches!(elements, [open, .., close] if open.is("(") && close.is(")"))
        && elements.iter().any(|it| matches!(it.kind, ElementKind::Many(_, _, None)))
}

pub fn grammar(signature: &Signature, computes: bool) -> Grammar {
    let readings =
        (0..signature.productions.len()).map(|class| signature.readings(class)).collect();
    let mut builder = Builder { signature, grammar: Grammar::new(), computes, left: 0, readings };
    let mut starts = vec![Nonterminal::AnyTerm];
    for sort in signature.sorts() {
        starts.extend([Nonterminal::top(sort), Nonterminal::List(sort, Some(",".to_owned()))]);
    }
    if computes {
        starts.extend([Nonterminal::Premise, Nonterminal::Conclusion(None)]);
        starts.extend(
            (0..signature.relations.len()).map(|relation| Nonterminal::Conclusion(Some(relation))),
        );
    }
    for start in &starts {
        builder.grammar.add_nonterminal(start.clone());
    }
    while let Some(next) = builder.grammar.nonterminals.get(builder.left).cloned() {
        builder.expand(next);
        builder.left += 1;
    }
    builder.grammar.finish(starts.len());
    builder.grammar
}

impl<'s> Builder<'s> {
    pub fn rule(&mut self, symbols: &[Symbol], action: Action, cost: Cost) {
        self.grammar.add_rule(self.left, symbols.to_vec(), action, cost);
    }

    pub fn of(&mut self, nonterminal: Nonterminal) -> Symbol {
        Symbol::Nonterminal(self.grammar.add_nonterminal(nonterminal))
    }

    pub fn top(&mut self, class: Class) -> Symbol {
        self.of(Nonterminal::top(self.signature.language.carrier(class)))
    }

    fn closed(&mut self, class: Class) -> Symbol {
        self.of(Nonterminal::Closed(self.signature.language.carrier(class), usize::MAX))
    }

    pub fn word(&mut self, spelling: &str) -> Symbol {
        self.grammar.add_terminal(Terminal::Fixed(spelling.to_owned()))
    }

    /// A symbol that is built in, and so has a spelling in ASCII.
    pub fn sign(&mut self, symbol: &'static str) -> Symbol {
        match BUILT_IN.iter().any(|known| known.0 == symbol) {
            true => self.of(Nonterminal::Spelled(symbol)),
            false => self.word(symbol),
        }
    }

    pub fn element(&mut self, element: &Element, bounds: Bounds) -> Symbol {
        let carrier = |class: &Class| self.signature.language.carrier(*class);
        match &element.kind {
            ElementKind::Fixed(spelling) => self.word(spelling),
            ElementKind::One(class, _) => self.of(Nonterminal::Term(carrier(class), bounds)),
            ElementKind::Many(class, _, separator) => self.of(Nonterminal::List(
                carrier(class),
                separator.as_ref().map(|it| it.symbol.clone()),
            )),
        }
    }

    pub fn form(&mut self, elements: &[Element]) -> Vec<Symbol> {
        elements.iter().map(|element| self.element(element, Bounds::NONE)).collect()
    }

    pub fn maps(&self) -> impl Iterator<Item = (Class, Class, Option<Class>)> + use<'s> {
        let signature = self.signature;
        signature.sorts().filter_map(move |class| match signature.language.kind(class) {
            SortKind::Map { key, value } => Some((class, key, value)),
            _ => None,
        })
    }

    fn expand(&mut self, nonterminal: Nonterminal) {
        match nonterminal {
            Nonterminal::Term(sort, bounds) => {
                let closed = self.of(Nonterminal::Closed(sort, bounds.left));
                self.rule(&[closed], Action::Pass, Cost::default());
                self.productions(sort, bounds, |reading| reading.is_right_open);
            }
            Nonterminal::Closed(sort, left) => {
                let atom = self.of(Nonterminal::Atom(sort));
                self.rule(&[atom], Action::Pass, Cost::default());
                self.productions(sort, Bounds { left, ..Bounds::NONE }, |it| {
                    it.is_left_open && !it.is_right_open
                });
                self.suffixes(sort);
            }
            Nonterminal::Atom(sort) => {
                self.productions(sort, Bounds::NONE, |it| !it.is_left_open && !it.is_right_open);
                self.atoms(sort);
            }
            Nonterminal::Variable(class) => {
                let variable = self.grammar.add_terminal(Terminal::Variable(class));
                self.rule(&[variable], Action::Variable, fixed(VARIABLE));
            }
            Nonterminal::List(sort, separator) => self.list(sort, separator),
            Nonterminal::Items(sort, separator) => {
                let item = self.top(sort);
                self.items(item, separator.as_deref());
            }
            Nonterminal::Pairs(map) => {
                let pair = self.of(Nonterminal::Pair(map));
                self.items(pair, Some(","));
            }
            Nonterminal::Pair(map) => self.pair(map),
            Nonterminal::AnyTerm => {
                for sort in self.signature.sorts() {
                    let term = self.top(sort);
                    // The widest sort first, as a result is printed as one of it.
                    let narrowness = self
                        .signature
                        .sorts()
                        .filter(|&other| self.signature.language.is_within(sort, other))
                        .count();
                    self.rule(
                        &[term],
                        Action::Sorted(sort),
                        fixed(if self.computes { (narrowness * 128 + sort) as u32 } else { 0 }),
                    );
                }
            }
            Nonterminal::Spelled(symbol) => {
                for (_, ascii) in BUILT_IN.iter().filter(|known| known.0 == symbol) {
                    for spelling in [symbol, ascii] {
                        let word = self.word(spelling);
                        self.rule(&[word], Action::Skip, Cost::default());
                    }
                }
            }
            other => self.expand_premises(other),
        }
    }

    fn productions(
        &mut self,
        sort: Class,
        bounds: Bounds,
        is_wanted: impl Fn(&Reading<'_>) -> bool,
    ) {
        for reading in
            self.readings[sort].clone().iter().filter(|it| is_wanted(it) && it.fits(bounds))
        {
            let elements = &reading.production.elements;
            let symbol = |(index, element)| {
                self.element(element, self.signature.bounds_within(reading, index, bounds, false))
            };
            let symbols: Vec<_> = elements.iter().enumerate().map(symbol).collect();
            let is_loose =
                reading.is_right_open && !reading.is_left_open && reading.level >= bounds.left;
            // `(e)` is a group, and no tuple of one.
            let is_tuple = matches!(&elements[..], [open, _, close] if open.is("(") && close.is(")"))
                && !is_list(elements);
            self.rule(
                &symbols,
                Action::Form(reading.production.head),
                fixed(u32::from(is_tuple) + LOOSE_OPERAND * u32::from(is_loose)),
            );
        }
    }

    /// Substitutions, and the operations on maps.
    fn suffixes(&mut self, sort: Class) {
        let own = Symbol::Nonterminal(self.left);
        let kind = self.signature.language.kind(sort);
        let [open, close] = ["[", "]"].map(|bracket| self.word(bracket));
        if self.computes && matches!(kind, SortKind::Syntax | SortKind::Map { .. }) {
            let pairs = self.of(Nonterminal::Pairs(None));
            self.rule(&[own, open, pairs, close], Action::Operator(":="), SHORTEST_FIRST);
        }
        let SortKind::Map { key, value } = kind else { return };
        if value.is_some() {
            let pairs = self.of(Nonterminal::Pairs(Some(sort)));
            self.rule(
                &[own, open, pairs, close],
                Action::Operator("↦"),
                if self.computes { SHORTEST_FIRST } else { fixed(1) },
            );
        }
        if !self.computes {
            return;
        }
        let (without, removed) = (self.word("\\"), self.closed(key));
        self.rule(
            &[own, without, removed],
            Action::Operator("\\"),
            Cost { per_last: 1, ..SHORTEST_FIRST },
        );
        for (other, ..) in self.maps().filter(|other| other.1 == key) {
            let other = self.closed(other);
            self.rule(
                &[own, without, other],
                Action::Operator("∖"),
                Cost { fixed: 2, per_last: 1, ..SHORTEST_FIRST },
            );
        }
        for symbol in ["∪", "∩"] {
            let sign = self.sign(symbol);
            self.rule(
                &[own, sign, own],
                Action::Operator(symbol),
                Cost { per_last: 1, ..fixed(1) },
            );
        }
    }

    fn pair(&mut self, map: Option<Class>) {
        let language = &self.signature.language;
        if let Some(SortKind::Map { key, value: Some(value) }) = map.map(|map| language.kind(map)) {
            let symbols = [self.top(key), self.sign("↦"), self.top(value)];
            return self.rule(&symbols, Action::Pair, Cost::default());
        }
        for name in self.signature.sorts().filter(|&sort| language.kind(sort) == SortKind::Name) {
            for value in self.signature.sorts().filter(|&sort| language.is_within(name, sort)) {
                let symbols = [self.top(name), self.word(":="), self.top(value)];
                self.rule(&symbols, Action::Pair, Cost::default());
            }
        }
    }

    fn list(&mut self, sort: Class, separator: Option<String>) {
        let items = self.of(Nonterminal::Items(sort, separator.clone()));
        self.rule(&[], Action::List, Cost::default());
        self.rule(&[items], Action::Pass, Cost::default());
        if let Some(separator) = separator {
            let separator = self.word(&separator);
            self.rule(&[items, separator], Action::Pass, fixed(DOUBTFUL));
        }
    }

    pub fn items(&mut self, item: Symbol, separator: Option<&str>) {
        let mut before = vec![Symbol::Nonterminal(self.left)];
        before.extend(separator.map(|separator| self.word(separator)));
        self.rule(&[item], Action::List, Cost::default());
        self.rule(&[&before[..], &[item]].concat(), Action::Append, Cost::default());
        if self.computes {
            before.push(self.sign("…"));
            self.rule(&before, Action::Repeated, Cost::default());
        }
    }

    fn leaf(&mut self, terminal: Terminal, action: Action, cost: u32) {
        let terminal = self.grammar.add_terminal(terminal);
        self.rule(&[terminal], action, fixed(cost));
    }

    fn atoms(&mut self, sort: Class) {
        let language = &self.signature.language;
        let group = [self.word("("), self.top(sort), self.word(")")];
        let has_lists = self.readings[sort].iter().any(|it| is_list(&it.production.elements));
        self.rule(&group, Action::Group, fixed(2 * u32::from(has_lists)));
        for included in self.signature.included(sort) {
            match language.kind(included) {
                SortKind::Name => {
                    self.leaf(Terminal::Name(included), Action::Name(included), 0);
                    self.leaf(Terminal::AnyName, Action::Name(included), included as u32);
                }
                SortKind::Integer | SortKind::Natural => {
                    self.leaf(Terminal::Number, Action::Number, 0);
                    self.leaf(Terminal::Negative, Action::Number, 0);
                }
                SortKind::Text => self.leaf(Terminal::String, Action::String, 0),
                SortKind::Map { .. } if included != sort => {
                    let map = self.closed(included);
                    self.rule(&[map], Action::Pass, Cost::default());
                }
                SortKind::Map { key, value } => self.map_atoms(key, value),
                _ => {}
            }
            for literal in &language.sorts[included].literals {
                if let Atom::Integer(number) = literal {
                    self.leaf(Terminal::Fixed(number.to_string()), Action::Number, 0);
                }
            }
        }
        if language.kind(sort) == SortKind::Syntax {
            let hole = self.sign("□");
            self.rule(&[hole], Action::Form(head::HOLE), fixed(1));
        }
        if !self.computes {
            if language.kind(sort) == SortKind::Name {
                self.leaf(Terminal::Fixed("_".to_owned()), Action::Name(sort), 1);
            }
            return;
        }
        self.leaf(Terminal::Fixed("_".to_owned()), Action::Wildcard, 1);
        self.computed_atoms(&|class| match () {
            () if language.is_within(language.carrier(class), sort) => Some(0),
            () => language.may_overlap(language.carrier(class), sort).then_some(DOUBTFUL),
        });
        if language.has_integers(sort) {
            let symbols =
                [self.word("$"), self.word("("), self.of(Nonterminal::Sum), self.word(")")];
            self.rule(&symbols, Action::Group, Cost::default());
        }
    }

    fn map_atoms(&mut self, key: Class, value: Option<Class>) {
        let empty = self.sign("∅");
        self.rule(&[empty], Action::Form(head::EMPTY_MAP), fixed(1));
        if value.is_none() {
            let members = self
                .of(Nonterminal::List(self.signature.language.carrier(key), Some(",".to_owned())));
            let symbols = [self.word("{"), members, self.word("}")];
            self.rule(&symbols, Action::Operator("{}"), fixed(1));
        }
    }

    /// Metavariables, plugged contexts, lookups and calls, of the classes that have a cost here.
    pub fn computed_atoms(&mut self, cost_of: &dyn Fn(Class) -> Option<u32>) {
        let signature = self.signature;
        let left = self.grammar.nonterminals[self.left].clone();
        let language = &signature.language;
        let is_plausible = |class: Class| match left {
            Nonterminal::Atom(sort) => {
                language.kind(sort) == SortKind::Syntax
                    && (language.is_within(sort, class) || language.share_much(class, sort))
            }
            _ => true,
        };
        for class in 1..signature.productions.len() {
            let Some(cost) = cost_of(class) else { continue };
            // A metavariable of a sort that barely overlaps is a slip; one of a subset may well fit.
            if cost == 0 || !signature.is_sort(class) || is_plausible(class) {
                let variable = self.of(Nonterminal::Variable(class));
                self.rule(
                    &[variable],
                    Action::Pass,
                    fixed(cost + DOUBTFUL * u32::from(signature.holes[class].is_some())),
                );
            }
            if let Some(hole) = signature.holes[class] {
                self.leaf(Terminal::Inner(class), Action::Variable, cost);
                let symbols = [
                    self.of(Nonterminal::Variable(class)),
                    self.word("["),
                    self.top(hole),
                    self.word("]"),
                ];
                self.rule(&symbols, Action::Plug, fixed(cost));
            }
        }
        for (map, key, value) in self.maps() {
            let Some(cost) = value.and_then(cost_of) else { continue };
            let symbols = [self.closed(map), self.word("("), self.top(key), self.word(")")];
            self.rule(&symbols, Action::Operator("()"), Cost { fixed: cost + 1, ..SHORTEST_FIRST });
        }
        for (id, relation) in
            signature.relations.iter().enumerate().filter(|(_, it)| it.is_function)
        {
            let Some(cost) = relation.places.last().and_then(|result| cost_of(result.class)) else {
                continue;
            };
            let symbols = self.form(&relation.elements);
            self.rule(
                &symbols,
                Action::Call(id),
                Cost { grouping: relation.grouping, ..fixed(cost) },
            );
        }
    }

    pub fn factor(&mut self) {
        let language = &self.signature.language;
        self.leaf(Terminal::Number, Action::Number, 0);
        self.leaf(Terminal::Negative, Action::Number, 0);
        let [dollar, open, close, minus] = ["$", "(", ")", "-"].map(|symbol| self.word(symbol));
        let sum = self.of(Nonterminal::Sum);
        self.rule(&[open, sum, close], Action::Group, Cost::default());
        self.rule(&[dollar, open, sum, close], Action::Group, Cost::default());
        self.rule(&[minus, Symbol::Nonterminal(self.left)], Action::Operator("-"), Cost::default());
        self.computed_atoms(&|class| match language.kind(language.carrier(class)) {
            SortKind::Integer | SortKind::Natural => Some(0),
            _ => language.has_integers(language.carrier(class)).then_some(DOUBTFUL),
        });
    }
}
