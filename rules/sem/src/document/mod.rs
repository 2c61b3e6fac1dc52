//! The declarations of a rule file, with their terms still as text.

mod change;
mod headers;
mod read;
mod rules;

pub use read::{extended_path, read};
pub use rules::RuleText;

use crate::text::Text;
use crate::text::scan::Piece;

#[derive(Clone, Default)]
pub struct Document<'t> {
    /// The name of the calculus, and what it is about.
    pub title: Option<(Text<'t>, String)>,
    pub sorts: Vec<SortText<'t>>,
    /// Each spelling, with the word or symbol that it stands for.
    pub aliases: Vec<(Piece<'t>, Piece<'t>)>,
    pub relations: Vec<RelationText<'t>>,
    /// Its metavariable, and its premises.
    pub program: Option<(Text<'t>, Text<'t>)>,
    pub machines: Vec<MachineText<'t>>,
    pub observers: Vec<MachineText<'t>>,
    pub theorems: Vec<TheoremText<'t>>,
    /// One for each premise.
    pub examples: Vec<Text<'t>>,
    pub mutants: Vec<MutantText<'t>>,
    /// The names of what a file takes away from the one that it extends.
    pub deletions: Vec<Text<'t>>,
}

#[derive(Clone)]
pub struct SortText<'t> {
    pub roots: Vec<Text<'t>>,
    pub kind: SortTextKind<'t>,
    /// Its productions, from the tightest level to the loosest.
    pub levels: Vec<Vec<Vec<Piece<'t>>>>,
    /// The levels that have a lone `…`, which stands for a level of a sort that is declared elsewhere.
    pub inherited: Vec<usize>,
}

#[derive(Clone, Copy)]
pub enum SortTextKind<'t> {
    Name,
    Integer,
    Natural,
    String,
    Syntax,
    Subset { of: Text<'t> },
    Context { of: Text<'t>, hole: Option<Text<'t>> },
    Map { key: Text<'t>, value: Option<Text<'t>> },
}

/// `@name`, and the pieces after it.
#[derive(Clone)]
pub struct Mark<'t> {
    pub name: Text<'t>,
    pub arguments: Vec<Piece<'t>>,
}

#[derive(Clone)]
pub struct RelationText<'t> {
    pub form: Vec<Piece<'t>>,
    /// The metavariable after the `=` of a function.
    pub result: Option<Piece<'t>>,
    pub marks: Vec<Mark<'t>>,
    pub rules: Vec<RuleText<'t>>,
}

#[derive(Clone)]
pub struct MachineText<'t> {
    pub name: Text<'t>,
    pub about: String,
    pub gives: Option<Text<'t>>,
    pub premises: Text<'t>,
    pub endings: Vec<(semoracle_rules::model::Ending, Text<'t>)>,
}

#[derive(Clone)]
pub struct TheoremText<'t> {
    pub name: Text<'t>,
    pub about: String,
    pub marks: Vec<Mark<'t>>,
    pub hypotheses: Text<'t>,
    /// `None` if there is no line of `=`.
    pub conclusion: Option<Text<'t>>,
}

#[derive(Clone)]
pub struct MutantText<'t> {
    pub name: Text<'t>,
    pub about: String,
    pub rules: Vec<RuleText<'t>>,
    pub sorts: Vec<SortText<'t>>,
    pub deletions: Vec<Text<'t>>,
}

/// The text from the first of `pieces` to the last. There must be one.
pub fn extent<'t>(pieces: &[Piece<'t>]) -> Text<'t> {
    pieces[0].text.through(pieces[pieces.len() - 1].text)
}

impl<'t> RelationText<'t> {
    pub fn text(&self) -> Text<'t> {
        extent(&self.form)
    }

    pub fn mark(&self, name: &str) -> Option<&Mark<'t>> {
        self.marks.iter().find(|mark| mark.name.as_str() == name)
    }
}

/// The pieces before the first mark, and the marks.
pub fn split_marks<'p, 't>(pieces: &'p [Piece<'t>]) -> (&'p [Piece<'t>], Vec<Mark<'t>>) {
    let is_mark = |piece: &Piece<'_>| piece.kind == crate::text::scan::Kind::Mark;
    let (plain, marked) = pieces.split_at(pieces.iter().position(is_mark).unwrap_or(pieces.len()));
    let marks = marked.chunk_by(|_, next| !is_mark(next));
    (plain, marks.map(|mark| Mark { name: mark[0].text, arguments: mark[1..].to_vec() }).collect())
}

pub fn refuse_other_marks(
    marks: &[Mark<'_>],
    known: &[&str],
) -> Result<(), semoracle_rules::model::Fault> {
    let Some(mark) = marks.iter().find(|mark| !known.contains(&mark.name.as_str())) else {
        return Ok(());
    };
    let help = crate::text::suggestion(mark.name.as_str(), known.iter().copied());
    let help = help.unwrap_or_else(|| format!("the marks here are {}", known.join(", ")));
    Err(mark.name.fault(format!("`{}` means nothing here", mark.name.as_str())).help(help))
}
