//! The grammar of premises, conclusions and arithmetic.

use semoracle_rules::language::SortKind;

use super::grammar::{Action, Cost, Nonterminal, Symbol, Terminal};
use super::productions::{Builder, fixed};
use crate::signature::ElementKind;

impl Builder<'_> {
    pub fn expand_premises(&mut self, nonterminal: Nonterminal) {
        let own = self.of(nonterminal.clone());
        match nonterminal {
            Nonterminal::Sum => {
                let product = self.of(Nonterminal::Product);
                self.chain(own, &["+", "-"], product);
                // In `n -1`, the lexer has taken the sign for part of the number.
                let negative = self.of(Nonterminal::Negative);
                self.rule(&[own, negative], Action::Operator("+"), Cost::default());
            }
            Nonterminal::Product => {
                let factor = self.of(Nonterminal::Factor);
                self.chain(own, &["*", "/", "%"], factor);
            }
            Nonterminal::Negative => {
                let negative = self.grammar.add_terminal(Terminal::Negative);
                self.rule(&[negative], Action::Number, Cost::default());
            }
            Nonterminal::Factor => self.factor(),
            Nonterminal::Premises => {
                let (premise, and) = (self.of(Nonterminal::Premise), self.word("and"));
                self.rule(&[premise], Action::List, Cost::default());
                self.rule(&[own, and, premise], Action::Append, fixed(1));
            }
            Nonterminal::Variables(are_names) => {
                let (comma, signature) = (self.word(","), self.signature);
                let fits =
                    |&sort: &usize| !are_names || signature.language.kind(sort) == SortKind::Name;
                for sort in (1..signature.productions.len()).filter(fits) {
                    let name = self.of(Nonterminal::Variable(sort));
                    self.rule(&[name], Action::List, Cost::default());
                    self.rule(&[own, comma, name], Action::Append, Cost::default());
                }
            }
            Nonterminal::Conclusion(only) => {
                for (id, relation) in self
                    .signature
                    .relations
                    .iter()
                    .enumerate()
                    .filter(|it| only.is_none_or(|only| only == it.0))
                {
                    let mut symbols = self.form(&relation.elements);
                    if let Some(result) = relation.places.last().filter(|_| relation.is_function) {
                        symbols.extend([self.word("="), self.top(result.class)]);
                    }
                    self.rule(&symbols, Action::Holds(id), Cost::default());
                }
            }
            _ => {
                self.judgments();
                self.side_conditions(own);
            }
        }
    }

    fn chain(&mut self, own: Symbol, operators: &[&'static str], operand: Symbol) {
        self.rule(&[operand], Action::Pass, Cost::default());
        for operator in operators {
            let sign = self.word(operator);
            self.rule(&[own, sign, operand], Action::Operator(operator), Cost::default());
        }
    }

    fn judgments(&mut self) {
        let signature = self.signature;
        for (id, relation) in
            signature.relations.iter().enumerate().filter(|(_, it)| !it.is_function)
        {
            let mut symbols = self.form(&relation.elements);
            self.rule(&symbols, Action::Holds(id), Cost::default());
            let Some((stepping, arrow)) = &relation.stepping else { continue };
            let places =
                relation.elements.iter().enumerate().filter_map(|(at, it)| Some((at, it.class()?)));
            for (_, (at, class)) in
                places.enumerate().filter(|(place, _)| stepping.labels.contains(place))
            {
                symbols[at] = self
                    .of(Nonterminal::List(signature.language.carrier(class), Some(",".to_owned())));
            }
            let ElementKind::Fixed(symbol) = &relation.elements[*arrow].kind else { continue };
            for (suffix, is_to_the_end) in [("*", false), ("!", true)] {
                symbols[*arrow] = self.word(&format!("{symbol}{suffix}"));
                self.rule(&symbols, Action::Steps(id, is_to_the_end), fixed(1));
            }
        }
    }

    fn built_in(&mut self, symbols: &[Symbol], operator: &'static str) {
        self.rule(symbols, Action::Operator(operator), fixed(1));
    }

    fn side_conditions(&mut self, own: Symbol) {
        for sort in self.signature.sorts().collect::<Vec<_>>() {
            for operator in ["=", "≠"] {
                let symbols = [self.top(sort), self.sign(operator), self.top(sort)];
                self.built_in(&symbols, operator);
            }
        }
        for (map, key, _) in self.maps() {
            for (left, operator) in [(key, "∈"), (key, "∉"), (map, "⊆")] {
                let symbols = [self.top(left), self.sign(operator), self.top(map)];
                self.built_in(&symbols, operator);
            }
        }
        let [open, close, dollar, not, fresh, r#for, each] =
            ["(", ")", "$", "not", "fresh", "for", "each"].map(|word| self.word(word));
        let [sum, premises, names] =
            [Nonterminal::Sum, Nonterminal::Premises, Nonterminal::Variables(true)]
                .map(|it| self.of(it));
        for operator in ["<", "≤", ">", "≥", "=", "≠"] {
            let sign = self.sign(operator);
            self.built_in(&[dollar, open, sum, sign, sum, close], operator);
        }
        let dots = self.sign("…");
        self.built_in(&[not, open, premises, close], "not");
        self.built_in(&[fresh, names], "fresh");
        let for_all = [r#for, self.word("all"), self.of(Nonterminal::Variables(false))];
        self.built_in(&for_all, "for all");
        self.built_in(&[r#for, each, open, premises, close, open, premises, close], "for each");
        self.built_in(&[open, premises, close, dots], "…");
        self.rule(&[open, own, close], Action::Group, fixed(1));
    }
}
