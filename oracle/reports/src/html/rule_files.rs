//! What only rule files have: examples, and a source.

use maud::{Markup, html};
use semoracle_engine::source::RuleSource;
use semoracle_records::results::{ExampleVerdict, Examples};

use super::derivation::derivations;

pub fn examples(examples: &Examples) -> Markup {
    html! {
        section #examples {
            h2 { "Examples" }
            p { (examples) "." }
            @for example in examples.not_passed() {
                @let tone = if example.verdict == ExampleVerdict::Failed { "surprise" } else { "pending" };
                article.exhibit.(tone) {
                    h3 { (example.place()) " " span.chip.(tone) { (example.verdict_in_words()) } }
                    pre.term { (example.text) }
                    (derivations(&example.why))
                }
            }
        }
    }
}

pub fn sources(sources: &[RuleSource]) -> Markup {
    html! {
        section #rules {
            h2 { "Rules " small { "as they were tested" } }
            @for file in sources.iter().flat_map(|source| &source.files) {
                details.source {
                    summary { b { (file.name) } }
                    .copyable { pre.command { (file.text) } button.copy { "Copy" } }
                }
            }
        }
    }
}
