//! Reads productions and forms, and gives those of one shape one constructor.

use semoracle_rules::language::{Class, Form, Part, SortKind};
use semoracle_rules::model::{Atom, Fault};
use semoracle_rules::term::Head;

use super::{Element, ElementKind, Grouping, Production, Separator, Signature};
use crate::document::{Document, Mark, SortTextKind, extent, refuse_other_marks, split_marks};
use crate::text::Text;
use crate::text::scan::{Kind, Piece, nesting};

const MOST_PLACES: usize = 30;
const MOST_LEVELS: usize = 30;
const MOST_PRODUCTIONS: usize = 1_000;

/// A production whose binders are not resolved yet, as they may be of a sort that comes later.
pub(super) struct Draft<'t> {
    pub owner: Class,
    pub elements: Vec<Element>,
    pub level: usize,
    pub grouping: Grouping,
    pub binds: Vec<Mark<'t>>,
    pub text: Text<'t>,
    pub form: Form,
}

impl Signature {
    /// Also reads the forms of the relations, whose sequences may need sorts for their items.
    pub(super) fn add_productions(
        &mut self,
        document: &Document<'_>,
        faults: &mut Vec<Fault>,
    ) -> Vec<Result<Vec<Element>, Fault>> {
        let mut drafts = Vec::new();
        for (owner, sort) in
            (1..).zip(&document.sorts).filter(|(_, sort)| matches!(sort.kind, SortTextKind::Syntax))
        {
            if sort.levels.len() > MOST_LEVELS
                || drafts.len() + sort.levels.concat().len() > MOST_PRODUCTIONS
            {
                let message = format!(
                    "a sort may have {MOST_LEVELS} levels, and a file {MOST_PRODUCTIONS} productions"
                );
                faults.push(sort.roots[0].fault(message));
                return Vec::new();
            }
            for (level, productions) in sort.levels.iter().enumerate() {
                let marks: Vec<_> =
                    productions.iter().flat_map(|pieces| split_marks(pieces).1).collect();
                let grouping = grouping(&marks).unwrap_or_else(|fault| {
                    faults.push(fault);
                    Grouping::Unmarked
                });
                for pieces in productions {
                    faults.extend(self.draft(owner, level, grouping, pieces, &mut drafts).err());
                }
            }
        }
        let forms =
            document.relations.iter().map(|it| self.elements(&it.form, &mut drafts)).collect();
        for index in 0..drafts.len() {
            faults.extend(self.resolve_binders(index, &mut drafts).err());
        }
        let mut shapes = Vec::new();
        for draft in drafts {
            self.add_production(draft, &mut shapes);
        }
        forms
    }

    fn draft<'t>(
        &mut self,
        owner: Class,
        level: usize,
        grouping: Grouping,
        pieces: &[Piece<'t>],
        drafts: &mut Vec<Draft<'t>>,
    ) -> Result<(), Fault> {
        let (plain, mut marks) = split_marks(pieces);
        refuse_other_marks(&marks, &["@left", "@right", "@bind"])?;
        if plain.is_empty() {
            return Err(pieces[0].text.fault("expected a production before this mark"));
        }
        marks.retain(|mark| mark.name.as_str() == "@bind");
        let text = extent(plain);
        let elements = self.elements(plain, drafts)?;
        match &elements[..] {
            [Element { kind: ElementKind::One(class, _), .. }] if marks.is_empty() => {
                if *class == owner || matches!(self.language.kind(*class), SortKind::Context { .. })
                {
                    return Err(text.fault("a sort cannot include itself or a context"));
                }
                self.language.sorts[owner].includes.push(*class);
                self.inclusions[owner].push((*class, level));
            }
            [_] if plain[0].kind == Kind::Number
                && let Ok(number) = text.as_str().parse() =>
            {
                self.language.sorts[owner].literals.push(Atom::Integer(number));
            }
            // Parentheses always group, whether or not a grammar says so.
            [open, Element { kind: ElementKind::One(class, _), .. }, close]
                if open.is("(") && close.is(")") && *class == owner => {}
            _ => drafts.push(Draft {
                owner,
                elements,
                level,
                grouping,
                binds: marks,
                text,
                form: Form { size: 1, ..Form::default() },
            }),
        }
        Ok(())
    }

    /// Several elements that are repeated together become a sort of their own, among `drafts`.
    fn elements<'t>(
        &mut self,
        pieces: &[Piece<'t>],
        drafts: &mut Vec<Draft<'t>>,
    ) -> Result<Vec<Element>, Fault> {
        let mut elements: Vec<Element> = Vec::new();
        for (index, piece) in pieces.iter().enumerate() {
            if piece.is_ellipsis() {
                let is_bracketed =
                    pieces.get(index + 1).is_some_and(|next| nesting(next.text.as_str()) < 0);
                self.repeat_last(&mut elements, piece.text, is_bracketed, drafts)?;
                continue;
            }
            let spelling = piece.spelling();
            if spelling.is_empty()
                || spelling.contains(char::is_whitespace)
                || spelling.contains("//")
            {
                return Err(piece.text.fault(
                    "a symbol in quotes needs a character, and can have no space and no `//`",
                ));
            }
            let kind = match self.lexicon.class_of(&spelling).filter(|_| piece.kind == Kind::Word) {
                Some(class) => ElementKind::One(class, spelling),
                None => {
                    self.lexicon.add(&spelling);
                    ElementKind::Fixed(spelling)
                }
            };
            elements.push(Element { kind, has_space_before: index > 0 && piece.has_space_before });
        }
        if elements.iter().filter_map(Element::class).count() > MOST_PLACES
            || elements.len() > 4 * MOST_PLACES
        {
            return Err(extent(pieces)
                .fault(format!("a production or form may have {MOST_PLACES} metavariables")));
        }
        Ok(elements)
    }

