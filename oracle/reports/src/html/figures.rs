//! The figures of a calculus, as one page.

use maud::{DOCTYPE, Markup, PreEscaped, html};
use semoracle_engine::figures::{
    Content, Face, Figure, Figures, Heading, Part, Row, Rule, Space, Token,
};

/// The page fetches nothing and runs nothing.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'";

pub fn page(figures: &Figures) -> String {
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                meta http-equiv="Content-Security-Policy" content=(POLICY);
                title { (figures.calculus) }
                style { (PreEscaped(include_str!("figures.css"))) }
            }
            body {
                header { h1 { (figures.calculus) } p { (figures.about) } }
                main {
                    @for (title, section) in figures.sections() {
                        section { h2 { (title) } @for one in section { (figure(one)) } }
                    }
                }
            }
        }
    };
    page.into_string()
}

fn figure(figure: &Figure) -> Markup {
    html! {
        figure id=(figure.id) {
            figcaption {
                (heading(&figure.heading))
                a href={ "#" (figure.id) } { (figure.id) }
            }
            @for run in figure.runs() {
                div class=(if run[0].is_rule() { "rules" } else { "rows" }) {
                    @for one in run { (part(one)) }
                }
            }
        }
    }
}

fn heading(heading: &Heading) -> Markup {
    match heading {
        Heading::None => html! {},
        Heading::Form { form, remark } => {
            html! { p { span.form { (formula(form)) } " " small { (remark) } } }
        }
        Heading::Title { title, name, about } => html! {
            p { b { (title) } @if !name.is_empty() { " (" (name) ")" } b { ". " } i { (about) } }
        },
    }
}

fn part(part: &Part) -> Markup {
    let id = part.id.as_deref();
    match &part.content {
        Content::Rule(one) => html! { .rule id=[id] title=[id] { (rule(one)) } },
        Content::Rows(rows) => html! { .group id=[id] { @for one in rows { (row(one)) } } },
    }
}

fn row(row: &Row) -> Markup {
    // A long row breaks between its productions or premises, and only then within one.
    let phrases = row.right.chunk_by(|_, next| next.space_before != Space::Wide);
    html! {
        .left { (formula(&row.left)) }
        .sign { (formula(&row.sign)) }
        .right { @for phrase in phrases { (space(&phrase[0])) span.phrase { (unspaced(phrase)) } } }
        .note { (formula(&row.note)) }
    }
}

fn rule(rule: &Rule) -> Markup {
    html! {
        .premises {
            @for line in &rule.premises {
                div { @for premise in line { span { (formula(premise)) } } }
            }
        }
        .conclusion { @for line in &rule.conclusion { div { (formula(line)) } } }
        @if let Some(name) = &rule.name { .name { (rule_name(name)) } }
    }
}

/// A Greek letter stays as it is, since a small capital β would be a B.
fn rule_name(name: &str) -> Markup {
    html! {
        @for letter in name.chars() {
            @if ('α'..='ω').contains(&letter) { span.greek { (letter) } } @else { (letter) }
        }
    }
}

fn formula(tokens: &[Token]) -> Markup {
    html! { @for one in tokens { (space(one)) (token(one)) } }
}

/// Without the space before its first token.
fn unspaced(tokens: &[Token]) -> Markup {
    html! { @if let [first, rest @ ..] = tokens { (token(first)) (formula(rest)) } }
}

fn space(token: &Token) -> Markup {
    html! {
        @match token.space_before {
            Space::None => {},
            Space::Word => " ",
            Space::Wide => span.wide { " " },
        }
    }
}

fn token(token: &Token) -> Markup {
    let Token { text, subscript, superscript, .. } = token;
    let is_primed = superscript.starts_with('′');
    html! {
        @match token.face {
            _ if !token.label.is_empty() => span.labelled { span { (formula(&token.label)) } (text) },
            Face::Metavariable => var { (text) },
            Face::Keyword => span.keyword { (text) },
            Face::Operator => b { (text) },
            Face::Literal => code { (text) },
            Face::Symbol | Face::Prose => (text),
        }
        // A prime is raised in the font already.
        @if is_primed { span.primes { (superscript) } }
        @else if !superscript.is_empty() { sup { (superscript) } }
        @if !subscript.is_empty() { sub { (subscript) } }
    }
}
