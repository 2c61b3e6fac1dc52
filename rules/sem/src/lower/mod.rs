//! From parsed text to the rules, theorems and machines of a model.

pub mod data;
mod model;
mod mutants;
mod patterns;
mod premises;
mod relations;

use semoracle_rules::language::Class;
use semoracle_rules::model::{Fault, Pattern, Premise, Variable};

pub use model::model;
pub use mutants::mutant;

use crate::parse::{Parse, Parser, Start};
use crate::text::Text;
use crate::text::lexer::Words;

/// How deep the terms of a rule may nest, and those of an example.
const DEEPEST_RULE: usize = 200;
const DEEPEST_EXAMPLE: usize = 1_000;
const MOST_VARIABLES: usize = 250;
const MOST_TOKENS: usize = 10_000;

/// The metavariables of one rule, theorem, machine or example.
pub struct Scope<'p> {
    parser: &'p Parser,
    words: Words,
    pub variables: Vec<Variable>,
    /// The bytes of each metavariable in the text that is being lowered.
    mentions: Vec<(std::ops::Range<usize>, usize)>,
}

impl<'p> Scope<'p> {
    pub fn new(parser: &'p Parser, words: Words) -> Scope<'p> {
        Scope { parser, words, variables: Vec::new(), mentions: Vec::new() }
    }

    fn parse<'t>(&self, text: Text<'t>, start: Start) -> Result<Parse<'t>, Fault> {
        let parse = self.parser.parse(text, start, self.words)?;
        let deepest = if self.words.are_metavariables() { DEEPEST_RULE } else { DEEPEST_EXAMPLE };
        if parse.forest.height(parse.root) > deepest || parse.tokens.len() > MOST_TOKENS {
            return Err(text.first_line().fault(format!(
                "a term here may nest {deepest} deep, and have {MOST_TOKENS} words and symbols"
            )));
        }
        Ok(parse)
    }

    fn variable(&mut self, name: &str, class: Class, place: Text<'_>) -> Result<usize, Fault> {
        let known = self.variables.iter().position(|known| known.name == name);
        if known.is_none() {
            if self.variables.len() == MOST_VARIABLES {
                return Err(place.fault(format!("a rule may have {MOST_VARIABLES} metavariables")));
            }
            self.variables.push(Variable {
                name: name.to_owned(),
                class,
                depth: usize::MAX,
                span: place.span(),
            });
        }
        let index = known.unwrap_or(self.variables.len() - 1);
        self.mentions.push((place.start..place.end, index));
        Ok(index)
    }

    /// A metavariable is a sequence of as many levels as it always has `…` around it.
    pub fn finish<'i>(
        mut self,
        patterns: impl IntoIterator<Item = &'i Pattern>,
        premises: impl IntoIterator<Item = &'i Premise>,
    ) -> Vec<Variable> {
        let mut occurrences: Vec<_> = patterns.into_iter().flat_map(Pattern::occurrences).collect();
        occurrences.extend(premises.into_iter().flat_map(Premise::occurrences));
        for (variable, depth) in occurrences {
            self.variables[variable].depth = self.variables[variable].depth.min(depth);
        }
        for variable in self.variables.iter_mut().filter(|it| it.depth == usize::MAX) {
            variable.depth = 0;
        }
        self.variables
    }
}
