//! The grammar and rules of a calculus, laid out as a paper prints them, in no format yet.

use serde::Serialize;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Figures {
    pub calculus: String,
    pub about: String,
    pub figures: Vec<Figure>,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Figure {
    /// Such as `stlc/theorem/progress`. It has only letters, digits and `/-_.`, and no other figure
    /// or part has it.
    pub id: String,
    pub kind: FigureKind,
    pub heading: Heading,
    pub parts: Vec<Part>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum FigureKind {
    Grammar,
    Judgment,
    Function,
    Program,
    Machine,
    Observer,
    Theorem,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
pub enum Heading {
    None,
    /// The form of a judgment or a function, in a box.
    Form {
        form: Formula,
        remark: String,
    },
    /// As in "**Theorem** (progress). *A typed program …*". The last two may be empty.
    Title {
        title: String,
        name: String,
        about: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Part {
    /// A sort and a named rule have one, so that they can be shown alone.
    pub id: Option<String>,
    #[serde(flatten)]
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Content {
    Rows(Vec<Row>),
    Rule(Rule),
}

/// A line of a grammar, a function or a statement. Any of its columns may be empty.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
pub struct Row {
    pub left: Formula,
    /// Such as `::=`, `=` or "then".
    pub sign: Formula,
    pub right: Formula,
    pub note: Formula,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Rule {
    pub name: Option<String>,
    /// The premises of each line.
    pub premises: Vec<Vec<Formula>>,
    /// Its lines.
    pub conclusion: Vec<Formula>,
}

pub type Formula = Vec<Token>;

#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Token {
    pub face: Face,
    pub text: String,
    #[serde(skip_serializing_if = "String::is_empty")]
    pub subscript: String,
    /// Primes, or the `*` or `!` of an arrow.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub superscript: String,
    /// What stands over the arrow of a labelled step.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub label: Formula,
    pub space_before: Space,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Face {
    Metavariable,
    Keyword,
    /// A sign, a number or a Greek keyword.
    Symbol,
    /// A sign of the calculus that the figures also use for themselves, as `+` may be.
    Operator,
    /// A string, or one particular name.
    Literal,
    /// Words about the calculus, such as "fresh".
    Prose,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Space {
    None,
    Word,
    Wide,
}

impl Token {
    pub fn new(face: Face, text: impl Into<String>) -> Token {
        Token {
            face,
            text: text.into(),
            subscript: String::new(),
            superscript: String::new(),
            label: Formula::new(),
            space_before: Space::None,
        }
    }
}

impl Figures {
    /// The figures under the headings of a document.
    pub fn sections(&self) -> impl Iterator<Item = (&'static str, &[Figure])> {
        let sections = self.figures.chunk_by(|one, next| one.section() == next.section());
        sections.map(|figures| (figures[0].section(), figures))
    }
}

impl Figure {
    fn section(&self) -> &'static str {
        match self.kind {
            FigureKind::Grammar => "Grammar",
            FigureKind::Judgment | FigureKind::Function => "Rules",
            FigureKind::Program | FigureKind::Machine | FigureKind::Observer => "Running programs",
            FigureKind::Theorem => "Theorems",
        }
    }

    /// Runs of rows, which are aligned with each other, and runs of rules, which go side by side.
    pub fn runs(&self) -> impl Iterator<Item = &[Part]> {
        self.parts.chunk_by(|one, next| one.is_rule() == next.is_rule())
    }
}

impl Part {
    pub fn is_rule(&self) -> bool {
        matches!(self.content, Content::Rule(_))
    }
}
