//! Looks for small terms that have two readings, by putting each production into each other.

use semoracle_kernel::{Lab, Limits};
use semoracle_rules::claims::Rules;
use semoracle_rules::language::SortKind;
use semoracle_rules::model::Fault;
use semoracle_rules::term::Term;
use semoracle_rules::terms::Terms;

use crate::parse::{Parser, Start};
use crate::print::Care;
use crate::signature::{Bounds, ElementKind, Production};
use crate::text::Text;

const MOST_TRIES: usize = 1_200;
const MOST_WARNINGS: usize = 3;

pub fn warnings(parser: &Parser, rules: &Rules) -> Vec<Fault> {
    let lab = Lab::new(Limits::SEARCH);
    let signature = &*parser.signature;
    let terms = Terms::new(&lab, &rules.model().language);
    let classes = 0..signature.productions.len();
    let smallest: Vec<_> = classes.map(|class| rules.sample(&lab, class, 1, 0)).collect();
    let mut warnings: Vec<Fault> = Vec::new();
    let mut tries = 0..MOST_TRIES;
    for sort in signature.sorts().filter(|&sort| signature.language.kind(sort) == SortKind::Syntax)
    {
        for outer in &signature.productions[sort] {
            let places = outer
                .elements
                .iter()
                .enumerate()
                .filter_map(|(at, it)| Some((at, signature.language.carrier(it.class()?))));
            let nestings = places.enumerate().flat_map(|(part, (at, class))| {
                let inner = signature.readings(class).into_iter().map(|it| it.production);
                inner
                    .filter(move |inner| may_clash(outer, at, inner))
                    .map(move |inner| (part, inner))
            });
            let candidates = nestings.map(|(part, inner)| {
                instance(
                    &terms,
                    &smallest,
                    outer,
                    Some((part, instance(&terms, &smallest, inner, None))),
                )
            });
            let ambiguity = std::iter::once(instance(&terms, &smallest, outer, None))
                .chain(candidates)
                .zip(&mut tries)
                .find_map(|(term, _)| {
                    let text = parser.printed(&terms, term, sort, Care::Bare, Bounds::NONE);
                    parser
                        .parse_data(Text::whole(0, &text), Start::Term(sort))
                        .err()
                        .filter(|refusal| refusal.is_ambiguous)
                });
            let warning = ambiguity.map(|it| Fault {
                span: outer.span.clone(),
                message: format!(
                    "the grammar is ambiguous: {}",
                    it.fault.message.replace("this has", "a text has")
                ),
                ..it.fault
            });
            warnings.extend(warning.filter(|new| {
                warnings.len() < MOST_WARNINGS
                    && warnings.iter().all(|old| old.message != new.message)
            }));
        }
    }
    warnings
}

/// Whether the inner production could take a neighbour from the outer one, or lose a part to it.
fn may_clash(outer: &Production, at: usize, inner: &Production) -> bool {
    let is_open = |production: &Production| {
        [production.elements.first(), production.elements.last()]
            .iter()
            .flatten()
            .any(|it| it.class().is_some())
    };
    let is_at_edge =
        at == 0 || at + 1 == outer.elements.len() || outer.elements[at + 1].class().is_some();
    let shares_symbol = inner.elements.iter().any(|own| {
        own.class().is_none() && outer.elements.iter().any(|other| own.kind == other.kind)
    });
    is_open(inner)
        && (is_at_edge || shares_symbol || matches!(outer.elements[at].kind, ElementKind::Many(..)))
}

/// A term of the production whose parts are small, but for one that may be given.
fn instance<'a>(
    terms: &Terms<'a>,
    smallest: &[Term<'a>],
    production: &Production,
    given: Option<(usize, Term<'a>)>,
) -> Term<'a> {
    let places = production.elements.iter().filter_map(|element| Some((element, element.class()?)));
    let parts = places.enumerate().map(|(part, (element, class))| {
        let term = given.filter(|given| given.0 == part).map_or(smallest[class], |given| given.1);
        if matches!(element.kind, ElementKind::Many(..)) {
            terms.sequence(&[term, smallest[class]])
        } else {
            term
        }
    });
    terms.form(production.head, &parts.collect::<Vec<_>>())
}
