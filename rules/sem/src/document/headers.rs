//! The parts of declarations that need no grammar.

use semoracle_rules::model::Fault;

use super::{SortText, SortTextKind, extent};
use crate::text::Text;
use crate::text::scan::{self, Kind, Piece};

/// The name of a calculus, machine, theorem or mutant, what it is about, and the rest of the line.
pub fn named<'t>(
    header: Text<'t>,
    keyword: Text<'t>,
) -> Result<(Text<'t>, String, Text<'t>), Fault> {
    let rest = header.after(keyword);
    let name = rest.first_word();
    let is_plain = |c: char| c.is_alphanumeric() || "-_.".contains(c);
    if !name.as_str().starts_with(char::is_alphanumeric) || !name.as_str().chars().all(is_plain) {
        let place = if name.is_empty() { keyword } else { name };
        let message = format!("expected the name of the {}", keyword.as_str());
        return Err(place
            .fault(message)
            .help("a name is letters and digits, with `-`, `_` or `.` between them"));
    }
    let rest = rest.after(name);
    match scan::quoted(rest.as_str()) {
        Some(length) => {
            let about = rest.at(rest.start..rest.start + length);
            Ok((name, scan::unquoted(about.as_str()), rest.after(about)))
        }
        None if rest.as_str().starts_with(['"', '“', '”', '„']) => {
            Err(rest.fault("this description needs a plain `\"` at each end, on one line"))
        }
        None => Ok((name, String::new(), rest)),
    }
}

pub fn nothing_more(rest: Text<'_>) -> Result<(), Fault> {
    match rest.is_empty() {
        true => Ok(()),
        false => Err(rest.trimmed().first_line().fault("expected the end of the declaration")),
    }
}

/// Goes through the pieces of one header.
struct Cursor<'p, 't> {
    rest: &'p [Piece<'t>],
    last: Text<'t>,
    /// How such a declaration is written.
    example: &'static str,
}

impl<'t> Cursor<'_, 't> {
    fn fault(&self, wanted: &str) -> Fault {
        let place =
            self.rest.first().map_or(self.last.at(self.last.end..self.last.end), |next| next.text);
        place.fault(format!("expected {wanted}")).help(format!("write it as `{}`", self.example))
    }

    fn take(&mut self, is_it: impl Fn(&Piece<'t>) -> bool) -> Option<Text<'t>> {
        self.last = self.rest.first().filter(|next| is_it(next))?.text;
        self.rest = &self.rest[1..];
        Some(self.last)
    }

    fn word(&mut self, wanted: &str) -> Result<Text<'t>, Fault> {
        self.take(|piece| piece.kind == Kind::Word).ok_or_else(|| self.fault(wanted))
    }

    fn expect(&mut self, text: &str) -> Result<Text<'t>, Fault> {
        self.take(|piece| piece.is(text)).ok_or_else(|| self.fault(&format!("`{text}`")))
    }

    fn sort_after(&mut self, keyword: &str) -> Result<Text<'t>, Fault> {
        self.expect(keyword)?;
        self.word("a metavariable")
    }
}

pub const SORT_EXAMPLES: [(&str, &str); 9] = [
    ("name", "name x, y"),
    ("integer", "integer n"),
    ("natural", "natural k"),
    ("string", "string s"),
    ("syntax", "syntax e ::= x | e e"),
    ("subset", "subset v of e ::= n | λx. e"),
    ("context", "context E of e ::= □ | E e"),
    ("map", "map Γ from x to T"),
    ("set", "set S of x"),
];

