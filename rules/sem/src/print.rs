//! Terms as text, with the spaces of their productions and the parentheses that their levels need.

use semoracle_kernel::{PRINTED_BYTES, deep};
use semoracle_rules::language::{Class, Language, SortKind};
use semoracle_rules::term::{Body, Term, head};
use semoracle_rules::terms::entries;

use crate::signature::{Bounds, Element, ElementKind, Reading, Separator, Signature};
use crate::text::scan;

/// Which terms are put in parentheses.
#[derive(Clone, Copy, PartialEq)]
pub enum Care {
    /// None, to see whether the grammar can tell what was meant.
    Bare,
    Levels,
    /// Every part that is more than one token, for where levels do not settle the reading.
    All,
}

pub struct Printer<'p> {
    signature: &'p Signature,
    /// That of the terms, which has their subsets.
    language: &'p Language,
    care: Care,
    /// By sort, as they are needed.
    readings: Vec<Option<Vec<Reading<'p>>>>,
    pub text: String,
    last_token: usize,
    wants_space: bool,
}

impl<'p> Printer<'p> {
    pub fn new(signature: &'p Signature, language: &'p Language, care: Care) -> Printer<'p> {
        let readings = vec![None; signature.productions.len()];
        Printer {
            signature,
            language,
            care,
            readings,
            text: String::new(),
            last_token: 0,
            wants_space: false,
        }
    }

    pub fn token(&mut self, token: &str) {
        let last = &self.text[self.last_token..];
        let stands_alone = |it: &str| scan::nesting(it) > 0 || it == "," || it == ";";
        let may_merge = !last.is_empty()
            && !stands_alone(last)
            && (token.starts_with('-') || scan::nesting(token) == 0 && !stands_alone(token));
        if !last.is_empty()
            && (self.wants_space || may_merge && self.signature.lexicon.would_merge(last, token))
        {
            self.text.push(' ');
        }
        self.last_token = self.text.len();
        self.text.push_str(token);
        self.wants_space = false;
    }

    pub fn spaced(&mut self, token: &str) {
        self.wants_space = true;
        self.token(token);
        self.wants_space = true;
    }

    /// The production by which `term` is one of `sort`; or else any that has its form.
    pub fn reading(&mut self, term: Term<'_>, sort: Class) -> Option<Reading<'p>> {
        let fits = |reading: &Reading<'_>| {
            let classes = reading.production.elements.iter().filter_map(Element::class);
            classes.zip(term.parts()).all(|(class, part)| {
                part.is_in(self.language.carrier(class)) || part.has_hole() || part.is_open()
            })
        };
        let signature = self.signature;
        let own = std::iter::once(sort).filter(|&sort| sort < signature.productions.len());
        own.chain(signature.sorts()).find_map(|sort| {
            let readings = self.readings[sort].get_or_insert_with(|| signature.readings(sort));
            let mut alike = readings.iter().filter(|reading| reading.production.head == term.head);
            alike.clone().find(|reading| fits(reading)).or(alike.next()).copied()
        })
    }

    pub fn term(&mut self, term: Term<'_>, class: Class, bounds: Bounds) {
        if self.text.len() > PRINTED_BYTES {
            return;
        }
        let sort = self.language.carrier(class);
        match term.body {
            Body::Integer(number) if number < 0 && self.care == Care::All => {
                self.grouped(|this| this.token(&number.to_string()))
            }
            Body::Integer(number) => self.token(&number.to_string()),
            Body::Name(name) if self.signature.lexicon.keywords.contains(&name.to_string()) => {
                self.token(&format!("`{name}`"))
            }
            Body::Name(name) => self.token(&name.to_string()),
            Body::Text(text) => self.token(&format!(
                "\"{}\"",
                text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")
            )),
            Body::Unknown(number) => {
                self.token(&format!("?{}{number}", self.language.sort_name(sort)))
            }
            Body::Parts(..) => deep(|| match term.head {
                head::HOLE => self.token("□"),
                head::EMPTY_MAP => self.token("∅"),
                head::ENTRY => self.map(term, sort),
                head::SEQUENCE => self.sequence(
                    term,
                    class,
                    Some(&Separator { symbol: ",".to_owned(), has_space_before: false }),
                ),
                _ => match self.reading(term, sort) {
                    Some(reading) => self.form(term, reading, bounds),
                    None => self.token("_"),
                },
            }),
        }
    }

    pub fn grouped(&mut self, inner: impl FnOnce(&mut Self)) {
        self.token("(");
        inner(self);
        self.token(")");
    }

    fn form(&mut self, term: Term<'_>, reading: Reading<'p>, bounds: Bounds) {
        let elements = &reading.production.elements;
        let is_bracketed = elements
            .first()
            .is_some_and(|it| matches!(&it.kind, ElementKind::Fixed(it) if scan::nesting(it) > 0))
            && elements.last().is_some_and(
                |it| matches!(&it.kind, ElementKind::Fixed(it) if scan::nesting(it) < 0),
            );
        let needs_group = match self.care {
            Care::Bare => false,
            Care::Levels => !reading.fits(bounds),
            Care::All => !self.text.is_empty() && elements.len() > 1 && !is_bracketed,
        };
        let inside = |this: &mut Self, bounds| {
            let mut parts = term.parts().iter().copied();
            for (index, element) in elements.iter().enumerate() {
                let part = element.class().and_then(|_| parts.next());
                this.element(
                    element,
                    part,
                    this.signature.bounds_within(&reading, index, bounds, true),
                );
            }
        };
        if needs_group {
            self.grouped(|this| inside(this, Bounds::NONE))
        } else {
            inside(self, bounds)
        }
    }

    /// A place with no term is left blank.
    pub fn element(&mut self, element: &Element, part: Option<Term<'_>>, bounds: Bounds) {
        self.wants_space |= element.has_space_before;
        match (&element.kind, part) {
            (ElementKind::Fixed(symbol), _) => self.token(symbol),
            (ElementKind::Many(class, _, separator), Some(part)) if part.head == head::SEQUENCE => {
                self.sequence(part, *class, separator.as_ref());
            }
            (ElementKind::One(class, _) | ElementKind::Many(class, ..), Some(part)) => {
                // So that the first part of the whole term is not taken for the whole.
                if self.care == Care::All && self.text.is_empty() && !part.parts().is_empty() {
                    return self.grouped(|this| this.term(part, *class, Bounds::NONE));
                }
                self.term(part, *class, bounds);
            }
            (_, None) => self.token("_"),
        }
    }

    fn sequence(&mut self, sequence: Term<'_>, class: Class, separator: Option<&Separator>) {
        let items = sequence.parts();
        self.wants_space &= !items.is_empty() || self.text.ends_with(',');
        for (index, item) in items.iter().enumerate() {
            // Items that nothing separates must each end by themselves.
            self.term(
                item,
                class,
                if separator.is_some() { Bounds::NONE } else { Bounds { left: 0, right: 0 } },
            );
            let is_lone_in_parentheses = items.len() == 1 && self.care == Care::All;
            if let Some(separator) =
                separator.filter(|_| index + 1 < items.len() || is_lone_in_parentheses)
            {
                self.wants_space = separator.has_space_before;
                self.token(&separator.symbol);
            }
            self.wants_space = index + 1 < items.len();
        }
    }

    /// The classes of the keys and the values of a map that is a term of `sort`.
    pub fn map_classes(&self, map: Term<'_>, sort: Class) -> (Class, Option<Class>) {
        let own = if sort < self.signature.productions.len() {
            self.signature.included(sort)
        } else {
            Vec::new()
        };
        let sorts = own.into_iter().chain(self.signature.sorts());
        let maps: Vec<_> = sorts
            .filter_map(|sort| match self.language.kind(sort) {
                SortKind::Map { key, value } => Some((sort, key, value)),
                _ => None,
            })
            .collect();
        maps.iter()
            .find(|it| map.is_in(it.0))
            .or(maps.first())
            .map_or((0, Some(0)), |it| (it.1, it.2))
    }

    fn map(&mut self, map: Term<'_>, sort: Class) {
        let (key_class, value_class) = self.map_classes(map, sort);
        self.token(if value_class.is_some() { "∅" } else { "{" });
        for (index, (key, value)) in entries(map).enumerate() {
            match value_class {
                Some(value_class) => {
                    self.token("[");
                    self.term(key, key_class, Bounds::NONE);
                    self.spaced("↦");
                    self.term(value, value_class, Bounds::NONE);
                    self.token("]");
                }
                None => {
                    if index > 0 {
                        self.token(",");
                        self.wants_space = true;
                    }
                    self.term(key, key_class, Bounds::NONE);
                }
            }
        }
        if value_class.is_none() {
            self.token("}");
        }
    }
}