    fn repeat_last<'t>(
        &mut self,
        elements: &mut Vec<Element>,
        dots: Text<'t>,
        is_bracketed: bool,
        drafts: &mut Vec<Draft<'t>>,
    ) -> Result<(), Fault> {
        let separator = elements
            .pop_if(|last| matches!(&last.kind, ElementKind::Fixed(it) if nesting(it) == 0));
        let separator = separator.and_then(|last| match last.kind {
            ElementKind::Fixed(symbol) => {
                Some(Separator { symbol, has_space_before: last.has_space_before })
            }
            _ => None,
        });
        let mut depth = 0;
        let is_before_item = |element: &Element| {
            let ElementKind::Fixed(symbol) = &element.kind else { return false };
            depth += nesting(symbol);
            depth > 0 || depth == 0 && (element.is(",") || element.is(";"))
        };
        let first = elements.iter().rposition(is_before_item).map_or(0, |before| before + 1);
        let mut depth = 0;
        let opens_group = |element: &Element| {
            depth +=
                if let ElementKind::Fixed(symbol) = &element.kind { nesting(symbol) } else { 0 };
            depth >= 0
        };
        let first = match is_bracketed && separator.is_some() {
            true => first,
            false => elements.iter().rposition(opens_group).unwrap_or(elements.len()),
        };
        let (class, word, has_space_before) = match &elements[first..] {
            item @ [start, _, ..] if item.len() <= MOST_PLACES => {
                let has_space_before = start.has_space_before;
                let owner = self.add_sort(Vec::new(), SortKind::Syntax, dots)?;
                let mut elements = elements.split_off(first);
                elements[0].has_space_before = false;
                let (grouping, binds, form) = Default::default();
                drafts.push(Draft { owner, elements, level: 0, grouping, binds, text: dots, form });
                (owner, String::new(), has_space_before)
            }
            _ => match elements.pop() {
                Some(Element { kind: ElementKind::One(class, word), has_space_before }) => {
                    (class, word, has_space_before)
                }
                _ => {
                    let help = "write a sequence as `e, …`, or in brackets as `{l = e, …}`";
                    return Err(dots
                        .fault("`…` repeats the metavariable before it, and there is none")
                        .help(help));
                }
            },
        };
        elements
            .push(Element { kind: ElementKind::Many(class, word, separator), has_space_before });
        Ok(())
    }

    fn add_production(&mut self, draft: Draft<'_>, shapes: &mut Vec<(Vec<String>, Head)>) {
        let Draft { owner, elements, level, grouping, text, mut form, .. } = draft;
        let mut parts = Vec::new();
        let mut shape = vec![format!("{:?} {:?}", form.binders, form.cells)];
        for element in &elements {
            shape.push(match &element.kind {
                ElementKind::Fixed(symbol) => symbol.clone(),
                ElementKind::One(..) => String::new(),
                ElementKind::Many(_, _, separator) => {
                    format!("{} …", separator.as_ref().map_or("", |it| &it.symbol))
                }
            });
            let Some(class) = element.class() else { continue };
            let is_one = matches!(element.kind, ElementKind::One(..));
            match self.language.kind(class) {
                SortKind::Name | SortKind::Integer | SortKind::Natural if is_one => form.size -= 1,
                SortKind::Context { .. } => form.captured |= 1 << parts.len(),
                _ => {}
            }
            parts.push(if is_one { Part::One(class) } else { Part::Many(class) });
        }
        let captured = form.captured;
        let head =
            shapes.iter().find(|known| known.0 == shape).map(|known| known.1).unwrap_or_else(
                || {
                    shapes.push((shape, self.language.add_form(form)));
                    shapes[shapes.len() - 1].1
                },
            );
        self.language.forms[head as usize].captured |= captured;
        self.language.add_production(owner, head, parts);
        let is_item = self.language.sorts[owner].roots.is_empty();
        let text_of = if is_item { "item".to_owned() } else { text.on_one_line() };
        self.productions[owner].push(Production {
            head,
            elements,
            level,
            grouping,
            text: text_of,
            span: text.span(),
        });
    }
}

pub(super) fn grouping(marks: &[Mark<'_>]) -> Result<Grouping, Fault> {
    let find = |name| marks.iter().find(|mark| mark.name.as_str() == name);
    if let Some(stray) = [find("@left"), find("@right")]
        .into_iter()
        .flatten()
        .find_map(|mark| mark.arguments.first())
    {
        return Err(stray
            .text
            .fault("expected `|` or `>` before the next production")
            .help("marks come after their production"));
    }
    match (find("@left"), find("@right")) {
        (Some(_), Some(right)) => Err(right
            .name
            .fault("one level cannot be both `@left` and `@right`")
            .help("start a new level with `>`")),
        (Some(_), None) => Ok(Grouping::Left),
        (None, Some(_)) => Ok(Grouping::Right),
        (None, None) => Ok(Grouping::Unmarked),
    }
}