/// `text` starts with one of the keywords of [`SORT_EXAMPLES`].
pub fn sort<'t>(text: Text<'t>, keyword: Text<'t>) -> Result<SortText<'t>, Fault> {
    let text = text.after(keyword);
    let arrow = text.as_str().find("::=").map(|at| text.at(text.start + at..text.start + at + 3));
    let header = scan::pieces(arrow.map_or(text, |arrow| text.before(arrow)));
    let example = SORT_EXAMPLES.iter().find(|it| it.0 == keyword.as_str()).map_or("", |it| it.1);
    let mut cursor = Cursor { rest: &header, last: keyword, example };
    let mut roots = vec![cursor.word("the root of a metavariable")?];
    while cursor.take(|piece| piece.is(",")).is_some() {
        roots.push(cursor.word("the root of a metavariable")?);
    }
    let kind = match keyword.as_str() {
        "name" => SortTextKind::Name,
        "integer" => SortTextKind::Integer,
        "natural" => SortTextKind::Natural,
        "string" => SortTextKind::String,
        "syntax" => SortTextKind::Syntax,
        "subset" => SortTextKind::Subset { of: cursor.sort_after("of")? },
        "context" => {
            let of = cursor.sort_after("of")?;
            let has_hole = cursor.rest.first().is_some_and(|next| next.is("hole"));
            SortTextKind::Context {
                of,
                hole: has_hole.then(|| cursor.sort_after("hole")).transpose()?,
            }
        }
        "map" => SortTextKind::Map {
            key: cursor.sort_after("from")?,
            value: Some(cursor.sort_after("to")?),
        },
        _ => SortTextKind::Map { key: cursor.sort_after("of")?, value: None },
    };
    let has_productions = example.contains("::=");
    let mut sort = SortText { roots, kind, levels: Vec::new(), inherited: Vec::new() };
    match arrow {
        Some(arrow) if has_productions && cursor.rest.is_empty() => {
            productions(&mut sort, arrow, text.after(arrow))?
        }
        _ if has_productions => return Err(cursor.fault("`::=`")),
        Some(arrow) => {
            return Err(arrow
                .fault("this kind of sort has no productions")
                .help(format!("write it as `{example}`")));
        }
        None if !cursor.rest.is_empty() => return Err(cursor.fault("the end of the declaration")),
        None => {}
    }
    Ok(sort)
}

fn productions<'t>(sort: &mut SortText<'t>, arrow: Text<'t>, body: Text<'t>) -> Result<(), Fault> {
    let has_levels = matches!(sort.kind, SortTextKind::Syntax);
    let pieces = scan::pieces(body);
    let is_separator = |piece: &Piece<'_>| piece.is("|") || has_levels && piece.is(">");
    let pieces = &pieces[usize::from(pieces.first().is_some_and(|first| first.is("|")))..];
    let mut before = arrow;
    let mut rest = pieces;
    sort.levels.push(Vec::new());
    loop {
        let (production, later) =
            rest.split_at(rest.iter().position(is_separator).unwrap_or(rest.len()));
        match production {
            [] => {
                let help = "to use `|` or `>` in a production, put it in quotes";
                return Err(before
                    .fault(format!("expected a production after `{}`", before.as_str()))
                    .help(help));
            }
            [only] if only.is_ellipsis() => sort.inherited.push(sort.levels.len() - 1),
            _ => {
                refuse_two_in_one(production)?;
                let last = sort.levels.len() - 1;
                sort.levels[last].push(production.to_vec());
            }
        }
        let Some((separator, later)) = later.split_first() else { return Ok(()) };
        if separator.is(">") {
            sort.levels.push(Vec::new());
        }
        (before, rest) = (separator.text, later);
    }
}

fn refuse_two_in_one(production: &[Piece<'_>]) -> Result<(), Fault> {
    let starts_declaration = |piece: &Piece<'_>| {
        let line = piece.text.at(piece.text.start - piece.text.indent()..piece.text.start);
        line.is_empty()
            && ["judgment", "function", "theorem"].iter().any(|keyword| piece.is(keyword))
    };
    match production.iter().skip(1).find(|piece| piece.is("::=") || starts_declaration(piece)) {
        Some(arrow) => {
            let line = extent(production)
                .at(arrow.text.start - arrow.text.indent()..arrow.text.end)
                .trimmed();
            Err(line
                .fault("a declaration starts in column 1")
                .help("if this is part of the production, put it in quotes"))
        }
        None => Ok(()),
    }
}
