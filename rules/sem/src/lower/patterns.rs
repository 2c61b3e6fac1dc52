//! Terms with metavariables.

use semoracle_rules::language::{Class, SortKind};
use semoracle_rules::model::{Atom, Fault, Item, Operation, Pattern};
use semoracle_rules::name::Name;
use semoracle_rules::term::head;

use super::Scope;
use crate::parse::{Action, Parse, Start, TreeId};
use crate::text::Text;

/// The number, name or string at a leaf.
pub fn atom(parse: &Parse<'_>, id: TreeId) -> Result<Option<Atom>, Fault> {
    let too_large = |_| parse.text_of(id).fault("this number does not fit in 64 bits");
    Ok(match parse.tree(id).action {
        Action::Number => Some(Atom::Integer(parse.token(id).spelling.parse().map_err(too_large)?)),
        Action::Name(sort) => Some(Atom::Name(Name::new(sort, &parse.token(id).spelling))),
        _ => None,
    })
}

const MOST_UPDATES: usize = 200;

impl Scope<'_> {
    pub fn term(&mut self, text: Text<'_>, class: Class) -> Result<Pattern, Fault> {
        let parse = self.parse(text, Start::Term(class))?;
        self.pattern(&parse, parse.root)
    }

    /// A term of any sort, with the widest sort that it has.
    pub fn any_term(&mut self, text: Text<'_>) -> Result<(Pattern, Class), Fault> {
        let parse = self.parse(text, Start::AnyTerm)?;
        let tree = parse.tree(parse.root);
        let sort = if let Action::Sorted(sort) = tree.action { sort } else { 0 };
        let pattern = self.pattern(&parse, tree.parts[0])?;
        let own = pattern.variable().map(|variable| self.variables[variable].class);
        Ok((pattern, own.unwrap_or(sort)))
    }

    pub(super) fn patterns(
        &mut self,
        parse: &Parse<'_>,
        ids: &[TreeId],
    ) -> Result<Vec<Pattern>, Fault> {
        ids.iter().map(|&id| self.pattern(parse, id)).collect()
    }

    pub(super) fn pattern(&mut self, parse: &Parse<'_>, id: TreeId) -> Result<Pattern, Fault> {
        let tree = parse.tree(id);
        if let Some(atom) = atom(parse, id)? {
            return Ok(Pattern::Atom(atom));
        }
        Ok(match tree.action {
            Action::Variable => {
                let word = &parse.token(id).spelling;
                let class = self.parser.signature.lexicon.class_of(word).unwrap_or(0);
                Pattern::Variable(self.variable(word, class, parse.text_of(id))?)
            }
            Action::String => {
                Pattern::Atom(Atom::Text(semoracle_kernel::intern(&parse.token(id).spelling)))
            }
            Action::Form(head) => Pattern::Form(head, self.patterns(parse, &tree.parts)?),
            Action::Call(function) => Pattern::Call(function, self.patterns(parse, &tree.parts)?),
            Action::Plug => Pattern::Plug(
                Box::new(self.pattern(parse, tree.parts[0])?),
                Box::new(self.pattern(parse, tree.parts[1])?),
            ),
            Action::List | Action::Append | Action::Repeated => {
                self.sequence(parse, id, |item| item)?
            }
            Action::Operator(":=") => self.substitution(parse, tree.parts[0], tree.parts[1])?,
            Action::Operator("↦") => self.updates(parse, id)?,
            Action::Operator(operator) => operation(operator, self.patterns(parse, &tree.parts)?),
            _ => Pattern::Anything,
        })
    }

    fn sequence(
        &mut self,
        parse: &Parse<'_>,
        list: TreeId,
        part: impl Fn(TreeId) -> TreeId,
    ) -> Result<Pattern, Fault> {
        let item =
            |(id, is_repeated)| Ok(Item { pattern: self.pattern(parse, part(id))?, is_repeated });
        parse.items(list).into_iter().map(item).collect::<Result<_, _>>().map(Pattern::Sequence)
    }

    fn substitution(
        &mut self,
        parse: &Parse<'_>,
        term: TreeId,
        pairs: TreeId,
    ) -> Result<Pattern, Fault> {
        let mut given = vec![self.pattern(parse, term)?];
        for side in 0..2 {
            given.push(match parse.items(pairs)[..] {
                [(pair, false)] => self.pattern(parse, parse.tree(pair).parts[side])?,
                _ => self.sequence(parse, pairs, |pair| parse.tree(pair).parts[side])?,
            });
        }
        Ok(Pattern::Compute(Operation::Substitute, given))
    }

    fn updates(&mut self, parse: &Parse<'_>, whole: TreeId) -> Result<Pattern, Fault> {
        let (first, pairs) = super::data::updates(parse, whole);
        if pairs.len() > MOST_UPDATES {
            return Err(parse
                .text_of(whole)
                .first_line()
                .fault(format!("a map here may have {MOST_UPDATES} updates")));
        }
        let mut map = self.pattern(parse, first)?;
        for (pair, is_repeated) in pairs {
            let mut sides = self.patterns(parse, &parse.tree(pair).parts)?;
            if is_repeated {
                sides = sides
                    .into_iter()
                    .map(|pattern| Pattern::Sequence(vec![Item { pattern, is_repeated }]))
                    .collect();
            }
            sides.insert(0, map);
            map = Pattern::Compute(
                if is_repeated { Operation::UpdateAll } else { Operation::Update },
                sides,
            );
        }
        Ok(map)
    }

    /// Whether the pattern is a context, and not a whole term.
    pub(super) fn has_hole(&self, pattern: &Pattern) -> bool {
        let language = &self.parser.signature.language;
        match pattern {
            Pattern::Variable(variable) => {
                matches!(language.kind(self.variables[*variable].class), SortKind::Context { .. })
            }
            Pattern::Form(head::HOLE, _) => true,
            Pattern::Form(head, parts) => {
                let captured = language.forms[*head as usize].captured;
                parts
                    .iter()
                    .enumerate()
                    .any(|(at, part)| captured >> at & 1 == 0 && self.has_hole(part))
            }
            Pattern::Sequence(items) => items.iter().any(|item| self.has_hole(&item.pattern)),
            Pattern::Plug(_, filling) => self.has_hole(filling),
            _ => false,
        }
    }
}

fn operation(operator: &str, mut given: Vec<Pattern>) -> Pattern {
    if operator == "-" && given.len() == 1 {
        given.insert(0, Pattern::Atom(Atom::Integer(0)));
    }
    let operation = match operator {
        "()" => Operation::Lookup,
        "\\" => Operation::Remove,
        "∖" => Operation::Difference,
        "∪" => Operation::Union,
        "∩" => Operation::Intersection,
        "{}" => Operation::SetOf,
        "+" => Operation::Add,
        "-" => Operation::Subtract,
        "*" => Operation::Multiply,
        "/" => Operation::Divide,
        _ => Operation::Remainder,
    };
    Pattern::Compute(operation, given)
}
