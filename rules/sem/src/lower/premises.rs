//! Premises and conclusions.

use semoracle_rules::language::SortKind;
use semoracle_rules::model::{Fault, Item, Pattern, Premise, PremiseKind, Reach, RelationId, Test};

use super::Scope;
use crate::parse::{Action, Parse, Start, TreeId};
use crate::text::{Text, scan};

const MOST_PREMISES: usize = 100;
const DEEPEST_PREMISE: usize = 6;

impl Scope<'_> {
    /// Those that can be read. The faults of the others are added to `faults`.
    pub fn premises(&mut self, text: Text<'_>, faults: &mut Vec<Fault>) -> Vec<Premise> {
        let mut premises = Vec::new();
        for text in scan::separated(text) {
            match self
                .parse(text, Start::Premise)
                .and_then(|parse| self.premise(&parse, parse.root, 0))
            {
                Ok(more) if premises.len() + more.len() <= MOST_PREMISES => premises.extend(more),
                Ok(_) => {
                    faults.push(text.fault(format!(
                        "there are more than {MOST_PREMISES} premises, which is the limit"
                    )));
                    break;
                }
                Err(fault) => faults.push(fault),
            }
        }
        premises
    }

    pub fn conclusion(
        &mut self,
        text: Text<'_>,
        of: Option<RelationId>,
    ) -> Result<(RelationId, Vec<Pattern>), Fault> {
        let parse = self.parse(text, Start::Conclusion(of))?;
        let Action::Holds(relation) = parse.tree(parse.root).action else {
            return Err(text.fault("expected a judgment"));
        };
        Ok((relation, self.places(&parse, parse.root, relation)?))
    }

    fn places(
        &mut self,
        parse: &Parse<'_>,
        id: TreeId,
        relation: RelationId,
    ) -> Result<Vec<Pattern>, Fault> {
        let (signature, parts) = (&self.parser.signature, &parse.tree(id).parts);
        let patterns = self.patterns(parse, parts)?;
        for ((pattern, place), &part) in
            patterns.iter().zip(&signature.relations[relation].places).zip(parts)
        {
            if self.has_hole(pattern)
                && !matches!(signature.language.kind(place.class), SortKind::Context { .. })
            {
                return Err(parse
                    .text_of(part)
                    .fault("this is a context, where a term is expected")
                    .help("plug it, as in `E[e]`"));
            }
        }
        Ok(patterns)
    }

    fn list(
        &mut self,
        parse: &Parse<'_>,
        list: TreeId,
        depth: usize,
    ) -> Result<Vec<Premise>, Fault> {
        let items = parse.items(list);
        if depth == DEEPEST_PREMISE || items.len() > MOST_PREMISES {
            let message = format!(
                "premises may nest {DEEPEST_PREMISE} deep, and be {MOST_PREMISES} in a row"
            );
            return Err(parse.text_of(list).fault(message));
        }
        let all = items.into_iter().map(|(id, _)| self.premise(parse, id, depth + 1));
        Ok(all.collect::<Result<Vec<_>, _>>()?.concat())
    }

    /// One premise, but for `fresh` or `for all` with several metavariables.
    fn premise(
        &mut self,
        parse: &Parse<'_>,
        id: TreeId,
        depth: usize,
    ) -> Result<Vec<Premise>, Fault> {
        let first_mention = self.mentions.len();
        let parts = &parse.tree(id).parts;
        let kinds = match parse.tree(id).action {
            Action::Holds(relation) => {
                vec![PremiseKind::Holds(relation, self.places(parse, id, relation)?)]
            }
            Action::Steps(relation, is_to_the_end) => {
                let reach = if is_to_the_end { Reach::LastStates } else { Reach::AnyState };
                let mut places = self.places(parse, id, relation)?;
                // A lone `_` for the labels stands for any number of them.
                let stepping = self.parser.signature.relations[relation].stepping.iter();
                for &label in stepping.flat_map(|it| &it.0.labels) {
                    if let Pattern::Sequence(items) = &mut places[label]
                        && let [Item { pattern: Pattern::Anything, is_repeated }] = &mut items[..]
                    {
                        *is_repeated = true;
                    }
                }
                vec![PremiseKind::Steps(relation, reach, places)]
            }
            Action::Operator("not") => vec![PremiseKind::Not(self.list(parse, parts[0], depth)?)],
            Action::Operator("…") => {
                vec![PremiseKind::Repeat(self.list(parse, parts[0], depth)?)]
            }
            Action::Operator("for each") => {
                vec![PremiseKind::ForEach(
                    self.list(parse, parts[0], depth)?,
                    self.list(parse, parts[1], depth)?,
                )]
            }
            Action::Operator("for all") => {
                let variables: Vec<_> =
                    parse.items(parts[0]).into_iter().map(|(it, _)| it).collect();
                self.patterns(parse, &variables)?
                    .into_iter()
                    .map(|it| PremiseKind::Equal(it.clone(), it))
                    .collect()
            }
            Action::Operator("fresh") => {
                let names: Vec<_> =
                    parse.items(parts[0]).into_iter().map(|(name, _)| name).collect();
                self.patterns(parse, &names)?
                    .iter()
                    .filter_map(Pattern::variable)
                    .map(PremiseKind::Fresh)
                    .collect()
            }
            ref action => vec![relation(
                action,
                self.pattern(parse, parts[0])?,
                self.pattern(parse, parts[1])?,
            )],
        };
        let text = parse.text_of(id);
        let mut mentions: Vec<_> = self.mentions[first_mention..].to_vec();
        mentions.sort_by_key(|(bytes, _)| bytes.start);
        for (bytes, _) in &mut mentions {
            *bytes = bytes.start - text.start..bytes.end - text.start;
        }
        let premise = |kind| Premise {
            kind,
            span: text.span(),
            text: text.as_str().replace('\n', " "),
            mentions: mentions.clone(),
        };
        // With a `_`, to differ is to fit no instance.
        let has_wildcard = |pattern: &Pattern| pattern.any(|part| *part == Pattern::Anything);
        let plain = |kind| match kind {
            PremiseKind::Test(Test::Differ, left, right)
                if has_wildcard(&left) || has_wildcard(&right) =>
            {
                premise(PremiseKind::Not(vec![premise(PremiseKind::Equal(left, right))]))
            }
            kind => premise(kind),
        };
        Ok(kinds.into_iter().map(plain).collect())
    }
}

fn relation(action: &Action, left: Pattern, right: Pattern) -> PremiseKind {
    match action {
        Action::Operator("≠") => PremiseKind::Test(Test::Differ, left, right),
        Action::Operator("<") => PremiseKind::Test(Test::Less, left, right),
        Action::Operator("≤") => PremiseKind::Test(Test::AtMost, left, right),
        Action::Operator(">") => PremiseKind::Test(Test::Less, right, left),
        Action::Operator("≥") => PremiseKind::Test(Test::AtMost, right, left),
        Action::Operator("∉") => PremiseKind::Test(Test::Lacks, left, right),
        Action::Operator("⊆") => PremiseKind::Test(Test::Subset, left, right),
        Action::Operator("∈") => PremiseKind::Member(left, right),
        _ => PremiseKind::Equal(left, right),
    }
}
